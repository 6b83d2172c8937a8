"""Where the output stops, as the roots of its rate over the whole motion."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.travel import Ends, Output, ends_of

_STILL = 1e-9  # of the mechanism's size, or in radians


class Stops(NamedTuple):
    """In the order of the drive's value. Where the drive has limits, they are the first and the last."""

    drives: Array
    places: Array  # of the output: its angle through whole turns, or its position along its track
    sharpness: Array  # the output's second derivative over its size, which is small at a near dwell
    ends: Ends

    @property
    def travel(self) -> float:
        return float(self.places[self.ends.high] - self.places[self.ends.low])


def require_bounded(cycle: Cycle) -> None:
    """Refuse a motion that neither repeats nor ends."""
    if cycle.periodic or len(cycle.limits) == 2:
        return
    if cycle.full_turn:
        raise NotApplicable("the motion does not repeat within a few turns of the drive.")
    raise NotApplicable("the motion has no end: a block can slide away along its track for ever.")


def output_stops(cycle: Cycle, output: Output) -> Stops:
    def of(motions: Motions) -> tuple[Array, Array, Array]:
        return motions.sliders[output.slider.name] if output.slider else motions.bodies[output.body]

    size = cycle.mechanism.size if output.slider else 1.0
    places = of(cycle.per_unit(cycle.samples()))[0]
    if np.ptp(places) <= _STILL * size:
        raise NotApplicable(f"the output {output.body} does not {'slide' if output.slider else 'turn'}.")
    endless = cycle.periodic and abs(places[-1] - places[0]) > 1e3 * _STILL * size
    if endless or (cycle.full_turn and not cycle.periodic and len(set(np.sign(np.diff(places)))) == 1):
        goes = "travels on" if output.slider else "turns fully"
        raise NotApplicable(f"the output {output.body} {goes}, so it has no extreme positions.")
    require_bounded(cycle)
    drives = cycle.roots(lambda motions: of(motions)[1], 1e-13 * size)
    if not cycle.periodic:
        drives = np.concatenate([[cycle.low], drives, [cycle.high]])
    places, _, bends = of(cycle.per_unit(drives))
    ends = ends_of(cycle.mechanism, output, list(places), cycle.periodic)
    return Stops(drives, places, np.abs(bends) / size, ends)
