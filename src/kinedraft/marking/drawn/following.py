"""Follows a construction on the student's page, one image after another.

Each line is looked for from the student's own earlier points, so an error is met once, where it was made. A
miss is measured in tolerances: up to 1 is right, beyond `CLEARLY` is wrong, and between them is for a person
to decide. Several readings of the page are carried along, and the cheapest are kept.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations, product
from typing import NamedTuple

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Line, cross, dot, meet
from kinedraft.marking.drawing import HandDrawing
from kinedraft.marking.drawn.evidence import Evidence, Passing
from kinedraft.marking.drawn.plan import DiagramPlan, ImageRoute, ImageStep, Laid, OwnValues

CLEARLY = 2.0
UNSEEN = 3.5  # millimetres: a shorter line is lost among arrowheads, dots and the printed pole
_READING = 0.2  # millimetres that the scan itself may add to a place
# The costs of a wrong line, of one that is faint or has another job already, and of one that is found.
_ERROR, _DOUBTFUL, _EVIDENCE = 5.0, 0.5, -0.4
_LOST = 24.0  # millimetres: the longest line that lettering and print can hide
_KEPT = 6


class FoundLine(NamedTuple):
    """The stretch of a pencil line that does one job of the construction."""

    index: int  # type: ignore[assignment]
    start: complex
    end: complex
    step: int
    open: bool = False  # whether its length was to be found


class WrongLine(NamedTuple):
    step: int
    kind: str  # direction, length, sense, place, omitted or image
    drawn: tuple[complex, complex]
    due: tuple[complex, complex]


class FoundPoint(NamedTuple):
    at: complex
    slack: tuple[complex, ...] = ()  # how far it may be from here, each way, where it could not be seen

    def slack_along(self, way: complex) -> float:
        return sum(abs(dot(way, each)) for each in self.slack)


class Followed(NamedTuple):
    """One reading of the page, in paper millimetres."""

    places: Mapping[Ref, FoundPoint]
    cost: float = 0.0
    worst: float = 0.0
    worst_step: int = 0
    lines: tuple[FoundLine, ...] = ()
    errors: tuple[WrongLine, ...] = ()
    unseen: frozenset[Ref] = frozenset()  # images that were not themselves measured
    done: int = 0  # findings

    def missing_by(self, miss: float, step: int, bonus: float = _EVIDENCE) -> Followed:
        worse = miss > self.worst
        return self._replace(
            cost=self.cost + miss * miss + bonus,
            worst=max(miss, self.worst),
            worst_step=step if worse else self.worst_step,
        )

    def erring(self, error: WrongLine) -> Followed:
        return self._replace(cost=self.cost + _ERROR, errors=(*self.errors, error))


class _Vector(NamedTuple):
    """A leg as it is due on this student's paper."""

    way: complex
    length: float
    spread: float  # of its length, from the measurements behind it
    swing: float
    step: int

    def reversed(self) -> _Vector:
        return self._replace(way=-self.way)


class _Ruled(NamedTuple):
    """An open line that was found, or with no index one that need not be seen."""

    trace: Followed
    start: FoundPoint
    line: Line
    index: int | None  # type: ignore[assignment]
    due: complex  # its true direction
    step: int
    fault: str = ""


@dataclass(frozen=True)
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
    assumed: bool = False  # whether the pole or the scale is not the sheet's, and must itself be borne out
    errors: int = 0  # how many wrong lines a reading may have

    def follow(self) -> list[Followed]:
        """The readings that get furthest, cheapest first."""
        traces = [Followed({self.plan.pole: FoundPoint(self.pole)})]
        for finding in self.plan.findings:
            further = [each for trace in traces for each in self._find(trace, finding)]
            if not further:
                break
            distinct: dict[object, Followed] = {}
            for trace in sorted(further, key=lambda each: (each.worst > 1, each.cost)):
                where = tuple((round(2 * p.at.real), round(2 * p.at.imag)) for p in trace.places.values())
                distinct.setdefault((where, len(trace.errors)), trace._replace(done=trace.done + 1))
            traces = [
                trace
                for count in range(self.errors + 1)
                for trace in [each for each in distinct.values() if len(each.errors) == count][
                    : _KEPT * (1 + 3 * count)
                ]
            ]
        return traces

    def on_paper(self, value: complex) -> complex:
        return self.pole + complex(value - self.drawing.exact[self.plan.pole]) / self.scale

    def in_units(self, at: complex) -> complex:
        return complex(self.drawing.exact[self.plan.pole]) + (at - self.pole) * self.scale

    def values(self, trace: Followed) -> OwnValues:
        own = {ref: self.in_units(place.at) for ref, place in trace.places.items() if ref != self.plan.pole}
        return OwnValues(self.drawing, {**self.earlier, **own})

    @property
    def _hand(self) -> float:
        return self.drawing.rules.hand.length

    @property
    def _lost(self) -> float:
        return _LOST / 2 if self.assumed else _LOST

    def _find(self, trace: Followed, finding: ImageStep) -> Iterator[Followed]:
        values = self.values(trace)
        if not cmath.isfinite(due := self.on_paper(values[finding.at])):
            return
        if len(finding.routes) == 2:
            found = list(self._crossings(trace, finding, values))
        elif finding.routes:
            legs = [self._vector(leg, values) for leg in finding.routes[0].legs]
            start = self._origin(trace, finding.routes[0], values)
            found = [end for order in _orders(legs) for end in self._walk(trace, start, order, finding.last)]
        else:
            found = list(self._proportions(trace, finding, values, due))
        for each, place in found:
            unseen = each.unseen | {finding.at} if place.slack and _reach(place) > 1.2 else each.unseen
            yield each._replace(places={**each.places, finding.at: place}, unseen=unseen)
        if (
            finding.optional
            and not any(each.worst <= 1 and not each.errors for each, _ in found)
            and not any(self._misplaced(trace, values, due))
        ):
            yield trace._replace(
                places={**trace.places, finding.at: FoundPoint(due)}, unseen=trace.unseen | {finding.at}
            )

    def _origin(self, trace: Followed, route: ImageRoute, values: OwnValues) -> FoundPoint:
        if route.origin in trace.places:
            return trace.places[route.origin]
        slack = self.spreads[route.origin] / self.scale
        return FoundPoint(self.on_paper(values[route.origin]), (slack, 1j * slack))

    def _vector(self, leg: Laid, values: OwnValues) -> _Vector:
        own, true = float(values[leg.size]), float(self.drawing.exact[leg.size])
        size, spread = ((own + true) / 2, abs(own - true) / 2) if self.either else (own, 0.0)
        usual = abs(self.plan.board[leg.size])
        spread += self.spreads[leg.size] * (abs(true) / usual if usual > self.spreads[leg.size] else 1.0)
        way = complex(self.drawing.exact[leg.line].direction) * math.copysign(1, size)
        return _Vector(
            way,
            abs(size) / self.scale,
            spread / self.scale,
            self.spreads[leg.line],
            self.plan.step_of(leg.end),
        )

    def _through(
        self, start: FoundPoint, way: complex, swing: float
    ) -> Iterator[tuple[Passing, float, float]]:
        """The lines through a point, each with its miss of the point and of a direction."""
        aside = max(self._hand + _READING, math.hypot(self._hand, start.slack_along(1j * way)))
        for passing in self.evidence.passing(start.at, CLEARLY * aside):
            turn = math.asin(min(abs(cross(way, self.evidence.way(passing.index))), 1))
            allowed = (
                swing
                + math.radians(0.15)
                + (self._hand + _READING / 2) / self.evidence.lines[passing.index].length
            )
            yield passing, passing.aside / aside, turn / allowed

    def _runs(self, index: int, start: complex, end: complex) -> bool:
        """Whether a line is drawn along enough of a stretch, or is lost only among other ink."""
        length, covered = abs(end - start), self.evidence.covered(index, start, end)
        if covered >= max(length - max(UNSEEN + 1, 0.35 * length), 0.3 * length):
            return True
        return covered > 0.3 * length and self.evidence.bare(start, end) < 0.2 * length

    def _with_line(self, trace: Followed, line: FoundLine) -> Followed:
        doubtful = self.evidence.lines[line.index].faint + any(
            each.index == line.index for each in trace.lines
        )
        return trace._replace(lines=(*trace.lines, line), cost=trace.cost + _DOUBTFUL * doubtful)

    def _is_spare(self, trace: Followed, index: int) -> bool:
        """Only a firm, ruled line that has no other job can be called wrong."""
        line = self.evidence.lines[index]
        return (
            not line.faint and line.length > 2 * UNSEEN and all(each.index != index for each in trace.lines)
        )

    def _walk(
        self, trace: Followed, start: FoundPoint, legs: Sequence[_Vector], last: bool = False
    ) -> list[tuple[Followed, FoundPoint]]:
        """Known vectors, end to end."""
        ends = [(trace, start)]
        for number, leg in enumerate(legs, 1):
            ends = [end for each in ends for end in self._lay_off(*each, leg, last and number == len(legs))]
            ends = sorted(ends, key=lambda end: end[0].cost)[: _KEPT * (1 + 4 * self.errors)]
        return ends

    def _lay_off(
        self, trace: Followed, start: FoundPoint, leg: _Vector, last: bool
    ) -> Iterator[tuple[Followed, FoundPoint]]:
        due = start.at + leg.way * leg.length
        allowed = self._hand + 2 * _READING + leg.spread + start.slack_along(leg.way)
        unseen = FoundPoint(
            due, (*start.slack, leg.way * (self._hand + leg.spread)) if leg.length > 1e-6 else start.slack
        )
        if leg.length < UNSEEN + (0 if last else 3):
            yield trace, unseen
        elif not last and leg.length < self._lost and self.evidence.bare(start.at, due) < 0.15 * leg.length:
            yield trace._replace(cost=trace.cost + 0.6), unseen
        may_err = len(trace.errors) < self.errors
        first = self.assumed and not trace.lines  # it alone tells the scale, so both its ends must be plain
        if may_err and leg.length > CLEARLY * allowed and not last:
            yield trace.erring(WrongLine(leg.step, "omitted", (start.at, start.at), (start.at, due))), start
        for passing, aside, turn in self._through(start, leg.way, leg.swing) if leg.length > 2 else ():
            index, foot, way = passing.index, passing.foot, self.evidence.way(passing.index)
            if turn > CLEARLY and not (may_err and aside <= 1 and self._is_spare(trace, index)):
                continue
            end = foot + way * math.copysign(leg.length, dot(way, leg.way))
            marked = [
                abs(at - end)
                for at, weight, crossed in self.evidence.stations(index)
                if crossed and weight >= 2
            ]
            elsewhere = allowed < min(marked, default=0.0) < 8
            if turn <= CLEARLY and not (last or elsewhere or first) and self._runs(index, foot, end):
                # Its end may be marked only by the next line, which will then be held to it.
                found = self._with_line(trace, FoundLine(index, foot, end, leg.step))
                yield found.missing_by(max(aside, turn), leg.step, 0.3), FoundPoint(end, (way * allowed,))
            for at, weight, _ in self.evidence.stations(index):
                along = dot(at - foot, leg.way)
                miss = abs((along if turn <= CLEARLY else abs(at - foot)) - leg.length) / allowed
                right = max(turn, miss) <= CLEARLY
                wrong = (
                    may_err
                    and not right
                    and weight >= 1
                    and aside <= 1
                    and min(turn, miss) <= 1
                    and max(UNSEEN, 0.3 * leg.length) < abs(at - foot) < 3.4 * leg.length + 10
                )
                if (
                    not (right or wrong)
                    or weight < (1.5 if elsewhere or first else 0.5)
                    or not self._runs(index, foot, at)
                ):
                    continue
                if first and right and self.evidence.lines[index].length > 2 * leg.length + 15:
                    continue
                found, bonus = (
                    self._with_line(trace, FoundLine(index, foot, at, leg.step)),
                    _EVIDENCE - 0.15 * min(weight, 4),
                )
                if right:
                    yield found.missing_by(max(aside, turn, miss), leg.step, bonus), FoundPoint(at)
                else:
                    kind = "direction" if turn > CLEARLY else "length" if along > 0 else "sense"
                    yield (
                        found.missing_by(aside, leg.step, bonus).erring(
                            WrongLine(leg.step, kind, (foot, at), (start.at, due))
                        ),
                        FoundPoint(at),
                    )

    def _crossings(
        self, trace: Followed, finding: ImageStep, values: OwnValues
    ) -> Iterator[tuple[Followed, FoundPoint]]:
        """Known vectors may come in any order, and may be laid off backwards from the other line's start."""
        starts = [self._origin(trace, route, values) for route in finding.routes]
        legs: list[tuple[int, _Vector]] = []
        for side, route in enumerate(finding.routes):
            assert route.open is not None
            way = self.drawing.exact[route.open].direction
            vectors = (self._vector(leg, values) for leg in route.legs)
            legs += [
                (side, leg)
                for leg in vectors
                if abs(cross(leg.way, way)) > 1e-9 and leg.length + leg.spread > 1e-6
            ]
        movable = len(legs) <= 4 and not self.errors
        for moves in product(
            *[(False, True) if movable and leg.length > UNSEEN else (False,) for _, leg in legs]
        ):
            sides: tuple[list[_Vector], list[_Vector]] = [], []
            for (side, leg), moved in zip(legs, moves, strict=True):
                sides[side ^ moved].append(leg.reversed() if moved else leg)
            after = [leg for (_, leg), moved in zip(legs, moves, strict=True) if moved]
            begun = trace._replace(cost=trace.cost + len(after))
            for first in self._ruled(begun, starts[0], sides[0], finding.routes[0]):
                for second in self._ruled(first.trace, starts[1], sides[1], finding.routes[1]):
                    if crossed := self._crossed(first, second, finding):
                        for order in _orders(after):
                            yield from self._walk(*crossed, order, last=True)

    def _ruled(
        self, trace: Followed, origin: FoundPoint, legs: Sequence[_Vector], route: ImageRoute
    ) -> list[_Ruled]:
        assert route.open is not None
        way, swing, step = (
            complex(self.drawing.exact[route.open].direction),
            self.spreads[route.open],
            self.plan.step_of(route.open),
        )
        found: list[_Ruled] = []
        for walked, start in (end for order in _orders(legs) for end in self._walk(trace, origin, order)):
            printed = route.printed and (self.to_scale or route.origin == self.plan.pole)
            found.append(
                _Ruled(walked, start, Line(start.at, way), None, way, step, "printed" if printed else "")
            )
            may_err = len(walked.errors) < self.errors
            for passing, aside, turn in () if printed else self._through(start, way, swing):
                line = Line(passing.foot, self.evidence.way(passing.index))
                if turn <= CLEARLY:
                    found.append(
                        _Ruled(
                            walked.missing_by(max(aside, turn), step), start, line, passing.index, way, step
                        )
                    )
                elif may_err and aside <= 1 and self._is_spare(walked, passing.index):
                    found.append(
                        _Ruled(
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
                found += self._displaced(walked, start, way, swing, step)
        return sorted(found, key=lambda each: each.trace.cost)[: 2 * _KEPT * (1 + 4 * self.errors)]

    def _displaced(
        self, trace: Followed, start: FoundPoint, way: complex, swing: float, step: int
    ) -> Iterator[_Ruled]:
        """Lines of the right direction that clearly miss the point."""
        least = CLEARLY * max(self._hand + _READING, math.hypot(self._hand, start.slack_along(1j * way)))
        for index, aside, foot in self.evidence.passing(start.at, 30.0):
            own = self.evidence.way(index)
            if aside > least and abs(cross(way, own)) < swing + 0.02 and self._is_spare(trace, index):
                yield _Ruled(
                    trace._replace(cost=trace.cost + 1.5), start, Line(foot, own), index, way, step, "place"
                )

    def _crossed(
        self, first: _Ruled, second: _Ruled, finding: ImageStep
    ) -> tuple[Followed, FoundPoint] | None:
        sine = abs(cross(first.line.direction, second.line.direction))
        if sine < 0.02:
            return None
        at, trace = complex(meet(first.line, second.line)), second.trace
        slack: list[complex] = []
        for ruled, other in ((first, second), (second, first)):
            start = ruled.line.point
            if ruled.index is None:
                length = abs(at - start)
                lost = (other.index is not None or other.fault == "printed") and length < self._lost / 2
                lost = lost and self.evidence.bare(start, at) < 0.1 * length
                if not (ruled.fault or lost or length < UNSEEN):
                    return None
                if not ruled.fault:
                    trace = trace._replace(cost=trace.cost + 0.1 * length)
                    slack.append(
                        other.line.direction * (self._hand + ruled.start.slack_along(1j * ruled.due)) / sine
                    )
                continue
            line = self.evidence.lines[ruled.index]
            beyond = (abs(at - line.start) + abs(at - line.end) - line.length) / 2
            if beyond > UNSEEN + 0.1 * line.length or not (
                abs(at - start) < UNSEEN or self._runs(ruled.index, start, at)
            ):
                return None
            if ruled.fault:
                known = any(abs(at - place.at) < UNSEEN for place in trace.places.values())
                if known or len(trace.errors) >= self.errors or not self._is_spare(trace, ruled.index):
                    return None
                due = complex(meet(Line(ruled.start.at, ruled.due), other.line))
                if not abs(due - at) > CLEARLY * (self._hand + _READING):
                    return None
                trace = trace.erring(WrongLine(ruled.step, ruled.fault, (start, at), (ruled.start.at, due)))
            trace = self._with_line(trace, FoundLine(ruled.index, start, at, ruled.step, True))
        if sine < 0.35 and not slack:
            return trace, self._on_a_glancing_pair(at, first, second, sine)
        return trace, FoundPoint(at, tuple(slack))

    def _on_a_glancing_pair(self, at: complex, first: _Ruled, second: _Ruled, sine: float) -> FoundPoint:
        """Such lines cross over a stretch, and the student may have taken any point of it."""
        stretch = (self._hand / 2 + _READING) / sine
        return FoundPoint(at, (first.line.direction * min(stretch, 0.8 + 0.3 * stretch),))

    def _proportions(
        self, trace: Followed, finding: ImageStep, values: OwnValues, due: complex
    ) -> Iterator[tuple[Followed, FoundPoint]]:
        ends = [
            trace.places.get(ref) or FoundPoint(self.on_paper(values[ref]))
            for ref in self.plan.board.steps[finding.at].inputs[3:]
        ]
        step, base = self.plan.step_of(finding.at), abs(ends[1].at - ends[0].at)
        arms = [abs(due - end.at) for end in ends]
        # An error in either end is magnified as the image lies beyond them.
        first, second, point = (
            self.drawing.exact[ref] for ref in self.plan.board.steps[finding.at].inputs[:3]
        )
        shares = abs((point - second) / (first - second)), abs((point - first) / (first - second))
        allowed = (
            self._hand
            + _READING
            + sum(share * (1.5 * _READING + _reach(end)) for share, end in zip(shares, ends, strict=True))
        )
        allowed += 0.0 if self.to_scale else 0.02 * min(arms)
        if sum(arms) > base and abs(cross(due - ends[0].at, ends[1].at - ends[0].at)) > 1e-6 * base:
            allowed += self.drawing.rules.hand.angle * max(arms)
        if not finding.last or min(arms) < 2:
            yield trace._replace(cost=trace.cost + 0.3), FoundPoint(due, (0.8 * allowed, 0.8j * allowed))
        for at, weight, _ in self.evidence.stations_near(due, CLEARLY * allowed):
            if weight >= 0.6:
                yield (
                    trace.missing_by(abs(at - due) / allowed, step, _EVIDENCE - 0.15 * min(weight, 4)),
                    FoundPoint(at),
                )
        for index, at in self._misplaced(trace, values, due) if len(trace.errors) < self.errors else ():
            if abs(at - due) > CLEARLY * allowed:
                found = self._with_line(trace, FoundLine(index, self.pole, at, step))
                yield (
                    found.erring(WrongLine(step, "image", (self.pole, at), (self.pole, due))),
                    FoundPoint(at),
                )

    def _misplaced(self, trace: Followed, values: OwnValues, due: complex) -> Iterator[tuple[int, complex]]:
        """The ends of spare lines from the pole that are at no point of the construction."""
        points = [self.on_paper(values[ref]) for ref in self.plan.dots]
        for index, _, _ in self.evidence.passing(self.pole, self._hand + _READING):
            line = self.evidence.lines[index]
            near, far = sorted((line.start, line.end), key=lambda end: abs(end - self.pole))
            joins = any(
                abs(cross(point - self.pole, self.evidence.way(index))) < 1.2 and abs(point - far) < 7
                for point in points
            )
            if self._is_spare(trace, index) and abs(near - self.pole) < UNSEEN + 1 and not joins:
                yield index, far


def _reach(place: FoundPoint) -> float:
    return max(place.slack_along(1), place.slack_along(1j))


def _orders(legs: Sequence[_Vector]) -> Iterator[Sequence[_Vector]]:
    """A vector too short to see is the same wherever it comes."""
    seen, unseen = ([leg for leg in legs if (leg.length > 2) == shown] for shown in (True, False))
    for order in permutations(seen) if len(seen) <= 3 else [tuple(seen)]:
        yield (*order, *unseen)
        if unseen and order:
            yield (*unseen, *order)
