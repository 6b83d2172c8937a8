"""The places for a wheel's name and number. Paper millimetres."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping

from kinedraft.mechanism.model import GROUND, Disc
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.linkage.gears import RIM, shows_teeth, tooth_depth
from kinedraft.sheets.linkage.places import LEADERS, WAYS, Place, off, on_leaders
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import HATCH
from kinedraft.sheets.linkage.tracks import is_annulus

_HUB = 7.0  # from a wheel's centre, for its bracket and letter


class Wheels:
    def __init__(self, figure: Figure, pose: Pose, teeth: Mapping[str, float]) -> None:
        """`teeth` has the direction of one tooth of each gear."""
        self._figure, self._teeth = figure, teeth
        discs = pose.mechanism.discs.values()
        self._circles = {
            disc: (pose.centre(disc) / figure.scale, disc.radius / figure.scale) for disc in discs
        }
        self._hollow = {disc for disc in discs if is_annulus(pose, disc)}

    def depth(self, disc: Disc) -> float:
        """How far its teeth reach from the pitch circle."""
        return tooth_depth(self._figure, disc) / self._figure.scale

    def outer_radius(self, disc: Disc) -> float:
        """With its teeth; or for an annulus, with its rim and any hatching."""
        radius = self._circles[disc][1]
        if disc not in self._hollow:
            return radius + 0.8 * self.depth(disc)
        fixed = disc.body == GROUND
        return (
            radius + self.depth(disc) + HATCH * fixed + RIM * (shows_teeth(self._figure, disc) or not fixed)
        )

    def cover(self, at: complex, margin: float, but: str = GROUND) -> bool:
        """Whether a place is on a moving wheel, or within a margin of one, other than those of one link."""
        return any(
            abs(at - centre) < radius + margin
            for disc, (centre, radius) in self._circles.items()
            if disc.body not in (but, GROUND) and disc not in self._hollow
        )

    def holds(self, disc: Disc, label: Label) -> bool:
        """Whether there is likely to be room for some words inside it."""
        inner = self._circles[disc][1] - self.depth(disc)
        return disc not in self._hollow and inner > 2 * label.half.real + _HUB

    def places(self, disc: Disc, label: Label) -> Iterator[Place]:
        """Within its rim and on no other wheel; or outside."""
        centre, radius = self._circles[disc]
        smaller = [(c, r) for d, (c, r) in self._circles.items() if d.body == disc.body and r < radius]
        liked = min(max(radius / 6, 2.0), 6.0)
        tight = 4.0 * (label.half.real > 5 and not self.holds(disc, label))
        for way in WAYS:
            taste = 0.3 * abs(way - WAYS[2 if label.ringed else 4])
            for gap in () if disc in self._hollow else (2.2, 1.2, 6.0):
                at = centre + way * (radius - self.depth(disc)) + off(label, -way, gap)
                if ((at - centre) / way).real > 0:
                    taken = self.cover(at, 0.0, disc.body) or any(abs(at - c) < r for c, r in smaller)
                    yield Place(at, taste + 0.2 * abs(gap - liked) + tight + 9 * taken)
            way = self._to_a_tooth(disc, way)
            rim = centre + way * self.outer_radius(disc)
            near = [Place(rim + off(label, way, 1.4), 2.5)] * label.ringed
            for place in near + on_leaders(label, [rim], [way], LEADERS[:2]):
                over = self.cover(place.centre, 3.5, disc.body) or self.cover(rim, 3.5, disc.body)
                yield place._replace(cost=place.cost + taste + 8 * over)

    def _to_a_tooth(self, disc: Disc, way: complex) -> complex:
        """The nearest direction in which a leader does not point into a gap."""
        if not shows_teeth(self._figure, disc):
            return way
        past = math.remainder(cmath.phase(way) - self._teeth[disc.name], math.tau / disc.teeth)
        return way * cmath.rect(1, -past)
