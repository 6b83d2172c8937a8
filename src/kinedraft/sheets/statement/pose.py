"""The instant, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, Posed, listed, phrase
from kinedraft.mechanism.model import (
    GROUND,
    AngleIs,
    PositionIs,
    Ring,
)
from kinedraft.methods.assembly.branches import way_words
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.linkage.data import coordinates, degrees
from kinedraft.sheets.statement.referrer import Referrer, sense
from kinedraft.sheets.text.angles import in_full

_MOST_SIDES = 4


def pose(refer: Referrer) -> Iterator[Fact]:
    facts: list[Fact] = []
    for condition in refer.mechanism.stated_pose:
        if isinstance(condition, AngleIs):
            facts.append(_angle(refer, condition))
        elif isinstance(condition, PositionIs):
            facts.append(_position(refer, condition))
        else:
            facts.append(
                phrase("{} is at {}", Name(condition.point), coordinates(refer.mechanism, condition.at))
            )
    shown = not refer.context.methods or SHEETS[refer.context.methods[0]].shows_the_instant
    sides = _assembly(refer) if refer.mechanism.has_instant else ""
    if facts:
        when = "instant shown" if shown else "given instant"
        yield phrase(f"At the {when} {{}}{{}}.", listed(facts), sides and phrase(", {}", sides))
    elif sides:
        yield phrase("The mechanism is assembled {}.", sides)


def _assembly(refer: Referrer) -> Fact:
    """Which of the ways that the same data allow: with C above the line BD."""
    space = refer.context.solved.space
    sides: list[Fact] = [phrase("{} {}", Name(branch.point), branch.where) for branch in space.branches]
    if len(sides) > _MOST_SIDES or space.traced:
        return "with its links lying as in the figure"
    return phrase("with {}", listed(sides)) if sides else ""


def _angle(refer: Referrer, condition: AngleIs) -> Fact:
    return phrase("{} is {}", refer.body(condition.body, condition.start, condition.end), Posed(condition))


def _position(refer: Referrer, condition: PositionIs) -> Fact:
    slider = refer.mechanism.sliders[condition.slider]
    if condition.typed:
        travel = refer.length(condition.position - condition.measured_from)
        words = "{} has {} still to go to {}" if " before " in condition.typed else "{} has moved {} from {}"
        return phrase(words, Name(slider.pin), travel, in_full(condition.typed.split()[-1]))
    track, length = slider.track, refer.length(condition.position)
    if isinstance(track, Ring):
        angle = condition.position / track.radius
        return phrase(
            f"{{}} is {{}} ({degrees(abs(angle))}) {sense(angle)} round its guide",
            Name(slider.pin),
            length,
        )
    guide = refer.mechanism.bodies[slider.guide]
    if guide.kind == "cylinder" and guide.aims_at == slider.pin:
        return phrase("the cylinder {} is {} long", guide.name, length)
    start = refer.place(track.body, track.through)
    pin, way = Name(slider.pin), track.within(guide)[1] * refer.context.solved.space.frames[guide.name].turn
    if refer.is_zero(condition.position):
        return phrase("{} is {} along its guide from {}", pin, length, start)
    where = way_words(way * condition.position)
    if slider.guide == GROUND and not track.offset and min(abs(way.real), abs(way.imag)) < 1e-9:
        return phrase("{} is {} {} {}", pin, length, where, start)
    towards = {"above": "upwards", "below": "downwards"}.get(where, where.removesuffix(" of"))
    return phrase("{} is {} {} along its guide from {}", pin, length, towards, start)
