"""A class file: a header, then a row for each student."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from kinedraft import limits
from kinedraft.answers.grids import Grid, Row, read_grid
from kinedraft.answers.headings import STUDENT_WORDS, Role, role_of, scale_for, tidy, words_of
from kinedraft.answers.model import Entry, Fault, Script
from kinedraft.errors import InputError
from kinedraft.units.numbers import shown
from kinedraft.units.spellings import find_unit

_BLANKS = ("-", "–", "—", "?", "n/a", "N/A")
_SUMS = ("total", "totals", "grand total", "sum", "average", "mean", "median")
_AS_TEXT = re.compile(r"""^="(.*)"$|^'(?=[-+=@0-9])""")  # two ways of making a spreadsheet keep text
_COMMA, _POINT = (
    re.compile(rf"(?<![0-9.,])(?:0{m}[0-9]|[0-9]+{m}(?:[0-9]{{1,2}}|[0-9]{{4,}})\b)") for m in (",", r"\.")
)


def read_class(path: Path, notices: list[str]) -> list[Script]:
    try:
        grid = read_grid(path, _is_header, notices)
        if grid is None:
            raise InputError(
                "no row heads the columns with `student` and at least one quantity.",
                "Start with a row such as: student, v_C (m/s), omega_DC (rad/s).",
            )
        return _scripts(grid, str(path), notices)
    except InputError as error:
        raise error.at(file=str(path)) from None


def _is_header(cells: list[str]) -> bool:
    return {"student", "answer"} <= {role_of(cell).kind for cell in cells if cell}


def column_letters(index: int) -> str:
    """0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _roles(header: Sequence[str], notices: list[str]) -> list[Role]:
    if any(header[limits.ANSWERS :]):
        raise InputError(f"more than {limits.ANSWERS} columns, which is the limit.", "Use fewer.")
    roles = [role_of(cell) for cell in header]
    students = [index for index, role in enumerate(roles) if role.kind == "student"]
    student = min(students, key=lambda index: STUDENT_WORDS.index(words_of(roles[index].name)))
    for index, role in enumerate(roles):
        if role.kind == "student" and index != student:
            roles[index] = role._replace(kind="other")
        elif role.kind == "other" and role.unit and find_unit(role.unit):
            notices.append(
                f"Column {column_letters(index)}, {shown(role.name)}, is not a quantity and is not marked."
            )
    return roles


def _with_units(roles: Sequence[Role], cells: Sequence[str]) -> list[Role] | None:
    """The columns with their units, if this row under the header holds nothing else."""
    units = {
        index: tidy(cell).strip("()[]")
        for index, (role, cell) in enumerate(zip(roles, cells, strict=False))
        if role.kind == "answer" and tidy(cell) not in ("", *_BLANKS)
    }
    if not units or not all(find_unit(unit[:40]) for unit in units.values()):
        return None
    return [role._replace(unit=units.get(index, role.unit)) for index, role in enumerate(roles)]


def _is_student(roles: Sequence[Role], row: Row, notices: list[str]) -> bool:
    """False for a ruled line, and for the sums that a teacher keeps under a class."""
    number, cells = row
    name = next((cell for role, cell in zip(roles, cells, strict=False) if role.kind == "student"), "")
    if words_of(name[:40]) in _SUMS:
        notices.append(f"Row {number}, {shown(name)}, is taken for a sum over the class and is not marked.")
        return False
    return any(map(str.isalnum, "".join(cells)))


def _scripts(grid: Grid, source: str, notices: list[str]) -> list[Script]:
    (_, header), *rows = grid.rows
    roles = _roles(header, notices)
    if rows and (with_units := _with_units(roles, rows[0][1])):
        roles, rows = with_units, rows[1:]
    rows = [row for row in rows if row[1] != header and _is_student(roles, row, notices)]
    if not rows:
        raise InputError("there are no students below the header.", "Add a row for each.")
    answers = [
        cell for _, cells in rows for role, cell in zip(roles, cells, strict=False) if role.kind == "answer"
    ]
    commas, points = (sum(bool(mark.search(cell[:200])) for cell in answers) for mark in (_COMMA, _POINT))
    decimal_comma = commas + (grid.delimiter == ";") > points
    letters = [column_letters(index) for index in range(len(roles) + 1)]
    scripts = [
        _script(number, cells, roles, letters, source, grid.delimiter, decimal_comma)
        for number, cells in rows
    ]
    repeated = [shown(name) for name, count in Counter(s.student for s in scripts).items() if count > 1]
    if repeated:
        more = ", ..." if repeated[10:] else ""
        notices.append(
            f"Each row is marked, but these students have several: {', '.join(repeated[:10])}{more}."
        )
    return scripts


def _script(
    row: int,
    cells: list[str],
    roles: Sequence[Role],
    letters: Sequence[str],
    source: str,
    delimiter: str,
    decimal_comma: bool,
) -> Script:
    student, variant = "", Entry("variant", "")
    entries: list[Entry] = []
    faults: list[Fault] = []
    scales: dict[str, float] = {}
    details: dict[str, str] = {}
    for role, column, cell in zip(roles, letters, [*cells, *[""] * (len(roles) - len(cells))], strict=False):
        text = _AS_TEXT.sub(lambda found: found[1] or "", tidy(cell))
        if role.kind == "student":
            student = text
        elif role.kind == "other" and role.name:
            details.setdefault(role.name, text)
        elif role.kind == "variant":
            variant = Entry(role.name, text, row=row, column=column)
        elif role.kind == "answer":
            entries.append(
                Entry(role.name, "" if text in _BLANKS else text, role.view, role.unit, row, column)
            )
        elif role.kind == "scale" and text:
            try:
                scales[role.view] = scale_for(role.view, text)
            except InputError as error:
                faults.append(Fault(Entry(role.name, text, row=row, column=column), str(error)))
    if delimiter and (extra := tidy(" ".join(cells[len(roles) :]))):
        # Every cell after a stray delimiter is under the wrong heading, and nothing says which one it is.
        message = (
            "the row has more cells than the header, so it is not marked. "
            f"Put quotes round any cell with {delimiter!r} in it."
        )
        faults, entries = [Fault(Entry("no heading", extra, row=row, column=letters[-1]), message)], []
    name = student or f"row {row}"
    return Script(name, tuple(entries), scales, variant, details, source, True, decimal_comma, tuple(faults))
