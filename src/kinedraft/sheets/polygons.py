"""The velocity and acceleration diagrams, drawn from the marks of their constructions."""

from __future__ import annotations

from itertools import combinations

from kinedraft.board.facts import Fact, Symbol, listed, phrase
from kinedraft.board.marks import Dot, Vector
from kinedraft.sheets.details import Details
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.section import LEAST_SIDE, Desk, Diagram

_NAMED_AS_ZERO = 5


def polygon_diagram(desk: Desk, view: str) -> Diagram:
    board = desk.solved.board
    marks = marks_of(board, view, [view])
    title, places = f"{view.capitalize()} diagram", mark_places(board, marks)
    if all(desk.spell.is_zero(place, view) for place in places):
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
    return Diagram(
        view,
        title,
        draw,
        places,
        view,
        getattr(desk.style.options, f"{view}_scale"),
        f"sheet.{view}_scale",
        least=min(LEAST_SIDE + 3.5 * max(len(spans) + short - 11, 0), 100.0),
        crowding=((len(spans) + short) / 6 + 0.3) ** 0.5,
        note=_zeros(desk, view),
        details=details.diagrams,
    )


def _zeros(desk: Desk, view: str) -> Fact:
    """The vectors that have no length to draw, in words."""
    solved = desk.solved
    symbols: list[Fact] = [r.symbol for r in solved.outcome(view).results if r.zero and r.dimension == view]
    if view == "acceleration" and solved.acceleration:
        rows = solved.acceleration.components
        symbols += [row.symbol for row in rows if desk.spell.is_zero(solved.board[row.size], view)]
    symbols = [s for s in dict.fromkeys(symbols) if isinstance(s, Symbol)]
    if not symbols:
        return ""
    more: list[Fact] = [f"{len(symbols) - _NAMED_AS_ZERO} more"] if symbols[_NAMED_AS_ZERO:] else []
    return phrase("{} are zero." if symbols[1:] else "{} is zero.", listed(symbols[:_NAMED_AS_ZERO] + more))
