"""More room for a linkage and its velocity diagram, where a plain page leaves one of them too small."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from kinedraft.page.bounds import Box
from kinedraft.sheets.layout.fitting import Fit, Fitter, Placed
from kinedraft.sheets.layout.heading import heading_shapes
from kinedraft.sheets.layout.panels import longer_side
from kinedraft.sheets.layout.side import area_above, block_for_results, shallowest_band, taken_by
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.section import LEAST_SIDE, Diagram, Section, SheetContext
from kinedraft.sheets.style import PADDING

_SHORT_CRANK = 16.5  # millimetres
_SMALL_POLYGON = 0.88  # of its ample size
_SPARSE = 0.3  # of the area, that the two diagrams cover
_UNDER_RESULTS = 25.0  # millimetres that a diagram must use, or the side column would look broken off
_LEAST_POLYGON = 60.0  # millimetres: a larger one is left as it is on a plain page


def enlarged(store: PanelStore, sections: Sequence[Section], page: Placed) -> Placed:
    """First the statement is set narrower. Then the results go to the foot of the page, or end short."""
    context, style, (title, statement, _) = store.context, store.context.style, page[1]
    drawn = [panel.diagram for panel in page[0].panels]
    if [diagram.dimension for diagram in drawn] != ["length", "velocity"] or page[0].area != style.area:
        return page
    if drawn[1].blank or drawn[1].view != "velocity" or not _is_cramped(page[0]):
        return page
    diagrams = [diagram for section in sections for diagram in section.diagrams]
    shown = [section for section in sections if not section.diagrams or section.diagrams[0] in drawn]

    def bettered(area: Box, block: float = 0.0) -> Placed | None:
        headings = heading_shapes(context, style.area if block else area, title, statement)
        fit = Fitter(store, diagrams, area, taken_by(style, block)).bettered(page[0], list(headings))
        # Two that reach past each other look scattered, and a detail needs the room under the results.
        if not fit or not (block or fit.packing.cells):
            return None
        reach = max(p.hull.box.right + by.real for p, by in zip(fit.panels, fit.packing.shifts, strict=True))
        if block and reach < style.area.right + _UNDER_RESULTS:
            return None
        crowded_out = area != style.area and any(panel.details for panel in fit.panels)
        return None if crowded_out else (fit._replace(block=block), headings[fit.packing.heading])

    page = bettered(style.area) or page
    if not _is_cramped(page[0]):
        return page
    with _at_their_smallest(context, diagrams):
        block, band = block_for_results(context, shown), shallowest_band(context, shown)
    if band:
        page = bettered(area_above(style, band)) or page
    if block:
        page = bettered(style.frame.grown(-PADDING), block) or page
    return page


def _is_cramped(fit: Fit) -> bool:
    _, polygon = fit.panels
    side = longer_side(polygon.diagram) / polygon.scale
    small = 0 < side < _SMALL_POLYGON * polygon.diagram.ample
    covered = sum(panel.hull.box.width * panel.hull.box.height for panel in fit.panels)
    return (
        fit.has_crank_under(_SHORT_CRANK)
        or (small and (side < _LEAST_POLYGON or not fit.packing.cells))
        or covered < _SPARSE * fit.area.width * fit.area.height
        or bool(polygon.details)
        or polygon.diagram.is_tangled(polygon.scale)
    )


@contextmanager
def _at_their_smallest(context: SheetContext, diagrams: Sequence[Diagram]) -> Iterator[None]:
    """The results then have every note on a short line that they could need."""
    unsettled = {
        d.view: d.scale or longer_side(d) / LEAST_SIDE or 1.0
        for d in diagrams
        if d.view not in context.scales
    }
    context.scales.update(unsettled)
    yield
    for view in unsettled:
        del context.scales[view]
