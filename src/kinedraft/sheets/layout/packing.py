"""Arranging figures in columns or rows on a page, under its heading or beside it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial, reduce
from itertools import accumulate, combinations, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.hull import Floats, Hull, hull_of

_UNDER = 0.8  # the least gap between a figure and the heading, whose last line has space under it
_BETWEEN = 5.0  # and between two figures
_MOST_NESTED = 3
_GRID = (np.linspace(0, 1, 5)[:, None] + 1j * np.linspace(0, 1, 7)).ravel()  # across, and down

Truths = NDArray[np.bool_]


class Packing(NamedTuple):
    heading: Box  # the one of the heading's shapes that is used
    shifts: list[complex]  # of each figure


def way_to_pack(hulls: Sequence[Hull], area: Box, headings: Sequence[Box]) -> Callable[[], Packing] | None:
    """None if they cannot be packed, which is much quicker to learn than their best places are.

    `headings` are the shapes that the heading can take in the top left corner, the widest first.
    """
    boxes = [hull.box for hull in hulls]
    if any(box.width > area.width or box.height > area.height for box in boxes):
        return None
    if sum(box.width * box.height for box in boxes) > 1.3 * area.width * area.height:
        return None
    for heading in headings:
        if (shifts := _in_order(boxes, area, heading, heading is headings[0])) is not None:
            return partial(Packing, heading, shifts)
    return _nested(hulls, area, headings) if len(hulls) <= _MOST_NESTED else None


def _in_order(boxes: list[Box], area: Box, heading: Box, full: bool) -> list[complex] | None:
    """Plain columns or rows. A heading that is not `full` tops the first column."""
    under = heading.bottom - _UNDER
    room = area._replace(top=under) if full else area
    for groups in _groupings(len(boxes)):
        if (full or groups[1:]) and (
            shifts := _columns(boxes, groups, room, under, heading.width * (not full))
        ):
            return shifts
    # Rows are columns, mirrored in the diagonal that runs down from the top left.
    mirrored, room = [_mirror(box) for box in boxes], _mirror(room)
    for groups in _groupings(len(boxes)) if full and len(boxes) == 3 else ():
        if len(groups) == 2 and (shifts := _columns(mirrored, groups, room, room.top, 0.0)):
            return [complex(-shift.imag, -shift.real) for shift in shifts]
    return None


def _nested(hulls: Sequence[Hull], area: Box, headings: Sequence[Box]) -> Callable[[], Packing] | None:
    """Try each figure at a grid of places."""
    pairs = {}
    for i, j in combinations(range(len(hulls)), 2):
        pairs[i, j] = _gaps_between(hulls[i], hulls[j], area, j == 2)
        if pairs[i, j].max() < _BETWEEN:
            return None
    apart = {pair: gaps >= _BETWEEN for pair, gaps in pairs.items()}
    if _all_apart(apart, [np.ones(_GRID.size, bool)] * len(hulls)):
        for heading in headings:
            if _all_apart(apart, [_gaps_to(heading, hull, area) >= _UNDER for hull in hulls]):
                return partial(_roomiest, hulls, area, heading, pairs)
    return None


def _roomiest(
    hulls: Sequence[Hull], area: Box, heading: Box, pairs: dict[tuple[int, int], Floats]
) -> Packing:
    def spread(values: Floats, *axes: int) -> Floats:
        return values.reshape([_GRID.size if axis in axes else 1 for axis in range(len(hulls))])

    limits = [spread(_gaps_to(heading, hull, area) + _BETWEEN - _UNDER, k) for k, hull in enumerate(hulls)]
    limits += [spread(gaps, *pair) for pair, gaps in pairs.items()]
    clear = reduce(np.minimum, limits, np.full(1, 12.0))
    untidy = [spread(1.5 * np.abs(_GRID - (0.5 + 0.5j)), index) for index in range(len(hulls))]
    for i, j in pairs:
        onward = _onward(hulls[i], hulls[j], area)
        back = np.maximum(-onward.real, 0) + np.maximum(onward.imag, 0) * (0.3 if i == 0 else 1.0)
        untidy.append(spread(0.04 * back, i, j))
    merit = np.where(clear >= _BETWEEN - 1e-9, clear - sum(untidy), -np.inf)
    best = np.unravel_index(merit.argmax(), merit.shape)
    return Packing(heading, [complex(_places(h, area)[at]) for h, at in zip(hulls, best, strict=True)])


def _all_apart(apart: dict[tuple[int, int], Truths], allowed: Sequence[Truths]) -> bool:
    """Whether each of up to three figures has an allowed place, with every pair of them apart."""
    if len(allowed) == 1:
        return bool(allowed[0].any())
    pairs = apart[0, 1] & allowed[0][:, None] & allowed[1]
    if len(allowed) == 3:
        pairs &= (apart[0, 2] & allowed[2]).astype(float) @ apart[1, 2].T.astype(float) > 0
    return bool(pairs.any())


@lru_cache(maxsize=128)
def _places(hull: Hull, area: Box) -> NDArray[np.complex128]:
    box = hull.box
    corner = complex(area.left - box.left, area.top - box.top)
    across, down = _GRID.real * (area.width - box.width), _GRID.imag * (area.height - box.height)
    return np.asarray(corner + across - 1j * down)


def _onward(first: Hull, second: Hull, area: Box) -> NDArray[np.complex128]:
    """From the middle of one figure to that of the next, for every pair of places."""
    return (_places(second, area) + second.box.centre)[None, :] - (_places(first, area) + first.box.centre)[
        :, None
    ]


# The same pairs come up again and again while scales are tried.
@lru_cache(maxsize=128)
def _gaps_between(first: Hull, second: Hull, area: Box, last: bool) -> Floats:
    onward = _onward(first, second, area)
    gaps = first.gaps(_places(first, area), second, _places(second, area))
    # A later figure stands to the right of an earlier one and not above it, or else below it.
    half, other = (complex(hull.box.width, hull.box.height) / 2 for hull in (first, second))
    right = (onward.real >= 30) & (onward.imag < half.imag)
    # It may go back to the left only to begin a new row, or in the last place.
    drop = np.where(
        onward.real < -20, max((0.6 if last else 0.95) * (half.imag + other.imag), other.imag + 4), 40.0
    )
    gaps[~right & (onward.imag > -drop)] = 0.0
    return gaps


@lru_cache(maxsize=128)
def _gaps_to(heading: Box, hull: Hull, area: Box) -> Floats:
    return _hull_of_box(heading).gaps([0j], hull, _places(hull, area)).ravel()


@lru_cache(maxsize=16)
def _hull_of_box(box: Box) -> Hull:
    return hull_of(box.corners)


def _mirror(box: Box) -> Box:
    return Box(-box.top, -box.right, -box.bottom, -box.left)


@cache
def _groupings(count: int) -> list[list[range]]:
    """Ways to deal figures, in order, into columns."""
    if count <= 3:
        cuts: list[list[tuple[int, ...]]] = [[()], [(1,), ()], [(1,), (1, 2), (2,), ()]]
        return [[range(a, b) for a, b in pairwise((0, *cut, count))] for cut in cuts[count - 1]]
    # Many figures read best in rows.
    widths = sorted(range(1, count + 1), key=lambda across: abs(across - (1.3 * count) ** 0.5))
    return [[range(first, count, across) for first in range(across)] for across in widths]


def _columns(
    boxes: list[Box], groups: list[range], area: Box, first_top: float, reserved: float
) -> list[complex] | None:
    widths = [max(boxes[index].width for index in group) for group in groups]
    widths[0] = max(widths[0], reserved)
    lefts = _spread(widths, area.width)
    if lefts is None:
        return None
    shifts = [0j] * len(boxes)
    for column, group in enumerate(groups):
        top = area.top if column else first_top
        downs = _spread([boxes[index].height for index in group], top - area.bottom)
        if downs is None:
            return None
        if reserved and not column:
            # Near its heading, so that it is read before the next column.
            downs = [down - max(downs[0] - 2 * _BETWEEN, 0.0) for down in downs]
        for index, down in zip(group, downs, strict=True):
            middle = area.left + lefts[column] + widths[column] / 2
            shifts[index] = complex(middle - boxes[index].centre.real, top - down - boxes[index].top)
    if reserved and boxes[1].centre.imag + shifts[1].imag > boxes[0].top + shifts[0].imag + _BETWEEN:
        return None
    return shifts


def _spread(sizes: list[float], room: float) -> list[float] | None:
    """Where each of some lengths starts when they are spaced evenly along a line."""
    spare, gaps = room - sum(sizes), len(sizes) - 1
    if spare < gaps * _BETWEEN:
        return None
    gap = max(spare / (gaps + 1.4), _BETWEEN)
    return list(accumulate((size + gap for size in sizes[:-1]), initial=(spare - gap * gaps) / 2))
