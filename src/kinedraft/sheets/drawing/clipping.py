"""Cutting lines and shaded areas off at the round window of a detail."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

import numpy as np
import shapely


def clip_line(points: Sequence[complex], centre: complex, radius: float) -> list[list[complex]]:
    """The parts of a chain of straight lines that lie within a circle."""
    return _within(shapely.linestrings(_scaled(points, centre, radius)), centre, radius, 1)


def clip_outline(corners: Sequence[complex], centre: complex, radius: float) -> list[list[complex]]:
    """The parts of an area that lie within a circle."""
    area = shapely.make_valid(shapely.polygons(_scaled([*corners, corners[0]], centre, radius)))
    return _within(area, centre, radius, 2)


def _scaled(points: Sequence[complex], centre: complex, radius: float) -> list[tuple[float, float]]:
    return [(at.real, at.imag) for at in ((point - centre) / radius for point in points)]


@cache
def _unit_disc() -> shapely.Geometry:
    return shapely.buffer(shapely.Point(0, 0), 1.0, quad_segs=16)


def _within(shape: shapely.Geometry, centre: complex, radius: float, dimension: int) -> list[list[complex]]:
    parts = shapely.get_parts(shapely.intersection(shape, _unit_disc()))
    return [
        (centre + radius * (shapely.get_coordinates(part) @ np.array([1, 1j]))).tolist()
        for part in parts
        if not part.is_empty and shapely.get_dimensions(part) == dimension
    ]
