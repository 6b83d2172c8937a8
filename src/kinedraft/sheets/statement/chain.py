"""The frame, links, blocks and pins, in words."""

from __future__ import annotations

import cmath
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.mechanism.model import (
    GROUND,
    Body,
    Placement,
    Ring,
    Slider,
)
from kinedraft.sheets.linkage.data import coordinates, degrees
from kinedraft.sheets.statement.referrer import Referrer, sense, span
from kinedraft.sheets.text.numbers import NBSP, stated, with_unit


def chain(refer: Referrer) -> Iterator[Fact]:
    mechanism = refer.mechanism
    yield from _ground(refer)
    yield from _links(refer)
    for body in mechanism.bodies.values():
        yield from (_placement(refer, body, placement) for placement in body.placements)
    for slider in mechanism.sliders.values():
        if mechanism.bodies[slider.guide].aims_at != slider.pin:
            yield _slider(refer, slider)


def pins(refer: Referrer) -> Iterator[Fact]:
    sizes: list[Fact] = [
        phrase("{} at {}", _diameter(refer, d), Name(pin)) for pin, d in refer.mechanism.pins.items()
    ]
    if sizes:
        yield phrase("The pin diameters are {}." if sizes[1:] else "The pin's diameter is {}.", listed(sizes))


def _diameter(refer: Referrer, length: float) -> str:
    return with_unit(stated(length * 1000), "mm") if refer.mechanism.unit[0] == "m" else refer.length(length)


def _at(refer: Referrer, point: str, at: complex) -> Fact:
    return phrase(f"{{}}{NBSP}{{}}", Name(point), coordinates(refer.mechanism, at))


def _ground(refer: Referrer) -> Iterator[Fact]:
    points = refer.mechanism.ground.points
    if refer.origin is None:
        return
    if refer.plotted:
        places = listed([_at(refer, point, at) for point, at in points.items()])
        yield phrase(
            "{} fixed (coordinates in {}).",
            phrase("{} are" if len(points) > 1 else "{} is", places),
            refer.mechanism.unit[0],
        )
    elif len(points) == 1:
        yield phrase("{} is fixed.", Name(refer.origin))
    else:
        home = points[refer.origin]
        others: list[Fact] = [
            phrase("{} is {}", Name(point), refer.offset(at - home, refer.origin))
            for point, at in list(points.items())[1:]
        ]
        fixed = listed([Name(point) for point in points])
        yield phrase("{} are fixed: {}.", fixed, phrase("{}, and {}", *others) if others[1:] else others[0])


def _links(refer: Referrer) -> Iterator[Fact]:
    bodies = [body for body in refer.mechanism.bodies.values() if body.kind != "ground"]
    bars: list[Fact] = [
        phrase(
            "{} = {}",
            span(p, q),
            refer.length(abs(body.points[q] - body.points[p])),
        )
        for body in bodies
        for p, q in body.bars
    ]
    if bars:
        yield phrase("The links are {}." if bars[1:] else "Link {}.", listed(bars))
    if unsized := [body.name for body in bodies if body.kind == "link" and not body.bars]:
        yield phrase("{} are rigid links." if unsized[1:] else "{} is a rigid link.", listed(list(unsized)))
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


def _placement(refer: Referrer, body: Body, placement: Placement) -> Fact:
    point, start, end = Name(placement.point), Name(placement.start), placement.end
    local = (body.points[placement.point] - body.points[placement.start]) / body.direction(
        placement.start, end
    )
    link, side = refer.body(body.name, placement.start, end), "left" if local.imag > 0 else "right"
    line = link if end else "its line of sliding"
    if refer.is_zero(local.imag):
        way = (
            ("towards {}" if local.real >= 0 else "on the side away from {}")
            if end
            else ("in the positive direction{}" if local.real >= 0 else "in the negative direction{}")
        )
        return phrase(
            f"{{}} is on {{}}, {{}} from {{}} {way}.",
            point,
            link,
            refer.length(local.real),
            start,
            Name(end) if end else "",
        )
    if placement.form == "distances" and end:
        far = refer.length(abs(body.points[placement.point] - body.points[end]))
        words = f"{{}} is fixed to {{}}, on its {side}, {{}} from {{}} and {{}} from {{}}."
        return phrase(words, point, link, refer.length(abs(local)), start, far, Name(end))
    if placement.form == "polar":
        angle = cmath.phase(local)
        words = f"{{}} is fixed to {{}}, {{}} from {{}} at {degrees(abs(angle))} {sense(angle)} from {{}}."
        return phrase(words, point, link, refer.length(abs(local)), start, line)
    along = ("along " if local.real > 0 else "back along ") + ("it" if end else "its line of sliding")
    words = f"{{}} is fixed to {{}}, {{}} {along} from {{}} and {{}} to its {side}."
    return phrase(words, point, link, refer.length(local.real), start, refer.length(local.imag))


def _slider(refer: Referrer, slider: Slider) -> Fact:
    track = slider.track
    if isinstance(track, Ring):
        carrier = "" if track.body == GROUND else phrase(" in {}", refer.body(track.body))
        words = "A block at {} slides round a circular guide{} of radius {} about {}."
        return phrase(
            words,
            Name(slider.pin),
            carrier,
            refer.length(track.radius),
            refer.place(track.body, track.centre),
        )
    held = "that swivels on" if slider.pin in refer.mechanism.ground.points else "at"
    return phrase(
        "A block {} {} slides along {}.", held, Name(slider.pin), refer.line(track, "guide", "slot")
    )
