"""A link's image: the same shape as the link, turned and scaled."""

from __future__ import annotations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Span, Symbol, phrase
from kinedraft.board.marks import Outline
from kinedraft.methods.polygons.net import Way
from kinedraft.methods.polygons.pencil import Pencil


def copy_image(pencil: Pencil, body: str, first: str, second: str, node: str) -> None:
    """Find a third point's image from those of two others on the same link."""
    net, board, view = pencil.net, pencil.board, pencil.view
    ends = pencil.polygon.images[first], pencil.polygon.images[second]
    at = board.do(use.SIMILAR, net.nodes[first].at, net.nodes[second].at, net.nodes[node].at, *ends)
    pencil.letter_image(node, at)
    p, q, x = (pencil.name(point) for point in (first, second, node))
    ratio = (net.place(node) - net.place(first)) / (net.place(second) - net.place(first))
    unread = net.is_own(node)
    if pencil.is_zero(board[ends[1]] - board[ends[0]]):
        pencil.say("{} and {} coincide, so the link's whole image is that one point, {} included.", p, q, x)
    elif abs(ratio.imag) < 1e-9:
        line: Fact = Span(p, q)
        if not -1e-9 <= ratio.real <= 1 + 1e-9:
            line = phrase("{} produced", Span(p, q) if ratio.real > 0 else Span(q, p))
        proportion = phrase(
            "{}/{}\u00a0=\u00a0{}", Span(p, x), Span(p, q), _ratio(pencil, body, first, second, node)
        )
        length = Drawn(board.do(use.DISTANCE, ends[0], at), view)
        so: Fact = ""
        if unread and net.is_fixed(first):
            so, unread = phrase(", and {} = {}", Symbol(pencil.letter, Name(node)), Amount(at, view)), False
        pencil.say("Mark {} on {} so that {}. Then {} = {}{}.", x, line, proportion, Span(p, x), length, so)
        pencil.mark(Outline((*ends, at) if ratio.real > 1 else (at, *ends), link=body))
    else:
        corners = [net.name(point) for point in (first, second, node)]
        words = "The link's image {}{}{} is similar to the triangle {}{}{} of the space diagram."
        pencil.say(words, p, q, x, *corners)
        words = (
            "Copy the angles at {} and {} on to {}, so that the letters go the same way round, and mark {}."
        )
        pencil.say(words, *corners[:2], Span(p, q), x)
        pencil.mark(Outline((*ends, at, ends[0]), link=body))
    pencil.ink_in(node)
    if unread:
        pencil.say_absolute(node)


def _ratio(pencil: Pencil, body: str, first: str, second: str, node: str) -> Fact:
    """OC/OB = 450 mm ÷ 300 mm = 1.50."""
    net, ways = pencil.net, [Way(first, end, body) for end in (node, second)]
    letters = phrase("{}/{}", *(net.span(way.start, way.end) for way in ways))
    if pencil.trial:
        return letters
    for way in ways:
        pencil.scale_off(way)
    part, whole = (net.length(way) for way in ways)
    numbers = Amount(part, "length"), Amount(whole, "length")
    return phrase(
        "{} = {} ÷ {} = {}", letters, *numbers, Amount(pencil.board.do(use.QUOTIENT, part, whole), "ratio")
    )
