"""The other parts that a link's number could be taken to belong to. Paper millimetres."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

from kinedraft.mechanism.model import GROUND, Body
from kinedraft.sheets.drawing.obstacles import nearest_on
from kinedraft.sheets.linkage.places import Place
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.tracks import is_annulus

_OFF_A_SHAPE = 5.0  # from the edge of a wheel or plate
_OFF_A_BLOCK = 13.0  # from its pin


class Rivals:
    def __init__(self, pose: Pose, scale: float, body: Body) -> None:
        self._pose, self._scale, self._body = pose, scale, body
        self._others = [b for b in pose.mechanism.bodies.values() if b.kind != "ground" and b is not body]

    def shape_cost(self, at: complex) -> float:
        """Of a place on or by a wheel, a plate, or a block that the link is not pinned to."""
        depths = [radius - abs(at - centre) for centre, radius in self._wheels]
        depths += [min(((at - start) * back).imag for start, back in edges) for edges in self._plates]
        cost = sum(2.0 * (depth > -_OFF_A_SHAPE) + 2.0 * (depth > 0) for depth in depths)
        return cost + sum(max(_OFF_A_BLOCK - abs(at - block), 0.0) for block in self._blocks)

    def off_bars(self, places: Iterable[Place], reach: float) -> Iterator[Place]:
        """With the cost of lying within this reach of a bar."""
        scale = self._scale
        bars = [(start / scale, end / scale) for body in self._others for start, end in self._pose.bars(body)]
        for place in places:
            gap = min([reach, *[abs(nearest_on(*bar, place.centre) - place.centre) for bar in bars]])
            yield place._replace(cost=place.cost + 0.8 * (reach - gap)) if gap < reach else place

    @cached_property
    def _wheels(self) -> list[tuple[complex, float]]:
        pose = self._pose
        return [
            (pose.centre(disc) / self._scale, disc.radius / self._scale)
            for disc in pose.mechanism.discs.values()
            if disc.body not in (GROUND, self._body.name) and not is_annulus(pose, disc)
        ]

    @cached_property
    def _plates(self) -> list[list[tuple[complex, complex]]]:
        """For each edge its start, and the turn that lays it along x with the plate above."""
        pose = self._pose
        outlines = (pose.outline(b) for b in self._others if len(b.points) > 2 and not pose.bent(b))
        return [
            [(a / self._scale, abs(b - a) / (b - a)) for a, b in pairwise(corners + corners[:1])]
            for corners in outlines
            if len(corners) > 2
        ]

    @cached_property
    def _blocks(self) -> list[complex]:
        ends = {*self._body.points, self._body.aims_at}
        pins = (slider.pin for slider in self._pose.mechanism.sliders.values() if slider.pin not in ends)
        return [self._pose.points[pin] / self._scale for pin in pins]
