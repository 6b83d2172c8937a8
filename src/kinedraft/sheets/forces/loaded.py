"""The loads on the space diagram, and the table that works out each inertia force."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from kinedraft.board.facts import Amount, Fact, Name, Symbol, phrase
from kinedraft.board.marks import Dot
from kinedraft.mechanism.loads import Couple, PointLoad
from kinedraft.methods.forces.construct import ForceAnalysis
from kinedraft.methods.forces.loads import load_symbols
from kinedraft.methods.forces.records import Force, Inertia, Loads
from kinedraft.methods.forces.two_masses import VIEW, TwoMasses
from kinedraft.methods.forces.working import links_named
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.dimensions import dimension_line
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.forces.arrows import ForceInker
from kinedraft.sheets.linkage.drives import CrankMarks
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, SheetContext, Table
from kinedraft.sheets.statement.loads import as_stated
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.solution.catalogue import METHODS
from kinedraft.units.loads import POUND


def drive_torques(context: SheetContext, method: str) -> dict[str, CrankMarks]:
    """For the space diagram of a mechanism at rest: each crank's torque, in place of its speed."""
    solved = context.solved
    analysis: ForceAnalysis = solved.outcome(METHODS[method]).record.analysis
    return {
        force.body: CrankMarks(
            arrow=(float(solved.board[force.size]), force.symbol), pen=context.style.result
        )
        for force in _forces(context, analysis)
        if force.role == "found" and force.line is None and not solved.mechanism.moves
    }


def draw_applied_loads(context: SheetContext, figure: Figure, method: str) -> None:
    """For the space diagram: loads and weights, and the push of a drive that has no arrow of its own."""
    solved = context.solved
    analysis: ForceAnalysis = solved.outcome(METHODS[method]).record.analysis
    forces = [
        force
        for force in _forces(context, analysis)
        if force.role == "load"
        or (force.role == "found" and force.line is not None and not solved.mechanism.moves)
    ]
    if analysis.loads.inertia:
        # The weights go with the inertia forces, on a figure that has room for them.
        forces = [force for force in forces if getattr(force.symbol, "letter", "") != "W"]
    given = solved.mechanism.loading.loads if solved.mechanism.loading else ()
    _draw_forces(context, ForceInker(figure, solved.board, method, given), forces)


def _forces(context: SheetContext, analysis: ForceAnalysis) -> list[Force]:
    """Every load that is not zero, and the drive's effort."""
    reactions = analysis.statics.reactions if analysis.statics else []
    forces = [*analysis.loads.forces, *(r.found for r in reactions if r.kind == "drive" and r.found)]
    return [f for f in forces if not context.spell.is_zero(context.solved.board[f.size], f.dimension)]


def _stated_sizes(context: SheetContext) -> dict[Fact, str]:
    """The given loads by their symbols, each in the unit that the statement has for it."""
    mechanism = context.solved.mechanism
    loads = mechanism.loading.loads if mechanism.loading and not mechanism.unknowns else ()
    return {
        symbol: as_stated(abs(load.torque if isinstance(load, Couple) else load.size), load.unit)
        for load, symbol in zip(loads, load_symbols(context.solved.space, loads), strict=True)
        if isinstance(load, Couple | PointLoad)
    }


def _draw_forces(context: SheetContext, inker: ForceInker, forces: list[Force]) -> None:
    pose = Pose(context.solved.mechanism, context.solved.space.frames)
    stated = _stated_sizes(context)
    for force in sorted(forces, key=lambda force: force.line is None):
        words = force.symbol if force.role == "found" else with_size(force)
        if force.symbol in stated:
            words = phrase("{} = {}", force.symbol, stated[force.symbol])
        inker.on_body(pose, force, words, middle=pose.middle)
    inker.figure.tag = UNTAGGED


def loaded_diagram(context: SheetContext, analysis: ForceAnalysis, method: str) -> Diagram:
    """Every load where it acts, inertia included, with the drive's effort that holds them."""
    solved, loads, forces = context.solved, analysis.loads, _forces(context, analysis)
    board, mechanism, frames = solved.board, solved.mechanism, solved.space.frames

    def draw(figure: Figure) -> None:
        draw_mechanism(figure, mechanism, frames, drive=False)
        inker = ForceInker(figure, board, method)
        for inertia in loads.inertia:
            _offset(context, figure, inker, loads, inertia)
        _draw_forces(context, inker, forces)

    extent = mechanism_places(mechanism, frames) + [complex(board[force.at]) for force in forces]
    note = "Arrows are not to scale." + (
        " Inertia forces are dashed." if any(f.role == "inertia" for f in forces) else ""
    )
    least = min(55.0 + 5.0 * len(forces) + 4.0 * max(len(mechanism.bodies) - 4, 0), 110.0)
    scale = context.style.options.space_scale
    return Diagram(
        method if method == "forces" else "loads",
        "Loads and inertia forces" if loads.inertia else "Loads",
        draw,
        extent,
        scale=scale,
        key="sheet.space_scale",
        least=least,
        ample=min(least + 30, 100.0),
        most=max(least + 25, 125.0),
        note=note,
    )


def with_size(force: Force) -> Words:
    return phrase("{} = {}", force.symbol, Amount(force.size, force.dimension))


def _offset(context: SheetContext, figure: Figure, inker: ForceInker, loads: Loads, inertia: Inertia) -> None:
    board, space = context.solved.board, context.solved.space
    if inertia.offset is not None:
        force = next(f for f in loads.forces if f.role == "inertia" and f.body == inertia.body)
        ends = complex(board[space.points[inertia.centre]]), complex(board[force.at])
        figure.tag = Tag(inker.method, inertia.step)
        if abs(ends[1] - ends[0]) > figure.mm(2.0):
            dimension_line(figure, *ends, Symbol("e", str(space.chain.numbers[inertia.body])))


def two_masses_diagram(context: SheetContext, loads: Loads, two: TwoMasses) -> Diagram:
    """On the corners of Klein's figure that it is drawn from."""
    solved = context.solved
    board, mechanism, frames = solved.board, solved.mechanism, solved.space.frames
    marks, force = (
        marks_of(board, VIEW),
        next(f for f in loads.forces if f.role == "inertia" and f.body == two.body),
    )

    def draw(figure: Figure) -> None:
        draw_marks(figure, board, [tagged for tagged in marks if not isinstance(tagged[1], Dot)])
        draw_mechanism(figure, mechanism, frames, numbers=False, drive=False)
        draw_marks(figure, board, [tagged for tagged in marks if isinstance(tagged[1], Dot)])
        inker = ForceInker(figure, board, "forces")
        figure.tag = Tag("forces", two.step)
        inker.produce(complex(board[two.through]), complex(board[force.at]))
        inker.force(force._replace(step=two.step), with_size(force), middle=complex(board[two.through]))
        figure.tag = UNTAGGED

    shares = [fact for name, share in two.masses for fact in (Symbol("m", name), Amount(share, "mass"))]
    note = phrase("The rod is replaced by {} = {} and {} = {}.", *shares)
    extent = mechanism_places(mechanism, frames) + mark_places(board, marks)
    return Diagram(VIEW, "Line of the rod's inertia force", draw, extent, ample=150.0, note=note)


def inertia_table(context: SheetContext, loads: Loads) -> list[Block]:
    rows = [row for inertia in loads.inertia for row in _working(context, inertia)]
    blocks: list[Block] = [Heading("Inertia forces"), Table([], rows, "ll", 2.7)] if rows else []
    loading, (unit, size) = context.solved.mechanism.loading, context.spell.units.unit("mass")
    if context.style.inch and loading and any(mass.unit[0] == "lb" for mass in loading.masses):
        words = f"A mass in lb is divided by {size / POUND:.4g} to give it in {unit}."
        blocks.append(Paragraph(words, size=SMALL))
    return blocks


def _working(context: SheetContext, inertia: Inertia) -> Iterator[list[Words]]:
    space, board = context.solved.space, context.solved.board
    number, centre = str(space.chain.numbers[inertia.body]), Name(inertia.centre)
    force, couple, m = Symbol("F", f"I{number}"), Symbol("T", f"I{number}"), Symbol("m")
    mass, moment = Amount(inertia.mass, "mass"), Amount(inertia.moment_of_inertia, "moment of inertia")
    pushes, turns = Amount(inertia.force, "force"), Amount(inertia.couple, "torque")
    yield [phrase("For {}, with its mass centre at {}:", links_named(space, [inertia.body]), centre)]
    if board[inertia.mass]:
        facts = m, Symbol("a", centre), mass, Amount(inertia.acceleration, "acceleration")
        yield [force, phrase("{}{} = {} × {} = {}", *facts, replace(pushes, sense=True))]
    if not board[inertia.moment_of_inertia]:
        return
    if inertia.gyration:
        radius = Amount(inertia.gyration, "length")
        yield [Symbol("I", number), phrase("{}{}² = {} × ({})² = {}", m, Symbol("k"), mass, radius, moment)]
    facts = Symbol("I"), Symbol("α"), moment, Amount(inertia.alpha, "angular acceleration")
    yield [couple, phrase("{}{} = {} × {} = {}", *facts, replace(turns, sense=True))]
    if inertia.offset:
        offset = Amount(inertia.offset, "length")
        yield [Symbol("e", number), phrase("{}/{} = {} ÷ {} = {}", couple, force, turns, pushes, offset)]
