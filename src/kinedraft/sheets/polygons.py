"""The velocity and acceleration diagrams, drawn from the marks of their constructions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import partial
from itertools import pairwise

import numpy as np

from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Symbol, listed, phrase
from kinedraft.board.marks import Dot, Mark, Outline, Vector
from kinedraft.methods.records import Polygon
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.details import UNSEEN
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.drawing.vectors import Ends, cuts_at, flank, seen_from
from kinedraft.sheets.polygon_ink import PolygonInker, said_of
from kinedraft.sheets.section import LEAST_SIDE, Diagram, SheetContext
from kinedraft.sheets.tangles import is_tangled
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.results import Outcome, Result

# So many labels need about this radius in millimetres, or they go on leaders.
_NEIGHBOURS, _ELBOW_ROOM = 8, 29.0
_THICK = 0.3  # the share of a polygon's labels that may be closer than that
_AMPLE = 120.0
# Millimetres that a vector needs for its label: along it, and from it to the next.
_NAMED_LENGTH, _FLANK = 7.0, 10.0
_CALM = 62.0, 112.0  # the least and greatest longer side that is asked for on that account
_HARDEST = 3
_ANSWER = 20.0  # millimetres, which a ruler reads to about 2 %
_PER_LINE = 4.5  # millimetres more for each vector or crossing of a busy polygon


def polygon_extent(context: SheetContext, view: str) -> list[complex]:
    """Points that span the polygon; none if it is only its pole."""
    board = context.solved.board
    marks = (
        (UNTAGGED, mark)
        for step in board.instructions
        if step.method == view
        for on, mark in step.marks
        if on == view
    )
    places = mark_places(board, marks)
    return [] if all(context.spell.is_zero(place, view) for place in places) else places


def polygon_diagram(context: SheetContext, view: str) -> Diagram:
    return _diagram(context, view)[0]


def polygon_with_results(
    context: SheetContext, view: str, outcome: Outcome[Polygon]
) -> tuple[Diagram, list[Result]]:
    """Where the problem says what to find, any other point's vector has a row only if it is drawn."""
    diagram, vectors = _diagram(context, view)
    drawn = {frozenset(ends) for ends in vectors}
    board, find = context.solved.board, context.solved.problem.find
    pole, letter = complex(board[outcome.record.pole]), view[0]
    undrawn = {
        f"{letter}_{point}"
        for point, image in outcome.record.images.items()
        if find and frozenset((pole, complex(board[image]))) not in drawn
    } - context.answers
    rows = [row for row in outcome.results if row.name not in outcome.record.undrawn]
    return diagram, [row for row in rows if row.zero or row.name not in undrawn]


def _diagram(context: SheetContext, view: str) -> tuple[Diagram, Iterable[Ends]]:
    board = context.solved.board
    marks = marks_of(board, view, [view])
    title, places = f"{view.capitalize()} diagram", polygon_extent(context, view)
    if not places:
        note = f"Every {view} is zero, so all the images coincide."
        if view == "acceleration" and context.solved.mechanism.contacts:
            note = "Nothing speeds up or slows down, so there is no vector to draw."
        dots = [tagged for tagged in marks if isinstance(tagged[1], Dot)]
        return Diagram(view, title, lambda figure: draw_marks(figure, board, dots), note=note), ()

    inker = PolygonInker(context, view, marks, places)
    clutter = _clutter(list(inker.vectors.values()))
    roomy = min(LEAST_SIDE + _PER_LINE * max(clutter - 8, 0), 100.0)
    least = max(roomy, _legible_side(_labelled(board, marks), places))
    calm = _calm_side(list(inker.vectors.values()), _outlines(board, marks), inker.side)
    diagram = Diagram(
        view,
        title,
        inker.draw,
        places,
        view,
        getattr(context.style.options, f"{view}_scale"),
        f"sheet.{view}_scale",
        least=least,
        ample=max(least + 12, calm, _side_for_answers(inker)),
        most=1.25 * _AMPLE * context.style.area.height / 184,
        crowding=(clutter / 6 + 0.3) ** 0.5,
        note=context.spell.sentences([_zeros(context, view), _rolling(context, inker.vectors)]),
        details=inker.details,
        is_tangled=partial(is_tangled, context, inker),
    )
    return diagram, inker.vectors.values()


def _clutter(spans: Sequence[Ends]) -> float:
    """The number of vectors, with more for those that are short or that cross."""
    longest = max((abs(head - tail) for tail, head in spans), default=0.0)
    short = sum(abs(head - tail) < 0.15 * longest for tail, head in spans)
    cuts = (cut for ends in spans if ends[0] != ends[1] for cut in cuts_at(0.0, seen_from(ends, spans)))
    # Short of their ends, where rounding would decide whether two that meet also cross.
    return len(spans) + short + sum(0.01 < cut < 0.99 for cut in cuts) / 2


def _calm_side(spans: Sequence[Ends], thin: Sequence[Ends], side: float) -> float:
    """The longer side at which the vectors hardest to name are long enough, and have a free flank."""
    needs = [0.0] * _HARDEST
    for ends in (ends for ends in spans if abs(ends[1] - ends[0]) > UNSEEN * side):
        needs.append(
            side * max(_NAMED_LENGTH / abs(ends[1] - ends[0]), _FLANK / flank(ends, [*spans, *thin]))
        )
    return sum(min(max(need, _CALM[0]), _CALM[1]) for need in sorted(needs)[-_HARDEST:]) / _HARDEST


def _side_for_answers(inker: PolygonInker) -> float:
    """The longer side at which the shortest answer is long enough to measure, if a page could give that."""
    lengths = (abs(head - tail) for mark, (tail, head) in inker.vectors.items() if mark in inker.answers)
    sides = (_ANSWER * inker.side / length for length in lengths if length)
    return max((side for side in sides if side < _CALM[1]), default=0.0)


def _outlines(board: Board, marks: Iterable[tuple[Tag, Mark]]) -> list[Ends]:
    chains = (mark.corners for _, mark in marks if isinstance(mark, Outline))
    return [(complex(board[a]), complex(board[b])) for corners in chains for a, b in pairwise(corners)]


def _labelled(board: Board, marks: Iterable[tuple[Tag, Mark]]) -> list[complex]:
    """The places that want a label beside them."""
    places = []
    for _, mark in marks:
        if isinstance(mark, Dot):
            places.append(complex(board[mark.at]))
        elif isinstance(mark, Vector) and mark.label:
            places.append(complex(board[mark.tail] + board[mark.head]) / 2)
    return places


def _legible_side(labelled: Sequence[complex], extent: Sequence[complex]) -> float:
    """The longer side at which labels fit in the thick of a polygon, not just round its few long vectors."""
    box = around(extent)
    places = np.array(list(set(np.round(np.array(labelled) / max(box.width, box.height), 5).tolist())))
    if len(places) <= _NEIGHBOURS:
        return LEAST_SIDE
    reaches = np.sort(np.sort(np.abs(places[:, None] - places))[:, _NEIGHBOURS])
    # The more labels, the more lines run among them.
    wanted = _ELBOW_ROOM * math.sqrt(min(len(places) / 25, 1.0))
    return min(wanted / float(reaches[int(_THICK * len(places))]), _AMPLE)


def _zeros(context: SheetContext, view: str) -> Fact:
    """The vectors that have no length to draw, in words."""
    solved = context.solved
    symbols: list[Fact] = [
        r.symbol for r in solved.outcome(METHODS[view]).results if r.zero and r.dimension == view
    ]
    if view == "acceleration" and solved.acceleration:
        rows = solved.acceleration.components
        symbols += [row.symbol for row in rows if context.spell.is_zero(solved.board[row.size], view)]
    return said_of([s for s in dict.fromkeys(symbols) if isinstance(s, Symbol)], "zero")


def _rolling(context: SheetContext, vectors: Iterable[Vector]) -> Fact:
    """Without this, two bodies that roll together would seem to have one acceleration at their contact."""
    symbols = [mark.label for mark in vectors if isinstance(mark.label, Symbol)]
    parts = {
        (name.point, s.component) for s in symbols for name in (s.of, s.relative_to) if isinstance(name, Name)
    }
    letters = (touch.letter for touch in context.solved.space.chain.touches if touch.contact.rolls)
    names: list[Fact] = [
        Name(t) for t in letters if (t, "tangential") in parts and (t, "radial") not in parts
    ]
    words = "At {} the bodies share only the tangential acceleration, so the radial one is left out."
    return phrase(words, listed(names)) if names else ""
