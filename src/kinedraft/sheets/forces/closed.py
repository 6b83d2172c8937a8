"""A force polygon, tip to tail at a stated scale."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, listed, phrase
from kinedraft.board.geometry import cross
from kinedraft.methods.forces.records import METHOD, ForcePolygon, ForceSide
from kinedraft.methods.forces.working import links_named
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, marks_of
from kinedraft.sheets.forces.arrows import force_scale, pen_of
from kinedraft.sheets.section import Diagram, SheetContext

_SMALLEST = 0.6  # millimetres, for a side that can be seen
_BESIDE = 2.2
_LARGEST = 112.0


def force_polygon_diagram(context: SheetContext, polygon: ForcePolygon) -> Diagram:
    board = context.solved.board
    corners = [complex(board[end]) for side in polygon.sides for end in (side.tail, side.head)]
    box = around(corners)
    shorter, longer = sorted((box.width, box.height))
    # A thin polygon needs more length to show its short sides, and has the room for it.
    scale = force_scale(
        context.spell.units,
        longer,
        _LARGEST if shorter < 0.35 * longer else min(66.0 + 5 * len(polygon.sides), _LARGEST),
    )
    context.scales[polygon.view] = scale
    lengths = {side: abs(board[side.head] - board[side.tail]) / scale for side in polygon.sides}
    small: list[Fact] = [side.symbol for side, length in lengths.items() if 1e-7 < length < _SMALLEST]
    note = phrase(f"{{}} {'are' if small[1:] else 'is'} too small to show.", listed(small)) if small else ""
    shown = [side for side, length in lengths.items() if length >= _SMALLEST]
    title = phrase("Force polygon: {}", links_named(context.solved.space, polygon.bodies))
    draw = partial(_draw, board, polygon.view, shown, sum(corners) / len(corners))
    return Diagram(polygon.view, title, draw, corners, "force", scale, note=note)


def _draw(board: Board, view: str, sides: Sequence[ForceSide], middle: complex, figure: Figure) -> None:
    draw_marks(figure, board, marks_of(board, view))
    drawn: list[tuple[complex, complex]] = []
    for side in sides:
        tail, head = complex(board[side.tail]), complex(board[side.head])
        figure.tag, outwards = Tag(METHOD, side.step), (tail + head) / 2 - middle
        draw_beside(figure, tail, head, side, drawn, outwards)
    figure.dot(complex(board[sides[0].tail]))
    figure.tag = UNTAGGED


def draw_beside(
    figure: Figure,
    tail: complex,
    head: complex,
    side: ForceSide,
    drawn: list[tuple[complex, complex]],
    outwards: complex,
) -> None:
    """A force that would lie on one already drawn is moved out beside it, between two thin lines."""
    way = (head - tail) / abs(head - tail)
    normal, aside = 1j * way * (1 if cross(way, outwards) >= 0 else -1), 0j
    while any(_hides(tail + aside, head + aside, *other, figure.mm(0.6)) for other in drawn):
        aside += normal * figure.mm(_BESIDE)
    for end in (tail, head) if aside else ():
        figure.line((end, end + aside + normal * figure.mm(0.8)), figure.style.construction)
    drawn.append((tail + aside, head + aside))
    figure.arrow(*drawn[-1], pen_of(figure.style, side.role), side.symbol, aside or outwards)


def _hides(tail: complex, head: complex, first: complex, second: complex, near: float) -> bool:
    length = abs(head - tail)
    ends = [(end - tail) / (head - tail) * length for end in (first, second)]
    shared = min(max(end.real for end in ends), length) - max(min(end.real for end in ends), 0.0)
    return (
        shared > near
        and abs(ends[0].imag - ends[1].imag) < 1e-6 * abs(second - first)
        and abs(ends[0].imag) < near
    )
