"""The forces at every joint, from the equilibrium of all bodies at once, at any number of instants.

Each moving body has three equations. Each unknown is a force or couple of unit size that acts on one body,
and oppositely on another. The singular values tell a redundant chain, and a toggle.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.mechanism.loads import Couple, GasLoad, Load, Loading
from kinedraft.mechanism.model import GROUND, Contact, Disc, Mechanism, Ring
from kinedraft.mechanism.topology import meshes
from kinedraft.mechanism.travel import output_of

_SINGULAR = 1e-7  # of the largest singular value


class Wrench(NamedTuple):
    """A force through a place, and a couple."""

    force: complex | Array
    at: complex | Array = 0j
    couple: float | Array = 0.0


class Equilibrium(NamedTuple):
    """Each value is an array, with one entry for each instant."""

    pins: Mapping[str, Mapping[str, Array]]  # on each body, through that pin
    guides: Mapping[str, tuple[Array, Array]]  # the force on the block, and the couple about its pin
    contacts: Mapping[str, Array]  # on the disc
    drives: tuple[Array, ...]  # anticlockwise, or along the track
    power: Array  # that the drives supply
    inertia: Mapping[str, tuple[Array, Array]]  # −ma and −Iα of each body that has a mass
    applied: Mapping[str, Array]  # the sum of the forces on each body, other than those of its joints
    redundant: Array  # where statics cannot settle the joints' forces
    unbounded: Array  # where no finite forces hold the loads
    size: Array  # of the largest force, or couple over the mechanism's size


def equilibrium(mechanism: Mechanism, loading: Loading, motion: Motions) -> Equilibrium:
    """`loading` has its senses settled. There is inertia only if the drives have speeds."""
    system = _System(mechanism, motion)
    inertia = {}
    applied: dict[str, Array] = {body: np.zeros(system.count, complex) for body in mechanism.bodies}
    acting = [each for load in loading.loads for each in _load(mechanism, load, motion, loading.cutting)]
    for mass in loading.masses:
        centre, moves = motion.points[mass.centre], float(mechanism.moves)
        force = -mass.mass * centre.acceleration * moves
        couple = -mass.inertia * motion.bodies[mass.body].alpha * moves
        inertia[mass.body] = force, couple
        acting.append((mass.body, Wrench(force - 1j * mass.mass * loading.gravity, centre.position, couple)))
    known = np.zeros((system.count, system.rows))
    for body, wrench in acting:
        known += system.column(body, GROUND, wrench)
        applied[body] = applied[body] + wrench.force
    sizes, redundant, unbounded = system.solve(known)

    # The force that parts two gears follows from the one that turns them, and changes no torque.
    parting: dict[str, Array] = {}
    for contact in mechanism.contacts:
        if contact.name in system.meshes:
            touch, turning = motion.contacts[contact.name], sizes["rolling", contact.name]
            force = abs(turning) * math.tan(contact.pressure_angle) * touch.normal * pressing(contact)
            known += system.column(contact.disc.body, contact.against.body, Wrench(force, touch.position))
            parting[contact.name] = force
    if parting:
        sizes = system.solve(known)[0]

    def total(*keys: tuple[str, ...]) -> Array:
        return np.asarray(sum(sizes[key] * system.units[key].force for key in keys if key in sizes))

    pins = {}
    for pin, (first, *others) in mechanism.carriers.items():
        if others:
            on = {body: total(("x", pin, body), ("y", pin, body)) for body in others}
            pins[pin] = {first: -np.asarray(sum(on.values())), **on}
    length, power, drives = mechanism.size, np.zeros(system.count), []
    for drive in mechanism.drives:
        drives.append(sizes["drive", drive.body] * (1.0 if drive.slider else length))
        rate = motion.sliders[drive.slider].velocity if drive.slider else motion.bodies[drive.body].omega
        power = power + drives[-1] * rate * mechanism.moves
    # Loads that cancel one another still leave their rounding.
    each = [np.maximum(np.abs(wrench.force), np.abs(wrench.couple) / length) for _, wrench in acting]
    scale = np.abs(np.broadcast_arrays(*sizes.values(), *known.T, *each)).max(axis=0)
    return Equilibrium(
        pins,
        {
            name: (total(("normal", s.block), ("couple", name)), sizes["couple", name] * length)
            for name, s in mechanism.sliders.items()
        },
        {
            c.name: total(("touching", c.name), ("rolling", c.name)) + parting.get(c.name, 0j)
            for c in mechanism.contacts
        },
        tuple(drives),
        power,
        inertia,
        applied,
        redundant,
        unbounded,
        scale,
    )


def pressing(contact: Contact) -> int:
    """+1 where pressure on the disc is towards its centre, and -1 on the inside of a ring."""
    other = contact.against
    return -1 if contact.inside and isinstance(other, Disc) and contact.disc.radius > other.radius else 1


def stroke_sign(mechanism: Mechanism, motion: Motions) -> Array:
    """Which way the output moves; 0 at the end of a stroke."""
    output, speed = output_of(mechanism), abs(mechanism.drives[0].speed or 1.0)
    if output.slider:
        rate = motion.sliders[output.slider.name].velocity / mechanism.size
    else:
        rate = motion.bodies[output.body].omega
    return np.asarray(np.sign(rate) * (abs(rate) > 1e-11 * speed))


def _load(mechanism: Mechanism, load: Load, motion: Motions, cutting: int) -> Iterator[tuple[str, Wrench]]:
    acts: float | Array = 1.0
    if load.during:
        acts = 1.0 * (stroke_sign(mechanism, motion) == (cutting if load.during == "cutting" else -cutting))
    if isinstance(load, Couple):
        yield load.body, Wrench(0j, 0j, acts * load.torque)
    elif isinstance(load, GasLoad):
        slider = mechanism.sliders[load.slider]
        areas = math.pi / 4 * load.bore**2, math.pi / 4 * (load.bore**2 - load.piston_rod**2)
        size = acts * load.sense * (load.pressure * areas[0] - load.back_pressure * areas[1])
        force, at = size * np.exp(1j * motion.bodies[slider.block].angle), motion.points[slider.pin].position
        yield from ((slider.block, Wrench(force, at)), (slider.guide, Wrench(-force, at)))
    else:
        at = motion.points[load.at].position
        way = np.exp(1j * np.angle(motion.points[load.towards].position - at)) if load.towards else load.way
        yield load.body, Wrench(acts * load.size * way, at)


def load_value(mechanism: Mechanism, load: Load, motion: Motions) -> Array:
    """Its force or couple, on whichever stroke it acts. That of gas is on the piston."""
    _, wrench = next(_load(mechanism, load._replace(during=""), motion, 0))
    return np.atleast_1d(wrench.couple if isinstance(load, Couple) else wrench.force)


def load_power(mechanism: Mechanism, load: Load, motion: Motions) -> Array:
    """The rate at which a load would work if it acted on both strokes."""
    power = np.zeros(len(motion.bodies[GROUND].angle))
    for body, (force, at, couple) in _load(mechanism, load._replace(during=""), motion, 0):
        origin, omega = motion.origins[body], motion.bodies[body].omega
        velocity = origin.velocity + 1j * omega * (at - origin.position)
        power = power + (force * velocity.conjugate()).real + couple * omega
    return power


class _System:
    """Moments are divided by the mechanism's size, so that every equation and unknown is a force."""

    def __init__(self, mechanism: Mechanism, motion: Motions) -> None:
        self.mechanism, self.motion, self.meshes = mechanism, motion, meshes(mechanism)
        moving = [body for body in mechanism.bodies if body != GROUND]
        self._first_row = {body: 3 * index for index, body in enumerate(moving)}
        self.count, self.rows = len(motion.bodies[GROUND].angle), 3 * len(moving)
        unknowns = list(self._unknowns())
        self.units = {key: wrench for key, _, _, wrench in unknowns}
        self._matrix = np.stack([self.column(*unknown[1:]) for unknown in unknowns], axis=2)
        self._inverse, self._settled = _inverted(self._matrix)

    def _unknowns(self) -> Iterator[tuple[tuple[str, ...], str, str, Wrench]]:
        mechanism, motion, couple = self.mechanism, self.motion, Wrench(0j, 0j, self.mechanism.size)
        for pin, (first, *others) in mechanism.carriers.items():
            for body in others:
                yield ("x", pin, body), body, first, Wrench(1 + 0j, motion.points[pin].position)
                yield ("y", pin, body), body, first, Wrench(1j, motion.points[pin].position)
        tracks = {}
        for name, slider in mechanism.sliders.items():
            along, at = np.exp(1j * motion.bodies[slider.block].angle), motion.points[slider.pin].position
            tracks[name] = slider.guide, Wrench(along, at)
            yield ("normal", slider.block), slider.block, slider.guide, Wrench(1j * along, at)
            # A circular guide can only give a couple by a force whose line passes through its centre.
            bend = 1 / slider.track.radius if isinstance(slider.track, Ring) else 0.0
            twist = Wrench(-along * bend * mechanism.size, at, mechanism.size)
            yield ("couple", name), slider.block, slider.guide, twist
        for contact in mechanism.contacts:
            touch, bodies = motion.contacts[contact.name], (contact.disc.body, contact.against.body)
            if contact.name not in self.meshes:
                yield ("touching", contact.name), *bodies, Wrench(touch.normal, touch.position)
            if contact.rolls:
                yield ("rolling", contact.name), *bodies, Wrench(1j * touch.normal, touch.position)
        for drive in mechanism.drives:
            yield (
                ("drive", drive.body),
                drive.body,
                *(tracks[drive.slider] if drive.slider else (GROUND, couple)),
            )

    def column(self, on: str, against: str, wrench: Wrench) -> Array:
        """What a wrench on one body, and its opposite on another, add to each equation."""
        column = np.zeros((self.count, self.rows))
        for body, sign in ((on, 1), (against, -1)):
            if body != GROUND:
                row, arm = self._first_row[body], wrench.at - self.motion.origins[body].position
                moment = (arm.conjugate() * wrench.force).imag + wrench.couple
                column[:, row] += sign * wrench.force.real
                column[:, row + 1] += sign * wrench.force.imag
                column[:, row + 2] += sign * moment / self.mechanism.size
        return column

    def solve(self, known: Array) -> tuple[dict[tuple[str, ...], Array], Array, Array]:
        """Each unknown's size, where the chain is redundant, and where the loads cannot be held."""
        sizes, rest = np.zeros((self.count, len(self.units))), known
        for _ in range(2):  # the second pass takes out the first one's rounding
            sizes = sizes - np.einsum("nji,ni->nj", self._inverse, rest)
            rest = known + np.einsum("nij,nj->ni", self._matrix, sizes)
        # At a dead point the chain could carry any effort of the drive with no load at all.
        loose = ~self._settled[:, [key[0] == "drive" for key in self.units]].all(axis=1)
        unbounded = loose | (np.abs(rest).max(axis=1) > 1e-6 * np.abs(known).max(axis=1))
        redundant = np.asarray(~self._settled.all(axis=1))
        return dict(zip(self.units, sizes.T, strict=True)), redundant, unbounded


def _inverted(matrix: Array) -> tuple[Array, Array]:
    """The least-squares inverse at each instant, and which of the unknowns the equations settle there."""
    with suppress(np.linalg.LinAlgError):
        # Several times quicker, and enough for a determinate chain away from its toggles.
        inverse = np.linalg.inv(matrix)
        if np.abs(inverse).max() < 1e-2 / _SINGULAR:
            return inverse, np.ones(matrix.shape[:2], bool)
    left, values, right = np.linalg.svd(matrix, full_matrices=False)
    kept = values > _SINGULAR * values[:, :1]
    reciprocals = np.divide(1.0, values, out=np.zeros_like(values), where=kept)
    settled = np.einsum("nk,nkj->nj", kept, right**2) > 1 - 1e-8
    return np.einsum("nkj,nk,nik->nji", right, reciprocals, left), settled
