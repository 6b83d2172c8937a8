"""The errors that a user can mend."""

from __future__ import annotations

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """Bad input: says which file and key, what is wrong, and what to do about it."""

    def __init__(self, cause: str, remedy: str = "", *, key: str = "", file: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.key = key
        self.file = file

    def at(self, *, key: str = "", file: str = "") -> InputError:
        """Fill in the key and file, unless code nearer the fault already has."""
        self.key = self.key or key
        self.file = self.file or file
        return self

    def __str__(self) -> str:
        place = "".join(f"{part}: " for part in (self.file, self.key) if part)
        return f"{place}{self.cause} {self.remedy}".rstrip()


class NotApplicable(InputError):
    """A method or quantity that means nothing for this mechanism; the cause says why."""


def nearest(word: str, choices: Iterable[str]) -> str:
    """A remedy for an unknown word: the nearest match, and the choices unless it is very near."""
    known = {choice.casefold(): choice for choice in choices}
    if not known:
        return "There are none to choose from."
    word, shown = word.casefold()[:80], list(known.values())
    listed = f"{', '.join(shown[:30])}{', ...' if len(shown) > 30 else ''}."
    if close := difflib.get_close_matches(word, known, n=1, cutoff=0.5):
        sure = len(shown) == 1 or difflib.SequenceMatcher(None, close[0], word).ratio() >= 0.7
        return f"Did you mean {known[close[0]]}?" + ("" if sure else f" The choices are: {listed}")
    return f"Use one of: {listed}"
