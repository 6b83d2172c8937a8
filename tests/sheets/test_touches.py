"""Small things that a reader would stumble on: one name for one thing, and nothing drawn over another."""

import cmath
import math
import re

import pytest

from kinedraft.page.items import groups, shapes
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.catalogue import METHODS
from support.audit_space import ON_A_PLATE, audit_space
from support.sheets import drawn, solved, texts, words

ENGINE = """
ground.O = [0, 0]
links = {OA = 65, AB = 210}
points.G = {on = "AB", along = 70}
sliders.B = {through = "O"}
drive = {link = "OA", angle = 130, speed = "1500 rpm ccw"}
"""
KNEADER = """
text = "Find the velocity of the paddle."
methods = ["velocity"]
ground = {A = [0, 0], D = [310, 90]}
links = {AB = 110, BC = 270, DC = 240}
points.K = {on = "BC", along = 430, across = -130}
drive = {link = "AB", angle = 205, speed = "48 rpm cw"}
near.C = [160, -100]
"""
LEVER = """
methods = ["components"]
find = ["slip_K", "v_L"]
ground = {M = [0, 0], N = [60, 290]}
links = {MK = 105, NK = "slotted"}
points.L = {on = "NK", along = 460}
drive = {link = "MK", angle = 200, speed = "95 rpm ccw"}
"""
GEARS = """
ground = {A = [0, 0], B = [90, 0]}
wheels = {centrepiece = {centre = "A", diameter = 60}, gear = {centre = "B", diameter = 120}}
contacts = [{disc = "centrepiece", against = "gear", rolls = true}]
drive = {link = "centrepiece", speed = "100 rpm ccw"}
sheet.notation = "american"
"""


def said(document):
    return words(document).replace("\xa0", " ")


def way_to_bracket(document, point):
    """From a pivot to its own hatching."""
    drawing = list(shapes(next(groups(document.pages[0].items)).items))
    pivot = next(shape.centre for shape in drawing if getattr(shape, "point", "") == point)
    hatching = [at - pivot for shape in drawing if shape.pen.layer == "hatch" for at in shape.points]
    return sum(at for at in hatching if abs(at) < 12)


def test_a_side_of_kleins_quadrilateral_has_one_name():
    text = said(drawn('methods = ["klein"]\nfind = ["a_G"]' + ENGINE))
    assert "(QN)" in text
    assert not re.search(r"\bNQ\b", text)


def test_the_key_to_a_text_without_letters_names_the_point_on_the_rod():
    text = said(
        drawn('text = "Find the acceleration of the mass centre of the rod."\nfind = ["a_G"]' + ENGINE)
    )
    assert "G the point on the connecting rod" in text


def test_an_offset_point_is_given_in_words_where_its_dimension_would_cross_the_plate():
    document = drawn(KNEADER)
    assert "K is 430 along BC from B, and 130 off that line." in said(document)
    assert ON_A_PLATE not in [finding.kind for finding in audit_space(document)]


def test_the_audit_finds_a_dimension_on_a_plate(monkeypatch):
    monkeypatch.setattr("kinedraft.sheets.drawing.dimensions.clear_offset", lambda *_: -7.0)
    assert ON_A_PLATE in [finding.kind for finding in audit_space(drawn(KNEADER))]


@pytest.mark.parametrize(("angle", "shown"), [(200, False), (290, True)])
def test_a_velocity_that_is_only_worked_out_is_not_drawn_across_those_that_are_measured(angle, shown):
    page = drawn(
        LEVER, f"drive.angle={angle}", "points.L.along=560" if shown else "points.L.along=460"
    ).pages[0]
    assert ("vL" in texts(next(groups(page.items)).items)) == shown


def test_american_spelling_leaves_the_names_of_parts_alone():
    text = said(drawn(GEARS))
    assert "centrepiece" in text
    assert "centerpiece" not in text


def test_both_places_of_a_pistons_greatest_acceleration_are_constructed():
    outcome = solved(ENGINE).outcome(METHODS["cycle"])
    graph = outcome.record.graphs[2]
    crest = max(graph.peaks, key=lambda peak: peak[1])
    (again,) = graph.again(crest[1])
    # An in-line engine is symmetrical about its line of stroke.
    assert crest[0] + again == pytest.approx(math.tau, abs=1e-4)
    checks = [check for check in outcome.checks if re.fullmatch("greatest of .*acceleration", check.quantity)]
    assert [check.ok for check in checks] == [True, True]


def test_the_first_page_of_a_loaded_mechanism_says_where_its_forces_are():
    assert "The forces are worked out on sheet 2." in said(drawn("four-bar-forces"))


def test_a_bracket_keeps_off_the_line_that_its_cranks_angle_is_measured_from():
    text = """
    text = "The crank is 215° from AD."
    ground = {A = [0, 0], D = [65, 0]}
    links = {AB = 20, BC = 55, DC = 60}
    drive = {link = "AB", angle = 215}
    """
    way = way_to_bracket(drawn(text, 'methods=["space"]'), "A")
    assert abs(cmath.phase(way)) > math.pi / 6


def test_a_thin_triangle_of_slip_and_transmission_is_drawn_larger():
    def longest(angle):
        drawing = shapes(next(groups(drawn(LEVER, f"drive.angle={angle}").pages[0].items)).items)
        lines = (
            shape.points for shape in drawing if shape.pen.layer == "result" and hasattr(shape, "points")
        )
        return max(abs(points[-1] - points[0]) for points in lines)

    # The crank is square to the lever at about 147.5°, where nothing is transmitted.
    assert longest(153) > 1.3 * longest(200)


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (
            """
            ground.O = [0, 0]
            links = {OA = 55, AB = 200, AC = 200}
            sliders = {B = {through = "O", angle = 125}, C = {through = "O", angle = 55}}
            drive = {link = "OA", angle = 12, speed = "900 rpm cw"}
            near = {B = [-100, 140], C = [130, 180]}
            """,
            "with both B and C above A",
        ),
        (
            """
            ground.O = [0, 0]
            links.OA = 400
            sliders.B = {on = "OA"}
            drive = [
                {link = "OA", angle = 35, speed = "6 rad/s ccw"},
                {slider = "B", position = 250, speed = "1 m/s"},
            ]
            """,
            "B is 250 mm from O",
        ),
    ],
)
def test_a_statement_says_it_simply(text, sentence):
    assert sentence in said(drawn(text))


def test_a_task_does_not_repeat_what_the_text_asks_to_find():
    text = 'text = "Find the velocity of the piston."\nfind = ["v_B"]\nmethods = ["velocity"]' + ENGINE
    task = said(question_document(solved(text))).partition("Task")[2]
    assert "Draw the velocity diagram." in task
    assert "find" not in task


def test_a_bracket_keeps_off_the_foot_of_a_short_perpendicular():
    text = """
    methods = ["transmission"]
    ground = {O = [0, 0], Q = [127, 19]}
    links = {OA = 32, AB = 108, QB = 63}
    near.B = [110, 80]
    drive = {link = "OA", angle = 25}
    """
    way = way_to_bracket(drawn(text), "O")
    # The coupler rises more steeply than the crank, so the foot is below the pivot.
    assert way.imag > -1
