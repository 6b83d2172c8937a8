"""Up to three figures too large for plain columns or rows, so that one reaches past another's corner."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, islice

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.hull import Floats, Hull, Places, hull_of
from kinedraft.sheets.layout.packing import BETWEEN, UNDER, Packing, room_in

_MOST = 3
# Millimetres.
_DEEPEST = 28.0  # that one figure may reach past the corner of another
_ABREAST = 15.0  # that a figure must reach down past the top of the one at its left
_LEAST_GAP = 6.0  # though a place is not counted on unless it leaves more
_EDGE = 8.0  # a figure at the edge of the room looks as tight as one this far from another
_LATTICE = 5.0  # captions stand on a lattice of this pitch, so that they can be in line

_ACROSS, _DOWN = np.linspace(0, 1, 5), np.linspace(0, 1, 7)
_NEARBY = (np.arange(-2, 3)[:, None] + 1j * np.arange(-3, 4)).ravel()
# The strain of a gap is 1 over its width. These are in the same unit.
_IN_LINE = 0.025
_APART = 1.7  # the weight of a gap between figures, against one at the edge
_RULED = 2.0  # and of one to a part that is ruled off
_NARROWED = 0.04

Truths = NDArray[np.bool_]
Taken = tuple[Box, ...]  # parts of the area, at its right edge


def may_nest(hulls: Sequence[Hull], area: Box, headings: Sequence[Box], taken: Taken = ()) -> bool:
    """Whether any shape of the heading leaves them room, which is quicker to learn than their places."""
    return any(_roomy(hulls, room_in(area), headings, taken))


def nested(hulls: Sequence[Hull], area: Box, headings: Sequence[Box], taken: Taken = ()) -> Packing:
    """The places that leave the most even gaps: first on a coarse grid, and then near those."""
    room, ways = room_in(area), []
    for narrowed, heading in enumerate(islice(_roomy(hulls, room, headings, taken), 2)):
        _, coarse = _least_strain(hulls, [_places(hull, room, taken) for hull in hulls], room, heading, taken)
        nearby = [_near(hull, shift, room) for hull, shift in zip(hulls, coarse, strict=True)]
        strain, shifts = _least_strain(hulls, nearby, room, heading, taken)
        ways.append((strain + _NARROWED * narrowed, Packing(heading, shifts)))
    return min(ways, key=lambda way: way[0])[1]


def _roomy(hulls: Sequence[Hull], room: Box, headings: Sequence[Box], taken: Taken) -> Iterator[Box]:
    if len(hulls) > _MOST or any(h.box.width > room.width or h.box.height > room.height for h in hulls):
        return
    if sum(hull.box.width * hull.box.height for hull in hulls) > 1.1 * room.width * room.height:
        return
    apart = {}
    for i, j in combinations(range(len(hulls)), 2):
        apart[i, j] = _apart(hulls[i], hulls[j], room, taken)
        if not apart[i, j].any():
            return
    if _all_apart(apart, [np.ones(len(_places(hull, room, taken)), bool) for hull in hulls]):
        for heading in headings:
            if _all_apart(apart, [_clear_of(heading, hull, room, taken) for hull in hulls]):
                yield heading


def _all_apart(apart: dict[tuple[int, int], Truths], allowed: Sequence[Truths]) -> bool:
    """Whether each figure has an allowed place, with every pair of them apart."""
    if len(allowed) == 1:
        return bool(allowed[0].any())
    pairs = apart[0, 1] & allowed[0][:, None] & allowed[1]
    if len(allowed) == 3 and pairs.any():
        pairs &= (apart[0, 2] & allowed[2]).astype("f") @ apart[1, 2].T.astype("f") > 0
    return bool(pairs.any())


def _least_strain(
    hulls: Sequence[Hull], places: Sequence[Places], room: Box, heading: Box, taken: Taken
) -> tuple[float, list[complex]]:
    """Every combination of the figures' places is weighed at once."""
    indices = range(len(hulls))

    def spread(values: Floats, *axes: int) -> Floats:
        return values.reshape([len(places[axis]) if axis in axes else 1 for axis in indices])

    own = []
    for k, (hull, at) in enumerate(zip(hulls, places, strict=True)):
        edges = np.subtract(hull.box, room)[:, None] + np.array([at.real, at.imag] * 2)
        ruled = sum(_RULED * _strain(_gaps_to(box, hull, at)) for box in taken)
        strain = _strain(_gaps_to(heading, hull, at)) + ruled
        own.append(spread(strain + (1 / (abs(edges) + _EDGE)).sum(0), k))
    # Each figure's own strain is added while the table is still small.
    total = own[0]
    for i, j in combinations(indices, 2):
        onward = places[j] + hulls[j].hung - places[i][:, None] - hulls[i].hung
        askew = np.minimum(abs(onward.real), abs(onward.imag))
        # Two alone look best nearly level, or nearly one over the other.
        unlevel = np.where(abs(onward.imag) < 0.1, 0.0, np.where(abs(onward.real) < 0.1, 0.5, 1.0))
        untidy = _IN_LINE * (unlevel + askew / 15 * (len(hulls) == 2))
        strain = _strain(_gaps(hulls[i], places[i], hulls[j], places[j]))
        total = total + (spread(_APART * strain + untidy, i, j) + (0.0 if i else own[j]))
    best = np.unravel_index(total.argmin(), total.shape)
    return float(total[best]), [complex(at[k]) for at, k in zip(places, best, strict=True)]


def _strain(gaps: Floats) -> Floats:
    return np.where(gaps >= _LEAST_GAP, 1 / np.maximum(gaps, 1), np.inf)


@lru_cache(maxsize=128)
def _places(hull: Hull, room: Box, taken: Taken) -> Places:
    """A grid over the room. It has lines against what is taken, and keeps off that."""
    left, bottom, right, top = np.subtract(room, hull.box)
    across, up = left + _ACROSS * (right - left), top + _DOWN * (bottom - top)
    for box in (box.grown(UNDER + 0.1) for box in taken):
        across = np.append(across, max(box.left - hull.box.right, left))
        up = np.append(up, np.clip([box.top - hull.box.bottom, box.bottom - hull.box.top], bottom, top))
    places = (across[:, None] + 1j * up).ravel()
    for box in taken:
        places = places[_gaps_to(box, hull, places) >= BETWEEN]
    return np.asarray(places)


def _near(hull: Hull, shift: complex, room: Box) -> Places:
    """This place, and those round it that put the caption on the lattice or the figure at the room's edge."""
    at = _LATTICE * (np.round((shift + hull.hung) / _LATTICE) + _NEARBY) - hull.hung
    left, bottom, right, top = np.subtract(room, hull.box)
    return np.append(at.real.clip(left, right) + 1j * at.imag.clip(bottom, top), shift)


def _gaps(first: Hull, first_at: Places, second: Hull, second_at: Places) -> Floats:
    """For every pair of places; 0 where the second would not be read after the first."""
    one, other, onward = first.box, second.box, second_at - first_at[:, None]
    right = (other.left + onward.real >= one.right - _DEEPEST) & (
        second.hung.imag + _ABREAST + onward.imag <= one.top
    )
    beneath = (other.top + onward.imag <= one.bottom + _DEEPEST) & (
        other.right + onward.real >= one.centre.real
    )
    return np.where(right | beneath, first.gaps(first_at, second, second_at), 0.0)


def _gaps_to(heading: Box, hull: Hull, at: Places) -> Floats:
    """Counted as wider than they are, since a heading's lines have space under them and ragged ends."""
    return _hull_of_heading(heading).gaps_to(hull, at) + BETWEEN - UNDER


@lru_cache(maxsize=16)
def _hull_of_heading(box: Box) -> Hull:
    return hull_of(box._replace(right=box.right + UNDER).corners)


# The same figures come up again and again while scales are tried.
@lru_cache(maxsize=128)
def _apart(first: Hull, second: Hull, room: Box, taken: Taken) -> Truths:
    return _gaps(first, _places(first, room, taken), second, _places(second, room, taken)) >= BETWEEN


@lru_cache(maxsize=128)
def _clear_of(heading: Box, hull: Hull, room: Box, taken: Taken) -> Truths:
    return _gaps_to(heading, hull, _places(hull, room, taken)) >= BETWEEN
