"""Curves over the whole motion: where to sample them, what shape they are, and where they peak."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array

_EVEN = 240  # samples to a turn, besides those where the mechanism moves fast
_EXACT = 1e-8
_RIVALS = 3


class Shape(NamedTuple):
    """A straight line's length, a circle's radius, or an ellipse's semi-axes."""

    kind: Literal["line", "circle", "ellipse"]
    sizes: tuple[float, ...]


def drive_values(cycle: Cycle, inside: float = 0.0) -> Array:
    """Ascending values for a smooth curve, kept a share of the range `inside` any limit position."""
    margin = inside * (cycle.high - cycle.low)
    low = cycle.low + margin * (cycle.low in cycle.limits)
    high = cycle.high - margin * (cycle.high in cycle.limits)
    even = np.linspace(low, high, _EVEN * cycle.laps + 1)
    return np.unique(np.clip(np.concatenate([even, cycle.samples()]), low, high))


def shape_of(path: Array) -> Shape | None:
    """The simple curve that a path lies on exactly, if there is one."""
    middle = path.mean()
    size = float(np.abs(path - middle).max())
    if not size:
        return None
    z = (path - middle) / size
    along = z * np.exp(-0.5j * np.angle((z * z).sum()))
    if np.abs(along.imag).max() < _EXACT:
        return Shape("line", (size * float(np.ptp(along.real)),))
    x, y = along.real, along.imag
    _, weights, conics = np.linalg.svd(
        np.stack([x * x, x * y, y * y, x, y, np.ones_like(x)], 1), full_matrices=False
    )
    a, b, c, d, e, f = conics[-1]
    # A short arc of anything fits a conic, but then it fits a second one nearly as well.
    if weights[-1] > _EXACT * weights[-2] or 4 * a * c <= b * b:
        return None
    form, linear = np.array([[a, b / 2], [b / 2, c]]), np.array([d, e])
    level = -f + linear @ np.linalg.solve(form, linear) / 4
    major, minor = sorted((size * math.sqrt(level / k) for k in np.linalg.eigvalsh(form)), reverse=True)
    return Shape("circle", (major,)) if major - minor < 1e-7 * major else Shape("ellipse", (major, minor))


def peak(curve: Callable[[Array], Array], values: Array, sense: int) -> tuple[float, float]:
    """The drive's value at which a curve is greatest (`sense` +1) or least (-1), and the curve's there."""
    # Samples that all but coincide would leave no room on one side of the best.
    values = values[np.diff(values, prepend=-np.inf) > 1e-9 * (values[-1] - values[0])]
    heights = sense * curve(values)
    beside = np.pad(heights, 1, constant_values=-np.inf)
    crests = np.flatnonzero((heights >= beside[:-2]) & (heights >= beside[2:]))
    # The highest sample need not be on the highest crest, where two are nearly level.
    crests = crests[np.argsort(-heights[crests], kind="stable")][:_RIVALS]
    crests = crests[heights[crests] >= heights.max() - 0.01 * np.ptp(heights)]
    found = [_refined(curve, values[max(best - 2, 0) : best + 3], sense) for best in crests]
    return max(found, key=lambda crest: sense * crest[1])


def equal_peaks(curve: Callable[[Array], Array], values: Array, at: float, height: float) -> list[float]:
    """Where a curve reaches its peak at `at` again, as a piston's acceleration does on its two strokes."""
    heights = curve(values)
    span, sense = np.ptp(heights), 1 if height > heights.mean() else -1
    gaps = abs(heights - height)
    nearest = (gaps[1:-1] < gaps[:-2]) & (gaps[1:-1] <= gaps[2:]) & (gaps[1:-1] < 1e-3 * span)
    # The two ends of a cycle are one place.
    apart = abs(values[1:-1] - at) / np.ptp(values)
    crests = np.flatnonzero(nearest & (apart > 0.02) & (apart < 0.98))
    # Many of them are a dwell, or noise on a level line.
    found = (_refined(curve, values[max(k - 1, 0) : k + 4], sense) for k in crests if len(crests) < 3)
    return [again for again, own in found if abs(own - height) <= 1e-11 * span]


def _refined(curve: Callable[[Array], Array], values: Array, sense: int) -> tuple[float, float]:
    values = np.linspace(values[0], values[-1], 81)
    for _ in range(3):
        heights = curve(values)
        best = int(np.argmax(sense * heights))
        found = float(values[best]), float(heights[best])
        values = np.linspace(values[max(best - 2, 0)], values[min(best + 2, len(values) - 1)], 81)
    return found
