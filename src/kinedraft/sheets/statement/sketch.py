"""A chain that has no sizes, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, opening, phrase
from kinedraft.mechanism.model import GROUND, Disc
from kinedraft.sheets.statement.referrer import Referrer


def sketch(refer: Referrer) -> Iterator[Fact]:
    mechanism = refer.mechanism
    links: list[Fact] = [body.name for body in mechanism.bodies.values() if body.kind == "link"]
    if links:
        yield phrase("In the chain shown, {} {}.", listed(links), "are links" if links[1:] else "is a link")
    if links[1:]:
        yield "Links that share a letter are pinned together there."
    if fixed := [Name(point) for point in mechanism.ground.points]:
        yield phrase("{} {} fixed.", listed([*fixed]), "are" if fixed[1:] else "is")
    for slider in mechanism.sliders.values():
        guide = "a fixed guide" if slider.guide == GROUND else refer.body(slider.guide)
        yield phrase("A block pinned at {} slides along {}.", Name(slider.pin), guide)
    for contact in mechanism.contacts:
        other = contact.against
        face = phrase("the flat face of {}", refer.body(other.body))
        surface = _rim(refer, other) if isinstance(other, Disc) else face
        how = "rolls without slipping" if contact.rolls else "slides"
        yield phrase("{} {} on {}.", opening(_rim(refer, contact.disc)), how, surface)


def _rim(refer: Referrer, disc: Disc) -> Fact:
    if disc.body == disc.name and isinstance(disc.centre, str):
        return phrase("the {} pinned at {}", disc.name, Name(disc.centre))
    return phrase("the {} of {}", disc.name, refer.body(disc.body))
