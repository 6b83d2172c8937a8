"""A diagram's vectors, named so that each label belongs to one arrow and its extent is plain."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kinedraft.board.facts import Fact, phrase
from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.style import LABEL

# Millimetres of paper.
_ONE_LINE = 0.7  # vectors that stay as close as this look like one line
_SHARED = 5.0  # the least stretch that two must share to be confused
_STAND_OFF = 1.3  # from a vector to the ends of its brace
_CURL = 1.3  # half the depth of a brace
_BESIDE = 7.0  # the width that a usual label needs beside its vector
_WITH_LETTERS = 25.0  # the length that a label with letters needs in a detail

_QUARTER = [cmath.rect(1, cmath.pi / 8 * k) for k in range(5)]

Ends = tuple[complex, complex]


class Arrow(NamedTuple):
    tail: complex
    head: complex
    label: Fact | None
    pen: Pen
    tag: Tag
    absolute: bool = False
    letters: Fact | None = None  # of its ends
    spare: bool = False  # whether the letter at its head is name enough, where there is little room

    @property
    def in_full(self) -> Fact:
        assert self.label is not None
        return phrase("{}\u00a0=\u00a0{}", self.label, self.letters) if self.letters else self.label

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
    """Of vectors along one line the shortest is named where it lies.

    A longer one is named on a brace if one side is free, and else together with the letters of its ends.
    """
    for arrow in arrows:
        figure.tag = arrow.tag
        figure.arrow(arrow.tail, arrow.head, arrow.pen)

    def overlap(first: Arrow, second: Arrow) -> bool:
        return shared_length(first.ends, second.ends, figure.mm(_ONE_LINE)) > figure.mm(_SHARED)

    direct: list[Arrow] = []
    lettered: list[Arrow] = []
    braced: list[tuple[Arrow, complex]] = []
    points = figure.lettered_places
    for arrow in sorted(arrows, key=lambda arrow: round(abs(arrow.head - arrow.tail) / figure.scale, 3)):
        if arrow.label is None or abs(arrow.head - arrow.tail) < figure.mm(1e-4):
            continue
        shorter = [other for other in direct if overlap(arrow, other)]
        if not shorter and not (arrow.absolute and not figure.window and is_parted(arrow.ends, points)):
            direct.append(arrow)
        elif all(map(figure.shows, arrow.ends)):
            taken = [side for other, side in braced if overlap(arrow, other)]
            if side := _free_side(figure, arrow, arrows, shorter, taken, middle):
                braced.append((arrow, side))
                _brace(figure, arrow, side, _cusp(arrow, arrows, figure.mm(_STAND_OFF + 5.0) * side))
            else:
                lettered.append(arrow)

    for arrow in direct + lettered:
        assert arrow.label is not None
        figure.tag = arrow.tag
        # A link's own vector may have the image of a third point on it.
        parted = is_parted(arrow.ends, points) and (
            not figure.window or abs(arrow.head - arrow.tail) > figure.mm(_WITH_LETTERS)
        )
        away = next((-side for other, side in braced if overlap(arrow, other)), None)
        noted = arrow.letters and not (arrow.spare or figure.window)
        figure.label_line(
            *arrow.ends,
            arrow.in_full if parted or arrow in lettered else arrow.label,
            colour=arrow.pen.colour,
            towards=away or _open_side(arrow, arrows, middle),
            # In a detail, a vector that runs out of it is named if there is room.
            optional=arrow.spare or not all(map(figure.shows, arrow.ends)),
            note=figure.spell.rich(arrow.in_full, ".") if noted else (),
        )


def is_parted(ends: Ends, points: Iterable[complex]) -> bool:
    """Whether a point lies on a vector, so that a label could be taken to name only one part of it."""
    tail, span = ends[0], ends[1] - ends[0]
    places = [(at - tail) / span for at in points] if span else []
    return any(0.2 < at.real < 0.95 and abs(at.imag) < 1e-6 for at in places)


def _seen_from(arrow: Arrow, arrows: Sequence[Arrow]) -> list[Ends]:
    """The ends of the others, in axes that put this one's tail at 0 and its head at 1."""
    tail, span = arrow.tail, arrow.head - arrow.tail
    return [((other.tail - tail) / span, (other.head - tail) / span) for other in arrows]


def _gaps_at(along: float, others: Iterable[Ends]) -> list[float]:
    """How far to the left of a place on a vector the others pass, in the axes of `_seen_from`."""
    gaps = [
        start.imag + (end - start).imag * (along - start.real) / (end - start).real
        for start, end in others
        if (start.real - along) * (end.real - along) < 0 and abs((end - start).real) > 1e-6
    ]
    return [gap for gap in gaps if abs(gap) > 1e-3]


def _open_side(arrow: Arrow, arrows: Sequence[Arrow], middle: complex) -> complex:
    """The unit normal towards the outside of the polygon, or else towards the wider gap."""
    span = arrow.head - arrow.tail
    lean = 1e-6 * (1.0 if ((arrow.tail - middle) / span).imag > 0 else -1.0)
    others = _seen_from(arrow, arrows)
    for along in (0.25, 0.5, 0.75):
        lean -= sum(1 / (gap + (0.1 if gap > 0 else -0.1)) for gap in _gaps_at(along, others))
    return (1j if lean > 0 else -1j) * span / abs(span)


def _free_side(
    figure: Figure,
    arrow: Arrow,
    arrows: Sequence[Arrow],
    shorter: Sequence[Arrow],
    taken: Sequence[complex],
    middle: complex,
) -> complex:
    """The unit normal on which a brace meets no vector, and leaves the shorter ones room. Else 0."""
    span, first = arrow.head - arrow.tail, _open_side(arrow, arrows, middle)
    others, unit = _seen_from(arrow, arrows), figure.scale / abs(span)
    centres = [(((other.tail + other.head) / 2 - arrow.tail) / span).real for other in shorter]
    for side in (first, -first):
        left = 1 if (side / span).imag > 0 else -1
        cuts = [
            cut for off in (_STAND_OFF + _CURL, 6.0) for cut in _cuts(arrow, arrows, figure.mm(off) * side)
        ]
        if not (
            any((side / other).real > 0 for other in taken)
            or any(2 * unit < cut < 1 - 2 * unit for cut in cuts)
            or any(0 < -left * gap < _BESIDE * unit for at in centres for gap in _gaps_at(at, others))
            or any(0 < left * gap < _BESIDE * unit for at in (0.25, 0.5) for gap in _gaps_at(at, others))
        ):
            return side
    return 0j


def _cuts(arrow: Arrow, arrows: Sequence[Arrow], offset: complex) -> list[float]:
    """The fractions of its length at which other vectors cross a parallel to one."""
    level = (offset / (arrow.head - arrow.tail)).imag
    return [
        start.real + (end - start).real * (level - start.imag) / (end - start).imag
        for start, end in _seen_from(arrow, arrows)
        if (start.imag - level) * (end.imag - level) < 0
    ]


def _cusp(arrow: Arrow, arrows: Sequence[Arrow], offset: complex) -> float:
    """How far along its brace a label stands, at an offset: near the middle, and clear of other vectors."""
    cuts = _cuts(arrow, arrows, offset)
    cuts += [at.real for ends in _seen_from(arrow, arrows) for at in ends if abs(at.imag) < 1e-6]
    ample = 2 * abs(offset / (arrow.head - arrow.tail))
    return max((0.5, 0.6, 0.4, 0.7, 0.3, 0.8), key=lambda at: min([ample, *(abs(at - cut) for cut in cuts)]))


def _brace(figure: Figure, arrow: Arrow, side: complex, fraction: float) -> None:
    assert arrow.label is not None
    figure.tag = arrow.tag
    span, offset = arrow.head - arrow.tail, figure.mm(_STAND_OFF) * side
    curl = min(figure.mm(_CURL), abs(span) / 10)
    cusp = arrow.tail + fraction * span + offset + 2 * curl * side
    pen, halves = Pen("dimension", 0.18, arrow.pen.colour), []
    for end, inward in ((arrow.tail, span / abs(span)), (arrow.head, -span / abs(span))):
        rise = [end + offset + curl * ((1 - way.real) * inward + way.imag * side) for way in _QUARTER]
        peak = [cusp - curl * ((1 - way.imag) * inward + way.real * side) for way in _QUARTER]
        halves.append(rise + peak)
    figure.line(halves[0] + halves[1][-2::-1], pen, bold=True)
    figure.label(cusp, arrow.label, size=LABEL, colour=pen.colour, towards=side)
