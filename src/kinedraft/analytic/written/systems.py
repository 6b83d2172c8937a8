"""The loops solved in groups, each as a linear system for the velocities and then the accelerations."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import SINGULAR, Array
from kinedraft.analytic.written.products import derivative
from kinedraft.analytic.written.routes import Routes
from kinedraft.analytic.written.vectors import Signed, Variable, Vectors
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import GROUND, Mechanism, Ring
from kinedraft.mechanism.motion import Motion


@dataclass
class LoopGroup:
    """The fewest loops that settle their own unknowns, once the groups before them are solved."""

    loops: list[list[Signed]] = field(default_factory=list)
    unknowns: list[Variable] = field(default_factory=list)
    sides: list[Array] = field(default_factory=list)  # the right-hand sides, for velocity and acceleration

    @property
    def matrix(self) -> Array:
        """Two rows for each loop, real and imaginary. It serves both derivatives."""
        rows = np.zeros((len(self.loops), len(self.unknowns)), complex)
        for row, loop in zip(rows, self.loops, strict=True):
            for product in derivative(loop, 1):
                if (variable := product.unknown(1)) in self.unknowns:
                    row[self.unknowns.index(variable)] += product.coefficient(1)
        return _parts(rows)

    def is_settled(self, size: float) -> bool:
        if len(self.unknowns) > 2 * len(self.loops):
            return False
        scaled = self.matrix / [size if unknown.kind == "angle" else 1.0 for unknown in self.unknowns]
        return not self.unknowns or bool(np.linalg.svd(scaled, compute_uv=False)[-1] > SINGULAR)

    def solve(self, order: int) -> None:
        known = [
            -sum(p.value(order) for p in derivative(loop, order) if p.unknown(order) not in self.unknowns)
            for loop in self.loops
        ]
        self.sides.append(_parts(np.array(known, complex)))
        if self.unknowns:
            scale = np.abs(self.matrix).max(axis=0)
            rates = np.linalg.lstsq(self.matrix / scale, self.sides[-1], rcond=None)[0] / scale
            for unknown, rate in zip(self.unknowns, rates, strict=True):
                unknown.rates += (float(rate),)


class PointRoute(NamedTuple):
    point: str
    vectors: list[Signed]  # from the frame


class VectorLoops(NamedTuple):
    given: list[Variable]
    groups: list[LoopGroup]
    points: list[PointRoute]


def vector_loops(mechanism: Mechanism, motion: Motion, points: list[str]) -> VectorLoops:
    """The positions are those of `motion`. The rates are worked out afresh from the drives'."""
    routes, vectors = Routes(mechanism), Vectors(mechanism, motion)
    loops = [vectors.round(loop) for loop in routes.loops()]
    if not any(loops):
        raise NotApplicable("the links close no loop, so there are no loop equations.")
    ways = [PointRoute(point, vectors.to(routes.to(mechanism.carriers[point]), point)) for point in points]
    everything = [signed for each in (*loops, *(way.vectors for way in ways)) for signed in each]
    given = [variable for variable in variables_of(everything) if _is_driven(mechanism, variable)]
    known, groups = list(given), [LoopGroup()]
    for loop in filter(None, loops):
        groups[-1].loops.append(loop)
        groups[-1].unknowns += [variable for variable in variables_of(loop) if variable not in known]
        known += groups[-1].unknowns
        if groups[-1].is_settled(mechanism.size):
            groups.append(LoopGroup())
    if mechanism.moves and (groups[-1].loops or len(given) < len(mechanism.drives)):
        raise NotApplicable("the drives do not settle the unknowns of the loops one by one.")
    for order in (1, 2) if mechanism.moves else ():
        for group in groups[:-1]:
            group.solve(order)
    return VectorLoops(given, [group for group in groups if group.loops], ways)


def variables_of(vectors: list[Signed]) -> list[Variable]:
    found = (part for _, vector in vectors for part in (vector.angle, vector.length))
    return list(dict.fromkeys(part for part in found if isinstance(part, Variable)))


def _is_driven(mechanism: Mechanism, variable: Variable) -> bool:
    """If it is, it is given the drive's rates."""
    for drive in mechanism.drives:
        if variable.name != (drive.slider if variable.kind == "travel" else drive.body):
            continue
        track = mechanism.sliders[drive.slider].track if drive.slider else None
        if isinstance(track, Ring) and track.body != GROUND:
            return False
        radius = track.radius if isinstance(track, Ring) else 1.0
        variable.rates = ((drive.speed or 0.0) / radius, drive.acceleration / radius)
        return True
    return False


def _parts(rows: Array) -> Array:
    return np.stack([rows.real, rows.imag], axis=1).reshape(2 * len(rows), *rows.shape[1:])
