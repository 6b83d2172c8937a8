import math

import numpy as np
import pytest

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.instant import solve_instant
from kinedraft.errors import NotApplicable
from support.cases import CASES, case_text
from support.linkages import PLANET, RACK, TRAMMEL, drawn, four_bar_text, peaucellier_text
from support.random_linkages import random_linkage

ROUND = np.radians(np.arange(0.0, 721.0, 5.0))  # every change point is among these


def cycle_of(text, *overrides):
    return Cycle(*drawn(text, *overrides))


def close(found, expected, tolerance=1e-11):
    return np.abs(np.subtract(found, expected)).max() < tolerance


@pytest.mark.parametrize("name", CASES)
def test_the_cycle_passes_through_the_stated_instant(name):
    mechanism, frames = drawn(case_text(name))
    cycle = Cycle(mechanism, frames)
    found, expected = cycle.at(cycle.start).instant(0), solve_instant(mechanism, frames)
    for point, motion in expected.points.items():
        assert found.points[point] == pytest.approx(motion, rel=1e-10, abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_random_linkages_keep_their_shape_and_never_jump(seed):
    cycle = cycle_of(random_linkage(seed, 4 + 2 * (seed % 5)))
    span = cycle.high - cycle.low
    values = np.linspace(cycle.low + 0.01 * span, cycle.high - 0.01 * span, 1500)
    found, step = cycle.per_unit(values), values[1] - values[0]
    for name, body in cycle.mechanism.bodies.items():
        for point, local in body.points.items():
            assert close(found.carried(name, local).position, found.points[point].position)
    for position, velocity, _ in found.points.values():
        fastest = np.maximum(np.abs(velocity[1:]), np.abs(velocity[:-1]))
        assert np.all(np.abs(np.diff(position)) <= 2 * step * fastest + 1e-5)


@pytest.mark.parametrize(
    "text", [*map(case_text, CASES), *(random_linkage(s, 8) for s in range(5))], ids=lambda _: ""
)
def test_rates_match_finite_differences(text):
    cycle = cycle_of(text)
    values, step = np.linspace(cycle.low, cycle.high, 12)[1:-1], 1e-6 * (cycle.high - cycle.low)
    before, here, after = (cycle.per_unit(values + shift) for shift in (-step, 0, step))
    for table in ("points", "bodies", "sliders"):
        for name, member in getattr(here, table).items():
            for order in (0, 1):
                change = getattr(after, table)[name][order] - getattr(before, table)[name][order]
                assert change / (2 * step) == pytest.approx(member[order + 1], rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("start", [60, 179.999, 0.001])
def test_a_parallelogram_stays_one_through_its_change_points(start):
    tip = [100 + 40 * math.cos(math.radians(start)), 40 * math.sin(math.radians(start))]
    cycle = cycle_of(four_bar_text(100, 40, 100, 40, start, tip))
    arm = 0.04 * np.exp(1j * ROUND)
    assert cycle.full_turn
    assert close(cycle.at(ROUND).points["C"], [0.1 + arm, 1j * arm, -arm], 1e-9)


def test_a_parallelogram_drawn_flat_opens_as_one():
    cycle = cycle_of(four_bar_text(100, 40, 100, 40, 0, [140, 0], speed=""))
    assert close(cycle.at(ROUND).bodies["DC"].omega, 1)


def test_a_crossed_parallelogram_stays_crossed():
    found = cycle_of(four_bar_text(100, 40, 100, 40, 60, [80, -30])).at(ROUND)
    # Its cranks turn like a pair of elliptical gears.
    assert close(found.bodies["DC"].omega, -(100**2 - 40**2) / (100**2 + 40**2 - 8000 * np.cos(ROUND)))


def test_a_double_parallelogram():
    found = cycle_of(case_text("double-parallelogram")).per_unit(ROUND)
    assert close(found.points["E"].acceleration, -0.08 * np.exp(1j * ROUND))


def test_a_kite_takes_two_turns():
    cycle = cycle_of(four_bar_text(40, 40, 100, 100, 90, [90, 90]))
    follower = cycle.at([cycle.low, cycle.high]).bodies["DC"].angle
    assert (cycle.turns, cycle.periodic) == (2, True)
    assert follower[1] - follower[0] == pytest.approx(math.tau)


@pytest.mark.parametrize("excess", [1e-1, 1e-3, 1e-6])
def test_a_crank_rocker_that_is_nearly_a_parallelogram_does_not_cross_over(excess):
    cycle = cycle_of(four_bar_text(100, 40, 100, 40 + excess))
    assert cycle.turns == 1
    assert cycle.at(ROUND).points["C"].position.imag.min() > 0


@pytest.mark.parametrize("crank", [55, 60, 70, 90])
def test_peaucellier_draws_a_straight_line(crank):
    cycle = cycle_of(peaucellier_text(crank=crank))
    limit = 2 * math.acos(90 / (2 * crank))
    assert cycle.limits == pytest.approx((-limit, limit), abs=1e-11)
    found = cycle.at(np.linspace(-limit, limit, 1001)[1:-1]).points["Q"]
    assert close(found.position.real, (150**2 - 60**2) / (2000 * crank))
    assert close([found.velocity.real, found.acceleration.real], 0, 1e-7)


def test_the_trammel_draws_an_ellipse():
    at = cycle_of(TRAMMEL).at(ROUND).points["P"].position
    assert close((at.real / 0.03) ** 2 + (at.imag / 0.13) ** 2, 1)


def test_limit_positions_of_a_rocking_drive():
    cycle = cycle_of(four_bar_text(80, 60, 70, 30, 60))
    assert not cycle.full_turn
    assert cycle.limits == pytest.approx((math.acos(0.875), math.pi / 2), abs=1e-13)
    assert close(cycle.at(cycle.high).points["C"].position, 0.056 + 0.018j, 1e-13)


def test_an_instant_that_is_itself_a_limit():
    cycle = cycle_of(four_bar_text(80, 60, 70, 30, 90, speed=""))
    assert cycle.limits == pytest.approx((math.acos(0.875), math.pi / 2), abs=1e-13)


def test_limits_of_a_cylinder():
    reach = math.hypot(0.4, 0.6)
    assert cycle_of(case_text("hydraulic-boom")).limits == pytest.approx(
        (1.2 - reach, 1.2 + reach), abs=1e-12
    )


def test_a_block_that_runs_to_infinity_ends_the_range():
    text = """
        [ground]
        O = [0, 0]
        [links]
        OP = 100
        [sliders]
        B = [{ on = "OP" }, { through = [0, 50], angle = 0 }]
        [drive]
        link = "OP"
        angle = 60
    """
    cycle = cycle_of(text)
    assert (cycle.full_turn, cycle.limits) == (False, ())
    assert 0 < cycle.low < 0.1 and math.pi - 0.1 < cycle.high < math.pi


def test_rolling_is_counted_from_the_instant():
    cycle = cycle_of(case_text("rolling-wheel"))
    assert close(cycle.at(ROUND).points["C"].position, 0.3 * (math.radians(30) - ROUND) + 0.3j)
    planet = cycle_of(PLANET).at(ROUND).bodies["CP"].angle
    assert close(np.diff(planet), -np.diff(ROUND) * 70 / 30)


def test_an_endless_rack_is_followed_for_twice_the_mechanisms_size():
    cycle = cycle_of(RACK)
    assert (cycle.low, cycle.high, cycle.limits) == (pytest.approx(-0.08), pytest.approx(0.08), ())
    assert close(cycle.at([-0.08, 0.02]).bodies["OP"], [[-2, 0.5], [50, 50], [0, 0]])


def test_several_drives_keep_their_ratio_and_their_own_accelerations():
    cycle = cycle_of(case_text("five-bar"))
    second = cycle.at(np.linspace(cycle.low, cycle.high, 20)[1:-1]).bodies["ED"]
    assert close(second.omega, -5, 1e-9) and close(second.alpha, 10, 1e-8)


@pytest.mark.parametrize("angle", [0, 45, 180])
def test_roots_are_the_dead_centres(angle):
    cycle = cycle_of(four_bar_text(80, 20, 80, 60, angle))
    roots = cycle.roots(lambda found: found.bodies["DC"].omega)
    assert np.sort(roots % math.tau) == pytest.approx(
        [math.atan2(3, 4), math.pi + math.acos(2 / 3)], abs=1e-12
    )


def test_a_root_at_the_stated_instant_is_given_once():
    cycle = cycle_of(TRAMMEL, "drive.angle=180")
    assert cycle.roots(lambda found: found.sliders["A"].velocity) == pytest.approx(
        [math.pi, math.tau], abs=1e-12
    )


def test_a_rate_that_is_always_zero_has_no_roots():
    cycle = cycle_of(four_bar_text(100, 40, 100, 40))
    assert len(cycle.roots(lambda found: found.bodies["BC"].omega, noise=1e-9)) == 0


def test_there_is_no_cycle_without_a_drive():
    text = four_bar_text(150, 40, 150, 80, speed="").replace(
        '[drive]\n        link = "AB"\n        angle', "[pose]\nAB"
    )
    with pytest.raises(NotApplicable, match="no drive"):
        cycle_of(text)
