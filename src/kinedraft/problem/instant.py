"""[drive] and [pose]: what moves the mechanism, and the instant that it is caught at."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.errors import Fix, InputError
from kinedraft.mechanism.model import Condition, Drive, Mechanism, PointIs
from kinedraft.mechanism.naming import (
    NamedLink,
    find_moving,
    find_point,
    find_wheel,
    slider_name,
    split_points,
)
from kinedraft.problem.angles import read_angle
from kinedraft.problem.bodies import read_places
from kinedraft.problem.drives import DRIVE_KEYS, read_drives
from kinedraft.problem.entries import Ruler, TomlTable, under
from kinedraft.problem.piston_travel import read_position

_Placing = tuple[Condition, dict[str, complex]]  # with any rough places that it implies


def read_instant(top: TomlTable, mechanism: Mechanism, ruler: Ruler) -> Mechanism:
    """The mechanism with its drives and pose."""
    entries = top.tables("drive", DRIVE_KEYS)
    drives = read_drives(entries, mechanism)
    mechanism = replace(mechanism, drives=drives)
    posed_by_drives = drives and all("angle" in entry or "position" in entry for entry in entries)
    rolls = "belts" in top or any(contact.rolls for contact in mechanism.contacts)
    if posed_by_drives and not rolls and isinstance(top.value("links", None), list):
        # The coordinates have given the sizes; the drive's angle moves the chain on from there.
        mechanism = replace(mechanism, drawn=posed_points(top.table("pose"), ruler))
    stated = [
        _drive_pose(drive, entry, mechanism, ruler) for drive, entry in zip(drives, entries, strict=True)
    ]
    for name, value, key in top.table("pose").entries():
        with under(key):
            stated.append(_condition(name, value, key, mechanism, ruler))
    pose = [condition for condition, _ in filter(None, stated)]
    near = {point: at for _, rough in filter(None, stated) for point, at in rough.items()}
    if mechanism.drawn:
        pose = [condition for condition in pose if not isinstance(condition, PointIs)]
    return replace(mechanism, pose=tuple(pose), near={**mechanism.near, **near})


def posed_points(pose: TomlTable, ruler: Ruler) -> dict[str, complex]:
    places = {name: value for name, value, _ in pose.entries() if isinstance(value, list)}
    return read_places(TomlTable(places, pose.key), ruler)


def _drive_pose(drive: Drive, entry: TomlTable, mechanism: Mechanism, ruler: Ruler) -> _Placing | None:
    if (slider := drive.slider) and "position" in entry:
        key = entry.path("position")
        return entry.need("position", lambda value: read_position(value, slider, mechanism, ruler, key))
    if "angle" not in entry:
        return None
    link = NamedLink(drive.body, drive.start, drive.end)
    return entry.need("angle", lambda value: read_angle(value, link, mechanism, entry.path("angle"))), {}


def _condition(name: str, value: object, key: str, mechanism: Mechanism, ruler: Ruler) -> _Placing:
    if isinstance(value, list):
        point = find_point(name, mechanism.carriers)
        if point in mechanism.ground.points:
            cause = f"{point} is fixed, and [ground] has placed it."
            raise InputError(cause, "Leave this line out.", fixes=[Fix(drop=key)])
        return PointIs(point, ruler.place(value), key), {}
    if slider_name(name) in mechanism.sliders:
        return read_position(value, slider_name(name), mechanism, ruler, key)
    if not find_wheel(name, mechanism.bodies) and len(split_points(name)) == 1:
        point = find_point(name, mechanism.carriers)
        raise InputError(
            f"{point} is not a slider, so one number does not place it.", f"Write {point} = [x, y]."
        )
    ends = [] if find_wheel(name, mechanism.bodies) else split_points(name)
    if (
        len(ends) == 2
        and all(end in mechanism.carriers for end in ends)
        and not _on_one_link(ends, mechanism)
    ):
        line = "".join(ends)
        raise InputError(
            f"no link joins {ends[0]} and {ends[1]}, so their line cannot be set out first.",
            f'Write "?" for the drive\'s angle or position, and under [given] put theta_{line} for the '
            f"line's direction or {line} for its length.",
        )
    return read_angle(value, find_moving(name, mechanism.bodies), mechanism, key), {}


def _on_one_link(points: list[str], mechanism: Mechanism) -> bool:
    return any(set(points) <= {*body.points, body.aims_at} for body in mechanism.bodies.values())
