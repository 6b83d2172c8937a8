"""A random problem, and one student's script for it: right, with a known mistake, or with another error."""

import random
from typing import NamedTuple

import numpy as np

from kinedraft.board.marks import Dot, Outline, Vector
from kinedraft.errors import InputError
from kinedraft.marking.drawing import HandDrawing, Rules
from kinedraft.marking.mistakes import spoiled_drawings
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import KLEIN
from kinedraft.solution.solved import solve
from support.pencil import untidy_habits, usual_habits
from support.random_linkages import random_linkage
from support.reordering import Reordering
from support.scripts import Paper, lettered

VISIBLE = 3.0  # mm
# All that can alter a drawing.
MISTAKES = (
    "coriolis-halved",
    "coriolis-omitted",
    "coriolis-reversed",
    "drive-acceleration-ignored",
    "other-assembly",
    "radial-omitted",
    "radial-reversed",
    "ratio-inverted",
    "rpm-as-rad",
    "wrong-dead-centre",
    "wrong-sense",
)
_TEMPLATES = (
    "slider-crank",
    "offset-slider-crank",
    "crank-rocker",
    "slotted-lever",
    "whitworth",
    "oscillating-cylinder",
)
_POLYGONS = 'methods=["velocity", "acceleration"]'
_ROUND = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8)


class Script(NamedTuple):
    paper: Paper
    pages: list  # of strokes
    images: dict  # by view and name, on the paper
    slip: str  # a mistake's id, "blunder" or ""
    truths: dict  # by view: "right", "wrong", or "" where it is left out of the count
    alternatives: dict  # by view: the valid alternatives that it is drawn with


def random_script(seed, wrong=0.5, untidy=False):
    """`wrong` is the share of wrong scripts. Half of those have a known mistake, each as often as another."""
    rng = random.Random(seed)
    slip = (
        "" if rng.random() >= wrong else "blunder" if rng.random() < 0.5 else MISTAKES[seed % len(MISTAKES)]
    )
    while True:
        try:
            solved = _problem(rng, 0.3 if slip == "blunder" else 0 if slip else 0.15)
            paper = Paper(solved) if slip not in MISTAKES or slip in mistakes_of(solved) else None
        except InputError:
            continue
        for _ in range(8 if paper and paper.views else 0):
            habits = (untidy_habits if untidy else usual_habits)(rng)
            if script := _attempt(paper, slip, habits, rng):
                return script


def mistakes_of(solved):
    return {each.mistake.id for each in spoiled_drawings(HandDrawing(solved, {}, Rules()), solved, {})}


def _problem(rng, engines):
    """Random chains of four and six links, textbook ones at any angle, and a share of engines for Klein."""
    klein = rng.random() < engines
    if not klein and rng.random() < 0.65:
        return solve(loads(random_linkage(rng.getrandbits(30), rng.choice([4, 4, 6])), "random", [_POLYGONS]))
    changes = [f"drive.angle={rng.randrange(5, 360, 5)} deg", "methods=klein" if klein else _POLYGONS]
    if rng.random() < 0.3:
        size, sense = rng.choice([5, 20, 100, 400]), rng.choice(["cw", "ccw"])
        changes.append(f"drive.acceleration={size} rad/s^2 {sense}")
    return solve(load(rng.choice(_TEMPLATES[:2] if klein else _TEMPLATES), changes))


def _attempt(paper, slip, habits, rng):
    """None if the drawing would leave the page, or its error would not show."""
    drawing, scales, shift = paper.truth, dict(paper.scales), 0j
    if slip == "blunder":
        drawing = paper.blunder(rng.choice(paper.views), rng)
    elif slip:
        drawing = rng.choice([each for name, each in paper.slips() if name == slip])
    if slip == "rpm-as-rad":
        scales |= {"velocity": 10 * scales["velocity"], "acceleration": 100 * scales["acceleration"]}
    moves = {view: _moved_by(paper, drawing, view, scales[view]) if slip else 0.0 for view in paper.views}
    if not np.isfinite(list(moves.values())).all():
        return None
    rescaled = None
    if not slip and "klein" not in paper.views and rng.random() < 0.35:
        if rng.random() < 0.5:
            rescaled = rng.choice(paper.views)
            scales[rescaled] = _another_scale(scales[rescaled], rng)
        else:
            shift = complex(rng.uniform(-15, 15), rng.uniform(-15, 15))
    pages, images = paper.script(habits, rng, drawing, scales, shift)
    page = paper.document.pages[0]
    places = [at for each in images.values() for at in each.values()]
    if habits.order:
        places += [at for strokes in pages for stroke in strokes if stroke.dark > 0.2 for at in stroke.points]
    if not all(13 < at.real < page.width - 13 and 13 < at.imag < page.height - 13 for at in places):
        return None
    truths, alternatives = {}, {}
    for view, move in moves.items():
        follows = view == "acceleration" and moves.get("velocity", 0) > 1e-6
        truths[view] = "" if follows else "right" if move < 1e-6 else "wrong" if move > VISIBLE else ""
        reordered = Reordering(drawing.board, drawing.exact, view, habits.order)
        used = {
            f"vectors {habits.order}": reordered,
            "absolute vectors not joined": not habits.joined and view != "klein",
            "another scale": view == rescaled,
            "another pole": shift,
        }
        alternatives[view] = [name for name, chosen in used.items() if chosen]
    shows = not slip or "wrong" in truths.values()
    return Script(paper, pages, images, slip, truths, alternatives) if shows else None


def _another_scale(scale, rng):
    """A round one, from two thirds of the sheet's to twice it."""
    decade = 10 ** np.floor(np.log10(scale))
    rounds = [float(each * decade * times) for times in (0.1, 1, 10) for each in _ROUND]
    return rng.choice(
        [each for each in rounds if 0.66 < each / scale < 2.01 and abs(each / scale - 1) > 0.01]
    )


def _points_of(mark):
    if isinstance(mark, Vector):
        return mark.tail, mark.head
    return (mark.at,) if isinstance(mark, Dot) else mark.corners if isinstance(mark, Outline) else ()


def _moved_by(paper, drawing, view, scale):
    """The most that a mistake moves a lettered point, with a perfect hand."""
    if view == "klein":
        drawing.solved.outcome(KLEIN)
    true, own = lettered(paper.solved.board, view), lettered(drawing.board, view)
    if drawing.board is paper.solved.board:
        # A vector that is only carried on tracing paper leaves nothing on the page.
        marks = (mark for step in drawing.board.instructions for on, mark in step.marks if on == view)
        drawn = {ref for mark in marks for ref in _points_of(mark)}
        ends = {ref: ref for ref in drawn if drawing.board.steps[ref].instrument.action == "lay-off"}
        true = own = ends | true
    return max(
        abs(drawing.exact[own[name]] / scale - paper.solved.board[true[name]] / paper.scales[view])
        for name in true
        if name in own
    )
