"""Pages of text in columns: on as few as will hold it, and then spread so that none is half empty."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from kinedraft.sheets.layout.columns import GUTTER, columns_of
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage
from kinedraft.sheets.layout.heading import title_strips
from kinedraft.sheets.layout.strips import Strip, Typesetter, column_of, depth, fill, levelled, tightened
from kinedraft.sheets.section import Block, Equation, Picture, SheetContext
from kinedraft.sheets.style import BODY
from kinedraft.sheets.text.rich import Piece, emboldened, wrap

_ZOOMS = 1.25, 1.125  # of the lettering: from 8 points to 10, or 9
_FULLEST = 0.92  # of the columns, that larger lettering is expected to fill

Column = list[Strip]


class ColumnText:
    """Each page stands under the title, which is `large` on the first page of something."""

    def __init__(
        self, context: SheetContext, blocks: Sequence[Block], title: str = "", large: bool = False
    ) -> None:
        self.context, self.blocks, self.title = context, blocks, title
        self._area, self._count, self._width = columns_of(context.style)
        self._headings = self._heading(large), self._heading(False)
        strips = self._set(1.0)
        self._columns = self._dealt(strips)
        if self.length > 1:
            loose = [strip._replace(keep=False) if strip.rather else strip for strip in strips]
            self._columns = min(
                self._columns, self._dealt(loose), self._dealt(tightened(strips)), key=self._pages
            )

    @property
    def length(self) -> int:
        return self._pages(self._columns)

    @property
    def is_sparse(self) -> bool:
        """Whether its last page would be no more than half full."""
        return 0 < len(self._columns) - self._count * (self.length - 1) <= self._count // 2

    def pages(self) -> list[UnframedPage]:
        return self._bound(self._columns)

    def spread(self) -> list[UnframedPage]:
        """In larger lettering if there is room, and with the columns of the last page about level."""
        if not self._columns or any(isinstance(block, Picture) and block.leads for block in self.blocks):
            return self.pages()  # stages are sized to fill their columns
        columns = self._columns
        room = sum(self._height(index) for index in range(self._count * self.length))
        used = sum(map(depth, columns))
        prose = sum(strip.before + strip.height for column in columns for strip in column if strip.prose)
        # Larger formulae would have to be broken.
        for zoom in () if any(isinstance(block, Equation) for block in self.blocks) else _ZOOMS:
            # Short lines do not break again, so the text grows by less than the square.
            if used + prose * (zoom**1.7 - 1) <= _FULLEST * room:
                larger = self._dealt(self._set(zoom))
                if self._pages(larger) == self.length:
                    columns = larger
                    break
        last = self._count * (self.length - 1)
        strips = list(columns[last])
        for before, column in pairwise(columns[last:]):
            strips += column[1:] if column[0] is before[-1].heads else column  # less a table's repeated heads
        level = levelled(strips, [self._height(last + k) for k in range(self._count)])
        return self._bound(columns[:last] + level if level else columns)

    def _set(self, zoom: float) -> list[Strip]:
        return Typesetter(self.context, self._width, zoom).set(self.blocks)

    def _pages(self, columns: Sequence[Column]) -> int:
        return -(-len(columns) // self._count)

    def _heading(self, large: bool) -> list[Strip]:
        context, width = self.context, self._area.width
        if not self.title or large:
            return title_strips(context, self.title, width) if self.title else []
        line = wrap(emboldened((Piece(self.title),)), width, BODY, context.style.font)[0]
        grey = context.style.construction._replace(layer="text", width=0)
        return Typesetter(context, width).lines(line, BODY, grey)

    def _top(self, page: int) -> float:
        heading = self._headings[bool(page)]
        return self._area.top - depth(heading) - bool(heading)

    def _height(self, index: int) -> float:
        page, column = divmod(index, self._count)
        return self._top(page) - self._area.bottom - FOOTER * (column == self._count - 1)

    def _dealt(self, strips: list[Strip]) -> list[Column]:
        columns: list[Column] = []
        while strips:
            column, strips = column_of(strips, self._height(len(columns)))
            columns.append(column)
        return columns

    def _bound(self, columns: Sequence[Column]) -> list[UnframedPage]:
        area, pages = self._area, []
        for page in range(self._pages(columns)):
            items, _ = fill(self._headings[bool(page)], complex(area.left, area.top + 1), area.height)
            for k, column in enumerate(columns[page * self._count :][: self._count]):
                items += fill(column, complex(area.left + k * (self._width + GUTTER), self._top(page)), 1e3)[
                    0
                ]
            pages.append(UnframedPage(tuple(items)))
        return pages
