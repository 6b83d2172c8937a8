"""What the force constructions hand on: each force, free body and polygon, by its steps on the board."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Name, Ref, Symbol
from kinedraft.board.geometry import Line, Value, cross, dot, quotient

METHOD = "forces"

ForceRole = Literal["load", "inertia", "known", "found", "component"]


def _heading(vector: Value) -> Value:
    """A force of no size has any direction, and must not spoil the sums that it goes into."""
    nothing = vector == 0
    return quotient(vector + nothing, abs(vector) + nothing)


LINE_OF = use.Instrument("line of action", "set-square", lambda at, vector: Line(at, _heading(vector)))
AS_VECTOR = use.reckoning("as a vector", lambda line, size: line.direction * size)
PART_ALONG = use.reckoning("component along", lambda line, vector: dot(line.direction, vector))
PART_ACROSS = use.reckoning("component across", lambda line, vector: cross(line.direction, vector))
TOTAL = use.reckoning("total", lambda *terms: sum(terms, 0.0))


class Force(NamedTuple):
    """A force on a body, signed along its line. Without a line it is a couple, anticlockwise."""

    symbol: Fact
    body: str
    at: Ref
    line: Ref | None
    size: Ref
    role: ForceRole
    step: int = 0  # the numbered step that finds it

    @property
    def dimension(self) -> str:
        return "torque" if self.line is None else "force"


class Inertia(NamedTuple):
    """The working of one body's inertia force and couple."""

    body: str
    centre: str
    mass: Ref
    acceleration: Ref
    force: Ref  # a vector
    moment_of_inertia: Ref
    gyration: Ref | None
    alpha: Ref
    couple: Ref
    offset: Ref | None  # where the force is moved aside to stand for the couple too
    step: int


class Applied(NamedTuple):
    """A load as the lever carries it: at the image of a point, or along a slide."""

    force: Force
    point: str = ""
    slider: str = ""  # for gas, which pushes the piston and its cylinder apart


@dataclass
class Loads:
    forces: list[Force] = field(default_factory=list)  # as the free bodies show them
    applied: list[Applied] = field(default_factory=list)  # the same, with no inertia force offset
    inertia: list[Inertia] = field(default_factory=list)
    size: float = 0.0  # of the largest, as a force


class LeverArm(NamedTuple):
    """The perpendicular from a centre of moments to a force's line."""

    body: str
    centre: Ref
    foot: Ref
    at: Ref  # of the force
    length: Ref
    symbol: Symbol
    of: Fact  # the force's symbol
    step: int


class Meeting(NamedTuple):
    """A lettered point where lines of action meet."""

    body: str
    at: Ref
    name: Name
    starts: tuple[Ref, ...]
    step: int


class ForceSide(NamedTuple):
    tail: Ref
    head: Ref
    symbol: Fact
    role: ForceRole
    step: int


@dataclass
class ForcePolygon:
    view: str
    bodies: tuple[str, ...]
    sides: list[ForceSide] = field(default_factory=list)
    runs: dict[str, tuple[Ref, Ref]] = field(default_factory=dict)  # where each body's forces start and end


@dataclass
class FreeBodies:
    """One group of the chain, cut free."""

    bodies: tuple[str, ...]
    step: int = 0
    forces: list[tuple[Force, str]] = field(default_factory=list)  # each with the body that exerts it, if any
    arms: list[LeverArm] = field(default_factory=list)
    meetings: list[Meeting] = field(default_factory=list)
    polygons: list[ForcePolygon] = field(default_factory=list)
    touching: dict[str, list[tuple[Ref, Name]]] = field(
        default_factory=dict
    )  # where each body is touched, but by a pin
    # By step, the bodies that moments are taken for as one.
    together: dict[int, tuple[str, ...]] = field(default_factory=dict)


def between(letter: str, by: int, on: int, component: str = "") -> Symbol:
    """F₃₂ is the force of link 3 on link 2."""
    return Symbol(letter, f"{by},{on}" if max(by, on) > 9 else f"{by}{on}", None, component)
