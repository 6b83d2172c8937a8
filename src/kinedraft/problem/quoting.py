"""Values quoted in a title or statement, such as {links.AB}."""

from __future__ import annotations

import difflib
import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from kinedraft.errors import InputError
from kinedraft.problem.entries import TABLES, key_word
from kinedraft.problem.lengths import ruler_of
from kinedraft.problem.overrides import look_up, overlap
from kinedraft.units.numbers import plain, split_number
from kinedraft.units.spellings import DEGREE, Unit, find_unit, split_unit
from kinedraft.units.sums import no_lengths, split_sum

_NAMES = ("link", "slider", "point", "on", "through", "centre", "disc", "against", "at", "between", "side")
_KEY = r"[^\W\d][\w-]{0,20}+(?:\.[\w '′’″/-]{1,40}+){1,4}"
_QUOTE = re.compile(rf"\{{(\{{{_KEY}\}})\}}|\{{ ?({_KEY})\}}")
_NEXT_WORD = re.compile(r"\s?([°º\"]|[^\W\d][\w/^.]{0,20})")
# The quantities under [given] whose bare numbers are not lengths.
_ANGLE, _RATIO = re.compile("angle|swing|theta|θ|mu|μ"), re.compile("^time_ratio|^(?!angle).*advantage")
_NUMERAL = re.compile(r"(?<![\w.])(\d{1,15}(?:[.,]\d{1,15})?)(?!\d)")


def fill(text: str, data: Mapping[str, Any], lengths: Unit) -> str:
    """Braces quote a value when they hold a table's name, a dot and a key. Doubled, they are plain."""

    def value_of(quote: re.Match[str]) -> str:
        key = quote[2]
        if key is None:
            return quote[1]
        table = key_word(key.partition(".")[0])
        if table not in TABLES and not difflib.get_close_matches(table, TABLES, cutoff=0.75):
            return quote[0]
        try:
            value = _stated(data, key, lengths)
        except InputError as error:
            raise InputError(f"in {quote[0]}, {error.cause}", error.remedy) from None
        if isinstance(value, Mapping):
            raise InputError(f"{quote[0]} is a table.", f"Quote one of its keys: {', '.join(value)}.")
        return _worded(value, _bare_unit(key, lengths), _unit_after(text, quote.end()))

    return _QUOTE.sub(value_of, text)


def _stated(data: Mapping[str, Any], key: str, lengths: Unit) -> Any:
    """The value at a key, with any sums in it worked out."""
    length_of = ruler_of(data, lengths).length_of

    def worked_out(value: object, key: str, is_name: bool) -> object:
        if isinstance(value, Mapping):
            return {k: worked_out(item, f"{key}.{k}", key_word(k) in _NAMES) for k, item in value.items()}
        if isinstance(value, list):
            return [worked_out(item, key, False) for item in value]
        if isinstance(value, str) and not is_name:
            with suppress(InputError):
                bare = _bare_unit(key, lengths)
                if found := split_sum(value, bare, length_of if bare == lengths else no_lengths):
                    return f"{found[0]:.6g} {found[1]}".strip()
        return value

    return worked_out(look_up(data, key), key, key_word(key.rpartition(".")[2]) in _NAMES)


def _bare_unit(key: str, lengths: Unit) -> Unit | None:
    table, last = key_word(key.partition(".")[0]), key_word(key.rpartition(".")[2])
    if table == "given":
        return None if _RATIO.search(last) else DEGREE if _ANGLE.search(last) else lengths
    if last == "angle" or (table == "pose" and re.fullmatch(r"(?:[^\W\d_][\d'\"]*){2,}", last)):
        return DEGREE
    return None if table in ("sheet", "vary") or last in ("speed", "acceleration", "teeth") else lengths


def _unit_after(text: str, index: int) -> Unit | None:
    word = _NEXT_WORD.match(text, index)
    return find_unit(word[1]) if word else None


def _amount(value: object, bare: Unit | None) -> tuple[float, Unit | None, str] | None:
    """The number, unit and further words of a value, unless it is a name."""
    if isinstance(value, str):
        with suppress(InputError):
            number, words = split_number(plain(value))
            unit, rest = split_unit(words)
            return number, unit or bare, rest
    elif isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100:
        return value, bare, ""
    return None


def _worded(value: object, bare: Unit | None, following: Unit | None) -> str:
    """A number gets its unit, unless the text goes on to give one; it is then put in that unit."""
    if isinstance(value, list):
        alone = following or bare
        pair = f"({', '.join(_worded(item, bare, alone) for item in value)})"
        return pair if following or not alone else f"{pair} {alone.name}"
    amount = _amount(value, bare)
    if amount is None or amount[1] is None:
        return str(value)
    number, unit = amount[0], amount[1]
    # "in" is far more often the English word, unless the value is in inches.
    if following and following.dimension == unit.dimension and (following.name != "in" or unit == following):
        return f"{number * unit.size / following.size:.10g}"
    if isinstance(value, str) and split_number(plain(value))[1]:
        return value.strip()
    return f"{number:.10g}°" if unit == DEGREE else f"{number:.10g} {unit.name}"


def dropped_words(key: str, old: object, new: object, lengths: Unit) -> str:
    """The words of a value, such as "deg from IDC", that a bare number in its place would not imply."""
    was, now = (_amount(value, _bare_unit(key, lengths)) for value in (old, new))
    if not (isinstance(old, str) and isinstance(new, int | float) and was and now) or was[1:] == now[1:]:
        return ""
    return old.lstrip("+-−0123456789., ")


def is_stale(
    text: str, key: str, before: Mapping[str, Any], after: Mapping[str, Any], lengths: Unit, bare: bool = True
) -> bool:
    """Whether the text spells out a number that a key no longer has, instead of quoting the key.

    Without `bare`, only numbers that have a unit count.
    """
    if key_word(key).startswith(("sheet", "near", "vary")) or not _NUMERAL.search(_QUOTE.sub("", text)):
        return False
    try:
        old, new = _stated(before, key, lengths), _stated(after, key, lengths)
    except InputError:
        return False
    for quote in _QUOTE.finditer(text):
        with suppress(InputError):
            if quote[2] and overlap(after, quote[2], key):
                return False
    gone = list(_replaced(old, new, key, lengths))
    text = _QUOTE.sub("", text)
    for numeral in _NUMERAL.finditer(text):
        number, unit = float(numeral[1].replace(",", ".")), _unit_after(text, numeral.end())
        for was, was_in in gone:
            if unit and was_in and unit.dimension == was_in.dimension:
                if math.isclose(number * unit.size, was * was_in.size):
                    return True
                if unit.name != "in":
                    continue
            if bare and number == was and (unit is None or unit.name == "in"):
                return True
    return False


def _replaced(old: object, new: object, key: str, lengths: Unit) -> Iterator[tuple[float, Unit | None]]:
    """The size and unit of each number in the old value that the new one does not keep."""
    if isinstance(old, Mapping):
        for name, value in old.items():
            yield from _replaced(
                value, new.get(name) if isinstance(new, Mapping) else None, f"{key}.{name}", lengths
            )
    elif isinstance(old, list) and isinstance(new, list):
        for was, now in zip(old, new, strict=False):
            yield from _replaced(was, now, key, lengths)
    elif (amount := _amount(old, bare := _bare_unit(key, lengths))) and amount != _amount(new, bare):
        yield abs(amount[0]), amount[1]
