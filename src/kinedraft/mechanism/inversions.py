"""What a four-link chain becomes as each of its links is fixed in turn."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.errors import NotApplicable
from kinedraft.mechanism.census import Loop, four_link_loops, pin_span
from kinedraft.mechanism.grashof import EQUAL, four_bar_loops, grashof
from kinedraft.mechanism.model import BodyLine, Mechanism, Ring
from kinedraft.mechanism.topology import pair_counts

_FOUR_BAR_NAMES = {
    "crank-rocker": "crank and lever, as in the beam engine",
    "double-crank": "drag link",
    "double-rocker": "double lever, as in Watt's indicator",
    "triple-rocker": "double lever",
    "parallelogram": "coupling rod of a locomotive",
}


class Inversion(NamedTuple):
    fixed: int  # the place in the loop of the link that is held
    type: str
    name: str  # the machines that it is known by
    revolving: tuple[int, ...]  # the places of the links that can turn fully


class FourLinkChain(NamedTuple):
    name: str
    loop: Loop
    inversions: tuple[Inversion, ...]
    piston: int | None = None  # of a single slider-crank chain: the sliding member pinned to the rod


def four_link_chain(mechanism: Mechanism) -> FourLinkChain:
    loops, count = four_link_loops(mechanism), len(mechanism.bodies)
    if count != 4:
        raise NotApplicable(f"inversions are drawn for a chain of four links, and this one has {count}.")
    curved = any(isinstance(slider.track, Ring) for slider in mechanism.sliders.values())
    if not loops or curved or mechanism.contacts or pair_counts(mechanism) != (4, 0):
        raise NotApplicable("inversions are drawn for one loop of four pins or straight slides.")
    loop = loops[0]
    slides = [place for place, joint in enumerate(loop.joints) if joint.kind == "slide"]
    for place in range(4):
        start, end = loop.ends(place)
        if start.kind == end.kind == "pin" and pin_span(mechanism, loop, place) <= EQUAL * mechanism.size:
            raise NotApplicable(f"the pins {start.name} and {end.name} coincide, so one link has no length.")
    if len(slides) == 1:
        return _slider_crank(mechanism, loop, slides[0])
    if len(slides) == 2 and slides[1] - slides[0] == 2:
        crossed = [Inversion(place, "slider and swinging slot", "Rapson's slide", ()) for place in range(4)]
        return FourLinkChain("crossed-slider chain", loop, tuple(crossed))
    if len(slides) == 2:
        return FourLinkChain(
            "double slider-crank chain", loop, _double_slider(0 if slides == [0, 3] else slides[1])
        )
    pinned = four_bar_loops(mechanism)
    if not pinned:
        raise NotApplicable("the links of this chain cannot turn on one another.")
    return FourLinkChain("four-bar chain", loop, tuple(_four_bar(pinned[0][1], place) for place in range(4)))


def _four_bar(lengths: tuple[float, ...], fixed: int) -> Inversion:
    found = grashof(lengths[fixed:] + lengths[:fixed])
    name = _FOUR_BAR_NAMES.get(found.type, _FOUR_BAR_NAMES[found.motion])
    if found.type == "kite" and found.motion == "double-crank":
        name = "Galloway's mechanism"
    kind = found.motion if found.grade < 3 else f"{found.type} {found.motion}"
    return Inversion(fixed, kind, name, tuple(sorted((fixed + link) % 4 for link in found.revolving)))


def _slider_crank(mechanism: Mechanism, loop: Loop, slide: int) -> FourLinkChain:
    """The shorter pinned link is the crank, and the sliding member next to it is the engine's frame."""
    frame, block, rod, crank = ((slide + step) % 4 for step in range(4))
    lengths = {place: pin_span(mechanism, loop, place) for place in (crank, rod)}
    slack = EQUAL * max(lengths.values())
    if lengths[crank] - lengths[rod] > slack or (lengths[rod] - lengths[crank] <= slack and block == 0):
        frame, block, rod, crank = block, frame, crank, rod
    full = lengths[crank] + _offset(mechanism, loop, slide) <= lengths[rod] + slack
    turning: tuple[int, ...] = (crank,) if full else ()
    # A rod as short as the crank turns fully too.
    equal = full and lengths[rod] - lengths[crank] <= slack
    turning = tuple(sorted((crank, rod))) if equal else turning
    found = [
        Inversion(
            frame, "crank and slider" if full else "rocker and slider", "reciprocating engine", turning
        ),
        Inversion(
            crank,
            "turning block" if full else "swinging block",
            "Whitworth quick return, rotary engine",
            tuple(sorted((frame, block, rod))) if full else (),
        ),
        Inversion(rod, "turning block", "rotary engine", tuple(sorted((frame, block, crank))))
        if equal
        else Inversion(rod, "swinging block", "oscillating cylinder, crank and slotted lever", turning),
        Inversion(block, "stationary block", "hand pump, pendulum pump", turning),
    ]
    return FourLinkChain("single slider-crank chain", loop, tuple(sorted(found)), block)


def _offset(mechanism: Mechanism, loop: Loop, slide: int) -> float:
    """How far apart the pins of the two sliding members are, across the slide."""
    slider = mechanism.sliders[loop.joints[slide].name]
    assert isinstance(slider.track, BodyLine)
    pins = {
        loop.bodies[slide]: loop.joints[slide - 1].name,
        loop.bodies[slide - 3]: loop.joints[slide - 3].name,
    }
    guide, block = mechanism.bodies[slider.guide], mechanism.bodies[slider.block]
    through, way = slider.track.within(guide)
    return abs(((guide.points[pins[guide.name]] - through) / way).imag - block.points[pins[block.name]].imag)


def _double_slider(slotted: int) -> tuple[Inversion, ...]:
    """`slotted` is the link with both slides. Opposite it is the one with both pins."""
    before, after, bar = (slotted + 3) % 4, (slotted + 1) % 4, (slotted + 2) % 4
    found = [
        Inversion(slotted, "double slider", "elliptical trammel", (bar,)),
        Inversion(bar, "double turning block", "Oldham's coupling", tuple(sorted((before, slotted, after)))),
        *[Inversion(block, "crank and yoke", "Scotch yoke", (bar,)) for block in (before, after)],
    ]
    return tuple(sorted(found))
