"""A class's answers to each quantity, as shares of the true value, so that all variants go on one plot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kinedraft.course import feedback_words as words
from kinedraft.course.feedback import office_context, symbol_of
from kinedraft.course.marked import MarkedAnswer, MarkedQuestion, MarkedStudent
from kinedraft.marking.drawing import Rules
from kinedraft.marking.marker import Mark, Marker
from kinedraft.sheets.text.rich import Piece, Rich

_VARIANTS = 12  # in which the known mistakes are worked out
_ZERO_BAND = 0.05  # a true zero has no shares, so its tolerance is plotted as this one


class PlottedAnswer(NamedTuple):
    ratio: float | None  # None for the right size with the wrong sense or direction
    verdict: Literal["right", "sure", "wrong"]


@dataclass(eq=False)
class QuantityAnswers:
    symbol: Rich = ()
    dots: list[PlottedAnswer] = field(default_factory=list)
    bands: list[float] = field(default_factory=list)  # each answer's tolerance
    true_values: set[str] = field(default_factory=set)
    # By id, and then for each way of making it, where it puts the answer in each variant.
    mistakes: dict[str, dict[str, list[float]]] = field(default_factory=dict)

    @property
    def right(self) -> int:
        return sum(dot.verdict == "right" for dot in self.dots)


def answers_by_quantity(students: Sequence[MarkedStudent], rules: Rules) -> list[QuantityAnswers]:
    found = {name: QuantityAnswers() for student in students for name in student.asked}
    papers: dict[int, dict[int, tuple[MarkedQuestion, dict[str, MarkedAnswer]]]] = {}
    for question in (question for student in students for question in student.questions):
        samples = papers.setdefault(question.number, {}).setdefault(id(question.problem), (question, {}))[1]
        for answer in question.answers:
            each, mark = found[answer.name], answer.mark
            each.dots.append(_plotted(mark))
            each.bands.append(_ratio(mark, abs(mark.expected.value) + mark.expected.tolerance) - 1)
            each.true_values.add(words.expected_words(answer))
            samples.setdefault(answer.name, answer)
    for variants in papers.values():
        _add_mistakes(found, list(variants.values()), rules)
    return [each for each in found.values() if each.dots]


def _ratio(mark: Mark, size: float) -> float:
    true, tolerance = abs(mark.expected.value), mark.expected.tolerance
    return size / true if true > tolerance else 1 + _ZERO_BAND * (size - true) / (tolerance or 1.0)


def _plotted(mark: Mark) -> PlottedAnswer:
    answer, expected = mark.answer, mark.expected
    size = answer.size
    if answer.target.is_direction:
        size = abs(expected.value) + answer.number - answer.due(expected.value)
    turned = not mark.ok and abs(size - abs(expected.value)) <= expected.tolerance
    return PlottedAnswer(
        None if turned else _ratio(mark, size), "right" if mark.ok else "sure" if mark.sure else "wrong"
    )


def _add_mistakes(
    found: dict[str, QuantityAnswers],
    variants: Sequence[tuple[MarkedQuestion, dict[str, MarkedAnswer]]],
    rules: Rules,
) -> None:
    for index, (question, answers) in enumerate(variants):
        if index >= _VARIANTS and all(found[name].symbol for name in answers):
            continue
        context = office_context(question.problem)
        marker = Marker(context.solved, question.sheet_scales, rules, {})
        for name, answer in answers.items():
            target = answer.mark.answer.target
            found[name].symbol = (
                *([Piece(f"{question.number}. ")] if question.number else []),
                *symbol_of(context, target),
            )
            for mistake, value in marker.outcomes(target):
                if abs(abs(value) - abs(answer.mark.expected.value)) > answer.mark.expected.tolerance:
                    ways = found[name].mistakes.setdefault(mistake.id, {})
                    ways.setdefault(mistake.lesson, []).append(_ratio(answer.mark, abs(value)))
