"""The circle diagram worked in rough: which centre to find next, and from which two lines.

Centres and lines are homogeneous unit triples here, so those at infinity are like any other. Each carries
an estimate of how much it magnifies an error of drawing, and the surest are taken first. Nothing here is
an answer: the survey only plans the work on the board.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.board.geometry import Line, cross
from kinedraft.methods.centres.records import SHORT_CHAIN, Kind, Pair

Triples = NDArray[np.float64]

NORMAL = 0  # in place of a third link's number: the common normal of a contact that slips

_INFINITE = 1e-10  # the weight below which a centre is at infinity
_HOPELESS = 2e5  # lines that magnify errors more than this do not fix a point
_AWKWARD = 40.0  # how much worse it is to rule through a centre that is off the page
_WANTED = 20.0  # how much sooner a centre with the frame is taken in a long chain, whose velocities need it
_CANDIDATES = 10  # third links considered for each centre, which keeps the cost to that of the centres
_ONE_BY_ONE = 12  # links; in longer chains all centres that are about equally sure are taken together


class Surroundings(NamedTuple):
    """The middle of the mechanism and its size, which the triples are relative to."""

    middle: complex
    size: float

    def point(self, at: complex) -> Triples:
        return self.triple((at - self.middle) / self.size, 1.0)

    def line(self, line: Line) -> Triples:
        offset = cross(line.direction, self.middle - line.point) / self.size
        return self.triple(1j * line.direction, offset)

    @staticmethod
    def triple(vector: complex, weight: float) -> Triples:
        return np.array([vector.real, vector.imag, weight])


class Reach(NamedTuple):
    """The rectangle that the paper covers, in sizes of the mechanism from its middle."""

    low: complex
    high: complex

    @staticmethod
    def around(places: Sequence[complex]) -> Reach:
        xs, ys = [at.real for at in places], [at.imag for at in places]
        return Reach(complex(min(xs), min(ys)), complex(max(xs), max(ys)))

    @property
    def size(self) -> complex:
        return self.high - self.low

    def holding(self, at: complex) -> Reach:
        return Reach.around([*self, at])

    def grown(self, by: float) -> Reach:
        return Reach(self.low - complex(by, by), self.high + complex(by, by))

    def filling(self, room: complex) -> float:
        return max(self.size.real / room.real, self.size.imag / room.imag)


class Finding(NamedTuple):
    pair: Pair
    kind: Kind
    via: tuple[int, ...] = ()  # the third link of each of its two triangles


def _unit(triples: Triples) -> tuple[Triples, Triples]:
    """The triples scaled to unit length, and their lengths."""
    length = np.maximum(np.sqrt((triples * triples).sum(axis=-1)), 1e-100)
    return triples / length[..., None], length


class Survey:
    """Arrays are indexed by link number; row 0 is idle.

    `velocities` and `accelerations` hold each link's motion as the polygons give it, scaled to their size.
    The difference of two rows is the centre of those links, at a length that says how fast they part.
    `blur` is the share of the tolerance that rounding in the pose has taken up, before any lines magnify it.
    """

    def __init__(
        self,
        primary: Mapping[Pair, Triples],
        normals: Mapping[Pair, Triples],
        velocities: Triples,
        accelerations: Triples,
        reach: Reach,
        blur: float = 0.0,
    ) -> None:
        self._hopeless = min(_HOPELESS, 1 / blur) if blur else _HOPELESS
        size = len(velocities)
        self.links = size - 1
        self._reach = reach.grown(1e-6)
        self.findings: list[Finding] = []
        self._rates = velocities, accelerations
        self._places = np.zeros((size, size, 3))
        self._errors = np.full((size, size), np.inf)
        self._triangles = np.zeros((size, size))  # with its transpose, how many each chord would close
        self._normals = np.zeros((size, size, 3))
        self._open = np.triu(np.ones((size, size), bool), 1)
        self._open[0] = False
        self._speed, self._acceleration = (_unit(rates[:, None] - rates[None])[1] for rates in self._rates)
        for pair, triple in normals.items():
            self._normals[pair] = _unit(triple)[0]
        for pair, triple in primary.items():
            self._settle(pair, triple, 1.0)
        for first, second in np.argwhere(self._open & (np.maximum(self._speed, self._acceleration) <= 1e-12)):
            self._open[first, second] = False
            self.findings.append(Finding((int(first), int(second)), "undefined"))
        self._work()

    def is_defined(self, pair: Pair) -> bool:
        return bool(self._errors[pair] < np.inf)

    def place(self, pair: Pair) -> complex | None:
        """Where a centre is, in sizes of the mechanism from its middle. None at infinity."""
        x, y, weight = self._places[pair].tolist()
        return complex(x, y) / weight if weight else None

    def is_far(self, pair: Pair) -> bool:
        at, (low, high) = self.place(pair), self._reach
        return at is not None and not (low.real <= at.real <= high.real and low.imag <= at.imag <= high.imag)

    def _settle(self, pair: Pair, triple: Triples, error: float) -> None:
        place = triple / np.sqrt(triple @ triple)
        if abs(place[2]) <= _INFINITE:
            place[2] = 0.0
        for near, far in (pair, pair[::-1]):
            self._triangles[near] += np.isfinite(self._errors[far])
        self._places[pair] = self._places[pair[::-1]] = place
        self._errors[pair] = self._errors[pair[::-1]] = error
        self._open[pair] = False

    def _work(self) -> None:
        shape = self._open.shape
        slips = self._normals.any(axis=-1)
        counted, costs, errors = np.zeros(shape), np.full(shape, np.inf), np.zeros(shape)
        places, vias = np.zeros((*shape, 3)), np.zeros((*shape, 2), int)
        stalls = 0
        while self._open.any():
            triangles = self._triangles + self._triangles.T + slips
            fresh = np.nonzero(self._open & (triangles >= 2) & (triangles > counted))
            counted = triangles
            if len(fresh[0]):
                costs[fresh], errors[fresh], places[fresh], vias[fresh] = self._best_crossings(*fresh)
            ready = np.where(self._open, costs, np.inf)
            if ready.min() == np.inf:
                stalls += 1
                self._borrow(every=stalls > self.links)
                continue
            if self.links > SHORT_CHAIN:
                ready[1] /= _WANTED
            few = self.links <= _ONE_BY_ONE
            chosen = np.argwhere(ready <= ready.min() * (2 if few else 10)).tolist()
            for first, second in chosen[:1] if few else chosen:
                pair = first, second
                self._settle(pair, places[pair], errors[pair])
                self.findings.append(Finding(pair, "kennedy", tuple(sorted(vias[pair].tolist()))))

    def _best_crossings(
        self, first: NDArray[np.intp], second: NDArray[np.intp]
    ) -> tuple[Triples, Triples, Triples, NDArray[np.intp]]:
        """For each of these centres: the cost of its best two lines, its error, its place, and the lines."""
        doubts = np.hypot(self._errors[first], self._errors[second])
        doubts[:, NORMAL] = np.where(self._normals[first, second].any(axis=-1), 1.0, np.inf)
        thirds = np.argsort(doubts, axis=1, kind="stable")[:, :_CANDIDATES]
        ends = self._places[first[:, None], thirds], self._places[second[:, None], thirds]
        lines, apart = _unit(np.cross(*ends))
        normal = thirds == NORMAL
        lines = np.where(normal[..., None], self._normals[first, second][:, None], lines)
        doubts = np.take_along_axis(doubts, thirds, axis=1) / np.where(normal, 1.0, apart)
        shunned = doubts * self._awkwardness(ends[0]) * self._awkwardness(ends[1])

        one, other = np.triu_indices(thirds.shape[1], 1)
        points, sine = _unit(np.cross(lines[:, one], lines[:, other]))
        errors = np.hypot(doubts[:, one], doubts[:, other]) / sine
        costs = np.where(
            errors <= self._hopeless, np.hypot(shunned[:, one], shunned[:, other]) / sine, np.inf
        )
        rows, best = np.arange(len(first)), costs.argmin(axis=1)
        via = np.stack([thirds[rows, one[best]], thirds[rows, other[best]]], axis=1)
        return costs[rows, best], errors[rows, best], points[rows, best], via

    def _borrow(self, every: bool) -> None:
        """Take the surest centre from a polygon, one with the frame if any is missing."""
        pairs = [(first, second) for first, second in np.argwhere(self._open).tolist()]
        if not every:
            pairs = [pair for pair in pairs if pair[0] == 1] or pairs
            ends = np.array(pairs).T
            places, speed = _unit(self._rates[0][ends[0]] - self._rates[0][ends[1]])
            pairs = [pairs[int((self._awkwardness(places) / speed).argmin())]]
        for pair in pairs:
            speed, acceleration = self._speed[pair], self._acceleration[pair]
            resting = bool(speed <= max(1e-12, min(1e-10, 1e-6 * acceleration)))
            rates = self._rates[resting]
            self._settle(pair, rates[pair[1]] - rates[pair[0]], 2 / (acceleration if resting else speed))
            self.findings.append(Finding(pair, "acceleration" if resting else "velocity"))

    def _awkwardness(self, places: Triples) -> Triples:
        (low, high), weight = self._reach, places[..., 2]
        x, y = (places[..., axis] / np.where(weight, weight, 1.0) for axis in (0, 1))
        within = (low.real <= x) & (x <= high.real) & (low.imag <= y) & (y <= high.imag)
        return np.where(within | (weight == 0), 1.0, _AWKWARD)
