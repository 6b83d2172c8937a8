"""PDF. Reportlab keeps the file's structure and embeds the fonts; the pages' operators are written here.

Its drawing calls format each number in Python, several times slower than one f-string for a whole shape.
"""

from __future__ import annotations

import cmath
import io
import zlib
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, cast

from reportlab.pdfbase import pdfdoc, pdfmetrics
from reportlab.pdfgen.canvas import Canvas

from kinedraft.export.ink import CAPTION, POINTS_PER_MM, curves, fill_of, is_blank, require_finite, rgb
from kinedraft.page.document import Bookmark, Document, Page
from kinedraft.page.faces import dejavu, read_face
from kinedraft.page.font import load_font, printable
from kinedraft.page.items import Arc, CircleShape, Group, Item, Pen, Polyline, Run, Text

_REMEMBERED_RUNS = 4096


def pdf_bytes(document: Document) -> bytes:
    writer = PdfWriter(document.title, document.font)
    writer.add(document.pages)
    return writer.finish()


class PdfWriter:
    """One PDF built a few pages at a time. It keeps each page's operators, not the page."""

    def __init__(self, title: str, font: str = "") -> None:
        self._font = load_font(font)
        # Left to itself, the canvas would name Helvetica on each page and not embed it.
        first = read_face(dejavu()).truetype
        pdfmetrics.registerFont(first)
        options: dict[str, Any] = {"invariant": 1, "pageCompression": 0, "initialFontName": first.fontName}
        self._canvas = cast(Any, Canvas(io.BytesIO(), **options))
        self._file = self._canvas._doc
        # The canvas's own compression adds ASCII85, which is slow and makes the file larger.
        self._file.defaultStreamFilters = [pdfdoc.PDFZCompress]
        self._canvas.setTitle(printable(title))
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._canvas.setCreator("kinedraft")
        self._canvas.setViewerPreference("PrintScaling", "None")
        self._encoded = lru_cache(_REMEMBERED_RUNS)(self._encode)
        self._bookmarks = 0
        self._level = -1
        self._code: list[str] = []
        self._pen: Pen | None = None
        self._fill = ""

    def add(self, pages: Iterable[Page]) -> None:
        for page in pages:
            require_finite(page.items)
            self._canvas.setPageSize((page.width * POINTS_PER_MM, page.height * POINTS_PER_MM))
            self._code = [f"{POINTS_PER_MM:.9f} 0 0 {POINTS_PER_MM:.9f} 0 0 cm 1 j"]
            self._pen, self._fill = None, ""
            self._draw(page.items)
            self._canvas.addLiteral("\n".join(self._code))
            for bookmark in page.bookmarks:
                self._bookmark(bookmark)
            self._canvas.showPage()
            self._compress(self._file.Pages.pages[-1])

    def _compress(self, page: Any) -> None:
        """Now, and not at the end, so that a long document is held at a seventh of its size."""
        entries = pdfdoc.PDFDictionary({"Filter": pdfdoc.PDFName("FlateDecode")})
        page.Contents = pdfdoc.PDFStream(entries, zlib.compress(page.stream.encode("latin-1")))
        page.stream = None

    def finish(self) -> bytes:
        if self._bookmarks > 1:
            self._canvas.showOutline()
        return bytes(self._canvas.getpdfdata())

    def _bookmark(self, bookmark: Bookmark) -> None:
        self._bookmarks += 1
        self._level = min(bookmark.level, self._level + 1)
        key = f"bookmark{self._bookmarks}"
        self._canvas.bookmarkPage(key)
        self._canvas.addOutlineEntry(printable(bookmark.title), key, self._level)

    def _draw(self, items: Iterable[Item]) -> None:
        for item in items:
            if isinstance(item, Group):
                self._diagram(item)
            elif isinstance(item, Text):
                self._letter(item)
            elif not is_blank(item):
                self._outline(item)

    def _diagram(self, group: Group) -> None:
        """Marked content, so that a reader of the file can measure the diagram without its caption."""
        captions = [item for item in group.items if _is_caption(item)]
        self._code.append(f"/Diagram <</View <{group.view.encode().hex()}> /Scale ({group.scale:.12g})>> BDC")
        self._draw(item for item in group.items if not _is_caption(item))
        self._code.append("EMC")
        self._draw(captions)

    def _outline(self, shape: Polyline | CircleShape | Arc) -> None:
        pen, fill = shape.pen, fill_of(shape)
        if pen.width and pen != self._pen:
            self._pen = pen
            self._code.append(_stroking(pen))
        if fill:
            self._fill_with(fill)
        if isinstance(shape, Polyline):
            first, *rest = [f"{point.real:.4f} {point.imag:.4f}" for point in shape.points]
            path = f"{first} m {' l '.join(rest)} l{' h' if shape.closed else ''}"
        else:
            first, *rest = [f"{point.real:.4f} {point.imag:.4f}" for point in curves(shape)]
            arcs = " c ".join(" ".join(rest[i : i + 3]) for i in range(0, len(rest), 3))
            path = f"{first} m {arcs} c{' h' if isinstance(shape, CircleShape) else ''}"
        self._code.append(f"{path} {('B' if fill else 'S') if pen.width else 'f'}")

    def _fill_with(self, colour: str) -> None:
        if colour != self._fill:
            self._fill = colour
            self._code.append(_colouring(colour))

    def _letter(self, text: Text) -> None:
        self._fill_with(text.pen.colour)
        turn = cmath.rect(1, text.angle)
        axes = (
            f"{turn.real:.6f} {turn.imag:.6f} {-turn.imag:.6f} {turn.real:.6f}" if text.angle else "1 0 0 1"
        )
        for words, dx, dy, size, italic, bold in text.runs:
            for offset, parts in self._encoded(words, size, italic, bold):
                at = text.at + turn * complex(dx + offset, dy)
                self._code.append(f"BT {axes} {at.real:.3f} {at.imag:.3f} Tm {parts} ET")

    def _encode(self, words: str, size: float, italic: bool, bold: bool) -> list[tuple[float, str]]:
        """For each face that the words need, where its piece starts and the operators that show it."""
        encoded = []
        for face, piece, offset in self._font.pieces(Run(words, 0, 0, size, italic, bold)):
            parts = [
                f"{face.truetype.getSubsetInternalName(subset, self._file)} {size:.4f} Tf <{codes.hex()}> Tj"
                for subset, codes in face.truetype.splitString(piece, self._file)
            ]
            encoded.append((offset, " ".join(parts)))
        return encoded


def _is_caption(item: Item) -> bool:
    return not isinstance(item, Group) and item.pen.layer == CAPTION


@cache
def _colouring(colour: str) -> str:
    """Greys are given as greys, so that a printer uses black ink alone."""
    parts = [f"{part / 255:.4f}" for part in rgb(colour)]
    return f"{parts[0]} g" if len(set(parts)) == 1 else f"{' '.join(parts)} rg"


@cache
def _stroking(pen: Pen) -> str:
    dash = " ".join(f"{length:.3f}" for length in pen.dash)
    return f"{_colouring(pen.colour).upper()} {pen.width:.3f} w {0 if dash else 1} J [{dash}] 0 d"
