"""Finding the headings of a table of students, which may stand on two rows and below a title."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from kinedraft import limits
from kinedraft.answers.columns import ColumnReader, numbered
from kinedraft.answers.grids import Row
from kinedraft.answers.headings import Role, column_unit, role_of, split_numbering, tidy, words_of
from kinedraft.answers.identities import identity_rank
from kinedraft.errors import InputError

_VALUE_WORDS = ("value", "magnitude", "size", "answer", "number")
_QUESTION = re.compile(r"(?:question|problem|qn|q)[. ]*([0-9]+)\b", re.IGNORECASE)
_RESPONSE = re.compile(r"Response ([0-9]+)")
_PART = re.compile(r"(?:^|; )part ([0-9]{1,2}):")
_ANSWER = re.compile(r"[-+−]?[0-9.,]*[0-9](?: |$)|.*=")


class Column(NamedTuple):
    letters: str
    heading: str
    role: Role  # for a sense or a unit, with the name of the answer that it belongs to
    part: tuple[int, str] | None = None  # for one part of a response: the response's index, and its number

    @property
    def title(self) -> str:
        """Of its answer: v_D, velocity.oc or 2.v_D."""
        role = self.role
        return numbered(role.question, f"{role.view}.{role.name}" if role.view else role.name)

    @property
    def rank(self) -> int:
        """How well it tells students apart: 0 is best."""
        return identity_rank(words_of(split_numbering(self.heading)[1])) or 0

    @property
    def meaning(self) -> str:
        """How it is understood, in words."""
        role = self.role
        if role.kind == "answer":
            unit, positive = column_unit(role.unit)
            sense = {1: ", ccw positive", -1: ", cw positive", 0: ""}[positive]
            return self.title + (f" in {unit.name}" if unit else "") + sense
        if role.kind in ("sense", "unit"):
            return f"{role.kind} of {self.title}"
        if role.kind == "scale":
            return numbered(role.question, f"scales.{role.view}")
        return {"unknown": "not marked", "identity": "copied", "other": "copied"}.get(role.kind, role.kind)


class Header(NamedTuple):
    columns: list[Column]
    rows: list[Row]  # its own: one, or two

    def of(self, *kinds: str) -> list[tuple[int, Column]]:
        return [(index, column) for index, column in enumerate(self.columns) if column.role.kind in kinds]

    def with_parts(self, rows: Sequence[Row]) -> list[Row]:
        """Each row with a cell of its own for each part of a response, after the file's own columns."""
        parts = [column.part for column in self.columns if column.part]
        if not parts:
            return list(rows)
        width, split = len(self.columns) - len(parts), []
        for number, cells in rows:
            own = (cells + [""] * width)[:width]
            own += [_parts(own[index]).get(part, "") for index, part in parts]
            split.append((number, own + cells[width:]))
        return split


def column_letters(index: int) -> str:
    """0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def find_header(rows: Sequence[Row], reader: ColumnReader, needed: Sequence[str]) -> Header | None:
    """The first row, or pair of rows, that has a column of each kind needed."""
    for index, row in enumerate(rows):
        if not any(
            reader.role(cell).kind in ("student", "identity") for cell in row[1] if _has_letters(cell)
        ):
            continue
        header = header_at(rows, index, reader)
        if all(header.of(kind) for kind in needed):
            return header
    return None


def header_at(rows: Sequence[Row], index: int, reader: ColumnReader) -> Header:
    own = [rows[index]]
    if any(own[0][1][limits.ANSWERS :]):
        raise InputError(f"more than {limits.ANSWERS} columns, which is the limit.", "Use fewer.")
    headings = [tidy(cell) for cell in rows[index][1]]
    if index and len(reader.questions) > 1 and any(_QUESTION.match(cell) for cell in rows[index - 1][1][1:]):
        groups = [f"Q{found[1]}" if (found := _QUESTION.match(cell)) else cell for cell in rows[index - 1][1]]
        headings = _joined(groups, headings, reader)
    for below in rows[index + 1 : index + 3]:
        lower = [tidy(cell) for cell in below[1]]
        if not _continues(headings, lower, reader):
            break
        headings, own = _joined(headings, lower, reader), [*own, below]
    columns = [Column(column_letters(i), text, reader.role(text)) for i, text in enumerate(headings)]
    columns = _with_responses(columns, rows[index + len(own) :], reader)
    return Header(_with_qualifiers(_one_of_each(columns, reader)), own)


def _with_responses(columns: list[Column], rows: Sequence[Row], reader: ColumnReader) -> list[Column]:
    """Moodle has the words of `Response 1` under `Question 1`, and a question's parts all in one cell."""

    def under(index: int) -> set[str]:
        return {tidy(cells[index]) for _, cells in rows if cells[index:]} - {"", "-"}

    headings, settled, parts = [column.heading for column in columns], [], []
    for index, column in enumerate(columns):
        found, role = _RESPONSE.fullmatch(column.heading), column.role
        if found and not reader.telling(column.heading):
            numbers = sorted({number for cell in under(index) for number in _parts(cell)}, key=int)
            for number in numbers:
                heading = f"{column.heading} part {number}"
                parts.append(Column(column.letters, heading, reader.role(heading), (index, number)))
            if not numbers and (question := f"Question {found[1]}") in headings:
                roles = {reader.role(text) for text in under(headings.index(question))}
                # Shuffled questions have no one meaning.
                if len(roles) == 1 and (asked := roles.pop()).kind == "answer":
                    role = asked
        settled.append(column._replace(role=role))
    return settled + parts


def _parts(cell: str) -> dict[str, str]:
    _, *pieces = _PART.split(tidy(cell))
    return dict(zip(pieces[::2], map(str.strip, pieces[1::2]), strict=True))


def _has_letters(cell: str) -> bool:
    return any(map(str.isalpha, cell[:200]))


def _is_unit(cell: str) -> bool:
    return column_unit(cell.strip("()[]"))[0] is not None


def _continues(upper: Sequence[str], lower: Sequence[str], reader: ColumnReader) -> bool:
    """Whether the row under a row of headings holds more of them, and not a student."""
    under = [cell for above, cell in zip(upper, lower, strict=False) if reader.role(above).kind == "answer"]
    if (units := [cell for cell in under if cell not in ("", "-")]) and all(map(_is_unit, units)):
        return True
    more = False
    for above, cell in zip_longest(upper, lower, fillvalue=""):
        if not cell or cell == above or words_of(cell) in _VALUE_WORDS:
            more |= bool(cell) and cell != above
            continue
        kind = reader.role(cell).kind
        if reader.role(above).kind in ("student", "identity") and kind not in ("identity", "unit"):
            return False
        if kind != "answer" and _ANSWER.match(cell):
            return False
        more |= kind in ("answer", "sense", "unit") or _is_unit(cell)
    return more


def _joined(upper: Sequence[str], lower: Sequence[str], reader: ColumnReader) -> list[str]:
    """A merged cell has its words in its first column only."""
    headings, group = [], ""
    for above, cell in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        kind = reader.role(cell).kind
        if not cell or cell in (above, "-") or reader.role(above).kind in ("student", "identity"):
            headings.append(above)
        elif words_of(cell) in _VALUE_WORDS:
            headings.append(group)
        elif _is_unit(cell) and above:
            headings.append(f"{above} ({cell.strip('()[]')})")
        elif kind in ("student", "identity", "variant", "sense", "unit") or reader.telling(cell):
            headings.append(cell)
        elif question := _QUESTION.match(group):
            headings.append(cell if split_numbering(cell)[0] else f"Q{question[1]}. {cell}")
        elif kind == "answer":
            unit = "" if reader.role(cell).unit else reader.role(group).unit
            headings.append(f"{cell} ({unit})" if unit else cell)
        else:
            both = f"{group} {cell}".strip()
            headings.append(both if above or reader.role(both).kind == "answer" else cell)
    return headings


def _one_of_each(columns: list[Column], reader: ColumnReader) -> list[Column]:
    """One student and one variant. Of two columns for one answer, the more plainly named is taken."""

    def rank(column: Column) -> int:
        if reader.telling(column.heading):
            return -1
        if column.role.kind == "variant":
            return len(words_of(column.heading))
        return column.rank

    def plainness(column: Column) -> tuple[bool, bool]:
        return bool(reader.telling(column.heading)), role_of(column.heading).kind == "answer"

    student = min((c for c in columns if c.role.kind in ("student", "identity")), key=rank, default=None)
    variant = min((c for c in columns if c.role.kind == "variant"), key=rank, default=None)
    answers = sorted((column for column in columns if column.role.kind == "answer"), key=plainness)
    plainest = {column.title: plainness(column) for column in answers}
    settled = []
    for column in columns:
        role = column.role
        if role.kind in ("student", "identity"):
            role = role._replace(kind="student" if column is student else "identity")
        displaced = role.kind == "answer" and plainness(column) < plainest[column.title]
        if displaced or (role.kind == "variant" and column is not variant):
            role = role._replace(kind="other")
        settled.append(column._replace(role=role))
    return settled


def _with_qualifiers(columns: list[Column]) -> list[Column]:
    """A sense or a unit that names no answer belongs to the one on its left."""
    answers = {column.title for column in columns if column.role.kind == "answer"}
    settled: list[Column] = []
    for column in columns:
        role = column.role
        if role.kind in ("sense", "unit") and column.title not in answers:
            left = settled[-1].role if settled else Role("other", "")
            belongs = not role.name and left.kind in ("answer", "sense", "unit")
            role = left._replace(kind=role.kind) if belongs else role._replace(kind="other")
        settled.append(column._replace(role=role))
    counts = Counter((column.title, column.role.kind) for column in settled)
    for index, column in enumerate(settled):
        kind = column.role.kind
        if kind in ("sense", "unit") and counts[column.title, kind] > counts[column.title, "answer"]:
            doubt = f"it is one of several that may give the {column.meaning}."
            settled[index] = column._replace(role=Role("other", kind, doubt=doubt))
    return settled
