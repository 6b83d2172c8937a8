"""The room that a figure takes, as its reach in sixteen directions, so that two can nest at a slant."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from kinedraft.page.bounds import Box
from kinedraft.sheets.drawing.obstacles import Limit

Floats = NDArray[np.float64]
Places = NDArray[np.complex128]

_COUNT = 16
_SQUARELY = 7.0  # millimetres: a level or upright gap that is wide enough to part two figures by
# Figures that nest are nearly side by side, or nearly one over the other, so slight slants count most.
_WAYS = [1j**k * cmath.rect(1, math.radians(slant)) for k in range(4) for slant in (0, 14, 45, 76)]
_PARTS = [(way.real, way.imag) for way in _WAYS]
_BACK = np.conj(_WAYS)[:, None]


class Hull(NamedTuple):
    reaches: tuple[float, ...]
    box: Box
    hung: complex  # the middle of the top of its caption, or of its foot if it has none

    def moved(self, by: complex) -> Hull:
        x, y = by.real, by.imag
        reaches = [
            reach + x * way.real + y * way.imag for reach, way in zip(self.reaches, _WAYS, strict=True)
        ]
        return Hull(tuple(reaches), self.box.moved(by), self.hung + by)

    @property
    def foot(self) -> complex:
        """The place at its bottom that looks central: between its middle and that of its lower part."""
        left, right = self.reaches[5 * _COUNT // 8], self.reaches[7 * _COUNT // 8]
        return complex((self.box.centre.real + (right - left) / 2**0.5) / 2, self.box.bottom)

    def gaps(self, shifts: Places, other: Hull, other_shifts: Places) -> Floats:
        """The gap for each shift of this (a row) and of the other; negative where they overlap."""
        # Single precision is ample, and twice as quick.
        mine = ((_BACK * shifts).real + self._touching(other)).astype("f")
        theirs = (_BACK * other_shifts).real.astype("f")
        return np.asarray((theirs[:, None, :] - mine[:, :, None]).max(axis=0), float)

    def gaps_to(self, other: Hull, shifts: Places) -> Floats:
        """The same, with this one where it is."""
        return np.asarray(((_BACK * shifts).real - self._touching(other)).max(axis=0))

    def _touching(self, other: Hull) -> Floats:
        return np.add(self.reaches, other.reaches[_COUNT // 2 :] + other.reaches[: _COUNT // 2])[:, None]

    def parting(self, other: Hull) -> tuple[float, Limit]:
        """The widest gap between the two, and a limit down the middle that this one keeps within."""
        facing = other.reaches[_COUNT // 2 :] + other.reaches[: _COUNT // 2]
        gaps = [-theirs - mine for mine, theirs in zip(self.reaches, facing, strict=True)]
        square = max(gaps[:: _COUNT // 4])
        gap = square if square >= _SQUARELY else max(gaps)
        index = gaps.index(gap)
        return max(gaps), (_WAYS[index], self.reaches[index] + gap / 2 - min(1.5, gap / 4))


def hull_of(points: Sequence[complex] | NDArray[np.complex128]) -> Hull:
    return hull_reaching((_BACK * np.asarray(points if len(points) else [0j])).real.max(axis=1).tolist())


def hull_reaching(reaches: Sequence[float], hung: complex | None = None) -> Hull:
    right, top, left, bottom = reaches[:: _COUNT // 4]
    return Hull(
        tuple(reaches),
        Box(-left, -bottom, right, top),
        complex((right - left) / 2, -bottom) if hung is None else hung,
    )


def with_caption(figure: Hull, caption: Box) -> Hull:
    left, bottom, right, top = caption
    reaches = [
        max(reach, x * (right if x > 0 else left) + y * (top if y > 0 else bottom))
        for reach, (x, y) in zip(figure.reaches, _PARTS, strict=True)
    ]
    return hull_reaching(reaches, complex((left + right) / 2, top))


def cut_to(box: Box, limits: Sequence[Limit]) -> list[complex]:
    """The corners of what is left of the box within the limits."""
    far = 1e4
    left: shapely.Geometry = shapely.box(*box)
    for way, reach in limits:
        if all((corner * way.conjugate()).real <= reach for corner in box.corners):
            continue
        side = [way * (reach + corner) for corner in (1j * far, -1j * far, -far - 1j * far, -far + 1j * far)]
        left = shapely.intersection(left, shapely.polygons([(at.real, at.imag) for at in side]))
    return [complex(x, y) for x, y in shapely.get_coordinates(left)[:-1]]


def limits_of(box: Box) -> list[Limit]:
    return [(1, box.right), (1j, box.top), (-1, -box.left), (-1j, -box.bottom)]
