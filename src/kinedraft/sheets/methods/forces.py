"""The loads, a free body and a polygon for each group, an engine's own figure, and the lever."""

from __future__ import annotations

from kinedraft.sheets.forces.closed import force_polygon_diagram
from kinedraft.sheets.forces.free_bodies import free_body_diagram
from kinedraft.sheets.forces.loaded import inertia_table, loaded_diagram, two_masses_diagram
from kinedraft.sheets.forces.resolved import engine_diagram, two_term_table
from kinedraft.sheets.forces.turned import lever_diagram
from kinedraft.sheets.section import Block, Heading, Paragraph, Section, SheetContext, Steps
from kinedraft.sheets.style import SMALL
from kinedraft.solution.force_readings import REDUNDANT
from kinedraft.solution.forces import LEVER, METHOD, ForceSolution
from kinedraft.solution.results import Outcome


def section(context: SheetContext, outcome: Outcome[ForceSolution]) -> Section:
    analysis, side = outcome.record.analysis, list[Block]()
    diagrams = [loaded_diagram(context, analysis, METHOD)]
    if engine := analysis.engine:
        diagram, bar = engine_diagram(context, engine)
        # The engine's own figure has the piston's loads already.
        shown = all(force in engine.on_piston for force in analysis.loads.forces)
        diagrams = [diagram] if shown else [diagram, *diagrams]
        side += [Heading("Scale of forces in the engine"), bar]
        side += two_term_table(context, outcome.results, outcome.record.two_term)
    if analysis.two_masses:
        diagrams.append(two_masses_diagram(context, analysis.loads, analysis.two_masses))
    for number, group in enumerate(analysis.statics.groups if analysis.statics else (), 1):
        if group.forces:
            diagrams.append(free_body_diagram(context, group, number))
            diagrams += [force_polygon_diagram(context, polygon) for polygon in group.polygons]
    if not analysis.statics:
        diagrams += [lever_diagram(context, lever, METHOD) for lever in analysis.levers]
        side.append(Paragraph(f"{REDUNDANT.capitalize()} The lever gives the drive's effort.", size=SMALL))
    text = [*inertia_table(context, analysis.loads), Steps(METHOD, "Forces")]
    return Section("Forces", diagrams, outcome.results, outcome.checks, side, text)


def lever_section(context: SheetContext, outcome: Outcome[ForceSolution]) -> Section:
    analysis, heading = outcome.record.analysis, "Zhukovsky's lever"
    diagrams = [lever_diagram(context, lever, LEVER) for lever in analysis.levers]
    text: list[Block] = [Steps(LEVER, heading)]
    if METHOD not in context.methods:
        diagrams.insert(0, loaded_diagram(context, analysis, LEVER))
        text = [*inertia_table(context, analysis.loads), *text]
    return Section(heading, diagrams, outcome.results, outcome.checks, text=text)
