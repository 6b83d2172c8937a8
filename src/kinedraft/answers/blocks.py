"""A sheet that is kept by hand may hold several tables: side by side, or one below another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from kinedraft.answers.columns import ColumnReader
from kinedraft.answers.grids import HEADER_WITHIN, Row
from kinedraft.answers.header import Header, find_header
from kinedraft.answers.headings import tidy

_Block = tuple[Header, list[Row]]


def blocks(rows: Sequence[Row], reader: ColumnReader, needed: Sequence[str]) -> Iterator[_Block]:
    """Each header, with the rows below it. Every cell keeps its row's number and its column's letters."""
    header = find_header(rows[:HEADER_WITHIN], reader, needed)
    assert header is not None
    for own, body in _one_below_another(header, rows, reader, needed):
        yield from _side_by_side(own, body, reader, needed) or [(own, body)]


def _one_below_another(
    header: Header, rows: Sequence[Row], reader: ColumnReader, needed: Sequence[str]
) -> Iterator[_Block]:
    """A new header has the same heading for the student. One that is only repeated starts no new table."""
    body: list[Row] = []
    student = header.of("student")[0][1].heading.casefold()
    for index, (number, cells) in enumerate(rows):
        if number <= header.rows[-1][0] or any(cells == own for _, own in header.rows):
            continue
        heads = any(cell.strip().casefold() == student for cell in cells)
        other = find_header(rows[index : index + 3], reader, needed) if heads else None
        if other and other.rows[0][0] == number:
            yield header, body
            header, body = other, []
        else:
            body.append((number, cells))
    yield header, body


def _side_by_side(
    header: Header, body: Sequence[Row], reader: ColumnReader, needed: Sequence[str]
) -> list[_Block]:
    """None unless the student's heading comes again, and with it the heading of an answer."""
    first, student = header.of("student")[0]
    starts = [index for index, column in enumerate(header.columns) if column.heading == student.heading]
    titles = [column.title for _, column in header.of("answer")]
    if not starts[1:] or (titles and len(set(titles)) == len(titles)):
        return []
    lead = min(first, *(b - a - 1 for a, b in pairwise(starts)))
    # The columns before the student's, such as a serial number, are repeated with it.
    while lead and header.columns[starts[1] - lead].heading != header.columns[first - lead].heading:
        lead -= 1
    edges = [0, *(start - lead for start in starts[1:]), len(header.columns)]
    found = []
    for left, right in pairwise(edges):
        own = find_header(_between(header.rows, left, right), reader, needed)
        if own is None:
            return []
        found.append((own, _between(body, left, right)))
    return found


def _between(rows: Sequence[Row], left: int, right: int) -> list[Row]:
    return [(n, [""] * left + cells[left:right]) for n, cells in rows if tidy("".join(cells[left:right]))]
