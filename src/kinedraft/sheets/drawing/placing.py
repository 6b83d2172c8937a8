"""Choosing the places of all a figure's labels together, so that their costs add up to little."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from kinedraft.sheets.drawing.labels import Label, LabelPlace
from kinedraft.sheets.drawing.legibility import BARRED, Judge, clash
from kinedraft.sheets.drawing.obstacles import Obstacles
from kinedraft.sheets.drawing.places import Array, Places, joined, on_leaders, places_beside, places_further
from kinedraft.sheets.text.notation import Words

# Costs, as in `places`.
_FAIR = 4.5  # a label that has no better place beside what it names looks further off
_UNNAMED, _LEFT_OUT, _IN_A_NOTE, _LOST = 6.5, 9.0, 16.0, 200.0
_NOTICED = 0.4  # the least gain that is worth moving two labels for

_LEADERS, _LONG_LEADERS = (4.5, 8.0, 13.0), (18.0, 23.0, 29.0, 36.0, 46.0, 60.0)
_TOGETHER = 40  # labels. A larger figure is lettered in parts, so that the time grows only in proportion
_ROUNDS = 5
_KEPT = 24  # places of one label
_AT_ONCE = 250_000  # places times lines


def place_all(
    labels: Sequence[Label], obstacles: Obstacles, noted: Callable[[Words], bool]
) -> Iterator[tuple[Label, LabelPlace | None]]:
    """Each label with its place, which must be added to the obstacles before the next is asked for.

    One is left out if it has no good place and `noted` takes its note.
    """
    for first in range(0, len(labels), _TOGETHER):
        part = labels[first : first + _TOGETHER]
        places = _together(part, obstacles)
        yield from ((label, place) for label, place in zip(part, places, strict=True) if place)
        for label in (label for label, place in zip(part, places, strict=True) if not place):
            if not (label.note and noted(label.note)):
                yield label, None if label.optional else _anywhere(label, obstacles)


def _together(labels: Sequence[Label], obstacles: Obstacles) -> list[LabelPlace | None]:
    judge = Judge(labels, obstacles)
    choice = _Choice(joined([_nowhere(labels), *_judged(judge, places_beside(dict(enumerate(labels))))]))
    if poor := {k: labels[k] for k, cost in enumerate(choice.costs) if cost > _FAIR}:
        choice = _Choice(joined([choice.places, *_judged(judge, places_further(poor, _LEADERS))]))
    choice.part()
    return [_place(label, choice.places, k) for label, k in zip(labels, choice.chosen, strict=True)]


def _anywhere(label: Label, obstacles: Obstacles) -> LabelPlace | None:
    judge = Judge([label], obstacles)
    for parts in (places_further({0: label}, _LEADERS), [on_leaders(0, label, _LONG_LEADERS)]):
        places = joined(_judged(judge, parts))
        if len(places.cost):
            return _place(label, places, int(np.round(places.cost, 4).argmin()))
    return None


def _judged(judge: Judge, parts: Iterable[Places]) -> list[Places]:
    if not (found := list(parts)):
        return []
    places, size = joined(found), max(_AT_ONCE // (len(judge.start) + 1), 100)
    return [judge.judged(places.take(slice(k, k + size))) for k in range(0, len(places.cost), size)]


def _nowhere(labels: Sequence[Label]) -> Places:
    """For each label a place far off the paper, at the cost of going without it."""
    owner = np.arange(len(labels))
    far, none = 1e4 * (owner + 1 + 0j), np.zeros(len(labels))
    cost = np.array([_cost_without(label) for label in labels])
    return Places(owner, far, none + 1j, none, far, none + 0j, cost, none > 0)


def _cost_without(label: Label) -> float:
    if label.optional:
        return _LEFT_OUT if label.note or label.end is None else _UNNAMED
    return _IN_A_NOTE if label.note else _LOST


def _place(label: Label, places: Places, index: int) -> LabelPlace | None:
    if not places.half[index]:
        return None
    leader = None
    if places.led[index]:
        anchor, way = complex(places.anchor[index]), complex(places.way[index])
        leader = anchor + way * min(label.clear, 1.1), anchor + way * float(places.reach[index])
    return LabelPlace(complex(places.centre[index]), leader)


class _Choice:
    """Each label starts at its own best place. Those in each other's way then move, alone or in pairs."""

    def __init__(self, places: Places) -> None:
        # Rounded, so that of two equal places every machine takes the same.
        cost = np.round(places.cost, 4)
        order = np.lexsort((cost, places.owner))
        owner = places.owner[order]
        rank = np.arange(len(order)) - np.searchsorted(owner, owner)
        self.places = places = places._replace(cost=cost).take(
            order[(rank < _KEPT) | (places.half[order] == 0)]
        )
        starts = np.searchsorted(places.owner, np.arange(owner[-1] + 2))
        self.own, self.chosen = [slice(*ends) for ends in pairwise(starts.tolist())], starts[:-1]
        least = places.cost[self.chosen]
        # What each label, where it stands, adds to the cost of every other's places.
        self.added = np.round(clash(places.take((self.chosen, None)), places), 4)
        self.added[places.owner, np.arange(len(places.owner))] = 0
        for _ in range(_ROUNDS):
            # The last first, since those that come earlier have the better claim.
            hindered = np.flatnonzero(self.costs > least + _NOTICED)[::-1].tolist()
            if not sum(self._improve(label, least[label]) for label in hindered):
                break

    @property
    def costs(self) -> Array:
        return np.asarray(self.places.cost[self.chosen] + self.added[:, self.chosen].sum(axis=0))

    def part(self) -> None:
        """Should the last round end with two that touch, the later one takes its best free place, or none."""
        for label in np.flatnonzero(self.costs >= BARRED)[::-1].tolist():
            self._move(label, int(self._field(label).argmin()))

    def _field(self, label: int) -> Array:
        own = self.own[label]
        return np.asarray(self.places.cost[own] + self.added[:, own].sum(axis=0))

    def _move(self, label: int, to: int) -> None:
        self.chosen[label] = self.own[label].start + to
        self.added[label] = np.round(clash(self.places.take(self.chosen[label]), self.places), 4)
        self.added[label, self.own[label]] = 0

    def _improve(self, label: int, least: float) -> bool:
        own, field = self.own[label], self._field(label)
        now = field[self.chosen[label] - own.start]
        if now <= least + _NOTICED:
            return False
        if field.min() < now - _NOTICED:
            self._move(label, int(field.argmin()))
            return True
        without = field - self.added[:, own]
        for other in np.flatnonzero(without.min(axis=1) < now - _NOTICED).tolist():
            theirs = self.own[other]
            both = clash(self.places.take((own, None)), self.places.take(theirs))
            both = both + without[other, :, None] + self._field(other) - self.added[label, theirs]
            before = both[self.chosen[label] - own.start, self.chosen[other] - theirs.start]
            if both.min() < before - _NOTICED:
                first, second = divmod(int(np.round(both, 4).argmin()), both.shape[1])
                self._move(label, first)
                self._move(other, second)
                return True
        return False
