"""How the drives move, in words."""

from __future__ import annotations

import math
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, opening, phrase
from kinedraft.mechanism.model import Drive, Ring, StatedMotion
from kinedraft.methods.assembly.branches import heading
from kinedraft.sheets.linkage.data import acceleration_text, speed_text
from kinedraft.sheets.linkage.drives import as_sliding
from kinedraft.sheets.statement.referrer import Referrer
from kinedraft.sheets.text.angles import sense


def turning(drive: Drive, rocks: bool = False) -> str:
    """To follow "turns about O", where a link's speed is steady or only its sense is known."""
    if drive.by_point or drive.speed == 0:
        return ""
    if drive.speed is None:
        return sense(drive.sense) if drive.sense else ""
    speed = f"{speed_text(drive)} {sense(drive.speed)}"
    if not drive.acceleration:
        return f"at {speed}, with no angular acceleration" if rocks else f"at a steady {speed}"
    return f"at {speed}, with an angular acceleration of {_gaining(drive)}"


def _gaining(drive: Drive) -> str:
    return f"{acceleration_text(drive)} {sense(drive.acceleration)}"


def drives(refer: Referrer) -> Iterator[Fact]:
    """Those whose motion is not told with their link."""
    for drive in (drive for drive in refer.mechanism.drives if drive.speed is not None):
        if drive.stated and drive.by_point:
            yield _moving_point(drive.stated)
        elif drive.slider:
            yield _sliding_drive(refer, drive, drive.speed or 0.0, drive.acceleration)
        elif not drive.speed:
            rest = f"starts from rest with an angular acceleration of {_gaining(drive)}"
            yield phrase(
                "{} {}.", opening(refer.part(drive.body)), rest if drive.acceleration else "is at rest"
            )


def _moving_point(stated: StatedMotion) -> Fact:
    """Its direction is given roughly, since the exact one may be part of the answer."""
    rates, point = as_sliding(stated), Name(stated.point)
    if not rates.speed:
        if not rates.acceleration:
            return phrase("{} is at rest.", point)
        return phrase("{} starts from rest at {} {}.", point, acceleration_text(rates), heading(stated.along))
    if not rates.acceleration:
        return phrase("{} moves {} at a steady {}.", point, heading(stated.velocity), speed_text(rates))
    trend = "speeding up" if rates.acceleration > 0 else "slowing"
    words = f"{{}} moves {{}} at {{}}, {trend} along its path at {{}}."
    return phrase(words, point, heading(stated.velocity), speed_text(rates), acceleration_text(rates))


def _sliding_drive(refer: Referrer, drive: Drive, speed: float, acceleration: float) -> Fact:
    slider = refer.mechanism.sliders[drive.slider or ""]
    track, guide, mover = (
        slider.track,
        refer.mechanism.bodies[slider.guide],
        opening(refer.role(slider.block)),
    )
    rate = f"{'a steady ' if not acceleration else ''}{speed_text(drive)}"
    trend = "speeding up" if acceleration * speed > 0 else "slowing"
    more = f", {trend} at {acceleration_text(drive)}" if acceleration else ""

    def way(sign: float) -> Fact:
        if isinstance(track, Ring):
            return sense(sign)
        if guide.aims_at == slider.pin:
            return phrase("away from {}" if sign > 0 else "towards {}", Name(next(iter(guide.points))))
        along = heading(refer.turn(slider.block) * math.copysign(1, sign))
        return along if guide.kind == "ground" else phrase("{} along {}", along, refer.body(guide.name))

    if not speed and acceleration:
        return phrase("{} starts from rest at {} {}.", mover, acceleration_text(drive), way(acceleration))
    if not speed:
        return phrase("{} is at rest.", mover)
    if guide.kind == "cylinder":
        return phrase(f"The cylinder {'extends' if speed > 0 else 'retracts'} at {{}}{{}}.", rate, more)
    return phrase(
        f"{{}} {'moves' if guide.kind == 'ground' else 'slides'} {{}} at {{}}{{}}.",
        mover,
        way(speed),
        rate,
        more,
    )
