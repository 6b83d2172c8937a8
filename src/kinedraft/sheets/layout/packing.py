"""Arranging figures in plain columns or rows, under a page's heading or beside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.hull import Hull, hull_of

# The least gaps, in millimetres.
BETWEEN = 9.0  # two figures
UNDER = 4.0  # a figure and the heading, whose last line has space under it
INSET = 2.0  # a figure and the edge of the area, which labels may still reach

_EASY = 18.0  # between two figures: a wider gap looks no better
_ABREAST = 4.0  # how far down a figure must reach past the top of the one before it, at least
_LEVELLED = (
    30.0  # how far a figure may be moved to bring its caption level with the next; twice that in a row
)
_SAMPLES = (np.linspace(0.04, 0.96, 10)[:, None] + 1j * np.linspace(0.05, 0.95, 8)).ravel()


class Packing(NamedTuple):
    heading: Box  # the one of the heading's shapes that is used
    shifts: list[complex]  # of each figure
    cells: Sequence[Box] = ()  # the part of the page that each has to itself, unless they are nested
    taken: Sequence[Box] = ()  # where the cells interlock: what else the first figure's labels must keep off


class _Grid(NamedTuple):
    """Figures dealt into columns, or into rows."""

    columns: bool
    groups: Sequence[Sequence[int]]
    oddness: float = 0.0  # how much less readily it is read, as millimetres of blank paper


# The same figures come up again and again while scales are tried.
@lru_cache(maxsize=64)
def fit_plainly(hulls: tuple[Hull, ...], area: Box, headings: tuple[Box, ...], odd: bool = True) -> bool:
    """`headings` are the shapes that the heading can take in the top left corner, the widest first.

    An `odd` packing has the last figure or a small one in a column of its own, or the first beside the
    heading.
    """
    return any(odd or not oddness for _, oddness in _ways(hulls, area, headings))


def evenest(hulls: Sequence[Hull], area: Box, headings: Sequence[Box]) -> Packing | None:
    """Of the plain packings, that which leaves neither a large blank nor a narrow gap."""
    ways = list(_ways(hulls, area, headings))
    if not ways[1:]:
        return ways[0][0] if ways else None
    spots = complex(area.left, area.bottom) + _SAMPLES.real * area.width + 1j * _SAMPLES.imag * area.height
    speck = hull_of([0j])

    def fault(packing: Packing, oddness: float) -> float:
        placed = [hull.moved(shift) for hull, shift in zip(hulls, packing.shifts, strict=True)]
        inked = [*placed, hull_of(packing.heading.corners)]
        blank = np.min([hull.gaps_to(speck, spots) for hull in inked], 0).clip(0)
        gap = min((first.parting(second)[0] for first, second in combinations(placed, 2)), default=_EASY)
        narrowed = packing.heading is not headings[0]
        return float(np.sqrt((blank**2).mean())) + 0.5 * max(_EASY - gap, 0) + oddness + 4.0 * narrowed

    return min(ways, key=lambda way: fault(*way))[0]


@lru_cache(maxsize=16)
def room_in(area: Box) -> Box:
    """A figure beside the heading starts no higher than the title's letters."""
    return area.grown(-INSET)._replace(top=area.top - 2 * INSET)


def reads_on(first: Box, second: Box) -> bool:
    """Whether the eye comes to the second after the first: it is beneath, or to the right and not above."""
    return second.top <= first.bottom or (second.left >= first.right and second.bottom < first.top - BETWEEN)


def _ways(hulls: Sequence[Hull], area: Box, headings: Sequence[Box]) -> Iterator[tuple[Packing, float]]:
    room = room_in(area)
    sizes = [(right - left, top - bottom) for _, (left, bottom, right, top), _ in hulls]
    if sum(width * height for width, height in sizes) > room.width * room.height:
        return
    if any(width > room.width or height > room.height for width, height in sizes):
        return
    width, height = sizes[0]
    later = tuple(sizes[1:])
    for heading in headings:
        # Each try gives the room, the size of the first cell, and the corner of that cell that is left free.
        under, beside = heading.bottom - UNDER, heading.right + BETWEEN
        tries = [(room._replace(top=under), sizes[0], room.left, under)] if heading is headings[0] else []
        if heading.width < 0.75 * area.width:
            tries += [
                (room, (max(width, heading.right - room.left), height + room.top - under), room.left, under),
                (room, (width + beside - room.left, max(height, room.top - under)), beside, room.top),
            ]
        for within, first, left, top in tries:
            for grid, most_wide, most_high in _most_for_first(later, within):
                if first[0] <= most_wide and first[1] <= most_high:
                    cells = _cells([first, *sizes[1:]], grid, within)
                    cells[0] = cells[0]._replace(left=left, top=top)
                    if shifts := _settled(hulls, cells):
                        # A small figure looks lost in a column of its own, beside a column of two.
                        lost = (
                            grid.columns
                            and len(grid.groups) == 2 < len(hulls)
                            and height < 0.42 * room.height
                        )
                        yield Packing(heading, shifts, cells), grid.oddness + 6.0 * (left == beside or lost)


@lru_cache(maxsize=256)
def _most_for_first(later: tuple[tuple[float, float], ...], room: Box) -> list[tuple[_Grid, float, float]]:
    """Each grid that holds the later figures, with the width and height that it leaves for the first."""
    found, whole, sizes = [], (room.width, room.height), [(0.0, 0.0), *later]
    for grid in _grids(len(sizes)):
        across, along = (0, 1) if grid.columns else (1, 0)
        broad, long = whole[across], whole[along]
        for group in grid.groups[1:]:
            broad -= max([sizes[k][across] for k in group]) + BETWEEN
            if sum([sizes[k][along] + BETWEEN for k in group]) - BETWEEN > whole[along]:
                broad = -1.0
        for k in grid.groups[0][1:]:
            long = long - sizes[k][along] - BETWEEN if sizes[k][across] <= broad else -1.0
        if broad > 0 and long > 0:
            found.append((grid, broad, long) if grid.columns else (grid, long, broad))
    return found


@cache
def _grids(count: int) -> list[_Grid]:
    every = range(count)
    if count <= 2:
        return [_Grid(True, [[k] for k in every]), _Grid(False, [[k] for k in every])][:count]
    first_apart = [_Grid(columns, [every[:1], every[1:]]) for columns in (True, False)]
    if count == 3:
        last_apart = [_Grid(columns, [every[:2], every[2:]], 5.0 * columns) for columns in (True, False)]
        return [*first_apart, *last_apart, _Grid(False, [every]), _Grid(True, [every])]
    # Many figures read best in rows.
    rows = [_Grid(False, [every[k : k + across] for k in every[::across]]) for across in range(1, count + 1)]
    return [*rows, *first_apart, _Grid(False, [every[:1], every[1:3], every[3:]])]


def _cells(sizes: list[tuple[float, float]], grid: _Grid, room: Box) -> list[Box]:
    """The room cut into a cell for each size. Those of one column or row share its spare room equally."""
    across, along = (0, 1) if grid.columns else (1, 0)
    spans = (room.left, room.right), (-room.top, -room.bottom)
    bands = _spans([max([sizes[k][across] for k in group]) for group in grid.groups], *spans[across])
    cells = []
    for group, band in zip(grid.groups, bands, strict=True):
        for part in _spans([sizes[k][along] for k in group], *spans[along]):
            (left, right), (top, bottom) = (band, part) if grid.columns else (part, band)
            cells.append(Box(left, -bottom, right, -top))
    return cells


def _spans(lengths: list[float], start: float, end: float) -> list[tuple[float, float]]:
    spare = (end - start - sum(lengths) - BETWEEN * (len(lengths) - 1)) / len(lengths)
    spans = []
    for length in lengths:
        spans.append((start, start + length + spare))
        start += length + spare + BETWEEN
    return spans


def _settled(hulls: Sequence[Hull], cells: Sequence[Box]) -> list[complex] | None:
    """Each in the middle of its cell, but moved up or down to read in order and to level the captions."""
    shifts = [cell.centre - hull.box.centre for hull, cell in zip(hulls, cells, strict=True)]

    def box(k: int) -> Box:
        return hulls[k].box.moved(shifts[k])

    def hung(k: int) -> float:
        return (hulls[k].hung + shifts[k]).imag

    def lift(k: int, by: float) -> float:
        """As far as its cell allows."""
        return min(max(by, cells[k].bottom - box(k).bottom), cells[k].top - box(k).top)

    for k, after in pairwise(range(len(hulls))):
        if cells[after].left > cells[k].right:
            if (above := hung(after) + _ABREAST - box(k).top) > 0:
                # The one that has a column to itself gives way.
                free, by = (k, above) if cells[k].height > cells[after].height else (after, -above)
                shifts[free] += 1j * lift(free, by)
            if not reads_on(box(k), box(after)):
                return None
    for low, high in combinations(sorted(range(len(hulls)), key=lambda k: box(k).bottom), 2):
        step = hung(low) - hung(high)
        if abs(step) < _LEVELLED * (2 if cells[low].height == cells[high].height else 1):
            down = lift(high, step)
            if abs(lift(low, down - step) - (down - step)) < 1e-6:
                before = shifts[high], shifts[low]
                shifts[high] += 1j * down
                shifts[low] += 1j * (down - step)
                if not all(reads_on(box(k), box(k + 1)) for k in range(len(hulls) - 1)):
                    shifts[high], shifts[low] = before
    return shifts
