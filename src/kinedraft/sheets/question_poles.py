"""The pages of a question that have poles: as few as give each pole a linkage with a long crank beside it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from kinedraft.page.bounds import Box
from kinedraft.sheets.accuracy import LEAST_CRANK, crank_length
from kinedraft.sheets.layout.fitting import EASY_HEADINGS, ONE_OF_TWO, SQUEEZE, Fit, Placed, ladder
from kinedraft.sheets.layout.frame import FOOTER, footer_of
from kinedraft.sheets.layout.heading import PageHeading, heading_shapes
from kinedraft.sheets.layout.interlocking import interlocked
from kinedraft.sheets.layout.packing import BETWEEN, INSET, evenest, fit_plainly
from kinedraft.sheets.layout.panels import longer_side
from kinedraft.sheets.layout.planning import Sheet, note_scales, plan
from kinedraft.sheets.layout.side import area_above, band_for, block_for, taken_by
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.question_rooms import blank_room
from kinedraft.sheets.section import LEAST_SIDE, Block, Diagram, Section
from kinedraft.sheets.style import PADDING
from kinedraft.sheets.text.rich import Rich

_LEAST_WORKING = 30.0  # millimetres each way


class _Form(NamedTuple):
    """One way to divide a page between the diagrams and the lines for answers."""

    area: Box
    headings: dict[Box, PageHeading]
    interlocks: bool = False
    taken: Sequence[Box] = ()  # parts of the area
    block: float = 0.0  # the depth of the side column, if it is cut short


class PolePages:
    """`side` holds the lines for answers, and there is a room for each pole.

    The diagrams have no letters, since a room goes wherever the linkage leaves a place.
    """

    def __init__(
        self,
        store: PanelStore,
        given: Diagram,
        rooms: list[Diagram],
        side: list[Block],
        title: str,
        statement: Rich,
    ) -> None:
        self.store, self.context = store, store.context
        self.title, self.statement, self.continued = title, statement, f"{title}: continued"
        self.given, self.rooms, self.side = given, rooms, side
        self._crank = crank_length(self.context.solved.mechanism)
        self._whole = self.context.style.frame.grown(-PADDING)

    def sheets(self, again: Diagram, bare: Diagram | None) -> list[Sheet]:
        """None are given if no scale of the linkage leaves enough room.

        `again` is the linkage for a later page. A `bare` one, without dimensions, may replace the given one.
        """
        figures = [self.given, *filter(None, [bare])]
        figures.append(replace(figures[-1], aside="foot"))
        long, shorter = self._scales()
        one, two = partial(self._on_one, figures), partial(self._on_two, figures, again)
        ways = [(one, long), (two, long), (partial(self._apart, figures, again), long)]
        ways.append((partial(two, smaller=shorter), long))
        ways += [(way, [scale]) for scale in shorter for way in (one, two)]
        return next(filter(None, (way(scales) for way, scales in ways if scales)), [])

    def _scales(self) -> tuple[list[float], list[float]]:
        """Those that give a long crank, and the smaller ones."""
        given = self.given
        if given.scale:
            return [given.scale], []
        coarsest = longer_side(given) / max(LEAST_SIDE, SQUEEZE * given.least)
        scales = [
            s
            for s in ladder(self.context, [given], self._whole, 0.0 if self.rooms[1:] else ONE_OF_TWO)
            if s <= coarsest * (1 + 1e-6)
        ]
        long = [s for s in scales if not self._crank or self._crank / s >= LEAST_CRANK - 1e-6]
        return long, scales[len(long) :]

    @cached_property
    def _block(self) -> float:
        return block_for(self.context, self.side)

    @cached_property
    def _band(self) -> float:
        return band_for(self.context, self.side)

    @cached_property
    def _headings(self) -> dict[Box, PageHeading]:
        return heading_shapes(self.context, self.context.style.area, self.title, self.statement)

    def _on_one(self, figures: Sequence[Diagram], scales: list[float]) -> list[Sheet]:
        for figure in figures:
            if page := self._page(figure, self.rooms, scales, self._opening_forms()):
                return [self._sheet(page)]
        return []

    def _on_two(
        self, figures: Sequence[Diagram], again: Diagram, scales: list[float], smaller: Sequence[float] = ()
    ) -> list[Sheet]:
        """The linkage of the second page may take one of the `smaller` scales."""
        for figure in figures if self.rooms[1:] else ():
            if page := self._page(figure, self.rooms[:1], scales, self._opening_forms()):
                no_larger = [scale for scale in scales if scale >= page[0].panels[0].scale]
                tries = (
                    self._later(again, self.rooms[1:], each) for each in (no_larger, *([s] for s in smaller))
                )
                if later := next(filter(None, tries), None):
                    return [self._sheet(page), self._sheet(later, True)]
        return []

    def _apart(self, figures: Sequence[Diagram], again: Diagram, scales: list[float]) -> list[Sheet]:
        """The given figure has no pole beside it, which only a long crank is worth."""
        rooms = self.rooms
        for groups in ([rooms], [rooms[:1], rooms[1:]])[: len(rooms)] if self._crank else ():
            pages = [self._later(again, group, scales) for group in groups]
            if all(pages):
                later = [self._sheet(each, True) for each in pages if each]
                return self._alone(figures, scales) + later
        return []

    def _alone(self, figures: Sequence[Diagram], scales: list[float]) -> list[Sheet]:
        """A first page with no pole, and with a long crank too if it can have one."""
        for figure in figures:
            if page := self._page(figure, [], scales, self._opening_forms()):
                return [self._sheet(page)]
        section = Section("", [self.given], side=self.side, band=self._band)
        return plan(self.context, [section], self.title, self.statement, self.store)

    def _opening_forms(self) -> Iterator[_Form]:
        context, style = self.context, self.context.style
        headings = self._headings
        yield _Form(style.area, headings)
        if block := self._block:
            yield _Form(self._whole, headings, True, taken_by(style, block), block)
        else:
            yield _Form(style.area, headings, True)
        if self._band:
            wide = area_above(style, self._band)
            headings = heading_shapes(context, wide, self.title, self.statement)
            yield from (_Form(wide, headings), _Form(wide, headings, True))

    def _later(self, linkage: Diagram, rooms: Sequence[Diagram], scales: Sequence[float]) -> Placed | None:
        headings = heading_shapes(self.context, self._whole, self.continued, ())
        plain = _Form(area_above(self.context.style, FOOTER), headings)
        return self._page(
            linkage,
            rooms,
            scales,
            iter([plain, _Form(self._whole, headings, True, [footer_of(self.context.style)])]),
        )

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
                    hopeful = min(area.width - guess.box.width, area.height - guess.box.height) > 2 * INSET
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
                    return self._with_working(Fit([panel, *blanks], packing, area, block)), shapes[
                        packing.heading
                    ]
        return None

    def _with_working(self, fit: Fit) -> Fit:
        """What is left under the answers is a room too, or the side column would look broken off."""
        if not fit.block:
            return fit
        packing, (_, answers, footer) = fit.packing, fit.packing.taken
        free = Box(answers.left, footer.top, answers.right, answers.bottom).grown(-PADDING - INSET)
        beside = [cell.right + BETWEEN for cell in packing.cells if cell.bottom < free.top]
        free = free._replace(left=max([free.left, *beside]))
        if min(free.width, free.height) < _LEAST_WORKING:
            return fit
        packing = packing._replace(shifts=[*packing.shifts, free.centre], cells=[*packing.cells, free])
        working = self.store.panel(blank_room("Working"), 1.0, "")
        return fit._replace(panels=[*fit.panels, working], packing=packing)

    def _sheet(self, page: Placed, later: bool = False) -> Sheet:
        note_scales(self.context, page[0])
        diagrams = [panel.diagram for panel in page[0].panels]
        section = Section("", diagrams, side=[] if later else self.side)
        return Sheet([section], self.continued if later else self.title, pages=[page])
