"""Where each link's circled number stands, and the name of a block or a wheel."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import shapely

from kinedraft.mechanism.model import GROUND, Body, Disc, Slider
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.linkage import by_blocks, tracks
from kinedraft.sheets.linkage.by_wheels import Wheels
from kinedraft.sheets.linkage.gears import rack_depth
from kinedraft.sheets.linkage.places import (
    LEADERS,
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
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.rivals import Rivals
from kinedraft.sheets.linkage.room import Room
from kinedraft.sheets.linkage.symbols import BLOCK, HATCH
from kinedraft.sheets.style import BODY
from kinedraft.sheets.text.notation import Words

_RING = 2.0  # its radius, in millimetres
_OFF_WHEELS = _RING + 1.5  # from a rim to a number that is not the wheel's
_CRAMPED = 8.5  # the cost at which a block's full name gives way to its letters


class Parts(NamedTuple):
    """What the drawing of a mechanism has settled."""

    stands: Mapping[str, complex]  # from each fixed pivot to its ground, on paper
    seats: Mapping[str, complex]  # where each block is drawn
    pistons: Mapping[str, Slider]
    racks: Collection[str]
    teeth: Mapping[str, float]  # the direction of one tooth of each gear


class Numbering:
    """A bar's number is an ordinary label, unless it lies over a shape. The others go in or round a shape."""

    def __init__(self, figure: Figure, pose: Pose, parts: Parts, sparing: bool) -> None:
        self.figure, self.pose, self.parts, self.mechanism = figure, pose, parts, pose.mechanism
        self.scale, self.sparing = figure.scale, sparing
        self._numbers: list[tuple[Body, Label]] = []
        self.wheels = Wheels(figure, pose, parts.teeth)
        self._blocks = {s.block: s for s in self.mechanism.sliders.values() if s.block in parts.seats}
        self._notes: list[tuple[Disc, Label]] = []
        self._full_names: dict[str, Label] = {}

    def name_in_full(self, slider: Slider, words: Words) -> None:
        """Words that stand by a block in place of its letters, if there is room."""
        figure, at = self.figure, self.pose.points[slider.pin]
        label = figure.lettering(words, at, size=BODY)
        self._full_names[slider.pin] = label._replace(rank=0)
        keep_room(
            figure,
            label,
            by_blocks.open_side(self.pose, slider, label, self.parts.stands.get(slider.pin, 0j)),
        )

    def name_wheel(self, disc: Disc, words: str) -> None:
        label = self.figure.lettering(words, self.pose.centre(disc))
        self._notes.append((disc, label))
        if not self.wheels.holds(disc, label):
            # Beside the top, which the drive's arrow may want.
            way = WAYS[6 if self.pose.centre(disc).real <= self.pose.middle.real else 2]
            keep_room(self.figure, label, label.start + off(label, way, self.wheels.outer_radius(disc) + 5))

    def add(self, body: Body, number: int) -> None:
        figure, grey = self.figure, self.figure.style.grey
        line = self._line(body)
        if line and Rivals(self.pose, self.scale, body).shape_cost(sum(line) / 2 / self.scale) < 2:
            figure.label_line(*line, str(number), size=2.5, colour=grey, ringed=True)
            return
        first = next((self.pose.points[point] for point in body.points), self.pose.middle)
        at = sum(line) / 2 if line else self.parts.seats.get(body.name, first)
        hatchings = self._hatchings if body.kind == "ground" else []
        label = figure.lettering(str(number), hatchings[0][0] * self.scale if hatchings else at, grey, True)
        spare = self.sparing and body.kind == "ground"
        label = label._replace(clear=BLOCK.imag * (body.name in self._blocks), optional=spare)
        label = label._replace(note="The frame is link 1.") if spare else label
        self._numbers.append((body, label))
        for edge, way, _ in [each for each in hatchings if not self.wheels.cover(each[0], 0.0)][:2]:
            keep_room(figure, label, edge + off(label, way, 1.6))
        if block := self._blocks.get(body.name):
            keep_room(figure, label, by_blocks.open_corner(self.pose, block, label))

    def draw(self, figure: Figure) -> None:
        wishes, letters = list[Wish](), dict[int, tuple[Slider, Label]]()
        for slider in sorted(self.mechanism.sliders.values(), key=lambda slider: slider.guide != GROUND):
            if name := figure.take_name(self.pose.points[slider.pin] / self.scale):
                if full := self._full_names.get(slider.pin):
                    letters[len(wishes)], name = (slider, name), full._replace(tag=name.tag)
                wishes.append(self._name_wish(slider, name))
        wishes += [Wish(name, list(self.wheels.places(disc, name))) for disc, name in self._notes]
        # The frame's has the most places to choose from, so it comes last.
        for body, label in sorted(self._numbers, key=lambda each: each[0].kind == "ground"):
            if (places := list(self._places(body, label))) or not label.optional:
                block = self._blocks.get(body.name)
                wishes.append(
                    Wish(label, places, partial(by_blocks.leaders, self.pose, block) if block else None)
                )
            else:
                figure.leave_out(label)
        if not wishes:
            return
        if figure.window:
            wishes = [
                Wish(wish.label, [place for place in wish.places if figure.shows(place.centre * self.scale)])
                for wish in wishes
            ]
        room = Room(figure, 0j, math.inf)
        found = room.arrange(wishes).places
        if cramped := [k for k in letters if not (place := found[k]) or place.cost > _CRAMPED]:
            wishes = [self._name_wish(*letters[k]) if k in cramped else wish for k, wish in enumerate(wishes)]
            found = room.arrange(wishes).places
        for wish, place in zip(wishes, found, strict=True):
            settle(figure, wish.label, place)

    def _name_wish(self, slider: Slider, name: Label) -> Wish:
        if tracks.has_cross_slot(self.pose, slider):
            return Wish(name, by_blocks.by_yoke(self.pose, slider, name))
        if self.parts.seats.get(slider.block) != self.pose.points[slider.pin]:
            return Wish(name, round_point(name))
        leaders = None if by_blocks.is_full(name) else partial(by_blocks.leaders, self.pose, slider)
        return Wish(name, by_blocks.name_places(self.pose, slider, name), leaders)

    def _line(self, body: Body) -> tuple[complex, complex] | None:
        """The line that a link's number stands beside, if it has one."""
        pose, parts = self.pose, self.parts
        if body.kind in ("ground", "wheel", "cylinder") or body.name in parts.racks:
            return None
        corners = pose.outline(body)
        if body.name in parts.pistons:
            foot = pose.outline(self.mechanism.bodies[parts.pistons[body.name].guide])[0]
            return corners[0], corners[0] + 0.36 * (foot - corners[0])
        if body.kind == "block" or self._inside_plate(body):
            return None
        if body.aims_at and not corners[2:] and not pose.bent(body):
            return pose.points[next(iter(body.points))], pose.points[body.aims_at]
        edges = pose.bent(body) or list(pairwise(corners + corners[:1]))
        start, end = max(edges, key=lambda edge: round(abs(edge[1] - edge[0]) / self.scale, 6))
        disc = self._disc(body)
        return (
            (start, end) if abs(end - start) > max(0.1 * self.scale, disc.radius if disc else 0.0) else None
        )

    def _disc(self, body: Body) -> Disc | None:
        own = (disc for disc in self.mechanism.discs.values() if disc.body == body.name)
        return max(own, key=lambda disc: disc.radius, default=None)

    def _places(self, body: Body, label: Label) -> Iterator[Place]:
        pose, rivals = self.pose, Rivals(self.pose, self.scale, body)
        if body.kind == "ground":
            yield from rivals.off_bars(self._by_the_frame(label), 10.5)
        elif body.name in self.parts.racks:
            contact = next(c for c in self.mechanism.contacts if c.against.body == body.name)
            at, normal = pose.touch(contact)
            depth = rack_depth(self.figure, contact.disc) + _RING + 1.4
            reach = max(contact.disc.radius / self.scale, 16.0)
            for along in (0.9j, -0.9j, 1.2j, -1.2j):
                yield Place(at / self.scale - normal * (along * reach + depth), 0.0)
        elif body.kind == "cylinder" and body.aims_at:
            span = pose.points[body.aims_at] / self.scale - label.start
            for share in (0.3, 0.4, 0.2, 0.5):
                for side in (1j, -1j):
                    aside = side * span / abs(span) * (BLOCK.imag + 1.4 + _RING)
                    yield Place(label.start + share * span + aside, abs(share - 0.3))
        elif body.name in self._blocks:
            yield from by_blocks.number_places(pose, self._blocks[body.name], label)
        elif line := self._line(body):
            start, end = (at / self.scale for at in line)
            for place in beside(label, start, end, (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88)):
                yield place._replace(cost=place.cost + rivals.shape_cost(place.centre))
        elif inside := self._inside_plate(body):
            yield from rivals.off_bars(inside, 11.0)
            plate = [corner / self.scale for corner in pose.outline(body)]
            for edge in pairwise(plate + plate[:1]):
                yield from (
                    place._replace(cost=place.cost + 4) for place in beside(label, *edge, (0.5, 0.35, 0.65))
                )
        elif disc := self._disc(body):
            yield from rivals.off_bars(self.wheels.places(disc, label), 11.0)
        else:
            yield from round_point(label._replace(clear=1.0))

    def _inside_plate(self, body: Body) -> list[Place]:
        """About its middle, if it has room there."""
        corners = [] if body.kind != "link" or self.pose.bent(body) else self.pose.outline(body)
        if len(corners) < 3:
            return []
        plate = shapely.Polygon([(at.real / self.scale, at.imag / self.scale) for at in corners])
        middle = complex(plate.centroid.x, plate.centroid.y)
        places = [Place(middle, 0.0)]
        places += [
            Place(middle + k * (at / self.scale - middle), 4 * k) for k in (0.2, 0.4) for at in corners
        ]
        depths = shapely.distance(
            plate.boundary, shapely.points([(p.centre.real, p.centre.imag) for p in places])
        )
        return [place for place, depth in zip(places, depths, strict=True) if depth > _RING + 1.4]

    def _by_the_frame(self, label: Label) -> Iterator[Place]:
        """Against some hatching, but not where it would be taken for a block's or a wheel's."""
        for at, way, cost in self._hatchings:
            centre = at + off(label, way, 1.6)
            if not self.wheels.cover(centre, _OFF_WHEELS):
                yield Place(centre, cost)
                if not (self.sparing and self.wheels.cover(at, 0.0)):
                    (led,) = on_leaders(label, [at], [way], LEADERS[:1])
                    yield led._replace(cost=led.cost + cost + 3)
            elif cost < 2 and not self.sparing:
                for turn in (-0.5, -1.2, -2.2):
                    out = (way + 1j * turn) / abs(way + 1j * turn)
                    length = next(
                        k
                        for k in range(3, 999, 2)
                        if not self.wheels.cover(at + out * (k + _RING), _OFF_WHEELS)
                    )
                    for end in (at + out * length, at + out * (length + 4)):
                        yield Place(end + out * _RING, 8 + 0.1 * abs(end - at), (at, end))

    @cached_property
    def _hatchings(self) -> list[tuple[complex, complex, float]]:
        return sorted(self._edges(), key=lambda each: each[2])

    def _edges(self) -> Iterator[tuple[complex, complex, float]]:
        """Places on the edge of the frame's hatching, each with the way out from it and a cost."""
        mechanism, pose, scale = self.mechanism, self.pose, self.scale
        cranks = {pose.pivot(drive.body) for drive in mechanism.drives}
        for point, stand in self.parts.stands.items():
            way, cost = stand / abs(stand), 1.6 * (point in cranks)
            foot = pose.points[point] / scale + stand + HATCH / 2 * way
            yield from ((foot + 4.2 * side, side, cost) for side in (1j * way, -1j * way))
            # An extension line may leave from the middle of its back.
            yield from (
                (foot + (HATCH / 2 + aside) * way, way, cost + 0.8 + abs(aside) / 4) for aside in (0, 4j, -4j)
            )
        for slider in mechanism.sliders.values():
            if slider.guide == GROUND and slider.block in self.parts.seats:
                side = tracks.guide_side(pose, slider)
                back = self.parts.seats[slider.block] / scale + side * (BLOCK.imag + HATCH + 0.25)
                for way in (1j * side, -1j * side):
                    # The block's own number will be at the end away from the rod, unless the rod dips here.
                    over = [(arm / side).real for arm in pose.arms(slider.pin) if (arm / way).real > 0.3]
                    yield back + 8.5 * way, side, 7.0 + (2.0 * (max(over) > 0.1) if over else 1.0)
        for contact in (each for each in mechanism.contacts if not each.inside):
            at, normal = pose.touch(contact)
            if (
                GROUND in (contact.against.body, contact.disc.body)
                or contact.against.body in self.parts.racks
            ):
                on_rack = contact.disc.teeth or contact.against.body in self.parts.racks
                teeth = rack_depth(self.figure, contact.disc) + 0.5 if on_rack else 0.0
                yield from (
                    (at / scale - normal * (teeth + HATCH + along), -normal, 1.0)
                    for along in (7j, -7j, 14j, -14j)
                )
        for disc in mechanism.discs.values():
            if disc.body == GROUND and tracks.is_annulus(pose, disc):
                for way in WAYS[::2]:
                    yield pose.centre(disc) / scale + self.wheels.outer_radius(disc) * way, way, 0.5
