"""The transmission angle over the whole motion, and the mechanical advantage, from the equations."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.analytic.instant import solve_instant
from kinedraft.analytic.motions import Motions
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frames, Motion
from kinedraft.mechanism.output_dyad import OutputDyad

_TOGGLE = 1e-10  # of the drive's speed: an output this slow is at rest


class Extreme(NamedTuple):
    drive: float
    angle: float


def _opening(dyad: OutputDyad, motion: Motion | Motions) -> Array:
    """A complex number whose angle runs from the normal of the pin's path to the rod."""
    pin, far = motion.points[dyad.pin].position, motion.points[dyad.far].position
    return np.asarray((far - pin) * np.conj(dyad.normal if dyad.centre is None else dyad.centre - pin))


def transmission_angle(dyad: OutputDyad, motion: Motion) -> float:
    return float(np.abs(np.angle(_opening(dyad, motion))))


def least_and_greatest(dyad: OutputDyad, cycle: Cycle) -> tuple[Extreme, Extreme]:
    """The angle turns back where rod and output turn at one rate, or where they pass through a line."""
    level = cycle.roots(
        lambda motions: motions.bodies[dyad.rod].omega - motions.bodies[dyad.output].omega, 1e-12
    )
    in_line = cycle.roots(lambda motions: np.sin(np.angle(_opening(dyad, motions))), 1e-6)
    drives = np.concatenate([cycle.limits, in_line, level, [cycle.start]])
    angles = np.abs(np.angle(_opening(dyad, cycle.per_unit(drives))))
    # Of equal angles the first is taken, so that a limit is known for one.
    least, greatest = (int(np.argmax(abs(angles - end) < 1e-12)) for end in (angles.min(), angles.max()))
    return Extreme(drives[least], angles[least]), Extreme(drives[greatest], angles[greatest])


def mechanical_advantage(dyad: OutputDyad, mechanism: Mechanism, frames: Frames) -> float:
    """With no friction the power in is the power out, so it is the drive's speed over the output's."""
    driven = replace(mechanism, drives=(replace(mechanism.drives[0], speed=1.0, acceleration=0.0),))
    return advantage_in(dyad, solve_instant(driven, frames), 1.0)


def advantage_in(dyad: OutputDyad, motion: Motion, speed: float) -> float:
    """`speed` is the drive's in this motion."""
    assert dyad.radii is not None
    rate = motion.points[dyad.pin].velocity if dyad.centre is None else motion.bodies[dyad.output].omega
    ratio = abs(rate / speed) * dyad.radii[1] / dyad.radii[0]
    return math.inf if ratio <= _TOGGLE else 1 / ratio
