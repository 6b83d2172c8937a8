"""The sheets of the extremes, transmission angle, mobility and inversions, as they print."""

import pytest

from kinedraft.export.save import to_bytes
from kinedraft.page.items import CircleShape, groups, shapes
from kinedraft.problem.library import template_text
from kinedraft.sheets.document import solution_document
from support.audit import audit
from support.cases import case_text
from support.pdf_reader import read_pdf
from support.whole_motion import TRIANGLE, solved


def document(text, method):
    return solution_document(solved(text), [method])


@pytest.mark.parametrize(
    ("text", "method", "words"),
    [
        (case_text("shaper"), "extremes", ["stroke360mm", "cuttingstrokeα=227.2°", "returnβ=132.8°"]),
        (case_text("four-bar"), "extremes", ["swing61.9°"]),
        (template_text("double-rocker"), "extremes", ["drive'srange", "notimeratio"]),
        (case_text("eccentric-cam"), "extremes", ["foundbysearch"]),
        (
            case_text("offset-slider-crank"),
            "transmission",
            ["Leastangle", "Greatestangle", "41.4°isbelow45°"],
        ),
        (case_text("slider-crank-dead-centre"), "transmission", ["infinite"]),
        (case_text("double-parallelogram"), "mobility", ["3(5−1)−2×6−0=0", "redundant", "ternary"]),
        (TRIANGLE, "mobility", ["structure"]),
        (case_text("slider-crank"), "inversions", ["Reciprocatingengine", "Whitworth", "Handpump"]),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_a_sheet_is_clean_and_says_what_it_must(text, method, words):
    pdf = to_bytes(document(text, method), ".pdf")
    printed = "".join("".join(page.text for page in read_pdf(pdf)).split())
    assert [word for word in words if word not in printed] == []
    assert audit(pdf) == []


def test_a_ruler_laid_between_the_rams_extremes_reads_the_stroke():
    (view,) = groups(document(case_text("shaper"), "extremes").pages[0].items)
    pins = [shape.centre for shape in shapes(view.items) if isinstance(shape, CircleShape)]
    ram = next(shape.centre for shape in shapes(view.items) if getattr(shape, "point", "") == "D")
    level = [pin.real - ram.real for pin in pins if abs(pin.imag - ram.imag) < 1e-6]
    assert (max(level) - min(level)) * view.scale == pytest.approx(0.36)
    assert any(shape.pen.layer == "phantom" for shape in shapes(view.items))


@pytest.mark.parametrize("case", ["four-bar", "slider-crank", "ladder"])
def test_every_inversion_is_on_the_one_sheet(case):
    first = next(read_pdf(to_bytes(document(case_text(case), "inversions"), ".pdf")))
    assert all(f"Link{number}fixed" in "".join(first.text.split()) for number in range(1, 5))
