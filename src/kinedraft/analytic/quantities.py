"""The value of a named quantity at one instant."""

from __future__ import annotations

import cmath

from kinedraft.analytic.centres import rates_at
from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import TRANSLATING, Motion, PointMotion
from kinedraft.mechanism.quantity import Quantity, Site


def value(quantity: Quantity, mechanism: Mechanism, motion: Motion) -> complex | float:
    """A vector (complex) for v, a and coriolis, and a number for the rest."""
    kind, name = quantity.kind, quantity.of or ""
    if quantity.sites:
        return _of_sites(quantity, mechanism, motion)
    if kind == "s":
        return motion.sliders[name].position
    if kind == "transmission":
        return _transmitted(name, mechanism, motion)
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


def values_over(quantity: Quantity, motions: Motions) -> Array | None:
    """At many instants at once, for the kinds most often asked for. None for any other."""
    kind, name = quantity.kind, quantity.of or ""
    if kind in ("omega", "alpha"):
        return motions.bodies[quantity.body or ""][1 if kind == "omega" else 2]
    if kind in ("v", "a") and name and not quantity.other:
        return motions.points[name][1 if kind == "v" else 2]
    return None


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
    if abs(omega) * mechanism.size <= TRANSLATING * abs(velocity):
        return abs(velocity)
    return abs((velocity / along).real)


def slowest_place(quantity: Quantity, mechanism: Mechanism, motion: Motion) -> float:
    """How far the slowest point of a turning line is from the first of its two points that the link has."""
    body = mechanism.bodies[quantity.body or ""]
    frame, omega, _ = motion.bodies[body.name]
    start = quantity.of if quantity.of in body.points else next(iter(body.points))
    along = frame.turn * body.direction(quantity.of, quantity.other)
    return -(motion.points[start or ""].velocity / along).imag / omega


def site_motion(site: Site, mechanism: Mechanism, motion: Motion) -> PointMotion:
    if site.contact:
        at = motion.contacts[site.contact].position
    elif site.local is not None:
        at = motion.bodies[site.body].frame.place(site.local)
    elif site.body:
        at = motion.points[site.letter].position
    else:
        return motion.points[site.letter]
    return PointMotion(at, *rates_at(mechanism, motion, site.body, at))


def _of_sites(quantity: Quantity, mechanism: Mechanism, motion: Motion) -> complex | float:
    kind, moving = quantity.kind, [site_motion(site, mechanism, motion) for site in quantity.sites]
    origin = PointMotion(-mechanism.datum)
    own, base = [*moving, origin][:2]
    place, velocity, acceleration = (mine - other for mine, other in zip(own, base, strict=True))
    if kind in ("length", "distance"):
        return abs(place)
    if kind == "direction":
        return cmath.phase(-place)
    if kind in ("ar", "at"):
        _, omega, alpha = motion.bodies[quantity.body or ""]
        return abs(place) * (omega * omega if kind == "ar" else alpha)
    if kind in ("coriolis", "aslip"):
        coriolis = 2j * motion.bodies[quantity.body or ""].omega * velocity
        return coriolis if kind == "coriolis" else acceleration - coriolis
    vector = {"v": velocity, "a": acceleration}.get(kind[0], place)
    return {"x": vector.real, "y": vector.imag}.get(kind[-1], vector)


def _transmitted(name: str, mechanism: Mechanism, motion: Motion) -> float:
    """The velocity that both sides of a sliding joint share, square to the way that it slides."""
    if slider := mechanism.sliders.get(name):
        at, base = motion.points[slider.pin].position, slider.guide
        normal = 1j * motion.bodies[slider.block].frame.turn
    else:
        at, normal, _ = motion.contacts[name]
        base = next(contact.against.body for contact in mechanism.contacts if contact.name == name)
    return (rates_at(mechanism, motion, base, at)[0] / normal).real
