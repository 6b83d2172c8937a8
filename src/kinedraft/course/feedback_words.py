"""A mark in words and figures, as the terminal, the spreadsheet and the feedback page all give it."""

from __future__ import annotations

import re

from kinedraft.answers.model import Entry
from kinedraft.course.checking_paper import Marked
from kinedraft.marking.answer import vector_of
from kinedraft.marking.hand import scale_of
from kinedraft.marking.lessons import step_words
from kinedraft.marking.marker import Mark
from kinedraft.sheets.text.numbers import NBSP, figures, pointing, with_unit


def unit_of(marked: Marked, mark: Mark) -> tuple[str, float]:
    """The unit that the mark's figures are shown in, and its size; for a drawn length, a unit of paper."""
    assert marked.paper is not None
    target, units = mark.answer.target, marked.paper.units
    if target.view:
        return units.paper[0], units.paper[1] * scale_of(marked.scales, target.view)
    return units.unit(target.dimension)


def due(mark: Mark) -> float:
    """The expected value, signed only if the answer is. What is only rounding error is 0."""
    value = mark.answer.due(mark.expected.value)
    return value if abs(value) > 1e-6 * mark.expected.tolerance else 0.0


def given_words(entry: Entry) -> str:
    """As typed, with the column's unit if it has none of its own."""
    bare = re.fullmatch(r"([-+−0-9.,eE ]*[0-9])( ?(?:[ac]?cw|\w*clockwise|left|right|up|down))?", entry.text)
    return f"{bare[1]} {entry.unit}{bare[2] or ''}" if bare and entry.unit else entry.text


def expected_words(marked: Marked, mark: Mark) -> str:
    """With its sense or direction, whether or not the student gave one."""
    (unit, size), value, kind = unit_of(marked, mark), due(mark), mark.answer.target.kind
    words = with_unit(figures((value if kind == "theta" else abs(value)) / size), unit)
    if value and kind in ("omega", "alpha"):
        words += " ccw" if mark.expected.value.real > 0 else " cw"
    elif value and (vector := vector_of(mark.expected)):
        words += f" {pointing(vector)}"
    return words.replace(NBSP, " ")


def tolerance_words(marked: Marked, mark: Mark) -> str:
    unit, size = unit_of(marked, mark)
    return "±" + with_unit(figures(mark.expected.tolerance / size, 2), unit).replace(NBSP, " ")


def verdict(mark: Mark) -> str:
    return "right" if mark.ok else "carried forward" if mark.follows else "wrong"


def slip_words(mark: Mark) -> str:
    return " or ".join(slip.id for slip in mark.mistakes)


def lesson(mark: Mark) -> str:
    """Why a wrong answer is wrong, and where to look."""
    if mark.ok:
        return ""
    if mark.follows:
        return f"It follows correctly from the slip that shows first in {mark.follows}."
    lessons = [
        slip.lesson + (f" See {step_words(place)}." if (place := slip.place or mark.place) else "")
        for slip in mark.mistakes
    ]
    if len(lessons) > 1:
        listed = " ".join(f"({number}) {words}" for number, words in enumerate(lessons, 1))
        return f"These slips fit equally. {listed}"
    if lessons:
        return lessons[0]
    fault = "No known slip gives this answer."
    if mark.answer._replace(heading=None).miss(mark.expected) <= 1:
        fault = "The size is right but the direction is not."
    return fault + (f" It is found at {step_words(mark.place)}." if mark.place else "")


def caution(mark: Mark) -> str:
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
    return f"{mark.answer.target.name} cannot be drawn accurately at this pose and scale: {why}."


def remarks(mark: Mark) -> str:
    return " ".join(filter(None, (lesson(mark), mark.answer.note, caution(mark))))
