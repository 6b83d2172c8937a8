"""True mobility, from the rank of the constraints rather than from counting them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import SINGULAR, Array, Equations, largest, newton, obstruction, split
from kinedraft.analytic.loops import Loops
from kinedraft.analytic.motions import motions
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.topology import meshes


class Freedom(NamedTuple):
    actual: int  # the idle freedoms included
    redundant: tuple[str, ...] = ()  # bodies that can all be taken away without changing the motion
    idle: tuple[str, ...] = ()  # undriven bodies that can move while all the others stand still


def freedom(mechanism: Mechanism, frames: Frames) -> Freedom:
    loops = Loops(mechanism, frames)
    found = newton(loops.assembled, loops.guess)
    q = loops.guess if found is None else found
    equations = loops.moving(q)
    parts = split(equations.at(q)[1], 10 * SINGULAR)
    free, redundant = parts.free, list[str]()
    if len(free) and (len(parts.repeated) or idle_motions(loops, q, free)):
        # Repeated constraints and idle bodies may belong to this one pose alone. A pose nearby tells.
        moved = next(nearby_poses(equations, q, free), None)
        if moved is None:
            return Freedom(2 * len(loops.adrift))
        q, parts = moved, split(equations.at(moved)[1], 10 * SINGULAR)
        free = split(obstruction(equations, q, parts), 1e-4).free @ parts.free
        if len(parts.repeated):
            still = np.zeros((1, len(q)))
            redundant = _redundant(mechanism, motions(loops, q[None], still, still).frames(0))
    return Freedom(len(free) + 2 * len(loops.adrift), tuple(redundant), tuple(idle_motions(loops, q, free)))


def nearby_poses(equations: Equations, q: Array, free: Array) -> Iterator[Array]:
    """Poses a finite way off, in the directions `free` that the equations allow to first order."""
    for distance in (0.1, -0.1, 0.01, -0.01):
        for attempt in range(1, 1 + min(len(free), 3)):
            # Weights in no simple ratio, so as not to fall between two symmetrical branches.
            direction = np.cos(attempt * np.arange(1, len(free) + 1) ** 2) @ free
            direction /= np.linalg.norm(direction)
            start = q + distance * direction
            plane = Equations.linear(equations.terms, [(direction, float(direction @ start))])
            found = newton(equations + plane, start)
            if found is not None and largest(found - q) < 30 * abs(distance):
                yield found


def idle_motions(loops: Loops, q: Array, free: Array) -> dict[str, Array]:
    """Of the motions `free`, those in which one undriven body moves alone, by body."""
    mechanism = loops.mechanism
    moving = [name for name in mechanism.bodies if name != GROUND]
    if not len(free) or len(moving) < 2:
        return {}
    velocity = loops.terms.moving(q, free, np.zeros_like(free))[1]
    origins = np.array([loops.point(name, 0j) for name in moving]) @ velocity.T
    twists = np.stack([origins.real, origins.imag, free.T[: len(moving)]], axis=1)
    shares = np.einsum("bij,bik->bjk", twists, twists)
    # The sum of the squares of the other bodies' motion, which is zero along an idle one.
    sizes, directions = np.linalg.eigh(shares.sum(axis=0) - shares)
    driven = {drive.body for drive in mechanism.drives}
    return {
        name: directions[index].T[sizes[index] < 1e-13] @ free
        for index, name in enumerate(moving)
        if sizes[index, 0] < 1e-13 and name not in driven
    }


def _redundant(mechanism: Mechanism, frames: Frames) -> list[str]:
    """Take bodies away, the last first, while that removes repeated constraints and frees nothing."""
    needed = {GROUND, mechanism.output, *(drive.body for drive in mechanism.drives)}
    wheels = [b for c in mechanism.contacts if c.rolls for b in (c.disc.body, c.against.body)]
    # The last gear of a train is not there for nothing.
    needed |= {body for body in wheels if wheels.count(body) == 1}
    # Nor is a loose roller, which is all that joins its two faces.
    pinned = {body for bodies in mechanism.carriers.values() if len(bodies) > 1 for body in bodies}
    needed |= set(wheels) - pinned
    free, repeated = _counts(mechanism, frames)
    found: list[str] = []
    for name in reversed(list(mechanism.bodies)):
        if repeated and name not in needed:
            rest = _without(mechanism, name)
            free_then, repeated_then = _counts(rest, frames)
            if free_then == free and repeated_then < repeated:
                mechanism, repeated = rest, repeated_then
                found.insert(0, name)
    return found


def _counts(mechanism: Mechanism, frames: Frames) -> tuple[int, int]:
    loops = Loops(mechanism, frames)
    parts = split(loops.moving(loops.guess).at(loops.guess)[1], 10 * SINGULAR)
    return len(parts.free) + 2 * len(loops.adrift), len(parts.repeated) - len(meshes(mechanism))


def _without(mechanism: Mechanism, body: str) -> Mechanism:
    return replace(
        mechanism,
        bodies={name: kept for name, kept in mechanism.bodies.items() if name != body},
        sliders={name: s for name, s in mechanism.sliders.items() if body not in (s.block, s.guide)},
        contacts=tuple(c for c in mechanism.contacts if body not in (c.disc.body, c.against.body)),
    )
