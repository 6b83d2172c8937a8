"""A solution as plain data, laid out as `solve --json` prints it."""

from __future__ import annotations

import cmath
import math
from typing import TYPE_CHECKING, Any

from kinedraft.mechanism.model import GROUND
from kinedraft.solution.results import Check

if TYPE_CHECKING:
    from kinedraft.solution.solved import Solved


def pair(vector: complex) -> list[float]:
    # Adding 0.0 turns a negative zero into a plain one.
    return [float(vector.real) + 0.0, float(vector.imag) + 0.0]


def degrees(angle: float, period: float = 360.0) -> float:
    """From 0 up to the period; a hair under it is 0."""
    value = math.degrees(angle) % period
    return 0.0 if period - value < 1e-9 else value


def report(solved: Solved) -> dict[str, Any]:
    found = [solved.result(quantity) for quantity in solved.problem.find]
    outcomes = solved.outcomes()
    data: dict[str, Any] = {"format": 1, **_instant(solved)}
    for outcome in outcomes:
        data |= outcome.json
    checks = [check for outcome in outcomes for check in outcome.checks]
    checks += [result.check for result in found if result.check not in checks]
    if found:
        data["find"] = {result.name: _number(result.value, result.check) for result in found}
    data["checks"] = [_check(check) for check in checks]
    data["notices"] = solved.notices
    return data


def _instant(solved: Solved) -> dict[str, Any]:
    motion, moves = solved.motion, solved.mechanism.moves
    points: dict[str, Any] = {}
    links: dict[str, Any] = {}
    sliders: dict[str, Any] = {}
    contacts: dict[str, Any] = {}
    # Without a drive speed the rates are unknown, which is not the same as zero.
    for name, point in motion.points.items():
        rates = {"velocity": pair(point.velocity), "acceleration": pair(point.acceleration)}
        points[name] = {"position": pair(point.position + solved.datum), **(rates if moves else {})}
    for name, body in motion.bodies.items():
        if name != GROUND:
            links[name] = {
                "number": solved.space.chain.numbers[name],
                "angle": degrees(cmath.phase(body.frame.turn)),
            }
            links[name] |= {"omega": body.omega + 0.0, "alpha": body.alpha + 0.0} if moves else {}
    for name, slider in motion.sliders.items():
        sliders[name] = {"position": slider.position + 0.0}
        if moves:
            sliders[name] |= {"velocity": slider.velocity + 0.0, "acceleration": slider.acceleration + 0.0}
            sliders[name]["coriolis"] = pair(slider.coriolis)
    for name, contact in motion.contacts.items():
        contacts[name] = {"position": pair(contact.position + solved.datum)}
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
    if check.quantity.startswith("theta_"):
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
    }
