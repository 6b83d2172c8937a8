"""One page, from its file to its pencil lines."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import cv2
import numpy as np

from kinedraft.page.code import MARGIN, PAPERS, PageCode, corner_marks
from kinedraft.page.document import Photo
from kinedraft.scans.aligning import PER_MM, straighten
from kinedraft.scans.files import Grey, picture_of
from kinedraft.scans.likeness import InkPattern, pattern_of
from kinedraft.scans.lines import find_crests, find_pencilwork
from kinedraft.scans.locating import Array, locate_sheet
from kinedraft.scans.model import Pencilwork, ScanPage, UnreadablePage

_SHOWN = 5.0  # pixels to the millimetre, in the picture that is kept
_NAME_BOX = complex(68, 36)


class ReadPage(NamedTuple):
    source: ScanPage
    code: PageCode
    work: Pencilwork
    pattern: InkPattern
    photo: Photo  # the whole sheet, straightened
    name_box: Photo
    known: bool  # whether all the print was known, and taken away
    blur: float


def read_page(source: ScanPage, prints: Callable[[PageCode], Iterable[Grey]]) -> ReadPage | None:
    """None for a blank side. `prints` gives pictures of what may have been printed, or refuses the page."""
    threads = cv2.getNumThreads()
    cv2.setNumThreads(1)  # each core has a page of its own
    try:
        grey = picture_of(source)
        if (sighting := locate_sheet(grey)) is None:
            return None
        code = sighting.code
        page = straighten(grey, sighting, prints(code), _bare_print(code))
        crests = find_crests(page)
        size = complex(*PAPERS[code.paper])
        photos = _photo(page.dark, 0j, size), _photo(page.dark, _name_corner(page.dark, size), _NAME_BOX)
        work = find_pencilwork(page, crests)
        return ReadPage(
            source, code, work, pattern_of(crests.at, crests.strength), *photos, page.known, page.blur
        )
    except UnreadablePage as error:
        raise error.at(file=str(source)) from None
    finally:
        cv2.setNumThreads(threads)


def _bare_print(code: PageCode) -> Grey:
    """What the code alone says is printed: the frame, its corner marks and each pole."""
    width, height = PAPERS[code.paper]
    picture = np.full((round(height * PER_MM), round(width * PER_MM)), 255, np.uint8)

    def fill(*corners: complex) -> None:
        pixels = [(at.real * PER_MM - 0.5, (height - at.imag) * PER_MM - 0.5) for at in corners]
        cv2.fillPoly(picture, [np.rint(16 * np.array(pixels)).astype(np.int32)], (0,), cv2.LINE_AA, 4)

    def rule(start: complex, end: complex, thick: float) -> None:
        side = 0.5j * thick * (end - start) / abs(end - start)
        fill(start + side, end + side, end - side, start - side)

    marks = corner_marks(code.paper)
    for mark, other in zip(marks, (1, 3, 0, 2), strict=True):
        fill(*mark)
        rule(mark[0], marks[other][0], 0.35)
    for anchor in code.anchors:
        for arm in (2.5, 2.5j) if anchor.view != "klein" else ():
            rule(anchor.at - arm, anchor.at + arm, 0.01)
    return picture


def _name_corner(dark: Array, size: complex) -> complex:
    """The name heads the side column, or else the band that is ruled off across the foot of the page."""
    edge = round((MARGIN + 5) * PER_MM)
    ruled = (dark[len(dark) // 2 : -edge, edge:-edge:8] > 0.15).mean(axis=1) > 0.9
    if ruled.any():
        top = size.imag / 2 - int(ruled.argmax()) / PER_MM
        return complex(MARGIN, max(top - _NAME_BOX.imag, 0))
    return size - MARGIN * (1 + 1j) - _NAME_BOX


def _photo(dark: Array, corner: complex, size: complex) -> Photo:
    top, left = round(len(dark) - (corner + size).imag * PER_MM), round(corner.real * PER_MM)
    part = dark[max(top, 0) :, left:][: round(size.imag * PER_MM), : round(size.real * PER_MM)]
    pixels = round(size.real * _SHOWN), round(size.imag * _SHOWN)
    # The paper's grain goes, which halves the file, and faint pencil is made a little darker.
    grey = np.clip(270 - 340 * cv2.resize(part, pixels, interpolation=cv2.INTER_AREA), 0, 255).astype(
        np.uint8
    )
    return Photo(
        corner, size, cv2.imencode(".jpg", grey, (cv2.IMWRITE_JPEG_QUALITY, 55))[1].tobytes(), pixels
    )
