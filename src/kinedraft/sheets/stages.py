"""A construction as a strip of stages: the diagram so far, its new lines picked out, beside their steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from kinedraft.board.board import Instruction
from kinedraft.page.bounds import Box, bounds
from kinedraft.page.items import WHITE, Group, Item, Shape, Text, moved, shapes
from kinedraft.sheets.drawing.marks import at_stage
from kinedraft.sheets.layout.columns import in_one_piece, rule_across
from kinedraft.sheets.layout.panels import Panel, longer_side
from kinedraft.sheets.layout.strips import sentence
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

_NARROWEST_TEXT = 48.0
_GAP = 4.0
_PALE = "#8c8c8c"
_GROWTH = 1.2
_DEEPEST = 0.75  # of the page, so that a column can hold one under its headings


def with_stages(context: SheetContext, section: Section, width: float) -> Section:
    """The section with stages in place of its list of steps, if they build up one diagram."""
    steps = next((block for block in (*section.text, *section.side) if isinstance(block, Steps)), None)
    own = [diagram for diagram in section.diagrams if steps and diagram.view == steps.method]
    if steps is None or steps.numbers or len(own) != 1 or not own[0].extent:
        return section
    group = _reduced(context, own[0], width)
    stages = _stages(context.solved.board.written(steps.method), group)
    box = bounds([group], context.style.font)
    if len(stages) < 2 or box.width > width or box.height > _DEEPEST * context.style.area.height:
        return section
    how = "green" if context.style.options.colour else "heavy"
    note = f"New lines are {how}. The stages are not to scale: lengths are those of the full-size diagram."
    first, *rest = (block for stage in stages for block in _stage(context, group, box, stage, width))
    opening = in_one_piece(context, [Paragraph(note, size=SMALL), first], width)
    blocks: list[Block] = [Heading(f"{section.heading}, stage by stage"), opening, *rest]
    text = [part for block in section.text for part in (blocks if block is steps else [block])]
    side = [block for block in section.side if block is not steps]
    return replace(section, side=side, text=text if len(side) == len(section.side) else [*text, *blocks])


def _reduced(context: SheetContext, diagram: Diagram, width: float) -> Group:
    """As small as leaves room for every label, and none for a detail to show."""
    bare = replace(diagram, title="", note="", to_scale=False)
    side, largest = (
        max(LEAST_SIDE + 2, 0.8 * diagram.least),
        min(width - 24, 0.62 * context.style.area.height),
    )
    while True:
        scale = longer_side(bare) / min(side, largest)
        figure = Panel(context, bare, scale).figure
        items = figure.finish()
        if side >= largest or not (figure.unplaced or (diagram.details and diagram.details(scale))):
            return Group(f"{diagram.view}-stage", 0.0, items)
        side *= _GROWTH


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


def _stage(
    context: SheetContext, group: Group, box: Box, steps: Sequence[Instruction], width: float
) -> list[Block]:
    """Every stage keeps the finished diagram's place, so that the eye can run down the strip."""
    beside = width - box.width - _GAP >= _NARROWEST_TEXT
    left = 0.0 if beside else (width - box.width) / 2
    shown = _so_far(context, group, steps[0].method, steps[0].number, steps[-1].number)
    items = list(moved([shown], complex(left - box.left, -box.top - 2)))
    sentences = [Paragraph(sentence(context.spell, s), f"{s.number}.") for s in steps if s.sentences]
    text = in_one_piece(context, sentences, width - (box.width + _GAP) * beside)
    corner = complex(box.width + _GAP, -1.5) if beside else -1j * (box.height + 3)
    whole = Picture([rule_across(context, width), *items, *moved(text.items, corner)])
    if bounds(whole.items, context.style.font).height <= _DEEPEST * context.style.area.height:
        return [whole]
    return [Picture([rule_across(context, width), *items]), *sentences]


def _so_far(context: SheetContext, group: Group, method: str, first: int, last: int) -> Group:
    items: list[Item] = []
    for shape in shapes(group.items):
        tag = shape.tag
        if tag.method == method and tag.number >= first:
            items += at_stage([shape], method, first, last, context.style.green)
        elif not tag.method or list(METHODS).index(tag.method) <= list(METHODS).index(method):
            items.append(_paled(shape) if context.style.options.colour else _thinned(shape))
    return group._replace(items=tuple(items))


def _thinned(shape: Shape) -> Shape:
    return shape._replace(pen=shape.pen._replace(width=min(shape.pen.width, 0.18)))


def _paled(shape: Shape) -> Shape:
    """Its own colour would compete with that of the new lines."""
    pen = shape.pen._replace(colour="#5f5f5f" if isinstance(shape, Text) else _PALE)
    if getattr(shape, "fill", WHITE) == shape.pen.colour:
        return shape._replace(pen=pen, fill=_PALE)  # type: ignore[call-arg]
    return shape._replace(pen=pen)
