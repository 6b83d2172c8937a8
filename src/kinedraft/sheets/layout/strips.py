"""Setting blocks of text as strips a line or a row deep, and filling columns with them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple
from weakref import WeakKeyDictionary

from kinedraft.board.board import Instruction
from kinedraft.page.bounds import bounds
from kinedraft.page.items import LETTERING, Item, Pen, Polyline, Text, moved
from kinedraft.sheets.layout.panels import render
from kinedraft.sheets.section import (
    Block,
    Diagram,
    Equation,
    Heading,
    Paragraph,
    Picture,
    SheetContext,
    Steps,
    Table,
)
from kinedraft.sheets.style import HEADING, SMALL
from kinedraft.sheets.text.formulas import broken
from kinedraft.sheets.text.notation import Speller
from kinedraft.sheets.text.rich import Piece, Rich, emboldened, longest_word, measure, set_line, wrap

LEADING = 1.5
_SLACK = 0.14  # of the leading
STEP_SIZE = 2.8
GUTTER = 1.7  # between a table's columns
_FORMULA_SIZE = 3.0
_INDENT = 5.0  # of a formula, and again of the lines that it runs on to
_APART = 2.5  # two figures in one row
_RAGGED = 45.0  # millimetres: a table that is no more than this short of its column is ruled right across
_AT_A_HEADING = 25.0  # millimetres that a column may be longer, so that the next starts with a heading
_KEPT_WHOLE = 4  # lines
_SHORT_TABLE = 70.0  # millimetres deep; it is not split between columns

_SPELT: WeakKeyDictionary[Speller, dict[tuple[str, int, str], Rich]] = WeakKeyDictionary()


class Strip(NamedTuple):
    """Its items hang from a top left corner at 0."""

    height: float
    items: tuple[Item, ...]
    before: float = 0.0  # space above it, dropped at the top of a column
    keep: bool = False  # with the next
    heads: Strip | None = None  # repeated above it at the top of a column
    rather: bool = False  # whether `keep` is only a preference, not worth a page
    slack: float = 0.0  # of its height, that it can do without
    overlong: bool = False  # whether it is a formula that no break would bring within its column
    opens: bool = False  # whether it is the first line of a heading
    prose: bool = False  # whether it is a line of a heading or paragraph


def depth(strips: Sequence[Strip]) -> float:
    return sum(strip.before + strip.height for strip in strips) - (strips[0].before if strips else 0.0)


def tightened(strips: Iterable[Strip]) -> list[Strip]:
    """The same lettering with less space between the lines, where that saves a page."""
    return [
        strip._replace(
            height=strip.height - strip.slack,
            before=0.7 * strip.before,
            keep=strip.keep and not strip.rather,
            slack=0.0,
        )
        for strip in strips
    ]


def fill(strips: Sequence[Strip], corner: complex, height: float) -> tuple[list[Item], list[Strip]]:
    """Set strips down from a corner. Gives the items, and the strips that are left."""
    if strips and strips[0].heads:
        # The space between two groups of rows is not needed at the top.
        strips = [strips[0].heads, *strips[not strips[0].items :]]
    tops = tops_within(strips, height)
    items = [
        item
        for strip, top in zip(strips, tops, strict=False)
        for item in moved(strip.items, corner - 1j * top)
    ]
    return items, list(strips[len(tops) :])


def column_of(strips: list[Strip], height: float) -> tuple[list[Strip], list[Strip]]:
    """Those that a column takes, under the heads of any table that it continues; and those that are left."""
    strips = [strips[0].heads, *strips] if strips[0].heads else strips
    taken = max(len(tops_within(strips, height)), 1 + (bool(strips[1:]) and strips[1].heads is strips[0]))
    return strips[:taken], strips[taken:]


def levelled(strips: list[Strip], heights: Sequence[float]) -> list[list[Strip]] | None:
    """The strips in columns of at most these heights, as nearly level as their headings allow.

    None if they overflow, or if lines that belong together would be parted.
    """
    least, ways = depth(strips) / len(heights) - _AT_A_HEADING, []
    feet = accumulate(strip.before + strip.height for strip in strips)
    most = min(least + 3 * _AT_A_HEADING, heights[0])
    # The first column ends at each place near its share, and the others share the rest.
    for count, foot in enumerate(feet, 1):
        if strips[count - 1].keep or not least <= foot - strips[0].before <= most:
            continue
        first, rest = strips[:count], strips[count:]
        rest = [rest[0].heads, *rest] if rest and rest[0].heads else rest
        others = levelled(rest, heights[1:]) if rest and heights[1:] else None if rest else []
        ways += [] if others is None else [[first, *others]]

    def longest(way: list[list[Strip]]) -> float:
        """An empty column, or a break within a step, counts as two breaks in the middle of a part."""
        breaks = sum(not column[0].opens for column in way[1:]) + 2 * (len(heights) - len(way))
        breaks += breaks_in_steps(way)
        return max(map(depth, way)) + _AT_A_HEADING * breaks

    return min(reversed(ways), key=longest, default=None)


def breaks_in_steps(columns: Sequence[Sequence[Strip]]) -> int:
    """How many of the columns begin in the middle of a step or a paragraph."""
    return sum(column[0].prose and not column[0].before for column in columns[1:])


def tops_within(strips: Sequence[Strip], height: float) -> list[float]:
    """How far down each strip starts, for as many as a column of this height takes."""
    used, tops = -strips[0].before if strips else 0.0, list[float]()
    for strip in strips:
        if used + strip.before + strip.height > height + 1e-6 and tops:
            break
        tops.append(used + strip.before)
        used = tops[-1] + strip.height
    count = len(tops)
    if count < len(strips):
        breaks = (k for k in range(count, 0, -1) if not strips[k - 1].keep)
        # A table that is deeper than the column must break, but need not leave one row alone.
        allowed = (k for k in range(count, 0, -1) if strips[k - 1].rather)
        count = next(breaks, 0) or next(allowed, count)
    return tops[:count]


def sentence(spell: Speller, instruction: Instruction, between: str = " ") -> Rich:
    """It is kept, since a step is set more than once while a place for it is sought."""
    known, key = _SPELT.setdefault(spell, {}), (instruction.method, instruction.number, between)
    if key not in known:
        known[key] = spell.sentences(instruction.sentences, between)
    return known[key]


class Typesetter:
    """Sets blocks to the width of a column. Its words are `zoom` times their usual size.

    If `by_sentences`, each sentence of a step starts a line, so that in a narrow column its sums stand apart.
    """

    def __init__(
        self, context: SheetContext, width: float, zoom: float = 1.0, by_sentences: bool = False
    ) -> None:
        self.context, self.width, self.font, self.zoom = context, width, context.style.font, zoom
        self._between = "\n" if by_sentences else " "

    def set(self, blocks: Iterable[Block]) -> list[Strip]:
        strips: list[Strip] = []
        for drawn, run in groupby(blocks, lambda block: isinstance(block, Diagram)):
            each = [strip for block in run for strip in self._block(block)]
            strips += self._side_by_side(each) if drawn and each[1:] else each
        return strips

    def _side_by_side(self, pictures: list[Strip]) -> Iterator[Strip]:
        """Two to a row where each takes no more than half of the column, with their feet level."""
        while pictures:
            pair = pictures[:2]
            if pair[1:] and all(bounds(p.items, self.font).width <= self.width / 2 - _APART for p in pair):
                height = max(picture.height for picture in pair)
                shifts = (
                    complex(side * self.width / 4, p.height - height)
                    for side, p in zip((-1, 1), pair, strict=True)
                )
                yield Strip(
                    height,
                    tuple(item for p, by in zip(pair, shifts, strict=True) for item in moved(p.items, by)),
                    pair[0].before,
                )
                pictures = pictures[2:]
            else:
                yield pictures.pop(0)

    def _block(self, block: Block) -> Iterable[Strip]:
        spell = self.context.spell
        if isinstance(block, Heading):
            lines = self.lines(
                emboldened(spell.rich(block.words)), self.zoom * HEADING, before=4.0 * self.zoom
            )
            return [line._replace(keep=True, opens=line is lines[0]) for line in lines]
        if isinstance(block, Paragraph):
            *lines, last = self._paragraph(words := spell.rich(block.words), block)
            # A colon leads on to what follows.
            return [*lines, last._replace(keep=bool(words) and words[-1].text.endswith(":"))]
        if isinstance(block, Equation):
            return self._equation(block)
        if isinstance(block, Table):
            return self._table(block)
        if isinstance(block, Steps):
            return self._steps(block)
        if isinstance(block, Diagram):
            block = Picture([render(self.context, block, width=self.width)])
        return [self._picture(block)]

    def lines(
        self, rich: Rich, size: float, pen: Pen = LETTERING, indent: float = 0.0, before: float = 0.0
    ) -> list[Strip]:
        lines = wrap(rich, self.width - indent, size, self.font)
        return [
            Strip(
                LEADING * size,
                (Text(complex(indent, -1.08 * size), set_line(line, size, self.font)[0], pen),)
                if line
                else (),
                0.0 if index else before,
                index < len(lines) - 1 and (len(lines) <= _KEPT_WHOLE or index in (0, len(lines) - 2)),
                slack=_SLACK * size,
                prose=True,
            )
            for index, line in enumerate(lines)
        ]

    def _paragraph(self, rich: Rich, form: Paragraph) -> list[Strip]:
        size, before, pen = self.zoom * form.size, 1.2 * self.zoom**2, Pen("text", 0, form.colour)
        if not form.lead:
            return self.lines(rich, size, pen, before=before)
        runs, length = set_line((Piece(form.lead),), size, self.font)
        indent = max(length, 1.7 * size if form.lead[0].isdigit() else 0.0) + 1.5
        first, *rest = self.lines(rich, size, pen, indent, before)
        lead = Text(complex(indent - 1.5 - length, -1.08 * size), runs, pen)
        return [first._replace(items=(lead, *first.items)), *rest]

    def _equation(self, equation: Equation) -> Iterator[Strip]:
        lines = broken(equation.formula, _FORMULA_SIZE, self.font, self.width - _INDENT, _INDENT)
        for index, line in enumerate(lines):
            items = line.at(complex(2 * _INDENT if index else _INDENT, -line.above))
            strip = Strip(
                line.above + line.below, tuple(items), 0.5 if index else 1.1, index < len(lines) - 1
            )
            yield strip._replace(overlong=line.width + _INDENT * (1 + bool(index)) > self.width + 2.0)

    def _steps(self, steps: Steps) -> Iterator[Strip]:
        written = steps.written(self.context.solved.board)
        if written and steps.heading:
            yield from self._block(Heading(steps.heading))
        if written and steps.opening:
            *lines, last = self._block(Paragraph(steps.opening, size=STEP_SIZE))
            yield from (*lines, last._replace(keep=True))
        for step in written:
            yield from self._paragraph(
                sentence(self.context.spell, step, self._between), Paragraph("", f"{step.number}.", STEP_SIZE)
            )

    def _picture(self, picture: Picture) -> Strip:
        box = bounds(picture.items, self.font)
        shift = complex(self.width / 2 - box.centre.real, -box.top)
        return Strip(box.height + 1.0, moved(picture.items, shift), 4.0, picture.leads)

    def _table(self, table: Table) -> list[Strip]:
        spell, rule = self.context.spell, self.context.style.dimension._replace(layer="frame")
        heads = [spell.rich(head) for head in table.heads]
        rows = [[spell.rich(cell) for cell in row] for row in table.rows]
        count = max([len(heads), *map(len, rows)])
        widths, gutter = self._widths([row for row in rows if len(row) == count], heads, table.size)
        align = table.align.ljust(count, "l")

        spanned = any(len(row) == 1 < count for row in rows)
        across = sum(widths) + gutter * (count - 1)
        across = self.width if spanned or across > min(0.7 * self.width, self.width - _RAGGED) else across

        def ruled(strip: Strip) -> Strip:
            line = Polyline((-1j * (strip.height + 0.4), across - 1j * (strip.height + 0.4)), rule)
            return strip._replace(height=strip.height + 1.0, items=(*strip.items, line), slack=0.0)

        top = None
        if heads:
            top = self._row(heads, widths, gutter, align, SMALL, Pen("text", 0, self.context.style.grey))
            top = ruled(top)._replace(before=1.0, keep=True)
        strips = []
        for row in rows:
            spans = len(row) == 1 < count
            strip = self._row(
                row, [self.width] if spans else widths, gutter, "l" if spans else align, table.size, LETTERING
            )
            if spans and table.remarks:
                spare = max(self.width - measure(row[0], table.size, self.font), 0.0)
                indent = min(sum(widths[: table.remarks]) + gutter * table.remarks, spare)
                strip = strip._replace(items=moved(strip.items, indent))
            strips.append(strip._replace(heads=top) if row else Strip(1.6, (), keep=True, heads=top))
        if strips:
            # No row or two is left alone at either end, nor the first row of a group.
            ends, short = [0, 1, len(strips) - 3, len(strips) - 2], depth(strips) < _SHORT_TABLE
            ends += [k + 1 for k, row in enumerate(rows[:-2]) if not row and rows[k + 2]]
            strips = [
                *(
                    s._replace(keep=True) if s.keep or k in ends else s._replace(keep=short, rather=short)
                    for k, s in enumerate(strips[:-1])
                ),
                ruled(strips[-1]),
            ]
        return [top, *strips] if top else strips

    def _widths(self, rows: list[list[Rich]], heads: list[Rich], size: float) -> tuple[list[float], float]:
        """Each column's width, and the gutter between them. The widest give way first."""
        columns = [list(column) for column in zip(*rows, strict=True)] or [[] for _ in heads]
        wanted = [max((measure(cell, size, self.font) for cell in column), default=0.0) for column in columns]
        for index, head in enumerate(heads):
            wanted[index] = max(wanted[index], measure(head, SMALL, self.font))
        gaps = max(len(wanted) - 1, 1)
        if sum(wanted) + GUTTER * gaps <= self.width:
            return wanted, min((self.width - sum(wanted)) / gaps, 14.0)
        gutter = GUTTER * (2 if self.width > 100 else 1)
        room = self.width - gutter * gaps
        least = [
            max((longest_word(cell, size, self.font) for cell in column), default=0.0) for column in columns
        ]
        if sum(least) > room:
            least = [0.0] * len(least)
        low, high = 0.0, room
        for _ in range(20):
            cap = (low + high) / 2
            over = sum(max(a, min(b, cap)) for a, b in zip(least, wanted, strict=True)) > room
            low, high = (low, cap) if over else (cap, high)
        return [max(a, min(b, low)) for a, b in zip(least, wanted, strict=True)], gutter

    def _row(
        self, cells: list[Rich], widths: list[float], gutter: float, align: str, size: float, pen: Pen
    ) -> Strip:
        items, left, deepest = [], 0.0, 1
        for cell, room, side in zip(cells, widths, align, strict=False):
            fits = measure(cell, size, self.font) <= room + 1e-6 and not any("\n" in p.text for p in cell)
            lines = [cell] if fits else wrap(cell, room, size, self.font)
            for index, line in enumerate(lines):
                runs, length = set_line(line, size, self.font)
                indent = max(room - length, 0.0) if side == "r" else 0.0
                if runs:
                    items.append(Text(complex(left + indent, -size * (1.2 + LEADING * index)), runs, pen))
            left, deepest = left + room + gutter, max(deepest, len(lines))
        return Strip(size * (LEADING * deepest + 0.3), tuple(items), slack=0.3 * size)
