"""How alike the variants of an exam are: what the answers to one would earn on another."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.marking.answer import Answer


class KeyedAnswer(NamedTuple):
    value: float  # SI units and radians; the size of a vector
    tolerance: float
    marks: float = 1.0
    carried: float = 0.0  # what it earns when it is carried forward
    turn: float = 0.0  # a whole turn, for an angle that is the same after one


Key = Mapping[str, KeyedAnswer]  # by the name of the quantity
_NOT_ASKED = KeyedAnswer(math.nan, 0.0, 0.0)


class Keys:
    """The keys of many variants, as arrays with a row for each."""

    def __init__(self, keys: Sequence[Key] = ()) -> None:
        self._names = {
            name: index for index, name in enumerate(dict.fromkeys(n for key in keys for n in key))
        }
        shape = len(keys), len(self._names), len(KeyedAnswer._fields)
        self._table = np.array([self._row(key) for key in keys]).reshape(shape)

    def add(self, key: Key) -> None:
        if not len(self._table) or key.keys() - self._names.keys():
            old = [dict(zip(self._names, map(KeyedAnswer._make, row), strict=True)) for row in self._table]
            grown = Keys([*old, key])
            self._names, self._table = grown._names, grown._table
        else:
            self._table = np.concatenate([self._table, [self._row(key)]])

    def alike(self, key: Key) -> NDArray[np.bool_]:
        """Those whose answers earn over half the marks of this variant, or on which its own answers do."""
        row = np.array(self._row(key)).reshape(1, -1, self._table.shape[2])
        return _over_half(row, self._table) | _over_half(self._table, row)

    def fitting(self, answers: Mapping[str, Answer]) -> NDArray[np.int_]:
        """How many of a student's answers would be right on each variant."""
        known = [(self._names[name], answer) for name, answer in answers.items() if name in self._names]
        table = self._table[:, [index for index, _ in known]]
        given, signed = np.array([(a.number, a.sign) for _, a in known]).reshape(-1, 2).T
        values = np.where((signed != 0) | (table[..., 4] > 0), table[..., 0], abs(table[..., 0]))
        return np.asarray(_within(given, values, table).sum(axis=1))

    def _row(self, key: Key) -> list[KeyedAnswer]:
        return [key.get(name, _NOT_ASKED) for name in self._names]


def _within(given: NDArray[Any], values: NDArray[Any], table: NDArray[Any]) -> NDArray[np.bool_]:
    error, turn = abs(given - values), table[..., 4]
    if turn.any():
        error = np.where(turn > 0, abs((error + math.pi) % math.tau - math.pi), error)
    return np.asarray(error <= table[..., 1] * (1 + 1e-9))


def _over_half(copied: NDArray[Any], marked: NDArray[Any]) -> NDArray[np.bool_]:
    """An answer with the right size and the other sense may be carried forward."""
    given, values, marks, carried = copied[..., 0], marked[..., 0], marked[..., 2], marked[..., 3]
    earned = np.where(_within(given, values, marked), marks, carried * _within(-given, values, marked))
    return np.asarray(earned.sum(axis=1) > marks.sum(axis=1) / 2 + 1e-9)


def alike_pairs(keys: Sequence[Key]) -> list[set[int]]:
    """For each variant, by its index, the others that are like it."""
    table = Keys(keys)
    return [set(np.flatnonzero(table.alike(key)).tolist()) - {index} for index, key in enumerate(keys)]


def seating(students: int, alike: Sequence[set[int]]) -> list[int]:
    """A variant's index for each place on a list. Neighbours get unlike ones wherever any can be found."""

    def suits(variant: int, *neighbours: int) -> bool:
        return not any(other == variant or other in alike[variant] for other in neighbours)

    seats: list[int] = []
    waiting = [place % len(alike) for place in range(students)]
    while waiting:
        left = []
        for variant in waiting:
            gaps = (at for at in range(len(seats), -1, -1) if suits(variant, *seats[max(at - 1, 0) : at + 1]))
            if (gap := next(gaps, None)) is None:
                left.append(variant)
            else:
                seats.insert(gap, variant)
        if len(left) == len(waiting):
            break
        waiting = left
    for variant in waiting:
        # Too many of the variants are like this one for all to be used evenly.
        others = (other for other in range(len(alike)) if suits(other, seats[-1]))
        seats.append(min(others, key=seats.count, default=variant))
    return seats
