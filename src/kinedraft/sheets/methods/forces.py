"""The loads, a page of free bodies and polygons for each group, an engine's own page, and the lever."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise

from kinedraft.board.facts import Fact, Name, Symbol, phrase
from kinedraft.mechanism.loads import PointLoad
from kinedraft.methods.forces.engine import ENGINE_SYMBOLS, EngineForces
from kinedraft.methods.forces.loads import load_symbols
from kinedraft.methods.forces.records import FreeBodies, Loads
from kinedraft.methods.forces.working import links_named
from kinedraft.page.bounds import Box
from kinedraft.sheets.forces.closed import force_polygon_diagram
from kinedraft.sheets.forces.free_bodies import compact_free_bodies, free_body_diagrams
from kinedraft.sheets.forces.loaded import inertia_table, loaded_diagram, two_masses_diagram
from kinedraft.sheets.forces.parts import GroupPart, apart_then_whole, bodies_then_polygons
from kinedraft.sheets.forces.resolved import engine_diagram, two_term_table
from kinedraft.sheets.forces.turned import lever_diagram
from kinedraft.sheets.layout.fitting import Fit, Fitter
from kinedraft.sheets.layout.side import SideColumn
from kinedraft.sheets.layout.store import PanelStore
from kinedraft.sheets.layout.strips import Typesetter, depth
from kinedraft.sheets.methods.space import space_diagram
from kinedraft.sheets.section import (
    LEAST_SIDE,
    Block,
    Diagram,
    Paragraph,
    Section,
    SheetContext,
    Steps,
)
from kinedraft.sheets.style import PADDING, SIDE, SMALL, TITLE
from kinedraft.solution.force_readings import REDUNDANT
from kinedraft.solution.forces import LEVER, METHOD, ForceSolution
from kinedraft.solution.results import Outcome

_BETWEEN = 4.0  # millimetres from one group's steps to the next
_FEW_FIGURES = 3  # of free bodies and polygons, that may share the page of the loads
_MOST_SHORTFALL = 0.3  # by which the figure of loads may be smaller than it would like
_STATEMENT = 18.0  # millimetres, its usual depth


def section(context: SheetContext, outcome: Outcome[ForceSolution]) -> Section:
    analysis = outcome.record.analysis
    groups, two = analysis.statics.groups if analysis.statics else [], analysis.two_masses
    end = len(context.solved.board.written(METHOD)) + 1
    stop = analysis.engine.steps[0] if analysis.engine else end
    starts = [*(group.step for group in groups), stop]
    # The space diagram has the loads on it, and stands for their figure unless there is more to show.
    joins = context.methods[:2] == ("space", METHOD)
    diagrams = [] if joins else [loaded_diagram(context, analysis, METHOD)]
    diagrams += [lever_diagram(context, lever, METHOD) for lever in analysis.levers]
    first = two.step - 1 if two else starts[0]
    loading, text = Steps(METHOD, "Loads", numbers=range(1, first)), inertia_table(context, analysis.loads)
    side = _loads_at_pins(context) + _two_names(context, outcome)
    if not analysis.statics:
        side.append(Paragraph(f"{REDUNDANT.capitalize()} The lever gives the drive's effort.", size=SMALL))
    beside, after = (
        ([], []) if two else _figures_that_run_on(context, analysis.loads, groups, diagrams, joins)
    )
    (text if joins or beside else side).insert(0, loading)
    if beside:
        working: list[Block] = [
            _steps(context, g, range(*ends)) for g, ends in zip(groups, pairwise(starts), strict=True)
        ]
        diagrams += beside
        text += [] if after else working
        sequel = [Section("Forces", after, text=working)] if after else []
    else:
        parts = list(_parts(context, analysis.loads, groups, stop))
        sequel = list(_groups(context, analysis.loads, parts, [*(part.group.step for part in parts), stop]))
    if two:
        steps, figure = (
            Steps(METHOD, "Steps", numbers=range(first, starts[0])),
            two_masses_diagram(context, analysis.loads, two),
        )
        sequel.insert(0, Section("The rod as two masses", [figure], side=[steps]))
    if analysis.engine:
        runs_on = bool(after or (beside and not joins))
        sequel.append(replace(_engine(context, outcome, analysis.engine, end), joins=runs_on))
    results = [result for result in outcome.results if result.name not in ENGINE_SYMBOLS]
    return Section("Forces", diagrams, results, outcome.checks, side, text, joins, sequel=sequel)


def _loads_at_pins(context: SheetContext) -> list[Block]:
    """Such a load cannot take its point's letter, which names the pin's own force, so its place is told."""
    mechanism = context.solved.mechanism
    loads = mechanism.loading.loads if mechanism.loading else ()
    sentences = [
        phrase("{} is the load at {}.", symbol, Name(load.at))
        for load, symbol in zip(loads, load_symbols(context.solved.space, loads), strict=True)
        if isinstance(load, PointLoad) and mechanism.carriers[load.at][1:]
    ]
    return [Paragraph(context.spell.sentences(sentences), size=SMALL)] if sentences else []


def _two_names(context: SheetContext, outcome: Outcome[ForceSolution]) -> list[Block]:
    """A pin's force is asked for by its letter, and is listed again by the numbers of its links."""
    pins = [q.of for q in context.solved.problem.find if q.kind == "F" and not q.body]
    sentences: list[Fact] = [
        phrase("{} is the size of {}.", Symbol("F", Name(pin)), row.symbol)
        for pin in filter(None, pins)
        for row in outcome.results
        if row.name.startswith(f"F_{pin}/")
    ]
    return [Paragraph(context.spell.sentences(sentences), size=SMALL)] if sentences else []


def _figures_that_run_on(
    context: SheetContext, loads: Loads, groups: list[FreeBodies], leading: list[Diagram], first_page: bool
) -> tuple[list[Diagram], list[Diagram]]:
    """Those of a short analysis that fit beside the loads without crowding, and the rest; or neither."""
    figures = [
        each for k, group in enumerate(groups, 1) for each in _diagrams(context, loads, GroupPart(group), k)
    ]
    if not figures or len(figures) > _FEW_FIGURES or any(group.together for group in groups):
        return [], []
    leading = [space_diagram(context), *leading] if first_page else leading

    def fits(beside: list[Diagram]) -> bool:
        fit = _page_of(context, leading + beside, _STATEMENT * first_page)
        whole = fit is not None and len(fit.panels) == len(leading + beside)
        return bool(fit and whole and fit.packing.cells and fit.shortfall <= _MOST_SHORTFALL)

    firsts = [figures[0]]
    if first_page and groups[0].forces:
        firsts += compact_free_bodies(context, loads, groups[0])
    for count in range(len(figures), 0, -1):
        for first in firsts:
            if fits(beside := [first, *figures[1:count]]):
                # A later page may be fuller, so there the layout decides where they break.
                return (beside, figures[count:]) if first_page else (figures, [])
    return [], []


def _parts(context: SheetContext, loads: Loads, groups: list[FreeBodies], stop: int) -> Iterator[GroupPart]:
    """Free bodies take a page of their own where they would be too small to measure beside their polygon,
    or would leave the next group, which has no polygon, alone on a page."""
    for index, group in enumerate(groups):
        parts, cut = apart_then_whole(group), bodies_then_polygons(group)
        if cut and not parts[1:]:
            guests = [after for after in groups[index + 1 : index + 2] if not after.polygons]
            end = next((later.step for later in groups[index + 1 + len(guests) :]), stop)
            if not _share_a_page(context, loads, [group, *guests], end):
                parts = cut
        yield from parts


def _share_a_page(context: SheetContext, loads: Loads, groups: list[FreeBodies], end: int) -> bool:
    diagrams = [diagram for group in groups for diagram in _diagrams(context, loads, GroupPart(group), 0)]
    if groups[0].arms[1:] and _longest_link(context, groups[0]) < LEAST_SIDE * (diagrams[0].scale or 0.0):
        return False
    if not groups[1:]:
        return True
    style, typesetter = context.style, Typesetter(context, SIDE - 2 * PADDING)
    ranges = (range(*ends) for ends in pairwise([*(group.step for group in groups), end]))
    needed = sum(depth(typesetter.set([Steps(METHOD, "Links", numbers=each)])) + _BETWEEN for each in ranges)
    if needed > SideColumn(style, style.area).room:
        return False
    fit = _page_of(context, diagrams)
    return fit is not None and len(fit.panels) == len(diagrams)


def _page_of(context: SheetContext, diagrams: list[Diagram], statement: float = 0.0) -> Fit | None:
    area = context.style.area
    heading = Box(area.left, area.top - 2 * TITLE - statement, area.right, area.top)
    return Fitter(PanelStore(context), diagrams, area).page(diagrams, [heading])


def _steps(context: SheetContext, group: FreeBodies, numbers: range) -> Steps:
    named = context.spell.plain(links_named(context.solved.space, group.bodies))
    return Steps(METHOD, named.capitalize(), numbers=numbers)


def _longest_link(context: SheetContext, group: FreeBodies) -> float:
    shapes = (context.solved.space.chain.bodies[body].values() for body in group.bodies)
    return max((abs(p - q) for shape in shapes for p, q in combinations(shape, 2)), default=0.0)


def _diagrams(context: SheetContext, loads: Loads, part: GroupPart, number: int) -> list[Diagram]:
    group = part.group
    bodies = free_body_diagrams(context, loads, group, number, part.own_page) if group.forces else []
    return bodies + [force_polygon_diagram(context, polygon) for polygon in group.polygons]


def _groups(
    context: SheetContext, loads: Loads, parts: list[GroupPart], starts: list[int]
) -> Iterator[Section]:
    """Each has its steps beside it. One with no polygon shares the page before, if its steps fit there."""
    typesetter = Typesetter(context, SIDE - 2 * PADDING)
    room = left = SideColumn(context.style, context.style.area).room
    carried: list[Block] = []  # steps that run on to the next page
    groups = [part.group for part in parts]
    for index, (group, own_page) in enumerate(parts):
        diagrams = _diagrams(context, loads, parts[index], index + 1)
        numbers = range(starts[index], starts[index + 1])
        steps = _steps(context, group, numbers)
        needed = depth(typesetter.set([steps])) + _BETWEEN
        if not diagrams:
            yield Section("", text=[steps], joins=True)
        elif index and not (group.polygons or group.together or own_page) and needed <= left:
            yield Section("", diagrams, side=[steps], joins=True)
            left -= needed
        else:
            head = steps
            if carried or needed > room:
                cuts = (replace(steps, numbers=numbers[:count]) for count in range(len(numbers), 0, -1))
                head = next((cut for cut in cuts if depth(typesetter.set([*carried, cut])) <= room), steps)
            rest = numbers[len(head.numbers or ()) :]
            text: list[Block] = [Steps(METHOD, f"{steps.heading}, continued", numbers=rest)] if rest else []
            last = not any(later.forces or later.polygons for later in groups[index + 1 : index + 2])
            heading = "Free bodies" if group.forces else "Force polygon"
            yield Section(heading, diagrams, side=[*carried, head], text=text if last else [])
            left = 0.0 if rest or carried or own_page else room - needed
            carried = [] if last else text


def _engine(
    context: SheetContext, outcome: Outcome[ForceSolution], engine: EngineForces, end: int
) -> Section:
    diagram = engine_diagram(context, engine)
    results = [result for result in outcome.results if result.name in ENGINE_SYMBOLS]
    side = list(two_term_table(context, outcome.results, outcome.record.two_term))
    steps = Steps(METHOD, "The engine", numbers=range(engine.steps[0], end))
    return Section("Forces in the engine", [diagram], results, [row.check for row in results], side, [steps])


def lever_section(context: SheetContext, outcome: Outcome[ForceSolution]) -> Section:
    analysis, heading = outcome.record.analysis, "Zhukovsky's lever"
    diagrams = [lever_diagram(context, lever, LEVER) for lever in analysis.levers]
    lever = Section(heading, diagrams, outcome.results, outcome.checks, text=[Steps(LEVER, heading)])
    if METHOD in context.methods:
        return lever
    lever.side += _loads_at_pins(context)
    if table := inertia_table(context, analysis.loads):
        lever.diagrams.insert(0, loaded_diagram(context, analysis, LEVER))
        lever.text[:0] = table
    else:
        # The loads are on the space diagram.
        lever.joins = context.methods[context.methods.index(LEVER) - 1] in ("space", "velocity")
    return lever
