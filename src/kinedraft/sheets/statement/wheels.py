"""Wheels, cams and their contacts, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, phrase
from kinedraft.mechanism.model import (
    BodyLine,
    Contact,
    Disc,
)
from kinedraft.sheets.statement.referrer import Referrer


def wheels(refer: Referrer) -> Iterator[Fact]:
    yield from (_disc(refer, disc) for disc in refer.mechanism.discs.values())
    yield from (_contact(refer, contact) for contact in refer.mechanism.contacts)


def _disc(refer: Referrer, disc: Disc) -> Fact:
    centre, body = refer.place(disc.body, disc.centre), refer.body(disc.body)
    if not disc.radius:
        return phrase("The {} is a knife edge at {} on {}.", disc.name, centre, body)
    return phrase(
        "The {} (radius {}, centre {}) is fixed to {}.",
        disc.name,
        refer.length(disc.radius),
        centre,
        body,
    )


def _contact(refer: Referrer, contact: Contact) -> Fact:
    other = contact.against
    surface = (
        refer.line(other, "surface", "flat face")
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
