"""The construction that finds the sizes, and the mechanism that they make."""

from __future__ import annotations

import cmath
from collections.abc import Iterator
from dataclasses import replace

from kinedraft.board.facts import Fact, Name, Ref
from kinedraft.board.geometry import cross, dot
from kinedraft.methods.synthesis.layout import METHOD, Layout
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.dimensions import angular_dimension, extension_line, linear_dimension
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.methods.space import space_diagram
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.statement.given import condition_text
from kinedraft.sheets.style import SMALL
from kinedraft.solution.results import Outcome
from kinedraft.solution.synthesis import Synthesis

_GRADES = {1: "I", 2: "II", 3: "III"}


def section(context: SheetContext, outcome: Outcome[Synthesis]) -> Section:
    record = outcome.record
    found = replace(space_diagram(context, construction=False), title="The mechanism found", details=None)
    diagrams = [_construction(context, record.layout)] if record.layout else []
    if not (diagrams and "space" in context.methods):
        diagrams.append(found if diagrams else replace(found, view=METHOD))
    side = [*_analysis(context, record)]
    return Section("Synthesis", diagrams, outcome.results, outcome.checks, side, [Steps(METHOD, "Steps")])


def _analysis(context: SheetContext, record: Synthesis) -> Iterator[Block]:
    spell = context.spell
    yield Heading("Analysed afresh")
    rows: list[list[Fact]] = [
        [met.result.symbol, condition_text(met.given, words=False), spell.value(met.result, angle=False)]
        for met in record.conditions
    ]
    yield Table(["", "wanted", "measured"], rows, "lrr", SMALL)
    for tested in record.loops:
        grashof = tested.grashof
        yield Paragraph(
            f"{tested.loop.name} is of Grashof's class {_GRADES[grashof.grade]}: a {grashof.type}.",
            size=SMALL,
        )
    if record.transmission:
        least, greatest = map(spell.value, record.transmission)
        yield Paragraph(f"The transmission angle runs from {least} to {greatest}.", size=SMALL)
    elif record.layout:
        yield Paragraph(
            "The block pushes square to the lever, so the transmission angle is always 90°.", size=SMALL
        )
    if record.layout and not record.loops:
        yield Paragraph("The crank turns fully.", size=SMALL)


def _construction(context: SheetContext, layout: Layout) -> Diagram:
    board, marks = layout.board, marks_of(layout.board, METHOD)
    assert layout.centre is not None
    centre = complex(board[layout.centre])
    radius = abs(board[layout.pins[0]] - centre)
    extent = mark_places(board, marks) + [centre + radius * way for way in (1, 1j, -1, -1j)]
    extent += [complex(board[layout.pivot])] if layout.pivot is not None else []
    middle = sum(extent) / len(extent)

    def draw(figure: Figure) -> None:
        _tag(figure, layout, layout.pins[0])
        figure.circle(centre, radius, figure.style.centre)
        _draw_links(figure, layout)
        draw_marks(figure, board, marks)
        for corner in layout.corners:
            _tag(figure, layout, corner.at, corner.first)
            _draw_angle(figure, board[corner.at], board[corner.first], board[corner.second], corner.words)
        for gap in layout.gaps:
            _tag(figure, layout, gap.start, gap.end)
            start, end = complex(board[gap.start]), complex(board[gap.end])
            linear_dimension(
                figure, start, end, gap.words, -11.0 if cross(end - start, middle - start) > 0 else 11.0
            )
        figure.tag = UNTAGGED

    scale = context.style.options.space_scale
    return Diagram(METHOD, "Construction", draw, extent, scale=scale, least=90.0, crowding=3.0)


def _tag(figure: Figure, layout: Layout, *refs: Ref) -> None:
    figure.tag = Tag(METHOD, layout.board.instruction_of(max(refs)).number)


def _draw_links(figure: Figure, layout: Layout) -> None:
    """Position 1 in full lines, and position 2 in phantom lines."""
    board, linkage, centre, pivot = layout.board, layout.design.linkage, layout.centre, layout.pivot
    assert centre is not None
    for index, pin in enumerate(layout.pins):
        pen = figure.style.link if layout.siting.numbers[index] == 1 else figure.style.phantom
        ends = layout.ends[index : index + 1]
        bars = [(centre, pin), *((pin, end) for end in ends if "rod" in linkage.sizes)]
        if pivot is not None:
            reach = ends if "rod" in linkage.sizes else [pin, *ends]
            way = board[reach[0]] - board[pivot]
            bars.append((pivot, max(reach, key=lambda ref: dot(way, board[ref]))))
        for bar in bars:
            _tag(figure, layout, *bar)
            figure.line([complex(board[ref]) for ref in bar], pen)
        for ref in (pin, *ends):
            _tag(figure, layout, ref)
            figure.dot(board[ref], pin=True)
    for point, fixed in ((linkage.centre, centre), (linkage.pivot, pivot)):
        if fixed is not None:
            _tag(figure, layout, fixed)
            figure.dot(board[fixed], Name(point), pin=True)


def _draw_angle(figure: Figure, corner: complex, first: complex, second: complex, words: Fact) -> None:
    sweep, reach = (
        cmath.phase((second - corner) / (first - corner)),
        min(abs(first - corner), abs(second - corner)),
    )
    # A fine angle is marked far out, where there is room between its arms.
    radius = max(min(14.0 / abs(sweep), 0.6 * reach / figure.scale), 9.0)
    for end in (first, second):
        if abs(end - corner) < figure.mm(radius):
            extension_line(figure, end, corner + (end - corner) / abs(end - corner) * figure.mm(radius))
    angular_dimension(figure, corner, cmath.phase(first - corner), sweep, words, radius, both=True)
