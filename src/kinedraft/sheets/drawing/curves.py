"""A sampled curve, drawn with no more points than the paper can show."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.items import Pen
from kinedraft.sheets.drawing.figure import Figure

_SAG = 0.01  # millimetres


def draw_curve(figure: Figure, path: NDArray[Any], pen: Pen) -> None:
    import shapely

    line = shapely.simplify(shapely.linestrings(np.column_stack([path.real, path.imag])), figure.mm(_SAG))
    figure.line([complex(x, y) for x, y in shapely.get_coordinates(line)], pen)
