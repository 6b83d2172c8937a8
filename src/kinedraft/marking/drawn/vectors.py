"""Finds vectors of known size, laid off end to end."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import permutations

from kinedraft.board.geometry import dot
from kinedraft.marking.drawn.evidence import Passing
from kinedraft.marking.drawn.follower import Follower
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
    reward,
)

_WIDEST = (
    4.5  # millimetres: however the hand's errors are magnified, a greater miss is for a person to decide
)


def orders(legs: Sequence[DueVector]) -> Iterator[Sequence[DueVector]]:
    """A vector too short to see is the same wherever it comes."""
    seen, unseen = ([leg for leg in legs if (leg.length > 2) == shown] for shown in (True, False))
    for order in permutations(seen) if len(seen) <= 4 else [tuple(seen)]:
        yield (*order, *unseen)
        if unseen and order:
            yield (*unseen, *order)


def walk(
    on: Follower, trace: Followed, start: FoundPoint, legs: Sequence[DueVector], last: bool = False
) -> list[End]:
    """Known vectors, end to end."""
    ends = [(trace, start)]
    for number, leg in enumerate(legs, 1):
        ends = [end for each in ends for end in _lay_off(on, *each, leg, last and number == len(legs))]
        ends = sorted(ends, key=lambda end: end[0].cost)[: KEPT * (1 + 4 * on.errors)]
    return ends


def _lay_off(on: Follower, trace: Followed, start: FoundPoint, leg: DueVector, last: bool) -> Iterator[End]:
    """`last` says that no later line will show where it ends."""
    due = start.at + leg.way * leg.length
    allowed = on.hand + 2 * READING + leg.spread + start.slack_along(leg.way)
    slack = (leg.way * min(on.hand + leg.spread, _WIDEST),) if leg.length + leg.spread > 1e-6 else ()
    if leg.length < UNSEEN + (0 if last else 3):
        yield trace, FoundPoint(due, start.slack + slack, start.unmarked)
    elif not last and on.is_inked(start.at, due, on.lost) and not _is_a_guess(on, trace, start.at, due):
        yield trace.hiding(start.at, due, leg.step, 0.6), FoundPoint(due, start.slack + slack, leg.way)
    may_err = len(trace.errors) < on.errors
    if may_err and leg.length > CLEARLY * allowed and not last:
        yield trace.erring(WrongLine(leg.step, "omitted", (start.at, start.at), (start.at, due))), start
    for passing, aside, turn in on.through(start, leg.way, leg.swing) if leg.length > 2 else ():
        if turn <= CLEARLY:
            yield from _rightly(
                on, trace.missing_by(max(aside, turn), leg.step, 0), passing, leg, allowed, last
            )
        if may_err and aside <= 1 and (turn <= 1 or (turn > CLEARLY and on.is_spare(trace, passing.index))):
            yield from _wrongly(on, trace.missing_by(aside, leg.step), passing, leg, allowed, turn > 1)


def _is_a_guess(on: Follower, trace: Followed, start: complex, due: complex) -> bool:
    """The first vector alone tells another scale, so some of it must be seen, and its line must end there."""
    if not on.rescaled or trace.lines:
        return False
    way = (due - start) / abs(due - start)
    return on.evidence.ink_along(start, due, 0.7) < 0.3 * abs(due - start) or (
        on.evidence.ink_along(due + way, due + 8 * way, 0.7) > 4
    )


def _rightly(
    on: Follower, trace: Followed, passing: Passing, leg: DueVector, allowed: float, last: bool
) -> Iterator[End]:
    """The ends that a vector may have on a line of its own direction."""
    evidence, (index, _, foot) = on.evidence, passing
    way, stations = evidence.way(index), evidence.stations(index)
    end = foot + way * math.copysign(leg.length, dot(way, leg.way))
    marked = (
        at
        for at, weight, crossed, vague in stations
        if weight >= 2 and vague < 0.5 and (crossed or evidence.beyond(index, at) < -2)
    )
    elsewhere = allowed < min((abs(at - end) for at in marked), default=0.0) < 8
    near = [each for each in stations if abs(each.at - end) < allowed]
    elsewhere = elsewhere and sum(each.weight + evidence.is_picked_out(each.at) for each in near) < 1.5
    # The first vector alone tells another scale, so it must plainly be that long.
    first = on.rescaled and not trace.lines
    if first and evidence.lines[index].length > 2 * leg.length + 15:
        return
    short = evidence.beyond(index, end)  # an arrowhead may hide the end of a line
    spare = min(allowed, _WIDEST)
    reaches = short < spare or (short < 2 * UNSEEN and evidence.bare(end - short * leg.way, end) < 0.5)
    if reaches and not (last or elsewhere or first) and on.runs(index, foot, end):
        # Its end may be marked only by the next line, which will then be held to it.
        found = on.with_line(trace, FoundLine(index, foot, end, leg.step))
        yield (
            found._replace(cost=found.cost + 0.3),
            FoundPoint(end, (way * spare,), way if abs(short) > UNSEEN else 0j),
        )
    for station in stations:
        miss = abs(station.at - end) / math.hypot(allowed, station.vague)
        miss = max(miss, min(abs(station.at - end) / _WIDEST, 1.01))
        clear = station.weight >= 1.5 if elsewhere else station.is_plain if first else station.weight >= 0.5
        if miss <= CLEARLY and clear and on.runs(index, foot, station.at):
            found = on.with_line(trace, FoundLine(index, foot, station.at, leg.step))
            yield (
                found.missing_by(miss, leg.step, reward(station) + station.vague / 2),
                FoundPoint(station.at),
            )


def _wrongly(
    on: Follower, trace: Followed, passing: Passing, leg: DueVector, allowed: float, turned: bool
) -> Iterator[End]:
    """The ends of a vector that has its length or its direction right, but not both."""
    index, _, foot = passing
    for station in on.evidence.stations(index):
        length, along = abs(station.at - foot), dot(station.at - foot, leg.way)
        wrong = abs(length - leg.length) <= allowed if turned else abs(along - leg.length) > CLEARLY * allowed
        likely = station.is_plain and max(UNSEEN, 0.3 * leg.length) < length < 3.4 * leg.length + 10
        if wrong and likely and on.runs(index, foot, station.at):
            kind = "direction" if turned else "length" if along > 0 else "sense"
            error = WrongLine(leg.step, kind, (foot, station.at), (foot, foot + leg.way * leg.length))
            found = on.with_line(trace, FoundLine(index, foot, station.at, leg.step)).erring(error)
            yield found._replace(cost=found.cost + reward(station)), FoundPoint(station.at)
