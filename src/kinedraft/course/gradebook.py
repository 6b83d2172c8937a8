"""The marks as a table with a row for each student, which can go back into a gradebook."""

from __future__ import annotations

from collections.abc import Sequence

from kinedraft.answers.writing import Cell
from kinedraft.course import feedback_words as words
from kinedraft.course.checking_key import heading
from kinedraft.course.marked import MarkedStudent
from kinedraft.marking.lessons import step_words


def marks_table(students: Sequence[MarkedStudent]) -> list[Sequence[Cell]]:
    """Who, then the totals, then each quantity's answer, mark, true value and mistake."""
    units = dict.fromkeys((name for student in students for name in student.asked), ("", 0.0))
    for answer in (answer for student in students for answer in student.answers):
        if not units[answer.name][1]:
            units[answer.name] = answer.unit
    numbers = sorted({question.number for student in students for question in student.questions} - {0})
    unknown = list(dict.fromkeys(name for student in students for name in student.script.unknown))
    variants = ["variant"] if any(words.variant_of(student) for student in students) else []
    ours = ["score", "out of", "percentage", *(f"question {number}" for number in numbers)]
    ours += ["right", "carried forward", "first wrong step", "flags"]
    for name, (unit, _) in units.items():
        ours += [name, f"{name} mark", heading(f"{name} expected", unit), f"{name} slip"]
    drawings = list(dict.fromkeys(drawing.name for student in students for drawing in student.drawings))
    ours += [f"{name} {what}" for name in drawings for what in ("drawing", "mark", "slip")]
    ours += ["scanned pages"] if drawings else []
    # A column of the class file that is headed `student` may be the one that we give anyway.
    details = dict.fromkeys(
        name
        for student in students
        for name, text in student.script.details.items()
        if name != "student" or text not in ("", student.script.student)
    )
    taken = {"student", *variants, *ours, *(name.capitalize() for name in ours)}
    theirs = [f"{name} (class file)" if name in taken else name for name in details]
    table: list[Sequence[Cell]] = [
        ["student", *variants, *theirs, *ours, *(f"{name} (not marked)" for name in unknown)]
    ]
    for student in students:
        script, cells = student.script, _cells(student, units)
        row: list[Cell] = [
            script.student,
            *[words.variant_of(student)] * len(variants),
            *map(script.details.get, details),
        ]
        row += _totals(student, len(numbers))
        row += [cell for name in units for cell in cells.get(name, (None,) * 4)]
        row += _drawing_cells(student, drawings) if drawings else []
        table.append([*row, *map(script.unknown.get, unknown)])
    return table


def plainly(marks: float) -> float:
    """A whole number without its point."""
    return int(marks) if float(marks).is_integer() else marks


def _totals(student: MarkedStudent, questions: int) -> list[Cell]:
    flags = " ".join(map(str, student.flags))
    if not student.questions:
        # A script that could not be marked has no score, which is not a score of 0.
        return [None, plainly(student.out_of), *[None] * (4 + questions), flags]
    steps = (
        f"{f'question {q.number}: ' if q.number else ''}{step_words(step)}"
        for q in student.questions
        if (step := q.first_wrong_step)
    )
    return [
        *map(plainly, (student.score, student.out_of, student.percentage)),
        *(plainly(question.score) for question in student.questions if questions),
        student.right,
        sum(bool(answer.mark.follows) for answer in student.answers),
        "; ".join(steps),
        flags,
    ]


def _drawing_cells(student: MarkedStudent, names: Sequence[str]) -> list[Cell]:
    """An unclear drawing has no mark yet, which is not a mark of 0."""
    cells: dict[str, Sequence[Cell]] = {
        each.name: (
            each.mark.verdict,
            None if each.mark.verdict == "unclear" else plainly(each.earned),
            words.drawing_mistake(each.mark),
        )
        for each in student.drawings
    }
    pages = "; ".join(sheet.source for sheet in student.sheets)
    return [*(cell for name in names for cell in cells.get(name, (None,) * 3)), pages]


def _cells(student: MarkedStudent, units: dict[str, tuple[str, float]]) -> dict[str, Sequence[Cell]]:
    cells: dict[str, Sequence[Cell]] = {
        entry.title: (entry.text, None, None, "") for entry in student.script.entries
    }
    cells |= {entry.title: (entry.text, None, None, "unreadable") for entry, _ in student.faults}
    for answer in student.answers:
        mark = answer.mark
        size = (answer.unit if mark.answer.target.view else units[answer.name])[1]
        mistake = words.mistake_words(mark) + (" (carried forward)" if mark.follows else "")
        cells[answer.name] = (
            answer.entry.text,
            plainly(answer.earned),
            float(f"{words.due(mark) / size:.4g}"),
            mistake,
        )
    return cells
