"""The units, under every spelling."""

from __future__ import annotations

import math
import re
from functools import lru_cache
from typing import NamedTuple

from kinedraft.errors import misspelt
from kinedraft.units.loads import LOAD_EXAMPLES, find_load_unit
from kinedraft.units.numbers import CASED_FORCES, plain


class Unit(NamedTuple):
    name: str  # its usual spelling
    dimension: str
    size: float  # in SI units


def _spelled(dimension: str, *units: tuple[str, float, str]) -> dict[str, Unit]:
    return {
        word: Unit(name, dimension, size) for name, size, others in units for word in (name, *others.split())
    }


def _metres(*prefixes: str) -> str:
    endings = ("metre", "metres", "meter", "meters", "mètre", "mètres")
    return " ".join(prefix + ending for prefix in prefixes for ending in endings)


_BASES = _spelled(
    "length",
    ("μm", 1e-6, "um micron microns мкм"),
    ("mm", 1e-3, f"{_metres('milli')} мм"),
    ("cm", 1e-2, f"{_metres('centi', 'zenti')} см"),
    ("dm", 0.1, f"{_metres('deci', 'dezi')} дм"),
    ("m", 1.0, f"{_metres('')} м"),
    ("km", 1e3, f"{_metres('kilo')} км"),
    ("in", 0.0254, "inch inches ins zoll pouce pouces \" ''"),
    ("mile", 1609.344, "miles mi"),
    ("ft", 0.3048, "foot feet '"),
) | _spelled(
    "angle",
    ("deg", math.pi / 180, "° degs degree degrees degré degrés grad град градус градуса градусов"),
    ("rad", 1.0, "rd rads radian radians рад"),
    ("rev", math.tau, "r revs revolution revolutions turn turns tr tour tours umdr umdrehungen об"),
)
_TIMES = _spelled(
    "time",
    ("s", 1.0, "sec secs second seconds sek sekunde seconde с сек"),
    ("min", 60.0, "mins minute minutes mn мин"),
    ("h", 3600.0, "hr hour std ч час"),
)
_SHORT = {
    "rpm": "rev/min",
    "rps": "rev/s",
    "ips": "in/s",
    "fps": "ft/s",
    "fpm": "ft/min",
    "kph": "km/h",
    "kmph": "km/h",
    "mph": "mile/h",
    "upm": "rev/min",
    "hz": "rev/s",
    "гц": "rev/s",
}
# Latin letters that are typed for the Cyrillic ones that they look like, as in м/c.
_AS_CYRILLIC = str.maketrans("acop", "асор")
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
    "time": ("s", "min"),
    "ratio": (),
    "count": (),
    **LOAD_EXAMPLES,
}


@lru_cache(1024)
def find_unit(text: str) -> Unit | None:
    """The unit spelled so: "R.P.M.", "rad per sec", "m/s²", "m s^-1". None for anything else."""
    text = CASED_FORCES.get(text[:2], text[:2]) + text[2:]
    word = re.sub(r"\bper\b", "/", plain(text)).replace("squared", "2")
    word = re.sub(r"[ .^*·⋅()\[\],]", "", word)
    if re.search("[а-я]", word):
        word = word.translate(_AS_CYRILLIC)
    if word in _BASES or word in _TIMES:
        return (_BASES | _TIMES)[word]
    if of_a_load := find_load_unit(word):
        return Unit(*of_a_load)
    top, slash, rest = word.partition("/")
    top, *below = (_SHORT.get(top, top) + slash + rest).split("/")
    if top[-2:] in ("-1", "-2"):
        top, below = _split_inverse(top[:-2], int(top[-1]), below)
    if len(below) == 1 and below[0][-1:] in ("1", "2"):
        below = [below[0][:-1]] * int(below[0][-1])
    if below and below[0] in _TIMES and top in ("", "1", "u", "t"):
        # By custom, a bare rate counts radians each second, but turns each minute.
        top = "rad" if top in ("", "1") and _TIMES[below[0]].name == "s" else "rev"
    if top not in _BASES or len(below) not in (1, 2) or not all(time in _TIMES for time in below):
        return None
    base, times = _BASES[top], [_TIMES[time] for time in below]
    name = "/".join(unit.name for unit in (base, *times)).replace("rev/min", "rpm").replace("/s/s", "/s²")
    return Unit(name, _RATES[base.dimension][len(times) - 1], base.size / math.prod(t.size for t in times))


def _split_inverse(word: str, power: int, below: list[str]) -> tuple[str, list[str]]:
    """Of "m s^-1", which has lost its space by now: what is above the line, and the times below it."""
    for time in _TIMES:
        if word.endswith(time) and word.removesuffix(time) in ("", *_BASES):
            return word.removesuffix(time), [time] * power + below
    return word, []


def misspelt_unit(word: str, dimension: str) -> str:
    """The unit that a word is a slip for. Short names differ by one letter, so few are safe to guess."""
    for unit in EXAMPLES[dimension]:
        if word == f"{unit}s" or (len(unit) > 2 and "/" not in unit and sorted(word) == sorted(unit)):
            return unit
    spelled = [name for name, unit in _BASES.items() if len(name) > 5 and name[:3] == word[:3]]
    meant = {
        _BASES[name] for name in spelled if misspelt(word, [name]) and _BASES[name].dimension == dimension
    }
    return meant.pop().name if len(meant) == 1 else ""


def split_unit(text: str) -> tuple[Unit | None, str]:
    """The longest unit that the text starts with, and the words after it."""
    words = text.split()
    for count in range(min(len(words), 6), 0, -1):
        if unit := find_unit(" ".join(words[:count])):
            return unit, " ".join(words[count:])
    return None, text
