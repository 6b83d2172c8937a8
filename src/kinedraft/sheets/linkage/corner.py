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
from functools import partial
from itertools import product
from typing import NamedTuple

from kinedraft.page.items import Tag
from kinedraft.sheets.drawing.dimensions import curved_arrow
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.linkage.crank_arcs import Arm, CrankArc, angle_arcs, arrow_arcs, heads_meet, pair_cost
from kinedraft.sheets.linkage.room import (
    TOUCHING,
    WAYS,
    Place,
    Room,
    Wish,
    beside,
    off,
    on_leaders,
    round_point,
    settle,
)
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.text.rich import plain

_GAPS = ((1.2, 0.0), (2.7, 0.9), (4.8, 3.5))  # from an arc to its words, each with its cost
_LETTER = 4.0  # half the width of a name that must stay close by its point. A longer one can wait its turn
_HEAD_ROOM = 3.5  # along the crank, from the arrow to the end of a leader
_TRIED = 5  # pairs of angle and arrow that are lettered before one is chosen
_GOOD = 4.6  # the cost of a label that is not worth trying other arcs for
_KNOT = 20.0  # that of a number whose leader passes through several things


class Turn(NamedTuple):
    """An angle up to the first arm, or the sense of an arrow; with its words."""

    sweep: float
    label: Label


class _Plan(NamedTuple):
    cost: float
    angle: CrankArc | None
    arrow: CrankArc | None
    places: tuple[tuple[Label, Place], ...] = ()


@dataclass
class CrankCorner:
    arms: Sequence[Arm]  # the crank first, if there is one
    tag: Tag
    stated: bool  # whether the statement gives the angle and speed, so that they can be left out
    folded: bool  # whether links at the pin lie so close to the crank that they leave no room beside it
    sparing: bool = (
        False  # whether what would mislead is left out, since the statement and steps do without it
    )
    angle: Turn | None = None
    arrow: Turn | None = None
    number: Label | None = None

    def reserve(self, figure: Figure) -> None:
        """Room in the layout for what is still to be drawn."""
        arm = self.arms[0]
        radius = 15.0 if arm.reach > 16.5 and not self.folded else arm.outer + 4.5
        turns = [k * min(7.0 / radius, 0.6) for k in (-2, -1, 0, 1, 2)] if self.arrow else [0.0]
        figure.reserve(figure.mm(1) * (arm.centre + cmath.rect(radius, arm.along + turn)) for turn in turns)
        if self.arrow and self.angle:
            free = math.copysign(1.1, self.angle.sweep)  # the arrow's side
            figure.reserve([figure.mm(1) * (arm.centre + cmath.rect(18.0, arm.along + free))])

    def draw(self, figure: Figure) -> None:
        arm = self.arms[0]
        names = [
            _name_wish(name, block)
            for at, block in ((arm.at(arm.reach), arm.block), (arm.centre, 0j))
            if (name := figure.take_name(at))
        ]
        reach = max(each.reach for each in self.arms) + 24
        room = Room(figure, arm.centre, reach, [cmath.rect(1, arm.along)] * arm.line, self.sparing)
        best = _Plan(math.inf, None, None)
        for plan in self._plans(room):
            if best.cost < plan.cost + _GOOD or (best.places and all(p.cost < _GOOD for _, p in best.places)):
                break
            best = min(best, self._lettered(room, names, plan, best.cost), key=lambda each: each.cost)
        self._ink(figure, best)

    def _plans(self, room: Room) -> Iterator[_Plan]:
        """The best few pairs of arcs, passing over those that differ little from one before."""
        sense = math.copysign(1, self.arrow.sweep) if self.arrow else 0.0
        angles = (
            [*angle_arcs(room, self.arms[0], self.angle.sweep), *[None] * self.stated]
            if self.angle
            else [None]
        )
        least = 13.0 if self.sparing else 9.0  # the larger leaves room for the speed beside the arrow
        arrows = [*arrow_arcs(room, self.arms, sense, angles[0], least)] if sense else [None]
        plans = (
            _Plan(pair_cost(*pair) + 4.0 * (self.sparing and heads_meet(*pair)), *pair)
            for pair in product(angles, arrows)
        )
        seen = set[object]()
        for plan in sorted(plans, key=lambda each: each.cost):
            _, angle, arrow, _ = plan
            quarter = arrow and round(2 * cmath.phase(arrow.way(0.5)) / math.pi)
            if (kind := (angle and angle.radius // 5, arrow and arrow.radius // 5, quarter)) not in seen:
                seen.add(kind)
                yield plan
            if len(seen) == _TRIED:
                return

    def _lettered(self, room: Room, names: list[Wish], plan: _Plan, most: float) -> _Plan:
        """Each label in turn takes its best place. It gives up once the cost is over `most`."""
        cost, angle, arrow, places = plan
        lines = [line for arc in (angle, arrow) if arc for line in arc.lines]
        room = room.with_lines(*lines, *([angle.base] if angle else [])) if lines else room
        wishes, spare_angle = list(self._wishes(names, angle, arrow)), self.sparing and self.stated
        for (label, _, _), place in zip(wishes, room.arrange(wishes), strict=True):
            if self.sparing and label is self.number and _is_knot(room, place):
                cost += TOUCHING / 2
                places += (_left_out(label),)
            elif spare_angle and angle and label is wishes[0].label and _is_astray(room, angle, place):
                cost, angle = cost + 0.65 * TOUCHING, None
                places += (_left_out(label),)
            else:
                cost += min(place.cost, TOUCHING / 4 if self.stated and label.rank == 1 else TOUCHING)
                places += ((label, place),)
            if cost >= most:
                break
        return _Plan(cost, angle, arrow, places)

    def _wishes(self, names: list[Wish], angle: CrankArc | None, arrow: CrankArc | None) -> Iterator[Wish]:
        """The labels and their places, those with least choice first."""
        arm = self.arms[0]
        if angle and self.angle:
            yield Wish(self.angle.label._replace(start=angle.at(0.5)), _in_angle(angle, self.angle.label))
        yield from (name for name in names if name.label.half.real < _LETTER)
        if self.number:
            end = arm.at(max(arm.inner + 3.2, 1.0))
            places = beside(self.number, arm.centre, end, (0.5, 0.4, 0.6, 0.7, 0.3, 0.8))
            anchor = arm.reach / 2
            needed = not self.sparing and any(_is_double(name.label) for name in names)
            if needed and arrow and abs(arrow.radius - anchor) < _HEAD_ROOM:
                anchor = max(arrow.radius - _HEAD_ROOM, arm.reach / 4)
            yield Wish(self.number, places, partial(self._to_crank, arm.at(anchor), angle, arrow))
        if arrow and self.arrow:
            speed = self.arrow.label._replace(start=arrow.at(0.5), optional=self.stated)
            yield Wish(speed, _by_arrow(arrow, angle, speed))
        yield from (name for name in names if name.label.half.real >= _LETTER)

    def _to_crank(
        self, anchor: complex, angle: CrankArc | None, arrow: CrankArc | None, label: Label
    ) -> list[Place]:
        """Leaders for the number. One that ran through an arc would make a knot."""
        arm = self.arms[0]
        arcs = [arc.at(k / 4) - anchor for arc in (angle, arrow) if arc for k in range(5)]
        ways = [cmath.rect(1, arm.along) * way for way in WAYS if abs(way.imag) > 0.6]
        ways = [
            way for way in ways if not any((at / way).real > 0 and abs((at / way).imag) < 1.8 for at in arcs)
        ]
        return on_leaders(label, [anchor], ways)

    def _ink(self, figure: Figure, plan: _Plan) -> None:
        style, scale, figure.tag = figure.style, figure.scale, self.tag
        arcs = sorted(filter(None, (plan.angle, plan.arrow)), key=lambda arc: arc.radius)
        lines = [*{arc.arm: arc.produced for arc in arcs}.values(), plan.angle and plan.angle.base]
        for line in filter(None, lines):
            figure.line([at * scale for at in line], style.dimension)
        for arc in arcs:
            pen = style.dimension if arc is plan.angle else style.component._replace(layer="drive")
            curved_arrow(figure, arc.arm.centre * scale, arc.radius, arc.start, arc.sweep, pen)
        for label, place in plan.places:
            settle(figure, label, place)


def _left_out(label: Label) -> tuple[Label, Place]:
    return label._replace(optional=True), Place(label.start, TOUCHING)


def _is_astray(room: Room, angle: CrankArc, place: Place) -> bool:
    """Whether an angle's figures have no place, or one that a link parts from their arc."""
    return place.cost >= TOUCHING or room.parts(place._replace(by=angle.at(0.5)))


def _is_knot(room: Room, place: Place) -> bool:
    """Whether a number's leader crosses a link, or has no clear way."""
    start = place.leader and place.leader[0] + 0.1 * (place.leader[1] - place.leader[0])
    return place.cost > _KNOT or room.parts(place._replace(by=start))


def _to_point(label: Label) -> list[Place]:
    """Leaders for a letter."""
    led = (on_leaders(label, [label.start + 1.1 * way], [way]) for way in WAYS)
    return [place._replace(cost=place.cost + 5) for places in led for place in places]


def _is_double(name: Label) -> bool:
    """Whether it names two coincident points, on two lines."""
    return "\n" in plain(name.words)


def _name_wish(name: Label, block: complex) -> Wish:
    """Two lines of words stand well off their block. Their leader ends on a corner, not in the pin."""
    if block and _is_double(name):
        return Wish(name, round_point(name, BLOCK, block, close=2.0), partial(_to_block, block))
    return Wish(name, round_point(name, BLOCK if block else 0j, block or 1), _to_point)


def _to_block(turn: complex, label: Label) -> list[Place]:
    """Leaders from the corners of a block that lies in this direction."""
    corners = [turn * corner for corner in (BLOCK, -BLOCK, BLOCK.conjugate(), -BLOCK.conjugate())]
    led = (
        on_leaders(label, [label.start + corner], [way for way in WAYS if (way / corner).real > 0])
        for corner in corners
    )
    return [place._replace(cost=place.cost + 5) for places in led for place in places]


def _in_angle(arc: CrankArc, label: Label) -> list[Place]:
    """Just outside the arc; or, for a narrow angle, across one of its two lines."""
    places = []
    for share in (0.5, 0.38, 0.62, 0.26, 0.74, *[0.12, 0.88] * (abs(arc.sweep) > 1.3)):
        at, way, cost = arc.at(share), arc.way(share), 3 * abs(share - 0.5)
        touching = at + off(label, way, 0.0)
        places += [Place(touching + way * gap, cost + more, None, at) for gap, more in _GAPS]
        if arc.radius > 13:
            places.append(Place(at + off(label, -way, 1.1), cost + 1.0))
    for end, side, cost in ((0, -1j, 3.0), (1, 1j, 7.0)) if abs(arc.sweep) < 0.7 else ():
        beyond = arc.at(end) + off(label, arc.way(end) * side * math.copysign(1, arc.sweep), 1.3)
        places += [Place(beyond + more * arc.way(end), cost + 0.3 * more) for more in (0.0, 2.0)]
    return places


def _by_arrow(arc: CrankArc, angle: CrankArc | None, label: Label) -> list[Place]:
    """Beside the part that stands off the link, or beyond either end."""
    sides = [(share, arc.way(share), abs(share - 0.5)) for share in (0.5, 0.3, 0.7, 0.1, 0.9)]
    sides += [(share, -arc.way(share), 2.0) for share in (0.5, 0.2, 0.8) if arc.radius > 12]
    for end, turn in product((0, 1), (0.0, 0.6, -0.6)):
        onward = arc.way(end) * cmath.rect(1, turn) * 1j * math.copysign(1, arc.sweep) * (2 * end - 1)
        sides.append((end, onward, 0.8 + 2.0 * (abs(arc.at(end) - arc.arm.at(arc.radius)) < 4)))
    places = []
    for share, way, cost in sides:
        at = arc.at(share)
        touching = at + off(label, way, 0.0)
        if angle and abs(local := (touching - arc.arm.centre) / angle.way(0.5)) < angle.radius + 4:
            # Within the angle a speed would be read with the angle's figures.
            cost += 5.0 * (abs(cmath.phase(local)) < abs(angle.sweep) / 2)
        places += [Place(touching + way * gap, cost + more, None, at) for gap, more in _GAPS]
    return places
