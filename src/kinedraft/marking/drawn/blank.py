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
    evidence, room = reading.follower.evidence, _room(reading)
    strokes = _own([*evidence.lines, *evidence.work.curves], room, beside)
    dots = _own([PencilLine(dot, dot + 1) for dot in evidence.work.dots], room, beside)
    ruled = [stroke for stroke in strokes if _is_ruled(stroke)]
    # On a sheet that is not to scale, the student's space diagram accounts for lines elsewhere.
    if reading.follower.to_scale and sum(line.length for line in ruled) > 30:
        return False
    # One plotted image is an attempt, though no line is ruled to it.
    if any(abs(dot.start - image) < 2 for dot in dots for image in room[1:]):
        return False
    marks = [*strokes, *dots]
    return sum(marks[k].length for k in lines_near(marks, room, 6)) < 8 and not lines_near(ruled, room, 25)


def has_traces(reading: PageReading, beside: Sequence[PageReading]) -> bool:
    """Whether its place has more specks than the dust on the rest of the page would give it."""
    specks, room = [PencilLine(at, at) for at in reading.follower.evidence.work.specks], _room(reading)
    theirs = {k for other in beside if other.lines for k in lines_near(specks, _room(other), 14)}
    inside = set(lines_near(specks, room, 4)) - theirs
    elsewhere = len(specks) - len(theirs.union(lines_near(specks, room, 14)))
    area = shapely.multipoints([(at.real, at.imag) for at in room]).convex_hull.buffer(4).area
    return len(inside) > 1 + 3 * elsewhere * area / _PAGE


def _own(marks: list[PencilLine], room: Sequence[complex], beside: Sequence[PageReading]) -> list[PencilLine]:
    """Without those of the page's other diagrams."""
    inside, theirs = {marks[k] for k in lines_near(marks, room, 2)}, set[PencilLine]()
    for other in beside:
        near = {marks[k] for k in lines_near(marks, _room(other), 10)}
        theirs |= {mark for mark in near if not _is_ruled(mark)}
        lines = other.follower.evidence.lines
        theirs |= {lines[k] for k in explained(other)} if other.is_whole else near - inside
    return [mark for mark in marks if mark not in theirs]


def _is_ruled(mark: PencilLine) -> bool:
    return mark.length > RULED and not mark.faint


def _room(reading: PageReading) -> list[complex]:
    """The pole, and the other points of the diagram as it was read, or else as it is due."""
    follower = reading.follower
    if reading.is_whole:
        return [follower.pole, *(at for line in reading.trace.lines for at in (line.start, line.end))]
    return [follower.pole, *(follower.on_paper(follower.drawing.exact[ref]) for ref in follower.plan.dots)]
