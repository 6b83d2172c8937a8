"""The classical four-link chains, recognised from their joints whatever the names, order or orientation.

`four_bars` and its like list the loops through the ground that a mechanism contains, the driven ones
first. `four_bar` and its like give the one loop that is the whole mechanism, or None.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple, TypeVar

from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism, Slider
from kinedraft.mechanism.topology import pair_counts

_Loop = TypeVar("_Loop")


class Bar(NamedTuple):
    """A body between two of its pins."""

    body: str
    start: str
    end: str
    length: float
    angle: float  # from the body's +x to the direction from start to end

    def reversed(self) -> Bar:
        return Bar(self.body, self.end, self.start, self.length, self.angle + cmath.pi)


class FourBar(NamedTuple):
    """The crank is the driven link, or else the one that is not the output. It need not turn fully."""

    frame: Bar  # from the crank's pivot to the follower's
    crank: Bar  # from its pivot
    coupler: Bar  # from the crank to the follower
    follower: Bar  # from its pivot


class SliderCrank(NamedTuple):
    crank: Bar  # from its pivot
    rod: Bar  # from the crank to the block
    slider: Slider
    through: complex  # the point that the slider's position is measured from
    direction: complex  # of the line of stroke; unit
    offset: float  # of the line of stroke, to the left of the crank's pivot


class InvertedSliderCrank(NamedTuple):
    """A slot that turns: the slotted lever, the oscillating cylinder and the Whitworth's first loop."""

    frame: Bar  # from the crank's pivot to the other fixed pivot
    crank: Bar  # from its pivot
    lever: str  # the body that carries the slot
    pivot: str  # the lever's pin: fixed, or the crank pin where the block is the one that swings
    slider: Slider
    through: complex  # the point that the slider's position is measured from, in the lever's axes
    direction: complex  # of the slot, in the lever's axes; unit
    offset: float  # of the slot, to the left of the lever's pin

    @property
    def swinging_block(self) -> bool:
        """Whether the block is pinned to the ground and the lever to the crank."""
        return self.pivot == self.crank.end


def four_bar(mechanism: Mechanism) -> FourBar | None:
    return _whole(mechanism, four_bars(mechanism))


def slider_crank(mechanism: Mechanism) -> SliderCrank | None:
    return _whole(mechanism, slider_cranks(mechanism))


def four_bars(mechanism: Mechanism) -> list[FourBar]:
    found = []
    for crank, follower in combinations(cranks(mechanism), 2):
        frame = _bar(mechanism, GROUND, crank.start, follower.start)
        if frame is not None and crank.body != follower.body:
            couplers = _rods(mechanism, crank, follower.end)
            found += [FourBar(frame, crank, bar, follower) for bar in couplers if bar.body != follower.body]
    return found


def slider_cranks(mechanism: Mechanism) -> list[SliderCrank]:
    found = []
    for crank in cranks(mechanism):
        for slider in mechanism.sliders.values():
            if isinstance(slider.track, BodyLine) and slider.guide == GROUND:
                through, direction = slider.track.within(mechanism.ground)
                offset = _offset(mechanism, through, direction, mechanism.ground.points[crank.start])
                rods = _rods(mechanism, crank, slider.pin)
                found += [SliderCrank(crank, rod, slider, through, direction, offset) for rod in rods]
    return found


def inverted_slider_cranks(mechanism: Mechanism) -> list[InvertedSliderCrank]:
    found = []
    fixed = mechanism.ground.points
    for crank in cranks(mechanism):
        for slider in mechanism.sliders.values():
            lever = mechanism.bodies[slider.guide]
            if not isinstance(slider.track, BodyLine) or lever.name in (GROUND, crank.body):
                continue
            if slider.pin == crank.end:
                pins = [(point, point) for point in lever.points if point in fixed]
            else:
                pins = [(crank.end, slider.pin)] if slider.pin in fixed and crank.end in lever.points else []
            through, direction = slider.track.within(lever)
            for pivot, far in pins:
                if frame := _bar(mechanism, GROUND, crank.start, far):
                    slot = through, direction, _offset(mechanism, through, direction, lever.points[pivot])
                    found.append(InvertedSliderCrank(frame, crank, lever.name, pivot, slider, *slot))
    return found


def _whole(mechanism: Mechanism, loops: list[_Loop]) -> _Loop | None:
    alone = len(mechanism.bodies) == 4 and pair_counts(mechanism) == (4, 0) and not mechanism.contacts
    return loops[0] if alone and loops else None


def _bar(mechanism: Mechanism, body: str, start: str, end: str) -> Bar | None:
    points = mechanism.bodies[body].points
    span = points[end] - points[start]
    return Bar(body, start, end, abs(span), cmath.phase(span)) if abs(span) > 1e-12 * mechanism.size else None


def cranks(mechanism: Mechanism) -> list[Bar]:
    """Every arm from a fixed pivot to a moving pin: the driven ones first, and the output last."""
    fixed = mechanism.ground.points
    arms = [
        _bar(mechanism, body.name, pivot, pin)
        for body in mechanism.bodies.values()
        for pivot in body.points
        if pivot in fixed and body.kind not in ("ground", "block")
        for pin in body.points
        if pin not in fixed and len(mechanism.carriers[pin]) > 1
    ]
    driven = {drive.body for drive in mechanism.drives}
    return sorted(filter(None, arms), key=lambda arm: (arm.body not in driven, arm.body == mechanism.output))


def _rods(mechanism: Mechanism, crank: Bar, far: str) -> Iterator[Bar]:
    """The other links that join a crank's pin to another point."""
    for name in mechanism.carriers[crank.end]:
        body = mechanism.bodies[name]
        joins = name != crank.body and body.kind != "block" and far in body.points
        if joins and (bar := _bar(mechanism, name, crank.end, far)):
            yield bar


def _offset(mechanism: Mechanism, through: complex, direction: complex, pivot: complex) -> float:
    offset = ((through - pivot) / direction).imag
    return offset if abs(offset) > 1e-12 * mechanism.size else 0.0
