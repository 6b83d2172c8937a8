"""The loads and the masses, in words."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, opening, phrase
from kinedraft.mechanism.loads import GRAVITY, Couple, GasLoad, Loading, Mass, PointLoad, Stated
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.topology import meshes
from kinedraft.sheets.linkage.data import degrees
from kinedraft.sheets.statement.referrer import Referrer, sense
from kinedraft.sheets.text.numbers import NBSP, stated, with_unit

_WAYS = ("to the right", "upwards", "to the left", "downwards")


def loads(refer: Referrer, loading: Loading) -> Iterator[Fact]:
    mechanism = refer.mechanism
    for load in loading.loads:
        when = f", on the {load.during} stroke only" if load.during else ""
        if isinstance(load, Couple):
            words = f"A couple of {{}} {sense(load.torque)} acts on {{}}{when}."
            yield phrase(words, as_stated(abs(load.torque), load.unit), refer.part(load.body))
        else:
            yield phrase(
                f"{{}}{when}.", _gas(refer, load) if isinstance(load, GasLoad) else _force(refer, load)
            )
    yield from (_mass(refer, mass) for mass in loading.masses)
    if loading.masses:
        yield _weights(refer, loading.gravity, len(loading.masses))
    geared = meshes(mechanism)
    angles = dict.fromkeys(degrees(c.pressure_angle) for c in mechanism.contacts if c.name in geared)
    if angles:
        yield phrase("The teeth have a pressure angle of {}.", listed([*angles]))
    yield "Ignore friction."


def as_stated(value: float, unit: Stated) -> str:
    return with_unit(stated(value / unit[1]), unit[0].replace(" ", NBSP))


def _way(way: complex) -> str:
    quarters = cmath.phase(way) / (math.pi / 2)
    if abs(quarters - round(quarters)) < 1e-9:
        return _WAYS[round(quarters) % 4]
    return f"at {degrees(cmath.phase(way) % math.tau)} to the +x axis"


def _force(refer: Referrer, load: PointLoad) -> Fact:
    way: Fact = _way(load.way)
    if load.towards:
        way = phrase("towards {}" if load.size > 0 else "away from {}", Name(load.towards))
    body, where = refer.mechanism.bodies[load.body], phrase("at {}", Name(load.at))
    if body.kind == "block" and load.at == next(iter(body.points)):
        where = phrase("on {}", refer.part(load.body))
    elif sum(other != GROUND for other in refer.mechanism.carriers[load.at]) > 1:
        where = phrase("on {} {}", refer.part(load.body), where)
    return phrase("A force of {} acts {}, {}", as_stated(abs(load.size), load.unit), where, way)


def _gas(refer: Referrer, load: GasLoad) -> Fact:
    mechanism = refer.mechanism
    slider, way = mechanism.sliders[load.slider], "towards the crankshaft"
    if load.sense and slider.guide == GROUND:
        way = _way(refer.context.solved.space.frames[slider.block].turn * load.sense)
    elif load.sense:
        way = "outwards" if load.sense > 0 else "inwards"
    facts = as_stated(load.pressure, load.unit), refer.part(slider.block), refer.length(load.bore)
    pushes = phrase(f"A pressure of {{}} pushes {{}}, of {{}} bore, {way}", *facts)
    if not load.back_pressure:
        return pushes
    rod = f", which has a piston rod of {refer.length(load.piston_rod)} diameter" if load.piston_rod else ""
    return phrase("{}, against {} on its other face{}", pushes, as_stated(load.back_pressure, load.unit), rod)


def _mass(refer: Referrer, mass: Mass) -> Fact:
    body, data = refer.mechanism.bodies[mass.body], list[Fact]()
    if mass.mass or not mass.inertia:
        data.append(f"a mass of {as_stated(mass.mass, mass.unit)}")
    if mass.mass and (body.kind != "block" or mass.centre != next(iter(body.points))):
        data.append(phrase("its mass centre at {}", Name(mass.centre)))
    if mass.gyration:
        data.append(
            phrase("a radius of gyration of {} about {}", refer.length(mass.gyration), Name(mass.centre))
        )
    elif mass.inertia:
        size = as_stated(mass.inertia, mass.inertia_unit)
        data.append(phrase("a moment of inertia of {} about {}", size, Name(mass.centre)))
    return phrase("{} has {}.", opening(refer.part(mass.body)), listed(data))


def _weights(refer: Referrer, gravity: float, masses: int) -> str:
    others = "The other links are light. " if masses < len(refer.mechanism.bodies) - 1 else ""
    if not gravity:
        return f"{others}Ignore gravity."
    unit = refer.context.spell.units.unit("acceleration")
    size = (
        refer.context.spell.units.amount(gravity, "acceleration")
        if gravity == GRAVITY
        else as_stated(gravity, unit)
    )
    return f"{others}Gravity is {size} downwards."
