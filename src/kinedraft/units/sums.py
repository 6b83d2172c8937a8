"""Numbers typed as sums: "3.307/2 in", "4*OC", "sqrt(AB^2 - 20^2)". They are parsed, and never run."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from kinedraft import limits
from kinedraft.errors import Fix, InputError, part_of
from kinedraft.units.numbers import LONGEST, plain, shown, split_number
from kinedraft.units.spellings import Unit, find_unit, split_unit

# A link's length in metres, by its name. None if the name is no link's.
LengthOf = Callable[[str], float | None]

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_FUNCTIONS: dict[str, Callable[[float], float]] = {"sin": math.sin, "cos": math.cos, "tan": math.tan}
_NUMERAL = r"[0-9]+ [0-9]+/[0-9]+|[0-9.,]*[0-9](?:e[-+]?[0-9]{1,3})?"
_BUILT_IN = r"(?:pi|π|sqrt|sin|cos|tan)(?![^\W\d])|√"
_NAME = r"(?:[^\W\d_][0-9]*['\"]*[0-9]*)+"
_TIMES = r"[*×·⋅]|x(?= ?[0-9(]| [^\W\d])"
_OPERATOR = re.compile(rf"(?:[-+/÷^]|{_TIMES})(?! ?[xy]\b)")
_FACTOR = re.compile(rf"\( ?[-0-9.]|{_BUILT_IN}")
# "4*100" is a product, though a lost superscript would make 4×10⁰ look the same.
_NO_POWER_OF_TEN = re.compile(r"\* ?10[0-9]|[x×·] ?100")
_MIXED = re.compile(r"(?<![0-9.,])([0-9]+)-([0-9]+)/(2|4|8|16|32|64)(?![0-9.,])")
_FORM = "A sum may use + - * / ^, brackets, pi, sqrt, sin, cos and tan."


class _Value(NamedTuple):
    number: float
    power: float = 0.0  # of the unit. A plain number has none, and takes that of whatever it is added to


def no_lengths(name: str) -> None:
    """For a sum that can name none."""


def split_sum(typed: str, bare: Unit | None, length_of: LengthOf = no_lengths) -> tuple[float, str] | None:
    """The value of the sum that some text starts with, then its unit and any further words.

    None if the text is not a sum: "1-1/2 in" and "3/4" are single numbers.
    """
    if not typed.isascii():
        typed = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda raised: "^" + raised[0].translate(_RAISED), typed)
    text = plain(typed).replace("**", "^")
    if len(text) > LONGEST or not _is_sum(text, length_of):
        return None
    if (mixed := _MIXED.search(text)) and int(mixed[2]) < int(mixed[3]):
        whole, fraction = mixed[1], f"{mixed[2]}/{mixed[3]}"
        raise InputError(
            f"in {shown(typed)}, {mixed[0]} may be a mixed number or a difference.",
            f"Write ({whole} + {fraction}) or ({whole} - {fraction}).",
            fixes=[Fix(text.replace(mixed[0], f"({whole} {sign} {fraction})")) for sign in "+-"],
        )
    try:
        return _SumReader(typed, text, bare, length_of).read()
    except ZeroDivisionError:
        raise InputError(f"{shown(typed)} divides by zero.", "Check the sum.") from None
    except OverflowError:
        raise InputError(f"{shown(typed)} is too large.", "Check the sum.") from None


def _is_sum(text: str, length_of: LengthOf) -> bool:
    unit, rest = None, text
    with suppress(InputError):
        unit, rest = split_unit(split_number(text)[1])
    if (
        _NO_POWER_OF_TEN.search(text)
        or _OPERATOR.match(rest)
        or ("/" in text and re.match("[.,][0-9]", rest))
    ):
        return True
    if unit or not rest:
        return False
    name = re.match(_NAME, rest)
    if name and length_of(name[0]) is not None:
        return True
    return bool(_FACTOR.match(rest) or re.match(r"\(.*[-+*/]|[^ ]+ ?[-+*/] ?[0-9(]", rest))


class _SumReader:
    """Recursive descent. The working is in the file's unit, or else in the first unit typed."""

    def __init__(self, typed: str, text: str, bare: Unit | None, length_of: LengthOf) -> None:
        self.typed, self.rest, self.unit, self.length_of = shown(typed), text, bare, length_of
        self.text = text
        self.has_units = self.has_names = False
        self.depth = 0

    def read(self) -> tuple[float, str]:
        value = self._sum()
        if self.rest.startswith(")") or _OPERATOR.match(self.rest):
            raise self._unreadable()
        if not (self.has_units or self.has_names):
            return value.number, self.rest
        assert self.unit is not None
        if value.power != 1 and (value.power or self.has_units):
            raise InputError(
                f"{self.typed} does not come to a quantity in {self.unit.name}.",
                "Multiply or divide it only by plain numbers, or by ratios.",
            )
        return value.number, f"{self.unit.name} {self.rest}".strip()

    def _take(self, pattern: str) -> str:
        found = re.match(pattern, self.rest)
        if found:
            self.rest = self.rest[found.end() :].lstrip()
        return found[0] if found else ""

    def _unreadable(self) -> InputError:
        where = f"at {shown(self.rest)}" if self.rest else "at its end"
        return InputError(f"the sum {self.typed} cannot be read {where}.", _FORM)

    def _sum(self) -> _Value:
        total = self._product()
        while _OPERATOR.match(self.rest) and (sign := self._take("[-+]")):
            term = self._product()
            if total.power and term.power and total.power != term.power:
                raise InputError(f"{self.typed} adds unlike quantities.", "Check the powers in it.")
            number = total.number + term.number if sign == "+" else total.number - term.number
            total = _Value(number, total.power or term.power)
        return total

    def _product(self) -> _Value:
        value = self._signed()
        while True:
            value = self._with_unit(value)
            if self._take("[/÷]"):
                by = self._signed()
                value = _Value(value.number / by.number, value.power - by.power)
            elif self._take(_TIMES) or self._factor_follows():
                by = self._signed()
                value = _Value(value.number * by.number, value.power + by.power)
            else:
                return value

    def _factor_follows(self) -> bool:
        """With no sign between, as in "2π" and "4 OC"."""
        name = re.match(_NAME, self.rest)
        if name and not find_unit(name[0]) and self.length_of(name[0]) is not None:
            return True
        return bool(_FACTOR.match(self.rest) or re.match(r"\(.*[-+].*\)$", self.rest))

    def _signed(self) -> _Value:
        self.depth += 1
        if self.depth > limits.NESTING:
            raise InputError(f"{self.typed} is nested more than {limits.NESTING} deep.", "Simplify it.")
        sign = -1 if self._take("[-+]") == "-" else 1
        value = self._operand()
        if self._take(r"\^"):
            value = self._raised(value, self._signed().number)
        self.depth -= 1
        return _Value(sign * value.number, value.power)

    def _raised(self, value: _Value, exponent: float) -> _Value:
        if value.number < 0 and exponent % 1:
            raise InputError(f"{self.typed} takes the root of a negative number.", "Check the sizes in it.")
        return _Value(value.number**exponent, value.power * exponent)

    def _operand(self) -> _Value:
        if numeral := self._take(_NUMERAL):
            with part_of(lambda mended: self.text.replace(numeral, mended)):
                return _Value(split_number(numeral)[0])
        if self._take(r"\("):
            value = self._sum()
            if not self._take(r"\)"):
                raise self._unreadable()
            return value
        word = self._take(_BUILT_IN)
        if word in ("pi", "π"):
            return _Value(math.pi)
        if word in ("sqrt", "√"):
            if not re.match(r"[0-9(]", self.rest):
                raise self._unreadable()
            return self._raised(self._operand(), 0.5)
        return _Value(_FUNCTIONS[word](self._angle())) if word else self._length()

    def _angle(self) -> float:
        """In degrees, unless it holds π or says rad."""
        typed = self._take(r"\([^()]*\)|[0-9.]+ ?°?").strip("() ")
        if not typed:
            raise self._unreadable()
        with part_of(lambda mended: self.text.replace(typed, mended)):
            number, words = split_sum(typed, None) or split_number(typed)
        unit = find_unit(words or ("rad" if re.search("pi|π", typed) else "deg"))
        if unit is None or unit.dimension != "angle" or not math.isfinite(number):
            raise InputError(f"in {self.typed}, {shown(typed)} is not an angle.", "Write it like cos(30).")
        return number * unit.size

    def _length(self) -> _Value:
        if self.length_of is no_lengths or not (self.unit and (name := self._take(_NAME))):
            raise self._unreadable()
        metres = self.length_of(name)
        if metres is None:
            raise InputError(
                f"in {self.typed}, {name.upper()} is not a known length.",
                "Name a bar under [links], or two fixed points.",
            )
        self.has_names = True
        return _Value(metres / self.unit.size, 1)

    def _with_unit(self, value: _Value) -> _Value:
        """A unit that comes last, and is the only one, is left to stand for the whole sum."""
        unit, after = self._unit_ahead()
        more = _OPERATOR.match(after) or after.startswith(")")
        if unit is None or not (more or self.has_units or self.has_names):
            return value
        if unit == self.unit and value.power == 1 and not more:
            self.rest = after  # "4*OC mm" only repeats the unit
            return value
        self.unit, self.rest, self.has_units = self.unit or unit, after, True
        if unit.dimension != self.unit.dimension:
            raise InputError(
                f"in {self.typed}, {unit.name} does not go with {self.unit.name}.",
                "Use units of one kind in a sum.",
            )
        return _Value(value.number * unit.size / self.unit.size, value.power + 1)

    def _unit_ahead(self) -> tuple[Unit | None, str]:
        if re.match(r"[^\W\d]|[°\"']|1/[^\W\d]", self.rest):
            ends = [found.start() for found in re.finditer(r"[-+*/() ]|$", self.rest[:24])]
            for end in reversed(ends):
                word = self.rest[:end]
                if not re.search(r"[*()]|[ /]$", word) and (unit := find_unit(word)):
                    return unit, self.rest[end:].lstrip()
        return None, self.rest
