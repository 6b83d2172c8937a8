"""Senses, signs and directions."""

import math

import pytest

from support.cases import exact
from support.marks import mark

# v_C of the four-bar is 0.383 m/s at 351°; the shaper's ram moves right and is slowing.
RIGHT = [
    ("four-bar", "omega_DC", "4.8 rad/s"),
    ("four-bar", "omega_DC", "4.8 rad/s cw"),
    ("four-bar", "omega_DC", "-4.8 rad/s"),
    ("four-bar", "ω_cd", "45.7 r.p.m. clockwise"),
    ("four-bar", "omega_DC", "4.78 rad/s ↻"),
    ("four-bar", "v_C", "385 mm/s"),
    ("four-bar", "v_C", "15.1 in/s"),
    ("four-bar", "v_C", "0.385 m/s to the right"),
    ("four-bar", "v_C", "0.385 m/s at -9 deg"),
    ("four-bar", "v_C", "0.383 m/s ↘ 351.0°"),
    ("four-bar", "v_C", "0.385 m/s cw"),
    ("four-bar", "v_C", "0.385 m/s perpendicular to DC"),
    ("four-bar", "at_C/B", "4.7 m/s^2 ccw"),
    ("four-bar", "ar_C/D", "1.83 m/s^2 towards D"),
    ("four-bar", "theta_BC", "17 deg"),
    ("four-bar", "theta_CB", 197),
    ("four-bar", "theta_CB", "-163°"),
    ("four-bar", "theta_CB", "163 deg cw"),
    ("shaper", "a_D", "-2.5 m/s^2"),
    ("shaper", "a_D", "2.5 m/s^2 left"),
    ("shaper", "slip_B", "-0.44 m/s"),
    ("shaper", "slip_B", "0.44 m/s towards O"),
    ("shaper", "time_ratio", "1.71:1"),
    ("shaper", "stroke", 360),
]
REVERSED = [
    ("four-bar", "omega_DC", "4.8 rad/s ccw"),
    ("four-bar", "omega_BC", "-1.31 rad/s"),
    ("four-bar", "v_C", "0.385 m/s left"),
    ("four-bar", "v_C", "0.385 m/s at 171 deg"),
    ("four-bar", "v_C", "0.385 m/s anticlockwise"),
    ("four-bar", "ar_C/D", "1.83 m/s^2 away from D"),
    ("shaper", "v_D", "-0.65 m/s"),
    ("shaper", "slip_B", "0.44 m/s away from O"),
]


@pytest.mark.parametrize(("case", "name", "typed"), RIGHT)
def test_right(case, name, typed):
    found = mark(case, name, typed)
    assert found["ok"]
    assert abs(found["given"] - found["expected"]) <= found["tolerance"]


@pytest.mark.parametrize(("case", "name", "typed"), REVERSED)
def test_reversed(case, name, typed):
    found = mark(case, name, typed)
    assert not found["ok"]
    assert "wrong-sense" in found["slip"]


def test_a_direction_that_is_only_askew_is_wrong_without_a_slip():
    found = mark("four-bar", "v_C", "0.385 m/s at 60 deg")
    assert (found["ok"], found["slip"]) == (False, None)
    assert "direction" in found["message"]


def test_what_cannot_be_marked_is_said():
    assert "size alone" in mark("four-bar", "v_C", "-0.385 m/s")["message"]


def test_values_are_in_si_units_and_degrees_and_signed_as_the_answer_is():
    links = exact("four-bar")["links"]
    signed, unsigned = (mark("four-bar", "omega_DC", typed) for typed in ("45 rpm cw", "45 rpm"))
    assert (signed["given"], signed["expected"]) == pytest.approx((-1.5 * math.pi, links["DC"]["omega"]))
    assert (unsigned["given"], unsigned["expected"]) == pytest.approx((1.5 * math.pi, -links["DC"]["omega"]))
    assert mark("four-bar", "theta_AB", "1.05 rad")["expected"] == pytest.approx(60)
