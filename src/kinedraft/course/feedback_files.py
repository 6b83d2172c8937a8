"""Feedback as one PDF for the class, or as one for each student under a name that any system accepts."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from pathlib import Path

from kinedraft.course.exam_folder import OWN_FILES
from kinedraft.course.feedback import FeedbackWriter
from kinedraft.course.marked import MarkedStudent
from kinedraft.course.scanned.pages import urgency
from kinedraft.export.pdf import PdfWriter
from kinedraft.page.font import load_font, missing_notice, unprintable_notice

_LONGEST = 100  # bytes of a file's name
_DEVICES = re.compile(
    r"(?:con|prn|aux|nul|(?:com|lpt)\d)(?=\.|$)", re.IGNORECASE
)  # Windows keeps these names


def feedback_files(
    students: Sequence[MarkedStudent], title: str, path: Path, one_each: bool, notices: list[str]
) -> dict[Path, Iterable[bytes]]:
    """The pages are not made until the files are read, and `notices` is complete only then."""
    writer = FeedbackWriter(students)
    font, texts = (
        load_font(writer.font),
        [text for s in students for text in (s.who, *(e.text for e in s.script.entries))],
    )
    notices += filter(None, [unprintable_notice(texts, font)])

    def pdf(heading: str, included: Sequence[MarkedStudent]) -> Iterator[bytes]:
        file = PdfWriter(heading, str(writer.font or ""))
        for student in included:
            file.add(pages := writer.pages(student))
            notices.extend(filter(None, [] if notices else [missing_notice(pages, font)]))
        yield file.finish()

    if not one_each:
        return {path: pdf(f"Feedback: {title}", sorted(students, key=urgency))}
    names = file_names([student.script.student for student in students])
    return {
        path / name: pdf(f"Feedback for {s.who[:120]}", [s]) for name, s in zip(names, students, strict=True)
    }


def file_names(students: Sequence[str]) -> list[str]:
    """Each within its folder, and unlike the others even where letter case is ignored."""
    taken, names = set(OWN_FILES), []
    numbers: dict[str, Iterator[int]] = {}
    for student in students:
        stem = _safe(student)
        name, more = f"{stem}.pdf", numbers.setdefault(stem.casefold(), count(2))
        while name.casefold() in taken:
            name = f"{stem}-{next(more)}.pdf"
        taken.add(name.casefold())
        names.append(name)
    return names


def _safe(student: str) -> str:
    letters = unicodedata.normalize("NFKC", student[:_LONGEST])
    kept = "".join(c if unicodedata.category(c)[0] in "LMN" or c in "@.-" else "_" for c in letters)
    stem = re.sub(r"[_.]*_[_.]*|\.\.+", "_", kept).encode()[:_LONGEST].decode(errors="ignore").strip("_.-@")
    return f"student_{stem}" if _DEVICES.match(stem) else stem or "student"
