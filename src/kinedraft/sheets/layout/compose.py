"""From sections to pages: diagrams beside their results, then the text in columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from kinedraft.page.bounds import Box
from kinedraft.page.document import Bookmark
from kinedraft.page.items import Item
from kinedraft.sheets.layout.columns import GUTTER, columns_of
from kinedraft.sheets.layout.fitting import Fit, Fitter
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage
from kinedraft.sheets.layout.hull import hull_of, limits_of
from kinedraft.sheets.layout.panels import longer_side
from kinedraft.sheets.layout.spare import share
from kinedraft.sheets.layout.strips import Strip, Typesetter, depth, fill
from kinedraft.sheets.results import results_table, verdict
from kinedraft.sheets.section import (
    LEAST_SIDE,
    Block,
    Diagram,
    Heading,
    Paragraph,
    Picture,
    Section,
    SheetContext,
    Table,
)
from kinedraft.sheets.style import BODY, PADDING, SIDE, SMALL, TITLE
from kinedraft.sheets.text.rich import Piece, Rich, emboldened, wrap
from kinedraft.solution.results import Result

_DEEPEST_HEADING = 0.3  # of the page
_TITLE_LINES = 3


@dataclass
class Sheet:
    """Sections that share their pages, with the diagrams placed but not yet labelled."""

    sections: list[Section]
    title: str
    statement: Rich = ()
    pages: list[tuple[Fit, list[Strip]]] = field(default_factory=list)  # each with its heading
    put_off: list[Block] = field(default_factory=list)  # what must wait for the columns of text


def compose(
    context: SheetContext, sections: Sequence[Section], title: str, statement: Rich = ()
) -> list[UnframedPage]:
    return [page for sheet in plan(context, sections, title, statement) for page in _unframed(context, sheet)]


def plan(context: SheetContext, sections: Sequence[Section], title: str, statement: Rich = ()) -> list[Sheet]:
    """Place every diagram, and note its scale in the context."""
    sheets: list[Sheet] = []
    for section in sections:
        if sheets and section.joins:
            sheets[-1].sections.append(section)
        elif sheets:
            sheets.append(Sheet([section], f"{title}: {section.heading}" if title else section.heading))
        else:
            sheets.append(Sheet([section], title, statement))
    for sheet in sheets:
        _place(context, sheet)
    return sheets


def _place(context: SheetContext, sheet: Sheet) -> None:
    waiting = [diagram for section in sheet.sections for diagram in section.diagrams]
    fitter, statement = Fitter(context, waiting, context.style.area), sheet.statement
    while waiting:
        headings = _headings(context, sheet.title, statement)
        fit = fitter.page(waiting, list(headings)) if headings else None
        if fit is None and statement:
            sheet.put_off += [Heading("Problem"), Paragraph(statement)]
            statement = ()
            continue
        fit = fit or fitter.forced(waiting[0], list(headings))
        sheet.pages.append((fit, headings[fit.packing.heading]))
        for panel in fit.panels:
            context.scales.setdefault(panel.diagram.view, panel.scale)
            _warn_if_small(context, panel.diagram, panel.scale)
        waiting, statement = waiting[len(fit.panels) :], ()
    if statement:
        sheet.put_off.append(Paragraph(statement))


def _warn_if_small(context: SheetContext, diagram: Diagram, scale: float) -> None:
    side = longer_side(diagram) / scale
    if not (diagram.to_scale and 0 < side < LEAST_SIDE):
        return
    small = f"{context.spell.plain(diagram.title).lower()} is only {side:.2g} mm across, and hard to measure"
    if diagram.key and diagram.scale:
        context.notices.append(f"At the scale given the {small}.")
    elif not diagram.scale and not diagram.shares and diagram.least >= LEAST_SIDE:
        context.notices.append(f"The {small}. Larger paper may help.")


def _headings(context: SheetContext, title: str, statement: Rich) -> dict[Box, list[Strip]]:
    """The shapes that the title and statement can take: across the page, or over its first column."""
    area, shapes = context.style.area, {}
    for width in (area.width, 0.56 * area.width, 0.44 * area.width):
        typesetter = Typesetter(context, width)
        strips = title_strips(context, title, width) + (
            typesetter.lines(statement, BODY, before=0.6) if statement else []
        )
        if statement and depth(strips) > _DEEPEST_HEADING * area.height:
            break
        used = width if statement or len(strips) > 1 else context.style.font.width(title, TITLE, bold=True)
        shapes[Box(area.left, area.top - depth(strips), area.left + used + 1e-3 * width, area.top)] = strips
    return shapes


def title_strips(context: SheetContext, title: str, width: float) -> list[Strip]:
    lines = wrap((Piece(title, bold=True),), width - TITLE, TITLE, context.style.font)
    if len(lines) > _TITLE_LINES:
        lines = [*lines[: _TITLE_LINES - 1], (*lines[_TITLE_LINES - 1], Piece("…", bold=True))]
    return [strip for line in lines for strip in Typesetter(context, width).lines(line, TITLE)]


def _unframed(context: SheetContext, sheet: Sheet) -> list[UnframedPage]:
    style, unframed = context.style, []
    side = Typesetter(context, SIDE - 2 * PADDING)
    corner = complex(style.frame.right - SIDE + PADDING, style.area.top)
    room = style.frame.height - FOOTER - 2 * PADDING
    later, waiting = list(sheet.put_off), list(sheet.sections)
    text = [block for section in sheet.sections for block in section.text]
    listed: set[str] = set()
    for index, (fit, heading) in enumerate(sheet.pages):
        last, drawn = index == len(sheet.pages) - 1, [panel.diagram for panel in fit.panels]
        here = [s for s in waiting if last or (s.diagrams and s.diagrams[0] in drawn)]
        waiting = [section for section in waiting if not any(section is other for other in here)]
        strips = _results(side, here, listed, room, later)
        units = [section.side for section in here]
        units += [[detail] for p in fit.panels if p.diagram.details for detail in p.diagram.details(p.scale)]
        for unit in (part for blocks in units for part in _under_headings(blocks)):
            more = side.set(unit)
            if depth(strips + more) <= room:
                strips += more
            else:
                later += unit
        if last and not later and _is_short(text) and depth(strips + (more := side.set(text))) <= room:
            strips, text = strips + more, []
        items = [*fill(heading, complex(style.area.left, style.area.top), style.area.height)[0]]
        area = style.area
        if last and (later or text) and (shared := share(context, fit, later + text)):
            fit, area, later, text = shared.fit, shared.area, [], []
            items += shared.items
        items += _diagrams(context, fit, area) + fill(strips, corner, room)[0]
        marks = tuple(Bookmark(section.heading, 1) for section in here if section.heading)
        unframed.append(UnframedPage(tuple(items), True, marks))
    if waiting:
        later += _all_results(context, waiting) + [block for section in waiting for block in section.side]
    return unframed + text_pages(context, later + text, sheet.title, large=not unframed)


def _is_short(text: Sequence[Block]) -> bool:
    """Whether it is worth trying to save a page by setting the text in the side column."""
    return len(text) <= 6 and not any(isinstance(block, Diagram | Picture | Table) for block in text)


def _under_headings(blocks: Sequence[Block]) -> list[list[Block]]:
    units: list[list[Block]] = []
    for block in blocks:
        if isinstance(block, Heading) or not units:
            units.append([])
        units[-1].append(block)
    return units


def _all_results(context: SheetContext, sections: Sequence[Section]) -> list[Block]:
    groups = [section.results for section in sections]
    table: list[Block] = [Heading("Results"), results_table(context, groups)] if any(groups) else []
    return table + verdict(context, [check for section in sections for check in section.checks])


def _results(
    side: Typesetter, sections: Sequence[Section], listed: set[str], room: float, later: list[Block]
) -> list[Strip]:
    """As many rows as the side column holds; the rest are put off until later."""
    context, groups = side.context, []
    asked = {quantity.name for quantity in context.solved.problem.find}
    for section in sections:
        rows = {result.name: result for result in section.results if result.name not in listed}.values()
        groups += [[row for row in rows if (row.name in asked) is leading] for leading in (True, False)]
        listed.update(result.name for result in section.results)
    closing = side.set(verdict(context, [check for section in sections for check in section.checks]))
    if not any(groups):
        return closing
    put_off: list[list[Result]] = [[] for _ in groups]
    while True:
        strips = side.set([Heading("Results"), results_table(context, groups, side.width)]) + closing
        over = depth(strips) - room
        if over <= 0 or not any(groups):
            break
        if not any(put_off):
            closing = side.set([Paragraph("The table goes on after the diagrams.", size=SMALL)]) + closing
        for _ in range(min(int(over / 9) + 1, sum(map(len, groups)))):
            index = max(k for k, group in enumerate(groups) if group)
            put_off[index].insert(0, groups[index].pop())
    if any(put_off):
        later += [Heading("Results, continued"), results_table(context, put_off)]
    return strips


def _diagrams(context: SheetContext, fit: Fit, area: Box) -> list[Item]:
    """Each is labelled within its own share of the page."""
    shifts = fit.packing.shifts
    placed = [panel.hull.moved(shift) for panel, shift in zip(fit.panels, shifts, strict=True)]
    others = [*placed, hull_of(fit.packing.heading.corners)]
    groups: list[Item] = []
    for panel, hull, shift in zip(fit.panels, placed, shifts, strict=True):
        limits = limits_of(area.grown(1.5)) + [hull.parting(o)[1] for o in others if o is not hull]
        own = [(way, reach - (shift * way.conjugate()).real) for way, reach in limits]
        groups.append(panel.finish(own).moved(shift))
    return groups


def text_pages(
    context: SheetContext, blocks: Sequence[Block], title: str = "", large: bool = False
) -> list[UnframedPage]:
    """Pages of text in columns, each under the title: `large` for the first page of something."""
    area, count, width = columns_of(context.style)
    strips = Typesetter(context, width).set(blocks)
    unframed = _flowed(context, strips, area, count, title, large)
    if unframed[1:] and any(strip.rather for strip in strips):
        loose = [strip._replace(keep=False) if strip.rather else strip for strip in strips]
        unframed = min(unframed, _flowed(context, loose, area, count, title, large), key=len)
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
