"""Whether a polygon is too hard to read at some scale, and so is worth a page of its own."""

from __future__ import annotations

from itertools import permutations

from kinedraft.page.items import Polyline
from kinedraft.sheets.drawing.vectors import shared_length
from kinedraft.sheets.polygon_ink import PolygonInker
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.text.rich import Rich

# Millimetres on paper.
_APART, _ALONG = 2.5, 5.0  # two vectors that stay so close for so long run side by side
_NAMED = 1.2  # a shorter vector has no label
_SHORT = 15.0  # and one shorter than this may find no place for it
_SMALL = 65.0, 72.0  # a polygon that gains enough on its own page to be rid of a leader, or of a note
_REACH, _MOST_LABELS = 12.0, 7  # round any one label

_MANY = 7  # vectors


def is_tangled(context: SheetContext, inker: PolygonInker, scale: float) -> bool:
    """It has several knots, too many labels in one place, or vectors side by side but not along one line.

    Or a vector has no room for its name beside it.
    """
    vectors, points, windows = inker.vectors.values(), inker.points, inker.details.windows(scale)
    middles = ((tail + head) / 2 for tail, head in vectors if abs(head - tail) > _NAMED * scale)
    named = [at for at in (*points, *middles) if all(abs(at - w.centre) > w.radius for w in windows)]
    return (
        len(windows) > 1
        or any(sum(abs(at - other) < _REACH * scale for other in named) > _MOST_LABELS for at in named)
        or any(
            shared_length(*pair, _APART * scale) > _ALONG * scale and not shared_length(*pair, 1e-3 * scale)
            for pair in permutations(vectors, 2)
        )
        or _lacks_room_for_a_name(context, inker, scale)
    )


def _lacks_room_for_a_name(context: SheetContext, inker: PolygonInker, scale: float) -> bool:
    """Placing the labels is slow, so it is tried only for a short vector among many in a small polygon."""
    vectors = inker.vectors.values()
    if len(vectors) < _MANY or not inker.has_room or inker.side > _SMALL[1] * scale:
        return False
    figure, notes = context.figure(scale), list[Rich]()
    short = (ends for ends in vectors if _NAMED < abs(ends[1] - ends[0]) / scale < _SHORT)
    if all(inker.details.covers(figure, *ends) for ends in short):
        return False
    inker.draw(figure)
    lines = (shape for shape in figure.finish(noted=notes.append) if isinstance(shape, Polyline))
    starts = [line.points[0] for line in lines if line.pen.layer == "leader"]
    # A point's letter, or a speck's name, may well stand on a leader.
    led = any(all(abs(at - point / scale) > _NAMED for point in inker.points) for at in starts)
    return bool(notes) or (led and inker.side < _SMALL[0] * scale)
