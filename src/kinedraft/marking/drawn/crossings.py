"""Finds an image where two of the student's lines cross."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from kinedraft.board.geometry import Line, cross, meet
from kinedraft.marking.drawn.follower import Follower
from kinedraft.marking.drawn.plan import ImageRoute, ImageStep, OwnValues
from kinedraft.marking.drawn.trail import (
    CLEARLY,
    KEPT,
    READING,
    UNSEEN,
    DueVector,
    End,
    Followed,
    FoundLine,
    FoundPoint,
    WrongLine,
)
from kinedraft.marking.drawn.vectors import orders, walk


class _Ruled(NamedTuple):
    """An open line that was found, or with no index one that need not be seen."""

    trace: Followed
    start: FoundPoint
    line: Line
    index: int | None  # type: ignore[assignment]
    due: complex  # its true direction
    step: int
    fault: str = ""


def crossings(on: Follower, trace: Followed, finding: ImageStep, values: OwnValues) -> Iterator[End]:
    """Known vectors may come in any order, and may be laid off backwards from the other line's start."""
    starts = [on.origin(trace, route, values) for route in finding.routes]
    every, across = [], []
    for side, route in enumerate(finding.routes):
        assert route.open is not None
        way = on.drawing.exact[route.open].direction
        legs = [
            leg for leg in (on.vector(leg, values) for leg in route.legs) if leg.length + leg.spread > 1e-6
        ]
        every += [(side, leg) for leg in legs]
        across += [(side, leg) for leg in legs if abs(cross(leg.way, way)) > 1e-9]
    # A vector along the line itself does not move it, and may be drawn or left out.
    for legs_drawn in [across] if len(across) in (0, len(every)) else [across, every]:
        yield from _after(on, trace, finding, starts, legs_drawn)


def _after(
    on: Follower,
    trace: Followed,
    finding: ImageStep,
    starts: Sequence[FoundPoint],
    legs: Sequence[tuple[int, DueVector]],
) -> Iterator[End]:
    """Each vector is given with the side, 0 or 1, of the line that it leads to."""
    movable = len(legs) <= 4 and not on.errors
    for moves in product(
        *[(False, True) if movable and leg.length > UNSEEN else (False,) for _, leg in legs]
    ):
        sides: tuple[list[DueVector], list[DueVector]] = [], []
        for (side, leg), moved in zip(legs, moves, strict=True):
            sides[side ^ moved].append(leg.reversed() if moved else leg)
        after = [leg for (_, leg), moved in zip(legs, moves, strict=True) if moved]
        begun = trace._replace(cost=trace.cost + len(after))
        for first in _ruled(on, begun, starts[0], sides[0], finding.routes[0]):
            for second in _ruled(on, first.trace, starts[1], sides[1], finding.routes[1]):
                if crossed := _crossed(on, first, second):
                    for order in orders(after):
                        yield from walk(on, *crossed, order, last=True)


def _ruled(
    on: Follower, trace: Followed, origin: FoundPoint, legs: Sequence[DueVector], route: ImageRoute
) -> list[_Ruled]:
    assert route.open is not None
    way, swing, step = (
        complex(on.drawing.exact[route.open].direction),
        on.spreads[route.open],
        on.plan.step_of(route.open),
    )
    found: list[_Ruled] = []
    for walked, start in (end for order in orders(legs) for end in walk(on, trace, origin, order)):
        printed = route.printed and (on.to_scale or route.origin == on.plan.pole)
        found.append(
            _Ruled(walked, start, Line(start.at, way), None, way, step, "printed" if printed else "")
        )
        may_err = len(walked.errors) < on.errors
        for passing, aside, turn in () if printed else on.through(start, way, swing):
            line = Line(passing.foot, on.evidence.way(passing.index))
            if turn <= CLEARLY:
                found.append(
                    _Ruled(walked.missing_by(max(aside, turn), step), start, line, passing.index, way, step)
                )
            elif may_err and aside <= 1 and on.is_spare(walked, passing.index):
                found.append(
                    _Ruled(
                        walked._replace(cost=walked.cost + 1),
                        start,
                        line,
                        passing.index,
                        way,
                        step,
                        "direction",
                    )
                )
        if may_err and not legs and not printed:
            found += _displaced(on, walked, start, way, swing, step)
    return sorted(found, key=lambda each: each.trace.cost)[: 2 * KEPT * (1 + 4 * on.errors)]


def _displaced(
    on: Follower, trace: Followed, start: FoundPoint, way: complex, swing: float, step: int
) -> Iterator[_Ruled]:
    """Lines of the right direction that clearly miss the point."""
    least = CLEARLY * max(on.hand + READING, math.hypot(on.hand, start.slack_along(1j * way)))
    for index, aside, foot in on.evidence.passing(start.at, 30.0):
        own = on.evidence.way(index)
        if aside > least and abs(cross(way, own)) < swing + 0.02 and on.is_spare(trace, index):
            yield _Ruled(
                trace._replace(cost=trace.cost + 1.5), start, Line(foot, own), index, way, step, "place"
            )


def _crossed(on: Follower, first: _Ruled, second: _Ruled) -> End | None:
    sine = abs(cross(first.line.direction, second.line.direction))
    if sine < 0.02:
        return None
    at, trace = complex(meet(first.line, second.line)), second.trace
    slack: list[complex] = []
    for ruled, other in ((first, second), (second, first)):
        start = ruled.line.point
        if ruled.index is None:
            length = abs(at - start)
            # In Klein's figure, a line from the pivot may lie wholly under the printed crank.
            longest = math.inf if on.plan.view == "klein" and start == on.pole else on.lost / 2
            lost = (other.index is not None or other.fault == "printed") and length < longest
            lost = lost and on.evidence.bare(start, at) < 0.1 * length
            if not (ruled.fault or lost or length < UNSEEN):
                return None
            if not ruled.fault:
                trace = trace._replace(cost=trace.cost + min(0.1 * length, 1.5))
                slack.append(
                    other.line.direction * (on.hand + ruled.start.slack_along(1j * ruled.due)) / sine
                )
            continue
        line = on.evidence.lines[ruled.index]
        beyond = (abs(at - line.start) + abs(at - line.end) - line.length) / 2
        if beyond > UNSEEN + 0.1 * line.length or not (
            abs(at - start) < UNSEEN or on.runs(ruled.index, start, at)
        ):
            return None
        if ruled.fault:
            known = any(abs(at - place.at) < UNSEEN for place in trace.places.values())
            if known or len(trace.errors) >= on.errors or not on.is_spare(trace, ruled.index):
                return None
            due = complex(meet(Line(ruled.start.at, ruled.due), other.line))
            if not abs(due - at) > CLEARLY * (on.hand + READING):
                return None
            trace = trace.erring(WrongLine(ruled.step, ruled.fault, (start, at), (ruled.start.at, due)))
        trace = on.with_line(trace, FoundLine(ruled.index, start, at, ruled.step, True))
    if sine < 0.35 and not slack:
        # Such lines cross over a stretch, and the student may have taken any point of it.
        stretch = (on.hand / 2 + READING) / sine
        slack.append(first.line.direction * min(stretch, 0.8 + 0.3 * stretch))
    return trace, FoundPoint(at, tuple(slack))
