"""The quick-return mechanisms that the textbooks design by compass, and the sizes that each is known by."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from typing import Literal, NamedTuple

from kinedraft.mechanism.model import BodyLine, Mechanism
from kinedraft.mechanism.recognise import Bar
from kinedraft.mechanism.subchains import RodSubchain, SlotSubchain, subchains_to
from kinedraft.mechanism.topology import output_body

Family = Literal["slotted lever", "Whitworth", "slider-crank", "crank-rocker"]
_SQUARE = 1e-9


class QuickReturn(NamedTuple):
    family: Family
    centre: str  # the crank's pivot
    pin: str  # the crank pin
    pivot: str  # of the lever or the rocker; none for a slider-crank
    end: str  # the output's point whose two extreme places are drawn; a lever may have none
    sizes: Mapping[str, float]  # of the "crank", "frame", "arm" (from pivot to end), "rod" and "offset"
    bend: float = 0.0  # from a lever's slot to its arm


class Design(NamedTuple):
    """What is wanted of one. It has the stroke or the swing that its construction needs."""

    linkage: QuickReturn
    sought: frozenset[str]  # the sizes to be found
    timing: tuple[str, float] | None  # the kind of quantity that gives the time ratio, and its value
    stroke: float | None
    swing: float | None

    @property
    def lead(self) -> float | None:
        """The angle θ by which the crank's turn on the slow stroke is more than 180°."""
        if self.timing is None:
            return None
        kind, value = self.timing
        return math.pi * (value - 1) / (value + 1) if kind == "time_ratio" else abs(value - math.pi)


def quick_return(mechanism: Mechanism, tracing: str | None) -> QuickReturn | None:
    """`tracing` is the point whose stroke is given, if that is not the output's."""
    output = output_body(mechanism)
    chain = subchains_to(mechanism, output) if output and len(mechanism.drives) == 1 else ()
    if len(chain) == 1 and isinstance(chain[0], RodSubchain):
        return _with_rod(mechanism, chain[0]) if tracing in (None, chain[0].rod.end) else None
    if not chain or not isinstance(slot := chain[0], SlotSubchain) or slot.pivot is None or slot.offset:
        return None
    fixed, lever, crank = mechanism.ground.points, mechanism.bodies[slot.output], slot.crank
    family: Family = "slotted lever"
    centres, end = fixed[crank.start] - fixed[slot.pivot], tracing or ""
    if chain[1:]:
        ram = chain[1]
        if chain[2:] or not isinstance(ram, RodSubchain) or ram.arm:
            return None
        (through, way), end = _guide(mechanism, ram), ram.crank.end
        if tracing not in (None, ram.rod.end, end) or abs((way / centres).real * centres) > _SQUARE:
            return None
        if abs(((through - fixed[slot.pivot]) / way).imag) < _SQUARE * mechanism.size:
            family = "Whitworth"
    linkage = QuickReturn(
        family, crank.start, crank.end, slot.pivot, end, {"crank": crank.length, "frame": abs(centres)}
    )
    if not end:
        return linkage
    if end not in lever.points:
        return None
    arm = (lever.points[end] - lever.points[slot.pivot]) / slot.direction
    return linkage._replace(sizes={**linkage.sizes, "arm": abs(arm)}, bend=cmath.phase(arm))


def _with_rod(mechanism: Mechanism, chain: RodSubchain) -> QuickReturn:
    crank, fixed = chain.crank, mechanism.ground.points
    sizes = {"crank": crank.length, "rod": chain.rod.length}
    if isinstance(chain.arm, Bar):
        sizes |= {"arm": chain.arm.length, "frame": abs(fixed[chain.arm.start] - fixed[crank.start])}
        return QuickReturn("crank-rocker", crank.start, crank.end, chain.arm.start, chain.rod.end, sizes)
    through, way = _guide(mechanism, chain)
    sizes["offset"] = abs(((through - fixed[crank.start]) / way).imag)
    return QuickReturn("slider-crank", crank.start, crank.end, "", chain.rod.end, sizes)


def _guide(mechanism: Mechanism, chain: RodSubchain) -> tuple[complex, complex]:
    track = next(slider.track for slider in mechanism.sliders.values() if slider.block == chain.output)
    assert isinstance(track, BodyLine)
    return track.within(mechanism.ground)


def has_construction(design: Design) -> bool:
    """Whether the conditions and the sizes sought are those of a textbook construction."""
    family, sought, lead = design.linkage.family, design.sought, design.lead
    if family in ("slotted lever", "Whitworth"):
        angles = [angle for angle in (lead, design.swing) if angle is not None]
        if len(sought & {"crank", "frame"}) != 1 or (family == "Whitworth" and lead is None):
            return False
        if not angles:
            return design.stroke is not None and "arm" not in sought
        return (
            len(angles) == 1 and 0 < angles[0] < math.pi and ("arm" in sought) == (design.stroke is not None)
        )
    if lead is None or len(sought) != 2 or "arm" in sought:
        return False
    if family == "slider-crank":
        return design.stroke is not None and lead > 0
    chord = design.stroke is not None or (design.swing or math.pi) < math.pi
    return chord and (lead > 0 or "frame" not in sought)
