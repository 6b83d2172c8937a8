"""The problem's data as the file gave them, for the statement and the dimensions alike."""

from __future__ import annotations

import math
import re
from collections import Counter

from kinedraft.mechanism.model import GROUND, BodyLine, Drive, Mechanism
from kinedraft.sheets.text.numbers import NBSP, stated, stated_with_pi, with_unit

_RATES = {
    "rpm": math.tau / 60,
    "rev/min": math.tau / 60,
    "rev/s": math.tau,
    "deg/s": math.pi / 180,
    "rad/s": 1.0,
}
_LENGTHS = {"mm": 0.001, "cm": 0.01, "m": 1.0, "km": 1000.0, "in": 0.0254, "ft": 0.3048}
_TIMES = {"s": 1.0, "min": 60.0, "h": 3600.0}


def bare(mechanism: Mechanism, length: float) -> str:
    """A length in the file's unit, without the unit's name."""
    for adjusted, typed in mechanism.rounded:
        if abs(abs(length) - adjusted) <= 1e-9 * mechanism.size:
            length = math.copysign(typed, length)
            break
    return stated(length / mechanism.unit[1] if abs(length) > 1e-9 * mechanism.size else 0.0)


def dimension_text(mechanism: Mechanism, length: float, noted: bool) -> str:
    """A bare figure is read as millimetres, unless the unit is `noted` under the diagram."""
    return (
        bare(mechanism, abs(length)) if noted or mechanism.unit[0] == "mm" else length_text(mechanism, length)
    )


def length_text(mechanism: Mechanism, length: float) -> str:
    return with_unit(bare(mechanism, abs(length)), mechanism.unit[0])


def gives_every_length(text: str, mechanism: Mechanism) -> bool:
    """Whether the user's own words hold the length of each straight link, and place each pivot and guide."""
    links = [body for body in mechanism.bodies.values() if body.kind != "ground"]
    lengths = [abs(body.points[a] - body.points[b]) for body in links for a, b in body.bars]
    for body in links:
        for placement in body.placements:
            arm = body.points[placement.point] - body.points[placement.start]
            if bare(mechanism, (arm / body.direction(placement.start, placement.end)).imag) != "0":
                return False
            lengths.append(abs(arm))
    tracks = [slider.track for slider in mechanism.sliders.values() if slider.guide != GROUND]
    if mechanism.discs or any(not isinstance(t, BodyLine) or t.angle or t.offset for t in tracks):
        return False
    given = Counter(
        stated(float(n)) for n in re.findall(rf"(\d+(?:\.\d+)?)\s*{mechanism.unit[0]}(?!/)", text)
    )
    sizes = Counter(bare(mechanism, length) for length in lengths)
    return sizes.keys() <= given.keys() and _places_the_frame({"0", *(given - sizes)}, mechanism)


def _places_the_frame(spare: set[str], mechanism: Mechanism) -> bool:
    """Whether the numbers that are not the links' lengths fix each pivot and guide."""
    for track in (slider.track for slider in mechanism.sliders.values() if slider.guide == GROUND):
        if isinstance(track, BodyLine) and not isinstance(track.through, str):
            # A guide that is set out from no named point may be placed from any.
            start, way = track.within(mechanism.ground)
            gaps = [((at - start) / way).imag for at in mechanism.ground.points.values()]
            gaps += [abs(track.through - at) for at in mechanism.ground.points.values()]
            if gaps and spare.isdisjoint(bare(mechanism, abs(gap)) for gap in gaps):
                return False
    fixed = list(mechanism.ground.points.values())
    for k, at in enumerate(fixed[1:], 1):
        # By its distance from a pivot before it, or by how far it is across and up.
        ways = (way for gap in (at - other for other in fixed[:k]) for way in ([gap], [gap.real, gap.imag]))
        if not any({bare(mechanism, abs(size)) for size in way} <= spare for way in ways):
            return False
    return True


def coordinates(mechanism: Mechanism, at: complex) -> str:
    at += mechanism.datum
    x, y = (bare(mechanism, part) for part in (at.real, at.imag))
    return f"({x},{NBSP}{y})"


def degrees(angle: float) -> str:
    return stated(round(math.degrees(angle), 3)) + "°"


def slant_of(line: BodyLine) -> float:
    """Anticlockwise from the line that it is given against, and less than a half turn."""
    return line.angle % math.pi


def _linear_unit(drive: Drive) -> tuple[str, float, float]:
    length, _, time = drive.speed_unit.partition("/")
    known = length in _LENGTHS and time in _TIMES
    return (drive.speed_unit, _LENGTHS[length], _TIMES[time]) if known else ("m/s", 1.0, 1.0)


def speed_text(drive: Drive) -> str:
    """Its size alone, in the unit that it was typed in."""
    speed = abs(drive.speed or 0.0)
    if drive.slider:
        unit, metres, seconds = _linear_unit(drive)
        return with_unit(stated(speed * seconds / metres), unit)
    unit = drive.speed_unit if drive.speed_unit in _RATES else "rad/s"
    return with_unit(stated_with_pi(speed / _RATES[unit]), unit)


def acceleration_text(drive: Drive) -> str:
    if not drive.slider:
        return with_unit(stated_with_pi(abs(drive.acceleration)), "rad/s²")
    unit, metres, _ = _linear_unit(drive)
    return with_unit(stated(abs(drive.acceleration) / metres), unit.partition("/")[0] + "/s²")


def rate_words(drive: Drive, sense: str) -> str:
    """For its arrow: the speed, and under it the acceleration with this sense."""
    lines = [speed_text(drive)] if drive.speed else []
    return "\n".join([*lines, f"{acceleration_text(drive)}{NBSP}{sense}"] if drive.acceleration else lines)
