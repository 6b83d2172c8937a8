"""What is already on a figure, filed in a coarse grid so that a label's place is tested in constant time."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from kinedraft.page.bounds import Box

_CELL = 8.0
_GREATEST_PEN = 0.4  # half its width

# Ends, half the pen's width, and whether a label beside it could be taken to name it.
Segment = tuple[float, float, float, float, float, bool]
# A unit direction, and how far along it the room reaches.
Limit = tuple[complex, float]


class Obstacles:
    def __init__(self) -> None:
        self.segments: list[Segment] = []
        self.boxes: list[Box] = []  # lettering
        self.points: list[complex] = []  # those that have names
        self.limits: Sequence[Limit] = ()
        self._lines: defaultdict[tuple[int, int], list[Segment]] = defaultdict(list)
        self._lettering: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)
        self._filed = 0

    def add_line(self, points: Sequence[complex], width: float, bold: bool = False) -> None:
        start = points[0]
        for end in points[1:]:
            self.segments.append((start.real, start.imag, end.real, end.imag, width / 2, bold))
            start = end

    def add_box(self, box: Box) -> None:
        self.boxes.append(box)
        for cell in _cells(*box):
            self._lettering[cell].append(box)

    def _file(self) -> None:
        """Put off until a question is asked, since most figures tried for size are never labelled."""
        if self._filed == len(self.segments):
            return
        for segment in self.segments[self._filed :]:
            for cell in _cells_along(*segment[:4]):
                self._lines[cell].append(segment)
        self._filed = len(self.segments)

    def near(self, at: complex, reach: float) -> set[Segment]:
        """Every line within reach of a point, and some more."""
        self._file()
        cells = _cells(at.real - reach, at.imag - reach, at.real + reach, at.imag + reach)
        return {segment for cell in cells for segment in self._lines.get(cell, ())}

    def is_free(self, centre: complex, half: complex, clearance: float) -> bool:
        """Whether a box, given by its centre and half its size, is in the room and clear of everything."""
        self._file()
        x, y, wide, high = centre.real, centre.imag, half.real + clearance, half.imag + clearance
        # Words side by side need more space between them than a word and a line do.
        apart = wide + 1.0
        for cell in _cells(x - apart, y - high - _GREATEST_PEN, x + apart, y + high + _GREATEST_PEN):
            for x0, y0, x1, y1, pen, _ in self._lines.get(cell, ()):
                dx, dy, w, h = x1 - x0, y1 - y0, wide + pen, high + pen
                if (
                    abs(x0 + x1 - 2 * x) <= 2 * w + abs(dx)
                    and abs(y0 + y1 - 2 * y) <= 2 * h + abs(dy)
                    and abs(dx * (y - y0) - dy * (x - x0)) <= abs(dx) * h + abs(dy) * w
                ):
                    return False
            for left, bottom, right, top in self._lettering.get(cell, ()):
                if left < x + apart and right > x - apart and bottom < y + high and top > y - high:
                    return False
        return all(
            x * way.real + y * way.imag + half.real * abs(way.real) + half.imag * abs(way.imag) <= limit
            for way, limit in self.limits
        )

    def crosses_lettering(self, start: complex, end: complex, clearance: float = 0.45) -> bool:
        middle, span = (start + end) / 2, end - start
        dx, dy = abs(span.real), abs(span.imag)
        for cell in _cells_along(start.real, start.imag, end.real, end.imag, clearance):
            for box in self._lettering.get(cell, ()):
                off, w, h = box.centre - middle, box.width / 2 + clearance, box.height / 2 + clearance
                if (
                    abs(off.real) <= w + dx / 2
                    and abs(off.imag) <= h + dy / 2
                    and abs((off * span.conjugate()).imag) <= dx * h + dy * w
                ):
                    return True
        return False

    def along(self, start: complex, end: complex, reach: float = _GREATEST_PEN) -> set[Segment]:
        """Every line within reach of a stretch, and some more."""
        self._file()
        cells = _cells_along(start.real, start.imag, end.real, end.imag, reach)
        return {segment for cell in cells for segment in self._lines.get(cell, ())}

    def crossings(self, start: complex, end: complex, reach: float = 0.0) -> list[Segment]:
        """The lines that cross a stretch, or run within reach of it."""
        length = abs(end - start)
        back = (end - start).conjugate() / length
        found = []
        for segment in self.along(start, end, reach + _GREATEST_PEN):
            first = (complex(segment[0], segment[1]) - start) * back - length / 2
            second = (complex(segment[2], segment[3]) - start) * back - length / 2
            span = second - first
            dx, dy = abs(span.real), abs(span.imag)
            if (
                abs(first.real + second.real) <= length + dx
                and abs(first.imag + second.imag) <= 2 * reach + dy
                and abs((first * span.conjugate()).imag) <= dx * reach + dy * length / 2
            ):
                found.append(segment)
        return found


def nearest_on(start: complex, end: complex, point: complex) -> complex:
    span = end - start
    return start + span * min(max(((point - start) / span).real, 0.0), 1.0) if span else start


def _cells(left: float, bottom: float, right: float, top: float) -> Iterable[tuple[int, int]]:
    return product(
        range(int(left // _CELL), int(right // _CELL) + 1), range(int(bottom // _CELL), int(top // _CELL) + 1)
    )


def _cells_along(x0: float, y0: float, x1: float, y1: float, reach: float = 0.0) -> Iterator[tuple[int, int]]:
    if x1 < x0:
        x0, y0, x1, y1 = x1, y1, x0, y0
    first, last = int((x0 - reach) // _CELL), int((x1 + reach) // _CELL)
    slope = (y1 - y0) / (x1 - x0) if first < last and x1 - x0 > 1e-6 else None
    for i in range(first, last + 1):
        low, high = y0, y1
        if slope is not None:
            low = y0 + slope * (max(i * _CELL - reach, x0) - x0)
            high = y0 + slope * (min((i + 1) * _CELL + reach, x1) - x0)
        if high < low:
            low, high = high, low
        for j in range(int((low - reach) // _CELL), int((high + reach) // _CELL) + 1):
            yield i, j
