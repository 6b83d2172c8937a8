"""The state of a force analysis: the forces known on each body, and how a newly found one is recorded."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import count

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Symbol, listed, phrase
from kinedraft.board.geometry import cross
from kinedraft.mechanism.model import Disc
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.methods.forces.records import (
    AS_VECTOR,
    LINE_OF,
    METHOD,
    PART_ACROSS,
    PART_ALONG,
    Force,
    ForceRole,
    FreeBodies,
    Loads,
    between,
)
from kinedraft.methods.records import Space

_NOTHING = 1e-11  # of the largest force, or of the mechanism's size
_PARTING = use.reckoning("parting force", lambda turning, slope: abs(turning) * slope)


def links_named(space: Space, bodies: Sequence[str]) -> Fact:
    """Link 3; block 4; links 3 and 4."""
    numbers = sorted(space.chain.numbers[body] for body in bodies)
    if numbers[1:]:
        return phrase("links {}", listed([str(number) for number in numbers]))
    return f"{'block' if space.mechanism.bodies[bodies[0]].kind == 'block' else 'link'}\u00a0{numbers[0]}"


def drive_symbol(space: Space, body: str, couple: bool) -> Symbol:
    number = f" {space.chain.numbers[body]}" if space.mechanism.drives[1:] else ""
    return Symbol("T" if couple else "F", f"drive{number}")


class Working:
    def __init__(self, space: Space, loads: Loads, reactions: list[Reaction]) -> None:
        self.space, self.board, self.loads, self.reactions = space, space.board, loads, reactions
        self.length, self.size = space.mechanism.size, loads.size
        self.group = FreeBodies(())
        self.open: list[Reaction] = []  # of the group, and not yet found
        self.views = (f"{METHOD}-{number}" for number in count(1))
        self.arm_numbers = count(1)
        self.letters = spare_letters("SUVWXYZ", space.chain.letters)
        self._brief = False

    def begin(self, brief: bool = False) -> None:
        """Start a numbered step, unless the last was too `brief` to stand alone."""
        if not self._brief or len(self.board.instructions[-1].sentences) > 2:
            self.board.begin(METHOD, "space")
        self._brief = brief

    def begin_group(self, bodies: tuple[str, ...], own: list[Reaction]) -> FreeBodies:
        self._brief = False
        self.begin(brief=True)
        self.group, self.open = FreeBodies(bodies, self.step), own
        return self.group

    @property
    def step(self) -> int:
        return self.board.instructions[-1].number

    def named(self, bodies: Sequence[str]) -> Fact:
        return links_named(self.space, bodies)

    def is_nothing(self, force: Force) -> bool:
        return bool(abs(self.board[force.size]) <= _NOTHING * self.size * (1 if force.line else self.length))

    def passes(self, line: Ref, point: complex) -> bool:
        start, way = self.board[line]
        return bool(abs(cross(way, point - start)) <= _NOTHING * max(self.length, abs(point - start)))

    def coincide(self, first: complex, second: complex) -> bool:
        return bool(abs(first - second) <= _NOTHING * self.length)

    def sine(self, first: Ref, second: Ref) -> float:
        """Of the angle between two lines; 0 where they are parallel but for rounding."""
        sine = abs(cross(self.board[first].direction, self.board[second].direction))
        return float(sine) if sine > _NOTHING else 0.0

    def unknown_on(self, bodies: Collection[str]) -> list[Reaction]:
        return [r for r in self.open if (r.on in bodies) != (r.by in bodies)]

    def joined(self, body: str, bodies: Collection[str]) -> list[Reaction]:
        """The reactions between a body and those outside a set that holds it."""
        return [r for r in self.reactions if body in (r.on, r.by) and r.other(body) not in bodies]

    def known_on(self, body: str, bodies: Collection[str], but: Collection[Reaction] = ()) -> list[Force]:
        """What is known to act on a body from outside a set that holds it."""
        joints = [(r, r.found or r.part) for r in self.joined(body, bodies) if r not in but]
        forces = [self.felt(r, force, body, "known") for r, force in joints if force]
        return forces + [force for force in self.loads.forces if force.body == body]

    def symbol(self, reaction: Reaction, body: str, component: str = "") -> Symbol:
        if reaction.kind == "drive":
            return drive_symbol(self.space, reaction.name, reaction.couple)
        numbers = self.space.chain.numbers
        return between(
            "M" if reaction.couple else "F", numbers[reaction.other(body)], numbers[body], component
        )

    def unknown_symbol(self, reaction: Reaction, body: str) -> Symbol:
        """That of the part which is still to be found."""
        return self.symbol(reaction, body, "n" if reaction.part else "tangential" if reaction.parting else "")

    def felt(self, reaction: Reaction, force: Force, body: str, role: ForceRole | None = None) -> Force:
        """A reaction's force, or a component of it, as it acts on either of its bodies."""
        assert isinstance(force.symbol, Symbol)
        size = force.size if body == force.body else self.board.do(use.NEGATIVE, force.size)
        symbol = self.symbol(reaction, body, force.symbol.component)
        return force._replace(symbol=symbol, body=body, size=size, role=role or force.role)

    def value(self, force: Force) -> Fact:
        """Its size and sense, for a sentence."""
        if self.is_nothing(force):
            return "0"
        ref = force.size if force.line is None else self.board.do(AS_VECTOR, force.line, force.size)
        return Amount(ref, force.dimension, sense=True)

    def stated(self, force: Force) -> Fact:
        return phrase("{} = {}", force.symbol, self.value(force))

    def force(self, reaction: Reaction, body: str, line: Ref | None, size: Ref, component: str = "") -> Force:
        role: ForceRole = "component" if component else "found"
        self.size = max(self.size, abs(self.board[size]) / (1 if line else self.length))
        return Force(self.symbol(reaction, body, component), body, reaction.at, line, size, role, self.step)

    def unknown_part(self, reaction: Reaction, body: str, size: Ref) -> Force:
        """The force along a reaction's line, or its couple, now that the size on a body is known."""
        return self.force(reaction, body, reaction.line, size, self.unknown_symbol(reaction, body).component)

    def settle(self, reaction: Reaction, force: Force) -> None:
        """Record the force along a reaction's line. With another component, add the two."""
        board, body, contact = self.board, force.body, reaction.contact
        if reaction.parting and contact:
            other = contact.against
            ring = contact.inside and isinstance(other, Disc) and contact.disc.radius > other.radius
            slope = (
                math.tan(contact.pressure_angle) * (-1 if ring else 1) * (1 if body == reaction.on else -1)
            )
            size = board.do(_PARTING, force.size, board.given(slope))
            reaction.part = self.force(reaction, body, reaction.parting, size, "radial")
            angle = Amount(board.given(contact.pressure_angle), "angle")
            words = "The teeth also push the wheels apart, with {} = {} tan {} = {}."
            board.say(words, reaction.part.symbol, force.symbol, angle, self.value(reaction.part))
        if reaction.part is None:
            self.record(reaction, force)
            return
        reaction.rest, part = force, self.felt(reaction, reaction.part, body)
        vector = board.do(use.SUM, *(board.do(AS_VECTOR, f.line, f.size) for f in (part, force) if f.line))
        board.say("Together they make {}.", self.stated(self.settle_whole(reaction, body, vector)))

    def settle_whole(self, reaction: Reaction, body: str, vector: Ref) -> Force:
        """Record the force that a reaction puts on a body, from its vector."""
        board = self.board
        if reaction.line and not reaction.part:
            force = self.force(reaction, body, reaction.line, board.do(PART_ALONG, reaction.line, vector))
        else:
            line = board.do(LINE_OF, reaction.at, vector, view="space")
            force = self.force(reaction, body, line, board.do(use.MAGNITUDE, vector))
        self.record(reaction, force)
        return force

    def record(self, reaction: Reaction, force: Force) -> None:
        reaction.found = found = self.felt(reaction, force, reaction.on)
        reaction.value = (
            found.size if found.line is None else self.board.do(AS_VECTOR, found.line, found.size)
        )
        self.open.remove(reaction)

    def resolve_rolling(self, reactions: Iterable[Reaction]) -> None:
        """Say what part of each rolling contact's force is pressure, and what part is grip."""
        board = self.board
        for reaction in reactions:
            rolls = (
                reaction.contact and reaction.contact.rolls and reaction.by not in self.space.mechanism.belts
            )
            if rolls and not reaction.parting and reaction.value:
                normal = self.space.contacts[reaction.name][1]
                parts = (
                    Amount(board.do(part, normal, reaction.value), "force")
                    for part in (PART_ALONG, PART_ACROSS)
                )
                words = "At {}, {} has a normal component of {} and a rolling force of {} along the tangent."
                board.say(words, reaction.point, self.symbol(reaction, reaction.on), *parts)

    def spare_name(self) -> Name:
        return Name(next(self.letters))
