"""Cutting lines and shaded areas off at the round window of a detail."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise

_SIDES = 48


def clip_line(points: list[complex], centre: complex, radius: float) -> list[list[complex]]:
    """The parts of a chain of straight lines that lie within a circle."""
    parts: list[list[complex]] = []
    for start, end in pairwise(points):
        if start == end:
            continue
        middle = (centre - start) / (end - start)
        square = (radius / abs(end - start)) ** 2 - middle.imag**2
        half = math.sqrt(max(square, 0.0))
        enters, leaves = max(middle.real - half, 0.0), min(middle.real + half, 1.0)
        if enters < leaves:
            last = end if leaves == 1 else start + (end - start) * leaves
            if parts and enters == 0 and parts[-1][-1] == start:
                parts[-1].append(last)
            else:
                parts.append([start + (end - start) * enters, last])
    return parts


def clip_outline(corners: list[complex], centre: complex, radius: float) -> list[complex]:
    """The part of an area that lies within a circle."""
    for side in range(_SIDES):
        back, kept = cmath.rect(1, math.tau * side / _SIDES), []
        for start, end in pairwise(corners + corners[:1]):
            before, after = (((point - centre) * back).real - radius for point in (start, end))
            if before <= 0:
                kept.append(start)
            if before * after < 0:
                kept.append(start + (end - start) * before / (before - after))
        corners = kept
    return corners
