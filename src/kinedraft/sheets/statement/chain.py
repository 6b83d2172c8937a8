"""The frame, links, blocks and pins, in words."""

from __future__ import annotations

import cmath
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, Phrase, listed, opening, phrase
from kinedraft.mechanism.model import (
    GROUND,
    Body,
    Placement,
    Ring,
    Slider,
)
from kinedraft.methods.assembly.branches import beside_line
from kinedraft.methods.assembly.sizes import placed_at, span
from kinedraft.sheets.linkage.data import coordinates, degrees
from kinedraft.sheets.linkage.pose import Pose, bent_arms
from kinedraft.sheets.statement.referrer import Referrer, sense
from kinedraft.sheets.text.numbers import NBSP, stated, with_unit


def chain(refer: Referrer) -> Iterator[Fact]:
    mechanism = refer.mechanism
    yield from _lengths(refer)
    yield from _ground(refer)
    yield from _links(refer)
    for body in mechanism.bodies.values():
        if body.kind != "wheel":
            yield from placements(refer, body)
    for slider in mechanism.sliders.values():
        if mechanism.bodies[slider.guide].aims_at != slider.pin:
            yield _slider(refer, slider)


def placements(refer: Referrer, body: Body) -> Iterator[Fact]:
    return (_placement(refer, body, placement) for placement in body.placements)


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
        return
    noun = "pivot" if all(len(refer.mechanism.carriers[point]) > 1 for point in points) else "point"
    if len(points) == 1:
        turning = [b for b in refer.mechanism.carriers[refer.origin] if b in refer.nouns and b != GROUND]
        if turning and refer.mechanism.bodies[turning[0]].kind == "link":
            yield phrase(
                f"The {refer.nouns[turning[0]]} turns about the fixed pivot {{}}.", Name(refer.origin)
            )
        else:
            yield phrase(f"{{}} is a fixed {noun}.", Name(refer.origin))
        return
    others: list[Fact] = [
        phrase(
            "{} is {}",
            Name(point),
            refer.offset(at - points[refer.origin], refer.origin),
        )
        for point, at in list(points.items())[1:]
    ]
    words = f"The {noun}s {{}} are fixed" + (": {}, and {}." if others[1:] else ", and {}.")
    yield phrase(words, listed([Name(point) for point in points]), *others)


def _lengths(refer: Referrer) -> Iterator[Fact]:
    """In a four-bar linkage, the crank AB is 40 mm long, the coupler BC 150 mm and the rocker DC 80 mm."""
    named: list[Fact] = []
    others: list[Phrase] = []
    unknown: list[Fact] = []
    for body in refer.mechanism.bodies.values():
        for p, q in body.bars if body.kind != "ground" else ():
            length = refer.length(abs(body.points[q] - body.points[p]))
            if {p + q, q + p} & refer.mechanism.unknowns.keys():
                unknown.append(refer.part(body.name, p, q) if len(body.bars) == 1 else span(p, q))
            elif body.name in refer.nouns and len(body.bars) == 1:
                named.append(
                    phrase("{} {}" if named else "{} is {} long", refer.part(body.name, p, q), length)
                )
            else:
                others.append(phrase("{} = {}", span(p, q), length))
    if len(others) == 1:
        lone = phrase("the link {} is {} long", *others[0].facts)
        named.append(phrase("the link {} {}", *others[0].facts) if named else lone)
        others = []
    mechanism = refer.kind or "the mechanism shown"
    if named or others:
        yield phrase(f"In {mechanism}, {{}}.", listed(named or list(others)))
    elif refer.kind:
        yield f"The figure shows {mechanism}."
    if named and others:
        yield phrase("The other lengths are {}.", listed(list(others)))
    if unknown:
        words = "The lengths of {} are not known." if unknown[1:] else "The length of {} is not known."
        yield phrase(words, listed(unknown))


def _links(refer: Referrer) -> Iterator[Fact]:
    bodies = [body for body in refer.mechanism.bodies.values() if body.kind != "ground"]
    if unsized := [body.name for body in bodies if body.kind == "link" and not body.bars]:
        yield phrase("{} are rigid links." if unsized[1:] else "{} is a rigid link.", listed(list(unsized)))
    for body in bodies:
        pivot, pin = Name(next(iter(body.points), "")), Name(body.aims_at or "")
        if len(body.bars) > 1:
            yield phrase("{} is one rigid link.", opening(refer.part(body.name)))
        if body.kind == "slotted" and body.aims_at in refer.mechanism.ground.points:
            words = "The rod {} is pinned at {}, and slides through a block that swivels on {}."
            yield phrase(words, body.name, pivot, pin)
        elif body.kind == "slotted":
            yield phrase(
                "A block pinned at {} slides in the slotted lever {}, pivoted at {}.", pin, body.name, pivot
            )
        if body.kind == "cylinder":
            yield phrase(
                "The cylinder {} is pivoted at {}, and its piston rod is pinned at {}.", body.name, pivot, pin
            )


def _placement(refer: Referrer, body: Body, placement: Placement) -> Fact:
    point, start, end = Name(placement.point), Name(placement.start), placement.end
    local = placed_at(body, placement)
    link, side = refer.body(body.name, placement.start, end), "left" if local.imag > 0 else "right"
    line = link if end else "its line of sliding"
    if body.kind == "wheel" and not end:
        angle = cmath.phase(local * refer.context.solved.space.frames[body.name].turn)
        way = f"at {degrees(abs(angle))} {sense(angle)} from" if abs(angle) > 1e-9 else "in the direction of"
        words = f"{{}} is a point of {{}}, {{}} from {{}} and now {way} the +x axis."
        return phrase(words, point, link, refer.length(abs(local)), start)
    if refer.is_zero(local.imag) and end and end in body.points:
        whole = abs(body.points[end] - body.points[placement.start])
        beyond = local.real > whole * (1 + 1e-9)
        if refer.mechanism.unknowns and refer.is_zero(2 * local.real - whole):
            return phrase("{} is the midpoint of {}.", point, link)
        if beyond or local.real < 0:
            line = phrase("{} produced", link if beyond else span(end, placement.start))
        return phrase("{} is on {}, {} from {}.", point, line, refer.length(local.real), start)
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
    if placement in bent_arms(refer.mechanism, body) and end:
        angle, arms = cmath.phase(local), (link, span(placement.start, placement.point))
        bend = f"{degrees(abs(angle))} {sense(angle)}"
        words = f"{{}} and {{}} are the arms of one bent lever, with {{}} = {{}} at {bend} from {{}}."
        return phrase(words, *arms, arms[1], refer.length(abs(local)), link)
    # One link keeps one name, from whichever end the point is placed.
    turned = body.ends and {placement.start, end} == set(body.ends) and placement.form != "along"
    carrier = refer.part(body.name) if turned else refer.part(body.name, placement.start, end)
    if placement.form == "distances" and end:
        far = refer.length(abs(body.points[placement.point] - body.points[end]))
        words = "{} is a point of {}, {} from {} and {} from {}, {}."
        at = Pose(refer.mechanism, refer.context.solved.space.frames).points
        where = beside_line(at[placement.point], span(placement.start, end), at[placement.start], at[end])
        return phrase(words, point, carrier, refer.length(abs(local)), start, far, Name(end), where)
    if placement.form == "polar":
        angle = cmath.phase(local)
        words = f"{{}} is a point of {{}}, {{}} from {{}} at {degrees(abs(angle))} {sense(angle)} from {{}}."
        return phrase(words, point, carrier, refer.length(abs(local)), start, line)
    along = ("along " if local.real > 0 else "back along ") + ("it" if end else "its line of sliding")
    looking = phrase(", looking from {} to {}", start, Name(end)) if end else ""
    words = f"{{}} is a point of {{}}, {{}} {along} from {{}} and {{}} to its {side}{{}}."
    return phrase(words, point, carrier, refer.length(local.real), start, refer.length(local.imag), looking)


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
    line = refer.line(track, "guide", "slot")
    if slider.block in refer.nouns:
        return phrase("{} moves along {}.", opening(refer.part(slider.block)), line)
    held = "that swivels on" if slider.pin in refer.mechanism.ground.points else "pinned at"
    return phrase("A block {} {} slides along {}.", held, Name(slider.pin), line)
