"""Which slip explains a student's wrong answers.

Every slip is tried against all the answers. The one that explains most, less the right answers that it
would have spoiled, is taken; then the answers still unexplained are tried against a second slip on top of it.
Slips that explain as many answers and are about as likely are all named. One that is no likelier than
chance is not named at all.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from kinedraft.marking import lessons
from kinedraft.marking.answer import Answer
from kinedraft.marking.drawing import Expected, HandDrawing
from kinedraft.marking.slips import Misreading, Misreadings, Slip, Spoiled, spoiled_drawings
from kinedraft.marking.targets import Target

_SPREADS = 2.58  # standard deviations in a band that holds 99 %
_EQUAL = math.log(5)  # slips within these odds of each other fit equally
_CLEAR = 1.5  # tolerances: an answer this far from a slip's is evidence against it
_USUAL = 0.5  # how common a usual slip is beside an error of no known kind
_STACKED = 3  # slips in one drawing
_NEAR = 0.25  # of a slipped value: an answer farther off than this is not worth a replay


class Explanation(NamedTuple):
    slips: tuple[Slip, ...]  # several where they fit equally
    follows: int | None = None  # the earlier answer that it is carried forward from


class _SlipFit(NamedTuple):
    slip: Slip
    explained: frozenset[int]
    odds: float  # their logarithm, against errors of no known kind
    drawing: HandDrawing | None = None
    against: int = 0  # right answers that it would have spoiled
    astray: frozenset[int] = frozenset()  # wrong answers that it changes, but not to what was given
    carries: bool = True

    @property
    def rank(self) -> tuple[int, float]:
        return len(self.explained) - self.against, self.odds


class Diagnosis:
    """Keeps each slipped drawing, so that a class pays for it once."""

    def __init__(self, truth: HandDrawing, chosen: Iterable[str]) -> None:
        self.truth, self.chosen = truth, tuple(chosen)
        self._misreadings = Misreadings(truth.solved)
        self._spoiled: dict[HandDrawing, list[Spoiled]] = {}

    def explain(self, answers: Sequence[Answer], wrong: set[int]) -> dict[int, Explanation]:
        """`answers` are in the order that the drawing finds them, and `wrong` indexes them."""
        drawing, left = self.truth, set(wrong)
        taken: list[tuple[_SlipFit, list[_SlipFit]]] = []
        while left:
            fits = list(self._misread(drawing, answers, left))
            if sum(best.drawing is not None for best, _ in taken) < _STACKED:
                fits += self._drawn(drawing, answers, left, wrong)
            best = max((fit for fit in fits if fit.odds > 0), key=lambda fit: fit.rank, default=None)
            if best is None:
                break
            rivals = [f for f in fits if f.rank[0] == best.rank[0] and f.odds >= best.odds - _EQUAL]
            taken.append((best, sorted(rivals, key=lambda fit: -fit.odds)))
            left -= best.explained
            drawing = best.drawing or drawing
        while doubtful := [pair for pair in taken if _by_chance(pair[0], left)]:
            taken.remove(doubtful[-1])
            left |= doubtful[-1][0].explained
        return {index: _finding(index, best, rivals) for best, rivals in taken for index in best.explained}

    def _drawn(
        self, drawing: HandDrawing, answers: Sequence[Answer], left: set[int], wrong: set[int]
    ) -> Iterator[_SlipFit]:
        if drawing not in self._spoiled:
            self._spoiled[drawing] = spoiled_drawings(drawing, self.truth.solved, self.chosen)
        targets = [answer.target for answer in answers]
        before = drawing.expected(targets)
        for spoiled in self._spoiled[drawing]:
            if any(_promising(answers[i], before[targets[i]], spoiled.drawing) for i in left):
                fit = _fit(spoiled, answers, before, spoiled.drawing.expected(targets), left, wrong)
                if fit.against < len(fit.explained):
                    yield fit

    def _misread(self, drawing: HandDrawing, answers: Sequence[Answer], left: set[int]) -> Iterator[_SlipFit]:
        before = drawing.expected(answer.target for answer in answers)
        shared: dict[Misreading, dict[int, float]] = {}
        for index in sorted(left):
            answer, expected = answers[index], before[answers[index].target]
            if expected is None or expected.tolerance >= abs(expected.value):
                continue
            # A slipped drawing may be to any scale, so its lengths on paper say nothing about units.
            if answer.target.view and drawing.scales != self.truth.scales:
                continue
            for misreading in self._misreadings.of(answer.target):
                after = misreading.of(expected)
                if answer.miss(after) > 1:
                    continue
                evidence = _evidence(answer, expected, after)
                if drawing is not self.truth:
                    # "10 times too small" is then said of the slipped value, not of the true one.
                    misreading = misreading._replace(slip=_on_top(misreading.slip))
                if misreading.carries:
                    shared.setdefault(misreading, {})[index] = evidence
                else:
                    odds = _prior(misreading.slip) + evidence
                    yield _SlipFit(misreading.slip, frozenset([index]), odds, carries=False)
        for misreading, found in shared.items():
            yield _SlipFit(misreading.slip, frozenset(found), _prior(misreading.slip) + sum(found.values()))


def _on_top(slip: Slip) -> Slip:
    return replace(slip, lesson=lessons.ON_TOP + slip.lesson[0].lower() + slip.lesson[1:])


def _by_chance(fit: _SlipFit, unexplained: set[int]) -> bool:
    """Among several answers that are wrong for no known reason, one may match a slip by accident."""
    return len(fit.astray & unexplained) > len(fit.explained) or fit.odds < math.log(len(unexplained) or 1)


def _finding(index: int, best: _SlipFit, rivals: Sequence[_SlipFit]) -> Explanation:
    slips: dict[str, Slip] = {}
    for rival in rivals:
        if index in rival.explained:
            slips.setdefault(rival.slip.id, rival.slip)
    first = min(best.explained)
    return Explanation(tuple(slips.values()), first if best.carries and index != first else None)


def _shift(answer: Answer, before: Expected, value: complex) -> float:
    """How far a slip moves the answer, in tolerances."""
    if answer.heading is not None and isinstance(value, complex):
        shift = abs(value - before.value)
    elif answer.heading is not None:
        shift = abs(value.real - before.value.real)
    else:
        shift = abs(answer.due(value) - answer.due(before.value))
    return shift / before.tolerance if before.tolerance else math.inf if shift else 0.0


def _promising(answer: Answer, before: Expected | None, slipped: HandDrawing) -> bool:
    """Whether a slip comes near enough to be worth replaying by hand for its own tolerance."""
    value = slipped.value(answer.target)
    if value is None or before is None:
        return False
    turned = answer.heading is not None and slipped.spoils == {}
    if _shift(answer, before, value) <= 1 and not turned:
        return False
    return abs(answer.number - answer.due(value)) <= 3 * before.tolerance + _NEAR * abs(value)


def _fit(
    spoiled: Spoiled,
    answers: Sequence[Answer],
    before: Mapping[Target, Expected | None],
    after: Mapping[Target, Expected | None],
    left: set[int],
    wrong: set[int],
) -> _SlipFit:
    explained, astray, against, odds = set(), set(), 0, _prior(spoiled.slip)
    for index, answer in enumerate(answers):
        old, new = before[answer.target], after[answer.target]
        if old is None or new is None:
            continue
        if _shift(answer, old, new.value) <= 1e-6 and answer.points_rightly(old) == answer.points_rightly(
            new
        ):
            continue
        miss = answer.miss(new)
        if index in left and miss <= 1:
            explained.add(index)
            odds += _evidence(answer, old, new)
        elif index in left:
            astray.add(index)
        elif miss > _CLEAR:
            against += index in wrong or answer.target.kind != spoiled.excused
    return _SlipFit(spoiled.slip, frozenset(explained), odds, spoiled.drawing, against, frozenset(astray))


def _prior(slip: Slip) -> float:
    return math.log(_USUAL * slip.weight)


def _evidence(answer: Answer, before: Expected, after: Expected) -> float:
    """The logarithm of how much likelier the answer is with the slip than as an error of no known kind.

    A slipped hand errs by a bell curve. Other errors fall mostly within the true value's own size of it,
    and thin out beyond that.
    """
    true = max(abs(before.value), before.tolerance)
    spread = max(after.tolerance, 1e-9 * true) / _SPREADS
    slipped = -((_SPREADS * answer.miss(after)) ** 2) / 2 - math.log(spread * math.sqrt(math.tau))
    error = (answer.number - answer.due(before.value)) / true
    return slipped + math.log(math.pi * true) + 2 * math.log(math.hypot(1, error))
