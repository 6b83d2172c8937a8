"""One problem taken down both roads."""

from __future__ import annotations

import importlib
from dataclasses import replace
from functools import cached_property
from typing import Any

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.freedom import Freedom, freedom
from kinedraft.analytic.instant import solve_instant
from kinedraft.errors import InputError, NotApplicable, nearest
from kinedraft.mechanism.datum import near_the_origin
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.quantity import Quantity
from kinedraft.methods.assembly.faults import freedom_fault
from kinedraft.methods.polygons.construct import construct_polygons
from kinedraft.methods.records import Polygon, Space
from kinedraft.methods.space import construct_space
from kinedraft.problem.model import METHODS, Problem
from kinedraft.solution import instant
from kinedraft.solution.results import Outcome, Result

# The quantities that belong to the whole motion, and the method that finds each.
FOUND_BY = {
    **dict.fromkeys(("stroke", "swing", "time_ratio"), "extremes"),
    **dict.fromkeys(("mu", "mu_min", "mu_max", "advantage"), "transmission"),
}


def solve(problem: Problem) -> Solved:
    """Construct the space diagram and both polygons. The other methods are run when asked for."""
    try:
        return Solved(problem, construct_space(near_the_origin(problem.mechanism)))
    except InputError as error:
        if problem.mechanism.drives and error.key == "links" and set(problem.methods) == {"mobility"}:
            # The count is wanted most for a chain that its drives do not suit.
            return solve(replace(problem, mechanism=replace(problem.mechanism, drives=(), pose=()), find=()))
        raise error.at(file=problem.source) from None


class Solved:
    def __init__(self, problem: Problem, space: Space) -> None:
        self.problem, self.space, self.board = problem, space, space.board
        self.mechanism = mechanism = space.mechanism
        self.datum = mechanism.datum
        self.velocity: Polygon | None = None
        self.acceleration: Polygon | None = None
        self._outcomes: dict[str, Outcome | NotApplicable] = {}
        self._results: dict[str, Result] = {}
        if mechanism.drives and self.freedom.actual != len(mechanism.drives):
            raise freedom_fault(mechanism, self.freedom.actual, self.freedom.idle)
        self.exact: Motion = solve_instant(mechanism, space.frames)
        if mechanism.moves:
            self.velocity, self.acceleration = construct_polygons(space)
        self.gauge = instant.Gauge(self)
        # Read now, so that the steps they add are numbered the same whatever is asked for later.
        asked = [*problem.find, *instant.rubbing_quantities(mechanism)]
        for quantity in asked:
            if quantity.kind not in FOUND_BY and quantity.name not in self._results:
                self._results[quantity.name] = self.gauge.result(quantity, written=True)

    @cached_property
    def freedom(self) -> Freedom:
        return freedom(self.mechanism, self.space.frames)

    @cached_property
    def cycle(self) -> Cycle:
        """The whole motion from the equations, followed once for every method that needs it."""
        return Cycle(self.mechanism, self.space.frames)

    @cached_property
    def motion(self) -> Motion:
        """The instant as measured from the board."""
        return instant.measured_motion(self)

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

    def result(self, quantity: Quantity) -> Result:
        if quantity.name not in self._results:
            try:
                self._results[quantity.name] = self._find(quantity)
            except InputError as error:
                raise error.at(file=self.problem.source) from None
        return self._results[quantity.name]

    def _find(self, quantity: Quantity) -> Result:
        method = FOUND_BY.get(quantity.kind)
        if method is None:
            return self.gauge.result(quantity)
        outcome = self._run(method)
        if isinstance(outcome, NotApplicable):
            raise NotApplicable(f"there is no {quantity.name}: {outcome.cause}", "Leave it out.", key="find")
        for result in outcome.results:
            if result.name == quantity.name:
                return result
        there = ", ".join(result.name for result in outcome.results if result.name in FOUND_BY)
        remedy = f"It has: {there}." if there else "Leave it out."
        raise NotApplicable(f"this mechanism has no {quantity.name}.", remedy, key="find")

    def outcome(self, method: str) -> Outcome:
        if method not in METHODS:
            raise InputError(f"there is no method called {method}.", nearest(method, METHODS), key="methods")
        outcome = self._run(method)
        if isinstance(outcome, NotApplicable):
            others = f"The methods that do apply: {', '.join(o.method for o in self.outcomes())}."
            cause = f"{method} does not apply: {outcome.cause}"
            raise NotApplicable(
                cause, f"{outcome.remedy} {others}".strip(), key="methods", file=self.problem.source
            )
        return outcome

    def built_on(self, method: str) -> Outcome:
        """For a method that needs another's work, and does not apply where that one does not."""
        outcome = self._run(method)
        if isinstance(outcome, NotApplicable):
            raise outcome
        return outcome

    def outcomes(self) -> list[Outcome]:
        """Every method that applies."""
        return [outcome for outcome in map(self._run, METHODS) if isinstance(outcome, Outcome)]

    def _run(self, method: str) -> Outcome | NotApplicable:
        if method not in self._outcomes:
            run = instant.METHODS.get(method) or importlib.import_module(f"kinedraft.solution.{method}").run
            try:
                self._outcomes[method] = run(self)
            except NotApplicable as reason:
                self._outcomes[method] = reason
            except InputError as error:
                raise error.at(file=self.problem.source) from None
        return self._outcomes[method]

    def to_dict(self) -> dict[str, Any]:
        from kinedraft.solution.report import report

        return report(self)
