"""The chain copied four times, each time on a different link as its base."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Ref, listed, phrase
from kinedraft.board.geometry import Line, cross
from kinedraft.frozen import frozen
from kinedraft.mechanism.census import Loop
from kinedraft.mechanism.grashof import four_bar_loops
from kinedraft.mechanism.inversions import FourLinkChain, Inversion
from kinedraft.methods.mobility import apply_grashof, link_span
from kinedraft.methods.records import Space

METHOD = "inversions"

_PAIRS = {
    4: "four turning pairs",
    3: "three turning pairs and one sliding pair",
    2: "two turning pairs and two sliding pairs",
}
_TALL = 1.35  # height over width
_OFFSET = use.reckoning("along and across", lambda along, across: along + 1j * across)


class DrawnSlide(NamedTuple):
    """A sliding pair as it is drawn: the block is at `pin`."""

    name: str
    block: str
    guide: str
    pin: str


class Copy(NamedTuple):
    inversion: Inversion
    points: Mapping[str, Ref]  # the pins, and those of the blocks
    slides: Mapping[str, Ref]  # a Line along each slide, through its block's pin
    number: int  # of the step that draws it


@frozen
class Inversions:
    chain: FourLinkChain
    slides: tuple[DrawnSlide, ...]
    copies: tuple[Copy, ...]


def construct_inversions(space: Space, chain: FourLinkChain) -> Inversions:
    board, loop = space.board, chain.loop
    pins = sum(joint.kind == "pin" for joint in loop.joints)
    board.begin(METHOD)
    board.say(f"Four links with {_PAIRS[pins]} make a {chain.name}.")
    board.say("Whichever is fixed, the links move on one another in the same way.")
    slides = _slides(space, chain)
    for slide in slides:
        if slide.block != space.mechanism.sliders[slide.name].block:
            words = "Either member of a sliding pair may be the hollow one, so draw link {} as the block."
            board.say(words, str(space.chain.numbers[slide.block]))
    for ring, lengths in four_bar_loops(space.mechanism):
        apply_grashof(space, METHOD, ring, lengths)
    ordered = sorted(
        chain.inversions, key=lambda inversion: space.chain.numbers[loop.bodies[inversion.fixed]]
    )
    return Inversions(chain, slides, tuple(_copy(space, loop, slides, inversion) for inversion in ordered))


def _slides(space: Space, chain: FourLinkChain) -> tuple[DrawnSlide, ...]:
    """The usual names of the inversions take the block to be the member that is pinned to the rod."""
    loop, slides = chain.loop, []
    for slider in (space.mechanism.sliders[joint.name] for joint in loop.joints if joint.kind == "slide"):
        if chain.piston is None or loop.bodies[chain.piston] == slider.block:
            slides.append(DrawnSlide(slider.name, slider.block, slider.guide, slider.pin))
        else:
            pin = next(joint.name for joint in loop.ends(chain.piston) if joint.kind == "pin")
            slides.append(DrawnSlide(slider.name, slider.guide, slider.block, pin))
    return tuple(slides)


def link_words(space: Space, loop: Loop, place: int) -> Fact:
    number = str(space.chain.numbers[loop.bodies[place]])
    if all(joint.kind == "pin" for joint in loop.ends(place)):
        return phrase("link {} ({})", number, link_span(loop, place))
    return phrase("link {}", number)


def _copy(space: Space, loop: Loop, slides: tuple[DrawnSlide, ...], inversion: Inversion) -> Copy:
    board, sliders = space.board, space.mechanism.sliders
    board.begin(METHOD)
    names = dict.fromkeys(
        [joint.name for joint in loop.joints if joint.kind == "pin"] + [s.pin for s in slides]
    )
    base = _base(space, loop, inversion.fixed, [space.points[name] for name in names])
    origin, start = board.given(0j), board.given(complex(board[base].point))
    # A copy that would stand tall is laid on its side, so that all four can be larger.
    places = [(board[space.points[name]] - board[start]) / board[base].direction for name in names]
    wide, high = (
        max(parts) - min(parts) for parts in zip(*((at.real, at.imag) for at in places), strict=True)
    )
    upright = inversion.fixed != 0 and high > _TALL * wide
    level = board.given(Line(0j, -1j if upright else 1 + 0j))
    points = {}
    for name in names:
        sizes = [board.do(rule, start, space.points[name], base) for rule in (use.ALONG, use.ACROSS)]
        points[name] = board.do(use.SET_OFF, origin, level, board.do(_OFFSET, *sizes))
    lines = {
        s.name: board.do(
            use.AT_ANGLE, points[s.pin], level, board.do(use.ANGLE, base, space.axes[sliders[s.name].block])
        )
        for s in slides
    }
    board.say(
        "Draw {} {} and fixed, and add the other links to it.",
        link_words(space, loop, inversion.fixed),
        "vertical" if upright else "horizontal",
    )
    turning = sorted(str(space.chain.numbers[loop.bodies[p]]) for p in inversion.revolving)
    if inversion.revolving == ((inversion.fixed + 2) % 4,):
        board.say("Only the coupler, link {}, can turn fully.", turning[0])
    elif turning:
        board.say(f"Link{'s' if len(turning) > 1 else ''} {{}} can turn fully.", listed([*turning]))
    else:
        board.say("No link can turn fully.")
    board.say(f"It is a {inversion.type} mechanism.")
    return Copy(inversion, points, lines, board.instructions[-1].number)


def _base(space: Space, loop: Loop, place: int, points: list[Ref]) -> Ref:
    """The line of a link, the way round that puts the rest of the chain above it."""
    board, ends = space.board, loop.ends(place)
    slides = [space.mechanism.sliders[joint.name] for joint in ends if joint.kind == "slide"]
    if slides:
        slider = min(slides, key=lambda slider: abs(board[space.axes[slider.block]].direction.imag))
        line = board.do(use.SAME_LINE, space.points[slider.pin], space.axes[slider.block])
    else:
        line = board.do(use.JOIN, *[space.points[joint.name] for joint in reversed(ends)])
    through, way = board[line]
    height = sum(cross(way, board[point] - through) for point in points)
    # The frame is left the way up that the file has it.
    upright = way.real > -1e-9 if place == 0 else height > -1e-9 * space.mechanism.size
    return line if upright else board.do(use.SIGHT, board.given(through), line, board.given(-1 + 0j))
