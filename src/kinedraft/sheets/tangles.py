"""Whether a polygon is too hard to read at some scale, and so is worth a page of its own."""

from __future__ import annotations

from collections.abc import Collection
from itertools import permutations

from kinedraft.sheets.details import Details
from kinedraft.sheets.drawing.vectors import Ends, shared_length

# Millimetres on paper.
_APART, _ALONG = 2.5, 5.0  # two vectors that stay so close for so long run side by side
_NAMED = 1.2  # a shorter vector has no label
_REACH, _MOST_LABELS = 12.0, 7  # round any one label


def is_tangled(
    vectors: Collection[Ends], points: Collection[complex], details: Details, scale: float
) -> bool:
    """It has several knots, too many labels in one place, or vectors side by side but not along one line."""
    windows = details.windows(scale)
    middles = ((tail + head) / 2 for tail, head in vectors if abs(head - tail) > _NAMED * scale)
    named = [at for at in (*points, *middles) if all(abs(at - w.centre) > w.radius for w in windows)]
    return (
        len(windows) > 1
        or any(sum(abs(at - other) < _REACH * scale for other in named) > _MOST_LABELS for at in named)
        or any(
            shared_length(*pair, _APART * scale) > _ALONG * scale and not shared_length(*pair, 1e-3 * scale)
            for pair in permutations(vectors, 2)
        )
    )
