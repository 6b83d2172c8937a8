import cmath
import math
import re
from itertools import combinations

import numpy as np
import pytest

from kinedraft.errors import NotApplicable
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.awkward import DOUBLE_BUTTERFLY, SIX_BARS, chain, turning
from support.cases import CASES, case_path, case_text, exact
from support.random_linkages import random_linkage


def centres(solved):
    return {frozenset(c["links"]): c for c in solved.outcome(METHODS["centres"]).json["centres"]}


def triple(centre, size):
    """Homogeneous and of unit length, so that far centres compare by direction."""
    if "at" in centre:
        vector = np.array([*centre["at"], size])
    else:
        angle = math.radians(centre["direction"])
        vector = np.array([math.cos(angle), math.sin(angle), 0.0])
    return vector / np.linalg.norm(vector)


def assert_same_centres(solved, wanted):
    found, size = centres(solved), solved.mechanism.size
    for centre in wanted:
        mine = found[frozenset(centre["links"])]
        assert mine.keys() == centre.keys(), centre
        if "at" in centre:
            reach = max(size, *map(abs, centre["at"]))
            assert mine["at"] == pytest.approx(centre["at"], abs=1e-9 * reach, rel=0), centre
        else:
            assert mine["direction"] == pytest.approx(centre["direction"], abs=1e-8), centre


def assert_agrees(solved):
    outcome, links = solved.outcome(METHODS["centres"]), len(solved.mechanism.bodies)
    assert len(outcome.json["centres"]) == links * (links - 1) // 2
    assert [check for check in outcome.checks if not check.ok] == []


def kinds(solved):
    return [centre.kind for centre in solved.outcome(METHODS["centres"]).record.centres.values()]


def words(solved):
    return " ".join(sentence.words for step in solved.board.written("centres") for sentence in step.sentences)


@pytest.mark.parametrize("name", CASES)
def test_centres_and_rates_agree_with_the_exact_results(name):
    solved, wanted = solve(load(case_path(name))), exact(name)
    assert_same_centres(solved, wanted["centres"])
    assert_agrees(solved)
    record = solved.outcome(METHODS["centres"]).record
    omegas = {body: solved.board[ref] for body, ref in record.omegas.items()}
    assert omegas == pytest.approx({body: link["omega"] for body, link in wanted["links"].items()}, abs=1e-8)
    for point, ref in record.velocities.items():
        assert solved.board[ref] == pytest.approx(complex(*wanted["points"][point]["velocity"]), abs=1e-9)


@pytest.mark.parametrize("name", [name for name in CASES if name != "five-bar"])
@pytest.mark.parametrize("speed", ["", 'speed = "0"\n'])
def test_one_freedom_needs_no_speed(name, speed):
    text = re.sub(r"(?m)^(acceleration|find|methods) = .*\n", "", case_text(name))
    solved = solve(loads(re.sub(r"(?m)^speed = .*\n", speed, text)))
    assert_same_centres(solved, exact(name)["centres"])
    assert_agrees(solved)
    assert bool(solved.board.written("velocity")) == bool(speed)


def test_two_freedoms_need_their_speeds():
    solved = solve(loads(re.sub(r"(?m)^(speed|acceleration) = .*\n", "", case_text("five-bar"))))
    with pytest.raises(NotApplicable, match="2 degrees of freedom"):
        solved.outcome(METHODS["centres"])


@pytest.mark.parametrize("links", [4, 6, 8, 12, 24])
def test_random_linkages_keep_kennedys_theorem_and_one_omega(links):
    for seed in range(120 // links):
        solved = solve(loads(random_linkage(seed, links)))
        assert_agrees(solved)
        found = {two: triple(c, 0.3) for two, c in centres(solved).items() if len(c) > 1}
        for three in combinations(list(solved.mechanism.bodies)[:9], 3):
            rows = [found.get(frozenset(two)) for two in combinations(three, 2)]
            if all(row is not None for row in rows):
                assert abs(np.linalg.det(rows)) < 1e-8, (seed, three)
        scale = max(abs(body.omega) for body in solved.exact.bodies.values())
        for body, ref in solved.outcome(METHODS["centres"]).record.omegas.items():
            polygon, solver = solved.motion.bodies[body].omega, solved.exact.bodies[body].omega
            assert [polygon, solver] == pytest.approx([solved.board[ref]] * 2, abs=1e-8 * scale)


@pytest.mark.parametrize("name", SIX_BARS)
def test_kennedys_theorem_alone_solves_every_six_bar(name):
    for link in SIX_BARS[name][0]:
        solved = solve(loads(chain(*SIX_BARS[name], turning(link))))
        assert_agrees(solved)
        assert kinds(solved).count("kennedy") == 8


def test_the_double_butterfly_borrows_one_centre_and_says_so():
    solved = solve(loads(chain(*DOUBLE_BUTTERFLY, turning("BF"))))
    assert_agrees(solved)
    assert kinds(solved).count("velocity") == 1
    assert "stalls" in words(solved) and "velocity polygon" in words(solved)


def test_a_follower_at_rest_keeps_its_joint_and_the_centre_of_its_rod():
    solved = solve(load(case_path("slider-crank-dead-centre")))
    found = centres(solved)
    assert found[frozenset(("ground", "slider P"))]["direction"] == pytest.approx(90)
    assert found[frozenset(("ground", "CP"))]["at"] == pytest.approx([0.5, 0])


def test_links_at_rest_for_an_instant_take_the_limiting_position():
    """At a toggle the rocker stops, and all that it drives. Their centres are those just either side."""

    def watt(angle):
        crank = cmath.rect(50, angle)
        links, ground, pose = SIX_BARS["watt"]
        places = {**pose, "B": (crank.real, crank.imag)}
        return centres(solve(loads(chain(links, ground, places, turning("AB")))))

    toggle = math.atan2(100, 130)
    at, near = watt(toggle), watt(toggle + 1e-5)
    for two, centre in at.items():
        assert centre["at"] == pytest.approx(near[two]["at"], abs=1e-4), two


def test_links_that_move_as_one_have_no_centre():
    """Three bars hold a plate rigidly to the rocker."""
    links = ["AB", "BC", "DCEFG", "EH", "FJ", "GK", "HJK"]
    pose = {"B": (20, 45), "C": (130, 100), "E": (200, 80), "F": (180, 130), "G": (150, 150)}
    pose |= {"H": (280, 150), "J": (200, 200), "K": (120, 250)}
    solved = solve(loads(chain(links, {"A": (0, 0), "D": (150, 0)}, pose, turning("AB"))))
    assert_agrees(solved)
    found = centres(solved)
    assert list(found[frozenset(("DCEFG", "HJK"))]) == ["links"]
    assert found[frozenset(("ground", "HJK"))]["at"] == pytest.approx([0.15, 0])


def test_the_follower_comes_from_the_textbook_ratio_and_can_be_replayed_inverted():
    solved = solve(load(case_path("four-bar")))
    board, record = solved.board, solved.outcome(METHODS["centres"]).record
    step = board.steps[record.omegas["DC"]]
    assert (step.tag, step.about) == ("ratio", "DC")
    places = {frozenset(c["links"]): complex(*c["at"]) for c in exact("four-bar")["centres"]}
    common = places[frozenset(("AB", "DC"))]
    omega, above, below = (board[ref] for ref in step.inputs)
    assert (omega, above, below) == pytest.approx((-4 * math.pi, abs(common), abs(common - 0.15)))


def test_a_replay_on_arrays_follows_the_crank():
    solved = solve(load(case_path("shaper")))
    record = solved.outcome(METHODS["centres"]).record
    angles = np.array([20.0, 30.0, 40.0])
    values = solved.board.replay(replace={solved.space.conditions[0]: np.radians(angles)})
    for index, angle in enumerate(angles):
        other = solve(load(case_path("shaper"), [f"drive.angle={angle}"]))
        assert values[record.velocities["D"]][index] == pytest.approx(other.exact.points["D"].velocity)


def test_beyond_six_links_only_the_needed_centres_are_drawn():
    solved = solve(loads(random_linkage(3, 12)))
    found = solved.outcome(METHODS["centres"]).record.centres
    drawn = {pair for pair, centre in found.items() if centre.step}
    assert {(1, link) for link in range(2, 13)} <= drawn and len(drawn) < 40
    assert all(end in drawn for pair in drawn for locus in found[pair].loci for end in locus.centres)


def test_a_mechanism_far_from_the_origin_keeps_the_files_coordinates():
    moves = ["ground.A=[90000, 0]", "ground.D=[90150, 0]", "near.C=[90160, 80]"]
    wanted = [{**c, "at": [c["at"][0] + 90, c["at"][1]]} for c in exact("four-bar")["centres"]]
    assert_same_centres(solve(load(case_path("four-bar"), moves)), wanted)
