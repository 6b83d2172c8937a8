"""One way of drawing a diagram, set against a page: where its lines are due, and which lines are there."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import cross
from kinedraft.frozen import frozen
from kinedraft.marking.drawing import HandDrawing
from kinedraft.marking.drawn.evidence import Evidence, Passing
from kinedraft.marking.drawn.plan import DiagramPlan, ImageRoute, Laid, OwnValues
from kinedraft.marking.drawn.trail import (
    CLEARLY,
    DOUBTFUL,
    READING,
    UNSEEN,
    DueVector,
    Followed,
    FoundLine,
    FoundPoint,
)

_LOST = 24.0  # millimetres: the longest line that lettering and print can hide


@frozen
class Follower:
    """Looks for one way of drawing a diagram, from one pole and at one scale."""

    evidence: Evidence
    plan: DiagramPlan
    drawing: HandDrawing
    spreads: Mapping[Ref, float]
    pole: complex
    scale: float
    earlier: Mapping[Ref, complex]  # the student's images on the diagram before, in SI units
    either: bool  # whether sizes may be the true ones as well as those that follow from `earlier`
    to_scale: bool
    moved: bool = False  # whether the pole is not the sheet's
    rescaled: bool = False  # nor the scale
    errors: int = 0  # how many wrong lines a reading may have

    def on_paper(self, value: complex) -> complex:
        return self.pole + complex(value - self.drawing.exact[self.plan.pole]) / self.scale

    def in_units(self, at: complex) -> complex:
        return complex(self.drawing.exact[self.plan.pole]) + (at - self.pole) * self.scale

    def values(self, trace: Followed) -> OwnValues:
        own = {ref: self.in_units(place.at) for ref, place in trace.places.items() if ref != self.plan.pole}
        return OwnValues(self.drawing, {**self.earlier, **own})

    @property
    def hand(self) -> float:
        return self.drawing.rules.hand.length

    @property
    def assumed(self) -> bool:
        """Whether the pole or the scale must itself be borne out by the lines."""
        return self.moved or self.rescaled

    @property
    def lost(self) -> float:
        return _LOST / 2 if self.assumed else _LOST

    def origin(self, trace: Followed, route: ImageRoute, values: OwnValues) -> FoundPoint:
        if route.origin in trace.places:
            return trace.places[route.origin]
        slack = self.spreads[route.origin] / self.scale
        return FoundPoint(self.on_paper(values[route.origin]), (slack, 1j * slack))

    def vector(self, leg: Laid, values: OwnValues) -> DueVector:
        own, true = float(values[leg.size]), float(self.drawing.exact[leg.size])
        size, spread = ((own + true) / 2, abs(own - true) / 2) if self.either else (own, 0.0)
        usual = abs(self.plan.board[leg.size])
        spread += self.spreads[leg.size] * (abs(true) / usual if usual > self.spreads[leg.size] else 1.0)
        way = complex(self.drawing.exact[leg.line].direction) * math.copysign(1, size)
        return DueVector(
            way,
            abs(size) / self.scale,
            spread / self.scale,
            self.spreads[leg.line],
            self.plan.step_of(leg.end),
        )

    def through(
        self, start: FoundPoint, way: complex, swing: float
    ) -> Iterator[tuple[Passing, float, float]]:
        """The lines through a point, each with its miss of the point and of a direction."""
        aside = math.hypot(self.hand + READING, start.slack_along(1j * way))
        for passing in self.evidence.passing(start.at, CLEARLY * aside):
            turn = math.asin(min(abs(cross(way, self.evidence.way(passing.index))), 1))
            allowed = (
                swing
                + math.radians(0.15)
                + (self.hand + READING / 2) / self.evidence.lines[passing.index].length
            )
            yield passing, passing.aside / aside, turn / allowed

    def runs(self, index: int, start: complex, end: complex) -> bool:
        """Whether a line is drawn along enough of a stretch, or is lost only among other ink."""
        length, covered = abs(end - start), self.evidence.covered(index, start, end)
        if covered >= max(length - max(UNSEEN + 1, 0.35 * length), 0.3 * length):
            return True
        return covered > 0.3 * length and self.evidence.bare(start, end) < 0.2 * length

    def is_inked(self, start: complex, end: complex, longest: float) -> bool:
        """Whether a line may be lost under print or other ink. A longer one must have no gap at all."""
        length = abs(end - start)
        return self.evidence.bare(start, end) < (0.15 * length if length < longest else 1.0)

    def attempts(self, trace: Followed, start: complex, due: complex) -> bool:
        """Whether a spare line sets out from a point, roughly as a vector should, and joins nothing."""
        evidence, values = self.evidence, self.values(trace)
        points = [self.on_paper(values[ref]) for ref in self.plan.dots]
        for index, _, _ in evidence.passing(start, self.hand + READING) if due != start else ():
            far = max(evidence.lines[index][:2], key=lambda end: abs(end - start))
            aims = abs(cmath.phase((far - start) / (due - start))) < 0.5
            reached = (point for point in points if evidence.beyond(index, point) < UNSEEN - 0.5)
            joins = any(evidence.leads_to(index, far, point) for point in reached)
            if aims and self.is_spare(trace, index) and evidence.beyond(index, start) < 9 and not joins:
                return True
        return False

    def is_joined(self, trace: Followed, at: complex) -> bool:
        """Whether a point has a line of its own from the pole."""
        through = [{each.index for each in self.evidence.passing(point, 1.0)} for point in (at, self.pole)]
        return any(self.is_spare(trace, index) for index in through[0] & through[1])

    def with_line(self, trace: Followed, line: FoundLine) -> Followed:
        doubtful = self.evidence.lines[line.index].faint + any(
            each.index == line.index for each in trace.lines
        )
        return trace._replace(lines=(*trace.lines, line), cost=trace.cost + DOUBTFUL * doubtful)

    def is_spare(self, trace: Followed, index: int) -> bool:
        """Only a firm, ruled line that has no other job can be called wrong."""
        line = self.evidence.lines[index]
        return (
            not line.faint and line.length > 2 * UNSEEN and all(each.index != index for each in trace.lines)
        )
