"""The [sheet] table, and the names of the methods."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from kinedraft.errors import InputError, part_of
from kinedraft.problem.entries import TomlTable, as_choice, as_text, as_truth, as_words, slipped
from kinedraft.problem.model import SheetOptions
from kinedraft.solution.catalogue import METHODS
from kinedraft.units.numbers import plain
from kinedraft.units.scales import read_scale
from kinedraft.units.spellings import Unit, find_unit

PAPERS = ("A4", "A3", "A2", "Letter", "Tabloid")
NOTATIONS = ("classic", "american", "continental")
_SCALES = {"space_scale": "length", "velocity_scale": "velocity", "acceleration_scale": "acceleration"}
_KEYS = ("paper", *_SCALES, "notation", "colour", "units", "font", "positions")
_SYSTEMS = {"si": "si", "metric": "si", "inch": "inch", "inches": "inch", "imperial": "inch", "us": "inch"}


def read_methods(value: object) -> tuple[str, ...]:
    words, methods = [plain(word).replace("center", "centre") for word in as_words(value)], []
    for word in words:
        with part_of(partial(_replaced, words, word)):
            methods.append(as_choice(word, METHODS, "a method"))
    return tuple(dict.fromkeys(methods))


def _replaced(words: list[str], word: str, meant: str) -> list[str]:
    return [meant if other == word else other for other in words]


def read_sheet(top: TomlTable, unit: Unit, folder: Path, notices: list[str]) -> SheetOptions:
    table, usual = top.table("sheet", _KEYS), SheetOptions()
    space, velocity, acceleration = (
        table.get(key, partial(read_scale, dimension=dimension), None) for key, dimension in _SCALES.items()
    )
    return SheetOptions(
        paper=table.get("paper", lambda name: as_choice(name, PAPERS, "a size of paper"), usual.paper),
        space_scale=space,
        velocity_scale=velocity,
        acceleration_scale=acceleration,
        notation=table.get("notation", lambda name: as_choice(name, NOTATIONS, "a notation"), usual.notation),
        colour=table.get("colour", as_truth, usual.colour),
        units=table.get("units", partial(_system, "units" in top, notices), _system_of(unit)),
        font=table.get("font", partial(_font, folder), None),
        positions=table.get("positions", _positions, usual.positions),
    )


def _system_of(unit: Unit) -> str:
    return "inch" if unit.name in ("in", "ft") else "si"


def _system(lengths_stated: bool, notices: list[str], value: object) -> str:
    word = plain(as_text(value))
    unit = find_unit(word)
    if word in _SYSTEMS or unit is None or unit.dimension != "length":
        return _SYSTEMS.get(word) or as_choice(value, ("si", "inch"), "a system of units")
    # A unit of length here may be the top-level key, typed at the end of the file.
    if not lengths_stated and unit.name == "in":
        notices.append(
            "[sheet] units puts the results in inches, but bare lengths are still millimetres. "
            'If they are inches, put units = "in" at the top of the file.'
        )
    elif not lengths_stated and unit.name != "mm":
        raise slipped("units", "sheet", value)
    return _system_of(unit)


def _font(folder: Path, value: object) -> Path:
    name = as_text(value)
    if not name.strip() or not name.isprintable():
        raise InputError("this is not the name of a file.", "Name a TrueType (.ttf) file.")
    return folder / name


def _positions(value: object) -> int:
    return int(as_choice(value, ("8", "12"), "a number of positions that can be drawn"))
