"""A diagram's vectors, named so that each label belongs to one arrow and its extent is plain."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.style import LABEL
from kinedraft.sheets.text.notation import Words

# Millimetres of paper.
_ONE_LINE = 0.7  # vectors that stay as close as this look like one line
_SHARED = 5.0  # the least stretch that two must share to be confused
_STAND_OFF = 1.3  # from a vector to the ends of its brace
_CURL = 1.3  # half the depth of a brace
_LABEL = 10 + 5j  # the width and height of a usual one, which must fit between two braces

_QUARTER = [cmath.rect(1, cmath.pi / 8 * k) for k in range(5)]

Ends = tuple[complex, complex]


class Arrow(NamedTuple):
    tail: complex
    head: complex
    label: Words | None
    pen: Pen
    tag: Tag
    absolute: bool = False
    spare: bool = False  # whether the letter at its head is name enough, where there is little room

    @property
    def ends(self) -> Ends:
        return self.tail, self.head


def shared_length(first: Ends, second: Ends, gap: float) -> float:
    """How far two vectors run side by side, if they are within `gap` of each other all that way."""
    length = abs(first[1] - first[0])
    if not length:
        return 0.0
    start, end = ((at - first[0]) * length / (first[1] - first[0]) for at in second)
    low, high = max(min(start.real, end.real), 0.0), min(max(start.real, end.real), length)
    if high <= low:
        return 0.0
    slope = (end.imag - start.imag) / (end.real - start.real)
    apart = max(abs(start.imag + slope * (along - start.real)) for along in (low, high))
    return high - low if apart <= gap and abs(slope) < 0.3 else 0.0


def draw_vectors(figure: Figure, arrows: Sequence[Arrow], middle: complex) -> None:
    """Of vectors along one line the shortest is named where it lies. Each longer one is named on a brace."""
    for arrow in arrows:
        figure.tag = arrow.tag
        figure.arrow(arrow.tail, arrow.head, arrow.pen)

    def overlap(first: Arrow, second: Arrow) -> bool:
        return shared_length(first.ends, second.ends, figure.mm(_ONE_LINE)) > figure.mm(_SHARED)

    direct: list[Arrow] = []
    braced: list[tuple[Arrow, complex]] = []
    for arrow in sorted(arrows, key=lambda arrow: round(abs(arrow.head - arrow.tail) / figure.scale, 3)):
        if arrow.label is None or abs(arrow.head - arrow.tail) < figure.mm(1e-4):
            continue
        parted = arrow.absolute and not figure.window and is_parted(arrow.ends, figure.lettered_places)
        if not parted and not any(overlap(arrow, other) for other in direct):
            direct.append(arrow)
        elif all(map(figure.shows, arrow.ends)):
            under = max((offset for other, offset in braced if overlap(arrow, other)), key=abs, default=0j)
            offset = _outside(figure, under) if under else _brace_offset(figure, arrow, arrows, middle)
            braced.append((arrow, offset))
            _brace(figure, arrow, offset, _cusp(arrow, arrows, offset * (1 + figure.mm(5.0) / abs(offset))))
    for arrow in direct:
        assert arrow.label is not None
        figure.tag = arrow.tag
        away = next((-offset for other, offset in braced if overlap(arrow, other)), None)
        # In a detail, a vector that only passes through is named if there is room.
        optional = (arrow.spare and away is not None) or not all(map(figure.shows, arrow.ends))
        towards = away or _open_side(arrow, arrows, middle)
        figure.label_line(
            *arrow.ends, arrow.label, colour=arrow.pen.colour, towards=towards, optional=optional
        )


def is_parted(ends: Ends, points: Iterable[complex]) -> bool:
    """Whether a point lies on a vector, so that a label could be taken to name only one part of it."""
    places = ((at - ends[0]) / (ends[1] - ends[0]) for at in points if ends[1] != ends[0])
    return any(abs(at.imag) < 1e-6 and 0.2 < at.real < 0.95 for at in places)


def _seen_from(arrow: Arrow, arrows: Sequence[Arrow]) -> list[Ends]:
    """The ends of the others, in axes that put this one's tail at 0 and its head at 1."""
    tail, span = arrow.tail, arrow.head - arrow.tail
    return [((other.tail - tail) / span, (other.head - tail) / span) for other in arrows]


def _open_side(arrow: Arrow, arrows: Sequence[Arrow], middle: complex) -> complex:
    """The unit normal towards the outside of the polygon, or else towards the wider gap."""
    span = arrow.head - arrow.tail
    lean = 1e-6 * (1.0 if ((arrow.tail - middle) / span).imag > 0 else -1.0)
    for start, end in _seen_from(arrow, arrows):
        for along in (0.25, 0.5, 0.75):
            if (start.real - along) * (end.real - along) < 0:
                across = start.imag + (end - start).imag * (along - start.real) / (end - start).real
                if abs(across) > 1e-3:
                    lean -= 1 / (across + (0.1 if across > 0 else -0.1))
    return (1j if lean > 0 else -1j) * span / abs(span)


def _brace_offset(figure: Figure, arrow: Arrow, arrows: Sequence[Arrow], middle: complex) -> complex:
    """On the side where fewer vectors cross the brace, and else on the open side."""
    side = figure.mm(_STAND_OFF) * _open_side(arrow, arrows, middle)
    return min((side, -side), key=lambda off: sum(0.15 < cut < 0.95 for cut in _cuts(arrow, arrows, 2 * off)))


def _cuts(arrow: Arrow, arrows: Sequence[Arrow], offset: complex) -> list[float]:
    """The fractions of its length at which other vectors cross a parallel to one."""
    level = (offset / (arrow.head - arrow.tail)).imag
    return [
        start.real + (end - start).real * (level - start.imag) / (end - start).imag
        for start, end in _seen_from(arrow, arrows)
        if (start.imag - level) * (end.imag - level) < 0
    ]


def _outside(figure: Figure, under: complex) -> complex:
    """The offset of a brace that clears another, and that one's label."""
    way = under / abs(under)
    return under + way * figure.mm(2 * _CURL + 2 + abs(way.real) * _LABEL.real + abs(way.imag) * _LABEL.imag)


def _cusp(arrow: Arrow, arrows: Sequence[Arrow], offset: complex) -> float:
    """How far along its brace a label stands, at an offset: near the middle, and clear of other vectors."""
    cuts = _cuts(arrow, arrows, offset)
    cuts += [at.real for ends in _seen_from(arrow, arrows) for at in ends if abs(at.imag) < 1e-6]
    ample = 2 * abs(offset / (arrow.head - arrow.tail))
    return max((0.5, 0.6, 0.4, 0.7, 0.3, 0.8), key=lambda at: min([ample, *(abs(at - cut) for cut in cuts)]))


def _brace(figure: Figure, arrow: Arrow, offset: complex, fraction: float) -> None:
    assert arrow.label is not None
    figure.tag = arrow.tag
    span, side = arrow.head - arrow.tail, offset / abs(offset)
    curl = min(figure.mm(_CURL), abs(span) / 10)
    cusp = arrow.tail + fraction * span + offset + 2 * curl * side
    pen, halves = Pen("dimension", 0.18, arrow.pen.colour), []
    for end, inward in ((arrow.tail, span / abs(span)), (arrow.head, -span / abs(span))):
        rise = [end + offset + curl * ((1 - way.real) * inward + way.imag * side) for way in _QUARTER]
        peak = [cusp - curl * ((1 - way.imag) * inward + way.real * side) for way in _QUARTER]
        halves.append(rise + peak)
        if abs(offset) > figure.mm(2 * _STAND_OFF):
            figure.line((end + figure.mm(_STAND_OFF) * side, end + offset), pen)
    figure.line(halves[0] + halves[1][-2::-1], pen, bold=True)
    figure.label(cusp, arrow.label, size=LABEL, colour=pen.colour, towards=side)
