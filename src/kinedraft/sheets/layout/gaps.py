"""Putting a detail, or another small figure, in a gap between the diagrams of a page."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.fitting import Fit
from kinedraft.sheets.layout.hull import hull_of
from kinedraft.sheets.layout.packing import BETWEEN, room_in
from kinedraft.sheets.layout.panels import Panel, longer_side, scale_within
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import Diagram, SheetContext

_WIDEST = 100.0  # millimetres, for a figure that has no scale of its own
_LEAST_GAP = 6.5  # round a detail that would otherwise go to another page
_NEAR = 16.0
_SLIDE = 90.0  # how far to the left a nested diagram may go to make way for its detail
_SMALLEST_DETAIL = 27.0


def detail_panel(context: SheetContext, detail: Diagram) -> Panel | None:
    """None for a figure that belongs in the text."""
    if not (detail.extent and detail.view.endswith("-detail")):
        return None
    return Panel(context, detail, detail.scale or scale_within(detail, _WIDEST))


def reduced(panel: Panel) -> Panel | None:
    """An enlargement at the next smaller scale, if it can still be read so."""
    scale = round_scale(1.2 * panel.scale)
    legible = panel.diagram.called and longer_side(panel.diagram) / scale >= _SMALLEST_DETAIL
    return Panel(panel.context, panel.diagram, scale) if legible else None


def in_a_gap(fit: Fit, panel: Panel, near: bool = False) -> Fit | None:
    """The page with a detail in a gap, if any will hold it; `near` its own diagram and after it, if so asked.

    Its own diagram may move aside for it.
    """
    if not panel.diagram.called and fit.panels[0].hull.box.width > fit.area.width / 2:
        return None  # above and below a wide figure, others would only look scattered
    area, box, packing = room_in(fit.area), panel.hull.box, fit.packing
    places = _places(box, area, 24)
    taken = [other.hull.moved(by) for other, by in zip(fit.panels, packing.shifts, strict=True)]
    taken.append(hull_of(packing.heading.corners))
    own = next((k for k, other in enumerate(fit.panels) if panel.diagram in other.details), None)
    parent, moves = taken.pop(own or 0), np.zeros(1, complex)
    if own is not None:
        slid = parent.box._replace(left=max(parent.box.left - _SLIDE, area.left))
        others = _places(parent.box, packing.cells[own] if packing.cells[own:] else slid, 5)
        clear = np.min([other.gaps_to(parent, others) for other in taken], 0) >= _LEAST_GAP
        moves = np.append(moves, others[clear])
    apart = parent.gaps(moves, panel.hull, places)
    gaps = np.minimum(apart, np.min([other.gaps_to(panel.hull, places) for other in taken], 0))
    # An enlargement keeps to its own diagram. Other figures read from the left.
    home = complex(area.left, area.centre.imag) if own is None else parent.box.centre
    onward = places + box.centre - home - moves[:, None]
    before = (onward.real < onward.imag) & (own is not None)
    allowed = (gaps >= BETWEEN) & (apart <= _NEAR) & ~before if near else gaps >= _LEAST_GAP
    if not allowed.any():
        return None
    merit = np.minimum(gaps, 1.4 * BETWEEN) - 0.06 * abs(onward) - 0.04 * abs(moves)[:, None] - 8.0 * before
    move, place = np.unravel_index(np.where(allowed, merit, -np.inf).argmax(), merit.shape)
    shifts = [*packing.shifts, complex(places[place])]
    shifts[own or 0] += complex(moves[move])
    return Fit([*fit.panels, panel], packing._replace(shifts=shifts), fit.area)


def _places(box: Box, room: Box, count: int) -> NDArray[np.complex128]:
    """The shifts that take a box to each point of a grid within the room."""
    steps = np.linspace(0, 1, count)
    grid = steps[:, None] * (room.width - box.width) + 1j * steps * (room.height - box.height)
    return np.asarray(complex(room.left - box.left, room.bottom - box.bottom) + grid.ravel())
