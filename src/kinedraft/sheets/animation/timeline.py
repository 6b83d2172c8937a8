"""The drive's value in each frame."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array

_FRAMES = 360  # at most, for each of a drive's first two turns or for each way across its range
_TURNS = 12  # at most: behind a large gear ratio, the drive would turn too far between frames
_INSIDE = 1e-5  # of the range: the frame at a limit position is this far inside it
_CLEAR = 0.08  # of the range: nearer a limit, the rates are on their way to infinity


class Timeline(NamedTuple):
    values: Array  # radians or metres
    senses: Array  # -1 on the way back
    shown: Array  # whether a frame's rates count in choosing a scale
    stated: int


def timeline(cycle: Cycle, unit: float) -> Timeline:
    """Round values of `unit`, so that a drive dragged to a frame has a round angle, and the stated one."""
    span = cycle.high - cycle.low
    low, start = (0.0, cycle.start % span) if cycle.periodic else (cycle.low, cycle.start)
    if cycle.turns > _TURNS:
        span, start = _TURNS * math.tau, cycle.start
        low = start if cycle.sense > 0 else start - span
    step = unit * _round_step(span / unit / (_FRAMES * min(max(cycle.turns, 1), 2)))
    if cycle.drive.slider is None and span > 60 * unit:
        step = max(step, unit)
    grid = step * np.arange(math.ceil(low / step - 1e-9), math.ceil((low + span) / step - 1e-9))
    rocks = not (cycle.full_turn or cycle.periodic)
    if rocks:
        ends = low + _INSIDE * span, low + (1 - _INSIDE) * span
        grid = np.concatenate([ends, grid[(grid > ends[0]) & (grid < ends[1])]])
    values = np.sort(np.append(grid[np.abs(grid - start) > 1e-6 * step], start))[:: cycle.sense]
    stated, senses = int(np.flatnonzero(values == start)[0]), np.ones(len(values))
    if cycle.periodic:
        values, stated = np.roll(values, -stated), 0
    if rocks:
        values, senses = np.append(values, values[-2:0:-1]), np.append(senses, -senses[2:])
    shown = np.ones(len(values), bool)
    for limit in cycle.limits:
        shown &= np.abs(values - limit) > _CLEAR * span
    shown[stated] = True
    return Timeline(values, senses, shown, stated)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least * (1 - 1e-9))
