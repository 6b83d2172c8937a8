"""The block under a diagram: its title, its scales with their bars, and its notes, all on one centre line."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kinedraft.page.bounds import Box, union
from kinedraft.page.font import Font
from kinedraft.page.items import BLACK, WHITE, Pen, Shape
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.scales import scale_bar, scale_statement
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.sheets.style import BODY, HEADING, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import Piece, Rich, emboldened, measure, wrap

CLEAR = 4.0  # between a diagram and its caption
LEAST_CAPTION = Box(-22.0, -9.5, 22.0, 0.0)  # that of a title and a scale

_LINE = 4.6
_NOTE_LINE = 3.7
_UNDER_BAR = 2.1  # from the baseline of a scale to that of its bar's numbers
_BESIDE_BAR = 3.5


class Caption(NamedTuple):
    """It hangs from the middle of its top, at 0."""

    items: Sequence[Shape]
    box: Box


def caption_of(
    context: SheetContext, diagram: Diagram, scale: float, letter: str, notes: Sequence[Words], width: float
) -> Caption:
    """`notes` are those that the drawing has left at this scale."""
    figure, spell, font = context.figure(), context.spell, context.style.font
    at = 1j * (_LINE - 0.76 * HEADING)
    if diagram.title:
        title = emboldened(spell.rich(f"({letter}) " if letter else "", diagram.title))
        for line in _balanced(title, width, HEADING, font):
            at -= 1j * _LINE
            figure.text(at, line, size=HEADING, layer="caption")
    stated = bool(diagram.extent and diagram.to_scale)
    scales = list(filter(None, [(scale, diagram.dimension) if stated else None, diagram.vectors]))
    said = [(scale_statement(*each, spell), *scale_bar(*each, spell.units)) for each in scales]
    # Two scales stand in two columns: their statements, and their bars.
    words = max((measure(statement, BODY, font) for statement, _, _ in said), default=0.0)
    end = (words - max((length for _, length, _ in said), default=0.0) - _BESIDE_BAR) / 2
    for statement, length, amount in said:
        figure.text(at + end - words - 1j * _LINE, statement, size=BODY, align=0, layer="caption")
        _bar(figure, length, amount, at + end + _BESIDE_BAR - 1j * _LINE)
        at -= 1j * (_LINE + _UNDER_BAR)
    unit = f"{diagram.unit_note.capitalize()}." if stated and diagram.unit_note else ""
    if note := spell.sentences([unit, *notes, diagram.note]):
        at -= 0.3j
        for line in _balanced(note, width, SMALL, font):
            at -= 1j * _NOTE_LINE
            figure.text(at, line, layer="caption")
    return Caption(figure.items, union(figure.obstacles.boxes))


def _balanced(words: Rich, width: float, size: float, font: Font) -> list[Rich]:
    """Centred lines look best when they are about equally long."""
    lines = wrap(words, width, size, font)
    even = (
        wrap(words, min(measure(words, size, font) / len(lines) + 3 * size, width), size, font)
        if lines[1:]
        else lines
    )
    return even if len(even) == len(lines) else lines


def _bar(figure: Figure, length: float, amount: str, zero: complex) -> None:
    for half, fill in enumerate((BLACK, WHITE)):
        left, right = (zero + 0.7j + k * length / 2 for k in (half, half + 1))
        figure.line((left, right, right + 0.9j, left + 0.9j), Pen("caption", 0.18), True, fill, solid=False)
    figure.text(zero - 1j * _UNDER_BAR, "0", layer="caption")
    figure.text(zero + length - 1j * _UNDER_BAR, (Piece(amount),), align=0.85, layer="caption")
