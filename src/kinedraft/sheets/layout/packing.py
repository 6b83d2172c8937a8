"""Arranging figures in columns or rows on a page, under its heading or beside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise
from typing import NamedTuple

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.hull import Hull, hull_of

GAP = 3.0  # the least between two figures
_NESTING = 40.0  # the most that their boxes may overlap


class Packing(NamedTuple):
    heading: Box  # the one of the heading's shapes that is used
    shifts: list[complex]  # of each figure


def pack(hulls: Sequence[Hull], area: Box, headings: Sequence[Box]) -> Packing | None:
    """`headings` are the shapes that the heading can take in the top left corner, the widest first."""
    boxes = [hull.box for hull in hulls]
    if any(box.width > area.width or box.height > area.height for box in boxes):
        return None
    if sum(box.width * box.height for box in boxes) > 1.25 * area.width * area.height:
        return None
    for nesting in (-2 * GAP, 0.0, _NESTING):
        for heading in headings:
            for shifts in _arrangements(boxes, area, heading, heading is headings[0], nesting):
                placed = [hull.moved(shift) for hull, shift in zip(hulls, shifts, strict=True)]
                if heading is not headings[0]:
                    placed.append(hull_of(heading.corners))
                if all(first.parting(second)[0] >= GAP - 1e-6 for first, second in combinations(placed, 2)):
                    return Packing(heading, shifts)
    return None


def _arrangements(
    boxes: list[Box], area: Box, heading: Box, full: bool, nesting: float
) -> Iterator[list[complex]]:
    under = heading.bottom - GAP
    for groups in _groupings(len(boxes)):
        if full:
            yield from _columns(boxes, groups, area._replace(top=under), under, 0.0, nesting)
        elif len(groups) > 1:
            for reserved in (heading.width, 0.0) if nesting > 0 else (heading.width,):
                yield from _columns(boxes, groups, area, under, reserved, nesting)
    if full:
        # Rows are columns, mirrored in the diagonal that runs down from the top left.
        mirrored, room = [_mirror(box) for box in boxes], _mirror(area._replace(top=under))
        for groups in _groupings(len(boxes)):
            if 1 < len(groups) < len(boxes):
                for shifts in _columns(mirrored, groups, room, room.top, 0.0, nesting):
                    yield [complex(-shift.imag, -shift.real) for shift in shifts]


def _mirror(box: Box) -> Box:
    return Box(-box.top, -box.right, -box.bottom, -box.left)


@cache
def _groupings(count: int) -> list[list[range]]:
    """Ways to deal figures, in order, into columns."""
    if count <= 3:
        cuts = {1: [()], 2: [(1,), ()], 3: [(1,), (1, 2), (2,), ()]}[count]
        return [[range(a, b) for a, b in pairwise((0, *cut, count))] for cut in cuts]
    # Many figures read best in rows.
    widths = sorted(range(1, count + 1), key=lambda across: abs(across - (1.3 * count) ** 0.5))
    return [[range(first, count, across) for first in range(across)] for across in widths]


def _columns(
    boxes: list[Box], groups: list[range], area: Box, first_top: float, reserved: float, nesting: float
) -> Iterator[list[complex]]:
    widths = [max(boxes[index].width for index in group) for group in groups]
    widths[0] = max(widths[0], reserved)
    lefts = _spread(widths, area.width, nesting)
    if lefts is None:
        return
    cramped = sum(widths) + GAP * (len(widths) - 1) > area.width
    # Where columns must nest, a lone figure may have to rise or sink to let its neighbour in.
    for lone in (0.5, 0.0, 1.0) if cramped else (0.5,):
        shifts = [0j] * len(boxes)
        for column, group in enumerate(groups):
            top = area.top if column else first_top
            downs = _spread([boxes[index].height for index in group], top - area.bottom, nesting, lone)
            if downs is None:
                return
            across = column / (len(groups) - 1) if cramped and len(groups) > 1 else 0.5
            for index, down in zip(group, downs, strict=True):
                box = boxes[index]
                left = area.left + lefts[column] + across * (widths[column] - box.width)
                shifts[index] = complex(left - box.left, top - down - box.top)
        yield shifts


def _spread(sizes: list[float], room: float, nesting: float, lone: float = 0.5) -> list[float] | None:
    """Where each of some lengths starts when they are spaced evenly along a line."""
    spare, gaps = room - sum(sizes), len(sizes) - 1
    if not gaps:
        return [spare * lone] if spare >= 0 else None
    if spare < gaps * (GAP - nesting):
        return None
    gap = max(spare / (gaps + 1.4), min(spare / gaps, 3 * GAP))
    starts, at = [], (spare - gap * gaps) / 2
    for size in sizes:
        starts.append(at)
        at += size + gap
    return starts
