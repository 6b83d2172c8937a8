"""Using the room that a page's diagrams leave: for a detail, or for the text where that saves a page."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import Box
from kinedraft.page.items import Item
from kinedraft.sheets.layout.columns import GUTTER
from kinedraft.sheets.layout.fitting import Fit
from kinedraft.sheets.layout.hull import hull_of
from kinedraft.sheets.layout.packing import BETWEEN, INSET, Packing
from kinedraft.sheets.layout.panels import Panel, longer_side, scale_within
from kinedraft.sheets.layout.side import under_headings
from kinedraft.sheets.layout.strips import Strip, Typesetter, depth, fill, tightened, tops_within
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import Block, Diagram, Picture, SheetContext

_COLUMN = 100.0  # about the width of one
BLANK_BAND = 55.0  # the depth of blank paper under the diagrams that makes a page look unfinished
_NARROWEST = 52.0
_WIDER = 72.0  # than the side column, by enough to matter
_LEVEL = 6.0
_SHALLOWEST = 20.0
_GAP = 5.0  # between a diagram and any text
_LEAST_GAP = 6.5  # round a detail that would otherwise go to another page
_NEAR = 16.0
_SLIDE = 45.0  # how far to the left a nested diagram may go to make way for its detail
_SMALLEST_DETAIL = 27.0


class Shared(NamedTuple):
    """A page's diagrams and its text."""

    fit: Fit  # with the diagrams moved out of the way, in the area that is left to them
    items: list[Item]


def detail_panel(context: SheetContext, detail: Diagram) -> Panel | None:
    """None for a figure that belongs in the text."""
    if not (detail.extent and detail.view.endswith("-detail")):
        return None
    return Panel(context, detail, detail.scale or scale_within(detail, _COLUMN))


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
    area, box, packing = fit.area.grown(-INSET), panel.hull.box, fit.packing
    places = _places(box, area, 24)
    taken = [other.hull.moved(by) for other, by in zip(fit.panels, packing.shifts, strict=True)]
    taken.append(hull_of(packing.heading.corners))
    own = next((k for k, other in enumerate(fit.panels) if panel.diagram in other.details), None)
    parent, moves = taken.pop(own or 0), np.zeros(1, complex)
    if own is not None:
        slid = parent.box._replace(left=max(parent.box.left - _SLIDE, area.left))
        others = _places(parent.box, packing.cells[own] if packing.cells[own:] else slid, 4)
        clear = np.min([parent.gaps(others, other, [0j])[:, 0] for other in taken], 0) >= _LEAST_GAP
        moves = np.append(moves, others[clear])
    apart = parent.gaps(moves, panel.hull, places)
    gaps = np.minimum(apart, np.min([other.gaps([0j], panel.hull, places) for other in taken], 0))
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


def share(context: SheetContext, fit: Fit, blocks: Sequence[Block], has_a_place: bool) -> Shared | None:
    """None unless all of the text fits. No diagram gives up any of its size.

    Text that `has_a_place` in the side column leaves it only for a wider one.
    """
    if any(isinstance(block, Diagram | Picture) for block in blocks):
        return None
    narrowest = _WIDER if has_a_place else _NARROWEST
    return _beneath(context, fit, blocks) or _beside(context, fit, blocks, narrowest)


def begun_beneath(
    context: SheetContext, fit: Fit, blocks: Sequence[Block]
) -> tuple[Shared, list[Block]] | None:
    """Under flat diagrams, as many of the text's parts as fit; and the rest of it."""
    if (room := room_beneath(context, fit)) < BLANK_BAND:
        return None
    parts = list(
        takewhile(
            lambda part: not any(isinstance(b, Diagram | Picture) for b in part), under_headings(blocks)
        )
    )
    for count in range(len(parts), 0, -1):
        first = [block for part in parts[:count] for block in part]
        if shared := _beneath(context, fit, first, least=room / 3):
            return shared, list(blocks[len(first) :])
    return None


def room_beneath(context: SheetContext, fit: Fit) -> float:
    """The depth that is left for text when the diagrams are moved up."""
    return sum(_foot_and_headroom(context, fit)) - _GAP - context.style.area.bottom


def _boxes(fit: Fit) -> list[Box]:
    return [panel.hull.box.moved(by) for panel, by in zip(fit.panels, fit.packing.shifts, strict=True)]


def _foot_and_headroom(context: SheetContext, fit: Fit) -> tuple[float, float]:
    heading, boxes, top = fit.packing.heading, _boxes(fit), context.style.area.top
    ceilings = (heading.bottom - _GAP if box.left < heading.right + _GAP else top for box in boxes)
    headroom = max(min(ceiling - box.top for ceiling, box in zip(ceilings, boxes, strict=True)), 0.0)
    return min(heading.bottom - headroom, *(box.bottom for box in boxes)), headroom


def _beneath(context: SheetContext, fit: Fit, blocks: Sequence[Block], least: float = 0.0) -> Shared | None:
    """In columns that are as level as can be, and no shallower than `least`."""
    area, room = context.style.area, room_beneath(context, fit)
    if room < _SHALLOWEST:
        return None
    count = round(area.width / _COLUMN)
    width = (area.width - GUTTER * (count - 1)) / count
    usual = Typesetter(context, width).set(blocks)
    lowest, headroom = _foot_and_headroom(context, fit)
    for strips in (usual, tightened(usual)):
        if (levelled := _levelled(strips, count, room)) and (height := max(map(depth, levelled))) >= least:
            spare = room - height
            lift = max(headroom - spare / 3, 0.0)
            top = lowest + lift - _GAP - min(spare / 3, _GAP)
            corners = (complex(area.left + k * (width + GUTTER), top) for k in range(count))
            items = [
                i
                for column, at in zip(levelled, corners, strict=False)
                for i in fill(column, at, math.inf)[0]
            ]
            return Shared(_moved(fit, 1j * lift, area._replace(bottom=top + _GAP - 1)), items)
    return None


def _beside(context: SheetContext, fit: Fit, blocks: Sequence[Block], narrowest: float) -> Shared | None:
    """One column, under the heading."""
    area, top, boxes = context.style.area, fit.packing.heading.bottom - _GAP, _boxes(fit)
    left, slack = min(box.left for box in boxes), area.right - INSET - max(box.right for box in boxes)
    room = left + slack - GUTTER - area.left
    if room < narrowest:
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


def _levelled(strips: list[Strip], count: int, room: float) -> list[list[Strip]] | None:
    """The strips dealt into columns, with the first no shorter than the last if the room allows.

    None if they overflow, or if lines that belong together would be parted.
    """
    found, height = None, depth(strips) / count
    while height <= room:
        columns, rest = list[list[Strip]](), strips
        while rest and len(columns) < count:
            rest = [rest[0].heads, *rest] if rest[0].heads else rest
            taken = len(tops_within(rest, height))
            columns.append(rest[:taken])
            rest = rest[taken:]
        whole = not rest and not any(column[-1].keep for column in columns[:-1])
        if whole and max(map(depth, columns)) <= height + 1e-6:
            if found and len(columns) < count:
                break
            found = columns
            if depth(columns[0]) > depth(columns[-1]) - _LEVEL:
                break
        height += 2.0
    return found
