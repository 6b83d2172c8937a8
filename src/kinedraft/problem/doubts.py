"""Entries that could mean two things: each gets a notice of which was taken, and the line for the other.

The construction and the equations share the reading of a file, so no check can see a wrong choice here.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence

from kinedraft.mechanism.model import GROUND, AngleIs, BodyLine, Drive, Mechanism, Slider
from kinedraft.mechanism.naming import NamedLink, slider_name
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.topology import held_apart, output_body
from kinedraft.problem.angles import dead_centre, engines, split_angle, turning_sense
from kinedraft.problem.entries import TomlTable
from kinedraft.problem.number_doubts import number_doubts
from kinedraft.problem.wheels import BELT_KEYS, disc_entries
from kinedraft.units.measures import read_datum
from kinedraft.units.spellings import DEGREE


def doubts(top: TomlTable, mechanism: Mechanism, find: Sequence[Quantity]) -> list[str]:
    drives = list(zip(mechanism.drives, _entries(top, "drive"), strict=True))
    return [
        *_which_block(top, mechanism, find),
        *_which_dead_centre(top, mechanism),
        *(notice for drive, entry in drives for notice in _speeding_up(drive, entry)),
        *(notice for drive, _ in drives for notice in _relative_speed(drive, mechanism)),
        *_which_output(mechanism, find),
        *_which_links_rub(mechanism, find),
        *_concentric_cams(top, mechanism),
        *_turned_wheels(mechanism),
        *_which_run(top, mechanism),
        *number_doubts(top.raw, mechanism.unit[0]),
    ]


def _entries(top: TomlTable, table: str) -> list[TomlTable]:
    raw = top.value(table, [])
    return [TomlTable(entry, table) for entry in (raw if isinstance(raw, list) else [raw])]


def _track_words(slider: Slider) -> str:
    return "on the fixed guide" if slider.guide == GROUND else f"that slides on {slider.guide}"


def _which_block(top: TomlTable, mechanism: Mechanism, find: Sequence[Quantity]) -> Iterator[str]:
    """A pin in two slots has two blocks, and its bare letter names the first."""
    uses = [(entry.value("slider", ""), 'slider = "{}" in the drive') for entry in _entries(top, "drive")]
    uses += [
        (name, f'"{{}}" = {value!r} under [pose]')
        for name, value, _ in top.table("pose").entries()
        if not isinstance(value, list)
    ]
    uses += [(top.value("output", ""), 'output = "{}"')]
    uses += [
        (value.get("on", ""), f'on = "{{}}" in {key}')
        for table in ("points", "sliders", "discs")
        for _, value, key in top.table(table).entries()
        if isinstance(value, dict)
    ]
    uses += [(q.of, f"{q.kind}_{{}} in find") for q in find if q.kind in ("slip", "aslip", "coriolis")]
    for typed, line in uses:
        first, second = (mechanism.sliders.get(slider_name(typed) + number) for number in ("", " 2"))
        if first and second and not str(typed).endswith((" 1", "_1")):
            yield (
                f"{first.pin} carries more than one block, and the one {_track_words(first)} is taken. "
                f"For the one {_track_words(second)}, write {line.format(second.name)}."
            )


def _which_dead_centre(top: TomlTable, mechanism: Mechanism) -> Iterator[str]:
    """An angle from a dead centre runs the way the crank turns, and belongs to one piston."""
    typed = {key: value for _, value, key in top.table("pose").entries()}
    for drive, entry in zip(mechanism.drives, _entries(top, "drive"), strict=True):
        typed[f"{drive.key}.angle"] = entry.value("angle", None)
    for condition in mechanism.pose:
        stated = split_angle(typed.get(condition.key))
        if not (isinstance(condition, AngleIs) and stated.dead_centre):
            continue
        measure = read_datum(stated.size, "angle", DEGREE)
        either_way = abs(math.sin(measure.value)) > 1e-12
        if either_way and not measure.sense and not turning_sense(mechanism, condition.body):
            other = "ccw" if stated.word == "before" else "cw"
            line = f"{math.degrees(measure.value):.10g} deg {other} from {stated.dead_centre}"
            yield (
                f"Nothing says which way {condition.body} turns, so {condition.typed} is taken for "
                f'anticlockwise turning. For clockwise, write "{line}".'
            )
        link = NamedLink(condition.body, condition.start, condition.end)
        taken, *others = engines(link, mechanism)
        for other_engine in others if mechanism.output != taken.piston.block else ():
            own, theirs = (dead_centre(e, link, mechanism, farthest=True) for e in (taken, other_engine))
            if own is not None and theirs is not None and abs(cmath.rect(1, own - theirs) - 1) > 1e-9:
                yield (
                    f"{condition.body} drives more than one piston, and the dead centre of "
                    f"{taken.piston.pin} is taken. For that of {other_engine.piston.pin}, write "
                    f'output = "{other_engine.piston.name}".'
                )


def _speeding_up(drive: Drive, entry: TomlTable) -> Iterator[str]:
    """Beside a clockwise speed, an acceleration with no sense may be meant to go with the speed."""
    if drive.slider is not None or drive.by_point or not drive.acceleration or not drive.speed:
        return
    speed = read_datum(entry.value("speed", 0), "angular velocity", more_words=True)
    rate = read_datum(entry.value("acceleration", 0), "angular acceleration", more_words=True)
    if speed.sense < 0 and not rate.sense and not rate.rest:
        taken, other = ("anticlockwise", "increasing") if rate.value > 0 else ("clockwise", "decreasing")
        yield (
            f"The acceleration of {drive.body} has no sense, so it is taken as {taken}, and the link is "
            f"{'slowing down' if rate.value > 0 else 'speeding up'}. For the other sense, write "
            f'acceleration = "{abs(rate.value) / rate.unit.size:.10g} {rate.unit.name} {other}".'
        )


def _relative_speed(drive: Drive, mechanism: Mechanism) -> Iterator[str]:
    """An arm's joint angle is often given with the joint's own speed, but a drive's is against the frame."""
    turning = [other for other in mechanism.drives if other.slider is None and not other.by_point]
    bases = {other.body: other for other in turning if other.speed and drive in turning}
    for condition in mechanism.pose:
        if isinstance(condition, AngleIs) and condition.body == drive.body and condition.reference in bases:
            base = bases[condition.reference]
            line = f'speed = "{(drive.speed or 0.0) + (base.speed or 0.0):.10g} rad/s"'
            if base.acceleration:
                line += f' and acceleration = "{drive.acceleration + base.acceleration:.10g} rad/s^2"'
            yield (
                f"The angle of {drive.body} is measured from {base.body}, but its speed is taken as that "
                f"against the frame. If it is relative to {base.body}, write {line}."
            )


def _which_output(mechanism: Mechanism, find: Sequence[Quantity]) -> Iterator[str]:
    if mechanism.output is not None or not any(q.kind in ("stroke", "time_ratio") and not q.of for q in find):
        return
    driven, taken = {drive.body for drive in mechanism.drives}, output_body(mechanism)
    for slider in mechanism.sliders.values():
        straight = slider.guide == GROUND and isinstance(slider.track, BodyLine)
        if straight and slider.block not in (*driven, taken):
            yield f'The output is taken to be {taken}. For {slider.block}, write output = "{slider.name}".'


def _which_links_rub(mechanism: Mechanism, find: Sequence[Quantity]) -> Iterator[str]:
    for pin in (quantity.of for quantity in find if quantity.kind == "rub" and quantity.of):
        if len(mechanism.carriers[pin]) > 2:
            yield (
                f"More than two links meet at {pin}, and rub_{pin} is for the two that turn fastest on each "
                "other. For another pair, multiply the pin's radius by the difference of their ω."
            )


def _concentric_cams(top: TomlTable, mechanism: Mechanism) -> Iterator[str]:
    """A disc with no centre is put on its link's first point. On the shaft, it lifts no follower."""
    slipping = {part for c in mechanism.contacts if not c.rolls for part in (c.disc, c.against)}
    for name, entry in disc_entries(top).items():
        disc = mechanism.discs[name]
        others = [point for point in mechanism.bodies[disc.body].points if point != disc.centre]
        on_shaft = disc.centre in mechanism.ground.points
        if "centre" not in entry and disc in slipping and on_shaft and others:
            yield (
                f"{entry.key} has no centre, so it is centred on the shaft {disc.centre}. "
                f'For an eccentric, add centre = "{others[0]}" to it.'
            )


def _turned_wheels(mechanism: Mechanism) -> Iterator[str]:
    """A point on a wheel is placed from +x, unless the wheel is given an angle of its own."""
    for condition in mechanism.pose:
        if isinstance(condition, AngleIs) and condition.start is None and condition.angle:
            for placement in mechanism.bodies[condition.body].placements[:1]:
                yield (
                    f"{condition.body} has an angle of its own, so {placement.point} is turned by that too. "
                    f"To measure its angle from +x, leave out {condition.key}."
                )


def _which_run(top: TomlTable, mechanism: Mechanism) -> Iterator[str]:
    """Between centres that move apart there is one run only, and its side matters."""
    for entry, (name, ends) in zip(top.tables("belts", BELT_KEYS), mechanism.belts.items(), strict=True):
        first, second = (contact.disc for contact in ends)
        if "side" not in entry and not held_apart(mechanism, first, second):
            taken, other = ("right", "left") if ends[0].side > 0 else ("left", "right")
            yield (
                f"The {name} is taken to run on the {taken}, looking from {first.name} to {second.name}. "
                f'For the other side, add side = "{other}" to it.'
            )
