"""The corner marks and the QR code of a question page."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache

from kinedraft.page.code import MODULE, MODULES, PageCode, code_corner, corner_marks
from kinedraft.page.items import BLACK, Pen, Polyline

_FILLED = Pen("frame")
_DARK_RUN = re.compile(rb"\x01+")


def stamp(code: PageCode) -> Iterator[Polyline]:
    import segno

    for outline in corner_marks(code.paper):
        yield Polyline(outline, _FILLED, True, BLACK)
    # Choosing among the masks would take most of the time, and this one breaks up long runs of zeros well.
    symbol = segno.make_qr(code.packed(), error="M", version=2, mode="byte", mask=5, boost_error=False)
    top = code_corner(code.paper) + 1j * MODULE * MODULES
    for number, row in enumerate(symbol.matrix):
        yield from [_dark(top, number, run.span()) for run in _DARK_RUN.finditer(bytes(row))]


@cache
def _dark(top: complex, row: int, span: tuple[int, int]) -> Polyline:
    left, right = (top + MODULE * complex(x, -row) for x in span)
    return Polyline((left, right, right - 1j * MODULE, left - 1j * MODULE), _FILLED, True, BLACK)
