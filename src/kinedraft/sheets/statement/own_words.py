"""The user's own statement, set so that its names look as they do in the figures."""

from __future__ import annotations

import re
from collections.abc import Iterator

from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.roles import roles
from kinedraft.mechanism.topology import link_numbers
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.text.rich import Piece, Rich

_UNITS = r"[cm]?m|ft|in|inch|inches|rpm|r\.p\.m|rad|rev|deg|kg|k?N|[kM]Pa|bar|lbf?"
_UNBROKEN = re.compile(rf"(?<=\d) (?=(?:{_UNITS})\b)| (?== \d)|(?<= =) (?=\d)")
_NAME = re.compile(r"\b((?:[A-Z]\d*)+)\b")
_POINT_A = re.compile(r"\w,? A\b|A[A-Z]|[A-Z]A")  # and not the article that begins a sentence
_POINT = re.compile(r"([A-Z])(\d*)")


def typeset(text: str, mechanism: Mechanism) -> Rich:
    # As in most markup, a blank line parts paragraphs and a single line end is only a space.
    paragraphs = (" ".join(part.split()) for part in text.replace("\r", "").split("\n\n"))
    return tuple(_pieces(_UNBROKEN.sub(NBSP, "\n".join(filter(None, paragraphs))), mechanism))


def _pieces(text: str, mechanism: Mechanism) -> Iterator[Piece]:
    """The numbers of points become subscripts, as in O2A."""
    done = 0
    for name in _NAME.finditer(text):
        points = _POINT.findall(name[0])
        if not name[0].isalpha() and all("".join(point) in mechanism.carriers for point in points):
            yield from [Piece(text[done : name.start()])] * (name.start() > done)
            yield from (Piece(letter, sub=(Piece(number),) * bool(number)) for letter, number in points)
            done = name.end()
    if text[done:]:
        yield Piece(text[done:])


def key_to_letters(text: str, mechanism: Mechanism) -> Fact:
    """Where the text calls the parts by their names alone, it says which letters the figure gives them."""
    lettered = {point for name in _NAME.findall(text) for point in map("".join, _POINT.findall(name))}
    if not _POINT_A.search(text):
        lettered.discard("A")
    unlettered = []
    for body in (mechanism.bodies[name] for name in link_numbers(mechanism)):
        joints = [point for point in body.points if mechanism.carriers[point][1:]] or body.points
        if body.kind in ("link", "slotted", "block") and lettered.isdisjoint(joints):
            unlettered.append(body)
    # Recognising the parts is slow, and most texts letter them all.
    nouns, parts = roles(mechanism).nouns if unlettered[1:] else {}, list[Fact]()
    for body in (body for body in unlettered if body.name in nouns):
        letters = Name(next(iter(body.points))) if body.kind == "block" else body.name
        parts.append(phrase("{} the {}" if parts else "{} is the {}", letters, nouns[body.name]))
    for body in (body for body in unlettered if body.name in nouns and parts[1:]):
        marked = [
            point for point in body.points if not mechanism.carriers[point][1:] and point not in lettered
        ]
        if body.kind != "block" and len(marked) == 1:
            parts.append(phrase("{} the point on the {}", Name(marked[0]), nouns[body.name]))
    return phrase("In the figure, {}.", listed(parts)) if parts[1:] else ""
