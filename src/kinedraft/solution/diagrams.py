"""The space diagram and both polygons, with each reading beside its analytic value."""

from __future__ import annotations

import cmath
from collections.abc import Iterator
from functools import partial

from kinedraft.analytic.closed_forms import closed_forms
from kinedraft.mechanism.model import GROUND, Body, Mechanism, Ring
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.quantity import Quantity
from kinedraft.methods.records import Polygon, Space
from kinedraft.solution.gauge import named_quantity, rubbing_quantities
from kinedraft.solution.instant import Instant
from kinedraft.solution.requirements import needs_speed
from kinedraft.solution.results import Check, Outcome, compare


def _moving(mechanism: Mechanism) -> list[Body]:
    return [body for body in mechanism.bodies.values() if body.kind != "ground"]


def run_space(instant: Instant) -> Outcome[Space]:
    mechanism, board, exact = instant.mechanism, instant.board, instant.exact
    check = partial(compare, "space", size=instant.gauge.size("length"), dimension="length")
    angles = {body.name: instant.read(link_quantity("theta", body)) for body in _moving(mechanism)}
    checks = [
        check(p, complex(board[instant.space.points[p]]), at.position) for p, at in exact.points.items()
    ]
    checks += [result.check for result in angles.values()]
    for name, slider in exact.sliders.items():
        measured = float(board[instant.space.positions[name]])
        if isinstance(track := mechanism.sliders[name].track, Ring):
            # Half a turn either way is one place on a circle.
            measured += (
                cmath.tau * track.radius * round((slider.position - measured) / (cmath.tau * track.radius))
            )
        checks.append(check(f"s_{name}", measured, slider.position))
    rows = [result for body, result in angles.items() if _has_an_angle(mechanism, body)]
    rows = rows if mechanism.has_instant else []
    return Outcome("space", instant.space, rows, checks + list(_closed_form_checks(instant, 0)))


def _has_an_angle(mechanism: Mechanism, body: str) -> bool:
    """Whether it is worth a row."""
    return mechanism.bodies[body].kind not in ("block", "belt") and body not in mechanism.upright


def run_velocity(instant: Instant) -> Outcome[Polygon]:
    return _polygon(instant, 1)


def run_acceleration(instant: Instant) -> Outcome[Polygon]:
    return _polygon(instant, 2)


def _polygon(instant: Instant, order: int) -> Outcome[Polygon]:
    polygon = instant.velocity if order == 1 else instant.acceleration
    if polygon is None:
        raise needs_speed()
    rows, others = _quantities(instant.mechanism, polygon)
    results = [instant.read(quantity) for quantity in rows]
    checks = [result.check for result in results] + [instant.read(quantity).check for quantity in others]
    return Outcome(polygon.view, polygon, results, checks + list(_closed_form_checks(instant, order)))


def _quantities(mechanism: Mechanism, polygon: Polygon) -> tuple[list[Quantity], list[Quantity]]:
    """Those that earn a row of the results table, in the order found, and those that are only checked."""
    point, slip, rate = ("v", "slip", "omega") if polygon.view == "velocity" else ("a", "aslip", "alpha")
    rows: list[Quantity] = []
    others: list[Quantity] = []
    found = [
        node for node in polygon.images if node in mechanism.carriers and node not in mechanism.ground.points
    ]
    rows += [named_quantity(point, node) for node in found]
    for body in _moving(mechanism):
        ends = [node for node in found if node in body.points]
        floating = body.kind == "link" and len(ends) == len(body.points)
        if floating and point == "v":
            rows.append(named_quantity("v", ends[1], ends[0]))
            others.append(link_quantity("vmin", body))
        elif floating and body.points[ends[0]] != body.points[ends[1]]:
            others += [named_quantity(kind, ends[1], ends[0], body.name) for kind in ("ar", "at")]
    for name, slider in mechanism.sliders.items():
        if point == "a":
            (rows if name in polygon.coriolis else others).append(named_quantity("coriolis", name))
        (others if slider.guide == GROUND else rows).append(named_quantity(slip, name))
    if point == "v":
        for contact in mechanism.contacts:
            (others if contact.rolls else rows).append(named_quantity("slip", contact.name))
    driven = {drive.body for drive in mechanism.drives}
    for body in _moving(mechanism):
        given = body.name in driven and point == "a"
        (others if body.kind in ("block", "belt") or given else rows).append(link_quantity(rate, body))
    return rows + (rubbing_quantities(mechanism) if point == "v" else []), others


def _closed_form_checks(instant: Instant, order: int) -> Iterator[Check]:
    """The same readings against the classical formulas, for the loops that have them."""
    method = ("space", "velocity", "acceleration")[order]
    for form in closed_forms(instant.mechanism, instant.space.frames):
        for body, rates in form.bodies.items():
            read = instant.read(
                link_quantity(("theta", "omega", "alpha")[order], instant.mechanism.bodies[body])
            )
            size = instant.gauge.size(read.dimension, body)
            yield compare(method, read.name, read.value, rates[order], size, read.dimension, form.solver)
        for name, rates in form.sliders.items():
            dimension = ("length", "velocity", "acceleration")[order]
            label, measured = f"{('s', 'slip', 'aslip')[order]}_{name}", instant.motion.sliders[name][order]
            yield compare(
                method, label, measured, rates[order], instant.gauge.size(dimension), dimension, form.solver
            )
