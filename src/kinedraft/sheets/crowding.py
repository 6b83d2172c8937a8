"""How large a linkage must be drawn for its symbols to stand clear of each other."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.page.bounds import around
from kinedraft.sheets.accuracy import side_for_crank

# Millimetres on paper.
_CRANK = 18.0
_CRANK_WITH_BLOCK = 25.0  # on its pin
_PIVOTS = 16.0  # between two of them, for their brackets
_WHEEL = 12.0  # the radius of one that has a bracket inside it
_PER_LINK = 14.0  # of the longer side
_MOST = 160.0  # a longer side than this would leave no room for even one polygon


def clear_side(mechanism: Mechanism, extent: Sequence[complex]) -> float:
    """The longer side of its diagram."""
    box = around(extent)
    gaps = (abs(a - b) for a, b in combinations(mechanism.ground.points.values(), 2))
    pivots = [_PIVOTS * max(box.width, box.height) / gap for gap in gaps if gap]
    radii = (disc.radius for disc in mechanism.discs.values() if disc.centre in mechanism.ground.points)
    wheels = [_WHEEL * max(box.width, box.height) / r for r in radii if r]
    links = _PER_LINK * len(mechanism.bodies)
    driven = {point for drive in mechanism.drives for point in mechanism.bodies[drive.body].points}
    slotted = any(slider.pin in driven and slider.guide != GROUND for slider in mechanism.sliders.values())
    crank = side_for_crank(mechanism, extent, _CRANK_WITH_BLOCK if slotted else _CRANK)
    return min(max(crank, links, *pivots, *wheels), _MOST)
