"""The stage between reading and solving: a problem with "?" becomes an ordinary one.

A textbook construction finds the lengths where there is one. A search finds whatever is left.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.search import Axis, RootSearch
from kinedraft.errors import InputError
from kinedraft.mechanism.datum import near_the_origin
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import KINDS
from kinedraft.methods.assembly.any_pose import any_poses, likely_poses
from kinedraft.methods.records import Space
from kinedraft.methods.space import try_space
from kinedraft.problem.model import Problem
from kinedraft.problem.specification import Given, Sizing, Specification, Unknown, Values
from kinedraft.solution.catalogue import FOUND_BY, SPACE
from kinedraft.solution.conditions import Attained, attained, attained_in, by_compass
from kinedraft.solution.designs import design_of, drafted, drawn_from, lengths_of
from kinedraft.solution.instant import Instant

# Effort is counted in mechanisms constructed, and not in seconds, so that every machine finds the same.
_FOR_OTHERS, _FOR_ONE = 45, 150
_WHOLE_MOTION, _TRACED, _UNBUILT = 3.0, 5.0, 0.4
_LACKING = 30  # mechanisms without one of the quantities, before it is taken that none has it
_MET = 1e-4  # by a construction that suits the mechanism. Whether it is exact is for the checks to say
_FLAT = 1e-5  # a condition that changes this little with an unknown does not settle it
_LISTED = 3

Solver = Callable[[Problem], Instant]


def sized(problem: Problem, solve: Solver) -> Problem:
    """The problem with a value for each "?". Raises InputError if [given] does not settle them."""
    specification = problem.specification
    assert specification is not None
    trials = _Trials(problem, specification, solve)
    solutions = _constructed(trials) or [Sizing(values) for values in _Search(trials).solutions()]
    guided = specification.near or any(guess is not None for guess in specification.guesses)
    if solutions[1:] and not guided and not solutions[0].design and lengths_of(specification):
        # A stroke or a swing can also be had from a drive that only rocks, but that is seldom meant.
        solutions = [each for each in solutions if trials.turns_fully(each.values)] or solutions
    first, *others = sorted(solutions, key=trials.preference)
    notices: list[str] = []
    mechanism = specification.build(first.values, notices)
    sizing = first._replace(others=tuple(other.values for other in others))
    if others and not guided:
        notices.append(_other_solutions(specification.unknowns, sizing))
    specification = replace(specification, sizing=sizing)
    return replace(
        problem, mechanism=mechanism, specification=specification, notices=(*problem.notices, *notices)
    )


class _Trials:
    """The mechanism constructed with one set of values after another."""

    def __init__(self, problem: Problem, specification: Specification, solve: Solver) -> None:
        self.specification, self.mechanism, self._solve = specification, problem.mechanism, solve
        self._problem = replace(
            problem, specification=None, find=(), methods=(SPACE.name,), methods_named=True
        )
        self.effort = 0.0
        self.lacking: list[InputError] = []  # why a mechanism that could be drawn had no such quantity
        self._pose: Mechanism | None = None  # with the pose that [near] chooses, where none is stated

    def attained(self, values: Values, conditions: Sequence[Given]) -> list[Attained] | None:
        """None where there is no such mechanism, or it lacks one of the quantities."""
        if (space := self._drawn(values)) is None:
            return None
        try:
            known = by_compass(space, [given.quantity for given in conditions])
            found = {
                g.key: attained(g, known[g.quantity.name]) for g in conditions if g.quantity.name in known
            }
            if rest := [given for given in conditions if given.key not in found]:
                self.effort += max(map(_effort_for, rest))
                instant = self._solve(replace(self._problem, mechanism=space.mechanism))
                found |= {g.key: attained_in(instant, g, instant.unconfirmed(g.quantity)) for g in rest}
        except InputError as fault:
            self.lacking.append(fault)
            return None
        return [found[given.key] for given in conditions]

    def _drawn(self, values: Values) -> Space | None:
        """Without the search for a cause that a mechanism gets when it is the user's own."""
        self.effort += _UNBUILT
        try:
            mechanism = near_the_origin(self.specification.build(values, []))
        except InputError:
            return None
        if mechanism.drawn:
            mechanism = replace(mechanism, near={**mechanism.drawn, **mechanism.near})
        chosen = [replace(mechanism, pose=self._pose.pose, chosen=self._pose.chosen)] if self._pose else []
        space = next(filter(None, map(try_space, chain(chosen, likely_poses(mechanism)))), None)
        if space and mechanism.near and space.mechanism.chosen and not self._pose:
            self._pose = next(any_poses(mechanism))
            return self._drawn(values)
        self.effort += _TRACED if space and space.traced else 1 - _UNBUILT if space else 0.0
        return space

    def turns_fully(self, values: Values) -> bool:
        with suppress(InputError):
            mechanism = self.specification.build(values, [])
            return self._solve(replace(self._problem, mechanism=mechanism)).cycle.full_turn
        return False

    def fault(self, names: str) -> InputError:
        """Why no values gave the quantities at all."""
        if self.lacking:
            fault = self.lacking[0]
            return InputError(
                fault.cause, fault.remedy, key="given" if fault.key in ("find", "") else fault.key
            )
        cause = f"no value that was tried for {names} lets the mechanism be assembled."
        try:
            self._solve(self._problem)
        except InputError as fault:
            return InputError(cause, f"With one of them: {fault.cause} {fault.remedy}", key=fault.key)
        return InputError(cause, "If you know roughly what the answer is, put it under [near].", key="given")

    def misses(self, values: Values, conditions: Sequence[Given]) -> Array | None:
        found = self.attained(values, conditions)
        if found is None:
            return None
        return np.array([each.miss(given) for each, given in zip(found, conditions, strict=True)])

    def preference(self, sizing: Sizing) -> tuple[float, ...]:
        """The nearest to [near]; or else positive values first, and then the smallest mechanism."""
        specification, apart = self.specification, 0.0
        for unknown, value, guess in zip(
            specification.unknowns, sizing.values, specification.guesses, strict=True
        ):
            if guess is not None and unknown.dimension == "angle":
                apart += math.remainder(value - guess, math.tau) ** 2
            elif guess is not None:
                apart += ((value - guess) / (abs(guess) or specification.size)) ** 2
        if specification.near:
            misses = self.misses(sizing.values, specification.near)
            apart += math.inf if misses is None else float(misses @ misses)
        negatives = [value < 0 for value in sizing.values]
        return round(apart, 9), sum(negatives), *negatives, -sizing.side, sum(map(abs, sizing.values))


def _effort_for(given: Given) -> float:
    quantity = given.quantity
    if quantity.base and quantity.base.kind in FOUND_BY:
        return 3 * _WHOLE_MOTION
    return 0.0 if KINDS[quantity.kind].instant or quantity.kind == "length" else _WHOLE_MOTION


def _constructed(trials: _Trials) -> list[Sizing]:
    """None where there is no construction, or what it gives does not move as the file describes."""
    specification = trials.specification
    design = design_of(specification, trials.mechanism)
    if design is None:
        return []
    drawn, lengths, solutions = drawn_from(specification), lengths_of(specification), []
    rest = [given for given in specification.given if given not in drawn]
    for values, side in drafted(specification, design, trials.mechanism):
        misses = trials.misses(values, drawn)
        if misses is not None and np.abs(misses).max() < _MET:
            found = _Search(trials, values, lengths, rest).solutions() if rest else [values]
            solutions += [Sizing(each, design=design, side=side) for each in found]
    return solutions


class _Scale(NamedTuple):
    """An unknown as the search sees it: by its logarithm, unless it is an angle or may pass through 0."""

    unknown: Unknown
    size: float

    @property
    def axis(self) -> Axis:
        if self.unknown.dimension == "angle":
            return Axis(0.0, math.tau, 0.5, math.tau)
        if self.unknown.dimension == "length":
            return Axis(-3.8, 3.8, 1.0) if self.unknown.signed else Axis(-2.2, 1.6, 0.7)
        return Axis(-7.0, 7.0, 4.0) if self.unknown.signed else Axis(-1.0, 12.0, 4.0)

    @property
    def _unit(self) -> float:
        return (
            1.0 if self.unknown.dimension != "length" else self.size / 4 if self.unknown.signed else self.size
        )

    def value(self, place: float) -> float:
        if self.unknown.dimension == "angle":
            return place % math.tau
        place = max(min(place, 60.0), -60.0)
        return self._unit * (math.sinh(place) if self.unknown.signed else math.exp(place))

    def place(self, value: float) -> float:
        if self.unknown.dimension == "angle":
            return value
        share = value / self._unit
        return math.asinh(share) if self.unknown.signed else math.log(abs(share) or 1.0)


class _Search:
    """For the unknowns that are not `fixed` at their `values`."""

    def __init__(
        self,
        trials: _Trials,
        values: Values = (),
        fixed: Sequence[int] = (),
        conditions: Sequence[Given] = (),
    ) -> None:
        specification = trials.specification
        self.trials, self.values = trials, values or specification.trial
        self.conditions = conditions or specification.given
        self.free = [index for index in range(len(specification.unknowns)) if index not in fixed]
        self.scales = [_Scale(specification.unknowns[index], specification.size) for index in self.free]
        self._began = trials.effort
        axes = [scale.axis for scale in self.scales]
        self.search = RootSearch(
            lambda at: trials.misses(self._values(at), self.conditions), axes, self._tired
        )

    def _tired(self, found: bool) -> bool:
        if not self.search.tried and len(self.trials.lacking) > _LACKING:
            return True
        return self.trials.effort - self._began > (_FOR_OTHERS if found else _FOR_ONE)

    def _values(self, point: Array) -> Values:
        own = {n: scale.value(float(at)) for n, scale, at in zip(self.free, self.scales, point, strict=True)}
        return tuple(own.get(index, value) for index, value in enumerate(self.values))

    def solutions(self) -> list[Values]:
        search, guesses = self.search, [self.trials.specification.guesses[index] for index in self.free]
        start = [
            self.values[n] if guess is None else guess for n, guess in zip(self.free, guesses, strict=True)
        ]
        # A speed or a load has no shape to get wrong, so any start will do.
        shaped = any(scale.unknown.dimension in ("length", "angle") for scale in self.scales)
        place = np.array([scale.place(at) for scale, at in zip(self.scales, start, strict=True)])
        search.run([place] if not shaped or any(guess is not None for guess in guesses) else [])
        if not search.roots:
            raise self._unmet()
        self._require_settled(*search.roots[0], met=True)
        for index, scale in enumerate(self.scales):
            # A mirror image, or the same motion run backwards.
            for root in list(search.roots) if scale.unknown.signed else ():
                search.keep_if_root(np.where(np.arange(len(root.at)) == index, -root.at, root.at))
        return [self._values(root.at) for root in search.roots]

    def _require_settled(self, point: Array, misses: Array, met: bool) -> None:
        """Refuse conditions that leave an unknown free, however many they are."""
        slopes = self.search.slopes(point, misses)
        if slopes is None or np.linalg.svd(slopes)[1][-1] > _FLAT:
            return
        rows, _, columns = np.linalg.svd(slopes)
        loose = [
            s.unknown.name for s, share in zip(self.scales, columns[-1], strict=True) if abs(share) > 0.05
        ]
        idle = [
            g.quantity.name
            for g, share in zip(self.conditions, rows[:, -1], strict=True)
            if abs(share) > 0.05
        ]
        if not met and np.abs(slopes).max(axis=0).min() > 1e-12 and not idle[1:]:
            return  # it is only as near as it can come
        why = (
            f"{_and(idle)} say the same thing"
            if idle[1:]
            else f"{idle[0]} does not depend on {'them' if loose[1:] else 'it'}"
        )
        if idle[1:] and not met:
            why = f"{_and(idle)} depend on one another, and these values disagree"
        raise InputError(
            f"the conditions do not settle {_and(loose)}: {why}.",
            f"In place of {idle[-1]}, give a quantity that changes with {loose[-1]}; "
            f"or give {loose[-1]} as a number and leave {idle[-1]} out.",
            key="given",
        )

    def _unmet(self) -> InputError:
        unknowns, trials = [scale.unknown for scale in self.scales], self.trials
        names = _and([unknown.name for unknown in unknowns])
        if not self.search.tried:
            return trials.fault(names)
        point, misses = min(self.search.tried, key=lambda tried: float(np.linalg.norm(tried[1])))
        self._require_settled(point, misses, met=False)
        values = self._values(point)
        reached = zip(self.conditions, trials.attained(values, self.conditions) or (), strict=False)
        nearest = [
            f"{g.quantity.name} = {got.value / g.unit.size:.4g} {g.unit.name}".rstrip() for g, got in reached
        ]
        return InputError(
            f"no value of {names} was found that meets "
            f"{'these conditions' if nearest[1:] else 'this condition'}. "
            f"The nearest is {_and(nearest)}, with {_stated(unknowns, [values[n] for n in self.free])}.",
            "Change a condition or one of the sizes. If you know roughly what the answer is, "
            "put it under [near].",
            key="given",
        )


def _and(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]


def _stated(unknowns: Sequence[Unknown], values: Sequence[float]) -> str:
    return _and(
        [
            f"{unknown.name} = {unknown.typed(value, 4)}"
            for unknown, value in zip(unknowns, values, strict=True)
        ]
    )


def _other_solutions(unknowns: Sequence[Unknown], sizing: Sizing) -> str:
    others = [_stated(unknowns, values) for values in sizing.others[:_LISTED]]
    more = f"; and {len(sizing.others) - _LISTED} more" if sizing.others[_LISTED:] else ""
    changes = zip(unknowns, sizing.values, sizing.others[0], strict=True)
    unknown, _, value = max(
        changes, key=lambda change: abs(change[1] - change[2]) / (abs(change[1]) + abs(change[2]) or 1)
    )
    return (
        f"The conditions are met by {_stated(unknowns, sizing.values)}, which is taken, "
        f"and also by {'; by '.join(others)}{more}. "
        f"For the {'second' if others[1:] else 'other'}, "
        f'put {unknown.name} = "{value / unknown.unit.size:.4g} {unknown.unit.name}" under [near].'
    )
