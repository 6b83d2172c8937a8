"""Steps that can be found and followed, and the audit's counts of those that cannot be."""

import re

import pytest

from kinedraft.page.items import Polyline, groups, shapes
from kinedraft.problem.library import template_text
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.layout.diagram_page import DiagramPage
from kinedraft.sheets.layout.strips import Strip, levelled
from kinedraft.sheets.methods import forces, klein_shapes
from kinedraft.solution import loci
from support.audit_steps import NO_NUMBERS, NO_POINTER, TWO_NAMES, audit_steps
from support.sheets import drawn, solved, texts

CLAW = """
methods = ["loci"]
ground = {A = [0, 0], D = [33, -14]}
links = {AB = 11, BC = 34, DC = 28}
points.T = {on = "BC", distance = 62, angle = -20}
drive = {link = "AB", angle = 90}
near.C = [33, 14]
"""
PUMP = """
methods = ["klein"]
find = ["a_G", "v_G"]
ground.O = [0, 0]
links = {OC = 85, CP = 310}
points.G = {on = "CP", along = 110}
sliders.P = {through = "O"}
drive = {link = "OC", angle = 48, speed = "240 rpm ccw"}
"""
PRESS = """
methods = ["forces"]
find = ["T_drive", "F_B"]
ground.A = [0, 0]
links = {AB = 240, BC = 780}
sliders.C = {through = "A", offset = -90}
drive = {link = "AB", angle = 58}
loads = [{at = "C", force = "14 kN", angle = 180}]
"""


def steps(document):
    return ["".join(run.text for run in step.runs).replace("\xa0", " ") for step in document.steps]


def first_page(document):
    return " ".join(texts(document.pages[0].items)).replace("\xa0", " ")


@pytest.mark.parametrize(
    ("problem", "owner", "name", "fault", "kind"),
    [
        (PUMP, DiagramPage, "refer", lambda *_: None, NO_POINTER),
        (PUMP, klein_shapes, "side_name", lambda klein, letters: klein.figure.span(letters), TWO_NAMES),
        (PRESS, forces, "_two_names", lambda *_: [], TWO_NAMES),
        (CLAW, loci, "_steps_of_one_position", lambda _: [], NO_NUMBERS),
    ],
    ids=["pointer", "side", "force", "radii"],
)
def test_the_audit_finds_each_fault_and_only_then(problem, owner, name, fault, kind, monkeypatch):
    assert audit_steps(drawn(problem)) == []
    monkeypatch.setattr(owner, name, fault)
    assert {finding.kind for finding in audit_steps(drawn(problem))} == {kind}


@pytest.mark.parametrize("methods", ['["loci"]', '["space", "loci"]'])
def test_the_steps_of_a_locus_give_lengths_on_its_own_figure(methods):
    document = drawn(CLAW.replace('["loci"]', methods))
    scale = next(g.scale for page in document.pages for g in groups(page.items) if g.view == "loci")
    own = [text for text, step in zip(steps(document), document.steps, strict=True) if step.method == "loci"]
    assert f"radius BC = 34 mm ({0.034 / scale:.1f} mm on paper) about B" in own[3]
    assert own[4].startswith("In each position repeat step 4")


def test_every_moving_point_of_a_locus_has_its_position_and_few_lines_cross():
    document = drawn(CLAW)
    assert {"A", "D", "B1", "C1", "T1"} <= set(texts(document.pages[0].items))
    assert "in positions 1, 4, 7 and 10" in first_page(document)


def test_kleins_two_shapes_stand_under_a_figure_that_nearly_fills_the_width():
    page = first_page(drawn(PUMP))
    assert "(b) Triangle and" in page
    assert "The steps are on sheet 2." in page


def test_kleins_figure_with_the_crank_square_to_the_stroke_has_its_arrow():
    assert "240 rpm" in first_page(drawn(PUMP.replace("angle = 48", "angle = 90")))


def test_columns_break_between_steps_rather_than_level():
    step = [Strip(4.0, (), 1.2, prose=True), *[Strip(4.0, (), prose=True)] * 4]
    assert sorted(map(len, levelled(step * 3, [100.0, 100.0]))) == [5, 10]


def test_the_steps_of_a_vector_loop_name_its_unknowns():
    said = " ".join(steps(drawn(CLAW.replace("loci", "equations"))))
    assert re.search("Solve them for θ(BC and θDC|DC and θBC)", said)


def test_a_stroke_is_dimensioned_beyond_the_circle_of_the_crank():
    document = drawn(
        """
        ground = {O = [0, 0], F = [0, -260]}
        links = {OC = "?", FE = "?"}
        sliders.C = {on = "FE"}
        drive.link = "OC"
        given = {time_ratio = 1.7, stroke_E = 280}
        """
    )
    figure = next(group for group in groups(document.pages[0].items) if group.view == "synthesis")
    lines = [shape.points for shape in shapes(figure.items) if isinstance(shape, Polyline)]
    circle = max(
        (s for s in shapes(figure.items) if hasattr(s, "radius") and not hasattr(s, "sweep")),
        key=lambda s: s.radius,
    )
    stroke = max(
        (line for line in lines if abs((line[0] - line[-1]).imag) < 1e-6),
        key=lambda line: abs(line[0] - line[-1]),
    )
    assert stroke[0].imag > circle.centre.imag + circle.radius
    assert "(a) Construction" in first_page(document)


def test_short_steps_begin_under_the_figure_and_end_under_the_results_to_save_a_page():
    document = solution_document(solved(template_text("whitworth")), ["loci"])
    assert len(document.pages) == 1
    assert "Steps, continued" in first_page(document)
