"""Dealing a question's figure and its rooms to pages, where no scale of the linkage is sought for a pole."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from kinedraft.sheets.layout.planning import Sheet
from kinedraft.sheets.section import Diagram

Pages = list[list[Diagram]]


def best_plan(plans: Iterable[list[Sheet]]) -> list[Sheet]:
    tried = []
    for sheets in plans:
        tried.append((_drawbacks(sheets), sheets))
        if not any(tried[-1][0][:2]):
            break
    return min(tried, key=lambda way: way[0])[1]


def rescaled(sheets: Sequence[Sheet]) -> bool:
    panels = (panel for sheet in sheets for fit, _ in sheet.pages for panel in fit.panels)
    return any(panel.diagram.scale not in (None, panel.scale) for panel in panels)


def _drawbacks(sheets: Sequence[Sheet]) -> tuple[bool, bool, int]:
    """Worst first: a scale changed or the statement put off; a pole parted from the mechanism; the pages."""
    spoiled = bool(sheets[0].put_off) or rescaled(sheets)
    fits = [fit for sheet in sheets for fit, _ in sheet.pages]
    later = [panel.diagram for sheet in sheets for fit, _ in sheet.pages[1:] for panel in fit.panels]
    parted = any(diagram.dimension != "length" for diagram in later)
    return spoiled, parted, len(fits)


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
