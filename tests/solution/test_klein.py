import cmath
import math

import pytest

from kinedraft.errors import NotApplicable
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.cases import case_path, exact
from support.random_linkages import random_linkage

ENGINES = [
    "slider-crank",
    "slider-crank-accelerating",
    "slider-crank-centres",
    "slider-crank-dead-centre",
    "offset-slider-crank",
    "steam-engine",
]


def engine(angle, rod=400, offset=0, stroke=0, drive='speed = "20 rad/s"', names="OCP", extra=""):
    o, c, p = names
    far = cmath.rect(rod + 100, math.radians(stroke))
    return solve(
        loads(
            f"[ground]\n{o} = [0, 0]\n[links]\n{o}{c} = 100\n{c}{p} = {rod}\n"
            f'[sliders]\n{p} = {{ through = "{o}", angle = {stroke}, offset = {offset} }}\n'
            f'[drive]\nlink = "{o}{c}"\nangle = {angle + stroke}\n{drive}\n'
            f"[near]\n{p} = [{far.real}, {far.imag}]\n{extra}"
        )
    )


def values(solved):
    outcome = solved.outcome(METHODS["klein"])
    assert [check for check in outcome.checks if not check.ok] == []
    return {result.name: result.value for result in outcome.results}


@pytest.mark.parametrize("name", ENGINES)
def test_rates_agree_with_the_exact_results(name):
    solved, wanted = solve(load(case_path(name))), exact(name)
    found = values(solved)
    rod = solved.outcome(METHODS["klein"]).record.figure.engine.rod
    for point in set(solved.mechanism.bodies[rod.body].points) - {rod.start}:
        assert found[f"v_{point}"] == pytest.approx(complex(*wanted["points"][point]["velocity"]), abs=1e-9)
        assert found[f"a_{point}"] == pytest.approx(complex(*wanted["points"][point]["acceleration"]))
    for kind in ("omega", "alpha"):
        assert found[f"{kind}_{rod.body}"] == pytest.approx(wanted["links"][rod.body][kind], abs=1e-9)


@pytest.mark.parametrize(
    ("angle", "lengths"),
    [
        (0, {"OM": 0, "CM": 0.1, "CQ": 0.025, "QN": 0, "NO": 0.125}),
        (180, {"OM": 0, "CM": 0.1, "CQ": 0.025, "QN": 0, "NO": 0.075}),
        (90, {"OM": 0.1, "CM": 0, "CQ": 0, "QN": 0.4 / 15**0.5, "NO": 0.1 / 15**0.5}),
    ],
)
@pytest.mark.parametrize("drive", ['speed = "20 rad/s"', ""])
def test_lengths_at_dead_centres_and_at_right_angles(angle, lengths, drive):
    solved = engine(angle, drive=drive, stroke=35)
    assert values(solved)
    assert solved.outcome(METHODS["klein"]).json["klein"] == pytest.approx(lengths, abs=1e-12)


@pytest.mark.parametrize("angle", [*range(0, 360, 30), 89.999999, 90.001, 1e-7])
@pytest.mark.parametrize(("rod", "offset", "stroke"), [(400, 0, 90), (350, 60, 200), (130, -20, 0)])
def test_any_angle_offset_and_orientation_with_a_crank_that_gains_speed(angle, rod, offset, stroke):
    points = '[points]\nG = { on = "CP", along = 80 }\nH = { on = "PC", along = -30, across = 40 }'
    solved = engine(
        angle, rod, offset, stroke, 'speed = "9 rad/s cw"\nacceleration = "40 rad/s^2"', extra=points
    )
    found = values(solved)
    for point in "PGH":
        assert found[f"a_{point}"] == pytest.approx(solved.motion.points[point].acceleration, abs=1e-8)


@pytest.mark.parametrize("rod", [60, 100])
def test_a_rod_that_turns_as_fast_as_the_crank_or_faster(rod):
    solved = engine(20, rod)
    assert values(solved)
    lengths = solved.outcome(METHODS["klein"]).json["klein"]
    assert lengths["CQ"] == pytest.approx(lengths["CM"] ** 2 / (rod / 1000))
    assert lengths["CQ"] >= rod / 1000 - 1e-12


def test_random_slider_cranks_driven_from_any_link():
    driven = set()
    for seed in range(60):
        solved = solve(loads(random_linkage(seed, 4, dyads=("RRP",))))
        if all(slider.guide == "ground" for slider in solved.mechanism.sliders.values()):
            assert values(solved)
            driven.add(solved.space.chain.numbers[solved.mechanism.drives[0].body] == 2)
            driven.add(solved.mechanism.drives[0].slider)
    assert len(driven) > 2


def test_the_alpha_term_can_be_dropped_in_a_replay():
    gaining = engine(50, drive='speed = "20 rad/s"\nacceleration = "300 rad/s^2"')
    piston = next(result for result in gaining.outcome(METHODS["klein"]).results if result.name == "a_P")
    dropped = gaining.board.replay(replace=dict.fromkeys(gaining.board.tagged("alpha-term"), 0j))
    assert dropped[piston.ref] == pytest.approx(engine(50).exact.points["P"].acceleration)


def test_the_usual_approximations_are_given_for_an_in_line_engine_only():
    solved = engine(-60, drive='speed = "20 rad/s cw"')
    velocity, acceleration = solved.outcome(METHODS["klein"]).record.approximations
    assert abs(solved.board[velocity.usual]) == pytest.approx(2 * (3**0.5 / 2) * (1 + 1 / 8))
    assert abs(solved.board[acceleration.usual]) == pytest.approx(40 * (1 / 2 - 1 / 8))
    assert engine(60, offset=30).outcome(METHODS["klein"]).record.approximations == []


def test_letters_that_the_problem_uses_are_changed():
    solved = engine(40, names="MNQ")
    letters = [point.name.point for point in solved.outcome(METHODS["klein"]).record.figure.points.values()]
    assert len(set(letters)) == 8
    assert list(solved.outcome(METHODS["klein"]).json["klein"]) == ["OM", "CM", "CQ", "QN", "NO"]


@pytest.mark.parametrize("name", ["four-bar", "shaper", "six-bar-slider", "scotch-yoke"])
def test_other_mechanisms_are_refused_with_the_methods_that_apply(name):
    with pytest.raises(NotApplicable, match=r"slider-crank.*centres"):
        solve(load(case_path(name))).outcome(METHODS["klein"])
