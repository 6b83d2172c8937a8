"""Dotted keys such as links.AB or drive.2.speed, and the `--set` values that replace theirs."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterable, Mapping, MutableMapping, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

from kinedraft import limits
from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.letters import in_latin
from kinedraft.mechanism.naming import split_points
from kinedraft.problem.entries import TABLES, TOP_KEYS, key_word, no_friction, under
from kinedraft.problem.syntax import parse_toml
from kinedraft.units.numbers import shown

_AXES = {"x": 0, "y": 1}
_BLANK = re.compile('"\uffff([0-9]+)"')
_ALWAYS_TEXT = ("title", "text", "sheet.font")


def setting(key: str, value: object) -> str:
    """The override that gives a key this value, such as one of `Problem.vary`."""
    return f"{key}={toml_value(value)}"


def toml_key(key: object) -> str:
    return str(key) if re.fullmatch(r"[A-Za-z0-9_-]+", str(key)) else toml_value(str(key))


def toml_value(value: object) -> str:
    """On one line, as a template would write it."""
    if isinstance(value, Mapping):
        entries = ", ".join(f"{toml_key(key)} = {toml_value(item)}" for key, item in value.items())
        return f"{{ {entries} }}" if entries else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(toml_value, value))}]"
    if isinstance(value, bool):
        return shown(value)
    return str(value) if isinstance(value, int | float) else json.dumps(str(value), ensure_ascii=False)


def read_override(override: str) -> tuple[str, Any]:
    """A value that is not TOML is text, so that `drive.speed=100 rpm cw` needs no inner quotes."""
    key, equals, typed = (part.strip() for part in override.partition("="))
    if not (key and equals and typed):
        raise InputError(f"{shown(override)} does not set a key.", "Write it like links.AB=50.", key="--set")
    value: Any = typed
    with suppress(InputError):
        value = parse_toml(f"value = {typed}")[0]["value"]
    quoted = isinstance(value, str) or (key_word(key) not in _ALWAYS_TEXT and "#" not in typed)
    return key, value if quoted and isinstance(value, str | int | float | list | dict) else typed


def look_up(data: Mapping[str, Any], key: str) -> Any:
    """The value at a dotted key."""
    holder, slot = _walk(data, key, create=False)
    return holder[slot]


def overlap(data: Mapping[str, Any], first: str, second: str) -> bool:
    """Whether two keys, however spelled, name one value, or one names a part of the other's."""
    (holder, slot), (other, other_slot) = (_walk(data, key, create=False) for key in (first, second))
    return (holder is other and slot == other_slot) or holder[slot] is other or other[other_slot] is holder


def assign(data: MutableMapping[str, Any], key: str, value: object) -> None:
    holder, slot = _walk(data, key, create=True)
    holder[slot] = value


def remove(data: MutableMapping[str, Any], key: str) -> None:
    holder, slot = _walk(data, key, create=False)
    del holder[slot]


def _walk(data: Any, key: str, create: bool) -> tuple[Any, str | int]:
    """The table or list that holds a key, and the key as it is spelled there."""
    with under(shown(key)[1:-1]):
        first, *parts = [_unquoted(part) for part in key.replace("[", ".").replace("]", "").split(".")]
        known = key_word(first) in (*TOP_KEYS, *TABLES) or first in data
        if not known and "friction" in key_word(first):
            raise no_friction()
        if not known or len(parts) > limits.NESTING:
            inner = [f"{name}.{entry}" for name, t in data.items() if isinstance(t, Mapping) for entry in t]
            meant = next((full for full in inner if key_word(full).endswith(f".{key_word(key)}")), key)
            raise InputError("there is no such key.", nearest(meant, [*inner[:2000], *TOP_KEYS]))
        if key_word(first) == "vary" and len(parts) > 1:
            parts = [".".join(parts)]
        holder, slot = data, _slot(data, first, "", create)
        for part in parts:
            if isinstance(holder, MutableMapping) and slot not in holder:
                holder[slot] = {}
            inside = holder[slot]
            if isinstance(inside, Mapping) and part == "1":
                continue
            if isinstance(inside, list) and len(inside) == 1 and not part.isdecimal():
                inside = inside[0]
            holder, slot = inside, _slot(inside, part, str(slot), create)
        return holder, slot


def _unquoted(part: str) -> str:
    """A prime at the end belongs to a point's name, unless it closes a quotation."""
    part = part.strip(' "')
    return part.strip("'") if part.startswith("'") else part


def _slot(holder: object, part: str, parent: str, create: bool) -> str | int:
    word = key_word(part)
    if isinstance(holder, list):
        index = int(word) - 1 if word.isdecimal() and len(word) < 9 else _AXES.get(word, -1)
        if not 0 <= index < len(holder):
            remedy = f"Number the one you mean, from {parent}.1 to {parent}.{len(holder)}."
            if key_word(parent) == "links":
                remedy = "These links take their sizes from coordinates: move a point, as in pose.B=[30, 55]."
            raise InputError(f"{parent} is a list of {len(holder)}.", remedy)
        return index
    if not isinstance(holder, Mapping):
        raise InputError(f"{parent} is one value, with no keys of its own.", f"Leave out .{part}.")
    spellings = {word}
    if key_word(parent) == "links":
        spellings.add(key_word("".join(reversed(split_points(part)))))
    for spelt in (key_word, _latin_word):
        for typed in holder:
            if spelt(typed) in map(spelt, spellings):
                return str(typed)
    if not create:
        raise InputError("the file has no such key.", nearest(part, holder))
    return part


def _latin_word(key: str) -> str:
    return in_latin(key_word(key).upper())


def rewritten(text: str, data: dict[str, Any], changes: Sequence[tuple[str, Any]]) -> str:
    """The file's text with the changes made and its comments kept. `data` has them already.

    A value of None takes its key out.
    """
    import tomlkit

    with suppress(tomlkit.exceptions.TOMLKitError, ValueError):
        if "\uffff" not in text and all(isinstance(value, str | int | float) for _, value in changes):
            blanks = _with_blanks(text, tuple(key for key, _ in changes), tuple(data))
            edited = _BLANK.sub(lambda blank: tomlkit.item(changes[int(blank[1])][1]).as_string(), blanks)
        else:
            edited = _edited(text, changes, data)
        if tomllib.loads(edited) == data:
            return edited
    # Not every layout can be edited in place, and the values matter more than the comments.
    return tomlkit.dumps(data)


@lru_cache(maxsize=limits.QUESTIONS)
def _with_blanks(text: str, keys: tuple[str, ...], kept: tuple[str, ...]) -> str:
    """The text with a numbered blank for each key's value. All the variants of an exam fill in the same."""
    return _edited(text, [(key, f"\uffff{number}") for number, key in enumerate(keys)], kept)


def _edited(text: str, changes: Sequence[tuple[str, Any]], kept: Iterable[str]) -> str:
    import tomlkit

    document = tomlkit.parse(text)
    for key, value in changes:
        remove(document, key) if value is None else assign(document, key, value)
    for dropped in set(document) - set(kept):
        del document[dropped]
    return document.as_string()
