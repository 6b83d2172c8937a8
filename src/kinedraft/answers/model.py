"""What a student handed in, whatever file it came in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class StatedDirection(NamedTuple):
    """Which way a vector is said to point: along `way`, or towards (+1) or away from (-1) a point."""

    way: complex
    spread: float  # radians either side that the words themselves allow
    point: str = ""


class Stated(NamedTuple):
    """An answer in SI units and radians."""

    size: float
    sign: int = 0  # -1 for clockwise or a minus sign, +1 for anticlockwise, 0 for the size alone
    heading: StatedDirection | None = None
    turning: bool = False  # whether the sign was given as a sense of rotation
    vague: str = ""  # words of direction that leave a choice


class Entry(NamedTuple):
    """One answer, as typed."""

    name: str  # of a quantity, or of a length on one of the student's diagrams
    text: str  # empty where it was left blank
    view: str = ""  # the diagram, for a length
    unit: str = ""  # of a bare number: from the column's heading
    row: int = 0  # with `column`, its cell in a class file
    column: str = ""

    @property
    def title(self) -> str:
        return f"{self.view}.{self.name}" if self.view else self.name

    @property
    def place(self) -> str:
        return f"row {self.row}, column {self.column} ({self.title})" if self.row else self.title


class Fault(NamedTuple):
    """A cell of a class file that could not be marked."""

    entry: Entry
    message: str


@dataclass(frozen=True)
class Script:
    """One student's answers."""

    student: str
    entries: tuple[Entry, ...]
    scales: Mapping[str, float] = field(default_factory=dict)  # by view: SI units per millimetre of paper
    variant: Entry = Entry("variant", "")  # noqa: RUF009 (it is immutable)
    details: Mapping[str, str] = field(default_factory=dict)  # a class file's other columns: name, e-mail
    source: str = ""
    in_class: bool = False  # where one bad cell must not stop the others being marked
    decimal_comma: bool = False
    faults: tuple[Fault, ...] = ()
