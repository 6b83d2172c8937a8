"""What is read from a page. This module alone needs none of the `scans` extra."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from kinedraft.errors import InputError

SCAN_ENDINGS = (".pdf", ".jpg", ".jpeg", ".png", ".tif", ".tiff")
_LIBRARIES = ("cv2", "PIL", "pypdfium2", "zxingcpp")


class ScanPage(NamedTuple):
    """One page of a file."""

    path: Path
    number: int = 0  # from 1; 0 where the file has only the one

    def __str__(self) -> str:
        return f"{self.path}, page {self.number}" if self.number else str(self.path)


class PencilLine(NamedTuple):
    start: complex
    end: complex
    faint: bool = False  # much fainter than the page's other lines: light construction, or rubbed out

    @property
    def length(self) -> float:
        return abs(self.end - self.start)


class InkMap(NamedTuple):
    """Where the paper is not bare. A short line may lie there, lost among lettering or under print."""

    cells: bytes  # compressed: a byte for each, in rows from the bottom
    across: int
    side: float  # of a cell


class Pencilwork(NamedTuple):
    """All that was added to a printed page."""

    lines: tuple[PencilLine, ...]
    dots: tuple[complex, ...] = ()
    curves: tuple[PencilLine, ...] = ()  # chords of compass arcs and freehand lines
    inked: InkMap | None = None
    specks: tuple[complex, ...] = ()  # every separate mark: dust, or all that is left of a line
    tips: tuple[complex, ...] = ()  # of arrowheads


class UnreadablePage(InputError):
    """A page that is left out, while the rest are marked."""


def require_extra(file: str) -> None:
    try:
        installed = all(map(find_spec, _LIBRARIES))
    except ImportError:
        installed = False
    if not installed:
        remedy = (
            'Install the extra kinedraft[scans]: in the folder of the project, run pip install ".[scans]"'
        )
        raise InputError("reading a scan needs libraries that are not installed.", remedy, file=file)
