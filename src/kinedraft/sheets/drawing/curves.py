"""A sampled curve, drawn with no more points than the paper can show."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from kinedraft.page.items import Pen
from kinedraft.sheets.drawing.figure import Figure

_SAG = 0.01  # millimetres


def draw_curve(figure: Figure, path: NDArray[Any], pen: Pen) -> None:
    line = shapely.simplify(shapely.linestrings(np.column_stack([path.real, path.imag])), figure.mm(_SAG))
    figure.line([complex(x, y) for x, y in shapely.get_coordinates(line)], pen)


def once_round(path: NDArray[Any], slack: float) -> NDArray[Any]:
    """The first lap of a curve that goes over itself again, which would fill in its own dashes."""
    places, away = np.column_stack([path.real, path.imag]), np.abs(path - path[0])
    stride = np.abs(np.diff(path))
    back = (away[1:-1] <= np.minimum(away[:-2], away[2:])) & (away[1:-1] <= stride[1:])
    for end in np.flatnonzero(back)[:4] + 2:
        if (
            shapely.distance(shapely.linestrings(places[: end + 1]), shapely.points(places[end:])).max()
            < slack
        ):
            return path[: end + 1]
    return path
