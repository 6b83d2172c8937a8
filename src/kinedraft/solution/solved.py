"""A problem solved: its stated instant, and whichever methods are asked for."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from kinedraft.errors import InputError, MissedPose, NotApplicable, SingularPose, UnsoundChain
from kinedraft.mechanism.datum import near_the_origin
from kinedraft.mechanism.model import Mechanism, PositionIs
from kinedraft.mechanism.quantity import KINDS, Quantity
from kinedraft.methods.assembly.any_pose import any_poses, lacks_instant
from kinedraft.methods.records import Space
from kinedraft.methods.space import construct_space
from kinedraft.problem.model import Problem
from kinedraft.solution import no_instant
from kinedraft.solution.catalogue import FOUND_BY, METHODS, MOBILITY, SPACE, Method, Record
from kinedraft.solution.gauge import rubbing_quantities
from kinedraft.solution.instant import Instant
from kinedraft.solution.report import report
from kinedraft.solution.results import Check, Outcome, Result
from kinedraft.solution.rounded import lying_flat, sizes_to_try
from kinedraft.solution.stated_motion import with_drive_rates

if TYPE_CHECKING:
    from kinedraft.solution.peaks import Course
    from kinedraft.solution.positions import ConstructedPosition

_POSES_TRIED = 4  # where no instant is stated: one may be a dead point


def solve(problem: Problem) -> Solved:
    """Construct the space diagram and both polygons. The other methods are run when asked for."""
    try:
        if problem.specification and not problem.specification.sizing:
            from kinedraft.solution.sizing import sized

            problem = sized(problem, _assembled)
        solved = _assembled(problem)
    except InputError as error:
        if latin := problem.in_latin:
            problem = replace(problem, mechanism=latin.mechanism, specification=latin.specification)
            return solve(replace(problem, find=latin.find, notices=latin.notices, in_latin=None))
        if (
            isinstance(error, UnsoundChain)
            and problem.mechanism.drives
            and set(problem.methods) == {MOBILITY.name}
        ):
            # The count is wanted most for a chain that its drives do not suit.
            return solve(replace(problem, mechanism=replace(problem.mechanism, drives=(), pose=()), find=()))
        raise error.at(file=problem.source) from None
    if not solved.mechanism.has_instant:
        try:
            solved.allow_for_no_instant()
        except InputError as error:
            raise error.at(file=problem.source) from None
    return solved


def _assembled(problem: Problem) -> Solved:
    """In its stated pose or in any, with its sizes as typed or else as they were meant."""
    typed, faults = near_the_origin(problem.mechanism), []
    if any(isinstance(condition, PositionIs) and condition.travel for condition in typed.pose):
        from kinedraft.solution.stroke_travel import with_travel_found

        typed = with_travel_found(typed)
    for mechanism in islice(any_poses(typed), _POSES_TRIED) if lacks_instant(typed) else [typed]:
        for closed, notices in sizes_to_try(mechanism):
            try:
                return _solved(replace(problem, notices=(*problem.notices, *notices)), _space_diagram(closed))
            except NotApplicable:
                raise
            except InputError as error:
                faults.append(error)
    raise lying_flat(typed) or faults[0]


def _solved(problem: Problem, space: Space) -> Solved:
    return Solved(problem, with_drive_rates(space))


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

    @cached_property
    def _elsewhere(self) -> list[Solved]:
        return no_instant.other_poses(self, _solved) if self.mechanism.has_sizes else []

    def allow_for_no_instant(self) -> None:
        """Refuse whatever is asked that depends on the pose, and keep the methods that do not."""
        for quantity in self.problem.find:
            self._check_any_pose_serves(quantity)
        if self.mechanism.has_sizes:
            methods = no_instant.allowed_methods(self, lambda: self._elsewhere)
            notices = (*self.problem.notices, no_instant.NOTICE)
            self.problem = replace(self.problem, methods=methods, notices=notices)

    def _check_any_pose_serves(self, quantity: Quantity) -> None:
        if self.mechanism.has_sizes:
            serves = not KINDS[quantity.kind].instant or no_instant.is_same(
                other._result(quantity) for other in (*self._elsewhere, self)
            )
        else:
            serves = quantity.kind in MOBILITY.finds
        if not serves:
            raise no_instant.needs_instant(quantity.name, self.mechanism).at(file=self.problem.source)

    def result(self, quantity: Quantity) -> Result:
        """Any quantity, by whichever method finds it."""
        if not self.mechanism.has_instant:
            self._check_any_pose_serves(quantity)
        return self._result(quantity)

    def _result(self, quantity: Quantity) -> Result:
        method = FOUND_BY.get(quantity.kind)
        try:
            return self._found_by(method, quantity) if method else self.read(quantity)
        except InputError as error:
            raise error.at(file=self.problem.source) from None

    def unconfirmed(self, quantity: Quantity) -> Result | float:
        """For a search, which has no use for a peak to be constructed."""
        if quantity.base:
            return self.course(quantity.base).found(quantity, hurried=True)
        return self.result(quantity)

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
            return self._shown(method)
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
                outcomes.append(self._shown(method))
            except NotApplicable:
                continue
            except MissedPose:
                check = Check(
                    method.name, f"positions of {method.name}", 0.0, 1.0, False, "count", basis=method.basis
                )
                outcomes.append(Outcome(method.name, None, checks=[check]))
        return outcomes

    def _shown(self, method: Method[Record]) -> Outcome[Record]:
        if not self.mechanism.has_instant:
            no_instant.check_method(
                method, self.mechanism, lambda: no_instant.moves_uniformly(self, self._elsewhere)
            )
        return self._run(method)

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
