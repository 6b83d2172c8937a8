"""A page whose diagrams are placed: it takes what else it has room for, and then they are labelled."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from kinedraft.page.bounds import Box
from kinedraft.page.document import Bookmark
from kinedraft.page.items import Item
from kinedraft.sheets.layout.fitting import Fit
from kinedraft.sheets.layout.frame import UnframedPage, pages_on
from kinedraft.sheets.layout.gaps import detail_panel, in_a_gap, reduced
from kinedraft.sheets.layout.heading import PageHeading
from kinedraft.sheets.layout.hull import cut_to, hull_of, limits_of
from kinedraft.sheets.layout.packing import INSET
from kinedraft.sheets.layout.side import SideColumn, side_of, taken_by
from kinedraft.sheets.layout.spare import Shared, begun_in_a_strip, leaves_a_blank, share
from kinedraft.sheets.layout.strips import Strip, Typesetter, depth, fill
from kinedraft.sheets.section import Block, Diagram, Paragraph, Picture, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import PADDING, SIDE, SMALL

_BRIEF_TEXT = 85.0  # millimetres deep in the side column
_ROUND_ROOM = 14.0  # of a room that has no cell


class DiagramPage:
    def __init__(self, context: SheetContext, fit: Fit, heading: PageHeading) -> None:
        self.context, self.fit, area = context, fit, context.style.area
        self.column = SideColumn(context.style, fit.area, fit.block)
        self.details_ahead: Mapping[Diagram, int] = {}  # how many pages on each is, that found no room here
        self._items = fill(heading.strips(context), complex(area.left, area.top), area.height)[0]
        self._lettered = [fit.packing.heading, *taken_by(context.style, fit.block)]
        self._side = Typesetter(context, SIDE - 2 * PADDING)
        self._strips: list[Strip] = []
        self._kept: list[Strip] = []  # room at the end of the side column
        self._bookmarks: tuple[Bookmark, ...] = ()
        self.refers = False

    def take_results(
        self, sections: Sequence[Section], listed: set[str], later: list[Block]
    ) -> list[list[Block]]:
        """Gives the parts that may follow them. Rows that do not fit are added to `later`."""
        self._bookmarks = tuple(Bookmark(section.heading, 1) for section in sections if section.heading)
        self._strips, units = side_of(self._side, sections, listed, self.column, later)
        return units

    def take_asides(self, units: Sequence[Sequence[Block]], will_refer: bool = False) -> list[Block]:
        """The diagrams' details, and then these parts of the side column. Gives what is left over."""
        self._kept = self._side.set([_reference("The acceleration diagram is", 1)]) * will_refer
        details = [detail for panel in self.fit.panels for detail in panel.details]
        left: list[Block] = []
        for unit in (*([detail] for detail in details), *units):
            lone = unit[0] if len(unit) == 1 and isinstance(unit[0], Diagram) else None
            panel = detail_panel(self.context, lone) if lone else None
            placed = (
                (panel and lone in details and self._becomes(in_a_gap(self.fit, panel, near=True)))
                or self.take_beside(unit)
                or (panel and self._becomes(in_a_gap(self.fit, panel)))
                or (panel and (smaller := reduced(panel)) and self._becomes(in_a_gap(self.fit, smaller)))
            )
            left += () if placed else unit
        self._kept = []
        return left

    def take_beside(self, blocks: Sequence[Block]) -> bool:
        return self._take_strips(self._set_beside(blocks))

    def _take_strips(self, strips: list[Strip]) -> bool:
        fuller = self.column.holding(self._strips + strips + self._kept)
        self._strips = fuller[: len(fuller) - len(self._kept)] if fuller else self._strips
        return bool(fuller)

    def _set_beside(self, blocks: Sequence[Block]) -> list[Strip]:
        """Steps have a line for each sentence, unless they would then need another page."""
        steps = any(isinstance(block, Steps) for block in blocks)
        return (self._by_sentences(blocks) if steps else []) or self._side.set(blocks)

    def _by_sentences(self, blocks: Sequence[Block]) -> list[Strip]:
        strips = Typesetter(self.context, self._side.width, by_sentences=True).set(blocks)
        return strips if self.column.holding(self._strips + strips + self._kept) else []

    def take_figures(self, text: list[Block]) -> list[Block]:
        """All the figures in the text, or none of them. Gives what is left of it."""
        fuller: Fit | None = self.fit
        for figure in (block for block in text if isinstance(block, Diagram)):
            panel = fuller and detail_panel(self.context, figure)
            fuller = in_a_gap(fuller, panel) if fuller and panel else None
        return [block for block in text if not isinstance(block, Diagram)] if self._becomes(fuller) else text

    def take_text(self, later: list[Block], text: list[Block]) -> bool:
        """All of it, or none. Long steps read better in wide columns, but no better in a narrow one."""
        narrow = self._set_beside(text) if not later and _is_short(text) else []
        beside = self.column.holding(self._strips + narrow) if narrow else None
        brief = beside and depth(narrow) < _BRIEF_TEXT and not leaves_a_blank(self.context, self.fit)
        if (
            self.column.beside
            and not brief
            and (shared := share(self.context, self.fit, later + text, bool(beside)))
        ):
            self.take_shared(shared)
            return True
        if beside and self.column.beside and not self._by_sentences(text) and self.take_in_two(text):
            return True  # rather than as one dense column
        self._strips = beside or self._strips
        return bool(beside)

    def take_shared(self, shared: Shared) -> None:
        self.fit = shared.fit
        self._items += shared.items
        self._lettered += filter(None, [shared.corner])

    def take_rest(self, text: list[Block]) -> bool:
        """The end of a text that has begun on this page, if the side column holds it."""
        return _is_short(text) and self.take_beside(text)

    def take_in_two(self, text: list[Block]) -> bool:
        """All of a short text: its start under the diagrams, and its end in the side column."""
        begun = begun_in_a_strip(self.context, self.fit, text) if _is_short(text) else None
        if not (begun and self.take_beside(begun[1])):
            return False
        self.take_shared(begun[0])
        return True

    def refer(self, what: str, ahead: int) -> None:
        """Say, under the results, that something is so many pages on."""
        self.refers |= self.take_beside([_reference(what, ahead)])

    def _becomes(self, fit: Fit | None) -> bool:
        self.fit = fit or self.fit
        return bool(fit)

    def finished(self) -> UnframedPage:
        labelled = self._labelled()
        for panel in (panel for panel in self.fit.panels if panel.unnoted):
            where = f"In ({panel.letter}):" if panel.letter else "In the figure:"
            self.take_beside([Paragraph(self.context.spell.sentences([where, *panel.unnoted]), size=SMALL)])
        items = (*self._items, *self.column.items(self._strips), *labelled)
        ruled = self.column.beside and not self.fit.block
        rings = tuple(
            p.diagram.view for p in self.fit.panels if any(d in self.details_ahead for d in p.details)
        )
        return UnframedPage(items, ruled, self._bookmarks, self.refers or bool(rings), rings=rings)

    def _labelled(self) -> list[Item]:
        """Each diagram is labelled within its own share of the page."""
        panels, packing, ahead = self.fit.panels, self.fit.packing, self.details_ahead
        placed = [panel.hull.moved(shift) for panel, shift in zip(panels, packing.shifts, strict=True)]
        others = [*placed, *(hull_of(box.corners) for box in self._lettered)]
        finished: list[Item] = []
        for panel, hull, shift, cell in zip_longest(panels, placed, packing.shifts, packing.cells):
            for detail in filter(ahead.__contains__, panel.details):
                panel.figure.reword(detail.called, f"{detail.called},\n{pages_on(ahead[detail])}")
            limits = limits_of(self.fit.area if panel.diagram.blank else self.fit.area.grown(-1.0))
            if not packing.taken:
                limits += [hull.parting(other)[1] for other in others if other is not hull]
            elif panel is panels[0]:
                for box in (*packing.taken, *packing.cells[1:]):
                    panel.figure.obstacles.add_box(box.grown(1.5).moved(-shift))
            own = [(way, reach - (shift * way.conjugate()).real) for way, reach in limits]
            if panel.diagram.blank and cell:
                panel.fill(cell.moved(-shift))
                panel.outline(cut_to(cell.moved(-shift).grown(1.5), own[:4]))
            elif panel.diagram.blank and panels[1:]:
                panel.outline(cut_to(panel.hull.box.grown(_ROUND_ROOM), own))
            elif panel.diagram.blank:
                panel.outline([at - shift for at in _round_the_heading(self.fit.area, packing.heading)])
            finished.append(panel.finish(own).moved(shift))
        return finished


def _reference(what: str, ahead: int) -> Paragraph:
    return Paragraph(f"{what} on {pages_on(ahead)}.", size=SMALL)


def _round_the_heading(area: Box, heading: Box) -> list[complex]:
    """The corners of all the rest of the area."""
    (left, bottom, right, top), notch = area.grown(-0.5), heading.grown(INSET)
    beside = [(right, top), (notch.right, top), (notch.right, notch.bottom)]
    upper = beside if notch.right < right else [(right, notch.bottom)]
    return [complex(*at) for at in ((left, bottom), (right, bottom), *upper, (left, notch.bottom))]


def _is_short(text: Sequence[Block]) -> bool:
    """Whether it is worth trying to save a page by setting the text in the side column."""
    return len(text) <= 6 and not any(isinstance(block, Diagram | Picture | Table) for block in text)
