"""Which slip explains a student's wrong answers.

Every slip is tried against all the answers. The one that explains most, less the right answers that it
would have spoiled, is taken; then the answers still unexplained are tried against a second slip on top of it.
Slips that explain as many answers and are about as likely are all named.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from kinedraft.marking.answer import Answer
from kinedraft.marking.drawing import Drawing, Expected
from kinedraft.marking.slips import Misreading, Misreadings, Slip, Spoiled, spoiled_drawings
from kinedraft.marking.targets import Target

_SPREADS = 2.58  # standard deviations in a band that holds 99 %
_EQUAL = math.log(5)  # slips within these odds of each other fit equally
_CLEAR = 1.5  # tolerances: an answer this far from a slip's is evidence against it
_VAGUE = 0.5  # of the value: a slipped drawing with a wider band would fit any answer


class Finding(NamedTuple):
    slips: tuple[Slip, ...]  # several where they fit equally
    follows: int | None = None  # the earlier answer that it is carried forward from


class _Fit(NamedTuple):
    slip: Slip
    misses: Mapping[int, float]  # the answers that it explains, each with its error in tolerances
    odds: float  # their logarithm
    drawing: Drawing | None = None
    against: int = 0  # right answers that it would have spoiled
    astray: frozenset[int] = frozenset()  # wrong answers that it changes, but not to what was given
    carries: bool = True

    @property
    def rank(self) -> tuple[int, float]:
        return len(self.misses) - self.against, self.odds


class Diagnosis:
    """Keeps each slipped drawing, so that a class pays for it once."""

    def __init__(self, truth: Drawing, chosen: Iterable[str]) -> None:
        self.truth, self.chosen = truth, tuple(chosen)
        self._misreadings = Misreadings(truth.solved)
        self._spoiled: dict[Drawing, list[Spoiled]] = {}

    def explain(self, answers: Sequence[Answer], wrong: set[int]) -> dict[int, Finding]:
        """`answers` are in the order that the drawing finds them, and `wrong` indexes them."""
        drawing, left = self.truth, set(wrong)
        taken: list[tuple[_Fit, list[_Fit]]] = []
        while left:
            fits = [*self._drawn(drawing, answers, left, wrong), *self._misread(drawing, answers, left)]
            if not fits:
                break
            best = max(fits, key=lambda fit: fit.rank)
            rivals = [f for f in fits if f.rank[0] == best.rank[0] and f.odds >= best.odds - _EQUAL]
            taken.append((best, sorted(rivals, key=lambda fit: -fit.odds)))
            left -= best.misses.keys()
            drawing = best.drawing or drawing
        findings: dict[int, Finding] = {}
        for best, rivals in taken:
            # One answer in several may match a slip by chance.
            if len(best.astray & left) > len(best.misses):
                continue
            first = min(best.misses)
            for index in best.misses:
                slips: dict[str, Slip] = {}
                for rival in rivals:
                    if index in rival.misses:
                        slips.setdefault(rival.slip.id, rival.slip)
                follows = first if best.carries and index != first else None
                findings[index] = Finding(tuple(slips.values()), follows)
        return findings

    def _drawn(
        self, drawing: Drawing, answers: Sequence[Answer], left: set[int], wrong: set[int]
    ) -> Iterator[_Fit]:
        if drawing not in self._spoiled:
            self._spoiled[drawing] = spoiled_drawings(drawing, self.truth.solved, self.chosen)
        targets = [answer.target for answer in answers]
        before = drawing.expected(targets)
        for spoiled in self._spoiled[drawing]:
            if any(_promising(answers[i], before[targets[i]], spoiled.drawing) for i in left):
                fit = _fit(spoiled, answers, before, spoiled.drawing.expected(targets), left, wrong)
                if fit.against < len(fit.misses):
                    yield fit

    def _misread(self, drawing: Drawing, answers: Sequence[Answer], left: set[int]) -> Iterator[_Fit]:
        before = drawing.expected(answer.target for answer in answers)
        shared: dict[Misreading, dict[int, tuple[float, float]]] = {}
        for index in sorted(left):
            answer, expected = answers[index], before[answers[index].target]
            if expected is None or expected.tolerance > _VAGUE * abs(expected.value) or not expected.value:
                continue
            # A slipped drawing may be to any scale, so its lengths on paper say nothing about units.
            if answer.target.view and drawing.scales != self.truth.scales:
                continue
            for misreading in self._misreadings.of(answer.target):
                after = misreading.of(expected)
                if (miss := answer.miss(after)) > 1:
                    continue
                odds = _odds(answer, after, miss)
                if misreading.carries:
                    shared.setdefault(misreading, {})[index] = miss, odds
                else:
                    slip = misreading.slip
                    yield _Fit(slip, {index: miss}, math.log(slip.weight) + odds, carries=False)
        for misreading, found in shared.items():
            odds = math.log(misreading.slip.weight) + sum(odds for _, odds in found.values())
            yield _Fit(misreading.slip, {index: miss for index, (miss, _) in found.items()}, odds)


def _shift(answer: Answer, before: Expected, value: complex) -> float:
    """How far a slip moves the answer, in tolerances."""
    if answer.heading is not None and isinstance(value, complex):
        shift = abs(value - before.value)
    elif answer.heading is not None:
        shift = abs(value.real - before.value.real)
    else:
        shift = abs(answer.due(value) - answer.due(before.value))
    return shift / before.tolerance if before.tolerance else math.inf if shift else 0.0


def _promising(answer: Answer, before: Expected | None, slipped: Drawing) -> bool:
    """Whether a slip comes near enough to be worth replaying by hand for its own tolerance."""
    value = slipped.value(answer.target)
    if value is None or before is None:
        return False
    turned = answer.heading is not None and slipped.spoils == {}
    if _shift(answer, before, value) <= 1 and not turned:
        return False
    return abs(answer.number - answer.due(value)) <= 3 * before.tolerance + _VAGUE / 2 * abs(value)


def _fit(
    spoiled: Spoiled,
    answers: Sequence[Answer],
    before: Mapping[Target, Expected | None],
    after: Mapping[Target, Expected | None],
    left: set[int],
    wrong: set[int],
) -> _Fit:
    misses, astray, against, odds, sharp = {}, set(), 0, math.log(spoiled.slip.weight), False
    for index, answer in enumerate(answers):
        old, new = before[answer.target], after[answer.target]
        if old is None or new is None:
            continue
        miss = answer.miss(new)
        moved = _shift(answer, old, new.value) > 1e-6 or answer.points_rightly(old) != answer.points_rightly(
            new
        )
        if index in left and moved and miss <= 1:
            misses[index] = miss
            odds += _odds(answer, new, miss)
            sharp |= new.tolerance <= _VAGUE * max(abs(new.value), abs(old.value))
        elif index in left and moved:
            astray.add(index)
        elif moved and miss > _CLEAR:
            against += index in wrong or answer.target.kind != spoiled.excused
    return _Fit(spoiled.slip, misses if sharp else {}, odds, spoiled.drawing, against, frozenset(astray))


def _odds(answer: Answer, expected: Expected, miss: float) -> float:
    """The logarithm of how likely a hand is to give this answer, but for a constant."""
    width = expected.tolerance / (answer.size or expected.tolerance) if expected.tolerance else 1.0
    return -((_SPREADS * miss) ** 2) / 2 - math.log(width)
