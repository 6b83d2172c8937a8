"""The lengths that a sum may name: the bars under [links], and distances between points with coordinates."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.mechanism.naming import split_points
from kinedraft.problem.entries import Ruler, key_word, under
from kinedraft.units.spellings import Unit


def ruler_of(data: Mapping[str, Any], unit: Unit) -> Ruler:
    """Reads the lengths of this file, in which one may be given in terms of another."""
    return _NamedLengths(data, unit).ruler


class _NamedLengths:
    """Each is read when it is first named, so the order of the lines does not matter."""

    def __init__(self, data: Mapping[str, Any], unit: Unit) -> None:
        self.data, self.ruler = data, Ruler(unit, self.length_of)
        self.known: dict[frozenset[str], float | None] = {}
        self.open: list[frozenset[str]] = []

    @cached_property
    def entries(self) -> dict[frozenset[str], tuple[str, Any]]:
        """The key and value of each bar, and of each point that has coordinates."""
        entries = {}
        for table, rows in self.data.items():
            if key_word(table) in ("links", "ground", "pose") and isinstance(rows, Mapping):
                for name, value in rows.items():
                    points, bar = _points(name), key_word(table) == "links"
                    if len(points) == 2 if bar else isinstance(value, list):
                        entries[points] = (f"{key_word(table)}.{name}", value)
        return entries

    def length_of(self, name: str) -> float | None:
        points = _points(name)
        if len(points) != 2:
            return None
        if points in self.open or len(self.open) >= limits.NESTING // 2:
            raise InputError(
                f"{name.upper()} is given in terms of itself, or of too long a chain of others.",
                "Give one of these lengths as a number.",
            )
        if points not in self.known:
            self.open.append(points)
            try:
                self.known[points] = self._read(points)
            finally:
                self.open.pop()
        return self.known[points]

    def _read(self, points: frozenset[str]) -> float | None:
        if points in self.entries:
            key, value = self.entries[points]
            if key_word(str(value)) in ("slotted", "cylinder"):
                return None
            with under(key):
                return self.ruler.size(value)
        places = []
        for point in points:
            if frozenset([point]) not in self.entries:
                return None
            key, value = self.entries[frozenset([point])]
            with under(key):
                places.append(self.ruler.place(value))
        return abs(places[0] - places[1])


def _points(name: str) -> frozenset[str]:
    try:
        points = split_points(name)
    except InputError:
        return frozenset()
    return frozenset(points if len(set(points)) == len(points) else ())
