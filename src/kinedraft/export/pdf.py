"""PDF. Reportlab keeps the file's structure and embeds the fonts; the pages' operators are written here.

Its Canvas is not used. That would register our fonts for the whole process, where a caller's own would then
clash with them, and it formats each number several times slower than one format does a whole shape.
"""

from __future__ import annotations

import cmath
import zlib
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, cast

from reportlab.pdfbase import pdfdoc

from kinedraft.export.ink import CAPTION, POINTS_PER_MM, curves, fill_of, is_blank, require_finite, rgb
from kinedraft.page.document import Bookmark, Document, Page, Photo
from kinedraft.page.font import load_font, printable
from kinedraft.page.items import Arc, CircleShape, Group, Item, Pen, Polyline, Run, Text

_REMEMBERED = 4096
_EFFORT = 2  # zlib's level. Its usual 6 takes three times as long


def pdf_bytes(document: Document) -> bytes:
    writer = PdfWriter(document.title, document.font)
    writer.add(document.pages)
    return writer.finish()


class PdfWriter:
    """One PDF built a few pages at a time. It keeps each page's operators, not the page."""

    def __init__(self, title: str, font: str = "") -> None:
        self._font = load_font(font)
        self._file = cast(Any, pdfdoc.PDFDocument(compression=True, invariant=True))
        self._file.setTitle(printable(title))
        self._file.setAuthor("")
        self._file.setSubject("")
        self._file.setCreator("kinedraft")
        self._file.Catalog.ViewerPreferences = pdfdoc.PDFDictionary({"PrintScaling": pdfdoc.PDFName("None")})
        self._encoded = lru_cache(_REMEMBERED)(self._encode)
        self._shown = lru_cache(_REMEMBERED)(self._show)
        self._bookmarks: list[tuple[Bookmark, object]] = []  # each with a reference to its page
        self._code: list[str] = []
        self._pen: Pen | None = None
        self._fill = ""

    def add(self, pages: Iterable[Page]) -> None:
        for page in pages:
            self._code = [f"{POINTS_PER_MM:.9f} 0 0 {POINTS_PER_MM:.9f} 0 0 cm 1 j"]
            self._pen, self._fill = None, ""
            photos = {f"Photo{number}": photo for number, photo in enumerate(page.photos)}
            for name, (at, size, _, _) in photos.items():
                self._code.append(
                    f"q {size.real:.4f} 0 0 {size.imag:.4f} {at.real:.4f} {at.imag:.4f} cm /{name} Do Q"
                )
            code = self._operators(page)
            self._bookmarks += [(bookmark, self._file.thisPageRef()) for bookmark in page.bookmarks]
            made = _pdf_page(page, code)
            made.Resources.XObject = {name: self._file.Reference(_image(p)) for name, p in photos.items()}
            self._file.addPage(made)

    def finish(self) -> bytes:
        file = self._file
        for font in file.delayedFonts:
            font.addObjects(file)
        file.info.invariant = True
        file.info.digest(file.signature)
        file.Catalog.Outlines = _outline(file, self._bookmarks) if self._bookmarks else None
        if len(self._bookmarks) > 1:
            file.Catalog.showOutline()
        file.Reference(file.Catalog)
        file.Reference(file.info)
        return bytes(file.format())

    def _operators(self, page: Page) -> str:
        """A number that is not finite shows in them, which is quicker than testing every one."""
        try:
            self._draw(page.items)
        except (ValueError, ArithmeticError):
            require_finite(page.items)
            raise
        code = "\n".join(self._code)
        if "nan" in code or "inf" in code:
            require_finite(page.items)
        return code

    def _draw(self, items: Iterable[Item]) -> None:
        for item in items:
            if isinstance(item, Text):
                self._letter(item)
            elif isinstance(item, Group):
                self._diagram(item)
            elif not is_blank(item):
                self._shape(item)

    def _diagram(self, group: Group) -> None:
        """Marked content, so that a reader of the file can measure the diagram without its caption."""
        drawn, captions = list[Item](), list[Item]()
        for item in group.items:
            (drawn if isinstance(item, Group) or item.pen.layer != CAPTION else captions).append(item)
        self._code.append(f"/Diagram <</View <{group.view.encode().hex()}> /Scale ({group.scale:.12g})>> BDC")
        self._draw(drawn)
        self._code.append("EMC")
        self._draw(captions)

    def _shape(self, shape: Polyline | CircleShape | Arc) -> None:
        pen, fill = shape.pen, fill_of(shape)
        path = _path(shape.points, shape.closed) if isinstance(shape, Polyline) else _curved_path(shape)
        if pen.width and pen != self._pen:
            self._pen = pen
            self._code.append(_stroking(pen))
        if fill:
            self._fill_with(fill)
        self._code.append(f"{path} {('B' if fill else 'S') if pen.width else 'f'}")

    def _fill_with(self, colour: str) -> None:
        if colour != self._fill:
            self._fill = colour
            self._code.append(_colouring(colour))

    def _letter(self, text: Text) -> None:
        self._fill_with(text.pen.colour)
        axes = _axes(text.angle) if text.angle else "1 0 0 1"
        self._code.append(f"BT {axes} {text.at.real:.3f} {text.at.imag:.3f} Tm {self._shown(text.runs)} ET")

    def _show(self, runs: tuple[Run, ...]) -> str:
        """The operators for a text, from its own point. Each move is from the place before, as rounded."""
        code, x, y = [], 0, 0  # in thousandths of a millimetre
        for words, dx, dy, size, italic, bold in runs:
            for offset, parts in self._encoded(words, size, italic, bold):
                across, up = round(1000 * (dx + offset)) - x, round(1000 * dy) - y
                code.append(f"{across / 1000} {up / 1000} Td {parts}" if across or up else parts)
                x, y = x + across, y + up
        return " ".join(code)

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


def _pdf_page(page: Page, code: str) -> Any:
    """Compressed now, and not at the end, so that a long document is held at a seventh of its size."""
    made: Any = pdfdoc.PDFPage()
    made.pagewidth, made.pageheight = page.width * POINTS_PER_MM, page.height * POINTS_PER_MM
    entries = pdfdoc.PDFDictionary({"Filter": pdfdoc.PDFName("FlateDecode")})
    made.Contents = pdfdoc.PDFStream(entries, zlib.compress(f"{code}\n".encode("latin-1"), _EFFORT))
    made.Resources = pdfdoc.PDFResourceDictionary()
    made.Resources.basicFonts()
    return made


def _image(photo: Photo) -> Any:
    names = {"Type": "XObject", "Subtype": "Image", "ColorSpace": "DeviceGray", "Filter": "DCTDecode"}
    entries: dict[str, Any] = {key: pdfdoc.PDFName(name) for key, name in names.items()}
    entries |= {"Width": photo.pixels[0], "Height": photo.pixels[1], "BitsPerComponent": 8}
    return pdfdoc.PDFStream(pdfdoc.PDFDictionary(entries), photo.jpeg)


def _outline(file: Any, bookmarks: Iterable[tuple[Bookmark, object]]) -> Any:
    """The tree of bookmarks. Each is a child of the last one before it that has a lower level."""
    root: Any = pdfdoc.PDFDictionary({"Type": pdfdoc.PDFName("Outlines")})
    line = [root]  # from the root down to the latest entry
    for bookmark, page in bookmarks:
        above, elder = line[: bookmark.level + 1], line[bookmark.level + 1 : bookmark.level + 2]
        entry: Any = pdfdoc.PDFDictionary({"Title": pdfdoc.PDFString(printable(bookmark.title))})
        entry["Dest"] = pdfdoc.PDFArray([page, pdfdoc.PDFName("Fit")])
        entry["Parent"] = file.Reference(above[-1])
        above[-1]["Last"] = reference = file.Reference(entry)
        if elder:
            elder[0]["Next"], entry["Prev"] = reference, file.Reference(elder[0])
        else:
            above[-1]["First"] = reference
        for ancestor in above:
            ancestor["Count"] = ancestor.dict.get("Count", 0) + 1
        line = [*above, entry]
    return file.Reference(root)


def _axes(angle: float) -> str:
    turn = cmath.rect(1, angle)
    return f"{turn.real:.6f} {turn.imag:.6f} {-turn.imag:.6f} {turn.real:.6f}"


@lru_cache(_REMEMBERED)
def _path(points: tuple[complex, ...], closed: bool) -> str:
    """The frame and the squares of a page code come again on page after page."""
    return _filled_in("%.4f %.4f m" + " %.4f %.4f l" * (len(points) - 1) + " h" * closed, points)


def _curved_path(shape: CircleShape | Arc) -> str:
    points = curves(shape)
    form = "%.4f %.4f m" + " %.4f %.4f %.4f %.4f %.4f %.4f c" * (len(points) // 3)
    return _filled_in(form + " h" * isinstance(shape, CircleShape), points)


def _filled_in(form: str, points: Iterable[complex]) -> str:
    return form % tuple([part for point in points for part in (point.real, point.imag)])


@cache
def _colouring(colour: str) -> str:
    """Greys are given as greys, so that a printer uses black ink alone."""
    parts = [f"{part / 255:.4f}" for part in rgb(colour)]
    return f"{parts[0]} g" if len(set(parts)) == 1 else f"{' '.join(parts)} rg"


@cache
def _stroking(pen: Pen) -> str:
    dash = " ".join(f"{length:.3f}" for length in pen.dash)
    return f"{_colouring(pen.colour).upper()} {pen.width:.3f} w {0 if dash else 1} J [{dash}] 0 d"
