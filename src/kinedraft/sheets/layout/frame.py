"""What every page has: its frame, its number and the print check."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kinedraft.page.document import Bookmark, Page
from kinedraft.page.items import Item, Pen, Polyline, Run, Text
from kinedraft.sheets.style import BODY, PADDING, SIDE, SMALL, Style

FOOTER = 17.0  # the depth of the block in the bottom right corner
_CHECK = 50


class UnframedPage(NamedTuple):
    """A page before it is framed and numbered."""

    items: tuple[Item, ...]
    side: bool = False  # whether a column is ruled off at the right
    bookmarks: tuple[Bookmark, ...] = ()


def bind(
    unframed: Sequence[UnframedPage],
    style: Style,
    kind: str = "Solution",
    first: int = 1,
    of: int = 0,
    noun: str = "sheet",
) -> list[Page]:
    """Pages numbered from `first`, out of `of` if there are more than these."""
    pages = []
    for number, page in enumerate(unframed, first):
        furniture = _furniture(style, page.side, kind, f"{noun} {number} of {of or len(unframed)}")
        pages.append(Page(style.width, style.height, (*furniture, *page.items), page.bookmarks))
    return pages


def _furniture(style: Style, side: bool, kind: str, count: str) -> list[Item]:
    frame, room = style.frame, SIDE - 2 * PADDING
    corner = complex(frame.right - SIDE, frame.bottom)
    top = frame.height if side else FOOTER
    while kind and style.font.width(f"{kind}, {count}", BODY) > room:
        kind = kind[: min(len(kind) - 2, 60)].rstrip() + "…" if len(kind) > 2 else ""
    start = corner + PADDING
    check = f"Print at 100 %: this is {_CHECK} mm" + (" (1.97 in)" if style.inch else "")
    ticks = [start + 2.4j + x for x in range(0, _CHECK + 1, 10)]
    return [
        Polyline(frame.corners, style.border, closed=True),
        Polyline((corner, corner + 1j * top), style.rule),
        Polyline((corner + 1j * FOOTER, corner + SIDE + 1j * FOOTER), style.rule),
        Text(start + 12j, (Run(f"{kind}, {count}" if kind else count.capitalize(), 0, 0, BODY),)),
        Text(start + 7j, (Run(check, 0, 0, SMALL),), Pen("text", 0, style.grey)),
        Polyline((ticks[0], ticks[-1]), style.rule),
        *(Polyline((tick, tick + 2j), style.rule) for tick in ticks),
    ]
