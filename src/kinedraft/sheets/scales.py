"""Round scales, and how each notation states them. A scale is SI units per millimetre of paper.

One series serves metres and inches: 1 mm = 0.01 m/s is 1 in = 10 in/s.
"""

from __future__ import annotations

import math
import unicodedata
from functools import lru_cache

from kinedraft.sheets.text.notation import Speller
from kinedraft.sheets.text.numbers import INCH, Units, figures, with_unit
from kinedraft.sheets.text.rich import Piece, Rich
from kinedraft.units.scales import round_scales

_SHORTEST_BAR = 14.0  # millimetres
_TINY = 0.99e-5
_FOOT = 12 * INCH
_INDEX = {"length": "l", "velocity": "v", "acceleration": "a", "force": "F"}


@lru_cache(maxsize=256)
def round_scale(least: float) -> float:
    """The round scale that draws largest, given that it may not be less than this."""
    return next(round_scales(least))


def scale_unit(dimension: str, units: Units) -> float:
    """What the round scales are multiplied by, to be round in the problem's units: 12 for 1 in = 1 ft/s."""
    return 12.0 if dimension != "length" and math.isclose(units.unit(dimension)[1], _FOOT) else 1.0


def scale_text(scale: float, dimension: str, units: Units) -> str:
    """Such as 1:4, or 1 mm = 0.01 m/s."""
    if dimension == "length":
        ratio = scale * 1000
        return f"1:{_short(ratio)}" if ratio > 1 - 1e-9 else f"{_short(1 / ratio)}:1"
    number, unit = _per_unit(scale, dimension, units)
    return f"1 {units.paper[0]} = {number} {unit}"


def typed_scale(scale: float, dimension: str, units: Units) -> str:
    """The same with no raised figures, to be copied into a file."""
    return unicodedata.normalize("NFKC", scale_text(scale, dimension, units).replace("×10", "e")).replace(
        "−", "-"
    )


def scale_statement(scale: float, dimension: str, spell: Speller) -> Rich:
    units = spell.units
    if spell.notation == "continental" and dimension in _INDEX:
        number, unit = _per_unit(scale, dimension, units)
        if dimension == "length" and not units.inch:
            number, unit = _short(scale), "m"
        unit = f"({unit})" if "/" in unit else unit
        return Piece("μ", True, sub=(Piece(_INDEX[dimension]),)), Piece(
            f" = {number} {unit}/{units.paper[0]}"
        )
    return (Piece(("Scale " if dimension == "length" else "") + scale_text(scale, dimension, units)),)


def scale_bar(scale: float, dimension: str, units: Units) -> tuple[float, str]:
    """A bar of about 20 mm that stands for 1, 2, 4 or 5 times a power of ten: its length, and that amount."""
    name, size = units.length if dimension == "length" else _unit_for(scale, dimension, units)
    amounts = round_scales(_SHORTEST_BAR * scale / size)
    amount = next(amount for amount in amounts if not f"{amount:e}".startswith("2.5"))
    return amount * size / scale, with_unit(_short(amount), name)


def _per_unit(scale: float, dimension: str, units: Units) -> tuple[str, str]:
    """What one unit of paper stands for."""
    name, size = _unit_for(scale, dimension, units)
    return _short(scale * units.paper[1] / size), name


def _unit_for(scale: float, dimension: str, units: Units) -> tuple[str, float]:
    """That of the results, unless the scale is not round in feet, or would need a power of ten in metres."""
    name, size = units.unit(dimension)
    amount = scale * units.paper[1] / size
    if math.isclose(size, _FOOT) and not math.isclose(next(round_scales(amount, True)), amount):
        return name.replace("ft", "in"), INCH
    if name.startswith("m/") and amount < _TINY:
        return f"m{name}", size / 1000
    return name, size


def _short(value: float) -> str:
    """Written out down to 0.00001, since a power of ten is awkward beside a ruler."""
    return f"{value:.8f}".rstrip("0") if _TINY < value < 10 * _TINY else figures(value, 4, trim=True)
