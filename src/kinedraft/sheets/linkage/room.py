"""How clear of a figure's lines and words a further line or label would be. Paper millimetres."""

from __future__ import annotations

import math
from collections.abc import Sequence
from copy import copy
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import likely_room
from kinedraft.sheets.linkage.gaps import FAR, BoxGaps, Costs, LineGaps, Points, between_boxes
from kinedraft.sheets.linkage.places import TOUCHING, Path, Place, Wish

_KEPT = 12  # places of each label that are tried with those of the others
_BEAM = 24  # partial arrangements that are carried on to the next label
_POOR = 5.0  # a cost at which a leader may be better
_BETWEEN_WORDS = 3.0  # the gap that is liked
# The gaps that are liked from the room's own link, any other link, a thin line, and each added line.
_LETTER_GAPS = (1.2, 1.3, 1.4, 2.2)
_FIGURE_GAPS = (1.4, 1.7, 1.4, 2.6)
_NUMBER_GAPS = (1.2, 2.8, 1.9, 2.9)  # it must be plainly nearest to its own link


class LineTaste(NamedTuple):
    clearance: float  # that it likes from a link
    over: float = TOUCHING  # the cost of crossing a link
    across: float = 0.8  # and of crossing a thin line


_LEADER = LineTaste(1.5, 12.0, 8.0)


class Arrangement(NamedTuple):
    cost: float
    places: list[Place | None]  # for each wish, with its whole cost


def _word_costs(gaps: NDArray[np.float32]) -> Costs:
    return np.asarray(1.6 * np.maximum(_BETWEEN_WORDS - gaps, 0.0) + TOUCHING * (gaps < 1.0))


class Room:
    """What lies within `reach` of a place. A link that runs `own` from there is in no line's way.

    Room is kept for the labels still to be placed, except those round a block, which have many places.
    """

    def __init__(self, figure: Figure, centre: complex, reach: float, own: complex = 0j) -> None:
        obstacles = figure.obstacles
        table, ends = obstacles.table, obstacles.ends
        near = abs(ends - centre).sum(axis=1) < abs(ends[:, 1] - ends[:, 0]) + 2 * reach
        heavy, along = (table[:, 5] > 0) | (table[:, 4] > 0.25), np.zeros(len(ends), bool)
        if own:
            local = (ends - centre) * abs(own) / own
            along = (abs(local.imag).max(axis=1) < 0.05) & (local.real.max(axis=1) > 0.05)
            along &= local.real.min(axis=1) < abs(own) - 0.05  # not a rod that runs on from its pin
            along |= abs(local - abs(own)).max(axis=1) < 1.0
        self._lines = LineGaps(*(ends[near & kind] for kind in (heavy & along, heavy & ~along, ~heavy)))
        self._added: LineGaps | None = None
        self._has_own = bool(along.any())
        self._links = ends[near & heavy].T
        wanted = [around(likely_room(label)) for label in figure.waiting if label.clear < 2]
        self._boxes = BoxGaps(
            *(
                [(box.centre, complex(box.width, box.height) / 2) for box in kind]
                for kind in (wanted, obstacles.boxes)
            ),
        )
        ways, limits = np.array([(1, 1e9), *obstacles.limits]).T
        self._ways, self._limits = ways, limits.real
        self._points = np.array([FAR, *obstacles.points])

    def with_lines(self, *things: Sequence[Path]) -> Room:
        """Labels keep away from each of these things, which a wish may name by its position here."""
        other = copy(self)
        other._added = LineGaps(*([*chain.from_iterable(map(pairwise, paths))] for paths in things))
        return other

    def line_costs(self, paths: Sequence[Path] | Points, taste: LineTaste | Sequence[LineTaste]) -> Costs:
        """With one taste for all the paths, or one for each."""
        clearance, over, across = np.array(taste).T
        points = _along(np.array(paths))
        flat = points.ravel()
        gaps = [self._boxes.from_boxes(flat, 0 * flat), self._lines.from_points(flat)]
        gaps += [self._added.from_points(flat)] if self._added else []
        wanted, words, _, heavy, *thin = np.vstack(gaps).reshape(-1, *points.shape).min(axis=2)
        touching = (words < 0.8) | self._outside(flat, 0 * flat).reshape(points.shape).any(axis=1)
        near = over * (heavy < 1.0) + 1.8 * np.maximum(clearance - heavy, 0.0)
        crossed = sum(gap < 1.0 for gap in thin)
        return np.asarray(TOUCHING * touching + near + across * crossed + 0.8 * (wanted < 0.5))

    def gaps(self, points: Path | Points) -> tuple[list[float], list[float]]:
        """From each point to the nearest link but the room's own, and to the nearest thin line."""
        _, heavy, thin, *_ = self._lines.from_points(np.array(points)).tolist()
        return heavy, thin

    def arrange(self, wishes: Sequence[Wish], most: float = math.inf) -> Arrangement:
        """The cheapest places for all the labels together.

        Those with a poor place then try leaders, unless even so the whole would cost more than `most`.
        """
        costs = self._costs(wishes)
        found = self._together(wishes, costs)
        paid = [
            place.cost if place else wish.without for wish, place in zip(wishes, found.places, strict=True)
        ]
        lost = max(paid) >= TOUCHING  # then its neighbours may have to make way
        led = {
            k: Wish(wish.label, wish.leaders(wish.label))
            for k, wish in enumerate(wishes)
            if wish.leaders and (lost or paid[k] > _POOR) and found.cost - max(paid) + _POOR < most
        }
        if not led:
            return found
        wishes = list(wishes)
        for (k, wish), more in zip(led.items(), self._costs([*led.values()]), strict=True):
            wishes[k] = wishes[k]._replace(places=[*wishes[k].places, *wish.places])
            costs[k] = np.append(costs[k], more)
        return min(found, self._together(wishes, costs, 4 if lost else 2), key=lambda each: each.cost)

    def _together(self, wishes: Sequence[Wish], alone: Sequence[Costs], breadth: int = 1) -> Arrangement:
        """A beam search, label by label. A last place, far from all else, stands for none."""
        places, halves, prices, ends = list[Place](), list[complex](), list[float](), [0]
        for k, (wish, each) in enumerate(zip(wishes, alone, strict=True)):
            order = each.argsort(kind="stable")[: breadth * _KEPT]
            best = order[each[order] < wish.without]
            places += [*map(wish.places.__getitem__, best.tolist()), Place(FAR * (k + 1), 0.0)]
            prices += [*each[best].tolist(), wish.without]
            halves += [wish.label.half * (0.9 if wish.label.ringed else 1.0)] * (len(best) + 1)
            ends.append(len(places))
        pairs, costs = _pair_costs(places, np.array(halves)), self._tie_costs(places) + prices
        chosen, totals = np.zeros((1, 0), int), np.zeros(1)
        for first, last in pairwise(ends):
            step = totals[:, None] + costs[first:last] + pairs[chosen, first:last].sum(axis=1)
            cheapest = step.ravel().round(3).argsort(kind="stable")[: breadth * _BEAM]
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
        lines = np.vstack(
            [each.from_labels(centres, halves, rings) for each in (self._lines, self._added) if each]
        )
        wanted, words = self._boxes.from_boxes(centres, halves)
        costs = 1.6 * np.maximum(liked.T - lines, 0.0).sum(axis=0) + np.clip(3.0 - wanted, 0.0, 3.5)
        lines[:2] -= 0.25  # a link is thick
        least = lines.min(axis=0)
        costs += 10.0 * (rings & ((lines[1:] < 1.7).sum(axis=0) > 2 - self._has_own))
        costs += 4.0 * np.maximum(1.0 - least, 0.0) + _word_costs(words)
        costs += TOUCHING * ((least < 0.6) | self._outside(centres, halves))
        # A letter must be nearest to its own point.
        nearer = abs(centres[:, None] - self._points) < abs(centres - starts)[:, None] + 0.7
        costs += TOUCHING / 2 * (letters & (nearer.sum(axis=1) > 1)) + [place.cost for place in places]
        if led := {k: place.leader for k, place in enumerate(places) if place.leader and costs[k] < TOUCHING}:
            paths = [(start + 1.2 * (end - start) / abs(end - start), end) for start, end in led.values()]
            costs[list(led)] += self.line_costs(paths, _LEADER)
        costs = costs.round(3)
        return [costs[end - count : end] for count, end in zip(counts, accumulate(counts), strict=True)]

    def _liked(self, wish: Wish) -> list[float]:
        label, rivals = wish.label, wish.label.ringed and self._has_own
        *gaps, added = _NUMBER_GAPS if rivals else _FIGURE_GAPS if label.rank else _LETTER_GAPS
        return gaps + [1.2 if k == wish.names else added for k in range(len(self._added or ()))]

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


def _pair_costs(places: Sequence[Place], halves: Points) -> Costs:
    """Of each two places, if both are taken."""
    centres = np.array([place.centre for place in places])
    costs = _word_costs(between_boxes(centres, halves, centres, halves))
    if led := {k: place.leader for k, place in enumerate(places) if place.leader}:
        gaps = LineGaps(*([line] for line in led.values())).from_labels(centres, halves, halves == 0)
        costs[list(led)] += TOUCHING * (gaps < 0.9)
        costs[:, list(led)] += TOUCHING * (gaps.T < 0.9)
    return costs


def _along(paths: Points) -> Points:
    """Points on each path, so close together that no line can pass between two unnoticed."""
    steps = paths[:, 1:] - paths[:, :-1]
    count = max(math.ceil(abs(steps).max() / 1.9), 1)
    shares = np.arange(count) / count
    return np.hstack(
        [(paths[:, :-1, None] + steps[..., None] * shares).reshape(len(paths), -1), paths[:, -1:]]
    )
