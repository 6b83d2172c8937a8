"""A spreadsheet's cells as text, from CSV or XLSX as spreadsheets really save them."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from kinedraft import limits
from kinedraft.errors import InputError, nearest
from kinedraft.files import read_bytes, read_text
from kinedraft.units.numbers import shown

HEADER_WITHIN = 100  # rows that are not empty
_DELIMITERS = ",;\t|"
_SHEET_ROWS = 1 << 20  # the most that a spreadsheet program can hold
_FULL_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c></(?:\w+:)?row>")

Row = tuple[int, list[str]]  # its number as a spreadsheet shows it, and its cells
HasHeader = Callable[[Sequence[Row]], bool]
Refusal = Callable[[Sequence[Sequence[Row]]], InputError]  # given the top of each table that has no header


class Grid(NamedTuple):
    rows: list[Row]  # all that are not empty
    delimiter: str = ""  # none in a workbook
    sheet: str = ""  # its name, in a workbook that has others
    one_of_several: bool = False  # whether other sheets are read with it


def read_grids(
    path: Path, has_header: HasHeader, refusal: Refusal, sheet: str | None, notices: list[str]
) -> list[Grid]:
    """The tables that have a header: the one sheet that is named, "all", or else the first."""
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        return _workbook(path, lambda data: _sheets(data, has_header, refusal, sheet, notices))
    text = read_text(path, limits.CLASS_BYTES, notices)
    if sheet:
        notices.append(f"{path} is not a workbook, so --sheet does not apply to it.")
    try:
        tops = {each: list(islice(_csv_rows(text, each), HEADER_WITHIN)) for each in _DELIMITERS}
        # Headings in words may hold commas, so the delimiter that gives the rows a like length comes first.
        for delimiter in sorted(tops, key=lambda each: -_regularity(tops[each])):
            if has_header(tops[delimiter]):
                return [Grid(_kept(_whole_csv(text, delimiter)), delimiter)]
    except csv.Error:
        cause = "a cell is absurdly long."
        raise InputError(cause, 'Look for a quotation mark (") that is never closed.') from None
    raise refusal(list(tops.values()))


def _regularity(rows: Sequence[Row]) -> float:
    width, count = Counter(len(cells) for _, cells in rows).most_common(1)[0] if rows else (0, 0)
    return count + width / limits.ANSWERS if width > 1 else 0


def _kept(rows: Iterable[Row]) -> list[Row]:
    kept = list(islice(rows, limits.CLASS_ROWS + HEADER_WITHIN + 1))
    if len(kept) > limits.CLASS_ROWS + HEADER_WITHIN:
        raise too_many_rows()
    return kept


def too_many_rows() -> InputError:
    return InputError(f"more than {limits.CLASS_ROWS:,} rows, which is the limit.", "Split the class.")


def _csv_rows(text: str, delimiter: str, strict: bool = False) -> Iterator[Row]:
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    for number, cells in enumerate(
        csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict), 1
    ):
        if "".join(cells).strip():
            yield number, cells[: limits.ANSWERS + 1]


def _whole_csv(text: str, delimiter: str) -> Iterator[Row]:
    """The rows are counted before any is kept. An unclosed quotation mark would swallow those after it."""
    try:
        count = sum(1 for _ in islice(_csv_rows(text, delimiter, strict=True), 2 * limits.CLASS_ROWS))
    except csv.Error:
        count = 0
        for number, cells in islice(_csv_rows(text, delimiter), 2 * limits.CLASS_ROWS):
            if any("\n" in cell and delimiter in cell.partition("\n")[2] for cell in cells):
                cause = 'a quotation mark (") opens a cell and is not closed on this row.'
                raise InputError(cause, "Close it or take it out.", key=f"row {number}") from None
    if count > limits.CLASS_ROWS + HEADER_WITHIN:
        raise too_many_rows()
    return _csv_rows(text, delimiter)


def _workbook(path: Path, read: Callable[[bytes], list[Grid]]) -> list[Grid]:
    data = read_bytes(path, limits.CLASS_BYTES)
    try:
        _check_size(data)
        with warnings.catch_warnings():
            # openpyxl warns of every feature that it skips: validation lists, missing styles.
            warnings.simplefilter("ignore")
            return read(data)
    except InputError:
        raise
    except (
        Exception
    ):  # a damaged workbook fails in zipfile, zlib, the XML parser or openpyxl, each its own way
        cause = "this is not an XLSX workbook that can be read: it may be damaged, or have a password."
        raise InputError(cause, "Save it again as .xlsx or as CSV.") from None


def _check_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_BYTES:
            cause = f"the workbook unpacks to over {limits.WORKBOOK_BYTES / 1e6:g} MB, which is the limit."
            raise InputError(cause, "Save the class's sheet alone, or as CSV.")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                with archive.open(name) as part:
                    count = 0
                    while chunk := part.read(1 << 20):
                        count += len(_FULL_ROW.findall(chunk))
                if count > limits.CLASS_ROWS + HEADER_WITHIN:
                    raise too_many_rows()


def _sheets(
    data: bytes, has_header: HasHeader, refusal: Refusal, name: str | None, notices: list[str]
) -> list[Grid]:
    from openpyxl import load_workbook

    with (
        closing(load_workbook(io.BytesIO(data), read_only=True)) as typed,
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as worked,
    ):
        named = [
            s for s in typed.worksheets if name and s.title.strip().casefold() == name.strip().casefold()
        ]
        if name and not named and name.casefold() != "all":
            titles = [sheet.title for sheet in typed.worksheets]
            raise InputError(
                f"there is no sheet {shown(name)}.", nearest(name, [*titles, "all"]), key="--sheet"
            )
        tops = {s.title: list(islice(_sheet_rows(s), HEADER_WITHIN)) for s in named or typed.worksheets}
        classes = [title for title, top in tops.items() if has_header(top)]
        if not classes:
            raise refusal(list(tops.values()))
        visible = [title for title in classes if typed[title].sheet_state == "visible"] or classes
        chosen = visible if name else visible[:1]
        if left := [
            shown(title) for title in (tops if name else classes) if title not in chosen and tops[title]
        ]:
            remedy = "They are hidden, or hold no class." if name else "Add --sheet NAME, or --sheet all."
            notices.append(
                f"Of the sheets, {', '.join(map(shown, chosen))} {'are' if chosen[1:] else 'is'} read, "
                f"and not {', '.join(left)}. {remedy}"
            )
        return [
            Grid(
                _values(typed[title], worked[title]), "", title * (len(typed.worksheets) > 1), len(chosen) > 1
            )
            for title in chosen
        ]


def _values(typed: Any, worked: Any) -> list[Row]:
    """A formula stands for the value that the spreadsheet last gave it, where it has one."""
    rows = _kept(_sheet_rows(typed))
    if any(cell.startswith("=") for _, cells in rows for cell in cells):
        values = dict(_sheet_rows(worked))
        for number, cells in rows:
            for index, value in enumerate(values.get(number, ())):
                cells[index] = value or cells[index]
    return rows


def _sheet_rows(sheet: Any) -> Iterator[Row]:
    # The size that a sheet claims is often wrong, and would have every row padded to it.
    sheet.reset_dimensions()
    for number, row in enumerate(islice(sheet.iter_rows(), _SHEET_ROWS), 1):
        cells = [_cell_text(cell) for cell in row[: limits.ANSWERS + 1]]
        if "".join(cells).strip():
            yield number, cells


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(getattr(value, "text", value))
    if not float(value).is_integer() or abs(value) > 1e18:
        return repr(value)
    # A student's number is often held as 17 and shown as 0017.
    shown_as = cell.number_format or ""
    return f"{int(value):0{len(shown_as) if set(shown_as) == {'0'} else 1}d}"
