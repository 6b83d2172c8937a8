"""The loads, a page of free bodies and polygons for each group, an engine's own page, and the lever."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.methods.forces.engine import ENGINE_SYMBOLS, EngineForces
from kinedraft.methods.forces.records import FreeBodies
from kinedraft.methods.forces.working import links_named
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
    analysis = outcome.record.analysis
    groups = analysis.statics.groups if analysis.statics else []
    end = len(context.solved.board.written(METHOD)) + 1
    starts = [group.step for group in groups] + [analysis.engine.steps[0] if analysis.engine else end]
    diagrams = [loaded_diagram(context, analysis, METHOD)]
    if analysis.two_masses:
        diagrams.append(two_masses_diagram(context, analysis.loads, analysis.two_masses))
    diagrams += [lever_diagram(context, lever, METHOD) for lever in analysis.levers]
    text = [Steps(METHOD, "Loads", numbers=range(1, starts[0])), *inertia_table(context, analysis.loads)]
    side: list[Block] = []
    if not analysis.statics:
        side.append(Paragraph(f"{REDUNDANT.capitalize()} The lever gives the drive's effort.", size=SMALL))
    sequel = list(_groups(context, groups, starts))
    if analysis.engine:
        sequel.append(_engine(context, outcome, analysis.engine, end))
    results = [result for result in outcome.results if result.name not in ENGINE_SYMBOLS]
    # A problem of statics has room for its loads beside its space diagram.
    joins = context.methods[:2] == ("space", METHOD)
    return Section("Forces", diagrams, results, outcome.checks, side, text, joins, sequel=sequel)


def _groups(context: SheetContext, groups: list[FreeBodies], starts: list[int]) -> Iterator[Section]:
    """A group that needs no polygon shares the page of the one before."""
    for index, group in enumerate(groups):
        named = context.spell.plain(links_named(context.solved.space, group.bodies))
        diagrams = [free_body_diagram(context, group, index + 1)] if group.forces else []
        diagrams += [force_polygon_diagram(context, polygon) for polygon in group.polygons]
        steps = Steps(METHOD, named.capitalize(), numbers=range(starts[index], starts[index + 1]))
        joins = not diagrams or (index > 0 and not group.polygons)
        yield Section("" if joins else "Free bodies", diagrams, text=[steps], joins=joins)


def _engine(
    context: SheetContext, outcome: Outcome[ForceSolution], engine: EngineForces, end: int
) -> Section:
    diagram, bar = engine_diagram(context, engine)
    results = [result for result in outcome.results if result.name in ENGINE_SYMBOLS]
    side = [
        Heading("Scale of forces"),
        bar,
        *two_term_table(context, outcome.results, outcome.record.two_term),
    ]
    steps = Steps(METHOD, "The engine", numbers=range(engine.steps[0], end))
    return Section("Forces in the engine", [diagram], results, [row.check for row in results], side, [steps])


def lever_section(context: SheetContext, outcome: Outcome[ForceSolution]) -> Section:
    analysis, heading = outcome.record.analysis, "Zhukovsky's lever"
    diagrams = [lever_diagram(context, lever, LEVER) for lever in analysis.levers]
    lever = Section(heading, diagrams, outcome.results, outcome.checks, text=[Steps(LEVER, heading)])
    if METHOD in context.methods:
        return lever
    loads, joins = loaded_diagram(context, analysis, LEVER), context.methods[:2] == ("space", LEVER)
    table = inertia_table(context, analysis.loads)
    return Section("Loads", [loads], (), outcome.checks, text=table, joins=joins, sequel=[lever])
