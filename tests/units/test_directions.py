import pytest

from kinedraft.errors import InputError
from kinedraft.units.directions import find_direction
from support.problems import ENGINE
from support.whole_motion import solved


@pytest.mark.parametrize(
    ("way", "spellings"),
    [
        (1, ["to the right", "Right", "rightwards", "from left to right", "along +x", "→", "nach rechts"]),
        (-1, ["horizontally to the left", "towards the left", "in the -x direction", "влево", "à gauche"]),
        (1j, ["up", "vertically upwards", "(upward)", "вверх", "vers le haut"]),
        (-1j, ["down", "acting vertically downwards", "nach unten"]),
        ((-1 + 1j) / 2**0.5, ["up and to the left", "up-left"]),
    ],
)
def test_directions_on_the_paper(way, spellings):
    assert [find_direction(words).vector() for words in spellings] == pytest.approx([way] * len(spellings))


@pytest.mark.parametrize(
    ("words", "outward", "centre"),
    [
        ("outwards", 1, ""),
        ("radially inwards", -1, ""),
        ("extending", 1, ""),
        ("retracting", -1, ""),
        ("towards O2", -1, "O2"),
        ("towards X", -1, "X"),
        ("away from O'", 1, "O'"),
    ],
)
def test_directions_along_a_radius(words, outward, centre):
    direction = find_direction(words)
    assert direction.centre == centre
    assert direction.vector(at=3 + 5j, centre=3 + 1j) == outward * 1j


@pytest.mark.parametrize("words", ["", "sideways", "left and right", "increasing", "to the"])
def test_other_words_are_no_direction(words):
    assert find_direction(words) is None


def test_up_suits_a_slope_but_not_a_level_path():
    up = find_direction("up")
    assert (up.sign_along(10 + 1j), up.sign_along(10 - 1j)) == (1, -1)
    with pytest.raises(InputError, match="right angles"):
        up.sign_along(-1 + 0j)


def test_a_measure_with_its_direction():
    def piston_speed(typed):
        drive = f'drive={{ slider = "P", speed = "{typed}" }}'
        return solved(ENGINE, drive, "pose.OC=45").exact.points["P"].velocity

    assert piston_speed("40 cm/s to the left") == pytest.approx(-0.4)
    assert piston_speed("-4 m/s") == pytest.approx(-4)
    with pytest.raises(InputError, match="minus sign and a direction"):
        piston_speed("-4 m/s to the left")
