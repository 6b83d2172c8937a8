import math

import numpy as np
import pytest

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.problem.reader import loads
from kinedraft.solution.sweep import SweepPlan, sweep
from support.cases import CASES, case_text, exact
from support.linkages import four_bar_text
from support.random_linkages import random_linkage


def vectors(columns):
    return columns[:, 0] + 1j * columns[:, 1]


def test_a_full_turn_starts_at_the_instant_and_runs_in_the_drives_sense():
    found = sweep(loads(case_text("four-bar")), 12)
    assert (found.full_turn, found.limits) == (True, ())
    assert np.degrees(found.drive) == pytest.approx(60 - 30 * np.arange(12))
    for key, expected in exact("four-bar")["points"]["C"].items():
        assert getattr(found.points["C"], key)[0] == pytest.approx(expected)
    assert found.points["D"].position.tolist() == [[0.15, 0.0]] * 12


@pytest.mark.parametrize("steps", [1, 7, 50_001])
def test_a_piston_against_its_formula(steps):
    text = """
        [ground]
        O = [0, 0]
        [links]
        OA = 50
        AB = 120
        [sliders]
        B = { through = "O" }
        [drive]
        link = "OA"
        angle = 20
        speed = "10 rad/s"
        acceleration = "30 rad/s^2"
    """
    found = sweep(loads(text), steps)
    r, sin, cos = 0.05, np.sin(found.drive), np.cos(found.drive)
    run = np.sqrt(0.12**2 - (r * sin) ** 2)
    slope = -r * sin - r**2 * sin * cos / run
    bend = -r * cos - r**2 * (cos**2 - sin**2) / run - r**4 * (sin * cos) ** 2 / run**3
    expected = [r * cos + run, 10 * slope, 100 * bend + 30 * slope]
    assert np.abs(np.subtract(found.sliders["B"], expected)).max() < 1e-10


@pytest.mark.parametrize("name", CASES)
def test_every_value_is_finite(name):
    found = sweep(loads(case_text(name)), 90)
    members = [*found.points.values(), *found.links.values(), *found.sliders.values()]
    assert all(len(column) == 90 and np.isfinite(column).all() for member in members for column in member)


@pytest.mark.parametrize("seed", range(6))
def test_interpolated_steps_match_those_worked_out_in_full(seed):
    plan = SweepPlan(loads(random_linkage(seed, 6)), 12_345)
    found = plan.rows(0, plan.steps)
    for name, path in plan.cycle.at(found.drive).points.items():
        for column, expected in zip(found.points[name], path, strict=True):
            usual = np.median(np.abs(expected))
            assert np.all(np.abs(vectors(column) - expected) <= 1e-9 * (np.abs(expected) + usual))


def test_a_rocking_drive_is_swept_between_its_limits():
    found = sweep(loads(four_bar_text(80, 60, 70, 30, speed='"2 rad/s cw"')), 100)
    low, high = math.acos(0.875), math.pi / 2
    assert (found.full_turn, found.limits) == (False, pytest.approx((low, high)))
    assert found.drive == pytest.approx(high - (high - low) * (np.arange(100) + 0.5) / 100)
    assert "28.96° and 90.00°" in found.notices[-1]
    assert np.abs(vectors(found.points["C"].position - found.points["B"].position)) == pytest.approx(0.07)


@pytest.mark.parametrize(("factor", "shift"), [(1e-4, 0), (1e3, 0), (1, 1e7)])
def test_size_and_place_do_not_matter(factor, shift):
    lengths = (100, 40, 100, 40)
    moved = [f"ground.A=[{shift}, 0]", f"ground.D=[{shift + 100 * factor}, 0]"]
    text = four_bar_text(*(factor * length for length in lengths), near=[shift + 120 * factor, 35 * factor])
    found, usual = sweep(loads(text, overrides=moved), 72), sweep(loads(four_bar_text(*lengths)), 72)
    position, _, acceleration = found.points["C"]
    assert (position - [shift / 1000, 0]) / factor == pytest.approx(usual.points["C"].position, abs=1e-10)
    assert acceleration / factor == pytest.approx(usual.points["C"].acceleration, abs=1e-8)


@pytest.mark.parametrize("steps", [0, -1, 2.5, "9", limits.SWEEP_STEPS + 1])
def test_an_impossible_number_of_steps_is_refused(steps):
    with pytest.raises(InputError, match="steps"):
        sweep(loads(case_text("four-bar")), steps)
