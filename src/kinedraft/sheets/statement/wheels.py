"""Wheels, gears, cams and belts, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, opening, phrase
from kinedraft.mechanism.model import GROUND, BodyLine, Contact, Disc
from kinedraft.mechanism.roles import disc_words, racks
from kinedraft.mechanism.topology import held_apart
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.statement.chain import placements
from kinedraft.sheets.statement.referrer import Referrer


def wheels(refer: Referrer) -> Iterator[Fact]:
    mechanism = refer.mechanism
    modules = {_module(refer, disc) for disc in mechanism.discs.values() if disc.teeth}
    yield from (_disc(refer, disc, len(modules) > 1) for disc in mechanism.discs.values())
    for body in mechanism.bodies.values():
        if body.kind == "wheel":
            yield from placements(refer, body)
    if len(modules) == 1:
        yield f"The module is {modules.pop()}."
    contacts = [contact for contact in mechanism.contacts if contact.against.body not in mechanism.belts]
    if meshes := [contact for contact in contacts if _is_toothed(contact)]:
        yield _meshes(refer, meshes)
    yield from (_contact(refer, contact) for contact in contacts if contact not in meshes)
    yield from (_belt(refer, name) for name in mechanism.belts)


def _module(refer: Referrer, disc: Disc) -> str:
    return refer.length(2 * disc.radius / disc.teeth)


def _is_toothed(contact: Contact) -> bool:
    return bool(contact.disc.teeth or (isinstance(contact.against, Disc) and contact.against.teeth))


def _size(refer: Referrer, disc: Disc, with_module: bool) -> str:
    if disc.teeth:
        return f"with {disc.teeth} teeth" + (f" of module {_module(refer, disc)}" if with_module else "")
    if disc.by_diameter:
        return f"of diameter {refer.length(2 * disc.radius)}"
    return f"of radius {refer.length(disc.radius)}"


def _disc(refer: Referrer, disc: Disc, with_module: bool) -> Fact:
    mechanism = refer.mechanism
    centre, body = refer.place(disc.body, disc.centre), refer.body(disc.body)
    name, size = opening(disc_words(mechanism, disc)), _size(refer, disc, with_module)
    if not disc.radius:
        return phrase("{} is a knife edge at {} on {}.", name, centre, body)
    hub = mechanism.discs.get(disc.body) if mechanism.bodies[disc.body].kind == "wheel" else None
    if hub is None or hub.centre != disc.centre:
        return phrase("{}, {} and centre {}, is fixed to {}.", name, size, centre, body)
    if hub != disc:
        return phrase("{}, {}, turns as one with {}.", name, size, body)
    bearings = [other for other in mechanism.carriers[str(disc.centre)] if other != disc.body]
    if GROUND in bearings:
        return phrase("{}, {}, turns about {}.", name, size, centre)
    if not bearings:
        return phrase("{}, {}, has its centre at {}.", name, size, centre)
    return phrase("{}, {}, turns on the pin {} of {}.", name, size, centre, refer.part(bearings[0]))


def _meshes(refer: Referrer, contacts: list[Contact]) -> Fact:
    """Gear A meshes with gear B, and gear C with gear D."""
    parts: list[Fact] = []
    for contact in contacts:
        own, other = disc_words(refer.mechanism, contact.disc), contact.against
        mate = (
            refer.line(other, "rack", "rack")
            if isinstance(other, BodyLine)
            else disc_words(refer.mechanism, other)
        )
        if contact.name in racks(refer.mechanism):
            mate = refer.part(other.body)
        how = "internally with" if contact.inside else "with"
        parts.append(
            phrase("{} {} {}", own, how, mate)
            if parts
            else phrase("{} meshes {} {}", opening(own), how, mate)
        )
    return phrase("{}.", listed(parts))


def _contact(refer: Referrer, contact: Contact) -> Fact:
    other = contact.against
    surface = (
        refer.line(other, "surface", "flat face")
        if isinstance(other, BodyLine)
        else disc_words(refer.mechanism, other)
    )
    name = opening(disc_words(refer.mechanism, contact.disc))
    inside = "with internal contact " if contact.inside else ""
    if contact.rolls:
        return phrase(f"{{}} rolls without slipping {inside}on {{}}.", name, surface)
    return phrase(f"{{}} slides {inside}against {{}}.", name, surface)


def _belt(refer: Referrer, name: str) -> Fact:
    mechanism, (first, second) = refer.mechanism, refer.mechanism.belts[name]
    noun, crossed = name.rstrip("0123456789 "), first.side != second.side
    wheel, other = (disc_words(mechanism, contact.disc) for contact in (first, second))
    if held_apart(mechanism, first.disc, second.disc) and first.disc.radius and second.disc.radius:
        kind = "A crossed" if crossed else "An open" if noun == "belt" else "A"
        return phrase("{} {} runs from {} to {} without slipping.", kind, noun, wheel, other)
    pose = Pose(mechanism, refer.context.solved.space.frames)
    # A wheel is named before a point that the cord is tied to.
    ends = [_cord_end(pose, end) for end in sorted((first, second), key=lambda end: not end.disc.radius)]
    return phrase("One end of a taut {} is {}. The other is {}.", noun, *ends)


def _cord_end(pose: Pose, end: Contact) -> Fact:
    """The side of a wheel is named as the figure shows it."""
    if not end.disc.radius:
        return phrase("tied to {}", Name(end.disc.name))
    out = -pose.touch(end)[1]
    if abs(out.real) > abs(out.imag):
        side = "on the right" if out.real > 0 else "on the left"
    else:
        side = "at the top" if out.imag > 0 else "at the bottom"
    return phrase("wound on {} and leaves it {}", disc_words(pose.mechanism, end.disc), side)
