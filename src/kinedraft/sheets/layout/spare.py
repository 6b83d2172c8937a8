"""Using the room that a page's diagrams leave: for a detail, or for the text where that saves a page."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kinedraft.page.bounds import Box
from kinedraft.page.items import Item
from kinedraft.sheets.layout.columns import GUTTER
from kinedraft.sheets.layout.fitting import Fit
from kinedraft.sheets.layout.hull import hull_of
from kinedraft.sheets.layout.packing import BETWEEN, INSET, Packing
from kinedraft.sheets.layout.panels import Panel, scale_within
from kinedraft.sheets.layout.strips import Strip, Typesetter, depth, fill
from kinedraft.sheets.section import Block, Diagram, Picture, SheetContext

_COLUMN = 100.0  # about the width of one
_NARROWEST = 52.0
_SHALLOWEST = 20.0
_GAP = 5.0  # between a diagram and any text
_LEAST_GAP = 6.5  # round a detail that would otherwise go to another page
_NEAR = 16.0


class Shared(NamedTuple):
    """A page's diagrams and its text."""

    fit: Fit  # with the diagrams moved out of the way, in the area that is left to them
    items: list[Item]


def in_a_gap(fit: Fit, detail: Diagram, near: bool = False) -> Fit | None:
    """The page with a detail in a gap, if any will hold it; `near` its own, if so asked."""
    if not (detail.extent and detail.view.endswith("-detail")):
        return None
    if not detail.called and fit.panels[0].hull.box.width > fit.area.width / 2:
        return None  # above and below a wide figure, others would only look scattered
    scale = detail.scale or scale_within(detail, _COLUMN)
    panel, area = Panel(fit.panels[0].context, detail, scale), fit.area.grown(-INSET)
    box, steps = panel.hull.box, np.linspace(0, 1, 24)
    places = (
        complex(area.left - box.left, area.bottom - box.bottom)
        + (steps[:, None] * (area.width - box.width) + 1j * steps * (area.height - box.height)).ravel()
    )
    taken = [other.hull.moved(by) for other, by in zip(fit.panels, fit.packing.shifts, strict=True)]
    apart = [
        hull.gaps([0j], panel.hull, places)[0] for hull in (*taken, hull_of(fit.packing.heading.corners))
    ]
    gaps = np.min(apart, 0)
    # An enlargement keeps to its own diagram. Other figures read from the left.
    own = next((k for k, other in enumerate(fit.panels) if detail in other.details), None)
    home = complex(area.left, area.centre.imag) if own is None else taken[own].box.centre
    allowed = (gaps >= BETWEEN) & (apart[own or 0] <= _NEAR) if near else gaps >= _LEAST_GAP
    if not allowed.any():
        return None
    merit = np.minimum(gaps, 1.4 * BETWEEN) - 0.06 * abs(places + box.centre - home)
    shifts = [*fit.packing.shifts, complex(places[np.where(allowed, merit, -np.inf).argmax()])]
    return Fit([*fit.panels, panel], Packing(fit.packing.heading, shifts), fit.area)


def share(context: SheetContext, fit: Fit, blocks: Sequence[Block], only_beneath: bool) -> Shared | None:
    """None unless all of the text fits. No diagram gives up any of its size."""
    if any(isinstance(block, Diagram | Picture) for block in blocks):
        return None
    boxes = [panel.hull.box.moved(by) for panel, by in zip(fit.panels, fit.packing.shifts, strict=True)]
    return _beneath(context, fit, boxes, blocks) or (
        None if only_beneath else _beside(context, fit, boxes, blocks)
    )


def _beneath(context: SheetContext, fit: Fit, boxes: list[Box], blocks: Sequence[Block]) -> Shared | None:
    area, heading = context.style.area, fit.packing.heading
    ceilings = (heading.bottom - _GAP if box.left < heading.right + _GAP else area.top for box in boxes)
    headroom = max(min(ceiling - box.top for ceiling, box in zip(ceilings, boxes, strict=True)), 0.0)
    lowest = min(heading.bottom - headroom, *(box.bottom for box in boxes))
    room = lowest + headroom - _GAP - area.bottom
    if room < _SHALLOWEST:
        return None
    count = round(area.width / _COLUMN)
    width = (area.width - GUTTER * (count - 1)) / count
    strips = Typesetter(context, width).set(blocks)
    height = depth(strips) / count
    while height <= room:
        spare = room - height
        lift = max(headroom - spare / 3, 0.0)
        top = lowest + lift - _GAP - min(spare / 3, _GAP)
        items = _columns(strips, complex(area.left, top), count, width + GUTTER, height)
        if items is not None:
            return Shared(_moved(fit, 1j * lift, area._replace(bottom=top + _GAP - 1)), items)
        height += 3.0
    return None


def _beside(context: SheetContext, fit: Fit, boxes: list[Box], blocks: Sequence[Block]) -> Shared | None:
    """One column, under the heading."""
    area, top = context.style.area, fit.packing.heading.bottom - _GAP
    left, slack = min(box.left for box in boxes), area.right - INSET - max(box.right for box in boxes)
    room = left + slack - GUTTER - area.left
    if room < _NARROWEST:
        return None
    width = min(room, _COLUMN)
    strips = Typesetter(context, width).set(blocks)
    if depth(strips) > top - area.bottom:
        return None
    items, _ = fill(strips, complex(area.left, top), top - area.bottom)
    shift = max(slack - (room - width) / 2, 0.0)
    return Shared(_moved(fit, shift, area._replace(left=area.left + width + _GAP)), items)


def _moved(fit: Fit, by: complex, area: Box) -> Fit:
    return Fit(fit.panels, Packing(fit.packing.heading, [shift + by for shift in fit.packing.shifts]), area)


def _columns(
    strips: list[Strip], corner: complex, count: int, pitch: float, height: float
) -> list[Item] | None:
    """None if they overflow, or if lines that belong together had to be parted."""
    items: list[Item] = []
    for column in range(count):
        more, rest = fill(strips, corner + column * pitch, height)
        taken = strips[: len(strips) - len(rest)]
        if depth(taken) > height + 1e-6 or (rest and (not taken or taken[-1].keep)):
            return None
        items, strips = items + more, rest
    return None if strips else items
