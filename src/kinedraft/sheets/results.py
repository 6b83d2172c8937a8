"""The table of results, and the verdict of their checks."""

from __future__ import annotations

import math
from collections.abc import Sequence

from kinedraft.board.facts import Name, Symbol, listed, phrase
from kinedraft.board.marks import Vector
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.drawing.marks import marks_of
from kinedraft.sheets.polygon_ink import is_across_its_link
from kinedraft.sheets.section import Paragraph, SheetContext, Table
from kinedraft.sheets.style import BODY, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import NBSP, pointing
from kinedraft.sheets.text.rich import Piece, emboldened, measure
from kinedraft.solution.results import Check, Result
from kinedraft.solution.verdict import agreements, failed

_GUTTER = 2.6  # millimetres between two columns
_NAMED = 6
_UNREADABLE = 1.0  # millimetres on paper
_ROUGH = 3.0  # a ruler is read to about a tenth of this
_MEASURABLE = 2.0  # millimetres; a shorter length is not listed as drawn
_SEEN = 0.3  # the same, for an answer
_BRIEF = 12  # letters of a remark that stands with its value, such as the same speed in rpm


def results_table(
    context: SheetContext, groups: Sequence[Sequence[Result]], width: float = math.inf
) -> Table:
    """A little space parts one group of rows from the next, and what the problem asks for is bold.

    The analytic values would only repeat the others, so they are listed only if one disagrees.
    """
    spell, rows = context.spell, list[list[Words]]()
    for group in filter(None, groups):
        rows += [[]] if rows else []
        rows += [row for result in group for row in _rows_of(context, result)]
    disagree = not all(result.check.ok for group in groups for result in group)
    kept = [0, *[1] * any(row[1:] and row[1] for row in rows), 2, *[3] * disagree]
    heads: list[Words] = [("", "drawn", "value", "analytic")[k] for k in kept]
    rows = [[row[k] for k in kept] if row[1:] else row for row in rows]
    full = [heads, *(row for row in rows if row[1:])]
    widths = ([measure(spell.rich(cell), 1.0, context.style.font) for cell in row] for row in full)
    size = (width - _GUTTER * (len(kept) - 1)) / sum(map(max, zip(*widths, strict=True)))
    return Table(heads, rows, "".join("lrlr"[k] for k in kept), min(max(size, SMALL), BODY), kept.index(2))


def _rows_of(context: SheetContext, result: Result) -> list[list[Words]]:
    """A long remark takes a row of its own."""
    spell, (symbol, drawn, value, exact) = context.spell, result_row(context, result)
    if result.name in context.answers:
        value = emboldened(spell.rich(value))
    if result.remark is None:
        return [[symbol, drawn, value, exact]]
    remark = phrase("({})", result.remark)
    if len(spell.plain(remark)) <= _BRIEF:
        return [[symbol, drawn, spell.rich(value, " ", remark), exact]]
    return [[symbol, drawn, value, exact], [remark]]


def result_row(context: SheetContext, result: Result) -> list[Words]:
    spell, check = context.spell, result.check
    drawn = ""
    if result.drawn and result.drawn[0] in context.scales and not result.zero:
        view, length = result.drawn
        least = _SEEN if result.name in context.answers else _MEASURABLE
        drawn = spell.drawn(view, length) if length / context.scales[view] >= least else ""
    exact = spell.units.number(
        0.0 if result.zero and check.ok else spell.size(result, check.analytic), result.dimension
    )
    marked = (Piece(exact),) if check.ok else (Piece(f"✗{NBSP}{exact}", bold=True),)
    return [result.symbol, drawn, spell.value(result), marked]


def _agreement(checks: Sequence[Check]) -> str:
    """One sentence, however many kinds of check there are."""
    first, *others = agreements(checks)
    if not others:
        return first
    curves = min((check.positions for check in checks if check.positions), default=0)
    clauses = {
        "constructed": "measured values agree with the analytic solution",
        "searched": "values found by search are confirmed by construction",
        "computed": f"the curves are computed, and checked at {curves} constructed positions"
        if curves
        else "computed values agree with the construction",
    }
    bases = {check.basis for check in checks}
    return f"Checked: {'; '.join(words for basis, words in clauses.items() if basis in bases)}."


def verdict(context: SheetContext, checks: Sequence[Check], rows: Sequence[Result] = ()) -> list[Paragraph]:
    """It stands directly under the table of results, every row of which has one of these checks.

    It tells how the `rows` were found, and of anything else that was not constructed.
    """
    wrong = failed(checks)
    if not wrong:
        own = {row.check for row in rows}
        counts = [check for check in checks if check.dimension == "count"]
        told = [c for c in checks if c in own or (c.basis != "constructed" and c not in counts)] or counts
        return [Paragraph(_agreement(told or checks), "✓", SMALL)] if checks else []
    names = ", ".join(wrong[:_NAMED]) + (f" and {len(wrong) - _NAMED} more" if wrong[_NAMED:] else "")
    words = f"DO NOT USE. The drawing disagrees with the analytic solution for {names}."
    return [Paragraph(emboldened((Piece(words),)), "✗", 3.2, context.style.red)]


def datum_note(context: SheetContext, rows: Sequence[Result]) -> list[Paragraph]:
    """If any row gives its direction as an angle."""
    slanting = any(row.direction is not None and not row.zero and pointing(row.direction)[1:] for row in rows)
    return [Paragraph("Directions are anticlockwise from →.", "", SMALL, context.style.grey)] * slanting


def speck_notes(context: SheetContext, rows: Sequence[Result]) -> list[Paragraph]:
    """An answer that no ruler could read must not seem to have been read with one."""
    lengths = [(r.symbol, _measured_on(context, r)) for r in rows if r.name in context.answers and not r.zero]
    notes = []
    if specks := [symbol for symbol, length in lengths if length < _UNREADABLE]:
        notes.append(
            phrase("A ruler cannot measure {} at this scale. By hand, expect about zero.", listed(specks))
        )
    if short := [symbol for symbol, length in lengths if _UNREADABLE <= length < _ROUGH]:
        words = "come from very short lines" if short[1:] else "comes from a very short line"
        notes.append(phrase(f"{{}} {words}. By hand, expect a large error.", listed(short)))
    return [Paragraph(note, size=SMALL) for note in notes]


def _measured_on(context: SheetContext, row: Result) -> float:
    """The length on paper of the line that gives it. For a link's rate, that is a vector across the link."""
    board, (view, length) = context.solved.board, row.drawn or (row.check.method, math.inf)
    if view not in context.scales:
        return math.inf
    if view in POLYGONS and row.dimension == f"angular {view}":
        links = {quantity.body for quantity in context.solved.problem.find if quantity.name == row.name}
        vectors = (mark for _, mark in marks_of(board, view, [view]) if isinstance(mark, Vector))
        across = (mark for mark in vectors if mark.link in links and is_across_its_link(mark))
        length = max((abs(board[mark.head] - board[mark.tail]) for mark in across), default=math.inf)
    return float(length / context.scales[view])


def swivel_notes(context: SheetContext, rows: Sequence[Result]) -> list[Paragraph]:
    """Where a rod slides through a block on the frame, the block is at rest and yet has the velocity."""
    fixed, notes = [Name(point) for point in context.solved.mechanism.ground.points], []
    for symbol in (row.symbol for row in rows if row.name.startswith("slip_") and not row.zero):
        if isinstance(symbol, Symbol) and symbol.of in fixed:
            words = "{} is that of the block relative to the rod. The rod slides through it the opposite way."
            notes.append(Paragraph(phrase(words, symbol), size=SMALL))
    return notes
