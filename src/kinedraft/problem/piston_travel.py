"""The instant of an engine, given by how far its piston is from a dead centre."""

from __future__ import annotations

import cmath
import re
from dataclasses import replace

from kinedraft.errors import InputError, part_of
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, PositionIs, Travel
from kinedraft.mechanism.naming import NamedLink
from kinedraft.problem.angles import (
    Engine,
    StatedAngle,
    before_or_after,
    dead_centre,
    engines,
    split_angle,
    turning_sense,
)
from kinedraft.problem.entries import Ruler
from kinedraft.problem.rigid_bodies import Misfit
from kinedraft.units.measures import read_datum

_SHARE = re.compile(r"(.+?) ?(%)?(?(2)(?: (?:of )?(?:the |its )?stroke)?| (?:of )?(?:the |its )?stroke) ?")


def read_position(
    value: object, slider: str, mechanism: Mechanism, ruler: Ruler, key: str
) -> tuple[PositionIs, dict[str, complex]]:
    """A slider's position, and for a piston's travel a rough place of the crank pin, to choose the stroke."""
    stated = split_angle(value)
    if not stated.dead_centre:
        return PositionIs(slider, ruler.signed(value), key), {}
    if stated.word not in ("from", "after", "past", "before"):
        raise before_or_after(value, stated)
    given = _travel(stated, ruler)
    found = _engine(slider, mechanism)
    if found is None:
        return PositionIs(slider, 0.0, key, travel=given), {}
    crank, engine = found
    far, near = (_dead_position(engine, crank, mechanism, farthest) for farthest in (True, False))
    outer = stated.dead_centre in ("IDC", "TDC")
    start, stroke = (far, near - far) if outer else (near, far - near)
    travel = given.length + given.share * abs(stroke)
    if not 0 <= travel <= abs(stroke) * (1 + 1e-12):
        raise Misfit(
            f"the piston cannot travel {ruler.text(travel)}: its stroke is {ruler.text(abs(stroke))}.",
            "Give a travel between 0 and the stroke.",
        )
    word = "before" if stated.word == "before" else "from"
    typed = f"{ruler.text(travel)} {word} {stated.dead_centre}"
    position = PositionIs(slider, start + stroke * min(travel / abs(stroke), 1.0), key, typed, start)
    sense = turning_sense(mechanism, crank.body)
    if not sense and (engine.crank_pin in mechanism.near or not 0 < travel < abs(stroke)):
        return position, {}
    # Until the other dead centre, the crank pin keeps to one side of the line from the shaft to the piston.
    side = (sense or 1) * (1 if outer else -1) * (-1 if word == "before" else 1)
    shaft, (through, way) = mechanism.ground.points[engine.shaft], _line(engine, mechanism)
    towards = through + way * position.position - shaft
    points = mechanism.bodies[crank.body].points
    throw = abs(points[engine.crank_pin] - points[engine.shaft])
    return position, {engine.crank_pin: shaft + 1j * side * throw * towards / abs(towards)}


def _engine(slider: str, mechanism: Mechanism) -> tuple[NamedLink, Engine] | None:
    """None for a slider that no rod joins to a crank, or whose crank is not what drives it."""
    turned = [drive.body for drive in mechanism.drives if not drive.slider]
    links = [NamedLink(name) for name in turned or mechanism.bodies if name != GROUND]
    for link in links:
        for engine in engines(link, mechanism):
            if engine.piston.name == slider:
                return link, engine
    guide = mechanism.sliders[slider].track
    if not turned or guide.body != GROUND or not isinstance(guide, BodyLine):
        raise InputError(
            f"slider {slider} has no dead centre: no crank drives it along a fixed line.",
            "Give its position along its track, or the angle of the drive.",
        )
    return None


def _line(engine: Engine, mechanism: Mechanism) -> tuple[complex, complex]:
    assert isinstance(engine.piston.track, BodyLine)
    return engine.piston.track.within(mechanism.ground)


def _dead_position(engine: Engine, crank: NamedLink, mechanism: Mechanism, farthest: bool) -> float:
    """The piston's position along its track, with the crank and the rod in line."""
    angle = dead_centre(engine, NamedLink(crank.body, engine.shaft, engine.crank_pin), mechanism, farthest)
    if angle is None:
        raise Misfit(
            f"{crank.body} and {engine.rod.name} do not come into line at both dead centres.",
            "Lengthen the rod, or give the piston's position along its track.",
        )
    arm, rod = mechanism.bodies[crank.body].points, engine.rod.points
    throw = abs(arm[engine.crank_pin] - arm[engine.shaft])
    reach = throw + abs(rod[engine.piston.pin] - rod[engine.crank_pin]) * (1 if farthest else -1)
    through, way = _line(engine, mechanism)
    return ((mechanism.ground.points[engine.shaft] + cmath.rect(reach, angle) - through) / way).real


def _travel(stated: StatedAngle, ruler: Ruler) -> Travel:
    end = Travel(stated.dead_centre, stated.word == "before")
    with part_of(lambda mended: f"{mended} {stated.word} {stated.dead_centre}"):
        if share := _SHARE.fullmatch(str(stated.size)):
            return replace(end, share=read_datum(share[1], "ratio").value / (100 if share[2] else 1))
        return replace(end, length=ruler.signed(stated.size))
