"""Pointing at a centre that is off the page, or at infinity. Sizes are millimetres of paper."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from kinedraft.board.geometry import Line, dot
from kinedraft.page.bounds import Box
from kinedraft.page.items import Pen
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.style import BODY, LABEL
from kinedraft.sheets.text.notation import Words

SHORTEST = 14.0  # that a broken line may be

_ZIGZAG = (-9.0, -8.4 + 1.3j, -7.2 - 1.3j, -6.6, 0.0)  # from the tip
_ARROW = 8.0
_FROM_POINTS, _FROM_ARROWS = 11.0, 26.0  # that an arrow's tip keeps, to leave room for its label
_APART = 1.1  # of each of the two parallel arrows from their line


def _way_out(start: complex, way: complex, box: Box) -> float:
    """How far it is from a point to the edge of a box; 0 from outside it."""
    across = (
        ((box.right if way.real > 0 else box.left) - start.real) / way.real if abs(way.real) > 1e-9 else inf
    )
    up = ((box.top if way.imag > 0 else box.bottom) - start.imag) / way.imag if abs(way.imag) > 1e-9 else inf
    return max(min(across, up), 0.0)


def pointer_tip(figure: Figure, start: complex, centre: complex, box: Box) -> complex:
    """Where a line towards a far centre ends: at the edge of the diagram, or just past a point there."""
    way, whole = (centre - start) / abs(centre - start), 0.95 * abs(centre - start)
    length = max(_way_out(start, way, box), figure.mm(SHORTEST))
    tips = [start + way * min(length + figure.mm(more), whole) for more in (0, 4, 8, 12)]
    return max(tips, key=lambda tip: min(_clearance(figure, tip - way * figure.mm(4)), 8.0))


def _clearance(figure: Figure, at: complex) -> float:
    """Millimetres to the nearest lettered point."""
    return min((abs(at / figure.scale - point) for point in figure.obstacles.points), default=inf)


def has_room(figure: Figure, start: complex, tip: complex, others: Iterable[complex]) -> bool:
    """Whether an arrow would end clear of the links, the lettered points and the tips of other arrows."""
    back = (start - tip) / abs(start - tip) * figure.mm(-_ZIGZAG[0].real)
    return (
        _clearance(figure, tip) >= _FROM_POINTS
        and all(abs(tip - other) >= figure.mm(_FROM_ARROWS) for other in others)
        and not figure.crossings(tip + back, tip - back, 2.5, thin=0.0)
    )


def broken_line(figure: Figure, start: complex, tip: complex, words: Words, shun: complex) -> None:
    """Towards a far centre: a line, a break, and an arrow labelled away from `shun`."""
    style, way = figure.style, (tip - start) / abs(tip - start)
    step = way * figure.mm(1.0)
    figure.line([start, *(tip + step * corner for corner in _ZIGZAG)], style.construction)
    figure.head(tip, way, style.result)
    side = way * (0.6 + 1j if ((start - shun) / way).imag >= 0 else 0.6 - 1j)
    figure.label(tip, words, size=BODY, colour=style.blue, towards=side)
    middle = tip + figure.mm(8 * side.real)
    figure.reserve([middle + figure.mm(1.0) * corner for corner in (12 + 3j, 12 - 3j, -12 + 3j, -12 - 3j)])


def infinity_arrows(figure: Figure, line: Line, box: Box, words: Words) -> complex:
    """Two parallel arrows astride a line, at the nearest place along it that is clear. Gives their tip."""
    style, obstacles, start = figure.style, figure.obstacles, complex(line.point) / figure.scale

    def cost(place: tuple[complex, float]) -> float:
        way, distance = place
        tail, tip = start + way * distance, start + way * (distance + _ARROW + 5)
        near = obstacles.crossings(tail, tip, 3.6)
        astray = [
            s for s in near if max(abs(((complex(*s[k : k + 2]) - start) / way).imag) for k in (0, 2)) > 0.1
        ]
        crowding = sum(5.0 if segment[5] else 1.0 for segment in astray)
        crowding += sum(6.0 if segment[5] else 0.5 for segment in near if segment not in astray)
        crowding += 4 * sum(abs(point - (tail + tip) / 2) < 9 for point in obstacles.points)
        outside = figure.mm(distance + _ARROW / 2) > _way_out(line.point, way, box)
        inwards = dot(way, box.centre - line.point) > 0
        return min(crowding, 12) + distance / 15 + 6 * outside + 1.0 * bool(inwards) - 0.01 * way.imag

    ways = complex(line.direction), -complex(line.direction)
    way, distance = min(((way, float(far)) for way in ways for far in range(8, 80, 4)), key=cost)
    tail, tip = (line.point + way * figure.mm(far) for far in (distance, distance + _ARROW))
    figure.line((line.point, tail + way * figure.mm(2.0)), style.construction)
    # The block's letters would otherwise be wedged against this line.
    obstacles.add_line((start, complex(tail) / figure.scale), 1.4)
    pen = Pen("construction", 0.25, style.blue)
    for side in (-1, 1):
        aside = 1j * side * way * figure.mm(_APART)
        figure.line((tail + aside, tip + aside), pen)
        figure.head(tip + aside, way, pen, 2.4)
    figure.label(tip, words, size=LABEL, colour=style.blue, towards=way, clear=0.6)
    figure.reserve([tip + figure.mm(1.0) * reach for reach in (15, -15, 5j, -5j)])
    return complex(tip)
