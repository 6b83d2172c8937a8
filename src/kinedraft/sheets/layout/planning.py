"""Dealing the diagrams of some sections to pages, which settles their scales."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from kinedraft.page.bounds import Box, around
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.accuracy import crank_length, least_crank
from kinedraft.sheets.layout.columns import columns_of
from kinedraft.sheets.layout.enlarging import enlarged
from kinedraft.sheets.layout.fitting import Fit, Fitter, Placed, is_tangled
from kinedraft.sheets.layout.frame import FOOTER
from kinedraft.sheets.layout.heading import heading_shapes
from kinedraft.sheets.layout.packing import INSET
from kinedraft.sheets.layout.panels import Panel, longer_side
from kinedraft.sheets.layout.side import (
    area_above,
    band_for_results,
)
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.section import (
    LEAST_SIDE,
    Aside,
    Block,
    Diagram,
    Heading,
    Paragraph,
    Section,
    SheetContext,
    with_sequels,
)
from kinedraft.sheets.text.rich import Rich

_OVER_A_FIGURE = 6.0  # millimetres of a column, for the running title
_SHORT_CRANK = 15.0  # millimetres
_ROW = 6.0  # millimetres of the side column for each result, with its share of the headings
_DETAIL = 90.0  # and for a detail under them
_SHORT_IN_TEXT = 0.3  # of its ample size, that a polygon may lack in a column


@dataclass
class Sheet:
    """Sections that share their pages, with the diagrams placed but not yet labelled."""

    sections: list[Section]
    title: str
    statement: Rich = ()
    pages: list[Placed] = field(default_factory=list)
    in_text: list[Panel] = field(default_factory=list)  # a polygon that stands over its steps instead
    put_off: list[Block] = field(default_factory=list)  # what must wait for the columns of text


def plan(
    context: SheetContext,
    sections: Sequence[Section],
    title: str,
    statement: Rich = (),
    store: PanelStore | None = None,
) -> list[Sheet]:
    """Place every diagram, and note its scale in the context."""
    sheets: list[Sheet] = []
    for section in with_sequels(sections):
        if sheets and section.joins:
            sheets[-1].sections.append(section)
        elif sheets:
            sheets.append(Sheet([section], f"{title}: {section.heading}" if title else section.heading))
        else:
            sheets.append(Sheet([section], title, statement))
    for sheet in sheets:
        _place(store or PanelStore(context), sheet)
    return sheets


def _place(store: PanelStore, sheet: Sheet) -> None:
    context, statement = store.context, sheet.statement
    waiting = [diagram for section in sheet.sections for diagram in section.diagrams]
    fitters = [Fitter(store, waiting, area) for area in _areas(context, sheet.sections)]
    diagrams = waiting
    while waiting:
        if sheet.pages and not waiting[1:] and _set_in_text(store, sheet, diagrams):
            break
        page = _best_page(fitters, waiting, sheet.title, statement)
        if not (sheet.pages or (waiting[1:] and (not page or page[0].panels[1:]))):
            page = _with_caption_aside(fitters, waiting[0], page, sheet.title, statement)
        if page is None:
            headings = heading_shapes(context, fitters[0].area, sheet.title, statement)
            if statement and (not headings or _best_page(fitters, waiting, sheet.title, ())):
                sheet.put_off += [Heading("Problem"), Paragraph(statement)]
                statement = ()
                continue
            fit = fitters[0].forced(waiting[0], list(headings))
            page = fit, headings[fit.packing.heading]
        page = enlarged(store, sheet.sections, page)
        fit = page[0]
        sheet.pages.append(page)
        note_scales(context, fit)
        waiting, statement = waiting[len(fit.panels) :], ()
    if statement:
        sheet.put_off.append(Paragraph(statement))


def _set_in_text(store: PanelStore, sheet: Sheet, diagrams: Sequence[Diagram]) -> bool:
    """The last polygon would leave a page of its own half empty, so it joins its steps if a column holds it.

    Its results stay with the others, if there is room for them all. Details, or a tangle, need that page.
    """
    style, last = store.context.style, diagrams[-1]
    rows = {result.name for section in sheet.sections for result in section.results}
    told = any(section.text and last in section.diagrams for section in sheet.sections)
    first = sheet.pages[0][0]
    needed = _ROW * len(rows) + _DETAIL * any(panel.details for panel in first.panels)
    if not (last.view in POLYGONS and told and first.area == style.area and needed < style.area.height):
        return False
    area, _, width = columns_of(style)
    column = Box(0.0, FOOTER + _OVER_A_FIGURE, width + 2 * INSET, area.height)
    fit = Fitter(store, diagrams, column).page([last], [Box(0.0, column.top, 0.0, column.top)])
    if fit and fit.shortfall <= _SHORT_IN_TEXT and not (fit.panels[0].details or is_tangled(fit.panels[0])):
        note_scales(store.context, fit)
        sheet.in_text += fit.panels
    return bool(sheet.in_text)


def _areas(context: SheetContext, sections: Sequence[Section]) -> list[Box]:
    """The room for diagrams: beside the side column, or across the page above a band that replaces it."""
    style, first = context.style, sections[0]
    if sections[1:] or not first.band:
        return [style.area]
    wide = area_above(style, first.band)
    if first.results and (whole := band_for_results(context, first)) > first.band:
        return [style.area, area_above(style, whole), wide]
    return [style.area, wide] if first.side or first.results else [wide, style.area]


def _best_page(
    fitters: Sequence[Fitter], waiting: Sequence[Diagram], title: str, statement: Rich
) -> Placed | None:
    """In the first area, unless another holds more diagrams, draws larger what is hard to measure,
    or leaves plain rectangles to draw in."""
    best, least = None, (math.inf, 0.0, False)
    for fitter in fitters:
        headings = heading_shapes(fitter.context, fitter.area, title, statement)
        fit = fitter.page(waiting, list(headings)) if headings else None
        if (
            fit
            and (faults := (len(waiting) - len(fit.panels), round(fit.shortfall, 6), fit.has_odd_room))
            < least
        ):
            best, least = (fit, headings[fit.packing.heading]), faults
        if not any(least):
            break
    return best


def _with_caption_aside(
    fitters: Sequence[Fitter], diagram: Diagram, usual: Placed | None, title: str, statement: Rich
) -> Placed | None:
    """For a lone linkage that is too tall for its page, or for a long enough crank."""
    crank = crank_length(fitters[0].context.solved.mechanism)
    wanted = diagram.scale or crank / least_crank(diagram.view, fitters[0].context.style.upright)
    scale, box = usual[0].panels[0].scale if usual else math.inf, around(diagram.extent)
    room = fitters[0].area
    if diagram.dimension != "length" or scale <= wanted * 1.001 or not diagram.to_scale:
        return usual
    if crank and not diagram.scale and crank / scale < _SHORT_CRANK:
        wanted = max(wanted, 0.8 * scale)  # any gain is then worth having
    if not (wanted and box.width / wanted < room.width and room.height / 2 < box.height / wanted):
        return usual
    # Only a long, thin construction leaves a place higher up that is plainly its own.
    asides: list[Aside] = ["foot", "narrowest"] if diagram.view in ("klein", "centres") else ["foot"]
    for aside in asides:
        page = _best_page(fitters, [replace(diagram, aside=aside)], title, statement)
        if page and page[0].panels[0].scale < scale:
            return page
    return usual


def note_scales(context: SheetContext, fit: Fit) -> None:
    for panel in fit.panels:
        context.scales.setdefault(panel.diagram.view, panel.scale)
        _warn_if_small(context, panel.diagram, panel.scale)


def _warn_if_small(context: SheetContext, diagram: Diagram, scale: float) -> None:
    side = longer_side(diagram) / scale
    if not (diagram.to_scale and 0 < side < LEAST_SIDE):
        return
    small = f"{context.spell.plain(diagram.title).lower()} is only {side:.2g} mm across, and hard to measure"
    if diagram.key and diagram.scale:
        context.notices.append(f"At the scale given the {small}.")
    elif not diagram.scale and not diagram.shares and diagram.least >= LEAST_SIDE:
        context.notices.append(f"The {small}. Larger paper may help.")
