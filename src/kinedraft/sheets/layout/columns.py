"""The columns of a page of text, and blocks that must not be split between two of them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from kinedraft.page.bounds import Box, bounds
from kinedraft.page.items import Polyline
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage
from kinedraft.sheets.layout.strips import Typesetter, depth, fill
from kinedraft.sheets.section import Block, Picture, SheetContext
from kinedraft.sheets.style import PADDING, Style

GUTTER = 8.0
_USUAL_WIDTH = 130.0


class Columns(NamedTuple):
    area: Box
    number: int
    width: float


def columns_of(style: Style) -> Columns:
    area = style.frame.grown(-PADDING - 1)
    number = round(area.width / _USUAL_WIDTH)
    return Columns(area, number, (area.width - GUTTER * (number - 1)) / number)


def blank_shares(style: Style, page: UnframedPage) -> list[float]:
    """How much of each column is left empty at its foot. A page of full-size diagrams has no columns."""
    if page.side:
        return []
    area, number, width = columns_of(style)
    boxes, shares = [bounds([item], style.font) for item in page.items], []
    for column in range(number):
        left, floor = area.left + column * (width + GUTTER), area.bottom + FOOTER * (column == number - 1)
        feet = (box.bottom for box in boxes if box.left < left + width and box.right > left)
        shares.append((min(feet, default=area.top) - floor) / (area.top - floor))
    return shares


def in_one_piece(context: SheetContext, blocks: Iterable[Block], width: float) -> Picture:
    """Its items hang from a top left corner at 0."""
    strips = Typesetter(context, width).set(blocks)
    return Picture(fill(strips, 0j, depth(strips))[0])


def rule_across(context: SheetContext, width: float) -> Polyline:
    """As wide as its column, so that a picture that it heads is set flush with the text."""
    pen = context.style.construction._replace(layer="frame")
    return Polyline((0j, complex(width - pen.width)), pen)
