"""Where a smooth function of one variable changes sign."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from kinedraft.analytic.equations import Array, largest


def sign_changes(
    function: Callable[[Array], Array], grid: Array, noise: float, period: float | None
) -> Array:
    """The roots that an ascending grid brackets. A change of sign through infinity is not a root.

    The grid of a periodic function spans one period, and a root on its ends is given once, at the first.
    """
    first, span = grid[0], grid[-1] - grid[0]
    if period is not None:
        grid = grid[:-1]
    values = function(grid)
    signed = np.abs(values) > max(noise, 1e-13 * float(np.median(np.abs(values))))
    grid, values = grid[signed], values[signed]
    if period is not None:
        grid, values = np.append(grid, grid[:1] + period), np.append(values, values[:1])
    at = np.flatnonzero(np.sign(values[:-1]) != np.sign(values[1:]))
    if not len(at):
        return np.empty(0)
    roots, left = _refine(function, grid[at], grid[at + 1], values[at], values[at + 1], 1e-15 * span)
    roots = roots[np.abs(left) < 1e-3 * np.maximum(np.abs(values[at]), np.abs(values[at + 1]))]
    if period is not None:
        roots = np.where(roots > first + period * (1 - 1e-13), np.maximum(roots - period, first), roots)
    return np.sort(roots)


def _refine(
    function: Callable[[Array], Array], a: Array, b: Array, at_a: Array, at_b: Array, tolerance: float
) -> tuple[Array, Array]:
    """The Illinois form of false position, on every bracket at once; the roots and the values there."""
    for _ in range(100):
        step = at_b * (b - a) / np.where(at_b == at_a, 1.0, at_b - at_a)
        if largest(step) <= tolerance:
            break
        c = b - step
        at_c = function(c)
        crossed = np.sign(at_c) != np.sign(at_b)
        a, at_a = np.where(crossed, b, a), np.where(crossed, at_b, at_a / 2)
        b, at_b = c, at_c
    return b, at_b
