"""Margins, captions, order and the results column: the audit finds each fault, and real pages have none."""

import re
from itertools import combinations, pairwise
from pathlib import Path

import pytest
import shapely

from kinedraft.page.bounds import Box, around, bounds
from kinedraft.page.document import Document, Page
from kinedraft.page.font import load_font
from kinedraft.page.items import CircleShape, Group, Pen, Polyline, Run, Text, groups, shapes
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.layout.hull import cut_to, hull_of
from kinedraft.sheets.layout.nesting import nested
from kinedraft.sheets.layout.packing import evenest
from kinedraft.sheets.question_sheet import question_document
from support import audit_layout as rules
from support.sheets import drawn, solved, texts, words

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


def room(box):
    edges = (Polyline(ends, Pen("frame", 0.25)) for ends in pairwise(box.corners + box.corners[:1]))
    return Group("velocity", 1.0, (*edges, CircleShape(box.centre, 1, Pen("point"))))


@pytest.mark.parametrize(
    ("diagrams", "kinds"),
    [
        ([diagram(30 + 40j), diagram(100 + 40j, "b")], []),
        ([diagram(11 + 40j)], [rules.NO_MARGIN]),
        ([diagram(30 + 40j), diagram(81 + 40j, "b")], [rules.NO_GUTTER]),
        ([diagram(30 + 40j, caption=25 - 3j)], [rules.TIGHT_CAPTION]),
        ([diagram(30 + 40j, caption=58 + 9j)], []),
        ([diagram(30 + 40j, caption=51 + 9j)], [rules.TIGHT_CAPTION]),
        ([diagram(30 + 40j, caption=45 - 8j)], [rules.STRAY_CAPTION]),
        ([diagram(30 + 40j), diagram(100 + 130j, "b")], [rules.OUT_OF_ORDER]),
        ([diagram(100 + 40j), diagram(30 + 40j, "b")], [rules.OUT_OF_ORDER]),
        ([diagram(100 + 40j), diagram(40 + 40j, "")._replace(view="a-detail")], [rules.DETAIL_FIRST]),
        ([diagram(40 + 40j), diagram(100 + 40j, "")._replace(view="a-detail")], []),
        ([diagram(30 + 40j), room(Box(70, 30, 200, 150))], [rules.INK_IN_ROOM]),
        ([diagram(30 + 40j), room(Box(90, 30, 200, 150))], []),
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


def test_the_audit_finds_a_half_empty_page_unless_it_is_the_last():
    page = Page(297, 210, [diagram(30 + 80j)])
    found = rules.audit_layout(Document("", [page, page]))
    assert [(each.kind, each.page) for each in found] == [(rules.BLANK_BAND, 1)]


def test_the_audit_finds_a_page_of_text_with_an_empty_column():
    def page(*lefts):
        lines = (Text(complex(x, y), (Run("A step", 0, 0, 3),)) for x in lefts for y in (60, 190))
        return Page(297, 210, list(lines))

    found = rules.audit_layout(Document("", [page(15, 200), page(15), page(15, 200)]))
    assert [(each.kind, each.page) for each in found] == [(rules.ONE_COLUMN, 2)]


FLAT = """
ground.O = [0, 0]
links = {OC = 100, CP = 450}
sliders.P = {through = "O"}
drive = {link = "OC", angle = 15, speed = "300 rpm ccw"}
"""


@pytest.mark.parametrize("method", ["centres", "equations"])
def test_the_text_begins_under_a_flat_figure(method):
    document = solution_document(solved(FLAT), [method])
    assert len(document.pages) == 2
    assert rules.audit_layout(document) == []


def test_steps_that_run_on_to_the_next_page_are_each_printed_once():
    document = solution_document(solved(FLAT), ["centres"])
    first, second = (
        [int(text[:-1]) for text in texts(page.items) if re.fullmatch(r"\d+\.", text)]
        for page in document.pages
    )
    assert min(len(first), len(second)) >= 2
    assert "The steps continue on sheet 2." in words(document)
    assert first + second == [step.number for step in document.steps if step.method == "centres"]


def test_a_page_names_the_sheet_of_steps_that_wait():
    document = solution_document(solved("slotted-lever"), ["velocity", "components", "cycle"])
    (number,) = re.findall(r"The steps are on sheet (\d)\.", words(document))
    assert any(text.startswith("Mark the pole") for text in texts(document.pages[int(number) - 1].items))


@pytest.mark.parametrize(
    ("template", "pages"),
    [("shaper", 1), ("toggle-press", 2), ("jansen-leg", 2), ("beam-engine", 2)],
)
def test_poles_are_fitted_round_the_linkage(template, pages):
    question = question_document(solved(template))
    assert len(question.pages) <= pages
    assert rules.audit_layout(question) == []


TALL_PRESS = """
title = "Test 2: six-link press"
find = ["v_E","omega_DC"]
methods = ["velocity"]
ground = {A=[0,0],D=[260,140]}
links = {AB=75,BC=250,DC=170,CE=220}
sliders.E = {through=[270,0],angle=90}
drive = {link="AB",angle=60,speed="80 rpm ccw"}
near = {C=[270,-30],E=[270,-240]}
"""


def test_a_pole_goes_in_the_crook_of_a_tall_linkage():
    question = question_document(solved(TALL_PRESS))
    (page,) = question.pages
    scales = {group.view: group.scale for group in groups(page.items)}
    assert set(scales) == {"space", "velocity", "working"}
    assert 0.075 / scales["space"] > 24.99
    assert rules.audit_layout(question) == []


def test_spare_room_is_shared_evenly_and_captions_are_level():
    hulls = [hull_of(Box(0, 0, 60, height).corners) for height in (110, 100)]
    shifts = evenest(hulls, Box(0, 0, 200, 180), [Box(0, 170, 200, 180)]).shifts
    first, second = (hull.box.moved(shift) for hull, shift in zip(hulls, shifts, strict=True))
    assert first.left == pytest.approx(200 - second.right)
    assert first.left > 15
    assert second.left - first.right > 15
    assert first.bottom == pytest.approx(second.bottom)


def test_nested_figures_keep_off_the_frame_and_have_their_captions_in_line():
    area, shapes = Box(0, 0, 200, 180), ([0, 110, 110j], [0, 70 + 60j, 70, 60j], [0, 60, 60 + 50j, 50j])
    hulls = [hull_of(corners) for corners in shapes]
    shifts = nested(hulls, area, [Box(0, 165, 100, 180)]).shifts
    placed = [hull.moved(shift) for hull, shift in zip(hulls, shifts, strict=True)]
    assert all(area.grown(-4) == around([*area.grown(-4).corners, *hull.box.corners]) for hull in placed)
    onward = [second.hung - first.hung for first, second in combinations(placed, 2)]
    assert any(min(abs(step.real), abs(step.imag)) < 1e-6 for step in onward)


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
