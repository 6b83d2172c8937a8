"""The tick is earned: whatever result is made wrong, the commands end with status 1."""

import importlib
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import kinedraft as api
from kinedraft.analytic.curves import peak
from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.turning import turns
from kinedraft.board.board import Board
from kinedraft.mechanism.census import four_link_loops
from kinedraft.mechanism.travel import output_of
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.confirming import Peak, confirm_limit, confirm_peak, output_measurer
from support.cases import case_path
from support.command import kinedraft
from support.linkages import four_bar_text
from support.pdf_reader import read_pdf
from support.whole_motion import checked, slider_crank_text, solved

SEARCHED = case_path("stephenson-triad")


def altered(target, change):
    """A fault that passes what a function of the product returns through `change`."""

    def apply(monkeypatch):
        module, name = target.rsplit(".", 1)
        true = getattr(importlib.import_module(f"kinedraft.{module}"), name)
        monkeypatch.setattr(f"kinedraft.{target}", lambda *given, **named: change(true(*given, **named)))

    return apply


def misdrawn(method):
    """A fault that puts each value that a method works on the board out by one part in a million."""

    def apply(monkeypatch):
        true = Board.do

        def do(board, *given, **named):
            ref = true(board, *given, **named)
            if board.instructions[-1].method == method and isinstance(board[ref], float | complex):
                board.values[ref] *= 1 + 1e-6
            return ref

        monkeypatch.setattr(Board, "do", do)

    return apply


def shifted_roots(monkeypatch):
    true = Cycle.roots
    monkeypatch.setattr(Cycle, "roots", lambda *given, **named: true(*given, **named) + 1e-4)


def graph(dimension, change):
    return altered("solution.cycle._graph", lambda g: change(g) if g.dimension == dimension else g)


def scaled_values(factor):
    return lambda graph: replace(graph, values=graph.values * factor)


def moved_peaks(along, factor):
    return lambda graph: replace(graph, peaks=tuple((at + along, top * factor) for at, top in graph.peaks))


def centrode(which):
    def shift(record):
        return replace(record, **{which: [branch + 1e-5 for branch in getattr(record, which)]})

    return altered("solution.centrodes.Centrodes", shift)


def misnamed_inversions(**fields):
    return altered("mechanism.inversions.Inversion", lambda inversion: inversion._replace(**fields))


QUESTIONS = Path(__file__).parent.parent / "questions"
FAULTS = {
    "synthesis": [
        (QUESTIONS / "offset-engine-from-its-stroke.toml", misdrawn("synthesis")),
        (
            QUESTIONS / "speed-from-the-piston.toml",
            altered("solution.sizing.Sizing", lambda found: found._replace(values=(found.values[0] + 1e-4,))),
        ),
    ],
    "space": [
        (
            "crank-rocker",
            altered(
                "solution.instant.solve_instant",
                lambda motion: replace(
                    motion,
                    points={
                        name: at._replace(position=at.position + 1e-7) for name, at in motion.points.items()
                    },
                ),
            ),
        )
    ],
    "velocity": [("crank-rocker", misdrawn("velocity"))],
    "acceleration": [("slotted-lever", misdrawn("acceleration"))],
    "components": [("slotted-lever", misdrawn("components"))],
    "forces": [
        ("four-bar-forces", misdrawn("forces")),
        ("engine-forces", misdrawn("forces")),
        ("shaper-forces", misdrawn("forces")),
    ],
    "lever": [("four-bar-forces", misdrawn("lever")), ("shaper-forces", misdrawn("lever"))],
    "centres": [("crank-rocker", misdrawn("centres"))],
    "klein": [("slider-crank", misdrawn("klein"))],
    "equations": [
        ("slotted-lever", altered("analytic.written.systems._parts", lambda rows: rows + 1e-6)),
        ("crank-rocker", altered("analytic.written.vectors._phase", lambda angle: angle + 1e-6)),
    ],
    "extremes": [
        ("crank-rocker", misdrawn("extremes")),
        ("crank-rocker", shifted_roots),
        (SEARCHED, shifted_roots),
        ("eccentric-cam", shifted_roots),
    ],
    "transmission": [("crank-rocker", misdrawn("transmission")), ("watt-six-bar", shifted_roots)],
    "mobility": [
        ("crank-rocker", misdrawn("mobility")),
        (
            "crank-rocker",
            altered("methods.mobility.grashof", lambda found: found._replace(type="double-crank")),
        ),
        ("parallelogram", altered("methods.mobility.grashof", lambda found: found._replace(type="kite"))),
        ("drag-link", altered("methods.mobility.grashof", lambda found: found._replace(grade=2))),
    ],
    "inversions": [
        ("crank-rocker", misdrawn("inversions")),
        ("crank-rocker", misnamed_inversions(type="crank-rocker")),
        ("slider-crank", misnamed_inversions(type="swinging block")),
        ("scotch-yoke", misnamed_inversions(revolving=())),
    ],
    "equivalent": [("eccentric-cam", altered("solution.equivalent.value", lambda exact: exact * (1 + 1e-6)))],
    "loci": [
        ("crank-rocker", altered("solution.loci.Locus", lambda locus: replace(locus, path=locus.path + 1e-6)))
    ],
    "centrodes": [("crank-rocker", centrode("fixed")), ("crank-rocker", centrode("moving"))],
    "cycle": [
        ("slider-crank", graph("velocity", scaled_values(-1))),
        ("slider-crank", graph("length", scaled_values(1 + 1e-6))),
        ("crank-rocker", graph("angular acceleration", scaled_values(1 + 1e-6))),
        ("crank-rocker", graph("angle", lambda graph: replace(graph, drives=graph.drives + 0.02))),
        ("slider-crank", graph("velocity", moved_peaks(1e-5, 1))),
        ("slider-crank", graph("acceleration", moved_peaks(1e-3, 1))),
        ("slider-crank", graph("acceleration", moved_peaks(0, 1 + 1e-6))),
        ("slider-crank", shifted_roots),
        ("shaper-forces", altered("solution.effort._efforts", lambda torques: torques * (1 + 1e-6))),
        ("shaper-forces", altered("solution.effort.load_power", lambda power: power * 1.001)),
    ],
}


def test_every_method_is_given_a_fault():
    assert FAULTS.keys() == METHODS.keys()


@pytest.mark.parametrize(
    ("method", "problem", "fault"), [(m, *case) for m, cases in FAULTS.items() for case in cases]
)
def test_a_wrong_result_ends_with_status_1(monkeypatch, method, problem, fault):
    command = ("solve", problem, "--set", "find=[]", "-m", method)
    assert kinedraft(*command).status == 0
    fault(monkeypatch)
    run = kinedraft(*command)
    assert run.status == 1
    assert "check failed" in run.err
    assert "checked" not in run.out


def test_the_sheet_of_a_wrong_graph_loses_its_tick(monkeypatch, tmp_path):
    def drawn():
        status = kinedraft("draw", "slider-crank", "-m", "cycle", "-o", tmp_path / "x.pdf").status
        return status, re.sub(r"\s", "", next(read_pdf((tmp_path / "x.pdf").read_bytes())).text)

    status, text = drawn()
    assert status == 0
    assert "computed,andcheckedat12constructedpositions" in text
    graph("velocity", scaled_values(-1))(monkeypatch)
    status, text = drawn()
    assert status == 1
    assert "DONOTUSE" in text
    assert "✓" not in text


def test_a_construction_that_misses_the_pose_is_a_failed_check(monkeypatch, tmp_path):
    altered("methods.reposing._miss", lambda miss: miss + 1e-3)(monkeypatch)
    run = kinedraft("draw", "crank-rocker", "-m", "loci", "-o", tmp_path / "x.pdf")
    assert (run.status, list(tmp_path.iterdir())) == (1, [])
    assert "check failed" in run.err
    assert "does not apply" not in run.err
    run = kinedraft("solve", "crank-rocker", "--json")
    assert run.status == 1
    assert "loci" in {check["method"] for check in json.loads(run.out)["checks"] if not check["ok"]}
    assert not api.solve(api.load("eccentric-cam", {"find": ["stroke"]})).ok


@pytest.mark.parametrize(
    ("problem", "method", "bases", "words"),
    [
        ("crank-rocker", "velocity", {"constructed"}, "Constructed and checked"),
        ("crank-rocker", "extremes", {"constructed"}, "Constructed and checked"),
        ("eccentric-cam", "extremes", {"searched"}, "Found by search, and confirmed by construction"),
        ("crank-rocker", "loci", {"computed"}, "computed, and checked at 12 constructed positions"),
    ],
)
def test_the_verdict_is_worded_by_its_basis(problem, method, bases, words):
    checks = json.loads(kinedraft("solve", problem, "--json").out)["checks"]
    assert {check["basis"] for check in checks if check["method"] == method} == bases
    said = kinedraft("solve", problem, "--set", "find=[]", "-m", method).out
    assert words in said
    assert ("Constructed and checked" in said) == (bases == {"constructed"})


def test_a_stop_that_is_not_the_farthest_is_beaten_by_a_constructed_position():
    problem = solved(slider_crank_text(100, 400))
    output = output_of(problem.mechanism)
    place, speed = output_measurer(output, 0), output_measurer(output, 1, steady=True)

    def verdicts(drive, height):
        stated = Peak("greatest", "length", drive, height, 1)
        return [check.ok for check in confirm_peak("cycle", problem.positions, stated, place, speed)]

    assert verdicts(2 * np.pi, 0.5) == [True, True, True]
    assert verdicts(np.pi, 0.3) == [True, True, False]


def test_a_limit_of_the_drive_that_is_not_one_is_caught(monkeypatch):
    """Short of its limit, the polygon drawn from another link shows the drive still turning."""
    problem = solved(four_bar_text(100, 70, 50, 60, angle=40))
    limit = problem.cycle.limits[1]
    assert [check.ok for check in confirm_limit("extremes", problem.positions.at(limit))] == [True]
    assert [check.ok for check in confirm_limit("extremes", problem.positions.at(limit - 1e-6))] == [False]


@pytest.mark.parametrize(
    ("lengths", "cranks", "change_point"),
    [
        ((150, 40, 150, 80), (1,), False),
        ((40, 100, 120, 110), (1, 2, 3), False),
        ((120, 100, 40, 110), (2,), False),
        ((100, 70, 50, 60), (), False),
        ((100, 40, 100, 40), (1, 3), True),
        ((100, 40, 80, 60), (1,), True),
    ],
)
def test_links_are_found_to_turn_as_the_textbook_types_do(lengths, cranks, change_point):
    mechanism = solved(four_bar_text(*lengths)).mechanism
    found = turns(mechanism, four_link_loops(mechanism)[0])
    assert (found.on(0), found.change_point) == (cranks, change_point)


def test_the_types_of_random_chains_agree_with_their_motion():
    rng = np.random.default_rng(3)
    for _ in range(25):
        crank, rod, offset = (
            int(size) for size in rng.choice([20, 40, 40, 60, 80], 3) * (1, 1, rng.integers(2))
        )
        if abs(crank * np.sin(1.4) - offset) < rod:
            checked("inversions", slider_crank_text(crank, rod, offset, angle=np.degrees(1.4), line=25))


def test_a_peak_is_found_beside_repeated_samples_and_a_nearly_level_rival():
    samples = np.sort(np.concatenate([np.linspace(0, 10, 101), 2 + 1e-14 * np.arange(1, 4)]))
    assert peak(lambda x: -((x - 1.96) ** 2), samples, 1)[0] == pytest.approx(1.96, abs=1e-4)
    at, _ = peak(lambda x: np.maximum(-((x - 3) ** 2), 1e-4 - (x - 7.05) ** 2), samples, 1)
    assert at == pytest.approx(7.05, abs=1e-4)
