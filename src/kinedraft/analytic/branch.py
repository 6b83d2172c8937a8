"""A stretch of the curve of poses along which the drive only advances, as a function of the drive."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from kinedraft.analytic.arcs import SeriesArc, derivative, powers
from kinedraft.analytic.equations import Array

_MARKS = np.linspace(0.0, 1.0, 17)
_SLOWEST = 1e-9  # of the drive along the curve, so that the rates at a limit position are finite


def first_crossing(arc: SeriesArc, level: Callable[[Array], Array]) -> float | None:
    """The first x of an arc at which a function of x's powers, positive until then, stops being so."""
    low, high = 0.0, arc.end
    for _ in range(11):
        x = low + (high - low) * np.arange(1, 33) / 32
        past = np.flatnonzero(level(powers(x)) <= 0)
        if not len(past):
            return None if high == arc.end and low == 0 else high
        low, high = x[past[0] - 1] if past[0] else low, x[past[0]]
    return float(high)


class Branch:
    """Arcs in any order and direction that together cover a range of `drive · q` once."""

    def __init__(self, arcs: Sequence[SeriesArc], drive: Array) -> None:
        rising = []
        for arc in arcs:
            x = _MARKS * arc.end
            values = powers(x) @ (arc.series @ drive)
            if values[-1] >= values[0]:
                rising.append((arc.series, x, values))
            else:
                rising.append((arc.series * powers(np.array([-1.0])).T, -x[::-1], values[::-1]))
        rising.sort(key=lambda arc: (arc[2][0], arc[2][-1]))
        self._series = [np.hstack([s, derivative(s), derivative(derivative(s))]) for s, _, _ in rising]
        self._drive = np.array([series.reshape(-1, 3, len(drive)) @ drive for series in self._series])
        self._x = np.array([x for _, x, _ in rising])
        self._values = np.array([values for _, _, values in rising])

    @property
    def marks(self) -> Array:
        """Values of the drive that are closest together where the mechanism moves fastest."""
        return np.append(self._values[:, :-1], self._values[-1, -1])

    def at(self, values: Array) -> tuple[Array, Array, Array]:
        """The unknowns, and their first and second derivatives with respect to the drive."""
        which = np.searchsorted(self._values[1:, 0], values, side="right")
        x, drive = self._invert(values, which)
        basis = powers(x)
        found = np.empty((len(values), self._series[0].shape[1]))
        for index in np.flatnonzero(np.bincount(which)):
            chosen = which == index
            found[chosen] = basis[chosen] @ self._series[index]
        q, slope, bend = found.reshape(len(values), 3, found.shape[1] // 3).swapaxes(0, 1)
        _, speed, acceleration = (basis[:, None] @ drive)[:, 0].T
        speed = np.maximum(speed, _SLOWEST)[:, None]
        slope = slope / speed
        return q, slope, (bend - slope * acceleration[:, None]) / speed**2

    def _invert(self, values: Array, which: Array) -> tuple[Array, Array]:
        """Where on its arc the drive has each value, and that arc's series for the drive."""
        marks, table, drive = self._x[which], self._values[which], self._drive[which]
        x = marks[np.arange(len(values)), np.abs(table - values[:, None]).argmin(axis=1)]
        for _ in range(12):
            value, speed, acceleration = (powers(x)[:, None] @ drive)[:, 0].T
            short = values - value
            short[np.abs(short) < 1e-15 * (1 + np.abs(values))] = 0.0
            if not short.any():
                break
            # The root of the local parabola, which unlike Newton's tangent still works at a limit position.
            slopes = speed + np.sqrt(np.maximum(speed * speed + 2 * acceleration * short, 0.0))
            moved = (x + 2 * short / np.maximum(slopes, _SLOWEST)).clip(marks[:, 0], marks[:, -1])
            x, step = moved, np.abs(moved - x).max()
            if step < 1e-7:
                break
        return x, drive
