"""A construction as a strip of stages: the diagram so far, its new lines picked out, over their steps."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from kinedraft.board.board import Instruction
from kinedraft.page.bounds import around, bounds
from kinedraft.page.items import WHITE, Group, Item, Shape, Text, moved, shapes
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import at_stage
from kinedraft.sheets.layout.columns import in_one_piece, rule_across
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
from kinedraft.solution.catalogue import LEVER, METHODS

_NARROWEST_TEXT = 48.0
_SKETCH = 32.0  # the longer side of the mechanism, in millimetres
_TALLEST = 0.3  # of the page, that a figure is
_GAP = 4.0
_PALE = "#8c8c8c"
_GROWTH = 1.2
_DEEPEST = 0.75  # of the page, so that a column can hold one under its headings


def with_stages(context: SheetContext, section: Section, width: float) -> Section:
    """The section and its sequel, with a strip of stages for each construction that can have one."""
    strips = [block for diagram in section.diagrams for block in _in_phases(context, diagram, width)]
    sequel = [with_stages(context, part, width) for part in section.sequel]
    section = _in_place_of_steps(context, section, width)
    return replace(section, text=[*section.text, *strips], sequel=sequel)


def _in_phases(context: SheetContext, diagram: Diagram, width: float) -> list[Block]:
    """The steps stay beside the full-size diagrams, and each stage gives the number of its own."""
    if not diagram.phases:
        return []
    group, font = _reduced(context, _unringed(diagram), LEAST_SIDE, width - 14), context.style.font
    whole, waiting = bounds([group], font), list(shapes(group.items))
    if whole.width > width:
        return []
    blocks: list[Block] = [Paragraph(_note(context, "New lines"), size=SMALL)]
    earlier: list[Shape] = []
    for phase in diagram.phases:
        new = [shape for shape in waiting if phase.draws(shape.tag)]
        waiting = [shape for shape in waiting if not phase.draws(shape.tag)]
        if not new:
            continue
        inked = at_stage(new, new[0].tag.method, phase.step, phase.step, context.style.green)
        shown = group._replace(items=(*earlier, *inked))
        box = bounds([shown], font)
        figure = moved([shown], complex((width - whole.width) / 2 - whole.left, -2.0 - box.top))
        words = in_one_piece(context, [Paragraph(phase.words, f"{phase.step}.", STEP_SIZE)], width)
        under = moved(words.items, -1j * (box.height + 3.5))
        blocks.append(Picture([rule_across(context, width), *figure, *under]))
        earlier += [_faded(context, shape) for shape in new]
    heading = Heading(f"{context.spell.plain(diagram.title)}, stage by stage")
    return [heading, in_one_piece(context, blocks[:2], width), *blocks[2:]]


def _unringed(diagram: Diagram) -> Diagram:
    """Seen through a window, a polygon rings no part for a detail, which the strip would not have."""

    def draw(figure: Figure) -> None:
        figure.window = diagram.extent[0], 3 * longer_side(diagram)
        diagram.draw(figure)

    return replace(diagram, draw=draw)


def _note(context: SheetContext, new: str) -> str:
    how = "green" if context.style.options.colour else "heavy"
    return f"{new} are {how}. The stages are not to scale: lengths are those of the full-size diagram."


def _in_place_of_steps(context: SheetContext, section: Section, width: float) -> Section:
    """If its steps build up one diagram."""
    steps = next((block for block in (*section.text, *section.side) if isinstance(block, Steps)), None)
    own = [diagram for diagram in section.diagrams if steps and diagram.view == steps.method]
    if steps is None or steps.numbers or len(own) != 1 or not own[0].extent:
        return section
    # A polygon's lines are parallel or perpendicular to links, so the mechanism stands beside it.
    guide = _mechanism(context) if own[0].dimension != "length" and steps.method != LEVER.name else None
    beside = bounds([guide], context.style.font).width + _GAP if guide else 0.0
    diagram = own[0] if own[0].dimension == "length" else _unringed(own[0])
    group = _reduced(context, diagram, max(LEAST_SIDE, 0.8 * own[0].least), width - beside - 14)
    stages = _stages(context.solved.board.written(steps.method), group)
    box = bounds([group], context.style.font)
    if len(stages) < 2 or box.width > width or box.height > _DEEPEST * context.style.area.height:
        return section
    note = _note(context, "New lines, and the links that give their directions," if guide else "New lines")
    first, *rest = (block for stage in stages for block in _stage(context, group, guide, stage, width))
    lead: list[Block] = [Paragraph(note, size=SMALL), *([Paragraph(steps.opening)] if steps.opening else [])]
    opening = in_one_piece(context, [*lead, first], width)
    blocks: list[Block] = [Heading(f"{section.heading}, stage by stage"), opening, *rest]
    text = [part for block in section.text for part in (blocks if block is steps else [block])]
    side = [block for block in section.side if block is not steps]
    return replace(section, side=side, text=text if len(side) == len(section.side) else [*text, *blocks])


def _mechanism(context: SheetContext) -> Group:
    mechanism, frames = context.solved.mechanism, context.solved.space.frames
    draw = partial(draw_mechanism, mechanism=mechanism, frames=frames, numbers=False, drive=False)
    diagram = Diagram("mechanism", "", draw, mechanism_places(mechanism, frames))
    return _reduced(context, diagram, _SKETCH, 1.5 * _SKETCH)


def _reduced(context: SheetContext, diagram: Diagram, side: float, widest: float) -> Group:
    """As small as leaves room for every label, and none for a detail to show."""
    bare, box = replace(diagram, title="", note="", to_scale=False), around(diagram.extent)
    most = _TALLEST * context.style.area.height
    largest = longer_side(bare) / max(box.width / widest, box.height / most)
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
    context: SheetContext, group: Group, guide: Group | None, steps: Sequence[Instruction], width: float
) -> list[Block]:
    """Only the first of its steps must stay in a column with the figures, so that columns fill."""
    font, method, numbers = context.style.font, steps[0].method, [step.number for step in steps]
    shown = _so_far(context, group, method, numbers[0], numbers[-1])
    whole, box = bounds([group], font), bounds([shown], font)
    items: list[Item] = [rule_across(context, width)]
    # Each stage keeps the finished diagram's place across the column, so that the eye can run down them.
    left, top, floor = (width - whole.width) / 2, -2.0, -2.0
    if guide:
        tags = (shape.tag for shape in shapes(group.items))
        links = {tag.guide for tag in tags if tag.method == method and tag.number in numbers} - {""}
        sketch = bounds([guide], font)
        items += moved([_picked_out(context, guide, links)], complex(-sketch.left, top - sketch.top))
        floor = top - sketch.height
        if sketch.width + _GAP + whole.width <= width:
            left = width - whole.width
        else:
            top = floor - _GAP
    items += moved([shown], complex(left - whole.left, top - box.top))
    sentences = [
        Paragraph(sentence(context.spell, s), f"{s.number}.", STEP_SIZE) for s in steps if s.sentences
    ]
    # The step goes under both figures, or under the mechanism alone where that takes less depth.
    places = [(width, min(floor, top - box.height))]
    if guide and left - _GAP >= _NARROWEST_TEXT:
        places.append((left - _GAP, floor))
    ways = [
        [*items, *moved(in_one_piece(context, sentences[:1], room).items, 1j * (y - 1.5))]
        for room, y in places
    ]
    best = min(ways, key=lambda way: bounds(way, font).height)
    if bounds(best, font).height <= _DEEPEST * context.style.area.height:
        return [Picture(best), *sentences[1:]]
    return [Picture(items), *sentences]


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
