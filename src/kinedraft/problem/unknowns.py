"""The "?" in a file, and the file read with numbers in their place."""

from __future__ import annotations

import re
import statistics
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.naming import split_points
from kinedraft.problem.entries import TomlTable, key_word, under
from kinedraft.problem.given import check_count, read_condition, read_given
from kinedraft.problem.lengths import ruler_of
from kinedraft.problem.linkage import read_mechanism
from kinedraft.problem.rigid_bodies import Misfit
from kinedraft.problem.specification import Path, Specification, Unknown, Values
from kinedraft.units.measures import SENSE, read_datum
from kinedraft.units.numbers import plain, shown
from kinedraft.units.spellings import EXAMPLES, Unit, find_unit, split_unit

_LOADS = {
    **{"force": "force", "torque": "torque", "pressure": "pressure", "back_pressure": "pressure"},
    **{"mass": "mass", "inertia": "moment of inertia"},
}
_SIZES = ("radius", "diameter", "distance", "distances", "bore", "piston_rod", "gyration")
_COORDINATES = ("through", "centre")
_OFFSETS = ("offset", "along", "across", "position")
# Lengths that are tried until the file can be read, as shares of the mechanism's size.
_TRIED = (1.0, 0.3, 3.0, 0.6, 1.7, 0.1, 8.0)


def read_specification(
    data: dict[str, Any], paths: list[Path], unit: Unit
) -> tuple[Specification, Mechanism]:
    """`paths` lead to each "?". The mechanism has trial values for them, so that names can be looked up."""
    top = TomlTable(data, "")
    unknowns = tuple(_unknown(data, path, unit) for path in paths)
    if len(unknowns) > limits.UNKNOWNS:
        cause = f"there are {len(unknowns)} unknowns, and the limit is {limits.UNKNOWNS}."
        raise InputError(cause, "Give some of them as numbers.", key=unknowns[-1].key)
    hints = {name: value for name, value, _ in top.table("near").entries() if not isinstance(value, list)}
    tables = _without(data, hints)
    build, size = partial(_built, tables, unknowns, unit), _size(data, unit)
    trial, mechanism = _first_that_fits(build, unknowns, size)
    given = read_given(top.table("given"), mechanism, ruler_of(data, unit))
    check_count(unknowns, given, mechanism)
    guesses, near = _guesses(unknowns, mechanism), []
    for name, value in hints.items():
        with under(key := f"near.{name}"):
            index = next((n for n, unknown in enumerate(unknowns) if _is_called(unknown, name)), None)
            if index is None:
                near.append(read_condition(name, value, key, mechanism, ruler_of(data, unit)))
            else:
                guesses[index] = read_datum(value, unknowns[index].dimension, unknowns[index].unit).value
    sizes = [abs(g.value) for g in given if g.quantity.dimension == "length" and g.value]
    size = statistics.geometric_mean([*sizes, *_lengths(data, unit)] or [size])
    related, tables = dict(_related(tables, unknowns, trial, unit)), _filled(tables, unknowns, trial)
    found = Specification(unknowns, given, tuple(guesses), tuple(near), trial, tables, size, build, related)
    return found, mechanism


def _related(
    data: dict[str, Any], unknowns: Sequence[Unknown], trial: Values, unit: Unit
) -> Iterator[tuple[str, str]]:
    """The sums, such as "4*OC", whose values change with the unknowns."""
    other = [value * (1.001 + n / 1000) for n, value in enumerate(trial)]
    first, second = (ruler_of(_filled(data, unknowns, values), unit) for values in (trial, other))
    for path, typed in _texts(data, ()):
        with suppress(InputError):
            if first.signed(typed) != second.signed(typed):
                yield (
                    _meaning(data, path, [key_word(part) for part in path if isinstance(part, str)])[0],
                    typed,
                )


def _texts(value: object, path: Path) -> Iterator[tuple[Path, str]]:
    if isinstance(value, str) and path[1:] and key_word(str(path[0])) not in ("find", "near"):
        yield path, value
    elif isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _texts(inner, (*path, key))


def _is_called(unknown: Unknown, name: str) -> bool:
    own = key_word(unknown.name)
    last = next(key_word(part) for part in reversed(unknown.path) if isinstance(part, str))
    backwards = "".join(reversed(re.findall(r"[^\W\d_][0-9']*", own))) if "_" not in own else own
    return key_word(name) in (own, backwards, last, key_word(unknown.key))


def _guesses(unknowns: Sequence[Unknown], mechanism: Mechanism) -> list[float | None]:
    """A fixed point under [near] is a guess at its unknown coordinate."""
    places = {f"x_{point}": at.real for point, at in mechanism.near.items()}
    places |= {f"y_{point}": at.imag for point, at in mechanism.near.items()}
    return [places.get(unknown.name) for unknown in unknowns]


def _without(data: dict[str, Any], hints: Mapping[str, Any]) -> dict[str, Any]:
    """The tables that describe the mechanism: those entries of [near] that choose a solution are not."""
    return {
        name: {k: v for k, v in table.items() if k not in hints} if key_word(name) == "near" else table
        for name, table in data.items()
        if key_word(name) not in ("given", "vary")
    }


def _built(
    data: dict[str, Any], unknowns: Sequence[Unknown], unit: Unit, values: Sequence[float], notices: list[str]
) -> Mechanism:
    data = _filled(data, unknowns, values)
    ruler = ruler_of(data, unit)
    mechanism = read_mechanism(TomlTable(data, ""), ruler, notices)
    notices += dict.fromkeys(ruler.notices)
    return replace(mechanism, unknowns={unknown.name: unknown.dimension for unknown in unknowns})


def _filled(data: dict[str, Any], unknowns: Sequence[Unknown], values: Sequence[float]) -> dict[str, Any]:
    for unknown, value in zip(unknowns, values, strict=True):
        data = _with(data, unknown.path, unknown.typed(value))
    return data


def _with(data: Any, path: Path, value: str) -> Any:
    """A copy with one value changed. It shares whatever is not on the way there."""
    copied = data.copy()
    copied[path[0]] = _with(data[path[0]], path[1:], value) if path[1:] else value
    return copied


def _at(data: Any, path: Path) -> Any:
    for part in path:
        data = data[part]
    return data


def _first_that_fits(
    build: Callable[[Values, list[str]], Mechanism], unknowns: Sequence[Unknown], size: float
) -> tuple[Values, Mechanism]:
    faults = []
    for attempt in range(len(_TRIED) ** 2):
        start, stride = divmod(attempt, len(_TRIED))
        shares = (
            _TRIED[(start + n * stride) % len(_TRIED)] * (1.013 + 0.071 * n) for n in range(len(unknowns))
        )
        values = tuple(
            share * size if unknown.dimension == "length" else 1.0
            for unknown, share in zip(unknowns, shares, strict=True)
        )
        try:
            return values, build(values, [])
        except Misfit as fault:
            faults.append(fault)
    cause = 'no value that was tried for each "?" lets the links fit.'
    raise InputError(cause, "Check the sizes that are given as numbers.", key=faults[0].key)


def _size(data: Mapping[str, Any], unit: Unit) -> float:
    return statistics.geometric_mean(list(_lengths(data, unit)) or [100 * unit.size])


def _lengths(data: Mapping[str, Any], unit: Unit) -> Iterator[float]:
    """The bars that are given as plain numbers, and how far the fixed points spread."""
    top = TomlTable(data, "")
    links, places = top.value("links", {}), [value for _, value, _ in top.table("ground").entries()]

    def numbers(values: Any) -> list[float]:
        found = []
        for value in values:
            with suppress(InputError):
                found.append(read_datum(value, "length", unit).value)
        return found

    yield from (size for size in numbers(links.values() if isinstance(links, Mapping) else ()) if size > 0)
    for axis in (0, 1):
        along = numbers(place[axis] for place in places if isinstance(place, list) and len(place) == 2)
        if along and max(along) > min(along):
            yield max(along) - min(along)


def _unknown(data: dict[str, Any], path: Path, lengths: Unit) -> Unknown:
    words = [key_word(part) for part in path if isinstance(part, str)]
    blank = Unknown("", path, "", lengths, False)
    with under(blank.key):
        name, dimension, signed = _meaning(data, path, words)
        after = plain(_at(data, path)).removeprefix("?").strip()
        sense = SENSE.search(after)
        unit, rest = split_unit(SENSE.sub("", after))
        if rest and not re.search(r"[^\W\d]", rest):
            raise InputError(f"{shown(_at(data, path))} is not understood.", 'Write "?" alone.')
        if unit and unit.dimension != dimension:
            raise InputError(f"{unit.name} is not a unit of {dimension}.", 'Write "?" alone.')
    usual = {"length": lengths.name, "angular velocity": "rad/s"}.get(dimension, EXAMPLES[dimension][0])
    unit, rest = unit or find_unit(usual) or lengths, f"{sense[0] if sense else ''} {rest}".strip()
    return Unknown(name, path, dimension, unit, signed and not rest, rest)


def _meaning(data: dict[str, Any], path: Path, words: list[str]) -> tuple[str, str, bool]:
    """Its name, its dimension, and whether it may be negative."""
    table, last, entry = words[0], words[-1], _at(data, path[:-1])
    axis = "xy"[path[-1]] if path[-1] in (0, 1) and isinstance(path[-1], int) else ""
    entry = _at(data, path[:-2]) if axis else entry
    owner = _owner(path, TomlTable(entry, "") if isinstance(entry, Mapping) else None)
    if table == "drive" and last in ("speed", "acceleration", "angle"):
        turns = not any(key_word(key) in ("slider", "point") for key in entry)
        if last == "angle":
            return f"theta_{owner}", "angle", True
        kind = "velocity" if last == "speed" else last
        letter = {"velocity": "omega", "acceleration": "alpha"}[kind] if turns else last
        return f"{letter}_{owner}", f"angular {kind}" if turns else kind, True
    if len(words) == 2 and table in ("ground", "pose") and axis:
        return f"{axis}_{owner}", "length", True
    if len(path) == 2 and table in ("links", "pose", "pins", "masses"):
        turning = len(split_points(path[1])) > 1
        return {
            "links": (owner, "length", False),
            "pins": (f"diameter_{owner}", "length", False),
            "masses": (f"mass_{owner}", "mass", False),
            "pose": (f"theta_{owner}", "angle", True) if turning else (f"s_{owner}", "length", True),
        }[table]
    if last in _LOADS:
        return f"{last}_{owner}", _LOADS[last], last in ("force", "torque")
    if last in _SIZES:
        return f"{last}{path[-1] + 1 if isinstance(path[-1], int) else ''}_{owner}", "length", False
    if last in _OFFSETS or (last in _COORDINATES and axis):
        return f"{last}{f'_{axis}' if axis else ''}_{owner}", "length", True
    raise InputError(
        f"{shown(_at(data, path))} cannot stand for this.",
        "It is for a length, a coordinate, a speed, a load or the angle of the instant.",
    )


def _owner(path: Path, entry: TomlTable | None) -> str:
    """The link, point or disc that an entry is about."""
    if len(path) > 1 and isinstance(path[1], str) and key_word(str(path[0])) != "drive":
        named = path[1]
    else:
        words = ("point", "link", "slider", "at", "on", "disc")
        named = next((str(entry.value(word, "")) for word in words if entry and word in entry), "")
    if key_word(str(path[0])) in ("wheels", "discs"):
        return named
    with suppress(InputError):
        if len(points := split_points(named)) <= 2 or named.isupper():
            return "".join(points)
    return named
