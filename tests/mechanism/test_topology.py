import pytest

from kinedraft.mechanism.topology import floating_bodies, kutzbach, meshes, output_body
from kinedraft.problem.reader import load, loads
from support.cases import case_path
from support.linkages import PLANET, RACK


@pytest.mark.parametrize("problem", [load(case_path("gear-pair")), loads(PLANET), load("epicyclic-train")])
def test_gears_in_their_bearings_are_higher_pairs(problem):
    assert meshes(problem.mechanism) == [contact.name for contact in problem.mechanism.contacts]
    assert kutzbach(problem.mechanism) == 1


def test_a_rack_and_pinion_has_one_freedom():
    assert kutzbach(loads(RACK).mechanism) == 1


def test_a_wheel_that_only_its_contact_holds_is_a_rolling_pair():
    wheel = load(case_path("rolling-wheel")).mechanism
    assert (meshes(wheel), kutzbach(wheel)) == ([], 1)


def test_the_output_is_the_last_link_joined_to_the_ground():
    assert output_body(load(case_path("six-bar-slider")).mechanism) == "slider D"
    assert output_body(load(case_path("four-bar-crossed")).mechanism) == "O4B"


def test_floating_links_touch_the_frame_nowhere():
    assert floating_bodies(load(case_path("shaper")).mechanism) == ["slider B", "CD"]
