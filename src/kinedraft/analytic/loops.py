"""A mechanism's constraints as vector loops.

Every joint says that two points coincide, once its own unknown is counted: the travel along a straight
track, or the direction of the line of centres of two discs. A spanning tree of the joints places each
body, and each joint left over closes a loop. Sliding and rolling add linear equations between angles
and travels. Lengths are in units of `scale` from `datum`, so that size and place do not matter.
"""

from __future__ import annotations

import cmath
import math
from collections import deque
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array, Equations, Terms, largest
from kinedraft.mechanism.model import (
    GROUND,
    AngleIs,
    BodyLine,
    Contact,
    Disc,
    Drive,
    Mechanism,
    PointIs,
    PositionIs,
    Slider,
)
from kinedraft.mechanism.motion import Frames


class Coordinate(NamedTuple):
    """An angle or a position that is linear in the unknowns: `zero + unit * (row · q)`, in SI."""

    row: Array
    unit: float
    zero: float
    is_angle: bool  # so that whole turns of `row · q` make no difference to the pose

    def of(self, q: Array) -> Array:
        return np.asarray(self.zero + self.unit * (q @ self.row))


class _Joint(NamedTuple):
    first: str
    second: str
    span: Array  # from the first body's origin to the second's


def rim_offsets(contact: Contact, other: Disc) -> tuple[float, float]:
    """From each disc's centre to the contact, along the line from the other's centre to the disc's."""
    if not contact.inside:
        return -contact.disc.radius, other.radius
    sign = 1 if contact.disc.radius < other.radius else -1
    return sign * contact.disc.radius, sign * other.radius


class Loops:
    """The equations of one mechanism, set up about the pose that `frames` roughly gives."""

    def __init__(self, mechanism: Mechanism, frames: Frames) -> None:
        self.mechanism = mechanism
        self._frames = frames
        moving = [name for name in mechanism.bodies if name != GROUND]
        self.datum = frames[moving[0]].origin if moving else 0j
        straight = [s for s in mechanism.sliders.values() if isinstance(s.track, BodyLine)]
        keys = [("body", name) for name in moving] + [("slider", s.name) for s in straight]
        keys += [("contact", contact.name) for contact in mechanism.contacts]
        self._index = {key: index for index, key in enumerate(keys)}
        self._turned_by: list[int | None] = list(range(len(keys)))
        self._travels = [False] * len(keys)
        self._track_zero: dict[str, float] = {}
        self.guess = np.zeros(len(keys))
        self.guess[: len(moving)] = [cmath.phase(frames[name].turn) for name in moving]

        joints = self._pins() + [self._slide(slider) for slider in mechanism.sliders.values()]
        joints += [self._touch(contact) for contact in mechanism.contacts]
        self.terms = Terms(self._turned_by, self._travels)
        self._origins, loops, self.adrift = self._span(joints)
        lengths = self.terms.fixed
        self.scale = max((largest(loop * lengths) for loop in loops), default=0.0)
        if self.scale < 1e-6 * mechanism.size:
            self.scale = mechanism.size
        self._to_scale = lengths / self.scale + (1 - lengths)
        locks = [self._holding(self._lock(slider), 0.0) for slider in straight]
        self.assembled = Equations.closing(self.terms, [loop * self._to_scale for loop in loops])
        self.assembled += Equations.linear(self.terms, locks)

    def angle(self, body: str) -> Array:
        """The row that picks a body's angle from the unknowns."""
        return np.zeros(len(self.guess)) if body == GROUND else self.unknown("body", body)

    def unknown(self, kind: str, name: str) -> Array:
        row = np.zeros(len(self.guess))
        row[self._index[kind, name]] = 1.0
        return row

    def point(self, body: str, where: str | complex) -> Array:
        """The row that gives a point of a body from the terms."""
        local = self.mechanism.bodies[body].locate(where)
        row: Array = (self._origins[body] + self._arm(body, local)) * self._to_scale
        return row

    def direction(self, body: str, start: str | None, end: str | None) -> Coordinate:
        local = self.mechanism.bodies[body].direction(start, end)
        return Coordinate(self.angle(body), 1.0, cmath.phase(local), True)

    def travel(self, name: str) -> Coordinate:
        """A slider's position along its track."""
        slider = self.mechanism.sliders[name]
        if isinstance(slider.track, BodyLine):
            return Coordinate(self.unknown("slider", name), self.scale, self._track_zero[name], False)
        row = self.angle(slider.block) - self.angle(slider.guide)
        turns = round((float(self.guess @ row) - math.pi / 2) / math.tau - 1e-12)
        radius = slider.track.radius
        return Coordinate(row, radius, -radius * (math.pi / 2 + turns * math.tau), True)

    def run_length(self, belt: str) -> Coordinate:
        """A belt's straight run, from one wheel to the other."""
        first, second = self.mechanism.belts[belt]
        centres = [
            self._frames[c.disc.body].place(self.mechanism.bodies[c.disc.body].locate(c.disc.centre))
            for c in (first, second)
        ]
        length = ((centres[1] - centres[0]) / self._frames[belt].turn).real
        return Coordinate(self.unknown("contact", second.name), self.scale, length, False)

    def driven(self, drive: Drive) -> Coordinate:
        if drive.slider is not None:
            return self.travel(drive.slider)
        return self.direction(drive.body, drive.start, drive.end)

    def posed(self) -> Equations:
        """The equations of the instant: every joint, and every condition of the pose."""
        rows, places = [], []
        for condition in self.mechanism.pose:
            if isinstance(condition, PointIs):
                place = self.point(self.mechanism.carriers[condition.point][0], condition.point)
                places.append(place - self._arm(GROUND, condition.at) * self._to_scale)
            elif isinstance(condition, PositionIs):
                rows.append(self._holding(self.travel(condition.slider), condition.position))
            else:
                rows.append(self._holding(self._between(condition), condition.angle))
        upright = [body for body in self.mechanism.bodies if body in self.mechanism.upright]
        rows += [self._holding(self.direction(wheel, None, None), 0.0) for wheel in upright]
        return self.assembled + Equations.closing(self.terms, places) + Equations.linear(self.terms, rows)

    def moving(self, q: Array) -> Equations:
        """The equations of the motion from a pose: every joint, and no slip where a disc rolls."""
        rows = [self._slip(contact) for contact in self.mechanism.contacts if contact.rolls]
        rows = [row / (largest(row) or 1.0) for row in rows]
        return self.assembled + Equations.linear(self.terms, [(row, float(row @ q)) for row in rows])

    def _slip(self, contact: Contact) -> Array:
        """The length of rim that has slipped past the contact."""
        own, turning = self.unknown("contact", contact.name), self.angle(contact.disc.body)
        other = self.angle(contact.against.body)
        if start := self._run_from(contact):
            own = own + self.unknown("contact", start)
        if isinstance(contact.against, BodyLine):
            return np.asarray(self.scale * own + contact.side * contact.disc.radius * (turning - other))
        first, second = rim_offsets(contact, contact.against)
        return np.asarray(first * (turning - own) - second * (other - own))

    def _run_from(self, contact: Contact) -> str | None:
        """A belt's second contact travels from its first, so that no loop holds the belt's endless travel."""
        first, *_ = self.mechanism.belts.get(contact.against.body, [contact])
        return first.name if first is not contact else None

    def _between(self, condition: AngleIs) -> Coordinate:
        own = self.direction(condition.body, condition.start, condition.end)
        base = self.direction(condition.reference, condition.reference_start, condition.reference_end)
        return Coordinate(own.row - base.row, 1.0, own.zero - base.zero, True)

    def _lock(self, slider: Slider) -> Coordinate:
        """The angle from a straight track to its block."""
        assert isinstance(slider.track, BodyLine)
        _, along = slider.track.within(self.mechanism.bodies[slider.guide])
        return Coordinate(self.angle(slider.block) - self.angle(slider.guide), 1.0, -cmath.phase(along), True)

    def _holding(self, measure: Coordinate, value: float) -> tuple[Array, float]:
        target = (value - measure.zero) / measure.unit
        if measure.is_angle:
            target += math.tau * round((float(self.guess @ measure.row) - target) / math.tau)
        return measure.row, target

    def _arm(self, body: str, local: complex) -> Array:
        """From a body's origin to a point of it, in metres. The ground's origin is the datum."""
        row = np.zeros(len(self.guess) + 1, complex)
        if body == GROUND:
            row[-1] = local - self.datum
        else:
            row[self._index["body", body]] = local
        return row

    def _pin(self, first: str, on_first: complex, second: str, on_second: complex) -> _Joint:
        return _Joint(first, second, self._arm(first, on_first) - self._arm(second, on_second))

    def _pins(self) -> list[_Joint]:
        bodies = self.mechanism.bodies
        return [
            self._pin(first, bodies[first].points[point], other, bodies[other].points[point])
            for point, (first, *others) in self.mechanism.carriers.items()
            for other in others
        ]

    def _slide(self, slider: Slider) -> _Joint:
        track = slider.track
        if isinstance(track, BodyLine):
            joint, self._track_zero[slider.name] = self._along(("slider", slider.name), track, slider.block)
            return joint
        # The block lies along the circle, so the centre is always a radius to its left.
        centre = self.mechanism.bodies[track.body].locate(track.centre)
        return self._pin(track.body, centre, slider.block, 1j * track.radius)

    def _touch(self, contact: Contact) -> _Joint:
        bodies, disc, other = self.mechanism.bodies, contact.disc, contact.against
        centre, key = bodies[disc.body].locate(disc.centre), ("contact", contact.name)
        if isinstance(other, BodyLine):
            joint = self._along(key, other, disc.body, centre, contact.side * disc.radius)[0]
            if start := self._run_from(contact):
                joint.span[self._index["contact", start]] = joint.span[self._index[key]]
            return joint
        other_centre = bodies[other.body].locate(other.centre)
        joint = self._pin(other.body, other_centre, disc.body, centre)
        first, second = rim_offsets(contact, other)
        joint.span[self._index[key]] = second - first
        apart = self._frames[disc.body].place(centre) - self._frames[other.body].place(other_centre)
        self.guess[self._index[key]] = cmath.phase(apart)
        return joint

    def _along(
        self, key: tuple[str, str], line: BodyLine, body: str, local: complex = 0j, clear: float = 0.0
    ) -> tuple[_Joint, float]:
        """A point that runs `clear` to the left of a line, and the position its travel is counted from."""
        through, along = line.within(self.mechanism.bodies[line.body])
        guide = self._frames[line.body]
        zero = (((self._frames[body].place(local) - guide.origin) / guide.turn - through) / along).real
        joint = self._pin(line.body, through + along * complex(zero, clear), body, local)
        index = self._index[key]
        joint.span[index] = along
        self._travels[index] = True
        self._turned_by[index] = self._index.get(("body", line.body))
        return joint, zero

    def _span(self, joints: list[_Joint]) -> tuple[dict[str, Array], list[Array], list[str]]:
        """Each body's origin, the loops, and one body of each group that nothing joins to the ground."""
        onward: dict[str, list[tuple[int, str, int]]] = {name: [] for name in self.mechanism.bodies}
        for index, joint in enumerate(joints):
            onward[joint.first].append((index, joint.second, 1))
            onward[joint.second].append((index, joint.first, -1))
        origins: dict[str, Array] = {}
        roots, spare = [], dict(enumerate(joints))
        for root in onward:
            if root in origins:
                continue
            roots.append(root)
            origins[root] = self._arm(GROUND, self.datum if root == GROUND else self._frames[root].origin)
            queue = deque([root])
            while queue:
                body = queue.popleft()
                for index, other, sign in onward[body]:
                    if other not in origins:
                        origins[other] = origins[body] + sign * spare.pop(index).span
                        queue.append(other)
        loops = [origins[joint.first] + joint.span - origins[joint.second] for joint in spare.values()]
        return origins, loops, roots[1:]
