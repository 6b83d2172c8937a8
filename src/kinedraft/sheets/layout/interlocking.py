"""Rectangles to draw in, fitted round a linkage: in the crook of an L, or under the lines for answers.

The page is cut into small squares, so that every place for a rectangle is tested at once.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.hull import Floats
from kinedraft.sheets.layout.nesting import Truths
from kinedraft.sheets.layout.packing import INSET, UNDER, Packing
from kinedraft.sheets.layout.panels import Panel

_SQUARE = 2.0  # millimetres
_GAP = 5.0  # from a rectangle to the linkage, or to the other rectangle
_TRIES = 7  # places for the linkage, across the page
_ROOMY = 14.0  # squares of play: a rectangle with more is no better off


class _Footprint:
    """The squares that a figure covers or encloses, counted from the bottom left corner of its box."""

    def __init__(self, panel: Panel) -> None:
        box = panel.hull.box
        places = (panel.ink(_SQUARE) - complex(box.left, box.bottom)) / _SQUARE
        across, up = (np.maximum(part, 0).astype(int) for part in (places.real, places.imag))
        marked = np.zeros((across.max() + 1, up.max() + 1), bool)
        marked[across, up] = True
        self._covered = _spanned(marked) & _spanned(marked.T).T
        self._sums = np.zeros(np.add(marked.shape, 1), np.int32)
        self._sums[1:, 1:] = self._covered.cumsum(0).cumsum(1)

    def clear(self, box: Box, across: Floats, up: Floats) -> Truths:
        """Whether the box misses the ink, for each shift across (a row) and each shift up."""
        wide, high = self._covered.shape
        left, right = _squares(box.left + across, box.right + across, wide)
        bottom, top = _squares(box.bottom + up, box.top + up, high)
        strips = self._sums[right] - self._sums[left]
        return np.asarray(strips[:, top] == strips[:, bottom])

    def misses(self, box: Box) -> bool:
        left, bottom = max(math.floor(box.left / _SQUARE), 0), max(math.floor(box.bottom / _SQUARE), 0)
        right, top = max(math.ceil(box.right / _SQUARE), 0), max(math.ceil(box.top / _SQUARE), 0)
        return not self._covered[left:right, bottom:top].any()


def _spanned(marked: Truths) -> Truths:
    """From the first mark of each column to its last."""
    return np.asarray(np.logical_or.accumulate(marked) & np.logical_or.accumulate(marked[::-1])[::-1])


def _squares(low: Floats, high: Floats, count: int) -> list[NDArray[np.int_]]:
    return [
        np.minimum(np.maximum(edge, 0), count).astype(int)
        for edge in (np.floor(low / _SQUARE), np.ceil(high / _SQUARE))
    ]


def interlocked(
    linkage: Panel, rooms: Sequence[Box], area: Box, taken: Sequence[Box], headings: Sequence[Box]
) -> Packing | None:
    """For up to two `rooms`, under the widest heading that allows it. Nothing goes on what is `taken`."""
    page, box = area.grown(-INSET), linkage.hull.box
    play = _play(page, box)
    if not all(steps.size for each in (box, *rooms) for steps in _play(page, each)):
        return None
    ink, corner = _Footprint(linkage), complex(page.left, page.bottom)
    sizes = [Box(0, 0, room.width, room.height) for room in rooms]
    beside = [_beside_ink(ink, size, page, play) for size in sizes]
    for heading in headings:
        blocks = [block.grown(UNDER) for block in (heading, *taken)]
        allowed = np.all([ink.clear(block.moved(-corner), -play[0], -play[1]) for block in blocks], 0)
        open_to = [_outside(blocks, size, page) for size in sizes]
        ways = []
        for i, j in _some(allowed):
            free = [
                each & near[len(play[0]) - 1 - i :, len(play[1]) - 1 - j :][: len(each), : len(each[0])]
                for each, near in zip(open_to, beside, strict=True)
            ]
            # The linkage comes first, so it keeps to the top left.
            ways += [
                (math.sqrt(min([_ROOMY**2, *(places.sum() for places in way)])) + 0.02 * (j - i), i, j, way)
                for way in _in_order(free, sizes)
            ]
        if ways:
            _, i, j, way = max(ways, key=lambda way: way[0])
            origin = corner + _SQUARE * complex(i, j)
            cells = [size.moved(corner + at) for size, at in zip(sizes, _central(way), strict=True)]
            _widen(cells, page, blocks, ink, origin)
            _line_up(cells)
            shifts = [cell.centre - room.centre for cell, room in zip(cells, rooms, strict=True)]
            shift = origin - complex(box.left, box.bottom)
            return Packing(heading, [shift, *shifts], [box.moved(shift), *cells], (heading, *taken))
    return None


def _play(page: Box, box: Box) -> tuple[Floats, Floats]:
    """How far across, and how far up, the box can be moved from the bottom left corner of the page."""
    across, up = page.width - box.width, page.height - box.height
    return np.arange(0.0, across + 1e-9, _SQUARE), np.arange(0.0, up + 1e-9, _SQUARE)


def _beside_ink(ink: _Footprint, size: Box, page: Box, play: tuple[Floats, Floats]) -> Truths:
    """For every place relative to the linkage."""
    across, up = (np.append(-own[:0:-1], steps) for own, steps in zip(play, _play(page, size), strict=True))
    return ink.clear(size.grown(_GAP), across, up)


def _outside(blocks: Sequence[Box], size: Box, page: Box) -> Truths:
    across, up = _play(page, size)
    lefts, bottoms = page.left + across, page.bottom + up
    free = np.ones((len(across), len(up)), bool)
    for block in blocks:
        columns = slice(lefts.searchsorted(block.left - size.width, "right"), lefts.searchsorted(block.right))
        rows = slice(
            bottoms.searchsorted(block.bottom - size.height, "right"), bottoms.searchsorted(block.top)
        )
        free[columns, rows] = False
    return free


def _some(allowed: Truths) -> Iterator[tuple[int, int]]:
    """The lowest and the highest allowed place, in each of a few columns."""
    columns = np.flatnonzero(allowed.any(1)).tolist()
    for i in sorted({columns[k * (len(columns) - 1) // (_TRIES - 1)] for k in range(_TRIES) if columns}):
        rows = np.flatnonzero(allowed[i]).tolist()
        yield from ((i, j) for j in sorted({rows[0], rows[-1]}))


def _in_order(free: list[Truths], sizes: Sequence[Box]) -> Iterator[list[Truths]]:
    """The free places of each room, cut by a line that has the first above it, or else to its left."""
    if not all(places.any() for places in free):
        return
    if not free[1:]:
        yield free
        return
    for axis, low, high in ((1, 1, 0), (0, 0, 1)):
        length = math.ceil((sizes[low][2 + axis] + _GAP) / _SQUARE)
        least = int(free[low].any(1 - axis).argmax())
        most = int(np.flatnonzero(free[high].any(1 - axis))[-1])
        if least + length <= most:
            line, way = (least + most - length) // 2, [places.copy() for places in free]
            way[low].swapaxes(0, axis)[line + 1 :] = False
            way[high].swapaxes(0, axis)[: line + length] = False
            yield way


def _central(way: Sequence[Truths]) -> Iterator[complex]:
    """The most central of each room's places."""
    for free in way:
        across, up = np.nonzero(free)
        places = _SQUARE * (across + 1j * up)
        yield complex(places[abs(places - places.mean()).argmin()])


def _widen(cells: list[Box], page: Box, blocks: Sequence[Box], ink: _Footprint, origin: complex) -> None:
    """Move each edge of each cell outwards in turn, until it meets something."""
    edges = [(k, edge) for k in range(len(cells)) for edge in range(4)]
    while edges:
        k, edge = edges.pop(0)
        sides = list(cells[k])
        sides[edge] += _SQUARE if edge > 1 else -_SQUARE
        sides[edge] = (min if edge > 1 else max)(sides[edge], page[edge])
        wider, others = Box(*sides), [cell.grown(_GAP) for cell in cells if cell is not cells[k]]
        if (
            wider != cells[k]
            and ink.misses(wider.grown(_GAP).moved(-origin))
            and not any(_overlap(wider, other) for other in (*blocks, *others))
        ):
            cells[k] = wider
            edges.append((k, edge))


def _line_up(cells: list[Box]) -> None:
    """Edges that the squares have left nearly in line."""
    for edge in range(4):
        places = [cell[edge] for cell in cells]
        if places and max(places) - min(places) <= _SQUARE:
            inner = {Box._fields[edge]: min(places) if edge > 1 else max(places)}
            cells[:] = [cell._replace(**inner) for cell in cells]


def _overlap(one: Box, other: Box) -> bool:
    return (
        one.left < other.right
        and other.left < one.right
        and one.bottom < other.top
        and other.bottom < one.top
    )
