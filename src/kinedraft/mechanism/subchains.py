"""The way from the drive to the output, where it is a series of the classical four-link loops.

A shaper is a crank and slotted lever, then a slider-crank whose crank is that lever.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism
from kinedraft.mechanism.recognise import Bar, cranks, four_bars, inverted_slider_cranks, slider_cranks

_LONGEST = 3  # subchains; the positions to try double with each one


class RodSubchain(NamedTuple):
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


class SlotSubchain(NamedTuple):
    """A crank whose pin runs along a straight line of the output: a lever, or a yoke on a fixed guide."""

    crank: Bar
    middle: str  # the block, or the rod of an oscillating cylinder
    output: str
    pivot: str | None  # None for a yoke
    direction: complex  # of the line, in the output's axes
    offset: float  # of the line, to the left of the pivot or of the yoke's own pin
    middle_turn: complex  # the middle body's +x in the output's axes


Subchain = RodSubchain | SlotSubchain


def subchains_to(mechanism: Mechanism, output: str) -> tuple[Subchain, ...]:
    """The subchains from the drive to the output; none where the mechanism is not of that kind."""
    subchains = list(_subchains(mechanism))
    routes: dict[str, tuple[Subchain, ...]] = {mechanism.drives[0].body: ()}
    for _ in range(_LONGEST):
        for subchain in [subchain for subchain in subchains if subchain.crank.body in routes]:
            routes.setdefault(subchain.output, (*routes[subchain.crank.body], subchain))
    return routes.get(output, ())


def is_whole(mechanism: Mechanism, subchains: tuple[Subchain, ...]) -> bool:
    """Whether there is nothing besides the subchains, which might stop the drive sooner."""
    return len(mechanism.bodies) == 2 + 2 * len(subchains) and not mechanism.contacts


def _subchains(mechanism: Mechanism) -> Iterator[Subchain]:
    for _, crank, coupler, follower in four_bars(mechanism):
        yield RodSubchain(crank, coupler, follower.body, follower)
        yield RodSubchain(follower, coupler.reversed(), crank.body, crank)
    for loop in slider_cranks(mechanism):
        yield RodSubchain(loop.crank, loop.rod, loop.slider.block, None)
    for turning in inverted_slider_cranks(mechanism):
        block, way, pivot = turning.slider.block, turning.direction, turning.frame.end
        if turning.swinging_block:
            yield SlotSubchain(turning.crank, turning.lever, block, pivot, 1 + 0j, -turning.offset, 1 / way)
        else:
            yield SlotSubchain(turning.crank, block, turning.lever, pivot, way, turning.offset, way)
    straight = {s.block: (s, s.track) for s in mechanism.sliders.values() if isinstance(s.track, BodyLine)}
    for slider, track in straight.values():
        if slider.guide in straight and straight[slider.guide][0].guide == GROUND:
            through, way = track.within(mechanism.bodies[slider.guide])
            for crank in cranks(mechanism):
                if crank.end == slider.pin:
                    yield SlotSubchain(
                        crank, slider.block, slider.guide, None, way, (through / way).imag, way
                    )
