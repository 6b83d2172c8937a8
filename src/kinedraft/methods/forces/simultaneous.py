"""The last resort, for a group in which no one equation holds a single unknown."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Value, cross
from kinedraft.methods.forces.working import Working


def solve_together(work: Working) -> None:
    """Find one unknown from all the group's equations, with the lines and arms that are on the drawing."""
    board, bodies, length = work.board, work.group.bodies, work.length
    work.begin()
    axis = work.space.axes["ground"]
    # Leaving out the force that parts two gears changes the pins' forces, but not the one that turns them.
    target = min(work.open, key=lambda r: (not r.parting, r.is_free, r.couple))
    if split := target.is_free:
        target.line = board.do(use.PARALLEL, target.at, axis)
    unknowns: list[tuple[str, str, Ref | None]] = []
    for r in sorted(work.open, key=lambda r: r is not target):
        ways = (use.PERPENDICULAR, use.PARALLEL) if r.is_free or (split and r is target) else ()
        unknowns += [(r.on, r.by, board.do(way, r.at, axis)) for way in ways] or [(r.on, r.by, r.line)]
    known = [force for body in bodies for force in work.known_on(body, [body])]
    terms = [*unknowns, *((force.body, "", force.line) for force in known)]
    lines = [line for _, _, line in terms if line]

    def first_unknown(origin: Value, *values: Value) -> Value:
        drawn, sizes = iter(values), values[len(lines) :]
        columns = [
            _column(bodies, on, by, next(drawn) if line else None, origin, length) for on, by, line in terms
        ]
        entries = np.broadcast_arrays(*(entry for column in columns for entry in column), *sizes)
        table = np.nan_to_num(np.stack(entries, -1))
        matrix = table[..., : table.shape[-1] - len(sizes)].reshape(*table.shape[:-1], len(terms), -1)
        loads = np.einsum(
            "...ki,...k->...i", matrix[..., len(unknowns) :, :], table[..., table.shape[-1] - len(sizes) :]
        )
        return -np.einsum("...i,...i->...", np.linalg.pinv(matrix[..., : len(unknowns), :])[..., 0], loads)[
            ()
        ]

    size = board.do(
        use.reckoning("solved together", first_unknown), target.at, *lines, *(f.size for f in known)
    )
    force = work.force(
        target,
        target.on,
        unknowns[0][2],
        size,
        "tangential" if split else work.unknown_symbol(target, target.on).component,
    )
    board.say(
        "No sum of moments for {} has only one unknown in it. So write each link's three equations of "
        "equilibrium, with the directions and arms of the drawing, and solve them together for one: {}{}.",
        work.named(bodies),
        "the vertical component " if split else "",
        work.stated(force),
    )
    if split:
        target.part = force
    else:
        work.settle(target, force)


def _column(
    bodies: Sequence[str], on: str, by: str, line: Value, origin: Value, length: float
) -> list[Value]:
    """What a unit force along a line, or a unit couple, adds to each body's three equations."""
    unit: tuple[Value, ...] = 0.0, 0.0, 1 / length
    if line is not None:
        unit = line.direction.real, line.direction.imag, cross(line.point - origin, line.direction) / length
    return [((body == on) - (body == by)) * entry for body in bodies for entry in unit]
