"""The equivalent linkage, drafted in its own right and checked against the higher pairs' equations."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from kinedraft.analytic.freedom import freedom
from kinedraft.analytic.quantities import value
from kinedraft.errors import InputError, NotApplicable
from kinedraft.mechanism.naming import link_quantity
from kinedraft.methods.equivalent import METHOD, construct_equivalent
from kinedraft.solution.instant import sliding_quantities
from kinedraft.solution.results import Outcome, compare

if TYPE_CHECKING:
    from kinedraft.solution.solved import Solved


def run(solved: Solved) -> Outcome:
    from kinedraft.solution.solved import solve

    mechanism = solved.mechanism
    if not mechanism.contacts:
        raise NotApplicable("the mechanism has no higher pair to replace.")
    record = construct_equivalent(solved.space, lambda linkage, frames: freedom(linkage, frames).actual)
    if not mechanism.moves:
        return Outcome(METHOD, record)
    try:
        linkage = solve(replace(solved.problem, mechanism=record.mechanism, find=(), methods=()))
    except InputError as error:
        raise NotApplicable(
            f"in the linkage that stands in, {error.cause}", "Choose another instant."
        ) from None
    links = [body for body in mechanism.bodies.values() if body.kind not in ("ground", "block")]
    quantities = [link_quantity(kind, body) for kind in ("omega", "alpha") for body in links]
    quantities += [quantity for name in mechanism.sliders for quantity in sliding_quantities(mechanism, name)]
    rows = []
    for quantity in quantities:
        read, exact = linkage.gauge.result(quantity), value(quantity, mechanism, solved.exact)
        size = max(side.gauge.size(quantity.dimension, quantity.body) for side in (solved, linkage))
        check = compare(METHOD, quantity.name, read.value, exact, size, quantity.dimension)
        rows.append(replace(read, check=check, ref=None, drawn=None))
    return Outcome(METHOD, record, rows, [row.check for row in rows])
