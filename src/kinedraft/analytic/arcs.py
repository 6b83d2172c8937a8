"""The curve of poses that a mechanism runs through, as a chain of power series.

Each series comes from solving the equations at points on a circle in the complex plane of its
parameter: by Cauchy's formula their Fourier transform is its coefficients. That has three virtues.

- The coefficients die away only if every point is on one smooth branch, so a jump cannot pass unseen.
- No point is a real pose, so none is singular. A change point or a limit position inside the circle
  is as accurate as any other pose, and so are its derivatives.
- Two branches that come close without meeting put a singularity inside the circle, which shows.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array, Equations, largest
from kinedraft.analytic.sparse import SparseLoops, free_unknowns, mixed

ORDER = 48  # coefficients kept
REACH = 0.8  # how much of its circle's radius a series is used for

_POINTS = 64
_ROUND = np.exp(1j * math.pi * (2 * np.arange(_POINTS // 2) + 1) / _POINTS)  # the rest are their conjugates
_POWERS = np.arange(ORDER)
_ON_CIRCLE = _ROUND[:, None] ** _POWERS
_TRANSFORM = (2 / _POINTS) * _ROUND ** -np.arange(_POINTS)[:, None]
_CONVERGED = 1e-11  # the last coefficients kept
_MEETING = 1e-9  # branches that would meet if a length changed by less than this do meet
_ROUNDING = 4e-15  # over the radius: the noise in a pose that near to a singular one
_WIDEST, _NARROWEST = 1.5, 1e-7
_GUESSED = 8  # coefficients carried from one series to the next
_RECENTRE = np.array([[math.comb(k, j) * REACH ** (k - j) for k in range(ORDER)] for j in range(_GUESSED)])


class SeriesArc(NamedTuple):
    """The unknowns as power series in x, for x from 0 to `end`."""

    series: Array  # a row for each power
    end: float = REACH

    def at(self, x: float) -> Array:
        pose: Array = x**_POWERS @ self.series
        return pose


def powers(x: Array) -> Array:
    return np.vander(x, ORDER, increasing=True)


def derivative(series: Array) -> Array:
    """Of series whose powers run down the first axis."""
    result = np.zeros_like(series)
    result[:-1] = (series[1:].T * _POWERS[1:]).T
    return result


class Curve:
    """The solutions of equations that leave one freedom, near a pose."""

    def __init__(self, equations: Equations, pose: Array, drive: Array) -> None:
        # The linear equations are solved once: every pose is `pose` plus a mixture of `_basis`.
        in_loops = equations.of_terms.any(axis=1)
        self._basis, self._chosen = free_unknowns(equations.of_unknowns[~in_loops])
        self._pose = pose
        terms, loops = equations.terms, equations.of_terms[in_loops]
        used = np.abs(loops).max(axis=0, initial=0.0) > 1e-13
        # A gear on its own centre is in no loop. However fast it spins, it need not shorten the steps.
        self.shaping: Array = used[:-1] | (terms.angle @ used > 0)
        self._drive = drive != 0
        self._loops = SparseLoops(terms, loops, pose, self._basis)

    def arcs(self, tangent: Array) -> Iterator[SeriesArc]:
        """Follow the curve from the pose, until it ends in a point that no smooth branch leaves."""
        guess = np.zeros((_GUESSED, len(self._basis)))
        guess[1] = tangent[self._chosen]
        radius = 0.3
        # The drive sets the pace only where nothing else moves, as in a train of gears on fixed centres.
        still = largest(tangent[self.shaping]) < 1e-10 * largest(tangent)
        paced = self.shaping | (self._drive & still)
        while radius > _NARROWEST:
            pace = largest((guess[1] @ self._basis)[paced])
            guess = guess * ((radius / pace) ** _POWERS[:_GUESSED])[:, None]
            found = self._expand(guess, paced)
            if found is None:
                radius *= 0.55
                continue
            series, tail = found
            whole = series @ self._basis
            whole[0] += self._pose
            yield SeriesArc(whole)
            guess = _RECENTRE @ series
            growth = 1.6 if tail < 1e-4 else (0.01 / tail) ** (1 / 22)
            radius = min(_WIDEST, radius * growth)

    def _expand(self, guess: Array, paced: Array) -> tuple[Array, float] | None:
        """The series near a guess, and its last terms over those allowed; None if it does not converge."""
        across = ((guess[1] @ self._basis) * paced) @ self._basis.T
        across /= np.linalg.norm(across)
        z = mixed(_ON_CIRCLE[:, :_GUESSED], guess)
        levels = guess[0] @ across + _ROUND * (guess[1] @ across)
        size, last = largest(guess[1]), math.inf
        for _ in range(9):
            step = self._loops.newton_step(z, across, z @ across - levels)
            length = largest(step)
            if not length < min(size, 2 * last):
                return None
            z, last = z - step, length
            if length < 1e-8 * size + 10 * _ROUNDING / size:
                break
        else:
            return None
        series = _TRANSFORM.real @ z.real - _TRANSFORM.imag @ z.imag
        sizes = np.abs(series).max(axis=1) / max(1.0, size)
        allowed = max(_CONVERGED, _ROUNDING / size)
        tail = largest(sizes[ORDER - 4 : ORDER + 4]) / allowed
        # The last rows are really the negative powers, which only a singularity inside the circle has.
        if tail > 1 or largest(sizes[ORDER:]) > max(_MEETING, allowed):
            return None
        return series[:ORDER], tail
