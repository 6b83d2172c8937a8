"""Cycles that are not one turn of the drive, or not smooth."""

import math
from pathlib import Path

import numpy as np
import pytest

from kinedraft.errors import NotApplicable
from kinedraft.problem.reader import loads
from kinedraft.solution.sweep import sweep
from support.whole_motion import checked, solved

FAULTS = Path(__file__).parent.parent / "faults"
PRESS, CAM = (
    (FAULTS / f"{name}.toml").read_text("utf-8") for name in ("geared-press", "knife-edge-through-cam")
)


def geared(ratio):
    pinion = 160 / (1 + ratio)
    return f"discs.a.radius={pinion!r}", f"discs.b.radius={160 - pinion!r}"


@pytest.mark.parametrize("ratio", [0.37, 2.5, math.pi, 60, 1000])
def test_a_press_behind_any_gears_has_its_stroke_and_time_ratio(ratio):
    outcome = checked("extremes", PRESS, *geared(ratio), "sliders.F.offset=50")
    far, near = math.asin(50 / 240), math.asin(50 / 160)
    found = outcome.json["extremes"]
    assert found["stroke"] == pytest.approx(0.24 * math.cos(far) - 0.16 * math.cos(near))
    assert found["time_ratio"] == pytest.approx((math.pi + near - far) / (math.pi - near + far))
    assert outcome.record.cycle == pytest.approx(math.tau * ratio)


@pytest.mark.parametrize(("ratio", "turns"), [(0.5, 1), (2.5, 5), (7, 7), (7.3, 7.3)])
def test_a_sweep_covers_whole_turns_if_a_few_will_do(ratio, turns):
    drive = sweep(loads(PRESS, overrides=geared(ratio)), 100).drive
    assert 100 * (drive[1] - drive[0]) == pytest.approx(math.tau * turns)


def five_bar(first, second):
    return f"""
        ground = {{ A = [0, 0], E = [{first + second}, 0] }}
        links = {{ AB = 20, BC = 120, DC = 120, ED = 20, CF = 300 }}
        sliders.F = {{ through = [0, 100] }}
        discs.a = {{ on = "AB", radius = {first} }}
        discs.e = {{ on = "ED", radius = {second} }}
        contacts = [{{ disc = "a", against = "e", rolls = true }}]
        pose.ED = 90
        near = {{ C = [50, 130], F = [350, 100] }}
        output = "F"
        drive = {{ link = "AB", angle = 90 }}
    """


def test_a_geared_five_bar_is_followed_until_both_cranks_are_back():
    assert solved(five_bar(45, 55)).cycle.turns == 11
    with pytest.raises(NotApplicable, match="does not return"):
        checked("extremes", five_bar(45, 17 * math.pi))


@pytest.mark.parametrize("angle", [30, 250])
def test_a_follower_that_reaches_its_cams_shaft_dwells_there(angle):
    rows = sweep(loads(CAM, overrides=[f"drive.angle={angle}"]), 72)
    assert rows.points["F"].position[:, 1] == pytest.approx(
        np.maximum(0.08 * np.sin(rows.drive), 0), abs=1e-9
    )
    outcome = checked("extremes", CAM, f"drive.angle={angle}")
    assert "time_ratio" not in outcome.json["extremes"]
    assert "dwells while the drive turns anticlockwise from 180.0° to 0.0°" in outcome.notices[0]


@pytest.mark.parametrize("rod", [200, 200.000001, 200.0001, 200.001, 200.003, 200.01, 200.1])
def test_a_toggle_that_goes_just_over_centre_is_no_disagreement(rod):
    toggle = (FAULTS / "toggle-just-over-centre.toml").read_text("utf-8")
    assert checked("extremes", toggle, f"links.AB={rod}").json["extremes"]["stroke"] > 0.05
