"""A page's pencil lines, arranged for the questions that are asked of them."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinedraft.scans.model import Pencilwork

_RULED = 4.5  # millimetres: a shorter line may be part of a letter or of an arrowhead
_SHORT_OF = 3.0  # how far a long line may stop short of another, or be lost in its arrowhead
_ASIDE = 0.3  # how far a line may be misread where it runs into another
_MOST = 1200  # lines


class Station(NamedTuple):
    """A place that the student picked out: by a dot, an arrowhead, a crossing or the end of a line."""

    at: complex
    weight: float  # about 1 for each of those
    crossed: bool  # whether it is more than the ends of lines, which may only have run on
    vague: float = 0.0  # how far along it may be, where only lines at a fine angle show it

    @property
    def is_plain(self) -> bool:
        return self.weight >= (0.7 if self.crossed else 1.0)


class Passing(NamedTuple):
    """How a line lies to a point."""

    index: int  # type: ignore[assignment]
    aside: float
    foot: complex  # its nearest point


class Evidence:
    def __init__(self, work: Pencilwork, poles: Sequence[complex] = ()) -> None:
        self.work, self.poles = work, poles
        self.lines = sorted(work.lines, key=lambda line: -line.length)[:_MOST]
        self.starts, self.ends = (np.array([line[end] for line in self.lines], complex) for end in (0, 1))
        self.lengths = abs(self.ends - self.starts)
        self.ways = (self.ends - self.starts) / self.lengths
        self.dots, self.tips = (np.array(points[:_MOST], complex) for points in (work.dots, work.tips))
        self._marks, self._kinds = self._find_marks()
        self._cells = zlib.decompress(work.inked.cells) if work.inked else b""
        self.asked = 0  # how often lines were looked for, which measures the work of a search
        self._stations: dict[int, list[Station]] = {}
        self._passing: dict[tuple[complex, float], list[Passing]] = {}

    def passing(self, point: complex, within: float) -> list[Passing]:
        """The lines that pass so near a point, or would if they were a little longer."""
        self.asked += 1
        if (point, within) not in self._passing:
            local = (point - self.starts) * self.ways.conjugate()
            spare = 5 + 0.6 * self.lengths
            near = (abs(local.imag) <= within) & (local.real > -spare) & (local.real < self.lengths + spare)
            self._passing[point, within] = [
                Passing(k, abs(float(local[k].imag)), complex(self.starts[k] + self.ways[k] * local[k].real))
                for k in np.flatnonzero(near).tolist()
            ]
        return self._passing[point, within]

    def way(self, index: int) -> complex:
        return complex(self.ways[index])

    def covered(self, index: int, start: complex, end: complex) -> float:
        """The length of a stretch that a line runs beside."""
        line, length = self.lines[index], abs(end - start)
        if not length:
            return 0.0
        first, last = sorted(((at - start) / (end - start)).real * length for at in line[:2])
        return max(min(last, length) - max(first, 0.0), 0.0)

    def beyond(self, index: int, point: complex) -> float:
        """How far a point of a line's course is past its ends. Below 0 it is that far within them."""
        along = ((point - self.lines[index].start) * self.way(index).conjugate()).real
        return max(-along, along - self.lines[index].length)

    def has_dot(self, point: complex) -> bool:
        return bool((abs(self.dots - point) < 0.8).any())

    def has_tip(self, point: complex) -> bool:
        return bool((abs(self.tips - point) < 1.3).any())

    def is_picked_out(self, point: complex) -> bool:
        return self.has_dot(point) or self.has_tip(point)

    def is_marked(self, point: complex, within: float) -> bool:
        """Whether anything shows a place so near: a dot, an arrowhead, a crossing or the end of a line."""
        return any(station.is_plain for station in self.stations_near(point, within))

    def leads_to(self, index: int, end: complex, point: complex) -> bool:
        """Whether one end of a line is at a point, but for an overrun or an arrowhead."""
        return abs(((point - end) * self.way(index).conjugate()).imag) < 1.2 and abs(point - end) < 7

    def stops_at(self, index: int, point: complex) -> bool:
        """Whether a line ends at a point of its course, or is lost in other ink on its way there."""
        end = min(self.lines[index][:2], key=lambda end: abs(end - point))
        return abs(end - point) < _SHORT_OF + 0.5 or (
            self.beyond(index, point) > 0 and not self.bare(end, point)
        )

    def has_ink(self, point: complex) -> bool:
        return not self.bare(point, point + 0.01)

    def bare(self, start: complex, end: complex) -> float:
        """The length of a stretch that has no ink of any kind on it."""
        length, inked = abs(end - start), self.work.inked
        if inked is None or length > 150:
            return length
        count = int(2 * length) + 1
        places = ((start + (end - start) * (k + 0.5) / count) / inked.side for k in range(count))
        cells = (max(int(at.imag) * inked.across + int(at.real), 0) for at in places)
        return length * sum(self._cells[cell : cell + 1] != b"\x01" for cell in cells) / count

    def ink_along(self, start: complex, end: complex, within: float) -> float:
        """The length of all the lines, however faint or broken, that lie along a stretch."""
        length = abs(end - start)
        first, last = ((ends - start) * length / (end - start) for ends in (self.starts, self.ends))
        beside = (np.maximum(abs(first.imag), abs(last.imag)) < within) & (
            abs((last - first).imag) < 0.15 * self.lengths
        )
        return float(abs(np.clip(last.real, 0, length) - np.clip(first.real, 0, length))[beside].sum())

    def stations(self, index: int) -> list[Station]:
        """Along one line."""
        if index not in self._stations:
            start, way = self.lines[index].start, self.way(index)
            local = (self._marks - start) * way.conjugate()
            past = np.maximum(-local.real, local.real - self.lengths[index])
            on = (abs(local.imag) < 0.5) & (past < max(_SHORT_OF, 0.15 * self.lengths[index]))
            # A line that runs into another is lost before it ends, but its ink goes on.
            for k in np.flatnonzero(on & (past > _SHORT_OF)):
                end = self.lines[index].end if local[k].real > 0 else start
                on[k] = self._kinds[1, k] and not self.bare(end, complex(self._marks[k]))
            self._stations[index] = _gathered(start + way * local.real[on], self._kinds[:, on])
        return self._stations[index]

    def stations_near(self, point: complex, within: float) -> list[Station]:
        near = abs(self._marks - point) < within
        return _gathered(self._marks[near], self._kinds[:, near])

    def _find_marks(self) -> tuple[np.ndarray, np.ndarray]:
        """Each crossing, end, dot and tip, and rows of their weights, whether crossed, and how vague."""
        firmness = np.array([0.6 if line.faint else 1.0 for line in self.lines])
        ruled = self.lengths >= _RULED
        sines = (self.ways[ruled].conjugate()[:, None] * self.ways).imag
        with np.errstate(all="ignore"):
            apart = self.starts - self.starts[ruled, None]
            along = (apart.conjugate() * self.ways).imag / sines
            along_other = (apart.conjugate() * self.ways[ruled, None]).imag / sines
        # A short stroke counts only as a tick, which crosses the line squarely.
        spare = np.where(ruled, np.minimum(0.15 * self.lengths + 0.5, _SHORT_OF), -0.5)
        meet = (along > -spare[ruled, None]) & (along < (self.lengths + spare)[ruled, None])
        meet &= (along_other > -spare) & (along_other < self.lengths + spare)
        long = self.lengths > 20
        least = np.where(long[ruled, None] & long, 0.08, np.where(ruled, 0.2, 0.7))
        first, second = np.nonzero(np.triu(meet & (abs(sines) > least), 1))
        crossings = self.starts[first] + self.ways[first] * along[first, second]
        ends = np.where(ruled, 1.0, 0.25) * firmness
        squareness = np.maximum(abs(sines[first, second]), 0.4 * long[second])
        weights = (
            np.where(self.lengths[second] > 2 * _RULED, 2.0, 1.2)
            * squareness
            * firmness[first]
            * firmness[second]
        )
        vague = np.clip(_ASIDE / abs(sines[first, second]) - 0.5, 0, _SHORT_OF)
        kinds: tuple[ArrayLike, ...] = (
            [weights, ruled[second], vague],
            *[[ends, 0 * ends, 0 * ends + np.inf]] * 2,
            np.outer([1, 1, 0], np.ones(len(self.dots))),
            np.outer([0.8, 1, 0.4], np.ones(len(self.tips))),
        )
        return np.concatenate([crossings, self.starts, self.ends, self.dots, self.tips]), np.hstack(kinds)


def _gathered(places: np.ndarray, kinds: np.ndarray) -> list[Station]:
    """Marks that no pencil could part are one, and the surest of them count most for its place."""
    stations, left, (weights, crossed, vague) = [], np.ones(len(places), bool), kinds
    for index in np.argsort(-weights)[:60]:
        if left[index]:
            same = left & (abs(places - places[index]) < 0.6)
            left &= ~same
            at = complex((places[same] @ weights[same] ** 2) / (weights[same] @ weights[same]))
            least = float(vague[same].min())
            least = least if least < np.inf else 0.0
            stations.append(Station(at, float(weights[same].sum()), bool(crossed[same].any()), least))
    return stations
