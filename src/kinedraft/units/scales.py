"""The scale of a diagram, in SI units per millimetre of paper: as it is typed, and the round ones."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from itertools import count

from kinedraft.errors import InputError, part_of
from kinedraft.units.measures import read_measure
from kinedraft.units.numbers import plain, shown
from kinedraft.units.spellings import MILLIMETRE, find_unit

_EXAMPLES = {
    "length": "1:4",
    "velocity": "1 mm = 0.01 m/s",
    "acceleration": "1 mm = 0.5 m/s^2",
    "force": "1 mm = 20 N",
}
_ROUND = ("1", "2", "2.5", "4", "5")
_BETWEEN = ("1.5", "3", "6", "8")  # for a figure that would otherwise be too small to measure
_RANGE = (1e-15, 1e15)


def round_scales(least: float, between: bool = False) -> Iterator[float]:
    """Every round scale from `least` on, each drawing smaller than the last; or those between as well."""
    for power in count(math.floor(math.log10(least))):
        for digits in sorted(_ROUND + _BETWEEN * between, key=float):
            if (scale := float(f"{digits}e{power}")) >= least * (1 - 1e-9):
                yield scale


def read_scale(typed: object, dimension: str) -> float:
    """Read "1:4", "1 in = 10 in/s" or "0.01 (m/s)/mm", for a diagram of lengths, rates or forces."""
    remedy = f'Write it like "{_EXAMPLES[dimension]}".'
    sides = _sides(plain(typed), dimension) if isinstance(typed, str) else None
    if sides is None:
        raise InputError(f"{shown(typed)} is not a scale of {dimension}.", remedy)
    bare = MILLIMETRE if dimension == "length" and not re.search(r"[a-z\"']", "".join(sides)) else None
    with part_of(lambda mended: f"{mended} = {sides[1]}"):
        paper = read_measure(sides[0], "length", bare).value
    with part_of(lambda mended: f"{sides[0]} = {mended}"):
        real = read_measure(sides[1], dimension, bare).value
    if paper <= 0 or not _RANGE[0] < real / paper < _RANGE[1]:
        raise InputError(f"{shown(typed)} is not a scale that can be drawn.", remedy)
    return real / (paper / MILLIMETRE.size)


def _is_a_length(side: str) -> bool:
    words = side.lstrip("0123456789/., ")
    unit = find_unit(words)
    return "/" not in words and not (unit and unit.dimension == "force")


def _sides(text: str, dimension: str) -> tuple[str, str] | None:
    """The length on paper, and what it stands for."""
    if dimension == "length" and text in ("full size", "full scale"):
        return "1", "1"
    text = re.sub(r"^(?:μ|mu|k)[_ ]?[lsvaf]? ?= ?", "", text)
    sides = re.split(r" ?[:=≙] ?| to | represents ", text)
    if len(sides) == 2:
        if dimension == "length":
            return sides[0], sides[1]
        if not re.search("[a-z]", text):
            return None
        paper, real = sorted(sides, key=lambda side: not _is_a_length(side))
        return paper, real
    per = re.fullmatch(r"(.{1,80})(?:/| per ) ?([a-z]+)", text)
    if per and (unit := find_unit(per[2])) and unit.dimension == "length":
        return f"1 {per[2]}", per[1]
    return None
