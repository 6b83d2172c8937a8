"""Answers typed on the page, marked as `kinedraft check` marks them."""

from __future__ import annotations

from typing import Any

from kinedraft.editor.sketch import Manuscript
from kinedraft.errors import InputError


def marked(manuscript: Manuscript, answers: dict[str, str]) -> dict[str, Any]:
    from kinedraft.course import feedback_words as words
    from kinedraft.course.checking import check
    from kinedraft.course.checking_marks import contents_of

    if not answers:
        raise InputError("there is nothing to mark.", "Type an answer first.")
    (student,), _ = contents_of(check(manuscript.problem(), answers))
    marks = [
        {
            "name": answer.name,
            "ok": answer.mark.ok,
            "verdict": words.verdict(answer.mark),
            "expected": f"{words.expected_words(answer)}, {words.tolerance_words(answer)}",
            "remarks": words.remarks(answer.mark),
        }
        for answer in student.answers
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
    return {"marks": marks, "summary": f"{student.right} of {len(marks)} right"}
