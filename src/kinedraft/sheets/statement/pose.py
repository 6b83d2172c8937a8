"""The instant, in words."""

from __future__ import annotations

import re
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, phrase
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

_MOST_SIDES = 4
_DEAD_CENTRES = {
    f"{where[0].upper()}DC": f"{where} dead centre ({where[0].upper()}DC)"
    for where in ("inner", "outer", "top", "bottom")
}
_DEAD_CENTRE = re.compile("|".join(_DEAD_CENTRES))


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


def _in_full(typed: str) -> str:
    return _DEAD_CENTRE.sub(lambda found: _DEAD_CENTRES[found[0]], typed)


def _angle(refer: Referrer, condition: AngleIs) -> Fact:
    link = refer.body(condition.body, condition.start, condition.end)
    if condition.typed:
        return phrase("{} is {}", link, _in_full(condition.typed))
    base: Fact = "the +x axis"
    if condition.reference != GROUND or condition.reference_start:
        base = refer.body(condition.reference, condition.reference_start, condition.reference_end)
    if not condition.angle:
        return phrase("{} points along {}", link, base)
    return phrase("{} is {} {} from {}", link, degrees(abs(condition.angle)), sense(condition.angle), base)


def _position(refer: Referrer, condition: PositionIs) -> Fact:
    slider = refer.mechanism.sliders[condition.slider]
    if condition.typed:
        travel = refer.length(condition.position - condition.measured_from)
        words = "{} has {} still to go to {}" if " before " in condition.typed else "{} has moved {} from {}"
        return phrase(words, Name(slider.pin), travel, _in_full(condition.typed.split()[-1]))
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
