"""A number with its unit and sense, read into SI."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from kinedraft.errors import Fix, InputError, misspelt
from kinedraft.units.loads import POUND_FORCE
from kinedraft.units.numbers import plain, shown, split_number
from kinedraft.units.spellings import EXAMPLES, ONE, Unit, misspelt_unit, split_unit
from kinedraft.units.sums import LengthOf, no_lengths, split_sum

SENSE = re.compile(
    r"\(?(?:\bin (?:the |an? )?)?(?:(?P<anti>(?:anti|counter)[- ]?clock[- ]?wise|[ac]\.?c\.?w\b\.?|↺|⟲"
    r"|против (?:хода )?часовой(?: стрелки)?|(?:(?:ent)?gegen de[nm] |im gegen)uhrzeigersinn"
    r"|(?:(?:dans le |en )?sens )?(?:anti-?horaire|trigonom[eé]trique))"
    r"|по (?:ходу )?часовой(?: стрелк[еи])?|im uhrzeigersinn|(?:(?:dans le |en )?sens )?horaire"
    r"|clock[- ]?wise|c\.?w\b\.?|↻|⟳)(?: direction| sense)?\)?"
)
SENSES = ("cw", "ccw", "clockwise", "anticlockwise", "counterclockwise")
_ARC_MINUTES = re.compile(r"° ?([0-9]{1,2}(?:\.[0-9]+)?)'")
_LARGEST = 1e100


class Measure(NamedTuple):
    value: float  # SI, anticlockwise positive
    unit: Unit
    signed: bool  # whether a sign or a sense was typed; if not, the value may be meant as a size alone
    sense: int = 0  # +1 for a word that means anticlockwise, -1 for clockwise
    rest: str = ""  # any further words, in lower case


def read_measure(
    typed: object,
    dimension: str,
    bare: Unit | None = None,
    *,
    more_words: bool = False,
    decimal_comma: bool = False,
    sums: LengthOf | None = None,
    any_sense: bool = False,
) -> Measure:
    """Read 40, "4cm" or "120 r.p.m. clockwise" as one of the dimensions in `spellings.EXAMPLES`.

    `bare` is the unit of a number that has none, such as the file's or a column heading's; without it
    only 0 may be bare. Words after the unit and sense are refused unless `more_words` asks for them.
    With `sums`, which gives the lengths that it may name, the number may be a sum. With `any_sense` a
    linear rate may be clockwise, as that of a crank pin is.
    """
    if isinstance(typed, bool) or not isinstance(typed, int | float | str):
        raise InputError(f"{shown(typed)} is not {_a(dimension)}.", _example(dimension))
    text = plain(typed) if isinstance(typed, str) else ""
    if isinstance(typed, str):
        number, words = (sums and split_sum(typed, bare, sums)) or split_number(text, decimal_comma)
    else:
        number, words = typed, ""
    if not abs(number) < _LARGEST:
        raise InputError(f"{shown(typed)} is not a usable number.", _example(dimension))
    if minutes := _ARC_MINUTES.match(words):
        number += float(minutes[1]) / (-60 if text.startswith("-") else 60)
        words = "°" + words[minutes.end() :]
    sense, words = _split_sense(words, typed, "angle" if any_sense else dimension)
    unit, rest = split_unit(words)
    if rest and not (more_words and (unit or number == 0)):
        raise _unread(typed, dimension, unit, rest)
    unit = unit or bare or (ONE._replace(dimension=dimension) if dimension in ("ratio", "count") else None)
    if unit is None and number != 0:
        raise _no_unit(typed, number, sense, dimension)
    unit = unit or Unit("", dimension, 1.0)
    if (unit.name, dimension) == ("lb", "force"):
        unit = Unit("lbf", dimension, POUND_FORCE)  # as American books write it
    if unit.dimension != dimension:
        cause = f"{shown(typed)} is {_a(unit.dimension)}, but {_a(dimension)} is needed."
        raise InputError(cause, _example(dimension))
    if number < 0 and sense < 0:
        one, other = (f"{-number:.12g} {unit.name} {way} {rest}".strip() for way in ("cw", "ccw"))
        raise InputError(
            f"{shown(typed)} has both a minus sign and a clockwise sense, which may or may not cancel.",
            f'Write "{one}" or "{other}".',
            fixes=[Fix(one), Fix(other)],
        )
    signed = bool(sense) or number < 0 or text.startswith("+")
    return Measure(number * (sense or 1) * unit.size + 0.0, unit, signed, sense, rest)


def read_datum(
    typed: object,
    dimension: str,
    bare: Unit | None = None,
    *,
    more_words: bool = False,
    any_sense: bool = False,
) -> Measure:
    """A value of a problem file, which may be a sum. A student's "3-4 m/s" must not be taken for one."""
    return read_measure(typed, dimension, bare, more_words=more_words, any_sense=any_sense, sums=no_lengths)


def has_sense(dimension: str) -> bool:
    """Whether a value of it is clockwise or anticlockwise."""
    return dimension.startswith("ang") or dimension == "torque"


def _split_sense(words: str, typed: object, dimension: str) -> tuple[int, str]:
    senses = {1 if found["anti"] else -1 for found in SENSE.finditer(words)}
    if len(senses) > 1:
        raise InputError(f"{shown(typed)} gives both senses.", "Keep cw or ccw.")
    if senses and not has_sense(dimension):
        raise InputError(
            f"{shown(typed)} has a sense of turning, but {_a(dimension)} is needed.",
            "What moves along a line has a direction or a sign, and only what turns has a sense.",
        )
    return sum(senses), SENSE.sub(" ", words).strip(" ,;")


def _a(dimension: str) -> str:
    return f"{'an' if dimension[0] == 'a' else 'a'} {dimension}"


def _example(dimension: str) -> str:
    units = EXAMPLES[dimension]
    return f'Write a number and a unit, such as "40 {units[0]}".' if units else "Write a plain number."


def _no_unit(typed: object, number: float, sense: int, dimension: str) -> InputError:
    first, second = EXAMPLES[dimension][:2]
    way = {-1: " cw", 0: "", 1: " ccw"}[sense]
    one, other = (f"{number:.12g} {unit}{way}" for unit in (first, second))
    return InputError(
        f"{shown(typed)} has no unit, and {first} and {second} cannot be told apart.",
        f'Write "{one}" or "{other}".',
        fixes=[Fix(one), Fix(other)],
    )


def _unread(typed: object, dimension: str, unit: Unit | None, rest: str) -> InputError:
    """Words that are not understood still mean something, so the remedy is never to leave them out."""
    if dimension == "ratio":
        return InputError(f"{shown(typed)} is not a plain number.", "Write 50 % as 0.5, and 3:2 as 3/2.")
    if unit is None:
        cause, word = f"the unit of {shown(typed)} is not known.", rest.split()[0]
        if meant := misspelt_unit(word, dimension):
            return _respelt(cause, typed, word, meant)
        return InputError(cause, f"Use one of: {', '.join(EXAMPLES[dimension])}.")
    if re.search(r"\b[itob]\.?d\.?c\b|dead cent", rest):
        remedy = "A dead centre goes with a crank's angle, or with a piston's travel under [pose]."
    elif has_sense(dimension):
        return unknown_words(typed, rest, SENSES)
    else:
        remedy = (
            "Only a number and its unit can be read here. If the words give a direction, give it by a sign."
        )
    return InputError(f"{shown(rest)} in {shown(typed)} is not understood.", remedy)


def unknown_words(typed: object, words: str, choices: Sequence[str], more: str = "") -> InputError:
    """Opposites differ in how they start, so only a word that starts rightly is taken for a slip."""
    cause = f"{shown(words)} in {shown(typed)} is not understood."
    if meant := misspelt(
        words, [choice for choice in choices if len(choice) > 5 and choice[:3] == words[:3]]
    ):
        return _respelt(cause, typed, words, meant)
    return InputError(cause, f"Use one of: {', '.join(choices)}. {more}".strip() if choices else more)


def _respelt(cause: str, typed: object, word: str, meant: str) -> InputError:
    before, found, after = plain(str(typed)).rpartition(word)
    return InputError(cause, f"Did you mean {meant}?", fixes=[Fix(before + meant + after)] if found else [])
