"""The acceleration diagram, with its table of components and the direction of each Coriolis component."""

from __future__ import annotations

import cmath
import math
from functools import partial

from kinedraft.board.facts import Amount, Drawn, phrase
from kinedraft.board.marks import Vector
from kinedraft.methods.records import Coriolis, Polygon
from kinedraft.page.items import BLACK, UNTAGGED, Tag
from kinedraft.sheets.drawing.dimensions import curved_arrow
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import LabelPlace
from kinedraft.sheets.drawing.marks import marks_of
from kinedraft.sheets.polygons import polygon_with_results
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import LABEL, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.solution.results import Outcome

_ARM = 14.0  # millimetres


def section(context: SheetContext, outcome: Outcome[Polygon]) -> Section:
    heading = "Acceleration diagram"
    polygon = outcome.record
    diagram, results = polygon_with_results(context, "acceleration", outcome)
    return Section(
        heading,
        [diagram],
        results,
        outcome.checks,
        side=[block for coriolis in polygon.coriolis.values() for block in _coriolis(context, coriolis)],
        text=[*_components(context, polygon), Steps("acceleration", heading)],
        joins=True,
    )


def _components(context: SheetContext, polygon: Polygon) -> list[Block]:
    rows: list[list[Words]] = []
    for row in polygon.components:
        zero = context.spell.is_zero(context.solved.board[row.size], "acceleration")
        size: list[Words] = (
            ["zero", ""] if zero else [Amount(row.size, "acceleration"), Drawn(row.size, "acceleration")]
        )
        working = context.spell.worked(
            phrase("{} = {}", row.working, Amount(row.size, "acceleration"))
        ).facts[0]
        rows.append([row.symbol, *size, working, "" if zero and row.known else row.direction])
    table = Table(["", "size", "drawn", "how it is found", "direction"], rows, "lrrll", 2.7)
    return [Heading("Components of acceleration"), table] if rows else []


def _coriolis(context: SheetContext, coriolis: Coriolis) -> list[Block]:
    board, spell, heading = context.solved.board, context.spell, Heading("Coriolis component")
    sliding, omega = float(board[coriolis.sliding]), float(board[coriolis.omega])
    for value, dimension, symbol in (
        (sliding, "velocity", coriolis.sliding_symbol),
        (omega, "angular velocity", coriolis.omega_symbol),
    ):
        if spell.is_zero(value, dimension):
            return [
                heading,
                Paragraph(phrase("{} is zero, because {} is.", coriolis.symbol, symbol), size=SMALL),
            ]
    way = complex(board[coriolis.track].direction) * math.copysign(1, sliding)
    words = phrase("{} turned 90° in the sense of {}.", coriolis.sliding_symbol, coriolis.omega_symbol)
    marks = marks_of(board, "acceleration")
    steps = (tag for tag, mark in marks if isinstance(mark, Vector) and mark.label == coriolis.symbol)
    inset = Diagram(
        "coriolis-inset",
        "",
        partial(_draw_inset, next(steps, UNTAGGED), coriolis, way, math.copysign(1, omega)),
    )
    return [heading, Paragraph(words, size=SMALL), inset]


def _draw_inset(tag: Tag, coriolis: Coriolis, way: complex, sense: float, figure: Figure) -> None:
    figure.tag = tag
    style, turned = figure.style, way * 1j * sense
    between = (way + turned) / abs(way + turned)
    figure.arrow(0, way * _ARM, style.component)
    figure.arrow(0, turned * _ARM, style.sliding)
    curved_arrow(figure, 0, 7.0, cmath.phase(way) + 0.1 * sense, (math.pi / 2 - 0.2) * sense, style.dimension)
    figure.dot(0)
    # The inset is always the same shape, so its labels need no search.
    for words, at, side, colour in (
        (coriolis.sliding_symbol, 0.75 * _ARM * way, -turned, BLACK),
        (coriolis.symbol, 0.75 * _ARM * turned, -way, style.red),
        (coriolis.omega_symbol, 7.0 * between, between, BLACK),
    ):
        label = figure.lettering(words, at, colour, size=LABEL)
        figure.put(label, LabelPlace(at + side * (1.3 + label.depth_along(side))))
