"""A diagram at one scale, with its caption: measured cheaply, and labelled only once it has a place."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from kinedraft.page.bounds import around
from kinedraft.page.items import BLACK, UNTAGGED, WHITE, Group, Pen
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import Limit
from kinedraft.sheets.layout.hull import Hull, hull_of, hull_reaching, limits_of
from kinedraft.sheets.scales import round_scale, scale_bar, scale_statement
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.sheets.style import BODY, HEADING, SMALL
from kinedraft.sheets.text.rich import Piece, emboldened, measure, wrap

_LINE = 4.6
_SHRINKS = 6
_WIDEST = 62.0  # a caption may be, under a narrower diagram


class Uncaptioned(NamedTuple):
    """A drawing without its caption, and with its labels not yet placed."""

    figure: Figure
    hull: Hull


def _drawn(context: SheetContext, diagram: Diagram, scale: float) -> Uncaptioned:
    figure = context.figure(scale)
    diagram.draw(figure)
    figure.tag, figure.window = UNTAGGED, None
    return Uncaptioned(figure, hull_of(figure.outline()))


class Panel:
    def __init__(
        self,
        context: SheetContext,
        diagram: Diagram,
        scale: float,
        letter: str = "",
        drawn: Uncaptioned | None = None,
    ) -> None:
        """`drawn` is that of another panel with the same drawing at this scale."""
        self.context, self.diagram, self.scale = context, diagram, scale
        self.drawn = drawn or _drawn(context, diagram, scale)
        self.figure = self.drawn.figure.copy()
        box, lettered = self.drawn.hull.box, len(self.figure.obstacles.boxes)
        top = complex(box.centre.real, box.bottom - 0.7)
        _caption(self.figure, diagram, letter, top, max(box.width, _WIDEST))
        caption = [corner for words in self.figure.obstacles.boxes[lettered:] for corner in words.corners]
        reaches = hull_of(caption or [box.centre]).reaches
        self.hull = hull_reaching(list(map(max, self.drawn.hull.reaches, reaches)))

    @cached_property
    def details(self) -> Sequence[Diagram]:
        return self.diagram.details(self.scale) if self.diagram.details else ()

    def finish(self, limits: Sequence[Limit] = ()) -> Group:
        diagram = self.diagram
        items = self.figure.finish(limits)
        if lost := self.figure.unplaced:
            where = self.context.spell.plain(diagram.title) or diagram.view
            self.context.notices.append(
                f"{where}: there is no room for the label{'s' if len(lost) > 1 else ''} {', '.join(lost[:8])}"
                f"{', ...' if len(lost) > 8 else ''}. Larger paper may help: --paper A3."
            )
        return Group(diagram.view, self.scale if diagram.extent and diagram.to_scale else 0.0, items)


def render(
    context: SheetContext, diagram: Diagram, scale: float | None = None, width: float | None = None
) -> Group:
    """One finished diagram, lying where its own coordinates put it. Its labels keep within `width`."""
    free = not (scale or diagram.scale)
    panel = Panel(
        context, diagram, scale or diagram.scale or scale_within(diagram, width or context.style.area.height)
    )
    # Dimensions and labels lie outside a diagram's extent.
    for _ in range(_SHRINKS if free and width and diagram.extent and not diagram.to_scale else 0):
        if panel.hull.box.width > (width or 0) - 2:
            panel = Panel(context, diagram, 1.1 * panel.scale)
    if width is None:
        return panel.finish()
    box = panel.hull.box
    spare = max(width - box.width, 0.0) / 2
    return panel.finish(
        limits_of(box._replace(left=box.left - spare, right=box.right + spare, top=box.top + 6))
    )


def scale_within(diagram: Diagram, width: float) -> float:
    least = longer_side(diagram) / min(width - 16, diagram.most)
    return 1.0 if not least else round_scale(least) if diagram.to_scale else least


def longer_side(diagram: Diagram) -> float:
    box = around(diagram.extent)
    return max(box.width, box.height)


def _caption(figure: Figure, diagram: Diagram, letter: str, top: complex, width: float) -> None:
    spell, font = figure.spell, figure.style.font
    at = top + 1j * (_LINE - HEADING)
    if diagram.title:
        title = emboldened(spell.rich(f"({letter}) " if letter else "", diagram.title))
        for line in wrap(title, width, HEADING, font):
            at -= 1j * _LINE
            figure.text(at * figure.scale, line, size=HEADING, layer="caption")
    if diagram.extent and diagram.to_scale:
        at -= 1j * _LINE
        _scale(figure, diagram, at)
        at -= 3.2j
    if note := spell.sentences([*figure.notes, diagram.note]):
        for line in wrap(note, width, SMALL, font):
            at -= 3.8j
            figure.text(at * figure.scale, line, layer="caption")


def _scale(figure: Figure, diagram: Diagram, middle: complex) -> None:
    """The statement of the scale, and beside it the bar."""
    scale, font = figure.scale, figure.style.font
    statement = scale_statement(scale, diagram.dimension, figure.spell)
    length, amount = scale_bar(scale, diagram.dimension, figure.spell.units)
    words = max(measure(statement, BODY, font), font.width(diagram.unit_note, SMALL) + 1)
    end = middle + (words - length) / 2 - 1.5
    figure.text(end * scale, statement, size=BODY, align=1, layer="caption")
    if diagram.unit_note:
        figure.text((end - 1 - 3.3j) * scale, diagram.unit_note, align=1, layer="caption")
    zero = end + 3 + 0.7j
    for half, fill in enumerate((BLACK, WHITE)):
        left, right = zero + half * length / 2, zero + (half + 1) * length / 2
        corners = (left, right, right + 0.9j, left + 0.9j)
        figure.line([corner * scale for corner in corners], Pen("caption", 0.18), True, fill)
    figure.text((zero - 2.8j) * scale, "0", layer="caption")
    figure.text((zero + length - 2.8j) * scale, (Piece(amount),), align=0.85, layer="caption")
