"""Choosing the places of all a figure's labels together, so that their costs add up to little."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np

from kinedraft.sheets.drawing.labels import Label, LabelPlace
from kinedraft.sheets.drawing.legibility import Judge, clash
from kinedraft.sheets.drawing.obstacles import Obstacles
from kinedraft.sheets.drawing.places import Array, Places, joined, on_leaders, places_beside, places_further
from kinedraft.sheets.text.notation import Words

# Costs, as in `places`.
_FAIR = 4.5  # a label that has no better place beside what it names looks further off
_UNNAMED, _LEFT_OUT, _IN_A_NOTE, _LOST = 6.5, 9.0, 16.0, 200.0
_NOTICED = 0.6  # the least gain that is worth moving a label for

_LEADERS, _LONG_LEADERS = (4.5, 8.0, 13.0), (18.0, 23.0, 29.0, 36.0, 46.0, 60.0)
_TOGETHER = 40  # labels. A larger figure is lettered in parts, so that the time grows only in proportion
_HOPELESS = 6  # labels without a place, beyond which the figure is too full to come out well
_TRIES = 2  # places tried in earnest for one move
_KEPT = 20  # places of one label, and half as many on leaders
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
    if poor := {
        k: labels[k] for k, cost in enumerate(choice.costs) if cost > _FAIR and not _is_spare(labels[k])
    }:
        choice = _Choice(joined([choice.places, *_judged(judge, places_further(poor, _LEADERS))]))
    if 0 < len(lost := np.flatnonzero(choice.costs >= _LOST).tolist()) <= _HOPELESS:
        far = (on_leaders(k, labels[k], _LONG_LEADERS) for k in lost)
        choice = _Choice(joined([choice.places, *_judged(judge, far)]))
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


def _is_spare(label: Label) -> bool:
    """Whether it names a line that is as well left unnamed as named from an awkward place."""
    return label.optional and label.end is not None and not label.note


def _cost_without(label: Label) -> float:
    if label.optional:
        return _UNNAMED if _is_spare(label) else _LEFT_OUT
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
    """Each label starts at its own best place. One that is hindered then moves, and the others make way."""

    def __init__(self, places: Places) -> None:
        # Rounded, so that of two equal places every machine takes the same.
        places = places._replace(cost=np.round(places.cost, 4))
        kind = 3 * places.owner + places.led + 2 * (places.half == 0)
        order = np.lexsort((places.cost, kind))
        rank = np.arange(len(order)) - np.searchsorted(kind[order], kind[order])
        kept = order[rank < np.where(places.led[order], _KEPT // 2, _KEPT)]
        self.places = places = places.take(kept[np.lexsort((places.cost[kept], places.owner[kept]))])
        self.starts = np.searchsorted(places.owner, np.arange(places.owner[-1] + 2))
        self.chosen = self.starts[:-1].copy()
        # What each label, where it stands, adds to the cost of every other's places.
        self.added = self._clashes(self.chosen)
        least = places.cost[self.chosen] + _NOTICED
        moved = True
        while moved:
            hindered = (label for label in reversed(range(len(least))) if self._cost(label) > least[label])
            moved = sum(map(self._improve, hindered)) > 0

    @property
    def costs(self) -> Array:
        return np.asarray(self.places.cost[self.chosen] + self.added[:, self.chosen].sum(axis=0))

    def _cost(self, label: int) -> float:
        return float(self.places.cost[self.chosen[label]] + self.added[:, self.chosen[label]].sum())

    def _clashes(self, which: Array | slice) -> Array:
        some = self.places.take((which, None))
        return np.asarray(np.round(clash(some, self.places), 4) * (some.owner != self.places.owner))

    def _total(self, chosen: Array, added: Array) -> float:
        return float(self.places.cost[chosen].sum() + added[:, chosen].sum() / 2)

    def _improve(self, label: int) -> bool:
        """Try it where the whole would cost least if each of the others then took its own best place."""
        own = slice(self.starts[label], self.starts[label + 1])
        rows = self._clashes(own)
        fields = self.places.cost + (self.added.sum(axis=0) - self.added[label]) + rows
        others = np.minimum.reduceat(fields, self.starts[:-1], axis=1)
        hopes = np.round(self.places.cost[own] + others.sum(axis=1), 4)
        # If they would take each other's places, it may still gain by moving alone.
        alone = np.round(self.places.cost[own] + self.added[:, own].sum(axis=0), 4)
        for to in dict.fromkeys([*np.argsort(hopes, kind="stable")[:_TRIES].tolist(), int(alone.argmin())]):
            chosen, added = self.chosen.copy(), self.added.copy()
            chosen[label], added[label] = own.start + to, rows[to]
            for other in np.flatnonzero(others[to] < fields[to, self.chosen] - _NOTICED).tolist():
                if other != label:
                    theirs = slice(self.starts[other], self.starts[other + 1])
                    field = self.places.cost[theirs] + added[:, theirs].sum(axis=0)
                    if (best := theirs.start + int(np.round(field, 4).argmin())) != chosen[other]:
                        chosen[other], added[other] = best, self._clashes(slice(best, best + 1))[0]
            if self._total(chosen, added) < self._total(self.chosen, self.added) - _NOTICED:
                self.chosen, self.added = chosen, added
                return True
        return False
