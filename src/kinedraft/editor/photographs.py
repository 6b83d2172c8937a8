"""Photographs of a drawn question sheet, marked as `kinedraft check` marks scans."""

from __future__ import annotations

import base64
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from kinedraft.editor.sketch import Manuscript
from kinedraft.errors import InputError


def photographed(manuscript: Manuscript, pictures: list[tuple[str, str]]) -> dict[str, Any]:
    """Each picture is its file's name, and its bytes in base 64."""
    from kinedraft.course import feedback_words as words
    from kinedraft.course.checking import check
    from kinedraft.course.checking_marks import contents_of
    from kinedraft.course.feedback import office_context
    from kinedraft.course.scanned.pages import marked_pages
    from kinedraft.export.svg import svg_bytes

    problem = manuscript.problem()
    with tempfile.TemporaryDirectory() as scratch:
        names = _saved(pictures, Path(scratch))

        def as_named(text: str) -> str:
            for path, name in names.items():
                text = text.replace(str(path), name)
            return text

        try:
            marks = check(problem, list(names))
        except InputError as error:
            raise InputError(error.cause, as_named(error.remedy), key=as_named(error.file)) from None
    students, context = contents_of(marks)[0], office_context(problem)
    flags = tuple(flag.words for student in students for flag in student.flags)  # the marks say as much
    pages = []
    for student in students:
        sheets = [sheet._replace(source=as_named(sheet.source)) for sheet in student.sheets]
        pages += marked_pages(context, replace(student, sheets=sheets))
    return {
        "marks": [
            {
                "ok": each.mark.verdict == "right",
                "verdict": words.drawing_verdict(each),
                "remarks": words.drawing_remarks(each),
            }
            for student in students
            for each in student.drawings
        ],
        "pages": [svg_bytes(page, context.style.font).decode() for page in pages],
        "notices": [as_named(notice) for notice in marks.notices if not notice.endswith(flags)],
    }


def _saved(pictures: list[tuple[str, str]], folder: Path) -> dict[Path, str]:
    """The reader goes by what a file holds, so each is given an ending that it takes for a scan."""
    names = {}
    try:
        for number, (name, data) in enumerate(pictures):
            path = folder / str(number) / "Your drawing.jpg"
            path.parent.mkdir()
            path.write_bytes(base64.b64decode(data))
            names[path] = name[:80]
    except (TypeError, ValueError):
        names = {}
    if not names:
        raise InputError("there is no picture to mark.", "Choose a photograph of the whole sheet.")
    return names
