"""Marks the answers to one problem drawn at one set of scales."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from kinedraft.board.geometry import Value
from kinedraft.errors import InputError
from kinedraft.marking.answer import Answer
from kinedraft.marking.diagnosis import Diagnosis
from kinedraft.marking.drawing import Expected, HandDrawing, Rules
from kinedraft.marking.hand import Scales
from kinedraft.marking.mistakes import Mistake
from kinedraft.marking.targets import OTHER_METHODS, NumberedStep, Target, place_of
from kinedraft.problem.model import POLYGONS
from kinedraft.solution.solved import Solved

_LAST = (1 << 30, 0)


class Mark(NamedTuple):
    answer: Answer
    expected: Expected
    ok: bool
    place: NumberedStep | None  # the step that finds the value
    mistakes: tuple[Mistake, ...] = ()  # several where they fit equally
    follows: str = ""  # the earlier answer that it is carried forward from
    sure: bool = False  # whether its one mistake is stated as fact
    senseless: bool = False  # an ω or α that has a sense, and was given without one

    @property
    def went_wrong_at(self) -> NumberedStep | None:
        """The mistake's own step where that is certain, and otherwise the one that finds the value."""
        places = {mistake.place for mistake in self.mistakes}
        return (places.pop() if len(places) == 1 else None) or self.place


class Marker:
    """Tolerances and mistaken drawings are worked out once, however many students are marked."""

    def __init__(self, solved: Solved, scales: Scales, rules: Rules, chosen: Scales) -> None:
        """`scales` set the tolerances. `chosen` are those that were stated, however coarse."""
        self._truth = HandDrawing(solved, scales, rules)
        self._diagnosis = Diagnosis(self._truth, chosen)
        self._places: dict[Target, NumberedStep | None] = {}
        self._series: HandDrawing | None = None  # an engine's working by the textbooks' two-term series
        if solved.mechanism.loading:
            from kinedraft.marking.loads import two_term_series

            spoils = {ref: partial(_instead, value) for ref, value in two_term_series(solved).items()}
            self._series = self._truth.spoiled(spoils) if spoils else None

    def admit(self, target: Target) -> None:
        """Raises InputError if the target is not something that a drawing of this problem can give."""
        if target not in self._places:
            self._truth.admit(target)
            located = self._truth.located(target)
            if located is None or self._truth.value(target) is None:
                raise InputError(f"{target.name} is infinite at this instant.", "Leave it out.")
            self._places[target] = place_of(self._truth.board, located.ref)

    def expected(self, targets: Sequence[Target]) -> list[Expected]:
        for target in targets:
            self.admit(target)
        known = self._truth.expected(targets)
        return [expected for target in targets if (expected := known[target]) is not None]

    def outcomes(self, target: Target) -> Iterator[tuple[Mistake, complex]]:
        """Each known mistake that changes a value, and what it makes of it."""
        return self._diagnosis.outcomes(target)

    def mark(self, answers: Sequence[Answer]) -> list[Mark]:
        marks = [
            Mark(
                answer,
                expected,
                self._is_right(answer, expected),
                self._places[answer.target],
                senseless=answer.lacks_sense(expected),
            )
            for answer, expected in zip(answers, self.expected([a.target for a in answers]), strict=True)
        ]
        if not all(mark.ok for mark in marks):
            self._explain(marks)
        if self._truth.rules.require_sense:
            return [mark._replace(ok=False, follows="") if mark.senseless else mark for mark in marks]
        return marks

    def _is_right(self, answer: Answer, expected: Expected) -> bool:
        if answer.miss(expected) <= 1 + 1e-9:
            return True
        usual = self._series.value(answer.target) if self._series else None
        return usual is not None and answer.miss(expected._replace(value=usual)) <= 1 + 1e-9

    def _explain(self, marks: list[Mark]) -> None:
        order = sorted(range(len(marks)), key=lambda i: place.order if (place := marks[i].place) else _LAST)
        answers = [marks[index].answer for index in order]
        wrong = {rank for rank, index in enumerate(order) if not marks[index].ok}
        for rank, found in self._diagnosis.explain(answers, wrong).items():
            follows = "" if found.follows is None else answers[found.follows].target.name
            mark = marks[order[rank]]
            mistakes = tuple(_as_drawn(mistake, mark.place) for mistake in found.mistakes)
            marks[order[rank]] = mark._replace(mistakes=mistakes, follows=follows, sure=found.sure)


def _as_drawn(mistake: Mistake, place: NumberedStep | None) -> Mistake:
    """Klein's construction and the centres borrow steps from a polygon that their students never draw."""
    borrowed = place and place.method in OTHER_METHODS and mistake.place and mistake.place.method in POLYGONS
    return replace(mistake, place=None) if borrowed else mistake


def _instead(value: Value, *_: object) -> Value:
    return value


def first_wrong_mark(marks: Iterable[Mark]) -> Mark | None:
    """The one at whose step the student's drawing first left the true one."""
    wrong = [
        (place.order, not mark.sure, index, mark)
        for index, mark in enumerate(marks)
        if not mark.ok and (place := mark.went_wrong_at)
    ]
    return min(wrong)[-1] if wrong else None
