from dataclasses import replace

import pytest

from kinedraft.analytic.freedom import Freedom, freedom
from support.cases import CASES, case_text
from support.linkages import PLANET, ROLLER_FOLLOWER, drawn, four_bar_text, peaucellier_text


@pytest.mark.parametrize("name", sorted(set(CASES) - {"double-parallelogram"}))
def test_each_reference_case_has_a_freedom_for_each_drive(name):
    mechanism, frames = drawn(case_text(name))
    assert freedom(mechanism, frames) == Freedom(len(mechanism.drives))


@pytest.mark.parametrize("angle", [55, 0])
def test_the_third_crank_of_a_double_parallelogram_is_redundant(angle):
    found = freedom(*drawn(case_text("double-parallelogram"), f"drive.angle={angle}"))
    assert found == Freedom(1, ("FE",))


@pytest.mark.parametrize("lengths", [(100, 40, 100, 40), (100, 40, 40, 100), (100, 30, 120, 50)])
def test_a_change_point_adds_no_freedom(lengths):
    assert freedom(*drawn(four_bar_text(*lengths, angle=0))) == Freedom(1)


def test_a_chain_stretched_flat_is_a_structure():
    assert freedom(*drawn(four_bar_text(150, 40, 60, 50, angle=0))).actual == 0


@pytest.mark.parametrize("text", [peaucellier_text(), PLANET, ROLLER_FOLLOWER])
def test_special_proportions_and_gears(text):
    assert freedom(*drawn(text)) == Freedom(1)


def test_a_slipping_roller_is_idle():
    mechanism, frames = drawn(ROLLER_FOLLOWER)
    slipping = replace(mechanism, contacts=(replace(mechanism.contacts[0], rolls=False),))
    assert freedom(slipping, frames) == Freedom(2, (), ("RP",))


def test_a_cam_is_not_idle_because_its_follower_is_at_rest():
    # The eccentric stands along the common normal, so for this instant only the cam moves.
    text = ROLLER_FOLLOWER.replace("RP = 10", "").replace("RP = 0", "").replace("rolls = true", "")
    mechanism, frames = drawn(text.replace('on = "RP"', 'on = "R"'), "drive.angle=90")
    assert freedom(replace(mechanism, drives=()), frames) == Freedom(1)
