"""The value of a named quantity at one instant."""

from __future__ import annotations

import cmath

from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Motion, PointMotion
from kinedraft.mechanism.quantity import Quantity


def value(quantity: Quantity, mechanism: Mechanism, motion: Motion) -> complex | float:
    """A vector (complex) for v, a and coriolis, and a number for the rest."""
    kind, name = quantity.kind, quantity.of or ""
    if kind in ("v", "a"):
        point = motion.points[name]
        base = motion.points[quantity.other] if quantity.other else PointMotion(0j)
        return point.velocity - base.velocity if kind == "v" else point.acceleration - base.acceleration
    if kind == "slip":
        return motion.sliders[name].velocity if name in motion.sliders else motion.contacts[name].sliding
    if kind == "aslip":
        return motion.sliders[name].acceleration
    if kind == "coriolis":
        return motion.sliders[name].coriolis
    if kind == "rub":
        omegas = [motion.bodies[body].omega for body in mechanism.carriers[name]]
        return (max(omegas) - min(omegas)) * mechanism.pins[name] / 2
    if kind in ("ar", "at", "omega", "alpha", "theta", "vmin"):
        return _of_link(quantity, mechanism, motion)
    raise NotApplicable(f"{quantity.name} is not a quantity of one instant's motion.", key="find")


def _of_link(quantity: Quantity, mechanism: Mechanism, motion: Motion) -> float:
    assert quantity.body is not None
    frame, omega, alpha = motion.bodies[quantity.body]
    if quantity.kind in ("omega", "alpha"):
        return omega if quantity.kind == "omega" else alpha
    body = mechanism.bodies[quantity.body]
    if quantity.kind in ("ar", "at"):
        radius = abs(body.points[quantity.of or ""] - body.points[quantity.other or ""])
        return radius * (omega * omega if quantity.kind == "ar" else alpha)
    along = frame.turn * body.direction(quantity.of, quantity.other)
    if quantity.kind == "theta":
        return cmath.phase(along)
    # Every point of the line has the same velocity along it, and one has no other unless it translates.
    on_line = next(point for point in (quantity.of, quantity.other) if point in body.points)
    velocity = motion.points[on_line or ""].velocity
    if abs(omega) * mechanism.size <= 1e-11 * abs(velocity):
        return abs(velocity)
    return abs((velocity / along).real)
