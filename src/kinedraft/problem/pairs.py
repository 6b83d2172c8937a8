"""[sliders], [discs] and [[contacts]]: the pairs that are not pins."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial

from kinedraft.errors import Fix, InputError, nearest
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND, Body, BodyLine, Contact, Disc, Ring, Shape, Slider
from kinedraft.mechanism.naming import NamedLink, find_span, point_name
from kinedraft.problem.entries import Ruler, TomlTable, as_angle, as_truth, several, under
from kinedraft.problem.wheels import RimReader, disc_entries, find_disc, numbered
from kinedraft.units.numbers import plain, shown

_LINE_KEYS = ("on", "through", "angle", "offset")
_RING_KEYS = ("on", "centre", "radius")
CONTACT_KEYS = ("disc", "against", "inside", "rolls", "pressure_angle")


@frozen
class Slot:
    """A slider before its track is read: a lever's name, or the entry under [sliders]."""

    name: str
    pin: str
    track: str | TomlTable

    @property
    def block(self) -> Body:
        return Body(f"slider {self.name}", "block", {self.pin: 0j})


def list_slots(links: Iterable[Body], sliders: TomlTable, notices: list[str]) -> list[Slot]:
    tracks: list[tuple[str, str | TomlTable]] = [(link.aims_at, link.name) for link in links if link.aims_at]
    for name, value, key in sliders.entries():
        with under(key):
            if value == []:
                raise InputError("the list has no line in it.", 'Write a line, such as { through = "O" }.')
            pin = point_name(name)
            for entry in several(value, key, _LINE_KEYS + _RING_KEYS[1:]):
                if any(pin == other and _is_same(pin, track, entry) for other, track in tracks):
                    notices.append(
                        f"{entry.key} is left out, because {pin} already has a block on that track."
                    )
                else:
                    tracks.append((pin, entry))
    slots: dict[str, Slot] = {}
    for pin, track in tracks:
        name = numbered(pin, slots)
        slots[name] = Slot(name, pin, track)
    return list(slots.values())


def _is_same(pin: str, track: str | TomlTable, entry: TomlTable) -> bool:
    """A slotted lever or a cylinder comes with its block."""
    if isinstance(track, str):
        return dict(entry.raw) in ({"on": track}, {"on": pin + track.removesuffix(pin)})
    return dict(entry.raw) == dict(track.raw)


@frozen
class PairReader:
    bodies: Mapping[str, Body]
    ruler: Ruler
    posed: Shape
    notices: list[str]

    def slider(self, slot: Slot) -> Slider:
        track: BodyLine | Ring
        if isinstance(slot.track, str):
            pivot = next(iter(self.bodies[slot.track].points))
            track, key = BodyLine(slot.track, pivot, pivot, slot.pin), f"links.{slot.track}"
        elif "centre" in slot.track or "radius" in slot.track:
            entry, key = TomlTable(slot.track.raw, slot.track.key, _RING_KEYS), slot.track.key
            track = Ring(*self._centre(entry), entry.need("radius", self.ruler.size, "100"))
        else:
            track, key = self._line(slot.track, self.posed.get(slot.pin)), slot.track.key
        if slot.pin in self.bodies[track.body].points:
            guide = "the ground" if track.body == GROUND else track.body
            raise InputError(
                f"{slot.pin} is fixed in {guide}, so it cannot also slide on it.",
                f"Take {slot.pin} off {guide}, or say with on = which other link carries the track.",
                key=key,
            )
        return Slider(slot.name, slot.pin, track)

    def discs(self, top: TomlTable, wheels: Mapping[str, TomlTable], rims: RimReader) -> dict[str, Disc]:
        """The wheels' own rims, and then the others."""
        discs = {
            name: rims.rim(name, entry, name, next(iter(self.bodies[name].points)))
            for name, entry in wheels.items()
        }
        for name, entry in disc_entries(top).items():
            self._check_carried(name, entry)
            discs[name] = rims.rim(name, entry, *self._centre(entry), edge=True)
        return discs

    def _check_carried(self, name: str, entry: TomlTable) -> None:
        """A disc on no link is fixed. If its centre moves, it is most likely a wheel that turns there."""
        centre = entry.value("centre", None)
        if "on" in entry or not isinstance(centre, str):
            return
        point = entry.need("centre", point_name)
        carriers = [body.name for body in self.bodies.values() if point in body.points]
        if GROUND in carriers:
            return
        remedy = f"If it turns on {point} as a link of its own, move it from [discs] to [wheels]."
        fixes = [Fix(dict(entry.raw), f"wheels.{name}", drop=entry.key)]
        if carriers:
            on = carriers[0].removeprefix("slider ")
            remedy += f' If it is in one piece with {carriers[0]}, add on = "{on}".'
            fixes.append(Fix(on, entry.path("on")))
        raise InputError(f"{point} is not a fixed point.", remedy, key=entry.path("centre"), fixes=fixes)

    def contacts(self, top: TomlTable, discs: Mapping[str, Disc]) -> list[Contact]:
        contacts: list[Contact] = []
        for entry in top.tables("contacts", CONTACT_KEYS):
            contact = self._contact(entry, discs)
            if any({c.disc, c.against} == {contact.disc, contact.against} for c in contacts):
                raise InputError("the same contact is given twice.", "Keep one.", key=entry.key)
            contacts.append(contact)
        return contacts

    def _contact(self, entry: TomlTable, discs: Mapping[str, Disc]) -> Contact:
        def disc_or_line(value: object) -> Disc | BodyLine:
            if isinstance(value, str):
                return find_disc(value, discs)
            return self._line(entry.table("against", _LINE_KEYS), None)

        disc = entry.need("disc", lambda name: find_disc(name, discs), '"wheel"')
        against = entry.need("against", disc_or_line, '"gear" or against = { through = [0, 0], angle = 0 }')
        toothed = bool(disc.teeth or (isinstance(against, Disc) and against.teeth))
        inside, rolls = entry.get("inside", as_truth, False), entry.get("rolls", as_truth, toothed)
        if toothed and not rolls:
            fix = Fix(drop=entry.path("rolls"))
            raise InputError("teeth cannot slip.", "Leave out rolls.", key=fix.drop, fixes=[fix])
        contact = Contact(disc.name, disc, against, inside, rolls)
        if "pressure_angle" in entry:
            contact = replace(contact, pressure_angle=entry.need("pressure_angle", _pressure_angle))
            if not contact.rolls:
                cause = "a pressure angle is for gear teeth, and this contact slips."
                raise InputError(
                    cause, "Add rolls = true, or leave it out.", key=entry.path("pressure_angle")
                )
        with under(entry.key):
            _check_contact(contact)
        return contact

    def _on(self, entry: TomlTable) -> NamedLink:
        return entry.get("on", lambda name: find_span(name, self.bodies), NamedLink(GROUND))

    def _first_point(self, span: NamedLink) -> str:
        points = self.bodies[span.body].points
        return span.start if span.start and span.start in points else next(iter(points))

    def _centre(self, entry: TomlTable) -> tuple[str, str | complex]:
        span = self._on(entry)
        if span.body != GROUND and "centre" not in entry:
            return span.body, self._first_point(span)
        return span.body, entry.need("centre", lambda value: self._where(value, span.body, entry), '"C"')

    def _where(self, value: object, name: str, entry: TomlTable) -> str | complex:
        """A point of a body, or coordinates on the ground."""
        body = self.bodies[name]
        if isinstance(value, str):
            point = point_name(value)
            if point in body.points:
                return point
            carrier = next((other.name for other in self.bodies.values() if point in other.points), None)
            if name == GROUND and carrier:
                fix = Fix(carrier.removeprefix("slider "), entry.path("on"))
                remedy = f'Add on = "{fix.value}" if it moves with that link.'
                raise InputError(f"{point} is not a fixed point.", remedy, fixes=[fix])
            raise InputError(f"{point} is not a point of {name}.", nearest(point, body.points))
        if name != GROUND:
            raise InputError(
                f"{shown(value)} is not a point of {name}; coordinates are for the ground only.",
                f"Name one of {', '.join(body.points)}, or add a point under [points].",
            )
        return self.ruler.place(value)

    def _line(self, entry: TomlTable, posed: complex | None) -> BodyLine:
        span = self._on(entry)
        fixed = span == NamedLink(GROUND)
        angle = entry.get("angle", _fixed_slope if fixed else as_angle, 0.0)
        read = partial(self.ruler.across, left=cmath.rect(1, angle) * 1j) if fixed else self.ruler.signed
        offset = entry.get("offset", read, 0.0)
        line = BodyLine(span.body, 0j, span.start, span.end, angle, offset)
        if "through" in entry:
            return replace(
                line, through=entry.need("through", lambda value: self._where(value, span.body, entry))
            )
        if span != NamedLink(GROUND):
            return replace(line, through=self._first_point(span))
        ground = self.bodies[GROUND]
        if posed is not None and not offset:
            across = (posed / line.within(ground)[1]).imag
            if abs(across) > 1e-12 * abs(posed):
                return replace(line, through=posed)
        elif ground.points and 0 not in ground.points.values():
            self.notices.append(
                f"The line of {entry.key} is taken through [0, 0]. To choose its place, add through = to it."
            )
        return replace(line, through=next((point for point, at in ground.points.items() if at == 0), 0j))


def _check_contact(contact: Contact) -> None:
    disc, against = contact.disc, contact.against
    if disc.body == against.body:
        raise InputError(
            f"both sides of the contact are fixed in {disc.body}.",
            "Put one of them on another link with on =.",
        )
    if isinstance(against, BodyLine):
        if contact.inside:
            raise InputError("a disc cannot be inside a line.", "Leave out inside.")
    elif contact.inside and disc.radius == against.radius:
        raise InputError("a disc cannot run inside one of the same size.", "Change a radius.")
    elif (
        disc.teeth
        and against.teeth
        and not math.isclose(disc.radius / disc.teeth, against.radius / against.teeth)
    ):
        raise InputError(
            f"{disc.name} and {against.name} have teeth of different sizes.", "Give them one module."
        )
    elif disc.radius == against.radius == 0:
        raise InputError("two knife edges cannot stay in contact.", "Give one of them a radius.")
    if contact.rolls and 0 in (disc.radius, against.radius if isinstance(against, Disc) else 1):
        raise InputError("a knife edge cannot roll.", "Give it a radius, or leave out rolls.")


def _pressure_angle(value: object) -> float:
    if not 0 <= (angle := as_angle(value)) <= math.pi / 4:
        raise InputError(
            f"{shown(value)} is not between 0° and 45°.", "Gear teeth usually have 20°, 14.5° or 25°."
        )
    return angle


def _fixed_slope(value: object) -> float:
    return as_angle({"horizontal": 0, "vertical": 90}.get(plain(str(value)), value))
