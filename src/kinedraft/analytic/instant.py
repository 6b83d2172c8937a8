"""The general solver: one instant of any mechanism, from its constraint equations."""

from __future__ import annotations

import numpy as np

from kinedraft.analytic.arcs import Curve
from kinedraft.analytic.branch import Branch
from kinedraft.analytic.equations import (
    Array,
    Equations,
    Split,
    largest,
    newton,
    obstruction,
    onto_double_root,
    split,
)
from kinedraft.analytic.freedom import idle_motions
from kinedraft.analytic.loops import Loops
from kinedraft.analytic.motions import motions
from kinedraft.analytic.singular import gains_a_freedom, sole_way_on
from kinedraft.errors import InputError, SingularPose, UnsoundChain
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frames, Motion


def solve_instant(mechanism: Mechanism, frames: Frames) -> Motion:
    """Solve the stated instant. `frames` is a guess, which picks the assembly and any open freedom."""
    loops = Loops(mechanism, frames)
    q = solve_pose(loops)
    rate, acceleration = solve_rates(loops, q) if mechanism.moves else (np.zeros_like(q),) * 2
    return motions(loops, q[None], rate[None], acceleration[None]).instant(0)


def solve_pose(loops: Loops) -> Array:
    equations = loops.posed()
    q = newton(equations, loops.guess)
    if q is None:
        raise UnsoundChain(
            "The links cannot be assembled in this position.", "Check the lengths and the pose.", key="links"
        )
    return onto_double_root(equations, q)


def solve_rates(loops: Loops, q: Array) -> tuple[Array, Array]:
    """The first and second derivatives of the unknowns. An idle body is left unturned."""
    drives = loops.mechanism.drives
    measures = [loops.driven(drive) for drive in drives]
    joints = loops.moving(q)
    equations = joints + Equations.linear(loops.terms, [(measure.row, 0.0) for measure in measures])
    way = sole_way_on(joints, q) if len(drives) == 1 and len(joints) >= len(q) else None
    if way is not None and abs(way @ measures[0].row) > 1e-3:
        slope, bend = _along_the_motion(joints, q, measures[0].row, way)
        speed, acceleration = (drives[0].speed or 0.0) / measures[0].unit, drives[0].acceleration
        return slope * speed, bend * speed**2 + slope * acceleration / measures[0].unit
    jacobian = equations.at(q)[1]
    parts = split(jacobian)
    _require_determinate(loops, joints, equations, q, parts)

    def solve(of_drives: list[float], bias: Array, terms: float = 0.0) -> Array:
        """`terms` is the size of what was summed to make the bias, which may have cancelled."""
        known = -bias
        known[len(joints) :] = [value / m.unit for value, m in zip(of_drives, measures, strict=True)]
        found: Array = parts.inverse @ known
        found += parts.inverse @ (known - jacobian @ found)
        if largest(parts.repeated @ known) > 1e-8 * max(largest(known), largest(found), 1e-4 * terms):
            raise _cannot_follow(loops.mechanism)
        return found

    rate = solve([drive.speed or 0.0 for drive in drives], np.zeros(len(equations)))
    bias = equations.curvature(q, rate, rate)
    # Radial terms that cancel, as round a gear train, leave only their rounding.
    bias[np.abs(bias) < 1e-15 * largest(rate) ** 2] = 0.0
    return rate, solve([drive.acceleration for drive in drives], bias, largest(rate) ** 2)


def _along_the_motion(joints: Equations, q: Array, drive: Array, way: Array) -> tuple[Array, Array]:
    """The derivatives with respect to the drive, from a power series, which a singular pose does not harm."""
    arc = next(Curve(joints, q, drive).arcs(way * np.sign(way @ drive)))
    _, slope, bend = Branch([arc], drive).at(np.array([q @ drive]))
    return slope[0], bend[0]


def _require_determinate(
    loops: Loops, joints: Equations, equations: Equations, q: Array, parts: Split
) -> None:
    drive = loops.mechanism.drives[0]
    if len(parts.free) and gains_a_freedom(joints, q):
        raise SingularPose(
            "The linkage is at a change point, which it can leave in two ways whichever link is driven.",
            "Move it a little from this position.",
            key=drive.key,
        )
    if largest(obstruction(equations, q, parts)) > 1e-6:
        raise SingularPose(
            f"The drive {drive.body} is at a dead point, where it does not settle how the other links move.",
            "Move it a little from this position, or drive another link.",
            key=drive.key,
        )
    if loops.adrift or len(parts.free) > sum(map(len, idle_motions(loops, q, parts.free).values())):
        raise InputError(
            "Some links can still move when every drive is held.",
            "Add a drive, or a link or guide that holds them.",
            key=drive.key,
        )


def _cannot_follow(mechanism: Mechanism) -> InputError:
    if len(mechanism.drives) > 1:
        cause, remedy = "The mechanism cannot follow all of its drives at once.", "Remove a drive."
    else:
        cause = f"The mechanism is locked: it cannot follow the drive {mechanism.drives[0].body}."
        remedy = "Remove a link or guide, or check the lengths."
    return InputError(cause, remedy, key=mechanism.drives[0].key)
