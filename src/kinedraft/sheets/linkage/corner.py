"""A crank's corner: its angle, the drive's arrow and speed, its number and its two letters.

They compete for one small space, so they are placed together, once all else is on the figure. Each of a
textbook's arrangements is lettered in full, and the one that leaves most paper round every label is drawn.
Only the arrow has a head, so the two arcs cannot be read as one. Paper millimetres.
"""

from __future__ import annotations

import cmath
import heapq
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import NamedTuple

from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.drawing.dimensions import curved_arrow
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.linkage.crank_arcs import LONG_CRANK, Arm, CrankArc, angle_arcs, arrow_arcs, clash
from kinedraft.sheets.linkage.places import (
    LEADERS,
    TOUCHING,
    WAYS,
    Place,
    Wish,
    beside,
    keep_room,
    off,
    on_leaders,
    round_point,
    settle,
)
from kinedraft.sheets.linkage.rivals import Rivals
from kinedraft.sheets.linkage.room import Room

_GAPS = ((1.4, 0.0), (2.8, 1.2))  # from an arc to its words, each with its cost
_PAST_THE_ARCS = (36.0, 44.0, 54.0)  # how far along a long crank its number stands
_TRIED = 7  # pairs of angle and arrow that are lettered before one is chosen
_CALM = 3.0  # the cost of labels that is not worth trying other arcs for
# What it costs to leave out something that the statement gives or the steps do without.
_NO_SPEED, _NO_NUMBER, _NO_ANGLE, _NO_ARROW = 8.0, 19.0, 23.0, TOUCHING - 1


class Turn(NamedTuple):
    """An angle up to the first arm, or the sense of an arrow; with its words."""

    sweep: float
    label: Label
    pen: Pen | None = None  # if not the usual one
    spare: bool = False  # whether the statement gives it, so that its figures can be left out


class _Plan(NamedTuple):
    cost: float
    angle: CrankArc | None
    arrow: CrankArc | None
    places: tuple[tuple[Label, Place | None], ...] = ()


@dataclass
class CrankCorner:
    arms: Sequence[Arm]  # the crank first, if there is one
    tag: Tag
    leans: Sequence[float]  # the angles from the crank to the links that lie back along it from its pin
    sparing: bool = False  # whether the steps do without the crank's number
    angle: Turn | None = None
    arrow: Turn | None = None
    number: tuple[Label, Rivals] | None = None

    def reserve(self, figure: Figure) -> None:
        """Room in the layout for the arrangement that is likeliest."""
        arm, places = self.arms[0], list[complex]()
        free = math.copysign(1, self.angle.sweep) if self.angle else 1.0
        if self.angle:
            places += [cmath.rect(14.0, arm.along - share * self.angle.sweep) for share in (0.5, 1.0)]
        if self.arrow:
            shut = self._is_shut(free) or arm.inner < 14
            if not arm.line or (shut and not arm.block and arm.inner < LONG_CRANK):
                radius, turn = arm.outer, 0.0
            else:
                radius, turn = (7.8, free) if arm.inner < LONG_CRANK else (20.0, 0.3 * free)
            way = cmath.rect(1, arm.along + turn)
            keep_room(figure, self.arrow.label, arm.centre + off(self.arrow.label, way, radius + 2.4))
            places += [way * (radius + aside) for aside in (6.5j, -6.5j)]
        figure.reserve(figure.mm(1) * (arm.centre + place) for place in places)

    def _is_shut(self, side: float) -> bool:
        """Whether a link from the pin lies back along this side of the crank, anticlockwise if positive."""
        return any(-1.2 < lean * math.copysign(1, side) < 0 for lean in self.leans)

    def draw(self, figure: Figure) -> None:
        arm = self.arms[0]
        # The letter of a block is placed with the block's number.
        points = [arm.centre] if arm.block else [arm.centre, arm.at(arm.reach)]
        wishes = [Wish(name, round_point(name), _to_point) for name in map(figure.take_name, points) if name]
        reach = max(each.reach for each in self.arms) + 22
        room = Room(figure, arm.centre, reach, cmath.rect(max(arm.reach, 0.1), arm.along) * arm.line)
        best = _Plan(math.inf, None, None)
        for plan in self._plans(room):
            if best.cost < plan.cost + _CALM:
                break
            best = min(best, self._lettered(room, wishes, plan, best.cost), key=lambda each: each.cost)
        self._ink(figure, best)

    def _plans(self, room: Room) -> Iterator[_Plan]:
        """The best few pairs of arcs, passing over those that differ little from one before."""
        sense = math.copysign(1, self.arrow.sweep) if self.arrow else 0.0
        sweep = self.angle.sweep if self.angle else 0.0
        angles = (
            [*angle_arcs(room, self.arms[0], sweep, self._is_shut(-sweep)), *[None] * self.angle.spare]
            if self.angle
            else [None]
        )
        arrows = (
            [*arrow_arcs(room, self.arms, sense, sweep), *[None] * self.arrow.spare] if self.arrow else [None]
        )
        plans = [
            _Plan(
                (angle.cost if angle else _NO_ANGLE * bool(sweep))
                + (arrow.cost if arrow else _NO_ARROW * bool(sense)),
                angle,
                arrow,
            )
            for angle, arrow in product(angles, arrows)
        ]
        tried: list[object] = []
        for plan in _cheapest_first(plans):
            _, angle, arrow, _ = plan
            kind = arrow and (
                arrow.form,
                round(1.3 * cmath.phase(arrow.way(0.5) / cmath.rect(1, self.arms[0].along))),
            )
            if tried.count(kind) < 2 + 3 * (not arrow) and (kind, angle) not in tried:
                tried += [kind, (kind, angle)]
                yield plan
            if len(tried) == 2 * _TRIED:
                return

    def _lettered(self, room: Room, wishes: list[Wish], plan: _Plan, most: float) -> _Plan:
        """With its labels. It is not worth much trouble if it costs more than `most`."""
        cost, angle, arrow, _ = plan
        wishes = [*wishes, self._number_wish(room, *self.number, angle)] if self.number else list(wishes)
        if arrow and self.arrow:
            speed = self.arrow.label._replace(start=arrow.at(0.5), optional=self.arrow.spare)
            without = _NO_SPEED if self.arrow.spare else TOUCHING
            wishes.append(Wish(speed, _by_arrow(arrow, angle, speed), without=without, names=1))
        if angle and self.angle:
            figures = self.angle.label._replace(start=angle.at(0.5))
            wishes.insert(0, Wish(figures, _in_angle(angle, figures), names=0))
        if not wishes:
            return plan
        found = room.with_lines(*(arc.lines if arc else [] for arc in (angle, arrow))).arrange(
            wishes, most - cost
        )
        places = tuple(zip((wish.label for wish in wishes), found.places, strict=True))
        return _Plan(cost + found.cost, angle, arrow, places)

    def _number_wish(self, room: Room, number: Label, rivals: Rivals, angle: CrankArc | None) -> Wish:
        arm = self.arms[0]
        end, shares = arm.at(max(arm.inner + 3.2, 1.0)), [0.5, 0.6, 0.4, 0.7, 0.3, 0.8]
        if self.arrow and arm.inner > _PAST_THE_ARCS[0] + 5:
            shares = [radius / arm.reach for radius in _PAST_THE_ARCS if radius < arm.inner] + shares
        within = 10.0 if angle and abs(angle.sweep) < 0.7 else 2.0  # the angle's sector
        places = [
            Place(at, cost + rivals.shape_cost(at) + within * bool(angle and angle.holds(at)), None, by)
            for at, cost, _, by in beside(number, arm.centre, end, shares)
        ]
        leaders = partial(self._to_crank, room, end, angle)
        return Wish(
            number._replace(optional=self.sparing), places, leaders, _NO_NUMBER if self.sparing else TOUCHING
        )

    def _to_crank(self, room: Room, end: complex, angle: CrankArc | None, number: Label) -> list[Place]:
        """Leaders for the number. One that ended by another link could mean that, or carry on an arc."""
        arm = self.arms[0]
        anchors = [arm.centre + share * (end - arm.centre) for share in (0.35, 0.55, 0.75)]
        links, _ = room.gaps(anchors)
        clear = [
            at
            for at, gap in zip(anchors, links, strict=True)
            if gap > 2.2 and not (angle and abs(at - angle.at(1)) < 2.5)
        ]
        ways = [cmath.rect(1, arm.along) * way for way in WAYS if abs(way.imag) > 0.6]
        led = (
            on_leaders(number, clear, ways, LEADERS[:2])
            if self.sparing
            else on_leaders(number, clear or anchors, ways)
        )
        return [
            place._replace(cost=place.cost + 2 + 6 * bool(angle and angle.holds(place.centre)))
            for place in led
        ]

    def _ink(self, figure: Figure, plan: _Plan) -> None:
        style, scale, figure.tag = figure.style, figure.scale, self.tag
        arcs = sorted(filter(None, (plan.angle, plan.arrow)), key=lambda arc: arc.radius)
        lines = [*{arc.arm: arc.produced for arc in arcs}.values(), plan.angle and plan.angle.base]
        for line in filter(None, lines):
            figure.line([at * scale for at in line], style.dimension)
        arrow_pen = (self.arrow and self.arrow.pen) or style.component
        for arc in arcs:
            centre = arc.arm.centre * scale
            # Even where the arrow is left out, a head on the angle would be read as the drive's sense.
            if arc is plan.angle and self.arrow:
                figure.arc(centre, figure.mm(arc.radius), arc.start, arc.sweep, style.dimension)
            else:
                pen = style.dimension if arc is plan.angle else arrow_pen._replace(layer="drive")
                curved_arrow(figure, centre, arc.radius, arc.start, arc.sweep, pen)
        for label, place in plan.places:
            settle(figure, label, place)


def _cheapest_first(plans: list[_Plan]) -> Iterator[_Plan]:
    """With what their two arcs cost together, which is worked out only for those that come up."""
    heap = [(plan.cost, k, bool(plan.angle and plan.arrow)) for k, plan in enumerate(plans)]
    heapq.heapify(heap)
    while heap:
        cost, k, unpaired = heapq.heappop(heap)
        _, angle, arrow, _ = plans[k]
        if unpaired and angle and arrow:
            heapq.heappush(heap, (cost + clash(angle, arrow), k, False))
        else:
            yield _Plan(cost, angle, arrow)


def _to_point(label: Label) -> list[Place]:
    """Leaders for a letter."""
    led = (on_leaders(label, [label.start + 1.1 * way], [way]) for way in WAYS)
    return [place._replace(cost=place.cost + 6) for places in led for place in places]


def _in_angle(arc: CrankArc, label: Label) -> list[Place]:
    """Just outside the arc or inside it; or, for a narrow angle, across the line that it starts from."""
    places = []
    for share in (0.5, 0.38, 0.62, 0.26, 0.74, *[0.12, 0.88] * (abs(arc.sweep) > 1.3)):
        at, way, cost = arc.at(share), arc.way(share), 3 * abs(share - 0.5)
        touching = at + off(label, way, 0.0)
        places += [Place(touching + way * gap, cost + more, None, at - way) for gap, more in _GAPS]
        if arc.radius > 12:
            places.append(Place(at + off(label, -way, 1.3), cost + 0.8, None, at))
    if abs(arc.sweep) < 0.7:
        cost = 2.5 + 1.5 * max(9.5 - arc.radius, 0.0)  # near the pivot it is hard against the bracket
        beyond = arc.at(0) + off(label, arc.way(0) * -1j * math.copysign(1, arc.sweep), 1.3)
        places += [
            Place(beyond + more * arc.way(0), cost + 0.3 * more, None, arc.at(0.5)) for more in (0.0, 2.0)
        ]
        # Or across the crank, if a link runs back over that line.
        beyond = arc.at(1) + off(label, arc.way(1) * 1j * math.copysign(1, arc.sweep), 1.5)
        places.append(Place(beyond, cost + 6.0))
    return places


def _by_arrow(arc: CrankArc, angle: CrankArc | None, label: Label) -> list[Place]:
    """Outside its curve, or else beyond either end, or inside a wide one."""
    sides = [(share, arc.way(share), abs(share - 0.5)) for share in (0.5, 0.3, 0.7, 0.1, 0.9)]
    sides += [(share, -arc.way(share), 2.0) for share in (0.5, 0.15, 0.85) if arc.radius > 12]
    for end in (0, 1):
        if abs(arc.at(end) - arc.arm.at(arc.radius)) < 0.5:
            continue  # beyond it is the other side of the crank
        onward = arc.way(end) * 1j * math.copysign(1, arc.sweep) * (2 * end - 1)
        sides += [(end, onward, 1.0), (end, (onward + arc.way(end)) / math.sqrt(2), 0.8)]
    places = []
    for share, way, cost in sides:
        at = arc.at(share)
        touching = at + off(label, way, 0.0)
        if angle and angle.holds(touching, 10.0):
            cost += 4.0  # it would be read with the angle's figures
        if arc.arm.block:
            # The block's name and number are still to come.
            cost += 0.5 * max(label.half.real + 10 - abs(touching - arc.arm.at(arc.arm.reach)), 0.0)
        places += [Place(touching + way * (gap + 0.3 * share), cost + more, None, at) for gap, more in _GAPS]
    return places
