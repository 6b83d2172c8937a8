"""The problem in words: the user's own, or an exam question written from the data."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, Span, listed, phrase
from kinedraft.mechanism.model import (
    GROUND,
    AngleIs,
    Body,
    BodyLine,
    Contact,
    Disc,
    Drive,
    Mechanism,
    Placement,
    PointIs,
    PositionIs,
    Ring,
    Slider,
)
from kinedraft.sheets.linkage.data import acceleration_text, coordinates, degrees, length_text, speed_text
from kinedraft.sheets.questions import question
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.text.numbers import NBSP, stated, with_unit
from kinedraft.sheets.text.rich import Piece, Rich

_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:[cm]?m|ft|rpm|rad|rev|deg)\b)")


def statement(context: SheetContext) -> Rich:
    text = context.solved.problem.text
    if text is not None:
        # As in most markup, a blank line parts paragraphs and a single line end is only a space.
        paragraphs = (" ".join(part.split()) for part in text.replace("\r", "").split("\n\n"))
        joined = _BEFORE_UNIT.sub(NBSP, "\n".join(filter(None, paragraphs)))
        return (Piece(joined),) if joined else ()
    return context.spell.sentences(
        [*_StatementWriter(context.solved.mechanism).sentences(), *question(context)]
    )


def _span(start: str, end: str) -> Span:
    return Span(Name(start), Name(end))


def _sense(rate: float) -> str:
    return "anticlockwise" if rate > 0 else "clockwise"


class _StatementWriter:
    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        self.origin = next(iter(mechanism.ground.points), None)
        posed = [condition for condition in mechanism.pose if isinstance(condition, PointIs)]
        self.plotted = len(mechanism.ground.points) > 3 or bool(posed) or self.origin is None

    def sentences(self) -> Iterator[Fact]:
        mechanism = self.mechanism
        yield from self._ground()
        yield from self._links()
        for body in mechanism.bodies.values():
            yield from (self._placement(body, placement) for placement in body.placements)
        yield from (
            self._slider(s) for s in mechanism.sliders.values() if mechanism.bodies[s.guide].aims_at != s.pin
        )
        yield from map(self._disc, mechanism.discs.values())
        yield from map(self._contact, mechanism.contacts)
        if mechanism.pins:
            sizes: list[Fact] = [
                phrase("{} at {}", self._diameter(d), Name(pin)) for pin, d in mechanism.pins.items()
            ]
            yield phrase(
                "The pin diameters are {}." if sizes[1:] else "The pin's diameter is {}.", listed(sizes)
            )
        yield from self._pose()
        yield from (self._drive(drive) for drive in mechanism.drives if drive.speed is not None)

    def _length(self, length: float) -> str:
        return length_text(self.mechanism, length)

    def _diameter(self, length: float) -> str:
        return (
            with_unit(stated(length * 1000), "mm") if self.mechanism.unit[0] == "m" else self._length(length)
        )

    def _is_zero(self, length: float) -> bool:
        return abs(length) <= 1e-9 * self.mechanism.size

    def _at(self, point: str, at: complex) -> Fact:
        return phrase(f"{{}}{NBSP}{{}}", Name(point), coordinates(self.mechanism, at))

    def _from(self, offset: complex, origin: str) -> Fact:
        """150 mm to the right of and 20 mm above A."""
        parts = [
            f"{self._length(part)} {words[part > 0]}"
            for part, words in (
                (offset.real, ("to the left of", "to the right of")),
                (offset.imag, ("below", "above")),
            )
            if not self._is_zero(part)
        ]
        return phrase("{} {}", " and ".join(parts) or "at", Name(origin))

    def _place(self, body: str, where: str | complex) -> Fact:
        if isinstance(where, str):
            return Name(where)
        if self.plotted or body != GROUND or self.origin is None:
            return coordinates(self.mechanism, where)
        return phrase(
            "the point {}", self._from(where - self.mechanism.ground.points[self.origin], self.origin)
        )

    def _ground(self) -> Iterator[Fact]:
        points = self.mechanism.ground.points
        if self.origin is None:
            return
        if self.plotted:
            places = listed([self._at(point, at) for point, at in points.items()])
            yield phrase(
                "{} fixed (coordinates in {}).",
                phrase("{} are" if len(points) > 1 else "{} is", places),
                self.mechanism.unit[0],
            )
        elif len(points) == 1:
            yield phrase("{} is fixed.", Name(self.origin))
        else:
            home = points[self.origin]
            others: list[Fact] = [
                phrase("{} is {}", Name(point), self._from(at - home, self.origin))
                for point, at in list(points.items())[1:]
            ]
            fixed = listed([Name(point) for point in points])
            yield phrase(
                "{} are fixed: {}.", fixed, phrase("{}, and {}", *others) if others[1:] else others[0]
            )

    def _links(self) -> Iterator[Fact]:
        bodies = [body for body in self.mechanism.bodies.values() if body.kind != "ground"]
        bars: list[Fact] = [
            phrase(
                "{} = {}",
                _span(p, q),
                self._length(abs(body.points[q] - body.points[p])),
            )
            for body in bodies
            for p, q in body.bars
        ]
        if bars:
            yield phrase("The links are {}." if bars[1:] else "Link {}.", listed(bars))
        if unsized := [body.name for body in bodies if body.kind == "link" and not body.bars]:
            yield phrase(
                "{} are rigid links." if unsized[1:] else "{} is a rigid link.", listed(list(unsized))
            )
        for body in bodies:
            pivot = Name(next(iter(body.points)))
            if len(body.bars) > 1:
                yield phrase("{} is one rigid link.", body.name)
            if body.kind == "slotted":
                yield phrase(
                    "A block pinned at {} slides in a slotted lever pivoted at {}.",
                    Name(body.aims_at or ""),
                    pivot,
                )
            if body.kind == "cylinder":
                yield phrase(
                    "A cylinder pivoted at {} has its rod pinned at {}.", pivot, Name(body.aims_at or "")
                )

    def _body(self, name: str, start: str | None = None, end: str | None = None) -> Fact:
        body = self.mechanism.bodies[name]
        if start and end:
            return _span(start, end)
        if body.kind == "block":
            return phrase("the block at {}", Name(next(iter(body.points))))
        return "the frame" if name == GROUND else name

    def _placement(self, body: Body, placement: Placement) -> Fact:
        point, start, end = Name(placement.point), Name(placement.start), placement.end
        local = (body.points[placement.point] - body.points[placement.start]) / body.direction(
            placement.start, end
        )
        link, side = self._body(body.name, placement.start, end), "left" if local.imag > 0 else "right"
        line = link if end else "its line of sliding"
        if self._is_zero(local.imag):
            way = (
                ("towards {}" if local.real >= 0 else "on the side away from {}")
                if end
                else ("in the positive direction{}" if local.real >= 0 else "in the negative direction{}")
            )
            return phrase(
                f"{{}} is on {{}}, {{}} from {{}} {way}.",
                point,
                link,
                self._length(local.real),
                start,
                Name(end) if end else "",
            )
        if placement.form == "distances" and end:
            far = self._length(abs(body.points[placement.point] - body.points[end]))
            words = f"{{}} is fixed to {{}}, on its {side}, {{}} from {{}} and {{}} from {{}}."
            return phrase(words, point, link, self._length(abs(local)), start, far, Name(end))
        if placement.form == "polar":
            angle = cmath.phase(local)
            words = (
                f"{{}} is fixed to {{}}, {{}} from {{}} at {degrees(abs(angle))} {_sense(angle)} from {{}}."
            )
            return phrase(words, point, link, self._length(abs(local)), start, line)
        along = ("along " if local.real > 0 else "back along ") + ("it" if end else "its line of sliding")
        words = f"{{}} is fixed to {{}}, {{}} {along} from {{}} and {{}} to its {side}."
        return phrase(words, point, link, self._length(local.real), start, self._length(local.imag))

    def _slider(self, slider: Slider) -> Fact:
        track = slider.track
        if isinstance(track, Ring):
            carrier = "" if track.body == GROUND else phrase(" in {}", self._body(track.body))
            words = "A block at {} slides round a circular guide{} of radius {} about {}."
            return phrase(
                words,
                Name(slider.pin),
                carrier,
                self._length(track.radius),
                self._place(track.body, track.centre),
            )
        held = "that swivels on" if slider.pin in self.mechanism.ground.points else "at"
        return phrase(
            "A block {} {} slides along {}.", held, Name(slider.pin), self._line(track, "guide", "slot")
        )

    def _line(self, line: BodyLine, fixed: str, moving: str) -> Fact:
        if line.body == GROUND:
            return self._fixed_line(line, fixed)
        link = self._body(line.body, line.start, line.end)
        base = link if line.start and line.end else "that block's own line of sliding"
        slant = math.remainder(line.angle, math.pi)
        if line.start and abs(slant) < 1e-9 and not line.offset and line.through in (line.start, line.end):
            return link
        if abs(slant) < 1e-9:
            lie = "parallel to"
        else:
            lie = "square to" if math.isclose(abs(slant), math.pi / 2) else f"at {degrees(line.angle)} to"
        carrier = self.mechanism.bodies[line.body]
        if (
            carrier.kind == "block"
            and not (line.start or line.offset)
            and line.through == next(iter(carrier.points))
        ):
            words = f"a {moving} {{}}, fixed to the block there and {lie} that block's guide"
            return phrase(words, self._through(line))
        return phrase(f"a {moving} in {{}}, {{}}, {lie} {{}}", link, self._through(line), base)

    def _through(self, line: BodyLine) -> Fact:
        through = self._place(line.body, line.through)
        if not line.offset:
            return phrase("through {}", through)
        return phrase(
            "passing {} to the {} of {}",
            self._length(line.offset),
            "left" if line.offset > 0 else "right",
            through,
        )

    def _fixed_line(self, line: BodyLine, noun: str) -> Fact:
        ground = self.mechanism.ground
        at, way = line.within(ground)
        if min(abs(way.real), abs(way.imag)) > 1e-9:
            return phrase(
                f"a fixed {noun} at {degrees(cmath.phase(way))} to the +x axis, {{}}", self._through(line)
            )
        lie = "horizontal" if abs(way.real) > 0.5 else "vertical"
        origin = line.through if isinstance(line.through, str) else self.origin
        if origin is None:
            return phrase(f"a {lie} {noun} through {{}}", coordinates(self.mechanism, at))
        offset = 1j * way * ((at - ground.points[origin]) / way).imag
        place = (
            phrase("through {}", Name(origin)) if self._is_zero(abs(offset)) else self._from(offset, origin)
        )
        return phrase(f"a {lie} {noun} {{}}", place)

    def _disc(self, disc: Disc) -> Fact:
        centre, body = self._place(disc.body, disc.centre), self._body(disc.body)
        if not disc.radius:
            return phrase("The {} is a knife edge at {} on {}.", disc.name, centre, body)
        return phrase(
            "The {} (radius {}, centre {}) is fixed to {}.",
            disc.name,
            self._length(disc.radius),
            centre,
            body,
        )

    def _contact(self, contact: Contact) -> Fact:
        other = contact.against
        surface = (
            self._line(other, "surface", "flat face")
            if isinstance(other, BodyLine)
            else phrase("the {}", other.name)
        )
        inside = contact.inside and isinstance(other, Disc)
        if contact.rolls:
            return phrase(
                f"The {{}} rolls without slipping {'with internal contact ' * inside}on {{}}.",
                contact.disc.name,
                surface,
            )
        return phrase(
            f"The {{}} slides {'with internal contact ' * inside}against {{}}.", contact.disc.name, surface
        )

    def _pose(self) -> Iterator[Fact]:
        facts: list[Fact] = []
        for condition in self.mechanism.pose:
            if isinstance(condition, AngleIs):
                facts.append(self._angle(condition))
            elif isinstance(condition, PositionIs):
                facts.append(self._position(condition))
            else:
                facts.append(
                    phrase("{} is at {}", Name(condition.point), coordinates(self.mechanism, condition.at))
                )
        if facts:
            yield phrase("At the instant shown {}.", listed(facts))

    def _angle(self, condition: AngleIs) -> Fact:
        link = self._body(condition.body, condition.start, condition.end)
        if condition.typed:
            return phrase("{} is {}", link, condition.typed)
        base: Fact = "the +x axis"
        if condition.reference != GROUND or condition.reference_start:
            base = self._body(condition.reference, condition.reference_start, condition.reference_end)
        if not condition.angle:
            return phrase("{} points along {}", link, base)
        return phrase(
            "{} is {} {} from {}", link, degrees(abs(condition.angle)), _sense(condition.angle), base
        )

    def _position(self, condition: PositionIs) -> Fact:
        slider = self.mechanism.sliders[condition.slider]
        track, length = slider.track, self._length(condition.position)
        if isinstance(track, Ring):
            angle = condition.position / track.radius
            return phrase(
                f"{{}} is {{}} ({degrees(abs(angle))}) {_sense(angle)} round its guide",
                Name(slider.pin),
                length,
            )
        start = self._place(track.body, track.through)
        return phrase("{} is {} along its guide from {}", Name(slider.pin), length, start)

    def _drive(self, drive: Drive) -> Fact:
        speed, acceleration = drive.speed or 0.0, drive.acceleration
        if drive.slider:
            return self._sliding_drive(drive, speed, acceleration)
        link = self._body(drive.body, drive.start, drive.end)
        motion = (
            f"turns at {'a steady ' * (not acceleration)}{speed_text(drive)} {_sense(speed)}"
            if speed
            else "is at rest"
        )
        more = (
            f", with an angular acceleration of {acceleration_text(drive)} {_sense(acceleration)}"
            if acceleration
            else ""
        )
        return phrase("{} {}{}." if drive.start else "The link, {}, {}{}.", link, motion, more)

    def _sliding_drive(self, drive: Drive, speed: float, acceleration: float) -> Fact:
        slider = self.mechanism.sliders[drive.slider or ""]
        track, guide = slider.track, self.mechanism.bodies[slider.guide]
        rate = f"{'a steady ' * (not acceleration)}{speed_text(drive)}"
        more = (
            f", {'speeding up' if acceleration * speed > 0 else 'slowing'} at {acceleration_text(drive)}"
            if acceleration
            else ""
        )

        def way(sign: float) -> Fact:
            if isinstance(track, Ring):
                return _sense(sign)
            if guide.aims_at == slider.pin:
                return phrase("away from {}" if sign > 0 else "towards {}", Name(next(iter(guide.points))))
            along = track.within(guide)[1] * math.copysign(1, sign)
            if slider.guide != GROUND:
                return "forwards along its slot" if sign > 0 else "backwards along its slot"
            if abs(along.imag) < 1e-9:
                return "to the right" if along.real > 0 else "to the left"
            return ("up" if along.imag > 0 else "down") + (
                " its guide" if abs(along.real) > 1e-9 else "wards"
            )

        if not speed:
            start = (
                phrase(", with an acceleration of {} {}", acceleration_text(drive), way(acceleration))
                if acceleration
                else ""
            )
            return phrase("{} is at rest{}.", Name(slider.pin), start)
        if guide.kind == "cylinder":
            return phrase(f"The cylinder {'extends' if speed > 0 else 'retracts'} at {{}}{{}}.", rate, more)
        return phrase("{} moves {} at {}{}.", Name(slider.pin), way(speed), rate, more)
