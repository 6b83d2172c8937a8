"""The tolerance that a drafted answer deserves."""

import csv
import math

import numpy as np
import pytest

import kinedraft
from kinedraft.course.checking_scales import sheet_scales
from kinedraft.marking.drawing import HandDrawing, Rules
from kinedraft.marking.targets import named
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.cases import CASES, FOLDER, case_path, exact
from support.marks import mark, marked, students
from support.other_hand import Draughtsmen
from support.random_linkages import random_linkage

with (FOLDER / "published.csv").open(encoding="utf-8", newline="") as file:
    PUBLISHED = list(csv.DictReader(file))
V_C = math.hypot(*exact("four-bar")["points"]["C"]["velocity"])


def drawn_at(scale):
    return kinedraft.load(case_path("four-bar"), {"sheet.velocity_scale": scale})


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: f"{row['case']} {row['quantity']}")
def test_published_answers_are_accepted_and_the_misprint_is_not(row):
    found = mark(row["case"], row["quantity"], f"{row['printed']} {row['unit']}")
    assert (found["ok"], found["slip"]) == ((False, "rubbing-sign") if row["remark"] else (True, None))


def test_one_vector_laid_off_and_measured_has_the_band_of_two_even_errors():
    # Laying off errs evenly by ±0.5 mm and reading a vector anywhere in a disc of 0.5 mm.
    rng = np.random.default_rng(0)
    x, y = rng.uniform(-0.5, 0.5, (2, 400_000))
    errors = (x + rng.uniform(-0.5, 0.5, x.size))[np.hypot(x, y) <= 0.5]
    found = mark(drawn_at("1 mm = 0.05 m/s"), "v_B", "0.5 m/s")
    assert found["tolerance"] == pytest.approx(0.05 * np.quantile(abs(errors), 0.99), rel=0.05)


def test_the_tolerance_is_at_least_three_per_cent():
    found = mark("four-bar", "v_C", "0.385 m/s", hand_length=0, hand_angle=0)
    assert found["tolerance"] == pytest.approx(0.03 * V_C)


@pytest.mark.parametrize(("factor", "ok"), [(1.049, True), (1.051, False), (0.951, True), (0.949, False)])
def test_a_fixed_tolerance_replaces_the_hands(factor, ok):
    assert mark("four-bar", "v_C", f"{V_C * factor} m/s", tolerance="5%")["ok"] is ok


def test_a_rougher_hand_or_a_smaller_drawing_gets_more():
    usual = mark("four-bar", "v_C", "0.385 m/s")["tolerance"]
    assert mark("four-bar", "v_C", "0.385 m/s", hand_length="1 mm")["tolerance"] > 1.2 * usual
    assert mark("four-bar", "v_C", "0.385 m/s", hand_angle="2 deg")["tolerance"] > 1.2 * usual
    assert mark(drawn_at("1 mm = 0.05 m/s"), "v_C", "0.385 m/s")["tolerance"] > 2 * usual


def test_a_students_scale_widens_the_band_no_further_than_twice_the_sheets_would():
    def at(scale):
        (student,) = students(
            drawn_at("1 mm = 0.01 m/s"), {"scales": {"velocity": scale}, "v_C": 0, "velocity.dc": 0}
        )
        assert student["score"] == 0
        return student["answers"][0]["tolerance"], student["flags"]

    usual, twice, absurd = at("1 mm = 0.01 m/s"), at("1 mm = 0.02 m/s"), at("1 mm = 10 m/s")
    assert usual[0] < twice[0] == absurd[0]
    assert not twice[1] and "1 mm = 10 m/s" in absurd[1][0]


def test_a_coarse_scale_is_flagged_by_name_and_still_converts_lengths():
    answers = {"student": "017", "scales": {"velocity": "1 mm = 0.1 m/s"}, "velocity.dc": 3.83}
    marks = kinedraft.check(drawn_at("1 mm = 0.01 m/s"), answers)
    assert marks.ok and '"017" is flagged' in marks.notices[0]


def test_a_tolerance_is_the_same_whatever_else_is_asked():
    alone = mark("shaper", "a_D", "2.5 m/s^2")["tolerance"]
    among = marked("shaper", {"v_C/B": "1 m/s", "velocity.oc": 60, "at_D/C": "1 m/s^2", "a_D": "2.5 m/s^2"})
    assert among["a_D"]["tolerance"] == alone


def test_lines_that_cross_at_a_small_angle_are_said_to_be_inaccurate():
    # This crank stops at 100.95°, where coupler and rocker come into line.
    near_toggle = kinedraft.load(case_path("four-bar-centres"), {"drive.angle": 100.5})
    marks = kinedraft.check(near_toggle, {"v_B": "3.14 m/s", "v_C": "3 m/s"})
    v_b, v_c = marks.to_dict()["students"][0]["answers"]
    assert (v_b["accurate"], v_c["accurate"]) == (True, False)
    assert math.isfinite(v_c["tolerance"])
    assert any(
        "v_C cannot be drawn accurately" in notice and "fails to close" in notice for notice in marks.notices
    )


@pytest.mark.parametrize("tolerance", [None, "5%"])
@pytest.mark.parametrize(
    ("case", "name", "small", "large"),
    [
        ("slider-crank-dead-centre", "v_P", "0.005 m/s", "0.5 m/s"),
        ("slider-crank-accelerating", "omega_AB", "0.005 rad/s cw", "0.3 rad/s"),
        ("slider-crank", "coriolis_A", "0.2 m/s^2", "20 m/s^2"),
        ("scotch-yoke", "omega_A", "0.001 rad/s", "2 rad/s"),
    ],
)
def test_a_true_zero_has_a_fair_band(case, name, small, large, tolerance):
    found = mark(case, name, small, tolerance=tolerance)
    assert (found["ok"], found["expected"], found["accurate"]) == (True, 0, True)
    assert mark(case, name, 0, tolerance=tolerance)["ok"]
    assert not mark(case, name, large, tolerance=tolerance)["ok"]


def rows_of(solved):
    views = ("space", "velocity", "acceleration") if solved.velocity else ("space",)
    names = [row.name for view in views for row in solved.outcome(METHODS[view]).results]
    return [named(parse_quantity(name, solved.mechanism)) for name in names]


@pytest.mark.parametrize("case", CASES)
def test_every_result_of_every_case_has_a_finite_tolerance(case):
    solved = solve(load(case_path(case)))
    targets = rows_of(solved)
    expected = HandDrawing(solved, sheet_scales(solved, targets), Rules()).expected(targets)
    assert all(0 < expected[target].tolerance < math.inf for target in targets)


def test_drawings_by_another_hand_are_accepted():
    accepted = []
    for seed in range(8):
        solved = solve(loads(random_linkage(seed)))
        targets = [target for target in rows_of(solved) if target.kind != "theta"]
        scales = sheet_scales(solved, targets)
        expected = HandDrawing(solved, scales, Rules()).expected(targets)
        values = solved.board.replay(alter=Draughtsmen(solved.board, scales, 200, seed))
        for target in targets:
            value, tolerance = expected[target][:2]
            errors = abs(abs(values[solved.result(target.quantity).ref]) - abs(value))
            accepted.append(np.mean(errors <= tolerance))
    assert np.mean(accepted) >= 0.99
