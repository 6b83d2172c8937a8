"""Follows a construction on the student's page, one image after another.

Each line is looked for from the student's own earlier points, so an error is met once, where it was made. A
miss is measured in tolerances: up to 1 is right, beyond `CLEARLY` is wrong, and between them is for a person
to decide. Several readings of the page are carried along, and the cheapest are kept.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterator

from kinedraft.marking.drawn.crossings import crossings
from kinedraft.marking.drawn.fitting import fitted
from kinedraft.marking.drawn.follower import Follower
from kinedraft.marking.drawn.plan import ImageStep
from kinedraft.marking.drawn.proportions import misplaced, proportions
from kinedraft.marking.drawn.trail import (
    KEPT,
    READING,
    Followed,
    FoundPoint,
)
from kinedraft.marking.drawn.vectors import orders, walk


def follow(on: Follower) -> list[Followed]:
    """The readings that get furthest, cheapest first."""
    slack = (2 * READING, 2j * READING) if on.moved else ()  # the student's own pole is measured too
    traces = [Followed({on.plan.pole: FoundPoint(on.pole, slack)})]
    for finding in on.plan.findings:
        further = [each for trace in traces for each in _find(on, trace, finding)]
        if not further:
            break
        distinct: dict[object, Followed] = {}
        for trace in sorted(further, key=lambda each: (each.worst > 1, each.cost)):
            where = tuple((round(2 * p.at.real), round(2 * p.at.imag)) for p in trace.places.values())
            distinct.setdefault((where, len(trace.errors)), trace._replace(done=trace.done + 1))
        traces = [
            trace
            for count in range(on.errors + 1)
            for trace in [each for each in distinct.values() if len(each.errors) == count][
                : KEPT * (1 + 3 * count)
            ]
        ]
    return traces


def _find(on: Follower, trace: Followed, finding: ImageStep) -> Iterator[Followed]:
    values = on.values(trace)
    if not cmath.isfinite(due := on.on_paper(values[finding.at])):
        return
    if len(finding.routes) == 2:
        found = [*crossings(on, trace, finding, values), *fitted(on, trace, finding, values)]
    elif finding.routes:
        legs = [on.vector(leg, values) for leg in finding.routes[0].legs]
        start = on.origin(trace, finding.routes[0], values)
        found = [end for order in orders(legs) for end in walk(on, trace, start, order, finding.last)]
    else:
        found = list(proportions(on, trace, finding, values, due))
    for reached, place in found:
        each = reached
        if place.unmarked and not any(r.origin == finding.at for f in on.plan.findings for r in f.routes):
            each = each.unmarked_in(on.plan.step_of(finding.at))  # no later line will show it
        unseen = each.unseen | {finding.at} if place.slack and place.reach > 1.2 else each.unseen
        yield each._replace(places={**each.places, finding.at: place}, unseen=unseen)
    if (
        finding.optional
        and not any(each.worst <= 1 and not each.errors for each, _ in found)
        and not any(misplaced(on, trace, values, due))
        and not (finding.routes and any(on.attempts(trace, start.at, start.at + leg.way) for leg in legs))
    ):
        yield trace._replace(
            places={**trace.places, finding.at: FoundPoint(due)}, unseen=trace.unseen | {finding.at}
        )
