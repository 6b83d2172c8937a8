"""What the constructions share: their place on the paper, the angle θ, and what they hand to the sheet."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Ref, Span, Symbol, phrase, sized
from kinedraft.board.geometry import Line
from kinedraft.board.marks import Dot
from kinedraft.mechanism.quick_return import Design

METHOD = "synthesis"
LEAD, RATIO, OFFSET = Symbol("θ"), Symbol("K"), Symbol("e")

_LEAD = use.reckoning("angle from the time ratio", lambda ratio: math.pi * (ratio - 1) / (ratio + 1))
_FROM_HALF_A_TURN = use.reckoning("from half a turn", lambda arc: abs(arc - math.pi))


class Siting(NamedTuple):
    """Where a construction is drawn, so that it can lie as the mechanism does."""

    origin: complex = 0j
    way: complex = 1 + 0j
    hand: int = 1  # -1 for its mirror image
    numbers: tuple[int, int] = (1, 2)  # of its two positions


class MarkedAngle(NamedTuple):
    """An angle to be marked, the short way round from one point to another."""

    at: Ref
    first: Ref
    second: Ref
    words: Fact


class Extent(NamedTuple):
    """A length to be dimensioned."""

    start: Ref
    end: Ref
    words: Fact


@dataclass
class Layout:
    """A construction as it is drawn. Each pair is of the two extreme positions."""

    board: Board
    design: Design
    siting: Siting
    taken: frozenset[str]  # the mechanism's own letters
    sizes: dict[str, Ref] = field(default_factory=dict)  # those found
    centre: Ref | None = None
    pivot: Ref | None = None
    pins: list[Ref] = field(default_factory=list)
    ends: list[Ref] = field(default_factory=list)
    arcs: list[tuple[Ref, list[Ref]]] = field(default_factory=list)  # circles, with the points that they need
    corners: list[MarkedAngle] = field(default_factory=list)
    gaps: list[Extent] = field(default_factory=list)

    def begin(self) -> None:
        self.board.begin(METHOD)

    def base(self) -> tuple[Ref, Ref]:
        """The point and the line that everything is set out from."""
        origin, way = self.siting[:2]
        return self.board.given(origin), self.board.given(Line(origin, way))

    def times(self, ref: Ref, factor: float) -> Ref:
        return self.board.do(use.PRODUCT, ref, self.board.given(factor))

    def name(self, point: str, index: int) -> Name:
        """A moving point in one of the two positions."""
        return Name(point, on=self.siting.numbers[index])

    def both(self, point: str) -> Fact:
        return phrase("{} and {}", Name(point, on=1), Name(point, on=2))

    def letter(self, point: str, places: list[Ref]) -> None:
        self.board.mark(*(Dot(at, self.name(point, index)) for index, at in enumerate(places)))

    def symbol(self, size: str) -> Fact:
        return size_symbol(self.design, size)

    def known(self, size: str) -> tuple[Ref, Fact]:
        """A size that is given, and the words that lay it off."""
        ref = self.board.given(self.design.linkage.sizes[size])
        return ref, sized(self.symbol(size), ref, METHOD)

    def found(self, size: str, ref: Ref) -> Fact:
        self.sizes[size] = ref
        return phrase("{} = {}{}", self.symbol(size), Amount(ref, "length"), Drawn(ref, METHOD, aside=True))

    def lead(self) -> Ref:
        """Work out θ, in the current step."""
        assert self.design.timing is not None
        board, (kind, value) = self.board, self.design.timing
        given = board.given(value)
        board.say(
            "The crank turns through 180° + {} on the slow stroke and 180° − {} on the quick one.", LEAD, LEAD
        )
        if kind == "time_ratio":
            lead = board.do(_LEAD, given)
            words = "With the time ratio {} = {}, {} = 180°({} − 1)/({} + 1) = {}."
            board.say(words, RATIO, f"{value:.6g}", LEAD, RATIO, RATIO, self.angle(lead))
        else:
            lead = board.do(_FROM_HALF_A_TURN, given)
            board.say("One of these is {}, so {} = {}.", Amount(given, "angle"), LEAD, self.angle(lead))
        return lead

    def angle(self, ref: Ref) -> Amount:
        """As a protractor can be set to it."""
        return Amount(self.board.do(use.READ_OFF, ref), "angle")


def size_ends(design: Design, size: str) -> tuple[str, str] | None:
    """The two points that a size lies between. The offset has none."""
    centre, pin, pivot, end = design.linkage[1:5]
    frame = (centre, pivot) if design.linkage.family == "crank-rocker" else (pivot, centre)
    return {"crank": (centre, pin), "rod": (pin, end), "arm": (pivot, end), "frame": frame}.get(size)


def size_symbol(design: Design, size: str) -> Fact:
    ends = size_ends(design, size)
    return Span(Name(ends[0]), Name(ends[1])) if ends else OFFSET
