"""How much a pose magnifies rounding errors, as it does near a change point or a limit of the drive."""

from __future__ import annotations

from typing import Literal, NamedTuple

import numpy as np

from kinedraft.analytic.equations import SINGULAR, Array, Equations, largest, obstruction, split
from kinedraft.analytic.instant import solve_pose, solve_rates
from kinedraft.analytic.loops import Loops
from kinedraft.analytic.singular import gains_a_freedom, sole_way_on
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frames

_HARMLESS = 1e6  # rounding of 1e-15 may grow this much and still be within 1e-9
_ROUNDING = 1e-15  # of the mechanism's size: what a few operations leave in a joint
_DOUBLE_ROOT = 1e-9  # the error of a pose where two assemblies merge, once it is set between them
_TOUCHING = 2e-7  # and of one so near to that, that the compass takes its arcs to touch
_PLAIN = 30.0  # a magnification up to this needs no closer look


class Rounding(NamedTuple):
    """How far rounding alone can move a point, its velocity and its acceleration, in SI units."""

    position: float = 0.0
    velocity: float = 0.0
    acceleration: float = 0.0


def drives_held(loops: Loops, q: Array) -> Equations:
    rows = [(loops.driven(drive).row, 0.0) for drive in loops.mechanism.drives]
    return loops.moving(q) + Equations.linear(loops.terms, rows)


def magnification(mechanism: Mechanism, frames: Frames) -> float:
    """The most that the links move for a unit error in a joint, with the drives held."""
    loops = Loops(mechanism, frames)
    return magnification_at(drives_held(loops, loops.guess), loops.guess)


def magnification_at(held: Equations, q: Array) -> float:
    return 1 / max(float(np.linalg.svd(held.at(q)[1], compute_uv=False)[-1]), 1e-16)


def allowance(magnified: float, order: int) -> float:
    """How many times the usual tolerance a position (order 0), velocity (1) or acceleration (2) needs.

    Each derivative is solved from the one before, so the error is magnified once more.

    >>> allowance(10.0, 2), allowance(1000.0, 2)
    (1.0, 1000.0)
    """
    return max(1.0, magnified ** (order + 1) / _HARMLESS)


def singularity(mechanism: Mechanism, frames: Frames) -> Literal["change point", "dead point"] | None:
    """At a change point two motions cross, whatever the drive. At a dead point another link could drive."""
    loops = Loops(mechanism, frames)
    q, joints = loops.guess, loops.moving(loops.guess)
    if gains_a_freedom(joints, q):
        return "change point" if sole_way_on(joints, q) is None else None
    return "dead point" if gains_a_freedom(drives_held(loops, q), q) else None


def rounding(mechanism: Mechanism, frames: Frames) -> Rounding:
    """An error in each joint, carried to first order through the stated pose and both of its derivatives."""
    loops = Loops(mechanism, frames)
    q = solve_pose(loops)
    posed, held = loops.posed(), drives_held(loops, q)
    parts, inverse = split(posed.at(q)[1], 10 * SINGULAR), split(held.at(q)[1]).inverse
    shift, weak = _ROUNDING * _loosest(parts.inverse), _loosest(inverse)
    merged = np.abs(obstruction(posed, q, parts)).max(axis=0, initial=0.0) > 1e-6
    carried = sole_way_on(loops.moving(q), q) is not None
    if merged.any():
        shift = (_TOUCHING if carried else _DOUBLE_ROOT) * parts.free[merged][0]
    elif max(largest(shift) / _ROUNDING, largest(weak)) < _PLAIN:
        return Rounding()
    size = max(loops.scale, mechanism.size)
    if not mechanism.moves:
        return Rounding(size * largest(shift))
    rate, acceleration = solve_rates(loops, q)
    speed, whole = largest(rate), largest(acceleration) + largest(rate) ** 2
    errors = largest(shift) * np.array([1.0, speed, whole])
    if not carried:

        def through(error: Array, motion: Array) -> Array:
            return np.asarray(inverse @ held.curvature(q, error, motion))

        in_rate = through(shift, rate), _ROUNDING * speed * weak
        errors[1] += sum(map(largest, in_rate))
        errors[2] += sum(2 * largest(through(error, rate)) for error in in_rate)
        errors[2] += largest(through(shift, acceleration))
        errors[2] += (_ROUNDING * whole + largest(shift) * speed**2) * largest(weak)
    return Rounding(*map(float, size * errors))


def _loosest(inverse: Array) -> Array:
    """The greatest motion of the unknowns that a unit error in the equations can give."""
    if not inverse.size:
        return np.zeros(len(inverse))
    left, sizes, _ = np.linalg.svd(inverse, full_matrices=False)
    return np.asarray(left[:, 0] * sizes[0])
