"""An entry with two meanings gets a notice, and the line that it offers gives the other meaning."""

import math
import re

import pytest

from support.problems import ENGINE, changed

TWO_BLOCKS = """
    ground = { O = [0, 0] }
    links = { OA = "slotted" }
    sliders.A = { through = [0, 200] }
    pose = { OA = 30 }
    drive = { slider = "A", speed = "-1 m/s" }
"""
STILL = ENGINE.replace('speed = "10 rad/s ccw"', "") + "[near]\nP = [450, 0]\n"
V_TWIN = ("links.CQ=400", 'sliders.Q={ through = "O", angle = 90 }')


def offered(text, *overrides):
    """The quoted value in the one notice."""
    (notice,) = changed(text, *overrides).notices
    return re.findall(r'"(.*?)"', notice)[-1]


def crank_angle(*overrides):
    return math.degrees(changed(STILL, *overrides).mechanism.pose[0].angle)


def test_two_blocks_on_a_pin():
    other = changed(TWO_BLOCKS, f"drive.slider={offered(TWO_BLOCKS)}")
    assert other.mechanism.sliders[other.mechanism.drives[0].slider].guide == "ground"
    assert other.notices == ()
    first = changed(TWO_BLOCKS, "drive.slider=A 1")
    assert (first.mechanism, first.notices) == (changed(TWO_BLOCKS).mechanism, ())


@pytest.mark.parametrize(
    "use", ["pose={ A = 300 }", "output=A", "find=slip_A", 'points.E={ on = "A", along = 9 }']
)
def test_every_other_use_of_such_a_pin(use):
    (notice,) = changed(TWO_BLOCKS, "drive.slider=A 2", use).notices
    assert "A 2" in notice


@pytest.mark.parametrize(
    ("rates", "angle"),
    [
        (["drive.speed=0 rpm cw"], 330),
        (["drive.speed=0", "drive.acceleration=5 rad/s^2 cw"], 330),
        (["drive.speed=0", "drive.acceleration=5 rad/s^2 ccw"], 30),
        (["drive.speed=1 rpm ccw", "drive.acceleration=5 rad/s^2 cw"], 30),
    ],
)
def test_a_dead_centre_angle_uses_any_sense_that_is_given(rates, angle):
    assert crank_angle("drive.angle=30 deg from IDC", *rates) == pytest.approx(angle)
    assert changed(STILL, "drive.angle=30 deg from IDC", *rates).notices == ()


@pytest.mark.parametrize("typed", ["30 deg from IDC", "20 deg before TDC", "100 deg after BDC"])
def test_a_dead_centre_angle_with_no_sense(typed):
    other = offered(STILL, f"drive.angle={typed}")
    assert crank_angle(f"drive.angle={other}") == pytest.approx(360 - crank_angle(f"drive.angle={typed}"))


def test_a_crank_with_two_pistons():
    given = (*V_TWIN, "drive.angle=30 deg ccw from TDC")
    assert crank_angle(*given) == pytest.approx(30)
    assert crank_angle(*given, f"output={offered(STILL, *given)}") == pytest.approx(120)


def test_the_stroke_of_one_of_two_pistons():
    assert offered(ENGINE, *V_TWIN, "find=stroke") in ("P", "Q")
    assert changed(ENGINE, *V_TWIN, "find=stroke", "output=P").notices == ()


@pytest.mark.parametrize("value", [50, -50])
def test_an_acceleration_with_no_sense_beside_a_clockwise_speed(value):
    given = ("drive.speed=10 rad/s cw", f"drive.acceleration={value} rad/s^2")
    assert changed(ENGINE, *given).mechanism.drives[0].acceleration == value
    other = changed(ENGINE, given[0], f"drive.acceleration={offered(ENGINE, *given)}")
    assert (other.mechanism.drives[0].acceleration, other.notices) == (-value, ())


def test_a_speed_beside_an_angle_from_another_driven_link():
    arm = """
        ground = { O = [0, 0] }
        links = { OA = 300, AB = 200 }
        drive = [
            { link = "OA", angle = 20, speed = "2 rad/s" },
            { link = "AB", angle = "30 deg from OA", speed = "3 rad/s" },
        ]
    """
    assert offered(arm) == "5 rad/s"


def test_rubbing_where_three_links_meet():
    (notice,) = changed(ENGINE, *V_TWIN, "pins.C=20", "find=rub_C").notices
    assert "two that turn fastest" in notice


def test_a_cam_with_no_centre():
    cam = """
        ground = { O = [0, 0] }
        links = { OC = 20 }
        sliders.F = { through = "O", angle = 90 }
        discs.cam = { on = "OC", radius = 50 }
        contacts = [{ disc = "cam", against = { on = "F", angle = 90 } }]
        drive = { link = "OC", angle = 30 }
    """
    assert changed(cam, f"discs.cam.centre={offered(cam)}").mechanism.discs["cam"].centre == "C"
