"""The gaps from many places to the nearest line or box of each kind, all at once. Paper millimetres.

It measures with arrays, because shapely's distances made `draw` more than a tenth slower. Single precision
is ample, and quicker.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
from numpy.typing import NDArray

FAR = 1e4 + 1e4j

Costs = NDArray[np.float64]
Points = NDArray[np.complex128]
Pairs = (
    Points | Sequence[tuple[complex, complex]]
)  # the ends of lines, or the centres and half sizes of boxes
_Table = NDArray[np.float32]


class _Kinds:
    def __init__(self, kinds: Sequence[Pairs], far: complex) -> None:
        # One far away among each kind, so that none is empty.
        runs = [run for kind in kinds for run in ([(FAR, far)], kind) if len(run)]
        self._first, self._second = np.concatenate(runs, dtype=complex).T
        self._runs = list(pairwise(accumulate((len(kind) + 1 for kind in kinds), initial=0)))

    def __len__(self) -> int:
        return len(self._runs)

    def _least(self, gaps: _Table) -> _Table:
        return np.array([gaps[start:end].min(axis=0) for start, end in self._runs])


class LineGaps(_Kinds):
    """Each result has a row for each kind of line, and a column for each place."""

    def __init__(self, *kinds: Pairs) -> None:
        super().__init__(kinds, FAR)
        middle, span = (self._first + self._second) / 2, (self._second - self._first) / 2
        back = np.exp(-1j * np.angle(span))
        local = middle * back
        # A point (x, y, 1) times these gives its distance along each line from the middle, and across it.
        self._along = np.array([back.real, -back.imag, -local.real], np.float32).T
        self._across = np.array([back.imag, back.real, -local.imag], np.float32).T
        sizes = [middle.real, middle.imag, abs(span.real), abs(span.imag), abs(span)]
        self._x, self._y, self._wide, self._high, self._half = np.array(sizes, np.float32)[..., None]

    def from_points(self, points: Points) -> _Table:
        at = _rows(points)
        beyond, across = np.maximum(abs(self._along @ at) - self._half, 0), self._across @ at
        return np.sqrt(self._least(beyond * beyond + across * across))

    def from_labels(self, centres: Points, halves: Points, rings: NDArray[np.bool_]) -> _Table:
        """From a box or a ring, it is the widest gap along x, y and the line's normal."""
        at, half = _rows(centres), _rows(halves)[:2]
        depth = abs(self._across[:, :2]) @ (half * ~rings) + half[0] * rings
        level = abs(at[0] - self._x) - self._wide - half[0]
        upright = abs(at[1] - self._y) - self._high - half[1]
        return self._least(np.maximum(np.maximum(level, upright), abs(self._across @ at) - depth))


class BoxGaps(_Kinds):
    def __init__(self, *kinds: Pairs) -> None:
        super().__init__(kinds, 0j)

    def from_boxes(self, centres: Points, halves: Points) -> _Table:
        return self._least(between_boxes(self._first, self._second, centres, halves))


def between_boxes(centres: Points, halves: Points, others: Points, their_halves: Points) -> _Table:
    """A row for each of the first."""
    (x, y, _), (wide, high, _) = _rows(centres)[..., None], _rows(halves)[..., None]
    at, half = _rows(others), _rows(their_halves)
    return np.asarray(np.maximum(abs(x - at[0]) - wide - half[0], abs(y - at[1]) - high - half[1]))


def _rows(points: Points) -> _Table:
    rows = np.ones((3, len(points)), np.float32)
    rows[0], rows[1] = points.real, points.imag
    return rows
