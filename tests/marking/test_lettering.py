"""Lengths read off a student's own diagrams."""

import math

import pytest

import kinedraft
from kinedraft.errors import InputError
from support.cases import case_path, exact
from support.marks import marked, students
from support.slip_formulas import shaper

SCALES = {"space": "1:5", "velocity": "1 mm = 0.01 m/s", "acceleration": "1 cm = 1 m/s^2"}


def expected_mm(case, view, letters):
    (found,) = marked(case, {"scales": SCALES, "drawn": {view: {letters: "10 mm"}}}).values()
    assert found["given"] == pytest.approx(0.01)
    return 1000 * found["expected"]


def between(case, key, first, second):
    points = exact(case)["points"]
    return math.dist(points[first][key], points[second][key])


@pytest.mark.parametrize("letters", ["dc", "CD", "oc", "a c", "p_v c", "O_V C"])
def test_velocity_images(letters):
    assert expected_mm("four-bar", "velocity", letters) == pytest.approx(
        between("four-bar", "velocity", *"DC") * 100
    )


@pytest.mark.parametrize("letters", ["bc", "b'c'", "b′c′", "b’ c’"])
def test_acceleration_images_with_or_without_primes(letters):
    true = between("four-bar", "acceleration", *"BC") * 10
    assert expected_mm("four-bar", "acceleration", letters) == pytest.approx(true)


def test_coincident_points_and_construction_letters():
    true = shaper()
    for letters in ("bb4", "b₄b", "b3 b_4"):
        assert expected_mm("shaper", "velocity", letters) == pytest.approx(abs(true["slip_B"]) * 100)
    assert expected_mm("shaper", "acceleration", "xb'") == pytest.approx(abs(true["coriolis_B"]) * 10)


def test_the_pole_where_a_moving_point_is_called_o():
    speed = math.hypot(*exact("eccentric-cam")["points"]["O"]["velocity"])
    assert expected_mm("eccentric-cam", "velocity", "qo") == pytest.approx(speed * 100)


@pytest.mark.parametrize(
    ("letters", "length"), [("OM", "OM"), ("cm", "CM"), ("BM", "CM"), ("NQ", "QN"), ("ON", "NO")]
)
def test_klein_by_its_own_letters_or_the_sheets(letters, length):
    case, omega = "slider-crank", 10 * math.pi
    true = (
        200
        * {
            "OM": between(case, "velocity", *"OA") / omega,
            "CM": between(case, "velocity", *"BA") / omega,
            "QN": abs(exact(case)["links"]["BA"]["alpha"]) * 0.6 / omega**2,
            "NO": between(case, "acceleration", *"OA") / omega**2,
        }[length]
    )
    assert expected_mm("slider-crank", "klein", letters) == pytest.approx(true)


@pytest.mark.parametrize("letters", ["I13B", "I13-I23", "I_31 I_23", "13-23"])
def test_distances_between_centres(letters):
    case = exact("four-bar-centres")
    (centre,) = (entry["at"] for entry in case["centres"] if set(entry["links"]) == {"ground", "BC"})
    true = math.dist(centre, case["points"]["B"]["position"]) * 200
    assert expected_mm("four-bar-centres", "centres", letters) == pytest.approx(true)


@pytest.mark.parametrize(
    ("case", "name", "words"),
    [
        ("four-bar", "velocity.bq", "no length bq"),
        ("slider-crank", "centres.I14B", "infinity"),
        ("four-bar", "klein.OM", "klein does not apply"),
    ],
)
def test_a_length_that_is_not_there_is_refused(case, name, words):
    with pytest.raises(InputError, match=words):
        marked(case, {name: 10})


def test_the_first_step_that_leaves_the_true_drawing():
    true = shaper()
    drawn = {
        "od": true["v_D"] * 140,
        "oc": true["v_C"] * 140,
        "ob": true["v_B"] * 100,
        "bb4": abs(true["slip_B"]) * 100,
    }
    (student,) = students("shaper", {"scales": SCALES, "drawn": {"velocity": drawn}})
    od, oc, ob, bb4 = student["answers"]
    assert [answer["ok"] for answer in (ob, bb4, oc, od)] == [True, True, False, False]
    assert ob["step"]["number"] < bb4["step"]["number"] < oc["step"]["number"] < od["step"]["number"]
    assert student["first_wrong_step"] == oc["step"]


def test_a_wrong_length_without_a_scale_says_which_was_assumed():
    assert "No scale is given" in kinedraft.check(case_path("four-bar"), {"velocity.dc": 19}).notices[0]
