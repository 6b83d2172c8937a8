"""The points whose images a polygon needs, and the ways from one to another.

Two points of one body are a way apart: across the line that joins them. So are the coincident points of
a block and its guide, along the track, and those of two bodies that roll on each other.
"""

from __future__ import annotations

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Ref, Span
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.chain import Slide, Touch, is_named, track_words
from kinedraft.methods.records import Space


@dataclass(frozen=True)
class Node:
    letter: str
    at: Ref
    on: int | None = None  # the link number of a coincident point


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


def link_label(space: Space, body: str) -> str:
    """The subscript of a body's ω and α: a link's name, or a block's number."""
    own = space.mechanism.bodies.get(body)
    if own is not None and own.kind != "block":
        return body
    shape = space.chain.bodies[body]
    if own is None or any(swivel.block == body for swivel in space.chain.swivels):
        points = [point for point in shape if is_named(point)]
        return points[-1] + points[0]
    return str(space.chain.numbers[body])


class Net:
    def __init__(self, space: Space) -> None:
        self.space = space
        self.scaled: set[frozenset[str]] = set()  # the lengths that a step has measured
        self.board = space.board
        chain = space.chain
        # Rolling already keeps the discs together, so it needs no stand-in.
        idle = {touch.stand_in for touch in chain.touches if touch.contact.rolls}
        self.slides = [slide for slide in chain.slides if slide.block not in idle]
        self.nodes = {point: Node(point, at) for point, at in space.points.items() if is_named(point)}
        self.members = {
            body: [point for point in shape if is_named(point)]
            for body, shape in chain.bodies.items()
            if body not in idle
        }
        self.bodies_at = {
            node: [b for b, points in self.members.items() if node in points] for node in self.nodes
        }
        self.pairings: list[CoincidentPoints] = []
        self._lines: dict[tuple[str, str], Ref] = {}
        for slide in self.slides:
            self.pair(slide, slide.pin)
        for touch in chain.touches:
            if touch.contact.rolls:
                self.pairings.append(CoincidentPoints(*self.contact_points(touch), touch))

    def fork(self, board: Board) -> Net:
        other = copy.copy(self)
        other.board, other.pairings = board, list(self.pairings)
        other.nodes, other.bodies_at, other._lines = dict(self.nodes), dict(self.bodies_at), dict(self._lines)
        other.members = dict(self.members)
        return other

    def add(self, letter: str, at: Ref, body: str, coincident: bool = True) -> str:
        key = f"{letter}@{body}"
        if key not in self.nodes:
            self.nodes[key] = Node(letter, at, self.space.chain.numbers[body] if coincident else None)
            self.members[body] = [*self.members[body], key]
            self.bodies_at[key] = [body]
        return key

    def pair(self, slide: Slide, point: str) -> bool:
        """Add the guide's point that lies under a point of the block. False if it is there already."""
        node = self.nodes[point]
        if node.on is not None or any(p.joint is slide and p.rider == point for p in self.pairings):
            return False
        base = self.add(node.letter, node.at, slide.guide)
        self.pairings.append(CoincidentPoints(base, point, slide))
        return True

    def contact_points(self, touch: Touch) -> tuple[str, str]:
        at, contact = self.space.contacts[touch.contact.name][0], touch.contact
        return self.add(touch.letter, at, contact.against.body), self.add(touch.letter, at, contact.disc.body)

    def ways_to(self, node: str) -> Iterator[Way]:
        for body in self.bodies_at[node]:
            yield from (Way(other, node, body) for other in self.members[body] if other != node)
        for pairing in self.pairings:
            if node in pairing[:2]:
                yield Way(pairing.base if node == pairing.rider else pairing.rider, node, "", pairing)

    def name(self, node: str) -> Name:
        return Name(self.nodes[node].letter, on=self.nodes[node].on)

    def span(self, start: str, end: str) -> Span:
        return Span(self.name(start), self.name(end))

    def is_own(self, node: str) -> bool:
        """Whether the file names this point."""
        return node in self.space.mechanism.carriers

    def is_fixed(self, node: str) -> bool:
        return GROUND in self.bodies_at[node]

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
        """A link's length is given; the distance to a coincident point has to be measured."""
        shape = self.space.chain.bodies[way.body]
        if way.start in shape and way.end in shape:
            return self.board.given(abs(shape[way.end] - shape[way.start]))
        return self.board.do(use.DISTANCE, self.nodes[way.start].at, self.nodes[way.end].at, view="space")

    def leads_on(self, node: str) -> bool:
        """Whether the point joins its body to another, or is a disc's centre."""
        if any(touch.centre == node for touch in self.space.chain.touches):
            return True
        return len(self.bodies_at[node]) > 1 or any(node in pairing[:2] for pairing in self.pairings)

    def track_words(self, slide: Slide) -> Fact:
        return track_words(self.space.mechanism, self.space.chain, slide)
