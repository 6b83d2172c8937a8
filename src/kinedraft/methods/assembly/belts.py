"""Wheels' rims on the space diagram, and a belt's straight run: the common tangent of two of them."""

from __future__ import annotations

import math
from collections.abc import Collection

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Name, listed, phrase
from kinedraft.mechanism.roles import disc_words
from kinedraft.methods.assembly.draft import Draft
from kinedraft.methods.assembly.dyads import Miss


def draw_rims(draft: Draft, names: Collection[str] | None = None) -> None:
    """Say how to draw those that are not drawn yet. A disc of a given radius needs no words."""
    mechanism, board = draft.mechanism, draft.board
    circles: list[Fact] = []
    toothed = {name for name, disc in mechanism.discs.items() if disc.teeth}
    explained = toothed & draft.rims
    for name, disc in mechanism.discs.items():
        own = disc.teeth or disc.by_diameter or mechanism.bodies[disc.body].kind == "wheel"
        if (
            own
            and name in (names or mechanism.discs)
            and name not in draft.rims
            and isinstance(disc.centre, str)
        ):
            size = board.given(disc.radius)
            radius = phrase("{}{}", Amount(size, "length"), Drawn(size, "space", aside=True))
            circles.append(
                phrase("{} about {} for {}", radius, Name(disc.centre), disc_words(mechanism, disc))
            )
            draft.rims |= {name}
    if circles and names is None:
        board.begin("space")
    if toothed & draft.rims and not explained:
        board.say("A pitch circle's radius is half the module times the number of teeth.")
    if circles:
        board.say(
            "Draw circles of radius {}." if circles[1:] else "Draw a circle of radius {}.", listed(circles)
        )
    touching = [t.letter for t in draft.chain.touches if t.contact.against.body not in mechanism.belts]
    if touching and names is None:
        board.say(
            f"Mark the point{'s' if touching[1:] else ''} of contact {{}}.", listed([*map(Name, touching)])
        )


def next_belt(draft: Draft) -> list[Draft] | Miss | None:
    """The draft with one more belt on it. None if no belt is waiting with both its centres drawn."""
    mechanism = draft.mechanism
    for belt in mechanism.belts:
        first, second = (touch for touch in draft.chain.touches if touch.contact.against.body == belt)
        if belt in draft.placed or not {first.centre, second.centre} <= draft.points.keys():
            continue
        fork = draft.fork()
        board, (start, end) = fork.board, (fork.points[touch.centre] for touch in (first, second))
        board.begin("space")
        own, other = (touch.contact.side * touch.contact.disc.radius for touch in (first, second))
        run = board.do(use.TANGENT, start, board.given(other - own), end, board.given(1))
        gap = abs(other - own) - abs(board[end] - board[start])
        words = [disc_words(mechanism, touch.contact.disc) for touch in (first, second)]
        if gap >= -draft.tolerance or math.isnan(abs(board[run].direction)):
            why = "overlap" if own * other < 0 else "lie one within the other"
            return Miss(f"the {belt} has no straight run, since {words[0]} and {words[1]} {why}", gap)
        fork.axes[belt] = run
        # Its own origin is where it leaves the first wheel.
        fork.points[next(slide.origin for slide in draft.slides if slide.block == first.stand_in)] = start
        draw_rims(fork, {first.contact.disc.name, second.contact.disc.name})
        kind = (
            "tangent"
            if not own * other
            else "crossed common tangent"
            if own * other < 0
            else "common tangent"
        )
        ends = [
            phrase("{} on {}", Name(touch.letter), wheel) if touch.contact.disc.radius else Name(touch.centre)
            for touch, wheel in zip((first, second), words, strict=True)
        ]
        board.say(f"Draw the {{}} along the {kind} from {{}} to {{}}.", belt, *ends)
        return [fork]
    return None
