"""The rectangle that holds an item's ink."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from typing import NamedTuple

from kinedraft.page.font import Font
from kinedraft.page.items import Arc, CircleShape, Item, Polyline, Run, Shape, Text, shapes


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[complex, ...]:
        """Anticlockwise from the bottom left."""
        left, bottom, right, top = self
        return (complex(left, bottom), complex(right, bottom), complex(right, top), complex(left, top))

    def grown(self, margin: float) -> Box:
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def moved(self, by: complex) -> Box:
        return Box(self.left + by.real, self.bottom + by.imag, self.right + by.real, self.top + by.imag)


def around(points: Iterable[complex]) -> Box:
    """The least box that holds the points; a speck at the origin if there are none."""
    known = list(points) or [0j]
    xs, ys = [point.real for point in known], [point.imag for point in known]
    return Box(min(xs), min(ys), max(xs), max(ys))


def union(boxes: Iterable[Box]) -> Box:
    lefts, bottoms, rights, tops = zip(*(list(boxes) or [Box(0, 0, 0, 0)]), strict=True)
    return Box(min(lefts), min(bottoms), max(rights), max(tops))


def run_box(run: Run, font: Font) -> Box:
    """The run's ink, from its text's own point and before any rotation."""
    left, bottom, right, top = font.ink(run.text, run.size, run.italic, run.bold)
    return Box(left + run.dx, bottom + run.dy, right + run.dx, top + run.dy)


def bounds(items: Iterable[Item], font: Font) -> Box:
    """The box round all the ink, the widths of lines included."""
    return union(_box(shape, font) for shape in shapes(items))


def _box(shape: Shape, font: Font) -> Box:
    if isinstance(shape, Polyline):
        return around(shape.points).grown(shape.pen.width / 2)
    if isinstance(shape, CircleShape):
        return around([shape.centre]).grown(shape.radius + shape.pen.width / 2)
    if isinstance(shape, Arc):
        return around(_extremes(shape)).grown(shape.pen.width / 2)
    return _text_box(shape, font)


def _extremes(arc: Arc) -> list[complex]:
    """The arc's ends, and the points of the compass that it passes."""
    low, high = sorted((arc.start, arc.start + arc.sweep))
    quarter = math.pi / 2
    first = math.ceil(low / quarter)
    passed = [k * quarter for k in range(first, first + 4) if k * quarter < high]
    return [arc.centre + cmath.rect(arc.radius, angle) for angle in (low, high, *passed)]


def _text_box(text: Text, font: Font) -> Box:
    boxes = [run_box(run, font) for run in text.runs if run.text.strip()]
    if not text.angle:
        return union(boxes).moved(text.at)
    turn = cmath.rect(1, text.angle)
    return around(corner * turn for box in boxes for corner in box.corners).moved(text.at)
