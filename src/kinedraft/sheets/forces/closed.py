"""A force polygon, tip to tail at a stated scale."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Symbol, listed, phrase
from kinedraft.board.geometry import cross
from kinedraft.methods.forces.records import METHOD, ForcePolygon, ForceSide
from kinedraft.methods.forces.working import links_named
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.details import Details, Gap
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, marks_of
from kinedraft.sheets.forces.arrows import force_scale, pen_of
from kinedraft.sheets.section import Diagram, Phase, SheetContext

_SMALLEST = 0.6  # millimetres, for a side that can be seen
_BESIDE = 2.2
_LARGEST = 112.0
_CROWDED = 5.0, 9.0  # millimetres for a side that is found, alone or among others, which call for a detail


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
    drawing = _PolygonDrawing(board, polygon, corners, scale)
    small: list[Fact] = [
        side.symbol
        for side, ends in drawing.sides.items()
        if 1e-7 < abs(ends[1] - ends[0]) / scale < _SMALLEST and not drawing.enlarged(ends, scale)
    ]
    note = phrase(f"{{}} {'are' if small[1:] else 'is'} too small to show.", listed(small)) if small else ""
    title = phrase("Force polygon: {}", links_named(context.solved.space, polygon.bodies))
    return Diagram(
        polygon.view,
        title,
        drawing.draw,
        corners,
        "force",
        scale,
        note=note,
        details=drawing.enlargements,
        phases=list(drawing.phases()),
    )


class _PolygonDrawing:
    def __init__(self, board: Board, polygon: ForcePolygon, corners: Sequence[complex], scale: float) -> None:
        self.board, self.view, self.middle = board, polygon.view, sum(corners) / len(corners)
        self.sides = {side: (complex(board[side.tail]), complex(board[side.head])) for side in polygon.sides}
        self.laid = list(takewhile(lambda side: board.steps[side.head].instrument is use.LAY_OFF, self.sides))
        self.details = Details(self.view, "force", self.draw, self._gaps(scale), corners)

    def _gaps(self, scale: float) -> list[Gap]:
        """Round the shortest side that is measured. A second detail would seldom find room on the page."""
        found = {side: ends for side, ends in self.sides.items() if side.role in ("found", "component")}
        # A tangential component comes from moments, and is only laid off here.
        measured = [
            Gap(*ends, *_CROWDED)
            for side, ends in found.items()
            if not (isinstance(side.symbol, Symbol) and side.symbol.component == "tangential")
        ]
        seen = [gap for gap in measured if gap.length > _SMALLEST * scale]
        shortest = min(seen, key=lambda gap: gap.length, default=None)
        if shortest is None:
            return []
        gaps = [shortest, *(Gap(*ends, 0.0, _CROWDED[1]) for ends in found.values())]
        return [gap for gap in gaps if {gap.start, gap.end} & {shortest.start, shortest.end}]

    def enlargements(self, scale: float) -> list[Diagram]:
        return [replace(d, title=f"Force polygon, {d.called}") for d in self.details(scale)]

    def enlarged(self, ends: tuple[complex, complex], scale: float) -> bool:
        """Whether a detail shows the whole of a side, at a length that can be seen."""
        return any(
            all(abs(end - window.centre) < window.radius for end in ends)
            and abs(ends[1] - ends[0]) >= _SMALLEST * window.scale
            for window in self.details.windows(scale)
        )

    def phases(self) -> Iterator[Phase]:
        """The known forces, and then each step's closing sides."""
        first, lines = next(iter(self.sides)).step, range(1, len(self.laid) + 1)
        words = "Draw {} tip to tail." if self.laid[1:] else "Draw {}."
        known = listed([side.symbol for side in self.laid])
        yield Phase(first, phrase(words, known), lambda tag: tag.number == first and tag.line in lines)
        found = [side for side in self.sides if side not in self.laid]
        for step in dict.fromkeys(side.step for side in found):
            words = "Close the polygon, and measure {}." if step == first else "Join its corners to find {}."
            symbols = listed([side.symbol for side in found if side.step == step])
            yield Phase(step, phrase(words, symbols), partial(_is_of_step, step))

    def draw(self, figure: Figure) -> None:
        # To step through, the known forces are laid off one by one, and the closing lines come after them.
        laid, marks = self.laid, marks_of(self.board, self.view)
        draw_marks(figure, self.board, [(tag._replace(line=tag.line + len(laid)), m) for tag, m in marks])
        drawn: list[tuple[complex, complex]] = []
        for side, (tail, head) in self.sides.items():
            if abs(head - tail) >= figure.mm(_SMALLEST):
                figure.tag = Tag(METHOD, side.step, line=laid.index(side) + 1 if side in laid else 0)
                outwards = (tail + head) / 2 - self.middle
                named = not self.details.covers(figure, tail, head)
                _draw_beside(figure, tail, head, side, drawn, outwards, named)
        figure.tag = Tag(METHOD, next(iter(self.sides)).step, line=1)
        figure.dot(next(iter(self.sides.values()))[0])
        figure.tag = Tag(METHOD, list(self.sides)[-1].step)
        self.details.mark(figure)
        figure.tag = UNTAGGED


def _is_of_step(step: int, tag: Tag) -> bool:
    return tag.number == step


def _draw_beside(
    figure: Figure,
    tail: complex,
    head: complex,
    side: ForceSide,
    drawn: list[tuple[complex, complex]],
    outwards: complex,
    named: bool,
) -> None:
    """A force that would lie on one already drawn is moved out beside it, between two thin lines."""
    way = (head - tail) / abs(head - tail)
    normal, aside = 1j * way * (1 if cross(way, outwards) >= 0 else -1), 0j
    while any(_hides(tail + aside, head + aside, *other, figure.mm(0.6)) for other in drawn):
        aside += normal * figure.mm(_BESIDE)
    for end in (tail, head) if aside else ():
        figure.line((end, end + aside + normal * figure.mm(0.8)), figure.style.construction)
    drawn.append((tail + aside, head + aside))
    figure.arrow(*drawn[-1], pen := pen_of(figure.style, side.role))
    if named:
        # In a detail, a force that only passes through is named if there is room.
        passing = not all(map(figure.shows, drawn[-1]))
        figure.label_line(
            *drawn[-1], side.symbol, colour=pen.colour, towards=aside or outwards, optional=passing
        )


def _hides(tail: complex, head: complex, first: complex, second: complex, near: float) -> bool:
    length = abs(head - tail)
    ends = [(end - tail) / (head - tail) * length for end in (first, second)]
    shared = min(max(end.real for end in ends), length) - max(min(end.real for end in ends), 0.0)
    return (
        shared > near
        and abs(ends[0].imag - ends[1].imag) < 1e-6 * abs(second - first)
        and abs(ends[0].imag) < near
    )
