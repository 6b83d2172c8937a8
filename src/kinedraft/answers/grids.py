"""A spreadsheet's cells as text, from CSV or XLSX as spreadsheets really save them."""

from __future__ import annotations

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from kinedraft import limits
from kinedraft.errors import InputError
from kinedraft.files import read_bytes, read_text

HEADER_WITHIN = 100  # rows that are not empty
_DELIMITERS = ",;\t|"
_SHEET_ROWS = 1 << 20  # the most that a spreadsheet program can hold
_FULL_ROW = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c></(?:\w+:)?row>")

Row = tuple[int, list[str]]  # its number as a spreadsheet shows it, and its cells
IsHeader = Callable[[list[str]], bool]


class Grid(NamedTuple):
    rows: list[Row]  # the header, then every row below it that is not empty
    delimiter: str = ""  # none in a workbook


def read_grid(path: Path, is_header: IsHeader, notices: list[str]) -> Grid | None:
    """None where no row is a header."""
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        return _workbook(path, is_header, notices)
    text = read_text(path, limits.CLASS_BYTES, notices)
    for delimiter in _DELIMITERS:
        try:
            if _from_header(islice(_csv_rows(text, delimiter), HEADER_WITHIN), is_header):
                return Grid(_from_header(_whole_csv(text, delimiter), is_header), delimiter)
        except csv.Error:
            cause = "a cell is absurdly long."
            raise InputError(cause, 'Look for a quotation mark (") that is never closed.') from None
    return None


def _from_header(rows: Iterable[Row], is_header: IsHeader) -> list[Row]:
    rows = iter(rows)
    header = next((row for row in islice(rows, HEADER_WITHIN) if is_header(row[1])), None)
    kept = [header, *islice(rows, limits.CLASS_ROWS + 1)] if header else []
    if len(kept) > limits.CLASS_ROWS + 1:
        raise _too_many_rows()
    return kept


def _too_many_rows() -> InputError:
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
        raise _too_many_rows()
    return _csv_rows(text, delimiter)


def _workbook(path: Path, is_header: IsHeader, notices: list[str]) -> Grid | None:
    data = read_bytes(path, limits.CLASS_BYTES)
    try:
        _check_size(data)
        with warnings.catch_warnings():
            # openpyxl warns of every feature that it skips: validation lists, missing styles.
            warnings.simplefilter("ignore")
            return _first_class(data, is_header, notices)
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
                    raise _too_many_rows()


def _first_class(data: bytes, is_header: IsHeader, notices: list[str]) -> Grid | None:
    from openpyxl import load_workbook

    with (
        closing(load_workbook(io.BytesIO(data), read_only=True)) as typed,
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as worked,
    ):
        sheets = [
            s for s in typed.worksheets if _from_header(islice(_sheet_rows(s), HEADER_WITHIN), is_header)
        ]
        if not sheets:
            return None
        sheet = next((sheet for sheet in sheets if sheet.sheet_state == "visible"), sheets[0])
        if len(sheets) > 1:
            notices.append(f'{len(sheets)} sheets hold a class, and only "{sheet.title}" is marked.')
        rows = _from_header(_sheet_rows(sheet), is_header)
        if any(cell.startswith("=") for _, cells in rows for cell in cells):
            # A formula stands for the value that the spreadsheet last gave it, where it has one.
            values = dict(_sheet_rows(worked[sheet.title]))
            for number, cells in rows:
                for index, value in enumerate(values.get(number, ())):
                    cells[index] = value or cells[index]
        return Grid(rows)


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
