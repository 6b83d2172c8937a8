"""Whether a diagram was not attempted. A trace of pencil is enough to send it to a person."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.strays import RULED, explained, lines_near
from kinedraft.scans.model import PencilLine

_PAGE = 50_000.0  # square millimetres within the frame of the smallest paper


def is_blank(reading: PageReading, beside: Sequence[PageReading]) -> bool:
    """Whether nothing is drawn in a diagram's place, nor enough elsewhere to be that diagram."""
    evidence = reading.follower.evidence
    marks = [
        *evidence.lines,
        *evidence.work.curves,
        *(PencilLine(dot, dot + 1) for dot in evidence.work.dots),
    ]
    own = set(range(len(marks)))
    for other in beside:
        near = set(lines_near(marks, _room(other), 10))
        own -= {k for k in near if marks[k].length <= RULED or marks[k].faint}
        own -= explained(other) if other.is_whole else near - set(lines_near(marks, _room(reading), 2))
    ruled = {k for k in own if marks[k].length > RULED and not marks[k].faint}
    # On a sheet that is not to scale, the student's space diagram accounts for lines elsewhere.
    if reading.follower.to_scale and sum(marks[k].length for k in ruled) > 30:
        return False
    # One plotted image is an attempt, though no line is ruled to it.
    dots = [marks[k].start for k in own if k >= len(marks) - len(evidence.work.dots)]
    if any(abs(dot - image) < 2 for dot in dots for image in _room(reading)[1:]):
        return False
    inside = own.intersection(lines_near(marks, _room(reading), 6))
    return sum(marks[k].length for k in inside) < 8 and ruled.isdisjoint(
        lines_near(marks, _room(reading), 25)
    )


def _room(reading: PageReading) -> list[complex]:
    """The points of the diagram as it was read, or else as it is due."""
    follower = reading.follower
    if reading.is_whole:
        return [follower.pole, *(at for line in reading.trace.lines for at in (line.start, line.end))]
    return [follower.pole, *(follower.on_paper(follower.drawing.exact[ref]) for ref in follower.plan.dots)]


def has_traces(reading: PageReading, beside: Sequence[PageReading]) -> bool:
    """Whether its place has more specks than the dust on the rest of the page would give it."""
    specks = [PencilLine(at, at) for at in reading.follower.evidence.work.specks]
    theirs = {k for other in beside if other.lines for k in lines_near(specks, _room(other), 14)}
    inside = set(lines_near(specks, _room(reading), 4)) - theirs
    elsewhere = len(specks) - len(theirs.union(lines_near(specks, _room(reading), 14)))
    area = shapely.multipoints([(at.real, at.imag) for at in _room(reading)]).convex_hull.buffer(4).area
    return len(inside) > 1 + 3 * elsewhere * area / _PAGE
