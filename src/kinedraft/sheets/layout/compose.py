"""From sections to pages: diagrams beside their results, then the text in columns."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from kinedraft.page.bounds import Box, bounds
from kinedraft.page.document import Bookmark
from kinedraft.page.items import Item, groups
from kinedraft.sheets.layout.columns import GUTTER, columns_of
from kinedraft.sheets.layout.fitting import Fit, Fitter
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage, pages_on
from kinedraft.sheets.layout.heading import PageHeading, heading_shapes, title_strips
from kinedraft.sheets.layout.hull import hull_of, limits_of
from kinedraft.sheets.layout.panels import longer_side
from kinedraft.sheets.layout.side import (
    SideColumn,
    all_results,
    area_above,
    band_for_results,
    side_of,
    under_headings,
)
from kinedraft.sheets.layout.spare import (
    BLANK_BAND,
    begun_beneath,
    detail_panel,
    in_a_gap,
    reduced,
    room_beneath,
    share,
)
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.layout.strips import Strip, Typesetter, depth, fill, tightened
from kinedraft.sheets.section import (
    LEAST_SIDE,
    Block,
    Diagram,
    Heading,
    Paragraph,
    Picture,
    Section,
    SheetContext,
    Steps,
    Table,
    with_sequels,
)
from kinedraft.sheets.style import BODY, PADDING, SIDE
from kinedraft.sheets.text.rich import Piece, Rich, emboldened, wrap

_LOOSELY = 0.75  # of a page of text
_BRIEF_TEXT = 85.0  # millimetres deep in the side column


@dataclass
class Sheet:
    """Sections that share their pages, with the diagrams placed but not yet labelled."""

    sections: list[Section]
    title: str
    statement: Rich = ()
    pages: list[tuple[Fit, PageHeading]] = field(default_factory=list)
    put_off: list[Block] = field(default_factory=list)  # what must wait for the columns of text


def compose(
    context: SheetContext, sections: Sequence[Section], title: str, statement: Rich = ()
) -> list[UnframedPage]:
    return pages_of(context, plan(context, sections, title, statement))


def pages_of(context: SheetContext, sheets: Sequence[Sheet]) -> list[UnframedPage]:
    """Label the diagrams of a plan and set its text, which can be done only once."""
    pages: list[UnframedPage] = []
    held: list[Block] = []
    for sheet in sheets:
        drawn, text = _unframed(context, sheet, held, sheets[0].title, sheet is not sheets[-1])
        pages, held = pages + drawn, text
    return pages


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
    while waiting:
        page = _best_page(fitters, waiting, sheet.title, statement)
        if page is None:
            headings = heading_shapes(context, fitters[0].area, sheet.title, statement)
            if statement and (not headings or _best_page(fitters, waiting, sheet.title, ())):
                sheet.put_off += [Heading("Problem"), Paragraph(statement)]
                statement = ()
                continue
            fit = fitters[0].forced(waiting[0], list(headings))
            page = fit, headings[fit.packing.heading]
        fit = page[0]
        sheet.pages.append(page)
        note_scales(context, fit)
        waiting, statement = waiting[len(fit.panels) :], ()
    if statement:
        sheet.put_off.append(Paragraph(statement))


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
) -> tuple[Fit, PageHeading] | None:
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


def _unframed(
    context: SheetContext, sheet: Sheet, held: list[Block], title: str, more_follow: bool
) -> tuple[list[UnframedPage], list[Block]]:
    """Its pages, and any text that is held over so as not to leave a page half empty.

    `held` is such text from the sheets before, and `title` is the one that they all share.
    """
    style, pages = context.style, []
    side = Typesetter(context, SIDE - 2 * PADDING)
    later, waiting = list(sheet.put_off), list(sheet.sections)
    text = [block for section in sheet.sections for block in section.text]
    listed: set[str] = set()
    for index, (fit, heading) in enumerate(sheet.pages):
        last, drawn = index == len(sheet.pages) - 1, [panel.diagram for panel in fit.panels]
        here = [s for s in waiting if last or (s.diagrams and s.diagrams[0] in drawn)]
        waiting = [section for section in waiting if not any(section is other for other in here)]
        column = SideColumn(style, fit.area, fit.block)
        strips, units = side_of(side, here, listed, column, later)
        if last and not text and units and isinstance(units[-1][0], Steps) and column.beside:
            # They come back to the side column if the diagrams leave them no better place.
            text = units.pop()
        details = [detail for panel in fit.panels for detail in panel.details]
        units[:0] = [[detail] for detail in details]
        for unit in units:
            lone = unit[0] if len(unit) == 1 and isinstance(unit[0], Diagram) else None
            panel = detail_panel(context, lone) if lone else None
            if panel and lone in details and (fuller := in_a_gap(fit, panel, near=True)):
                fit = fuller
            elif fuller_side := column.holding(strips + side.set(unit)):
                strips = fuller_side
            elif (panel and (fuller := in_a_gap(fit, panel))) or (
                panel and (smaller := reduced(panel)) and (fuller := in_a_gap(fit, smaller))
            ):
                fit = fuller
            else:
                later += unit
        if last and (fuller := _with_all(fit, [block for block in text if isinstance(block, Diagram)])):
            fit, text = fuller, [block for block in text if not isinstance(block, Diagram)]
        items = [
            *fill(heading.strips(context), complex(style.area.left, style.area.top), style.area.height)[0]
        ]
        if last and (later or text):
            narrow = side.set(text) if not later and _is_short(text) else []
            beside = column.holding(strips + narrow) if narrow else None
            # Long steps read better in wide columns under the diagrams, but no better in a narrow one.
            brief = beside and depth(narrow) < _BRIEF_TEXT and room_beneath(context, fit) < BLANK_BAND
            wide = column.beside and not brief
            if wide and (shared := share(context, fit, later + text, has_a_place=bool(beside))):
                fit, later, text = shared.fit, [], []
                items += shared.items
            elif beside:
                strips, text = beside, []
            elif wide and not (held or later) and (begun := begun_beneath(context, fit, text)):
                (fit, more), text = begun
                items += more
        marks = tuple(Bookmark(section.heading, 1) for section in here if section.heading)
        ruled = column.beside and not fit.block
        pages.append((UnframedPage((*items, *column.items(strips)), ruled, marks), fit))
    if waiting:
        later += all_results(context, waiting) + [block for section in waiting for block in section.side]
    blocks = held + later + text
    after = text_pages(context, blocks, title if held else sheet.title, large=not pages)
    if pages and after[1:] and not (held or later) and _is_sparse(context, after[-1:]):
        # A few lines run on to another page. The side column may save it, by taking the first steps.
        fuller_side = strips + side.set(text[:1])
        if isinstance(text[0], Steps) and column.holds(fuller_side):
            fewer = text_pages(context, text[1:], sheet.title)
            if len(fewer) < len(after):
                pages[-1] = pages[-1][0]._replace(items=(*items, *column.items(fuller_side))), fit
                after, text = fewer, text[1:]
    continued = any(isinstance(block, Steps) and block.numbers for block in later + text)
    # Results, details and a statement that were put off must stay next to their own page.
    waits = not (continued or sheet.put_off or any(isinstance(block, Diagram | Table) for block in later))
    if more_follow and pages and waits and _is_sparse(context, after):
        after, held = [], held + [_named(block, sheet) for block in later + text]
    else:
        held = []
    homes = _pages_of_details(later, after)
    return [
        _with_diagrams(page, fit, {detail: len(pages) - index + k for detail, k in homes.items()})
        for index, (page, fit) in enumerate(pages)
    ] + after, held


def _is_sparse(context: SheetContext, pages: Sequence[UnframedPage]) -> bool:
    """Whether the text takes no more than the left half of one page."""
    middle = context.style.frame.centre.real
    return len(pages) == 1 and bounds(pages[0].items, context.style.font).right < middle + GUTTER


def _named(block: Block, sheet: Sheet) -> Block:
    """Steps that stand apart from their diagram say whose they are."""
    if isinstance(block, Steps) and block.heading == "Steps":
        return replace(block, heading=sheet.sections[0].heading)
    return block


def _with_all(fit: Fit, details: Sequence[Diagram]) -> Fit | None:
    """The page with all these in its gaps, or None if one is left over."""
    fuller: Fit | None = fit
    for detail in details:
        panel = detail_panel(fit.panels[0].context, detail)
        fuller = in_a_gap(fuller, panel) if fuller and panel else None
    return fuller


def _pages_of_details(blocks: Sequence[Block], pages: Sequence[UnframedPage]) -> dict[Diagram, int]:
    """The index of the page that each enlargement among the blocks was set on."""
    details = [block for block in blocks if isinstance(block, Diagram) and block.called]
    views = {detail.view for detail in details}
    found = (k for k, page in enumerate(pages) for group in groups(page.items) if group.view in views)
    return dict(zip(details, found, strict=False))


def _is_short(text: Sequence[Block]) -> bool:
    """Whether it is worth trying to save a page by setting the text in the side column."""
    return len(text) <= 6 and not any(isinstance(block, Diagram | Picture | Table) for block in text)


def _with_diagrams(page: UnframedPage, fit: Fit, ahead: Mapping[Diagram, int]) -> UnframedPage:
    """Each is labelled within its own share of the page. `ahead` tells how many pages on a detail is."""
    shifts = fit.packing.shifts
    placed = [panel.hull.moved(shift) for panel, shift in zip(fit.panels, shifts, strict=True)]
    others = [*placed, hull_of(fit.packing.heading.corners)]
    finished: list[Item] = []
    for panel, hull, shift, cell in zip_longest(fit.panels, placed, shifts, fit.packing.cells):
        for detail in filter(ahead.__contains__, panel.details):
            panel.figure.reword(detail.called, f"{detail.called},\n{pages_on(ahead[detail])}")
        limits = limits_of(fit.area)
        if not fit.packing.taken:
            limits += [hull.parting(other)[1] for other in others if other is not hull]
        elif panel is fit.panels[0]:
            for box in (*fit.packing.taken, *fit.packing.cells[1:]):
                panel.figure.obstacles.add_box(box.grown(1.5).moved(-shift))
        own = [(way, reach - (shift * way.conjugate()).real) for way, reach in limits]
        # A linkage that is alone on its page may be drawn on anywhere.
        if panel.diagram.blank and (fit.panels[1:] or not panel.figure.items):
            panel.outline(cell and cell.moved(-shift), own[:4] if cell else own)
        finished.append(panel.finish(own).moved(shift))
    return page._replace(items=(*page.items, *finished), refers=bool(ahead))


def text_pages(
    context: SheetContext, blocks: Sequence[Block], title: str = "", large: bool = False
) -> list[UnframedPage]:
    """Pages of text in columns, each under the title: `large` for the first page of something."""
    area, count, width = columns_of(context.style)
    parts = [Typesetter(context, width).set(part) for part in under_headings(blocks)]
    strips = [strip for part in parts for strip in part]
    if area.height - FOOTER < depth(strips) < _LOOSELY * count * area.height:
        # There may be room to start each column with a heading.
        whole = [strip._replace(keep=strip is not part[-1]) for part in parts for strip in part]
        fit = all(depth(part) < area.height - 2 * FOOTER for part in parts)
        if fit and len(unframed := _flowed(context, whole, area, count, title, large)) == 1:
            return unframed
    unframed = _flowed(context, strips, area, count, title, large)
    if unframed[1:] and any(strip.rather for strip in strips):
        loose = [strip._replace(keep=False) if strip.rather else strip for strip in strips]
        unframed = min(unframed, _flowed(context, loose, area, count, title, large), key=len)
    if unframed[1:]:
        unframed = min(unframed, _flowed(context, tightened(strips), area, count, title, large), key=len)
    return unframed


def _flowed(
    context: SheetContext, strips: list[Strip], area: Box, count: int, title: str, large: bool
) -> list[UnframedPage]:
    pitch, unframed = (area.width + GUTTER) / count, list[UnframedPage]()
    while strips:
        heading = title_strips(context, title, area.width) if title else []
        if title and (unframed or not large):
            line = wrap(emboldened((Piece(title),)), area.width, BODY, context.style.font)[0]
            heading = Typesetter(context, area.width).lines(
                line, BODY, context.style.construction._replace(layer="text", width=0)
            )
        items, _ = fill(heading, complex(area.left, area.top + 1), area.height)
        top = area.top - depth(heading) - bool(heading)
        for column in range(count):
            floor = area.bottom + (FOOTER if column == count - 1 else 0.0)
            more, strips = fill(strips, complex(area.left + column * pitch, top), top - floor)
            items += more
        unframed.append(UnframedPage(tuple(items)))
    return unframed
