"""Newton steps at many complex poses at once, at a cost that grows with the links and not their cube.

A loop holds few terms, and most loops bring in only two new unknowns. So the Jacobian is kept as its
non-zero entries, and solved a group of loops at a time, in the order in which the groups can be closed.
"""

from __future__ import annotations

import numpy as np

from kinedraft.analytic.equations import Array, Terms

_GROUP = 8  # unknowns: smaller groups are merged, since a call to numpy costs more than they do


def free_unknowns(linear: Array) -> tuple[Array, list[int]]:
    """The motions that linear equations allow: a row for each unknown that can be chosen, and which it is."""
    count = linear.shape[1]
    basis, chosen = np.eye(count), list(range(count))
    for equation in linear:
        slopes = basis @ equation
        pivot = int(np.abs(slopes).argmax()) if chosen else 0
        if chosen and abs(slopes[pivot]) > 1e-12:
            basis = np.delete(basis - np.outer(slopes / slopes[pivot], basis[pivot]), pivot, axis=0)
            del chosen[pivot]
    return basis, chosen


class SparseLoops:
    """The loops as functions of z, at the pose `pose + z · basis`. They leave one freedom."""

    def __init__(self, terms: Terms, loops: Array, pose: Array, basis: Array) -> None:
        self._angle, self._reach = pose @ terms.angle, pose @ terms.travel + terms.fixed
        self._turning, self._sliding = basis @ terms.angle, basis @ terms.travel
        # A fast gear is in no loop, and at a complex angle its term would overflow.
        self._turning[:, np.abs(loops).max(axis=0, initial=0.0) <= 1e-13] = 0.0
        # A term gives a loop's row `reach (a cos θ − b sin θ)`, which holds for complex θ as well.
        a, b = loops.real, loops.imag
        self._rows = np.concatenate([a.T, -b.T])
        weights = np.hstack([-b, -a, a, -b])
        moved_by = np.hstack([self._turning, self._turning, self._sliding, self._sliding])
        row, feature = np.nonzero(weights)
        column, entry = np.nonzero(moved_by[:, feature])
        row, feature = row[entry], feature[entry]
        self._shape = len(loops), len(basis)
        pattern = np.zeros(self._shape, bool)
        pattern[row, column] = True
        self._groups = _groups(pattern)
        place = row * len(basis) + column
        order = np.argsort(place, kind="stable")
        self._places, self._starts = np.unique(place[order], return_index=True)
        self._features = feature[order]
        self._weights = (weights[row, feature] * moved_by[column, feature])[order]

    def newton_step(self, z: Array, across: Array, excess: Array) -> Array:
        """What to take from each row of z to close the loops and take `excess` from `z · across`."""
        reach = self._reach + mixed(z, self._sliding)
        turn = np.exp(1j * (self._angle + mixed(z, self._turning)))
        back = 1 / turn
        cos, sin = (turn + back) * 0.5, (turn - back) * -0.5j
        features = np.hstack([reach * cos, reach * sin, cos, sin])
        residual = mixed(features[:, : len(self._rows)], self._rows)
        jacobian = np.zeros((len(z), *self._shape), complex)
        if len(self._places):
            entries = np.add.reduceat(features[:, self._features] * self._weights, self._starts, axis=1)
            jacobian.reshape(len(z), -1)[:, self._places] = entries
        try:
            return self._solve(jacobian, residual, across, excess)
        except np.linalg.LinAlgError:
            return np.full_like(z, np.nan)

    def _solve(self, jacobian: Array, residual: Array, across: Array, excess: Array) -> Array:
        count, free = len(residual), self._shape[1]
        # One step that closes the loops and one that leaves them as they are; `across` fixes their mixture.
        steps = np.zeros((count, free, 2), complex)
        known = np.stack([residual, np.zeros_like(residual)], axis=2)
        (rows, columns), *later = self._groups
        lead = across[columns] if across[columns].any() else np.ones(len(columns))
        first = np.concatenate([jacobian[:, rows][..., columns], np.tile(lead, (count, 1, 1))], axis=1)
        steps[:, columns] = _solved(first, np.hstack([known[:, rows], np.tile([0, 1], (count, 1, 1))]))
        for rows, columns in later:
            slopes = jacobian[:, rows]
            steps[:, columns] = _solved(slopes[..., columns], known[:, rows] - slopes @ steps)
        closing, along = steps[..., 0], steps[..., 1]
        step: Array = closing + along * ((excess - closing @ across) / (along @ across))[:, None]
        return step


def mixed(z: Array, matrix: Array) -> Array:
    """`z @ matrix` for a real matrix. A complex product this small is slowed by being given to threads."""
    product: Array = z.real @ matrix + 1j * (z.imag @ matrix)
    return product


def _solved(matrix: Array, known: Array) -> Array:
    """By least squares where redundant links give more equations than unknowns."""
    if matrix.shape[1] != matrix.shape[2]:
        adjoint = matrix.conj().swapaxes(1, 2)
        matrix, known = adjoint @ matrix, adjoint @ known
    return np.linalg.solve(matrix, known)


def _groups(pattern: Array) -> list[tuple[Array, Array]]:
    """Rows and columns in the order of solving. Only the first group has a freedom.

    Groups are peeled off the far end: two unknowns that are in just one loop are what that loop gives.
    """
    rows, columns = np.ones(pattern.shape[0], bool), np.ones(pattern.shape[1], bool)
    in_loop = pattern[::2] | pattern[1::2]
    peeled: list[tuple[list[int], list[int]]] = []
    while columns.sum() > _GROUP:
        present = in_loop & rows[::2, None] & columns
        own = present & (present.sum(axis=0) == 1)
        last = np.flatnonzero(own.sum(axis=1) == 2)
        if not len(last):
            break
        if not peeled or len(peeled[0][1]) >= _GROUP:
            peeled.insert(0, ([], []))
        loop = int(last[-1])
        peeled[0][0].extend((2 * loop, 2 * loop + 1))
        peeled[0][1].extend(np.flatnonzero(own[loop]))
        rows[2 * loop : 2 * loop + 2] = columns[own[loop]] = False
    return [(np.flatnonzero(rows), np.flatnonzero(columns)), *((np.array(r), np.array(c)) for r, c in peeled)]
