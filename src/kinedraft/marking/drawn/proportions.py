"""Finds a point that is placed by proportion on its link's image."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.geometry import cross
from kinedraft.marking.drawn.follower import Follower
from kinedraft.marking.drawn.plan import ImageStep, OwnValues
from kinedraft.marking.drawn.trail import (
    CLEARLY,
    READING,
    UNSEEN,
    End,
    Followed,
    FoundLine,
    FoundPoint,
    WrongLine,
    reward,
)


def proportions(
    on: Follower, trace: Followed, finding: ImageStep, values: OwnValues, due: complex
) -> Iterator[End]:
    ends = [
        trace.places.get(ref) or FoundPoint(on.on_paper(values[ref]))
        for ref in on.plan.board.steps[finding.at].inputs[3:]
    ]
    step, base = on.plan.step_of(finding.at), abs(ends[1].at - ends[0].at)
    arms = [abs(due - end.at) for end in ends]
    # An error in either end is magnified as the image lies beyond them.
    first, second, point = (on.drawing.exact[ref] for ref in on.plan.board.steps[finding.at].inputs[:3])
    shares = abs((point - second) / (first - second)), abs((point - first) / (first - second))
    allowed = (
        on.hand
        + READING
        + sum(share * (1.5 * READING + end.reach) for share, end in zip(shares, ends, strict=True))
    )
    allowed += 0.0 if on.to_scale else 0.02 * min(arms)
    if sum(arms) > base and abs(cross(due - ends[0].at, ends[1].at - ends[0].at)) > 1e-6 * base:
        allowed += on.drawing.rules.hand.angle * max(arms)
    if not finding.last or min(arms) < 2:
        yield trace._replace(cost=trace.cost + 0.3), FoundPoint(due, (0.8 * allowed, 0.8j * allowed))
    for station in on.evidence.stations_near(due, CLEARLY * allowed):
        if station.weight >= 0.6:
            yield (
                trace.missing_by(abs(station.at - due) / allowed, step, reward(station)),
                FoundPoint(station.at),
            )
    for index, at in misplaced(on, trace, values, due) if len(trace.errors) < on.errors else ():
        if abs(at - due) > CLEARLY * allowed:
            found = on.with_line(trace, FoundLine(index, on.pole, at, step))
            yield (found.erring(WrongLine(step, "image", (on.pole, at), (on.pole, due))), FoundPoint(at))


def misplaced(
    on: Follower, trace: Followed, values: OwnValues, due: complex
) -> Iterator[tuple[int, complex]]:
    """The ends of spare lines from the pole that are at no point of the construction."""
    points = [on.on_paper(values[ref]) for ref in on.plan.dots]
    used = {line.index for line in trace.lines if abs(line.start - on.pole) < UNSEEN}
    for index, _, _ in on.evidence.passing(on.pole, on.hand + READING):
        line = on.evidence.lines[index]
        near, far = sorted((line.start, line.end), key=lambda end: abs(end - on.pole))
        joins = any(on.evidence.leads_to(index, far, point) for point in points)
        joins |= any(each.index in used for each in on.evidence.passing(far, 0.7))  # a piece of a known line
        if on.is_spare(trace, index) and abs(near - on.pole) < UNSEEN + 1 and not joins:
            yield index, far
