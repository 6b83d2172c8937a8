"""Pages, and the document that they make."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from kinedraft.page.animation import Animation
from kinedraft.page.items import Item, Run


class Bookmark(NamedTuple):
    title: str
    level: int = 0


class Photo(NamedTuple):
    """A grey picture under a page's items. Only PDF and SVG show it."""

    at: complex  # its bottom left corner
    size: complex
    jpeg: bytes
    pixels: tuple[int, int]  # across and down


class Page(NamedTuple):
    width: float
    height: float
    items: tuple[Item, ...]
    bookmarks: tuple[Bookmark, ...] = ()
    photos: tuple[Photo, ...] = ()


class Sentence(NamedTuple):
    """The words of one step, set on a single line, for the page to step through."""

    method: str
    number: int  # as in the tags of what the step adds
    runs: tuple[Run, ...]
    heading: str = ""  # of the method: "Velocity diagram"


Cells = tuple[tuple[Run, ...], ...]


class Passage(NamedTuple):
    """A table, or else a paragraph, for the page to step through. Each cell is set on a single line."""

    heading: str
    rows: tuple[Cells, ...]  # a paragraph is one row of one cell
    heads: Cells = ()


class Document(NamedTuple):
    title: str
    pages: Sequence[Page]
    steps: tuple[Sentence, ...] = ()  # in the order that they are done
    font: str = ""  # the user's font file, if the text was measured with one
    notices: tuple[str, ...] = ()
    statement: tuple[Run, ...] = ()  # the problem, on a single line
    results: tuple[tuple[tuple[Run, ...], ...], ...] = ()  # rows of cells; the first row heads the columns
    passages: tuple[Passage, ...] = ()  # the other tables and notes
    animation: Callable[[], Animation] | None = None  # made only if the web page is written
