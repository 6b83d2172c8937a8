"""Up to three figures too large for plain columns or rows, so that one reaches past another's corner."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache, reduce
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import Box, union
from kinedraft.sheets.layout.hull import Floats, Hull, hull_of
from kinedraft.sheets.layout.packing import BETWEEN, INSET, UNDER, Packing

_MOST = 3
_DEEPEST = 28.0  # millimetres that one figure may reach past the corner of another
_LEAST_GAP = 6.0  # though a place is not counted on unless it leaves more
_EASY = 15.0  # between two figures: a wider gap looks no better
_GRID = (np.linspace(0, 1, 5)[:, None] + 1j * np.linspace(0, 1, 7)).ravel()  # across, and down

Truths = NDArray[np.bool_]


def heading_to_nest(hulls: Sequence[Hull], area: Box, headings: Sequence[Box]) -> Box | None:
    """The first shape of the heading that leaves them room, which is quicker to learn than their places."""
    room = area.grown(-INSET)
    if len(hulls) > _MOST or any(h.box.width > room.width or h.box.height > room.height for h in hulls):
        return None
    if sum(hull.box.width * hull.box.height for hull in hulls) > 1.1 * room.width * room.height:
        return None
    apart = {}
    for i, j in combinations(range(len(hulls)), 2):
        apart[i, j] = _gaps_between(hulls[i], hulls[j], room) >= BETWEEN
        if not apart[i, j].any():
            return None
    if not _all_apart(apart, [np.ones(_GRID.size, bool)] * len(hulls)):
        return None
    roomy = (h for h in headings if _all_apart(apart, [_gaps_to(h, hull, room) >= UNDER for hull in hulls]))
    return next(roomy, None)


def nested(hulls: Sequence[Hull], area: Box, heading: Box) -> Packing:
    """Each figure is tried at a grid of places, for wide gaps without going far into the corners."""
    room, indices = area.grown(-INSET), range(len(hulls))

    def spread(values: Floats, *axes: int) -> Floats:
        return values.reshape([_GRID.size if axis in axes else 1 for axis in indices])

    limits = [spread(_gaps_to(heading, hulls[k], room) + BETWEEN - UNDER, k) for k in indices]
    limits += [spread(_gaps_between(hulls[i], hulls[j], room), i, j) for i, j in combinations(indices, 2)]
    clear = reduce(np.minimum, limits, np.full(1, _EASY))
    roomy = sum(0.15 * np.minimum(gaps, 2 * _EASY) for gaps in limits[len(hulls) :])
    outlying = sum(spread(2.5 * np.abs(_GRID - (0.5 + 0.5j)), k) for k in indices)
    if len(hulls) == 2:
        # Two look best nearly level, or nearly one over the other.
        first, second = (_places(hull, room) + hull.box.centre for hull in hulls)
        onward = second - first[:, None]
        outlying = outlying + 0.4 * np.minimum(abs(onward.real), abs(onward.imag))
    merit = np.where(clear >= _LEAST_GAP, clear + roomy - outlying, -np.inf)
    best = np.unravel_index(merit.argmax(), merit.shape)
    shifts = [complex(_places(hull, room)[at]) for hull, at in zip(hulls, best, strict=True)]
    # The grid is coarse, so it may have left them all too high.
    whole = union(hull.box.moved(shift) for hull, shift in zip(hulls, shifts, strict=True))
    drop = max(whole.bottom - room.bottom - max(heading.bottom - UNDER - whole.top, 0.0), 0.0) / 2
    return Packing(heading, [shift - 1j * drop for shift in shifts])


def _all_apart(apart: dict[tuple[int, int], Truths], allowed: Sequence[Truths]) -> bool:
    """Whether each figure has an allowed place, with every pair of them apart."""
    if len(allowed) == 1:
        return bool(allowed[0].any())
    pairs = apart[0, 1] & allowed[0][:, None] & allowed[1]
    if len(allowed) == 3:
        pairs &= (apart[0, 2] & allowed[2]).astype(float) @ apart[1, 2].T.astype(float) > 0
    return bool(pairs.any())


@lru_cache(maxsize=128)
def _places(hull: Hull, room: Box) -> NDArray[np.complex128]:
    box = hull.box
    corner = complex(room.left - box.left, room.top - box.top)
    across, down = _GRID.real * (room.width - box.width), _GRID.imag * (room.height - box.height)
    return np.asarray(corner + across - 1j * down)


# The same pairs come up again and again while scales are tried.
@lru_cache(maxsize=128)
def _gaps_between(first: Hull, second: Hull, room: Box) -> Floats:
    """For every pair of places; 0 where the second would not be read after the first."""
    one, other = first.box, second.box
    onward = _places(second, room)[None, :] - _places(first, room)[:, None]
    right = (other.left + onward.real >= one.right - _DEEPEST) & (
        other.bottom + second.caption + _EASY + onward.imag <= one.top
    )
    beneath = (other.top + onward.imag <= one.bottom + _DEEPEST) & (
        other.right + onward.real >= one.centre.real
    )
    gaps = first.gaps(_places(first, room), second, _places(second, room))
    gaps[~(right | beneath)] = 0.0
    return gaps


@lru_cache(maxsize=128)
def _gaps_to(heading: Box, hull: Hull, room: Box) -> Floats:
    return _hull_of_box(heading).gaps([0j], hull, _places(hull, room)).ravel()


@lru_cache(maxsize=16)
def _hull_of_box(box: Box) -> Hull:
    return hull_of(box.corners)
