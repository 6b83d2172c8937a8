"""What marking needs of a force analysis: its scales, its known mistakes, and the textbooks' series."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import NamedTuple

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Value
from kinedraft.errors import InputError
from kinedraft.mechanism.loads import GRAVITY
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.recognise import slider_crank
from kinedraft.methods.forces.engine import VIEW
from kinedraft.solution.catalogue import FORCES, LEVER
from kinedraft.solution.forces import ForceSolution
from kinedraft.solution.solved import Solved

_SIDE = 70.0  # millimetres, that a student is taken to draw a force polygon's longest side
_SHORTEST, _LONGEST = 35.0, 175.0  # beyond these, the scale that is stated was that of another polygon


class LoadMistake(NamedTuple):
    """Every step with the tag is multiplied by the factor."""

    id: str
    tag: str
    factor: float
    lesson: str
    weight: float = 1.0
    singly: bool = False  # whether it may also be made on one link alone


def load_mistakes(solved: Solved) -> Iterator[LoadMistake]:
    gravity = solved.mechanism.loading.gravity if solved.mechanism.loading else 0.0
    lesson = "The inertia force was left out. Add ma at the mass centre, against its acceleration."
    yield LoadMistake("inertia-omitted", "inertia", 0.0, lesson, 2.0, True)
    lesson = "The inertia force was drawn the wrong way. It acts against the acceleration, not along it."
    yield LoadMistake("inertia-reversed", "inertia", -1.0, lesson, 2.0, True)
    lesson = (
        "The inertia couple Iα was left out. The inertia force does not pass through the mass centre: "
        "it is offset by Iα/(ma)."
    )
    yield LoadMistake("couple-omitted", "inertia-couple", 0.0, lesson, 1.0, True)
    lesson = "The weight was left out. Add mg downwards at the mass centre."
    yield LoadMistake("weight-omitted", "gravity", 0.0, lesson, 1.5, True)
    lesson = "A mass was taken for a weight. The weight is mg, and the inertia force is ma, with m as given."
    yield LoadMistake("mass-as-weight", "gravity", 1 / (gravity or 1.0), lesson)
    yield LoadMistake("mass-as-weight", "mass", 1 / GRAVITY, lesson)
    yield LoadMistake("mass-as-weight", "mass", GRAVITY, lesson, 0.5)
    lesson = "The bore was taken for a radius. It is the diameter D, so the piston's area is πD²/4."
    yield LoadMistake("bore-as-radius", "bore", 2.0, lesson, 1.5)


def _solutions(solved: Solved) -> Iterator[ForceSolution]:
    """A fault is told when a force is asked for."""
    for method in (FORCES, LEVER) if LEVER.name in solved.problem.methods else (FORCES,):
        with suppress(InputError):
            yield solved.once(method.load()).record


def force_scales(solved: Solved, stated: float | None) -> dict[str, float]:
    """Each polygon is at the student's `stated` scale, as far as that suits it, or else at a fair size."""

    def scale(side: float) -> float:
        return min(max(stated, side / _LONGEST), side / _SHORTEST) if stated else side / _SIDE

    # No ruler reads a mass or a moment of inertia.
    board, scales = solved.board, {"mass": 1e-15, "moment of inertia": 1e-15}
    for solution in _solutions(solved):
        analysis = solution.analysis
        scales |= {name: solved.gauge.sizes[name] / _SIDE for name in ("force", "torque", "power")}
        scales[VIEW] = scales["force"]
        if analysis.engine:
            scales[VIEW] = scale(abs(board[analysis.engine.at_crank])) or scales["force"]
        for group in analysis.statics.groups if analysis.statics else ():
            for polygon in group.polygons:
                scales[polygon.view] = scale(max(abs(board[s.head] - board[s.tail]) for s in polygon.sides))
        for lever in analysis.levers:
            scales[lever.view] = max(abs(board[at]) for at, _ in lever.images.values()) / _SIDE
    return scales


def two_term_series(solved: Solved) -> Mapping[Ref, Value]:
    """The steps that the series replaces, with its values. There are none unless it is an in-line engine."""
    return {ref: value for solution in _solutions(solved) for ref, value in solution.two_term.items()}


def acts_at(solved: Solved, quantity: Quantity) -> complex:
    """Where a force acts, for an answer that says it points towards some other point."""
    mechanism, motion, name = solved.mechanism, solved.exact, quantity.of or ""
    if quantity.kind == "FI" and mechanism.loading:
        name = next(mass.centre for mass in mechanism.loading.masses if mass.body == quantity.body)
    elif quantity.kind == "F_drive":
        name = next(drive.slider for drive in mechanism.drives if drive.slider)
    elif not name and (engine := slider_crank(mechanism)):
        name = engine.rod.start if quantity.kind in ("crank_effort", "bearing_thrust") else engine.rod.end
    slider = mechanism.sliders.get(name)
    return (motion.contacts.get(name) or motion.points[slider.pin if slider else name]).position
