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
        "A and D are fixed: D is 150 mm to the right of A. The links are AB = 40 mm, BC = 150 mm and "
        "DC = 80 mm. At the instant shown AB is 60° anticlockwise from the +x axis. AB turns at a steady "
        "120 rpm clockwise. Draw the velocity and acceleration diagrams. Find the velocity and acceleration "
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
    assert "is 45° from IDC" in written("slider-crank", "drive.angle=45 deg from IDC")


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


def test_the_users_own_text_stands():
    assert written("four-bar", 'text="One\\nline.\\n\\nAnother."') == "One line.\nAnother."


@pytest.mark.parametrize(
    ("method", "ending"),
    [
        ("mobility", "Find the mobility."),
        ("centres", "Find the velocity of C."),
        ("extremes", "Find the angle of swing."),
    ],
)
def test_a_sheet_asks_only_for_what_its_method_finds(method, ending):
    there = SheetContext(solved("four-bar", 'find=["v_C", "a_C", "swing"]'), [method])
    assert there.spell.plain(statement(there)).endswith(ending)
