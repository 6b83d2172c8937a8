"""The units, under every spelling."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

from kinedraft.units.numbers import plain


class Unit(NamedTuple):
    name: str  # its usual spelling
    dimension: str
    size: float  # in SI units


def _spelled(dimension: str, *units: tuple[str, float, str]) -> dict[str, Unit]:
    return {
        word: Unit(name, dimension, size) for name, size, others in units for word in (name, *others.split())
    }


def _metres(prefix: str) -> str:
    return " ".join(prefix + ending for ending in ("metre", "metres", "meter", "meters"))


_BASES = _spelled(
    "length",
    ("μm", 1e-6, "um micron microns"),
    ("mm", 1e-3, _metres("milli")),
    ("cm", 1e-2, _metres("centi")),
    ("m", 1.0, _metres("")),
    ("km", 1e3, _metres("kilo")),
    ("in", 0.0254, "inch inches ins \" ''"),
    ("ft", 0.3048, "foot feet '"),
) | _spelled(
    "angle",
    ("deg", math.pi / 180, "° degs degree degrees"),
    ("rad", 1.0, "rads radian radians"),
    ("rev", math.tau, "r revs revolution revolutions turn turns"),
)
_TIMES = _spelled(
    "time",
    ("s", 1.0, "sec secs second seconds"),
    ("min", 60.0, "mins minute minutes"),
    ("h", 3600.0, "hr hour"),
)
_SHORT = {
    "rpm": "rev/min",
    "rps": "rev/s",
    "ips": "in/s",
    "fps": "ft/s",
    "min-1": "rev/min",
    "/min": "rev/min",
    "1/min": "rev/min",
}
_RATES = {"length": ("velocity", "acceleration"), "angle": ("angular velocity", "angular acceleration")}

MILLIMETRE, DEGREE = _BASES["mm"], _BASES["deg"]
ONE = Unit("", "ratio", 1.0)

EXAMPLES = {
    "length": ("mm", "cm", "m", "in", "ft"),
    "angle": ("deg", "rad"),
    "velocity": ("m/s", "mm/s", "cm/s", "in/s", "ft/s"),
    "acceleration": ("m/s^2", "mm/s^2", "cm/s^2", "in/s^2", "ft/s^2"),
    "angular velocity": ("rpm", "rad/s", "rev/s", "deg/s"),
    "angular acceleration": ("rad/s^2", "rev/s^2", "deg/s^2", "rpm/s"),
    "ratio": (),
}


def find_unit(text: str) -> Unit | None:
    """The unit spelled so: "R.P.M.", "rad per sec", "m/s²", "m s^-1". None for anything else."""
    word = re.sub(r"\bper\b", "/", plain(text)).replace("squared", "2")
    word = re.sub(r"[ .^*·⋅()\[\],]", "", word)
    if word in _BASES:
        return _BASES[word]
    word = re.sub(r"^(rpm|rps|ips|fps|min-1|1?/min)(?=/|$)", lambda short: _SHORT[short[0]], word)
    word = re.sub(r"(?<=[^/])(sec|s|min)-([12])$", r"/\1\2", word)
    top, *below = word.split("/")
    if len(below) == 1 and below[0][-1:] in ("1", "2"):
        below = [below[0][:-1]] * int(below[0][-1])
    if top not in _BASES or len(below) not in (1, 2) or not all(time in _TIMES for time in below):
        return None
    base, times = _BASES[top], [_TIMES[time] for time in below]
    name = "/".join(unit.name for unit in (base, *times)).replace("rev/min", "rpm").replace("/s/s", "/s²")
    return Unit(name, _RATES[base.dimension][len(times) - 1], base.size / math.prod(t.size for t in times))


def split_unit(text: str) -> tuple[Unit | None, str]:
    """The longest unit that the text starts with, and the words after it."""
    words = text.split()
    for count in range(min(len(words), 6), 0, -1):
        if unit := find_unit(" ".join(words[:count])):
            return unit, " ".join(words[count:])
    return None, text
