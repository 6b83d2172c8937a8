"""Where the output stops, as the roots of its rate over the whole motion."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.travel import Ends, Output, ends_of

_STILL = 1e-9  # of the mechanism's size, or in radians
_FLAT = 1e-2  # a stop this blunt may be three close together, as where a toggle goes just over centre


class Stops(NamedTuple):
    """In the order of the drive's value. Where the drive has limits, they are the first and the last."""

    drives: Array
    places: Array  # of the output: its angle through whole turns, or its position along its track
    sharpness: Array  # the output's second derivative over its size, which is small at a near dwell
    ends: Ends
    dwells: list[
        tuple[float, float]
    ]  # the drive's value as the output comes to rest, and its travel meanwhile

    @property
    def travel(self) -> float:
        return float(self.places[self.ends.high] - self.places[self.ends.low])

    def vagueness(self, index: int) -> float:
        """How much a flat stop magnifies rounding in the drive's angle, beyond what any check allows for."""
        return max(1.0, 1e-4 / max(float(self.sharpness[index]), 1e-10))


def require_bounded(cycle: Cycle) -> None:
    """Refuse a motion that neither repeats nor ends."""
    if cycle.periodic or len(cycle.limits) == 2:
        return
    if cycle.full_turn:
        raise NotApplicable(
            "the mechanism does not return to its first position, even after many turns of the drive."
        )
    raise NotApplicable("the motion has no end: a block can slide away along its track for ever.")


def output_stops(cycle: Cycle, output: Output) -> Stops:
    def of(motions: Motions) -> tuple[Array, Array, Array]:
        return motions.sliders[output.slider.name] if output.slider else motions.bodies[output.body]

    size = cycle.mechanism.size if output.slider else 1.0
    places, rates, _ = of(cycle.per_unit(cycle.samples()))
    if np.ptp(places) <= _STILL * size:
        raise NotApplicable(f"the output {output.body} does not {'slide' if output.slider else 'turn'}.")
    gained, steady = abs(places[-1] - places[0]), np.ptp(rates) <= _STILL * np.abs(rates).max()
    if cycle.periodic:
        endless = gained > 1e3 * _STILL * size
    else:
        endless = cycle.full_turn and (steady or (not output.slider and gained >= math.tau - _STILL))
    if endless:
        goes = "travels on" if output.slider else "turns fully"
        raise NotApplicable(f"the output {output.body} {goes}, so it has no extreme positions.")
    require_bounded(cycle)
    # Per radian of the crank that works the output, which gears may turn more slowly than the drive.
    gearing = (cycle.turns / cycle.laps) or 1.0
    dwells = _dwells(cycle, lambda motions: of(motions)[1] * gearing / size)

    def reversals(near: ArrayLike = ()) -> Array:
        return cycle.roots(lambda motions: of(motions)[1] * gearing / size, 1e-13, near)

    drives = reversals()
    if len(drives) and not dwells:
        flat = np.abs(of(cycle.per_unit(drives))[2]) * gearing**2 / size < _FLAT
        drives = reversals(drives[flat]) if flat.any() else drives
    for begin, length in dwells:
        drives = drives[(drives - begin + _STILL) % (cycle.high - cycle.low) > length + 2 * _STILL]
        middle = cycle.low + (begin + length / 2 - cycle.low) % (cycle.high - cycle.low)
        drives = np.sort(np.append(drives, middle))
    if not cycle.periodic:
        drives = np.concatenate([[cycle.low], drives, [cycle.high]])
    places, _, bends = of(cycle.per_unit(drives))
    ends = ends_of(cycle.mechanism, output, list(places), cycle.periodic)
    return Stops(
        drives, places, np.abs(bends) * gearing / size, ends._replace(once=ends.once and not dwells), dwells
    )


def _dwells(cycle: Cycle, rate: Callable[[Motions], Array]) -> list[tuple[float, float]]:
    """A smooth motion never rests for long, so a dwell runs from one corner to the next."""
    corners = cycle.corners
    if corners and cycle.periodic:
        corners = [*corners, corners[0] + cycle.high - cycle.low]
    return [
        (begin, end - begin)
        for begin, end in pairwise(corners)
        if np.abs(rate(cycle.per_unit(np.linspace(begin, end, 7)[1:-1]))).max() < _STILL
    ]
