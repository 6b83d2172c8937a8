"""Wheels, cams and their contacts, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, opening, phrase
from kinedraft.mechanism.model import (
    BodyLine,
    Contact,
    Disc,
)
from kinedraft.mechanism.roles import disc_words
from kinedraft.sheets.statement.referrer import Referrer


def wheels(refer: Referrer) -> Iterator[Fact]:
    yield from (_disc(refer, disc) for disc in refer.mechanism.discs.values())
    yield from (_contact(refer, contact) for contact in refer.mechanism.contacts)


def _disc(refer: Referrer, disc: Disc) -> Fact:
    centre, body = refer.place(disc.body, disc.centre), refer.body(disc.body)
    name = opening(disc_words(refer.mechanism, disc))
    if not disc.radius:
        return phrase("{} is a knife edge at {} on {}.", name, centre, body)
    return phrase(
        "{}, of radius {} and centre {}, is fixed to {}.",
        name,
        refer.length(disc.radius),
        centre,
        body,
    )


def _contact(refer: Referrer, contact: Contact) -> Fact:
    other = contact.against
    surface = (
        refer.line(other, "surface", "flat face")
        if isinstance(other, BodyLine)
        else disc_words(refer.mechanism, other)
    )
    name = opening(disc_words(refer.mechanism, contact.disc))
    inside = contact.inside and isinstance(other, Disc)
    if contact.rolls:
        return phrase(
            f"{{}} rolls without slipping {'with internal contact ' * inside}on {{}}.",
            name,
            surface,
        )
    return phrase(f"{{}} slides {'with internal contact ' * inside}against {{}}.", name, surface)
