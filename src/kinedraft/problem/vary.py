"""The [vary] table: the values that each key may take in an exam."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.problem.entries import TomlTable, key_word, under
from kinedraft.units.numbers import plain, shown, split_number
from kinedraft.units.spellings import split_unit
from kinedraft.units.sums import split_sum

_RANGE_KEYS = ("from", "to", "step")
_RATIO = re.compile(r"([0-9.,]+) ?([*×·] ?(?!pi$)(?:[^\W\d_][0-9'\"]*){2})")
_FORMS = "Write { from = 30, to = 50, step = 5 }, or a list of values."


def read_vary(table: TomlTable) -> dict[str, tuple[Any, ...]]:
    """Each dotted key with its values, as `--set` would take them."""
    vary = {}
    for name, value in _flattened(table.raw, ""):
        key = f"vary.{shown(name)}"
        with under(key), _without_fixes():
            if key_word(name.partition(".")[0]) in ("vary", "format"):
                raise InputError("this cannot be varied.", "Vary a size, an angle or a speed.")
            if isinstance(value, Mapping):
                vary[name] = _range(TomlTable(value, key, _RANGE_KEYS))
            elif isinstance(value, list) and value:
                _check_count(len(value))
                vary[name] = tuple({repr(item): item for item in value}.values())
            else:
                raise InputError(f"{shown(value)} is neither a range nor a list of values.", _FORMS)
            _check_count(sum(map(len, vary.values())))
    return vary


@contextmanager
def _without_fixes() -> Iterator[None]:
    """A key under [vary] has dots of its own, so no dotted key reaches a part of its value."""
    try:
        yield
    except InputError as error:
        error.fixes = ()
        raise


def _flattened(raw: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """Without its quotes, links.AB is a table within a table."""
    for name, value in raw.items():
        if isinstance(value, Mapping) and value and not any(key_word(key) in _RANGE_KEYS for key in value):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name.strip(), value


def _check_count(count: float) -> None:
    if count > limits.VARY_VALUES:
        cause = f"[vary] gives more than {limits.VARY_VALUES:,} values, which is the limit."
        raise InputError(cause, "Take a larger step or a shorter range.")


def _range(entry: TomlTable) -> tuple[Any, ...]:
    (first, words), last, step = (entry.need(key, _number, "10") for key in _RANGE_KEYS)
    end, stride = _in_unit_of(words, *last), abs(_in_unit_of(words, *step))
    if stride == 0:
        raise InputError("the step is zero.", _FORMS)
    if end < first and step[0] > 0:
        raise InputError("the range ends before it starts.", "Swap from and to.")
    steps = abs(end - first) / stride
    _check_count(steps + 1)
    stride = math.copysign(stride, end - first)
    # Rounded, so that 0.1 + 0.2 is printed on a question paper as 0.3.
    digits = 9 - math.floor(math.log10(abs(stride)))
    numbers = (round(first + stride * k, digits) for k in range(int(steps + 1e-9) + 1))
    tidy = [int(number) if number.is_integer() else number for number in numbers]
    # A statement may quote the values, so they keep the words as they were typed.
    typed = re.sub(r"^[-+−\s]*[\d.,]+", "", str(entry.value("from", "")))
    ending = typed.rstrip() if plain(typed) == words else f" {words}"
    return tuple(f"{number}{ending}" for number in tidy) if words else tuple(tidy)


def _number(value: object) -> tuple[float, str]:
    if isinstance(value, int | float | str) and not isinstance(value, bool):
        number, words = _split(value) if isinstance(value, str) else (value, "")
        if abs(number) < 1e15:
            return float(number), words
    raise InputError(f"{shown(value)} is not a usable number.", _FORMS)


def _split(typed: str) -> tuple[float, str]:
    """A sum is worked out, but "3*OC" keeps its name: a range of ratios follows the other link."""
    if ratio := _RATIO.fullmatch(plain(typed)):
        return split_number(ratio[1])[0], ratio[2]
    return split_sum(typed, None) or split_number(plain(typed))


def _in_unit_of(words: str, number: float, own_words: str) -> float:
    """The range's end or step in the unit of its start, whose sense it must share."""
    if own_words in ("", words):
        return number
    (unit, rest), (own, own_rest) = split_unit(words), split_unit(own_words)
    if not unit or not own or unit.dimension != own.dimension or own_rest not in ("", rest):
        raise InputError(
            "from, to and step are not in one unit and sense.",
            'Write them alike, as in { from = "100 rpm cw", to = "200 rpm cw", step = 20 }.',
        )
    return number * own.size / unit.size
