"""Margins, captions, order and the results column: the audit finds each fault, and real pages have none."""

from pathlib import Path

import pytest
import shapely

from kinedraft.page.bounds import Box, around, bounds
from kinedraft.page.document import Document, Page
from kinedraft.page.font import load_font
from kinedraft.page.items import CircleShape, Group, Pen, Polyline, Run, Text, groups, shapes
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.layout.hull import cut_to, hull_of
from kinedraft.sheets.layout.packing import evenest
from kinedraft.sheets.question_sheet import question_document
from support import audit_layout as rules
from support.sheets import drawn, solved, texts

UNSEEN = Path(__file__).parents[1] / "unseen"


def unseen(name):
    return solved((UNSEEN / f"{name}.toml").read_text("utf-8"))


def diagram(corner, letter="a", caption=25 - 8j, bar="20 mm"):
    """A square of 50 mm, with a caption of three lines that starts at `caption` from its corner."""
    square = Polyline(Box(0, 0, 50, 50).corners, Pen("link", 0.5), True)
    lines = (
        Text(caption - 4j * k, (Run(words, 0, 0, 3),), Pen("caption"))
        for k, words in enumerate((f"({letter}) A", "0", bar))
    )
    return Group(letter, 1.0, (square, *lines)).moved(corner)


@pytest.mark.parametrize(
    ("diagrams", "kinds"),
    [
        ([diagram(30 + 40j), diagram(100 + 40j, "b")], []),
        ([diagram(11 + 40j)], [rules.NO_MARGIN]),
        ([diagram(30 + 40j), diagram(81 + 40j, "b")], [rules.NO_GUTTER]),
        ([diagram(30 + 40j, caption=25 - 3j)], [rules.TIGHT_CAPTION]),
        ([diagram(30 + 40j, caption=45 - 8j)], [rules.STRAY_CAPTION]),
        ([diagram(30 + 40j), diagram(100 + 130j, "b")], [rules.OUT_OF_ORDER]),
        ([diagram(100 + 40j), diagram(30 + 40j, "b")], [rules.OUT_OF_ORDER]),
        ([diagram(30 + 40j, bar="7.5 in/s")], [rules.ODD_BAR]),
    ],
)
def test_the_audit_finds_each_fault(diagrams, kinds):
    assert [found.kind for found in rules.audit_layout(Document("", [Page(297, 210, diagrams)]))] == kinds


@pytest.mark.parametrize(
    "name", ["jaw-crusher", "double-crank", "drawing-press", "shaping-machine", "klein-petrol", "tipper"]
)
def test_solutions_are_well_arranged(name):
    assert rules.audit_layout(solution_document(unseen(name))) == []


def test_spare_room_is_shared_evenly_and_captions_are_level():
    hulls = [hull_of(Box(0, 0, 60, height).corners) for height in (110, 100)]
    shifts = evenest(hulls, Box(0, 0, 200, 180), [Box(0, 170, 200, 180)]).shifts
    first, second = (hull.box.moved(shift) for hull, shift in zip(hulls, shifts, strict=True))
    assert first.left == pytest.approx(200 - second.right)
    assert first.left > 15
    assert second.left - first.right > 15
    assert first.bottom == pytest.approx(second.bottom)


def test_a_box_is_cut_to_its_limits():
    assert around(cut_to(Box(0, 0, 10, 10), [(1, 4.0), (1j, 500.0), (-1j, -3.0)])) == (0, 3, 4, 10)


@pytest.mark.parametrize("problem", ["four-bar", "slider-crank", "shaper"])
def test_the_solutions_polygon_lies_inside_the_outline_of_its_room(problem):
    def lettered(document):
        found = (group for page in document.pages for group in groups(page.items))
        return {group.view: group for group in found if group.view in ("velocity", "acceleration")}

    answers, question = lettered(drawn(problem)), question_document(solved(problem))
    assert rules.audit_layout(question) == []
    for view, room in lettered(question).items():
        outline = bounds([shape for shape in room.items if shape.pen.layer == "frame"], load_font())
        (pole,) = (shape.centre for shape in room.items if isinstance(shape, CircleShape))
        images = [shape.centre for shape in answers[view].items if isinstance(shape, CircleShape)]
        # The pole is the first point that the construction marks.
        places = [(at.real, at.imag) for at in (image - images[0] + pole for image in images)]
        assert shapely.box(*outline).contains(shapely.multipoints(places))


def test_what_was_asked_for_is_bold_and_has_one_tick():
    page = drawn("four-bar", 'find=["omega_BC"]').pages[0]
    runs = [run for shape in shapes(page.items) if isinstance(shape, Text) for run in shape.runs]
    assert [run.bold for run in runs if "rad/s" in run.text].count(True) == 1
    assert texts(page.items).count("✓") == 1
    assert "analytic" not in texts(page.items)


def test_results_that_were_computed_are_not_said_to_be_constructed():
    said = " ".join(texts(drawn("four-bar", 'methods=["equations"]').pages[0].items))
    assert "Computed, and checked" in said
    assert "Constructed and checked" not in said


def test_the_first_page_answers_a_statement_that_had_no_list_to_ask_from():
    page = drawn(Path(__file__).parents[1].joinpath("forces", "yoke-load.toml").read_text("utf-8")).pages[0]
    runs = [run for shape in shapes(page.items) if isinstance(shape, Text) for run in shape.runs]
    assert any(run.bold and "N m" in run.text.replace("\u00a0", " ") for run in runs)
