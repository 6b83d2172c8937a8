"""The result of marking, as data and as a file."""

from __future__ import annotations

import math
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from kinedraft.answers.writing import Cell, csv_bytes, xlsx_bytes
from kinedraft.course import feedback_words as words
from kinedraft.course.checking_key import heading
from kinedraft.course.checking_paper import Marked
from kinedraft.errors import InputError
from kinedraft.files import write_whole
from kinedraft.marking.hand import scale_of
from kinedraft.marking.lessons import step_words
from kinedraft.marking.marker import Mark, first_wrong_step
from kinedraft.marking.targets import NumberedStep

ENDINGS = (".csv", ".xlsx", ".pdf")


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in ENDINGS:
        remedy = "End the name with .csv or .xlsx for the marks, or .pdf for a feedback page per student."
        raise InputError("marks cannot be written in this format.", remedy, file=str(path))


class Marks:
    """Every student's marks."""

    def __init__(self, marked: Sequence[Marked], notices: Sequence[str], inputs: Sequence[Path]) -> None:
        self._marked, self._inputs = marked, inputs
        self.notices = [*notices, *_cautions(marked), *_faults(marked)]

    @property
    def ok(self) -> bool:
        """Whether every answer that was given could be read, and is right."""
        return not any(s.faults or not all(mark.ok for _, mark in s.marks) for s in self._marked)

    def to_dict(self) -> dict[str, Any]:
        """What `kinedraft check --json` prints: SI units and degrees."""
        return {
            "format": 1,
            "students": [_student(student) for student in self._marked],
            "slips": dict(commonest_slips(self._marked)),
            "notices": self.notices,
        }

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the marks as .csv or .xlsx, or a feedback page for each student as .pdf."""
        path = Path(path)
        check_ending(path)
        if path.suffix.lower() == ".pdf":
            from kinedraft.course.feedback import feedback_document
            from kinedraft.export.save import save

            document = feedback_document(self._marked)
            self.notices += [notice for notice in document.notices if notice not in self.notices]
            save(document, path, protect=self._inputs)
        elif path.suffix.lower() == ".csv":
            write_whole({path: csv_bytes(_table(self._marked))}, self._inputs)
        else:
            slips: list[Sequence[Cell]] = [("slip", "students"), *commonest_slips(self._marked)]
            write_whole({path: xlsx_bytes({"Marks": _table(self._marked), "Slips": slips})}, self._inputs)
        return path

    def __repr__(self) -> str:
        marks = [mark.ok for student in self._marked for _, mark in student.marks]
        count = len(self._marked)
        return f"<Marks: {count} student{'s' * (count != 1)}, {sum(marks)} of {len(marks)} answers right>"


def students_of(marks: Marks) -> Sequence[Marked]:
    """For the command line's own tables."""
    return marks._marked


def commonest_slips(marked: Sequence[Marked]) -> list[tuple[str, int]]:
    """Each with the number of students who made it. Slips that fit equally are counted together."""
    made = (dict.fromkeys(words.slip_words(mark) for _, mark in s.marks if mark.mistakes) for s in marked)
    return Counter(slip for slips in made for slip in slips).most_common()


def _cautions(marked: Sequence[Marked]) -> Iterator[str]:
    loose: dict[str, list[Mark]] = {}
    for student in marked:
        for _, mark in student.marks:
            if not mark.expected.accurate:
                loose.setdefault(mark.answer.target.name, []).append(mark)
    for marks in loose.values():
        some = (
            f" This holds for {len(marks)} of the {len(marked)} students." if len(marks) < len(marked) else ""
        )
        yield words.caution(marks[0]) + some


def _faults(marked: Sequence[Marked]) -> Iterator[str]:
    return (f"{s.script.source}: {f.entry.place}: {f.message}" for s in marked for f in s.faults)


def _step(place: NumberedStep | None) -> dict[str, Any] | None:
    return None if place is None else place._asdict()


def _student(marked: Marked) -> dict[str, Any]:
    script = marked.script
    return {
        "student": script.student,
        **({"variant": script.variant.text} if script.variant.text else {}),
        "answers": [_answer(marked, mark) for _, mark in marked.marks],
        "unanswered": list(marked.unanswered),
        "unreadable": [
            {"quantity": entry.title, "row": entry.row, "column": entry.column, "message": message}
            for entry, message in marked.faults
        ],
        "first_wrong_step": _step(first_wrong_step(mark for _, mark in marked.marks)),
    }


def _answer(marked: Marked, mark: Mark) -> dict[str, Any]:
    target, slips = mark.answer.target, [slip.id for slip in mark.mistakes]
    size = math.pi / 180 if target.dimension == "angle" else 1.0
    if target.view:
        size = 1000 * scale_of(marked.scales, target.view)
    return {
        "quantity": target.name,
        "given": float(f"{mark.answer.number / size:.15g}"),
        "expected": words.due(mark) / size,
        "tolerance": mark.expected.tolerance / size,
        "ok": mark.ok,
        "slip": slips if len(slips) > 1 else slips[0] if slips else None,
        "sure": mark.sure,
        "carried_forward": bool(mark.follows),
        "accurate": mark.expected.accurate,
        "step": _step(mark.went_wrong_at),
        "message": words.remarks(mark),
    }


def _table(marked: Sequence[Marked]) -> list[Sequence[Cell]]:
    """A row for each student: who, the totals, then each quantity's answer, mark, true value and slip."""
    details = list(dict.fromkeys(name for student in marked for name in student.script.details))
    asked = dict.fromkeys((name for student in marked for name in student.asked), ("", 0.0))
    for student in marked:
        for _, mark in student.marks:
            if not asked[mark.answer.target.name][1]:
                asked[mark.answer.target.name] = words.unit_of(student, mark)
    variants = any(student.script.variant.text for student in marked)
    header: list[Cell] = ["student", *["variant"] * variants, *details]
    header += ["right", "carried forward", "out of", "first wrong step"]
    for name, (unit, _) in asked.items():
        header += [name, f"{name} mark", heading(f"{name} expected", unit), f"{name} slip"]
    table: list[Sequence[Cell]] = [header]
    for student in marked:
        script, marks = student.script, [mark for _, mark in student.marks]
        step = first_wrong_step(marks)
        row: list[Cell] = [
            script.student,
            *[script.variant.text] * variants,
            *map(script.details.get, details),
        ]
        row += [sum(mark.ok for mark in marks), sum(bool(mark.follows) for mark in marks)]
        row += [len(student.asked) or None, step and step_words(step)]
        cells = _cells(student)
        table.append(row + [cell for name in asked for cell in cells.get(name, (None,) * 4)])
    return table


def _cells(student: Marked) -> dict[str, Sequence[Cell]]:
    cells: dict[str, Sequence[Cell]] = {
        e.title: (e.text, None, None, "unreadable") for e, _ in student.faults
    }
    for entry, mark in student.marks:
        expected = float(f"{words.due(mark) / words.unit_of(student, mark)[1]:.4g}")
        slip = words.slip_words(mark) + " (carried forward)" * bool(mark.follows)
        cells[mark.answer.target.name] = (entry.text, int(mark.ok), expected, slip)
    return cells
