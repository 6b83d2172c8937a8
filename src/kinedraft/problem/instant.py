"""[drive] and [pose]: what moves the mechanism, and the instant that it is caught at."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from functools import partial

from kinedraft import limits
from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.model import Condition, Drive, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.naming import (
    NamedLink,
    find_moving,
    find_point,
    find_slider,
    slider_name,
    split_points,
)
from kinedraft.problem.angles import read_angle
from kinedraft.problem.bodies import read_places
from kinedraft.problem.entries import Ruler, TomlTable, under
from kinedraft.units.measures import Measure, read_measure
from kinedraft.units.numbers import plain, shown

_DRIVE_KEYS = ("link", "angle", "slider", "position", "speed", "acceleration")
_TRENDS = {
    **dict.fromkeys(("increasing", "accelerating", "speeding up"), 1),
    **dict.fromkeys(
        ("decreasing", "retarding", "retardation", "decelerating", "slowing", "slowing down"), -1
    ),
}
_STEADY = ("uniform", "constant", "steady", "none")


def read_instant(top: TomlTable, mechanism: Mechanism, ruler: Ruler) -> Mechanism:
    """The mechanism with its drives and pose."""
    drives: list[Drive] = []
    entries = top.tables("drive", _DRIVE_KEYS)
    for entry in entries:
        drive = _with_rates(_driven(entry, mechanism), entry)
        if any(other.body == drive.body for other in drives):
            raise InputError(f"{drive.body} is driven twice.", "Keep one of its drives.", key=entry.key)
        drives.append(drive)
    still = [drive for drive in drives if drive.speed is None]
    if 0 < len(still) < len(drives):
        remedy = "Give it one, or speed = 0 to hold it still."
        raise InputError("this drive has no speed, though another has.", remedy, key=still[0].key)
    mechanism = replace(mechanism, drives=tuple(drives))
    posed_by_drives = drives and all("angle" in entry or "position" in entry for entry in entries)
    rolls = any(contact.rolls for contact in mechanism.contacts)
    if posed_by_drives and not rolls and isinstance(top.value("links", None), list):
        # The coordinates have given the sizes; the drive's angle moves the chain on from there.
        mechanism = replace(mechanism, drawn=posed_points(top.table("pose"), ruler))
    pose: list[Condition] = []
    for drive, entry in zip(drives, entries, strict=True):
        pose += _drive_pose(drive, entry, mechanism, ruler)
    for name, value, key in top.table("pose").entries():
        with under(key):
            pose.append(_condition(name, value, key, mechanism, ruler))
    if mechanism.drawn:
        mechanism = replace(mechanism, near={**mechanism.drawn, **mechanism.near})
        pose = [condition for condition in pose if not isinstance(condition, PointIs)]
    return replace(mechanism, pose=tuple(pose))


def posed_points(pose: TomlTable, ruler: Ruler) -> dict[str, complex]:
    places = {name: value for name, value, _ in pose.entries() if isinstance(value, list)}
    return read_places(TomlTable(places, pose.key), ruler)


def _driven(entry: TomlTable, mechanism: Mechanism) -> Drive:
    if ("link" in entry) == ("slider" in entry):
        cause = (
            "a drive is a link or a slider, not both." if "link" in entry else "nothing is named to drive."
        )
        raise InputError(cause, 'Give link = "AB" or slider = "D".', key=entry.key)
    kind, own, other = ("link", "angle", "position") if "link" in entry else ("slider", "position", "angle")
    if other in entry:
        remedy = f"Give its {own}, or put another part's {other} under [pose]."
        raise InputError(f"a driven {kind} has no {other}.", remedy, key=entry.path(other))
    if kind == "slider":
        slider = entry.need("slider", lambda name: find_slider(name, mechanism.sliders))
        return Drive(mechanism.sliders[slider].block, slider, key=entry.key)
    body, start, end = entry.need("link", lambda name: find_moving(name, mechanism.bodies))
    if mechanism.bodies[body].kind == "block" and start is None:
        remedy = f'Write slider = "{slider_name(body)}", or name a link by two of its points.'
        raise InputError(f"{body} is a block, not a link.", remedy, key=entry.path("link"))
    return Drive(body, start=start, end=end, key=entry.key)


def _with_rates(drive: Drive, entry: TomlTable) -> Drive:
    angular = "" if drive.slider else "angular "
    if "speed" not in entry:
        if "acceleration" in entry:
            remedy = "Add the speed, or speed = 0 for a start from rest."
            raise InputError("there is an acceleration but no speed.", remedy, key=entry.key)
        return drive
    speed = entry.need("speed", lambda value: _rate(value, f"{angular}velocity"))
    acceleration = entry.get(
        "acceleration", partial(_acceleration, f"{angular}acceleration", speed.value), 0.0
    )
    way = speed.value or acceleration or speed.sense
    drive = replace(drive, sense=(way > 0) - (way < 0))
    return replace(drive, speed=speed.value, acceleration=acceleration, speed_unit=speed.unit.name)


def _rate(value: object, dimension: str, more_words: bool = False) -> Measure:
    rate, (least, most) = read_measure(value, dimension, more_words=more_words), limits.RATES
    if rate.value and not least <= abs(rate.value) <= most:
        cause = f"{shown(value)} is too {'large' if abs(rate.value) > most else 'small'}."
        raise InputError(cause, f"In SI units it must be 0, or between {least:g} and {most:g}.")
    return rate


def _acceleration(dimension: str, speed: float, value: object) -> float:
    if isinstance(value, str) and plain(value) in _STEADY:
        return 0.0
    rate = _rate(value, dimension, more_words=True)
    word = re.sub("[(),]", "", rate.rest).strip()
    if word and word not in _TRENDS:
        choices = (
            "increasing",
            "decreasing",
            "retarding",
            *(("cw", "ccw") if "angular" in dimension else ()),
        )
        raise InputError(f"{shown(word)} in {shown(value)} is not understood.", nearest(word, choices))
    if not word or not rate.value:
        return rate.value
    if not speed and not rate.signed:
        remedy = "Give a sense or a sign instead."
        raise InputError(f'"{word}" says nothing about the direction when the speed is 0.', remedy)
    acceleration = math.copysign(rate.value, speed * _TRENDS[word]) if speed else rate.value
    if rate.signed and acceleration != rate.value:
        raise InputError(
            f"in {shown(value)}, the sign or sense contradicts the word {word}.", "Keep one of them."
        )
    return acceleration


def _drive_pose(drive: Drive, entry: TomlTable, mechanism: Mechanism, ruler: Ruler) -> list[Condition]:
    if drive.slider and "position" in entry:
        return [PositionIs(drive.slider, entry.need("position", ruler.signed), entry.path("position"))]
    if "angle" not in entry:
        return []
    link = NamedLink(drive.body, drive.start, drive.end)
    return [entry.need("angle", lambda value: read_angle(value, link, mechanism, entry.path("angle")))]


def _condition(name: str, value: object, key: str, mechanism: Mechanism, ruler: Ruler) -> Condition:
    if isinstance(value, list):
        point = find_point(name, mechanism.carriers)
        if point in mechanism.ground.points:
            raise InputError(f"{point} is fixed, and [ground] has placed it.", "Leave this line out.")
        return PointIs(point, ruler.place(value), key)
    if slider_name(name) in mechanism.sliders:
        return PositionIs(slider_name(name), ruler.signed(value), key)
    if len(split_points(name)) == 1:
        point = find_point(name, mechanism.carriers)
        raise InputError(
            f"{point} is not a slider, so one number does not place it.", f"Write {point} = [x, y]."
        )
    return read_angle(value, find_moving(name, mechanism.bodies), mechanism, key)
