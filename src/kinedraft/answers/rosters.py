"""A list of the students who are to sit an exam, in the order of their seats."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from kinedraft import limits
from kinedraft.answers.classes import read_class
from kinedraft.answers.columns import ColumnReader
from kinedraft.answers.headings import tidy, words_of
from kinedraft.answers.identities import identity_key, identity_rank
from kinedraft.errors import InputError
from kinedraft.files import read_text
from kinedraft.units.numbers import shown


class Candidate(NamedTuple):
    student: str
    name: str
    details: Mapping[str, str]  # by heading, all that a class file may know them by

    @property
    def number(self) -> str:
        """The first thing that the roster knows them by, other than their name."""
        names = ("", self.name, *self.name.split())
        return next((text for text in (self.student, *self.details.values()) if text not in names), "")


def read_roster(path: Path, columns: Sequence[str], sheet: str | None, notices: list[str]) -> list[Candidate]:
    if not columns and (lines := _plain_list(path, notices)):
        rows = {number: Candidate(line, _if_a_name(line), {}) for number, line in lines}
        candidates = list(rows.items())
    else:
        reader = ColumnReader((), columns)
        tables = read_class(path, reader, sheet, notices)
        scripts = [script for table in tables for script in table.scripts]
        headings = [c.heading for table in tables for _, c in table.header.of("student", "identity")]
        reader.check_all_used()
        if bad := next((script for script in scripts if script.faults or not script.aliases), None):
            cause = "the row has more cells than the header." if bad.faults else "the row names no student."
            remedy = (
                "Put quotes round any name with a comma in it." if bad.faults else "Name one, or delete it."
            )
            raise InputError(cause, remedy, key=f"row {bad.row}", file=str(path))
        candidates = [
            (
                s.row,
                Candidate(
                    s.student,
                    s.name or _if_a_name(s.student),
                    {h: s.details[h] for h in headings if h in s.details},
                ),
            )
            for s in scripts
        ]
    if len(candidates) > limits.VARIANTS:
        cause = f"more than {limits.VARIANTS:,} students, which is the limit."
        raise InputError(cause, "Split the list.", file=str(path))
    seen: dict[str, int] = {}
    for index, (row, candidate) in enumerate(candidates):
        if (first := seen.setdefault(identity_key(candidate.student), index)) != index:
            cause = f"{shown(candidate.student)} is listed twice, in rows {candidates[first][0]} and {row}."
            remedy = 'Keep one, or name a column that tells them apart: --column "HEADING=student".'
            raise InputError(cause, remedy, file=str(path))
    return [candidate for _, candidate in candidates]


def _if_a_name(student: str) -> str:
    return "" if re.search("[0-9@]", student) else student


def _plain_list(path: Path, notices: list[str]) -> list[tuple[int, str]]:
    """The lines of a text file that has one student on each, and no heading. Empty for any other file."""
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        return []
    text = read_text(path, limits.CLASS_BYTES, notices)
    lines = [(number, tidy(line)) for number, line in enumerate(text.split("\n"), 1) if line.strip()]
    if any(mark in text for mark in ",;\t|") or any(
        identity_rank(words_of(line)) is not None for _, line in lines[:5]
    ):
        return []
    if lines:
        notices.append(f"{path} has no heading, so each line is a student, from {shown(lines[0][1])} on.")
    return lines
