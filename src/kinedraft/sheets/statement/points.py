"""Where the further points of a link are, in words."""

from __future__ import annotations

import cmath
import math

from kinedraft.board.facts import Fact, Name, phrase
from kinedraft.mechanism.model import GROUND, Body, Placement
from kinedraft.methods.assembly.branches import heading, is_square, way_words
from kinedraft.methods.assembly.sizes import placed_at, span
from kinedraft.sheets.linkage.data import degrees
from kinedraft.sheets.linkage.pose import bent_arms
from kinedraft.sheets.statement.referrer import Referrer
from kinedraft.sheets.text.angles import sense, sloping


def placed_point(refer: Referrer, body: Body, placement: Placement) -> Fact:
    point, local = Name(placement.point), placed_at(body, placement)
    if placement.end is None:
        where = _from_the_pin(refer, body, Name(placement.start), local)
    elif refer.is_zero(local.imag):
        return _in_line(refer, body, placement, placement.end)
    elif placement in bent_arms(refer.mechanism, body):
        arms, bend = (span(placement.start, p) for p in (placement.end, placement.point)), cmath.phase(local)
        first, second = arms
        lever = "bell crank" if math.isclose(abs(bend), math.pi / 2) else "bent lever"
        words = f"{{}} and {{}} form one {lever}, with {{}} = {{}} at {_turned(local)} from {{}}."
        return phrase(words, first, second, second, refer.length(abs(local)), first)
    else:
        where = _beside(refer, body, placement, placement.end)
    return phrase("{} is a point of {}, {}.", point, refer.role(body.name), where)


def _turned(way: complex) -> str:
    return f"{degrees(abs(cmath.phase(way)))} {sense(cmath.phase(way))}"


def _from_the_pin(refer: Referrer, body: Body, start: Name, local: complex) -> Fact:
    """On a wheel or a block, which have no second point to measure from."""
    turn, length = refer.turn(body.name), refer.length(abs(local))
    if body.kind == "wheel":
        if is_square(way := local * turn):
            return phrase("now {}", refer.offset(way, start.point))
        return phrase(f"now {length} from {{}} on a radius {{}}", start, sloping(way, start))
    guided = any(s.block == body.name and s.guide == GROUND for s in refer.mechanism.sliders.values())
    if guided and is_square(turn):
        return refer.offset(local * turn, start.point)
    parts = [
        f"{refer.length(abs(part))} {how} its line of sliding, {heading(part * turn)}"
        for part, how in ((complex(local.real), "along"), (1j * local.imag, "across"))
        if not refer.is_zero(abs(part))
    ]
    return (
        phrase("reached from {} by going {}", start, ", and ".join(parts))
        if parts
        else phrase("at {}", start)
    )


def _in_line(refer: Referrer, body: Body, placement: Placement, end: str) -> Fact:
    point, start, along = Name(placement.point), placement.start, placed_at(body, placement).real
    line: Fact = span(start, end)
    if end not in body.points:
        # The other end slides along it.
        way = "towards" if along >= 0 else "on the side away from"
        words = f"{{}} is a point of {{}}, {{}} from {{}} {way} {{}}."
        return phrase(words, point, refer.role(body.name), refer.length(along), Name(start), Name(end))
    whole = abs(body.points[end] - body.points[start])
    if refer.is_zero(2 * along - whole):
        return phrase("{} is the midpoint of {}.", point, line)
    if along < 0 or along > whole * (1 + 1e-9):
        line = phrase("{} produced", line if along > 0 else span(end, start))
    return phrase("{} is on {}, {} from {}.", point, line, refer.length(along), Name(start))


def _beside(refer: Referrer, body: Body, placement: Placement, end: str) -> Fact:
    """The side of the line is named as the figure shows it."""
    start, local, line = Name(placement.start), placed_at(body, placement), span(placement.start, end)
    out = 1j * local.imag * body.direction(placement.start, end) * refer.turn(body.name)
    near = refer.length(abs(local))
    if placement.form == "polar":
        arm = span(placement.start, placement.point)
        return phrase(f"with {{}} = {near} at {_turned(local)} from {{}}", arm, line)
    if placement.form == "distances":
        far = refer.length(abs(body.points[placement.point] - body.points[end]))
        return phrase(f"{near} from {{}} and {far} from {{}}, {way_words(out)} {{}}", start, Name(end), line)
    if refer.is_zero(local.real):
        return phrase(f"{near} from {{}} at right angles to {{}} and {way_words(out)} it", start, line)
    ray = line if local.real > 0 else phrase("{} produced", span(end, placement.start))
    words = f"{refer.length(local.real)} along {{}} from {{}} and offset {refer.length(local.imag)}"
    return phrase(f"{words} {way_words(out)} that line", ray, start)
