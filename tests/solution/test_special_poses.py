"""At dead centres and near change points a problem solves and agrees, or is refused for a true reason."""

import random
from pathlib import Path

import pytest

from kinedraft.board.board import Board
from kinedraft.errors import InputError, SingularPose
from kinedraft.solution.catalogue import METHODS
from support.linkages import four_bar_text
from support.special_poses import FAMILIES, four_bar_pins
from support.whole_motion import solved

FAULTS = Path(__file__).parent.parent / "faults"
WHOLE = 3  # cases of each family that are put through every method


def fault(name):
    return (FAULTS / f"{name}.toml").read_text(encoding="utf-8")


def failed(solution, *methods):
    outcomes = [solution.outcome(METHODS[name]) for name in methods] or solution.outcomes()
    return [check.quantity for outcome in outcomes for check in outcome.checks if not check.ok]


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
def test_a_special_pose_solves_rightly_or_is_refused_truly(family):
    for seed in range(30):
        case = family(random.Random(seed))
        if case.refusal:
            with pytest.raises(InputError, match=case.refusal):
                solved(case.text)
            continue
        solution = solved(case.text)
        methods = () if seed < WHOLE else ("space", "velocity", "acceleration", "centres")
        assert failed(solution, *methods) == [], case.text
        for read, value in case.values:
            assert read(solution.motion) == pytest.approx(value, rel=1e-6, abs=1e-6), case.text


def parallelogram(angle):
    joint = four_bar_pins(160, 70, 160, 70, angle, 1)[1]
    return four_bar_text(160, 70, 160, 70, angle=angle, near=[joint.real, joint.imag])


@pytest.mark.parametrize(
    ("text", "method"),
    [
        (fault("parallelogram-near-flat"), "space"),
        (fault("parallelogram-near-flat"), "velocity"),
        (fault("parallelogram-near-flat"), "acceleration"),
        (fault("pin-near-pivot"), "velocity"),
        (fault("posed-at-a-tangent"), "space"),
        (fault("posed-at-a-tangent"), "velocity"),
        (fault("posed-at-a-tangent"), "acceleration"),
        (fault("three-coupled-cranks"), "acceleration"),
        (fault("toggle-just-over-centre"), "extremes"),
        (parallelogram(0.25), "acceleration"),
        (four_bar_text(80, 60, 70, 30, angle=89.999, near=[56, 20]), "acceleration"),  # nearly at its limit
    ],
    ids=lambda value: value if value in METHODS else "",
)
def test_an_error_of_one_in_a_million_is_still_caught(text, method, monkeypatch):
    assert failed(solved(text), method) == []
    solution = solved(text)
    if method == "extremes":
        true = Board.do

        def do(board, *given, tag="", **named):
            ref = true(board, *given, tag=tag, **named)
            if tag == "ratio":
                board.values[ref] *= 1 + 1e-6
            return ref

        monkeypatch.setattr(Board, "do", do)
    else:
        # One moving point is misplaced on the finished diagram, so nothing magnifies the error.
        polygon = getattr(solution, method, None) if method != "space" else None
        refs = polygon.images if polygon else solution.space.points
        size = polygon.size if polygon else solution.mechanism.size
        solution.board.values[refs["C"]] += 1e-6 * size
    assert failed(solution, method)


def test_the_tolerance_is_not_widened_at_an_ordinary_pose():
    gauge = solved(parallelogram(20)).gauge
    assert [gauge.allowance(kind) for kind in ("length", "velocity", "acceleration")] == [1, 1, 1]


def test_a_pose_too_near_a_change_point_for_any_figure_is_refused():
    with pytest.raises(SingularPose, match="rounding hides"):
        solved(parallelogram(0.001))


def test_a_rod_in_line_with_the_output_is_called_what_it_is():
    at_limit = four_bar_text(80, 60, 70, 30, angle=90, near=[56, 18], speed=None)
    flat = four_bar_text(100, 40, 100, 40, angle=0, near=[140, 0], speed=None)
    assert "at a limit position" in solved(at_limit).outcome(METHODS["transmission"]).notices[0]
    (notice,) = solved(flat).outcome(METHODS["transmission"]).notices
    assert "change point" in notice
    assert "dead point" not in notice
    assert solved(fault("no-change-point")).outcome(METHODS["transmission"]).notices == []
