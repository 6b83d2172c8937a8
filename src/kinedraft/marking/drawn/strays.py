"""The lines that a reading leaves unexplained. Among enough lines, any drawing can be found."""

from __future__ import annotations

import cmath
from collections.abc import Collection, Iterable, Sequence

import numpy as np
import shapely

from kinedraft.board.geometry import cross
from kinedraft.marking.drawn.circles import on_circles
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.trail import UNSEEN, FoundLine
from kinedraft.scans.model import PencilLine

RULED = 9.0  # millimetres: longer than any letter


def points_of(reading: PageReading) -> list[complex]:
    """Wherever the construction may have a point. Those that were measured come first."""
    follower = reading.follower
    values, points = follower.values(reading.trace), _measured(reading)
    points += [follower.on_paper(values[ref]) for ref in reading.way.plan.dots]
    for route in (
        route for finding in reading.way.plan.findings for route in finding.routes if route.legs[1:]
    ):
        # The corners of the same vectors in another order.
        start = follower.on_paper(values[route.origin])
        points += [
            start + values[leg.line].direction * values[leg.size] / follower.scale for leg in route.legs
        ]
    for finding in (finding for finding in reading.way.plan.findings if len(finding.routes) == 2):
        # And with the open line first.
        at = follower.on_paper(values[finding.at])
        points += [at - follower.on_paper(values[route.origin]) + follower.pole for route in finding.routes]
    return points


def _measured(reading: PageReading) -> list[complex]:
    ends = (at for line in reading.trace.lines for at in (line.start, line.end))
    return [*(place.at for place in reading.trace.places.values()), *ends]


def explained(reading: PageReading) -> set[int]:
    """Its own lines, the same gone over again, and those that join two of its points."""
    evidence, points, measured = reading.follower.evidence, points_of(reading), len(_measured(reading))
    local = (np.array(points)[:, None] - evidence.starts) * evidence.ways.conjugate()
    # Lines that converge on a point merge before they reach it.
    short = np.maximum(9, 5 + 0.6 * evidence.lengths)
    within = np.where(np.arange(len(points)) < measured, 1.3, 2.2)[:, None]
    on = (abs(local.imag) < within) & (local.real > -short) & (local.real < evidence.lengths + short)
    spans = np.where(on, local.real, -np.inf).max(axis=0) - np.where(on, local.real, np.inf).min(axis=0)
    found = reading.lines | set(np.flatnonzero(spans > np.maximum(0.4 * evidence.lengths, 4)).tolist())
    found |= {k for k, on_one in enumerate(on_circles(reading, evidence.lines)) if on_one}
    courses = [
        evidence.lines[index][:2]
        for index in found
        if index in reading.lines or evidence.lengths[index] > 3 * RULED
    ]
    courses += [(line.start, line.end) for line in reading.trace.hidden if abs(line.end - line.start) > 2]
    for start, end in courses:
        way = (end - start) / abs(end - start)
        asides = [abs(cross(way, ends - start)) for ends in (evidence.starts, evidence.ends)]
        found |= set(np.flatnonzero(np.maximum(*asides) < 1).tolist())
    return found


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
    return length_of(evidence, spare) > 15 + 0.4 * reading.drawn_length or may_be_chance(reading)


def may_be_chance(reading: PageReading) -> bool:
    """Whether another pole or scale rests on a vector that is only a part of a long line."""
    evidence, share = reading.follower.evidence, 0.7 if reading.follower.rescaled else 0.6

    def used(index: int) -> float:
        local = (np.array(reading.points) - evidence.lines[index].start) / evidence.way(index)
        along = np.clip(local.real[abs(local.imag) < 1], 0, evidence.lines[index].length)
        return float(np.ptp(along)) if len(along) else 0.0

    known = (line.index for line in reading.trace.lines if not line.open)
    return reading.follower.assumed and any(used(k) < share * evidence.lines[k].length - 10 for k in known)


def length_of(evidence: Evidence, indexes: Iterable[int]) -> float:
    return sum(evidence.lines[index].length for index in indexes)


def _may_be_the_vector(reading: PageReading, line: PencilLine) -> bool:
    """Whether a line is like one of the true vectors that a mistake has changed."""
    plan, exact = reading.way.plan, reading.way.drawing.exact
    for leg in (leg for finding in plan.findings for route in finding.routes for leg in route.legs):
        length = abs(plan.board[leg.size]) / reading.follower.scale
        aside = abs(cross(plan.board[leg.line].direction, line.end - line.start))
        if (
            exact[leg.size] != plan.board[leg.size]
            and aside < 1
            and abs(line.length - length) < 3 + 0.1 * length
        ):
            return True
    return False


def _is_another_try(reading: PageReading, hidden: FoundLine, index: int) -> bool:
    """Whether a line leaves the course of one that was taken to be hidden, and ends at no point."""
    on, line = reading.follower, reading.follower.evidence.lines[index]
    far = max(line[:2], key=lambda end: abs(end - hidden.start))
    course, values = (hidden.end - hidden.start) / abs(hidden.end - hidden.start), on.values(reading.trace)
    turned = (far - hidden.start) / course
    if not on.is_spare(reading.trace, index) or turned.real < 0 or abs(turned.imag) < 2:
        return False
    points = (on.on_paper(values[ref]) for ref in reading.way.plan.dots)
    return not any(on.evidence.leads_to(index, far, point) for point in points)


def _starts_at_printed_pole(reading: PageReading, spare: Iterable[int]) -> bool:
    evidence, own = reading.follower.evidence, reading.follower.pole
    pole = min(evidence.poles, key=lambda at: abs(at - own))
    through = {each.index for each in evidence.passing(pole, 0.7)}
    return any(evidence.stops_at(index, pole) for index in through.intersection(spare))


def has_spare_vector(reading: PageReading, others: Collection[int]) -> bool:
    """Whether a long stray line ends at one of its points, or a short one has an arrowhead of its own."""
    evidence, points = reading.follower.evidence, reading.points

    def is_at_a_point(at: complex) -> bool:
        return min(abs(at - point) for point in points) < UNSEEN

    for index in strays(reading, others):
        line, marks = evidence.lines[index], [each.at for each in evidence.stations(index)]
        if line.length > 15 and any(map(is_at_a_point, line[:2])):
            return True
        headed = line.length > 12 and any(evidence.has_tip(at) and not is_at_a_point(at) for at in marks)
        if headed and any(map(is_at_a_point, marks)):
            return True
    return False


def doubt_from_strays(reading: PageReading, others: Collection[int]) -> str:
    """Why the other lines on the page forbid a verdict, if they do."""
    evidence, spare = reading.follower.evidence, strays(reading, others)
    if len(spare) > 2 + len(reading.lines) / 3 or length_of(evidence, spare) > 30 + 0.6 * length_of(
        evidence, reading.lines
    ):
        return "There are too many other lines to tell which ones are meant."
    if spare and reading.way.plan.has_trials:
        return "The trial lines of its false positions are not those of the worked solution."
    if reading.follower.moved and _starts_at_printed_pole(reading, spare):
        return "It is drawn from a pole of its own, but another line starts from the printed pole."
    if reading.way.plan.view == "klein" and not reading.trace.errors:
        arcs = [arc for arc in evidence.work.curves if arc.length > 6]
        lengths = [(arc.length, on_one) for arc, on_one in zip(arcs, on_circles(reading, arcs), strict=True)]
        if sum(length for length, on_one in lengths if not on_one) > 25 + 0.1 * sum(
            length for length, _ in lengths
        ):
            return "A compass arc is on neither of the two circles."
    if reading.way.mistake and any(_may_be_the_vector(reading, evidence.lines[index]) for index in spare):
        return "A vector seems to be wrong or left out, but it may be drawn in another place."
    for line in (*reading.trace.lines, *reading.trace.hidden):
        seen = line.index >= 0
        if not seen and abs(line.end - line.start) < UNSEEN:
            continue
        way = evidence.way(line.index) if seen else (line.end - line.start) / abs(line.end - line.start)
        near = [each.index for each in evidence.passing(line.start, 0.8)]
        if line.open and reading.way.plan.view != "klein":  # it may have been ruled from either end
            near += [
                k for k, _, _ in evidence.passing(line.end, 0.8) if evidence.beyond(k, line.end) > -RULED
            ]
        for index in near:
            alike = abs(cross(evidence.way(index), way)) < 0.45 or (seen and evidence.lines[line.index].faint)
            rival = index in spare or (
                not seen and index not in others and _is_another_try(reading, line, index)
            )
            if rival and alike and evidence.lines[index].length > (15 if seen else RULED):
                return f"Step {line.step} has two lines from one point, and it is not clear which is meant."
    return ""
