"""Which links of a four-link loop turn fully on which, found by turning them.

One link is turned right round on another, and in each position the rest of the loop must reach to close it.
No rule about the lengths is used, so this is a check on Grashof's.
"""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

import numpy as np

from kinedraft.mechanism.census import Loop
from kinedraft.mechanism.model import BodyLine, Mechanism

_TOUCHING = 1e-12  # of the longest link: a gap this small is rounding
_TURN = np.exp(1j * np.radians(np.arange(0, 360, 15)))


class Turns(NamedTuple):
    full: frozenset[frozenset[int]]  # the pairs of places in the loop whose links turn fully on each other
    change_point: bool  # whether the loop only just closes in some position of a full turn

    def on(self, fixed: int) -> tuple[int, ...]:
        """The places of the links that turn fully when one is fixed."""
        return tuple(place for place in range(4) if frozenset((fixed, place)) in self.full)


class _Member(NamedTuple):
    """Links that slide on one another, and so turn together."""

    places: tuple[int, ...]
    span: complex  # from its first pin to its last, with no travel along any slide
    slides: tuple[complex, ...]  # their directions


def turns(mechanism: Mechanism, loop: Loop) -> Turns:
    members = _members(mechanism, loop)
    slack = _TOUCHING * max(abs(member.span) for member in members)
    full, change_point = set[frozenset[int]](), False
    for held, turned in combinations(members, 2):
        room = _least_room(held, turned, [m for m in members if m is not held and m is not turned])
        if room >= -slack:
            full |= {frozenset((first, second)) for first in held.places for second in turned.places}
            change_point |= room <= slack
    return Turns(frozenset(full), change_point)


def _least_room(held: _Member, turned: _Member, rest: list[_Member]) -> float:
    """The least length that the loop has to spare during a turn. It is negative where it cannot close."""
    if not rest:
        # Two slides close any gap, unless the turn makes them parallel.
        return -np.inf if held.slides and turned.slides else np.inf
    # The gap is greatest and least with the two members in line or square, so the turn starts in line.
    start = _direction(held) / _direction(turned)
    gaps = held.span + turned.span * start * _TURN
    slides = [np.array(slide) for slide in held.slides] + [slide * start * _TURN for slide in turned.slides]
    near, far = (abs((gaps / slides[0]).imag), np.inf) if slides else (abs(gaps), abs(gaps))
    if rest[0].slides:
        shortest, longest = abs((rest[0].span / rest[0].slides[0]).imag), np.inf
    else:
        first, second = abs(rest[0].span), abs(rest[1].span) if rest[1:] else 0.0
        shortest, longest = abs(first - second), first + second
    return float(np.minimum(longest - near, far - shortest).min())


def _direction(member: _Member) -> complex:
    way = member.slides[0] if member.slides else member.span
    return way / abs(way)


def _members(mechanism: Mechanism, loop: Loop) -> list[_Member]:
    members = []
    for first in (place for place in range(4) if loop.ends(place)[0].kind == "pin"):
        places, slides, turn = [first], [], 1 + 0j  # `turn` takes the present link's axes to the first's
        span = -mechanism.bodies[loop.bodies[first]].points[loop.ends(first)[0].name]
        while (joint := loop.joints[places[-1]]).kind == "slide":
            slider = mechanism.sliders[joint.name]
            assert isinstance(slider.track, BodyLine)
            through, way = slider.track.within(mechanism.bodies[slider.guide])
            if loop.bodies[places[-1]] == slider.guide:
                span, turn = span + turn * through, turn * way
                slides.append(turn)
            else:
                slides.append(turn)
                turn /= way
                span -= turn * through
            places.append((places[-1] + 1) % 4)
        span += turn * mechanism.bodies[loop.bodies[places[-1]]].points[joint.name]
        members.append(_Member(tuple(places), span, tuple(slides)))
    return members
