import re
import tomllib

import pytest

from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement import statement
from support.cases import CASES, case_text
from support.sheets import context, solved


def written(problem, *overrides):
    there = context(problem, *overrides)
    return there.spell.plain(statement(there))


def test_it_reads_like_a_question():
    assert written("four-bar", 'find=["v_C", "a_C", "omega_DC"]') == (
        "In a four-bar linkage, the crank AB is 40 mm long, the coupler BC 150 mm and the rocker DC 80 mm. "
        "The pivots A and D are fixed, and D is 150 mm to the right of A. At the instant shown AB is 60° "
        "anticlockwise from the +x axis, with C above the line BD. The crank AB turns at a steady 120 rpm "
        "clockwise. Draw the velocity and acceleration diagrams. Hence find the velocity and acceleration "
        "of C and the angular velocity of DC."
    )


def numbers(value, key=""):
    if isinstance(value, dict):
        return [number for name, part in value.items() for number in numbers(part, name)]
    if isinstance(value, list):
        return [number for part in value for number in numbers(part, key)]
    if isinstance(value, str):
        return [float(found[1])] if (found := re.match(r"-?([\d.]+)", value)) else []
    # Level, upright and square are said in words.
    return [] if value is True or (key == "angle" and value % 90 == 0) else [round(abs(value), 3)]


@pytest.mark.parametrize("case", CASES)
def test_it_holds_every_datum(case):
    data = tomllib.loads(case_text(case))
    given = numbers({key: value for key, value in data.items() if key not in ("near", "title", "text")})
    assert set(given) - {0} <= {float(number) for number in re.findall(r"\d+(?:\.\d+)?", written(case))}


def test_a_dead_centre_is_quoted():
    assert "is 45° from inner dead centre (IDC)" in written("slider-crank", "drive.angle=45 deg from IDC")


def test_a_block_on_a_fixed_point_is_said_to_swivel():
    rod = """
        ground = { O = [0, 0], Q = [220, 40] }
        links = { OA = 70, AE = 380 }
        sliders.Q = { on = "AE" }
        drive = { link = "OA", angle = 125 }
        near.E = [340, 30]
    """
    assert "A block that swivels on Q slides along AE." in written(rod)
    assert "swivels" not in written("slider-crank")


@pytest.mark.parametrize(
    ("problem", "overrides", "wanted"),
    [
        ("shaper", [], "In a crank and slotted-lever quick-return mechanism, the crank AB"),
        ("shaper", [], "The ram D moves"),
        ("whitworth", [], "In a Whitworth quick-return mechanism"),
        ("scotch-yoke", [], "In a Scotch yoke mechanism"),
        ("offset-slider-crank", [], "In an offset slider-crank mechanism"),
        ("drag-link", [], "the input crank AB"),
        ("double-rocker", [], "the output rocker DC"),
        ("four-bar", ["near.C=[140, -80]"], "with C below the line BD"),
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


def test_a_wheel_with_no_noun_for_a_name_is_given_one():
    wheel = """
        links.CP = 300
        discs.w1 = { on = "CP", centre = "C", radius = 300 }
        contacts = [{ disc = "w1", against = { through = [0, 0] }, rolls = true }]
        pose.C = [0, 300]
        drive = { link = "CP", angle = 30, speed = "10 rad/s cw" }
    """
    assert "Wheel w1 rolls" in written(wheel)


@pytest.mark.parametrize("ends", ['["drum", "W"], side = "right"', '["W", "drum"], side = "left"'])
@pytest.mark.parametrize(
    ("guide", "side", "place"),
    [
        ("[-100, 0], angle = 90", "on the left", "below"),
        ("[100, 0], angle = -90", "on the right", "above"),
        ("[0, 100]", "at the top", "to the left of"),
        ("[0, -100], angle = 180", "at the bottom", "to the right of"),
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
    assert f"is wound on the drum and leaves it {side}. The other is tied to W." in text
    assert f"W is 400 mm {place} the point" in text


@pytest.mark.parametrize(("near", "which"), [("[150, 180]", "lower"), ("[480, 560]", "upper")])
def test_two_places_on_one_side_of_a_pin_are_told_apart(near, which):
    rod = f"""
        links.AB = 600
        sliders = {{ A = {{ through = [0, 0] }}, B = {{ through = [0, 0], angle = 50 }} }}
        drive = {{ slider = "A", position = 700 }}
        near.B = {near}
    """
    assert f"with B in the {which} of its two possible places." in written(rod)


def test_a_position_on_a_sloping_guide_has_its_direction():
    rod = """
        links.AB = 600
        sliders = { A = { through = [0, 0], angle = 60 }, B = { through = [0, 0] } }
        drive = { slider = "A", position = -200 }
        near.B = [500, 0]
    """
    assert "A is 200 mm downwards along its guide from the origin" in written(rod)


def test_a_rod_through_a_trunnion_is_not_called_a_slotted_lever():
    engine = """
        ground = { O = [0, 0], T = [0, 420] }
        links = { OA = 140, AT = "slotted" }
        drive = { link = "OA", angle = -20 }
    """
    assert "The rod AT is pinned at A, and slides through a block that swivels on T." in written(engine)


def test_a_link_keeps_its_name_when_a_point_is_placed_from_its_far_end():
    text = written("four-bar", 'points.P={ on = "CB", distance = 60, angle = 15 }')
    assert "P is a point of the coupler BC, 60 mm from C at 15° anticlockwise from CB." in text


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
