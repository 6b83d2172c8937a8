"""Marks the answers to one problem drawn at one set of scales."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from kinedraft.errors import InputError
from kinedraft.marking.answer import Answer
from kinedraft.marking.diagnosis import Diagnosis
from kinedraft.marking.drawing import Expected, HandDrawing, Rules
from kinedraft.marking.hand import Scales
from kinedraft.marking.slips import Slip
from kinedraft.marking.targets import NumberedStep, Target, place_of
from kinedraft.solution.solved import Solved

_LAST = (1 << 30, 0)


class Mark(NamedTuple):
    answer: Answer
    expected: Expected
    ok: bool
    place: NumberedStep | None  # the step that finds the value
    slips: tuple[Slip, ...] = ()  # several where they fit equally
    follows: str = ""  # the earlier answer that it is carried forward from

    @property
    def went_wrong_at(self) -> NumberedStep | None:
        """The slip's own step where that is certain, and otherwise the one that finds the value."""
        places = {slip.place for slip in self.slips}
        return (places.pop() if len(places) == 1 else None) or self.place


class Marker:
    """Tolerances and slipped drawings are worked out once, however many students are marked."""

    def __init__(self, solved: Solved, scales: Scales, rules: Rules, chosen: Iterable[str] = ()) -> None:
        """`chosen` are the views whose scales are the student's own, not the sheet's."""
        self._truth = HandDrawing(solved, scales, rules)
        self._diagnosis = Diagnosis(self._truth, chosen)
        self._places: dict[Target, NumberedStep | None] = {}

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

    def mark(self, answers: Sequence[Answer]) -> list[Mark]:
        marks = [
            Mark(answer, expected, answer.miss(expected) <= 1 + 1e-9, self._places[answer.target])
            for answer, expected in zip(answers, self.expected([a.target for a in answers]), strict=True)
        ]
        if all(mark.ok for mark in marks):
            return marks
        order = sorted(range(len(marks)), key=lambda i: place.order if (place := marks[i].place) else _LAST)
        wrong = {rank for rank, index in enumerate(order) if not marks[index].ok}
        for rank, finding in self._diagnosis.explain([answers[index] for index in order], wrong).items():
            follows = "" if finding.follows is None else answers[order[finding.follows]].target.name
            marks[order[rank]] = marks[order[rank]]._replace(slips=finding.slips, follows=follows)
        return marks


def first_wrong_step(marks: Iterable[Mark]) -> NumberedStep | None:
    """Where the student's drawing first left the true one."""
    places = [place for mark in marks if not mark.ok and (place := mark.went_wrong_at)]
    return min(places, key=lambda place: place.order, default=None)
