import math

import pytest

from kinedraft.errors import InputError
from kinedraft.units.measures import read_measure
from kinedraft.units.spellings import DEGREE, MILLIMETRE, find_unit

BARE = {"length": MILLIMETRE, "angle": DEGREE}
PI = math.pi
SPELLINGS = [
    (
        "length",
        0.04,
        [40, 40.0, "40", "40 mm", "4cm", "4 CM", "0,04 m", "40\u00a0mm", "4e1 mm", "40 millimetres"],
    ),
    ("length", 0.0381, ["1.5 in", '1.5"', "1 1/2 in", "1-1/2 inches", "1½″", "1,5 in.", "0.125 ft"]),
    (
        "length",
        1.25,
        ["1 250 mm", "1\u202f250 mm", "1,250.0 mm", "1.250,0 mm", "1.250 m", "1,25 m", "1.25 × 10³ mm"],
    ),
    ("length", -0.385, ["−0,385 m", "–385", "- 385 mm", "-.385 m"]),
    (
        "angle",
        PI / 3,
        [60, "60°", "60º", "60 deg", "60 Degrees", "π/3 rad", "60° ccw", "60 deg anti-clockwise"],
    ),
    ("angle", -PI / 3, ["60 deg cw", "60°cw", "60 clockwise", "−60°"]),
    ("angle", math.radians(-0.5), ["-0°30'"]),
    ("angular velocity", 4 * PI, ["120 rpm", "120 R.P.M.", "120rev/min", "120 r/min", "2 rev/s", "2 rps"]),
    (
        "angular velocity",
        4 * PI,
        ["720 deg/s", "720°/s", "4π rad/s", "4 pi rad/sec", "120 1/min", "120 min⁻¹"],
    ),
    (
        "angular velocity",
        5,
        ["5 rad/s acw", "5 rad/s anticlockwise", "5 rad/s counter-clockwise", "5 rad s^-1"],
    ),
    ("angular velocity", -5, ["5 rad/s C.W.", "5 rad/s (cw)", "5 rad/s, clockwise", "5 rad/s ↻", "-5 rad/s"]),
    ("angular velocity", -5, ["5 radians per second in the clockwise direction"]),
    ("angular acceleration", 15, ["15 rad/s^2", "15 rad/s2", "15 rad/s²", "15 rad/sec/sec", "15 rad·s⁻²"]),
    ("velocity", 0.254, ["0.254 m/s", "254 mm/s", "10 in/s", "10 ips", "15.24 m/min", "0.254 ms-1"]),
    ("acceleration", 2, ["2 m/sec^2", "200 cm/s²", "2 metres per second squared"]),
    ("ratio", 1.71, [1.71, "1,71"]),
]


@pytest.mark.parametrize(
    ("dimension", "value", "typed"), [(d, value, typed) for d, value, ways in SPELLINGS for typed in ways]
)
def test_spellings(dimension, value, typed):
    assert read_measure(typed, dimension, BARE.get(dimension)).value == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize(
    ("typed", "dimension", "words"),
    [
        ("1,250 mm", "length", 'ambiguous.*"1.25 mm" or "1250 mm"'),
        ("1.2.3 mm", "length", "not a number"),
        (120, "angular velocity", "rpm and rad/s cannot be told apart"),
        ("120 cw", "angular velocity", "no unit"),
        ("120 rmp", "angular velocity", "Did you mean rpm"),
        ("120 rpm clokwise", "angular velocity", "Did you mean clockwise"),
        ("-5 rad/s cw", "angular velocity", "minus sign and a clockwise"),
        ("5 rad/s cw ccw", "angular velocity", "both senses"),
        ("5 m/s", "angular velocity", "is a velocity, but an angular velocity"),
        ("5 m/s cw", "velocity", "sense of turning"),
        (True, "length", "true is not a length"),
        (math.nan, "length", "not a usable number"),
        ("1e999 mm", "length", "not a usable number"),
        ("3/0 in", "length", "divides by zero"),
    ],
)
def test_refusals(typed, dimension, words):
    with pytest.raises(InputError, match=words):
        read_measure(typed, dimension, BARE.get(dimension))


def test_zero_needs_no_unit():
    assert read_measure(0, "angular velocity").value == 0


def test_a_size_alone_is_told_from_a_signed_value():
    typed = ("4 rad/s", "+4 rad/s", "-4 rad/s", "4 rad/s ccw")
    assert [read_measure(text, "angular velocity").signed for text in typed] == [False, True, True, True]


def test_a_heading_gives_the_unit_unless_the_cell_has_its_own():
    heading = find_unit("(MM/S)")
    assert read_measure("385", "velocity", heading).value == pytest.approx(0.385)
    assert read_measure("0.4 m/s", "velocity", heading).value == 0.4


def test_a_file_known_to_use_decimal_commas_leaves_no_doubt():
    assert read_measure("1,250 m", "length", decimal_comma=True).value == 1.25


@pytest.mark.parametrize(
    ("dimension", "value", "spellings"),
    [
        ("angular velocity", 10, ["10 1/s", "10 s^-1", "10 s⁻¹", "10/s", "10 1/с", "10 с^-1", "10 рад/с"]),
        (
            "angular velocity",
            math.tau,
            ["60 1/min", "60 U/min", "60 tr/min", "60 tr/mn", "60 об/мин", "1 Hz"],
        ),
        ("angular velocity", math.tau, ["60 мин^-1", "60 min⁻¹", "1 U/s", "1 об/с против часовой стрелки"]),
        (
            "angular velocity",
            -2,
            ["2 1/s im Uhrzeigersinn", "2 rad/s sens horaire", "2 1/с по часовой стрелке"],
        ),
        ("angular velocity", 2, ["2 1/s gegen den Uhrzeigersinn", "2 rad/s dans le sens antihoraire"]),
        ("angular acceleration", 5, ["5 1/s^2", "5 s^-2", "5 рад/с²", "5 с⁻²"]),
        (
            "length",
            0.15,
            ["150 мм", "15 см", "0,15 м", "1,5 дм", "15 cм", "15 Zentimeter", "150 millimètres"],
        ),
        ("velocity", 2, ["2 м/с", "2 м/c", "200 см/сек", "120 м/мин", "7,2 км/ч", "2 m s^-1", "2 м·с⁻¹"]),
        ("acceleration", 3, ["3 м/с²", "300 см/с^2", "3 m s^-2"]),
        ("angle", math.pi / 6, ["30 град", "30 Grad", "30 degrés"]),
    ],
)
def test_russian_german_and_french_units(dimension, value, spellings):
    assert [read_measure(typed, dimension).value for typed in spellings] == pytest.approx(
        [value] * len(spellings)
    )
