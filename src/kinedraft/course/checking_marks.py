"""The result of marking, as data and as files."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from kinedraft.answers.classes import StudentTable
from kinedraft.answers.writing import Cell, csv_bytes, xlsx_pieces
from kinedraft.course import feedback_words as words
from kinedraft.course.checking_class import commonest_mistakes
from kinedraft.course.exam_folder import refuse_exam_files
from kinedraft.course.gradebook import marks_table, plainly
from kinedraft.course.marked import MarkedAnswer, MarkedQuestion, MarkedStudent
from kinedraft.errors import InputError
from kinedraft.files import write_whole
from kinedraft.marking.drawing import Rules
from kinedraft.marking.hand import scale_of
from kinedraft.marking.mistakes import Mistake
from kinedraft.marking.targets import NumberedStep

ENDINGS = (".csv", ".xlsx", ".pdf")
Output = str | os.PathLike[str]


def is_folder(output: Output) -> bool:
    return os.fspath(output).endswith(("/", os.sep)) or (os.path.isdir(output) and not Path(output).suffix)  # noqa: PTH112


def check_outputs(outputs: Sequence[Output], report: Output | None = None) -> None:
    for output in outputs:
        if not is_folder(output) and Path(output).suffix.lower() not in ENDINGS:
            remedy = (
                "End the name with .csv or .xlsx for the marks, .pdf for everyone's feedback, "
                "or / for a folder with a PDF for each student."
            )
            raise InputError("marks cannot be written in this format.", remedy, file=os.fspath(output))
    if report is not None and Path(report).suffix.lower() != ".pdf":
        raise InputError("the report is a PDF.", "End the name with .pdf.", file=os.fspath(report))
    if report is not None and Path(report).absolute() in [Path(output).absolute() for output in outputs]:
        cause = "this is named for both the feedback and the report."
        raise InputError(cause, "Give each its own name.", file=os.fspath(report))
    refuse_exam_files(Path(output) for output in (*outputs, report) if output is not None)


class Marks:
    """Every student's marks."""

    def __init__(
        self,
        students: Sequence[MarkedStudent],
        notices: Sequence[str],
        inputs: Sequence[Path],
        tables: Sequence[StudentTable],
        rules: Rules,
        title: str,
        whole: bool = True,
    ) -> None:
        self._students, self._inputs, self._tables, self._rules = students, inputs, tables, rules
        self._title, self._whole = title, whole  # whole: no scanned page was left out
        self.notices = list(dict.fromkeys(notices))

    @property
    def ok(self) -> bool:
        """Whether every answer that was given, and every scanned page, could be read and is right."""
        drawn = all(each.mark.verdict == "right" for student in self._students for each in student.drawings)
        return (
            self._whole
            and drawn
            and not any(student.faults or student.right < len(student.answers) for student in self._students)
        )

    def to_dict(self) -> dict[str, Any]:
        """What `kinedraft check --json` prints: SI units and degrees."""
        mistakes = commonest_mistakes(self._students)
        return {
            "format": 1,
            "students": [_student(student) for student in self._students],
            "slips": {ids: sure + possible for ids, sure, possible in mistakes},
            "sure_slips": {ids: sure for ids, sure, _ in mistakes if sure},
            "columns": [
                {
                    "file": t.file,
                    "sheet": t.sheet or None,
                    "column": c.letters,
                    "heading": c.heading,
                    "read_as": c.meaning,
                }
                for t in self._tables
                for c in t.header.columns
                if c.heading
            ],
            "notices": self.notices,
        }

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the marks as .csv or .xlsx, everyone's feedback as .pdf, or a PDF for each in "folder/"."""
        write_marks(self, [path])
        return Path(path)

    def save_report(self, path: str | os.PathLike[str]) -> Path:
        """Write the lecturer's report on the class, as one page of PDF."""
        write_marks(self, [], path)
        return Path(path)

    def __repr__(self) -> str:
        right, given = (sum(s.right for s in self._students), sum(len(s.answers) for s in self._students))
        count = len(self._students)
        return f"<Marks: {count} student{'s' if count != 1 else ''}, {right} of {given} answers right>"


def contents_of(marks: Marks) -> tuple[Sequence[MarkedStudent], Sequence[StudentTable]]:
    """For the command line's own tables."""
    return marks._students, marks._tables


def write_marks(marks: Marks, outputs: Sequence[Output], report: Output | None = None) -> None:
    """All the files, or none."""
    check_outputs(outputs, report)
    students, notices = marks._students, list[str]()
    files: dict[Path, bytes | Iterable[bytes]] = {}
    for output in outputs:
        path = Path(output)
        if is_folder(output) or path.suffix.lower() == ".pdf":
            from kinedraft.course.feedback_files import feedback_files

            files |= feedback_files(students, marks._title, path, is_folder(output), notices)
        elif path.suffix.lower() == ".csv":
            files[path] = csv_bytes(marks_table(students))
        else:
            files[path] = xlsx_pieces(_workbook(students))
    if report is not None:
        from kinedraft.course.report import report_document
        from kinedraft.export.pdf import pdf_bytes

        document = report_document(students, marks._title, marks._rules)
        files[Path(report)] = pdf_bytes(document)
        notices += document.notices
    fonts = {question.problem.sheet.font for student in students for question in student.questions}
    write_whole(files, [*marks._inputs, *fonts])
    marks.notices += [notice for notice in dict.fromkeys(notices) if notice not in marks.notices]


def _workbook(students: Sequence[MarkedStudent]) -> dict[str, Sequence[Sequence[Cell]]]:
    mistakes, header = commonest_mistakes(students), ("slip", "students")
    return {
        "Marks": marks_table(students),
        "Slips": [header, *((ids, sure + possible) for ids, sure, possible in mistakes)],
        "Sure slips": [header, *((ids, sure) for ids, sure, _ in mistakes if sure)],
    }


def _step(step: NumberedStep | None) -> dict[str, Any] | None:
    return step._asdict() if step else None


def _slip(mistakes: Sequence[Mistake]) -> list[str] | str | None:
    ids = [mistake.id for mistake in mistakes]
    return ids if len(ids) > 1 else ids[0] if ids else None


def _scanned(student: MarkedStudent) -> dict[str, Any]:
    drawings = {
        drawing.name: {
            "verdict": drawing.mark.verdict,
            "slip": _slip(drawing.mark.mistakes),
            "sure": drawing.mark.sure,
            "points": {name: [at.real, at.imag] for name, at in drawing.mark.points.items()},
            "marks": plainly(drawing.earned),
            "carried_forward": drawing.mark.carried,
            "scale": drawing.mark.scale or None,
            "step": _step(drawing.mark.step),
            "message": words.drawing_remarks(drawing),
        }
        for drawing in student.drawings
    }
    return {"pages": [sheet.source for sheet in student.sheets], "drawings": drawings}


def _student(student: MarkedStudent) -> dict[str, Any]:
    variant, several = (
        words.variant_of(student),
        [question for question in student.questions if question.number],
    )
    return {
        "student": student.script.student,
        **({"variant": variant} if variant else {}),
        "score": plainly(student.score),
        "out_of": plainly(student.out_of),
        "percentage": student.percentage,
        "flags": [str(flag) for flag in student.flags],
        "answers": [
            _answer(question, answer) for question in student.questions for answer in question.answers
        ],
        "unanswered": student.unanswered,
        "unmarked": student.unmarked,
        "unreadable": [
            {"quantity": entry.title, "row": entry.row, "column": entry.column, "message": message}
            for entry, message in student.faults
        ],
        "first_wrong_step": _step(next(filter(None, (q.first_wrong_step for q in student.questions)), None)),
        **(_scanned(student) if student.sheets else {}),
        **({"questions": [_question(question) for question in several]} if several else {}),
    }


def _question(question: MarkedQuestion) -> dict[str, Any]:
    return {
        "number": question.number,
        "score": plainly(question.score),
        "out_of": plainly(question.out_of),
        "first_wrong_step": _step(question.first_wrong_step),
    }


def _answer(question: MarkedQuestion, answer: MarkedAnswer) -> dict[str, Any]:
    mark = answer.mark
    target = mark.answer.target
    size = math.pi / 180 if target.dimension == "angle" else 1.0
    if target.view:
        size = 1000 * scale_of(question.scales, target.view)
    return {
        "quantity": answer.name,
        "given": float(f"{mark.answer.number / size:.15g}"),
        "expected": words.due(mark) / size,
        "tolerance": mark.expected.tolerance / size,
        "ok": mark.ok,
        "marks": plainly(answer.earned),
        "slip": _slip(mark.mistakes),
        "sure": mark.sure,
        "carried_forward": bool(mark.follows),
        "accurate": mark.expected.accurate,
        "step": _step(mark.went_wrong_at),
        "message": words.remarks(mark),
    }
