"""The roots of a few equations that are costly to evaluate, from many starts and within a set effort."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array

_PRIMES = (2, 3, 5, 7, 11, 13)
_MET, _GOOD_ENOUGH = 1e-13, 1e-10
_NUDGE = 1e-6
_SAME = 0.04  # a search that comes this near a known root is on its way there
_STEPS = 30


class Root(NamedTuple):
    at: Array
    misses: Array


class Axis(NamedTuple):
    """Where one variable's starts lie, and its longest step."""

    low: float
    high: float
    stride: float
    period: float = 0.0


class RootSearch:
    """Broyden's method with a line search. `misses` gives None where the equations mean nothing.

    `tired` says when to stop looking for more; it is told whether any root has been found.
    """

    def __init__(
        self, misses: Callable[[Array], Array | None], axes: Sequence[Axis], tired: Callable[[bool], bool]
    ) -> None:
        self._misses, self._axes, self._tired = misses, axes, tired
        self.roots: list[Root] = []
        self.tried: list[tuple[Array, Array]] = []  # every point at which the equations had a value

    def run(self, first: Sequence[Array]) -> None:
        """From the given starts, and then from the best of an even spread."""
        for start in first:
            self.descend(start)
        spread, wanted = self._spread(), 6 + 6 * len(self._axes)
        while not self._tired(bool(self.roots)):
            starts = []
            for _ in range(4 * wanted):
                if (misses := self._at(start := next(spread))) is not None:
                    starts.append((start, misses))
                if len(starts) == wanted or self._tired(bool(self.roots) or len(starts) > wanted // 2):
                    break
            for start, misses in self._promising(starts):
                if self.roots and self._tired(True):
                    return
                self.descend(start, misses)
                if self._tired(False):
                    return
            if self.roots:
                return

    def _spread(self) -> Iterator[Array]:
        """Halton's sequence."""
        index = 0
        while index := index + 1:
            shares = [_reflected(index, prime) for prime in _PRIMES[: len(self._axes)]]
            # A little off centre, since round numbers are where mechanisms are special.
            yield np.array(
                [a.low + (a.high - a.low) * (s + 0.013) for a, s in zip(self._axes, shares, strict=True)]
            )

    def _promising(self, starts: list[tuple[Array, Array]]) -> list[tuple[Array, Array]]:
        """First those that are better than their neighbours, or have a root between them and one."""

        def rank(start: tuple[Array, Array]) -> tuple[bool, float]:
            miss = float(np.linalg.norm(start[1]))
            nearest = sorted(starts, key=lambda other: self._apart(other[0], start[0]))[1:3]
            beaten = any(
                np.linalg.norm(other) < miss and (other * start[1]).max() > 0 for _, other in nearest
            )
            return beaten, miss

        ranked = sorted(starts, key=rank)
        return [start for start in ranked if len(self._axes) > 1 or not rank(start)[0]]

    def _apart(self, first: Array, second: Array) -> float:
        gaps = [
            abs((gap + axis.period / 2) % axis.period - axis.period / 2) if axis.period else abs(gap)
            for gap, axis in zip(first - second, self._axes, strict=True)
        ]
        return float(max(gaps))

    def _at(self, point: Array) -> Array | None:
        misses = self._misses(point)
        if misses is None or not np.isfinite(misses).all():
            return None
        self.tried.append((point, misses))
        return misses

    def slopes(self, point: Array, misses: Array) -> Array | None:
        columns = []
        for nudge in _NUDGE * np.eye(len(point)):
            for sense in (1, -1):
                if (there := self._at(point + sense * nudge)) is not None:
                    columns.append(sense * (there - misses) / _NUDGE)
                    break
        return np.array(columns).T if len(columns) == len(point) else None

    def descend(self, point: Array, misses: Array | None = None) -> None:
        misses = self._at(point) if misses is None else misses
        if misses is None or self._is_known(point, 1e-6):
            return
        slopes, fresh, stalls = self.slopes(point, misses), True, 0
        strides = np.array([axis.stride for axis in self._axes])
        for _ in range(_STEPS):
            miss = float(np.linalg.norm(misses))
            if slopes is None or miss < _MET or stalls > 2:
                break
            step = -np.linalg.lstsq(slopes, misses, rcond=1e-7)[0]
            if self._is_known(point + step, _SAME) and np.abs(step).max() < 10 * _SAME:
                return
            step /= max(1.0, float(np.abs(step / strides).max()))
            better = self._along(point, step, miss, (1.0, 0.4, 0.1) if fresh else (1.0,))
            if better is None and (fresh or miss < _GOOD_ENOUGH):
                break
            if better is None:
                slopes, fresh = self.slopes(point, misses), True
                continue
            step, change = better[0] - point, better[1] - misses
            slopes, fresh = slopes + np.outer(change - slopes @ step, step) / (step @ step), False
            point, misses = better
            stalls = stalls + 1 if np.linalg.norm(misses) > 0.93 * miss else 0
        if np.linalg.norm(misses) < _GOOD_ENOUGH and not self._is_known(point, 1e-5):
            self.roots.append(Root(point, misses))

    def keep_if_root(self, point: Array) -> None:
        misses = None if self._is_known(point, 1e-5) else self._at(point)
        if misses is not None and np.linalg.norm(misses) < _GOOD_ENOUGH:
            self.roots.append(Root(point, misses))

    def _along(
        self, point: Array, step: Array, miss: float, shares: Sequence[float]
    ) -> tuple[Array, Array] | None:
        for share in shares if step.any() else ():
            misses = self._at(point + share * step)
            if misses is not None and np.linalg.norm(misses) < miss:
                return point + share * step, misses
        return None

    def _is_known(self, point: Array, within: float) -> bool:
        return any(self._apart(point, root.at) < within for root in self.roots)


def _reflected(index: int, base: int) -> float:
    share, place = 0.0, 1.0
    while index:
        index, digit = divmod(index, base)
        place /= base
        share += digit * place
    return share
