"""[drive]: the link, slider or point that moves the mechanism, and how fast."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial

from kinedraft import limits
from kinedraft.errors import Fix, InputError
from kinedraft.mechanism.model import GROUND, Drive, Mechanism, StatedMotion
from kinedraft.mechanism.naming import find_moving, find_point, find_slider, slider_name
from kinedraft.problem.entries import TomlTable, under
from kinedraft.units.directions import EXAMPLE_DIRECTIONS, Direction, check_unsigned, find_direction
from kinedraft.units.measures import SENSE, SENSES, Measure, read_datum, unknown_words
from kinedraft.units.numbers import plain, shown

DRIVE_KEYS = ("link", "angle", "slider", "position", "point", "speed", "acceleration")
_TRENDS = {
    **dict.fromkeys(("increasing", "accelerating", "speeding up"), 1),
    **dict.fromkeys(
        ("decreasing", "retarding", "retardation", "decelerating", "slowing", "slowing down"), -1
    ),
}
_STEADY = ("uniform", "constant", "steady", "none")


def read_drives(entries: list[TomlTable], mechanism: Mechanism) -> tuple[Drive, ...]:
    drives: list[Drive] = []
    for entry in entries:
        drive = _with_rates(_driven(entry, mechanism), entry, mechanism)
        if any(other.body == drive.body for other in drives):
            raise InputError(f"{drive.body} is driven twice.", "Keep one of its drives.", key=entry.key)
        if entries[1:] and drive.by_point and not _is_pivoted(drive, mechanism):
            raise InputError(
                "with several drives, a point can drive only a link that turns on a fixed pivot.",
                "Give the speed of a link or a slider.",
                key=entry.path("point"),
            )
        drives.append(drive)
    still = [drive for drive in drives if drive.speed is None]
    if 0 < len(still) < len(drives):
        raise InputError(
            "this drive has no speed, though another has.",
            "Give it one, or speed = 0 to hold it still.",
            key=still[0].key,
            fixes=[Fix(0, f"{still[0].key}.speed")],
        )
    return tuple(drives)


def _driven(entry: TomlTable, mechanism: Mechanism) -> Drive:
    if "link" in entry and "slider" in entry:
        raise InputError("a drive is a link or a slider, not both.", "Keep one of them.", key=entry.key)
    point = entry.get("point", partial(_moving_point, mechanism), "")
    if "slider" in entry:
        slider = entry.need("slider", lambda name: find_slider(name, mechanism.sliders))
        drive = Drive(mechanism.sliders[slider].block, slider, key=entry.key)
    elif "link" in entry:
        drive = _driven_link(entry, mechanism)
    elif point:
        drive = replace(_moved_by(point, mechanism), key=entry.key)
    else:
        remedy = "Name a link, a slider or a point, with link =, slider = or point =."
        raise InputError("nothing is named to drive.", remedy, key=entry.key)
    kind, own, other = ("slider", "position", "angle") if drive.slider else ("link", "angle", "position")
    if other in entry:
        remedy = f"Give its {own}, or put another part's {other} under [pose]."
        raise InputError(f"a driven {kind} has no {other}.", remedy, key=entry.path(other))
    if drive.slider and mechanism.sliders[drive.slider].guide == GROUND:
        point = "" if mechanism.sliders[drive.slider].pin == point else point
    return replace(drive, stated=StatedMotion(point)) if point else drive


def _moving_point(mechanism: Mechanism, name: object) -> str:
    point = find_point(name, mechanism.carriers)
    if point in mechanism.ground.points:
        raise InputError(f"{point} is fixed, so it cannot drive.", "Name a point that moves.")
    return point


def _driven_link(entry: TomlTable, mechanism: Mechanism) -> Drive:
    body, start, end = entry.need("link", lambda name: find_moving(name, mechanism.bodies))
    if mechanism.bodies[body].kind == "block" and start is None:
        raise InputError(
            f"{body} is a block, not a link.",
            f'Write slider = "{slider_name(body)}", or name a link by two of its points.',
            key=entry.path("link"),
            fixes=[Fix(slider_name(body), entry.path("slider"), drop=entry.path("link"))],
        )
    return Drive(body, start=start, end=end, key=entry.key)


def _moved_by(point: str, mechanism: Mechanism) -> Drive:
    """The link or slider that stands for a driven point: one that carries it, if that is simply held."""
    fixed, own = mechanism.ground.points, mechanism.carriers[point]
    held = [Drive(s.block, s.name) for s in mechanism.sliders.values() if s.guide == GROUND]
    wheels = {c.disc.body for c in mechanism.contacts if c.rolls and c.against.body == GROUND}
    links: list[Drive] = []
    for body in mechanism.bodies.values():
        if body.kind not in ("ground", "block"):
            # From the pivot to the point, where the link has them, since that is how its angle is given.
            ends = sorted(
                [*body.points, *filter(None, [body.aims_at])], key=lambda p: (p not in fixed, p != point)
            )
            drive = Drive(body.name, start=ends[0], end=ends[1]) if ends[1:] else Drive(body.name)
            (held if ends[0] in fixed or body.name in wheels else links).append(drive)
    return min(
        [*held, *links], key=lambda drive: (drive not in held, drive.body not in own, not drive.slider)
    )


def _is_pivoted(drive: Drive, mechanism: Mechanism) -> bool:
    """Whether a driven point is on its link, and that turns on a fixed pivot."""
    points = mechanism.bodies[drive.body].points
    return drive.by_point in points and not mechanism.ground.points.keys().isdisjoint(points)


def _with_rates(drive: Drive, entry: TomlTable, mechanism: Mechanism) -> Drive:
    if "speed" not in entry:
        if "acceleration" in entry:
            raise InputError(
                "there is an acceleration but no speed.",
                "Add the speed, or speed = 0 for a start from rest.",
                key=entry.key,
                fixes=[Fix(0, entry.path("speed"))],
            )
        return replace(drive, stated=None)
    angular = "" if drive.slider or drive.by_point else "angular "
    if angular:
        _check_turning(drive, entry, mechanism)
    rate = partial(_rate, turns=_is_pivoted(drive, mechanism))
    speed, speed_way = entry.need("speed", lambda value: _speed(rate(value, f"{angular}velocity"), value))
    acceleration, acceleration_way = 0.0, None
    if plain(str(typed := entry.value("acceleration", "none"))) not in _STEADY:
        with under(entry.path("acceleration")):
            acceleration, acceleration_way = _acceleration(
                rate(typed, f"{angular}acceleration"), typed, speed
            )
    for word, direction in (("speed", speed_way), ("acceleration", acceleration_way)):
        if direction and direction.centre:
            with under(entry.path(word)):
                find_point(direction.centre, mechanism.carriers)
    way = (
        0
        if speed_way or (acceleration_way and not speed.value)
        else speed.value or acceleration or speed.sense
    )
    drive = replace(drive, speed=speed.value, acceleration=acceleration, speed_unit=speed.unit.name)
    drive = replace(drive, sense=(way > 0) - (way < 0))
    if not (drive.by_point or speed_way or acceleration_way):
        return drive
    stated = StatedMotion(
        drive.by_point, speed.value, acceleration, speed_way, acceleration_way, speed.unit.name
    )
    return replace(drive, stated=stated)


def _check_turning(drive: Drive, entry: TomlTable, mechanism: Mechanism) -> None:
    """A link that is given a linear speed: that is the speed of its pin, or of the block that it guides."""
    typed = entry.value("speed", 0)
    body, linear = mechanism.bodies[drive.body], None
    with suppress(InputError):
        linear = isinstance(typed, str) and read_datum(
            SENSE.sub("", plain(typed)), "velocity", more_words=True
        )
    if not (linear and linear.value):
        return
    remedy, fixes = 'Give its angular velocity, such as "40 rpm", or the point that has this speed.', []
    pins = [point for point in body.points if point not in mechanism.ground.points]
    if body.kind == "cylinder" and body.aims_at and "angle" not in entry:
        remedy = f'For the speed of its piston, write slider = "{body.aims_at}" in place of link.'
        fixes = [Fix(body.aims_at, entry.path("slider"), drop=entry.path("link"))]
    elif len(pins) == 1:
        remedy = f'If it is the speed of {pins[0]}, add point = "{pins[0]}". A link turns in rpm or rad/s.'
        fixes = [Fix(pins[0], entry.path("point"))]
    cause = f"{shown(typed)} is a velocity, but an angular velocity is needed."
    raise InputError(cause, remedy, key=entry.path("speed"), fixes=fixes)


def _rate(value: object, dimension: str, turns: bool) -> Measure:
    """With `turns`, a linear rate may have a sense, as that of a crank pin does."""
    rate, (least, most) = read_datum(value, dimension, more_words=True, any_sense=turns), limits.RATES
    if rate.value and not least <= abs(rate.value) <= most:
        cause = f"{shown(value)} is too {'large' if abs(rate.value) > most else 'small'}."
        raise InputError(cause, f"In SI units it must be 0, or between {least:g} and {most:g}.")
    return rate._replace(rest=re.sub("[(),]", "", rate.rest).strip())


def _direction(rate: Measure, typed: object, others: tuple[str, ...] = ()) -> Direction:
    """The words after a rate's unit. `others` are the further words that the caller knows."""
    angular = rate.unit.dimension.startswith("angular")
    direction = None if angular else find_direction(rate.rest)
    if direction is None:
        if angular:
            raise unknown_words(typed, rate.rest, (*others, *SENSES))
        raise unknown_words(typed, rate.rest, others, f"A direction is {EXAMPLE_DIRECTIONS}.")
    if rate.sense:
        raise InputError(f"{shown(typed)} has both a sense and a direction.", "Keep one of them.")
    check_unsigned(rate, typed)
    return direction


def _speed(rate: Measure, typed: object) -> tuple[Measure, Direction | None]:
    return rate, _direction(rate, typed) if rate.rest not in ("", *_STEADY) else None


def _acceleration(rate: Measure, typed: object, speed: Measure) -> tuple[float, Direction | None]:
    word = rate.rest
    if word and word not in _TRENDS:
        return rate.value, _direction(rate, typed, ("increasing", "decreasing", "retarding"))
    if not word or not rate.value:
        return rate.value, None
    if not speed.value and not rate.signed:
        remedy = "Give a sense or a sign instead."
        raise InputError(f'"{word}" says nothing about the direction when the speed is 0.', remedy)
    acceleration = math.copysign(rate.value, speed.value * _TRENDS[word]) if speed.value else rate.value
    if rate.signed and acceleration != rate.value:
        raise InputError(
            f"in {shown(typed)}, the sign or sense contradicts the word {word}.", "Keep one of them."
        )
    return acceleration, None
