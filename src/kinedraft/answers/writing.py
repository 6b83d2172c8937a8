"""Tables as CSV or XLSX, in which a student's text stays text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

Cell = str | int | float | None
Rows = Iterable[Sequence[Cell]]

_FORMULA = ("=", "+", "-", "@")
_UNWRITABLE = re.compile(r"[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_LONGEST = 32_000  # characters that a spreadsheet's cell holds


def _text(cell: str) -> str:
    return _UNWRITABLE.sub(" ", cell[:_LONGEST]).strip()


def csv_bytes(rows: Rows) -> bytes:
    """Text that a spreadsheet would run as a formula gets an apostrophe before it."""
    file = io.StringIO()
    for row in rows:
        cells = [_text(cell) if isinstance(cell, str) else cell for cell in row]
        csv.writer(file).writerow(
            f"'{c}" if isinstance(c, str) and c.startswith(_FORMULA) else c for c in cells
        )
    text = file.getvalue()
    # Excel needs the byte-order mark to know UTF-8; plain text is better without it.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def xlsx_pieces(sheets: Mapping[str, Sequence[Sequence[Cell]]]) -> Iterator[bytes]:
    """A sheet for each table, whose first row is its header.

    It is made as it is read, so that whoever writes it also hears if openpyxl's temporary files fail.
    """
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def written(sheet: Any, value: Cell, font: Font | None = None) -> Any:
        if not isinstance(value, str):
            return value
        cell = WriteOnlyCell(sheet, _text(value) or None)
        if cell.value is not None:
            cell.data_type = "s"
            if str(cell.value).startswith(_FORMULA):
                cell.quotePrefix = True
        if font:
            cell.font = font
        return cell

    workbook, bold, file = Workbook(write_only=True), Font(bold=True), io.BytesIO()
    try:
        for title, (header, *rows) in sheets.items():
            sheet = workbook.create_sheet(title)
            sheet.freeze_panes = "B2"
            for index, column in enumerate(zip(header, *rows[:200], strict=False), 1):
                widest = max(len(str(cell or "")) for cell in column)
                sheet.column_dimensions[get_column_letter(index)].width = min(widest + 2, 60)
            sheet.append([written(sheet, cell, bold) for cell in header])
            for row in rows:
                sheet.append([written(sheet, cell) for cell in row])
            sheet.close()
    except Exception as error:
        # A sheet left open would try its file again when it is collected, and print a traceback.
        for unfinished in workbook.worksheets:
            with suppress(Exception):
                unfinished.close()
        # With lxml installed, a failed write is an error of its own.
        raise OSError(str(error)) if type(error).__module__.startswith("lxml") else error from None
    workbook.save(file)
    yield file.getvalue()
