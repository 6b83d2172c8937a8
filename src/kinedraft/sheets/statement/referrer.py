"""How a statement refers to lengths, places, links and lines."""

from __future__ import annotations

import math

from kinedraft.board.facts import Fact, Name, phrase
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.roles import disc_words, roles
from kinedraft.methods.assembly.branches import is_square, way_words
from kinedraft.methods.assembly.sizes import span
from kinedraft.sheets.linkage.data import coordinates, degrees, length_text, slant_of
from kinedraft.sheets.section import SheetContext


class Referrer:
    def __init__(self, context: SheetContext) -> None:
        self.context = context
        self.mechanism = mechanism = context.solved.mechanism
        self.kind, self.nouns = roles(mechanism)
        self.origin = next(iter(mechanism.ground.points), None)
        tracks = [*(s.track for s in mechanism.sliders.values()), *(c.against for c in mechanism.contacts)]
        lines = dict.fromkeys(t for t in tracks if isinstance(t, BodyLine) and t.body == GROUND)
        starts = {line.within(mechanism.ground)[0] for line in lines}
        posed = [condition.point for condition in mechanism.stated_pose if isinstance(condition, PointIs)]
        # With no fixed point, two guides need no coordinates if they are measured from where they meet.
        meeting = self.origin is None and not posed and len(starts) == 1 < len(lines)
        self.corner = starts.pop() if meeting else None
        self.floor = _floor(mechanism, posed, list(lines))
        bare = self.origin is None and not meeting
        self.plotted = not self.floor and (len(mechanism.ground.points) > 4 or len(posed) > 1 or bare)

    def length(self, length: float) -> str:
        return length_text(self.mechanism, length)

    def is_zero(self, length: float) -> bool:
        return abs(length) <= 1e-9 * self.mechanism.size

    def turn(self, body: str) -> complex:
        """The direction of a body's own +x in the figure."""
        return complex(self.context.solved.space.frames[body].turn)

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
        if body == GROUND and where == self.corner:
            return "the point where the guides meet"
        if self.plotted or body != GROUND or self.origin is None:
            return coordinates(self.mechanism, where)
        offset = where - self.mechanism.ground.points[self.origin]
        if self.is_zero(abs(offset)):
            return Name(self.origin)
        return phrase("the point {}", self.offset(offset, self.origin))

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

    def part(self, name: str) -> Fact:
        """The crank AB; the link CD; the slider E; gear F."""
        kind = self.mechanism.bodies[name].kind
        if kind in ("ground", "block", "wheel"):
            return self.body(name)
        usual = {"slotted": "slotted lever", "cylinder": "cylinder"}.get(kind, "link")
        return phrase(f"the {self.nouns.get(name, usual)} {{}}", name)

    def role(self, name: str) -> Fact:
        """The coupler, if there is only one; else as `part`."""
        noun = self.nouns.get(name)
        return f"the {noun}" if list(self.nouns.values()).count(noun or "") == 1 else self.part(name)

    def line(self, line: BodyLine, fixed: str, moving: str) -> Fact:
        """`fixed` and `moving` are its nouns, on the frame and on a link."""
        if line.body == GROUND:
            return self._fixed_line(line, fixed)
        carrier, link = self.mechanism.bodies[line.body], self.body(line.body, line.start, line.end)
        slant = math.remainder(line.angle, math.pi)
        if line.start and abs(slant) < 1e-9 and line.through in (line.start, line.end):
            aside = f"{self.length(line.offset)} {self._side(line)}"
            return (
                phrase(f"a {moving} that is parallel to {{}} and {aside} it", link) if line.offset else link
            )
        if abs(slant) < 1e-9:
            lie = "parallel to"
        elif math.isclose(abs(slant), math.pi / 2):
            lie = "perpendicular to"
        else:
            lie = f"at {degrees(slant_of(line))} anticlockwise from"
        base = link if line.start and line.end else phrase("the line that {} slides along", link)
        if carrier.kind == "wheel" and not line.start:
            base = "the horizontal at this instant"
        central = not (line.start or line.offset) and line.through == next(iter(carrier.points))
        if carrier.kind != "block" or not central:
            return phrase(f"a {moving} in {{}}, {{}}, {lie} {{}}", link, self._through(line), base)
        way, joint = line.within(carrier)[1] * self.turn(line.body), "in" if moving == "slot" else "of"
        guided = any(s.block == line.body and s.guide == GROUND for s in self.mechanism.sliders.values())
        if guided and is_square(way):
            return phrase(f"the {_lie(way)} {moving} {joint} {{}}", self.role(line.body))
        if guided:
            return phrase(f"{{}}'s {moving}, which {_rising(way)}", self.role(line.body))
        return phrase(f"a {moving} {joint} {{}}, {lie} {{}}", link, base)

    def _through(self, line: BodyLine) -> Fact:
        through = self.place(line.body, line.through)
        if not line.offset:
            return phrase("through {}", through)
        return phrase(f"passing {{}} {self._side(line)} {{}}", self.length(line.offset), through)

    def _side(self, line: BodyLine) -> str:
        """Which way it is offset, as the figure shows it."""
        return way_words(
            1j * line.offset * line.within(self.mechanism.bodies[line.body])[1] * self.turn(line.body)
        )

    def _fixed_line(self, line: BodyLine, noun: str) -> Fact:
        ground = self.mechanism.ground
        at, way = line.within(ground)
        if not is_square(way):
            rises = _rising(way)
            if at == self.corner or self.floor:
                return f"a {noun} that {rises}"
            through = self.place(GROUND, line.through)
            if line.offset:
                passes = phrase("passes {} from {}", self.length(line.offset), through)
                return phrase(f"a {noun} that {rises} and {{}}, {self._side(line)} it", passes)
            if isinstance(through, Name):
                return phrase(f"a {noun} through {{}} that {rises}", through)
            return phrase(f"a {noun} that {rises} and passes through {{}}", through)
        origin = line.through if isinstance(line.through, str) else self.origin
        if line == self.floor and noun == "guide":
            return "the same surface"
        if at == self.corner or line == self.floor:
            return f"a {_lie(way)} {noun}"
        if self.floor:
            height = (at - self.floor.within(ground)[0]).imag
            where = (
                "level with" if self.is_zero(height) else f"{self.length(height)} {way_words(1j * height)}"
            )
            return f"a horizontal {noun} {where} the surface"
        if origin is None:
            return phrase(f"a {_lie(way)} {noun} through {{}}", self.place(GROUND, at))
        offset = 1j * way * ((at - ground.points[origin]) / way).imag
        place = (
            phrase("through {}", Name(origin)) if self.is_zero(abs(offset)) else self.offset(offset, origin)
        )
        return phrase(f"a {_lie(way)} {noun} {{}}", place)


def _lie(way: complex) -> str:
    return "horizontal" if abs(way.real) > 0.5 else "vertical"


def _floor(mechanism: Mechanism, posed: list[str], lines: list[BodyLine]) -> BodyLine | None:
    """The surface that a loose wheel rolls on, if all else can be placed from it without coordinates."""
    if mechanism.ground.points or any(
        isinstance(condition, PositionIs) for condition in mechanism.stated_pose
    ):
        return None
    level = all(abs(line.within(mechanism.ground)[1].imag) < 1e-9 for line in lines)
    for contact in mechanism.contacts if level or not lines[1:] else ():
        if (
            isinstance(contact.against, BodyLine)
            and contact.against in lines
            and posed == [contact.disc.centre]
        ):
            return contact.against
    return None


def _rising(way: complex) -> str:
    side = "right" if way.real * way.imag > 0 else "left"
    return f"rises to the {side} at {degrees(abs(math.atan(way.imag / way.real)))}"
