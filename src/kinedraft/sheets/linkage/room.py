"""How clear of a figure's lines and words a further line or label would be. Paper millimetres."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import reduce
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label, LabelPlace, likely_room

TOUCHING = 40.0  # the cost of what would be a fault. Lesser costs are matters of taste, of about 1 each
WAYS = [cmath.rect(1, cmath.tau * k / 16) for k in range(16)]
_FAR = 1e4 + 1e4j
_TESTED = 6  # places of a label whose leader or tie is tested, which is dear
_LEADER = 6.0  # a cost at which a leader may be better
_BETWEEN_WORDS = 2.7  # the gap that is liked

Costs = NDArray[np.float64]
Points = NDArray[np.complex128]
Path = Sequence[complex]


class Place(NamedTuple):
    """Where a label's centre might go, and what it costs even if nothing is in the way."""

    centre: complex
    cost: float
    leader: tuple[complex, complex] | None = None
    by: complex | None = None  # what it names, from which no link may part it


class Wish(NamedTuple):
    label: Label
    places: Sequence[Place]
    leaders: Callable[[Label], Sequence[Place]] | None = None  # further places, if those are all poor


def off(label: Label, way: complex, gap: float) -> complex:
    """From a point to the centre of a label that stands a gap away in a unit direction."""
    half = label.half
    if label.ringed:
        return way * (gap + half.real)
    x, y = 1.6 * way.real, 1.6 * way.imag
    return way * gap + complex(x / max(abs(x), 1.0) * half.real, y / max(abs(y), 1.0) * half.imag)


def arc_path(centre: complex, radius: float, start: float, sweep: float) -> list[complex]:
    return [centre + cmath.rect(radius, start + sweep * k / 8) for k in range(9)]


def _from_lines(centres: Points, halves: Points, rings: NDArray[np.bool_], lines: Points) -> Costs:
    """The gap from each box or ring to each line, as the widest along x, y and the line's normal."""
    # Single precision is ample. It is quicker, as are copies whose numbers lie side by side.
    at, half, ends = (each.astype(np.complex64) for each in (centres, halves, lines))
    middle, span = (ends[0] + ends[1]) / 2, (ends[1] - ends[0]) / 2
    normal = 1j * span / np.maximum(abs(span), 1e-9)
    x, y = at.real[:, None] - middle.real.copy(), at.imag[:, None] - middle.imag.copy()
    wide, high = half.real[:, None], half.imag[:, None]
    sizes = np.where(rings, [0 * half.real, 0 * half.real, half.real], [half.real, half.imag, 0 * half.real])
    depth = sizes.T @ np.array([abs(normal.real), abs(normal.imag), np.ones_like(normal.real)])
    level, upright = abs(x) - abs(span.real) - wide, abs(y) - abs(span.imag) - high
    across = abs(x * normal.real.copy() + y * normal.imag.copy()) - depth
    return np.asarray(np.maximum(np.maximum(level, upright), across))


def _to_lines(points: Points, lines: Points) -> Costs:
    """The distance from each point to each line."""
    span = lines[1] - lines[0]
    length = np.maximum(abs(span), 1e-9)
    local = (points[:, None] - lines[0]) * np.where(span == 0, 1, span.conj() / length)
    beyond = np.maximum(abs(local.real - length / 2) - length / 2, 0.0)
    return np.asarray(np.sqrt(beyond**2 + local.imag**2))


def _from_boxes(centres: Points, halves: Points, boxes: Points) -> Costs:
    apart, sizes = centres[:, None] - boxes[0], halves[:, None] + boxes[1]
    return np.asarray(np.maximum(abs(apart.real) - sizes.real, abs(apart.imag) - sizes.imag))


def _word_cost(gap: float) -> float:
    return 2.0 * max(_BETWEEN_WORDS - gap, 0.0) + TOUCHING * (gap < 1.0)


class _Kinds(NamedTuple):
    """Lines as their two ends, or boxes as their centres and half sizes, in runs of one kind."""

    shapes: Points
    starts: list[int]

    @classmethod
    def of(cls, *kinds: Points | Sequence[tuple[complex, complex]], far: complex) -> _Kinds:
        # One far away in each run, so that none is empty.
        runs = [run for kind in kinds for run in ([(_FAR, far)], kind) if len(run)]
        starts = accumulate((len(kind) + 1 for kind in kinds[:-1]), initial=0)
        return cls(np.ascontiguousarray(np.concatenate(runs, dtype=complex).T), list(starts))

    def and_last(self, more: Iterable[tuple[complex, complex]]) -> _Kinds:
        return self._replace(shapes=np.hstack([self.shapes, np.array([*more]).T]))

    def least(self, gaps: Costs) -> Costs:
        """For each kind, the gap from each place to the nearest."""
        return np.minimum.reduceat(gaps, self.starts, axis=1).T


class Room:
    """What lies within `reach` of a place. Lines that run along a ray in `own` are not in a line's way.

    Room is kept for the labels still to be placed, but for the links' `numbers` only if that is asked.
    It measures with arrays, because shapely's distances made `draw` more than a tenth slower.
    """

    def __init__(
        self,
        figure: Figure,
        centre: complex,
        reach: float,
        own: Iterable[complex] = (),
        numbers: bool = False,
    ) -> None:
        obstacles = figure.obstacles
        table = np.fromiter(chain.from_iterable(obstacles.segments), float).reshape(-1, 6)
        ends = np.ascontiguousarray(table[:, :4]).view(complex)
        near = _to_lines(np.array([centre]), ends.T)[0] < reach
        heavy, along = (table[:, 5] > 0) | (table[:, 4] > 0.25), np.zeros(len(ends), bool)
        for way in own:
            local = (ends - centre) / way
            along |= (abs(local.imag).max(axis=1) < 0.05) & (local.real.max(axis=1) > 0.05)
        self._lines = _Kinds.of(
            *(ends[near & kind] for kind in (heavy & along, heavy & ~along, ~heavy)), far=_FAR
        )
        self._links: list[list[complex]] = ends[near & heavy].tolist()
        wanted = [around(likely_room(label)) for label in figure.waiting if numbers or not label.ringed]
        self._boxes = _Kinds.of(
            *(
                [(box.centre, complex(box.width, box.height) / 2) for box in kind]
                for kind in (wanted, obstacles.boxes)
            ),
            far=0j,
        )
        ways, limits = np.array([(1, 1e9), *obstacles.limits]).T
        self._ways, self._limits = ways, limits.real
        self._points = np.array([_FAR, *obstacles.points])

    def with_lines(self, *paths: Path) -> Room:
        other = copy(self)
        other._lines = self._lines.and_last(chain.from_iterable(map(pairwise, paths)))
        return other

    def _with_label(self, label: Label, place: Place) -> Room:
        other = self.with_lines(place.leader) if place.leader else copy(self)
        other._boxes = self._boxes.and_last([(place.centre, label.half * (0.9 if label.ringed else 1.0))])
        return other

    def line_costs(
        self, paths: Sequence[Path] | Points, clearance: float, over: float = TOUCHING, across: float = 0.8
    ) -> Costs:
        """`over` is the cost of crossing a link, and `across` that of crossing a thin line."""
        points = _along(np.array(paths))
        flat = points.ravel()
        gaps = np.vstack(
            [
                self._lines.least(_to_lines(flat, self._lines.shapes)),
                self._boxes.least(_from_boxes(flat, 0 * flat, self._boxes.shapes)),
            ]
        )
        _, heavy, thin, wanted, words = gaps.reshape(5, *points.shape).min(axis=2)
        touching = (words < 0.8) | self._outside(flat, 0 * flat).reshape(points.shape).any(axis=1)
        near = over * (heavy < 1.0) + 1.2 * np.maximum(clearance - heavy, 0.0)
        return np.asarray(TOUCHING * touching + near + across * (thin < 0.8) + 0.8 * (wanted < 0.5))

    def thin_gaps(self, points: Path) -> list[float]:
        gaps: list[float] = self._lines.least(_to_lines(np.array(points), self._lines.shapes))[2].tolist()
        return gaps

    def arrange(self, wishes: Sequence[Wish]) -> Iterator[Place]:
        """The cheapest place for each label in turn, with its whole cost, clear of those before it."""
        placed: list[tuple[Label, Place]] = []
        for k, ((label, places, leaders), costs) in enumerate(zip(wishes, self._costs(wishes), strict=True)):
            place = self._cheapest(label, places, costs, placed)
            if place.cost > _LEADER * (2 if label.rank == 0 else 1) and leaders and (led := leaders(label)):
                room = reduce(lambda room, each: room._with_label(*each), placed, self)
                (other,) = room.arrange([Wish(label, led)])
                place = min(place, other, key=lambda each: each.cost)
            yield place
            if place.cost < TOUCHING:
                placed.append((label, place))
                if place.leader and wishes[k + 1 :]:
                    # The others were priced without this line.
                    yield from reduce(lambda room, each: room._with_label(*each), placed, self).arrange(
                        wishes[k + 1 :]
                    )
                    return

    def _costs(self, wishes: Sequence[Wish]) -> list[Costs]:
        """Of every place of every label against what is here already, in one pass."""
        counts = [len(wish.places) for wish in wishes]
        places = [place for wish in wishes for place in wish.places]
        centres = np.array([place.centre for place in places], complex)
        halves, starts, rings, letters = (
            np.repeat(column, counts)
            for column in zip(
                *((each.half, each.start, each.ringed, each.rank == 0) for each, _, _ in wishes), strict=True
            )
        )
        own, heavy, thin = self._lines.least(_from_lines(centres, halves, rings, self._lines.shapes))
        wanted, words = self._boxes.least(_from_boxes(centres, halves, self._boxes.shapes))
        lines = np.minimum(np.minimum(heavy, own) - 0.25, thin)
        # A number must be plainly nearest to its own link.
        gaps = np.array([lines, thin, heavy - rings, words, wanted]).T
        costs = np.maximum((1.05, 2.0, 1.8, _BETWEEN_WORDS, 3.0) - gaps, 0.0) @ (3.0, 0.6, 1.2, 2.0, 1.0)
        costs += TOUCHING * ((lines < 0.55) | (words < 1.0) | self._outside(centres, halves))
        # So must a point's letter to its own point.
        nearer = abs(centres[:, None] - self._points) < abs(centres - starts)[:, None] + 0.7
        costs += TOUCHING / 2 * (letters & (nearer.sum(axis=1) > 1)) + [place.cost for place in places]
        costs = costs.round(3)
        return [costs[end - count : end] for count, end in zip(counts, accumulate(counts), strict=True)]

    def _cheapest(
        self, label: Label, places: Sequence[Place], costs: Costs, placed: Sequence[tuple[Label, Place]]
    ) -> Place:
        best, least, half, tested = Place(label.start, TOUCHING), TOUCHING, label.half, 0
        others = [(place.centre, half + other.half) for other, place in placed]
        for index in costs.argsort(kind="stable").tolist():
            place, cost = places[index], float(costs[index])
            if cost >= least or tested == _TESTED:
                break
            for centre, size in others:
                apart = place.centre - centre
                cost += _word_cost(max(abs(apart.real) - size.real, abs(apart.imag) - size.imag))
            if cost < least:
                # A leader must also miss the labels that were placed before its own.
                before = placed if place.leader else ()
                room = reduce(lambda room, each: room._with_label(*each), before, self)
                cost, tested = cost + room._line_to(place), tested + 1
            if cost < least:
                best, least = place, cost
        return best._replace(cost=least)

    def _line_to(self, place: Place) -> float:
        """The cost of a label's leader, or of a link between it and what it names."""
        if place.leader:
            start, end = place.leader
            return 2.0 * float(
                self.line_costs([(start + (end - start) / abs(end - start), end)], 1.5, 4.0, 4.5)[0]
            )
        return TOUCHING / 4 * self.parts(place)

    def parts(self, place: Place) -> bool:
        """Whether a link lies between a label and what it names."""
        if place.by is None:
            return False
        span = place.centre - place.by
        for start, end in self._links:
            first, last = (start - place.by) / span, (end - place.by) / span
            if (
                first.imag * last.imag
                < 0
                < (first + (last - first) * first.imag / (first.imag - last.imag)).real
                < 1
            ):
                return True
        return False

    def _outside(self, centres: Points, halves: Points) -> NDArray[np.bool_]:
        """Whether boxes would leave the room that the layout has given the figure."""
        x, y = self._ways.real, self._ways.imag
        corners = np.array([centres.real, centres.imag, halves.real, halves.imag]).T
        return np.asarray((corners @ [x, y, abs(x), abs(y)] > self._limits).any(axis=1))


def _along(paths: Points) -> Points:
    """Points on each path, so close together that no line can pass between two unnoticed."""
    steps = paths[:, 1:] - paths[:, :-1]
    count = max(math.ceil(abs(steps).max() / 1.9), 1)
    shares = np.arange(count) / count
    return np.hstack(
        [(paths[:, :-1, None] + steps[..., None] * shares).reshape(len(paths), -1), paths[:, -1:]]
    )


def settle(figure: Figure, label: Label, place: Place) -> None:
    """Puts a label in its place; or, if that is not clear, leaves a needed one to the figure's own search."""
    if place.cost < TOUCHING and figure.shows(place.centre * figure.scale):
        figure.put(label, LabelPlace(place.centre, place.leader))
    elif not label.optional and figure.shows(label.start * figure.scale):
        figure.leave(label)


def round_point(
    label: Label, block: complex = 0j, turn: complex = 1, links: Path = (), close: float = 0.0
) -> list[Place]:
    """Places for a label round its pin, or round a block of this half size and direction.

    `links` are the directions of those that a number could be taken to belong to.
    `close` is the cost of the nearest places.
    """
    places = []
    for way in WAYS:
        local = way / turn
        edge = min(block.real / (abs(local.real) + 1e-9), block.imag / (abs(local.imag) + 1e-9))
        edge = edge if block else label.clear
        taste = 0.05 * edge + 0.25 * (1 - way.imag) / 2 + 0.1 * abs(way.real)
        taste += sum([8 * max((way / link).real - 0.55, 0.0) for link in links])
        by = label.start + way * (edge + 0.1) if block else None
        touching = label.start + off(label, way, edge)
        places += [
            Place(touching + way * gap, taste + cost, None, by)
            for gap, cost in ((1.3, close), (2.5, 1.0), (4.4, 4.5))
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
        for length in (5.0, 9.0, 14.0)
    ]
