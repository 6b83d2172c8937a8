"""The values in a problem file, each read with its key at hand for the message."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import field
from functools import lru_cache
from typing import Any, TypeVar

from kinedraft import limits
from kinedraft.errors import Fix, InputError, misspelt, nearest, part_of
from kinedraft.frozen import frozen
from kinedraft.units.directions import check_unsigned, find_direction
from kinedraft.units.measures import read_datum, read_measure
from kinedraft.units.numbers import plain, shown
from kinedraft.units.spellings import DEGREE, Unit
from kinedraft.units.sums import LengthOf, no_lengths

TOP_KEYS = ("format", "title", "text", "units", "output", "methods", "find", "gravity", "module")
TABLES = (
    *("ground", "links", "points", "sliders", "wheels", "discs", "contacts", "belts"),
    *("drive", "pose", "near", "given", "pins", "sheet", "vary", "marks", "loads", "masses"),
)
_OTHER_SPELLINGS = {"center": "centre", "color": "colour", "disk": "disc", "disks": "discs"}
_TRUTHS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}

T = TypeVar("T")


@lru_cache(maxsize=1024)
def key_word(key: str) -> str:
    """A key without regard to case, hyphens or American spelling."""
    word = plain(key).replace("-", "_").replace(" ", "_")
    return _OTHER_SPELLINGS.get(word, word)


def dotted_items(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every value of a table and of the tables within it, under its dotted key."""
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from dotted_items(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


@contextmanager
def under(key: str) -> Iterator[None]:
    """Any fault found inside is put down to this key."""
    try:
        yield
    except InputError as error:
        raise error.at(key=key) from None


class TomlTable:
    """A TOML table whose keys ignore case. With `allowed`, any other key is refused."""

    def __init__(self, raw: object, key: str, allowed: Collection[str] | None = None) -> None:
        self.key = key
        if not isinstance(raw, Mapping):
            form = f"{{ {' = ..., '.join(list(allowed)[:3])} = ... }}" if allowed else ""
            remedy = (
                f"Write it as {form}." if "." in key else f"Put [{key}] on a line, and its entries below."
            )
            raise InputError(f"{shown(raw)} is not a table.", remedy, key=key)
        if len(raw) > limits.POINTS and key != "links":
            raise InputError(f"more than {limits.POINTS} entries, which is the limit.", "Use fewer.", key=key)
        self.raw: Mapping[str, Any] = raw
        self._typed: dict[str, str] = {}
        for typed, value in raw.items():
            word = key_word(typed)
            if word in self._typed:
                cause = f"this is given twice, as {self._typed[word]} and as {typed}."
                raise InputError(cause, "Keep one.", key=self.path(typed))
            if word not in (allowed or ()):
                self._check_stranger(typed, value, allowed)
            self._typed[word] = typed

    def _check_stranger(self, typed: str, value: object, allowed: Collection[str] | None) -> None:
        word = key_word(typed)
        if self.key and word in (*TOP_KEYS, "links") and not isinstance(value, Mapping):
            raise slipped(word, self.key, value)
        if "friction" in word or (allowed is not None and word in ("mu", "μ")):
            raise no_friction(self.path(typed))
        if allowed is not None:
            key, meant = self.path(typed), misspelt(word, allowed)
            fixes = (
                [Fix(value, self.path(meant), key)] if meant and meant not in map(key_word, self.raw) else []
            )
            raise InputError("there is no such key.", nearest(word, allowed), key=key, fixes=fixes)

    def path(self, word: str) -> str:
        word = word if len(word) <= 60 and word.isprintable() else shown(word)[1:-1]
        return f"{self.key}.{word}" if self.key else word

    def __contains__(self, word: str) -> bool:
        return word in self._typed

    def value(self, word: str, default: object) -> Any:
        """The value as it stands, unread."""
        return self.raw[self._typed[word]] if word in self else default

    def get(self, word: str, read: Callable[[Any], T], default: T) -> T:
        return self.need(word, read) if word in self else default

    def need(self, word: str, read: Callable[[Any], T], example: str = "...") -> T:
        if word not in self:
            raise InputError(f"{word} is missing.", f"Add it, in the form {word} = {example}.", key=self.key)
        with under(self.path(word)):
            return read(self.raw[self._typed[word]])

    def table(self, word: str, allowed: Collection[str] | None = None) -> TomlTable:
        return TomlTable(self.value(word, {}), self.path(word), allowed)

    def tables(self, word: str, allowed: Collection[str]) -> list[TomlTable]:
        """One table or several; several are numbered from 1, as `--set` names them."""
        return several(self.value(word, []), self.path(word), allowed)

    def entries(self) -> Iterator[tuple[str, Any, str]]:
        """Each name as typed, with its value and its full key."""
        return ((typed, value, self.path(typed)) for typed, value in self.raw.items())


def several(raw: object, key: str, allowed: Collection[str]) -> list[TomlTable]:
    items = raw if isinstance(raw, list) else [raw]
    if len(items) > limits.LINKS:
        raise InputError(f"more than {limits.LINKS} of these, which is the limit.", "Use fewer.", key=key)
    return [
        TomlTable(item, f"{key}.{n}" if len(items) > 1 else key, allowed) for n, item in enumerate(items, 1)
    ]


def slipped(word: str, table: str, value: object) -> InputError:
    return InputError(
        f"{word} is a top-level key, but it has slipped under [{table.split('.')[0]}].",
        "Move its line to the top of the file, above the first [table].",
        key=f"{table}.{word}",
        fixes=[Fix(value, word, drop=f"{table}.{word}")],
    )


def as_text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{shown(value)} is not text.", "Put it in double quotes.")
    return value


def no_friction(key: str = "") -> InputError:
    remedy = "Take it out. A friction force whose size is known can be given under [[loads]]."
    return InputError("friction is not covered.", remedy, key=key)


def as_words(value: object) -> list[str]:
    """A list of names, or one text with commas between them."""
    items = value if isinstance(value, list) else [value]
    words = [word.strip() for item in items for word in as_text(item).split(",") if word.strip()]
    if len(words) > limits.POINTS:
        raise InputError(f"more than {limits.POINTS} names, which is the limit.", "Use fewer.")
    return words


def as_truth(value: object) -> bool:
    truth = _TRUTHS.get(plain(str(value))) if isinstance(value, bool | str) else None
    if truth is None:
        raise InputError(f"{shown(value)} is neither true nor false.", "Write true or false.")
    return truth


def as_choice(value: object, choices: Collection[str], what: str) -> str:
    word = plain(value) if isinstance(value, str) else shown(value)
    for choice in choices:
        if choice.casefold() == word:
            return choice
    fixes = [Fix(meant)] if (meant := misspelt(word, choices)) else []
    raise InputError(f"{shown(value)} is not {what}.", nearest(word, choices), fixes=fixes)


def as_angle(value: object) -> float:
    return checked_angle(read_datum(value, "angle", DEGREE).value)


def checked_angle(angle: float) -> float:
    if abs(angle) > 1000 * math.tau:
        raise InputError("the angle is more than a thousand turns.", "Give it between -360° and 360°.")
    return angle


@frozen
class Ruler:
    """Reads lengths, taking bare numbers in the file's unit."""

    unit: Unit
    length_of: LengthOf = no_lengths  # for a sum such as "4*OC"
    notices: list[str] = field(default_factory=list)  # of lengths that are stated twice and nearly agree

    def signed(self, value: object) -> float:
        metres = read_measure(value, "length", self.unit, sums=self.length_of).value
        if abs(metres) > limits.COORDINATES:
            raise InputError(f"{shown(value)} is too large.", f"The limit is {limits.COORDINATES:g} m.")
        return metres

    def across(self, value: object, left: complex) -> float:
        """The offset of a fixed line, by its sign or in words: "10 mm below"."""
        measure = read_measure(value, "length", self.unit, more_words=True, sums=self.length_of)
        direction = find_direction(measure.rest) if measure.rest else None
        if direction is None or direction.outward:
            return self.signed(value)
        check_unsigned(measure, value)
        if abs((direction.way / left).real) < 1e-9:
            raise InputError(
                f"{shown(value)} runs along the line, and an offset is across it.",
                "Check the angle of the line.",
            )
        return self.signed(f"{measure.value!r} m") * direction.sign_along(left)

    def size(self, value: object, may_be_zero: bool = False) -> float:
        metres, (least, most) = self.signed(value), limits.LENGTHS
        if metres < 0 or (metres == 0 and not may_be_zero):
            cause = f"{shown(value)} is {'negative' if metres else 'zero'}."
            raise InputError(cause, "A length must be greater than zero.")
        if metres and not least <= metres <= most:
            cause = f"{shown(value)} is too {'small' if metres < least else 'large'}."
            raise InputError(cause, f"Lengths run from {least:g} m to {most:g} m.")
        return metres

    def size_or_zero(self, value: object) -> float:
        return self.size(value, may_be_zero=True)

    def place(self, value: object) -> complex:
        return complex(*read_pair(value, self.signed, "[x, y]"))

    def text(self, metres: float) -> str:
        return f"{metres / self.unit.size:.6g} {self.unit.name}"


def read_pair(value: object, read: Callable[[object], float], form: str) -> tuple[float, float]:
    if not isinstance(value, list) or len(value) != 2:
        commas = isinstance(value, list) and len(value) in (3, 4)
        hint = " A decimal comma splits a number in two: write 62.5 for 62,5." if commas else ""
        raise InputError(f"{shown(value)} is not a pair of lengths.", f"Write {form}.{hint}")
    first, second = value
    with part_of(lambda mended: [mended, second]):
        x = read(first)
    with part_of(lambda mended: [first, mended]):
        return x, read(second)
