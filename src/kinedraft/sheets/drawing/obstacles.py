"""What is already on a figure, and what lies near a place on it. Paper millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import copy
from itertools import chain

import numpy as np
import shapely
from numpy.typing import NDArray

from kinedraft.page.bounds import Box

# Ends, half the pen's width, and whether a label beside it could be taken to name it.
Segment = tuple[float, float, float, float, float, bool]
# The ends of a stretch, and how far from it to look.
Stretch = tuple[complex, complex, float]
# A unit direction, and how far along it the room reaches.
Limit = tuple[complex, float]


class Obstacles:
    def __init__(self) -> None:
        self.segments: list[Segment] = []
        self.boxes: list[Box] = []  # lettering
        self.points: list[complex] = []  # those that have names
        self.limits: Sequence[Limit] = ()
        self._lines: NDArray[np.object_] = np.empty(0, object)
        self._table = np.empty((0, 6))
        self._tree: shapely.STRtree | None = None

    def copy(self) -> Obstacles:
        other = copy(self)
        other.segments, other.boxes, other.points = list(self.segments), list(self.boxes), list(self.points)
        return other

    def add_line(self, points: Sequence[complex], width: float, bold: bool = False) -> None:
        start = points[0]
        for end in points[1:]:
            self.segments.append((start.real, start.imag, end.real, end.imag, width / 2, bold))
            start = end

    def add_box(self, box: Box) -> None:
        self.boxes.append(box)

    @property
    def table(self) -> NDArray[np.float64]:
        """The segments, a row for each."""
        if fresh := self.segments[len(self._table) :]:
            rows = np.fromiter(chain.from_iterable(fresh), float, 6 * len(fresh)).reshape(-1, 6)
            self._table = np.concatenate((self._table, rows))
        return self._table

    @property
    def ends(self) -> NDArray[np.complex128]:
        """The two ends of each segment."""
        return np.ascontiguousarray(self.table[:, :4]).view(complex)

    def _index(self) -> shapely.STRtree:
        """Put off until a question is asked, since most figures tried for size are never labelled."""
        fresh = self.table[len(self._lines) :, :4]
        if len(fresh) or self._tree is None:
            self._lines = np.append(self._lines, np.asarray(shapely.linestrings(fresh.reshape(-1, 2, 2))))
            self._tree = shapely.STRtree(self._lines)
        return self._tree

    def crossings(self, start: complex, end: complex, reach: float = 0.0) -> list[Segment]:
        """The lines that cross a stretch, or run within reach of it."""
        return self.crossings_of([(start, end, reach)])[0]

    def crossings_of(self, stretches: Sequence[Stretch], only_bold: bool = False) -> list[list[Segment]]:
        """The same for several, which take little longer than one."""
        found: list[list[Segment]] = [[] for _ in stretches]
        if stretches:
            lines, diagonals = _with_diagonals(stretches)
            # Quicker than the tree's own test of distance.
            asked, close = self._index().query(diagonals)
            if only_bold:
                bold = self._table[close, 5] > 0
                asked, close = asked[bold], close[bold]
            gaps = shapely.distance(lines[asked], self._lines[close])
            for index, segment, gap in zip(asked.tolist(), close.tolist(), gaps.tolist(), strict=True):
                if gap <= stretches[index][2] + 1e-9:
                    found[index].append(self.segments[segment])
        return found


def _with_diagonals(stretches: Sequence[Stretch]) -> NDArray[np.object_]:
    """A row of lines, and a row of diagonals that each span all that is within reach of one."""
    ends: list[float] = []
    for start, end, reach in stretches:
        x0, y0, x1, y1 = start.real, start.imag, end.real, end.imag
        across, up = math.copysign(reach, x1 - x0), math.copysign(reach, y1 - y0)
        ends += (x0, y0, x1, y1, x0 - across, y0 - up, x1 + across, y1 + up)
    return np.asarray(shapely.linestrings(np.array(ends).reshape(-1, 2, 2, 2))).T


def lines_cross(one: Sequence[complex], other: Sequence[complex]) -> bool:
    """Two that only share an end do not."""
    first, second = (shapely.LineString([(at.real, at.imag) for at in line]) for line in (one, other))
    return bool(first.crosses(second))


def nearest_on(start: complex, end: complex, point: complex) -> complex:
    span = end - start
    return start + span * min(max(((point - start) / span).real, 0.0), 1.0) if span else start
