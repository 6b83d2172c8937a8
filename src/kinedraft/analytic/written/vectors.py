"""A linkage's loops as sums of vectors, each a length times e^(jθ)."""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from typing import Literal, NamedTuple

from kinedraft.analytic.written.routes import Route, Stop
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, Ring
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.naming import link_quantity

_NOTHING = 1e-12  # of the mechanism's size


@dataclass(eq=False)
class Variable:
    """A link's angle, or a block's travel along a straight track."""

    kind: Literal["angle", "travel"]
    name: str  # of the body, or the slider
    value: float
    start: str | None = (
        None  # an angle is the direction from `start` to `end`; a travel is from opposite `start`
    )
    end: str | None = None
    zero: float = 0.0  # its value less that of the body's own +x, or of the slider's own position
    rates: tuple[float, ...] = ()  # its first and second derivatives, as far as they are known


class LoopVector(NamedTuple):
    length: float | Variable
    angle: Variable | None  # None for a fixed direction
    offset: float  # added to that angle
    tail: complex
    start: str | None = None  # the names of its ends, where they have them
    end: str | None = None

    @property
    def size(self) -> float:
        return self.length.value if isinstance(self.length, Variable) else self.length

    @property
    def direction(self) -> float:
        return self.offset + (self.angle.value if self.angle else 0.0)

    @property
    def head(self) -> complex:
        return self.tail + cmath.rect(self.size, self.direction)


class Signed(NamedTuple):
    sign: int
    vector: LoopVector


class _VectorEnd(NamedTuple):
    name: str | None
    local: complex


class Vectors:
    """Gives each body its angle, and each slider its origin, when a route first passes through it."""

    def __init__(self, mechanism: Mechanism, motion: Motion) -> None:
        self._mechanism, self._motion = mechanism, motion
        self._angles: dict[str, Variable] = {}
        self._travels: dict[str, Variable] = {}
        self._made: dict[object, LoopVector] = {}

    def round(self, loop: Route) -> list[Signed]:
        """The vectors of a loop, whose sum is zero. That of its first body comes last."""
        return self._along([*loop[1:], loop[1]])

    def to(self, route: Route, point: str) -> list[Signed]:
        """The vectors from the frame's joint at the start of a route to a point of its last body."""
        return self._along([*route[1:], Stop("pin", point)])

    def _along(self, way: Route) -> list[Signed]:
        """`way` begins and ends with a joint."""
        triples = [(way[at - 1], way[at].name, way[at + 1]) for at in range(1, len(way), 2)]
        for enters, body, leaves in triples:
            self._settle_origin(body, enters, leaves)
            self._settle_origin(body, leaves, enters)
        found: list[Signed | None] = []
        for enters, body, leaves in triples:
            across = self._across(body, self._end(body, enters), self._end(body, leaves))
            found += [self._slide(enters, body), across]
        return [signed for signed in found if signed]

    def _straight(self, joint: Stop) -> BodyLine | None:
        track = self._mechanism.sliders[joint.name].track if joint.kind == "slide" else None
        return track if isinstance(track, BodyLine) else None

    def _settle_origin(self, body: str, joint: Stop, other: Stop) -> None:
        """A travel is measured from the foot of the perpendicular from the guide's other joint."""
        track = self._straight(joint)
        if track and track.body == body and joint.name not in self._travels:
            guide = self._mechanism.bodies[body]
            through, way = track.within(guide)
            start = other.name if other.kind == "pin" else None
            zero = -((guide.points[start] - through) / way).real if start else 0.0
            self._new_travel(joint.name, start, zero)

    def _new_travel(self, name: str, start: str | None, zero: float) -> None:
        zero = zero if abs(zero) > _NOTHING * self._mechanism.size else 0.0
        value, pin = self._motion.sliders[name].position + zero, self._mechanism.sliders[name].pin
        self._travels[name] = Variable("travel", name, value, start, pin, zero)

    def _end(self, name: str, joint: Stop) -> _VectorEnd:
        body = self._mechanism.bodies[name]
        if joint.kind == "pin":
            return _VectorEnd(joint.name, body.points[joint.name])
        slider = self._mechanism.sliders[joint.name]
        if isinstance(track := slider.track, Ring):
            # A block on a circle moves as a link would that is pinned at the centre.
            centre = track.centre if isinstance(track.centre, str) else None
            return _VectorEnd(
                centre, 1j * track.radius if name == slider.block else body.locate(track.centre)
            )
        if name == slider.block:
            return _VectorEnd(slider.pin, 0j)
        through, way = track.within(body)
        local = through - way * self._travel(joint.name).zero
        there = (p for p, at in body.points.items() if abs(at - local) <= _NOTHING * self._mechanism.size)
        return _VectorEnd(next(there, None), local)

    def _travel(self, name: str) -> Variable:
        if name not in self._travels:
            self._new_travel(name, None, 0.0)
        return self._travels[name]

    def _slide(self, joint: Stop, body: str) -> Signed | None:
        """From the guide to the block is positive. `body` is the one that the route goes on to."""
        track = self._straight(joint)
        if track is None:
            return None
        slider, origin = self._mechanism.sliders[joint.name], self._end(track.body, joint)
        angle, offset = self._turning(slider.block, 1 + 0j)
        tail = self._motion.bodies[track.body].frame.place(origin.local)
        vector = LoopVector(self._travel(joint.name), angle, offset, tail, origin.name, slider.pin)
        return Signed(1 if body == slider.block else -1, vector)

    def _across(self, body: str, first: _VectorEnd, second: _VectorEnd) -> Signed | None:
        if abs(second.local - first.local) <= _NOTHING * self._mechanism.size:
            return None
        if made := self._made.get((body, second, first)):
            return Signed(-1, made)
        if made := self._made.get((body, first, second)):
            return Signed(1, made)
        # A vector runs out from a fixed pivot, and from a pin towards a track, as the books draw it.
        fixed = self._mechanism.ground.points
        reverse = second.name is not None and (first.name is None or second.name in fixed)
        tail, head = (second, first) if reverse else (first, second)
        span = head.local - tail.local
        angle, offset = self._turning(body, span, tail.name, head.name)
        place = self._motion.bodies[body].frame.place(tail.local)
        self._made[body, tail, head] = vector = LoopVector(
            abs(span), angle, offset, place, tail.name, head.name
        )
        return Signed(-1 if reverse else 1, vector)

    def _turning(
        self, name: str, span: complex, start: str | None = None, end: str | None = None
    ) -> tuple[Variable | None, float]:
        """The angle that a direction in a body turns with, and what it adds to that angle."""
        if name == GROUND:
            return None, _phase(span)
        for slider in self._mechanism.sliders.values():
            if slider.block == name and isinstance(slider.track, BodyLine):
                _, way = slider.track.within(self._mechanism.bodies[slider.guide])
                return self._turning(slider.guide, span * way)
        if name not in self._angles:
            body = self._mechanism.bodies[name]
            if body.kind == "block":
                zero = _phase(span)
            else:
                if not (start in body.points and end in body.points):
                    usual = link_quantity("theta", body)
                    start, end = usual.of, usual.other
                zero = _phase(body.direction(start, end))
            value = _phase(self._motion.bodies[name].frame.turn * cmath.rect(1, zero))
            self._angles[name] = Variable("angle", name, value, start, end, zero)
        angle = self._angles[name]
        return angle, _phase(span * cmath.rect(1, -angle.zero))


def _phase(span: complex) -> float:
    """From just over −180° to 180°, and exactly a multiple of 90° where rounding is all that is over."""
    angle = cmath.phase(span)
    quarters = round(angle / (cmath.pi / 2))
    square = abs(angle - quarters * cmath.pi / 2) < 1e-12
    return (2 if quarters == -2 else quarters) * cmath.pi / 2 if square else angle
