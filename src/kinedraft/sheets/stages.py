"""A construction as a strip of stages: the diagram so far, its new lines picked out, over their steps."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from kinedraft.board.board import Instruction
from kinedraft.page.bounds import around, bounds
from kinedraft.page.items import WHITE, Group, Item, Shape, Text, moved, shapes
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import at_stage
from kinedraft.sheets.layout.columns import columns_of, rule_across
from kinedraft.sheets.layout.panels import Panel, longer_side
from kinedraft.sheets.layout.strips import STEP_SIZE, sentence
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.section import (
    LEAST_SIDE,
    Block,
    Diagram,
    Heading,
    Paragraph,
    Picture,
    Section,
    SheetContext,
    Steps,
)
from kinedraft.sheets.style import SMALL
from kinedraft.solution.catalogue import METHODS

_SKETCH = 34.0  # the longer side of the mechanism, in millimetres
_TALLEST = 0.28  # of the page, that a figure is
_GAP = 4.0
_LETTERS = 14.0  # that labels usually add to a figure's width
_PALE = "#8c8c8c"
_STACKED = 1.5  # the zoom from which a polygon may stand under its mechanism
_GROWTH = 1.2
_DEEPEST = 0.75  # of the page, so that a column can hold one under its headings


def with_stages(context: SheetContext, section: Section, zoom: float = 1.0) -> Section:
    """The section and its sequel, with a strip of stages for each construction that can have one.

    `zoom` makes the figures larger or smaller than usual, as far as their labels allow.
    """
    strips = [block for diagram in section.diagrams for block in _in_phases(context, diagram, zoom)]
    sequel = [with_stages(context, part, zoom) for part in section.sequel]
    section = _in_place_of_steps(context, section, zoom)
    return replace(section, text=[*section.text, *strips], sequel=sequel)


class _StageFigures:
    """A finished diagram, reduced to fit a column."""

    def __init__(self, context: SheetContext, diagram: Diagram, side: float, zoom: float) -> None:
        self.context, self.width, font = context, columns_of(context.style).width, context.style.font
        self.guide, room = None, self.width
        if diagram.dimension != "length":
            # A polygon's lines are parallel or perpendicular to links, so the mechanism stands beside it.
            self.guide = _mechanism(context, min(zoom, 1.1))
            room -= (bounds([self.guide], font).width + _GAP) * (zoom < _STACKED)
        if diagram.details and diagram.view != "space":
            diagram = _unringed(diagram)
        self.group = _reduced(context, diagram, side, room, zoom)
        self.whole = bounds([self.group], font)
        self.fits = (
            self.whole.width <= self.width and self.whole.height <= _DEEPEST * context.style.area.height
        )

    def note(self) -> Paragraph:
        guided = self.guide and any(shape.tag.guide for shape in shapes(self.group.items))
        new = "New lines, and the links that give their directions," if guided else "New lines"
        how = "green" if self.context.style.options.colour else "heavy"
        words = (
            f"The stages are not to scale, so lengths are those of the full-size diagram. {new} are {how}:"
        )
        return Paragraph(words, size=SMALL)

    def picture(self, drawn: Sequence[Item], new: Iterable[Shape]) -> Picture:
        """Each keeps the finished diagram's place across the column, so that the eye can run down them."""
        font, shown = self.context.style.font, self.group._replace(items=tuple(drawn))
        items: list[Item] = [rule_across(self.context, self.width)]
        spare, top = self.width - self.whole.width, -2.0
        left = spare / 2
        if self.guide:
            sketch = bounds([self.guide], font)
            inked = _picked_out(self.context, self.guide, {shape.tag.guide for shape in new} - {""})
            margin = max((spare - sketch.width - _GAP) / 4, 0.0)
            items += moved([inked], complex(margin - sketch.left, top - sketch.top))
            if sketch.width + _GAP <= spare:
                left = spare - margin
            else:
                top -= sketch.height + _GAP
        items += moved([shown], complex(left - self.whole.left, top - bounds([shown], font).top))
        return Picture(items, leads=True)


def _in_phases(context: SheetContext, diagram: Diagram, zoom: float) -> list[Block]:
    """The steps stay beside the full-size diagrams, and each stage gives the number of its own."""
    if not diagram.phases or not (figures := _StageFigures(context, diagram, LEAST_SIDE, zoom)).fits:
        return []
    blocks: list[Block] = [Heading(f"{context.spell.plain(diagram.title)}, stage by stage"), figures.note()]
    waiting, earlier = list(shapes(figures.group.items)), list[Shape]()
    for phase in diagram.phases:
        new = [shape for shape in waiting if phase.draws(shape.tag)]
        waiting = [shape for shape in waiting if not phase.draws(shape.tag)]
        if new:
            inked = at_stage(new, new[0].tag.method, phase.step, phase.step, context.style.green)
            blocks += [
                figures.picture([*earlier, *inked], new),
                Paragraph(phase.words, f"{phase.step}.", STEP_SIZE),
            ]
            earlier += [_faded(context, shape) for shape in new]
    return blocks


def _unringed(diagram: Diagram) -> Diagram:
    """Seen through a window, a diagram rings no part for a detail, which the strip would not have."""

    def draw(figure: Figure) -> None:
        figure.window = diagram.extent[0], 3 * longer_side(diagram)
        diagram.draw(figure)

    return replace(diagram, draw=draw)


def _in_place_of_steps(context: SheetContext, section: Section, zoom: float) -> Section:
    """If its steps build up one diagram."""
    steps = next((block for block in (*section.text, *section.side) if isinstance(block, Steps)), None)
    own = [diagram for diagram in section.diagrams if steps and diagram.view == steps.method]
    if steps is None or steps.numbers or len(own) != 1 or not own[0].extent:
        return section
    figures = _StageFigures(context, own[0], max(LEAST_SIDE, 0.8 * own[0].least), zoom)
    stages = _stages(context.solved.board.written(steps.method), figures.group)
    if len(stages) < 2 or not figures.fits:
        return section
    blocks: list[Block] = [Heading(f"{section.heading}, stage by stage")]
    blocks += [Paragraph(steps.opening, size=STEP_SIZE)] if steps.opening else []
    blocks += [figures.note()] + [block for stage in stages for block in _stage(context, figures, stage)]
    text = [part for block in section.text for part in (blocks if block is steps else [block])]
    side = [block for block in section.side if block is not steps]
    return replace(section, side=side, text=text if len(side) == len(section.side) else [*text, *blocks])


def _mechanism(context: SheetContext, zoom: float) -> Group:
    mechanism, frames = context.solved.mechanism, context.solved.space.frames
    draw = partial(draw_mechanism, mechanism=mechanism, frames=frames, numbers=False, drive=False)
    diagram = Diagram("mechanism", "", draw, mechanism_places(mechanism, frames))
    # Pivots and guides reach well beyond the points, so an upright one starts smaller.
    box = around(diagram.extent)
    return _reduced(
        context, diagram, _SKETCH * (0.8 if box.height > box.width else 1), 1.4 * _SKETCH + _LETTERS, zoom
    )


def _reduced(context: SheetContext, diagram: Diagram, side: float, widest: float, zoom: float) -> Group:
    """As small as leaves room for every label, and none for a detail to show."""
    bare, box = replace(diagram, title="", note="", to_scale=False), around(diagram.extent)
    most = _TALLEST * context.style.area.height
    usual, largest = (
        longer_side(bare) / max(box.width / (widest - _LETTERS), box.height / (most * by))
        for by in (zoom, max(zoom, 1.1))
    )
    side = min(zoom * side, usual)
    while True:
        scale = longer_side(bare) / min(side, largest)
        figure = Panel(context, bare, scale).figure
        items = figure.finish()
        if (over := bounds(items, context.style.font).width - widest) > 0:
            side = usual = largest = min(side, largest) * (widest - 1) / (widest + over)
            widest += 1.0  # so that this ends, even if the labels alone are too wide
        elif figure.unplaced and side < largest:
            side *= _GROWTH
        elif side < usual and diagram.details and diagram.details(scale):
            side = min(side * _GROWTH, usual)
        else:
            return Group(f"{diagram.view}-stage", 0.0, items)


def _stages(steps: Sequence[Instruction], group: Group) -> list[list[Instruction]]:
    """A step that only measures goes with the one before it."""
    drawing = {(shape.tag.method, shape.tag.number) for shape in shapes(group.items) if _is_line(shape)}
    stages: list[list[Instruction]] = []
    drawn = False
    for step in steps:
        draws = (step.method, step.number) in drawing
        if not stages or (draws and drawn):
            stages.append([])
        stages[-1].append(step)
        drawn = drawn or draws
    return stages


def _is_line(shape: Shape) -> bool:
    return not isinstance(shape, Text) and (shape.pen.layer != "point" or shape.tag.number > 1)


def _stage(context: SheetContext, figures: _StageFigures, steps: Sequence[Instruction]) -> Iterator[Block]:
    method, first, last = steps[0].method, steps[0].number, steps[-1].number
    new = (s for s in shapes(figures.group.items) if s.tag.method == method and first <= s.tag.number <= last)
    yield figures.picture(_so_far(context, figures.group, method, first, last).items, new)
    for step in steps:
        if step.sentences:
            yield Paragraph(sentence(context.spell, step), f"{step.number}.", STEP_SIZE)


def _picked_out(context: SheetContext, guide: Group, links: set[str]) -> Group:
    def inked(shape: Shape) -> Shape:
        if shape.tag.link not in links:
            return _faded(context, shape)
        return shape._replace(pen=shape.pen._replace(colour=context.style.green))

    return guide._replace(items=tuple(map(inked, shapes(guide.items))))


def _faded(context: SheetContext, shape: Shape) -> Shape:
    return _paled(shape) if context.style.options.colour else _thinned(shape)


def _so_far(context: SheetContext, group: Group, method: str, first: int, last: int) -> Group:
    items: list[Item] = []
    for shape in shapes(group.items):
        tag = shape.tag
        if tag.method == method and tag.number >= first:
            items += at_stage([shape], method, first, last, context.style.green)
        elif not tag.method or list(METHODS).index(tag.method) <= list(METHODS).index(method):
            items.append(_faded(context, shape))
    return group._replace(items=tuple(items))


def _thinned(shape: Shape) -> Shape:
    return shape._replace(pen=shape.pen._replace(width=min(shape.pen.width, 0.18)))


def _paled(shape: Shape) -> Shape:
    """Its own colour would compete with that of the new lines."""
    pen = shape.pen._replace(colour="#5f5f5f" if isinstance(shape, Text) else _PALE)
    if getattr(shape, "fill", WHITE) == shape.pen.colour:
        return shape._replace(pen=pen, fill=_PALE)  # type: ignore[call-arg]
    return shape._replace(pen=pen)
