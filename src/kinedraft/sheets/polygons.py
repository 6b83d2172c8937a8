"""The velocity and acceleration diagrams, drawn from the marks of their constructions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np

from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Symbol, listed, phrase
from kinedraft.board.marks import Dot, Mark, Vector
from kinedraft.page.bounds import around
from kinedraft.page.items import Tag
from kinedraft.sheets.details import Details
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.section import LEAST_SIDE, Diagram, SheetContext
from kinedraft.solution.catalogue import METHODS

_NAMED_AS_ZERO = 5
# So many labels need about this radius in millimetres, or they go on leaders.
_NEIGHBOURS, _ELBOW_ROOM = 8, 24.0
_THICK = 0.3  # the share of a polygon's labels that may be closer than that
_AMPLE = 120.0


def polygon_diagram(context: SheetContext, view: str) -> Diagram:
    board = context.solved.board
    marks = marks_of(board, view, [view])
    title, places = f"{view.capitalize()} diagram", mark_places(board, marks)
    if all(context.spell.is_zero(place, view) for place in places):
        note = f"Every {view} is zero, so all the images coincide."
        dots = [tagged for tagged in marks if isinstance(tagged[1], Dot)]
        return Diagram(view, title, lambda figure: draw_marks(figure, board, dots), note=note)

    spans = [(complex(board[m.tail]), complex(board[m.head])) for _, m in marks if isinstance(m, Vector)]
    images = [complex(board[mark.at]) for _, mark in marks if isinstance(mark, Dot) and mark.point]

    def draw(figure: Figure) -> None:
        draw_marks(figure, board, marks, lambda *ends: details.covers(figure, *ends))
        details.mark(figure)

    details = Details(
        view, view, draw, spans + (list(combinations(images, 2)) if len(images) < 16 else []), places
    )
    longest = max((abs(head - tail) for tail, head in spans), default=0.0)
    short = sum(abs(head - tail) < 0.15 * longest for tail, head in spans)
    roomy = min(LEAST_SIDE + 3.5 * max(len(spans) + short - 11, 0), 100.0)
    return Diagram(
        view,
        title,
        draw,
        places,
        view,
        getattr(context.style.options, f"{view}_scale"),
        f"sheet.{view}_scale",
        least=max(roomy, _legible_side(_labelled(board, marks), places)),
        crowding=((len(spans) + short) / 6 + 0.3) ** 0.5,
        note=_zeros(context, view),
        details=details.diagrams,
    )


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
    places = np.unique(np.round(np.array(labelled) / max(box.width, box.height), 5))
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
    symbols = [s for s in dict.fromkeys(symbols) if isinstance(s, Symbol)]
    if not symbols:
        return ""
    more: list[Fact] = [f"{len(symbols) - _NAMED_AS_ZERO} more"] if symbols[_NAMED_AS_ZERO:] else []
    return phrase("{} are zero." if symbols[1:] else "{} is zero.", listed(symbols[:_NAMED_AS_ZERO] + more))
