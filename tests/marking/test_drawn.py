"""The judge of drawings, on strokes that are given to it without a picture."""

import cmath
import math
import random
import zlib
from dataclasses import replace
from functools import cache

import pytest

from kinedraft.marking.drawing import Rules
from kinedraft.marking.drawn import searching
from kinedraft.marking.drawn.judge import DrawingJudge, DrawnPage
from kinedraft.page.code import Anchor
from kinedraft.problem.reader import load, loads
from kinedraft.scans.model import InkMap
from kinedraft.solution.solved import solve
from support.awkward import SIX_BARS, chain, turning
from support.cases import case_path
from support.pencil import Habits, Stroke, scribble
from support.random_scripts import MISTAKES, mistakes_of, random_script
from support.scripts import Paper, as_read, judged

NEAT = Habits()
POLE = 100 + 100j
FOUR_BAR = """
ground = { A = [0, 0], D = [150, 0] }
links = { AB = 60, BC = 80, DC = 90 }
drive = { link = "AB", angle = 60, speed = "10 rad/s cw" }
near = { C = [110, 80] }
find = ["v_C", "a_C"]
sheet = { velocity_scale = "1 mm = 0.012 m/s" }
"""


@cache
def paper(name, *changes, to_scale=True):
    return Paper(solve(load(case_path(name), changes)), to_scale)


def marks(sheet, habits=NEAT, seed=1, **how):
    return judged(sheet, sheet.script(habits, random.Random(seed), **how)[0])


def stretched(sheet, view, times, which=0):
    """The drawing with one known vector of the wrong length."""
    steps = enumerate(sheet.solved.board.steps)
    laid = [(ref, s.inputs[0]) for ref, s in steps if s.view == view and s.instrument.action == "lay-off"]
    ref, line = laid[which]
    return sheet.truth.spoiled({ref: lambda at, values: at + (at - values[line].point) * (times - 1)})


def verdicts(found):
    return {view: mark.verdict for view, mark in found.items()}


@cache
def engine_judge():
    solved = solve(load("slider-crank", ["drive.angle=50 deg", "drive.speed=600 rpm ccw"]))
    return DrawingJudge(solved, {"space": 0.002, "velocity": 0.05}, True, Rules())


def triangle(turn=0.0, stretch=1.0):
    """By trigonometry: crank 80 mm at 50° and 600 rpm, rod 280 mm, 1 mm = 0.05 m/s."""
    c = stretch * 0.08 * 20 * math.pi / 0.05 * cmath.rect(1, math.radians(140))
    across = cmath.rect(
        1, math.pi / 2 - math.asin(80 * math.sin(math.radians(50)) / 280) + math.radians(turn)
    )
    p = c - across * c.imag / across.imag
    return [(0, c), (c, p - 6 * across), (4, p - 7)], p


def engine(lines, more=()):
    strokes = [Stroke((POLE + start, POLE + end)) for start, end in lines]
    page = DrawnPage(as_read([*strokes, *more]), [Anchor("velocity", POLE, 0.05)])
    return engine_judge().judge([page])["velocity"]


def test_an_image_is_measured_where_the_students_own_lines_cross():
    lines, p = triangle(turn=0.4)
    mark = engine(lines)
    assert mark.verdict == "right"
    assert mark.points["P"] == pytest.approx(0.05 * p, abs=1e-3)
    assert abs(mark.points["P"] - 0.05 * triangle()[1]) > 0.02


@pytest.mark.parametrize(
    ("how", "verdict", "step", "words"),
    [
        ({"turn": 1.5}, "unclear", None, "just outside"),
        ({"turn": 8}, "wrong", 3, "8° away"),
        ({"stretch": 1.12}, "wrong", 2, "112.6 mm long, where 100.5 mm is due"),
    ],
)
def test_an_error_is_named_at_its_step_or_left_to_a_person(how, verdict, step, words):
    mark = engine(triangle(**how)[0])
    assert (mark.verdict, mark.step and mark.step.number, mark.mistakes) == (verdict, step, ())
    assert words in mark.reason


def test_weak_evidence_is_not_right():
    lines = triangle()[0]
    assert engine([]).verdict == "blank"
    assert engine(lines[:2]).verdict == "unclear"
    assert engine(lines, scribble(random.Random(1), POLE, 40)).verdict == "unclear"
    assert engine([*lines, triangle(turn=9)[0][1]]).verdict == "unclear"
    assert engine([], scribble(random.Random(2), POLE, 200)).verdict == "unclear"


def test_a_rubbed_out_attempt_does_not_count():
    def ghost(lines):
        return [Stroke((POLE + start, POLE + end), 0.1) for start, end in lines]

    reversed_ = [(-start, -end) for start, end in triangle()[0]]
    assert engine(triangle()[0], ghost(reversed_)).verdict == "right"
    assert engine(reversed_, ghost(triangle()[0])).verdict != "right"


@pytest.mark.parametrize(
    "case", ["four-bar", "shaper", "whitworth", "six-bar-slider", "scotch-yoke", "hydraulic-boom"]
)
def test_right_drawings_pass_and_their_images_are_where_they_were_drawn(case):
    sheet = paper(case)
    pages, images = sheet.script(NEAT, random.Random(3))
    found = judged(sheet, pages)
    assert verdicts(found) == {"velocity": "right", "acceleration": "right"}
    for view, mark in found.items():
        for name, value in mark.points.items():
            assert abs(sheet.rooms[view].at + value / mark.scale - images[view][name]) < 0.6


@pytest.mark.parametrize(
    ("habits", "how"),
    [
        (replace(NEAT, order="swapped"), {}),
        (replace(NEAT, joined=False, inked=False), {}),
        (NEAT, {"shift": 14 - 9j}),
        (NEAT, {"scales": {"velocity": 0.02}}),
    ],
)
def test_valid_alternatives_pass(habits, how):
    found = marks(paper("slider-crank-accelerating" if habits.order else "shaper"), habits, **how)
    assert verdicts(found) == {"velocity": "right", "acceleration": "right"}
    assert all(found[view].scale == scale for view, scale in how.get("scales", {}).items())


@pytest.mark.parametrize(
    "slip", ["coriolis-omitted", "coriolis-reversed", "coriolis-halved", "radial-reversed"]
)
def test_a_known_mistake_is_named(slip):
    sheet = paper("shaper")
    found = marks(sheet, drawing=sheet.slip(slip))
    mark = found["acceleration"]
    assert (found["velocity"].verdict, mark.verdict, mark.sure) == ("right", "wrong", True)
    assert [mistake.id for mistake in mark.mistakes] == [slip]
    assert mark.step.number == (3 if "coriolis" in slip else 2)


def test_one_error_is_charged_once():
    sheet = paper("four-bar")
    found = marks(sheet, drawing=stretched(sheet, "velocity", 0.87))
    assert verdicts(found) == {"velocity": "wrong", "acceleration": "right"}
    assert found["acceleration"].carried


def test_another_variants_polygon_is_not_right():
    sheet, other = paper("shaper"), paper("shaper", "drive.angle=45 deg")
    assert "right" not in verdicts(marks(sheet, drawing=other.truth)).values()


@pytest.mark.parametrize("to_scale", [True, False])
def test_kleins_figure(to_scale):
    sheet = paper("slider-crank", "methods=klein", to_scale=to_scale)
    mark = marks(sheet)["klein"]
    true = sheet.solved.outcome(sheet.solved.methods[-1]).record.figure.points
    assert mark.verdict == "right"
    for letter in "MQN":
        assert (
            abs(mark.points[true[letter].name.point] - sheet.solved.board[true[letter].at]) < 2.5 * mark.scale
        )


@pytest.mark.parametrize(("which", "millimetres"), [(-2, 5), (-1, -4)])
def test_a_circle_of_the_wrong_size_is_the_wrong_step_even_if_the_chord_hardly_moves(which, millimetres):
    sheet = paper("slider-crank", "methods=klein", "drive.angle=75 deg")
    steps = sheet.solved.board.steps
    circle = [ref for ref, step in enumerate(steps) if step.instrument.action == "compass"][which]
    more = millimetres * sheet.scales["klein"]
    drawing = sheet.truth.spoiled({circle: lambda drawn, _: drawn._replace(radius=drawn.radius + more)})
    mark = marks(sheet, drawing=drawing)["klein"]
    drawn, due = (abs(end - start) for start, end in (mark.wrong_line, mark.due_line))
    assert (mark.verdict, mark.step.number) == ("wrong", 2)
    assert drawn - due == pytest.approx(millimetres, abs=1)


def test_kleins_figure_at_a_dead_centre_is_flat_and_right():
    assert marks(paper("slider-crank", "methods=klein", "drive.angle=180 deg"))["klein"].verdict == "right"


@pytest.mark.parametrize("order", ["mixed", "backwards"])
def test_an_image_need_not_be_plotted(order):
    sheet = Paper(solve(loads(FOUR_BAR)))
    pages, images = sheet.script(replace(NEAT, order=order), random.Random(1))
    assert len({"B", "C"} & images["acceleration"].keys()) == 1
    assert verdicts(judged(sheet, pages)) == {"velocity": "right", "acceleration": "right"}
    drawing = stretched(sheet, "acceleration", 1.4, 1)
    assert marks(sheet, replace(NEAT, order=order), drawing=drawing)["acceleration"].verdict != "right"


def test_a_length_that_suits_the_next_round_scale_needs_the_accelerations_to_bear_it_out():
    sheet = Paper(solve(loads(FOUR_BAR)))
    assert verdicts(marks(sheet, scales={"velocity": 0.012 / 0.8}))["velocity"] == "right"
    found = marks(sheet, drawing=stretched(sheet, "velocity", 0.8))
    assert verdicts(found) == {"velocity": "unclear", "acceleration": "right"}
    assert "scale" in found["velocity"].reason


def test_a_vector_whose_end_nothing_marks_is_not_right():
    (_, c), *others = triangle()[0]
    assert engine([(0, 1.2 * c), *others]).verdict == "right"
    # At a dead centre the whole polygon is one line.
    solved = solve(load("slider-crank", ["drive.angle=0 deg", "drive.speed=600 rpm ccw"]))
    judge = DrawingJudge(solved, {"space": 0.002, "velocity": 0.05}, True, Rules())
    for length, right in ((100.5, True), (110, False)):
        page = DrawnPage(as_read([Stroke((POLE, POLE + 1j * length))]), [Anchor("velocity", POLE, 0.05)])
        assert (judge.judge([page])["velocity"].verdict == "right") == right


def test_a_polygon_in_the_wrong_sense_is_not_right_from_another_corner():
    sheet = paper("hydraulic-boom")
    assert verdicts(marks(sheet, drawing=sheet.slip("wrong-sense")))["velocity"] == "wrong"


def test_the_benchmark_tries_every_mistake_that_alters_a_drawing():
    cases = ("shaper", "slider-crank-accelerating")
    assert set().union(*(mistakes_of(paper(case).solved) for case in cases)) - {"rubbing-sign"} == set(
        MISTAKES
    )
    seeds = (n for n in range(MISTAKES.index("wrong-dead-centre"), 100, len(MISTAKES)))
    script = next(each for seed in seeds if (each := random_script(seed, 1)).slip != "blunder")
    mark = judged(script.paper, script.pages)["velocity"]
    assert (script.slip, mark.verdict) == ("wrong-dead-centre", "wrong")
    assert script.slip in [mistake.id for mistake in mark.mistakes]


def test_a_line_beside_the_diagrams_place_is_not_blank():
    (_, c), *_ = triangle()[0]
    assert engine([(18 + 12j, 18 + 12j + 0.6 * c)]).verdict == "unclear"


def test_a_cylinders_polygon_may_go_round_either_side_of_its_parallelogram():
    sheet = paper("hydraulic-boom")
    board, polygon, room = sheet.solved.board, sheet.solved.velocity, sheet.rooms["velocity"]
    pin = board[polygon.images["B"]] / room.scale
    laid = next(ref for ref in polygon.images.values() if board.steps[ref].instrument.action == "lay-off")
    sliding = board[laid] / room.scale
    for corner in (sliding, pin - sliding):
        pages = [[] for _ in sheet.document.pages]
        pages[room.page] = [
            Stroke((room.at + a, room.at + b)) for a, b in ((0, corner), (corner, pin), (0, pin))
        ]
        assert judged(sheet, pages)["velocity"].verdict == "right"


def test_a_search_that_would_take_too_long_is_left_to_a_person(monkeypatch):
    monkeypatch.setattr(searching, "_MOST_ASKED", 3)
    mark = engine(triangle()[0])
    assert (mark.verdict, "too many ways" in mark.reason) == ("unclear", True)


@pytest.mark.parametrize(("radius", "verdict"), [(None, "right"), (1.5, "unclear")])
def test_kleins_small_circle_must_be_seen(radius, verdict):
    sheet = paper("slider-crank", "methods=klein", "drive.angle=100 deg")
    circles = [
        ref for ref, step in enumerate(sheet.solved.board.steps) if step.instrument.action == "compass"
    ]
    small = min(circles[-2:], key=lambda ref: sheet.solved.board[ref].radius)
    spoils = {small: lambda drawn, _: drawn._replace(radius=radius * sheet.scales["klein"])} if radius else {}
    assert marks(sheet, drawing=sheet.truth.spoiled(spoils))["klein"].verdict == verdict


@pytest.mark.parametrize("feet", [15, 25, 30])
def test_another_scale_may_be_round_in_feet(feet):
    text = """
    units = "ft"
    ground = { A = [0, 0], D = [5, 0] }
    links = { AB = 2, BC = 3, DC = 3 }
    drive = { link = "AB", angle = 60, speed = "20 rad/s cw" }
    near = { C = [4, 3] }
    find = ["v_C", "a_C"]
    sheet = { units = "inch", velocity_scale = "1 in = 20 ft/s" }
    """
    scale = feet * 0.3048 / 25.4
    mark = marks(Paper(solve(loads(text))), scales={"velocity": scale})["velocity"]
    assert (mark.verdict, mark.scale) == ("right", pytest.approx(scale))


@pytest.mark.parametrize(("degrees", "right"), [(0, True), (5.6, False)])
def test_a_line_is_not_taken_to_be_under_the_crank_if_another_is_drawn_beside_it(degrees, right):
    sheet = paper("slider-crank", "methods=klein", "drive.angle=90 deg")
    board = sheet.solved.board
    line = board.steps[sheet.solved.outcome(sheet.solved.methods[-1]).record.figure.points["M"].at].inputs[0]
    turn = cmath.rect(1, math.radians(degrees))
    drawing = sheet.truth.spoiled({line: lambda due, _: due._replace(direction=due.direction * turn)})
    assert (marks(sheet, drawing=drawing)["klein"].verdict == "right") == right


@pytest.mark.parametrize(("covered", "verdict"), [(False, "wrong"), (True, "unclear")])
def test_a_vector_is_not_called_short_if_print_may_hide_the_rest(covered, verdict):
    lines, end = triangle(stretch=0.93)[0], POLE + triangle(stretch=0.965)[0][0][1]
    cells = bytes(covered and abs(complex(x, y) - end) < 6 for y in range(300) for x in range(300))
    work = as_read([Stroke((POLE + start, POLE + end)) for start, end in lines])
    page = DrawnPage(
        work._replace(inked=InkMap(zlib.compress(cells), 300, 1.0)), [Anchor("velocity", POLE, 0.05)]
    )
    assert engine_judge().judge([page])["velocity"].verdict == verdict


def test_an_arrowhead_shows_where_a_vector_ends_on_a_longer_line():
    solved = solve(load("slider-crank", ["drive.angle=0 deg", "drive.speed=600 rpm ccw"]))
    judge = DrawingJudge(solved, {"space": 0.002, "velocity": 0.05}, True, Rules())
    work = as_read([Stroke((POLE, POLE + 112j))])
    for tip, right in ((100.5, True), (105, False)):
        page = DrawnPage(work._replace(tips=(POLE + 1j * tip,)), [Anchor("velocity", POLE, 0.05)])
        assert (judge.judge([page])["velocity"].verdict == "right") == right


@pytest.mark.parametrize(("times", "verdict"), [(1, "right"), (0.7, "unclear"), (1.3, "unclear")])
def test_a_coincident_image_on_which_nothing_rests_may_not_be_wrong(times, verdict):
    sheet = Paper(solve(load("compound-gear-train", ['methods=["velocity"]'])))
    assert marks(sheet, drawing=stretched(sheet, "velocity", times, -1))["velocity"].verdict == verdict


def test_a_wrong_trial_line_of_false_positions_is_not_right():
    sheet = Paper(solve(loads(chain(*SIX_BARS["stephenson 2"], turning("AB")), "six", ["methods=velocity"])))
    assert marks(sheet)["velocity"].verdict == "right"
    for which in (1, 3):  # the second hardly moves the final polygon
        assert marks(sheet, drawing=stretched(sheet, "velocity", 1.3, which))["velocity"].verdict != "right"


def test_a_turned_line_does_not_make_a_pole_of_the_point_where_it_crosses_another():
    lines, p = triangle()
    c, own = lines[0][1], -0.15 * lines[0][1]
    moved = [(start - own, end - own) for start, end in lines]
    assert engine(moved).verdict == "right"
    assert engine([*moved, (0, c - own), (0, p - own)]).verdict != "right"


def test_a_line_from_an_image_that_is_no_part_of_the_diagram_is_left_to_a_person():
    lines, p = triangle()
    mark = engine([*lines, (p, p + 20 - 25j)])
    assert (mark.verdict, "no part of it" in mark.reason) == ("unclear", True)


def test_a_line_whose_middle_a_copier_has_lost_is_still_followed():
    (crank, rod, _), p = triangle()
    assert engine([crank, rod, (4, 0.3 * p), (0.65 * p, p - 7)]).verdict == "right"
    assert engine([crank, rod, (4, 0.3 * p)]).verdict == "unclear"
