"""How the drives move, in words."""

from __future__ import annotations

import math
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, opening, phrase
from kinedraft.mechanism.model import (
    GROUND,
    Drive,
    Ring,
    StatedMotion,
)
from kinedraft.sheets.linkage.data import acceleration_text, speed_text
from kinedraft.sheets.linkage.drives import as_sliding
from kinedraft.sheets.statement.referrer import Referrer, sense


def drives(refer: Referrer) -> Iterator[Fact]:
    return (_drive(refer, drive) for drive in refer.mechanism.drives if drive.speed is not None)


def _drive(refer: Referrer, drive: Drive) -> Fact:
    speed, acceleration = drive.speed or 0.0, drive.acceleration
    if drive.stated and drive.by_point:
        return _moving_point(drive.stated)
    if drive.slider:
        return _sliding_drive(refer, drive, speed, acceleration)
    link = opening(refer.part(drive.body, drive.start, drive.end))
    motion = (
        f"turns at {'a steady ' if not acceleration else ''}{speed_text(drive)} {sense(speed)}"
        if speed
        else "is at rest"
    )
    more = (
        f", with an angular acceleration of {acceleration_text(drive)} {sense(acceleration)}"
        if acceleration
        else ""
    )
    return phrase("{} {}{}.", link, motion, more)


def _moving_point(stated: StatedMotion) -> Fact:
    rates, point = as_sliding(stated), Name(stated.point)
    if not rates.speed:
        if not rates.acceleration:
            return phrase("{} is at rest.", point)
        return phrase("{} starts from rest at {} {}.", point, acceleration_text(rates), _way(stated.along))
    if not rates.acceleration:
        return phrase("{} moves {} at a steady {}.", point, _way(stated.velocity), speed_text(rates))
    trend = "speeding up" if rates.acceleration > 0 else "slowing"
    words = f"{{}} moves {{}} at {{}}, {trend} along its path at {{}}."
    return phrase(words, point, _way(stated.velocity), speed_text(rates), acceleration_text(rates))


def _way(vector: complex) -> str:
    """Roughly, since the exact direction may be part of the answer."""
    way = vector / abs(vector)
    level, upright = "to the right" if way.real > 0 else "to the left", "up" if way.imag > 0 else "down"
    if abs(way.imag) < 1e-9:
        return level
    return f"{upright}wards" if abs(way.real) < 1e-9 else f"{upright} and {level}"


def _sliding_drive(refer: Referrer, drive: Drive, speed: float, acceleration: float) -> Fact:
    slider = refer.mechanism.sliders[drive.slider or ""]
    track, guide = slider.track, refer.mechanism.bodies[slider.guide]
    mover = opening(refer.part(slider.block)) if slider.block in refer.nouns else Name(slider.pin)
    rate = f"{'a steady ' if not acceleration else ''}{speed_text(drive)}"
    more = (
        f", {'speeding up' if acceleration * speed > 0 else 'slowing'} at {acceleration_text(drive)}"
        if acceleration
        else ""
    )

    def way(sign: float) -> Fact:
        if isinstance(track, Ring):
            return sense(sign)
        if guide.aims_at == slider.pin:
            return phrase("away from {}" if sign > 0 else "towards {}", Name(next(iter(guide.points))))
        along = track.within(guide)[1] * math.copysign(1, sign)
        if slider.guide != GROUND:
            return "forwards along its slot" if sign > 0 else "backwards along its slot"
        if abs(along.imag) < 1e-9:
            return "to the right" if along.real > 0 else "to the left"
        return ("up" if along.imag > 0 else "down") + (" its guide" if abs(along.real) > 1e-9 else "wards")

    if not speed:
        start = (
            phrase(", with an acceleration of {} {}", acceleration_text(drive), way(acceleration))
            if acceleration
            else ""
        )
        return phrase("{} is at rest{}.", mover, start)
    if guide.kind == "cylinder":
        return phrase(f"The cylinder {'extends' if speed > 0 else 'retracts'} at {{}}{{}}.", rate, more)
    return phrase("{} moves {} at {}{}.", mover, way(speed), rate, more)
