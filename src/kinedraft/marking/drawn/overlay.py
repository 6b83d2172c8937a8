"""The true diagram on the student's paper, and the first of their lines that leaves it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping

from kinedraft.board.facts import Ref
from kinedraft.board.marks import Outline, Ruled, Swung, Vector
from kinedraft.marking.drawn.follower import Follower
from kinedraft.marking.drawn.following import follow
from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.trail import Followed, FoundLine
from kinedraft.marking.drawn.verdict import Segment, TrueImage

_CHORDS = 120  # to a circle


def true_lines(laid: Follower) -> Iterator[Segment]:
    board, view = laid.plan.board, laid.plan.view
    for on, mark in (each for step in board.instructions if step.method == view for each in step.marks):
        points: list[complex] = []
        if isinstance(mark, Vector):
            points = [board[mark.tail], board[mark.head]]
        elif isinstance(mark, Ruled):
            points = [board[mark.line].point, *(board[ref] for ref in mark.through)]
        elif isinstance(mark, Outline) and mark.role != "trial":
            points = [board[ref] for ref in mark.corners]
        elif isinstance(mark, Swung):
            centre, radius = board[mark.circle]
            points = [centre + cmath.rect(radius, k * math.tau / _CHORDS) for k in range(_CHORDS + 1)]
        for start, end in zip(points, points[1:], strict=False) if on == view else ():  # noqa: RUF007
            yield laid.on_paper(start), laid.on_paper(end)


def true_images(laid: Follower, spreads: Mapping[Ref, float], printed_scale: float) -> Iterator[TrueImage]:
    plan, least = laid.plan, laid.drawing.rules.hand.length
    for key in dict.fromkeys([*(finding.key for finding in plan.findings), *plan.images.keys() & {"Q"}]):
        if key in plan.images:
            ref = plan.images[key]
            yield TrueImage(
                plan.names[key], laid.on_paper(plan.board[ref]), max(spreads[ref] / printed_scale, least)
            )


def first_astray(reading: PageReading, laid: Follower) -> tuple[FoundLine, Segment | None]:
    """A mistaken drawing's first line that the true construction does not share, and the line due."""
    best = follow(laid)[0] if laid.scale == reading.follower.scale else Followed({})
    finding = laid.plan.findings[min(best.done, len(laid.plan.findings) - 1)]
    values = laid.values(best)
    due: list[Segment] = []
    for route in finding.routes:
        ends = [
            route.origin,
            *(leg.end for leg in route.legs),
            *([finding.at] if route.open is not None else []),
        ]
        places = [laid.on_paper(values[ref]) for ref in ends]
        due += zip(places, places[1:], strict=False)  # noqa: RUF007

    def same(line: FoundLine, start: complex, end: complex) -> bool:
        return abs(line.start - start) < 1.5 and (
            line.open or abs(line.end - end) < 1.5 + 0.03 * abs(end - start)
        )

    later = [
        line
        for line in reading.trace.lines
        if not any(same(line, each.start, each.end) for each in best.lines)
    ]
    astray = [line for line in later if not any(same(line, *each) for each in due)]
    missing = [
        each for each in due if abs(each[1] - each[0]) > 1 and not any(same(line, *each) for line in later)
    ]
    if not finding.routes:
        at = reading.trace.places.get(finding.at) if reading.way.plan is laid.plan else None
        if at:
            return FoundLine(0, laid.pole, at.at, laid.plan.step_of(finding.at)), (
                laid.pole,
                laid.on_paper(values[finding.at]),
            )
    first = (astray or later or list(reading.trace.lines))[0]
    # Where a vector is left out, the line that shows it comes a step later.
    return first._replace(step=min(first.step, laid.plan.step_of(finding.at))), next(iter(missing), None)
