"""A hand's errors, laid on a construction as it is replayed many times at once.

Each error is spread evenly within its limits, in millimetres of paper at the scale of its diagram.

| Action | Error |
|---|---|
| plot a point, copy a triangle | anywhere within `length` |
| lay off, set the compass, measure | `length` either way |
| mark a point along a link | the same, and half of `length` to one side |
| set square, protractor | `angle` either way |
| mark a crossing | each ruled line misses its points by half of `length`, and so does the mark |
| prick through a tracing | `length` and `angle` |

What has no length is not drawn, and a line that is only looked at is not ruled: neither adds an error.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kinedraft.board import instruments as use
from kinedraft.board.board import Board, Step
from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Circle, Line, Value, turn
from kinedraft.frozen import frozen

REPLAYS = 2000
_STOCK = 1 << 16
_SEED = 1

Scales = Mapping[str, float]  # by view: SI units per millimetre of paper


@frozen
class Hand:
    length: float = 0.5  # millimetres of paper
    angle: float = math.radians(0.5)


def scale_of(scales: Scales, view: str) -> float:
    """Klein's construction, the centres and the extreme positions are all drawn on a space diagram."""
    return scales.get(view) or scales["space"]


@cache
def _stock() -> tuple[NDArray[Any], NDArray[Any]]:
    """Random numbers from -1 to 1, and points of the unit disc. Each error is a run of one or the other."""
    even, radius, angle = np.random.default_rng(_SEED).random((3, _STOCK + REPLAYS))
    return 2 * even - 1, np.sqrt(radius) * turn(math.tau * angle)


@cache
def _twists(angle: float) -> Value:
    return turn(angle * _stock()[0])


class Errors:
    """The `alter` of a replay. `exact` holds the values that a perfect hand would get."""

    def __init__(self, board: Board, exact: Sequence[Value], scales: Scales, hand: Hand) -> None:
        self.board, self.exact, self.scales, self.hand = board, exact, scales, hand
        self._keys: dict[Ref, int] = {}
        self._starts = {step.instruction: ref for ref, step in reversed(list(enumerate(board.steps)))}

    def __call__(self, ref: Ref, step: Step, value: Value, values: list[Value]) -> Value:
        # A step's errors depend on what it is, not on where it is recorded, so that a quantity's
        # tolerance is the same whatever else was asked for.
        instruction = self.board.instructions[step.instruction]
        what = zlib.crc32(f"{instruction.method} {step.instrument.name}".encode())
        sources = [self._keys[source] for source in step.inputs]
        self._keys[ref] = hash((what, instruction.number, ref - self._starts[step.instruction], *sources))
        return self._with_error(ref, step, value, values)

    def _with_error(self, ref: Ref, step: Step, value: Value, values: list[Value]) -> Value:
        action = step.instrument.action
        if action in ("given", "reckon", "join"):
            return value
        reach = self.hand.length * scale_of(self.scales, step.view)
        if action in ("set-square", "protractor"):
            return Line(value.point, value.direction * self._twist(ref))
        if action == "measure-angle":
            return value + self.hand.angle * self._either_way(ref)
        if action == "measure":
            vector = np.iscomplexobj(value)
            return value + reach * (self._anywhere(ref) if vector else self._either_way(ref))
        if action == "compass":
            return Circle(value.centre, value.radius + reach * self._either_way(ref))
        if action == "intersect":
            curves = [self._ruled(source, values, reach / 2) for source in step.inputs]
            return step.instrument.apply(*curves) + reach / 2 * self._anywhere(ref)
        if action == "trace":
            return Line(value.point + reach * self._anywhere(ref, 1), value.direction * self._twist(ref))
        if action == "plot":
            return value + reach * self._anywhere(ref)
        if self._stays_put(ref, step, reach):
            return value
        if action == "lay-off":
            return value + values[step.inputs[0]].direction * (reach * self._either_way(ref))
        if step.instrument is use.SET_OFF and abs(self.exact[step.inputs[2]].imag) <= 1e-6 * reach:
            miss = self._either_way(ref) + 0.5j * self._either_way(ref, 1)
            return value + values[step.inputs[1]].direction * (reach * miss)
        return value + reach * self._anywhere(ref)

    def _stays_put(self, ref: Ref, step: Step, reach: float) -> bool:
        """Whether the new point is one that the step starts from."""
        sources = step.inputs[3:] if step.instrument is use.SIMILAR else step.inputs[:1]
        starts = [self.exact[source] for source in sources]
        places = [start.point if isinstance(start, Line) else start for start in starts]
        return any(abs(self.exact[ref] - place) <= 1e-6 * reach for place in places)

    def _ruled(self, ref: Ref, values: list[Value], miss: float) -> Value:
        """A line as the pencil leaves it, a little to one side of the points that it is ruled through."""
        line, step = values[ref], self.board.steps[ref]
        if not isinstance(line, Line):
            return line
        aside = 1j * miss * line.direction
        start = line.point + aside * self._either_way(ref, 1)
        if step.instrument is not use.JOIN:
            return Line(start, line.direction)
        return use.JOIN.apply(start, values[step.inputs[1]] + aside * self._either_way(ref, 2))

    def _run(self, ref: Ref, which: int) -> slice:
        start = zlib.crc32(f"{self._keys[ref]} {which}".encode()) % _STOCK
        return slice(start, start + REPLAYS)

    def _either_way(self, ref: Ref, which: int = 0) -> Value:
        return _stock()[0][self._run(ref, which)]

    def _anywhere(self, ref: Ref, which: int = 0) -> Value:
        return _stock()[1][self._run(ref, which)]

    def _twist(self, ref: Ref) -> Value:
        return _twists(self.hand.angle)[self._run(ref, 0)]
