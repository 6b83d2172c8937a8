"""[wheels] and [[belts]], and the size of any rim: by radius, diameter or teeth."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import chain, count

from kinedraft.errors import Fix, InputError, nearest
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import (
    GROUND,
    Body,
    BodyLine,
    Contact,
    Disc,
    Mechanism,
    PointIs,
    PositionIs,
)
from kinedraft.mechanism.naming import find_moving, point_name, slider_name
from kinedraft.problem.entries import Ruler, TomlTable, as_choice, as_text, as_truth, under
from kinedraft.units.measures import read_datum
from kinedraft.units.numbers import plain, shown

RIM_KEYS = ("radius", "diameter", "teeth", "module")
WHEEL_KEYS = ("centre", *RIM_KEYS)
DISC_KEYS = ("on", *WHEEL_KEYS)
BELT_KEYS = ("between", "crossed", "side", "name")
_USUAL_MODULE = 0.002
_MOST_TEETH = 100_000


@frozen
class RimReader:
    ruler: Ruler
    module: float | None

    @classmethod
    def of(cls, top: TomlTable, ruler: Ruler, notices: list[str]) -> RimReader:
        """A train that is given by teeth alone has the same speeds at any size, so it needs no module."""
        module = top.get("module", ruler.size, None)
        rims = [*wheel_entries(top).values(), *disc_entries(top).values()]
        places = [value for table in ("ground", "pose") for value in top.table(table).raw.values()]
        sized = (
            any(word in top for word in ("points", "sliders"))
            or not isinstance(top.value("links", []), list)
            or sum(isinstance(place, list) for place in places) > 1
        )
        if module is None and rims and not sized and all("teeth" in r and "module" not in r for r in rims):
            module = _USUAL_MODULE
            notices.append(
                f"No module is given, so the wheels are drawn with {ruler.text(module)}. Their angular "
                "speeds do not depend on it. To choose it, add module = at the top of the file."
            )
        return cls(ruler, module)

    def rim(self, name: str, entry: TomlTable, body: str, centre: str | complex, edge: bool = False) -> Disc:
        """With `edge`, the radius may be 0."""
        given = [word for word in RIM_KEYS[:3] if word in entry]
        if len(given) > 1:
            cause = f"the size is given twice, by {given[0]} and by {given[1]}."
            raise InputError(
                cause, "Keep one.", key=entry.key, fixes=[Fix(drop=entry.path(w)) for w in given]
            )
        if "module" in entry and given != ["teeth"]:
            fix = Fix(drop=entry.path("module"))
            raise InputError("a module goes with teeth.", "Leave it out.", key=fix.drop, fixes=[fix])
        size = self.ruler.size_or_zero if edge else self.ruler.size
        if given == ["diameter"]:
            return Disc(name, body, centre, entry.need("diameter", size) / 2, by_diameter=True)
        if given != ["teeth"]:
            return Disc(name, body, centre, entry.need("radius", size, "50, or diameter or teeth"))
        teeth, module = entry.need("teeth", _teeth), entry.get("module", self.ruler.size, self.module)
        if module is None:
            raise InputError(
                "teeth need a module, which is the pitch diameter for each tooth.",
                'Add it at the top of the file, as in module = "2 mm".',
                key=entry.path("teeth"),
                fixes=[Fix("2 mm", "module")],
            )
        return Disc(name, body, centre, teeth * module / 2, teeth=teeth)


def _teeth(value: object) -> int:
    with suppress(InputError):
        number = round(read_datum(value, "ratio").value, 9)
        if number == int(number) and 0 < number <= _MOST_TEETH:
            return int(number)
    remedy = f"Give a whole number from 1 to {_MOST_TEETH:,}."
    raise InputError(f"{shown(value)} is not a number of teeth.", remedy)


def rim_name(typed: str, key: str) -> str:
    name = " ".join(typed.split())
    if not name or not name.isprintable() or len(name) > 40:
        raise InputError("this cannot name a disc.", "Use a short word, such as wheel.", key=key)
    return name


def wheel_entries(top: TomlTable) -> dict[str, TomlTable]:
    entries = top.table("wheels").entries()
    return {rim_name(typed, key): TomlTable(value, key, WHEEL_KEYS) for typed, value, key in entries}


def disc_entries(top: TomlTable) -> dict[str, TomlTable]:
    entries, wheels = {}, set(map(plain, wheel_entries(top)))
    for typed, value, key in top.table("discs").entries():
        if plain(name := rim_name(typed, key)) in wheels:
            raise InputError(f"{name} is already a wheel.", "Give this disc another name.", key=key)
        entries[name] = TomlTable(value, key, DISC_KEYS)
    return entries


def wheel_bodies(
    entries: Mapping[str, TomlTable], shafts: Mapping[str, str], others: Mapping[str, Body]
) -> dict[str, Body]:
    """`shafts` are the centres that were chosen for wheels that name none."""
    wheels: dict[str, Body] = {}
    for name, entry in entries.items():
        with under(entry.key):
            _check_name(name, {**others, **wheels})
        centre = shafts.get(name) or entry.need("centre", _centre, '"C"')
        wheels[name] = Body(name, "wheel", {centre: 0j})
    return wheels


def _centre(value: object) -> str:
    if isinstance(value, list):
        remedy = "Name it, and give its place under [ground] if it is fixed, or else under [pose]."
        raise InputError("a wheel's centre is a named point.", remedy)
    return point_name(value)


def _check_name(name: str, bodies: Mapping[str, Body]) -> None:
    """It is written wherever a link can be, so it must not read as anything else."""
    if name.isdecimal():
        raise InputError("a number is kept for a link's number on the sheet.", f"Call it gear{name}.")
    if (
        "@" in name
        or "/" in name
        or "," in name
        or slider_name(name) != plain(name).upper().replace("_", " ")
    ):
        raise InputError(f"{shown(name)} cannot name a link.", "Use a short word, such as pinion.")
    taken = plain(name) in (GROUND, "frame")
    with suppress(InputError):
        taken = bool(find_moving(name, bodies))
    if taken:
        raise InputError(f"{name} already names another link.", "Give this one another name.")


def find_disc(name: object, discs: Mapping[str, Disc]) -> Disc:
    word = plain(as_text(name))
    for disc in discs.values():
        if plain(disc.name) == word:
            return disc
    raise InputError(f"there is no {shown(name)} under [wheels] or [discs].", nearest(word, discs))


def numbered(name: str, taken: Collection[str]) -> str:
    return next(n for n in (f"{name} {k}" if k > 1 else name for k in count(1)) if n not in taken)


def read_belts(top: TomlTable, mechanism: Mechanism) -> Iterator[tuple[Body, list[Contact]]]:
    """A belt's straight run is a link that rolls on both of its wheels."""
    bodies, discs = mechanism.bodies, mechanism.discs
    known = dict(bodies)
    for entry in top.tables("belts", BELT_KEYS):
        first, second = entry.need("between", lambda value: _ends(value, bodies, discs), '["left", "right"]')
        name = numbered(
            entry.get("name", lambda v: rim_name(as_text(v), ""), "belt"), known.keys() - bodies.keys()
        )
        with under(entry.path("name")):
            _check_name(name, known)
        known[name] = Body(name, "belt", {})
        # A run that leaves the first wheel on the left has that wheel on its right.
        side = 1 if entry.get("side", _side, _usual_side(mechanism, first, second)) == "right" else -1
        sides = side, -side if entry.get("crossed", as_truth, False) else side
        run = BodyLine(name, 0j)
        ends = zip((first, second), sides, strict=True)
        yield known[name], [Contact(disc.name, disc, run, rolls=True, side=on) for disc, on in ends]


def _usual_side(mechanism: Mechanism, first: Disc, second: Disc) -> str:
    """A cord from a wheel on a fixed shaft to a slider leaves the wheel on the side of the slider's guide."""
    wheel, tie = (first, second) if first.radius else (second, first)
    slider = next((s for s in mechanism.sliders.values() if s.block == tie.body and s.guide == GROUND), None)
    centre = mechanism.ground.points.get(str(wheel.centre))
    if centre is None or slider is None or not isinstance(slider.track, BodyLine):
        return "left"
    at, way = slider.track.within(mechanism.ground)
    posed = (
        at + way * c.position for c in mechanism.pose if isinstance(c, PositionIs) and c.slider == slider.name
    )
    plotted = (c.at for c in mechanism.pose if isinstance(c, PointIs) and c.point == slider.pin)
    load = next(chain(posed, plotted), mechanism.near.get(slider.pin, centre))
    along = (load - centre) / way
    to_the_right = along.real * along.imag * (1 if wheel is first else -1) < -1e-9 * mechanism.size**2
    return "right" if to_the_right else "left"


def _side(value: object) -> str:
    return as_choice(value, ("left", "right"), "a side")


def _ends(value: object, bodies: Mapping[str, Body], discs: Mapping[str, Disc]) -> list[Disc]:
    if not isinstance(value, list) or len(value) != 2:
        remedy = (
            "Name two, and give a belt that passes over more one entry for each straight run but the last."
        )
        raise InputError(f"{shown(value)} is not a pair of wheels.", remedy)
    first, second = ends = [_end(name, bodies, discs) for name in value]
    if first.body == second.body:
        raise InputError(f"both ends are on {first.body}.", "Name wheels that are on two different links.")
    if not first.radius and not second.radius:
        raise InputError("neither end is a wheel.", "Give a taut cord between two points as a link.")
    return ends


def _end(name: object, bodies: Mapping[str, Body], discs: Mapping[str, Disc]) -> Disc:
    """A wheel, or a point that a cord is tied to."""
    try:
        return find_disc(name, discs)
    except InputError:
        for body in bodies.values():
            if (point := plain(as_text(name)).upper()) in body.points:
                return Disc(point, body.name, point, 0.0)
        raise


def with_names(contacts: list[Contact]) -> tuple[Contact, ...]:
    named: dict[str, Contact] = {}
    for contact in contacts:
        name = numbered(contact.disc.name, named)
        named[name] = replace(contact, name=name)
    return tuple(named.values())
