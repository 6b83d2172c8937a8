"""A diagram's vectors, named so that each label belongs to one arrow and its extent is plain."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kinedraft.board.facts import Fact, phrase
from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import SPECK
from kinedraft.sheets.style import LABEL, SMALL

# Millimetres of paper.
_ONE_LINE = 0.7  # vectors that stay as close as this look like one line
_BY_A_POINT = 1.3  # a vector that passes so near a point may seem to start from it
_SHARED = 5.0  # the least stretch that two must share to be confused
_STAND_OFF = 1.3  # from a vector to the ends of its brace
_PAST_A_LABEL = 1.8  # and more than the depth of a label that stands under it
_CURL = 1.3  # half the depth of a brace
_BESIDE = 7.0  # the width that a usual label needs beside its vector
_BRACED = 42.0
_SECOND_HEAD = 25.0  # the least length that has one
_WITH_LETTERS = 25.0  # the length that a label with letters needs in a detail

_FAN = 0.25  # radians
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
    spare: bool = False  # whether it may go unnamed where there is little room
    asked: bool = False  # whether an answer is measured on it

    @property
    def in_full(self) -> Fact:
        assert self.label is not None
        # Beside a steep vector a row would reach out to the next.
        span = self.head - self.tail
        words = (
            "{}\n=\u00a0{}"
            if self.asked and self.absolute and abs(span.imag) > 2 * abs(span.real)
            else "{}\u00a0=\u00a0{}"
        )
        return phrase(words, self.label, self.letters) if self.letters else self.label

    @property
    def ends(self) -> Ends:
        return self.tail, self.head


class _Brace(NamedTuple):
    arrow: Arrow
    side: complex  # a unit normal
    off: float  # millimetres from the vector

    @property
    def room(self) -> complex:
        """The side for the labels of the shorter vectors."""
        return self.side if self.off > _STAND_OFF else -self.side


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


def _is_buried(arrow: Arrow, arrows: Iterable[Arrow], least: float) -> bool:
    """Whether a long vector's head is lost between two that leave from there, so that it needs another."""
    back = arrow.tail - arrow.head
    leaving = (other for other in arrows if abs(other.tail - arrow.head) < 1e-3 * least < abs(back) - least)
    turns = [cmath.phase((other.head - other.tail) / back) for other in leaving if other.head != other.tail]
    return any(0.01 < turn < _FAN for turn in turns) and any(0.01 < -turn < _FAN for turn in turns)


def _note_for(figure: Figure, arrow: Arrow) -> Fact:
    assert arrow.label is not None and arrow.letters is not None
    length = abs(arrow.head - arrow.tail) / figure.scale
    if length < SPECK:
        drawn = figure.spell.units.on_paper(length)
        return phrase("{} is the line {}, only {} long.", arrow.label, arrow.letters, drawn)
    return phrase("{} is the line {}.", arrow.label, arrow.letters)


def draw_vectors(figure: Figure, arrows: Sequence[Arrow], middle: complex) -> None:
    """Of vectors along one line the shortest is named where it lies.

    A longer one is named on a brace if one side is free, and else together with the letters of its ends.
    """
    for arrow in arrows:
        figure.tag = arrow.tag
        figure.arrow(arrow.tail, arrow.head, arrow.pen)
        if not figure.window and _is_buried(arrow, arrows, figure.mm(_SECOND_HEAD)):
            figure.head(arrow.tail + 0.45 * (arrow.head - arrow.tail), arrow.head - arrow.tail, arrow.pen)

    def overlap(first: Arrow, second: Arrow) -> bool:
        return shared_length(first.ends, second.ends, figure.mm(_ONE_LINE)) > figure.mm(_SHARED)

    direct: list[Arrow] = []
    lettered: list[Arrow] = []
    braces: list[_Brace] = []
    points = figure.lettered_places
    parted = {arrow.ends for arrow in arrows if _is_parted(arrow.ends, points, figure.mm(_BY_A_POINT))}
    for arrow in sorted(arrows, key=lambda arrow: round(abs(arrow.head - arrow.tail) / figure.scale, 3)):
        if arrow.label is None or abs(arrow.head - arrow.tail) < figure.mm(1e-4):
            continue
        shorter = [other for other in direct if overlap(arrow, other)]
        # Under the brace of a link's own vector, the letter of a third point needs room.
        wide = arrow.absolute or abs(arrow.head - arrow.tail) > figure.mm(_BRACED)
        if not shorter and not (
            wide and not figure.window and _is_parted(arrow.ends, points, figure.mm(0.05))
        ):
            direct.append(arrow)
        elif all(map(figure.shows, arrow.ends)):
            taken = [other.side for other in braces if overlap(arrow, other.arrow)]
            sides = [s for s in _sides(arrow, middle) if all((s / other).real < 0 for other in taken)]
            if brace := _free_brace(figure, arrow, arrows, shorter, sides):
                braces.append(brace)
                _draw_brace(figure, brace, arrows)
            else:
                lettered.append(arrow)
                # An answer has the better claim to the room beside them both.
                direct = [other for other in direct if not (arrow.asked and other.spare and other in shorter)]

    for arrow in direct + lettered:
        assert arrow.label is not None
        figure.tag = arrow.tag
        # A link's own vector may have the image of a third point on it.
        long = not figure.window or abs(arrow.head - arrow.tail) > figure.mm(_WITH_LETTERS)
        sides = [brace.room for brace in braces if overlap(arrow, brace.arrow)] or _sides(arrow, middle)
        # In a detail, a vector that runs out of it is named if there is room.
        optional = not all(map(figure.shows, arrow.ends))
        # One that runs on past another is never left unnamed, or that one's label could mean either.
        optional |= arrow.spare and not any(overlap(arrow, other) for other in direct if arrow in lettered)
        figure.label_line(
            *arrow.ends,
            arrow.in_full if arrow in lettered or (long and arrow.ends in parted) else arrow.label,
            colour=arrow.pen.colour,
            towards=sides[0],
            optional=optional,
            note=_note_for(figure, arrow) if arrow.letters and not optional else (),
        )


def _is_parted(ends: Ends, points: Iterable[complex], within: float) -> bool:
    """Whether a point lies on a vector, so that a label could be taken to name only one part of it."""
    tail, span = ends[0], ends[1] - ends[0]
    places = [(at - tail) / span for at in points] if span else []
    return any(0.2 < at.real < 0.95 and abs(at.imag * span) < within for at in places)


def seen_from(ends: Ends, others: Iterable[Ends]) -> list[Ends]:
    """In axes that put the first one's tail at 0 and its head at 1."""
    tail, span = ends[0], ends[1] - ends[0]
    return [((start - tail) / span, (end - tail) / span) for start, end in others]


def gaps_at(along: float, others: Iterable[Ends]) -> list[float]:
    """How far to the left of a place on a vector the others pass, in the axes of `seen_from`."""
    gaps = [
        start.imag + (end - start).imag * (along - start.real) / (end - start).real
        for start, end in others
        if (start.real - along) * (end.real - along) < 0 and abs((end - start).real) > 1e-6
    ]
    return [gap for gap in gaps if abs(gap) > 1e-3]


def flank(ends: Ends, others: Iterable[Ends]) -> float:
    """The widest room beside a vector, up to the next one."""
    seen = seen_from(ends, others)
    beside = (gaps_at(along, seen) for along in (0.25, 0.5, 0.75))
    rooms = (
        min((way * gap for gap in gaps if way * gap > 0), default=math.inf)
        for gaps in beside
        for way in (1, -1)
    )
    return max(rooms) * abs(ends[1] - ends[0])


def cuts_at(level: float, others: Iterable[Ends]) -> list[float]:
    """Where the others cross a parallel to a vector, so far to its left, in the same axes."""
    return [
        start.real + (end - start).real * (level - start.imag) / (end - start).imag
        for start, end in others
        if (start.imag - level) * (end.imag - level) < 0
        and min(abs(start.imag - level), abs(end.imag - level)) > 1e-6
    ]


def _sides(arrow: Arrow, middle: complex) -> list[complex]:
    """Its unit normals, the one towards the outside of the polygon first."""
    span = arrow.head - arrow.tail
    normal = (1j if ((arrow.tail - middle) / span).imag > -1e-9 else -1j) * span / abs(span)
    return [normal, -normal]


def _free_brace(
    figure: Figure, arrow: Arrow, arrows: Sequence[Arrow], shorter: Sequence[Arrow], sides: Sequence[complex]
) -> _Brace | None:
    """One that meets no vector. It stands further off if the shorter ones have no room on the other side.

    With none shorter, that room is for the letter of the point that lies on the vector.
    """
    span = arrow.head - arrow.tail
    others, unit = seen_from(arrow.ends, (each.ends for each in arrows)), figure.scale / abs(span)
    flanks = [
        [gaps_at((tail + (head - tail) * at).real, others) for at in (0.35, 0.5, 0.65)]
        for tail, head in seen_from(arrow.ends, (each.ends for each in shorter or [arrow]))
    ]
    found = []
    for side in sides:
        left, off = (1 if (side / span).imag > 0 else -1), _STAND_OFF
        if any(all(any(0 < -left * gap < _BESIDE * unit for gap in at) for at in flank) for flank in flanks):
            if arrow.spare or not (arrow.absolute and shorter):
                continue
            depth = max(
                figure.lettering(other.label, 0j).depth_along(side) for other in shorter if other.label
            )
            off = 2 * depth * LABEL / SMALL + _PAST_A_LABEL
        cuts = [cut for far in (_CURL, _BESIDE - 2) for cut in cuts_at(left * (off + far) * unit, others)]
        gaps = [left * gap / unit for at in (0.25, 0.5) for gap in gaps_at(at, others)]
        if not any(2 * unit < cut < 1 - 2 * unit for cut in cuts) and not any(
            0 < gap < off + _BESIDE - 1 for gap in gaps
        ):
            found.append(_Brace(arrow, side, off))
    return min(found, key=lambda brace: brace.off, default=None)


def _cusp(brace: _Brace, arrows: Sequence[Arrow], scale: float) -> float:
    """How far along it the label stands: near the middle, and clear of other vectors."""
    span = brace.arrow.head - brace.arrow.tail
    others = seen_from(brace.arrow.ends, (each.ends for each in arrows))
    level = (brace.side * (brace.off + 5.0) * scale / span).imag
    cuts = cuts_at(level, others) + [at.real for ends in others for at in ends if abs(at.imag) < 1e-6]
    ample = 12 * scale / abs(span)
    return max((0.5, 0.6, 0.4, 0.7, 0.3, 0.8), key=lambda at: min([ample, *(abs(at - cut) for cut in cuts)]))


def _draw_brace(figure: Figure, brace: _Brace, arrows: Sequence[Arrow]) -> None:
    arrow, side, off = brace
    assert arrow.label is not None
    figure.tag = arrow.tag
    span, offset = arrow.head - arrow.tail, figure.mm(off) * side
    curl = min(figure.mm(_CURL), abs(span) / 10)
    cusp = arrow.tail + _cusp(brace, arrows, figure.scale) * span + offset + 2 * curl * side
    pen, halves = Pen("dimension", 0.18, arrow.pen.colour), []
    for end, inward in ((arrow.tail, span / abs(span)), (arrow.head, -span / abs(span))):
        rise = [end + offset + curl * ((1 - way.real) * inward + way.imag * side) for way in _QUARTER]
        peak = [cusp - curl * ((1 - way.imag) * inward + way.real * side) for way in _QUARTER]
        halves.append([end + figure.mm(_STAND_OFF) * side] * (off > _STAND_OFF) + rise + peak)
    figure.line(halves[0] + halves[1][-2::-1], pen, bold=off == _STAND_OFF)
    figure.label(cusp, arrow.label, size=LABEL, colour=pen.colour, towards=side)
