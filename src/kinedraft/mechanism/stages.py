"""The way from the drive to the output, where it is a series of the classical four-link loops.

A shaper is a crank and slotted lever, then a slider-crank whose crank is that lever.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from kinedraft.mechanism.model import GROUND, Line, Mechanism
from kinedraft.mechanism.recognise import Bar, cranks, four_bars, inverted_slider_cranks, slider_cranks

_LONGEST = 3  # stages; the positions to try double with each one


class RodStage(NamedTuple):
    """A crank and a rod, driving a rocker or a slider on a fixed guide."""

    crank: Bar
    rod: Bar
    output: str
    arm: Bar | None  # the rocker, from its pivot; None for a slider

    @property
    def middle(self) -> str:
        return self.rod.body

    @property
    def pivot(self) -> str | None:
        return self.arm.start if self.arm else None


class SlotStage(NamedTuple):
    """A crank whose pin runs along a straight line of the output: a lever, or a yoke on a fixed guide."""

    crank: Bar
    middle: str  # the block, or the rod of an oscillating cylinder
    output: str
    pivot: str | None  # None for a yoke
    direction: complex  # of the line, in the output's axes
    offset: float  # of the line, to the left of the pivot or of the yoke's own pin
    middle_turn: complex  # the middle body's +x in the output's axes


Stage = RodStage | SlotStage


def stages_to(mechanism: Mechanism, output: str) -> tuple[Stage, ...]:
    """The stages from the drive to the output; none where the mechanism is not of that kind."""
    stages = list(_stages(mechanism))
    routes: dict[str, tuple[Stage, ...]] = {mechanism.drives[0].body: ()}
    for _ in range(_LONGEST):
        for stage in [stage for stage in stages if stage.crank.body in routes]:
            routes.setdefault(stage.output, (*routes[stage.crank.body], stage))
    return routes.get(output, ())


def is_whole(mechanism: Mechanism, stages: tuple[Stage, ...]) -> bool:
    """Whether there is nothing besides the stages, which might stop the drive sooner."""
    return len(mechanism.bodies) == 2 + 2 * len(stages) and not mechanism.contacts


def _stages(mechanism: Mechanism) -> Iterator[Stage]:
    for _, crank, coupler, follower in four_bars(mechanism):
        yield RodStage(crank, coupler, follower.body, follower)
        yield RodStage(follower, coupler.reversed(), crank.body, crank)
    for loop in slider_cranks(mechanism):
        yield RodStage(loop.crank, loop.rod, loop.slider.block, None)
    for turning in inverted_slider_cranks(mechanism):
        block, way, pivot = turning.slider.block, turning.direction, turning.frame.end
        if turning.swinging_block:
            yield SlotStage(turning.crank, turning.lever, block, pivot, 1 + 0j, -turning.offset, 1 / way)
        else:
            yield SlotStage(turning.crank, block, turning.lever, pivot, way, turning.offset, way)
    straight = {s.block: (s, s.track) for s in mechanism.sliders.values() if isinstance(s.track, Line)}
    for slider, track in straight.values():
        if slider.guide in straight and straight[slider.guide][0].guide == GROUND:
            through, way = track.within(mechanism.bodies[slider.guide])
            for crank in cranks(mechanism):
                if crank.end == slider.pin:
                    yield SlotStage(crank, slider.block, slider.guide, None, way, (through / way).imag, way)
