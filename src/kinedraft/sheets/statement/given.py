"""The unknowns of a problem and the motion that is wanted, in words."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby

from kinedraft.board.facts import Fact, listed, opening, phrase
from kinedraft.mechanism.quantity import unknown_words
from kinedraft.problem.specification import Given, Specification
from kinedraft.sheets.text.numbers import is_round, stated, with_unit
from kinedraft.sheets.text.rich import Piece, Rich
from kinedraft.sheets.wanted import in_words
from kinedraft.units.measures import has_sense

_LENGTH = r"\?\s(?:[cm]?m|in|ft)(?![\w/])"
_ANY = r"\?(?:°|\s[^\s,.]+(?:\xa0[^\s,.]+)?)"  # with its unit, which may be two words
_REWORDINGS = (
    (rf"\b(of )?(radius|diameter) {_LENGTH}", r"of unknown \2"),
    (rf"{_LENGTH} diameter", "unknown diameter"),
    (rf"a bore of {_LENGTH}", "an unknown bore"),
    (rf" \({_LENGTH}\)", ""),
    (rf"{_LENGTH} long", "of unknown length"),
    (
        rf"\b(force|couple|torque|pressure|mass|acceleration|inertia|gyration) of {_ANY}",
        r"\1 of unknown size",
    ),
    (_LENGTH, "an unknown distance"),
    (r"(?:at )?\?°(?: (?:anti)?clockwise)?", "at an unknown angle"),
    (rf"at a steady {_ANY}", "at a steady but unknown speed"),
    (r"at \?\s\S+/s²", "at an unknown rate"),
    (rf"at {_ANY}", "at an unknown speed"),
    (r"(unknown (?:size|speed)) (?=(?:anti|counter)?clockwise)", r"\1, "),
)


def conditions(specification: Specification, left_out: list[Fact], unit: str) -> Iterator[Fact]:
    """`left_out` are the unknowns that the other sentences could not mention."""
    yield from (phrase("{} is not known.", opening(words)) for words in left_out)
    facts = [_relation(name, typed, unit) for name, typed in specification.related.items()]
    facts += [phrase("{} is {}", in_words(g.quantity), condition_text(g)) for g in specification.given]
    yield phrase("It is given that {}.", listed(facts))


def _relation(name: str, typed: str, unit: str) -> Fact:
    """CP = 4 × OC."""
    total = re.sub(r"\s*\*\s*", " × ", typed).replace("-", "−").replace("sqrt", "√").replace("^2", "²")
    if re.search(r"[-+]\s*[\d.]+\s*(?:$|[-+)^])|(?:^|\()\s*[\d.]+(?:\^2)?\s*[-+]", typed):
        total += f" (in {unit})"
    return (
        phrase("the {} is {}", unknown_words(name), total) if "_" in name else phrase("{} = {}", name, total)
    )


def in_place_of_marks(words: Rich) -> Rich:
    """As an examiner words it: "at an unknown angle", where the sentence had "?°"."""

    def reworded(text: str) -> str:
        for mark, instead in _REWORDINGS:
            text = re.sub(mark, instead, text)
        return text

    pieces: list[Piece] = []
    for is_prose, group in groupby(words, key=lambda piece: piece == Piece(piece.text)):
        run = list(group)
        pieces += [Piece(reworded("".join(piece.text for piece in run)))] if is_prose else run
    return tuple(pieces)


def condition_text(given: Given, words: bool = True) -> str:
    """Its value as the file gives it; with `words`, its direction too."""
    turning = has_sense(given.quantity.dimension) and given.quantity.dimension != "angle" and given.signed
    size = (abs(given.value) if turning else given.value) / given.unit.size
    text = with_unit(stated(size), "°" if given.unit.name == "deg" else given.unit.name)
    ratio = Fraction(size).limit_denominator(20)
    if given.quantity.dimension == "ratio" and not is_round(size) and math.isclose(ratio, size):
        text = f"{ratio.numerator}:{ratio.denominator}"
    if turning and words:
        return f"{text} {'anticlockwise' if given.value > 0 else 'clockwise'}"
    if not (given.direction and words):
        return text
    way, centre = given.direction.words, given.direction.centre
    return f"{text} {way.removesuffix(centre.lower())}{centre}"
