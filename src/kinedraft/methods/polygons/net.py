"""The points whose images a polygon needs, and the ways from one to another.

Two points of one body are a way apart: across the line that joins them. So are the coincident points of
a block and its guide, along the track, and those of two bodies that roll on each other.

Where the line from a wheel's centre to its contact does not turn, the radial components on the way through
the contact cancel. The acceleration diagram then takes the wheel's rim as a body of its own, which turns with
the wheel and has tangential components only.
"""

from __future__ import annotations

import copy
from collections.abc import Collection, Iterator
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Ref, Span
from kinedraft.mechanism.model import GROUND, Disc
from kinedraft.mechanism.topology import roller_and_cam
from kinedraft.methods.chain import Slide, Touch, is_named, track_words
from kinedraft.methods.records import Polygon, Space


class Node(NamedTuple):
    name: Name  # a coincident point has the number of its link
    at: Ref


class CoincidentPoints(NamedTuple):
    """Coincident points of two bodies."""

    base: str  # on the guide, or on what the disc rolls on
    rider: str
    joint: Slide | Touch


class Way(NamedTuple):
    """From one point to another: within a body, or across a pairing."""

    start: str
    end: str
    body: str = ""
    pairing: CoincidentPoints | None = None

    @property
    def slide(self) -> Slide | None:
        return self.pairing.joint if self.pairing and isinstance(self.pairing.joint, Slide) else None

    @property
    def backward(self) -> bool:
        return self.pairing is not None and self.start == self.pairing.rider


class CamRoller(NamedTuple):
    touch: Touch
    roller: Disc
    cam: Disc


def link_label(space: Space, body: str) -> str:
    """The subscript of a body's ω and α: a link's name, or a block's number."""
    own = space.mechanism.bodies.get(body)
    if own is not None and own.kind != "block":
        return body
    points = [point for point in space.chain.bodies[body] if is_named(point)]
    if own is None:
        return points[0] + points[-1]  # a contact's link, as the step that introduces it names it
    if any(swivel.block == body for swivel in space.chain.swivels):
        return points[-1] + points[0]
    return str(space.chain.numbers[body])


class Net:
    def __init__(self, space: Space, asked: Collection[Name] = ()) -> None:
        self.space, self._asked = space, asked
        self.replaced: dict[str, Node] = {}  # guides' points that `pair_at` has made needless
        self.turns_with: dict[str, str] = {}  # for such a block, its guide
        self.scaled: set[frozenset[Name]] = set()  # the lengths that a step has measured
        self.board = space.board
        chain = space.chain
        # Rolling already keeps the discs together, so it needs no stand-in.
        self.rollers = [
            CamRoller(touch, *discs)
            for touch in chain.touches
            if not self.is_asked(touch.letter) and (discs := roller_and_cam(space.mechanism, touch.contact))
        ]
        self.touches = [t for t in chain.touches if all(t is not each.touch for each in self.rollers)]
        idle = {touch.stand_in for touch in self.touches if touch.contact.rolls}
        idle |= {each.roller.body for each in self.rollers}
        self.slides = [slide for slide in chain.slides if slide.block not in idle]
        self.nodes = {point: Node(Name(point), at) for point, at in space.points.items() if is_named(point)}
        self.members = {
            body: [point for point in shape if is_named(point)]
            for body, shape in chain.bodies.items()
            if body not in idle
        }
        self.bodies_at = {
            node: [b for b, points in self.members.items() if node in points] for node in self.nodes
        }
        self.pairings: list[CoincidentPoints] = []
        self.rolling: dict[str, Touch] = {}  # the points of contact of bodies that roll
        self.rims: dict[str, str] = {}  # each with its wheel
        self._lines: dict[tuple[str, str], Ref] = {}
        for slide in self.slides:
            self.pair(slide, slide.pin)
        for touch in self.touches:
            if self.is_tie(touch):
                # The end of a cord is as good as a pin.
                self.members[touch.contact.against.body].append(touch.centre)
                self.bodies_at[touch.centre].append(touch.contact.against.body)
            elif touch.contact.rolls:
                pairing = CoincidentPoints(*self.contact_points(touch), touch)
                self.pairings.append(pairing)
                for node in pairing[:2]:
                    # They move as one, so one letter serves.
                    self.rolling[node], self.nodes[node] = (
                        touch,
                        Node(Name(touch.letter), self.nodes[node].at),
                    )

    def is_asked(self, letter: str, view: str = "", on: int | None = None) -> bool:
        return any(
            name.point == letter and view in ("", name.view) and on in (None, name.on) for name in self._asked
        )

    def part_contacts(self, velocity: Polygon) -> None:
        """For the acceleration diagram: put each rolling contact on rims, or tell its two points apart."""
        for index, (base, rider, touch) in enumerate(self.pairings):
            if isinstance(touch, Slide):
                continue
            if not self.is_asked(touch.letter, "acceleration") and self._is_plain(touch, velocity):
                rider = self._move_to_rim(rider, touch.centre)
                base = self._move_to_rim(base, touch.other_centre) if touch.other_centre else base
                self.pairings[index] = CoincidentPoints(base, rider, touch)
                continue
            for node in (base, rider):
                number = self.space.chain.numbers[self.bodies_at[node][0]]
                self.nodes[node] = Node(Name(touch.letter, on=number), self.nodes[node].at)

    def drop_contacts(self) -> None:
        """For an acceleration diagram in which every wheel's α is known beforehand."""
        for node in self.rolling:
            self.drop(node)
        self.rolling, self.pairings = {}, [p for p in self.pairings if isinstance(p.joint, Slide)]

    def drop(self, node: str) -> None:
        """A point of one body."""
        (body,) = self.bodies_at.pop(node)
        self.members[body] = [other for other in self.members[body] if other != node]
        del self.nodes[node]

    def _is_plain(self, touch: Touch, velocity: Polygon) -> bool:
        """Whether its common normal does not turn, and the motion passes through each wheel's centre."""
        board, contact = self.board, touch.contact
        wheels = [(contact.disc.body, touch.centre)]
        if touch.other_centre:
            wheels.append((contact.against.body, touch.other_centre))
            swing = board[velocity.images[touch.centre]] - board[velocity.images[touch.other_centre]]
        else:
            swing = board[velocity.turning[contact.against.body]] * self.space.mechanism.size
        driven = {drive.body for drive in self.space.mechanism.drives}
        return bool(abs(swing) <= 1e-12 * velocity.size) and all(
            body in driven
            or len(self.bodies_at[centre]) > 1
            or not any(self.leads_on(p) for p in self.members[body] if p != centre and p not in self.rolling)
            for body, centre in wheels
        )

    def _move_to_rim(self, node: str, centre: str) -> str:
        (wheel,) = self.bodies_at[node]
        if wheel == GROUND:
            return node
        rim, moved = f"{wheel} round {centre}", f"{node} round {centre}"
        if rim not in self.rims:
            self.rims[rim], self.members[rim] = wheel, [centre]
            self.bodies_at[centre] = [*self.bodies_at[centre], rim]
        self.members[wheel] = [other for other in self.members[wheel] if other != node]
        self.members[rim].append(moved)
        self.nodes[moved], self.rolling[moved] = self.nodes.pop(node), self.rolling.pop(node)
        self.bodies_at[moved] = [rim]
        del self.bodies_at[node]
        return moved

    def fork(self, board: Board) -> Net:
        other = copy.copy(self)
        other.board, other.pairings = board, list(self.pairings)
        other.nodes, other.bodies_at, other._lines = dict(self.nodes), dict(self.bodies_at), dict(self._lines)
        other.members, other.replaced = dict(self.members), dict(self.replaced)
        other.turns_with = dict(self.turns_with)
        return other

    def add(self, letter: str, at: Ref, body: str, coincident: bool = True) -> str:
        key = f"{letter}@{body}"
        if key not in self.nodes:
            self.nodes[key] = Node(
                Name(letter, on=self.space.chain.numbers[body] if coincident else None), at
            )
            self.members[body] = [*self.members[body], key]
            self.bodies_at[key] = [body]
        return key

    def pair(self, slide: Slide, point: str) -> bool:
        """Add the guide's point that lies under a point of the block. False if it is there already."""
        node = self.nodes[point]
        if (
            node.name.on
            or point in self.rolling
            or any(p.joint is slide and p.rider == point for p in self.pairings)
        ):
            return False
        base = self.add(node.name.point, node.at, slide.guide)
        self.pairings.append(CoincidentPoints(base, point, slide))
        return True

    def pair_at(self, point: str, slide: Slide) -> str:
        """Take the block's point over a point of the guide, in place of the guide's point under the pin."""
        for old in [pairing for pairing in self.pairings if pairing.joint is slide]:
            self.pairings.remove(old)
            self.members[slide.guide] = [node for node in self.members[slide.guide] if node != old.base]
            self.replaced[old.base] = self.nodes.pop(old.base)
            del self.bodies_at[old.base]
        rider = self.add(point, self.nodes[point].at, slide.block)
        self.pairings.append(CoincidentPoints(point, rider, slide))
        self.turns_with[slide.block] = slide.guide
        return rider

    def whole(self, body: str) -> str:
        """The link that a rim or a piston rod turns with, and takes its name from."""
        return self.rims.get(body) or self.turns_with.get(body, body)

    def is_tie(self, touch: Touch) -> bool:
        """Whether it is the end of a cord, tied to a point."""
        return not touch.contact.disc.radius and touch.contact.against.body in self.space.mechanism.belts

    def contact_points(self, touch: Touch) -> tuple[str, str]:
        at, contact = self.space.contacts[touch.contact.name][0], touch.contact
        if self.is_tie(touch):
            return touch.centre, touch.centre
        return self.add(touch.letter, at, contact.against.body), self.add(touch.letter, at, contact.disc.body)

    def ways_to(self, node: str) -> Iterator[Way]:
        for body in self.bodies_at[node]:
            yield from (Way(other, node, body) for other in self.members[body] if other != node)
        for pairing in self.pairings:
            if node in pairing[:2]:
                yield Way(pairing.base if node == pairing.rider else pairing.rider, node, "", pairing)

    def name(self, node: str) -> Name:
        return self.nodes[node].name

    def span(self, start: str, end: str) -> Span:
        return Span(self.name(start), self.name(end))

    def is_own(self, node: str) -> bool:
        """Whether the file names this point."""
        return node in self.space.mechanism.carriers

    def is_fixed(self, node: str) -> bool:
        return GROUND in self.bodies_at[node]

    def is_on_rim(self, node: str) -> bool:
        return self.bodies_at[node][0] in self.rims

    def is_one_point(self, pairing: CoincidentPoints) -> bool:
        """Whether two points that roll on each other share a letter, and an image."""
        return self.name(pairing.base) == self.name(pairing.rider)

    def is_between_rims(self, node: str) -> bool:
        return self.is_on_rim(node) and self.is_on_rim(self.partner(node))

    def partner(self, node: str) -> str:
        """The other point of a rolling contact."""
        return next(p.base if p.rider == node else p.rider for p in self.pairings if node in p[:2])

    def is_at_rest(self, node: str) -> bool:
        """Whether it is fixed, or rolls on the ground and has its image at the pole."""
        if node in self.rolling and not self.name(node).on:
            return self.is_fixed(node) or self.is_fixed(self.partner(node))
        return self.is_fixed(node)

    def place(self, node: str) -> complex:
        return complex(self.board[self.nodes[node].at])

    def apart(self, start: str, end: str) -> float:
        """The distance between two points; 0 where it is only rounding."""
        distance = abs(self.place(end) - self.place(start))
        return distance if distance > 1e-11 * self.space.mechanism.size else 0.0

    def line(self, start: str, end: str) -> Ref:
        if (start, end) not in self._lines:
            self._lines[start, end] = self.board.do(
                use.JOIN, self.nodes[start].at, self.nodes[end].at, view="space"
            )
        return self._lines[start, end]

    def length(self, way: Way) -> Ref:
        """A link's length is given, and so is a radius. The distance to a coincident point is measured."""
        if radius := self.radius(way):
            return self.board.given(radius)
        shape = self.space.chain.bodies.get(way.body, {})
        if way.start in shape and way.end in shape:
            return self.board.given(abs(shape[way.end] - shape[way.start]))
        return self.board.do(use.DISTANCE, self.nodes[way.start].at, self.nodes[way.end].at, view="space")

    def radius(self, way: Way) -> float:
        """Of the wheel, if the way runs between its centre and a point where it rolls."""
        for rim, centre in (way[:2], way[1::-1]):
            if touch := self.rolling.get(rim):
                if self.rims.get(way.body, way.body) != touch.contact.disc.body:
                    if centre == touch.other_centre:
                        return abs(touch.other_radius)
                elif centre == touch.centre:
                    return touch.contact.disc.radius
        return 0.0

    def leads_on(self, node: str) -> bool:
        """Whether the point joins its body to another, or is a disc's centre."""
        if any(touch.centre == node for touch in self.space.chain.touches):
            return True
        return len(self.bodies_at[node]) > 1 or any(node in pairing[:2] for pairing in self.pairings)

    def track_words(self, slide: Slide) -> Fact:
        return track_words(self.space.mechanism, self.space.chain, slide)
