"""A problem solved: its stated instant, and whichever methods are asked for."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from kinedraft.errors import InputError, MissedPose, NotApplicable, SingularPose
from kinedraft.mechanism.datum import near_the_origin
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.methods.records import Space
from kinedraft.methods.space import construct_space
from kinedraft.problem.model import Problem
from kinedraft.solution.catalogue import FOUND_BY, METHODS, MOBILITY, SPACE, Method, Record
from kinedraft.solution.gauge import rubbing_quantities
from kinedraft.solution.instant import Instant
from kinedraft.solution.report import report
from kinedraft.solution.results import Check, Outcome, Result

if TYPE_CHECKING:
    from kinedraft.solution.peaks import Course
    from kinedraft.solution.positions import ConstructedPosition


def solve(problem: Problem) -> Solved:
    """Construct the space diagram and both polygons. The other methods are run when asked for."""
    try:
        return Solved(problem, _space_diagram(near_the_origin(problem.mechanism)))
    except InputError as error:
        if problem.mechanism.drives and error.key == "links" and set(problem.methods) == {MOBILITY.name}:
            # The count is wanted most for a chain that its drives do not suit.
            return solve(replace(problem, mechanism=replace(problem.mechanism, drives=(), pose=()), find=()))
        raise error.at(file=problem.source) from None


def _space_diagram(mechanism: Mechanism) -> Space:
    if not mechanism.drawn:
        return construct_space(mechanism)
    from kinedraft.solution.moved import construct_moved

    return construct_moved(mechanism)


class Solved(Instant):
    def __init__(self, problem: Problem, space: Space) -> None:
        super().__init__(problem, space)
        self.courses: dict[str, Course] = {}  # of the quantities whose peaks or zeros have been asked for
        self._further: dict[str, Result] = {}
        self._completed: set[str] = set()
        # Read now, so that the steps they add are numbered the same whatever is asked for later.
        for quantity in (*problem.find, *rubbing_quantities(self.mechanism)):
            if quantity.kind not in FOUND_BY:
                self.read(quantity, written=True)

    @property
    def methods(self) -> list[Method[Any]]:
        """Those that the problem names."""
        return [METHODS[name] for name in self.problem.methods]

    def result(self, quantity: Quantity) -> Result:
        """Any quantity, by whichever method finds it."""
        method = FOUND_BY.get(quantity.kind)
        try:
            return self._found_by(method, quantity) if method else self.read(quantity)
        except InputError as error:
            raise error.at(file=self.problem.source) from None

    def checks_behind(self, quantities: Iterable[Quantity]) -> list[Check]:
        """Their own checks and, for those of the whole motion, all those of the method that finds them."""
        checks: list[Check] = []
        for quantity in quantities:
            result = self.result(quantity)
            checks += result.check, *result.behind
            if method := FOUND_BY.get(quantity.kind):
                checks += self._run(method).checks
        return list(dict.fromkeys(checks))

    def _found_by(self, method: Method[Any], quantity: Quantity) -> Result:
        try:
            outcome = self._run(method)
            rows = {result.name: result for result in outcome.results} | self._further
            if quantity.name in rows:
                return rows[quantity.name]
            if (result := self._read_further(outcome, quantity)) is not None:
                return result
        except NotApplicable as reason:
            cause = f"there is no {quantity.name}: {reason.cause}"
            raise NotApplicable(cause, reason.remedy or "Leave it out.", key="find") from None
        there = ", ".join(result.name for result in outcome.results if result.name in FOUND_BY)
        remedy = f"It has: {there}." if there else "Leave it out."
        raise NotApplicable(f"this mechanism has no {quantity.name}.", remedy, key="find")

    def _read_further(self, outcome: Outcome[Any], quantity: Quantity) -> Result | None:
        """What is not a row of the method's own table."""
        if quantity.base:
            written = quantity in self.problem.find
            self._further[quantity.name] = self.course(quantity.base).result(quantity, written)
        elif outcome.read:
            self._further[quantity.name] = outcome.read(quantity)
        return self._further.get(quantity.name)

    def course(self, quantity: Quantity) -> Course:
        """How a quantity of the instant runs over the cycle."""
        from kinedraft.solution.peaks import Course

        if quantity.name not in self.courses:
            method = FOUND_BY.get(quantity.kind)
            curve = self._run(method).curve if method else None
            self.courses[quantity.name] = Course(self, quantity, curve, partial(self._measured, quantity))
        return self.courses[quantity.name]

    def _measured(self, quantity: Quantity, position: ConstructedPosition) -> Result | None:
        """None where the position has no diagram that shows it."""
        gauge = position.still if quantity.kind in SPACE.gives else position.moving
        with suppress(NotApplicable, SingularPose):
            if quantity.kind not in FOUND_BY:
                return gauge.result(quantity) if gauge else None
            drives = self.mechanism.drives
            if position.at_limit or gauge is None:
                drives = tuple(replace(drive, speed=None) for drive in drives)
            mechanism = replace(position.space.mechanism, drives=drives, loading=self.loading)
            space = replace(position.space, mechanism=mechanism)
            return Solved(replace(self.problem, find=()), space).result(quantity)
        return None

    def outcome(self, method: Method[Record]) -> Outcome[Record]:
        try:
            return self._run(method)
        except NotApplicable as reason:
            others = f"The methods that do apply: {', '.join(o.method for o in self.outcomes())}."
            cause = f"{method.name} does not apply: {reason.cause}"
            remedy = f"{reason.remedy} {others}".strip()
            raise NotApplicable(cause, remedy, key="methods", file=self.problem.source) from None

    def outcomes(self) -> list[Outcome[Any]]:
        """Every method that applies."""
        outcomes = []
        for method in METHODS.values():
            try:
                outcomes.append(self._run(method))
            except NotApplicable:
                continue
            except MissedPose:
                check = Check(
                    method.name, f"positions of {method.name}", 0.0, 1.0, False, "count", basis=method.basis
                )
                outcomes.append(Outcome(method.name, None, checks=[check]))
        return outcomes

    def _run(self, method: Method[Record]) -> Outcome[Record]:
        try:
            method.requires(self.mechanism)
            outcome = self.once(method.load())
        except InputError as error:
            raise error.at(file=self.problem.source) from None
        if method.name not in self._completed:
            self._completed.add(method.name)
            # At once, so that their steps are on the method's sheet. A fault is told when they are asked for.
            for quantity in (asked for asked in self.problem.find if asked.kind in method.finds):
                with suppress(InputError):
                    self._found_by(method, quantity)
        return outcome

    def to_dict(self) -> dict[str, Any]:
        found = []
        for quantity in self.problem.find:
            with suppress(MissedPose):  # its method's outcome has the failed check
                found.append(self.result(quantity))
        return report(self, found, self.outcomes())
