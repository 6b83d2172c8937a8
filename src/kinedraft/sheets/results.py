"""The table of results, and the verdict of their checks."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from kinedraft.board.facts import phrase
from kinedraft.sheets.section import Paragraph, SheetContext, Table
from kinedraft.sheets.style import BODY, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.text.rich import Piece, emboldened, measure
from kinedraft.solution.results import Check, Result
from kinedraft.solution.verdict import agreements, failed

_GUTTERS = 5.2  # millimetres between all the columns
_NAMED = 6
_VISIBLE = 0.1  # millimetres; a shorter length is not listed as drawn
_BRIEF = 12  # letters of a remark that stands under its value, such as the same speed in rpm


def results_table(
    context: SheetContext, groups: Sequence[Sequence[Result]], width: float = math.inf
) -> Table:
    """Where it is too wide, the drawn lengths give their unit once; then a direction takes a second line."""
    whole = _table(context, groups, lambda _: True)
    for table in (whole, _unit_once(context, whole)):
        widths = _widths(context, table)
        if (size := (width - _GUTTERS) / sum(widths)) >= SMALL:
            return replace(table, size=min(size, BODY - 0.1))

    def length(result: Result, one_line: bool) -> float:
        return context.style.font.width(context.spell.value(result, one_line), 1.0)

    bare = (length(result, False) for group in groups for result in group)
    room = max((width - _GUTTERS) / SMALL - sum(widths) + widths[-2], *bare)
    return _unit_once(context, _table(context, groups, lambda result: length(result, True) <= room))


def _widths(context: SheetContext, table: Table) -> list[float]:
    """Of each column, in lettering 1 mm high."""
    full = [[*table.heads[:-1], ""], *(row for row in table.rows if len(row) > 1)]
    cells = ([measure(context.spell.rich(cell), 1.0, context.style.font) for cell in row] for row in full)
    return list(map(max, zip(*cells, strict=True)))


def _unit_once(context: SheetContext, table: Table) -> Table:
    if "drawn" not in table.heads:
        return table
    unit = context.spell.units.paper[0]
    rows = [
        [row[0], context.spell.plain(row[1]).removesuffix(f" {unit}"), *row[2:]] if row[1:] else row
        for row in table.rows
    ]
    return replace(table, rows=[["", f"({unit})", "", ""], *rows])


def _table(
    context: SheetContext, groups: Sequence[Sequence[Result]], on_one_line: Callable[[Result], bool]
) -> Table:
    """A little space parts one group of rows from the next."""
    rows: list[Sequence[Words]] = []
    for group in filter(None, groups):
        rows += [()] if rows else []
        for result in group:
            rows.append(result_row(context, result, on_one_line(result)))
            if result.remark is not None:
                remark = phrase("({})", result.remark)
                brief = len(context.spell.plain(remark)) <= _BRIEF
                rows.append(["", "", remark, ""] if brief else [remark])
    if any(len(row) > 1 and row[1] for row in rows):
        return Table(["", "drawn", "value", "analytic"], rows, "lrlr", SMALL, overhang=True)
    return Table(
        ["", "value", "analytic"], [[row[0], *row[2:]] if row[1:] else row for row in rows], "llr", SMALL
    )


def result_row(context: SheetContext, result: Result, one_line: bool = True) -> list[Words]:
    spell, check = context.spell, result.check
    drawn = ""
    if result.drawn and result.drawn[0] in context.scales and not result.zero:
        view, length = result.drawn
        drawn = spell.drawn(view, length) if length / context.scales[view] >= _VISIBLE else ""
    exact = spell.units.number(
        0.0 if result.zero and check.ok else spell.size(result, check.analytic), result.dimension
    )
    value = spell.value(result)
    if not one_line and result.direction is not None:
        value = "\n".join(value.rsplit(" ", 1))
    marked = (Piece(exact),) if check.ok else (Piece(f"✗{NBSP}{exact}", bold=True),)
    return [result.symbol, drawn, value, marked]


def verdict(context: SheetContext, checks: Sequence[Check]) -> list[Paragraph]:
    """It stands directly under the table of results, every row of which has one of these checks."""
    wrong = failed(checks)
    if not wrong:
        return [Paragraph(words, "✓", SMALL) for words in agreements(checks)]
    names = ", ".join(wrong[:_NAMED]) + (f" and {len(wrong) - _NAMED} more" if wrong[_NAMED:] else "")
    words = f"DO NOT USE. The drawing disagrees with the analytic solution for {names}."
    return [Paragraph(emboldened((Piece(words),)), "✗", 3.2, context.style.red)]
