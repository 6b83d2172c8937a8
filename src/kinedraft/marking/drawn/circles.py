"""The compass circles of Klein's figure, each set against the radius that the student's own points give."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kinedraft.board.marks import Swung
from kinedraft.marking.drawn.evidence import Evidence
from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.trail import READING, UNSEEN, WrongLine
from kinedraft.scans.model import PencilLine

_ARC = 15.0  # millimetres: less than this may be lettering, or a part of another circle
_PIECE = 7.0  # a small circle is read as straight pieces, shorter than this
_ONE_RADIUS = 0.6  # how far the pieces of one arc may differ in it
_SMALL = 12.0  # the radius below which lettering and other lines break a circle into scraps


class DueCircle(NamedTuple):
    centre: complex
    radius: float
    allowed: float
    step: int

    def holds(self, pieces: Sequence[PencilLine], within: float) -> list[bool]:
        return [
            all(abs(abs(at - self.centre) - self.radius) < within for at in (start, end, (start + end) / 2))
            for start, end, _ in pieces
        ]


class StrayArc(NamedTuple):
    error: WrongLine  # with the radius as it is drawn and as it is due
    miss: float  # in tolerances
    alone: bool  # whether the circle that is due is not there as well


def due_circles(reading: PageReading) -> list[DueCircle]:
    follower, plan = reading.follower, reading.way.plan
    values, found = follower.values(reading.trace), []
    for step in (step for step in plan.board.instructions if step.method == plan.view):
        for mark in (mark for on, mark in step.marks if on == plan.view and isinstance(mark, Swung)):
            centre, radius = values[mark.circle]
            through = [reading.trace.places.get(ref) for ref in plan.board.steps[mark.circle].inputs]
            # The centre and the radius are each set by hand, and so is a mechanism that was not printed.
            allowed = (2 if follower.to_scale else 4) * follower.hand + READING
            allowed += sum(place.reach for place in through if place)
            found.append(DueCircle(follower.on_paper(centre), radius / follower.scale, allowed, step.number))
    return found


def on_circles(reading: PageReading, pieces: Sequence[PencilLine]) -> list[bool]:
    """Whether each is a part of a circle that is due."""
    held = [circle.holds(pieces, circle.allowed + 0.5) for circle in due_circles(reading)]
    return [any(each) for each in zip(*held, strict=True)] if held else [False] * len(pieces)


def stray_arcs(reading: PageReading) -> Iterator[StrayArc]:
    """For each circle in turn, the longest arc about its centre that has another radius."""
    evidence = reading.follower.evidence
    arcs = _arcs(evidence)
    spare = [arc for arc, on_one in zip(arcs, on_circles(reading, arcs), strict=True) if not on_one]
    for circle in due_circles(reading) if spare else ():
        ends = np.array([arc[:2] for arc in spare]) - circle.centre
        lengths, radii = abs(ends[:, 1] - ends[:, 0]), abs(ends).mean(axis=1)
        about = abs(abs(ends[:, 1]) - abs(ends[:, 0])) < 0.3 + 0.03 * lengths
        alike = (abs(radii - radii[:, None]) < _ONE_RADIUS) & about & about[:, None]
        own = alike[(alike @ lengths).argmax()]
        if (length := float(lengths[own].sum())) > _ARC:
            radius = float(np.average(radii[own], weights=lengths[own]))
            middle = complex(ends[(lengths * own).argmax()].mean())
            drawn, due = (
                (circle.centre, circle.centre + each * middle / abs(middle))
                for each in (radius, circle.radius)
            )
            held = zip(arcs, circle.holds(arcs, circle.allowed), strict=True)
            alone = sum(arc.length for arc, on_it in held if on_it) < max(0.5 * length, _ARC)
            miss = abs(radius - circle.radius) / circle.allowed
            yield StrayArc(WrongLine(circle.step, "radius", drawn, due), miss, alone)


def unseen_circle(reading: PageReading) -> DueCircle | None:
    """The first that is not plainly there. A small circle hardly moves the chord, so that proves nothing."""
    evidence = reading.follower.evidence
    arcs = _arcs(evidence)
    for circle in due_circles(reading):
        held = zip(arcs, circle.holds(arcs, circle.allowed), strict=True)
        if sum(arc.length for arc, on_it in held if on_it) > min(max(1.5 * circle.radius, _PIECE), _ARC):
            continue
        radii = np.arange(0.3, _SMALL, 0.3).tolist() if circle.radius < _SMALL else []
        rings = [radius for radius in radii if _is_ring(evidence, circle.centre, radius)]
        seen = circle.radius < 2 or any(abs(radius - circle.radius) < circle.allowed for radius in rings)
        if not seen or max(rings, default=0.0) > max(circle.radius + circle.allowed + 0.5, UNSEEN):
            return circle
    return None


def _arcs(evidence: Evidence) -> list[PencilLine]:
    return [*evidence.work.curves, *(line for line in evidence.lines if line.length < _PIECE)]


def _is_ring(evidence: Evidence, centre: complex, radius: float) -> bool:
    """Whether there is ink nearly all the way round."""
    return sum(evidence.has_ink(centre + cmath.rect(radius, k * math.tau / 40)) for k in range(40)) >= 37
