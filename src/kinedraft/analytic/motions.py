"""From the unknowns and their rates to the motion of every point, body, slider and contact."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.loops import Loops, rim_offsets
from kinedraft.mechanism.model import BodyLine, Contact
from kinedraft.mechanism.motion import BodyMotion, ContactMotion, Frame, Motion, PointMotion, SliderMotion


class Path(NamedTuple):
    """A point (complex) or a slider along its track (real), at each sample."""

    position: Array
    velocity: Array
    acceleration: Array


class Turning(NamedTuple):
    """A body at each sample. The angle is that of its +x, and runs on through whole turns."""

    angle: Array
    omega: Array
    alpha: Array


class ContactMotions(NamedTuple):
    """A contact at each sample, as in `ContactMotion`."""

    position: Array
    normal: Array
    sliding: Array


class Motions(NamedTuple):
    """Many instants of one mechanism: `Motion` with an array in place of each number."""

    points: Mapping[str, Path]
    bodies: Mapping[str, Turning]  # the ground too
    origins: Mapping[str, Path]  # of each body's own axes
    sliders: Mapping[str, Path]
    coriolis: Mapping[str, Array]
    contacts: Mapping[str, ContactMotions]

    def carried(self, body: str, local: complex | Array) -> Path:
        """The motion of any point of a body, given in the body's axes."""
        origin, (angle, omega, alpha) = self.origins[body], self.bodies[body]
        arm = local * np.exp(1j * angle)
        return Path(
            origin.position + arm,
            origin.velocity + 1j * omega * arm,
            origin.acceleration + (1j * alpha - omega * omega) * arm,
        )

    def frames(self, index: int) -> dict[str, Frame]:
        return {
            name: Frame(complex(self.origins[name].position[index]), complex(np.exp(1j * body.angle[index])))
            for name, body in self.bodies.items()
        }

    def instant(self, index: int) -> Motion:
        frames = self.frames(index)
        return Motion(
            {name: PointMotion(*(complex(part[index]) for part in p)) for name, p in self.points.items()},
            {
                name: BodyMotion(frames[name], float(body.omega[index]), float(body.alpha[index]))
                for name, body in self.bodies.items()
            },
            {
                name: SliderMotion(float(s[index]), float(v[index]), float(a[index]), complex(c[index]))
                for (name, (s, v, a)), c in zip(self.sliders.items(), self.coriolis.values(), strict=True)
            },
            {
                name: ContactMotion(complex(at[index]), complex(normal[index]), float(sliding[index]))
                for name, (at, normal, sliding) in self.contacts.items()
            },
        )


def as_motions(motion: Motion) -> Motions:
    """One instant, as arrays of one entry. A `Motion` has no rates for the origins, so those are NaN."""

    def arrays(*values: complex) -> list[Array]:
        return [np.array([value]) for value in values]

    return Motions(
        {name: Path(*arrays(*point)) for name, point in motion.points.items()},
        {
            name: Turning(*arrays(float(np.angle(b.frame.turn)), b.omega, b.alpha))
            for name, b in motion.bodies.items()
        },
        {name: Path(*arrays(b.frame.origin, np.nan, np.nan)) for name, b in motion.bodies.items()},
        {name: Path(*arrays(*slider[:3])) for name, slider in motion.sliders.items()},
        {name: np.array([slider.coriolis]) for name, slider in motion.sliders.items()},
        {name: ContactMotions(*arrays(*contact)) for name, contact in motion.contacts.items()},
    )


class Readout:
    """The rows that give every point, body and slider from the unknowns. A cycle reads them many times."""

    def __init__(self, loops: Loops) -> None:
        self._loops, mechanism = loops, loops.mechanism
        places = [loops.point(bodies[0], point) for point, bodies in mechanism.carriers.items()]
        self._places = loops.scale * np.array(places + [loops.point(name, 0j) for name in mechanism.bodies])
        measures = [loops.direction(name, None, None) for name in mechanism.bodies]
        measures += map(loops.travel, mechanism.sliders)
        self._measures = np.array([measure.unit * measure.row for measure in measures])
        self._zeros = np.array([[measure.zero] for measure in measures])

    def motions(self, q: Array, rate: Array, acceleration: Array) -> Motions:
        """The motion at each row of `q`, given the unknowns' first and second derivatives in time."""
        loops, mechanism = self._loops, self._loops.mechanism
        places = [self._places @ part.T for part in loops.terms.moving(q, rate, acceleration)]
        places[0] += loops.datum
        values = [self._measures @ part.T for part in (q, rate, acceleration)]
        values[0] += self._zeros
        paths, measures = map(Path, *places), zip(*values, strict=True)
        points = {name: next(paths) for name in mechanism.carriers}
        origins = {name: next(paths) for name in mechanism.bodies}
        bodies = {name: Turning(*next(measures)) for name in mechanism.bodies}
        sliders = {name: Path(*next(measures)) for name in mechanism.sliders}
        for point, place in mechanism.ground.points.items():
            points[point].position[:] = place
        coriolis = {
            name: 2j * bodies[s.guide].omega * sliders[name].velocity * np.exp(1j * bodies[s.block].angle)
            for name, s in mechanism.sliders.items()
        }
        contacts: dict[str, ContactMotions] = {}
        found = Motions(points, bodies, origins, sliders, coriolis, contacts)
        contacts.update({contact.name: _touch(loops, contact, found, q) for contact in mechanism.contacts})
        return found


def motions(loops: Loops, q: Array, rate: Array, acceleration: Array) -> Motions:
    return Readout(loops).motions(q, rate, acceleration)


def _touch(loops: Loops, contact: Contact, found: Motions, q: Array) -> ContactMotions:
    bodies, disc, other = loops.mechanism.bodies, contact.disc, contact.against
    if isinstance(other, BodyLine):
        along = other.within(bodies[other.body])[1] * np.exp(1j * found.bodies[other.body].angle)
        normal = 1j * contact.side * along
    else:
        within = rim_offsets(contact, other)[1] > 0 and contact.inside
        normal = (-1 if within else 1) * np.exp(1j * (q @ loops.unknown("contact", contact.name)))
    position = found.carried(disc.body, bodies[disc.body].locate(disc.centre)).position - disc.radius * normal

    def velocity(body: str) -> Array:
        origin = found.origins[body]
        return origin.velocity + 1j * found.bodies[body].omega * (position - origin.position)

    return ContactMotions(position, normal, ((velocity(disc.body) - velocity(other.body)) * 1j / normal).real)
