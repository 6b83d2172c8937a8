"""A label that waits for its place, and the room that it is likely to take. Paper millimetres."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.page.bounds import Box
from kinedraft.page.items import Pen, Run, Tag
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import Rich

SPECK = 2.2  # a line too short to be named from beside it


class Label(NamedTuple):
    """Names the point `start`, or the line from there to `end`."""

    runs: tuple[Run, ...]
    ink: Box  # from the text's own point; with the ring, if it has one
    start: complex
    end: complex | None
    pen: Pen
    tag: Tag
    rank: int  # 0 for a point's letter, 1 for other words, 2 for a ringed number
    towards: complex = 0j  # the side preferred
    clear: float = 0.0  # the radius of the symbol at the point
    ringed: bool = False
    optional: bool = False  # left out rather than put on a leader
    words: Rich = ()
    elsewhere: tuple[tuple[complex, complex], ...] = ()  # other starts and sides, tried before a leader
    note: Words = ()  # what can stand for it under the caption

    @property
    def half(self) -> complex:
        left, bottom, right, top = self.ink
        return complex(right - left, top - bottom) / 2

    @property
    def normal(self) -> complex:
        """Of its line: the unit normal on the side preferred."""
        assert self.end is not None
        normal = 1j * (self.end - self.start) / abs(self.end - self.start)
        return normal if (normal * (self.towards or 0.3 + 1j).conjugate()).real >= 0 else -normal

    @property
    def depth(self) -> float:
        """Half its size along that normal."""
        return self.depth_along(self.normal)

    def depth_along(self, way: complex) -> float:
        """Half its size in a unit direction."""
        half = self.half
        return abs(way.real) * half.real + abs(way.imag) * half.imag


class LabelPlace(NamedTuple):
    centre: complex
    leader: tuple[complex, complex] | None = None  # from what is named to the label


def likely_room(label: Label) -> list[complex]:
    """The corners of the place that a label will take if nothing is in its way."""
    half = complex(min(label.half.real, 6.0), label.half.imag) if label.rank else label.half
    if label.end is not None:
        centre = (label.start + label.end) / 2 + label.normal * (1.4 + min(label.depth, 6.0))
    elif label.towards:
        way = label.towards / abs(label.towards)
        x, y = (max(min(1.42 * part, 1.0), -1.0) for part in (way.real, way.imag))
        centre = label.start + way * (label.clear + 1.4) + complex(x * half.real, y * half.imag)
    else:
        centre = label.start
        half += (label.clear + 1.0) * (1 + 1j) + (0 if label.rank else 1j * half.imag)
    return [centre + half, centre - half, centre + half.conjugate(), centre - half.conjugate()]
