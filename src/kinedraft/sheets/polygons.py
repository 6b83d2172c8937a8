"""The velocity and acceleration diagrams, drawn from the marks of their constructions."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import shapely

from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Symbol, listed, phrase
from kinedraft.board.marks import Dot, Mark, Vector
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.details import UNSEEN, Details, Gap
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.drawing.vectors import Ends, is_parted, shared_length
from kinedraft.sheets.section import LEAST_SIDE, Diagram, SheetContext
from kinedraft.solution.catalogue import METHODS

_MOST_NAMED = 5  # in a note
_NEARLY_PARALLEL = math.radians(5)
# Millimetres within which two points are a knot, and within which three are: in general; where nearly
# parallel long vectors end; and at the ends of a component that is laid off and need not be measured.
_APART, _ABREAST, _LAID_OFF = (2.5, 5.0), (6.0, 10.0), (0.0, 5.0)
_LETTERED = 4.0  # millimetres: of two points in a knot that are closer, one is lettered only in the detail
_ONE_CORNER = 1.2  # millimetres: the ends of a shorter component share a label
_BUSY = 6  # vectors, beyond which they merge at twice that angle
_NAMELESS = 20.0  # millimetres: a shorter vector in a knot is named only in the detail
# So many labels need about this radius in millimetres, or they go on leaders.
_NEIGHBOURS, _ELBOW_ROOM = 8, 29.0
_THICK = 0.3  # the share of a polygon's labels that may be closer than that
_AMPLE = 120.0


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
    board = context.solved.board
    marks = marks_of(board, view, [view])
    title, places = f"{view.capitalize()} diagram", polygon_extent(context, view)
    if not places:
        note = f"Every {view} is zero, so all the images coincide."
        if view == "acceleration" and context.solved.mechanism.contacts:
            note = "Nothing speeds up or slows down, so there is no vector to draw."
        dots = [tagged for tagged in marks if isinstance(tagged[1], Dot)]
        return Diagram(view, title, lambda figure: draw_marks(figure, board, dots), note=note)

    inker = _PolygonInker(context, view, marks, places)
    clutter = _clutter(list(inker.vectors.values()))
    roomy = min(LEAST_SIDE + 3.5 * max(clutter - 8, 0), 100.0)
    least = max(roomy, _legible_side(_labelled(board, marks), places))
    return Diagram(
        view,
        title,
        inker.draw,
        places,
        view,
        getattr(context.style.options, f"{view}_scale"),
        f"sheet.{view}_scale",
        least=least,
        ample=least + 20,
        most=1.25 * _AMPLE * context.style.area.height / 184,
        crowding=(clutter / 6 + 0.3) ** 0.5,
        note=_zeros(context, view),
        details=inker.details.diagrams,
    )


class _PolygonInker:
    """Leaves out what would only crowd a polygon at the scale that it is drawn to."""

    def __init__(
        self, context: SheetContext, view: str, marks: list[tuple[Tag, Mark]], extent: Sequence[complex]
    ) -> None:
        self.board = board = context.solved.board
        self.vectors = {
            m: (complex(board[m.tail]), complex(board[m.head])) for _, m in marks if isinstance(m, Vector)
        }
        find = context.solved.problem.find
        self.asked = {q.of for q in find if q.dimension == view and not q.other}
        self.spare = {m.label for m in self.vectors if self._is_unasked(m)}
        self.carriers = context.solved.mechanism.carriers
        box = around(extent)
        self.unseen = UNSEEN * max(box.width, box.height)
        # Each lettered place: the pole, the answers, other images, then corners.
        self.points: list[complex] = []
        dots = [(tag, mark) for tag, mark in marks if isinstance(mark, Dot)]
        self.dotted = [complex(board[dot.at]) for _, dot in dots]
        dots[1:] = sorted(dots[1:], key=lambda each: (_is_corner(each[1]), each[1].point not in self.asked))
        for _, dot in dots:
            at = complex(board[dot.at])
            if all(abs(at - other) > self.unseen for other in self.points):
                self.points.append(at)
        merged = self._merged()
        self.marks = [(tag, mark) for tag, mark in marks if mark not in merged]
        self.vectors = {mark: ends for mark, ends in self.vectors.items() if mark not in merged}
        # Among the many lines of an acceleration diagram, a brace is only for what is asked.
        self.unnamed = {
            mark
            for mark, ends in self.vectors.items()
            if view == "acceleration" and mark.label in self.spare and is_parted(ends, self.points)
        }
        self.arms = self._arms()
        self.details = Details(view, view, self.draw, self._gaps(), extent)

    def _is_unasked(self, mark: Vector) -> bool:
        """Whether it is the absolute vector of a point that the problem does not ask about."""
        point = mark.label.of if isinstance(mark.label, Symbol) else None
        return mark.role == "absolute" and isinstance(point, Name) and point.point not in self.asked

    def _is_free_end(self, mark: Vector) -> bool:
        """Whether its point passes no motion on."""
        point = mark.label.of if isinstance(mark.label, Symbol) else None
        return isinstance(point, Name) and len(self.carriers.get(point.point, ())) == 1

    def _arms(self) -> dict[complex, list[complex]]:
        """The vectors that meet at each point, all pointing away from it."""
        ends = [both for ends in self.vectors.values() for both in (ends, ends[::-1])]
        spans = [(near, far - near) for near, far in ends if abs(far - near) > self.unseen]
        return {at: [arm for near, arm in spans if abs(near - at) <= self.unseen] for at in self.points}

    def _gaps(self) -> Iterator[Gap]:
        laid_off = [ends for mark, ends in self.vectors.items() if _is_worked_out(mark)]
        for start, end in combinations(self.points, 2):
            long = 3 * abs(end - start)
            if any(
                abs(a - start) + abs(b - end) <= 2 * self.unseen
                for ends in laid_off
                for a, b in (ends, ends[::-1])
            ):
                yield Gap(start, end, *_LAID_OFF)
                continue
            abreast = any(
                min(abs(one), abs(other)) > long and 1e-6 < abs(cmath.phase(one / other)) < _NEARLY_PARALLEL
                for one, other in product(self.arms[start], self.arms[end])
            )
            yield Gap(start, end, *(_ABREAST if abreast else _APART))

    def draw(self, figure: Figure) -> None:
        marks: list[tuple[Tag, Mark]] = []
        too_short: list[Fact] = []
        for tag, mark in self.marks:
            if isinstance(mark, Dot):
                figure.tag = tag
                self._letter(figure, mark)
            elif not isinstance(mark, Vector):
                marks.append((tag, mark))
            else:
                tail, head = self.vectors[mark]
                length = abs(head - tail)
                enlarged = length < figure.mm(_NAMELESS) and self.details.covers(figure, tail, head)
                speck = length <= self.unseen or (length < figure.mm(_ONE_CORNER) and not enlarged)
                too_short += [mark.label] if speck and mark.label and not figure.window else []
                marks.append(
                    (tag, replace(mark, label=None) if enlarged or speck or mark in self.unnamed else mark)
                )
        draw_marks(figure, self.board, marks, self.spare)
        self.details.mark(figure)
        if too_short:
            figure.notes.append(_said_of(too_short, "too short to show"))

    def _letter(self, figure: Figure, dot: Dot) -> None:
        """Points that no pencil could part share a label. Where a detail parts them, the first is named."""
        at, places = complex(self.board[dot.at]), self.points
        enlarged = self.details.covers(figure, at)
        one = self.unseen if enlarged else max(self.unseen, figure.mm(_ONE_CORNER))
        index = next(k for k, place in enumerate(places) if abs(place - at) <= one)
        figure.dot(at, None, dot.point, bare=_is_corner(dot))
        near = figure.mm(_NAMELESS / 2 if _is_corner(dot) else _LETTERED)
        hidden = enlarged and any(abs(at - other) < near for other in places[:index])
        if not hidden or dot.point in self.asked:
            # A long label needs its room kept for it, and so a side.
            shared = sum(abs(other - at) <= one for other in self.dotted) > 1
            towards = _widest_opening(self.arms[places[index]]) if shared else 0j
            clear = self.details.ring_round(figure, at)
            figure.dot(places[index], dot.name, bare=True, clear=clear, towards=towards)

    def _merged(self) -> set[Vector]:
        """Absolute vectors that nobody asked for and no step needs, where they would cover another."""
        merged: set[Vector] = set()
        for mark, ends in reversed(self.vectors.items()):
            if mark.link or not self._is_unasked(mark):
                continue
            length = abs(ends[1] - ends[0])
            gap = _NEARLY_PARALLEL * length * (2 if len(self.vectors) > _BUSY else 1)
            others = [other for m, other in self.vectors.items() if m != mark and m not in merged]
            in_line = {other: shared_length(ends, other, 1e-6 * length) for other in others}
            if max(in_line.values(), default=0.0) > 0.99 * length:
                continue  # it is only an arrowhead on another
            covers = any(
                shared_length(ends, other, gap) > 0.4 * length for other in others if not in_line[other]
            )
            if covers or (self._is_free_end(mark) and is_parted(ends, self.points)):
                merged.add(mark)
        return merged


def _widest_opening(arms: Sequence[complex]) -> complex:
    """The direction that halves the widest angle between them."""
    angles = sorted(map(cmath.phase, arms))
    gaps = pairwise([*angles, *(angle + math.tau for angle in angles[:1])])
    low, high = max(gaps, key=lambda gap: round(gap[1] - gap[0], 6), default=(0.0, math.pi))
    return cmath.rect(1, (low + high) / 2)


def _is_corner(dot: Dot) -> bool:
    """Whether it is where one component ends and the next begins, and is the image of no point."""
    return bool(dot.name and dot.name.literal)


def _is_worked_out(vector: Vector) -> bool:
    return isinstance(vector.label, Symbol) and vector.label.component in ("radial", "coriolis")


def _clutter(spans: Sequence[Ends]) -> float:
    """The number of vectors, with more for those that are short or that cross."""
    longest = max((abs(head - tail) for tail, head in spans), default=0.0)
    short = sum(abs(head - tail) < 0.15 * longest for tail, head in spans)
    # Short of their ends, where rounding would decide whether two that meet also cross.
    inner = [(0.99 * tail + 0.01 * head, 0.01 * tail + 0.99 * head) for tail, head in spans]
    lines = np.asarray(shapely.linestrings(np.array(inner, complex).view(float).reshape(-1, 2, 2)))
    return len(spans) + short + float(shapely.crosses(lines[:, None], lines).sum()) / 2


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
    return _said_of([s for s in dict.fromkeys(symbols) if isinstance(s, Symbol)], "zero")


def _said_of(symbols: list[Fact], what: str) -> Fact:
    if not symbols:
        return ""
    more: list[Fact] = [f"{len(symbols) - _MOST_NAMED} more"] if symbols[_MOST_NAMED:] else []
    return phrase(f"{{}} {'are' if symbols[1:] else 'is'} {what}.", listed(symbols[:_MOST_NAMED] + more))
