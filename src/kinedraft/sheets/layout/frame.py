"""What every page has: its frame, its number and the print check."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from kinedraft.page.bounds import Box
from kinedraft.page.code import PageCode
from kinedraft.page.document import Bookmark, Page
from kinedraft.page.items import Group, Item, Pen, Polyline, Run, Text
from kinedraft.sheets.layout.stamp import stamp
from kinedraft.sheets.style import BODY, PADDING, SIDE, SMALL, Style

FOOTER = 17.0  # the depth of the block in the bottom right corner
_CHECK = 50
_BESIDE_CODE = 16.2  # where the words of that block start, if it holds a code
CODED_ROOM = SIDE - _BESIDE_CODE - 1.2
_LATER = re.compile(r"sheet\s\+(\d+)(?=\.?$)")


class UnframedPage(NamedTuple):
    """A page before it is framed and numbered."""

    items: tuple[Item, ...]
    side: bool = False  # whether a column is ruled off at the right
    bookmarks: tuple[Bookmark, ...] = ()
    refers: bool = False  # whether any label ends in `pages_on`
    code: PageCode | None = None  # of a question that can be marked from a scan
    rings: tuple[str, ...] = ()  # the views that have such a label, on the ring of a detail


def footer_of(style: Style) -> Box:
    frame = style.frame
    return Box(frame.right - SIDE, frame.bottom, frame.right, frame.bottom + FOOTER)


def pages_on(count: int) -> str:
    """Stands in a label for a later page until the pages are numbered, and is about as wide."""
    return f"sheet\u00a0+{count}"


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
        total = of or len(unframed)
        furniture = _furniture(style, page, kind, f"{noun} {number} of {total}")
        if page.code:
            furniture += stamp(page.code._replace(page=number, pages=total))
        items = _with_numbers(page.items, noun, number, page.rings) if page.refers else page.items
        pages.append(Page(style.width, style.height, (*furniture, *items), page.bookmarks))
    return pages


def _with_numbers(items: Sequence[Item], noun: str, number: int, rings: Collection[str]) -> tuple[Item, ...]:
    def numbered(run: Run) -> Run:
        return run._replace(text=_LATER.sub(lambda found: f"{noun} {number + int(found[1])}", run.text))

    return tuple(
        item._replace(items=_with_numbers(item.items, noun, number, rings))
        if isinstance(item, Group) and item.view in rings
        else item._replace(runs=tuple(map(numbered, item.runs)))
        if isinstance(item, Text) and "+" in item.runs[-1].text
        else item
        for item in items
    )


def _furniture(style: Style, page: UnframedPage, kind: str, count: str) -> list[Item]:
    frame = style.frame
    corner = complex(frame.right - SIDE, frame.bottom)
    top = frame.height if page.side else FOOTER
    start = corner + (_BESIDE_CODE if page.code else PADDING)
    check = f"Print at 100 %: this is {_CHECK} mm" + (" (1.97 in)" if style.inch else "")
    ticks = [start + 2.4j + x for x in range(0, _CHECK + 1, 10)]
    return [
        Polyline(frame.corners, style.border, closed=True),
        Polyline((corner, corner + 1j * top), style.rule),
        Polyline((corner + 1j * FOOTER, corner + SIDE + 1j * FOOTER), style.rule),
        *_page_name(style, start, kind, count, bool(page.code)),
        Text(start + (6.1j if page.code else 7j), (Run(check, 0, 0, SMALL),), Pen("text", 0, style.grey)),
        Polyline((ticks[0], ticks[-1]), style.rule),
        *(Polyline((tick, tick + 2j), style.rule) for tick in ticks),
    ]


def _page_name(style: Style, start: complex, kind: str, count: str, coded: bool) -> list[Text]:
    """Beside a code there is less room, so a long name takes two lines."""
    if coded and style.font.width(f"{kind}, {count}", BODY) > CODED_ROOM:
        lines = {13.4j: f"{kind},", 9.8j: count}
    else:
        while kind and style.font.width(f"{kind}, {count}", BODY) > SIDE - 2 * PADDING:
            kind = kind[: min(len(kind) - 2, 60)].rstrip() + "…" if len(kind) > 2 else ""
        lines = {12j: f"{kind}, {count}" if kind else count.capitalize()}
    return [Text(start + up, (Run(words, 0, 0, BODY),)) for up, words in lines.items()]
