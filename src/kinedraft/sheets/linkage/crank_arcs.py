"""The arcs that a crank's angle and the drive's arrow might take, each with its cost. Paper millimetres."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from kinedraft.sheets.linkage.room import TOUCHING, Room, arc_path
from kinedraft.sheets.linkage.symbols import BLOCK

_RADII = (5.5, 7.0, 8.5, 10.5, 13.0, 16.0, 20.0, 26.0, 34.0, 44.0)
_LENGTH = 13.0  # of an arrow
_BETWEEN = 3.5  # the radii of the angle and the arrow, where they are side by side
_ARROWS = 14  # the best, which are paired with the angles

Line = tuple[complex, complex]


class Arm(NamedTuple):
    """A direction from a link's centre of turning, and how far the link reaches in it."""

    centre: complex
    along: float
    reach: float
    line: bool = True  # False across a disc, which has no line there
    solid: float = 0.0  # how far a disc of the same link reaches in that direction
    block: complex = 0j  # the direction of a block on its pin

    def at(self, radius: float) -> complex:
        return self.centre + cmath.rect(radius, self.along)

    @property
    def inner(self) -> float:
        """The greatest radius at which an arc is clear of the pin."""
        return self.reach - (abs(BLOCK) + 1.5 if self.block else 3.2)

    @property
    def outer(self) -> float:
        """The least radius beyond the pin."""
        return self.reach + (abs(BLOCK) + 3.0 if self.block else 6.0 if self.line else 3.5)


class CrankArc(NamedTuple):
    arm: Arm
    radius: float
    start: float
    sweep: float
    cost: float

    def way(self, share: float) -> complex:
        """From the centre towards a share of the way along it."""
        return cmath.rect(1, self.start + share * self.sweep)

    def at(self, share: float) -> complex:
        return self.arm.centre + self.radius * self.way(share)

    @property
    def base(self) -> Line:
        """The line that an angle is measured from."""
        return self.arm.centre + 1.8 * self.way(0), self.at(0) + 2.2 * self.way(0)

    @property
    def produced(self) -> Line | None:
        """The thin line that carries the link on to an arc beyond its end."""
        arm = self.arm
        gap = abs(BLOCK) if arm.block else 1.7 if arm.line else 0.0
        return (arm.at(arm.reach + gap), arm.at(self.radius + 1.8)) if self.radius > arm.reach else None

    @property
    def lines(self) -> list[Sequence[complex]]:
        """All that labels must keep off. Its head is wider than its line."""
        path = arc_path(self.arm.centre, self.radius, self.start, self.sweep)
        back = (path[-3] - path[-1]) / abs(path[-3] - path[-1])
        head = [path[-1] + back * corner for corner in (2.4 + 0.5j, 2.4 - 0.5j)]
        return [path, head, *filter(None, [self.produced])]


def angle_arcs(room: Room, arm: Arm, sweep: float) -> list[CrankArc]:
    """For an angle that ends on the arm."""
    # A narrow angle needs its arc farther out, to have room for its figures.
    liked = min(max(8.0 / abs(sweep), 8.0 * (abs(sweep) > 1.7), min(0.4 * arm.reach, 11.0)), 40.0)
    radii = [radius for radius in _RADII if radius <= min(arm.inner, 2.2 * liked)]
    radii += [radius for more in (0, 4, 9) if (radius := max(arm.outer, 9.0) + more) < 36]
    arcs = []
    for radius in radii:
        length = radius * abs(sweep)
        cost = 2.5 * abs(math.log(radius / liked)) + 1.5 * max(5.0 - length, 0.0)
        cost += (radius > arm.reach) * (1.5 + 0.1 * length)
        arcs.append(CrankArc(arm, radius, arm.along - sweep, sweep, cost))
    bases = room.line_costs([(arm.centre + 5.0 * arc.way(0), arc.base[1]) for arc in arcs], 0.0, over=6.0)
    return _priced(room, arcs, bases.tolist(), trim=2.0, clearance=1.4)


def arrow_arcs(
    room: Room, arms: Sequence[Arm], sense: float, angle: CrankArc | None, least: float
) -> list[CrankArc]:
    """The best arrows across any of the arms. Those on a disc are second best to one across a spoke.

    `angle` is any arc of the crank's angle, which an arrow should not span.
    An arrow goes inside a disc only if its radius can be more than `least` there.
    """
    spoke = 6.0 * (arms[0].line and arms[0].reach > 3)
    for tight in (False, True):
        each = (
            _across(arm, sense, tight) if arm.line else _on_disc(arm, sense, spoke, least) for arm in arms
        )
        arcs = list(chain.from_iterable(each))
        if not tight:
            arcs = [arc for arc in arcs if not (angle and _spans(angle, arc))] or arcs
            likeliest = min(arc.cost for arc in arcs)
            arcs = [arc for arc in arcs if arc.cost < likeliest + 7]
        # A head that ended on a thin line would be read as an angle's.
        heads = [3.0 * (gap < 1.6) for gap in room.thin_gaps([arc.at(1) for arc in arcs])]
        arcs = sorted(_priced(room, arcs, heads, trim=0.0, clearance=3.2), key=lambda arc: arc.cost)
        if arcs[0].cost < TOUCHING / 4:
            break
    return [arc for arc in arcs[:_ARROWS] if arc.cost < arcs[0].cost + TOUCHING / 3]


def _across(arm: Arm, sense: float, tight: bool) -> Iterator[CrankArc]:
    """Each stands out on one side of the link, and passes it by its whole head or a little of its tail.

    Or it only touches, though a head that does so could be taken for a force on the link.
    A `tight` corner may also have a very short one.
    """
    liked = min(max(0.62 * arm.reach, 8.0), 18.0)
    inner = [radius for radius in _RADII if 0.45 * liked < radius <= arm.inner][:5]
    for radius in (*inner, arm.outer, arm.outer + 4, *[arm.outer + 9, max(arm.inner, 4.5)] * tight):
        cost = 1.7 * abs(math.log(radius / liked)) + 3.0 * (abs(radius - arm.solid) < 2.5)
        if radius > max(arm.reach, arm.solid):
            # Beyond a block it would stand beside the lever that the block slides on.
            cost += min(0.1 * arm.reach, 3.0) + 12.0 * bool(arm.block)
        forms = [
            (_LENGTH, 1, 1.8, 0.0),
            (_LENGTH, -1, 3.6, 0.0),
            (_LENGTH, 1, 0.0, 1.0),
            (_LENGTH, -1, 0.0, 2.5),
        ]
        forms += [(8.5, 1, 1.8, 0.0), (8.5, -1, 3.6, 0.0)] * (radius < 14)
        forms += [(6.5, 1, 0.0, 1.0), (6.5, -1, 0.0, 2.5), (6.5, -1, 3.6, 0.0)] * tight
        for length, side, past, taste in forms:
            turn = min(length / radius, 1.75)
            start = arm.along + sense * (-past / radius if side > 0 else past / radius - turn)
            yield CrankArc(arm, radius, start, sense * turn, cost + taste + 0.3 * (_LENGTH - radius * turn))


def _on_disc(arm: Arm, sense: float, cost: float, least: float) -> Iterator[CrankArc]:
    """Within the rim, best at the top; but outside a small disc."""
    for radius in (min(0.7 * arm.reach, arm.inner), 0.5 * arm.reach) if arm.inner > least else (arm.outer,):
        sweep = sense * min(max(_LENGTH / radius, 0.5), 1.75)
        taste = 0.3 * (1 - math.sin(arm.along)) + 0.6 * (radius < 0.55 * arm.reach)
        yield CrankArc(arm, radius, arm.along - sweep / 2, sweep, cost + taste)


def _priced(
    room: Room, arcs: list[CrankArc], more: Sequence[float], trim: float, clearance: float
) -> list[CrankArc]:
    """With `more`, and the cost of what each meets. It may end on a line, so `trim` is left off its ends."""
    radii, starts, sweeps = np.array([(arc.radius, arc.start, arc.sweep) for arc in arcs]).T[..., None]
    cuts = np.copysign(np.minimum(trim / radii, 0.4 * abs(sweeps)), sweeps)
    turns = starts + cuts + (sweeps - 2 * cuts) * np.arange(8) / 7
    costs = room.line_costs(arcs[0].arm.centre + radii * np.exp(1j * turns), clearance) + more
    if beyond := {k: line for k, arc in enumerate(arcs) if (line := arc.produced)}:
        lines = list(dict.fromkeys(beyond.values()))
        met = room.line_costs([((start + end) / 2, end) for start, end in lines], 1.5, over=12.0)
        costs[list(beyond)] += [met[lines.index(line)] for line in beyond.values()]
    return [
        arc._replace(cost=round(arc.cost + cost, 6)) for arc, cost in zip(arcs, costs.tolist(), strict=True)
    ]


def pair_cost(angle: CrankArc | None, arrow: CrankArc | None) -> float:
    """Of the two together. An angle that is left out is dear, though less so than a fault."""
    cost = (angle.cost if angle else 0.65 * TOUCHING) + (arrow.cost if arrow else 0.0)
    if not (angle and arrow):
        return cost
    shared, apart = _shared(angle, arrow), abs(angle.radius - arrow.radius)
    if _spans(angle, arrow) or (shared > -4 and apart < _BETWEEN - 1e-9):
        return cost + TOUCHING  # end to end they would read as one
    return cost + max(shared, 0.0) * (0.45 if apart < 7 else 0.15)


def heads_meet(angle: CrankArc | None, arrow: CrankArc | None) -> bool:
    """Whether both heads end on the crank, so close that they read as the two ends of one dimension."""
    if not (angle and arrow):
        return False
    return abs(arrow.way(1) - angle.way(1)) < 1e-6 and abs(angle.radius - arrow.radius) < 9


def _shared(angle: CrankArc, arrow: CrankArc) -> float:
    """The length of the arrow that lies within the angle."""
    between = math.remainder(arrow.start + arrow.sweep / 2 - angle.start - angle.sweep / 2, math.tau)
    return ((abs(angle.sweep) + abs(arrow.sweep)) / 2 - abs(between)) * arrow.radius


def _spans(angle: CrankArc, arrow: CrankArc) -> bool:
    """An arrow that reaches right across the angle would be taken for its arc."""
    return _shared(angle, arrow) > max(abs(angle.sweep) * arrow.radius - 3.0, 0.5)
