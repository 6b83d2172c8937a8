"""From sections to pages: diagrams beside their results, then the text in columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kinedraft.page.items import groups
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.layout.columns import columns_of
from kinedraft.sheets.layout.diagram_page import DiagramPage
from kinedraft.sheets.layout.frame import UnframedPage
from kinedraft.sheets.layout.panels import finished_within
from kinedraft.sheets.layout.planning import Sheet, plan
from kinedraft.sheets.layout.side import (
    all_results,
)
from kinedraft.sheets.layout.spare import begun_anywhere
from kinedraft.sheets.layout.text_pages import ColumnText
from kinedraft.sheets.section import (
    Block,
    Diagram,
    Equation,
    Picture,
    Section,
    SheetContext,
    Steps,
    Table,
)
from kinedraft.sheets.text.rich import Rich
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS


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
        columns = ColumnText(
            context, held + later + text, sheets[0].title if held else sheet.title, not drawn
        )
        if drawn and not (held or later or sheet.in_text):
            columns = _without_a_stub(drawn[-1], columns)
        pages += drawn
        sparse = columns.length == 1 and columns.is_sparse
        if more_follow and drawn and sparse and _may_wait(sheet, later, text):
            held += [_named(block, sheet) for block in later + text]
            waiting += [(drawn[-1], len(pages) - 1)] if text else []
            if sheet is sheets[0] and context.solved.mechanism.loading:
                _refer_to(sheets[1].sections[0], drawn[0], len(drawn))
            continue
        after = columns.spread()
        homes = _pages_of([block for block in later if isinstance(block, Diagram) and block.called], after)
        for index, page in enumerate(drawn):
            page.details_ahead = {detail: len(drawn) - index + k for detail, k in homes.items()}
        what = _what_follows(later + text, sheet) if drawn else ""
        for polygon, k in _pages_of([panel.diagram for panel in sheet.in_text], after).items():
            if what == "The steps are" and not k:
                what = f"The steps and the {polygon.view} diagram are"
            else:
                drawn[-1].refer(f"The {polygon.view} diagram is", k + 1)
        if what:
            drawn[-1].refer(what, 1)
        if drawn and more_follow and sheet is sheets[0]:
            _refer_to(sheets[1].sections[0], drawn[0], len(drawn) + len(after))
        if drawn[1:] and not drawn[0].refers:
            drawn[0].refer("The solution continues", 1)
        for page, place in waiting:
            page.refer("The steps are", len(pages) - place)
        pages, held, waiting = [*pages, *after], [], []
    return [page.finished() if isinstance(page, DiagramPage) else page for page in pages]


def _diagram_pages(
    context: SheetContext, sheet: Sheet, more_follow: bool
) -> tuple[list[DiagramPage], list[Block], list[Block]]:
    """Its pages of diagrams; what their side columns could not hold; and the rest of its text."""
    pages = [DiagramPage(context, fit, heading) for fit, heading in sheet.pages]
    later, waiting = list(sheet.put_off), list(sheet.sections)
    text, untold = list[Block](), list(sheet.sections)
    listed: set[str] = set()
    for page in pages:
        last, drawn = page is pages[-1], [panel.diagram.draw for panel in page.fit.panels]
        here = [s for s in waiting if last or (s.diagrams and s.diagrams[0].draw in drawn)]
        waiting = [section for section in waiting if not any(section is other for other in here)]
        while untold and not any(untold[0] is section for section in waiting):
            text += _text_of(context, sheet, untold.pop(0))
        units = page.take_results(here, listed, later)
        if last and not text and units and isinstance(units[-1][0], Steps) and page.column.beside:
            # They come back to the side column if the diagrams leave them no better place.
            text = units.pop()
        later += page.take_asides(units, will_refer=bool(sheet.in_text) or not last)
        ahead = [] if last else [panel.diagram for panel in pages[pages.index(page) + 1].fit.panels[:1]]
        told = False
        if (
            not (last or later)
            and page.column.beside
            and (begun := begun_anywhere(context, page.fit, text, False))
        ):
            shared, text = begun
            page.take_shared(shared)
            told = any(isinstance(block, Steps) and block.numbers for block in text)
        polygon = next((f"{each.view} diagram" for each in ahead if each.view in POLYGONS), "")
        if told:
            page.refer(f"The steps continue after the {polygon or 'figure'},", 1)
        elif polygon:
            page.refer(f"The {polygon} is", 1)
    if not pages:
        later += all_results(context, waiting) + [block for section in waiting for block in section.side]
        return pages, later, [block for section in waiting for block in section.text]
    page = pages[-1]
    text = text if sheet.in_text else page.take_figures(text)
    if not (later or text) or page.take_text(later, text):
        return pages, [], []
    if later or not page.column.beside:
        return pages, later, text
    if begun := begun_anywhere(context, page.fit, text, True):
        shared, rest = begun
        if rest and page.take_rest(rest):
            rest = []
        if not (more_follow and (columns := ColumnText(context, rest)).length == 1 and columns.is_sparse):
            page.take_shared(shared)
            text = rest
    elif page.take_in_two(text):
        text = []
    return pages, later, text


def _refer_to(following: Section, page: DiagramPage, ahead: int) -> None:
    if following.heading:
        loaded = {*page.context.methods} - {*INSTANT_DIAGRAMS} in ({"forces"}, {"forces", "lever"})
        page.refer(
            "The forces are worked out" if loaded else f"The next part, “{following.heading}”, is", ahead
        )


def _what_follows(rest: Sequence[Block], sheet: Sheet) -> str:
    """The words that send the reader on to the `rest` of a sheet's text, if that has steps or working."""
    whole = [block for section in sheet.sections for block in (*section.side, *section.text)]
    for kind, are, go_on in (
        (Steps, "steps are", "steps continue"),
        (Equation, "working is", "working continues"),
    ):
        if left := [block for block in rest if isinstance(block, kind)]:
            first = next((block for block in whole if isinstance(block, kind)), None)
            return f"The {are if left[0] is first else go_on}"
    return ""


def _text_of(context: SheetContext, sheet: Sheet, section: Section) -> Iterator[Block]:
    for panel in sheet.in_text:
        if panel.diagram in section.diagrams:
            yield Picture([finished_within(panel, columns_of(context.style).width)])
    yield from section.text


def _without_a_stub(page: DiagramPage, text: ColumnText) -> ColumnText:
    """Where a few lines run on to another page, the side column may save it by taking the first steps."""
    if text.length > 1 and text.is_sparse and isinstance(text.blocks[0], Steps):
        fewer = ColumnText(page.context, text.blocks[1:], text.title)
        if fewer.length < text.length and page.take_beside(text.blocks[:1]):
            return fewer
    return text


def _may_wait(sheet: Sheet, later: Sequence[Block], text: Sequence[Block]) -> bool:
    """Steps that have begun, and results, details or a statement that were put off, follow their own page."""
    begun = any(isinstance(block, Steps) and block.numbers for block in (*later, *text))
    return not (
        begun or sheet.put_off or sheet.in_text or any(isinstance(block, Diagram | Table) for block in later)
    )


def _named(block: Block, sheet: Sheet) -> Block:
    """Steps that stand apart from their diagram say whose they are."""
    if isinstance(block, Steps) and block.heading == "Steps":
        return replace(block, heading=sheet.sections[0].heading)
    return block


def _pages_of(diagrams: Sequence[Diagram], pages: Sequence[UnframedPage]) -> dict[Diagram, int]:
    """The index of the page that each was set on."""
    views = {diagram.view for diagram in diagrams}
    found = (k for k, page in enumerate(pages) for group in groups(page.items) if group.view in views)
    return dict(zip(diagrams, found, strict=False))
