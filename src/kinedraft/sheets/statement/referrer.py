"""How a statement refers to lengths, places, links and lines."""

from __future__ import annotations

import math

from kinedraft.board.facts import Fact, Name, phrase
from kinedraft.mechanism.model import (
    GROUND,
    BodyLine,
    PointIs,
)
from kinedraft.mechanism.roles import disc_words, roles
from kinedraft.methods.assembly.sizes import span
from kinedraft.sheets.linkage.data import coordinates, degrees, length_text, slant_of
from kinedraft.sheets.section import SheetContext


def sense(rate: float) -> str:
    return "anticlockwise" if rate > 0 else "clockwise"


class Referrer:
    def __init__(self, context: SheetContext) -> None:
        self.context = context
        self.mechanism = mechanism = context.solved.mechanism
        self.kind, self.nouns = roles(mechanism)
        self.origin = next(iter(mechanism.ground.points), None)
        posed = [condition for condition in mechanism.stated_pose if isinstance(condition, PointIs)]
        self.plotted = len(mechanism.ground.points) > 3 or bool(posed) or self.origin is None

    def length(self, length: float) -> str:
        return length_text(self.mechanism, length)

    def is_zero(self, length: float) -> bool:
        return abs(length) <= 1e-9 * self.mechanism.size

    def offset(self, offset: complex, origin: str) -> Fact:
        """150 mm to the right of and 20 mm above A."""
        parts = [
            f"{self.length(part)} {words[part > 0]}"
            for part, words in (
                (offset.real, ("to the left of", "to the right of")),
                (offset.imag, ("below", "above")),
            )
            if not self.is_zero(part)
        ]
        return phrase("{} {}", " and ".join(parts) or "at", Name(origin))

    def place(self, body: str, where: str | complex) -> Fact:
        if isinstance(where, str):
            return Name(where)
        if self.origin is None and not where + self.mechanism.datum:
            return "the origin"
        if self.plotted or body != GROUND or self.origin is None:
            return coordinates(self.mechanism, where)
        return phrase(
            "the point {}", self.offset(where - self.mechanism.ground.points[self.origin], self.origin)
        )

    def body(self, name: str, start: str | None = None, end: str | None = None) -> Fact:
        body = self.mechanism.bodies[name]
        if start and end:
            return span(start, end)
        if body.kind == "block":
            noun = self.nouns.get(name, "block at")
            return phrase(f"the {noun} {{}}", Name(next(iter(body.points))))
        if body.kind == "wheel":
            return disc_words(self.mechanism, self.mechanism.discs[name])
        return "the frame" if name == GROUND else name

    def part(self, name: str, start: str | None = None, end: str | None = None) -> Fact:
        """The crank AB; a link that has no usual noun goes by its letters alone."""
        link, lettered = self.body(name, start, end), self.mechanism.bodies[name].kind != "block"
        return phrase(f"the {self.nouns[name]} {{}}", link) if name in self.nouns and lettered else link

    def line(self, line: BodyLine, fixed: str, moving: str) -> Fact:
        if line.body == GROUND:
            return self._fixed_line(line, fixed)
        link = self.body(line.body, line.start, line.end)
        base = link if line.start and line.end else "that block's own line of sliding"
        if self.mechanism.bodies[line.body].kind == "wheel" and not line.start:
            base = "the +x axis at this instant"
        slant = math.remainder(line.angle, math.pi)
        if line.start and abs(slant) < 1e-9 and not line.offset and line.through in (line.start, line.end):
            return link
        if abs(slant) < 1e-9:
            lie = "parallel to"
        else:
            lie = "square to" if math.isclose(abs(slant), math.pi / 2) else f"at {degrees(slant_of(line))} to"
        carrier = self.mechanism.bodies[line.body]
        if (
            carrier.kind == "block"
            and not (line.start or line.offset)
            and line.through == next(iter(carrier.points))
        ):
            return phrase(f"a {moving} of {{}}, {lie} its line of sliding", link)
        return phrase(f"a {moving} in {{}}, {{}}, {lie} {{}}", link, self._through(line), base)

    def _through(self, line: BodyLine) -> Fact:
        through = self.place(line.body, line.through)
        if not line.offset:
            return phrase("through {}", through)
        return phrase(
            "passing {} to the {} of {}",
            self.length(line.offset),
            "left" if line.offset > 0 else "right",
            through,
        )

    def _fixed_line(self, line: BodyLine, noun: str) -> Fact:
        ground = self.mechanism.ground
        at, way = line.within(ground)
        if min(abs(way.real), abs(way.imag)) > 1e-9:
            return phrase(
                f"a fixed {noun} at {degrees(slant_of(line))} to the +x axis, {{}}", self._through(line)
            )
        lie = "horizontal" if abs(way.real) > 0.5 else "vertical"
        origin = line.through if isinstance(line.through, str) else self.origin
        if origin is None:
            return phrase(f"a {lie} {noun} through {{}}", self.place(GROUND, at))
        offset = 1j * way * ((at - ground.points[origin]) / way).imag
        place = (
            phrase("through {}", Name(origin)) if self.is_zero(abs(offset)) else self.offset(offset, origin)
        )
        return phrase(f"a {lie} {noun} {{}}", place)
