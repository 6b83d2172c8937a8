"""A diagram's vectors, named so that each label belongs to one arrow and its extent is plain."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.text.notation import Words

# Millimetres of paper.
_ONE_LINE = 1.0  # vectors that stay as close as this look like one line
_SHARED = 3.0  # the least stretch that two must share to be confused
_FIRST_OFFSET = 3.0
_LABEL = 10 + 5j  # the width and height of a usual one, which must fit between two arrows
_CLEAR = 2.5  # the crowding of a side that has room for an arrow which is not essential

Ends = tuple[complex, complex]


class Arrow(NamedTuple):
    tail: complex
    head: complex
    label: Words | None
    pen: Pen
    tag: Tag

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
    return high - low if apart <= gap and abs(slope) < 0.2 else 0.0


def draw_vectors(figure: Figure, arrows: Sequence[Arrow], middle: complex) -> None:
    """Of vectors along one line, the shorter are named where they lie, the longer on arrows set beside it."""
    for arrow in arrows:
        figure.tag = arrow.tag
        figure.arrow(arrow.tail, arrow.head, arrow.pen)

    def overlap(first: Arrow, second: Arrow) -> bool:
        return shared_length(first.ends, second.ends, figure.mm(_ONE_LINE)) > figure.mm(_SHARED)

    direct: list[Arrow] = []
    offsets: list[tuple[Arrow, complex]] = []
    for arrow in sorted(arrows, key=lambda arrow: round(abs(arrow.head - arrow.tail) / figure.scale, 3)):
        if arrow.label is None or abs(arrow.head - arrow.tail) < figure.mm(1e-4):
            continue
        if not any(overlap(arrow, other) for other in direct) and not _is_parted(figure, arrow, middle):
            direct.append(arrow)
        elif all(map(figure.shows, arrow.ends)):
            under = [offset for other, offset in offsets if overlap(arrow, other)]
            offsets.append((arrow, _offset(figure, arrow, max(under, key=abs, default=0j), middle)))
    for arrow, offset in offsets:
        _draw_beside(figure, arrow, offset)
    for arrow in direct:
        assert arrow.label is not None
        figure.tag = arrow.tag
        away = (-offset for other, offset in offsets if overlap(arrow, other))
        towards = next(away, (arrow.tail + arrow.head) / 2 - middle)
        # In a detail, a vector that only passes through is named if there is room.
        passing = not all(map(figure.shows, arrow.ends))
        figure.label_line(
            *arrow.ends, arrow.label, colour=arrow.pen.colour, towards=towards, optional=passing
        )


def _is_parted(figure: Figure, arrow: Arrow, middle: complex) -> bool:
    """Whether an image on the vector would make its label seem to name one part, and there is room beside."""
    span = arrow.head - arrow.tail
    places = ((at - arrow.tail) / span for at in figure.named_places)
    parted = not figure.window and any(abs(at.imag) < 1e-6 and 0.1 < at.real < 0.9 for at in places)
    return parted and _clearer_side(figure, arrow, middle)[0] < _CLEAR


def _offset(figure: Figure, arrow: Arrow, under: complex, middle: complex) -> complex:
    """Outside the arrows that are there already, or else on the clearer side."""
    if not under:
        return _FIRST_OFFSET * _clearer_side(figure, arrow, middle)[1]
    way = under / abs(under)
    return under + way * figure.mm(3.0 + abs(way.real) * _LABEL.real + abs(way.imag) * _LABEL.imag)


def _clearer_side(figure: Figure, arrow: Arrow, middle: complex) -> tuple[float, complex]:
    """How crowded it is, and a millimetre towards it. A line along it counts for more than one across."""
    span = arrow.head - arrow.tail
    normal = figure.mm(1.0) * 1j * span / abs(span)
    if ((arrow.tail + span / 2 - middle) / normal).real < 0:
        normal = -normal

    def crowding(side: complex) -> float:
        marks = [arrow.tail + side * (_FIRST_OFFSET + 2.5) + k / 7 * span for k in range(1, 7)]
        return sum(figure.crossings_of([(start, end, 4.0) for start, end in pairwise(marks)]))

    return min(((crowding(side), side) for side in (normal, -normal)), key=itemgetter(0))


def _draw_beside(figure: Figure, arrow: Arrow, offset: complex) -> None:
    """Like a dimension: a thin arrow between two extension lines."""
    assert arrow.label is not None
    figure.tag = arrow.tag
    thin, step = Pen("dimension", 0.18, arrow.pen.colour), figure.mm(1.0) * offset / abs(offset)
    tail, head = arrow.tail + offset, arrow.head + offset
    for end in arrow.ends:
        figure.line((end + step, end + offset + step), thin)
    figure.line((tail, head), thin, bold=True)
    figure.head(head, head - tail, thin, min(2.4, 0.5 * abs(head - tail) / figure.scale))
    figure.label_line(tail, head, arrow.label, colour=arrow.pen.colour, towards=offset)
