"""Numbers and angles that could be read in two ways. Each gets a notice of which was taken."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from kinedraft.errors import InputError
from kinedraft.problem.angles import UNAIMED
from kinedraft.problem.entries import key_word
from kinedraft.units.numbers import plain, shown, split_number
from kinedraft.units.spellings import find_unit

_MIXED = re.compile(r"([0-9]+)-([0-9]+)/([0-9]+)(?![0-9.,]| ?[-+*/])")
_POWER = re.compile(r"([0-9.,]+) ?([x×*·]) ?10([-+][0-9]+|(?<!\*10)(?<!\* 10)[1-9])(?![0-9.,]| ?[-+*/])")
_BARE_PI = re.compile(r"[-+*/0-9. ()]*(?:pi|π)[-+*/0-9. ()]*(?:$|from|[ac]?cw)")


def number_doubts(data: Mapping[str, Any], lengths: str) -> Iterator[str]:
    for table, rows in data.items():
        if key_word(table) not in ("title", "text", "sheet", "vary"):
            for key, typed in _texts(table, rows):
                with suppress(InputError):
                    yield from _doubts(key, typed, lengths)


def _texts(key: str, value: object) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, list):
        yield from (found for item in value for found in _texts(key, item))
    elif isinstance(value, Mapping):
        yield from (found for name, item in value.items() for found in _texts(f"{key}.{name}", item))


def _doubts(key: str, typed: str, lengths: str) -> Iterator[str]:
    text = typed.strip()[:200]
    if mixed := _MIXED.match(text):
        number, words = split_number(plain(text))
        unit = find_unit(words or lengths)
        if int(mixed[2]) >= int(mixed[3]) or not (unit and unit.name in ("in", "ft")):
            yield (
                f"{key}: {shown(typed)} is read as a mixed number, {number:.10g}. "
                f'For a difference, put spaces round the sign: "{text.replace("-", " - ", 1)}".'
            )
    elif power := _POWER.match(text):
        yield (
            f"{key}: {shown(typed)} is read as {power[1]} × 10^{power[3]}. "
            f'For a product, put the first number in brackets: "({power[1]}){text[power.end(1) :]}".'
        )
    elif (way := UNAIMED.get(text.lower())) and key_word(key).startswith(("pose", "drive")):
        other = "down" if way == "up" else "to the left"
        yield f'{key}: {shown(typed)} is taken as "{way}". For the other way, write "{other}".'
    elif key_word(key).endswith("angle") and _BARE_PI.match(plain(text)):
        yield f"{key}: {shown(typed)} has no unit, so it is read in degrees. For radians, add rad."
