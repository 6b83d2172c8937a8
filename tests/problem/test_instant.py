import math

import pytest

from kinedraft.solution.solved import solve
from support.cases import case_text
from support.problems import ENGINE, FOUR_BAR, changed, refusal


def solved(text, *overrides):
    return solve(changed(text, *overrides)).to_dict()


@pytest.mark.parametrize(
    ("overrides", "degrees"),
    [
        (["drive.angle=45 deg from IDC"], 45),
        (["drive.angle=45° from I.D.C.", "drive.speed=1 rpm cw"], 315),
        (["drive.angle=45 from the inner dead centre", "drive.speed=1 rpm cw", "near.P=[-400, 0]"], 135),
        (["drive.angle=45 deg from ODC"], 225),
        (["drive.angle=45 deg cw from TDC"], 315),
        (["drive.angle=45 deg from TDC clockwise"], 315),
        (["drive.angle=10 deg before top dead center", "sliders.P.angle=90"], 80),
        (["drive.angle=BDC"], 180),
        (["drive.angle=45 deg from IDC", "drive.link=CO"], 45),
        (["drive.angle=45", "drive.link=CO"], 225),
        (["drive.angle=45 deg cw"], 315),
        (["drive.angle=30 deg from vertical"], 120),
        (["drive.angle=30° clockwise from the vertical"], 60),
        (["drive.angle=30 deg with the downward vertical"], 300),
        (["drive.angle=60 deg to the horizontal"], 60),
        (["drive.angle=10 deg past TDC", "sliders.P.angle=vertical"], 100),
    ],
)
def test_the_cranks_angle(overrides, degrees):
    assert solved(ENGINE, *overrides)["links"]["OC"]["angle"] == pytest.approx(degrees)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("centre", "reach"), [("IDC", 0.5), ("ODC", 0.3)])
def test_an_offset_engines_piston_is_at_rest_at_its_dead_centres(centre, reach, side):
    found = solved(ENGINE, f"drive.angle={centre}", "sliders.P.offset=70", f"near.P=[{side * 400}, 70]")
    piston = found["points"]["P"]
    assert piston["position"] == pytest.approx([side * math.sqrt(reach**2 - 0.07**2), 0.07])
    assert piston["velocity"] == pytest.approx([0, 0], abs=1e-12)


def test_an_angle_from_a_sloping_frame():
    found = solved(FOUR_BAR, "ground.D=[120, 90]", "drive.angle=60 deg from AD")
    assert found["links"]["AB"]["angle"] == pytest.approx(60 + math.degrees(math.atan2(3, 4)))


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("5 rad/s^2", 5),
        ("5 rad/s^2 increasing", -5),
        ("5 rad/s² (decreasing)", 5),
        ("5 rad/s2 ccw retarding", 5),
        ("Uniform", 0),
    ],
)
def test_the_acceleration_of_a_clockwise_crank(typed, value):
    assert changed(FOUR_BAR, f"drive.acceleration={typed}").mechanism.drives[0].acceleration == value


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        (["drive.speed=120"], "drive.speed: 120 has no unit"),
        (["drive.speed=1e20 rpm"], "too large"),
        (["drive.acceleration=5 rad/s^2 ccw increasing"], "contradicts"),
        (["drive.acceleration=5 rad/s^2 increasing", "drive.speed=0"], "speed is 0"),
        (["drive.acceleration=5 rad/s^2 incresing"], "Did you mean increasing"),
        (["drive.link=AD"], "frame"),
        (["drive.position=3"], "has no position"),
        (["drive.slider=B"], "not both"),
        (["drive.angle=45 from IDC"], "no dead centre"),
        (["drive.angle=45 from BA"], "from itself"),
        (["pose.C=30"], "C = [x, y]"),
        (["pose.A=[1, 1]"], "A is fixed"),
    ],
)
def test_refusals(overrides, words):
    assert words in refusal(FOUR_BAR, *overrides)


def test_several_drives_are_numbered():
    five_bar = case_text("five-bar")
    assert "drive.2: AB is driven twice" in refusal(five_bar, "drive.2.link=BA")
    assert "drive.1: this drive has no speed" in refusal(five_bar.replace('speed = "8 rad/s ccw"', ""))


def test_a_midpoint_follows_its_links_length():
    found = solved(ENGINE, "drive.angle=0", "links.CP=300", 'points.G={on = "CP", along = "mid"}')
    assert found["points"]["G"]["position"] == pytest.approx([0.25, 0])


@pytest.mark.parametrize(
    ("extra", "words"),
    [("pin_diameters = 1", "pins"), ("gears = 1", "discs"), ('find = ["v_sliding"]', "slip_P")],
)
def test_a_wild_guess_gets_the_choices(extra, words):
    assert words in refusal(f"{extra}\n{ENGINE}")
