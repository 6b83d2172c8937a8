"""The unknowns of a problem and the motion that is wanted, in words."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.board.facts import Fact, listed, opening, phrase
from kinedraft.problem.specification import Given, Specification
from kinedraft.sheets.text.numbers import stated, with_unit
from kinedraft.sheets.wanted import in_words
from kinedraft.units.measures import has_sense


def conditions(specification: Specification, left_out: list[Fact]) -> Iterator[Fact]:
    """`left_out` are the unknowns that the other sentences could not mention."""
    yield from (phrase("{} is not known.", opening(words)) for words in left_out)
    facts: list[Fact] = [
        phrase("{} is {}", in_words(g.quantity), condition_text(g)) for g in specification.given
    ]
    yield phrase("It is given that {}.", listed(facts))


def condition_text(given: Given, words: bool = True) -> str:
    """Its value as the file gives it; with `words`, its direction too."""
    turning = has_sense(given.quantity.dimension) and given.quantity.dimension != "angle" and given.signed
    size = (abs(given.value) if turning else given.value) / given.unit.size
    text = with_unit(stated(size), "°" if given.unit.name == "deg" else given.unit.name)
    if turning and words:
        return f"{text} {'anticlockwise' if given.value > 0 else 'clockwise'}"
    return f"{text} {given.direction.words}" if given.direction and words else text
