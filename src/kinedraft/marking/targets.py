"""What can be checked, and where on the board it is: a named quantity, or a length on a diagram."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Ref
from kinedraft.marking.lettering import ends_of
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.quantity import Quantity
from kinedraft.problem.model import POLYGONS, length_meaning
from kinedraft.solution.catalogue import MARKED_VIEWS, METHODS, SYNTHESIS
from kinedraft.solution.results import Result
from kinedraft.solution.solved import Solved

OTHER_METHODS = tuple(view for view in MARKED_VIEWS if view not in POLYGONS)


class Target(NamedTuple):
    name: str  # "v_C", or "velocity.dc" for a length
    dimension: str
    quantity: Quantity | None = None
    view: str = ""  # the diagram that a length is read from

    @property
    def kind(self) -> str:
        return self.quantity.kind if self.quantity else "drawn"

    @property
    def meaning(self) -> str:
        return (
            self.quantity.meaning if self.quantity else length_meaning(self.view, self.name.partition(".")[2])
        )

    @property
    def has_sense(self) -> bool:
        return self.kind in ("omega", "alpha") or self.dimension == "torque"

    @property
    def is_direction(self) -> bool:
        return self.dimension == "angle" and self.quantity is not None and self.quantity.is_direction

    def __hash__(self) -> int:
        return hash(self.name)


class NumberedStep(NamedTuple):
    """A numbered step of the worked solution."""

    method: str
    number: int

    @property
    def order(self) -> tuple[int, int]:
        return list(METHODS).index(self.method), self.number


class Located(NamedTuple):
    ref: Ref | None  # None for a value that no replay gives
    value: complex
    way: complex | None = None  # the unit vector that a positive value points along


def named(quantity: Quantity) -> Target:
    return Target(quantity.name, quantity.dimension, quantity)


def drawn(view: str, letters: str) -> Target:
    return Target(f"{view}.{letters}", view if view in POLYGONS else "length", None, view)


def locate(solved: Solved, target: Target) -> Located:
    """Raises InputError if the problem has no such thing."""
    board = solved.board
    if target.quantity is None:
        ends = ends_of(solved, target.view, target.name.partition(".")[2])
        board.aside(target.view)
        length = board.do(use.DISTANCE, *ends)
        return Located(length, float(board[length]))
    result = _by_its_method(solved, target.quantity) or solved.result(target.quantity)
    if isinstance(result.value, complex) or result.direction is None:
        return Located(result.ref, result.value)
    return Located(result.ref, result.value, result.direction * (1 if result.value > 0 else -1))


def _by_its_method(solved: Solved, quantity: Quantity) -> Result | None:
    """A problem that is set for centres or Klein's construction, and not for a polygon, is marked so."""
    methods, name = solved.problem.methods, quantity.name
    if solved.mechanism.unknowns and quantity.dimension == "length":
        # A size that the student constructs has the errors of that construction.
        sizes = solved.outcome(SYNTHESIS).results
        return next((row for row in sizes if row.name in (name, name[::-1]) and row.drawn), None)
    if "acceleration" in methods or ("velocity" in methods and quantity.dimension.endswith("velocity")):
        return None
    if quantity.kind in ("omega", "alpha") and quantity.body:
        name = link_quantity(quantity.kind, solved.mechanism.bodies[quantity.body]).name
    rows = (
        row
        for method in solved.methods
        if method.name in OTHER_METHODS
        for row in solved.outcome(method).results
    )
    return next((row for row in rows if row.name == name and row.ref is not None), None)


def place_of(board: Board, ref: Ref | None) -> NumberedStep | None:
    """The numbered step that finds a value, or the last one that it rests on."""
    if ref is None:
        return None
    places, waiting, seen = [], [ref], {ref}
    for source in waiting:
        instruction = board.instruction_of(source)
        if instruction.number:
            places.append(NumberedStep(instruction.method, instruction.number))
        else:
            fresh = set(board.steps[source].inputs) - seen
            waiting += fresh
            seen |= fresh
    return max(places, key=lambda place: place.order, default=None)
