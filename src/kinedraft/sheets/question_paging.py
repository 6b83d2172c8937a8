"""Dealing a question's figure and its rooms to pages, so that each pole has a long crank beside it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from kinedraft.page.bounds import around
from kinedraft.sheets.accuracy import LEAST_CRANK, crank_length, side_for_crank
from kinedraft.sheets.layout.compose import Sheet
from kinedraft.sheets.layout.fitting import drawing_scales
from kinedraft.sheets.layout.frame import FOOTER
from kinedraft.sheets.layout.side import area_above
from kinedraft.sheets.section import Diagram, SheetContext

Pages = list[list[Diagram]]

_SURROUND = 70 + 34j  # millimetres of a page, at least, for a title, symbols, a caption and a pole's room
_NEARLY = 0.85  # of the longest crank that a page can hold: so little less is not worth another page


def with_poles(
    context: SheetContext,
    given: Diagram,
    again: Diagram,
    rooms: list[Diagram],
    copies: list[Diagram],
    planned: Callable[[Pages], list[Sheet]],
) -> list[Sheet]:
    """Directions are carried from the `given` figure, or from its bare copy `again` on a later page."""
    aim = _crank_to_aim_at(context, again)
    side = side_for_crank(context.solved.mechanism, given.extent, aim)
    ways = list(ways_to_page(given, rooms, again, copies))
    if side > given.least and not given.scale:
        plans = map(planned, ways_to_page(replace(given, least=side, ample=side), rooms, again, copies))
        first = next(plans)
        if not first[0].put_off and first[0].pages[0][0].shortfall < 1e-6:
            return best_plan(context, chain([first], plans), aim)
        # Only a copy without dimensions can have so long a crank, so those ways come first.
        ways.sort(key=lambda pages: len(pages[0]) > 1)
    return best_plan(context, map(planned, ways), aim)


def _crank_to_aim_at(context: SheetContext, bare: Diagram) -> float:
    """In millimetres on paper: long enough for a set square, or nearly as long as a page allows."""
    area, box = area_above(context.style, FOOTER), around(bare.extent)
    least = max(box.width / (area.width - _SURROUND.real), box.height / (area.height - _SURROUND.imag))
    longest = crank_length(context.solved.mechanism) / next(drawing_scales(least)) if least else 0.0
    return LEAST_CRANK if longest > LEAST_CRANK - 1e-6 else _NEARLY * longest


def best_plan(context: SheetContext, plans: Iterable[list[Sheet]], aim: float = 0.0) -> list[Sheet]:
    tried = []
    for sheets in plans:
        tried.append((_drawbacks(context, sheets, aim), sheets))
        if not any(tried[-1][0][:3]):
            break
    return min(tried, key=lambda way: way[0])[1]


def rescaled(sheets: Sequence[Sheet]) -> bool:
    panels = (panel for sheet in sheets for fit, _ in sheet.pages for panel in fit.panels)
    return any(panel.diagram.scale not in (None, panel.scale) for panel in panels)


def _drawbacks(context: SheetContext, sheets: Sequence[Sheet], aim: float) -> tuple[bool, bool, int, int]:
    """Worst first: a scale changed or the statement put off; a pole parted from the mechanism; a crank beside
    a pole that is shorter than the `aim`, which is worse the shorter it is; the pages."""
    spoiled = bool(sheets[0].put_off) or rescaled(sheets)
    fits = [fit for sheet in sheets for fit, _ in sheet.pages]
    later = [panel.diagram for sheet in sheets for fit, _ in sheet.pages[1:] for panel in fit.panels]
    parted = any(diagram.dimension != "length" for diagram in later)
    beside = [fit.panels[0] for fit in fits for panel in fit.panels if panel.diagram.dimension != "length"]
    crank = crank_length(context.solved.mechanism) or math.inf
    cranks = [crank / panel.scale for panel in beside if panel.diagram.dimension == "length"]
    short = sum(min(cranks, default=aim) < part * aim - 1e-6 for part in (1, 0.75, 0.5))
    return spoiled, parted, short, len(fits)


def ways_to_page(
    first: Diagram, rooms: list[Diagram], again: Diagram | None, last: list[Diagram]
) -> Iterator[Pages]:
    """Best first. Parallels are carried from the mechanism to a polygon, so each pole has one beside it."""
    yield [[first, *rooms, *last]]
    if again and rooms[1:]:
        yield [[first, rooms[0]], [again, rooms[1], *last]]
    if rooms:
        yield [[first], [*filter(None, [again]), *rooms, *last]]
    if again and rooms[1:]:
        yield [[first], [again, rooms[0]], [again, rooms[1], *last]]
