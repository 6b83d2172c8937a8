"""Where the size of any quantity is greatest, least or zero over the whole motion."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.curves import drive_values
from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array

_LEVEL = 1e-8  # of a curve's usual size: values this alike are the same
_ZOOMS, _ACROSS = 5, np.linspace(-1, 1, 9)
_FEW = 36  # samples to a turn
_BESIDE = 1e-4  # of the drive's range


class TurningPoints(NamedTuple):
    """The drive's values at which a curve turns back or ends, and the curve's heights there."""

    drives: Array
    heights: Array  # infinite where it grows without bound
    usual: float  # the size that the curve mostly has
    level: float  # what is nothing but rounding error
    steady: bool

    def at_height(self, height: float) -> Array:
        return np.asarray(self.drives[np.abs(self.heights - height) <= self.level])


def turns_of(
    curve: Callable[[Array], Array], cycle: Cycle, noise: float, signed: bool = False
) -> TurningPoints:
    """Of a curve's size, or with `signed` of its value. Sizes up to `noise` are zero."""
    span, grid = cycle.high - cycle.low, drive_values(cycle)
    grid = grid[np.diff(grid, append=np.inf) > 1e-9 * span]
    low, high = (-np.inf, np.inf) if cycle.periodic else (cycle.low, cycle.high)

    def heights(drives: Array) -> Array:
        values = curve(np.clip(drives, low, high).ravel()).reshape(drives.shape)
        return np.asarray(np.nan_to_num(values.real if signed else np.abs(values), nan=1e150, posinf=1e150))

    if cycle.periodic:
        grid = np.concatenate([grid[-2:-1] - span, grid])
    sampled = heights(grid)
    usual = float(np.median(np.abs(sampled)) or np.mean(np.abs(sampled)))
    level = max(_LEVEL * usual, noise)
    if np.ptp(sampled) <= level:
        return TurningPoints(np.array([cycle.start]), sampled[:1], usual, level, True)
    slopes = np.sign(np.diff(sampled)) * (np.abs(np.diff(sampled)) > 1e-4 * level)
    at = 1 + np.flatnonzero(slopes[:-1] != slopes[1:])
    reach = np.maximum(grid[at] - grid[at - 1], grid[at + 1] - grid[at])
    drives = (
        _refined(heights, grid[at], reach, np.sign(slopes[at - 1] - slopes[at]), signed) if len(at) else at
    )
    if not cycle.periodic:
        drives = np.concatenate(
            [[low, high], drives[np.minimum(drives - low, high - drives) > _BESIDE * span]]
        )
    found = heights(drives)
    aside = drives[:, None] + _BESIDE * span * np.array([-1, 1])
    beside = np.where((aside < low) | (aside > high), 0.0, np.abs(heights(aside))).max(axis=1)
    endless = (found >= 1e150) | (np.abs(found) > 2 * beside + usual)
    return TurningPoints(drives, np.where(endless, np.inf, found), usual, level, False)


def highest(curve: Callable[[Array], Array], cycle: Cycle, sense: int) -> float:
    """The greatest (`sense` +1) or least size of a curve that repeats, from few of its values."""

    def sizes(drives: Array) -> Array:
        return np.abs(curve(drives.ravel())).reshape(drives.shape)

    grid = np.linspace(cycle.low, cycle.high, _FEW * cycle.laps, endpoint=False)
    step = grid[1] - grid[0]
    sampled = sense * sizes(grid)
    crests = (sampled >= np.roll(sampled, 1)) & (sampled > np.roll(sampled, -1))
    near_the_top = grid[crests & (sampled >= sampled.max() - 0.1 * np.ptp(sampled))][:2]
    ones = np.ones(len(near_the_top))
    drives = _refined(sizes, near_the_top, step * ones, sense * ones, False) if len(ones) else grid[:1]
    return sense * float((sense * sizes(drives)).max())


def _refined(
    heights: Callable[[Array], Array], drives: Array, reach: Array, senses: Array, signed: bool
) -> Array:
    """Close in on every crest (sense +1) and trough at once, and finish with a parabola."""
    rows = np.arange(len(drives))
    for _ in range(_ZOOMS):
        tried = drives[:, None] + reach[:, None] * _ACROSS
        drives, reach = tried[rows, np.argmax(senses[:, None] * heights(tried), axis=1)], reach / 4
    drives = _vertices(heights, drives, reach, signed)
    # A zero is no worse for rounding, so it can be found more exactly still.
    zeros = heights(drives) < 1e-3 * heights(drives + reach)
    return np.where(zeros & (not signed), _vertices(heights, drives, reach / 1e3, signed), drives)


def _vertices(heights: Callable[[Array], Array], drives: Array, reach: Array, signed: bool) -> Array:
    # Squared, a size has no corner where the value passes through zero.
    before, here, after = (heights(drives[:, None] + reach[:, None] * np.array([-1, 0, 1])) ** (2 - signed)).T
    bend = before - 2 * here + after
    shift = np.clip((before - after) / (2 * np.where(bend == 0, np.inf, bend)), -1, 1)
    return np.asarray(drives + reach * shift)
