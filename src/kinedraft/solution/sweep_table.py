"""A smooth motion tabulated at very many equal steps, at the cost of a few matrix products.

The steps are taken in blocks. The motion is worked out in full at a few Chebyshev points of each block,
and the one interpolation matrix, the same for every block, gives the rest to rounding accuracy. A block
that a polynomial does not fit that well, as next to a limit position, is worked out step by step.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from kinedraft.analytic.equations import Array

Column = tuple[str, str, int]  # the kind of thing, its name, and the order of the derivative
Evaluate = Callable[[Array], dict[Column, Array]]

_NODES = 10
_BLOCKS = 256  # in a whole sweep, while that leaves them between these lengths:
_SHORTEST, _LONGEST = 2 * _NODES, 4096
_BATCH = 4096  # steps worked out in full at a time, which bounds the working memory


def tabulate(evaluate: Evaluate, values: Array, size: float, steps: int) -> dict[Column, Array]:
    """Every column at equally spaced values, which are some or all of a sweep of `steps`."""
    table = {key: np.empty(len(values), column.dtype) for key, column in evaluate(values[:1]).items()}
    length = min(steps // _BLOCKS, _LONGEST)
    remaining = np.ones(len(values), bool)
    if length >= _SHORTEST:
        whole, stride = len(values) // length * length, _BATCH // _NODES * length
        for begin in range(0, whole, stride):
            part = slice(begin, min(begin + stride, whole))
            blocks = {key: column[part].reshape(-1, length) for key, column in table.items()}
            fits = _interpolate(evaluate, values[part].reshape(-1, length), blocks, size)
            remaining[part] = np.repeat(~fits, length)
    rows = np.flatnonzero(remaining)
    for begin in range(0, len(rows), _BATCH):
        batch = rows[begin : begin + _BATCH]
        for key, column in evaluate(values[batch]).items():
            table[key][batch] = column
    return table


def _interpolate(evaluate: Evaluate, values: Array, blocks: dict[Column, Array], size: float) -> Array:
    """Fill the blocks, a row each, and say which of them the polynomial fits."""
    degrees = np.arange(_NODES)
    angles = np.pi * (degrees + 0.5) / _NODES
    to_series = np.cos(np.outer(angles, degrees)) * np.where(degrees, 2, 1) / _NODES
    to_steps = np.cos(np.outer(degrees, np.arccos(np.linspace(-1, 1, values.shape[1]))))
    first, last = values[:, :1], values[:, -1:]
    fits = np.ones(len(values), bool)
    for key, column in evaluate(((first + last + (last - first) * np.cos(angles)) / 2).ravel()).items():
        series = column.reshape(-1, _NODES) @ to_series
        np.matmul(series, to_steps.astype(series.dtype, copy=False), out=blocks[key])
        if key[2] == 0:
            # The rates have the same singularities as the positions, and no natural size to judge them by.
            rounding = 1e-12 * (1.0 if key[0] == "body" else size) + 1e-14 * np.abs(series[:, 0])
            fits &= np.abs(series[:, -2:]).max(axis=1) < rounding
    return fits
