"""The errors that a user can mend."""

from __future__ import annotations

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


class UnsoundChain(InputError):
    """A chain that does not suit its drives: it has other freedoms, or closes at no position of them."""


class ScaleTooLarge(InputError):
    """A scale of the user's at which a diagram does not fit the paper."""


class SingularPose(InputError):
    """An instant at or very near a dead point or a change point, where the drive settles no motion."""


class MissedPose(InputError):
    """A failed check that leaves nothing to draw: no construction reaches a pose that the equations give."""


def nearest(word: str, choices: Iterable[str]) -> str:
    """A remedy for an unknown word: the one choice that it is a slip for, or else all the choices."""
    known = list(dict.fromkeys(choices))
    if not known:
        return "There are none to choose from."
    if meant := misspelt(word, known):
        return f"Did you mean {meant}?"
    return f"Use one of: {', '.join(known[:30])}{', ...' if len(known) > 30 else ''}."


def misspelt(word: str, choices: Iterable[str]) -> str:
    """The choice that a word is a slip of typing for. Nothing if it is far from all, or as near to two."""
    word, most = word.casefold()[:80], max(len(word[:80]) // 4, 1)
    slips = {c: _slips(word, c.casefold()) for c in choices if abs(len(c) - len(word)) <= most}
    fewest = min(slips.values(), default=most + 1)
    closest = [choice for choice, count in slips.items() if count == fewest]
    return closest[0] if len(closest) == 1 and fewest <= min(most, len(word) - 1) else ""


def _slips(typed: str, meant: str) -> int:
    """Letters left out, added, changed or swapped."""
    before = last = list(range(len(meant) + 1))
    for i, letter in enumerate(typed, 1):
        row = [i]
        for j, other in enumerate(meant, 1):
            row.append(min(last[j] + 1, row[-1] + 1, last[j - 1] + (letter != other)))
            if i > 1 and j > 1 and (typed[i - 2], letter) == (other, meant[j - 2]):
                row[-1] = min(row[-1], before[j - 2] + 1)
        before, last = last, row
    return last[-1]
