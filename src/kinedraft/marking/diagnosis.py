"""Which mistake explains a student's wrong answers, and whether that is sure.

Every mistake is tried against all the answers. The one that explains most, less the right answers that it
would have spoiled, is taken; then the answers still unexplained are tried against a second one on top of it.
Mistakes that explain as many answers and are about as likely are all named. One that is no likelier than
chance is not named at all.

A mistake is borne out by two or more answers that outnumber those that nothing explains, unless guesses
would often fit them as well, or else by answers that a guess would rarely give. It is sure if it is borne out
and no other fits equally. Forces rise and fall together, so for a mistake in the motion they are one answer.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from kinedraft.marking import lessons
from kinedraft.marking.answer import Answer
from kinedraft.marking.drawing import Expected, HandDrawing
from kinedraft.marking.guesses import chance_of
from kinedraft.marking.hand import Scales
from kinedraft.marking.mistakes import Misreading, Misreadings, Mistake, Spoiled, spoiled_drawings
from kinedraft.marking.targets import Target
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS

_SPREADS = 2.58  # standard deviations in a band that holds 99 %
_EQUAL = math.log(5)  # mistakes within these odds of each other fit equally
_CLEAR = 1.5  # tolerances: an answer this far from a mistake's is evidence against it
_USUAL = 0.5  # how common a usual mistake is beside an error of no known kind
_STACKED = 3  # mistakes in one drawing
_NEAR = 0.25  # of a mistaken value: an answer farther off than this is not worth a replay
_RARE = 0.004  # of guesses. A dozen mistakes are tried, and together they must match under 5 %
_LOOSE = 0.02  # of guesses: answers whose bands together hold more than this bear nothing out
_AMONG_RIGHT = 0.05  # the same, where at least as many answers are right and the mistake leaves just those
_LOADS = ("force", "torque", "power")
_ASTRAY = 15  # the odds against a mistake for each answer that it changes, but not to what was given
_USUALLY_TRIED = 20  # mistaken drawings of one problem


class Explanation(NamedTuple):
    mistakes: tuple[Mistake, ...]  # several where they fit equally
    sure: bool
    follows: int | None = None  # the earlier answer that it is carried forward from


class _MistakeFit(NamedTuple):
    mistake: Mistake
    explained: frozenset[int]
    odds: float  # their logarithm, against errors of no known kind
    chance: float  # that guesses would match all the answers explained
    drawing: HandDrawing | None = None
    against: int = 0  # right answers that it would have spoiled
    astray: frozenset[int] = frozenset()  # wrong answers that it changes, but not to what was given
    carries: bool = True

    @property
    def rank(self) -> tuple[int, float]:
        return len(self.explained) - self.against, self.odds


class Diagnosis:
    """Keeps each mistaken drawing, so that a class pays for it once."""

    def __init__(self, truth: HandDrawing, chosen: Scales) -> None:
        self.truth, self.chosen = truth, chosen
        self._misreadings = Misreadings(truth.solved)
        self._spoiled: dict[HandDrawing, list[Spoiled]] = {}
        self._misread_as: dict[tuple[HandDrawing, Target], list[tuple[Misreading, Expected]]] = {}

    def explain(self, answers: Sequence[Answer], wrong: set[int]) -> dict[int, Explanation]:
        """`answers` are in the order that the drawing finds them, and `wrong` indexes them."""
        drawing, left = self.truth, set(wrong)
        taken: list[tuple[_MistakeFit, list[_MistakeFit]]] = []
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
        findings, sound = dict[int, Explanation](), True
        for best, rivals in taken:
            right, tried = len(answers) - len(wrong), len(self._after(self.truth))
            borne_out = sound and _is_borne_out(best, _witnesses(best, answers), right, len(left), tried)
            findings |= {index: _finding(index, best, rivals, borne_out) for index in best.explained}
            # What is found on top of a doubtful drawing is in doubt too.
            sound = sound and (borne_out or best.drawing is None)
        return findings

    def outcomes(self, target: Target) -> Iterator[tuple[Mistake, complex]]:
        """Each single mistake that changes a value, and what it makes of it."""
        true = self.truth.expected([target])[target]
        if true is None:
            return
        values = [(spoiled.mistake, spoiled.drawing.value(target)) for spoiled in self._after(self.truth)]
        if abs(true.value) > true.tolerance:
            values += [(each.mistake, each.change(true.value)) for each in self._misreadings.of(target)]
        yield from ((m, v) for m, v in values if v is not None and abs(v - true.value) > true.tolerance)

    def _after(self, drawing: HandDrawing) -> list[Spoiled]:
        if drawing not in self._spoiled:
            self._spoiled[drawing] = spoiled_drawings(drawing, self.truth.solved, self.chosen)
        return self._spoiled[drawing]

    def _drawn(
        self, drawing: HandDrawing, answers: Sequence[Answer], left: set[int], wrong: set[int]
    ) -> Iterator[_MistakeFit]:
        targets = [answer.target for answer in answers]
        before = drawing.expected(targets)
        for spoiled in self._after(drawing):
            if any(_promising(answers[i], before[targets[i]], spoiled.drawing) for i in left):
                fit = _fit(spoiled, answers, before, spoiled.drawing.expected(targets), left, wrong)
                if fit.against < len(fit.explained):
                    yield fit

    def _misread(
        self, drawing: HandDrawing, answers: Sequence[Answer], left: set[int]
    ) -> Iterator[_MistakeFit]:
        before = drawing.expected(answer.target for answer in answers)
        shared: dict[Misreading, dict[int, tuple[float, float]]] = {}
        for index in sorted(left):
            answer, expected = answers[index], before[answers[index].target]
            if expected is None or expected.tolerance >= abs(expected.value):
                continue
            # A mistaken drawing may be to any scale, so its lengths on paper say nothing about units.
            if answer.target.view and drawing.scales != self.truth.scales:
                continue
            if (key := (drawing, answer.target)) not in self._misread_as:
                self._misread_as[key] = [(each, each.of(expected)) for each in self._misreadings.of(key[1])]
            for misreading, after in self._misread_as[key]:
                if answer.miss(after) > 1:
                    continue
                evidence, chance = _evidence(answer, expected, after), chance_of(answer, expected, after)
                if drawing is not self.truth:
                    # "10 times too small" is then said of the mistaken value, not of the true one.
                    misreading = misreading._replace(mistake=_on_top(misreading.mistake))
                if misreading.carries:
                    shared.setdefault(misreading, {})[index] = evidence, chance
                else:
                    odds = _prior(misreading.mistake) + evidence
                    yield _MistakeFit(misreading.mistake, frozenset([index]), odds, chance, carries=False)
        for misreading, found in shared.items():
            evidences, chances = zip(*found.values(), strict=True)
            odds = _prior(misreading.mistake) + sum(evidences)
            yield _MistakeFit(misreading.mistake, frozenset(found), odds, math.prod(chances))


def _on_top(mistake: Mistake) -> Mistake:
    return replace(mistake, lesson=lessons.ON_TOP + mistake.lesson[0].lower() + mistake.lesson[1:])


def _by_chance(fit: _MistakeFit, unexplained: set[int]) -> bool:
    """Among several answers that are wrong for no known reason, one may match a mistake by accident."""
    return len(fit.astray & unexplained) > len(fit.explained) or fit.odds < math.log(len(unexplained) or 1)


def _witnesses(fit: _MistakeFit, answers: Sequence[Answer]) -> int:
    """How many answers speak for a mistake, less those that speak against it."""
    in_the_motion = fit.mistake.place is not None and fit.mistake.place.method in INSTANT_DIAGRAMS
    if in_the_motion and all(answers[index].target.dimension in _LOADS for index in fit.explained):
        return 1
    return len(fit.explained) - fit.against


def _is_borne_out(fit: _MistakeFit, witnesses: int, right: int, unexplained: int, tried: int) -> bool:
    """Each other wrong answer, and each mistake that was tried, was one more chance of a match."""
    each = math.pow(fit.chance, 1 / len(fit.explained))
    if witnesses <= max(unexplained, 1):
        return each * (1 + unexplained) ** 2 <= _RARE
    if right >= witnesses and not (unexplained or fit.against or fit.astray):
        return fit.chance <= _AMONG_RIGHT
    # A neighbour's answers rise and fall together, so many that match say no more than two do.
    chance = each**2 * _ASTRAY ** len(fit.astray) if fit.astray else fit.chance
    return chance * max(1, (tried / _USUALLY_TRIED) ** 2) <= _LOOSE


def _finding(index: int, best: _MistakeFit, rivals: Sequence[_MistakeFit], borne_out: bool) -> Explanation:
    mistakes: dict[str, Mistake] = {}
    for rival in rivals:
        if index in rival.explained:
            mistakes.setdefault(rival.mistake.id, rival.mistake)
    first = min(best.explained)
    carried = borne_out and best.carries and index != first
    return Explanation(tuple(mistakes.values()), borne_out and len(mistakes) == 1, first if carried else None)


def _shift(answer: Answer, before: Expected, value: complex) -> float:
    """How far a mistake moves the answer, in tolerances."""
    if answer.heading is not None and isinstance(value, complex):
        shift = abs(value - before.value)
    elif answer.heading is not None:
        shift = abs(value.real - before.value.real)
    else:
        shift = abs(answer.due(value) - answer.due(before.value))
    return shift / before.tolerance if before.tolerance else math.inf if shift else 0.0


def _promising(answer: Answer, before: Expected | None, mistaken: HandDrawing) -> bool:
    """Whether a mistake comes near enough to be worth replaying by hand for its own tolerance."""
    value = mistaken.value(answer.target)
    if value is None or before is None:
        return False
    if abs(answer.number - answer.due(value)) > 3 * before.tolerance + _NEAR * abs(value):
        return False
    turned = answer.heading is not None and mistaken.spoils == {}
    return turned or _shift(answer, before, value) > 1


def _fit(
    spoiled: Spoiled,
    answers: Sequence[Answer],
    before: Mapping[Target, Expected | None],
    after: Mapping[Target, Expected | None],
    left: set[int],
    wrong: set[int],
) -> _MistakeFit:
    explained, astray, against, odds = set(), set(), 0, _prior(spoiled.mistake)
    chance = 1.0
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
            chance *= chance_of(answer, old, new)
        elif index in left:
            astray.add(index)
        elif miss > _CLEAR:
            against += index in wrong or answer.target.kind != spoiled.excused
    return _MistakeFit(
        spoiled.mistake, frozenset(explained), odds, chance, spoiled.drawing, against, frozenset(astray)
    )


def _prior(mistake: Mistake) -> float:
    return math.log(_USUAL * mistake.weight)


def _evidence(answer: Answer, before: Expected, after: Expected) -> float:
    """The logarithm of how much likelier the answer is with the mistake than as an error of no known kind.

    A mistaken hand errs by a bell curve. Other errors fall mostly within the true value's own size of it,
    and thin out beyond that.
    """
    true = max(abs(before.value), before.tolerance)
    spread = max(after.tolerance, 1e-9 * true) / _SPREADS
    mistaken = -((_SPREADS * answer.miss(after)) ** 2) / 2 - math.log(spread * math.sqrt(math.tau))
    error = (answer.number - answer.due(before.value)) / true
    return mistaken + math.log(math.pi * true) + 2 * math.log(math.hypot(1, error))
