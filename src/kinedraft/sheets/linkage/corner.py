"""A crank's corner: its angle, the drive's arrow and speed, its number and its two letters.

They compete for one small space, so they are placed together, once all else is on the figure. The angle has
one side of the crank and the arrow the other, at different radii. Whatever a short crank has no room for
goes beyond its pin, on the crank produced. Paper millimetres.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from kinedraft.page.items import Tag
from kinedraft.sheets.drawing.dimensions import curved_arrow
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label, LabelPlace
from kinedraft.sheets.linkage.room import (
    TOUCHING,
    WAYS,
    Place,
    Room,
    arc_path,
    beside,
    off,
    on_leaders,
    round_point,
)
from kinedraft.sheets.linkage.symbols import BLOCK

_BETWEEN = 3.5  # the radii of the angle and the arrow, where they are side by side
_LETTER = 4.0  # half the width of a name that must stay close by its point. A longer one can wait its turn
_ARROWS = 20  # the best, which are paired with the angles
_TRIED = 6  # pairs of angle and arrow that are lettered before one is chosen
_GOOD = 3.0  # a cost of lettering that is not worth bettering


class Arm(NamedTuple):
    """A direction from the centre, and how far the link reaches in it."""

    along: float
    reach: float
    line: bool = True  # False across a disc, which has no line there
    solid: float = 0.0  # how far a disc of the same link reaches in that direction


class Turn(NamedTuple):
    """An angle up to the first arm, or the sense of an arrow; with its words."""

    sweep: float
    label: Label


class _Arc(NamedTuple):
    arm: Arm
    radius: float
    start: float
    sweep: float
    cost: float


class _Plan(NamedTuple):
    cost: float
    angle: _Arc | None
    arrow: _Arc | None
    places: list[tuple[Label, Place]]


@dataclass
class CrankCorner:
    centre: complex
    arms: Sequence[Arm]
    tag: Tag
    block: complex = 0j  # the direction of a block on the pin
    folded: bool = (
        False  # whether links at the pin lie so close to the crank that they leave no room beside it
    )
    angle: Turn | None = None
    arrow: Turn | None = None
    number: Label | None = None
    stated: bool = False  # whether the statement gives the angle and speed, so that they can be left out

    def reserve(self, figure: Figure) -> None:
        """Room in the layout for what is still to be drawn."""
        arm = self.arms[0]
        radius = 15.0 if arm.reach > 13 and not self.folded else self._outer(arm) + 4.5
        turns = [k * min(7.0 / radius, 0.6) for k in (-2, -1, 0, 1, 2)] if self.arrow else [0.0]
        figure.reserve(figure.mm(1) * (self.centre + cmath.rect(radius, arm.along + turn)) for turn in turns)

    def draw(self, figure: Figure) -> None:
        arm = self.arms[0]
        reach = max(each.reach for each in self.arms)
        ends = (self.centre + cmath.rect(arm.reach, arm.along), self.centre)
        names = [
            (name, round_point(name, BLOCK if self.block and at != self.centre else 0j, self.block or 1))
            for at in ends
            if (name := figure.take_name(at))
        ]
        room = Room(figure, self.centre, reach + 24, [cmath.rect(1, arm.along)] * arm.line)
        angles: Sequence[_Arc | None] = self._angles(room) if self.angle else [None]
        arrows: Sequence[_Arc | None] = self._arrows(room) if self.arrow else [None]
        pairs = sorted(((_pair_cost(*pair), pair) for pair in product(angles, arrows)), key=lambda p: p[0])
        best = None
        for cost, (angle, arrow) in _varied(pairs):
            if best and best.cost < cost + _GOOD:
                break
            plan = self._lettered(room, names, _Plan(cost, angle, arrow, []), best.cost if best else math.inf)
            best = plan if best is None or plan.cost < best.cost else best
        assert best is not None
        self._ink(figure, best)

    def _inner(self, arm: Arm) -> float:
        """The greatest radius at which an arc is clear of the pin."""
        return arm.reach - (abs(BLOCK) + 1.5 if self.block else 3.2)

    def _outer(self, arm: Arm) -> float:
        return arm.reach + (abs(BLOCK) + 3.0 if self.block else 6.0 if arm.line else 3.5)

    def _produced(self, arc: _Arc) -> tuple[complex, complex] | None:
        """The thin line that carries the link on to an arc beyond its end."""
        arm, way = arc.arm, cmath.rect(1, arc.arm.along)
        if arc.radius < arm.reach:
            return None
        start = arm.reach + (abs(BLOCK) if self.block else 1.7 if arm.line else 0.0)
        return self.centre + way * start, self.centre + way * (arc.radius + 1.8)

    def _base(self, angle: _Arc) -> tuple[complex, complex]:
        """The line that the angle is measured from."""
        way = cmath.rect(1, angle.start)
        return self.centre + way * 1.8, self.centre + way * (angle.radius + 2.2)

    def _priced(self, room: Room, arcs: list[_Arc], trim: float, clearance: float) -> list[_Arc]:
        """With the cost of what each meets. An arc may end on a line, so `trim` is left off its ends."""
        radii, starts, sweeps = np.array([(arc.radius, arc.start, arc.sweep) for arc in arcs]).T[..., None]
        cuts = np.copysign(np.minimum(trim / radii, 0.4 * abs(sweeps)), sweeps)
        paths = self.centre + radii * np.exp(
            1j * (starts + cuts + (sweeps - 2 * cuts) * np.linspace(0, 1, 8))
        )
        costs = room.line_costs(paths, clearance)
        if beyond := {k: line for k, arc in enumerate(arcs) if (line := self._produced(arc))}:
            lines = list(dict.fromkeys(beyond.values()))
            more = room.line_costs([((start + end) / 2, end) for start, end in lines], 1.5, over=12.0)
            costs[list(beyond)] += [more[lines.index(line)] for line in beyond.values()]
        return [
            arc._replace(cost=round(arc.cost + cost, 6))
            for arc, cost in zip(arcs, costs.tolist(), strict=True)
        ]

    def _angles(self, room: Room) -> list[_Arc | None]:
        assert self.angle is not None
        arm, sweep = self.arms[0], self.angle.sweep
        # A narrow angle needs its arc farther out, to have room for its figures.
        liked = min(max(8.0 / abs(sweep), 8.0 if abs(sweep) > 1.7 else 0.0, min(0.4 * arm.reach, 11.0)), 40.0)
        radii = [
            r for r in (5.5, 7.0, 8.5, 10.0, 12.0, 14.5, 18.0, 23.0, 30.0, 40.0) if r <= self._inner(arm)
        ]
        radii += [radius for more in (0, 4, 9) if (radius := max(self._outer(arm), 9.0) + more) < 36]
        arcs = [
            _Arc(
                arm,
                radius,
                arm.along - sweep,
                sweep,
                2.5 * abs(math.log(radius / liked))
                + 1.5 * max(5.0 - radius * abs(sweep), 0.0)
                + (radius > arm.reach) * (1.5 + 0.1 * radius * abs(sweep)),
            )
            for radius in radii
        ]
        bases = [(start + (end - start) * 4 / abs(end - start), end) for start, end in map(self._base, arcs)]
        more = room.line_costs(bases, 0.0, over=6.0)
        arcs = [arc._replace(cost=arc.cost + cost) for arc, cost in zip(arcs, more.tolist(), strict=True)]
        return [*self._priced(room, arcs, 2.0, 1.4), *[None] * self.stated]

    def _arrows(self, room: Room) -> list[_Arc]:
        assert self.arrow is not None
        arcs = []
        for arm in self.arms:
            inner, outer = self._inner(arm), self._outer(arm)
            liked = min(max(0.62 * arm.reach, 8.0), 18.0) if arm.line else 0.7 * arm.reach
            radii = [r for r in (5.5, 7.0, 8.5, 10.5, 13.0, 16.0, 20.0, 26.0, 34.0) if r <= inner]
            radii = [*radii, outer, outer + 4] if arm.line else radii[-3:] if inner > 9 else [outer]
            for radius, length, (side, past) in product(radii, (13.0, 8.5), self._sides(arm)):
                sweep = math.copysign(
                    min(max(length / radius, 0.04 * length * (not arm.line)), 1.75), self.arrow.sweep
                )
                middle = arm.along + side * max(abs(sweep) / 2 - past / radius, 0.0)
                cost = 1.7 * abs(math.log(radius / liked)) + 0.3 * max(13 - radius * abs(sweep), 0.0)
                # A head that only touches the link could be taken for a force on it.
                cost += (side and not past) * (1.0 if side * sweep > 0 else 2.5)
                cost += 3.0 * (abs(radius - arm.solid) < 2.5)
                if radius > max(arm.reach, arm.solid):
                    # Beyond a block it would stand beside the lever that the block slides on.
                    cost += min(0.1 * arm.reach, 3.0) + 12.0 * bool(self.block)
                if not arm.line:
                    cost += 0.3 * (1 - math.sin(middle)) + (
                        1.8 if self.arms[0].line and self.arms[0].reach > 16 else 0.3
                    )
                arcs.append(_Arc(arm, radius, middle - sweep / 2, sweep, cost))
        # A head that ended on a thin line would be read as an angle's.
        heads = room.thin_gaps([self.centre + cmath.rect(arc.radius, arc.start + arc.sweep) for arc in arcs])
        arcs = [arc._replace(cost=arc.cost + 3.0 * (gap < 1.6)) for arc, gap in zip(arcs, heads, strict=True)]
        arcs = sorted(self._priced(room, arcs, 0.0, 3.2), key=lambda arc: arc.cost)
        return [arc for arc in arcs[:_ARROWS] if arc.cost < arcs[0].cost + TOUCHING / 3]

    def _sides(self, arm: Arm) -> list[tuple[int, float]]:
        """The side of the link that an arrow stands out on, and how far it passes to the other.

        It passes by its whole head or by a little of its tail, or else it only touches.
        """
        assert self.arrow is not None
        ahead = 1 if self.arrow.sweep > 0 else -1
        return [(ahead, 1.8), (-ahead, 3.6), (ahead, 0.0), (-ahead, 0.0)] if arm.line else [(0, 0.0)]

    def _lettered(
        self, room: Room, names: list[tuple[Label, list[Place]]], plan: _Plan, most: float
    ) -> _Plan:
        """Each label in turn takes its best place, the one with least choice first. It gives up at `most`."""
        angle, arrow, arm = plan.angle, plan.arrow, self.arms[0]
        wishes: list[tuple[Label, list[Place]]] = []
        for arc in filter(None, (angle, arrow)):
            path = arc_path(self.centre, arc.radius, arc.start, arc.sweep)
            # A head is wider than its line.
            head = [
                path[-1] + (path[-3] - path[-1]) / abs(path[-3] - path[-1]) * (2.4 + s) for s in (0.5j, -0.5j)
            ]
            room = room.with_lines(path, head, *filter(None, [self._produced(arc)]))
        if angle and self.angle:
            room = room.with_lines(self._base(angle))
            wishes.append((self.angle.label, self._in_angle(angle, self.angle.label)))
        wishes += [name for name in names if name[0].half.real < _LETTER]
        if self.number:
            pin = self.centre + cmath.rect(min(arm.reach, max(self._inner(arm) + 3.2, 1.0)), arm.along)
            wishes.append(
                (self.number, beside(self.number, self.centre, pin, (0.5, 0.4, 0.6, 0.7, 0.3, 0.8)))
            )
        if arrow and self.arrow:
            wishes.append(
                (
                    self.arrow.label,
                    [self._outside(angle, place) for place in self._by_arrow(arrow, self.arrow.label)],
                )
            )
        wishes += [name for name in names if name[0].half.real >= _LETTER]
        cost, places = plan.cost, []
        for label, choices in wishes:
            place = room.best(label, choices, 3.0 if label.ringed else 1.8)
            if place.cost > 6 and (label.ringed or label.rank == 0):
                place = min(place, room.best(label, self._leaders(label)), key=lambda each: each.cost)
            if place.cost < TOUCHING:
                room = room.with_label(label, place)
            cost += min(place.cost, TOUCHING / 3 if self.stated and label.rank == 1 else TOUCHING)
            places.append((label, place))
            if cost >= most:
                break
        return plan._replace(cost=cost, places=places)

    def _outside(self, angle: _Arc | None, place: Place) -> Place:
        """Within the angle a speed would be read with the angle's figures."""
        if angle is None or abs(place.centre - self.centre) > angle.radius + 5:
            return place
        turn = cmath.phase((place.centre - self.centre) / cmath.rect(1, angle.start + angle.sweep / 2))
        return place._replace(cost=place.cost + 5.0 * (abs(turn) < abs(angle.sweep) / 2))

    def _leaders(self, label: Label) -> list[Place]:
        arm = self.arms[0]
        way = cmath.rect(1, arm.along)
        if not label.ringed:
            return [
                place._replace(cost=place.cost + 5)
                for out in WAYS
                for place in on_leaders(label, [label.start + 1.1 * out], [out])
            ]
        anchors = [self.centre + way * arm.reach * share for share in (0.5, 0.35, 0.68)]
        return on_leaders(label, anchors, [way * each for each in WAYS if abs(each.imag) > 0.6])

    def _in_angle(self, arc: _Arc, label: Label) -> list[Place]:
        """Just outside the arc; or, for a narrow angle, across the line that it is measured from."""
        places, shares = [], (0.5, 0.38, 0.62, 0.26, 0.74, *[0.12, 0.88] * (abs(arc.sweep) > 1.3))
        for share, (gap, cost) in product(shares, ((1.1, 0.0), (2.4, 1.0), (4.0, 3.0))):
            way = cmath.rect(1, arc.start + share * arc.sweep)
            at = self.centre + way * arc.radius
            places.append(Place(at + off(label, way, gap), cost + 3 * abs(share - 0.5), by=at))
            if arc.radius > 13 and not cost:
                places.append(Place(at + off(label, -way, gap), 1.0 + 3 * abs(share - 0.5)))
        if abs(arc.sweep) < 0.7:
            for end, side, cost in ((arc.start, -1j, 3.0), (arc.start + arc.sweep, 1j, 7.0)):
                way = cmath.rect(1, end)
                across = way * side * math.copysign(1, arc.sweep)
                places += [
                    Place(
                        self.centre + way * (arc.radius + more) + off(label, across, 1.3), cost + 0.3 * more
                    )
                    for more in (0.0, 2.0)
                ]
        return places

    def _by_arrow(self, arc: _Arc, label: Label) -> list[Place]:
        """Outside the part that stands off the link, or beyond either end."""
        places = []
        for gap, cost in ((1.3, 0.0), (2.6, 0.8), (4.2, 2.5), (5.8, 4.0)):
            for share in (0.5, 0.3, 0.7, 0.1, 0.9):
                way = cmath.rect(1, arc.start + share * arc.sweep)
                at = self.centre + way * arc.radius
                places.append(Place(at + off(label, way, gap), cost + abs(share - 0.5), by=at))
                places.append(Place(at + off(label, -way, gap), cost + 2.0, by=at))
            for share, turn in product((0, 1), (1, cmath.rect(1, 0.6), cmath.rect(1, -0.6))):
                way = cmath.rect(1, arc.start + share * arc.sweep)
                onward = way * 1j * math.copysign(1, arc.sweep) * (2 * share - 1) * turn
                crossed = abs(math.remainder(cmath.phase(way) - arc.arm.along, math.tau)) * arc.radius < 4
                at = self.centre + way * arc.radius
                places.append(Place(at + off(label, onward, gap), cost + 0.8 + 2.0 * crossed, by=at))
        return places

    def _ink(self, figure: Figure, plan: _Plan) -> None:
        style, scale = figure.style, figure.scale
        figure.tag = self.tag
        if plan.angle:
            figure.line([at * scale for at in self._base(plan.angle)], style.dimension)
        arcs = [arc for arc in (plan.angle, plan.arrow) if arc and self._produced(arc)]
        for arm in {arc.arm for arc in arcs}:
            line = self._produced(max((arc for arc in arcs if arc.arm == arm), key=lambda arc: arc.radius))
            figure.line([at * scale for at in line or ()], style.dimension)
        for arc, pen in (
            (plan.angle, style.dimension),
            (plan.arrow, style.component._replace(layer="drive")),
        ):
            if arc:
                curved_arrow(figure, self.centre * scale, arc.radius, arc.start, arc.sweep, pen)
        for label, place in plan.places:
            if place.cost < TOUCHING and figure.shows(place.centre * scale):
                figure.put(label, LabelPlace(place.centre, place.leader))
            elif self.angle and plan.angle and label is self.angle.label:
                figure.leave(label._replace(start=self._middle(plan.angle)))
            elif self.arrow and plan.arrow and label is self.arrow.label:
                figure.leave(label._replace(start=self._middle(plan.arrow), optional=self.stated))
            else:
                figure.leave(label)

    def _middle(self, arc: _Arc) -> complex:
        return self.centre + cmath.rect(arc.radius, arc.start + arc.sweep / 2)


_Pair = tuple[float, tuple[_Arc | None, _Arc | None]]


def _pair_cost(angle: _Arc | None, arrow: _Arc | None) -> float:
    """Two arcs that met end to end would read as one."""
    cost = (angle.cost if angle else TOUCHING / 2) + (arrow.cost if arrow else 0.0)
    if not (angle and arrow):
        return cost
    between = math.remainder(arrow.start + arrow.sweep / 2 - angle.start - angle.sweep / 2, math.tau)
    shared = ((abs(angle.sweep) + abs(arrow.sweep)) / 2 - abs(between)) * arrow.radius
    if shared > -4 and abs(angle.radius - arrow.radius) < _BETWEEN - 1e-9:
        return cost + TOUCHING
    # An arrow that spanned the angle would be taken for its arc.
    spans = shared > 0.5 and abs(angle.sweep) * arrow.radius - shared < 3.0
    return cost + max(shared, 0.0) * (0.45 if abs(angle.radius - arrow.radius) < 7 else 0.15) + 8.0 * spans


def _varied(pairs: Sequence[_Pair]) -> Iterator[_Pair]:
    """The best few, passing over those that differ little from one before."""
    seen = set[object]()
    for cost, (angle, arrow) in pairs:
        side = arrow and round(2 * math.remainder(arrow.start + arrow.sweep / 2, math.tau) / math.pi)
        kind = (angle and angle.radius // 5, arrow and arrow.radius // 5, side)
        if kind not in seen and len(seen) < _TRIED:
            seen.add(kind)
            yield cost, (angle, arrow)
