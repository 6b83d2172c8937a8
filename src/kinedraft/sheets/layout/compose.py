"""From sections to pages: diagrams beside their results, then the text in columns."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from kinedraft.page.bounds import Box, around, bounds
from kinedraft.page.items import groups
from kinedraft.sheets.accuracy import crank_length, least_crank
from kinedraft.sheets.layout.columns import GUTTER, columns_of
from kinedraft.sheets.layout.diagram_page import DiagramPage
from kinedraft.sheets.layout.fitting import Fit, Fitter
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage
from kinedraft.sheets.layout.heading import PageHeading, heading_shapes, title_strips
from kinedraft.sheets.layout.panels import longer_side
from kinedraft.sheets.layout.side import (
    all_results,
    area_above,
    band_for_results,
    under_headings,
)
from kinedraft.sheets.layout.spare import begun_at_the_left, begun_beneath
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.layout.strips import Strip, Typesetter, depth, fill, tightened
from kinedraft.sheets.section import (
    LEAST_SIDE,
    Block,
    Diagram,
    Heading,
    Paragraph,
    Section,
    SheetContext,
    Steps,
    Table,
    with_sequels,
)
from kinedraft.sheets.style import BODY
from kinedraft.sheets.text.rich import Piece, Rich, emboldened, wrap

_LOOSELY = 0.75  # of a page of text

Placed = tuple[Fit, PageHeading]


@dataclass
class Sheet:
    """Sections that share their pages, with the diagrams placed but not yet labelled."""

    sections: list[Section]
    title: str
    statement: Rich = ()
    pages: list[Placed] = field(default_factory=list)
    put_off: list[Block] = field(default_factory=list)  # what must wait for the columns of text


def compose(
    context: SheetContext, sections: Sequence[Section], title: str, statement: Rich = ()
) -> list[UnframedPage]:
    return pages_of(context, plan(context, sections, title, statement))


def pages_of(context: SheetContext, sheets: Sequence[Sheet]) -> list[UnframedPage]:
    """Label the diagrams of a plan and set its text, which can be done only once."""
    pages: list[DiagramPage | UnframedPage] = []
    held: list[Block] = []  # text that would leave a page half empty, and waits for more
    waiting: list[tuple[DiagramPage, int]] = []  # the pages that it belongs to, with their places
    for sheet in sheets:
        more_follow = sheet is not sheets[-1]
        drawn, later, text = _diagram_pages(context, sheet, more_follow)
        after = text_pages(context, held + later + text, sheets[0].title if held else sheet.title, not drawn)
        if drawn and after[1:] and not (held or later):
            after = _without_a_stub(drawn[-1], text, after, sheet.title)
        homes = _pages_of_details(later, after)
        for index, page in enumerate(drawn):
            page.details_ahead = {detail: len(drawn) - index + k for detail, k in homes.items()}
        pages += drawn
        if more_follow and drawn and _may_wait(sheet, later, text) and _is_sparse(context, after):
            held += [_named(block, sheet) for block in later + text]
            waiting += [(drawn[-1], len(pages) - 1)] if text else []
        else:
            for page, place in waiting:
                page.refer_to_steps(len(pages) - place)
            pages, held, waiting = [*pages, *after], [], []
    return [page.finished() if isinstance(page, DiagramPage) else page for page in pages]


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
        if not (waiting[1:] or sheet.pages):
            page = _with_caption_aside(fitters, waiting[0], page, sheet.title, statement)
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
    wanted = diagram.scale or crank / least_crank(diagram.view)
    scale, box = usual[0].panels[0].scale if usual else math.inf, around(diagram.extent)
    room = fitters[0].area
    if diagram.dimension != "length" or scale <= wanted * 1.001 or not diagram.to_scale:
        return usual
    if not (wanted and box.width / wanted < room.width and room.height / 2 < box.height / wanted):
        return usual
    page = _best_page(fitters, [replace(diagram, aside=True)], title, statement)
    return page if page and page[0].panels[0].scale < scale else usual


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


def _diagram_pages(
    context: SheetContext, sheet: Sheet, more_follow: bool
) -> tuple[list[DiagramPage], list[Block], list[Block]]:
    """Its pages of diagrams; what their side columns could not hold; and the rest of its text."""
    pages = [DiagramPage(context, fit, heading) for fit, heading in sheet.pages]
    later, waiting = list(sheet.put_off), list(sheet.sections)
    text = [block for section in sheet.sections for block in section.text]
    listed: set[str] = set()
    for page in pages:
        last, drawn = page is pages[-1], [panel.diagram for panel in page.fit.panels]
        here = [s for s in waiting if last or (s.diagrams and s.diagrams[0] in drawn)]
        waiting = [section for section in waiting if not any(section is other for other in here)]
        units = page.take_results(here, listed, later)
        if last and not text and units and isinstance(units[-1][0], Steps) and page.column.beside:
            # They come back to the side column if the diagrams leave them no better place.
            text = units.pop()
        later += page.take_asides(units)
    if not pages:
        later += all_results(context, waiting) + [block for section in waiting for block in section.side]
        return pages, later, text
    page = pages[-1]
    text = page.take_figures(text)
    if not (later or text) or page.take_text(later, text):
        return pages, [], []
    if later or not page.column.beside:
        return pages, later, text
    if begun := begun_beneath(context, page.fit, text) or begun_at_the_left(context, page.fit, text):
        shared, rest = begun
        if rest and shared.corner and page.take_rest(rest):
            rest = []
        if not (more_follow and _is_sparse(context, text_pages(context, rest))):
            page.take_shared(shared)
            text = rest
    return pages, later, text


def _without_a_stub(
    page: DiagramPage, text: list[Block], after: list[UnframedPage], title: str
) -> list[UnframedPage]:
    """Where a few lines run on to another page, the side column may save it by taking the first steps."""
    if isinstance(text[0], Steps) and _is_sparse(page.context, after[-1:]):
        fewer = text_pages(page.context, text[1:], title)
        if len(fewer) < len(after) and page.take_beside(text[:1]):
            return fewer
    return after


def _may_wait(sheet: Sheet, later: Sequence[Block], text: Sequence[Block]) -> bool:
    """Steps that have begun, and results, details or a statement that were put off, follow their own page."""
    begun = any(isinstance(block, Steps) and block.numbers for block in (*later, *text))
    return not (begun or sheet.put_off or any(isinstance(block, Diagram | Table) for block in later))


def _is_sparse(context: SheetContext, pages: Sequence[UnframedPage]) -> bool:
    """Whether the text takes no more than the left half of one page."""
    middle = context.style.frame.centre.real
    return len(pages) == 1 and bounds(pages[0].items, context.style.font).right < middle + GUTTER


def _named(block: Block, sheet: Sheet) -> Block:
    """Steps that stand apart from their diagram say whose they are."""
    if isinstance(block, Steps) and block.heading == "Steps":
        return replace(block, heading=sheet.sections[0].heading)
    return block


def _pages_of_details(blocks: Sequence[Block], pages: Sequence[UnframedPage]) -> dict[Diagram, int]:
    """The index of the page that each enlargement among the blocks was set on."""
    details = [block for block in blocks if isinstance(block, Diagram) and block.called]
    views = {detail.view for detail in details}
    found = (k for k, page in enumerate(pages) for group in groups(page.items) if group.view in views)
    return dict(zip(details, found, strict=False))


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
