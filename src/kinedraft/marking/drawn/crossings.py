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


class OpenLine(NamedTuple):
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
    legs = [
        (side, vector)
        for side, route in enumerate(finding.routes)
        for vector in (on.vector(leg, values) for leg in route.legs)
        if vector.length + vector.spread > 1e-6
    ]
    movable = len(legs) <= 4 and not on.errors and not any(route.merged for route in finding.routes)
    for moves in product(
        *[(False, True) if movable and leg.length > on.hand + READING else (False,) for _, leg in legs]
    ):
        sides: tuple[list[DueVector], list[DueVector]] = [], []
        for (side, leg), moved in zip(legs, moves, strict=True):
            sides[side ^ moved].append(leg.reversed() if moved else leg)
        after = [leg for (_, leg), moved in zip(legs, moves, strict=True) if moved]
        begun = trace._replace(cost=trace.cost + len(after))
        ends = (open_lines(on, begun, *each) for each in zip(starts, sides, finding.routes, strict=True))
        crossed = (_crossed(on, *pair) for pair in in_pairs(on, begun, ends))
        found = [end for each in crossed if each for end in _onward(on, trace, *each, after)]
        yield from found
        if not after and any(_is_plain(each, trace) for each, _ in found):
            return


def _is_plain(trace: Followed, before: Followed) -> bool:
    """Whether a step is so well drawn that no other way of drawing it need be looked for."""
    lines = [line.index for line in trace.lines[len(before.lines) :]]
    return trace.worst <= 1 and trace.hidden == before.hidden and len(set(lines)) == len(lines) > 1


def in_pairs(
    on: Follower, trace: Followed, sides: Iterator[list[OpenLine]]
) -> Iterator[tuple[OpenLine, OpenLine]]:
    """Each line of one side with each of the other, which then has the reading of both."""
    firsts = next(sides)
    for first, second in product(firsts, next(sides) if firsts else ()):
        both = first.trace.joined_with(second.trace, trace)
        if len(both.errors) <= on.errors:
            yield first, second._replace(trace=both)


def reaching(on: Follower, trace: Followed, ruled: OpenLine, at: complex) -> Followed | None:
    """With an open line that is drawn as far as a point, or is too short or too hidden to be seen."""
    start, length = ruled.line.point, abs(at - ruled.line.point)
    if ruled.index is None:
        lost = not ruled.fault and length >= UNSEEN and _may_be_hidden(on, ruled, at)
        cost = 0 if ruled.fault else min(0.1 * length, 1.5)
        unseen = ruled.fault or lost or length < UNSEEN
        return trace.hiding(start, at, ruled.step, cost, is_open=True) if unseen else None
    evidence, line = on.evidence, on.evidence.lines[ruled.index]
    nearest = min(line[:2], key=lambda end: abs(end - at))
    reaches = evidence.beyond(ruled.index, at) <= UNSEEN + 0.1 * line.length or on.is_inked(nearest, at, 0.0)
    if not (reaches and (length < UNSEEN or on.runs(ruled.index, start, at))):
        # A copier may lose the light parts of a line, but then the point that it leads to is marked.
        faded = length > 4 * UNSEEN and evidence.ink_along(start, at, 0.7) > 0.55 * length
        if not (faded and evidence.is_marked(at, 1.5)):
            return None
    return on.with_line(trace, FoundLine(ruled.index, start, at, ruled.step, True))


def _may_be_hidden(on: Follower, ruled: OpenLine, at: complex) -> bool:
    start = ruled.line.point
    if on.plan.view != "klein" or start != on.pole:
        return on.is_inked(start, at, on.lost / 2)
    # Klein's first line may lie under the printed crank, but only if it ends at the crank pin.
    across, exact = on.plan.findings[0].routes[0].open, on.drawing.exact
    first, pin = across is not None and ruled.due == exact[across].direction, exact[on.plan.dots[0]]
    astray = first and abs(at - start) > on.lost and abs(at - on.on_paper(pin)) > 2
    return not astray and on.is_inked(start, at, math.inf)


def _onward(
    on: Follower, before: Followed, trace: Followed, crossing: FoundPoint, legs: Sequence[DueVector]
) -> Iterator[End]:
    """Vectors that were laid off backwards lead from the crossing to the image, which need not be plotted."""
    if not legs:
        yield trace, crossing
        return
    for order in orders(legs):
        # Drawn again, they show their lengths.
        yield from walk(on, trace._replace(unmarked=before.unmarked), crossing, order, last=True)
    overlaid = trace.unmarked or len({line.index for line in trace.lines}) < len(trace.lines)
    if overlaid and on.is_joined(trace, crossing.at):
        return  # the student takes the crossing itself for the image
    steps = [leg.way * leg.length for leg in legs]
    if not any(on.attempts(trace, crossing.at, crossing.at + step) for step in steps):
        slack = tuple(leg.way * (on.hand + 2 * READING + leg.spread) for leg in legs)
        yield trace, FoundPoint(crossing.at + sum(steps), crossing.slack + slack)


def open_lines(
    on: Follower, trace: Followed, origin: FoundPoint, legs: Sequence[DueVector], route: ImageRoute
) -> list[OpenLine]:
    assert route.open is not None
    way, swing, step = (
        complex(on.drawing.exact[route.open].direction),
        on.spreads[route.open],
        on.plan.step_of(route.open),
    )
    found: list[OpenLine] = []
    for walked, start in (end for order in orders(legs) for end in walk(on, trace, origin, order)):
        printed = route.printed and (on.to_scale or route.origin == on.plan.pole)
        found.append(
            OpenLine(walked, start, Line(start.at, way), None, way, step, "printed" if printed else "")
        )
        may_err = len(walked.errors) < on.errors
        for passing, aside, turn in () if printed else on.through(start, way, swing):
            line = Line(passing.foot, on.evidence.way(passing.index))
            if turn <= CLEARLY:
                found.append(
                    OpenLine(walked.missing_by(max(aside, turn), step), start, line, passing.index, way, step)
                )
            elif may_err and aside <= 1 and on.is_spare(walked, passing.index):
                found.append(
                    OpenLine(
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
) -> Iterator[OpenLine]:
    """Lines of the right direction that clearly miss the point."""
    least = CLEARLY * math.hypot(on.hand + READING, start.slack_along(1j * way))
    for index, aside, foot in on.evidence.passing(start.at, 30.0):
        own = on.evidence.way(index)
        if aside > least and abs(cross(way, own)) < swing + 0.02 and on.is_spare(trace, index):
            yield OpenLine(
                trace._replace(cost=trace.cost + 1.5), start, Line(foot, own), index, way, step, "place"
            )


def _crossed(on: Follower, first: OpenLine, second: OpenLine) -> End | None:
    sine = abs(cross(first.line.direction, second.line.direction))
    if sine < 0.02:
        return None
    at, trace = complex(meet(first.line, second.line)), second.trace
    slack: list[complex] = []
    for ruled, other in ((first, second), (second, first)):
        start = ruled.line.point
        if not shows(ruled, ruled.start):
            trace = trace.unmarked_in(ruled.step)
        if ruled.index is None and not ruled.fault:
            if other.index is None and not other.fault and abs(at - start) >= UNSEEN:
                return None  # one line may be lost, but not both
            slack.append(other.line.direction * (on.hand + ruled.start.slack_along(1j * ruled.due)) / sine)
        elif ruled.index is not None and ruled.fault:
            known = any(abs(at - place.at) < UNSEEN for place in trace.places.values())
            if known or len(trace.errors) >= on.errors or not on.is_spare(trace, ruled.index):
                return None
            due = complex(meet(Line(ruled.start.at, ruled.due), other.line))
            if not abs(due - at) > CLEARLY * (on.hand + READING):
                return None
            trace = trace.erring(WrongLine(ruled.step, ruled.fault, (start, at), (ruled.start.at, due)))
        if (further := reaching(on, trace, ruled, at)) is None:
            return None
        trace = further
    if sine < 0.35 and not slack:
        # Such lines cross over a stretch, and the student may have taken any point of it.
        stretch = (on.hand / 2 + READING) / sine
        slack.append(first.line.direction * min(stretch, 0.8 + 0.3 * stretch))
    return trace, FoundPoint(at, tuple(slack))


def shows(ruled: OpenLine, end: FoundPoint) -> bool:
    """Whether a line tells where a vector ends on it. At a fine angle it must pass very close."""
    if not end.unmarked:
        return True
    sine, aside = (
        abs(cross(ruled.due, end.unmarked)),
        abs(cross(end.at - ruled.line.point, ruled.line.direction)),
    )
    return ruled.index is not None and (sine > 0.18 or (sine > 0.08 and aside < 1.5 * READING))
