"""A diagram at one scale, with its caption: measured cheaply, and labelled only once it has a place."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from kinedraft.page.bounds import Box, around
from kinedraft.page.items import UNTAGGED, Group, Pen, moved
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import Limit
from kinedraft.sheets.layout.caption import CLEAR, caption_of
from kinedraft.sheets.layout.hull import Hull, hull_of, limits_of, with_caption
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import Aside, Diagram, SheetContext
from kinedraft.sheets.text.rich import Rich

_SHRINKS = 6
_WIDEST = 62.0  # a caption may be, under a narrower diagram
_NARROW = 50.0
_LABEL_TO_CAPTION = 2.4
_OVER_CAPTION = 30.0
_DOTS = (0.3, 1.2)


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
        self.figure, self.letter = self.drawn.figure.copy(), letter
        self.unnoted: list[Rich] = []  # notes for labels, which the caption had no room for
        bare = self.drawn.hull
        width = _NARROW if diagram.aside == "narrowest" else max(bare.box.width, _WIDEST)
        self._caption_with = partial(caption_of, context, diagram, scale, letter, width=width)
        self._caption = self._caption_with(self.figure.notes)
        self._hung, self._lift = caption_place(bare, self._caption.box, diagram.aside), 0j
        self.hull = with_caption(bare, self._caption.box.moved(self._hung)) if self._caption.items else bare

    @cached_property
    def details(self) -> Sequence[Diagram]:
        return self.diagram.details(self.scale) if self.diagram.details else ()

    def ink(self, step: float) -> NDArray[np.complex128]:
        """Points on all that it draws and letters, about `step` apart."""
        obstacles, edges = self.figure.obstacles, list[tuple[complex, complex]]()
        # Nothing else may stand just over the caption, or it would seem to be that thing's.
        caption = self._caption.box._replace(top=_OVER_CAPTION)
        for box in (*obstacles.boxes, caption.moved(self._hung)):
            edges += pairwise(box.corners + box.corners[:1])
        starts, ends = np.concatenate((obstacles.ends, edges)).T
        counts = (abs(ends - starts) / step).astype(int) + 1
        line = np.repeat(np.arange(len(counts)), counts)
        along = np.arange(len(line)) - (counts.cumsum() - counts)[line]
        return np.append(self.figure.outline(), starts[line] + ((ends - starts) / counts)[line] * along)

    def fill(self, cell: Box) -> None:
        """Take a whole cell as a blank diagram's room, with the caption at its foot."""
        if not self.diagram.aside:
            self._hung = complex(cell.centre.real, cell.bottom + self._caption.box.height + 1)

    def outline(self, corners: list[complex]) -> None:
        """Mark out a blank diagram's room."""
        pen = Pen("frame", 0.25, self.context.style.grey, _DOTS)
        for start, end in pairwise(corners + corners[:1]):
            # A corner that another diagram reaches into is left open.
            if min(abs((end - start).real), abs((end - start).imag)) < 1e-6:
                self.figure.line((start * self.scale, end * self.scale), pen)

    def _add_note(self, limits: Sequence[Limit], note: Rich) -> bool:
        """For a label that found no clear place, if the caption can grow by so much."""
        if not self._caption.items or self.diagram.aside:
            return False
        notes = [*self.figure.notes, note]
        caption = self._caption_with(notes)
        box = caption.box.moved(self._hung)
        # At the foot of the page the whole diagram moves up, to make room for a new line.
        floor = max((-reach for way, reach in limits if way == -1j), default=box.bottom)
        lift = 1j * max(floor - box.bottom, 0.0)
        words = [box, *self.figure.obstacles.boxes] if lift else [box]
        corners = [
            *(at for each in words for at in each.corners),
            *(self.figure.outline().tolist() if lift else ()),
        ]
        if any(
            ((at + lift) * way.conjugate()).real > reach + 1e-6 for at in corners for way, reach in limits
        ):
            return False
        self._lift = lift
        self._caption, self.figure.notes = caption, notes
        return True

    def finish(self, limits: Sequence[Limit] = ()) -> Group:
        diagram = self.diagram
        above_caption = [(-1j, -self._hung.imag - _LABEL_TO_CAPTION)] if self._caption.items else []
        if diagram.aside:
            above_caption = []
            self.figure.obstacles.add_box(self._caption.box.moved(self._hung).grown(_LABEL_TO_CAPTION))

        def noted(note: Rich) -> None:
            if not self._add_note(limits, note):
                self.unnoted.append(note)

        drawn = self.figure.finish([*limits, *above_caption], noted)
        items = (*drawn, *moved(self._caption.items, self._hung))
        if lost := self.figure.unplaced:
            where = self.context.spell.plain(diagram.title) or diagram.view
            self.context.notices.append(
                f"{where}: there is no room for the label{'s' if len(lost) > 1 else ''} {', '.join(lost[:8])}"
                f"{', ...' if len(lost) > 8 else ''}. Larger paper may help: --paper A3."
            )
        group = Group(diagram.view, self.scale if diagram.extent and diagram.to_scale else 0.0, items)
        return group.moved(self._lift) if self._lift else group


def caption_place(figure: Hull, caption: Box, aside: Aside) -> complex:
    """The middle of a caption's top. Under a figure it goes no further to one side than the figure does."""
    foot, middle = figure.foot, figure.box.centre.real
    if aside:
        return _beside(figure, caption, aside)
    play = max(figure.box.width - caption.width, 0.0) / 2
    return complex(min(max(foot.real, middle - play), middle + play), foot.imag - CLEAR)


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
    return panel.finish() if width is None else finished_within(panel, width)


def finished_within(panel: Panel, width: float) -> Group:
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


def _beside(figure: Hull, caption: Box, aside: Aside) -> complex:
    box = figure.box
    steps = np.arange(0.0, box.width / 2 + caption.width, 2.0)
    rises = np.linspace(0.0, max(box.height - caption.height, 0.0), 1 if aside == "foot" else 12)
    places = (np.ravel([-steps, steps], "F") + 1j * rises[:, None]).ravel()
    places += complex(box.centre.real, box.bottom + caption.height)
    clear = places[figure.gaps_to(hull_of(caption.corners), places) >= CLEAR]
    return complex(clear[abs(clear.real - box.centre.real).argmin()])
