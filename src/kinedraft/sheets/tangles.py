"""Whether a polygon is too hard to read at some scale, and so is worth a page of its own."""

from __future__ import annotations

from itertools import permutations

from kinedraft.sheets.drawing.vectors import shared_length
from kinedraft.sheets.polygon_ink import PolygonInker
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.text.rich import Rich

# Millimetres on paper.
_APART, _ALONG = 2.5, 5.0  # two vectors that stay so close for so long run side by side
_NAMED = 1.2  # a shorter vector has no label
_SHORT = 9.0  # and one shorter than this may find no place for it
_REACH, _MOST_LABELS = 12.0, 7  # round any one label

_FEW = 7  # vectors, as in a four-bar chain


def is_tangled(context: SheetContext, inker: PolygonInker, scale: float) -> bool:
    """It has several knots, too many labels in one place, or vectors side by side but not along one line.

    Or a vector has no room for its name.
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
        or _leaves_a_name_out(context, inker, scale)
    )


def _leaves_a_name_out(context: SheetContext, inker: PolygonInker, scale: float) -> bool:
    """Placing the labels is slow, so it is tried only for a short vector among many."""
    figure, notes, vectors = context.figure(scale), list[Rich](), inker.vectors.values()
    short = (ends for ends in vectors if _NAMED < abs(ends[1] - ends[0]) / scale < _SHORT)
    if len(vectors) <= _FEW or not inker.has_room or all(inker.details.covers(figure, *e) for e in short):
        return False
    inker.draw(figure)
    figure.finish(noted=notes.append)
    return bool(notes)
