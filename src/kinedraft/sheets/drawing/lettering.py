"""Setting the words of a figure in type."""

from __future__ import annotations

from functools import lru_cache

from kinedraft.page.bounds import Box, around, run_box, union
from kinedraft.page.font import Font
from kinedraft.page.items import Pen, Run, Tag
from kinedraft.sheets.drawing.labels import Label
from kinedraft.sheets.text.rich import Rich, set_line, wrap

_WIDEST_LABEL = 34.0  # millimetres


def new_label(rich: Rich, size: float, font: Font, at: complex, pen: Pen, tag: Tag, ringed: bool) -> Label:
    runs, ink = set_words(rich, size, _WIDEST_LABEL, font)
    if ringed:
        ink = around([ink.centre]).grown(max(abs(complex(ink.width, ink.height)) / 2 + 0.65, 2.0))
    return Label(runs, ink, at, None, pen, tag, 1 + ringed, ringed=ringed, words=rich)


# A figure has the same words at every scale that is tried.
@lru_cache(maxsize=1024)
def set_words(rich: Rich, size: float, width: float, font: Font) -> tuple[tuple[Run, ...], Box]:
    """The runs of some words, in lines no longer than the width, and the box round their ink."""
    runs, length = set_line(rich, size, font)
    if length > width or any("\n" in piece.text for piece in rich):
        lines = [set_line(line, size, font)[0] for line in wrap(rich, width, size, font)]
        runs = tuple(run._replace(dy=run.dy - 1.4 * size * k) for k, line in enumerate(lines) for run in line)
    return runs, union(run_box(run, font) for run in runs if run.text.strip())
