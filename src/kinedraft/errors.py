"""The errors that a user can mend."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple


class Fix(NamedTuple):
    """A correction that a remedy quotes, as data. `problem.fixes.apply_fix` makes it."""

    value: object = None  # for `key`, as TOML would give it; or the text that replaces `line`
    key: str = ""  # dotted, as --set takes it. Left empty, it becomes the error's own key
    drop: str = ""  # a key to take out
    line: int = 0  # from 1, in a file that is not yet TOML. Without a value the line is deleted


class InputError(ValueError):
    """Bad input: says which file and key, what is wrong, and what to do about it.

    `fixes` are the corrections that the remedy quotes. Each is an alternative to the others.
    """

    def __init__(
        self, cause: str, remedy: str = "", *, key: str = "", file: str = "", fixes: Iterable[Fix] = ()
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.remedy = remedy
        self.key = self.file = ""
        self.fixes = tuple(fixes)
        self.at(key=key, file=file)

    def at(self, *, key: str = "", file: str = "") -> InputError:
        """Fill in the key and file, unless code nearer the fault already has."""
        self.key = self.key or key
        self.file = self.file or file
        self.fixes = tuple(fix._replace(key=self.key) if _unplaced(fix) else fix for fix in self.fixes)
        return self

    def __str__(self) -> str:
        place = "".join(f"{part}: " for part in (self.file, self.key) if part)
        return f"{place}{self.cause} {self.remedy}".rstrip()


class NotApplicable(InputError):
    """A method or quantity that means nothing for this mechanism; the cause says why."""


def _unplaced(fix: Fix) -> bool:
    return fix.value is not None and not (fix.key or fix.line)


@contextmanager
def part_of(whole: Callable[[Any], object]) -> Iterator[None]:
    """While a part of a value is read: `whole` puts a correction of that part back into the value."""
    try:
        yield
    except InputError as error:
        error.fixes = tuple(
            fix._replace(value=whole(fix.value)) if _unplaced(fix) else fix for fix in error.fixes
        )
        raise


class SingularPose(InputError):
    """An instant at or very near a dead point or a change point, where the drive settles no motion."""


class MissedPose(InputError):
    """A failed check that leaves nothing to draw: no construction reaches a pose that the equations give."""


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
