"""A link that runs over another link's pin goes round it in a small arc, so that it does not look pinned."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

from kinedraft.board.facts import Name, opening, phrase
from kinedraft.mechanism.roles import body_name
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.pose import Pose

# Millimetres on paper.
_TOUCHING = 1.6  # from the centre of a pin to the middle of a line
_RADIUS = 2.3
_CENTRAL = 0.5  # so near the centre, the arc may take either side


def bridged(figure: Figure, pose: Pose, body: str, corners: Sequence[complex]) -> list[complex]:
    """The same line through the corners, with an arc round each point that is not this link's own."""
    mechanism = pose.mechanism
    own = {*mechanism.bodies[body].points, *(s.pin for s in mechanism.sliders.values() if s.guide == body)}
    others = [point for point in pose.points if point not in own]
    path, radius = [corners[0]], figure.mm(_RADIUS)
    for start, end in pairwise(corners):
        length, free = abs(end - start), 0.0
        way = (end - start) / length if length else 1 + 0j
        places = {point: (pose.points[point] - start) / way for point in others}
        for point in sorted(others, key=lambda point: places[point].real):
            at = places[point]
            if abs(at.imag) < figure.mm(_TOUCHING) and free + 1.4 * radius < at.real < length - 1.4 * radius:
                side = -at.imag
                if abs(side) < figure.mm(_CENTRAL):
                    # A pivot's bracket will want the side that is free of links.
                    side = sum((arm / way).imag for arm in pose.arms(point))
                    side *= 1 if point in mechanism.ground.points else -1
                    if corners[3:]:
                        side = sum((corner - start) / way for corner in corners).imag  # into a plate
                if not figure.window:
                    figure.notes.append(
                        phrase("{} passes behind {}.", opening(body_name(mechanism, body)), Name(point))
                    )
                path += [start + way * place for place in _arc(at, radius, side >= 0)]
                free = at.real + 0.6 * radius
        path.append(end)
    return path


def _arc(centre: complex, radius: float, above: bool) -> list[complex]:
    """From the real axis and back to it, from left to right."""
    right = math.asin(-centre.imag / radius)
    left = (math.pi if above else -math.pi) - right
    return [centre + cmath.rect(radius, left + (right - left) * k / 12) for k in range(13)]
