"""What the method of instantaneous centres hands on."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kinedraft.board.facts import Name, Phrase, Ref, Symbol, phrase
from kinedraft.frozen import frozen

Pair = tuple[int, int]  # two link numbers, the lower first

# The first three are found by inspection. "velocity" and "acceleration" are read from that polygon.
Kind = Literal["fixed", "permanent", "rolling", "kennedy", "velocity", "acceleration", "undefined"]

ALL_DRAWN = 6  # with more links, only the centres that the answer needs are drawn
SHORT_CHAIN = 4  # links; in a longer one, the velocities are passed from pin to pin


def pair_of(first: int, second: int) -> Pair:
    return (first, second) if first < second else (second, first)


def centre_symbol(pair: Pair) -> Symbol:
    return Symbol("I", f"{pair[0]}{',' if pair[1] > 9 else ''}{pair[1]}")


def between(first: Pair, second: Pair) -> Phrase:
    """The line, or the distance, from one centre to another."""
    return phrase("{}{}", centre_symbol(first), centre_symbol(second))


class KennedyLine(NamedTuple):
    """A line that a centre lies on."""

    line: Ref | None  # None for the line at infinity
    centres: tuple[Pair, ...] = ()  # the two that it joins
    start: Ref | None = None  # otherwise the point it is drawn from: a contact, or a point of the link
    letter: str = ""  # of that point


@frozen
class Centre:
    pair: Pair
    kind: Kind
    ref: Ref | None  # a point; at infinity, a Line that points at it; None where it is undefined
    infinite: bool = False
    joint: str = ""  # the named point that a primary centre is at, or that its block is pinned at
    loci: tuple[KennedyLine, ...] = ()
    order: int = 0  # among those that are not primary, from 1
    step: int = 0  # the instruction that draws it; 0 where it is only tabulated

    @property
    def symbol(self) -> Symbol:
        return centre_symbol(self.pair)

    @property
    def name(self) -> str:
        return f"I{self.symbol.of}"

    @property
    def primary(self) -> bool:
        return self.kind in ("fixed", "permanent", "rolling")


class EquivalentPoint(NamedTuple):
    """The point of another link that has the same velocity as a given point: P′ for P."""

    at: Ref
    common: Pair  # the centre of the two links, from which it is laid off


def equivalent_name(point: str) -> Phrase:
    return phrase("{}′", Name(point))


class Radius(NamedTuple):
    """A distance measured from a link's centre with the frame to one of its points."""

    centre: Pair
    point: str
    step: int
    equivalent: EquivalentPoint | None = None  # where the centre of the point's own link is off the paper


class Aim(NamedTuple):
    """A line ruled towards a centre off the paper, by two triangles with parallel sides."""

    start: Pair
    far: Pair
    lines: tuple[Phrase, ...]  # the two that meet at the far centre
    step: int


@dataclass
class Centres:
    bodies: tuple[str, ...]  # link 1 first
    centres: dict[Pair, Centre] = field(default_factory=dict)  # in the order found
    omegas: dict[str, Ref] = field(default_factory=dict)  # these three are empty with no drive speed
    velocities: dict[str, Ref] = field(default_factory=dict)
    radii: list[Radius] = field(default_factory=list)
    on_paper: set[Pair] = field(default_factory=set)  # those that the order of work counts on a sheet to hold
    needed: set[Pair] = field(default_factory=set)  # those that the velocities rest on
    aim: Aim | None = None  # the first, which the steps explain

    def of(self, first: str, second: str) -> Centre:
        return self.centres[pair_of(self.bodies.index(first) + 1, self.bodies.index(second) + 1)]
