"""Finds known vectors that are fitted between two open lines, as on a cylinder's polygon, with no copy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from kinedraft.board.geometry import Line, cross, meet
from kinedraft.marking.drawn.crossings import OpenLine, in_pairs, open_lines, reaching, shows
from kinedraft.marking.drawn.follower import Follower
from kinedraft.marking.drawn.plan import ImageStep, OwnValues
from kinedraft.marking.drawn.trail import (
    CLEARLY,
    READING,
    UNSEEN,
    DueVector,
    End,
    Followed,
    FoundPoint,
    reward,
)
from kinedraft.marking.drawn.vectors import orders, walk


def fitted(on: Follower, trace: Followed, finding: ImageStep, values: OwnValues) -> Iterator[End]:
    """The other known vectors of either route may come after its open line too."""
    for own, other in (finding.routes, finding.routes[::-1]):
        if not own.fitted or own.open is None:
            continue
        legs, others = ([on.vector(leg, values) for leg in route.legs] for route in (own, other))
        for cut, other_cut in product({len(legs) - own.fitted, 0}, {len(others), 0}):
            # The first line may be ruled backwards, from the known vector, and so miss its point by more.
            start = on.origin(trace, own, values)
            start = start._replace(slack=(*start.slack, 1j * on.hand * on.drawing.exact[own.open].direction))
            parts = (start, legs[:cut], own), (on.origin(trace, other, values), others[:other_cut], other)
            back = [leg.reversed() for leg in others[other_cut:]]
            for first, second in in_pairs(on, trace, (open_lines(on, trace, *part) for part in parts)):
                yield from _between(on, first, second, legs[cut:], back)


def _between(
    on: Follower, first: OpenLine, second: OpenLine, legs: Sequence[DueVector], back: Sequence[DueVector]
) -> Iterator[End]:
    """`legs` lead from the first line to the image, and `back` from there to the second."""
    sine = abs(cross(first.line.direction, second.line.direction))
    if first.fault or second.fault or sine < 0.05:
        return
    span = sum(leg.way * leg.length for leg in (*legs, *back))
    allowed = sum(on.hand + READING + leg.spread for leg in (*legs, *back))
    foot = complex(meet(first.line, Line(second.line.point - span, second.line.direction)))
    if (begun := reaching(on, second.trace, first, foot)) is None:
        return
    if first.index is None and abs(foot - first.line.point) > 2 * UNSEEN:
        return  # so much is free here that both lines must be seen
    start = FoundPoint(foot, (first.line.direction * allowed / sine,))
    for there, image in (each for order in orders(legs) for each in walk(on, begun, start, order)):
        for walked, end in (each for order in orders(back) for each in walk(on, there, image, order)):
            aside = abs(cross(end.at - second.line.point, second.line.direction))
            miss = aside / (on.hand + READING + end.slack_along(1j * second.due))
            seen = second.index is not None or abs(end.at - second.line.point) < 2 * UNSEEN
            if seen and miss <= CLEARLY and (done := reaching(on, walked, second, end.at)):
                done = done if shows(second, end) else done.unmarked_in(second.step)
                done = _marked_at(on, done, end.at - span, allowed + 1, first.step)
                yield done.missing_by(miss, second.step), image._replace(unmarked=0j)


def _marked_at(on: Follower, trace: Followed, start: complex, within: float, step: int) -> Followed:
    """A vector that lies along the line before it has only a mark to show where it starts."""
    costs = []
    for mark in on.evidence.stations_near(start, within):
        # A line that crosses there on its way to somewhere else marks nothing.
        crossed = any(
            min(arms := (abs(line.start - mark.at), abs(line.end - mark.at))) > UNSEEN
            and sum(arms) < abs(line.end - line.start) + 0.02
            for line in trace.lines
        )
        dotted = on.evidence.is_picked_out(mark.at)
        if dotted or (mark.weight >= 0.5 and not crossed):
            costs.append((abs(mark.at - start) / within) ** 2 + reward(mark) - 0.5 * dotted)
    return trace._replace(cost=trace.cost + min(costs)) if costs else trace.unmarked_in(step)
