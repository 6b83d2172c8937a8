"""The velocity diagram, its results and its steps."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.methods.records import Polygon
from kinedraft.sheets.polygons import polygon_with_results
from kinedraft.sheets.section import LEAST_SIDE, Block, Paragraph, Section, SheetContext, Steps
from kinedraft.solution.results import Outcome


def section(context: SheetContext, outcome: Outcome[Polygon]) -> Section:
    heading = "Velocity diagram"
    diagram, results = polygon_with_results(context, "velocity", outcome)
    if "lever" in context.methods and not diagram.scale:
        # The lever is this figure turned, and is worth keeping beside it.
        diagram = replace(diagram, shares="velocity", least=LEAST_SIDE)
    text: list[Block] = [Steps("velocity", heading)]
    if context.spell.notation == "american":
        text.append(
            Paragraph("Bold letters are points of a polygon, and light ones points of the mechanism.")
        )
    return Section(heading, [diagram], results, outcome.checks, text=text, joins=True)
