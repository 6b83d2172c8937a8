"""How clear of a figure's lines and words a further line or label would be. Paper millimetres."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from copy import copy
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label, likely_room
from kinedraft.sheets.linkage.places import TOUCHING, Path, Place, Wish

_FAR = 1e4 + 1e4j
_KEPT = 14  # places of each label that are tried with those of the others
_BEAM = 24  # partial arrangements that are carried on to the next label
_POOR = 5.0  # a cost at which a leader may be better
_BETWEEN_WORDS = 3.0  # the gap that is liked
# The gaps that are liked from the room's own link, any other link, a thin line, and each added line.
_LETTER_GAPS = (1.2, 1.3, 1.4, 2.2)
_FIGURE_GAPS = (1.4, 1.7, 1.4, 2.6)
_NUMBER_GAPS = (1.2, 3.2, 1.9, 3.2)  # it must be plainly nearest to its own link

Costs = NDArray[np.float64]
Points = NDArray[np.complex128]


class Arrangement(NamedTuple):
    cost: float
    places: list[Place | None]  # for each wish, with its whole cost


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


def _word_costs(gaps: Costs) -> Costs:
    return 1.6 * np.maximum(_BETWEEN_WORDS - gaps, 0.0) + TOUCHING * (gaps < 1.0)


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

    def and_kind(self, more: Iterable[tuple[complex, complex]]) -> _Kinds:
        shapes = np.hstack([self.shapes, np.array([(_FAR, _FAR), *more]).T])
        return _Kinds(shapes, [*self.starts, self.shapes.shape[1]])

    def least(self, gaps: Costs) -> Costs:
        """For each kind, the gap from each place to the nearest."""
        return np.minimum.reduceat(gaps, self.starts, axis=1).T


class Room:
    """What lies within `reach` of a place. Lines that run along a ray in `own` are not in a line's way.

    Room is kept for the labels still to be placed, except those round a block, which have many places.
    It measures with arrays, because shapely's distances made `draw` more than a tenth slower.
    """

    def __init__(self, figure: Figure, centre: complex, reach: float, own: Iterable[complex] = ()) -> None:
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
        self._has_own = bool(along.any())
        self._links = ends[near & heavy].T
        wanted = [around(likely_room(label)) for label in figure.waiting if label.clear < 2]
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

    def with_lines(self, *things: Sequence[Path]) -> Room:
        """Labels keep away from each of these things, which a wish may name by its position here."""
        other = copy(self)
        for paths in things:
            other._lines = other._lines.and_kind(chain.from_iterable(map(pairwise, paths)))
        return other

    def line_costs(
        self, paths: Sequence[Path] | Points, clearance: float, over: float = TOUCHING, across: float = 0.8
    ) -> Costs:
        """`over` is the cost of crossing a link, and `across` that of crossing a thin line."""
        points = _along(np.array(paths))
        flat = points.ravel()
        gaps = np.vstack(
            [
                self._boxes.least(_from_boxes(flat, 0 * flat, self._boxes.shapes)),
                self._lines.least(_to_lines(flat, self._lines.shapes)),
            ]
        )
        wanted, words, _, heavy, *thin = gaps.reshape(-1, *points.shape).min(axis=2)
        touching = (words < 0.8) | self._outside(flat, 0 * flat).reshape(points.shape).any(axis=1)
        near = over * (heavy < 1.0) + 1.2 * np.maximum(clearance - heavy, 0.0)
        crossed = sum(gap < 1.0 for gap in thin)
        return np.asarray(TOUCHING * touching + near + across * crossed + 0.8 * (wanted < 0.5))

    def gaps(self, points: Path) -> tuple[list[float], list[float]]:
        """From each point to the nearest link but the room's own, and to the nearest thin line."""
        _, heavy, thin, *_ = self._lines.least(_to_lines(np.array(points), self._lines.shapes)).tolist()
        return heavy, thin

    def arrange(self, wishes: Sequence[Wish]) -> Arrangement:
        """The cheapest places for all the labels together. Only those that need them try leaders."""
        found = self._together(wishes)
        led = [
            wish._replace(places=[*wish.places, *wish.leaders(wish.label)])
            if wish.leaders and (place is None or place.cost > _POOR)
            else wish
            for wish, place in zip(wishes, found.places, strict=True)
        ]
        return found if all(new is old for new, old in zip(led, wishes, strict=True)) else self._together(led)

    def _together(self, wishes: Sequence[Wish]) -> Arrangement:
        """A beam search, label by label. A last place, far from all else, stands for none."""
        places: list[Place] = []
        owners: list[int] = []
        for k, (wish, costs) in enumerate(zip(wishes, self._costs(wishes), strict=True)):
            best = [i for i in costs.argsort(kind="stable")[:_KEPT].tolist() if costs[i] < wish.without]
            places += [Place(wish.places[i].centre, costs[i], *wish.places[i][2:]) for i in best]
            places.append(Place(_FAR * (k + 1), wish.without))
            owners += [k] * (len(best) + 1)
        pairs = _pair_costs([wishes[k].label for k in owners], places)
        costs = np.array([place.cost for place in places]) + self._tie_costs(places)
        ends = np.searchsorted(owners, np.arange(len(wishes) + 1)).tolist()
        chosen, totals = np.zeros((1, 0), int), np.zeros(1)
        for first, last in pairwise(ends):
            step = totals[:, None] + costs[first:last] + pairs[chosen, first:last].sum(axis=1)
            cheapest = step.ravel().round(3).argsort(kind="stable")[:_BEAM]
            rows, columns = np.divmod(cheapest, last - first)
            chosen, totals = np.column_stack([chosen[rows], first + columns]), step.ravel()[cheapest]
        picks = chosen[0]
        among = pairs[picks[:, None], picks]
        wholes = (costs[picks] + among.sum(axis=1) - among.diagonal()).tolist()
        return Arrangement(
            round(float(totals[0]), 3),
            [
                None if pick + 1 in ends else places[pick]._replace(cost=whole)
                for pick, whole in zip(picks.tolist(), wholes, strict=True)
            ],
        )

    def _costs(self, wishes: Sequence[Wish]) -> list[Costs]:
        """Of every place. Each kind of line adds its share, so that it is dear to be hemmed in."""
        counts = [len(wish.places) for wish in wishes]
        places = [place for wish in wishes for place in wish.places]
        centres = np.array([place.centre for place in places], complex)
        rows = (
            (each.half, each.start, each.ringed, each.rank == 0, self._liked(wish))
            for wish in wishes
            for each in [wish.label]
        )
        halves, starts, rings, letters, liked = (
            np.repeat(column, counts, axis=0) for column in zip(*rows, strict=True)
        )
        lines = self._lines.least(_from_lines(centres, halves, rings, self._lines.shapes))
        wanted, words = self._boxes.least(_from_boxes(centres, halves, self._boxes.shapes))
        costs = 1.6 * np.maximum(liked.T - lines, 0.0).sum(axis=0) + np.clip(2.0 - wanted, 0.0, 3.0)
        lines[:2] -= 0.25  # a link is thick
        least = lines.min(axis=0)
        costs += 4.0 * np.maximum(1.0 - least, 0.0) + _word_costs(words)
        costs += TOUCHING * ((least < 0.6) | self._outside(centres, halves))
        # A letter must be nearest to its own point.
        nearer = abs(centres[:, None] - self._points) < abs(centres - starts)[:, None] + 0.7
        costs += TOUCHING / 2 * (letters & (nearer.sum(axis=1) > 1)) + [place.cost for place in places]
        if led := {k: place.leader for k, place in enumerate(places) if place.leader and costs[k] < TOUCHING}:
            paths = [(start + 1.2 * (end - start) / abs(end - start), end) for start, end in led.values()]
            costs[list(led)] += self.line_costs(paths, 1.5, 12.0, 5.0)
        costs = costs.round(3)
        return [costs[end - count : end] for count, end in zip(counts, accumulate(counts), strict=True)]

    def _liked(self, wish: Wish) -> list[float]:
        label, rivals = wish.label, wish.label.ringed and self._has_own
        *gaps, added = _NUMBER_GAPS if rivals else _FIGURE_GAPS if label.rank else _LETTER_GAPS
        return gaps + [1.2 if k == wish.names else added for k in range(len(self._lines.starts) - 3)]

    def _tie_costs(self, places: Sequence[Place]) -> Costs:
        """For a link that lies between a label and what it names."""
        ties = np.array([(p.centre - 1e-3 if p.by is None else p.by, p.centre) for p in places]).T[..., None]
        first, last = (self._links[:, None] - ties[0]) / (ties[1] - ties[0])
        crosses = first.imag * last.imag < 0
        share = first.imag / np.where(crosses, first.imag - last.imag, 1.0)
        at = (first + (last - first) * share).real
        return np.asarray(TOUCHING / 2 * (crosses & (at > 0.05) & (at < 1)).any(axis=1))

    def _outside(self, centres: Points, halves: Points) -> NDArray[np.bool_]:
        """Whether boxes would leave the room that the layout has given the figure."""
        x, y = self._ways.real, self._ways.imag
        corners = np.array([centres.real, centres.imag, halves.real, halves.imag]).T
        return np.asarray((corners @ [x, y, abs(x), abs(y)] > self._limits).any(axis=1))


def _pair_costs(labels: Sequence[Label], places: Sequence[Place]) -> Costs:
    """Of each two places, if both are taken."""
    centres = np.array([place.centre for place in places])
    halves = np.array([label.half * (0.9 if label.ringed else 1.0) for label in labels])
    boxes = np.array([centres, halves])
    costs = _word_costs(_from_boxes(centres, halves, boxes))
    if led := {k: place.leader for k, place in enumerate(places) if place.leader}:
        gaps = _from_lines(centres, halves, np.zeros(len(places), bool), np.array([*led.values()]).T)
        costs[:, list(led)] += TOUCHING * (gaps < 0.9)
        costs[list(led)] += TOUCHING * (gaps.T < 0.9)
    return costs


def _along(paths: Points) -> Points:
    """Points on each path, so close together that no line can pass between two unnoticed."""
    steps = paths[:, 1:] - paths[:, :-1]
    count = max(math.ceil(abs(steps).max() / 1.9), 1)
    shares = np.arange(count) / count
    return np.hstack(
        [(paths[:, :-1, None] + steps[..., None] * shares).reshape(len(paths), -1), paths[:, -1:]]
    )
