"""What a file with "?" asks for: its unknowns, and the conditions under [given] that settle them."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from kinedraft.frozen import frozen
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.quick_return import Design
from kinedraft.units.directions import Direction
from kinedraft.units.spellings import Unit

Values = tuple[float, ...]  # one for each unknown, in SI units
Path = tuple[str | int, ...]


class Unknown(NamedTuple):
    """A "?" in the file."""

    name: str  # as `find` and [near] spell it: "AB", "y_O", "omega_OC", "offset_P"
    path: Path  # to its place in the file's tables
    dimension: str
    unit: Unit
    signed: bool  # whether it may be negative
    words: str = ""  # any that follow the mark and its unit: "cw", "to the left"

    @property
    def key(self) -> str:
        return ".".join(part if isinstance(part, str) else str(part + 1) for part in self.path)

    @property
    def is_pose(self) -> bool:
        """Whether it says which instant is meant, and is no size of the mechanism."""
        table, last = (str(part).casefold() for part in (self.path[0], self.path[-1]))
        return (table == "pose" and len(self.path) == 2) or (
            table == "drive" and last in ("angle", "position")
        )

    def typed(self, value: float, digits: int = 17) -> str:
        """The value as a file would give it."""
        words = re.sub(r"\b[itob]dc\b", lambda found: found[0].upper(), self.words)
        return f"{value / self.unit.size:.{digits}g} {self.unit.name} {words}".rstrip()


class Given(NamedTuple):
    """A line of [given], or one of [near] that is about a quantity."""

    quantity: Quantity
    value: float
    signed: bool  # if not, only the size must agree
    direction: Direction | None
    unit: Unit
    key: str


class Sizing(NamedTuple):
    """The unknowns as they have been found."""

    values: Values
    others: tuple[Values, ...] = ()  # further solutions
    design: Design | None = None  # where a construction finds the lengths; a search finds the rest
    side: int = 1  # which of that construction's two circles is used


@frozen
class Specification:
    unknowns: tuple[Unknown, ...]
    given: tuple[Given, ...]
    guesses: tuple[float | None, ...]  # from [near], for each unknown
    near: tuple[Given, ...]
    trial: Values  # those of the problem's mechanism until it is solved, which mean nothing
    tables: Mapping[str, Any]  # those that describe the mechanism, with the trial values written in
    size: float  # a length of about the mechanism's size
    build: Callable[[Sequence[float], list[str]], Mechanism]  # reads the file with values; adds its notices
    related: Mapping[str, str]  # the lengths that are sums of unknown ones, by name, as typed
    sizing: Sizing | None = None
