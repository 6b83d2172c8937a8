"""The pages of PDF, JPEG, PNG and TIFF files, as grey pictures, one at a time."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from PIL import Image

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.scans.model import ScanPage, UnreadablePage

Grey = NDArray[Any]  # rows from the top; 255 is white

_LONGEST = 5200  # pixels along a page. A larger picture is reduced as it is read
_USUAL = 2400  # of a PDF page that is not one picture
DAMAGED = (OSError, ValueError, SyntaxError, EOFError, TypeError, pdfium.PdfiumError)


def list_pages(paths: Sequence[Path], problems: list[UnreadablePage]) -> list[ScanPage]:
    """Nothing is decoded yet. A file that cannot be opened joins the `problems`."""
    pages: list[ScanPage] = []
    for path in dict.fromkeys(paths):
        try:
            with path.open("rb"):
                pass
        except OSError as error:
            cause = f"this cannot be read: {(error.strerror or str(error)).lower()}."
            raise InputError(cause, "Check the name.", file=str(path)) from None
        try:
            with _opened(ScanPage(path)) as file:
                count = _count(file)
        except UnreadablePage as error:
            problems.append(error)
            continue
        if len(pages) + count > limits.SCANNED_PAGES:
            cause = f"this brings the scans to more than {limits.SCANNED_PAGES:,} pages, which is the limit."
            raise InputError(cause, "Mark them in smaller lots.", file=str(path))
        pages += [ScanPage(path, number if count > 1 else 0) for number in range(1, count + 1)]
    return pages


def picture_of(page: ScanPage) -> Grey:
    with _opened(page) as file:
        if isinstance(file, Image.Image):
            file.seek(max(page.number - 1, 0))
            _check_size(page, *file.size)
            return _grey(file)
        sheet = file[max(page.number - 1, 0)]
        sizes = [each.get_px_size() for each in sheet.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE])]
        for size in sizes:
            _check_size(page, *size)
        longest = max(map(max, sizes), default=0)
        # A copier may store a coarse background under a sharp mask, or the page in strips.
        longest = longest if len(sizes) == 1 and longest > _USUAL / 2 else max(longest, _USUAL * 3 // 2)
        return _rendered(sheet, longest / math.ceil(longest / _LONGEST) / max(sheet.get_size()))


def printed_picture(pdf: bytes | Path, index: int, per_mm: float) -> Grey:
    """A page of one of our own PDFs, at exactly so many pixels to the millimetre."""
    with closing(pdfium.PdfDocument(pdf)) as file:
        sheet = file[index]
        # The size is rounded up, so it is asked for a hair short.
        return _rendered(sheet, per_mm * 25.4 / 72 * (1 - 1e-6))


def first_pages(pdf: Path) -> list[int]:
    """Where each of a PDF's main bookmarks leads. Empty if it cannot be read."""
    try:
        with closing(pdfium.PdfDocument(pdf)) as file:
            return [mark.get_dest().get_index() for mark in file.get_toc() if not mark.level]
    except (*DAMAGED, AttributeError):
        return []


def _rendered(sheet: Any, scale: float) -> Grey:
    return np.array(sheet.render(scale, grayscale=True).to_numpy(), np.uint8)


@contextmanager
def _opened(page: ScanPage) -> Iterator[Any]:
    """By what the file holds, whatever its name says."""
    # Pillow's own limit is lower than ours, and would refuse a file before its size could be named.
    usual, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with page.path.open("rb") as start:
            is_pdf = b"%PDF-" in start.read(1024)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow remarks on odd tags
            opened = (
                pdfium.PdfDocument(page.path)
                if is_pdf
                else Image.open(page.path, formats=("JPEG", "PNG", "TIFF"))
            )
            with closing(opened) as file:
                yield file
    except UnreadablePage:
        raise
    except DAMAGED:
        cause = "this is damaged, is locked with a password, or is not a PDF, JPEG, PNG or TIFF."
        raise UnreadablePage(cause, "Scan or save it again.", file=str(page)) from None
    finally:
        Image.MAX_IMAGE_PIXELS = usual


def _count(file: Any) -> int:
    if not isinstance(file, Image.Image):
        return len(file)
    # The further frames of a phone's JPEG are previews and depth maps.
    return int(getattr(file, "n_frames", 1)) if file.format == "TIFF" else 1


def _check_size(page: ScanPage, across: int, down: int) -> None:
    if across * down > limits.PIXELS:
        cause = (
            f"it has {across * down / 1e6:,.0f} million pixels; the limit is "
            f"{limits.PIXELS / 1e6:.0f} million."
        )
        raise UnreadablePage(cause, "Scan it at 200 or 300 dpi.", file=str(page))


def _grey(image: Image.Image) -> Grey:
    times = math.ceil(max(image.size) / _LONGEST)
    image.draft("L", (max(image.width // times, 1), max(image.height // times, 1)))
    if image.mode.startswith(("I", "F")):
        deep = np.asarray(image)[::times, ::times]
        return np.asarray(deep * np.float32(255 / max(float(deep.max()), 1e-9)), np.uint8)
    grey = image.convert("L")
    if image.has_transparency_data:
        clear = (image if "A" in image.getbands() else image.convert("LA")).getchannel("A")
        grey.paste(255, mask=clear.point(lambda opacity: 255 - opacity))
    return np.asarray(grey.reduce(math.ceil(max(grey.size) / _LONGEST)))
