"""An engine's forces resolved on its space diagram, and the textbooks' two-term values beside the exact."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Ref, Symbol, phrase
from kinedraft.board.geometry import Value, cross, dot
from kinedraft.methods.forces.engine import ENGINE_SYMBOLS, VIEW, EngineForces
from kinedraft.methods.forces.records import METHOD, Force, ForceRole, between
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.forces.arrows import ForceInker, force_scale, pen_of
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, SheetContext, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import figures
from kinedraft.solution.results import Result

_LONGEST = 72.0  # millimetres
_ROW = 7.0  # between the loads that are set out beside the piston


def engine_diagram(context: SheetContext, engine: EngineForces) -> Diagram:
    solved, board = context.solved, context.solved.board
    # The rod's force is drawn outwards from both of its ends, so it must leave room for the mechanism.
    sizes = [1.6 * abs(board[end]) for end in (engine.at_piston, engine.at_crank)]
    longest = max(*sizes, *(abs(board[force.size]) for force in engine.on_piston))
    scale = context.scales[VIEW] = force_scale(context.spell.units, longest, _LONGEST) if longest else 1.0

    def draw(figure: Figure) -> None:
        draw_mechanism(figure, solved.mechanism, solved.space.frames, "light", ground=True)
        for point, bodies in solved.mechanism.carriers.items():
            clear = BLOCK.imag if point == engine.engine.rod.end else 0.0
            figure.dot(
                board[solved.space.points[point]], Name(point), point, pin=len(bodies) > 1, clear=clear
            )
        drawing = _EngineDrawing(context, figure, engine, figure.scale / scale)
        drawing.piston()
        drawing.crank()
        figure.tag = UNTAGGED

    extent, fixed = mechanism_places(solved.mechanism, solved.space.frames), context.style.options.space_scale
    return Diagram(
        f"{METHOD}-resolved",
        "Forces in the engine",
        draw,
        extent,
        scale=fixed,
        key="sheet.space_scale",
        least=70.0,
        ample=105.0,
        most=150.0,
        vectors=(scale, "force"),
    )


class _EngineDrawing:
    def __init__(self, context: SheetContext, figure: Figure, engine: EngineForces, stretch: float) -> None:
        self.figure, self.engine, self.stretch, self.space = figure, engine, stretch, context.solved.space
        self.board: Board = context.solved.board
        crank, rod = engine.engine.crank, engine.engine.rod
        self.o, self.c, self.p = (
            complex(self.board[self.space.points[n]]) for n in (crank.start, rod.start, rod.end)
        )

    def _vector(self, name: str) -> complex:
        size, line = self.engine.values[name]
        assert line is not None
        return complex(self.board[line].direction * self.board[size]) * self.stretch

    def _arrow(self, tail: complex, head: complex, words: Fact, role: ForceRole, towards: complex) -> None:
        pen = pen_of(self.figure.style, role)
        if abs(head - tail) > self.figure.mm(0.3):
            self.figure.arrow(tail, head, pen, words, towards)

    def _on_rod(self, body: str) -> Fact:
        """With a loaded rod, the force at each end is not the rod thrust alone."""
        numbers, rod = self.space.chain.numbers, self.engine.engine.rod.body
        if not self.engine.rod_loaded:
            return ENGINE_SYMBOLS["rod_thrust"]
        return (
            between("F", numbers[rod], numbers[body])
            if body != rod
            else between("F", numbers[self.engine.engine.slider.block], numbers[rod])
        )

    def piston(self) -> None:
        """The triangle stands behind the piston, with the loads that make up its effort set out beside it."""
        figure, board, engine = self.figure, self.board, self.engine
        figure.tag, line = Tag(METHOD, engine.steps[0]), engine.values["piston_effort"].line
        assert line is not None
        back = -complex(board[line].direction)
        effort, thrust = self._vector("piston_effort"), complex(board[engine.at_piston]) * self.stretch
        face = self.p + back * figure.mm(BLOCK.real + 0.4)
        pushes = dot(effort, back) <= 0
        start = face - effort if pushes else face
        # The corner off the line of stroke, where the rod's force and the side thrust meet.
        corner = face - thrust if pushes else face + thrust
        aside = 1j * back * (1 if cross(back, corner - face) > 1e-9 * abs(effort) else -1)
        self._arrow(start, start + effort, ENGINE_SYMBOLS["piston_effort"], "known", -aside)
        if abs(cross(back, thrust)) > figure.mm(0.3):
            self._arrow(
                *((corner, face) if pushes else (face, corner)),
                self._on_rod(engine.engine.rod.body),
                "found",
                aside,
            )
            ends = (start, corner) if pushes else (corner, start + effort)
            whole = abs(
                abs(ends[1] - ends[0]) - abs(board[engine.values["side_thrust"].size]) * self.stretch
            ) < figure.mm(1e-6)
            if whole:
                self._arrow(*ends, ENGINE_SYMBOLS["side_thrust"], "found", back)
            else:
                figure.line(ends, figure.style.trial)
            figure.right_angle(face + back * abs(effort), face, corner)
        tip = start
        for row, force in enumerate(engine.on_piston, 1):
            assert force.line is not None
            along = back * dot(back, board[force.line].direction * board[force.size]) * self.stretch
            shift = -aside * figure.mm(_ROW * row + 1)
            self._arrow(tip + shift, tip + along + shift, force.symbol, force.role, -aside)
            figure.line(
                (tip + shift + aside * figure.mm(_ROW + (row == 1)), tip + shift - aside * figure.mm(1)),
                figure.style.construction,
            )
            tip += along
        if engine.on_piston:
            figure.line((tip, tip + shift - aside * figure.mm(1)), figure.style.construction)

    def crank(self) -> None:
        figure, engine, c = self.figure, self.engine, self.c
        figure.tag = Tag(METHOD, engine.steps[1])
        whole = complex(self.board[engine.at_crank]) * self.stretch
        across, along = self._vector("crank_effort"), self._vector("bearing_thrust")
        words = self._on_rod(engine.engine.crank.body)
        if min(abs(across), abs(along)) > figure.mm(0.3):
            figure.line((c + across, c + whole, c + along), figure.style.trial)
            figure.right_angle(c + along, c, c + whole)
            self._arrow(c, c + across, ENGINE_SYMBOLS["crank_effort"], "known", -along)
            self._arrow(c, c + along, ENGINE_SYMBOLS["bearing_thrust"], "known", -across)
        else:
            part = "crank_effort" if abs(across) > abs(along) else "bearing_thrust"
            words = phrase("{} = {}", words, ENGINE_SYMBOLS[part])
        self._arrow(c, c + whole, words, "found", across - along)
        moment = engine.values["turning_moment"].size
        if abs(across) > figure.mm(1e-6):
            at = self.space.points[engine.engine.crank.start]
            couple = Force(ENGINE_SYMBOLS["turning_moment"], "", at, None, moment, "found", engine.steps[1])
            ForceInker(figure, self.board, METHOD).force(couple, couple.symbol, clear=6.0)


def two_term_table(
    context: SheetContext, results: Sequence[Result], series: Mapping[Ref, Value]
) -> list[Block]:
    """The same working done again, from the piston's acceleration as the series gives it."""
    if not series:
        return []
    board, units = context.solved.board, context.spell.units
    engine = [r for r in results if r.name in ENGINE_SYMBOLS and r.ref and not r.zero]
    piston = board.steps[next(iter(series))].about
    inertia = [r for r in results if r.name == f"FI_{piston}" and r.ref]
    rows = [
        (
            Symbol("a", Name(context.solved.mechanism.sliders[piston.removeprefix("slider ")].pin)),
            next(iter(series)),
            "acceleration",
        )
    ]
    listed: list[tuple[Fact, Ref, str]] = [
        *rows,
        *((r.symbol, r.ref, r.dimension) for r in (*inertia, *engine) if r.ref),
    ]
    values = board.replay(board.leading_to(ref for _, ref, _ in listed), series)
    cells: list[list[Words]] = [
        [
            symbol,
            *(figures(abs(v[ref]) / units.unit(dimension)[1], 4) for v in (values, board.values)),
            units.unit(dimension)[0],
        ]
        for symbol, ref, dimension in listed
    ]
    words = (
        "Textbooks take the piston's acceleration as rω²(cos θ + cos 2θ/n), with θ from inner dead centre."
    )
    return [
        Heading("By the two-term series"),
        Paragraph(words, size=SMALL),
        Table(["", "series", "exact", ""], cells, "lrrl", 2.6),
    ]
