"""Using the room that a page's diagrams leave for its text."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from kinedraft.page.bounds import Box, union
from kinedraft.page.items import Item
from kinedraft.sheets.layout.columns import GUTTER
from kinedraft.sheets.layout.fitting import Fit
from kinedraft.sheets.layout.hull import hull_of
from kinedraft.sheets.layout.packing import INSET, Packing
from kinedraft.sheets.layout.side import under_headings
from kinedraft.sheets.layout.strips import (
    Strip,
    Typesetter,
    breaks_in_steps,
    depth,
    fill,
    levelled,
    tightened,
)
from kinedraft.sheets.section import (
    Block,
    Diagram,
    Equation,
    Heading,
    Paragraph,
    Picture,
    SheetContext,
    Steps,
)

_COLUMN = 100.0  # about the width of one
_BLANK_BAND = 50.0  # the depth of blank paper under the diagrams that makes a page look unfinished
_BLANK_BETWEEN = 30.0
_BLANK_COLUMN = 90.0  # the width of it beside them
_WELL_USED = 0.6
_NARROWEST = 52.0
_WIDER = 72.0  # than the side column, by enough to matter
_SHALLOWEST = 20.0
_STRIP = 14.0  # a heading and two lines
_STEP = 2.0  # between the levels at which a blank is sought
_GAP = 5.0  # between a diagram and any text


class Shared(NamedTuple):
    """A page's diagrams and its text."""

    fit: Fit  # with the diagrams moved out of the way, in the area that is left to them
    items: list[Item]
    corner: Box | None = None  # the part of that area that the text has, and labels must keep out of


Begun = tuple[Shared, list[Block]]


def share(context: SheetContext, fit: Fit, blocks: Sequence[Block], has_a_place: bool) -> Shared | None:
    """None unless all of the text fits. No diagram gives up any of its size.

    Text that `has_a_place` in the side column leaves it only for a wider one.
    """
    if any(isinstance(block, Diagram | Picture) for block in blocks):
        return None
    narrowest = _WIDER if has_a_place else _NARROWEST
    deep = _room_beneath(context, fit) >= _SHALLOWEST
    beneath = _beneath(context, fit, _typesetter(context).set(blocks), has_a_place) if deep else None
    if shared := beneath or _beside(context, fit, blocks, narrowest):
        return shared
    begun = _begun_at_the_left(context, fit, blocks)
    return begun[0] if begun and not begun[1] else None


def begun_anywhere(context: SheetContext, fit: Fit, blocks: Sequence[Block], last: bool) -> Begun | None:
    """As many of the text's parts as fit in a large blank; and the rest of it.

    A page that more diagrams follow gives up a smaller blank than the `last` one does.
    """
    deep = _room_beneath(context, fit) >= (_BLANK_BAND if last else _BLANK_BETWEEN)
    beneath = _begun_beneath(context, fit, blocks) if deep else None
    at_the_left = (_begun_at_the_left(context, each, blocks) for each in (fit, *_slid_aside(context, fit)))
    return beneath or _begun_beside(context, fit, blocks) or next(filter(None, at_the_left), None)


def begun_in_a_strip(context: SheetContext, fit: Fit, blocks: Sequence[Block]) -> Begun | None:
    """The first few steps, under diagrams that leave only a little room."""
    return _begun_beneath(context, fit, blocks) if _room_beneath(context, fit) >= _STRIP else None


def _begun_beneath(context: SheetContext, fit: Fit, blocks: Sequence[Block]) -> Begun | None:
    """Under flat diagrams."""
    room = _room_beneath(context, fit)
    for strips, rest in reversed(_beginnings(_typesetter(context), blocks, room * _count(context))):
        if (depth(strips) >= _WELL_USED * room or not rest) and (shared := _beneath(context, fit, strips)):
            return shared, rest
    return None


def _begun_at_the_left(context: SheetContext, fit: Fit, blocks: Sequence[Block]) -> Begun | None:
    """In one column, where the diagrams leave a large blank at the left of the page."""
    blank = max(_blanks_at_the_left(context, fit), key=lambda box: box.width * box.height, default=None)
    if not (blank and (ways := _beginnings(Typesetter(context, blank.width), blocks, blank.height))):
        return None
    strips, rest = ways[-1]
    # A side column that is cut short has no room to say where they go on.
    if rest and (fit.block or depth(strips) < blank.height / 2):
        return None
    items, _ = fill(strips, complex(blank.left, blank.top), math.inf)
    return Shared(fit, items, blank._replace(bottom=blank.top - depth(strips))), rest


def _slid_aside(context: SheetContext, fit: Fit) -> Iterator[Fit]:
    """The lower of two diagrams moved to the right, if it is narrow enough to leave a column at its left."""
    area, (heading, shifts, cells, _) = context.style.area, fit.packing
    if len(fit.panels) == len(cells) == 2 and cells[1].top <= cells[0].bottom:
        box = _boxes(fit)[1]
        if (room := area.width - INSET - box.width - GUTTER) >= _WIDER:
            by = area.right - INSET - box.right - max(room - _COLUMN, 0.0) / 2
            yield fit._replace(packing=Packing(heading, [shifts[0], shifts[1] + by]))


def _begun_beside(context: SheetContext, fit: Fit, blocks: Sequence[Block]) -> Begun | None:
    """Where narrow diagrams would leave half of the page blank, and so move to the right."""
    top, room = fit.packing.heading.bottom - _GAP, _room_beside(context, fit)
    if room < _BLANK_COLUMN:
        return None
    ways = _beginnings(Typesetter(context, min(room, _COLUMN)), blocks, top - context.style.area.bottom)
    if not ways or depth(ways[-1][0]) < _BLANK_BAND:
        return None
    return _at_the_left(context, fit, ways[-1][0]), ways[-1][1]


def leaves_a_blank(context: SheetContext, fit: Fit) -> bool:
    """Whether the page would look unfinished without any text among its diagrams."""
    return _room_beneath(context, fit) >= _BLANK_BAND or any(_blanks_at_the_left(context, fit))


def _blanks_at_the_left(context: SheetContext, fit: Fit) -> Iterator[Box]:
    """Those that are wide enough for a column, and deep enough to make the page look unfinished."""
    area = context.style.area
    levels = np.arange(fit.packing.heading.bottom - _GAP, area.bottom - _STEP, -_STEP).clip(area.bottom)
    placed = [panel.hull.moved(by) for panel, by in zip(fit.panels, fit.packing.shifts, strict=True)]
    for width in (_COLUMN, (_COLUMN + _WIDER) / 2, _WIDER):
        line = hull_of([complex(area.left), complex(area.left + width)])
        gaps = np.min([hull.gaps_to(line, 1j * levels) for hull in placed], 0)
        for clear, run in groupby(zip(gaps >= GUTTER, levels.tolist(), strict=True), lambda pair: pair[0]):
            rows = [level for _, level in run]
            if clear and rows[0] - rows[-1] >= _BLANK_BAND:
                yield Box(area.left, rows[-1], area.left + width, rows[0])


def _beginnings(
    typesetter: Typesetter, blocks: Sequence[Block], room: float
) -> list[tuple[list[Strip], list[Block]]]:
    """Ever more of the text, up to a depth of `room`, each with what is left of it.

    They stop at the last heading, if the room is then well used.
    """
    strips, ways, enough = list[Strip](), [], 0
    for piece, rest in _pieces(typesetter.context, blocks):
        if any(isinstance(block, Diagram | Picture) for block in piece):
            break
        strips = strips + typesetter.set(piece)
        if depth(strips) > room or any(strip.overlong for strip in strips):
            break
        ways.append((strips, rest))
        if not rest or (depth(strips) > _WELL_USED * room and any(rest[0] is block for block in blocks)):
            enough = len(ways)
    return ways[: enough or None]


def _pieces(context: SheetContext, blocks: Sequence[Block]) -> Iterator[tuple[list[Block], list[Block]]]:
    """The text up to each heading or step in turn, with all that comes after it."""
    rest = list(blocks)
    for part in under_headings(blocks):
        rest, steps = rest[len(part) :], part[0]
        if isinstance(steps, Steps):
            numbers = [step.number for step in steps.written(context.solved.board)]
            heading = steps.heading and f"{steps.heading}, continued"
            # Neither page is left with only one step.
            for number in numbers[2:-1]:
                start = steps.numbers.start if steps.numbers else 0
                following = Steps(steps.method, numbers=range(number, numbers[-1] + 1))
                yield (
                    [replace(steps, numbers=range(start, number))],
                    [replace(following, heading=heading), *part[1:], *rest],
                )
                steps = following
        part = [steps, *part[1:]]
        again = (
            [Heading(context.spell.rich(steps.words, ", continued"))] if isinstance(steps, Heading) else []
        )
        # Working may break after a formula, where the words go on.
        cuts = [
            k
            for k in range(1, len(part))
            if isinstance(part[k - 1], Equation) and isinstance(part[k], Paragraph)
        ]
        for start, end in pairwise([0, *cuts, len(part)]):
            yield part[start:end], [*again, *part[end:], *rest] if part[end:] else rest


def _count(context: SheetContext) -> int:
    return round(context.style.area.width / _COLUMN)


def _typesetter(context: SheetContext) -> Typesetter:
    return Typesetter(context, (context.style.area.width + GUTTER) / _count(context) - GUTTER)


def _room_beneath(context: SheetContext, fit: Fit) -> float:
    """The depth that is left for text when the diagrams are moved up."""
    return 0.0 if fit.block else sum(_foot_and_headroom(context, fit)) - _GAP - context.style.area.bottom


def _boxes(fit: Fit) -> list[Box]:
    return [panel.hull.box.moved(by) for panel, by in zip(fit.panels, fit.packing.shifts, strict=True)]


def _foot_and_headroom(context: SheetContext, fit: Fit) -> tuple[float, float]:
    heading, boxes, top = fit.packing.heading, _boxes(fit), context.style.area.top
    ceilings = (heading.bottom - _GAP if box.left < heading.right + _GAP else top for box in boxes)
    headroom = max(min(ceiling - box.top for ceiling, box in zip(ceilings, boxes, strict=True)), 0.0)
    return min(heading.bottom - headroom, *(box.bottom for box in boxes)), headroom


def _beneath(context: SheetContext, fit: Fit, usual: list[Strip], whole: bool = False) -> Shared | None:
    """In columns that are as level as can be. If `whole`, no step may run from one into the next."""
    area, room, count = context.style.area, _room_beneath(context, fit), _count(context)
    lowest, headroom = _foot_and_headroom(context, fit)
    for strips in () if any(strip.overlong for strip in usual) else (usual, tightened(usual)):
        if (columns := levelled(strips, [room] * count)) and not (whole and breaks_in_steps(columns)):
            spare = room - max(map(depth, columns))
            lift = max(headroom - spare / 3, 0.0)
            top = lowest + lift - _GAP - min(spare / 3, _GAP)
            corners = (complex(area.left + k * (area.width + GUTTER) / count, top) for k in range(count))
            items = [
                i for column, at in zip(columns, corners, strict=False) for i in fill(column, at, math.inf)[0]
            ]
            return Shared(_moved(fit, 1j * lift, area._replace(bottom=top + _GAP - 1)), items)
    return None


def _beside(context: SheetContext, fit: Fit, blocks: Sequence[Block], narrowest: float) -> Shared | None:
    """One column, under the heading."""
    if (room := _room_beside(context, fit)) < narrowest:
        return None
    strips = Typesetter(context, min(room, _COLUMN)).set(blocks)
    fits = depth(strips) <= fit.packing.heading.bottom - _GAP - context.style.area.bottom
    return _at_the_left(context, fit, strips) if fits and not any(s.overlong for s in strips) else None


def _room_beside(context: SheetContext, fit: Fit) -> float:
    """The width that is left for text when the diagrams are moved to the right."""
    return 0.0 if fit.block else context.style.area.width - INSET - union(_boxes(fit)).width - GUTTER


def _at_the_left(context: SheetContext, fit: Fit, strips: Sequence[Strip]) -> Shared:
    area, room = context.style.area, _room_beside(context, fit)
    width = min(room, _COLUMN)
    items, _ = fill(strips, complex(area.left, fit.packing.heading.bottom - _GAP), math.inf)
    shift = max(area.right - INSET - union(_boxes(fit)).right - (room - width) / 2, 0.0)
    return Shared(_moved(fit, shift, area._replace(left=area.left + width + _GAP)), items)


def _moved(fit: Fit, by: complex, area: Box) -> Fit:
    return Fit(fit.panels, Packing(fit.packing.heading, [shift + by for shift in fit.packing.shifts]), area)
