import math

import pytest

from kinedraft.errors import NotApplicable
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.cases import CASES, case_path, exact
from support.random_linkages import random_linkage


def values(solved):
    outcome = solved.outcome(METHODS["components"])
    assert [check for check in outcome.checks if not check.ok] == []
    return {result.name: result.value for result in outcome.results}


@pytest.mark.parametrize("name", [name for name in CASES if exact(name)["sliders"]])
def test_slip_agrees_with_the_exact_results(name):
    found = values(solve(load(case_path(name))))
    for slider, wanted in exact(name)["sliders"].items():
        assert found[f"slip_{slider}"] == pytest.approx(wanted["velocity"], abs=1e-9)


def test_a_slotted_lever_is_given_the_crank_pins_velocity_square_to_it():
    found, wanted = values(solve(load(case_path("shaper")))), exact("shaper")
    reach = wanted["sliders"]["B"]["position"]
    assert found["transmission_B"] == pytest.approx(wanted["links"]["OC"]["omega"] * reach)
    assert math.hypot(found["transmission_B"], found["slip_B"]) == pytest.approx(0.1 * math.tau)
    assert found["transmission_D"] == pytest.approx(0, abs=1e-12)


def test_a_cam_transmits_the_speed_of_its_followers_face():
    solved = solve(load(case_path("eccentric-cam")))
    (contact,) = solved.mechanism.contacts
    reach = math.sqrt(0.05**2 - 0.0125**2)  # along the face, from the follower's pivot to the contact
    omega = exact("eccentric-cam")["links"]["PF"]["omega"]
    assert abs(values(solved)[f"transmission_{contact.name}"]) == pytest.approx(omega * reach)


def test_random_linkages_agree_with_the_polygon():
    for seed in range(40):
        solved = solve(loads(random_linkage(seed, 6, dyads=("RRP", "RPR", "PRP", "RPP"))))
        found = values(solved)
        for name, slider in solved.motion.sliders.items():
            assert found[f"slip_{name}"] == pytest.approx(slider.velocity, abs=1e-9)


@pytest.mark.parametrize("name", ["four-bar", "gear-pair", "rolling-wheel"])
def test_a_mechanism_with_nothing_sliding_is_refused(name):
    with pytest.raises(NotApplicable, match="nothing slides"):
        solve(load(case_path(name))).outcome(METHODS["components"])


@pytest.mark.parametrize("degrees", [0, 35, 110, 180, 250])
def test_a_rod_through_a_swivelling_block_is_resolved_at_its_crank_pin(degrees):
    solved = solve(
        loads(
            'ground = {O = [0, 0], T = [330, 0]}\nlinks = {OA = 120, AT = "slotted"}\n'
            f'drive = {{link = "OA", angle = {degrees}, speed = "12 rad/s ccw"}}'
        )
    )
    found, angle = values(solved), math.radians(degrees)
    square = 0.12**2 + 0.33**2 - 2 * 0.12 * 0.33 * math.cos(angle)  # of AT, by the cosine rule
    assert found["slip_T"] == pytest.approx(12 * 0.12 * 0.33 * math.sin(angle) / square**0.5, abs=1e-9)
    assert found["omega_AT"] == pytest.approx(12 * 0.12 * (0.12 - 0.33 * math.cos(angle)) / square)
    assert not solved.outcome(METHODS["components"]).record[0].quotes_polygon


def test_a_pistons_velocity_is_carried_along_the_rod_and_not_quoted():
    solved = solve(load(case_path("slider-crank")))
    (resolved,) = solved.outcome(METHODS["components"]).record
    assert resolved.rod_end and not resolved.quotes_polygon
