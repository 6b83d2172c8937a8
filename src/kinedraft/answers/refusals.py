"""Why a table cannot be marked, and the flags that would mend it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from kinedraft.answers.columns import ColumnReader
from kinedraft.answers.grids import Row
from kinedraft.answers.header import Column, Header, header_at
from kinedraft.answers.headings import column_unit, tidy
from kinedraft.errors import InputError
from kinedraft.units.numbers import plain, shown
from kinedraft.units.spellings import split_unit

_LISTED = 40  # headings
_RESPONSE = re.compile(
    r"(?:response|answer|ans|question|part|q)[. ]*[0-9]*\(?[a-z]?\)?(?: part [0-9]+)?|[0-9]+[.:].+\w"
)
_BESIDE_A_RESPONSE = re.compile("Question |Right answer ")
_NUMBER = re.compile(r"[-+]?[0-9]*[.,]?[0-9]+")


def flag(heading: str, name: str) -> str:
    quote = "'" if '"' in heading else '"'
    return f"--column {quote}{heading}={name}{quote}"


def listed(header: Header) -> str:
    headings = [shown(column.heading) for column in header.columns if column.heading]
    return f"Its headings are {', '.join(headings[:_LISTED])}{', ...' if headings[_LISTED:] else ''}."


def refusal(tops: Sequence[Sequence[Row]], reader: ColumnReader) -> InputError:
    """`tops` are the first rows of each way of reading the file: by each delimiter, or each sheet."""
    tried = [
        (header_at(rows, index, reader), rows[index + 1 :])
        for rows in tops
        for index in range(len(rows))[:20]
    ]
    example = f"Start with a row such as: student, {', '.join(list(reader.asked)[:2] or ['v_C'])}."
    if not tried:
        return InputError("no row heads the columns: the file is empty.", example)
    header, rows = max(tried, key=lambda each: _promise(each[0]))
    student, answers = header.of("student"), header.of("answer")
    if not answers and (down := _quantities_down(header, rows, reader)):
        cause = f"the quantities are missing from the headings: they run down column {down.letters}."
        remedy = "Give each student one row and each quantity one column: transpose or pivot the table."
        return InputError(f"{cause} {listed(header)}", f"{remedy} {example}")
    flags = [] if answers or not reader.questions else answer_flags(header, rows, reader)
    if not student:
        flags.insert(0, flag(_likely_student(header, rows).heading, "student"))
    if student:
        doubts = (f"In column {c.letters}, {c.role.doubt}" for _, c in header.of("unknown") if c.role.doubt)
        cause = f"the quantities are missing: no heading names one. {next(doubts, '')}".strip()
    elif answers or not reader.questions:
        cause = "the student is missing: no heading says whose row each is."
    else:
        cause = "no row heads the columns: both the student and the quantities are missing."
    remedy = f"Say which column is which, as in {' '.join(flags)}"
    return InputError(f"{cause} {listed(header)}", remedy if student or answers else f"{remedy}. {example}")


def answer_flags(header: Header, rows: Sequence[Row], reader: ColumnReader) -> list[str]:
    """A guess at the columns that hold what is asked for, by their units and their order."""
    wanted = {
        n: q.dimension for n, q in reader.asked.items() if n not in [c.title for _, c in header.of("answer")]
    }
    flags, rows = [], header.with_parts(rows)
    split = {column.part[0] for column in header.columns if column.part}
    responses = any(column.heading.startswith("Response ") for column in header.columns)
    others = [
        (index, column)
        for index, column in header.of("unknown", "other")
        if column.heading
        and index not in split
        and not (responses and _BESIDE_A_RESPONSE.match(column.heading))
    ]
    for index, column in others:
        dimension = _dimension(column, _cells(rows, index))
        if dimension or column.role.kind == "unknown" or _RESPONSE.fullmatch(plain(column.heading)):
            name = next((name for name, own in wanted.items() if dimension in ("", own)), "QUANTITY")
            wanted.pop(name, None)
            flags.append(flag(column.heading, name))
    return flags or [flag(others[-1][1].heading if others else "HEADING", next(iter(wanted), "QUANTITY"))]


def _quantities_down(header: Header, rows: Sequence[Row], reader: ColumnReader) -> Column | None:
    """The column whose cells name quantities, in a table that has a row for each quantity or each answer."""
    for index, column in enumerate(header.columns):
        cells = [tidy(cells[index]) for _, cells in rows[:_LISTED] if cells[index:]]
        named = [role.name for cell in cells if (role := reader.role(cell)).kind == "answer"]
        if (
            len(set(named)) > 1
            and 2 * len(named) > len(cells)
            and not _BESIDE_A_RESPONSE.match(column.heading)
        ):
            return column
    return None


def _promise(header: Header) -> tuple[int, int]:
    worded = sum(any(map(str.isalpha, column.heading)) for column in header.columns)
    return bool(header.of("student")) + bool(header.of("answer", "unknown")), worded


def _cells(rows: Sequence[Row], index: int) -> list[str]:
    return [text for _, cells in rows if cells[index:] and (text := plain(tidy(cells[index][:200])))]


def _dimension(column: Column, cells: Sequence[str]) -> str:
    """That of the heading's unit, or else the commonest in the cells."""
    numbers = ((cell, _NUMBER.match(cell)) for cell in cells)
    units = [split_unit(cell[found.end() :])[0] for cell, found in numbers if found]
    units = [own] if (own := column_unit(column.role.unit)[0]) else units
    found = Counter(unit.dimension for unit in units if unit and unit.dimension != "time")
    return max(found, key=found.__getitem__, default="")


def _likely_student(header: Header, rows: Sequence[Row]) -> Column:
    """The first column in which no two rows are alike, unless it holds dates."""
    others = [(index, column) for index, column in header.of("other") if column.heading]
    for index, column in others:
        cells = _cells(rows, index)
        if len(set(cells)) == len(cells) > 0 and not re.search("[0-9]:[0-9]", cells[0]):
            return column
    return others[0][1] if others else header.columns[0]._replace(heading="HEADING")
