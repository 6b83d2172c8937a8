"""Every method's sheet, question and explanation, to match `solution/catalogue.py`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic

from kinedraft.board.facts import Fact, Name, Term, listed, phrase
from kinedraft.frozen import frozen
from kinedraft.problem.model import Problem
from kinedraft.sheets.section import Section, SheetContext
from kinedraft.solution import catalogue as methods
from kinedraft.solution.catalogue import Method, Record
from kinedraft.solution.results import Outcome

if TYPE_CHECKING:
    from kinedraft.methods.centres.records import Centres
    from kinedraft.methods.components import Resolved
    from kinedraft.methods.equivalent import Equivalent
    from kinedraft.methods.extremes.measures import Extremes
    from kinedraft.methods.inversions import Inversions
    from kinedraft.methods.klein.rates import Klein
    from kinedraft.methods.mobility import Mobility
    from kinedraft.methods.records import Polygon, Space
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
    explanation: Fact  # for the first time that a handout uses it
    # As a question asks for it. The diagrams of the instant are asked for together.
    task: str | Callable[[Record], Fact] = ""
    finds: tuple[str, ...] = ()  # the kinds of result asked for if the problem names none
    shows_the_instant: bool = True
    needs_the_instant: bool = True  # and so its statement gives one
    needs_the_assembly: bool = True
    starts_from_the_linkage: bool = True  # whether its steps begin by drawing that
    on_the_mechanism: bool = False  # whether a student carries it out on a drawing of the mechanism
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
        "Synthesis is analysis backwards: the motion is given, and the sizes are to be found. "
        "Draw the output "
        "in its two extreme positions first. The time ratio fixes the angle between the crank's two "
        "positions, and so a line or a circle on which the crank's pivot must lie. Always check the result "
        "by analysing it.",
        shows_the_instant=False,
        needs_the_instant=False,
        starts_from_the_linkage=False,
    )
)


def _space() -> Drawer[Space]:
    from kinedraft.sheets.methods.space import section

    return section


_enter(
    MethodSheet(
        methods.SPACE,
        _space,
        "This is the mechanism drawn to scale at the stated instant. Each joint lies where two known lines "
        "or arcs cross. Every later diagram takes its directions from this one, so draw it large and sharp.",
    )
)


def _velocity() -> Drawer[Polygon]:
    from kinedraft.sheets.methods.velocity import section

    return section


_enter(
    MethodSheet(
        methods.VELOCITY,
        _velocity,
        "Two points of one rigid link cannot move apart, so the velocity of either relative to the other is "
        "perpendicular to the line between them, and its size is ω times that length. A block moves along "
        "its guide. Start from the pole, which stands for every fixed point, and find each new point where "
        "two such lines cross. The line from the pole to a point is that point's velocity. The points of a "
        "link make a figure similar to the link: its image.",
    )
)


def _acceleration() -> Drawer[Polygon]:
    from kinedraft.sheets.methods.acceleration import section

    return section


_enter(
    MethodSheet(
        methods.ACCELERATION,
        _acceleration,
        phrase(
            "Relative to another point of its link, a point has a {} acceleration ω²r towards that point, "
            "known from the velocity diagram, and a {} one αr at right angles to it, often known only in "
            "direction. Lay off what is known, rule the lines of what is not, and find each point where two "
            "lines cross. A block that slides at v along a link turning at ω also has the Coriolis component "
            "2ωv, in the direction of v turned 90° in the sense of ω.",
            Term("radial"),
            Term("tangential"),
        ),
    )
)


def _components() -> Drawer[list[Resolved]]:
    from kinedraft.sheets.methods.components import section

    return section


_enter(
    MethodSheet(
        methods.COMPONENTS,
        _components,
        "At a sliding joint, resolve the velocity on each side along the guide and across it. The parts "
        "across it are equal, or the two links would part: this is the velocity of transmission. The parts "
        "along it differ by the velocity of slip.",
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
        "Any two links have one point at which their velocities are equal, so n links have n(n−1)/2 such "
        "centres. A pin is one, and a straight slide has its centre at infinity, square to the guide. "
        "Kennedy's theorem finds the rest: the three centres of any three links lie on one line, so two "
        "such lines fix a new centre. A link turns, for the instant, about the centre that it shares with "
        "the frame, and the speed of each of its points is ω times the distance from there.",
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
        "For a slider-crank, the velocity and acceleration diagrams can be drawn on the space diagram "
        "itself, with the crank as one side of each. Produce the rod to the line through the crankshaft "
        "square to the stroke: the sides of that triangle, times ω, are the velocities. Two circles and "
        "their common chord then give a quadrilateral whose sides, times ω², are the accelerations.",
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
        "Write each link as a vector: its length times a complex number that gives its direction. Round a "
        "closed loop the vectors add up to zero, and the real and imaginary parts of that sum give two "
        "equations for the position. Their first and second derivatives are linear in the unknown "
        "velocities and accelerations.",
        task="write and solve the vector-loop equations",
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
        "By d'Alembert's principle, a link is in balance once its inertia force, ma, and its inertia couple, "
        "Iα, are added against its accelerations. Cut the chain into groups, and start with the one farthest "
        "from the drive. A link with only two forces on it has both along the line between them. Three "
        "forces pass through one point. Moments about a pin give one unknown, and a closed polygon of forces "
        "gives two. Each force then acts, reversed, on the group before, until the drive is reached.",
        task="draw the free bodies and their force polygons",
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
        "Without friction, the powers of all the loads and of the drive add up to zero. A force's power is "
        "its size times its point's velocity along its line. Turn the velocity diagram through 90° and carry "
        "each force to its point's image: that power is now the force's moment about the pole. So the turned "
        "diagram balances like a lever, which gives the drive's effort without any force at a joint.",
        task="use Zhukovsky's lever",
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
        "The output stops and turns back where the crank is in line with its coupler, or square to a "
        "slotted lever. Drawing both positions gives the stroke or the swing. They cut the crank's circle "
        "into two arcs. At a steady speed the times of the two strokes are as these arcs, and the greater "
        "over the less is the time ratio.",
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
        "The coupler pushes along its own length, and the transmission angle μ says how well that push "
        "moves the output: wholly at 90°, and not at all at 0° or 180°. Designers keep it between 45° and "
        "135°. Without friction the power in equals the power out, so the mechanical advantage is the "
        "input's speed over the output's.",
        finds=("mu", "mu_min", "mu_max"),
    )
)


def _mobility() -> Drawer[Mobility]:
    from kinedraft.sheets.methods.mobility import section

    return section


_enter(
    MethodSheet(
        methods.MOBILITY,
        _mobility,
        "A free link has three freedoms in the plane. A pin, a slide or pure rolling takes away two, and a "
        "slipping contact one. With n links, j joints of the first kind and h of the second, Kutzbach's "
        "count is 3(n−1)−2j−h: the number of drives needed. It ignores sizes, so special ones, such "
        "as equal parallel links, can leave more freedom than it says.",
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
        "Fixing another link of the same chain gives another mechanism, though the links move relative to "
        "one another just as before. By Grashof's rule, a link of a four-bar chain can turn fully only if "
        "the shortest and the longest together are no longer than the other two.",
        task="draw and name the inversions of the chain",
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
        "While two curved faces touch, their centres of curvature keep the same distance apart. A link "
        "pinned at those centres can therefore stand in for the contact, or a block where one face is flat. "
        "The linkage so made has the same velocities and accelerations at this instant.",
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
        "Divide the drive's motion into equal parts, draw the linkage in each position, and mark the point "
        "each time. A smooth curve through the marks is its path. Where they lie far apart it moves fast.",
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
        "As a link moves, so does its instantaneous centre. Its path on the frame is the fixed centrode, "
        "and its path on the link is the moving one. The link's whole motion is that of the moving "
        "centrode rolling, without slip, on the fixed.",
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
        "The output's displacement, velocity and acceleration are plotted against the drive's position. At "
        "a steady speed each curve gives the slope of the one before: the velocity is zero at the ends of "
        "the travel, and greatest where the acceleration is zero.",
        task=lambda record: phrase(
            "plot {} over one cycle",
            listed([graph.symbol for graph in (*record.graphs, record.effort) if graph]),
        ),
    )
)
