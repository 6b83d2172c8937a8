"""The textbook constructions for the extreme positions of a series of four-link subchains.

The output stops wherever any subchain does, and the drive is held wherever any is at a dead point. Each
such position is set out in its own subchain, and carried from there back to the drive and on to the output.
All are tried in pencil; those in the linkage's own assembly and at the ends of the travel are drawn.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.geometry import Value, dot
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.subchains import SlotSubchain, Subchain
from kinedraft.mechanism.travel import Output, ends_of
from kinedraft.methods.extremes import compass
from kinedraft.methods.extremes.measures import Extremes, Halt, measure
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.records import Space

_HAIR = 1e-6  # radians of the drive: enough to tell one side of a limit from the other
_GLANCES = 720  # positions in which the output is sighted, to count its whole turns


class _Special(NamedTuple):
    """A stop or a limit of one subchain, with every choice that leads to it."""

    subchain: int
    is_limit: bool
    kind: int
    sides: tuple[int, ...]  # of the subchains up to its own


class _Tried(NamedTuple):
    turned: float  # by the drive from the stated instant, anticlockwise
    special: _Special
    place: float  # the output's angle, or its position along its guide


def construct_extremes(space: Space, subchains: tuple[Subchain, ...], output: Output) -> Extremes | None:
    """None where the compass cannot settle it: at a change point, or for an output that never turns back."""
    series = _Series(space, subchains, output)
    tried = sorted(series.trials()) if series.sides else []
    limits = [trial for trial in tried if trial.special.is_limit]
    stops = [trial for trial in tried if not trial.special.is_limit]
    if limits:
        first, last = limits[-1]._replace(turned=limits[-1].turned - math.tau), limits[0]
        if not (series.is_held(first, -1) and series.is_held(last, 1)):
            return None
        stops = [s._replace(turned=s.turned - math.tau) for s in stops if s.turned > limits[-1].turned] + [
            s for s in stops if s.turned < last.turned
        ]
        stops = [first, *stops, last]
    places = series.unwound(stops, closed=not limits) if stops else None
    if places is None:
        return None
    ends = ends_of(space.mechanism, output, places, closed=not limits)
    if ends.low == ends.high:
        return None
    chosen = {ends.low, ends.high} | ({0, len(stops) - 1} if limits else set())
    halts = {}
    for number, index in enumerate(series.in_order(stops, chosen, closed=not limits), 1):
        at = Position(space, space.board, "extremes", number)
        series.draw(at, stops[index].special)
        halts[index] = Halt(at, stops[index].turned, places[index])
    held = (halts[0], halts[len(stops) - 1]) if limits else None
    return measure(output, halts[ends.low], halts[ends.high], held, ends, 0.0 if limits else math.tau, False)


class _Series:
    def __init__(self, space: Space, subchains: tuple[Subchain, ...], output: Output) -> None:
        self.space, self.subchains, self.output = space, subchains, output
        frames = space.frames
        self.start = cmath.phase(frames[subchains[0].crank.body].turn)
        sides = [compass.side_of(space, subchain, frames) for subchain in subchains]
        # At a dead point the stated instant does not say which assembly is meant.
        self.sides = [1 if side > 0 else -1 for side in sides] if min(map(abs, sides)) > _HAIR else []
        self.pencil: Board = space.board.copy()
        self.pencil.aside("extremes")

    def draw(self, at: Position, special: _Special) -> None:
        at.board.begin(at.method)
        own = compass.limit if special.is_limit else compass.stop
        own(at, self.subchains[special.subchain], special.kind, special.sides[-1])
        if len(self.subchains) > 1:
            at.board.begin(at.method)
        for index in reversed(range(special.subchain)):
            compass.backward(at, self.subchains[index], special.sides[index])
        for index in range(special.subchain + 1, len(self.subchains)):
            compass.forward(at, self.subchains[index], self.sides[index])

    def trials(self) -> Iterator[_Tried]:
        """The stops and limits that can be drawn in the linkage's own assembly."""
        for special in self._specials():
            at = Position(self.space, self.pencil, "extremes", 0)
            self.draw(at, special)
            frames = at.frames
            turned = (cmath.phase(frames[self.subchains[0].crank.body].turn) - self.start) % math.tau
            # At its limit a subchain is in both of its assemblies at once.
            count = special.subchain if special.is_limit else len(self.subchains)
            sides = zip(self.subchains[:count], self.sides, strict=False)
            if not cmath.isnan(turned) and all(
                compass.side_of(self.space, s, frames) * side > _HAIR for s, side in sides
            ):
                yield _Tried(turned, special, float(self._place(at, self.pencil.values)))

    def _specials(self) -> Iterator[_Special]:
        for index, subchain in enumerate(self.subchains):
            yoke = isinstance(subchain, SlotSubchain) and subchain.pivot is None
            for is_limit, kind, *sides in product((False, True), *[(1, -1)] * (index + 2)):
                if not (yoke and (is_limit or sides[-1] < 0)):
                    yield _Special(index, bool(is_limit), kind, tuple(sides))

    def _place(self, at: Position, values: list[Value]) -> Value:
        way = values[at.axes[self.output.body]].direction
        return dot(way, values[at.at(self.output.slider.pin)]) if self.output.slider else np.angle(way)

    def _glance(self, turned: Value, count: int) -> tuple[Position, list[Value]]:
        """So many subchains, with the drive turned by each of many angles; NaN where they cannot be drawn."""
        board, first = self.pencil, len(self.pencil.steps)
        at, crank = Position(self.space, board, "extremes", 0), self.subchains[0].crank
        angle = board.given(self.start)
        at.axes[crank.body] = board.do(use.AT_ANGLE, at.at(crank.start), self.space.axes[GROUND], angle)
        for subchain, side in zip(self.subchains[:count], self.sides, strict=False):
            compass.forward(at, subchain, side)
        steps = [ref for ref in board.leading_to([*at.axes.values(), *at.points.values()]) if ref >= first]
        return at, board.replay(steps, {angle: self.start + turned})

    def is_held(self, limit: _Tried, sense: int) -> bool:
        """Whether a subchain comes apart just beyond its limit, as it does not at a change point."""
        subchain = limit.special.subchain
        at, values = self._glance(limit.turned + sense * np.array([-_HAIR, _HAIR]), subchain + 1)
        return list(np.isnan(values[at.axes[self.subchains[subchain].middle]].direction)) == [False, True]

    def unwound(self, stops: list[_Tried], closed: bool) -> list[float] | None:
        """The output at each stop, with its whole turns counted. None if it gains one in a cycle."""
        places = np.array([stop.place for stop in stops])
        if np.isnan(places).any():
            return None
        if self.output.slider:
            return list(map(float, places))
        turned = np.array([stop.turned for stop in stops])
        start, end = (0.0, math.tau) if closed else (turned[0] + _HAIR / 2, turned[-1] - _HAIR / 2)
        glances = np.sort(np.append(np.linspace(start, end, _GLANCES), turned.clip(start, end)))
        sighted = np.unwrap(self._place(*self._glance(glances, len(self.subchains))))
        if np.isnan(sighted).any() or (closed and abs(sighted[-1] - sighted[0]) > math.pi):
            return None
        turns = np.round((np.interp(turned, glances, sighted) - places) / math.tau)
        return list(map(float, places + math.tau * turns))

    def in_order(self, stops: list[_Tried], chosen: set[int], closed: bool) -> list[int]:
        """Positions are numbered by the crank's angle, or from one limit to the other."""
        mechanism = self.space.mechanism
        drive = mechanism.drives[0]
        zero = self.start + cmath.phase(mechanism.bodies[drive.body].direction(drive.start, drive.end))
        return sorted(chosen, key=lambda i: (zero + stops[i].turned + 1e-11) % math.tau if closed else i)
