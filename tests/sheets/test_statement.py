import math
import re
import tomllib

import pytest

from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement import statement
from kinedraft.sheets.statement.chain import chain
from kinedraft.sheets.statement.narrator import Narrator
from kinedraft.sheets.text.angles import stated_angle
from support.cases import CASES, case_text
from support.random_linkages import random_linkage
from support.sheets import context, solved


def written(problem, *overrides):
    there = context(problem, *overrides)
    return there.spell.plain(statement(there))


def test_it_reads_like_a_question():
    assert written("four-bar", 'find=["v_C", "a_C", "omega_DC"]') == (
        "In a four-bar linkage, the crank AB is 40 mm long and turns about A at a steady 120 rpm clockwise. "
        "The coupler BC (150 mm) drives the rocker DC (80 mm), pivoted at D, 150 mm to the right of A. "
        "At the instant shown AB is 60° anticlockwise from AD, with C above BD. Draw the velocity and "
        "acceleration diagrams. Hence find the velocity and acceleration of C and the angular velocity of DC."
    )


def numbers(value, key=""):
    if isinstance(value, dict):
        return [number for name, part in value.items() for number in numbers(part, name)]
    if isinstance(value, list):
        return [number for part in value for number in numbers(part, key)]
    if isinstance(value, str):
        return [float(found[1])] if key != "angle" and (found := re.match(r"-?([\d.]+)", value)) else []
    # An angle may be measured from another line. The midpoint of a link is called so.
    return [] if value is True or key in ("angle", "along") else [round(abs(value), 3)]


@pytest.mark.parametrize("case", CASES)
def test_it_holds_every_datum(case):
    data = tomllib.loads(case_text(case))
    given = numbers(
        {key: value for key, value in data.items() if key not in ("near", "pose", "title", "text")}
    )
    assert set(given) - {0} <= {float(number) for number in re.findall(r"\d+(?:\.\d+)?", written(case))}


@pytest.mark.parametrize(
    ("problem", "angle", "words", "arc"),
    [
        ("four-bar", "110", "110° anticlockwise from AD", 110),
        ("four-bar", "330", "30° clockwise from AD", -30),
        ("shaper", "205", "25° below the horizontal to the left of A", 25),
        ("four-bar", "205", "65° to the left of the downward vertical", -65),  # the coupler is in the way
        ("four-bar", "180", "horizontal to the left of A", 0),
        ("shaper", "30", "30° above the horizontal to the right of A", 30),
        ("shaper", "150", "30° above the horizontal to the left of A", -30),
        ("shaper", "90", "vertically above A", 90),
        ("slider-crank", "45 deg ccw from IDC", "45° anticlockwise from inner dead centre (IDC)", 45),
        ("steam-engine", "45 deg from IDC", "45° past inner dead centre (IDC)", -45),
        ("steam-engine", "300 deg from IDC", "60° before inner dead centre (IDC)", 60),
        ("slider-crank", "300 deg ccw from IDC", "60° clockwise from inner dead centre (IDC)", -60),
    ],
)
def test_the_drives_angle_is_given_by_a_short_arc(problem, angle, words, arc):
    there = solved(problem, f"drive.angle={angle}")
    assert f" is {words}" in written(problem, f"drive.angle={angle}")
    assert math.degrees(stated_angle(there, there.mechanism.pose[0]).sweep) == pytest.approx(arc)


def test_beside_the_users_own_words_the_angle_is_as_typed():
    there = solved("four-bar", "drive.angle=320", 'text="The crank stands at 320°."')
    assert math.degrees(stated_angle(there, there.mechanism.pose[0]).sweep) == pytest.approx(320)


@pytest.mark.parametrize("seed", range(8))
def test_every_link_of_any_linkage_is_told_once(seed):
    there = context(random_linkage(seed))
    tell = Narrator(there)
    words = there.spell.plain(there.spell.sentences(chain(tell)))
    assert sorted(tell.met) == sorted(set(there.solved.mechanism.bodies) - {"ground"})
    assert not (tell.sliders or tell.fixed)
    assert not re.search(r"(^|\. )[a-z]", words)


@pytest.mark.parametrize("method", ["extremes", "inversions", "mobility"])
def test_no_instant_is_stated_where_none_is_needed(method):
    there = SheetContext(solved("four-bar", "find=[]"), [method])
    words = there.spell.plain(statement(there))
    assert "60°" not in words
    assert ("It is assembled with C above BD." in words) == (method == "extremes")


def test_a_design_for_a_swing_states_no_instant():
    design = """
        ground = { A = [0, 0], D = [150, 0] }
        links = { AB = "?", BC = "?", DC = 100 }
        given = { swing = 40, time_ratio = 1.12 }
        drive = { link = "AB", angle = 60 }
        near = { BC = 160, C = [130, 100] }
    """
    there = SheetContext(solved(design), ["synthesis", "space"])
    assert "60°" not in there.spell.plain(statement(there))


def test_shaft_distances_that_were_only_chosen_are_not_data():
    train = """
        module = 3
        wheels = { A = { teeth = 30 }, B = { teeth = 45 } }
        contacts = [{ disc = "A", against = "B" }]
        drive = { link = "A", speed = "900 rpm cw" }
    """
    assert "112.5" not in written(train)
    assert "It meshes with gear B (45 teeth)" in written(train)


def test_a_block_on_a_fixed_point_is_said_to_swivel():
    rod = """
        ground = { O = [0, 0], Q = [220, 40] }
        links = { OA = 70, AE = 380 }
        sliders.Q = { on = "AE" }
        drive = { link = "OA", angle = 125 }
        near.E = [340, 30]
    """
    assert "The rod AE (380 mm) slides through a block that swivels on Q" in written(rod)
    assert "swivels" not in written("slider-crank")


@pytest.mark.parametrize(
    ("problem", "overrides", "wanted"),
    [
        ("shaper", [], "In a crank and slotted-lever quick-return mechanism, the crank AB"),
        ("shaper", [], "drives the ram D along a horizontal guide"),
        ("whitworth", [], "In a Whitworth quick-return mechanism"),
        ("scotch-yoke", [], "In a Scotch yoke mechanism"),
        ("offset-slider-crank", [], "In an offset slider-crank mechanism"),
        ("drag-link", [], "the input crank AB"),
        ("double-rocker", [], "the output rocker DC"),
        ("four-bar", ["near.C=[140, -80]"], "with C below BD"),
        (
            "four-bar",
            ["drive.speed=3π/2 rad/s ccw", "sheet.notation=american"],
            "3π/2 rad/s counterclockwise",
        ),
        ("four-bar", ['find=["omega_CD"]'], "the angular velocity of DC"),
    ],
)
def test_it_speaks_as_an_examiner_does(problem, overrides, wanted):
    assert wanted in written(problem, *overrides)


def test_a_slider_beside_a_loose_wheel_is_placed_from_its_surface():
    wheel = """
        wheels.disc = {{ centre = "C", radius = 200 }}
        points.A = {{ on = "disc", distance = 150, angle = 90 }}
        links.AB = 700
        sliders.B = {{ through = [0, {}] }}
        contacts = [{{ disc = "disc", against = {{ through = [0, 0] }}, rolls = true }}]
        pose.C = [0, 200]
        drive = {{ link = "disc", speed = "3 rad/s cw" }}
    """
    assert "along the same surface." in written(wheel.format(0))
    assert "along a horizontal guide 40 mm above the surface." in written(wheel.format(40))


def test_a_wheel_with_no_noun_for_a_name_is_given_one():
    wheel = """
        links.CP = 300
        discs.w1 = { on = "CP", centre = "C", radius = 300 }
        contacts = [{ disc = "w1", against = { through = [0, 0] }, rolls = true }]
        pose.C = [0, 300]
        drive = { link = "CP", angle = 30, speed = "10 rad/s cw" }
    """
    assert (
        "Wheel w1 (radius 300 mm, centre C) rolls without slipping on a horizontal surface, and"
        in written(wheel)
    )


@pytest.mark.parametrize("ends", ['["drum", "W"], side = "right"', '["drum", "W"]', '["W", "drum"]'])
@pytest.mark.parametrize(
    ("guide", "side", "place"),
    [
        ("[-100, 0], angle = 90", "left-hand side", "below the level of"),
        ("[100, 0], angle = -90", "right-hand side", "above the level of"),
        ("[0, 100]", "top", "to the left of the vertical through"),
        ("[0, -100], angle = 180", "bottom", "to the right of the vertical through"),
    ],
)
def test_a_rope_and_its_load_are_placed_as_the_figure_shows_them(ends, guide, side, place):
    text = written(f"""
        ground.A = [0, 0]
        wheels.drum = {{ centre = "A", radius = 100 }}
        sliders.W = {{ through = {guide} }}
        pose.W = -400
        belts = [{{ between = {ends}, name = "rope" }}]
        drive = {{ link = "drum", speed = "2 rad/s ccw" }}
    """)
    assert f"A taut rope runs without slipping from the {side} of the drum to the" in text
    assert f"W is 400 mm {place} A" in text


@pytest.mark.parametrize(("near", "which"), [("[150, 180]", "lower"), ("[480, 560]", "upper")])
def test_two_places_on_one_side_of_a_pin_are_told_apart(near, which):
    rod = f"""
        links.AB = 600
        sliders = {{ A = {{ through = [0, 0] }}, B = {{ through = [0, 0], angle = 50 }} }}
        drive = {{ slider = "A", position = 700 }}
        near.B = {near}
    """
    assert f"with B at the {which} of the two points that the link can reach." in written(rod)


def test_a_position_on_a_sloping_guide_has_its_direction():
    rod = """
        links.AB = 600
        sliders = { A = { through = [0, 0], angle = 60 }, B = { through = [0, 0] } }
        drive = { slider = "A", position = -200 }
        near.B = [500, 0]
    """
    assert "A is 200 mm down and to the left along its guide from the point where the guides meet" in written(
        rod
    )


def test_a_rod_through_a_trunnion_is_not_called_a_slotted_lever():
    engine = """
        ground = { O = [0, 0], T = [0, 420] }
        links = { OA = 140, AT = "slotted" }
        drive = { link = "OA", angle = -20 }
    """
    assert "The rod AT slides through a block that swivels on T, 420 mm above O." in written(engine)


def test_a_link_keeps_its_name_when_a_point_is_placed_from_its_far_end():
    text = written("four-bar", 'points.P={ on = "CB", distance = 60, angle = 15 }')
    assert "P is a point of the coupler, with CP = 60 mm at 15° anticlockwise from CB." in text


def test_a_construction_is_asked_for_with_what_it_finds():
    there = SheetContext(solved("slider-crank", "find=[]"), ["klein"])
    assert "Draw Klein's construction. Hence find the velocity and acceleration of A" in there.spell.plain(
        statement(there)
    )


def test_the_users_own_text_stands():
    assert written("four-bar", 'text="One\\nline.\\n\\nAnother."') == "One line.\nAnother."


@pytest.mark.parametrize(
    ("method", "ending"),
    [
        ("mobility", "find the mobility."),
        ("centres", "find the velocity of C."),
        ("extremes", "find the angle of swing."),
    ],
)
def test_a_sheet_asks_only_for_what_its_method_finds(method, ending):
    there = SheetContext(solved("four-bar", 'find=["v_C", "a_C", "swing"]'), [method])
    assert there.spell.plain(statement(there)).endswith(ending)
