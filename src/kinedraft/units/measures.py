"""A number with its unit and sense, read into SI."""

from __future__ import annotations

import re
from typing import NamedTuple

from kinedraft.errors import Fix, InputError, nearest
from kinedraft.units.numbers import plain, shown, split_number
from kinedraft.units.spellings import EXAMPLES, ONE, Unit, split_unit
from kinedraft.units.sums import LengthOf, no_lengths, split_sum

SENSE = re.compile(
    r"\(?(?:\bin (?:the |an? )?)?(?:(?P<anti>(?:anti|counter)[- ]?clock[- ]?wise|[ac]\.?c\.?w\b\.?|↺|⟲"
    r"|против (?:хода )?часовой(?: стрелки)?|(?:(?:ent)?gegen de[nm] |im gegen)uhrzeigersinn"
    r"|(?:(?:dans le |en )?sens )?(?:anti-?horaire|trigonom[eé]trique))"
    r"|по (?:ходу )?часовой(?: стрелк[еи])?|im uhrzeigersinn|(?:(?:dans le |en )?sens )?horaire"
    r"|clock[- ]?wise|c\.?w\b\.?|↻|⟳)(?: direction| sense)?\)?"
)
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
    if unit.dimension != dimension:
        cause = f"{shown(typed)} is {_a(unit.dimension)}, but {_a(dimension)} is needed."
        raise InputError(cause, _example(dimension))
    if number < 0 and sense < 0:
        raise InputError(
            f"{shown(typed)} has both a minus sign and a clockwise sense, which may or may not cancel.",
            "Keep one of them.",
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
            f"{_example(dimension)} A minus sign reverses it.",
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
    if dimension in ("ratio", "count"):
        return InputError(f"{shown(typed)} is not a plain number.", "Leave out the unit.")
    if unit is None:
        return InputError(
            f"the unit of {shown(typed)} is not known.", nearest(rest.split()[0], EXAMPLES[dimension])
        )
    remedy = "Leave it out; a minus sign reverses the direction."
    if has_sense(dimension):
        remedy = nearest(rest, ("cw", "ccw", "clockwise", "anticlockwise"))
    return InputError(f"{shown(rest)} in {shown(typed)} is not understood.", remedy)
