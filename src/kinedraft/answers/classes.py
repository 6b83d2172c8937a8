"""A class file: a header, then a row for each student."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from kinedraft import limits
from kinedraft.answers.attempts import attempt_order
from kinedraft.answers.blocks import blocks
from kinedraft.answers.columns import ColumnReader, numbered
from kinedraft.answers.grids import Grid, Row, read_grids, too_many_rows
from kinedraft.answers.header import Column, Header, find_header
from kinedraft.answers.headings import Role, role_of, scale_for, split_numbering, tidy, words_of
from kinedraft.answers.identities import full_name, is_name
from kinedraft.answers.model import Entry, Fault, Script
from kinedraft.answers.refusals import answer_flags, flag, refusal
from kinedraft.answers.summary_rows import not_students
from kinedraft.errors import InputError
from kinedraft.units.numbers import shown

_BLANKS = {
    *("-", "--", "–", "—", "?", "n/a", "na", "n.a.", "none", "blank", "absent", "no answer", "(blank)"),
    *("not attempted", "not answered", "unanswered", "<unanswered>", "skipped", "ab", "abs", "ex", "excused"),
}
_NOBODY = "anonymous"  # the email of a form that does not record it
_AS_TEXT = re.compile(r"""^="(.*)"$|^'(?=[-+=@0-9])""")  # two ways of making a spreadsheet keep text
_COMMA, _POINT = (
    re.compile(rf"(?<![0-9.,])(?:0{m}[0-9]|[0-9]+{m}(?:[0-9]{{1,2}}|[0-9]{{4,}})\b)") for m in (",", r"\.")
)
_SAMPLE = 50  # rows from which a guess at the columns is made


class StudentTable(NamedTuple):
    """One CSV file, or one sheet of a workbook."""

    file: str
    sheet: str
    header: Header
    scripts: list[Script]
    ordered_by: str  # the heading that puts the attempts in order, if any

    @property
    def place(self) -> str:
        return f"{self.file}, sheet {shown(self.sheet)}" if self.sheet else self.file


def read_class(path: Path, reader: ColumnReader, sheet: str | None, notices: list[str]) -> list[StudentTable]:
    """`sheet` is the name of one, or "all". A reader without questions reads a list of students."""
    needed = ("student", "answer") if reader.questions else ("student",)
    try:
        grids = read_grids(
            path,
            lambda rows: find_header(rows, reader, needed) is not None,
            lambda tops: refusal(tops, reader),
            sheet,
            notices,
        )
        tables = [
            _table(grid, header, rows, str(path), reader, notices)
            for grid in grids
            for header, rows in blocks(grid.rows, reader, needed)
        ]
        if not any(table.scripts for table in tables):
            raise InputError("there are no students below the header.", "Add a row for each.")
    except InputError as error:
        raise error.at(file=str(path)) from None
    return tables


def _table(
    grid: Grid, header: Header, body: Sequence[Row], file: str, reader: ColumnReader, notices: list[str]
) -> StudentTable:
    reader.headings += [column.heading for column in header.columns]
    rows = header.with_parts([row for row in body if any(map(str.isalnum, "".join(row[1])))])
    if len(rows) > limits.CLASS_ROWS:
        raise too_many_rows()
    others = not_students(header, rows)
    rows = [row for row in rows if row[0] not in others]
    header = _without_rivals(header, rows, reader)
    order, ordered_by = attempt_order(header, rows)
    read = _RowReader(header, rows, file, grid, _counts_responses(header, rows, reader))
    table = StudentTable(file, grid.sheet, header, list(map(read.script, rows, order)), ordered_by)
    if others:
        which = ", ".join(
            f"{n} ({shown(label)})" if label else str(n) for n, label in list(others.items())[:12]
        )
        rows_are = "rows {} are" if len(others) > 1 else "row {} is"
        notices.append(f"{table.place}: {rows_are.format(which)} taken for no student's, and not marked.")
    if reader.questions:
        notices += (f"{table.place}: {doubt}" for doubt in _doubts(header, rows, reader))
    return table


def _doubts(header: Header, rows: Sequence[Row], reader: ColumnReader) -> Iterator[str]:
    guesses = answer_flags(header, rows[:_SAMPLE], reader)
    for _, column in header.of("unknown"):
        named = flag(column.heading, "")[:-1]
        guess = next(
            (guess for guess in guesses if guess.startswith(named)), flag(column.heading, "QUANTITY")
        )
        yield (
            f"column {column.letters} is not marked: {column.role.doubt} "
            f"Name it, as in {guess}, or leave it out with {flag(column.heading, 'ignore')}."
        )
    for _, column in header.of("other"):
        if column.role.doubt:
            named = flag(column.heading, f"{column.role.name} of QUANTITY")
            yield f"column {column.letters} is not used: {column.role.doubt} Name each, as in {named}."
    if _counts_responses(header, rows, reader):
        yield (
            f"{shown(header.of('student')[0][1].heading)} is taken for the student, but it seems to count "
            f"responses, not students. Add {flag(_identities(header, rows)[1][1].heading, 'student')}, "
            "and --attempt last for one row each."
        )


def _cells(rows: Sequence[Row], index: int) -> list[str]:
    return [_unless_blank(cells[index].strip()) if cells[index:] else "" for _, cells in rows]


def _identities(header: Header, rows: Sequence[Row]) -> list[tuple[int, Column]]:
    """The student's column, and then those that can stand in for it, the best first."""
    others = [each for each in header.of("identity") if set(_cells(rows, each[0])) - {"", _NOBODY}]
    # Two students may have one name, but not one number or address.
    others.sort(key=lambda each: (is_name(words_of(each[1].heading)), each[1].rank))
    return [*header.of("student"), *others]


def _counts_responses(header: Header, rows: Sequence[Row], reader: ColumnReader) -> bool:
    """Whether the student's column is the ID of Microsoft Forms, which two times follow in any language."""
    (index, student), *others = _identities(header, rows)
    if words_of(student.heading) != "id" or not others or reader.telling(student.heading):
        return False
    timed = all(re.search("[0-9]:[0-9]", cell) for after in (1, 2) for cell in _cells(rows, index + after))
    counted = _cells(rows, index) == [str(number + 1) for number in range(len(rows))]
    return timed or (counted and len(set(_cells(rows, others[0][0]))) < len(rows))


def _alternatives(
    columns: Sequence[tuple[int, Column]], rows: Sequence[Row]
) -> list[list[tuple[int, Column]]]:
    """A form with sections has a column in each for one answer, and a student fills in only one of them."""
    groups: dict[str, list[tuple[int, Column]]] = {}
    for each in columns:
        groups.setdefault(each[1].title, []).append(each)
    found = []
    for group in groups.values():
        filled = zip(*(map(bool, _cells(rows, index)) for index, _ in group), strict=True)
        found += [[each] for each in group] if any(sum(row) > 1 for row in filled) else [group]
    return found


def _without_rivals(header: Header, rows: Sequence[Row], reader: ColumnReader) -> Header:
    """Where several headings only mention one answer, none is taken for it. The first stands for its mark."""
    columns, rivals = list(header.columns), dict[str, list[int]]()
    for (index, column), *_ in _alternatives(header.of("answer"), rows):
        if " " in role_of(column.heading).name and not reader.telling(column.heading):
            rivals.setdefault(column.title, []).append(index)
    for title, indexes in rivals.items():
        doubt = f"columns {' and '.join(columns[index].letters for index in indexes)} each speak of {title}."
        for index in indexes if indexes[1:] else ():
            role = Role("unknown", title, doubt=doubt) if index == indexes[0] else Role("other", title)
            columns[index] = columns[index]._replace(role=role)
    return header._replace(columns=columns)


class _RowReader:
    def __init__(self, header: Header, rows: Sequence[Row], file: str, grid: Grid, counted: bool) -> None:
        """`counted` is whether the student's column only counts the responses."""
        self.header, self.file, self.grid = header, file, grid
        self.answers, self.scales = _alternatives(header.of("answer"), rows), header.of("scale")
        self.identities, self.counted = [index for index, _ in _identities(header, rows)], counted
        self.variant = next(iter(header.of("variant")), None)
        self.unknown = header.of("unknown")
        self.details = [(i, c.heading) for i, c in header.of("student", "identity", "other") if c.heading]
        words = ((index, words_of(split_numbering(heading)[1])) for index, heading in self.details)
        self.names = [(index, each) for index, each in words if is_name(each)]
        self.qualifiers: dict[tuple[str, str], list[int]] = {}
        for index, column in header.of("sense", "unit"):
            self.qualifiers.setdefault((column.title, column.role.kind), []).append(index)
        # A dash is a minus sign only in a column that has plus signs too.
        self.signed = {
            i for i, _ in header.of("sense") if any(cells[i : i + 1] == ["+"] for _, cells in rows)
        }
        cells = [cell[:200] for index, _ in header.of("answer") for cell in _cells(rows, index)]
        commas, points = (sum(bool(mark.search(cell)) for cell in cells) for mark in (_COMMA, _POINT))
        self.decimal_comma = commas + (grid.delimiter == ";") > points

    def script(self, row: Row, order: int) -> Script:
        number, width = row[0], len(self.header.columns)
        cells = [_AS_TEXT.sub(lambda found: found[1] or "", tidy(cell)) for cell in row[1]]
        cells += [""] * (width - len(cells))
        filled = (max(group, key=lambda each: bool(_unless_blank(cells[each[0]]))) for group in self.answers)
        entries = [self._entry(number, cells, index, column) for index, column in filled]
        scales, faults = self._scales(number, cells)
        if self.grid.delimiter and (extra := tidy(" ".join(cells[width:]))):
            # Every cell after a stray delimiter is under the wrong heading, and nothing says which one it is.
            message = (
                "the row has more cells than the header, so it is not marked. "
                f"Put quotes round any cell with {self.grid.delimiter!r} in it."
            )
            last = self.header.columns[-1].letters
            faults = [Fault(Entry("no heading", extra, row=number, column=f"after {last}"), message)]
            entries = [entry._replace(text="") for entry in entries]
        variant = Entry("variant", "")
        if self.variant:
            variant = Entry("variant", cells[self.variant[0]], row=number, column=self.variant[1].letters)
        aliases = tuple(cells[index] for index in self.identities if cells[index] not in ("", "-", _NOBODY))
        details = {"sheet": self.grid.sheet} if self.grid.one_of_several else {}
        for index, heading in self.details:
            details.setdefault(heading, cells[index])
        return Script(
            aliases[0] if aliases else f"row {number}",
            tuple(entries),
            scales,
            variant,
            details,
            self.file,
            in_class=True,
            decimal_comma=self.decimal_comma,
            faults=tuple(faults),
            name=full_name({words: cells[index] for index, words in self.names}),
            # A response's number may well be another student's roll number.
            aliases=aliases[1:] if self.counted else aliases,
            unknown={column.heading: cells[index] for index, column in self.unknown},
            sheet=self.grid.sheet,
            row=number,
            order=order,
        )

    def _entry(self, row: int, cells: Sequence[str], index: int, column: Column) -> Entry:
        role, text = column.role, _unless_blank(cells[index])
        unit, sense = (
            max(self.qualifiers.get((column.title, kind), ()), key=lambda i: bool(cells[i]), default=None)
            for kind in ("unit", "sense")
        )
        way = "" if sense is None or not text else cells[sense]
        if signed := way in ("+", "-") and sense in self.signed:
            text = way + text
        elif _unless_blank(way) and not text.lower().endswith(f" {way.lower()}"):
            text += f" at {way}" if re.match("[-+]?[0-9]", way) else f" {way}"
        own_unit = "" if unit is None else _unless_blank(cells[unit])
        return Entry(
            role.name, text, role.view, own_unit or role.unit, row, column.letters, role.question, signed
        )

    def _scales(self, row: int, cells: Sequence[str]) -> tuple[dict[str, float], list[Fault]]:
        scales, faults = {}, []
        for index, (letters, heading, role, _) in self.scales:
            if text := _unless_blank(cells[index]):
                try:
                    scales[numbered(role.question, role.view)] = scale_for(role.view, text)
                except InputError as error:
                    faults.append(Fault(Entry(heading, text, row=row, column=letters), str(error)))
        return scales, faults


def _unless_blank(text: str) -> str:
    return "" if text.lower() in _BLANKS else text
