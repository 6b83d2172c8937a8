"""How clear of a figure's lines and words a further line or label would be. Paper millimetres."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from copy import copy
from typing import NamedTuple, cast

import numpy as np
import shapely
from numpy.typing import NDArray

from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label, likely_room

TOUCHING = 40.0  # the cost of what would be a fault. Lesser costs are matters of taste, of about 1 each
WAYS = [cmath.rect(1, cmath.tau * k / 16) for k in range(16)]

Costs = NDArray[np.float64]
Path = Sequence[complex]


class Place(NamedTuple):
    """Where a label's centre might go, and what it costs even if nothing is in the way."""

    centre: complex
    cost: float
    leader: tuple[complex, complex] | None = None
    by: complex | None = None  # what it names, from which no link may part it


def off(label: Label, way: complex, gap: float) -> complex:
    """From a point to the centre of a label that stands a gap away in a unit direction."""
    if label.ringed:
        return way * (gap + label.half.real)
    x, y = (max(min(1.6 * part, 1.0), -1.0) for part in (way.real, way.imag))
    return way * gap + complex(x * label.half.real, y * label.half.imag)


def arc_path(centre: complex, radius: float, start: float, sweep: float) -> list[complex]:
    return [centre + cmath.rect(radius, start + sweep * k / 8) for k in range(9)]


def _lines(paths: Sequence[Path] | NDArray[np.complex128]) -> NDArray[np.object_]:
    """The paths must all have the same number of points."""
    points = np.ascontiguousarray(paths, complex)
    return np.asarray(shapely.linestrings(points.view(float).reshape(*points.shape, 2)))


def _together(shapes: Iterable[shapely.Geometry]) -> shapely.Geometry:
    return cast(shapely.Geometry, shapely.geometrycollections(np.fromiter(shapes, object)))


def _gaps(shapes: NDArray[np.object_], others: shapely.Geometry) -> Costs:
    return np.fmin(shapely.distance(shapes, others), 99.0)


def _outlines(label: Label, centres: Path) -> NDArray[np.object_]:
    """A ring is taken as an octagon."""
    half = label.half
    corners = (
        [half.real * 1.05 * way for way in WAYS[1::2]]
        if label.ringed
        else [half, -half.conjugate(), -half, half.conjugate()]
    )
    points = np.add.outer(np.array(centres, complex), corners)
    return np.asarray(shapely.polygons(points.view(float).reshape(*points.shape, 2)))


class Room:
    """What lies within `reach` of a place. Lines that run along a ray in `own` are not in a line's way."""

    def __init__(self, figure: Figure, centre: complex, reach: float, own: Iterable[complex] = ()) -> None:
        obstacles = figure.obstacles
        table = np.array(obstacles.segments, float).reshape(-1, 6)
        ends = np.ascontiguousarray(table[:, :4]).view(complex)
        near = abs(ends.mean(axis=1) - centre) < reach + abs(ends[:, 1] - ends[:, 0]) / 2
        heavy, along = (table[:, 5] > 0) | (table[:, 4] > 0.25), np.zeros(len(ends), bool)
        for way in own:
            local = (ends - centre) / way
            along |= (abs(local.imag).max(axis=1) < 0.05) & (local.real.max(axis=1) > 0.05)
        self._own, self._heavy, self._thin = (
            _together(_lines(ends[near & which])) for which in (heavy & along, heavy & ~along, ~heavy)
        )
        self._words = _together([shapely.box(*box) for box in obstacles.boxes])
        wanted = (around(likely_room(label)) for label in figure.waiting if not label.ringed)
        self._wanted = _together(shapely.box(*box) for box in wanted if abs(box.centre - centre) < reach)
        self._limits, self._points = obstacles.limits, obstacles.points

    def with_lines(self, *paths: Path) -> Room:
        other = copy(self)
        other._thin = _together([self._thin, *(_lines([path])[0] for path in paths)])
        return other

    def with_label(self, label: Label, place: Place) -> Room:
        other = self.with_lines(place.leader) if place.leader else copy(self)
        other._words = _together([self._words, _outlines(label, [place.centre])[0]])
        return other

    def line_costs(self, paths: Sequence[Path], clearance: float, over: float = TOUCHING) -> Costs:
        """A line may cross a thin one at a small price. `over` is that of crossing a link."""
        lines = _lines(paths)
        heavy = _gaps(lines, self._heavy)
        touching = _gaps(lines, self._words) < 0.7
        touching |= self.outside(np.array(paths)).any(axis=1)
        crossing = 1.0 * (_gaps(lines, self._thin) < 0.5) + (_gaps(lines, self._wanted) < 0.5)
        near = over * (heavy < 0.9) + 1.2 * np.maximum(clearance - heavy, 0.0)
        return np.asarray(TOUCHING * touching + near + 0.8 * crossing)

    def best(self, label: Label, places: Sequence[Place], apart: float = 1.8) -> Place:
        """The cheapest place, with its whole cost. `apart` is the gap that it likes from other links."""
        centres = np.array([place.centre for place in places])
        outlines = _outlines(label, centres.tolist())
        heavy, words = _gaps(outlines, self._heavy), _gaps(outlines, self._words)
        lines = np.minimum(np.minimum(heavy, _gaps(outlines, self._own)) - 0.25, _gaps(outlines, self._thin))
        costs = (
            np.array([place.cost for place in places])
            + 3.0 * np.maximum(1.05 - lines, 0.0)
            + 0.6 * np.maximum(2.0 - _gaps(outlines, self._thin), 0.0)
        )
        costs += 1.2 * np.maximum(apart - heavy, 0.0) + 1.5 * np.maximum(2.6 - words, 0.0)
        costs += 1.0 * np.maximum(3.2 - _gaps(outlines, self._wanted), 0.0)
        costs += TOUCHING * ((lines < 0.6) | (words < 1.0) | self.outside(centres, label.half))
        if label.rank == 0:
            # A point's letter must be nearest to its own point.
            own = _gaps(outlines, shapely.Point(label.start.real, label.start.imag))
            rivals = [(at.real, at.imag) for at in self._points if abs(at - label.start) > 1e-3]
            costs += TOUCHING / 2 * (_gaps(outlines, shapely.MultiPoint(rivals)) < own + 0.7)
        if tied := [(k, (place.by, place.centre)) for k, place in enumerate(places) if place.by is not None]:
            ties = _lines([tie for _, tie in tied])
            parted = np.minimum(_gaps(ties, self._heavy), _gaps(ties, self._own)) < 0.01
            costs[[k for k, _ in tied]] += TOUCHING / 4 * parted
        if led := [(k, place.leader) for k, place in enumerate(places) if place.leader]:
            leaders = [(start + (end - start) / abs(end - start), end) for _, (start, end) in led]
            costs[[k for k, _ in led]] += 2.0 * self.line_costs(leaders, 1.5, over=4.0)
        index = int(costs.round(6).argmin())
        return places[index]._replace(cost=float(costs[index]))

    def outside(self, centres: NDArray[np.complex128], half: complex = 0j) -> NDArray[np.bool_]:
        """Whether boxes would leave the room that the layout has given the figure."""
        found = np.zeros(centres.shape, bool)
        for way, limit in self._limits:
            found |= (centres / way).real + half.real * abs(way.real) + half.imag * abs(way.imag) > limit
        return found


def round_point(label: Label, block: complex = 0j, turn: complex = 1) -> list[Place]:
    """Places for a point's letter: round its pin, or round a block of this half size and direction."""
    places = []
    for way in WAYS:
        local = way / turn
        edge = min(block.real / (abs(local.real) + 1e-9), block.imag / (abs(local.imag) + 1e-9))
        edge = edge if block else label.clear
        taste = 0.05 * edge + 0.25 * (1 - way.imag) / 2 + 0.1 * abs(way.real)
        by = label.start + way * (edge + 0.1) if block else None
        places += [
            Place(label.start + off(label, way, edge + gap), taste + cost, by=by)
            for gap, cost in ((1.3, 0.0), (2.4, 0.9), (3.8, 3.0), (5.2, 7.0))
        ]
    return places


def beside(
    label: Label, start: complex, end: complex, shares: Sequence[float], gap: float = 1.3
) -> list[Place]:
    """Places on both sides of a line, at shares of its length, the best first."""
    normal = 1j * (end - start) / abs(end - start)
    return [
        Place(start + share * (end - start) + off(label, side, gap), 0.25 * k)
        for k, share in enumerate(shares)
        for side in (normal, -normal)
    ]


def on_leaders(label: Label, anchors: Path, ways: Path) -> list[Place]:
    return [
        Place(
            at + off(label, way, length + 0.7 * (not label.ringed)), 4 + 0.3 * length, (at, at + way * length)
        )
        for at in anchors
        for way in ways
        for length in (5.0, 8.5, 12.0, 17.0)
    ]
