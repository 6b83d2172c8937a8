"""Where a length between two points of a link comes from, if the problem does not give it."""

from __future__ import annotations

from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Ref, Span, phrase, sized
from kinedraft.mechanism.model import Body, Placement

_SLACK = 1e-9


def span(start: str, end: str) -> Span:
    return Span(Name(start), Name(end))


def placed_at(body: Body, placement: Placement) -> complex:
    """How far along the line that it is placed from, and how far to the left."""
    reach = body.points[placement.point] - body.points[placement.start]
    return reach / body.direction(placement.start, placement.end)


def is_offset(body: Body, placement: Placement) -> bool:
    """Whether it takes two lengths at right angles to place the point."""
    local = placed_at(body, placement)
    return placement.form == "along" and min(abs(local.real), abs(local.imag)) > _SLACK * abs(local)


def is_given(body: Body, start: str, end: str) -> bool:
    ends = {start, end}
    if not ends <= set(body.points):
        return True  # by a slider's position
    return any(ends == set(bar) for bar in body.bars) or any(
        (ends == {p.start, p.point} and not is_offset(body, p))
        or (p.form == "distances" and ends == {p.end, p.point})
        for p in body.placements
    )


def accounted(board: Board, body: Body | None, start: str, end: str, length: Ref) -> Fact:
    """AB = 40 mm, with its working. A length that must be measured gets a sentence first."""
    name: Fact = span(start, end)
    if body is None or is_given(body, start, end):
        return sized(name, length, "space")
    whole = abs(body.points[end] - body.points[start])
    for other, at in body.points.items():
        if other not in (start, end) and is_given(body, start, other) and is_given(body, other, end):
            short, long = sorted((start, end), key=lambda point: abs(body.points[point] - at))
            for sign, words in ((1, "{} = {} + {}"), (-1, "{} = {} − {}")):
                total = abs(body.points[long] - at) + sign * abs(body.points[short] - at)
                if abs(total - whole) <= _SLACK * whole:
                    return sized(phrase(words, name, span(other, long), span(other, short)), length, "space")
    board.say("Draw the link {} by itself from the data, and measure {} on it.", body.name, name)
    return sized(name, length, "space")
