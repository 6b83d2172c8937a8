"""The one form that every constraint takes, with its exact derivatives.

The unknowns `q` are angles and travels. Each gives one term: `exp(iθ)` for an angle, and `s·exp(iθ)`
for a travel `s` along a track whose body is at the angle θ. A last term is the constant 1. Any point
is a fixed linear combination of the terms, and any equation is

    Re(of_terms · terms(q)) + of_unknowns · q = constant.

Every function here takes one `q`, or a stack of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.frozen import frozen

Array = NDArray[Any]

# The equations are scaled to the mechanism's size, so these are pure numbers.
SINGULAR = 1e-7  # a singular value below this is zero: rounding alone moves a double root by 1e-8
SATISFIED = 1e-11


class Terms:
    """The terms as functions of the unknowns."""

    def __init__(self, turned_by: Sequence[int | None], travels: Sequence[bool]) -> None:
        count = len(turned_by)
        self.angle = np.zeros((count, count + 1))
        for term, unknown in enumerate(turned_by):
            if unknown is not None:
                self.angle[unknown, term] = 1.0
        self.travels = np.array(travels, dtype=bool)
        self.travel = np.eye(count, count + 1) * self.travels[:, None]
        self.fixed = 1.0 - self.travel.sum(axis=0)

    def polar(self, q: Array) -> tuple[Array, Array]:
        """Each term's signed length and unit direction."""
        return q @ self.travel + self.fixed, np.exp(1j * (q @ self.angle))

    def moving(self, q: Array, rate: Array, acceleration: Array) -> tuple[Array, Array, Array]:
        """The terms and their first two derivatives, given those of the unknowns."""
        reach, turn = self.polar(q)
        slide, omega = rate @ self.travel, rate @ self.angle
        along = acceleration @ self.travel - reach * omega * omega
        across = reach * (acceleration @ self.angle) + 2 * slide * omega
        return reach * turn, (slide + 1j * reach * omega) * turn, (along + 1j * across) * turn


@frozen
class Equations:
    terms: Terms
    of_terms: Array
    of_unknowns: Array
    constant: Array

    @classmethod
    def closing(cls, terms: Terms, vectors: Sequence[Array]) -> Equations:
        """Two equations for each vector that must vanish."""
        count = len(terms.travels)
        rows = np.array([part for row in vectors for part in (row, -1j * row)]).reshape(-1, count + 1)
        return cls(terms, rows, np.zeros((len(rows), count)), np.zeros(len(rows)))

    @classmethod
    def linear(cls, terms: Terms, rows: Sequence[tuple[Array, float]]) -> Equations:
        """One equation for each combination of the unknowns that has a fixed value."""
        count = len(terms.travels)
        matrix = np.array([row for row, _ in rows]).reshape(len(rows), count)
        values = np.array([value for _, value in rows], dtype=float)
        return cls(terms, np.zeros((len(rows), count + 1), complex), matrix, values)

    def __add__(self, other: Equations) -> Equations:
        return Equations(
            self.terms,
            np.concatenate([self.of_terms, other.of_terms]),
            np.concatenate([self.of_unknowns, other.of_unknowns]),
            np.concatenate([self.constant, other.constant]),
        )

    def __len__(self) -> int:
        return len(self.constant)

    def at(self, q: Array) -> tuple[Array, Array]:
        """The residuals and their Jacobian."""
        reach, turn = self.terms.polar(q)
        turned = self.of_terms * turn[..., None, :]
        lengths = reach[..., None, :]
        residual = (turned.real * lengths).sum(axis=-1) + q @ self.of_unknowns.T - self.constant
        by_angle = (turned.imag * lengths) @ self.terms.angle.T
        return residual, turned.real[..., :-1] * self.terms.travels - by_angle + self.of_unknowns

    def curvature(self, q: Array, u: Array, v: Array) -> Array:
        """The residuals' second derivative along two directions: the radial and Coriolis terms."""
        terms = self.terms
        reach, turn = terms.polar(q)
        u_turn, v_turn = u @ terms.angle, v @ terms.angle
        mixed = (u @ terms.travel) * v_turn + (v @ terms.travel) * u_turn
        second: Array = ((1j * mixed - reach * u_turn * v_turn) * turn) @ self.of_terms.T
        return second.real


class Split(NamedTuple):
    """A Jacobian taken apart by its singular values."""

    inverse: Array  # gives the least-norm solution
    free: Array  # rows: the motions that it allows
    repeated: Array  # rows: the combinations of equations that say nothing


def split(jacobian: Array, zero: float = SINGULAR) -> Split:
    left, values, right = np.linalg.svd(jacobian)
    rank = int((values > zero).sum())
    return Split(right[:rank].T @ (left[:, :rank] / values[:rank]).T, right[rank:], left[:, rank:].T)


def obstruction(equations: Equations, q: Array, parts: Split) -> Array:
    """How the motions allowed to first order break the equations at second order.

    Column j belongs to `parts.free[j]`. It is all zero where the pose is not a singular one.
    """
    count = len(parts.free)
    second = equations.curvature(q, parts.free[:, None], parts.free[None, :]) @ parts.repeated.T
    return second.reshape(count, count * len(parts.repeated)).T


def largest(values: Array) -> float:
    return float(np.abs(values).max(initial=0.0))


def newton(equations: Equations, guess: Array) -> Array | None:
    """The solution nearest the guess, by least-norm steps; None where there is none."""
    q = guess
    for _ in range(80):
        residual, jacobian = equations.at(q)
        if largest(residual) < 4e-16:
            return q
        step = np.linalg.lstsq(jacobian, residual, rcond=1e-9)[0]
        length = largest(step)
        if length > 1e-9 and largest(residual) < 4e-15:
            return q  # at a double root, where a further step would only magnify rounding
        q = q - step * (0.5 / max(length, 0.5))
        if length < 1e-13:
            break
    return q if largest(equations.at(q)[0]) < SATISFIED else None


def onto_double_root(equations: Equations, solution: Array) -> Array:
    """Restore the digits that Newton's method loses where two solutions merge, as at a toggle.

    The root is then where the Jacobian is singular, which is a well-conditioned thing to look for.
    """
    q = solution
    for _ in range(4):
        residual, jacobian = equations.at(q)
        parts = split(jacobian, 10 * SINGULAR)
        if not (len(parts.free) and len(parts.repeated)):
            return solution
        slopes = (parts.repeated @ jacobian @ parts.free.T).T.ravel()
        shift = split(obstruction(equations, q, parts), 1e-4).inverse @ slopes
        q = q - shift @ parts.free - parts.inverse @ residual
    return q if largest(equations.at(q)[0]) < 2e-14 + largest(equations.at(solution)[0]) else solution
