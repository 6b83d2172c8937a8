"""Marks on the terminal: one student's in full, a class's as a list and a summary."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence

from kinedraft.cli import console
from kinedraft.course import feedback_words as words
from kinedraft.course.checking_marks import Marks, commonest_slips, students_of
from kinedraft.course.checking_paper import Marked
from kinedraft.marking.lessons import step_words
from kinedraft.marking.marker import Mark, first_wrong_step
from kinedraft.units.numbers import shown

_WIDTH = 100


def print_marks(marks: Marks, brief: bool) -> None:
    """`brief` leaves out a class's list of students, which has gone to a file."""
    students = students_of(marks)
    if len(students) == 1:
        _print_student(students[0])
        return
    if not brief:
        console.say(console.table([("student", "right", ""), *map(_line, students)]) + "\n")
    _print_summary(students)


def _own(text: str) -> str:
    """A student's text, cut short and without a terminal's control characters."""
    return shown(text)[1:-1]


def _outcome(mark: Mark) -> str:
    return ": ".join(filter(None, (words.verdict(mark), words.slip_words(mark))))


def _print_student(student: Marked) -> None:
    rows: list[Sequence[str]] = [("", "given", "expected", "tolerance", "")]
    for entry, mark in student.marks:
        figures = words.expected_words(student, mark), words.tolerance_words(student, mark)
        rows.append((mark.answer.target.name, _own(words.given_words(entry)), *figures, _outcome(mark)))
    rows += [(_own(entry.title), _own(entry.text), "", "", "unreadable") for entry, _ in student.faults]
    rows += [(name, "", "", "", "unanswered") for name in student.unanswered]
    console.say(console.table(rows))
    marks = [mark for _, mark in student.marks]
    for mark in marks:
        if remark := " ".join(filter(None, ("" if mark.follows else words.lesson(mark), mark.answer.note))):
            console.say(
                "\n" + textwrap.fill(f"{mark.answer.target.name}: {remark}", _WIDTH, subsequent_indent="  ")
            )
    first = first_wrong_step(marks)
    where = f" The first step found wrong is {step_words(first)}." if first else ""
    console.say(f"\n{sum(mark.ok for mark in marks)} of {len(student.asked)} right.{where}")


def _line(student: Marked) -> Sequence[str]:
    wrong: dict[str, list[str]] = {}
    for _, mark in student.marks:
        if not mark.ok:
            wrong.setdefault(words.slip_words(mark) or "wrong", []).append(mark.answer.target.name)
    wrong |= {
        "unreadable": [_own(e.title) for e, _ in student.faults],
        "unanswered": list(student.unanswered),
    }
    notes = "; ".join(f"{what}: {', '.join(names)}" for what, names in wrong.items() if names)
    score = f"{sum(mark.ok for _, mark in student.marks)}/{len(student.asked)}" if student.asked else "-"
    return _own(student.script.student), score, notes


def _print_summary(students: Sequence[Marked]) -> None:
    counts: dict[str, list[int]] = {name: [0, 0, 0] for student in students for name in student.asked}
    for student in students:
        for name in student.asked:
            counts[name][2] += 1
        for _, mark in student.marks:
            counts[mark.answer.target.name][not mark.ok] += 1
            counts[mark.answer.target.name][2] -= 1
    full = sum(0 < len(s.asked) == sum(mark.ok for _, mark in s.marks) for s in students)
    console.say(f"{len(students)} students, {full} with full marks")
    rows = [(name, *map(str, count)) for name, count in counts.items()]
    console.say(console.table([("", "right", "wrong", "not marked"), *rows], indent="  "))
    if slips := commonest_slips(students):
        rows = [(slip, f"{count} student{'s' * (count > 1)}") for slip, count in slips]
        console.say("Commonest slips\n" + console.table(rows, indent="  "))
