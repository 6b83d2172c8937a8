"""The lines that a reading leaves unexplained. Among enough lines, any drawing can be found."""

from __future__ import annotations

import cmath
from collections.abc import Collection, Iterable, Sequence

import numpy as np
import shapely

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import cross
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.searching import PageReading
from kinedraft.scans.model import PencilLine

RULED = 9.0  # millimetres: longer than any letter


def explained(reading: PageReading) -> set[int]:
    """Its own lines, the same gone over again, and those that join two of its points."""
    evidence, follower = reading.follower.evidence, reading.follower
    values = follower.values(reading.trace)
    points = [follower.pole, *(follower.on_paper(values[ref]) for ref in reading.way.plan.dots)]
    points += [at for line in reading.trace.lines for at in (line.start, line.end)]
    for route in (
        route for finding in reading.way.plan.findings for route in finding.routes if route.legs[1:]
    ):
        # The corners of the same vectors in another order.
        start = follower.on_paper(values[route.origin])
        points += [
            start + values[leg.line].direction * values[leg.size] / follower.scale for leg in route.legs
        ]
    local = (np.array(points)[:, None] - evidence.starts) * evidence.ways.conjugate()
    on = (abs(local.imag) < 1.3) & (local.real > -9) & (local.real < evidence.lengths + 9)
    spans = np.where(on, local.real, -np.inf).max(axis=0) - np.where(on, local.real, np.inf).min(axis=0)
    found = reading.lines | set(np.flatnonzero(spans > np.maximum(0.4 * evidence.lengths, 4)).tolist())
    found |= {k for k, on_one in enumerate(_on_circles(reading, evidence.lines)) if on_one}
    for index in reading.lines:
        asides = [
            abs(cross(evidence.ways[index], ends - evidence.starts[index]))
            for ends in (evidence.starts, evidence.ends)
        ]
        found |= set(np.flatnonzero(np.maximum(*asides) < 1).tolist())
    return found


def _on_circles(reading: PageReading, chords: Sequence[PencilLine]) -> list[bool]:
    """Whether each is a piece of a compass circle that follows from the student's own points."""
    follower, plan = reading.follower, reading.way.plan
    values = follower.values(reading.trace)
    refs = (
        ref
        for ref, step in enumerate(plan.board.steps)
        if step.view == plan.view and step.instrument.action == "compass"
    )
    circles = [
        (follower.on_paper(each.centre), each.radius / follower.scale)
        for each in (values[Ref(ref)] for ref in refs)
    ]
    within = 1 + 2 * follower.hand
    return [
        any(
            all(abs(abs(at - centre) - radius) < within for at in (start, end, (start + end) / 2))
            for centre, radius in circles
        )
        for start, end, _ in chords
    ]


def lines_near(lines: Sequence[PencilLine], points: Iterable[complex], within: float) -> list[int]:
    """Those that come so near the figure that the points span."""
    if not lines:
        return []
    hull = shapely.multipoints([(at.real, at.imag) for at in points if cmath.isfinite(at)]).convex_hull
    shapes = shapely.linestrings([[(at.real, at.imag) for at in (line.start, line.end)] for line in lines])
    return [int(index) for index in np.flatnonzero(shapely.distance(hull, shapes) <= within)]


def strays(reading: PageReading, others: Collection[int] = ()) -> list[int]:
    """Firm ruled lines in and about the drawing. `others` belong to another diagram."""
    lines, known = reading.follower.evidence.lines, explained(reading)
    points = [reading.follower.pole, *(at for line in reading.trace.lines for at in (line.start, line.end))]
    near = lines_near(lines, points, 4.0)
    return [
        k
        for k in near
        if k not in known and k not in others and lines[k].length > RULED and not lines[k].faint
    ]


def unexplained(reading: PageReading) -> float:
    """The length of the stray lines, and of what its own lines have beyond their jobs."""
    return length_of(reading.follower.evidence, strays(reading)) + reading.overrun


def leaves_much(reading: PageReading) -> bool:
    """Whether much that starts from its own points is no part of it."""
    evidence, lines = reading.follower.evidence, reading.trace.lines
    points = [reading.follower.pole, *(at for line in lines for at in (line.start, line.end))]
    spare = [
        k for k in strays(reading) if min(abs(at - end) for at in points for end in evidence.lines[k][:2]) < 6
    ]
    # Lines from another diagram's pole are that diagram's.
    others = (pole for pole in evidence.poles if abs(pole - reading.follower.pole) > 25)
    theirs = {each.index for pole in others for each in evidence.passing(pole, 1.0)}
    spare = [k for k in spare if k not in theirs]
    # A vector that is only a part of a long line may be a chance.
    partial = [
        line.index
        for line in lines
        if not line.open
        and sum(abs(o.end - o.start) for o in lines if o.index == line.index)
        < 0.6 * evidence.lines[line.index].length - 10
    ]
    return length_of(evidence, spare) > 15 + 0.4 * reading.drawn_length or (
        reading.follower.assumed and bool(partial)
    )


def length_of(evidence: Evidence, indexes: Iterable[int]) -> float:
    return sum(evidence.lines[index].length for index in indexes)


def doubt_from_strays(reading: PageReading, others: Collection[int]) -> str:
    """Why the other lines on the page forbid a verdict, if they do."""
    evidence, spare = reading.follower.evidence, strays(reading, others)
    if len(spare) > 2 + len(reading.lines) / 3 or length_of(evidence, spare) > 30 + 0.6 * length_of(
        evidence, reading.lines
    ):
        return "There are too many other lines to tell which ones are meant."
    if reading.way.plan.view == "klein" and not reading.trace.errors:
        arcs = [arc for arc in evidence.work.curves if arc.length > 6]
        lengths = [(arc.length, on_one) for arc, on_one in zip(arcs, _on_circles(reading, arcs), strict=True)]
        if sum(length for length, on_one in lengths if not on_one) > 25 + 0.1 * sum(
            length for length, _ in lengths
        ):
            return "A compass arc is on neither of the two circles."
    for line in reading.trace.lines:
        for index, _, _ in evidence.passing(line.start, 0.8):
            alike = abs(cross(evidence.way(index), evidence.way(line.index))) < 0.4
            if (
                index in spare
                and (alike or evidence.lines[line.index].faint)
                and evidence.lines[index].length > 15
            ):
                return f"Step {line.step} has two lines from one point, and it is not clear which is meant."
    return ""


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
    if reading.follower.to_scale and sum(marks[k].length for k in ruled) > 80:
        return False
    inside = own.intersection(lines_near(marks, _room(reading), 6))
    return sum(marks[k].length for k in inside) < 8 and ruled.isdisjoint(
        lines_near(marks, _room(reading), 12)
    )


def _room(reading: PageReading) -> list[complex]:
    """The points of the diagram as it was read, or else as it is due."""
    follower = reading.follower
    if reading.is_whole:
        return [follower.pole, *(at for line in reading.trace.lines for at in (line.start, line.end))]
    return [follower.pole, *(follower.on_paper(follower.drawing.exact[ref]) for ref in follower.plan.dots)]
