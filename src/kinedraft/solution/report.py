"""A solution as plain data, laid out as `solve --json` prints it."""

from __future__ import annotations

import cmath
import math
from typing import Any

from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.roles import turns_in_rpm
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import RPM, Check, Outcome, Result, degrees, pair


def report(instant: Instant, found: list[Result], outcomes: list[Outcome[Any]]) -> dict[str, Any]:
    mechanism = instant.mechanism
    data: dict[str, Any] = {"format": 1, **(_motion(instant) if mechanism.has_sizes else {})}
    if not mechanism.has_instant:
        data["instant_stated"] = False
    for outcome in outcomes:
        data |= outcome.json
    checks = [check for outcome in outcomes for check in outcome.checks]
    checks += dict.fromkeys(c for result in found for c in (result.check, *result.behind) if c not in checks)
    if found:
        data["find"] = {result.name: _number(result.value, result.check) for result in found}
    data["checks"] = [_check(check) for check in checks]
    data["notices"] = instant.notices
    return data


def _motion(instant: Instant) -> dict[str, Any]:
    motion, moves = instant.motion, instant.mechanism.moves
    points: dict[str, Any] = {}
    links: dict[str, Any] = {}
    sliders: dict[str, Any] = {}
    contacts: dict[str, Any] = {}
    # Without a drive speed the rates are unknown, which is not the same as zero.
    for name, point in motion.points.items():
        rates = {"velocity": pair(point.velocity), "acceleration": pair(point.acceleration)}
        points[name] = {"position": pair(point.position + instant.datum), **(rates if moves else {})}
    for name, body in motion.bodies.items():
        if name != GROUND:
            links[name] = {
                "number": instant.space.chain.numbers[name],
                "angle": degrees(cmath.phase(body.frame.turn)),
            }
            links[name] |= {"omega": body.omega + 0.0, "alpha": body.alpha + 0.0} if moves else {}
            if turns_in_rpm(instant.mechanism, name):
                links[name]["rpm"] = body.omega / RPM + 0.0
    for name, slider in motion.sliders.items():
        sliders[name] = {"position": slider.position + 0.0}
        if moves:
            sliders[name] |= {"velocity": slider.velocity + 0.0, "acceleration": slider.acceleration + 0.0}
            sliders[name]["coriolis"] = pair(slider.coriolis)
    for name, contact in motion.contacts.items():
        contacts[name] = {"position": pair(contact.position + instant.datum)}
        contacts[name] |= {"slip": contact.sliding + 0.0} if moves else {}
    return {
        "points": points,
        "links": links,
        "sliders": sliders,
        **({"contacts": contacts} if contacts else {}),
    }


def _number(value: complex, check: Check) -> float | None:
    """A vector's size, an angle in degrees, and None for what is infinite."""
    number = abs(value) if isinstance(value, complex) else float(value)
    if not math.isfinite(number):
        return None
    if check.quantity.startswith(("theta_", "max_theta_", "min_theta_")):
        return degrees(number)
    return math.degrees(number) if check.dimension == "angle" else number + 0.0


def _check(check: Check) -> dict[str, Any]:
    return {
        "method": check.method,
        "quantity": check.quantity,
        "measured": _number(check.measured, check),
        "analytic": _number(check.analytic, check),
        "ok": check.ok,
        "solver": check.solver,
        "basis": check.basis,
    }
