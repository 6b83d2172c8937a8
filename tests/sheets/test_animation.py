import json
import math
from pathlib import Path

import numpy as np
import pytest

from kinedraft.problem.reader import load
from kinedraft.sheets.animation.playback import animation
from kinedraft.solution.solved import solve
from support.cases import case_path


def played(source, *overrides):
    return animation(solve(load(source, overrides)))


def track(scene, *label):
    """The places of the point that has this label, in every frame."""
    (part,) = [part for part in scene["parts"] if part.get("label") == list(label)]
    xs, ys = scene["tracks"][part["at"][0]]
    return np.array(xs) + 1j * np.array(ys)


def test_a_scotch_yokes_frames_are_simple_harmonic():
    yoke = played("scotch-yoke")
    angle, omega = np.radians(yoke["drive"]["values"]), 4 * math.pi
    assert yoke["drive"]["values"] == [(50 + step) % 360 for step in range(360)]
    velocity, acceleration = yoke["polygons"]
    assert track(yoke["space"], ("Y", "")) == pytest.approx(75 * np.cos(angle), abs=0.01)
    assert track(velocity, ("y", "")) == pytest.approx(-0.075 * omega * np.sin(angle), abs=1e-4)
    assert track(acceleration, ("y′", "")) == pytest.approx(-0.075 * omega**2 * np.cos(angle), abs=1e-3)
    assert yoke["graphs"][1]["values"] == pytest.approx(-0.075 * omega * np.sin(angle), abs=1e-4)


def test_the_stated_frame_has_the_right_answers():
    shaper = played(case_path("shaper"), "drive.angle=30.0")
    right = json.loads(case_path("shaper").with_suffix(".json").read_text())["points"]["D"]
    images = track(shaper["polygons"][0], ("d", "")), track(shaper["polygons"][1], ("d′", ""))
    for image, key in zip(images, ("velocity", "acceleration"), strict=True):
        assert image[shaper["stated"]] == pytest.approx(complex(*right[key]), abs=1e-3)


def test_a_rocking_drive_turns_back_at_its_limits_with_its_velocities_reversed():
    # At the limits BC and DC are in line, so BD is 100 + 40 or 100 - 40.
    rocker = played(
        "double-rocker", "ground.D=[120, 0]", "links.AB=90", "links.BC=40", "links.DC=100", "drive.angle=60"
    )
    limits = [math.degrees(math.acos((90**2 + 120**2 - bd**2) / (2 * 90 * 120))) for bd in (60, 140)]
    angles, onward = rocker["drive"]["values"], rocker["onward"]
    assert sorted([angles[0], angles[onward - 1]]) == pytest.approx(limits, abs=0.01)
    assert angles[onward:] == angles[1 : onward - 1][::-1]
    crank_pin = track(rocker["polygons"][0], ("b", ""))
    assert crank_pin[onward:] == pytest.approx(-crank_pin[1 : onward - 1][::-1])
    # The scale is not chosen for the rates at a limit, which have no bound.
    assert max(map(abs, rocker["polygons"][0]["extent"])) < 10 * abs(crank_pin[0])


def test_behind_a_large_gear_ratio_the_drive_still_moves_in_small_steps():
    press = Path(__file__).parents[1] / "wheels" / "gear-with-a-crank-pin.toml"
    angles = played(press, "wheels.pinion.teeth=2", "wheels.gear.teeth=78")["drive"]["values"]
    assert np.abs(np.diff(angles)).max() <= 10 and np.ptp(angles) == pytest.approx(12 * 360, abs=10)
