"""The instant, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.mechanism.model import (
    GROUND,
    AngleIs,
    PositionIs,
    Ring,
)
from kinedraft.sheets.linkage.data import coordinates, degrees
from kinedraft.sheets.statement.referrer import Referrer, sense


def pose(refer: Referrer) -> Iterator[Fact]:
    facts: list[Fact] = []
    for condition in refer.mechanism.pose:
        if isinstance(condition, AngleIs):
            facts.append(_angle(refer, condition))
        elif isinstance(condition, PositionIs):
            facts.append(_position(refer, condition))
        else:
            facts.append(
                phrase("{} is at {}", Name(condition.point), coordinates(refer.mechanism, condition.at))
            )
    if facts:
        yield phrase("At the instant shown {}.", listed(facts))


def _angle(refer: Referrer, condition: AngleIs) -> Fact:
    link = refer.body(condition.body, condition.start, condition.end)
    if condition.typed:
        return phrase("{} is {}", link, condition.typed)
    base: Fact = "the +x axis"
    if condition.reference != GROUND or condition.reference_start:
        base = refer.body(condition.reference, condition.reference_start, condition.reference_end)
    if not condition.angle:
        return phrase("{} points along {}", link, base)
    return phrase("{} is {} {} from {}", link, degrees(abs(condition.angle)), sense(condition.angle), base)


def _position(refer: Referrer, condition: PositionIs) -> Fact:
    slider = refer.mechanism.sliders[condition.slider]
    track, length = slider.track, refer.length(condition.position)
    if isinstance(track, Ring):
        angle = condition.position / track.radius
        return phrase(
            f"{{}} is {{}} ({degrees(abs(angle))}) {sense(angle)} round its guide",
            Name(slider.pin),
            length,
        )
    start = refer.place(track.body, track.through)
    return phrase("{} is {} along its guide from {}", Name(slider.pin), length, start)
