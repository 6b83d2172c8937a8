"""The order in which a quiz's attempts were made. An export may list the latest first."""

from __future__ import annotations

import re
from collections.abc import Sequence

from kinedraft.answers.grids import Row
from kinedraft.answers.header import Header
from kinedraft.answers.headings import words_of

_COUNTED = re.compile(r"attempt(?: no| number| #)?")
_TIMED = re.compile(
    r"timestamp|submitted(?: at| on)?|completed|completion time|submission (?:time|date)|(?:date|time)"
    r"|started(?: on)?|start time"
)
_CLOCK = re.compile(r"([0-9]{1,2}):([0-9]{2})(?::([0-9]{2}))? ?([ap]m)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

Moment = tuple[int, ...]


def attempt_order(header: Header, rows: Sequence[Row]) -> tuple[list[int], str]:
    """Each row's place in time, and the heading that gives it. None does where the rows' order is taken."""
    for pattern in (_COUNTED, _TIMED):
        for index, column in header.of("other"):
            if pattern.fullmatch(words_of(column.heading)):
                cells = [cells[index].strip().lower()[:80] if cells[index:] else "" for _, cells in rows]
                if order := _counted(cells) if pattern is _COUNTED else _timed(cells):
                    return order, column.heading
    return list(range(len(rows))), ""


def _counted(cells: Sequence[str]) -> list[int] | None:
    return [int(cell or 0) for cell in cells] if all(re.fullmatch("[0-9]*", cell) for cell in cells) else None


def _timed(cells: Sequence[str]) -> list[int] | None:
    """None unless the order is the same whether the day or the month is taken to come first."""
    orders = []
    for day_first in (True, False):
        moments = [_moment(cell, day_first) for cell in cells if cell.strip("-")]
        if all(moments):
            places = {moment: place for place, moment in enumerate(sorted(set(moments)), 1)}
            orders.append([places.get(_moment(cell, day_first), 0) for cell in cells])
    return orders[0] if orders and orders[0] == orders[-1] else None


def _moment(text: str, day_first: bool) -> Moment:
    """From the year down to the second. Empty for what is not a date."""
    clock = _CLOCK.search(text)
    date = text[: clock.start()] if clock else text
    numbers = [int(digits) for digits in re.findall("[0-9]+", date)]
    named = [number for number, month in enumerate(_MONTHS, 1) if month in date]
    if len(numbers) + len(named) != 3 or named[1:]:
        return ()
    if named:
        (day, year), month = numbers, named[0]
    elif numbers[0] > 31:
        year, month, day = numbers
    else:
        day, month, year = numbers if day_first else (numbers[1], numbers[0], numbers[2])
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3]) if clock else (0, 0, 0)
    if clock and clock[4]:
        hour = hour % 12 + 12 * (clock[4] == "pm")
    return (year, month, day, hour, minute, second) if month <= 12 else ()
