"""What a question page says about itself in its code, and where the code and the corner marks are.

Printed papers outlive a release, so these places and this packing never change within a format.
"""

from __future__ import annotations

import math
from typing import NamedTuple

DRAWINGS = ("velocity", "acceleration", "klein")  # the diagrams that are marked from a scan
# Landscape, in millimetres.
PAPERS = {
    "a4": (297.0, 210.0),
    "a3": (420.0, 297.0),
    "a2": (594.0, 420.0),
    "letter": (279.4, 215.9),
    "tabloid": (431.8, 279.4),
}
MARGIN = 10.0  # from the paper's edge to the frame
CORNER_ARM, CORNER_WIDTH = 8.0, 1.0  # of the mark inside each corner of the frame
MODULES, MODULE = 25, 0.54  # a QR code of version 2, and the side of one of its squares

_FORMAT = 1
_BYTES = 26  # all that such a code holds at error correction level M
_HEADER = (2, 20, 13, 4, 13, 6, 6, 3, 1, 17)  # bits: the format, then PageCode's fields in order
_ANCHOR = (12, 12, 17)  # x, y and the scale
_STEP = 0.15  # millimetres
_LEAST_POWER, _POWERS = -8, 14  # of ten, in a scale


class Anchor(NamedTuple):
    """Where a diagram is to be drawn: its pole, or for Klein's construction the crank's pivot."""

    view: str
    at: complex
    scale: float  # SI units per millimetre


class PageCode(NamedTuple):
    problem: int  # a checksum of the question's data
    variant: int = 0  # 0 outside an exam
    question: int = 0  # 0 for the only one, and for a cover
    seat: int = 0  # the student's place on the roster, from 1
    page: int = 1
    pages: int = 1
    paper: str = "a4"
    to_scale: bool = True  # whether the mechanism is printed for directions to be taken from
    space_scale: float = 0.0
    anchors: tuple[Anchor, ...] = ()

    def packed(self) -> bytes:
        numbers = [_FORMAT, *self[:6], list(PAPERS).index(self.paper), self.to_scale]
        numbers.append(_scale_number(self.space_scale))
        anchors = {anchor.view: anchor for anchor in self.anchors}
        for view in DRAWINGS:
            _, at, scale = anchors.get(view, Anchor(view, 0j, 0.0))
            numbers += [round(at.real / _STEP), round(at.imag / _STEP), _scale_number(scale)]
        whole = 0
        for number, bits in zip(numbers, _HEADER + _ANCHOR * len(DRAWINGS), strict=True):
            whole = whole << bits | min(max(int(number), 0), (1 << bits) - 1)
        return whole.to_bytes(_BYTES)


def read_code(data: bytes) -> PageCode | None:
    """None for a code that is not ours, or is of a later format."""
    whole, numbers = int.from_bytes(data), list[int]()
    for bits in reversed(_HEADER + _ANCHOR * len(DRAWINGS)):
        whole, number = divmod(whole, 1 << bits)
        numbers.insert(0, number)
    form, problem, variant, question, seat, page, pages, paper, to_scale, space, *rest = numbers
    if len(data) != _BYTES or form != _FORMAT or paper >= len(PAPERS) or not 0 < page <= pages:
        return None
    anchors = tuple(
        Anchor(view, complex(x, y) * _STEP, _scale(scale))
        for view, x, y, scale in zip(DRAWINGS, rest[::3], rest[1::3], rest[2::3], strict=True)
        if scale
    )
    name = list(PAPERS)[paper]
    return PageCode(
        problem, variant, question, seat, page, pages, name, bool(to_scale), _scale(space), anchors
    )


def code_corner(paper: str) -> complex:
    """The bottom left corner of the code, which is well away from any corner that may be torn off."""
    return complex(PAPERS[paper][0] - MARGIN - 66.6, MARGIN + 1.75)


def corner_marks(paper: str) -> list[tuple[complex, ...]]:
    """The outline of each."""
    (width, height), arm, thick = PAPERS[paper], CORNER_ARM, CORNER_WIDTH
    shape = ((0, 0), (arm, 0), (arm, thick), (thick, thick), (thick, arm), (0, arm))
    return [
        tuple(complex(x + right * dx, y + up * dy) for dx, dy in shape)
        for x, right in ((MARGIN, 1), (width - MARGIN, -1))
        for y, up in ((MARGIN, 1), (height - MARGIN, -1))
    ]


def _scale_number(scale: float) -> int:
    """To four figures. 0 stands for no scale, and for one beyond the range."""
    if not 0 < scale < math.inf:
        return 0
    digits, _, power = f"{scale:.3e}".replace(".", "").partition("e")
    place = int(power) - _LEAST_POWER
    return 9000 * place + int(digits) - 999 if 0 <= place < _POWERS else 0


def _scale(number: int) -> float:
    place, digits = divmod(number - 1, 9000)
    return float(f"{digits + 1000}e{place + _LEAST_POWER - 3}") if number else 0.0
