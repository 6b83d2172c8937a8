"""A printed sum must hold on a calculator, so its operands get as many figures as that takes.

A sum is found by its form: amounts joined by + − × ÷ / ² sin cos and brackets, then "=" and an amount.
"""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import count

from kinedraft.board.facts import Amount, Fact, Phrase
from kinedraft.sheets.text.numbers import Units, figures, with_unit

Value = Callable[[Amount], float]  # in SI units, with a sign only if that is printed

_FIGURES = range(4, 8)
_SUM = re.compile(r"(?:^|[=:] )(?P<working>(?:#|[\d.() +−×÷/²]|sin|cos)+) = #(?! ?[+−×÷/²])")
_SIGNS = str.maketrans({"×": "*", "÷": "/", "−": "-", "²": "**2"})
_OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def with_operands(words: Phrase, units: Units, value: Value) -> Phrase:
    """The same words, with the operands of each sum written out."""
    if _amounts_in(words) < 2:
        return words
    amounts: list[Amount] = []
    form, written = _form(words, amounts), dict[int, str]()
    for found in _SUM.finditer(form):
        first, working = form.count("#", 0, found.start()), found["working"]
        *operands, result = amounts[first : first + working.count("#") + 1]
        if operands and working != "#":
            written.update(enumerate(_operands(working, operands, result, units, value), first))
    return _rewritten(words, written, count()) if written else words


def _amounts_in(words: Phrase) -> int:
    return sum([_amounts_in(f) if type(f) is Phrase else type(f) is Amount for f in words.facts])


def _form(fact: Fact, amounts: list[Amount]) -> str:
    """The words with # for each amount, which is added to the list, and ? for any other fact."""
    if isinstance(fact, Amount):
        amounts.append(fact)
        return "#"
    if not isinstance(fact, Phrase):
        return "?" if fact else ""
    first, *rest = fact.words.replace("#", "?").split("{}")
    return first + "".join(_form(part, amounts) + text for part, text in zip(fact.facts, rest, strict=True))


def _rewritten(words: Phrase, written: dict[int, str], places: Iterator[int]) -> Phrase:
    facts: list[Fact] = []
    for fact in words.facts:
        if isinstance(fact, Phrase):
            facts.append(_rewritten(fact, written, places))
        else:
            facts.append(written.get(next(places), fact) if isinstance(fact, Amount) else fact)
    return Phrase(words.words, tuple(facts))


def _operands(
    working: str, operands: Sequence[Amount], result: Amount, units: Units, value: Value
) -> list[str]:
    # Beside m/s or newtons a length is in metres, so that nothing is left to convert.
    metres = not units.inch and {a.dimension for a in (*operands, result)} - {"length", "angle", "ratio"}
    measures = [
        ("m", 1.0) if metres and a.dimension == "length" else units.unit(a.dimension) for a in operands
    ]
    sizes = [value(amount) / size for amount, (_, size) in zip(operands, measures, strict=True)]
    wanted = units.number(abs(value(result)), result.dimension)

    def holds(digits: int) -> bool:
        rounded = (
            float(f"{x * (1 + 1e-11):.{digits}g}") * size
            for x, (_, size) in zip(sizes, measures, strict=True)
        )
        return units.number(abs(_worked(working, rounded)), result.dimension) == wanted

    digits = next(filter(holds, _FIGURES), _FIGURES[0])
    return [
        with_unit(figures(x, digits, trim=True), name) for x, (name, _) in zip(sizes, measures, strict=True)
    ]


def _worked(working: str, operands: Iterator[float]) -> float:
    """NaN if it is not arithmetic after all."""
    try:
        return _evaluated(_parsed(working), operands)
    except ArithmeticError:
        return math.nan


@lru_cache(maxsize=256)
def _parsed(working: str) -> ast.expr | None:
    text = re.sub(r"(sin|cos) #", r"\1(#)", working).translate(_SIGNS)
    try:
        return ast.parse(text.replace("#", "(operand)"), mode="eval").body
    except SyntaxError:
        return None


def _evaluated(node: ast.expr | None, operands: Iterator[float]) -> float:
    """The operands are taken from left to right."""
    match node:
        case ast.Name("operand"):
            return next(operands)
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATIONS:
            return _OPERATIONS[type(sign)](_evaluated(left, operands), _evaluated(right, operands))
        case ast.Constant(int() | float() as number):
            return number
        case ast.UnaryOp(ast.USub(), operand):
            return -_evaluated(operand, operands)
        case ast.Call(ast.Name("sin" | "cos" as name), [angle]):
            return (math.sin if name == "sin" else math.cos)(_evaluated(angle, operands))
    return math.nan
