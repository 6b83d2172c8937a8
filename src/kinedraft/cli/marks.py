"""Marks on the terminal: one student's in full, a class's as a list and a summary."""

from __future__ import annotations

import textwrap
from collections import Counter
from collections.abc import Sequence

from kinedraft.answers.classes import StudentTable
from kinedraft.cli import console
from kinedraft.course import feedback_words as words
from kinedraft.course.checking_class import commonest_mistakes
from kinedraft.course.checking_marks import Marks, contents_of
from kinedraft.course.marked import MarkedStudent
from kinedraft.units.numbers import shown

_WIDTH = 100


def print_marks(marks: Marks, brief: bool) -> None:
    """`brief` leaves out a class's list of students, which has gone to a file."""
    students, tables = contents_of(marks)
    for table in tables:
        _print_columns(table)
    if len(students) == 1:
        _print_student(students[0])
        return
    if not brief:
        console.say(console.table([("student", "score", ""), *map(_line, students)]) + "\n")
    _print_summary(students)


def _own(text: str) -> str:
    """A student's text, cut short and without a terminal's control characters."""
    return shown(text)[1:-1]


def _print_columns(table: StudentTable) -> None:
    columns = [column for column in table.header.columns if column.heading]
    rows: list[Sequence[str]] = [
        (c.letters, _own(c.heading), c.meaning) for c in columns if c.meaning != "copied"
    ]
    if copied := [_own(column.heading) for column in columns if column.meaning == "copied"]:
        rows.append((f"  Copied to the marks: {words.some_of(copied, 8)}",))
    console.say(f"The columns of {table.place} are read as\n{console.table(rows, indent='  ')}\n")


def _print_student(student: MarkedStudent) -> None:
    rows: list[Sequence[str]] = [("", "given", "expected", "tolerance", "")]
    for answer in student.answers:
        figures = words.expected_words(answer), words.tolerance_words(answer)
        outcome = ": ".join(filter(None, (words.verdict(answer.mark), words.mistake_words(answer.mark))))
        rows.append((answer.name, _own(words.given_words(answer.entry)), *figures, outcome))
    rows += [(_own(entry.title), _own(entry.text), "", "", "unreadable") for entry, _ in student.faults]
    rows += [(name, "", "", "", "unanswered") for name in student.unanswered]
    rows += [(_own(name), "", "", "", "not marked") for name in student.unmarked]
    if student.sheets:
        console.say(f"The script of {_own(student.who)}")
    if rows[1:] or not student.drawings:
        console.say(console.table(rows))
    for drawing in student.drawings:
        number = drawing.name.rpartition(".")[0]
        said = (
            f"{f'Question {number}. ' if number else ''}{words.drawing_verdict(drawing)} "
            f"{words.drawing_remarks(drawing)}"
        )
        console.say(textwrap.fill(said, _WIDTH, subsequent_indent="  "))
    for name, mark in ((answer.name, answer.mark) for answer in student.answers):
        if remark := " ".join(filter(None, ("" if mark.follows else words.lesson(mark), mark.answer.note))):
            console.say("\n" + textwrap.fill(f"{name}: {remark}", _WIDTH, subsequent_indent="  "))
    counted = (
        f"{student.right} of {len(student.asked)} right. " if student.asked or not student.drawings else ""
    )
    console.say(f"\n{counted}Score: {words.score_words(student)}.")
    for question in student.questions:
        shown_above = any(drawing.mark.step for drawing in question.drawings)
        if not shown_above and (first := words.first_step_words(question.first_wrong)):
            console.say(f"Question {question.number}: {first}" if question.number else first)


def _line(student: MarkedStudent) -> Sequence[str]:
    notes: dict[str, list[str]] = {}
    for answer in student.answers:
        if not answer.mark.ok:
            notes.setdefault(words.mistake_words(answer.mark) or "wrong", []).append(answer.name)
    for drawing in student.drawings:
        if (verdict := drawing.mark.verdict) != "right":
            notes.setdefault(words.drawing_mistake(drawing.mark) or verdict, []).append(
                f"{drawing.name} drawing"
            )
    notes |= {
        "unreadable": [_own(entry.title) for entry, _ in student.faults],
        "unanswered": student.unanswered,
        "flagged": [flag.id for flag in student.flags],
    }
    said = "; ".join(f"{what}: {', '.join(names)}" for what, names in notes.items() if names)
    return (
        _own(student.script.student),
        f"{student.score:g}/{student.out_of:g}" if student.questions else "-",
        said,
    )


def _print_summary(students: Sequence[MarkedStudent]) -> None:
    asked = Counter(name for student in students for name in student.asked)
    given = Counter((answer.name, answer.mark.ok) for student in students for answer in student.answers)
    marked = [student for student in students if student.questions]
    full = sum(0 < student.out_of == student.score for student in marked)
    mean = f", mean {sum(s.percentage for s in marked) / len(marked):.1f} %" if marked else ""
    flagged = sum(bool(student.flags) for student in students)
    console.say(
        f"{len(students)} students, {full} with full marks{mean}"
        + (f", {flagged} flagged" if flagged else "")
    )
    rows = [
        (
            _own(name),
            *map(
                str, (given[name, True], given[name, False], count - given[name, True] - given[name, False])
            ),
        )
        for name, count in asked.items()
    ]
    drawn = Counter[tuple[str, str]](
        (each.name, each.mark.verdict) for student in students for each in student.drawings
    )
    if rows or not drawn:
        console.say(console.table([("", "right", "wrong", "not marked"), *rows], indent="  "))
    if drawn:
        names, verdicts = dict.fromkeys(name for name, _ in drawn), ("right", "wrong", "unclear", "blank")
        rows = [(name, *(str(drawn[name, verdict]) for verdict in verdicts)) for name in names]
        console.say(console.table([("drawings", *verdicts), *rows], indent="  "))
    if mistakes := commonest_mistakes(students):
        rows = [
            ("", "sure", "may be"),
            *((ids, str(sure), str(possible)) for ids, sure, possible in mistakes),
        ]
        console.say("Commonest mistakes, by number of students\n" + console.table(rows, indent="  "))
