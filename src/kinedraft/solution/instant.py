"""The stated instant: each reading of the space diagram and polygons beside its analytic value."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from kinedraft.analytic.closed_forms import closed_forms
from kinedraft.analytic.quantities import value
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import GROUND, Body, Mechanism, Ring
from kinedraft.mechanism.motion import BodyMotion, ContactMotion, Motion, PointMotion, SliderMotion
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.quantity import Quantity
from kinedraft.methods.readings import Readings, read_angle
from kinedraft.methods.records import Polygon
from kinedraft.solution.results import Check, Outcome, Result, compare

if TYPE_CHECKING:
    from kinedraft.solution.solved import Solved


def needs_speed() -> NotApplicable:
    return NotApplicable(
        "the drive has no speed.", 'Give [drive] a speed, such as speed = "120 rpm cw".', key="drive"
    )


class Gauge:
    """Reads a quantity off the board and checks it."""

    def __init__(self, solved: Solved) -> None:
        self.solved = solved
        velocity, acceleration = solved.velocity, solved.acceleration
        self.readings = Readings(solved.space, velocity, acceleration) if velocity and acceleration else None
        places = [point.position for point in solved.exact.points.values()]
        extent = max([solved.mechanism.size, *(abs(place - places[0]) for place in places)])
        self.sizes = {"length": extent, "angle": cmath.pi}
        if velocity and acceleration:
            self.sizes |= {"velocity": velocity.size, "acceleration": acceleration.size}

    def size(self, dimension: str, body: str | None = None) -> float:
        """What a value of this dimension is compared to: the size of the diagram that it comes from."""
        if not dimension.startswith("angular"):
            return self.sizes[dimension]
        # An angular rate is a length on the diagram over a length of its link.
        shape = self.solved.space.chain.bodies[body or GROUND].values()
        arm = min(filter(None, map(abs, shape)), default=self.sizes["length"])
        rates = (
            b.omega if dimension.endswith("velocity") else b.alpha for b in self.solved.exact.bodies.values()
        )
        return max(self.sizes[dimension.removeprefix("angular ")] / arm, *map(abs, rates))

    def result(self, quantity: Quantity, written: bool = False) -> Result:
        solved, dimension = self.solved, quantity.dimension
        if quantity.kind == "theta":
            reading, view = read_angle(solved.space, quantity), "space"
        elif self.readings is None:
            fault = needs_speed()
            raise NotApplicable(f"there is no {quantity.name}: {fault.cause}", fault.remedy, key="find")
        else:
            reading, view = self.readings.read(quantity, written), dimension.removeprefix("angular ")
        measured, size = solved.board[reading.ref], self.size(dimension, quantity.body)
        measured = complex(measured) if isinstance(measured, complex) else float(measured)
        check = compare(
            view, quantity.name, measured, value(quantity, solved.mechanism, solved.exact), size, dimension
        )
        zero = abs(measured) <= 1e-10 * size
        direction = None
        if not zero and (isinstance(measured, complex) or reading.way is not None):
            direction = measured / abs(measured) * (reading.way or 1)
        drawn = (view, abs(measured)) if reading.drawn else None
        return Result(
            quantity.name,
            reading.symbol,
            dimension,
            check,
            reading.ref,
            drawn,
            direction,
            reading.remark,
            zero,
        )


def measured_motion(solved: Solved) -> Motion:
    board, space, mechanism = solved.board, solved.space, solved.mechanism
    polygons = [polygon for polygon in (solved.velocity, solved.acceleration) if polygon]
    points = {
        point: PointMotion(
            complex(board[space.points[point]]), *(complex(board[p.images[point]]) for p in polygons)
        )
        for point in mechanism.carriers
    }
    bodies = {
        body: BodyMotion(frame, *(float(board[p.turning[body]]) for p in polygons))
        for body, frame in space.frames.items()
    }
    sliders = {name: SliderMotion(float(board[space.positions[name]])) for name in mechanism.sliders}
    contacts = {
        name: ContactMotion(complex(board[at]), complex(board[normal].direction))
        for name, (at, normal) in space.contacts.items()
    }
    if solved.velocity and solved.acceleration:
        for name, slider in sliders.items():
            speed, acceleration = (float(board[p.sliding[name]]) for p in polygons)
            coriolis = solved.result(_named("coriolis", name)).value
            sliders[name] = SliderMotion(slider.position, speed, acceleration, coriolis)
        for name, contact in contacts.items():
            contacts[name] = contact._replace(sliding=float(board[solved.velocity.slipping[name]]))
    return Motion(points, bodies, sliders, contacts)


def _named(kind: str, of: str, other: str | None = None, body: str | None = None) -> Quantity:
    return Quantity(f"{kind}_{of}/{other}" if other else f"{kind}_{of}", kind, of, other, body)


def sliding_quantities(mechanism: Mechanism, name: str) -> list[Quantity]:
    """A block's velocity and acceleration along its track. On a fixed line they are its pin's own."""
    slider = mechanism.sliders[name]
    own = slider.guide == GROUND and not isinstance(slider.track, Ring)
    names = (f"v_{slider.pin}", f"a_{slider.pin}") if own else (f"slip_{name}", f"aslip_{name}")
    return [Quantity(names[0], "slip", name), Quantity(names[1], "aslip", name)]


def rubbing_quantities(mechanism: Mechanism) -> list[Quantity]:
    pins = [pin for pin in mechanism.pins if len(mechanism.carriers[pin]) > 1]
    return [_named("rub", pin) for pin in pins] if mechanism.moves else []


def _moving(mechanism: Mechanism) -> list[Body]:
    return [body for body in mechanism.bodies.values() if body.kind != "ground"]


def _space(solved: Solved) -> Outcome:
    mechanism, board, exact = solved.mechanism, solved.board, solved.exact
    check = partial(compare, "space", size=solved.gauge.size("length"), dimension="length")
    angles = {body.name: solved.result(link_quantity("theta", body)) for body in _moving(mechanism)}
    checks = [check(p, complex(board[solved.space.points[p]]), at.position) for p, at in exact.points.items()]
    checks += [result.check for result in angles.values()]
    for name, slider in exact.sliders.items():
        measured = float(board[solved.space.positions[name]])
        if isinstance(track := mechanism.sliders[name].track, Ring):
            # Half a turn either way is one place on a circle.
            measured += (
                cmath.tau * track.radius * round((slider.position - measured) / (cmath.tau * track.radius))
            )
        checks.append(check(f"s_{name}", measured, slider.position))
    rows = [result for body, result in angles.items() if mechanism.bodies[body].kind != "block"]
    return Outcome("space", solved.space, rows, checks + list(_closed_form_checks(solved, 0)))


def _polygon(solved: Solved, order: int) -> Outcome:
    polygon = solved.velocity if order == 1 else solved.acceleration
    if polygon is None:
        raise needs_speed()
    rows, others = _quantities(solved.mechanism, polygon)
    results = [solved.result(quantity) for quantity in rows]
    checks = [result.check for result in results] + [solved.result(quantity).check for quantity in others]
    return Outcome(polygon.view, polygon, results, checks + list(_closed_form_checks(solved, order)))


def _quantities(mechanism: Mechanism, polygon: Polygon) -> tuple[list[Quantity], list[Quantity]]:
    """Those that earn a row of the results table, in the order found, and those that are only checked."""
    point, slip, rate = ("v", "slip", "omega") if polygon.view == "velocity" else ("a", "aslip", "alpha")
    rows: list[Quantity] = []
    others: list[Quantity] = []
    found = [
        node for node in polygon.images if node in mechanism.carriers and node not in mechanism.ground.points
    ]
    rows += [_named(point, node) for node in found]
    for body in _moving(mechanism):
        ends = [node for node in found if node in body.points]
        floating = body.kind == "link" and len(ends) == len(body.points)
        if floating and point == "v":
            rows.append(_named("v", ends[1], ends[0]))
            others.append(link_quantity("vmin", body))
        elif floating and body.points[ends[0]] != body.points[ends[1]]:
            others += [_named(kind, ends[1], ends[0], body.name) for kind in ("ar", "at")]
    for name, slider in mechanism.sliders.items():
        if point == "a":
            (rows if name in polygon.coriolis else others).append(_named("coriolis", name))
        (others if slider.guide == GROUND else rows).append(_named(slip, name))
    if point == "v":
        for contact in mechanism.contacts:
            (others if contact.rolls else rows).append(_named("slip", contact.name))
    driven = {drive.body for drive in mechanism.drives}
    for body in _moving(mechanism):
        given = body.name in driven and point == "a"
        (others if body.kind == "block" or given else rows).append(link_quantity(rate, body))
    return rows + (rubbing_quantities(mechanism) if point == "v" else []), others


def _closed_form_checks(solved: Solved, order: int) -> Iterator[Check]:
    """The same readings against the classical formulas, for the loops that have them."""
    method = ("space", "velocity", "acceleration")[order]
    for form in closed_forms(solved.mechanism, solved.space.frames):
        for body, rates in form.bodies.items():
            read = solved.result(
                link_quantity(("theta", "omega", "alpha")[order], solved.mechanism.bodies[body])
            )
            size = solved.gauge.size(read.dimension, body)
            yield compare(method, read.name, read.value, rates[order], size, read.dimension, form.solver)
        for name, rates in form.sliders.items():
            dimension = ("length", "velocity", "acceleration")[order]
            label, measured = f"{('s', 'slip', 'aslip')[order]}_{name}", solved.motion.sliders[name][order]
            yield compare(
                method, label, measured, rates[order], solved.gauge.size(dimension), dimension, form.solver
            )


METHODS: dict[str, Callable[[Solved], Outcome]] = {
    "space": _space,
    "velocity": partial(_polygon, order=1),
    "acceleration": partial(_polygon, order=2),
}
