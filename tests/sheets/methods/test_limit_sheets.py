"""The sheets of the extremes, transmission angle, mobility and inversions, as they print."""

import re

import pytest

from kinedraft.export.save import to_bytes
from kinedraft.page.items import CircleShape, groups, shapes
from kinedraft.problem.library import template_text
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import solution_document
from kinedraft.solution.solved import solve
from support.audit import audit
from support.cases import case_text
from support.pdf_reader import read_pdf
from support.sheets import texts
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
            ["Leastangle", "41.4°isbelow45°"],
        ),
        (case_text("slider-crank-dead-centre"), "transmission", ["infinite", "Leastangle", "Greatestangle"]),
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
    top = max(pin.imag for pin in pins if sum(abs(pin.imag - other.imag) < 1e-6 for other in pins) > 1)
    level = [pin.real for pin in pins if abs(pin.imag - top) < 1e-6]
    assert (max(level) - min(level)) * view.scale == pytest.approx(0.36)
    assert any(shape.pen.layer == "phantom" for shape in shapes(view.items))


@pytest.mark.parametrize("case", ["four-bar", "slider-crank", "ladder"])
def test_every_inversion_is_on_the_one_sheet(case):
    first = next(read_pdf(to_bytes(document(case_text(case), "inversions"), ".pdf")))
    assert all(f"Link{number}fixed" in "".join(first.text.split()) for number in range(1, 5))


def test_the_extremes_show_the_two_limits_and_not_the_stated_position():
    (view,) = groups(document(case_text("four-bar"), "extremes").pages[0].items)
    assert {"B1", "B2", "C1", "C2"} <= set(texts(view.items))
    assert not {"B", "C"} & set(texts(view.items))


def test_a_coupler_curve_has_one_thin_line_for_each_position():
    (view,) = groups(document(case_text("four-bar"), "loci").pages[0].items)
    thin = [shape for shape in shapes(view.items) if shape.pen.layer == "construction"]
    assert [len(line.points) for line in thin] == [2] * 12


@pytest.mark.parametrize(("speed", "first"), [("10 rad/s ccw", "0"), ("10 rad/s cw", "360")])
def test_time_runs_from_left_to_right_on_the_graphs(speed, first):
    drawn = solution_document(
        solve(loads(case_text("four-bar"), overrides=[f"drive.speed={speed}"])), ["cycle"]
    )
    view = next(group for group in groups(drawn.pages[0].items) if group.view == "cycle")
    labels = {text: shape for shape in shapes(view.items) for text in texts([shape])}
    assert (labels["360"].at.real < labels["180"].at.real) == (first == "360")


def test_a_velocity_diagram_for_unit_speed_is_drawn_where_the_steps_quote_it():
    text = re.sub(r"(?m)^speed = .*$", "", template_text("stephenson-six-bar").replace("find =", "# find ="))
    drawn = document(text, "transmission")
    assert any("for unit speed" in "".join(run.text for run in step.runs) for step in drawn.steps)
    assert "unit-speed" in {group.view for page in drawn.pages for group in groups(page.items)}
    assert audit(to_bytes(drawn, ".pdf")) == []
