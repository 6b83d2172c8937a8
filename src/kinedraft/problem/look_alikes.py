"""Cyrillic and Greek capitals that look like Latin ones, typed for the same point."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import Any

from kinedraft.mechanism.letters import in_latin
from kinedraft.problem.entries import key_word

_PROSE = ("title", "text")
_WORD = re.compile(r"(?<![0-9] )(?<![^\W\d_₀-₉])[^\W\d_₀-₉]+")  # but not a unit, after its number
_QUOTE = re.compile(r"\{[^{}]*\}")


def mixed_letters(data: Mapping[str, Any]) -> list[str]:
    """The Latin letters that the names also spell in another alphabet."""
    texts = [text for key, value in data.items() if key_word(key) not in _PROSE for text in _texts(value)]
    if all(map(str.isascii, texts)):
        return []
    letters = {letter for text in texts for word in _WORD.findall(text) if _is_name(word) for letter in word}
    twins = [in_latin(letter) for letter in letters]
    return sorted({twin for twin in twins if twins.count(twin) > 1})


def spelt_in_latin(data: Mapping[str, Any]) -> dict[str, Any]:
    """The file's tables with those letters changed. Its own words stay as they are."""
    changed = {}
    for key, value in data.items():
        if key_word(key) in _PROSE and isinstance(value, str):
            changed[key] = _QUOTE.sub(lambda quote: _respelt(quote[0]), value)
        else:
            changed[key] = value if key_word(key) == "sheet" else _respelt(value)
    return changed


def mixed_notice(letters: list[str], as_one: bool) -> str:
    typed = (
        f"{', '.join(letters)} {'are' if letters[1:] else 'is'} typed both in Latin and in Cyrillic or Greek."
    )
    if as_one:
        return f"{typed} Letters that look alike are taken as one point, which is spelt in Latin."
    return f"{typed} They are taken as different points. If they are one, retype them in one alphabet."


def _is_name(word: str) -> bool:
    """A name is in capitals, but so are the Russian dead centres."""
    return word[-1].isupper() and word not in ("ВМТ", "НМТ")


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, Mapping):
        yield from (text for pair in value.items() for part in pair for text in _texts(part))
    elif isinstance(value, list):
        yield from (text for item in value for text in _texts(item))


def _respelt(value: Any) -> Any:
    if isinstance(value, str):
        return _WORD.sub(lambda word: in_latin(word[0]) if _is_name(word[0]) else word[0], value)
    if isinstance(value, Mapping):
        # A key that is given in both alphabets keeps both, to be refused as given twice.
        changed: dict[str, Any] = {}
        for key, item in value.items():
            changed[_respelt(key) + (" " if _respelt(key) in changed else "")] = _respelt(item)
        return changed
    return [_respelt(item) for item in value] if isinstance(value, list) else value
