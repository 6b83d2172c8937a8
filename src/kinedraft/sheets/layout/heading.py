"""The title and statement at the top of a page: measured in several shapes, and set in one."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.strips import LEADING, Strip, Typesetter
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.style import BODY, TITLE
from kinedraft.sheets.text.rich import Piece, Rich, measure, wrap

_WIDTHS = (1.0, 0.7, 0.58, 0.51, 0.45)  # of the area
_DEEPEST = 0.3  # likewise
_TITLE_LINES = 3
_UNDER_TITLE = 0.6
_SHORTEST_LINE = 20.0  # millimetres, at the end of a statement


class PageHeading(NamedTuple):
    title: str
    statement: Rich
    width: float

    def strips(self, context: SheetContext) -> list[Strip]:
        """The statement is set a little narrower, if that saves a last line of a word or two."""
        font, (title, statement, width) = context.style.font, self
        top, lines = title_strips(context, title, width), wrap(statement, width, BODY, font)
        if lines[1:] and measure(lines[-1], BODY, font) < _SHORTEST_LINE:
            narrower = width - 1.5 * _SHORTEST_LINE / (len(lines) - 1)
            width = narrower if len(wrap(statement, narrower, BODY, font)) == len(lines) else width
        return (
            top + Typesetter(context, width).lines(statement, BODY, before=_UNDER_TITLE) if statement else top
        )


def heading_shapes(context: SheetContext, area: Box, title: str, statement: Rich) -> dict[Box, PageHeading]:
    """Across the page, and then ever narrower over its first column. None, if the statement is too long."""
    font, shapes = context.style.font, dict[Box, PageHeading]()
    # The title is kept on one line.
    narrowest = min(font.width(title, TITLE, bold=True) + 1, area.width)
    for width in dict.fromkeys(max(part * area.width, narrowest) for part in _WIDTHS):
        lines = len(_title_lines(context, title, width))
        depth = LEADING * TITLE * lines
        if statement:
            depth += _UNDER_TITLE + LEADING * BODY * len(wrap(statement, width, BODY, font))
        if statement and depth > _DEEPEST * area.height:
            break
        used = width if statement or lines > 1 else font.width(title, TITLE, bold=True)
        shapes[Box(area.left, area.top - depth, area.left + used, area.top)] = PageHeading(
            title, statement, width
        )
    return shapes


def title_strips(context: SheetContext, title: str, width: float) -> list[Strip]:
    typesetter = Typesetter(context, width)
    return [strip for line in _title_lines(context, title, width) for strip in typesetter.lines(line, TITLE)]


def _title_lines(context: SheetContext, title: str, width: float) -> list[Rich]:
    if context.style.font.width(title, TITLE, bold=True) < width:
        return wrap((Piece(title, bold=True),), width, TITLE, context.style.font)
    lines = wrap((Piece(title, bold=True),), width - TITLE, TITLE, context.style.font)
    if len(lines) > _TITLE_LINES:
        return [*lines[: _TITLE_LINES - 1], (*lines[_TITLE_LINES - 1], Piece("…", bold=True))]
    return lines
