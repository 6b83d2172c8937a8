"""Instantaneous centres and the velocities read from them, beside the equations' own."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import Any

from kinedraft.analytic.centres import RelativeMotions
from kinedraft.analytic.instant import solve_instant
from kinedraft.board.facts import Name, Symbol
from kinedraft.errors import InputError, NotApplicable
from kinedraft.mechanism.model import Drive, Mechanism
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.naming import link_quantity
from kinedraft.methods.centres.construct import construct_centres, trial_polygons
from kinedraft.methods.centres.records import Centre, Centres
from kinedraft.methods.polygons.net import link_label
from kinedraft.methods.records import Polygon
from kinedraft.solution.centre_places import exact_place, read_place
from kinedraft.solution.instant import Instant
from kinedraft.solution.requirements import needs_speed
from kinedraft.solution.results import AGREEMENT, Check, Outcome, Result, compare, degrees, one_by_one, pair
from kinedraft.solution.rows import row


def run(instant: Instant) -> Outcome[Centres]:
    polygons, motion = _in_motion(instant)
    gauge = instant.gauge
    blur = gauge.rounding.position / (AGREEMENT * gauge.size("length") * gauge.allowance("velocity"))
    record = construct_centres(instant.space, polygons, instant.velocity, blur)
    exact = RelativeMotions(instant.mechanism, motion)
    checks = [_check(instant, record, centre, exact) for centre in record.centres.values()]
    points = [_velocity(instant, record, point) for point in record.velocities]
    links = {body: _omega(instant, record, body) for body in record.bodies if body in record.omegas}
    checks += [result.check for result in (*points, *links.values())]
    rows = points + [
        result for body, result in links.items() if instant.mechanism.bodies[body].kind != "block"
    ]
    number = instant.space.chain.numbers
    listed = [
        {"links": list(two), **_place(instant, record.centres[min(ends), max(ends)])}
        for two in combinations(instant.mechanism.bodies, 2)
        for ends in [(number[two[0]], number[two[1]])]
    ]
    read, curve = partial(read_place, instant, record, motion), one_by_one(partial(exact_place, instant))
    return Outcome("centres", record, rows, checks, {"centres": listed}, read=read, curve=curve)


def _in_motion(instant: Instant) -> tuple[tuple[Polygon, Polygon], Motion]:
    """The polygons and the exact motion. With one freedom the centres are the same at any speed."""
    mechanism = instant.mechanism
    if instant.velocity and instant.acceleration and any(drive.speed for drive in mechanism.drives):
        return (instant.velocity, instant.acceleration), instant.exact
    freedoms = instant.freedom.actual
    if freedoms < 1:
        raise NotApplicable("this is a structure: nothing moves, so there is nothing to turn about.")
    if freedoms > 1:
        raise NotApplicable(
            f"with {freedoms} degrees of freedom the centres depend on how fast each drive moves.",
            f"Give {freedoms} drives, each with its speed.",
            key="drive",
        )
    for drive in _trial_drives(mechanism):
        paced = replace(mechanism, drives=(drive,))
        try:
            motion = solve_instant(paced, instant.space.frames)
            return trial_polygons(instant.space, paced), motion
        except InputError:
            continue  # this link is at a dead point; another will not be
    raise needs_speed()


def _trial_drives(mechanism: Mechanism) -> Iterator[Drive]:
    yield from (replace(drive, speed=1.0, acceleration=0.0) for drive in mechanism.drives)
    links = [body for body in mechanism.bodies.values() if body.kind not in ("ground", "block")]
    links.sort(key=lambda body: mechanism.ground.points.keys().isdisjoint(body.points))
    yield from (Drive(body.name, speed=1.0) for body in links)
    yield from (Drive(slider.block, name, mechanism.size) for name, slider in mechanism.sliders.items())


def _place(instant: Instant, centre: Centre) -> dict[str, Any]:
    if centre.ref is None:
        return {}
    if centre.infinite:
        return {"direction": degrees(cmath.phase(instant.board[centre.ref].direction), 180.0)}
    return {"at": pair(instant.board[centre.ref] + instant.datum)}


def _check(instant: Instant, record: Centres, centre: Centre, exact: RelativeMotions) -> Check:
    """The two links must have no relative velocity at their centre, to the accuracy of the whole diagram."""
    field = exact.between(*(record.bodies[link - 1] for link in centre.pair))
    if centre.ref is None:
        return compare("centres", centre.name, 0.0, field.strength, 1.0)
    value = instant.board[centre.ref]
    at = complex(value.direction if centre.infinite else value)
    allowed = max(instant.gauge.allowance("length"), instant.gauge.allowance("velocity"))
    check = compare("centres", centre.name, exact.residue(field, at, centre.infinite), 0.0, allowed)
    if check.ok and field.strength <= 1e-9:
        return check  # at rest for good: the equations have no centre to set beside the joint
    if centre.infinite:
        angle = math.radians(degrees(cmath.phase(at), 180.0))
        true = angle + math.remainder(cmath.phase(1j * field.shift) - angle, math.pi)
        return replace(check, measured=angle, analytic=true, dimension="angle")
    place = exact.centre(field)
    analytic = math.inf if place is None else place + instant.datum
    return replace(check, measured=at + instant.datum, analytic=analytic, dimension="length")


def _velocity(instant: Instant, record: Centres, point: str) -> Result:
    exact = instant.exact.points[point].velocity
    symbol = Symbol("v", Name(point))
    return row(instant, "centres", f"v_{point}", symbol, "velocity", record.velocities[point], exact)


def _omega(instant: Instant, record: Centres, body: str) -> Result:
    name = link_quantity("omega", instant.mechanism.bodies[body]).name
    symbol, exact = Symbol("ω", link_label(instant.space, body)), instant.exact.bodies[body].omega
    return row(instant, "centres", name, symbol, "angular velocity", record.omegas[body], exact, body=body)
