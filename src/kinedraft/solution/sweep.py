"""The motion over a whole cycle, at equal steps of the drive."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from kinedraft import limits
from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Path, Turning
from kinedraft.errors import InputError
from kinedraft.mechanism.model import GROUND
from kinedraft.problem.model import Problem
from kinedraft.solution.no_instant import without_a_question
from kinedraft.solution.solved import solve
from kinedraft.solution.sweep_table import Column, tabulate


@dataclass(frozen=True)
class Sweep:
    """A mechanism's motion with one row for each step, in metres, radians and seconds.

    `points["C"].position`, `.velocity` and `.acceleration` have two columns, x and y. `links["BC"]` has
    `.angle`, `.omega` and `.alpha`. `sliders["B"]` is like a point, but along the track and relative to
    it. `contacts["cam"]` is the velocity of sliding. With loads, `forces` has columns under the names of
    quantities: `forces["T_drive"]`, and `forces["F_B/BC"]` with x and y.
    """

    drive: Array  # its angle or position
    points: Mapping[str, Path]
    links: Mapping[str, Turning]
    sliders: Mapping[str, Path]
    contacts: Mapping[str, Array]
    full_turn: bool
    limits: tuple[float, ...]  # the drive's limit positions, ascending
    notices: tuple[str, ...]
    forces: Mapping[str, Array] = field(default_factory=dict)


def sweep(problem: Problem, steps: int = 360) -> Sweep:
    """The motion in one assembly, with the drive at its stated speed and acceleration at every step.

    A drive that turns fully starts from the stated instant and goes round in its own sense. Any other
    crosses its range in that sense, half a step clear of each end, since rates are infinite at a limit.
    """
    plan = SweepPlan(problem, steps)
    try:
        return plan.rows(0, plan.steps)
    except MemoryError:
        raise InputError(f"{steps:,} steps do not fit in memory.", "Ask for fewer.", key="steps") from None


class SweepPlan:
    """A sweep that is worked out a stretch at a time, so that a long one can be streamed."""

    def __init__(self, problem: Problem, steps: int) -> None:
        self.steps = _checked(steps)
        solved = solve(without_a_question(problem))
        self.mechanism = solved.mechanism
        try:
            self.cycle = cycle = solved.cycle
            self._forces = None
            if self.mechanism.loading:
                from kinedraft.solution.sweep_forces import SweptForces

                self._forces = SweptForces(solved)
        except InputError as error:
            raise error.at(file=problem.source) from None
        self._cycles = _whole_turns(cycle.turns)
        self._step = cycle.sense * self._cycles * (cycle.high - cycle.low) / self.steps
        edge = cycle.low if cycle.sense > 0 else cycle.high
        self._first = cycle.start if cycle.full_turn else edge + self._step / 2
        self.notices = (*solved.notices, *self._remarks())

    def rows(self, begin: int, end: int) -> Sweep:
        mechanism = self.mechanism
        drive = np.arange(begin, end, dtype=float)
        drive *= self._step
        drive += self._first
        table = tabulate(self._columns, drive, mechanism.size, self.steps)
        for name, place in mechanism.ground.points.items():
            table["point", name, 0] = np.full(len(drive), place + mechanism.datum)
            table["point", name, 1], table["point", name, 2] = (np.zeros(len(drive), complex) for _ in "va")

        def three(kind: str, name: str) -> list[Array]:
            return [table[kind, name, order] for order in range(3)]

        return Sweep(
            drive,
            {p: Path(*(c.view(float).reshape(-1, 2) for c in three("point", p))) for p in mechanism.carriers},
            {name: Turning(*three("body", name)) for name in mechanism.bodies if name != GROUND},
            {name: Path(*three("slider", name)) for name in mechanism.sliders},
            {contact.name: table["contact", contact.name, 1] for contact in mechanism.contacts},
            self.cycle.full_turn,
            self.cycle.limits,
            self.notices,
            self._forces.columns(drive) if self._forces else {},
        )

    def _columns(self, values: Array) -> dict[Column, Array]:
        found, mechanism = self.cycle.at(values), self.mechanism
        points = {
            name: path._replace(position=path.position + mechanism.datum)
            for name, path in found.points.items()
            if name not in mechanism.ground.points
        }
        bodies = {name: body for name, body in found.bodies.items() if name != GROUND}
        kinds: dict[str, Mapping[str, Path | Turning]] = {
            "point": points,
            "body": bodies,
            "slider": found.sliders,
        }
        return {
            (kind, name, order): column
            for kind, members in kinds.items()
            for name, member in members.items()
            for order, column in enumerate(member)
        } | {("contact", name, 1): touch.sliding for name, touch in found.contacts.items()}

    def _remarks(self) -> Iterator[str]:
        cycle, drive = self.cycle, self.cycle.drive
        slides = drive.slider is not None
        name = f"{drive.start}{drive.end}" if drive.start and drive.end else drive.body

        def text(value: float) -> str:
            return self.mechanism.length_text(value) if slides else f"{math.degrees(value):.2f}°"

        covered = f"The sweep covers {name} from {text(cycle.low)} to {text(cycle.high)}."
        if len(cycle.limits) == 2:
            yield f"The limit positions of {name} are {text(cycle.low)} and {text(cycle.high)}."
        elif cycle.limits:
            yield f"The only limit position of {name} is {text(cycle.limits[0])}. {covered}"
        elif not cycle.full_turn:
            yield f"There is no limit position, and a block can slide without end. {covered}"
        elif (turns := cycle.turns * self._cycles) > 1 + 1e-9:
            yield f"The motion repeats after {turns:.6g} turns of {name}, and the sweep covers them all."
        elif not cycle.periodic:
            yield f"The sweep covers one turn of {name}, which does not bring the other links back."
        if self._forces and self._forces.redundant:
            yield "The chain is redundant, so statics cannot settle the joints' forces. They are left out."
        if not self.mechanism.moves:
            rate = "1 m/s" if slides else "1 rad/s anticlockwise"
            yield f"The drive has no speed, so the rates are for {rate}."


def _whole_turns(turns: float) -> float:
    """How many cycles to sweep: enough for a few whole turns of a geared drive, and at least one turn."""
    for whole in range(1, 7) if turns else ():
        if abs(whole / turns - round(whole / turns)) < 1e-9:
            return round(whole / turns)
    return math.ceil(1 / turns) if turns else 1


def _checked(steps: int) -> int:
    try:
        count = operator.index(steps)
    except TypeError:
        raise InputError(f"{steps!r} is not a whole number.", "Give one, such as 360.", key="steps") from None
    if not 1 <= count <= limits.SWEEP_STEPS:
        remedy = f"Ask for between 1 and {limits.SWEEP_STEPS:,}."
        raise InputError(f"a sweep cannot have {count:,} steps.", remedy, key="steps")
    return count
