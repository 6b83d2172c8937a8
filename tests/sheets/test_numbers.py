import cmath
import math

import pytest

from kinedraft.sheets.text.numbers import NBSP, Units, figures, pointing, stated


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.38349, "0.383"),
        (2, "2.00"),
        (9.996, "10.0"),
        (1234.5, "1230"),
        (0.1125, "0.113"),
        (-0.00125, "−0.00125"),
        (2.5e-7, "2.50×10⁻⁷"),
        (1.234e7, "1.23×10⁷"),
        (0, "0"),
        (math.inf, "∞"),
    ],
)
def test_three_significant_figures(value, text):
    assert figures(value) == text


def test_a_datum_keeps_its_own_figures():
    assert [stated(value) for value in (412.4, 100, 0.1 + 0.2, 84.853)] == ["412.4", "100", "0.3", "84.853"]


@pytest.mark.parametrize(
    ("degrees", "text"),
    [
        (0, "→"),
        (359.99, "→"),
        (90, "↑"),
        (180, "←"),
        (30, "↗ 30.0°"),
        (-60, "↘ 300°"),
        (359.7, "→ 359.7°"),
        (270.3, "↓ 270.3°"),
        (281, "↘ 281°"),
    ],
)
def test_directions(degrees, text):
    assert pointing(cmath.rect(3, math.radians(degrees))).replace(NBSP, " ") == text


def test_inch_units():
    assert Units(True).amount(0.254, "velocity") == f"10.0{NBSP}in/s"
    assert Units(True, ("ft", 0.3048)).amount(3.048, "acceleration") == f"10.0{NBSP}ft/s²"
    assert Units(False, ("in", 0.0254)).amount(0.0254, "length") == f"25.4{NBSP}mm"
    assert Units(True).on_paper(38.1) == f"1.50{NBSP}in"
