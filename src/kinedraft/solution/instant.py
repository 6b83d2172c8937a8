"""The stated instant, both constructed and solved from equations: what every method starts from."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from kinedraft.analytic.conditioning import rounding
from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.freedom import Freedom, freedom
from kinedraft.analytic.instant import solve_instant
from kinedraft.errors import InputError, MissedPose, NotApplicable, SingularPose
from kinedraft.mechanism.motion import BodyMotion, ContactMotion, Motion, PointMotion, SliderMotion
from kinedraft.mechanism.quantity import Quantity
from kinedraft.methods.assembly.faults import freedom_fault
from kinedraft.methods.polygons.construct import asked_points, construct_polygons
from kinedraft.methods.polygons.overhangs import unwanted_accelerations
from kinedraft.methods.records import Polygon, Space
from kinedraft.problem.model import Problem
from kinedraft.solution.gauge import Gauge, named_quantity
from kinedraft.solution.results import AGREEMENT, Check, Outcome, Result

if TYPE_CHECKING:
    from kinedraft.solution.positions import Positions

Record = TypeVar("Record")

_PRINTED = 1e-3  # of a diagram's size: an error that could show in the figures printed


class Instant:
    def __init__(self, problem: Problem, space: Space) -> None:
        self.problem, self.space, self.board = problem, space, space.board
        self.mechanism = mechanism = space.mechanism
        self.datum = mechanism.datum
        self.loading = mechanism.loading  # its senses are settled here once, for every other position too
        self.velocity: Polygon | None = None
        self.acceleration: Polygon | None = None
        self._outcomes: dict[object, Outcome[Any] | NotApplicable | MissedPose] = {}
        self._readings: dict[str, Result] = {}
        if mechanism.drives and self.freedom.actual != len(mechanism.drives):
            raise freedom_fault(mechanism, self.freedom.actual, self.freedom.idle)
        self.exact: Motion = solve_instant(mechanism, space.frames)
        if mechanism.moves:
            asked, unwanted = (
                asked_points(space, problem.find),
                unwanted_accelerations(mechanism, problem.find),
            )
            self.velocity, self.acceleration = construct_polygons(space, asked, unwanted)
        errors = rounding(mechanism, space.frames)
        self.gauge = Gauge(space, self.exact, self.velocity, self.acceleration, errors)
        if self.gauge.allowance("acceleration") * AGREEMENT > _PRINTED:
            raise SingularPose(
                "The linkage is so near a change point or dead point that rounding hides its accelerations.",
                "Move it a little farther from this position.",
                key=mechanism.drives[0].key,
            )

    @cached_property
    def freedom(self) -> Freedom:
        return freedom(self.mechanism, self.space.frames)

    @cached_property
    def cycle(self) -> Cycle:
        """The whole motion from the equations, followed once for every method that needs it."""
        return Cycle(self.mechanism, self.space.frames)

    @cached_property
    def positions(self) -> Positions:
        """The mechanism constructed in other positions of that motion."""
        from kinedraft.solution.positions import Positions

        return Positions(self.cycle)

    @cached_property
    def motion(self) -> Motion:
        """The instant as measured from the board."""
        return _measured_motion(self)

    @property
    def notices(self) -> list[str]:
        """Those of the file, the assembly and every method run so far."""
        run = [
            notice
            for outcome in self._outcomes.values()
            if isinstance(outcome, Outcome)
            for notice in outcome.notices
        ]
        return list(dict.fromkeys([*self.problem.notices, *self.space.notices, *run]))

    def read(self, quantity: Quantity, written: bool = False) -> Result:
        """A quantity of this instant. With `written`, the reading is a numbered step."""
        if quantity.name not in self._readings:
            self._readings[quantity.name] = self.gauge.result(quantity, written)
        return self._readings[quantity.name]

    def result(self, quantity: Quantity) -> Result:
        """`Solved` widens this and the next two to whatever any method finds."""
        return self.read(quantity)

    def unconfirmed(self, quantity: Quantity) -> Result | float:
        return self.result(quantity)

    def checks_behind(self, quantities: Iterable[Quantity]) -> list[Check]:
        return [self.result(quantity).check for quantity in quantities]

    def once(self, run: Callable[[Instant], Outcome[Record]]) -> Outcome[Record]:
        """Run a method, unless it has been run: its steps must go on the board only once."""
        if run not in self._outcomes:
            try:
                self._outcomes[run] = run(self)
            except (NotApplicable, MissedPose) as reason:
                self._outcomes[run] = reason
        outcome = self._outcomes[run]
        if isinstance(outcome, InputError):
            raise outcome
        return outcome


def _measured_motion(instant: Instant) -> Motion:
    board, space, mechanism = instant.board, instant.space, instant.mechanism
    polygons = [polygon for polygon in (instant.velocity, instant.acceleration) if polygon]
    points = {
        point: PointMotion(
            complex(board[space.points[point]]), *(complex(board[p.images[point]]) for p in polygons)
        )
        for point in mechanism.carriers
    }
    bodies = {
        body: BodyMotion(frame, *(float(board[p.turning[body]]) for p in polygons))
        for body, frame in space.frames.items()
    }
    sliders = {name: SliderMotion(float(board[space.positions[name]])) for name in mechanism.sliders}
    contacts = {
        name: ContactMotion(complex(board[at]), complex(board[normal].direction))
        for name, (at, normal) in space.contacts.items()
    }
    if instant.velocity and instant.acceleration:
        for name, slider in sliders.items():
            speed, acceleration = (float(board[p.sliding[name]]) for p in polygons)
            coriolis = instant.read(named_quantity("coriolis", name)).value
            sliders[name] = SliderMotion(slider.position, speed, acceleration, coriolis)
        for name, contact in contacts.items():
            contacts[name] = contact._replace(sliding=float(board[instant.velocity.slipping[name]]))
    return Motion(points, bodies, sliders, contacts)
