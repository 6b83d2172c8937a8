"""A class file: a header, then a row for each student."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from kinedraft import limits
from kinedraft.answers.attempts import attempt_order
from kinedraft.answers.columns import ColumnReader, numbered
from kinedraft.answers.grids import Grid, Row, read_grids, too_many_rows
from kinedraft.answers.header import Column, Header, find_header
from kinedraft.answers.headings import scale_for, split_numbering, tidy, words_of
from kinedraft.answers.identities import full_name, is_name
from kinedraft.answers.model import Entry, Fault, Script
from kinedraft.answers.refusals import answer_flags, flag, refusal
from kinedraft.answers.summary_rows import not_students
from kinedraft.errors import InputError
from kinedraft.units.numbers import shown

_BLANKS = {
    *("-", "--", "–", "—", "?", "n/a", "na", "n.a.", "none", "blank", "absent", "no answer", "(blank)"),
    *("not attempted", "not answered", "unanswered", "<unanswered>", "skipped"),
}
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
        tables = [_table(grid, str(path), reader, needed, notices) for grid in grids]
        if not any(table.scripts for table in tables):
            raise InputError("there are no students below the header.", "Add a row for each.")
    except InputError as error:
        raise error.at(file=str(path)) from None
    return tables


def _table(
    grid: Grid, file: str, reader: ColumnReader, needed: Sequence[str], notices: list[str]
) -> StudentTable:
    header = find_header(grid.top, reader, needed)
    assert header is not None
    reader.headings += [column.heading for column in header.columns]
    repeats = [cells for _, cells in header.rows]
    rows = [
        (number, cells)
        for number, cells in grid.rows
        if number > header.rows[-1][0] and cells not in repeats and any(map(str.isalnum, "".join(cells)))
    ]
    if len(rows) > limits.CLASS_ROWS:
        raise too_many_rows()
    others = not_students(header, rows)
    rows = [row for row in rows if row[0] not in others]
    order, ordered_by = attempt_order(header, rows)
    read = _RowReader(header, rows, file, grid)
    table = StudentTable(file, grid.sheet, header, list(map(read.script, rows, order)), ordered_by)
    if others:
        which = ", ".join(
            f"{n} ({shown(label)})" if label else str(n) for n, label in list(others.items())[:12]
        )
        rows_are = "rows {} are" if len(others) > 1 else "row {} is"
        notices.append(f"{table.place}: {rows_are.format(which)} taken for no student's, and not marked.")
    if reader.questions:
        notices += (f"{table.place}: {doubt}" for doubt in _doubts(table, rows[:_SAMPLE], reader))
    return table


def _doubts(table: StudentTable, rows: Sequence[Row], reader: ColumnReader) -> Iterator[str]:
    header = table.header
    guesses = answer_flags(header, rows, reader)
    for _, column in header.of("unknown"):
        named = flag(column.heading, "")[:-1]
        guess = next(
            (guess for guess in guesses if guess.startswith(named)), flag(column.heading, "QUANTITY")
        )
        yield (
            f"column {column.letters} is not marked: {column.role.doubt} "
            f"Name it, as in {guess}, or leave it out with {flag(column.heading, 'ignore')}."
        )
    student, others = header.of("student")[0][1], [column.heading for _, column in header.of("identity")]
    if words_of(student.heading) == "id" and others and not reader.telling(student.heading):
        timed = "completion time" in [words_of(column.heading) for column in header.columns]
        people = [script.aliases[1:2] for script in table.scripts]
        counts = [script.student for script in table.scripts] == [str(n + 1) for n in range(len(people))]
        if timed or (counts and len(set(people)) < len(people)):
            yield (
                f"{shown(student.heading)} is taken for the student, but it seems to count responses, "
                f"not students. Add {flag(others[0], 'student')}, and --attempt last for one row each."
            )


class _RowReader:
    def __init__(self, header: Header, rows: Sequence[Row], file: str, grid: Grid) -> None:
        self.header, self.file, self.grid = header, file, grid
        self.answers, self.scales = header.of("answer"), header.of("scale")
        self.identities = [index for kind in ("student", "identity") for index, _ in header.of(kind)]
        self.variant = next(iter(header.of("variant")), None)
        self.unknown = header.of("unknown")
        self.details = [(i, c.heading) for i, c in header.of("student", "identity", "other") if c.heading]
        words = ((index, words_of(split_numbering(heading)[1])) for index, heading in self.details)
        self.names = [(index, each) for index, each in words if is_name(each)]
        self.qualifiers = {(c.title, c.role.kind): index for index, c in header.of("sense", "unit")}
        # A dash is a minus sign only in a column that has plus signs too.
        self.signed = {
            i for i, _ in header.of("sense") if any(cells[i : i + 1] == ["+"] for _, cells in rows)
        }
        cells = [cells[index][:200] for _, cells in rows for index, _ in self.answers if index < len(cells)]
        commas, points = (sum(bool(mark.search(cell)) for cell in cells) for mark in (_COMMA, _POINT))
        self.decimal_comma = commas + (grid.delimiter == ";") > points

    def script(self, row: Row, order: int) -> Script:
        number, width = row[0], len(self.header.columns)
        cells = [_AS_TEXT.sub(lambda found: found[1] or "", tidy(cell)) for cell in row[1]]
        cells += [""] * (width - len(cells))
        entries = [self._entry(number, cells, index, column) for index, column in self.answers]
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
        aliases = tuple(cells[index] for index in self.identities if cells[index])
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
            aliases=aliases,
            unknown={column.heading: cells[index] for index, column in self.unknown},
            sheet=self.grid.sheet,
            row=number,
            order=order,
        )

    def _entry(self, row: int, cells: Sequence[str], index: int, column: Column) -> Entry:
        role, text = column.role, _unless_blank(cells[index])
        unit, sense = (self.qualifiers.get((column.title, kind)) for kind in ("unit", "sense"))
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
        for index, (letters, heading, role) in self.scales:
            if text := _unless_blank(cells[index]):
                try:
                    scales[numbered(role.question, role.view)] = scale_for(role.view, text)
                except InputError as error:
                    faults.append(Fault(Entry(heading, text, row=row, column=letters), str(error)))
        return scales, faults


def _unless_blank(text: str) -> str:
    return "" if text.lower() in _BLANKS else text
