"""The pages of a question that have poles: as few as give each pole a linkage with a long crank beside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from kinedraft.page.bounds import Box
from kinedraft.sheets.accuracy import side_for_crank
from kinedraft.sheets.layout.compose import Sheet, note_scales, plan
from kinedraft.sheets.layout.fitting import EASY_HEADINGS, SQUEEZE, Fit, ladder
from kinedraft.sheets.layout.frame import FOOTER
from kinedraft.sheets.layout.heading import PageHeading, heading_shapes
from kinedraft.sheets.layout.interlocking import interlocked
from kinedraft.sheets.layout.packing import evenest, fit_plainly
from kinedraft.sheets.layout.panels import longer_side
from kinedraft.sheets.layout.side import area_above, block_for
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.section import LEAST_SIDE, Diagram, Section
from kinedraft.sheets.style import PADDING, SIDE
from kinedraft.sheets.text.rich import Rich

Placed = tuple[Fit, PageHeading]


class _Form(NamedTuple):
    """One way to divide a page between the diagrams and the lines for answers."""

    area: Box
    headings: dict[Box, PageHeading]
    interlocks: bool = False
    taken: Sequence[Box] = ()  # parts of the area
    block: float = 0.0  # the depth of the side column, if it is cut short


class PolePages:
    """`first` holds the lines for answers. Its diagrams are the given figure, and a room for each pole.

    They have no letters, since a room goes wherever the linkage leaves a place.
    """

    def __init__(self, store: PanelStore, first: Section, title: str, statement: Rich) -> None:
        self.store, self.context, self.first = store, store.context, first
        self.title, self.statement, self.continued = title, statement, f"{title}: continued"
        self.given, *self.rooms = first.diagrams
        self._whole = self.context.style.frame.grown(-PADDING)
        self._footer = self._at_the_side(self.context.style.frame.bottom, FOOTER)

    def sheets(self, again: Diagram, bare: Diagram | None) -> list[Sheet]:
        """None are given if no scale of the linkage leaves enough room.

        `again` is the linkage for a later page. A `bare` one, without dimensions, may replace the given one.
        """
        given, rooms = self.given, self.rooms
        for long_crank, scales in self._tiers():
            for count, figure in product(range(len(rooms), 0, -1), filter(None, [given, bare])):
                if page := self._page(figure, rooms[:count], scales, self._opening_forms()):
                    if not rooms[count:]:
                        return [self._sheet(page)]
                    no_larger = [scale for scale in scales if scale >= page[0].panels[0].scale]
                    if later := self._later(again, rooms[count:], no_larger):
                        return [self._sheet(page), self._sheet(later, True)]
            # Only for the sake of a long crank is the given figure left without a pole.
            for groups in ([rooms], [rooms[:1], rooms[1:]])[: len(rooms)] if long_crank else ():
                pages = [self._later(again, group, scales) for group in groups]
                if all(pages):
                    alone = Section("", [given], side=self.first.side, band=self.first.band)
                    opening = plan(self.context, [alone], self.title, self.statement, self.store)
                    return opening + [self._sheet(each, True) for each in pages if each]
        return []

    def _tiers(self) -> Iterator[tuple[bool, list[float]]]:
        """First all the scales that give a long crank, and then each smaller one by itself."""
        given, side = self.given, longer_side(self.given)
        if given.scale:
            yield True, [given.scale]
            return
        least = max(LEAST_SIDE, SQUEEZE * given.least)
        ample = side_for_crank(self.context.solved.mechanism, given.extent)
        scales = [s for s in ladder(self.context, [given], self._whole) if side / s >= least - 1e-6]
        if long := [s for s in scales if side / s >= ample - 1e-6]:
            yield bool(ample), long
        yield from ((False, [scale]) for scale in scales[len(long) :])

    def _opening_forms(self) -> Iterator[_Form]:
        context, style = self.context, self.context.style
        headings = heading_shapes(context, style.area, self.title, self.statement)
        yield _Form(style.area, headings)
        if block := block_for(context, self.first.side):
            taken = self._at_the_side(style.frame.top - block, block), self._footer
            yield _Form(self._whole, headings, True, taken, block)
        else:
            yield _Form(style.area, headings, True)
        if self.first.band:
            wide = area_above(style, self.first.band)
            headings = heading_shapes(context, wide, self.title, self.statement)
            yield from (_Form(wide, headings), _Form(wide, headings, True))

    def _later(self, linkage: Diagram, rooms: Sequence[Diagram], scales: Sequence[float]) -> Placed | None:
        headings = heading_shapes(self.context, self._whole, self.continued, ())
        plain = _Form(area_above(self.context.style, FOOTER), headings)
        return self._page(
            linkage, rooms, scales, iter([plain, _Form(self._whole, headings, True, [self._footer])])
        )

    def _at_the_side(self, bottom: float, depth: float) -> Box:
        right = self.context.style.frame.right
        return Box(right - SIDE, bottom, right, bottom + depth)

    def _page(
        self, linkage: Diagram, rooms: Sequence[Diagram], scales: Sequence[float], forms: Iterator[_Form]
    ) -> Placed | None:
        """Plainly at the largest scale that allows it, or interlocked at the smallest."""
        blanks = [self.store.panel(room, room.scale or 1.0, "") for room in rooms]
        hulls = [blank.hull for blank in blanks]
        for area, shapes, interlocks, taken, block in forms:
            headings = tuple(shapes)[: None if interlocks else EASY_HEADINGS]
            for scale in scales[-1:] if interlocks else scales:
                # Drawing is slow, so a guess at the linkage's room is tried first.
                guess = self.store.hull(linkage, scale, "")
                if interlocks:
                    hopeful = guess.box.width < area.width and guess.box.height < area.height - 10
                else:
                    hopeful = fit_plainly((guess, *hulls), area, headings)
                if not (hopeful and headings):
                    continue
                panel = self.store.panel(linkage, scale, "")
                if interlocks:
                    packing = interlocked(panel, [hull.box for hull in hulls], area, taken, headings)
                else:
                    packing = evenest([panel.hull, *hulls], area, headings)
                if packing:
                    return Fit([panel, *blanks], packing, area, block), shapes[packing.heading]
        return None

    def _sheet(self, page: Placed, later: bool = False) -> Sheet:
        note_scales(self.context, page[0])
        diagrams = [panel.diagram for panel in page[0].panels]
        section = Section("", diagrams, side=[] if later else self.first.side)
        return Sheet([section], self.continued if later else self.title, pages=[page])
