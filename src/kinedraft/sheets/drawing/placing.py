"""Choosing the places of all a figure's labels together, so that their costs add up to little."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence

import numpy as np

from kinedraft.sheets.drawing.labels import Label, LabelPlace
from kinedraft.sheets.drawing.legibility import Judge, clash
from kinedraft.sheets.drawing.obstacles import Obstacles
from kinedraft.sheets.drawing.places import Array, Places, joined, on_leaders, places_beside, places_further
from kinedraft.sheets.text.notation import Words

# Costs, as in `places`.
_FAIR = 6.0  # a label that has no better place beside what it names looks further off
_UNNAMED, _LEFT_OUT, _IN_A_NOTE, _LOST = 4.5, 9.0, 15.0, 200.0
_FAR_OFF = 18.0  # and one that is still as bad as this tries long leaders
_NOTICED = 0.6  # the least gain that is worth moving a label for

_LEADERS, _LONG_LEADERS = (4.5, 8.0, 13.0), (18.0, 23.0, 29.0, 36.0, 46.0, 60.0)
_TOGETHER = 40  # labels. A larger figure is lettered in parts, so that the time grows only in proportion
_TRIES = 2  # places tried in earnest for one move
_KEPT = 14  # of a label's places beside what it names, and of those on leaders
_AT_ONCE = 250_000  # places times lines


def place_all(
    labels: Sequence[Label], obstacles: Obstacles, noted: Callable[[Words], object]
) -> Iterator[tuple[Label, LabelPlace | None]]:
    """Each label with its place, which must be added to the obstacles before the next is asked for.

    One that has a note is left out if it has no good place, and `noted` is offered the note.
    """
    for first in range(0, len(labels), _TOGETHER):
        part = labels[first : first + _TOGETHER]
        places = _together(part, obstacles)
        yield from ((label, place) for label, place in zip(part, places, strict=True) if place)
        for label in (label for label, place in zip(part, places, strict=True) if not place):
            if label.note:
                noted(label.note)
            else:
                yield label, None if label.optional else _anywhere(label, obstacles)


def _together(labels: Sequence[Label], obstacles: Obstacles) -> list[LabelPlace | None]:
    judge = Judge(labels, obstacles)
    choice = _Choice(joined([_nowhere(labels), *_judged(judge, places_beside(dict(enumerate(labels))))]))
    poor = np.flatnonzero(choice.costs > _FAIR).tolist()
    choice.widen(
        _judged(judge, places_further({k: labels[k] for k in poor if not _is_spare(labels[k])}, _LEADERS))
    )
    lost = np.flatnonzero(choice.costs >= _FAR_OFF).tolist() if poor else []
    choice.widen(_judged(judge, (on_leaders(k, labels[k], _LONG_LEADERS) for k in lost)))
    return [_place(label, choice.places, k) for label, k in zip(labels, choice.chosen, strict=True)]


def _anywhere(label: Label, obstacles: Obstacles) -> LabelPlace | None:
    """For one whose few best places were all taken by others, which are now among the obstacles."""
    leaders = on_leaders(0, label, (*_LEADERS, *_LONG_LEADERS))
    places = joined(_judged(Judge([label], obstacles), [leaders]))
    return _place(label, places, int(np.round(places.cost, 4).argmin())) if len(places.cost) else None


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
        self.places = places = _best_few(places)
        self.starts = np.searchsorted(places.owner, np.arange(places.owner[-1] + 2))
        self.chosen = self.starts[:-1].copy()
        self._settle(range(len(self.chosen)))

    def widen(self, more: Sequence[Places]) -> None:
        """Give some labels more places to choose from."""
        if more and len((fresh := _best_few(joined(more))).owner):
            places = joined([self.places, fresh])
            order = np.argsort(places.owner, kind="stable")
            self.places, self.chosen = places.take(order), np.argsort(order)[self.chosen]
            self.starts = np.searchsorted(self.places.owner, np.arange(len(self.starts)))
            self._settle(set(fresh.owner.tolist()))

    def _settle(self, restless: Collection[int]) -> None:
        """A label is tried again only if another has come into its way since."""
        # What each label, where it stands, adds to the cost of every other's places.
        self.added = self._clashes(self.chosen)
        content = self.costs
        content[list(restless)] = np.minimum.reduceat(self.places.cost, self.starts[:-1])[list(restless)]
        while len(hindered := np.flatnonzero(self.costs > content + _NOTICED)):
            # The last first, since those that come earlier have the better claim.
            label = int(hindered[-1])
            self._improve(label)
            content[label] = min(self.costs[label], _LOST)

    @property
    def costs(self) -> Array:
        return np.asarray(self.places.cost[self.chosen] + self.added[:, self.chosen].sum(axis=0))

    def _clashes(self, which: Array | slice) -> Array:
        some = self.places.take((which, None))
        return np.asarray(np.round(clash(some, self.places), 4) * (some.owner != self.places.owner))

    def _total(self, chosen: Array, added: Array) -> float:
        return float(self.places.cost[chosen].sum() + added[:, chosen].sum() / 2)

    def _improve(self, label: int) -> None:
        """Try it where the whole would cost least if each of the others then took its own best place."""
        own = slice(self.starts[label], self.starts[label + 1])
        alone = np.round(self.places.cost[own] + self.added[:, own].sum(axis=0), 4)
        if alone.min() <= self.places.cost[own].min() + _NOTICED:
            best = own.start + int(alone.argmin())
            self.chosen[label], self.added[label] = best, self._clashes(slice(best, best + 1))[0]
            return
        rows = self._clashes(own)
        fields = self.places.cost + (self.added.sum(axis=0) - self.added[label]) + rows
        others = np.minimum.reduceat(fields, self.starts[:-1], axis=1)
        hopes = np.round(self.places.cost[own] + others.sum(axis=1), 4)
        enough = self._total(self.chosen, self.added) - _NOTICED
        # If they would take each other's places, it may still gain by moving alone.
        for to in dict.fromkeys([*np.argsort(hopes, kind="stable")[:_TRIES].tolist(), int(alone.argmin())]):
            chosen, added = self.chosen.copy(), self.added.copy()
            chosen[label], added[label] = own.start + to, rows[to]
            for other in np.flatnonzero(others[to] < fields[to, self.chosen] - _NOTICED).tolist():
                if other != label:
                    theirs = slice(self.starts[other], self.starts[other + 1])
                    field = self.places.cost[theirs] + added[:, theirs].sum(axis=0)
                    if (best := theirs.start + int(np.round(field, 4).argmin())) != chosen[other]:
                        chosen[other], added[other] = best, self._clashes(slice(best, best + 1))[0]
            if self._total(chosen, added) < enough:
                self.chosen, self.added = chosen, added
                return


def _best_few(places: Places) -> Places:
    """Each label's cheapest places of each kind, in order of label and then of cost."""
    # Rounded, so that of two equal places every machine takes the same.
    places = places._replace(cost=np.round(places.cost, 4))
    kind = 3 * places.owner + places.led + 2 * (places.half == 0)
    order = np.lexsort((places.cost, kind))
    rank = np.arange(len(order)) - np.searchsorted(kind[order], kind[order])
    kept = order[rank < _KEPT]
    return places.take(kept[np.lexsort((places.cost[kept], places.owner[kept]))])
