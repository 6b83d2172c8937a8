"""Every method, as one typed entry. `sheets/catalogue.py` has the matching sheets.

The problem reader looks names up here, so importing this loads no method's code, nor numpy.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from kinedraft.mechanism.inversions import four_link_chain
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import OVER_THE_CYCLE
from kinedraft.mechanism.travel import output_of
from kinedraft.solution.requirements import (
    a_higher_pair,
    a_slider_crank,
    a_speed,
    an_unknown,
    any_mechanism,
    pins_and_sliders,
    some_loads,
)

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
    from kinedraft.solution.instant import Instant
    from kinedraft.solution.loci import Loci
    from kinedraft.solution.results import Basis, Outcome
    from kinedraft.solution.synthesis import Synthesis

Record = TypeVar("Record")


@dataclass(frozen=True, eq=False)
class Method(Generic[Record]):
    """`Record` is the method's own account of its work, which it hands to its sheet."""

    name: str  # as `methods` spells it
    title: str  # in a sentence
    load: Callable[[], Callable[[Instant], Outcome[Record]]]  # imports its `run`
    basis: Basis = "constructed"  # of its usual results; each check has its own
    requires: Callable[[Mechanism], object] = any_mechanism  # raises NotApplicable, as `run` also may
    gives: tuple[str, ...] = ()  # the kinds of quantity of the instant that follow from it
    finds: tuple[str, ...] = ()  # the kinds that no other method finds
    marked: bool = False  # whether `check` takes lengths that are measured on its diagram
    of_the_instant: bool = True  # False where it can be drawn for a problem that states none


METHODS: dict[str, Method[Any]] = {}  # by name, in the order of their sheets
FOUND_BY: dict[str, Method[Any]] = {}  # for each kind of quantity in a method's `finds`


def _entered(method: Method[Record]) -> Method[Record]:
    METHODS[method.name] = method
    FOUND_BY.update(dict.fromkeys(method.finds, method))
    return method


_PLACES = ("theta", "s", "x", "y", "length", "distance", "direction")
_VELOCITIES = (*_PLACES, "v", "vx", "vy", "omega", "slip", "rub", "vmin")
_ACCELERATIONS = ("a", "ax", "ay", "ar", "at", "alpha", "aslip")


def _synthesis() -> Callable[[Instant], Outcome[Synthesis]]:
    from kinedraft.solution.synthesis import run

    return run


SYNTHESIS = _entered(
    Method(
        "synthesis",
        "the synthesis",
        _synthesis,
        requires=an_unknown,
        finds=("unknown",),
        of_the_instant=False,
        gives=("length",),
    )
)


def _space() -> Callable[[Instant], Outcome[Space]]:
    from kinedraft.solution.diagrams import run_space

    return run_space


SPACE = _entered(Method("space", "the space diagram", _space, gives=_PLACES, of_the_instant=False))


def _velocity() -> Callable[[Instant], Outcome[Polygon]]:
    from kinedraft.solution.diagrams import run_velocity

    return run_velocity


VELOCITY = _entered(
    Method("velocity", "the velocity diagram", _velocity, requires=a_speed, gives=_VELOCITIES, marked=True)
)


def _acceleration() -> Callable[[Instant], Outcome[Polygon]]:
    from kinedraft.solution.diagrams import run_acceleration

    return run_acceleration


ACCELERATION = _entered(
    Method(
        "acceleration",
        "the acceleration diagram",
        _acceleration,
        requires=a_speed,
        gives=(*_VELOCITIES, *_ACCELERATIONS, "coriolis"),
        marked=True,
    )
)


def _components() -> Callable[[Instant], Outcome[list[Resolved]]]:
    from kinedraft.solution.components import run

    return run


COMPONENTS = _entered(
    Method("components", "orthogonal components", _components, gives=("v", "slip"), finds=("transmission",))
)


def _centres() -> Callable[[Instant], Outcome[Centres]]:
    from kinedraft.solution.centres import run

    return run


CENTRES = _entered(
    Method(
        "centres",
        "the instantaneous centres",
        _centres,
        gives=_VELOCITIES,
        finds=("centre_x", "centre_y", "centre_distance"),
        marked=True,
    )
)


def _klein() -> Callable[[Instant], Outcome[Klein]]:
    from kinedraft.solution.klein import run

    return run


KLEIN = _entered(
    Method(
        "klein",
        "Klein's construction",
        _klein,
        requires=a_slider_crank,
        gives=(*_VELOCITIES, *_ACCELERATIONS),
        finds=("klein",),
        marked=True,
    )
)


def _equations() -> Callable[[Instant], Outcome[WrittenLoops]]:
    from kinedraft.solution.equations import run

    return run


EQUATIONS = _entered(
    Method(
        "equations",
        "vector loops",
        _equations,
        "computed",
        pins_and_sliders,
        ("theta", "s", "v", "omega", "slip", "a", "alpha", "aslip"),
        ("phi", "u"),
    )
)


def _forces() -> Callable[[Instant], Outcome[ForceSolution]]:
    from kinedraft.solution.forces import run

    return run


_FORCES = (
    *("T_drive", "F_drive", "torque", "push", "power", "F", "N", "grip", "couple", "FI", "TI", "working"),
    *("piston_effort", "rod_thrust", "side_thrust", "crank_effort", "bearing_thrust", "turning_moment"),
)
FORCES = _entered(Method("forces", "the force analysis", _forces, requires=some_loads, finds=_FORCES))


def _lever() -> Callable[[Instant], Outcome[ForceSolution]]:
    from kinedraft.solution.forces import run_lever

    return run_lever


LEVER = _entered(Method("lever", "Zhukovsky's lever", _lever, requires=some_loads, gives=_FORCES[:5]))


def _extremes() -> Callable[[Instant], Outcome[Extremes]]:
    from kinedraft.solution.extremes import run

    return run


EXTREMES = _entered(
    Method(
        "extremes",
        "the extreme positions",
        _extremes,
        requires=output_of,
        finds=(
            *("stroke", "swing", "time_ratio", "stroke_of", "theta_at", "s_at", "mu_at"),
            *("cutting_angle", "cutting_time", "cutting_speed", "cutting_speed_of"),
            *("return_angle", "return_time", "return_speed", "return_speed_of"),
        ),
        of_the_instant=False,
    )
)


def _transmission() -> Callable[[Instant], Outcome[Transmission]]:
    from kinedraft.solution.transmission import run

    return run


TRANSMISSION = _entered(
    Method(
        "transmission",
        "the transmission angle",
        _transmission,
        finds=("mu", "mu_min", "mu_max", "advantage"),
        of_the_instant=False,
    )
)


def _mobility() -> Callable[[Instant], Outcome[Mobility]]:
    from kinedraft.solution.mobility import run

    return run


MOBILITY = _entered(
    Method(
        "mobility",
        "mobility",
        _mobility,
        finds=("kutzbach", "links", "lower_pairs", "higher_pairs"),
        of_the_instant=False,
    )
)


def _inversions() -> Callable[[Instant], Outcome[Inversions]]:
    from kinedraft.solution.inversions import run

    return run


INVERSIONS = _entered(
    Method("inversions", "inversions", _inversions, requires=four_link_chain, of_the_instant=False)
)


def _equivalent() -> Callable[[Instant], Outcome[Equivalent]]:
    from kinedraft.solution.equivalent import run

    return run


EQUIVALENT = _entered(Method("equivalent", "the equivalent linkage", _equivalent, requires=a_higher_pair))


def _loci() -> Callable[[Instant], Outcome[Loci]]:
    from kinedraft.solution.loci import run

    return run


LOCI = _entered(Method("loci", "paths of points", _loci, "computed", gives=("x", "y"), of_the_instant=False))


def _centrodes() -> Callable[[Instant], Outcome[Centrodes]]:
    from kinedraft.solution.centrodes import run

    return run


CENTRODES = _entered(Method("centrodes", "centrodes", _centrodes, "computed", of_the_instant=False))


def _cycle() -> Callable[[Instant], Outcome[Graphs]]:
    from kinedraft.solution.cycle import run

    return run


CYCLE = _entered(
    Method(
        "cycle",
        "the motion over a cycle",
        _cycle,
        "computed",
        requires=output_of,
        finds=OVER_THE_CYCLE,
        of_the_instant=False,
    )
)

INSTANT_DIAGRAMS = (SPACE.name, VELOCITY.name, ACCELERATION.name)  # each is drawn from those before it
MARKED_VIEWS = tuple(name for name, method in METHODS.items() if method.marked)
