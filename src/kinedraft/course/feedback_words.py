"""A mark in words and figures, as the terminal, the spreadsheet and the feedback page all give it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from kinedraft.answers.model import Entry
from kinedraft.course.exam_folder import variant_name
from kinedraft.course.marked import MarkedAnswer, MarkedDrawing, MarkedStudent
from kinedraft.marking.answer import vector_of
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.lessons import step_words
from kinedraft.marking.marker import Mark
from kinedraft.mechanism.quantity import KINDS
from kinedraft.sheets.text.numbers import NBSP, figures, pointing, with_unit
from kinedraft.solution.catalogue import METHODS


def due(mark: Mark) -> float:
    """The expected value, signed only if the answer is. What is only rounding error is 0."""
    value = mark.answer.due(mark.expected.value)
    return value if abs(value) > 1e-6 * mark.expected.tolerance else 0.0


def given_words(entry: Entry) -> str:
    """As typed, with the column's unit if it has none of its own."""
    bare = re.fullmatch(r"([-+−0-9.,eE ]*[0-9])( ?(?:[ac]?cw|\w*clockwise|left|right|up|down))?", entry.text)
    return (
        f"{bare[1]} {re.split('[,;]', entry.unit)[0]}{bare[2] or ''}" if bare and entry.unit else entry.text
    )


def expected_words(answer: MarkedAnswer) -> str:
    """With its sense or direction, whether or not the student gave one."""
    (unit, size), mark, target = answer.unit, answer.mark, answer.mark.answer.target
    value, signed = due(mark), target.is_direction or (target.kind in KINDS and KINDS[target.kind].signed)
    words = with_unit(figures((value if signed else abs(value)) / size), unit)
    if value and target.has_sense:
        words += " ccw" if mark.expected.value.real > 0 else " cw"
    elif value and not signed and (vector := vector_of(mark.expected)):
        words += f" {pointing(vector)}"
    return words.replace(NBSP, " ")


def tolerance_words(answer: MarkedAnswer) -> str:
    (unit, size), mark = answer.unit, answer.mark
    return "±" + with_unit(figures(mark.expected.tolerance / size, 2), unit).replace(NBSP, " ")


def verdict(mark: Mark) -> str:
    return "right" if mark.ok else "carried forward" if mark.follows else "wrong"


def variant_of(student: MarkedStudent) -> str:
    """As the student gave it, or else as the roster dealt it."""
    return student.script.variant.text or ("" if student.variant is None else variant_name(student.variant))


def score_words(student: MarkedStudent) -> str:
    return f"{student.score:g} out of {student.out_of:g} ({student.percentage:g} %)"


def some_of(names: Sequence[str], most: int = 5) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if names[most:] else "")


def mistake_ids(mark: Mark | DrawingMark) -> str:
    return " or ".join(mistake.id for mistake in mark.mistakes)


def mistake_words(mark: Mark) -> str:
    if mark.mistakes:
        return mistake_ids(mark) if mark.sure else f"may be {mistake_ids(mark)}"
    return "no sense" if _lacks_only_its_sense(mark) else ""


def drawing_mistake(mark: DrawingMark) -> str:
    if mark.mistakes:
        return mistake_ids(mark) if mark.sure else f"may be {mistake_ids(mark)}"
    return "carried forward" if mark.carried else ""


def drawing_verdict(drawing: MarkedDrawing) -> str:
    """The velocity diagram: wrong, 0 of 2."""
    title = METHODS[drawing.mark.view].title
    earned = "a person must mark it out" if drawing.mark.verdict == "unclear" else f"{drawing.earned:g}"
    return f"{title[0].upper()}{title[1:]}: {drawing.mark.verdict}, {earned} of {drawing.worth:g}."


def drawing_remarks(drawing: MarkedDrawing) -> str:
    mark = drawing.mark
    said = [f"The first wrong step is step {mark.step.number}." if mark.step else "", mark.reason]
    if mark.carried:
        said.append(
            "It follows rightly from the student's own velocity diagram, so that "
            "mistake is not charged again."
        )
    return " ".join(filter(None, [*said, drawing.scale_words]))


def first_step_words(mark: Mark | None) -> str:
    if mark is None or mark.went_wrong_at is None:
        return ""
    certain = mark.sure or mark.went_wrong_at == mark.place
    start = "The first step found wrong is" if certain else "The first wrong step may be"
    return f"{start} {step_words(mark.went_wrong_at)}."


def lesson(mark: Mark) -> str:
    """Why a wrong answer is wrong, and where to look."""
    if mark.ok:
        return ""
    if mark.follows:
        return f"It follows correctly from the mistake that shows first in {mark.follows}."
    if _lacks_only_its_sense(mark):
        return "The size is right, but the sense is missing. Say whether it is clockwise or anticlockwise."
    lessons = [
        mistake.lesson + (f" See {step_words(place)}." if (place := mistake.place or mark.place) else "")
        for mistake in mark.mistakes
    ]
    if len(lessons) > 1:
        listed = " ".join(f"({number}) {words}" for number, words in enumerate(lessons, 1))
        return f"It may be one of these mistakes, which fit equally. {listed}"
    if lessons:
        return (
            lessons[0]
            if mark.sure
            else f"It may be this mistake, or the answer may match it by chance: {lessons[0]}"
        )
    fault = "No known mistake gives this answer."
    if mark.answer._replace(heading=None).miss(mark.expected) <= 1:
        fault = "The size is right but the direction is not."
    return fault + (f" It is found at {step_words(mark.place)}." if mark.place else "")


def _lacks_only_its_sense(mark: Mark) -> bool:
    return not mark.ok and mark.senseless and mark.answer.miss(mark.expected) <= 1 + 1e-9


def caution(mark: Mark, name: str = "") -> str:
    """That the quantity cannot be drawn accurately, if so."""
    expected = mark.expected
    if expected.accurate:
        return ""
    why = "a careful hand is out by as much as "
    if expected.failed > 0.01:
        why = f"the construction fails to close in {expected.failed:.0%} of careful attempts"
    elif expected.band >= abs(expected.value):
        why = "a careful hand can be out by more than the whole value"
    else:
        why += f"{expected.band / abs(expected.value):.0%}"
    return f"{name or mark.answer.target.name} cannot be drawn accurately at this pose and scale: {why}."


def remarks(mark: Mark) -> str:
    return " ".join(filter(None, (lesson(mark), mark.answer.note, caution(mark))))
