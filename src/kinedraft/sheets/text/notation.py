"""Spelling the facts of a sentence or a label in one of the three notations."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING

from kinedraft.board.facts import POLE, Amount, Drawn, Fact, IfLong, Name, Phrase, Posed, Ref, Span, Symbol
from kinedraft.board.geometry import bearing
from kinedraft.errors import InputError
from kinedraft.mechanism.model import AngleIs
from kinedraft.mechanism.naming import find_moving
from kinedraft.problem.model import POLYGONS, SheetOptions
from kinedraft.sheets.text.angles import stated_angle
from kinedraft.sheets.text.numbers import (
    NBSP,
    Units,
    arrow_of,
    is_round,
    pointing,
    stated,
    turning,
    with_unit,
)
from kinedraft.sheets.text.rich import Piece, Rich, plain
from kinedraft.sheets.text.sums import with_operands
from kinedraft.units.measures import has_sense

if TYPE_CHECKING:
    from kinedraft.solution.results import Result
    from kinedraft.solution.solved import Solved

Words = Fact | Rich

_COMPONENTS = {
    "classic": {"radial": "r", "tangential": "t", "coriolis": "c", "sliding": "s"},
    "american": {"radial": "n", "tangential": "t", "coriolis": "cor", "sliding": "slip"},
    "continental": {"radial": "n", "tangential": "τ", "coriolis": "k", "sliding": "r"},
}
_TERMS = {
    "classic": {},
    "american": {"radial": "normal", "sliding": "slip"},
    "continental": {"radial": "normal", "sliding": "relative"},
}
_AMERICAN = [("anticlockwise", "counterclockwise"), ("centre", "center"), ("Centre", "Center")]
_NO_CUTTING = [("cutting", "forward")]
_POINT = re.compile(r"([^\W\d_])(\d*)('*)")
_PRIMED = ("acceleration", "classic")
_UNBROKEN = re.compile(r" [+−×÷<>] | = \d+(?=[.,]|$)| ?\b(sin|cos) |from \{\} (towards|away from) ")
_SUBJECT = re.compile(r"((?:^|(?<![=≈]) )\{\}) ([=≈]) ")
_SPECK = 0.5  # millimetres: no pencil draws a shorter line
_NOISE = 1e-10  # of a diagram's size


class Speller:
    """`scale_of` gives a view's scale in SI units per millimetre; only lengths on paper need it."""

    def __init__(
        self,
        solved: Solved,
        options: SheetOptions | None = None,
        scale_of: Callable[[str], float] | None = None,
    ) -> None:
        options = options or solved.problem.sheet
        self.solved, self.notation, self._scale_of = solved, options.notation, scale_of
        self.units = Units(options.units == "inch", solved.mechanism.unit)
        self._names: dict[tuple[Name, bool], Rich] = {}  # the same few are spelled again and again
        self._symbols: dict[Symbol, Rich] = {}
        self._respellings = dict(
            _AMERICAN * (self.notation == "american") + _NO_CUTTING * _only_rocks(solved)
        )
        self._points = solved.space.chain.letters
        self._most_primes = max((point.count("'") for point in solved.mechanism.carriers), default=0)
        moving = self._points - set(solved.mechanism.ground.points)
        self._pole = "o" if "O" not in moving else next((c for c in "pqsw" if c.upper() not in moving), "π")

    def rich(self, *words: Words) -> Rich:
        """The words one after another."""
        if len(words) == 1 and not isinstance(words[0], Phrase):
            return self._spell(words[0])
        parts = (self.worked(part) if isinstance(part, Phrase) else part for part in words)
        return tuple([piece for part in parts for piece in self._spell(part)])

    def worked(self, words: Phrase) -> Phrase:
        """With enough figures in the operands of any sum to give its result."""
        return with_operands(words, self.units, self._size)

    def sentences(self, each: Iterable[Words], between: str = " ") -> Rich:
        return self.rich(*(part for words in each if words for part in (between, words)))[1:]

    def plain(self, *words: Words) -> str:
        return plain(self.rich(*words))

    def _spell(self, words: Words) -> Rich:
        if isinstance(words, tuple):
            return words
        if isinstance(words, str):
            return self._lettered(words, True) or (Piece(self._dialect(words)),)
        if isinstance(words, Name):
            return self._name(words)
        if isinstance(words, Phrase):
            return self._phrase(words)
        if isinstance(words, Span):
            return self._name(words.start) + self._name(words.end)
        if isinstance(words, Symbol):
            return self._symbol(words)
        if isinstance(words, Amount):
            return (Piece(self._amount(words)),)
        if isinstance(words, Drawn):
            return self._on_paper(words)
        if isinstance(words, Posed):
            assert isinstance(words.condition, AngleIs)
            angle = stated_angle(self.solved, words.condition)
            return self._spell(angle.to_set_out or angle.words)
        if isinstance(words, IfLong):
            visible = abs(self.solved.board[words.ref]) >= _SPECK * self._scale(words.view)
            return self._spell(words.long if visible else words.short)
        return (Piece(_TERMS[self.notation].get(words.word, words.word)),)

    def _dialect(self, text: str) -> str:
        """The user's own names for parts stay as they are."""
        if not (self._respellings and any(usual in text for usual in self._respellings)):
            return text
        names = (*self.solved.mechanism.bodies, *self.solved.mechanism.discs)
        kept = [name for name in names for usual in self._respellings if usual in name and usual != name]
        pattern = "|".join(map(re.escape, [*sorted(kept, key=len, reverse=True), *self._respellings]))
        return re.sub(pattern, lambda found: self._respellings.get(found[0], found[0]), text)

    def _phrase(self, phrase: Phrase) -> Rich:
        *befores, last = _between_facts(self._dialect(phrase.words))
        pieces: list[Piece] = []
        for (words, glued, after), fact in zip(befores, phrase.facts, strict=True):
            pieces += glued if glued and _is_lone(fact, after) else words
            pieces += self._spell(fact)
        return (*pieces, *last[0])

    def _lettered(self, text: str, italic: bool) -> Rich:
        """A link's name such as O2A, set as its points are; nothing for any other text."""
        if not (text.isupper() and text.replace("'", "").isalnum()):
            return ()
        found = _POINT.findall(text)
        if "".join(map("".join, found)) != text or any("".join(each) not in self._points for each in found):
            return ()
        return tuple(
            Piece(letter + _primes(len(primes)), italic, sub=_script(digits))
            for letter, digits, primes in found
        )

    def _name(self, name: Name, italic: bool = True) -> Rich:
        if (known := self._names.get((name, italic))) is None:
            known = self._names[name, italic] = self._new_name(name, italic)
        return known

    def _new_name(self, name: Name, italic: bool) -> Rich:
        imaged = name.view in POLYGONS and not name.literal
        # Where points have primes of their own, an acceleration image takes more than any of them.
        added = self._most_primes + 1 if imaged and (name.view, self.notation) == _PRIMED else 0
        # An American image has the same letter as its point, so only its weight tells them apart.
        bold = imaged and self.notation == "american"
        fixed = not name.on and name.point in self.solved.mechanism.ground.points
        if name.point == POLE or (bold and fixed):
            if self.notation == "classic":
                return (Piece(self._pole + _primes(added), italic),)
            letter, index = ("O", name.view[0].upper()) if bold else ("p", name.view[0])
            return (Piece(letter, italic, bold, _script(index)),)
        match = _POINT.fullmatch(name.point)
        letter, digits, primes = match.groups() if match else (name.point, "", "")
        if imaged and not bold:
            letter = letter.lower()
        index = ",".join(filter(None, (digits, str(name.on or ""))))
        after = _primes(len(primes) + added) + "*" * name.trial
        if not index:
            return (Piece(letter + after, italic, bold),)
        return (Piece(letter, italic, bold, _script(index)), *((Piece(after, italic),) if after else ()))

    def _symbol(self, symbol: Symbol) -> Rich:
        if (known := self._symbols.get(symbol)) is None:
            known = self._symbols[symbol] = self._new_symbol(symbol)
        return known

    def _new_symbol(self, symbol: Symbol) -> Rich:
        american, letter = self.notation == "american", symbol.letter
        if isinstance(symbol.of, str):
            of = self._link_name(symbol.of) if letter in ("ω", "α") else symbol.of
            link = of.rstrip("₁₂")  # in a numbered position
            sub = self._lettered(link, False) or _script(link)
            sub += _script(of.removeprefix(link)) if link != of else ()
        else:
            sub = self._name(symbol.of, False)
        if symbol.relative_to:
            sub += _script("/" if american else "") + self._name(symbol.relative_to, False)
        if american and letter in ("v", "a"):
            letter = letter.upper()
        if self.notation == "continental" and letter == "F" and re.fullmatch(r"\d+,?\d+", str(symbol.of)):
            letter = "R"
        sup = _script(_COMPONENTS[self.notation].get(symbol.component, symbol.component))
        return (Piece(letter, len(letter) == 1, False, sub, sup),)

    def _link_name(self, points: str) -> str:
        """Any two points name a link, but a sheet keeps to one name for it."""
        with suppress(InputError):
            if (link := find_moving(points, self.solved.mechanism.bodies)).start:
                return link.body
        return points

    def _amount(self, amount: Amount) -> str:
        value, dimension = self.solved.board[amount.ref], amount.dimension
        if self.is_zero(value, dimension):
            return "0°" if dimension == "angle" else "0"
        vector = isinstance(value, complex)
        text, (unit, size) = self.units.amount(self._size(amount), dimension), self.units.unit(dimension)
        if dimension in ("length", "angle") and is_round(abs(value) / size) and self._is_datum(amount.ref):
            text = with_unit(stated(self._size(amount) / size), unit)
        if amount.sense and vector:
            return f"{text}{NBSP}{pointing(value)}"
        return f"{text}{NBSP}{turning(value)}" if amount.sense and has_sense(dimension) else text

    def _size(self, amount: Amount) -> float:
        value = self.solved.board[amount.ref]
        if self.is_zero(value, amount.dimension):
            return 0.0
        return float(value if amount.signed and not isinstance(value, complex) else abs(value))

    def _is_datum(self, ref: Ref) -> bool:
        """Whether it is given, or follows from what is, and so reads as in the statement."""
        step = self.solved.board.steps[ref]
        return step.instrument.action in ("given", "reckon") and all(map(self._is_datum, step.inputs))

    def _on_paper(self, drawn: Drawn) -> Rich:
        text = self.drawn(drawn.view, abs(self.solved.board[drawn.ref]), drawn.aside)
        if not drawn.aside:
            return (Piece(text),)
        # At full size, in the ruler's own unit, it would only repeat the true length.
        full_size = math.isclose(self._scale(drawn.view), 0.001)
        repeats = full_size and self.units.paper[0] == self.units.length[0]
        return () if repeats else (Piece(f" ({text} on paper)"),)

    def _scale(self, view: str) -> float:
        if self._scale_of is None:
            raise LookupError("lengths on paper need the scales")
        return self._scale_of(view)

    def is_zero(self, value: complex, dimension: str) -> bool:
        """Whether a value is nothing but rounding error."""
        sizes = self.solved.gauge.sizes
        size = sizes.get(dimension.removeprefix("angular "), 0.0)
        return abs(value) <= _NOISE * (size / sizes["length"] if dimension.startswith("angular") else size)

    def drawn(self, view: str, length: float, to_set_out: bool = False) -> str:
        """A length in a view's SI unit, as a ruler reads it on that diagram."""
        millimetres = length / self._scale(view)
        return self.units.on_paper(millimetres if millimetres > 1e-7 else 0.0, to_set_out)

    def size(self, result: Result, value: complex) -> float:
        """A result's measured or analytic value as it is printed: without its sign if that is a sense."""
        if isinstance(result.symbol, Symbol) and result.symbol.letter == "θ":
            return bearing(value.real)
        sensed = result.direction is not None or _turns(result.dimension)
        return abs(value) if sensed or isinstance(value, complex) else value.real

    def value(self, result: Result, angle: bool = True) -> str:
        """A result with its unit and sense; without `angle`, a slanting direction is an arrow alone."""
        if result.zero:
            return "0°" if result.dimension == "angle" else "zero"
        text = self.units.amount(self.size(result, result.value), result.dimension)
        if result.direction is not None:
            return f"{text} {(pointing if angle else arrow_of)(result.direction)}"
        return (
            f"{text}{NBSP}{turning(result.value.real)}"
            if _turns(result.dimension) and result.sensed
            else text
        )


@lru_cache(maxsize=512)
def _between_facts(words: str) -> list[tuple[Rich, Rich, str]]:
    """Each stretch of words; the same with a last equals sign held to both sides; and the next stretch."""
    parts = _glued(words)
    return [
        (_script(text), _script(f"{text[:-3]}{NBSP}={NBSP}") * text.endswith(f" ={NBSP}"), after)
        for text, after in zip(parts, (*parts[1:], ""), strict=True)
    ]


def _glued(words: str) -> tuple[str, ...]:
    """A phrase's words between its facts. A formula may break only before a later equals sign."""
    words = _UNBROKEN.sub(lambda found: found[0].replace(" ", NBSP), words)
    words = _SUBJECT.sub(rf"\1{NBSP}\2{NBSP}", words)
    return tuple(re.sub(" ([=≈]) ", rf" \1{NBSP}", words).split("{}"))


def _only_rocks(solved: Solved) -> bool:
    """Whether nothing slides, and the user has not spoken of cutting: a wiper has no cutting stroke."""
    problem, mechanism = solved.problem, solved.mechanism
    return not (mechanism.sliders or mechanism.loading or "cut" in f"{problem.title} {problem.text}".lower())


def _turns(dimension: str) -> bool:
    return has_sense(dimension) and dimension != "angle"


def _is_lone(fact: Fact, after: str) -> bool:
    """Whether what follows an equals sign is a single value or name, not a working."""
    return isinstance(fact, Amount | Drawn | str) or (
        not isinstance(fact, Phrase) and after[:1] in ("", ".", ",", " ")
    )


def _script(text: str) -> Rich:
    return (Piece(text),) if text else ()


def _primes(count: int) -> str:
    return "′" * count if count != 2 else "″"
