"""Marking forces. Each wrong answer is worked out here from the engine's formulas."""

import math
from pathlib import Path

import pytest

from support.marks import mark, marked

FOLDER = Path(__file__).parent.parent / "forces"
THETA, N, OMEGA = math.radians(20), 250 / 60, 2000 * math.tau / 60
GAS, SERIES = 700e3 * math.pi / 4 * 0.1**2, 0.06 * OMEGA**2 * (math.cos(THETA) + math.cos(2 * THETA) / N)


def engine_answers(effort):
    phi = math.asin(math.sin(THETA) / N)
    thrust = effort / math.cos(phi)
    moment = thrust * math.sin(THETA + phi) * 0.06
    return {
        "piston_effort": f"{effort:.5g} N",
        "rod_thrust": f"{thrust:.5g} N",
        "T_drive": f"{moment:.5g} N m",
    }


@pytest.mark.parametrize(
    ("mistake", "effort"),
    [
        ("inertia-omitted", GAS + 10.8),
        ("inertia-reversed", GAS + 10.8 + 1.1 * SERIES),
        ("bore-as-radius", 4 * GAS + 10.8 - 1.1 * SERIES),
    ],
)
def test_mistakes_in_an_engine_are_named(mistake, effort):
    marks = marked(FOLDER / "engine-vertical.toml", engine_answers(effort))
    assert (marks["piston_effort"]["ok"], marks["piston_effort"]["slip"]) == (False, mistake)


@pytest.mark.parametrize(("mistake", "weight"), [("weight-omitted", 0), ("mass-as-weight", 200)])
def test_mistakes_with_a_weight_are_named(tmp_path, mistake, weight):
    text = (FOLDER / "slider-crank-static.toml").read_text(encoding="utf-8")
    (problem := tmp_path / "heavy.toml").write_text(f'gravity = true\n{text}[masses]\nP = "200 kg"\n')
    assert mark(problem, "N_P", f"{504 + weight} N")["slip"] == mistake


def test_the_rods_couple_left_out(tmp_path):
    text = (FOLDER / "four-bar-inertia.toml").read_text(encoding="utf-8")
    (bare := tmp_path / "bare.toml").write_text(text.replace("gyration = 50", "gyration = 0"))
    without = {name: f"{mark(bare, name, '1 N')['expected']} N" for name in ("F_C", "F_D", "F_B")}
    assert marked(FOLDER / "four-bar-inertia.toml", without)["F_D"]["slip"] == "couple-omitted"


def test_the_two_term_series_is_accepted_however_tight_the_tolerance():
    answers, problem = engine_answers(GAS + 1.1 * 9.81 - 1.1 * SERIES), FOLDER / "engine-vertical.toml"
    assert all(each["ok"] for each in marked(problem, answers, tolerance="0.05 %").values())
    assert not mark(problem, "piston_effort", "2265 N", tolerance="0.05 %")["ok"]


@pytest.mark.parametrize(
    ("name", "typed", "ok"),
    [
        ("T_drive", "14.5 kN m cw", True),
        ("T_drive", "14.5 kN m ccw", False),
        ("turning_moment", "14500 Nm anticlockwise", True),
        ("rod_thrust", "50.6 kN (compression)", True),
        ("rod_thrust", "50.6 kN in tension", False),
        ("piston_effort", "49.4 kN towards O", True),
        ("N_P", "11 kN down", False),
    ],
)
def test_senses_and_directions(name, typed, ok):
    assert mark(FOLDER / "engine-horizontal.toml", name, typed)["ok"] is ok


def test_a_student_may_state_the_scale_of_the_forces():
    def tolerance(scale):
        answers = {"F_C": "38 N", "scales.forces": scale}
        return marked(FOLDER / "four-bar-static.toml", answers)["F_C"]["tolerance"]

    assert tolerance("1 mm = 0.8 N") < tolerance("1.5 N/mm") < tolerance("0.03 kN = 1 cm")
    assert tolerance("1 mm = 500 N") == tolerance("1 mm = 5 kN")


def test_an_engines_side_thrust_has_the_band_of_a_calculation():
    side = (GAS + 10.8 - 1.1 * SERIES) * math.tan(math.asin(math.sin(THETA) / N))
    verdicts = [
        mark(FOLDER / "engine-vertical.toml", "side_thrust", f"{share * side:.4g} N")["ok"]
        for share in (0.85, 0.92, 1.08, 1.15)
    ]
    assert verdicts == [False, True, True, False]
