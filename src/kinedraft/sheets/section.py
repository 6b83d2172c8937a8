"""What a method hands to the layout: diagrams that can be drawn at any scale, results and text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from kinedraft.frozen import frozen
from kinedraft.page.items import BLACK, Item, Tag
from kinedraft.problem.model import SheetOptions
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.style import BODY, Style
from kinedraft.sheets.text.formulas import Formula
from kinedraft.sheets.text.notation import Speller, Words

if TYPE_CHECKING:
    from kinedraft.board.board import Board, Instruction
    from kinedraft.solution.results import Check, Result
    from kinedraft.solution.solved import Solved

LEAST_SIDE = 50.0

# A caption saves height if it stands beside its diagram: by the foot, or where the diagram is narrowest.
Aside = Literal["", "foot", "narrowest"]


@frozen
class Phase:
    """Part of a diagram's construction, which may be less than a numbered step."""

    step: int
    words: Words
    draws: Callable[[Tag], bool]


@dataclass(frozen=True, eq=False)
class Diagram:
    """`draw` may be called more than once, at different scales."""

    view: str
    title: Words
    draw: Callable[[Figure], None]
    extent: Sequence[complex] = ()  # points that span it, in its own units; without them it is drawn in mm
    dimension: str = "length"  # of those units
    scale: float | None = None  # fixed by the user's key, or by another diagram
    key: str = ""  # of the user's scale, for the message if it cannot fit
    to_scale: bool = True  # False states no scale, and lets it take any size
    least: float = LEAST_SIDE  # the longer side below which it would rather have another page
    ample: float = 0.0  # the longer side below which it is hard to measure, and may take an in-between scale
    clear: float = 0.0  # the longer side below which the symbols of a linkage crowd each other
    most: float = 1000.0  # the longer side that is enough
    shares: str = ""  # diagrams of one page that share a word here take one scale
    vectors: tuple[float, str] | None = None  # the scale and dimension of any vectors drawn on a mechanism
    unit_note: str = ""  # a few words that open the notes under the scale
    crowding: float = 1.0  # its labels' claim on the room, against the others on its page
    note: Words = ""  # a line under the caption
    details: Callable[[float], Sequence[Diagram]] | None = None  # the enlargements that a scale calls for
    blank: bool = False  # whether it is room for the student to draw in, and so is outlined
    aside: Aside = ""
    is_tangled: Callable[[float], bool] = lambda scale: False  # whether its lines are hard to tell apart
    called: str = ""  # of an enlargement: the label of its ring on the diagram
    phases: Sequence[Phase] = ()  # for a strip of stages, where its steps also draw other diagrams


@frozen
class Heading:
    words: Words


@frozen
class Paragraph:
    words: Words
    lead: str = ""  # a number or bullet that hangs at its left
    size: float = BODY
    colour: str = BLACK


@frozen
class Table:
    """Cells wrap, and the heads are repeated in each column that it runs on to."""

    heads: Sequence[Words]
    rows: Sequence[Sequence[Words]]  # a row of one cell spans the table
    align: str = ""  # l or r for each column
    size: float = BODY
    remarks: int = 0  # the column under which a row of one cell starts, as nearly as it fits


@frozen
class Steps:
    """A method's numbered instructions, from the board."""

    method: str
    heading: str = ""
    opening: Words = ""  # how to draw the linkage that they start from
    numbers: range | None = None  # where the method's steps are spread over several sections

    def written(self, board: Board) -> list[Instruction]:
        steps = (step for step in board.written(self.method) if step.sentences)
        return [step for step in steps if self.numbers is None or step.number in self.numbers]


@frozen
class Picture:
    """Finished items set in a column, centred."""

    items: Sequence[Item]
    leads: bool = False  # whether it must stay with the words that follow it


@frozen
class Equation:
    """A formula on lines of its own."""

    formula: Formula


Block = Heading | Paragraph | Equation | Table | Steps | Picture | Diagram


@dataclass
class Section:
    heading: str
    diagrams: list[Diagram] = field(default_factory=list)
    results: Sequence[Result] = ()  # rows of the table in the side column
    checks: Sequence[Check] = ()  # all that the line of agreement speaks for
    side: list[Block] = field(default_factory=list)  # under the results; what overflows joins the text
    text: list[Block] = field(default_factory=list)  # in columns after the diagrams
    joins: bool = False  # whether it shares the pages of the section before
    # If its diagrams may take the page's full width: the depth of the band that then holds the side column.
    band: float = 0.0
    upright: bool = False  # whether a solution by this method alone is better on upright pages
    sequel: list[Section] = field(
        default_factory=list
    )  # further parts of the same method, with their own pages
    quotes: tuple[str, ...] = ()  # the diagrams of the instant that its steps take values from
    figures: Sequence[Diagram] = ()  # what `--figure` writes in place of the diagrams, if they differ


def with_sequels(sections: Iterable[Section]) -> list[Section]:
    return [part for section in sections for part in (section, *section.sequel)]


class SheetContext:
    """What every sheet of one problem is drawn with."""

    def __init__(
        self, solved: Solved, methods: Sequence[str] = (), options: SheetOptions | None = None
    ) -> None:
        self.solved, self.methods = solved, tuple(methods)
        self.style = Style(options or solved.problem.sheet)
        self.scales: dict[str, float] = {}  # of each view, once it is laid out
        self.spell = Speller(solved, self.style.options, lambda view: self.scales[view])
        self.notices: list[str] = []
        # The names of the results that lead the table: those that the statement asks for.
        self.answers = {quantity.name for quantity in solved.problem.find}

    def with_methods(self, methods: Sequence[str]) -> SheetContext:
        """It shares this one's scales and notices."""
        other = copy(self)
        other.methods = tuple(methods)
        return other

    def figure(self, scale: float = 1.0) -> Figure:
        return Figure(self.style, self.spell, scale)
