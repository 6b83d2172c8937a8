"""A problem as read from its file."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.problem.specification import Specification

POLYGONS = ("velocity", "acceleration")


@dataclass(frozen=True)
class SheetOptions:
    """The `[sheet]` table. A scale is SI units per millimetre of paper; None leaves it to the layout."""

    paper: str = "A4"  # A4, A3, A2, Letter, Tabloid
    space_scale: float | None = None
    velocity_scale: float | None = None
    acceleration_scale: float | None = None
    notation: str = "classic"  # classic, american, continental
    colour: bool = True
    units: str = "si"  # si, inch; inch by default where the file's lengths are inches or feet
    font: Path | None = None
    positions: int = 12  # numbered positions on the loci sheet: 8 or 12


@dataclass(frozen=True)
class MarkScheme:
    """The `[marks]` table."""

    worths: Mapping[str, float] = field(default_factory=dict)  # by what a quantity or a length means
    carried_forward: float = 0.0  # the share of its marks that an answer carried forward earns
    printed: bool = False  # whether a question sheet shows the marks
    drawings: Mapping[str, float] = field(default_factory=dict)  # for the diagrams of a scanned script

    def worth(self, meaning: str) -> float:
        return self.worths.get(meaning, 1.0)

    def total(self, quantities: Iterable[Quantity]) -> float:
        return round(sum(self.worth(quantity.meaning) for quantity in quantities), 9)


def length_meaning(view: str, letters: str) -> str:
    """The same however a length on a diagram is lettered: o′c′ or OC."""
    return f"{view}.{''.join(filter(str.isalnum, letters.lower()))}"


@dataclass(frozen=True)
class Problem:
    """A mechanism, the question asked about it, and how its sheets should look."""

    mechanism: Mechanism
    source: str = ""  # the file or template, as messages name it
    path: Path | None = None  # None for a template
    title: str = ""
    text: str | None = None  # with quoted values such as {links.AB} already filled in
    methods: tuple[str, ...] = ()  # what `draw` draws, the default already applied
    methods_named: bool = False  # by the file or a flag, so that none of them may be left out
    find: tuple[Quantity, ...] = ()
    sheet: SheetOptions = field(default_factory=SheetOptions)
    vary: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)  # each key with the values it may take
    specification: Specification | None = None  # of a file with "?", whose mechanism is a trial until solved
    toml: str = ""  # the file's text, after any overrides
    notices: tuple[str, ...] = ()
    marks: MarkScheme = field(default_factory=MarkScheme)
    in_latin: Problem | None = None  # with look-alike letters as one, in case it does not solve as typed

    @property
    def name(self) -> str:
        """For the files that are made from it."""
        return self.path.stem if self.path else self.source
