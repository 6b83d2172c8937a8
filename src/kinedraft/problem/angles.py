"""A link's stated angle: plain, from another link, or from an engine's dead centre."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from kinedraft.errors import Fix, InputError, part_of
from kinedraft.mechanism.model import GROUND, AngleIs, Body, BodyLine, Mechanism, Slider
from kinedraft.mechanism.naming import NamedLink, find_span
from kinedraft.problem.entries import checked_angle
from kinedraft.problem.rigid_bodies import Misfit
from kinedraft.units.directions import find_direction
from kinedraft.units.measures import read_datum
from kinedraft.units.numbers import plain, shown
from kinedraft.units.spellings import DEGREE

UNAIMED = {"vertical": "up", "horizontal": "to the right"}  # a line, and the way along it that is taken
_FROM = re.compile(r"\b(from|after|past|before|to|with)\b")
_DEAD_CENTRE = re.compile(r"(?:([itob])dc|(inner|top|outer|bottom)deadcent(?:re|er))(?:position)?")
_ABROAD = {"от": "from", "после": "after", "до": "before", "вмт": "tdc", "нмт": "bdc"}
_ABROAD |= {"après": "after", "avant": "before", "pmh": "tdc", "pmb": "bdc", "nach": "after", "vor": "before"}
_GERMAN = {"o": "tdc", "u": "bdc"}
_X_AXIS = ("horizontal", "x", "+x", "xaxis", "+xaxis")
_VERTICALS = {
    **dict.fromkeys(("vertical", "upwardvertical", "y", "+y", "yaxis", "+yaxis"), (1, "the upward vertical")),
    "downwardvertical": (-1, "the downward vertical"),
}


class Engine(NamedTuple):
    shaft: str
    crank_pin: str
    rod: Body
    piston: Slider


class StatedAngle(NamedTuple):
    size: object  # with its sense
    word: str = ""  # that joins it to its origin
    origin: str = ""  # without punctuation

    @property
    def dead_centre(self) -> str:
        """IDC, TDC, ODC or BDC, if that is the origin."""
        dead = _DEAD_CENTRE.fullmatch(self.origin)
        return f"{(dead[1] or dead[2])[0].upper()}DC" if dead else ""


def turning_sense(mechanism: Mechanism, body: str) -> int:
    """+1 or -1 for a driven link whose drive says which way it turns, and otherwise 0."""
    return sum(drive.sense for drive in mechanism.drives if drive.body == body and not drive.slider)


def read_angle(value: object, link: NamedLink, mechanism: Mechanism, key: str) -> AngleIs:
    """An angle from a dead centre goes the way that the link turns."""
    words = UNAIMED.get(plain(value), value) if isinstance(value, str) else ""
    if words and (direction := find_direction(words)) and direction.way:
        return AngleIs(*link, cmath.phase(direction.way) % math.tau, key=key)
    size, word, origin = stated = split_angle(value)
    with part_of(lambda mended: " ".join(f"{mended} {word} {origin}".split())):
        measure = read_datum(size, "angle", DEGREE)
    angle = checked_angle(measure.value)
    if dead := stated.dead_centre:
        if word == "to":
            raise before_or_after(value, stated)
        if not measure.sense:
            angle *= (turning_sense(mechanism, link.body) or 1) * (-1 if word == "before" else 1)
        way = {-1: " clockwise", 0: "", 1: " anticlockwise"}[measure.sense]
        amount = math.degrees(measure.value * (measure.sense or 1))
        typed = f"{amount:.6g}°{way} {'before' if word == 'before' else 'from'} {dead}"
        angle += _dead_centre_of(link, mechanism, farthest=dead in ("IDC", "TDC"))
        return AngleIs(*link, angle % math.tau, key=key, typed=typed)
    if word not in ("", "from", "to", "with"):
        raise InputError(f'"{word}" goes only with a dead centre.', 'Write it like "60 deg from AD".')
    if not word or origin in _X_AXIS:
        return AngleIs(*link, angle, key=key)
    if origin in _VERTICALS:
        up, name = _VERTICALS[origin]
        sense = "clockwise" if angle < 0 else "anticlockwise"
        typed = f"{abs(math.degrees(angle)):.6g}° {sense} from {name}"
        return AngleIs(*link, angle + up * math.pi / 2, key=key, typed=typed)
    try:
        reference = find_span(origin, mechanism.bodies)
    except InputError:
        raise InputError(
            f"in {shown(value)}, the angle is measured from something that is not known.",
            "Name two points of one link or of the frame, the horizontal, the vertical, or a dead centre.",
        ) from None
    if reference.body == link.body:
        raise InputError("a link's angle cannot be measured from itself.", "Measure it from another link.")
    return AngleIs(*link, angle, *reference, key=key)


def before_or_after(value: object, stated: StatedAngle) -> InputError:
    fixes = [Fix(f"{str(stated.size).strip()} {word} {stated.dead_centre}") for word in ("before", "after")]
    return InputError(f"{shown(value)} may mean before or after.", 'Write "before" or "after".', fixes=fixes)


def split_angle(value: object) -> StatedAngle:
    if not isinstance(value, str):
        return StatedAngle(value)
    # OT and UT could be links, but not after these words.
    text = re.sub(r"\b(nach|vor) (?:dem )?([ou])t\b", lambda at: f"{at[1]} {_GERMAN[at[2]]}", plain(value))
    parts = _FROM.split(" ".join(_ABROAD.get(word, word) for word in text.split()), maxsplit=1)
    size, word, origin = parts if len(parts) == 3 else ("0", "from", parts[0])
    if late := re.search(r"[ ,(]+((?:anti|counter)?[- ]?clockwise|[ac]?cw)\)?$", origin):
        size, origin = f"{size} {late[1]}", origin[: late.start()]
    origin = re.sub(r"^ ?(?:the|at) |[ .\-]", "", origin)
    stated = StatedAngle(size, word, origin)
    return stated if len(parts) == 3 or stated.dead_centre else StatedAngle(value)


def engines(link: NamedLink, mechanism: Mechanism) -> list[Engine]:
    """The slider-cranks that have this link for their crank, the output's first."""
    found = _engines(mechanism.bodies[link.body], mechanism)
    return sorted(found, key=lambda engine: engine.piston.block != mechanism.output)


def _engines(crank: Body, mechanism: Mechanism) -> Iterator[Engine]:
    fixed = mechanism.ground.points
    for shaft in (point for point in crank.points if point in fixed):
        for piston in mechanism.sliders.values():
            if piston.guide == GROUND and isinstance(piston.track, BodyLine):
                for rod in (mechanism.bodies[name] for name in mechanism.carriers[piston.pin]):
                    pins = [p for p in rod.points if p in crank.points and p not in (shaft, piston.pin)]
                    yield from (Engine(shaft, pin, rod, piston) for pin in pins if rod is not crank)


def _dead_centre_of(link: NamedLink, mechanism: Mechanism, farthest: bool) -> float:
    found = engines(link, mechanism)
    if not found:
        raise InputError(
            f"{link.body} has no dead centre: it is not a crank joined by a rod to a slider on a fixed line.",
            'Give the angle from +x, or from two points: "45 deg from AD".',
        )
    angle = dead_centre(found[0], link, mechanism, farthest)
    if angle is None:
        raise Misfit(
            f"{link.body} and {found[0].rod.name} never come into line at that dead centre.",
            "Lengthen the rod, or give the angle from +x.",
        )
    return angle


def dead_centre(engine: Engine, link: NamedLink, mechanism: Mechanism, farthest: bool) -> float | None:
    """The link's direction when the piston is farthest from the crankshaft, or nearest to it."""
    crank, (shaft, pin, rod, piston) = mechanism.bodies[link.body], engine
    assert isinstance(piston.track, BodyLine)
    through, stroke = piston.track.within(mechanism.ground)
    centre, throw = mechanism.ground.points[shaft], crank.points[pin] - crank.points[shaft]
    offset = ((through - centre) / stroke).imag
    reach = abs(rod.points[piston.pin] - rod.points[pin]) + (abs(throw) if farthest else -abs(throw))
    if reach <= abs(offset) or not throw:
        return None
    rough = {**mechanism.drawn, **mechanism.near}
    hints = [rough[point] for point in (piston.pin, *rod.points) if point in rough and point != pin]
    side = -1 if hints and ((hints[0] - centre) / stroke).real < 0 else 1
    to_piston = stroke * complex(side * math.sqrt(reach * reach - offset * offset), offset)
    return cmath.phase(
        (to_piston if farthest else -to_piston) / throw * crank.direction(link.start, link.end)
    )
