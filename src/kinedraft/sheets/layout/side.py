"""The side column, which holds the results: beside the diagrams, or cut into a band under them."""

from __future__ import annotations

from collections.abc import Sequence

from kinedraft.page.bounds import Box
from kinedraft.page.items import Item, Polyline
from kinedraft.sheets.layout.frame import FOOTER, footer_of
from kinedraft.sheets.layout.strips import Strip, Typesetter, depth, fill, tightened
from kinedraft.sheets.results import datum_note, results_table, speck_notes, swivel_notes, verdict
from kinedraft.sheets.section import Block, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import PADDING, SIDE, SMALL, Style
from kinedraft.solution.results import Result

_SHALLOWEST_BAND, _DEEPEST_BAND = 34, 70
_ONE_LINE = 4.0
_SHALLOWEST = 20.0  # of a part that is worth using


class SideColumn:
    """`area` is the room that the diagrams have. It passes under a column that is only a `block` deep."""

    def __init__(self, style: Style, area: Box, block: float = 0.0) -> None:
        self.style, self.block, frame = style, block, style.frame
        self.beside = bool(block) or area.right <= style.area.right
        self.top = frame.top if self.beside else area.bottom - PADDING
        count = 1 if self.beside else max(int(frame.width // SIDE), 2)
        pitch = (frame.width - SIDE) / max(count - 1, 1)
        height = self.top - frame.bottom - 2 * PADDING
        # The corner and depth of each part. The last stands over the footer.
        self._parts = [
            (
                complex(frame.right - SIDE + PADDING - pitch * back, self.top - PADDING),
                height - FOOTER * (not back),
            )
            for back in reversed(range(count))
        ]
        self.room = block - PADDING - 0.5 if block else self._parts[0][1]
        # In a band each full part loses some depth to a table's heads and to its break.
        self.whole_room = self.room if self.beside else max(count - 1, 1) * (height - 11)

    def holds(self, strips: Sequence[Strip]) -> bool:
        return depth(strips) <= self.room if self.beside else not self._filled(strips, _SHALLOWEST)[1]

    def holding(self, strips: list[Strip]) -> list[Strip] | None:
        """The strips, closed up if need be; None if they are too deep even so."""
        return strips if self.holds(strips) else next(filter(self.holds, [tightened(strips)]), None)

    def items(self, strips: Sequence[Strip]) -> list[Item]:
        frame = self.style.frame
        if self.block:
            corner = complex(frame.right - SIDE, frame.top - self.block)
            edge = Polyline((corner + 1j * self.block, corner, corner + SIDE), self.style.rule)
            return [edge, *self._filled(strips)[0]]
        rule = Polyline((complex(frame.left, self.top), complex(frame.right, self.top)), self.style.rule)
        items, left = self._filled(strips, level=True)
        return ([rule] if strips and not self.beside else []) + (self._filled(strips)[0] if left else items)

    def _filled(
        self, strips: Sequence[Strip], least: float = 0.0, level: bool = False
    ) -> tuple[list[Item], Sequence[Strip]]:
        """If `level`, a table that runs on starts as low as it began, under its heading."""
        items: list[Item] = []
        heading = strips[0].height + strips[1].before if level and strips[1:] and strips[0].opens else 0.0
        for corner, height in self._parts:
            if strips and max(strips[0].height, least) <= height:
                drop = heading if strips[0].heads else 0.0
                more, strips = fill(strips, corner - 1j * drop, height - drop)
                items += more
        return items, strips


def block_for(context: SheetContext, blocks: Sequence[Block]) -> float:
    """The depth of a side column that holds these and one more line; 0 if it leaves little room under it."""
    return _block_holding(context, Typesetter(context, SIDE - 2 * PADDING).set(blocks))


def block_for_results(context: SheetContext, sections: Sequence[Section]) -> float:
    """The same, for the results of some sections and all that stands under them."""
    side = Typesetter(context, SIDE - 2 * PADDING)
    strips, units = side_of(side, sections, set(), SideColumn(context.style, context.style.area), [])
    return _block_holding(context, tightened(strips + side.set([block for unit in units for block in unit])))


def shallowest_band(context: SheetContext, sections: Sequence[Section]) -> float:
    """One that holds them all and one more line, though the results run over several columns; else 0."""
    style, side = context.style, Typesetter(context, SIDE - 2 * PADDING)
    for band in range(_SHALLOWEST_BAND, _DEEPEST_BAND, 4):
        column, later = SideColumn(style, area_above(style, band)), list[Block]()
        strips, units = side_of(side, sections, set(), column, later)
        more = [*(block for unit in units for block in unit), Paragraph("…", size=SMALL)]
        if not later and column.holds(strips + side.set(more)):
            return band
    return 0.0


def _block_holding(context: SheetContext, strips: Sequence[Strip]) -> float:
    block = depth(strips) + _ONE_LINE + 2 * PADDING
    return block if block < context.style.frame.height - FOOTER - 2 * _SHALLOWEST else 0.0


def taken_by(style: Style, block: float) -> tuple[Box, ...]:
    """What a side column that is cut short, and the footer under it, take from the whole page."""
    footer, top = footer_of(style), style.frame.top
    return (footer._replace(bottom=top - block, top=top), footer) if block else ()


def band_for(context: SheetContext, blocks: Sequence[Block]) -> float:
    """The depth of a band that holds these blocks; 0 if it would take too much of the page."""
    style, side = context.style, Typesetter(context, SIDE - 2 * PADDING)
    units = [side.set(unit) for unit in under_headings(blocks)]
    strips, whole = [strip for unit in units for strip in unit], max(map(depth, units)) + 2 * PADDING + 1
    for band in range(min(int(whole), _DEEPEST_BAND), _DEEPEST_BAND + 1, 4):
        if SideColumn(style, area_above(style, band)).holds(strips):
            return band
    return 0.0


def band_for_results(context: SheetContext, section: Section) -> float:
    """The depth of a band that holds the results and their tick in one piece; 0 if that is too deep."""
    side = Typesetter(context, SIDE - 2 * PADDING)
    band = (
        depth(
            tightened(side_of(side, [section], set(), SideColumn(context.style, context.style.area), [])[0])
        )
        + 2 * PADDING
        + 0.5
    )
    return band if band <= _DEEPEST_BAND else 0.0


def under_headings(blocks: Sequence[Block]) -> list[list[Block]]:
    units: list[list[Block]] = []
    for block in blocks:
        if isinstance(block, Heading) or (isinstance(block, Steps) and block.heading) or not units:
            units.append([])
        units[-1].append(block)
    return units


def area_above(style: Style, band: float) -> Box:
    return style.frame._replace(bottom=style.frame.bottom + band).grown(-PADDING)


def all_results(context: SheetContext, sections: Sequence[Section]) -> list[Block]:
    groups = [section.results for section in sections]
    table: list[Block] = [Heading("Results"), results_table(context, groups)] if any(groups) else []
    return table + _verdict(context, sections, groups)


def _verdict(
    context: SheetContext, sections: Sequence[Section], groups: Sequence[Sequence[Result]]
) -> list[Paragraph]:
    checks = [check for section in sections for check in section.checks]
    rows = [row for group in groups for row in group]
    notes = datum_note(context, rows) + speck_notes(context, rows) + swivel_notes(context, rows)
    return verdict(context, checks, rows) + notes


def side_of(
    side: Typesetter, sections: Sequence[Section], listed: set[str], column: SideColumn, later: list[Block]
) -> tuple[list[Strip], list[list[Block]]]:
    """The results, which are set at once, and the parts that may follow them. `listed` rows are left out."""
    asked, groups = side.context.answers, []
    # A link that is asked for by another of its names would otherwise be listed twice.
    spelt = side.context.spell.rich
    symbols = [spelt(row.symbol) for section in sections for row in section.results if row.name in asked]
    for section in sections:
        rows = [*{result.name: result for result in section.results if result.name not in listed}.values()]
        rows = [row for row in rows if row.name in asked or spelt(row.symbol) not in symbols]
        groups += [[row for row in rows if (row.name in asked) is leading] for leading in (True, False)]
        listed.update(result.name for result in section.results)
    said = _verdict(side.context, sections, groups)
    units = [unit for section in sections for unit in under_headings(section.side)]
    if any(groups):
        closing = side.set(said)
        closing[:-1] = [strip._replace(keep=True) for strip in closing[:-1]]
        return _results_within(side, groups, closing, column, later), units
    agreed = all(check.ok for section in sections for check in section.checks)
    if agreed and units and any(isinstance(block, Table) for block in units[0]):
        # The method has a table of its own for the tick to stand under.
        return [], [[*units[0], *said], *units[1:]]
    return side.set([Heading("Check"), *said] if said else []), units


def _results_within(
    side: Typesetter, groups: list[list[Result]], closing: list[Strip], column: SideColumn, later: list[Block]
) -> list[Strip]:
    """As many rows as the side column holds; the rest are put off until later."""
    context = side.context
    put_off: list[list[Result]] = [[] for _ in groups]
    while True:
        strips = side.set([Heading("Results"), results_table(context, groups, side.width)]) + closing
        strips = strips if depth(strips) <= column.room else tightened(strips)
        over = depth(strips) - column.whole_room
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
