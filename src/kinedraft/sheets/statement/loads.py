"""The loads and the masses, in words."""

from __future__ import annotations

import math
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, Symbol, listed, opening, phrase
from kinedraft.mechanism.loads import GRAVITY, Couple, GasLoad, Loading, Mass, PointLoad, Stated
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.topology import meshes
from kinedraft.methods.assembly.branches import heading, is_square
from kinedraft.sheets.linkage.data import degrees
from kinedraft.sheets.statement.referrer import Referrer
from kinedraft.sheets.text.angles import sense
from kinedraft.sheets.text.numbers import NBSP, stated, with_unit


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
    geared = meshes(mechanism)
    angles = dict.fromkeys(degrees(c.pressure_angle) for c in mechanism.contacts if c.name in geared)
    if angles:
        yield phrase("The teeth have a pressure angle of {}.", listed([*angles]))
    yield _neglected(refer, loading)


def as_stated(value: float, unit: Stated) -> str:
    return with_unit(stated(value / unit[1]), unit[0].replace(" ", NBSP))


def _force(refer: Referrer, load: PointLoad) -> Fact:
    way: Fact = heading(load.way)
    if not is_square(load.way):
        way = f"{way} at {degrees(abs(math.atan(load.way.imag / load.way.real)))} to the horizontal"
    if load.towards:
        way = phrase("towards {}" if load.size > 0 else "away from {}", Name(load.towards))
    body, where = refer.mechanism.bodies[load.body], phrase("at {}", Name(load.at))
    if body.kind == "block" and load.at == next(iter(body.points)):
        where = phrase("on {}", refer.part(load.body))
    elif sum(other != GROUND for other in refer.mechanism.carriers[load.at]) > 1:
        where = phrase("on {} {}", refer.part(load.body), where)
    size = as_stated(abs(load.size), load.unit)
    if load.towards or not is_square(load.way):
        return phrase("A force of {} acts {}, {}", size, where, way)
    return phrase("A force of {} acts {} {}", size, way, where)


def _gas(refer: Referrer, load: GasLoad) -> Fact:
    mechanism = refer.mechanism
    slider, way = mechanism.sliders[load.slider], "towards the crankshaft"
    if load.sense and slider.guide == GROUND:
        way = heading(refer.turn(slider.block) * load.sense)
    elif load.sense:
        way = "outwards" if load.sense > 0 else "inwards"
    facts = refer.length(load.bore), as_stated(load.pressure, load.unit), refer.role(slider.block)
    pushes = phrase(f"The cylinder has a bore of {{}}, and a pressure of {{}} pushes {{}} {way}", *facts)
    if not load.back_pressure:
        return pushes
    rod = f", which has a piston rod of {refer.length(load.piston_rod)} diameter" if load.piston_rod else ""
    return phrase("{}, against {} on its other face{}", pushes, as_stated(load.back_pressure, load.unit), rod)


def _mass(refer: Referrer, mass: Mass) -> Fact:
    body, data = refer.mechanism.bodies[mass.body], list[Fact]()
    if mass.mass or not mass.inertia:
        data.append(f"a mass of {as_stated(mass.mass, mass.unit)}")
    placed = mass.mass and (body.kind != "block" or mass.centre != next(iter(body.points)))
    about = phrase("its mass centre {}", Name(mass.centre)) if placed else Name(mass.centre)
    if mass.gyration:
        data.append(phrase("a radius of gyration of {} about {}", refer.length(mass.gyration), about))
    elif mass.inertia:
        size = as_stated(mass.inertia, mass.inertia_unit)
        data.append(phrase("a moment of inertia of {} about {}", size, about))
    elif placed:
        data.append(phrase("its mass centre at {}", Name(mass.centre)))
    return phrase("{} has {}.", opening(refer.role(mass.body)), listed(data))


def _neglected(refer: Referrer, loading: Loading) -> Fact:
    gravity, masses = loading.gravity, len(loading.masses)
    left_out: list[Fact] = ["friction", "gravity"] if masses and not gravity else ["friction"]
    if 0 < masses < len(refer.mechanism.bodies) - len(refer.mechanism.belts) - 1:
        left_out.append("the masses of the other links")
    if not (masses and gravity):
        return phrase("Neglect {}.", listed(left_out))
    units = refer.context.spell.units
    usual = gravity == GRAVITY
    size = units.amount(gravity, "acceleration") if usual else as_stated(gravity, units.unit("acceleration"))
    return phrase("Take {} = {}, and neglect {}.", Symbol("g"), size, listed(left_out))
