"""A document to its file or files. Each format's library is imported only when that format is asked for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from kinedraft.errors import InputError
from kinedraft.export.png import DEFAULT_DPI, check_dpi, png_bytes
from kinedraft.files import write_whole
from kinedraft.page.document import Document
from kinedraft.page.font import load_font

ENDINGS = (".pdf", ".svg", ".png", ".dxf", ".html")
_ONE_PAGE = (".svg", ".png", ".dxf")


def ending_of(path: str | Path) -> str:
    """The format that a file's name asks for."""
    ending = Path(path).suffix.lower()
    if ending not in ENDINGS:
        cause = f"{ending} is not a format that can be written." if ending else "the name has no ending."
        raise InputError(
            cause, f"End the name with {', '.join(ENDINGS[:-1])} or {ENDINGS[-1]}.", file=str(path)
        )
    return ending


def save(
    document: Document, path: str | Path, dpi: float = DEFAULT_DPI, protect: Iterable[Path | None] = ()
) -> list[Path]:
    """Write all the files or none. Neither the font nor any of `protect` is overwritten."""
    files = contents(document, path, dpi)
    write_whole(files, [*protect, Path(document.font) if document.font else None])
    return list(files)


def contents(document: Document, path: str | Path, dpi: float = DEFAULT_DPI) -> dict[Path, Iterable[bytes]]:
    """Each file's name and its bytes, which are not made until they are read. Later pages are x-2.svg..."""
    first, ending = Path(path), ending_of(path)
    if ending == ".png":
        check_dpi(dpi, document.pages)
    count = len(document.pages) if ending in _ONE_PAGE else 1
    names = [
        first,
        *(first.with_name(f"{first.stem}-{number}{first.suffix}") for number in range(2, count + 1)),
    ]

    def made(page: int) -> Iterator[bytes]:
        yield to_bytes(document, ending, page, dpi)

    return {name: made(page) for page, name in enumerate(names)}


def to_bytes(document: Document, ending: str, page: int = 0, dpi: float = DEFAULT_DPI) -> bytes:
    """The whole document as .pdf or .html, or one page of it in another format."""
    if ending == ".pdf":
        from kinedraft.export.pdf import pdf_bytes

        return pdf_bytes(document)
    if ending == ".html":
        from kinedraft.export.web.html import html_bytes

        return html_bytes(document)
    font = load_font(document.font)
    if ending == ".svg":
        from kinedraft.export.svg import svg_bytes

        return svg_bytes(document.pages[page], font, document.title)
    if ending == ".dxf":
        from kinedraft.export.dxf import dxf_bytes

        return dxf_bytes(document.pages[page], font)
    return png_bytes(document.pages[page], font, dpi)
