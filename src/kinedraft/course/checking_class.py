"""What concerns a class as a whole: repeated attempts, the mistakes made, and notices about its marks."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from kinedraft.answers.classes import StudentTable
from kinedraft.answers.model import Script
from kinedraft.course import feedback_words as words
from kinedraft.course.marked import MarkedAnswer, MarkedStudent
from kinedraft.marking.drawing import Rules
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.marker import Mark
from kinedraft.units.numbers import shown

ATTEMPTS = ("first", "last", "best")


class MistakeCount(NamedTuple):
    ids: str  # several, joined by "or", where they fit equally
    sure: int  # students
    possible: int


def one_attempt_each(
    students: Sequence[MarkedStudent],
    attempt: str | None,
    identity: Callable[[Script], str],
    tables: Sequence[StudentTable],
    notices: list[str],
) -> list[MarkedStudent]:
    """Without a rule every row is kept. An attempt with no answers gives way to any other."""
    attempts: dict[str, list[MarkedStudent]] = {}
    for student in students:
        attempts.setdefault(identity(student.script), []).append(student)
    repeated = words.some_of([shown(each[0].script.student) for each in attempts.values() if each[1:]], 10)
    if repeated and attempt is None:
        notices.append(
            f"Each row is marked, but these students have several: {repeated}. "
            "Add --attempt first, last or best to keep one."
        )
    if not repeated or attempt is None:
        return list(students)
    by = next((f"the column {shown(t.ordered_by)}" for t in tables if t.ordered_by), "the order of the rows")
    notices.append(
        f"The {attempt} attempt is kept{f', by {by},' if attempt != 'best' else ''} for {repeated}."
    )
    places = {(table.file, table.sheet): index for index, table in enumerate(tables)}
    kept = []
    for each in attempts.values():
        each.sort(key=lambda s: (places.get((s.script.source, s.script.sheet), 0), s.script.order))
        tried = [student for student in each if any(entry.text for entry in student.script.entries)] or each
        best = max(reversed(tried), key=lambda student: student.score)
        kept.append({"first": tried[0], "last": tried[-1], "best": best}[attempt])
    return kept


def commonest_mistakes(students: Sequence[MarkedStudent]) -> list[MistakeCount]:
    counts = Counter[tuple[str, bool]]()
    for student in students:
        made: dict[str, bool] = {}
        marks: list[Mark | DrawingMark] = [
            *(answer.mark for answer in student.answers),
            *(each.mark for each in student.drawings),
        ]
        for mark in (mark for mark in marks if mark.mistakes):
            made[words.mistake_ids(mark)] = made.get(words.mistake_ids(mark), False) or mark.sure
        counts.update(made.items())
    found = (
        MistakeCount(ids, counts[ids, True], counts[ids, False])
        for ids in dict.fromkeys(i for i, _ in counts)
    )
    return sorted(found, key=lambda count: (-count.sure, -count.possible))


def class_notices(students: Sequence[MarkedStudent], rules: Rules) -> Iterator[str]:
    for student in students:
        # A changed variant has one notice of its own, for all who sat it.
        flags = (
            flag for flag in student.flags if flag.id not in ("changed-variant", "not-marked", "no-answers")
        )
        yield from (
            f"{shown(student.who) if student.who else 'The student'} is flagged. {flag.words}"
            for flag in flags
        )
    if unmarked := list(dict.fromkeys(name for student in students for name in student.unmarked)):
        yield (
            f"No column is marked for {words.some_of(unmarked, 12)}. Each still counts in the marks "
            'available. Name its column with --column "HEADING=NAME", or give it 0 under [marks].'
        )
    senseless = sum(answer.mark.senseless for student in students for answer in student.answers)
    if senseless and not rules.require_sense:
        yield (
            f"{senseless:,} answer{'s' if senseless > 1 else ''} gave no sense for a torque, or an angular "
            "velocity or acceleration, so the size alone is marked. Add --require-sense to mark that wrong."
        )
    loose: dict[str, list[MarkedAnswer]] = {}
    for answer in (answer for s in students for answer in s.answers if not answer.mark.expected.accurate):
        loose.setdefault(answer.name, []).append(answer)
    for name, answers in loose.items():
        some = f" This holds for {len(answers)} of the {len(students)} students."
        yield words.caution(answers[0].mark, name) + some * (len(answers) < len(students))
    for student in students:
        place = student.script.source + (
            f", sheet {shown(student.script.sheet)}" if student.script.sheet else ""
        )
        yield from (f"{place}: {fault.entry.place}: {fault.message}" for fault in student.faults)
