"""Answers typed on the page, marked as `kinedraft check` marks them."""

from __future__ import annotations

from typing import Any

from kinedraft.editor.sketch import Manuscript
from kinedraft.errors import InputError


def marked(manuscript: Manuscript, answers: dict[str, str]) -> dict[str, Any]:
    from kinedraft.course import feedback_words as words
    from kinedraft.course.checking import check
    from kinedraft.course.checking_marks import students_of

    if not answers:
        raise InputError("there is nothing to mark.", "Type an answer first.")
    (student,) = students_of(check(manuscript.problem(), answers))
    marks = [
        {
            "name": mark.answer.target.name,
            "ok": mark.ok,
            "verdict": words.verdict(mark),
            "expected": f"{words.expected_words(student, mark)}, {words.tolerance_words(student, mark)}",
            "remarks": words.remarks(mark),
        }
        for _, mark in student.marks
    ]
    marks += [
        {
            "name": fault.entry.title,
            "ok": False,
            "verdict": "unreadable",
            "expected": "",
            "remarks": fault.message,
        }
        for fault in student.faults
    ]
    right = sum(mark.ok for _, mark in student.marks)
    return {"marks": marks, "summary": f"{right} of {len(marks)} right"}
