"""The chain copied four times, each time on a different link as its level base."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Ref, listed, phrase
from kinedraft.board.geometry import Line, cross
from kinedraft.mechanism.census import Loop
from kinedraft.mechanism.grashof import four_bar_loops
from kinedraft.mechanism.inversions import FourLinkChain, Inversion
from kinedraft.methods.mobility import apply_grashof, counted, link_span
from kinedraft.methods.records import Space

METHOD = "inversions"

_OFFSET = use.reckoning("along and across", lambda along, across: along + 1j * across)


class Copy(NamedTuple):
    inversion: Inversion
    points: Mapping[str, Ref]  # the pins, and those of the blocks
    slides: Mapping[str, Ref]  # a Line along each slide, through its block's pin
    number: int  # of the step that draws it


@dataclass(frozen=True)
class Inversions:
    chain: FourLinkChain
    copies: tuple[Copy, ...]


def construct_inversions(space: Space, chain: FourLinkChain) -> Inversions:
    board, loop = space.board, chain.loop
    pins = sum(joint.kind == "pin" for joint in loop.joints)
    board.begin(METHOD)
    pairs = (
        "four turning pairs"
        if pins == 4
        else f"{counted(pins, 'turning pair')} and {counted(4 - pins, 'sliding pair')}"
    )
    board.say(f"Four links with {pairs} make a {chain.name}.")
    board.say("Whichever is fixed, the links move on one another in the same way.")
    for ring, lengths in four_bar_loops(space.mechanism):
        apply_grashof(space, METHOD, ring, lengths)
    ordered = sorted(
        chain.inversions, key=lambda inversion: space.chain.numbers[loop.bodies[inversion.fixed]]
    )
    return Inversions(chain, tuple(_copy(space, loop, inversion) for inversion in ordered))


def link_words(space: Space, loop: Loop, place: int) -> Fact:
    number = str(space.chain.numbers[loop.bodies[place]])
    if all(joint.kind == "pin" for joint in loop.ends(place)):
        return phrase("link {} ({})", number, link_span(loop, place))
    return phrase("link {}", number)


def _copy(space: Space, loop: Loop, inversion: Inversion) -> Copy:
    board, sliders = space.board, space.mechanism.sliders
    board.begin(METHOD)
    slides = [sliders[joint.name] for joint in loop.joints if joint.kind == "slide"]
    names = dict.fromkeys(
        [joint.name for joint in loop.joints if joint.kind == "pin"] + [s.pin for s in slides]
    )
    base = _base(space, loop, inversion.fixed, [space.points[name] for name in names])
    origin, start = board.given(0j), board.given(complex(board[base].point))
    level = board.given(Line(0j, 1 + 0j))
    points = {}
    for name in names:
        sizes = [board.do(rule, start, space.points[name], base) for rule in (use.ALONG, use.ACROSS)]
        points[name] = board.do(use.SET_OFF, origin, level, board.do(_OFFSET, *sizes))
    lines = {
        s.name: board.do(use.AT_ANGLE, points[s.pin], level, board.do(use.ANGLE, base, space.axes[s.block]))
        for s in slides
    }
    board.say(
        "Draw {} level and fixed, and copy the rest on to it.", link_words(space, loop, inversion.fixed)
    )
    turning = sorted(str(space.chain.numbers[loop.bodies[p]]) for p in inversion.revolving)
    if turning:
        board.say(f"Link{'s' * (len(turning) > 1)} {{}} can turn fully.", listed([*turning]))
    else:
        board.say("No link can turn fully.")
    board.say(f"Type: {inversion.type}.")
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
