"""Which variants an exam has. A paper takes one variant of each of its questions."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, product

from kinedraft.answers.columns import numbered
from kinedraft.course.likeness import Key, Keys
from kinedraft.course.variants import Master, Unfit, Variant, combinations, count_combinations, try_variant
from kinedraft.course.workers import Workers
from kinedraft.errors import InputError
from kinedraft.problem.model import Problem

_PATIENCE = 500  # unfit combinations in a row, after which no more are tried
_TOO_ALIKE = "Too like another"


class _Supply:
    """The variants of one question that are fair to set, found as they are wanted."""

    def __init__(self, problem: Problem, master: Master, seed: int, crew: Workers, to_scale: bool) -> None:
        self.problem, self.master = problem, master
        self.wanted = 0  # about how many more
        self.kept: list[Variant] = []
        self.unfit = Counter[str]()
        order = combinations(problem, f"{seed}.{master.number}" if master.number > 1 else seed)
        self._fit = self._sifted(
            crew.map_in_step(partial(try_variant, master, to_scale), order, lambda: self.wanted)
        )

    def has(self, index: int) -> bool:
        if index == len(self.kept) and (found := next(self._fit, None)):
            self.kept.append(found)
        return index < len(self.kept)

    def key(self, index: int) -> Key:
        return {numbered(self.master.number, name): answer for name, answer in self.kept[index].key.items()}

    def _sifted(self, tried: Iterator[Variant | Unfit]) -> Iterator[Variant]:
        seen, in_a_row = set(), 0
        for found in tried:
            if isinstance(found, Unfit) or found.data in seen:
                self.unfit[found.why if isinstance(found, Unfit) else "The same as another"] += 1
                if (in_a_row := in_a_row + 1) == _PATIENCE:
                    return
            else:
                seen.add(found.data)
                in_a_row = 0
                yield found


class Chooser:
    def __init__(
        self, problems: Sequence[Problem], masters: Sequence[Master], seed: int, crew: Workers, to_scale: bool
    ) -> None:
        self._supplies = [
            _Supply(*each, seed, crew, to_scale) for each in zip(problems, masters, strict=True)
        ]
        self._alike = 0

    @property
    def reasons(self) -> str:
        """The combinations that were not kept, and why."""
        reasons = [
            f"{f'Question {supply.master.number}: ' if supply.master.number else ''}{why}: {times:,}"
            for supply in self._supplies
            for why, times in supply.unfit.most_common()
        ]
        return ". ".join([*reasons, *([f"{_TOO_ALIKE}: {self._alike:,}"] if self._alike else [])])

    def papers(self, wanted: int, distinct: bool) -> Iterator[list[Variant]]:
        """As many as are wanted, or as can be found."""
        supplies, keys, in_a_row = self._supplies, Keys(), 0
        for supply in supplies:
            supply.wanted = wanted
        for indexes in self._in_turn():
            paper = [supply.kept[index] for supply, index in zip(supplies, indexes, strict=True)]
            if len(supplies) == 1:
                # No other paper will need its pages.
                supplies[0].kept[indexes[0]] = paper[0]._replace(pages=b"")
            if distinct and supplies[0].wanted < wanted and keys.alike(self._key(indexes)).any():
                self._alike += 1
                if (in_a_row := in_a_row + 1) == _PATIENCE:
                    return
                continue
            if distinct:
                keys.add(self._key(indexes))
            in_a_row = 0
            for supply in supplies:
                supply.wanted -= 1
            yield paper
            if not supplies[0].wanted:
                return

    def too_few(self, found: int, wanted: int) -> InputError:
        supplies = [supply for supply in self._supplies if not supply.kept][:1] or self._supplies
        total = math.prod(count_combinations(supply.problem) for supply in supplies)
        tried = math.prod(len(supply.kept) + supply.unfit.total() for supply in supplies)
        among = f"{total:,} combinations" if tried == total else f"first {tried:,} combinations tried"
        fit, remedy = "none", "Change the ranges, or what `find` asks for."
        if found:
            fit, remedy = f"only {found:,}", f"Ask for --variants {found}, or change the ranges."
        cause = f"{fit} of the {among if len(supplies) == 1 else 'combinations tried'} can be set"
        files = ", ".join(supply.problem.source for supply in supplies)
        return InputError(f"{cause}, too few for {wanted:,}. {self.reasons}.", remedy, key="vary", file=files)

    def _key(self, indexes: Sequence[int]) -> Key:
        keys = (supply.key(index) for supply, index in zip(self._supplies, indexes, strict=True))
        return {name: answer for key in keys for name, answer in key.items()}

    def _in_turn(self) -> Iterator[tuple[int, ...]]:
        """A new variant of every question while any has one. A question that runs out starts again."""
        supplies, seen = self._supplies, set()
        if not all(supply.has(0) for supply in supplies):
            return
        for turn in count():
            if not sum(supply.has(turn) for supply in supplies):
                break
            seen.add(indexes := tuple(turn % len(supply.kept) for supply in supplies))
            yield indexes
        yield from (each for each in product(*(range(len(s.kept)) for s in supplies)) if each not in seen)
