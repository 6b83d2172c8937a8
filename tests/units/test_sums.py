import math
import random

import pytest

from kinedraft.errors import InputError
from kinedraft.units.measures import read_datum, read_measure
from kinedraft.units.spellings import DEGREE, MILLIMETRE

LINKS = {"oc": 0.05, "o2a": 0.03, "o'b": 0.04, "cm": 0.2}


def millimetres(typed):
    return 1000 * read_measure(typed, "length", MILLIMETRE, sums=LINKS.get).value


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("3.307/2", 1.6535),
        ("3.307/2 in", 1.6535 * 25.4),
        ("100+20", 120),
        ("100 - 20 - 5", 75),
        ("2 + 3*4", 14),
        ("(10 + 2) cm", 120),
        ("2(3+4)", 14),
        ("1 m - 40 mm", 960),
        ("3/4 in + 1 in", 44.45),
        ("120 mm/2", 60),
        ("-2^2 + 10", 6),
        ("4*100", 400),
        ("4 × 100", 400),
        ("2*105", 210),
        ("2*pi*10", 20 * math.pi),
        ("50√3", 50 * 3**0.5),
        ("100/sqrt(2)", 100 / 2**0.5),
        ("100*cos(60)", 50),
        ("100 sin 30°", 50),
        ("100*sin(pi/6)", 50),
        ("0,5*30", 15),
        ("OC", 50),
        ("-OC", -50),
        ("4*OC", 200),
        ("4 OC", 200),
        ("4*OC mm", 200),
        ("4 x OC", 200),
        ("OC/2 + 5", 30),
        ("OC + 2 cm", 70),
        ("2*(OC - O2A)", 40),
        ("CM/2", 100),
        ("sqrt(O2A^2 + O'B²)", 50),
        ("sqrt(OC**2 - 30^2)", 40),
        ("OC*O2A/O'B", 37.5),
    ],
)
def test_sums_of_lengths(typed, value):
    assert millimetres(typed) == pytest.approx(value)


@pytest.mark.parametrize(
    ("typed", "value"),
    [("1-1/2 in", 38.1), ("1 1/2 in", 38.1), ("1 000", 1000), ("2×10³", 2000), ("2*10^2", 200), ("4 CM", 40)],
)
def test_a_single_number_keeps_its_meaning(typed, value):
    assert millimetres(typed) == pytest.approx(value)


def test_sums_keep_their_units_senses_and_further_words():
    assert read_datum("2*pi*300/60 rad/s cw", "angular velocity").value == pytest.approx(-10 * math.pi)
    halved = read_datum("300 rpm/2 cw", "angular velocity")
    assert (halved.value, halved.unit.name) == (pytest.approx(-5 * math.pi), "rpm")
    assert read_datum("180 - 45", "angle", DEGREE).value == pytest.approx(math.radians(135))
    assert read_datum("36/3.6 m/s -x", "velocity", more_words=True)[::4] == (pytest.approx(10), "-x")


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("4*XY", "XY is not a known length"),
        ("1/(2-2)", "divides by zero"),
        ("sqrt(1-2)", "root of a negative"),
        ("(1+2", "cannot be read at its end"),
        ("1+2)", "cannot be read at"),
        ("OC*OC", "does not come to"),
        ("OC + OC^2", "unlike"),
        ("1 m + 2 deg", "does not go with"),
        ("9^9^9^9", "too large"),
        ("2*1-1/2 in", "mixed number or a difference"),
        ("3,307/2", "ambiguous"),
        ("(" * 40 + "1+1" + ")" * 40, "nested"),
        ("2*print(1)", "not a known length"),
    ],
)
def test_bad_sums(typed, words):
    with pytest.raises(InputError, match=words):
        millimetres(typed)


def test_a_students_range_is_not_a_sum():
    with pytest.raises(InputError):
        read_measure("3-4 m/s", "velocity")


def test_any_jumble_is_read_or_refused():
    dice = random.Random(1)
    parts = [*"+-*/^() 0129.,", "pi", "sqrt", "cos", "OC", " mm", "1e300", "x", "°"]
    for _ in range(3000):
        try:
            assert math.isfinite(millimetres("".join(dice.choices(parts, k=dice.randint(1, 8)))))
        except InputError as error:
            assert error.remedy
