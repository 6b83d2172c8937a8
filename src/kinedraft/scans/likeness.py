"""Whether two pictures are of one piece of paper.

Two good drawings of one problem are alike to half a millimetre, but their lettering and the ends of their
lines are not. Two scans of one page agree in all of it.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_CELL = 0.25  # millimetres
_ROW = 4096  # cells
_NEIGHBOURS = np.array([row * _ROW + column for row in (-1, 0, 1) for column in (-1, 0, 1)], np.int32)
_SAME = 0.95  # of the firm ink of each lies on ink of the other
_LEAST = 60  # cells of ink: with less, any two pages are alike


class InkPattern(NamedTuple):
    """The cells of the page that hold pencil, in order."""

    firm: NDArray[Any]
    every: NDArray[Any]

    @property
    def is_empty(self) -> bool:
        return len(self.firm) < _LEAST

    def same_as(self, other: InkPattern) -> bool:
        if self.is_empty or other.is_empty:
            return False
        # A few cells tell most pairs apart.
        if _share_on(self.firm[:: len(self.firm) // 40], other.every) < 0.8:
            return False
        return min(_share_on(self.firm, other.every), _share_on(other.firm, self.every)) > _SAME


def pattern_of(places: NDArray[Any], strengths: NDArray[Any]) -> InkPattern:
    cells = (places.imag // _CELL * _ROW + places.real // _CELL).astype(np.int32)
    firm = strengths > max(0.5 * np.percentile(strengths, 90) if len(cells) else 0, 0.006)
    return InkPattern(np.unique(cells[firm]), np.unique(cells))


def _share_on(cells: NDArray[Any], others: NDArray[Any]) -> float:
    near = cells[:, None] + _NEIGHBOURS
    return float((others.take(np.searchsorted(others, near), mode="clip") == near).any(axis=1).mean())
