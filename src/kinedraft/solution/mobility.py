"""The count of freedoms beside the constraint equations, and Grashof's class of each four-bar loop."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from kinedraft.analytic.loops import Loops
from kinedraft.mechanism.census import Census
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.topology import meshes
from kinedraft.methods.mobility import (
    FREEDOM,
    HIGHER,
    LINKS,
    LOWER,
    METHOD,
    Mobility,
    Tested,
    construct_mobility,
    signed,
)
from kinedraft.solution.instant import Instant
from kinedraft.solution.motion_types import grashof_checks
from kinedraft.solution.results import Check, Outcome, Result, compare

_AGREEMENT = "Counted, and checked against the equations of the joints."


def run(instant: Instant) -> Outcome[Mobility]:
    freedom, board, size = instant.freedom, instant.board, instant.gauge.size("length")
    record = construct_mobility(instant.space, *freedom)
    equations = Loops(instant.mechanism, instant.space.frames)
    spare = len(equations.guess) - len(equations.moving(equations.guess)) + 2 * len(equations.adrift)
    spare += len(meshes(instant.mechanism))  # the equation that keeps gears together repeats their bearings
    count = _counted("kutzbach", float(board[record.kutzbach]), spare)
    checks = [count]
    for tested in record.loops:
        shortest, second, third, longest = sorted(tested.lengths)
        sums = ("s+l", tested.extremes, shortest + longest), ("p+q", tested.others, second + third)
        for label, ref, stated in sums:
            name = f"{label} of {tested.loop.name}"
            checks.append(compare(METHOD, name, float(board[ref]), stated, size, "length", "stated lengths"))
        classes = grashof_checks(METHOD, instant.mechanism, tested.loop, tested.grashof)
        checks += [replace(check, agreement=_AGREEMENT) for check in classes]
    rows = [Result("kutzbach", FREEDOM, "count", count, record.kutzbach)]
    data, notices = _json(instant, record), _notices(instant, record)
    return Outcome(METHOD, record, rows, checks, data, notices, partial(_count, instant, record.census))


def _counted(name: str, listed: float, expected: int) -> Check:
    return replace(compare(METHOD, name, listed, expected, 1.0, "count"), agreement=_AGREEMENT)


def _count(instant: Instant, census: Census, quantity: Quantity) -> Result:
    """One of those that Kutzbach's criterion is made from."""
    higher = sum(pairing.pairs for pairing in census.pairings if pairing.kind in ("slip", "mesh"))
    lower = sum(pairing.pairs for pairing in census.pairings) - higher
    symbol, listed, counted = {
        "links": (LINKS, len(census.orders), len(instant.exact.bodies)),
        "lower_pairs": (LOWER, lower, census.lower),
        "higher_pairs": (HIGHER, higher, census.higher),
    }[quantity.kind]
    return Result(quantity.name, symbol, "count", _counted(quantity.name, float(listed), counted))


def _json(instant: Instant, record: Mobility) -> dict[str, Any]:
    freedom = instant.freedom
    count: dict[str, Any] = {
        "links": len(record.census.orders),
        "kutzbach": record.census.kutzbach,
        "actual": freedom.actual,
    }
    count |= {key: list(bodies) for key in ("redundant", "idle") if (bodies := getattr(freedom, key))}
    if not record.loops or record.loops[0].loop.bodies[0] != GROUND:
        return {"mobility": count}
    first = _class(record.loops[0])
    if len(record.census.orders) > 4:
        first["loops"] = [{"links": list(tested.loop.bodies), **_class(tested)} for tested in record.loops]
    return {"mobility": count, "grashof": first}


def _class(tested: Tested) -> dict[str, Any]:
    return {"class": tested.grashof.grade, "type": tested.grashof.type}


def _notices(instant: Instant, record: Mobility) -> list[str]:
    actual, redundant, idle = instant.freedom
    if actual == record.census.kutzbach and not idle:
        return []
    reasons = [f"Redundant: {', '.join(redundant)}."] if redundant else []
    reasons += [f"Free to move idly: {', '.join(idle)}."] if idle else []
    counts = f"Kutzbach's count is {signed(record.census.kutzbach)}, and the true mobility is {actual}."
    return [" ".join([counts, *reasons])]
