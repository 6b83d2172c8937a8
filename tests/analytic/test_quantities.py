import math

import pytest

from kinedraft.analytic.instant import solve_instant
from kinedraft.analytic.quantities import value
from kinedraft.mechanism.asking import parse_quantity
from support.cases import case_text, exact
from support.linkages import drawn, four_bar_text


def found(name, text):
    mechanism, frames = drawn(text)
    return value(parse_quantity(name, mechanism), mechanism, solve_instant(mechanism, frames))


# A at (7, 0) moves at (6, 0) and B at (4, 4) at (0, −4.5); AB is 5 long, with ω = 1.5 and α = 2.625.
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("v_B", -4.5j),
        ("v_B/A", -6 - 4.5j),
        ("a_B/A", -3.75 - 16.875j),
        ("ar_B/A", 11.25),
        ("at_B/A", 13.125),
        ("omega_BA", 1.5),
        ("alpha_AB", 2.625),
        ("theta_BA", math.atan2(-4, 3)),
        ("slip_B", -4.5),
        ("aslip_B", -16.875),
        ("vmin_AB", 3.6),
        ("rub_B", 3 * 0.05),
    ],
)
def test_a_rod_in_a_circular_guide(name, expected):
    assert found(name, case_text("curved-guide") + '\n[pins]\nB = "100 mm"') == pytest.approx(expected)


def test_coriolis():
    expected = complex(*exact("whitworth")["sliders"]["A"]["coriolis"])
    assert found("coriolis_A", case_text("whitworth")) == pytest.approx(expected)


def test_every_point_of_a_translating_link_is_the_slowest():
    assert found("vmin_BC", four_bar_text(100, 40, 100, 40)) == pytest.approx(0.04)
