"""Keeps track of what a statement has told, so that each size is given once, where its part is first met."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, opening, phrase
from kinedraft.mechanism.model import GROUND, Body, Disc, Ring, Slider
from kinedraft.mechanism.roles import disc_words
from kinedraft.methods.assembly.sizes import span
from kinedraft.sheets.linkage.data import coordinates
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement.points import placed_point
from kinedraft.sheets.statement.referrer import Referrer
from kinedraft.sheets.text.numbers import NBSP


class Narrator(Referrer):
    def __init__(self, context: SheetContext) -> None:
        super().__init__(context)
        mechanism = self.mechanism
        self.met: list[str] = []  # the moving bodies
        self.sliders = list(mechanism.sliders.values())  # this and the next three: those still to be told
        self.contacts = list(mechanism.contacts)
        self.discs = list(mechanism.discs.values())
        self.fixed = list(mechanism.ground.points)
        self.modules = {self.module(disc) for disc in self.discs if disc.teeth}
        self._first_fixed = ""
        self._last_guide: Fact = ""
        self.subject = ""  # the body that the next sentence may call "it"
        self._sequels: list[Fact] = []

    def module(self, disc: Disc) -> str:
        return self.length(2 * disc.radius / disc.teeth)

    def pins_of(self, body: str) -> dict[str, list[str]]:
        """Its moving pins, each with the other bodies there."""
        carriers = {point: self.mechanism.carriers[point] for point in self.mechanism.bodies[body].points}
        return {
            point: [other for other in there if other != body]
            for point, there in carriers.items()
            if there[1:] and GROUND not in there
        }

    def pivot(self, body: str) -> str | None:
        return next(
            (p for p in self.mechanism.bodies[body].points if p in self.mechanism.ground.points), None
        )

    def fixed_guide(self, body: str) -> Slider | None:
        return next((s for s in self.sliders if s.block == body and s.guide == GROUND), None)

    def whole_disc(self, name: str) -> Disc | None:
        """The disc that a body is no more than: a wheel, or a cam whose "link" is only its eccentricity."""
        body = self.mechanism.bodies[name]
        if body.kind == "wheel":
            return self.mechanism.discs[name]
        discs = [disc for disc in self.mechanism.discs.values() if disc.body == name]
        slotted = any(slider.guide == name for slider in self.mechanism.sliders.values())
        if body.kind != "link" or len(body.points) != 2 or len(discs) != 1 or slotted:
            return None
        within = all(abs(at) <= discs[0].radius * (1 + 1e-9) for at in body.points.values())
        return discs[0] if within and discs[0].centre in body.points else None

    def meet(self, name: str, sized: bool = True) -> Fact:
        """A body's name, and the first time its size: the coupler BC (150 mm)."""
        if disc := self.whole_disc(name):
            return self.meet_disc(disc)
        if not self._note(name) or not sized:
            return self.part(name)
        sizes = self.bars(name)
        if len(self.mechanism.bodies[name].bars) > 1:
            link = self.part(name) if name in self.nouns else phrase("the rigid link {}", name)
            lengths: list[Fact] = [phrase("{} = {}", *size) for size in sizes]
            return phrase("{} ({})", link, listed(lengths)) if lengths else link
        return phrase("{} ({})", self.part(name), sizes[0][1]) if sizes else self.part(name)

    def bars(self, name: str) -> list[tuple[Fact, str]]:
        """The lengths that the problem gives of a link."""
        body = self.mechanism.bodies[name]
        return [
            (span(p, q), self.length(abs(body.points[q] - body.points[p])))
            for p, q in body.bars
            if not {p + q, q + p} & self.mechanism.unknowns.keys()
        ]

    def meet_disc(self, disc: Disc) -> Fact:
        """The pinion (18 teeth); the fixed ring (radius 120 mm, centre O)."""
        name: Fact = disc_words(self.mechanism, disc)
        if disc not in self.discs:
            return name
        self.discs.remove(disc)
        body, whole = self.mechanism.bodies[disc.body], self.whole_disc(disc.body)
        if not disc.radius:
            if body.kind == "block" and disc.centre == next(iter(body.points)):
                return "the knife edge"
            return phrase("the knife edge at {}", self.place(disc.body, disc.centre))
        if whole == disc:
            self._note(disc.body)
        data: list[Fact] = [self._size(disc)]
        shaft = (whole.centre if whole != disc else self.pivot(disc.body)) if whole else None
        if disc.centre != shaft:
            fixed = isinstance(disc.centre, str) and disc.body == GROUND
            data.append(
                phrase(
                    "centre {}", self.at(str(disc.centre)) if fixed else self.place(disc.body, disc.centre)
                )
            )
        if whole == disc and body.kind == "link":
            self._sequels += self._second_point(body, disc)
        return phrase("{} ({})", name, phrase(", ".join(["{}"] * len(data)), *data))

    def _size(self, disc: Disc) -> str:
        if disc.teeth:
            return f"{disc.teeth}{NBSP}teeth" + (
                f", module {self.module(disc)}" if self.modules - {self.module(disc)} else ""
            )
        return (
            f"diameter {self.length(2 * disc.radius)}"
            if disc.by_diameter
            else f"radius {self.length(disc.radius)}"
        )

    def _second_point(self, body: Body, disc: Disc) -> Iterator[Fact]:
        other = next(point for point in body.points if point != disc.centre)
        for _, length in self.bars(body.name):
            if other in self.mechanism.ground.points:
                yield phrase("The eccentricity {} is {}.", span(other, str(disc.centre)), length)
            else:
                wheel = disc_words(self.mechanism, disc)
                yield phrase(
                    "{} is a point of {}, {} from {}.", Name(other), wheel, length, Name(str(disc.centre))
                )

    def _note(self, name: str) -> bool:
        """Whether the body is met for the first time."""
        if name in self.met or name == GROUND:
            return False
        self.met.append(name)
        body = self.mechanism.bodies[name]
        self._sequels += [placed_point(self, body, placement) for placement in body.placements]
        return True

    def sequels(self) -> list[Fact]:
        """The sentences that the bodies just met still need."""
        sentences, self._sequels = self._sequels, []
        return sentences

    def at(self, point: str) -> Fact:
        """A fixed point, and the first time where it is: D, 150 mm to the right of A."""
        if point not in self.fixed:
            return Name(point)
        self.fixed.remove(point)
        places, first = self.mechanism.ground.points, self._first_fixed
        self._first_fixed = first or point
        if point in self.mechanism.laid_out:
            return Name(point)
        if self.plotted:
            return phrase(f"{{}}{NBSP}{{}}", Name(point), coordinates(self.mechanism, places[point]))
        if not first or self.origin is None:
            return Name(point)
        # The problem's own sizes are those from its first fixed point.
        base = first if point == self.origin else self.origin
        return phrase("{}, {}", Name(point), self.offset(places[point] - places[base], base))

    def guide(self, slider: Slider) -> Fact:
        """Along a horizontal guide through O."""
        self.sliders.remove(slider)
        self._note(slider.block)
        track = slider.track
        if isinstance(track, Ring):
            carrier = "" if track.body == GROUND else phrase(" in {}", self.body(track.body))
            centre = self.place(track.body, track.centre)
            if track.body == GROUND and isinstance(track.centre, str):
                centre = self.at(track.centre)
            words = "round a circular guide{} of radius {} about {}"
            return phrase(words, carrier, self.length(track.radius), centre)
        if self.origin and not self._first_fixed and track.body == GROUND and not self.plotted:
            self.at(self.origin)  # the guide is placed from it
        line = self.line(track, "guide", "slot")
        same, self._last_guide = line == self._last_guide, line
        return "along the same line" if same else phrase("along {}", line)

    def held(self, name: str) -> Fact:
        """How a body just met is joined to the frame, as a clause: ", pivoted at D, 150 mm below A"."""
        if slider := self.fixed_guide(name):
            return phrase(", which moves {}", self.guide(slider))
        if name == GROUND or (pivot := self.pivot(name)) is None:
            return ""
        return phrase(
            ", which turns about {}" if self.whole_disc(name) else ", pivoted at {}", self.at(pivot)
        )

    def introduced(self, name: str) -> Fact:
        """A body at the end of a sentence, with its size and its pivot or guide if they are still to tell."""
        return self.meet(name) if name in self.met else phrase("{}{}", self.meet(name), self.held(name))

    def alone(self, name: str, motion: Fact = "") -> Fact:
        """A sentence about one body, without its full stop or capital. `motion` is "at 60 rpm clockwise"."""
        body, sizes = self.mechanism.bodies[name], self.bars(name)
        plain = len(body.bars) == len(sizes) == 1 and not self.whole_disc(name)
        subject = self.meet(name, sized=not plain)
        facts: list[Fact] = [f"is {sizes[0][1]} long"] if plain else []
        pivot, motion = self.pivot(name), motion and phrase(" {}", motion)
        if slider := self.fixed_guide(name):
            facts.append(phrase("moves {}", self.guide(slider)))
        elif pivot and (
            motion or self.whole_disc(name) or self.nouns.get(name, "").endswith(("crank", "arm"))
        ):
            where = self.at(pivot)
            comma = "," if motion and not isinstance(where, Name) and not self.plotted else ""
            verb = "swings" if self.nouns.get(name, "").endswith("rocker") else "turns"
            facts.append(phrase("{} about {}{}{}", verb, where, comma, motion))
        elif pivot:
            facts.append(phrase("is pivoted at {}", self.at(pivot)))
        elif motion:
            facts.append(phrase("turns{}", motion))
        for pin, others in self.pins_of(name).items():
            for other in (other for other in others if other in self.met):
                if self.whole_disc(name) and not facts:
                    facts.append(phrase("turns on the pin {} of {}", Name(pin), self.meet(other)))
                elif self.whole_disc(other):
                    facts.append(phrase("carries {}", self.meet(other)))
        free = "is free to turn" if body.kind == "wheel" else "is rigid"
        return phrase("{} {}", subject, listed(facts or [free]))


def sentence(words: str, subject: Fact, *facts: Fact) -> Fact:
    """It begins with `subject`."""
    return phrase("{}" + words, opening(subject), *facts)
