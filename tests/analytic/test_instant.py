import cmath
import math
from dataclasses import replace

import pytest

from kinedraft.analytic.instant import solve_instant
from kinedraft.errors import InputError
from kinedraft.mechanism.model import GROUND, AngleIs, Drive
from kinedraft.mechanism.motion import Frame
from support.cases import CASES, case_text, exact
from support.linkages import PLANET, ROLLER_FOLLOWER, drawn, four_bar_text
from support.random_linkages import random_build


def roughly(frames, size, error=0.01):
    return {
        name: frame
        if name == GROUND
        else Frame(frame.origin + error * size * 1j**k, frame.turn * cmath.rect(1, error * (-1) ** k))
        for k, (name, frame) in enumerate(frames.items())
    }


@pytest.mark.parametrize("name", CASES)
def test_reference_cases_from_a_rough_guess(name):
    mechanism, frames = drawn(case_text(name))
    motion, expected = solve_instant(mechanism, roughly(frames, mechanism.size)), exact(name)
    for table, found in (("points", motion.points), ("links", motion.bodies), ("sliders", motion.sliders)):
        for member, values in expected[table].items():
            for key, value in values.items():
                if key not in ("angle", "number"):
                    wanted = complex(*value) if isinstance(value, list) else value
                    assert getattr(found[member], key) == pytest.approx(wanted, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_random_linkages_take_the_pose_they_were_built_in(seed):
    build = random_build(seed, 4 + 2 * (seed % 5))
    mechanism, frames = drawn(build.text)
    motion = solve_instant(mechanism, roughly(frames, mechanism.size, 0.002))
    assert {p: 1000 * m.position for p, m in motion.points.items()} == pytest.approx(build.places, abs=1e-9)


@pytest.mark.parametrize("factor", [1e-4, 1e3])
def test_size_does_not_matter(factor):
    usual = solve_instant(*drawn(four_bar_text(150, 40, 150, 80)))
    scaled = solve_instant(*drawn(four_bar_text(*(factor * length for length in (150, 40, 150, 80)))))
    assert [part / factor for part in scaled.points["C"]] == pytest.approx(list(usual.points["C"]), rel=1e-12)


def test_place_does_not_matter():
    text = four_bar_text(150, 40, 150, 80)
    far = drawn(text, "ground.A=[1000000, 0]", "ground.D=[1000150, 0]", "near.C=[1000160, 80]")
    assert solve_instant(*far).points["C"][1:] == pytest.approx(solve_instant(*drawn(text)).points["C"][1:])


def test_posed_at_a_toggle_of_another_link():
    # Crank and coupler in line make a 3-4-5 triangle with the frame and the upright rocker.
    mechanism, frames = drawn(four_bar_text(80, 20, 80, 60, angle=36, near=[80, 60]))
    toggled = mechanism.posed((AngleIs("DC", "D", "C", math.pi / 2),), {})
    motion = solve_instant(toggled, frames)
    assert motion.points["B"].position == pytest.approx(0.016 + 0.012j, abs=1e-14)
    assert motion.bodies["DC"].omega == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (four_bar_text(80, 60, 70, 30, angle=90, near=[56, 18]), "dead point"),  # coupler and rocker in line
        (four_bar_text(100, 40, 100, 40, angle=0, near=[140, 0]), "change point"),  # a flat parallelogram
    ],
)
def test_a_singular_pose_is_refused_by_its_own_name(text, name):
    with pytest.raises(InputError, match=name):
        solve_instant(*drawn(text))


def test_drives_that_disagree_are_refused():
    mechanism, frames = drawn(case_text("four-bar"))
    with pytest.raises(InputError, match="cannot follow"):
        solve_instant(replace(mechanism, drives=(*mechanism.drives, Drive("DC", speed=1.0))), frames)


def test_an_undriven_freedom_is_refused():
    mechanism, frames = drawn(case_text("five-bar"))
    with pytest.raises(InputError, match="still move"):
        solve_instant(replace(mechanism, drives=mechanism.drives[:1]), frames)


def test_without_a_speed_there_are_only_positions():
    motion = solve_instant(*drawn(four_bar_text(100, 40, 100, 40, angle=0, near=[140, 0], speed="")))
    assert motion.points["C"] == pytest.approx((0.14, 0, 0), abs=1e-14)


def test_a_planet_inside_a_ring():
    motion = solve_instant(*drawn(PLANET))
    assert motion.bodies["CP"][1:] == pytest.approx((-3 * 70 / 30, -6 * 70 / 30))
    outward = cmath.rect(1, math.radians(20))
    assert motion.contacts["planet"] == pytest.approx((0.1 * outward, -outward, 0), abs=1e-13)


def test_an_idle_roller_is_left_unturned():
    mechanism, frames = drawn(ROLLER_FOLLOWER)
    slipping = replace(mechanism, contacts=(replace(mechanism.contacts[0], rolls=False),))
    rolled, slipped = solve_instant(mechanism, frames), solve_instant(slipping, frames)
    assert slipped.points["R"] == pytest.approx(rolled.points["R"])
    assert slipped.bodies["RP"].omega == pytest.approx(0, abs=1e-12)
    assert abs(slipped.contacts["roller"].sliding) == pytest.approx(0.01 * abs(rolled.bodies["RP"].omega))
