import cmath
import math

import pytest

from kinedraft.answers.values import read_stated
from kinedraft.errors import InputError
from kinedraft.units.spellings import find_unit


@pytest.mark.parametrize(
    ("typed", "size", "sign"),
    [
        ("4.8 rad/s", 4.8, 0),
        ("+4.8 rad/s", 4.8, 0),
        ("−4,8 rad/s", 4.8, -1),
        ("≈ 4.8 rad/s (CW).", 4.8, -1),
        ("60 rpm anti-clockwise", math.tau, 1),
        ("4.8 cw", 4.8, -1),
    ],
)
def test_size_and_sign(typed, size, sign):
    assert read_stated(typed, "angular velocity", find_unit("rad/s"))[:2] == (pytest.approx(size), sign)


@pytest.mark.parametrize(
    ("words", "degrees"),
    [
        ("left", 180),
        (", to the right", 0),
        ("(upwards)", 90),
        ("vertically down", -90),
        ("up and to the left", 135),
        ("down-right", -45),
        ("→", 0),
        ("↙ 254°", -106),
        ("at 30 deg", 30),
        ("@ 30", 30),
        ("at 30° cw", -30),
        ("∠ 120° from +x", 120),
    ],
)
@pytest.mark.parametrize("number", ["2 m/s", "2"])
def test_directions(number, words, degrees):
    stated = read_stated(f"{number} {words}", "velocity", find_unit("m/s"))
    assert (stated.size, math.degrees(cmath.phase(stated.heading.way))) == pytest.approx((2, degrees))


@pytest.mark.parametrize("words", ["along OC", "outwards", "at 30 deg to the horizontal", "at 30° below +x"])
def test_directions_that_leave_a_choice_are_set_aside(words):
    stated = read_stated(f"2 m/s {words}", "velocity")
    assert (stated.size, stated.heading, stated.vague) == (2, None, words.lower())


@pytest.mark.parametrize(
    "typed", ["2", "2 rad/s", "2 m/s lefft", "2 m/s up and down", "nan", "2 or 3 m/s", "1" * 500]
)
def test_what_cannot_be_read_is_refused(typed):
    with pytest.raises(InputError):
        read_stated(typed, "velocity")
