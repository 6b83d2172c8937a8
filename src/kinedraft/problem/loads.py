"""[[loads]], [masses] and gravity."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator

from kinedraft import limits
from kinedraft.errors import Fix, InputError, nearest
from kinedraft.mechanism.loads import GRAVITY, Couple, GasLoad, Load, Loading, Mass, PointLoad
from kinedraft.mechanism.model import GROUND, Body, BodyLine, Mechanism
from kinedraft.mechanism.naming import find_moving, find_point, point_name
from kinedraft.problem.entries import Ruler, TomlTable, as_angle, as_choice, as_truth, under
from kinedraft.units.directions import Direction, check_unsigned, find_direction, read_direction
from kinedraft.units.measures import Measure, read_datum
from kinedraft.units.numbers import plain, shown, split_number
from kinedraft.units.spellings import Unit, split_unit
from kinedraft.units.sums import split_sum

_OWN_KEYS = {
    "force": ("at", "on", "force", "angle", "direction", "during"),
    "torque": ("on", "torque", "at", "during"),
    "pressure": (
        "at",
        "pressure",
        "bore",
        "back_pressure",
        "piston_rod",
        "on",
        "angle",
        "direction",
        "during",
    ),
}
_LOAD_KEYS = tuple(dict.fromkeys(key for keys in _OWN_KEYS.values() for key in keys))
_MASS_KEYS = ("mass", "centre", "gyration", "inertia")


def read_loading(top: TomlTable, mechanism: Mechanism, ruler: Ruler, notices: list[str]) -> Loading | None:
    """None where the file has neither loads nor masses."""
    reader = _LoadReader(mechanism, ruler, notices)
    loads = tuple(reader.load(entry) for entry in top.tables("loads", _LOAD_KEYS))
    masses = tuple(reader.masses(top.table("masses")))
    gravity = top.get("gravity", _gravity, 0.0)
    if gravity and not masses:
        notices.append("gravity has no effect, because no link has a mass. Give them under [masses].")
    if masses and not gravity and not mechanism.moves:
        notices.append(
            "The masses have no effect: the drive has no speed, and there is no gravity. "
            "Give [drive] a speed, or put gravity = true at the top of the file."
        )
    return Loading(loads, masses, gravity) if loads or masses else None


def _gravity(value: object) -> float:
    if isinstance(value, bool) or (isinstance(value, str) and value.isalpha()):
        return GRAVITY * as_truth(value)
    if isinstance(value, int | float) and value > 10:
        # 32.2 and 386 are as usual as 9.81.
        remedy = f'Write "{value:g} m/s^2" or "{value:g} ft/s^2", or gravity = true for 9.81 m/s².'
        fixes = [Fix(f"{value:g} {unit}") for unit in ("m/s^2", "ft/s^2")]
        raise InputError(f"{shown(value)} has no unit.", remedy, fixes=[*fixes, Fix(True)])
    gravity = read_datum(value, "acceleration", Unit("m/s²", "acceleration", 1.0)).value
    if gravity < 0:
        raise InputError(f"{shown(value)} is negative.", "Gravity acts along −y already: give its size.")
    return gravity


def _measure(value: object, dimension: str, more_words: bool = False) -> Measure:
    """As `read_datum`, with the remedy for a mass in place of a force, and the other way round."""
    number, words = 0.0, ""
    if isinstance(value, str) and value[:1].isdigit():
        number, words = split_sum(value, None) or split_number(plain(value))
    unit, rest = split_unit(words)
    if unit and unit.name != "lb" and (dimension, unit.dimension) == ("force", "mass"):
        weight = f"{number * unit.size * GRAVITY:.6g} N {rest}".strip()
        remedy = f'For its weight write "{weight}", or put it under [masses] with gravity = true.'
        raise InputError(f"{shown(value)} is a mass, not a force.", remedy, fixes=[Fix(weight)])
    if unit and (dimension, unit.dimension) == ("mass", "force"):
        mass = f"{number:g} lb" if unit.name == "lbf" else f"{number * unit.size / GRAVITY:.6g} kg"
        raise InputError(f"{shown(value)} is a weight, not a mass.", f'Write "{mass}".', fixes=[Fix(mass)])
    measure, (least, most) = read_datum(value, dimension, more_words=more_words), limits.LOADS
    if measure.value and not least <= abs(measure.value) <= most:
        cause = f"{shown(value)} is too {'large' if abs(measure.value) > most else 'small'}."
        raise InputError(cause, f"In SI units it must be 0, or between {least:g} and {most:g}.")
    if measure.value < 0 and dimension in ("mass", "moment of inertia"):
        raise InputError(f"{shown(value)} is negative.", f"A {dimension} cannot be.")
    return measure


def _stated(measure: Measure) -> tuple[str, float]:
    return measure.unit.name, measure.unit.size


def _short(body: str) -> str:
    return body.removeprefix("slider ")


class _LoadReader:
    def __init__(self, mechanism: Mechanism, ruler: Ruler, notices: list[str]) -> None:
        self.mechanism, self.ruler, self.notices = mechanism, ruler, notices

    def load(self, entry: TomlTable) -> Load:
        kinds = [kind for kind in _OWN_KEYS if kind in entry]
        if len(kinds) != 1:
            cause = f"a load has both a {kinds[0]} and a {kinds[1]}." if kinds else "the load has no size."
            remedy = 'Give each [[loads]] one of force = "80 N", torque = "3 N m cw" or pressure = "700 kPa".'
            raise InputError(cause, remedy, key=entry.key)
        for word in _LOAD_KEYS:
            if word in entry and word not in _OWN_KEYS[kinds[0]]:
                raise InputError(f"a {kinds[0]} has no {word}.", "Leave it out.", key=entry.path(word))
        during = entry.get("during", lambda word: as_choice(word, ("cutting", "return"), "a stroke"), "")
        if "force" in entry:
            return self._force(entry)._replace(during=during, key=entry.key)
        if "torque" in entry:
            return self._couple(entry)._replace(during=during, key=entry.key)
        return self._gas(entry)._replace(during=during, key=entry.key)

    def _solid(self, name: object) -> str:
        body = find_moving(name, self.mechanism.bodies).body
        if not self.mechanism.bodies[body].points:
            raise InputError(f"{body} is a belt, which carries no load or mass of its own.", "Name a wheel.")
        return body

    def _point(self, entry: TomlTable) -> str:
        return entry.need("at", lambda name: find_point(name, self.mechanism.carriers), '"B"')

    def _body(self, entry: TomlTable, point: str) -> str:
        """The body named, or the block at the point, or its one link."""
        bodies = self.mechanism.bodies
        there = [body for body in self.mechanism.carriers[point] if body != GROUND]
        choices = " or ".join(f'on = "{_short(body)}"' for body in there)
        if not there:
            cause = f"{point} is a point of the frame alone, so a load there reaches no link."
            raise InputError(cause, "Name a point of a moving link.", key=entry.path("at"))
        if "on" in entry:
            body = entry.need("on", lambda name: find_moving(name, bodies).body)
            if body not in there:
                raise InputError(
                    f"{point} is not a point of {body}.", f"Write {choices}.", key=entry.path("on")
                )
            return body
        there = [body for body in there if bodies[body].kind == "block"] or there
        if there[1:]:
            cause = f"{point} is a pin of {' and '.join(there)}, and the load could act on any of them."
            raise InputError(cause, f"Add {choices}.", key=entry.key)
        return there[0]

    def _direction(self, entry: TomlTable, words: str = "") -> Direction | None:
        """From `angle`, `direction` or the words after the size: only one of them."""

        def read(value: object) -> Direction:
            found = find_direction(value) if isinstance(value, str) else None
            if found is None and isinstance(value, str) and value[:1].isalpha() and "pi" not in value:
                return read_direction(value)
            return found or Direction("", cmath.rect(1, as_angle(value)))

        given = [entry.need(word, read) for word in ("angle", "direction") if word in entry]
        with under(entry.path("force")):
            given += [read(words.removeprefix("at "))] if words else []
        if given[1:]:
            raise InputError("the direction is given twice.", "Keep one.", key=entry.key)
        return given[0] if given else None

    def _force(self, entry: TomlTable) -> PointLoad:
        point = self._point(entry)
        body, size = self._body(entry, point), entry.need("force", lambda v: _measure(v, "force", True))
        direction = self._direction(entry, size.rest)
        if direction is None:
            remedy = 'Add angle = 230, anticlockwise from +x, or write it as "80 N to the left".'
            raise InputError("the force has no direction.", remedy, key=entry.key)
        if direction.words:
            entry.need("force", lambda value: check_unsigned(size, value))
        if not direction.outward:
            way = direction.way * math.copysign(1, size.value)
            return PointLoad(body, point, abs(size.value), way, unit=_stated(size))
        with under(entry.key):
            if direction.centre in ("", point):
                remedy = 'Name another point, as in "towards O" or "away from O", or give an angle.'
                raise InputError(f"{shown(direction.words)} does not say along which line.", remedy)
            towards = find_point(direction.centre, self.mechanism.carriers)
        return PointLoad(body, point, -direction.outward * size.value, 1, towards, unit=_stated(size))

    def _couple(self, entry: TomlTable) -> Couple:
        if "at" in entry:
            body = self._body(entry, self._point(entry))
        else:
            body = entry.need("on", self._solid, '"DC"')
        torque = entry.need("torque", lambda value: _measure(value, "torque"))
        if torque.value and not torque.signed:
            self.notices.append(f"The torque on {body} is taken as anticlockwise. To choose, add cw or ccw.")
        return Couple(body, torque.value, unit=_stated(torque))

    def _gas(self, entry: TomlTable) -> GasLoad:
        mechanism, point = self.mechanism, self._point(entry)
        straight = {s.block: s for s in mechanism.sliders.values() if isinstance(s.track, BodyLine)}
        slider = straight.get(self._body(entry, point)) if straight else None
        if slider is None:
            remedy = (
                nearest(point, (s.pin for s in straight.values())) if straight else "Give a force instead."
            )
            cause = f"a pressure needs a piston, and {point} is not on a block with a straight guide."
            raise InputError(cause, remedy, key=entry.path("at"))
        pressure = entry.need("pressure", lambda value: _measure(value, "pressure"))
        back = entry.get("back_pressure", lambda value: _measure(value, "pressure").value, 0.0)
        bore = entry.need("bore", self.ruler.size, "100, the cylinder's diameter")
        rod = entry.get("piston_rod", self.ruler.size_or_zero, 0.0)
        if rod >= bore:
            cause, remedy = "the piston rod is not thinner than the bore.", "Give both as diameters."
            raise InputError(cause, remedy, key=entry.path("piston_rod"))
        if rod and "back_pressure" not in entry:
            self.notices.append(
                "piston_rod has no effect without a back_pressure on that side of the piston."
            )
        sense = 1 if mechanism.bodies[slider.guide].kind == "cylinder" else 0
        if direction := self._direction(entry):
            assert isinstance(slider.track, BodyLine)
            with under(entry.key):
                if sense and direction.outward and not direction.centre:
                    sense = direction.outward
                elif slider.guide == GROUND and not direction.outward:
                    sense = direction.sign_along(slider.track.within(mechanism.ground)[1])
                else:
                    remedy = "Leave it out; a negative pressure pushes the other way."
                    raise InputError("this direction does not suit the piston's guide.", remedy)
        return GasLoad(slider.name, pressure.value, bore, back, rod, sense, unit=_stated(pressure))

    def masses(self, table: TomlTable) -> Iterator[Mass]:
        seen: set[str] = set()
        for name, value, key in table.entries():
            with under(key):
                body = self.mechanism.bodies[self._solid(name)]
                if body.name in seen:
                    raise InputError(f"{body.name} is given a mass twice.", "Keep one.")
                seen.add(body.name)
                if isinstance(value, dict):
                    yield self._mass(body, TomlTable(value, key, _MASS_KEYS))
                else:
                    mass = _measure(value, "mass")
                    yield Mass(body.name, mass.value, self._usual_centre(body, value), unit=_stated(mass))

    def _usual_centre(self, body: Body, mass: object) -> str:
        """A block's pin, or a wheel's centre."""
        if body.kind in ("block", "wheel"):
            return next(iter(body.points))
        raise InputError(
            f"the mass of {body.name} has no centre.",
            f'Write {body.name} = {{ mass = {shown(mass)}, centre = "G", gyration = 100 }}, '
            "with G placed under [points].",
        )

    def _mass(self, body: Body, entry: TomlTable) -> Mass:
        def own_point(name: object) -> str:
            point = point_name(name)
            if point not in body.points:
                fresh = "G" if point in self.mechanism.carriers else point
                placed = f'{fresh} = {{ on = "{_short(body.name)}"'
                raise InputError(
                    f"the mass centre {point} is not a point of {body.name}.",
                    f"Name one of {', '.join(body.points)}, or add {placed}, along = ... }} under [points].",
                )
            return point

        if "gyration" in entry and "inertia" in entry:
            raise InputError("gyration and inertia say the same thing.", "Keep one.", key=entry.key)
        inertia = entry.get("inertia", lambda value: _measure(value, "moment of inertia"), None)
        if inertia and "mass" not in entry:
            # A flywheel needs no mass.
            centre = entry.get("centre", own_point, next(iter(body.points)))
            return Mass(body.name, 0.0, centre, inertia.value, inertia_unit=_stated(inertia))
        size = entry.need("mass", lambda value: _measure(value, "mass"), '"1.5 kg"')
        centre = entry.get("centre", own_point, "") or self._usual_centre(body, entry.value("mass", ""))
        mass = Mass(body.name, size.value, centre, unit=_stated(size))
        if inertia:
            return mass._replace(inertia=inertia.value, inertia_unit=_stated(inertia))
        gyration = entry.get("gyration", self.ruler.size_or_zero, None)
        if gyration is None and body.kind != "block" and self.mechanism.moves:
            self.notices.append(
                f"{body.name} has no gyration or inertia, so all its mass is taken to be at {centre}."
            )
        return mass._replace(inertia=size.value * (gyration or 0.0) ** 2, gyration=gyration)
