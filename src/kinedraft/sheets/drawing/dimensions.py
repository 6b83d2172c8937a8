"""Dimensions of lengths, angles and radii, and the curved arrow of a turning."""

from __future__ import annotations

import cmath
import math

from kinedraft.page.items import Pen
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import likely_room
from kinedraft.sheets.drawing.placing import place_all
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words

_HEAD = 2.2
_GAP = 1.8  # between a point and its extension line
_OVERRUN = 1.2
_WIDE = 20.0  # the radius of an arc that has room for its label inside
_FULL = 700  # lines on a figure that leave no hope of room


def dimension_line(figure: Figure, start: complex, end: complex, words: Words, towards: complex = 0j) -> None:
    """A line with a head at each end; they stand outside where it is short."""
    pen, length = figure.style.dimension, abs(end - start) / figure.scale
    if length < 1e-6:
        return
    way = (end - start) / abs(end - start)
    inside = length > 2.6 * _HEAD
    tail = 0 if inside else way * figure.mm(_HEAD + 1.3)
    figure.line((start - tail, end + tail), pen, bold=True)
    figure.head(end, way if inside else -way, pen, _HEAD)
    figure.head(start, -way if inside else way, pen, _HEAD)
    figure.label_line(start, end, words, size=SMALL, towards=towards)


def extension_line(figure: Figure, point: complex, foot: complex, gap: float = _GAP) -> None:
    if abs(foot - point) > figure.mm(gap):
        way = (foot - point) / abs(foot - point)
        figure.line((point + way * figure.mm(gap), foot + way * figure.mm(_OVERRUN)), figure.style.dimension)


def linear_dimension(
    figure: Figure,
    start: complex,
    end: complex,
    words: Words,
    offset: float = 8.0,
    gaps: tuple[float, float] = (_GAP, _GAP),
) -> None:
    """The distance between two points, on a line `offset` millimetres to the left of them."""
    if start == end:
        return
    aside = 1j * (end - start) / abs(end - start) * figure.mm(offset)
    extension_line(figure, start, start + aside, gaps[0])
    extension_line(figure, end, end + aside, gaps[1])
    dimension_line(figure, start + aside, end + aside, words, aside)


def clear_offset(figure: Figure, start: complex, end: complex, away_from: complex) -> float | None:
    """An offset at which a dimension would cross no heavy line and crowd no other, if there is one."""
    first, last = start / figure.scale, end / figure.scale
    if abs(last - first) < 9 or figure.window or len(figure.obstacles.segments) > _FULL:
        return None
    way = (last - first) / abs(last - first)
    side = -1 if ((away_from - start) / way).imag > 0 else 1
    best, least = None, 2.6
    for cost, offset in enumerate((7 * side, 12 * side, -7 * side, -12 * side)):
        aside = 1j * way * offset
        near = figure.obstacles.crossings(first + aside, last + aside, 1.6)
        if any(bold or _is_parallel(complex(x1 - x0, y1 - y0), way) for x0, y0, x1, y1, _, bold in near):
            continue
        out = aside * figure.scale
        crossed = sum(figure.crossings(p + out * 3.6 / abs(offset), p + out, 0.4) for p in (start, end))
        if (total := 0.3 * cost + 0.5 * len(near) + crossed) < least:
            best, least = offset, total
        if least <= 0.3 * (cost + 1):
            break
    return best


def _is_parallel(span: complex, way: complex) -> bool:
    return abs(span) > 8 and abs((span / way).imag) < 0.25 * abs(span)


def curved_arrow(
    figure: Figure, centre: complex, radius: float, start: float, sweep: float, pen: Pen, both: bool = False
) -> None:
    """An arc of a radius in millimetres, with a head at its end or at both."""
    figure.arc(centre, figure.mm(radius), start, sweep, pen)
    length = min(_HEAD + pen.width, abs(sweep) * radius * (0.4 if both else 0.7))
    for tip, way in ((start + sweep, sweep), (start, -sweep))[: 1 + both]:
        end = cmath.rect(figure.mm(radius), tip)
        if length > 0.3:
            figure.head(
                centre + end, end - end * cmath.rect(1, -math.copysign(length / radius, way)), pen, length
            )


def angular_dimension(
    figure: Figure,
    centre: complex,
    start: float,
    sweep: float,
    words: Words,
    radius: float = 10.0,
    both: bool = False,
    pen: Pen | None = None,
    brief: Words | None = None,
) -> None:
    """An angle, on an arc of a radius in millimetres. The lines that make it are not drawn."""
    pen = pen or figure.style.dimension
    curved_arrow(figure, centre, radius, start, sweep, pen, both)
    label_arc(figure, centre, radius, start, sweep, words, pen.colour, brief)


def label_arc(
    figure: Figure,
    centre: complex,
    radius: float,
    start: float,
    sweep: float,
    words: Words,
    colour: str,
    brief: Words | None = None,
) -> None:
    """Where the words would need a leader, the `brief` ones stand by the arc instead."""
    # Near the end of a short arc the words would stand outside its angle.
    shares = (0.5, 0.35, 0.65, 0.2, 0.8) if abs(sweep) * radius > _WIDE else (0.5, 0.35, 0.65)
    middle, *ways = (cmath.rect(1, start + sweep * share) for share in shares)
    sides = (1, -1) if radius > _WIDE else (1,)
    others = [(centre + way * figure.mm(radius), way * side) for side in sides for way in ways]
    at, clear = centre + middle * figure.mm(radius), 0.8 * (radius > _WIDE)
    if brief is None:
        figure.label(at, words, colour=colour, towards=middle, clear=clear, elsewhere=others)
        return
    elsewhere = tuple((place / figure.scale, side) for place, side in others)
    whole, short = (
        figure.lettering(each, at, colour)._replace(towards=middle, clear=clear, elsewhere=elsewhere)
        for each in (words, brief)
    )
    figure.reserve(corner * figure.scale for corner in likely_room(whole))

    def choose(figure: Figure) -> None:
        for label in (whole, short):
            ((_, place),) = place_all([label._replace(optional=True)], figure.obstacles, lambda _: False)
            if place:
                figure.put(label, place)
                return
        figure.leave(short)

    figure.defer(choose)


def radius_dimension(figure: Figure, centre: complex, radius: float, words: Words, near: float = 2.3) -> None:
    """An arrow from the centre to the rim, in the clearest direction about `near`."""
    inner, outer = min(figure.mm(4), radius / 2), radius + figure.mm(2)
    ways = [cmath.rect(1, near + turn) for turn in (0, 0.5, -0.5, 1.1, -1.1, 1.7, -1.7, 2.4, -2.4, 3.1)]
    way = min(ways, key=lambda way: figure.crossings(centre + way * inner, centre + way * outer, 2.0))
    rim = centre + way * radius
    figure.line((centre, rim), figure.style.dimension)
    figure.head(rim, way, figure.style.dimension, min(_HEAD, radius / figure.scale / 2))
    figure.label_line(centre + way * radius * 0.25, rim, words, size=SMALL)
