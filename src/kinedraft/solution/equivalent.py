"""The equivalent linkage, drafted in its own right and checked against the higher pairs' equations."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.analytic.freedom import freedom
from kinedraft.analytic.quantities import value
from kinedraft.errors import InputError, NotApplicable
from kinedraft.mechanism.naming import link_quantity
from kinedraft.methods.equivalent import METHOD, Equivalent, construct_equivalent
from kinedraft.methods.space import construct_space
from kinedraft.solution.gauge import sliding_quantities
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Outcome, compare


def run(instant: Instant) -> Outcome[Equivalent]:
    mechanism = instant.mechanism
    record = construct_equivalent(instant.space, lambda linkage, frames: freedom(linkage, frames).actual)
    if not mechanism.moves:
        return Outcome(METHOD, record)
    try:
        linkage = Instant(instant.problem, construct_space(record.mechanism))
    except InputError as error:
        raise NotApplicable(
            f"in the linkage that stands in, {error.cause}", "Choose another instant."
        ) from None
    links = [body for body in mechanism.bodies.values() if body.kind not in ("ground", "block")]
    quantities = [link_quantity(kind, body) for kind in ("omega", "alpha") for body in links]
    quantities += [quantity for name in mechanism.sliders for quantity in sliding_quantities(mechanism, name)]
    rows = []
    for quantity in quantities:
        read, exact = linkage.gauge.result(quantity), value(quantity, mechanism, instant.exact)
        size = max(side.gauge.size(quantity.dimension, quantity.body) for side in (instant, linkage))
        check = compare(METHOD, quantity.name, read.value, exact, size, quantity.dimension)
        rows.append(replace(read, check=check, ref=None, drawn=None))
    return Outcome(METHOD, record, rows, [row.check for row in rows])
