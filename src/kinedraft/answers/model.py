"""What a student handed in, whatever file it came in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from typing import NamedTuple

from kinedraft.frozen import frozen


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
    speeding: int = 0  # +1 for "accelerating" and -1 for "retarding"
    plus: bool = False  # whether a plus sign was typed
    compressed: int = 0  # +1 for a force said to be a compression, and -1 for a tension


class Entry(NamedTuple):
    """One answer, as typed."""

    name: str  # of a quantity, or of a length on one of the student's diagrams
    text: str  # empty where it was left blank
    view: str = ""  # the diagram, for a length
    unit: str = ""  # of a bare number: from the column's heading
    row: int = 0  # with `column`, its cell in a class file
    column: str = ""
    question: int = 0  # its number on a paper of several
    signed: bool = False  # whether its sign has a column of its own, so that a plus is meant as a sense

    @property
    def title(self) -> str:
        return ".".join(filter(None, (str(self.question or ""), self.view, self.name)))

    @property
    def place(self) -> str:
        column = f", column {self.column} ({self.title})" if self.column else ""
        return f"row {self.row}{column}" if self.row else self.title


class Fault(NamedTuple):
    """A cell of a class file that could not be marked."""

    entry: Entry
    message: str


@frozen
class Script:
    """One student's answers."""

    student: str
    entries: tuple[Entry, ...]
    # SI units per millimetre of paper, by view: "velocity", or "2.velocity" for one question alone.
    scales: Mapping[str, float] = field(default_factory=dict)
    variant: Entry = Entry("variant", "")
    details: Mapping[str, str] = field(default_factory=dict)  # a class file's other columns: name, e-mail
    source: str = ""
    in_class: bool = False  # where one bad cell must not stop the others being marked
    decimal_comma: bool = False
    faults: tuple[Fault, ...] = ()
    name: str = ""  # the student's own, where the file has it
    aliases: tuple[str, ...] = ()  # all that the file knows them by, `student` first
    unknown: Mapping[str, str] = field(default_factory=dict)  # answers under headings that are not understood
    sheet: str = ""
    row: int = 0
    order: int = 0  # greater for a later attempt

    def scales_in(self, question: int) -> dict[str, float]:
        split = [(*key.rpartition("."), scale) for key, scale in sorted(self.scales.items(), reverse=True)]
        return {view: scale for number, _, view, scale in split if number in ("", str(question))}
