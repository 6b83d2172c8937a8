"""Lines that lie along one another. A thin one must not make a link look split, or fill a phantom's gaps."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeGuard

from kinedraft.page.items import Polyline, Shape
from kinedraft.sheets.drawing.figure import Figure

_THIN = ("construction", "centre", "dimension")
_ALONG = 0.02  # millimetres within which two lines are one
_LEAST = 0.3  # the shortest piece of a line that is kept


def settle_overlaps(figure: Figure) -> None:
    """For a figure whose lines are all drawn: shading lowest, then thin lines, then the links."""
    phantoms: list[Polyline] = []
    pieces: dict[int, list[Polyline]] = {}
    # Phantoms first: of two that overlap, as a crank folded under its rod does, the first stays whole.
    lines = [(k, item) for k, item in enumerate(figure.items) if _is_open(item) and not item.points[2:]]
    for layers in (("phantom",), _THIN):
        for index, line in lines:
            if line.pen.layer in layers:
                # On the page to step through, a line stays until what covers it is there.
                pieces[index] = _uncovered(line, (p for p in phantoms if p.tag.number <= line.tag.number))
                phantoms += pieces[index] if layers is not _THIN else []
    items = [piece for k, item in enumerate(figure.items) for piece in pieces.get(k, [item])]
    first = next(
        (k for k, item in enumerate(items) if isinstance(item, Polyline) and item.pen == figure.style.link),
        len(items),
    )
    items[first:] = sorted(items[first:], key=lambda item: not (_is_open(item) and item.pen.layer in _THIN))
    figure.items[:] = items
    figure.sink_shading()


def _is_open(item: Shape) -> TypeGuard[Polyline]:
    return isinstance(item, Polyline) and not item.closed


def _uncovered(line: Polyline, covers: Iterable[Polyline]) -> list[Polyline]:
    start, end = line.points[0], line.points[-1]
    if (length := abs(end - start)) < _LEAST:
        return [line]
    way, spans = (end - start) / length, [(0.0, length)]
    for cover in covers:
        ends = [(at - start) / way for at in cover.points]
        if all(abs(at.imag) < _ALONG for at in ends):
            low, high = sorted(at.real for at in ends)
            spans = [part for a, b in spans for part in ((a, min(b, low)), (max(a, high), b))]
            spans = [(a, b) for a, b in spans if b - a >= _LEAST]
    if spans == [(0.0, length)]:
        return [line]
    return [line._replace(points=(start + way * a, start + way * b)) for a, b in spans]
