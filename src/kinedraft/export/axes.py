"""A page on a matplotlib Axes, whose data units become millimetres of paper.

Lettering is drawn as its glyphs' outlines at the measured advances. So it scales with the page, a `$` is
never taken for mathematics, and no setting of the caller's (kerning, hinting, TeX) can move it.
"""

from __future__ import annotations

import cmath
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import PathCollection
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path
from numpy.typing import NDArray

from kinedraft.export.ink import curves, fill_of, is_blank, require_finite
from kinedraft.page.document import Page
from kinedraft.page.faces import Face
from kinedraft.page.font import Font
from kinedraft.page.items import Arc, CircleShape, Polyline, Shape, Text, shapes

_GLYPH_POINTS = 1024  # large enough that FreeType's rounding does not show


def draw_page(page: Page, axes: Axes, font: Font) -> None:
    require_finite(page.items)
    inked = (shape for shape in shapes(page.items) if not is_blank(shape))
    for dashed, batch in groupby(inked, lambda shape: bool(shape.pen.dash)):
        axes.add_collection(_Ink(list(batch), font, dashed), autolim=False)
    axes.set_xlim(0, page.width)
    axes.set_ylim(0, page.height)
    axes.set_aspect("equal")
    axes.set_axis_off()


class _Ink(PathCollection):
    """Shapes whose line widths and dashes are in data units, so that they keep up with any zoom."""

    def __init__(self, batch: list[Shape], font: Font, dashed: bool) -> None:
        self._pens = [
            shape.pen._replace(width=0) if isinstance(shape, Text) else shape.pen for shape in batch
        ]
        super().__init__(
            [_lettering(shape, font) if isinstance(shape, Text) else _outline(shape) for shape in batch],
            facecolors=[s.pen.colour if isinstance(s, Text) else fill_of(s) or "none" for s in batch],
            edgecolors=[pen.colour if pen.width else "none" for pen in self._pens],
            capstyle="butt" if dashed else "round",
            joinstyle="round",
            antialiaseds=True,
            snap=False,
        )

    def draw(self, renderer: RendererBase) -> None:
        origin, unit = self.get_transform().transform([(0, 0), (1, 0)])
        points_per_mm = float(np.hypot(*(unit - origin))) * 72 / self.axes.figure.dpi if self.axes else 1
        styles: list[Any] = []
        for pen in self._pens:
            per_mm = 1 / pen.width if pen.width and rcParams["lines.scale_dashes"] else points_per_mm
            styles.append((0, [per_mm * length for length in pen.dash * 2]) if pen.dash else "solid")
        self.set_linewidth([pen.width * points_per_mm for pen in self._pens])
        self.set_linestyle(styles)
        super().draw(renderer)


def _path(points: NDArray[np.complex128], codes: Any) -> Path:
    return Path(np.column_stack([points.real, points.imag]), codes)


def _outline(shape: Polyline | CircleShape | Arc) -> Path:
    if isinstance(shape, Polyline):
        points, code, closed = list(shape.points), Path.LINETO, shape.closed
    else:
        points, code, closed = curves(shape), Path.CURVE4, isinstance(shape, CircleShape)
    codes = [Path.MOVETO] + [code] * (len(points) - 1)
    if closed:
        points, codes = [*points, points[0]], [*codes, Path.CLOSEPOLY]
    return _path(np.array(points, complex), codes)


def _lettering(text: Text, font: Font) -> Path:
    points, codes = [], []
    for run in text.runs:
        for face, piece, dx in font.pieces(run):
            for character in piece:
                outline, outline_codes = _glyph(face, character)
                points.append(outline * run.size + complex(dx, run.dy))
                codes.append(outline_codes)
                dx += font.width(character, run.size, run.italic, run.bold)
    return _path(text.at + np.concatenate(points) * cmath.rect(1, text.angle), np.concatenate(codes))


@cache
def _freetype(face: Face) -> FT2Font:
    loaded = FT2Font(str(face.path))
    loaded.set_size(_GLYPH_POINTS, 72)
    return loaded


@cache
def _glyph(face: Face, character: str) -> tuple[NDArray[np.complex128], NDArray[np.uint8]]:
    """The outline at a font size of 1, with its path codes."""
    loaded = _freetype(face)
    loaded.load_glyph(loaded.get_char_index(ord(character)), LoadFlags.NO_HINTING)
    vertices, codes = loaded.get_path()
    return np.reshape(vertices, (-1, 2)) @ np.array([1, 1j]) / _GLYPH_POINTS, np.asarray(codes, np.uint8)
