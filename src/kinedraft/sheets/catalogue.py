"""Every method's sheet and question, to match `solution/catalogue.py`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic

from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.frozen import frozen
from kinedraft.problem.model import Problem
from kinedraft.sheets.section import Section, SheetContext
from kinedraft.solution import catalogue as methods
from kinedraft.solution.catalogue import Method, Record
from kinedraft.solution.results import Outcome

if TYPE_CHECKING:
    from kinedraft.methods.centres.records import Centres
    from kinedraft.methods.equivalent import Equivalent
    from kinedraft.methods.extremes.measures import Extremes
    from kinedraft.methods.inversions import Inversions
    from kinedraft.methods.klein.rates import Klein
    from kinedraft.methods.mobility import Mobility
    from kinedraft.methods.records import Polygon, Space
    from kinedraft.methods.sliding_joints import Resolved
    from kinedraft.methods.transmission import Transmission
    from kinedraft.solution.centrodes import Centrodes
    from kinedraft.solution.cycle import Graphs
    from kinedraft.solution.equations import WrittenLoops
    from kinedraft.solution.forces import ForceSolution
    from kinedraft.solution.loci import Loci
    from kinedraft.solution.synthesis import Synthesis

Drawer = Callable[[SheetContext, Outcome[Record]], Section]


@frozen
class MethodSheet(Generic[Record]):
    method: Method[Record]
    load: Callable[[], Drawer[Record]]  # imports its `section`
    # As a question asks for it. The diagrams of the instant are asked for together.
    task: str | Callable[[Record], Fact] = ""
    finds: tuple[str, ...] = ()  # the kinds of result asked for if the problem names none
    shows_the_instant: bool = True
    needs_the_instant: bool = True  # and so its statement gives one
    needs_the_assembly: bool = True
    starts_from_the_linkage: bool = True  # whether its steps begin by drawing that
    on_the_mechanism: bool = False  # whether a student carries it out on a drawing of the mechanism
    room: str = ""  # the title of a blank room that a question leaves for the rest of it
    rests_on: Callable[[Problem], tuple[str, ...]] = lambda _: ()  # the methods that it takes values from

    def section(self, context: SheetContext) -> Section:
        return self.load()(context, context.solved.outcome(self.method))


SHEETS: dict[str, MethodSheet[Any]] = {}  # by the method's name


def _enter(sheet: MethodSheet[Record]) -> None:
    SHEETS[sheet.method.name] = sheet


def _synthesis() -> Drawer[Synthesis]:
    from kinedraft.sheets.methods.synthesis import section

    return section


_enter(
    MethodSheet(
        methods.SYNTHESIS,
        _synthesis,
        shows_the_instant=False,
        needs_the_instant=False,
        starts_from_the_linkage=False,
    )
)


def _space() -> Drawer[Space]:
    from kinedraft.sheets.methods.space import section

    return section


_enter(MethodSheet(methods.SPACE, _space))


def _velocity() -> Drawer[Polygon]:
    from kinedraft.sheets.methods.velocity import section

    return section


_enter(MethodSheet(methods.VELOCITY, _velocity))


def _acceleration() -> Drawer[Polygon]:
    from kinedraft.sheets.methods.acceleration import section

    return section


_enter(MethodSheet(methods.ACCELERATION, _acceleration))


def _components() -> Drawer[list[Resolved]]:
    from kinedraft.sheets.methods.components import section

    return section


_enter(
    MethodSheet(
        methods.COMPONENTS,
        _components,
        task=lambda record: (
            "resolve the velocities into components"
            if all(resolved.joint.on_fixed_guide for resolved in record)
            else "draw the velocities of slip and of transmission"
        ),
        finds=("slip",),
        on_the_mechanism=True,
    )
)


def _centres() -> Drawer[Centres]:
    from kinedraft.sheets.methods.centres import section

    return section


_enter(
    MethodSheet(
        methods.CENTRES,
        _centres,
        task="locate the instantaneous centres",
        on_the_mechanism=True,
    )
)


def _klein() -> Drawer[Klein]:
    from kinedraft.sheets.methods.klein import section

    return section


_enter(
    MethodSheet(
        methods.KLEIN,
        _klein,
        task="draw Klein's construction",
        finds=("v", "a", "omega", "alpha"),
        on_the_mechanism=True,
    )
)


def _equations() -> Drawer[WrittenLoops]:
    from kinedraft.sheets.methods.equations import section

    return section


_enter(
    MethodSheet(
        methods.EQUATIONS,
        _equations,
        task="write and solve the vector-loop equations",
        room="Working",
        starts_from_the_linkage=False,
    )
)


def _for_inertia(problem: Problem) -> tuple[str, ...]:
    mechanism = problem.mechanism
    if not (mechanism.moves and mechanism.loading and mechanism.loading.masses):
        return ("space",)
    return ("klein",) if "klein" in problem.methods else ("acceleration",)


def _forces() -> Drawer[ForceSolution]:
    from kinedraft.sheets.methods.forces import section

    return section


_enter(
    MethodSheet(
        methods.FORCES,
        _forces,
        task="draw the free bodies and their force polygons",
        room="Free bodies and force polygons",
        finds=("T_drive", "F_drive", "torque", "push"),
        starts_from_the_linkage=False,
        rests_on=_for_inertia,
    )
)


def _lever() -> Drawer[ForceSolution]:
    from kinedraft.sheets.methods.forces import lever_section

    return lever_section


_enter(
    MethodSheet(
        methods.LEVER,
        _lever,
        task="use Zhukovsky's lever",
        room="Zhukovsky's lever",
        finds=("T_drive", "F_drive", "torque", "push"),
        starts_from_the_linkage=False,
        rests_on=lambda problem: (*_for_inertia(problem), "velocity" if problem.mechanism.moves else "space"),
    )
)


def _extremes() -> Drawer[Extremes]:
    from kinedraft.sheets.methods.extremes import section

    return section


_enter(
    MethodSheet(
        methods.EXTREMES,
        _extremes,
        task="draw the extreme positions",
        finds=("stroke", "swing", "time_ratio"),
        shows_the_instant=False,
        needs_the_instant=False,
        on_the_mechanism=True,
    )
)


def _transmission() -> Drawer[Transmission]:
    from kinedraft.sheets.methods.transmission import section

    return section


_enter(
    MethodSheet(
        methods.TRANSMISSION,
        _transmission,
        finds=("mu", "mu_min", "mu_max"),
        on_the_mechanism=True,
    )
)


def _mobility() -> Drawer[Mobility]:
    from kinedraft.sheets.methods.mobility import section

    return section


_enter(
    MethodSheet(
        methods.MOBILITY,
        _mobility,
        task="count the links and pairs, and find the mobility",
        needs_the_instant=False,
        needs_the_assembly=False,
    )
)


def _inversions() -> Drawer[Inversions]:
    from kinedraft.sheets.methods.inversions import section

    return section


_enter(
    MethodSheet(
        methods.INVERSIONS,
        _inversions,
        task="draw and name the inversions of the chain",
        room="Inversions",
        shows_the_instant=False,
        needs_the_instant=False,
        needs_the_assembly=False,
    )
)


def _equivalent() -> Drawer[Equivalent]:
    from kinedraft.sheets.methods.equivalent import section

    return section


_enter(
    MethodSheet(
        methods.EQUIVALENT,
        _equivalent,
        task="draw the equivalent linkage",
        on_the_mechanism=True,
    )
)


def _loci() -> Drawer[Loci]:
    from kinedraft.sheets.methods.loci import section

    return section


_enter(
    MethodSheet(
        methods.LOCI,
        _loci,
        task=lambda record: phrase(
            "trace the paths of {}" if record.loci[1:] else "trace the path of {}",
            listed([Name(locus.point) for locus in record.loci]),
        ),
        on_the_mechanism=True,
    )
)


def _centrodes() -> Drawer[Centrodes]:
    from kinedraft.sheets.methods.centrodes import section

    return section


_enter(
    MethodSheet(
        methods.CENTRODES,
        _centrodes,
        task=lambda record: phrase("draw the fixed and moving centrodes of {}", record.body),
        on_the_mechanism=True,
    )
)


def _cycle() -> Drawer[Graphs]:
    from kinedraft.sheets.methods.cycle import section

    return section


_enter(
    MethodSheet(
        methods.CYCLE,
        _cycle,
        task=lambda record: phrase(
            "plot {} over one cycle",
            listed([graph.symbol for graph in (*record.graphs, record.effort) if graph]),
        ),
        room="Graphs",
    )
)
