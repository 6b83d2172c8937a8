"""The table of results, and the line that says whether the two roads agree."""

from __future__ import annotations

from collections.abc import Sequence

from kinedraft.board.facts import phrase
from kinedraft.sheets.section import Block, Desk, Paragraph, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import Piece, emboldened
from kinedraft.solution.results import Check, Result

_SIZE = 2.6
_NAMED = 6


def results_table(desk: Desk, groups: Sequence[Sequence[Result]]) -> Table:
    """A little space parts one group of rows from the next."""
    rows: list[Sequence[Words]] = []
    for group in filter(None, groups):
        rows += [()] if rows else []
        for result in group:
            rows.append(result_row(desk, result))
            if result.remark is not None:
                rows.append([phrase("   {}", result.remark)])
    if any(len(row) > 1 and row[1] for row in rows):
        return Table(["", "drawn", "value", "analytic"], rows, "lrlr", _SIZE)
    return Table(
        ["", "value", "analytic"], [[row[0], *row[2:]] if row[1:] else row for row in rows], "llr", _SIZE
    )


def result_row(desk: Desk, result: Result) -> list[Words]:
    spell, check = desk.spell, result.check
    drawn = ""
    if result.drawn and result.drawn[0] in desk.scales and not result.zero:
        drawn = spell.drawn(*result.drawn)
    exact = (
        "0"
        if result.zero and check.ok
        else spell.units.number(spell.size(result, check.analytic), result.dimension)
    )
    if check.ok:
        return [result.symbol, drawn, spell.value(result), exact]
    return [result.symbol, drawn, spell.value(result), (Piece(f"✗\u00a0{exact}", bold=True),)]


def verdict(desk: Desk, checks: Sequence[Check]) -> list[Block]:
    if not checks:
        return []
    failed = list(dict.fromkeys(check.quantity for check in checks if not check.ok))
    if not failed:
        return [Paragraph("Every value agrees with the analytic solution.", "✓", SMALL)]
    names = ", ".join(failed[:_NAMED]) + (f" and {len(failed) - _NAMED} more" if failed[_NAMED:] else "")
    words = f"DO NOT USE. The drawing disagrees with the analytic solution for {names}."
    return [Paragraph(emboldened((Piece(words),)), "✗", 3.2, desk.style.red)]
