"""Instantaneous centres from the equations' motion: where two bodies' velocities are equal."""

from __future__ import annotations

import math
from typing import NamedTuple

from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.motion import Motion, PointMotion


class Field(NamedTuple):
    """A rigid motion: the velocity (or acceleration) at the mechanism's middle, and ω (or α) times its size.

    It is also the centre of that motion in homogeneous form: at `1j * shift / spin` sizes from the middle.
    """

    shift: complex
    spin: float

    def less(self, other: Field) -> Field:
        return Field(self.shift - other.shift, self.spin - other.spin)

    @property
    def strength(self) -> float:
        return math.hypot(abs(self.shift), self.spin)


def rates_at(mechanism: Mechanism, motion: Motion, body: str, at: complex) -> tuple[complex, complex]:
    """The velocity and acceleration of the point of a body that lies at a given place."""
    if body == GROUND:
        return 0j, 0j
    _, omega, alpha = motion.bodies[body]
    if body in mechanism.belts:
        contact = mechanism.belts[body][0]
        place, normal, _ = motion.contacts[contact.name]
        velocity, acceleration = rates_at(mechanism, motion, contact.disc.body, place)
        # The rim curves away from the belt, which goes straight on.
        curving = (motion.bodies[contact.disc.body].omega - omega) ** 2 * contact.disc.radius * normal
        start = PointMotion(place, velocity, acceleration - curving)
    else:
        start = motion.points[next(iter(mechanism.bodies[body].points))]
    arm = at - start.position
    return start.velocity + 1j * omega * arm, start.acceleration + (1j * alpha - omega * omega) * arm


class RelativeMotions:
    """The motion of every body on every other, as a fraction of the fastest in the mechanism."""

    def __init__(self, mechanism: Mechanism, motion: Motion) -> None:
        places = [point.position for point in motion.points.values()]
        self.middle = sum(places) / len(places)
        self.size = max(mechanism.size, *(abs(place - self.middle) for place in places))
        self._fields: dict[str, tuple[Field, Field]] = {}
        for name, body in motion.bodies.items():
            v, a = rates_at(mechanism, motion, name, self.middle)
            self._fields[name] = Field(v, body.omega * self.size), Field(a, body.alpha * self.size)
        self._speed = max(v.strength for v, _ in self._fields.values()) or 1.0
        self._acceleration = max(self._speed**2 / self.size, *(a.strength for _, a in self._fields.values()))

    def between(self, first: str, second: str) -> Field:
        """Their relative velocity. For bodies at rest on each other, the velocity they are about to have."""
        v, a = (
            mine.less(theirs) for mine, theirs in zip(self._fields[second], self._fields[first], strict=True)
        )
        resting = v.strength / self._speed <= min(1e-10, 1e-6 * a.strength / self._acceleration)
        field, scale = (a, self._acceleration) if resting else (v, self._speed)
        return Field(field.shift / scale, field.spin / scale)

    def centre(self, field: Field) -> complex | None:
        """Where a motion vanishes; None for a translation."""
        if abs(field.spin) <= 1e-13 * abs(field.shift):
            return None
        return self.middle + self.size * 1j * field.shift / field.spin

    def residue(self, field: Field, at: complex, infinite: bool = False) -> float:
        """What is left of a motion at a supposed centre, or towards one at infinity: 0 at the true one.

        It is measured projectively, so a far centre is held to its direction and not to its distance.
        """
        place, weight = (at, 0.0) if infinite else ((at - self.middle) / self.size, 1.0)
        left = abs(field.shift * weight + 1j * field.spin * place)
        askew = (field.shift * place.conjugate()).real
        return math.hypot(left, askew) / math.hypot(abs(place), weight)
