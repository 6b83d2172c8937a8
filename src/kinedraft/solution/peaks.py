"""The greatest, least and zeros of any quantity over the cycle: searched for, then constructed there."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from kinedraft.analytic.curves import drive_values
from kinedraft.analytic.equations import Array
from kinedraft.analytic.extremes import require_bounded
from kinedraft.analytic.peaks import TurningPoints, highest, turns_of
from kinedraft.analytic.quantities import value, values_over
from kinedraft.board.facts import Amount, Fact, listed, phrase
from kinedraft.board.instruments import READ_OFF
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.quantity import KINDS, Quantity
from kinedraft.mechanism.travel import DriveScale, drive_radius, drive_scale, sole_drive
from kinedraft.methods.extremes.measures import body_words
from kinedraft.methods.site_readings import settled
from kinedraft.solution.confirming import Measurement, Peak, confirm_peak, curve_check
from kinedraft.solution.cycle import METHOD, Graph, run
from kinedraft.solution.instant import Instant
from kinedraft.solution.positions import ConstructedPosition
from kinedraft.solution.requirements import needs_speed
from kinedraft.solution.results import Check, Curve, Result, compare, degrees, one_by_one

_WORDS = {"max": "greatest", "min": "least", "zero": "zero"}
_ZERO = 1e-7  # of a curve's usual size
_LISTED = 12
_RATES = ("velocity", "acceleration")


class Course:
    """How one quantity runs over the cycle.

    `exact` gives it from the equations' motion, unless it is a plain part of that. `measured` reads it off a
    construction, if that shows it.
    """

    def __init__(
        self,
        instant: Instant,
        quantity: Quantity,
        exact: Curve | None,
        measured: Callable[[ConstructedPosition], Result | None],
    ) -> None:
        sole_drive(instant.mechanism)
        require_bounded(instant.cycle)
        self.instant, self.quantity, self.cycle = instant, quantity, instant.cycle
        self._measure, plain = measured, settled(quantity, instant.space, instant.velocity)
        self._exact = partial(
            exact or one_by_one(lambda _, motion: value(plain, instant.mechanism, motion)), quantity
        )
        self._measured: dict[float, Result | None] = {}
        self.marked: dict[float, float] = {}  # the drive's value and the curve's, at each place asked for

    def values(self, drives: Array) -> Array:
        motions = self.cycle.at(drives)
        if (whole := values_over(self.quantity, motions)) is not None:
            return whole
        with np.errstate(all="ignore"):
            return self._exact(motions)

    @cached_property
    def _sizes(self) -> TurningPoints:
        return turns_of(self.values, self.cycle, self._noise)

    @cached_property
    def _directions(self) -> TurningPoints:
        """A direction has no size, so its greatest is the farthest anticlockwise."""
        return turns_of(lambda drives: self._unwound(self.values(drives)), self.cycle, 0.0, signed=True)

    @cached_property
    def _middle(self) -> float:
        angles = np.unwrap(self.values(self.cycle.samples()))
        if np.ptp(angles) > math.tau - 1e-6:
            raise NotApplicable(f"{self.quantity.body} turns fully.")
        return float(angles.min() + angles.max()) / 2

    def _unwound(self, angles: Array) -> Array:
        return np.asarray(self._middle + np.angle(np.exp(1j * (angles - self._middle))))

    @cached_property
    def _noise(self) -> float:
        return 1e-10 * self.instant.gauge.rough_size(self.quantity)

    def places(self, where: str) -> tuple[list[float], float]:
        """Where it is "max", "min" or "zero", as the drive reaches those places, and its size there."""
        turns = self._directions if self.quantity.is_direction and where != "zero" else self._sizes
        height = float(turns.heights.max() if where == "max" else turns.heights.min())
        if math.isinf(height):
            drive = float(turns.drives[np.argmax(turns.heights)])
            raise NotApplicable(
                f"{self.quantity.name} grows without bound as the drive nears {self._text(drive)}."
            )
        nothing = max(turns.level, _ZERO * turns.usual)
        if where == "zero" and height > nothing:
            raise NotApplicable(f"{self.quantity.name} is never zero.", f"Ask for min_{self.quantity.name}.")
        drives = turns.at_height(height)
        if turns is self._sizes and height <= nothing:
            drives, height = turns.drives[turns.heights <= nothing], 0.0
        return self._in_order(drives), height

    def _in_order(self, drives: Array) -> list[float]:
        cycle, ordered = self.cycle, list[float]()
        if drive_radius(cycle.mechanism):
            reached = [degrees(cycle.sense * self._scale.way * self.reading(at) + 1e-8) for at in drives]
        else:
            reached = list(cycle.sense * drives)
        for index in np.argsort(reached):
            if (
                not ordered
                or abs(self.reading(drives[index]) - self.reading(ordered[-1])) > 1e-4 * self._span
            ):
                ordered.append(float(drives[index]))
        return ordered

    @cached_property
    def _scale(self) -> DriveScale:
        return drive_scale(self.cycle.mechanism, self.cycle.start)

    @property
    def _span(self) -> float:
        return (self.cycle.high - self.cycle.low) / (drive_radius(self.cycle.mechanism) or 1.0)

    def reading(self, drive: float) -> float:
        """The drive's value as the file measures it."""
        radius = drive_radius(self.cycle.mechanism)
        if radius is None:
            return drive
        return max((self._scale.way * (drive / radius - self._scale.zero) + 1e-8) % math.tau - 1e-8, 0.0)

    def _text(self, drive: float) -> str:
        mechanism, reading = self.cycle.mechanism, self.reading(drive)
        return f"{math.degrees(reading):.1f}°" if drive_radius(mechanism) else mechanism.length_text(reading)

    def found(self, quantity: Quantity, hurried: bool = False) -> float:
        """By the equations alone. A search is `hurried`, and its result is looked at properly afterwards."""
        place, _, where = quantity.kind.rpartition("_")
        if not (place or self.instant.mechanism.moves) and self.quantity.dimension.endswith(_RATES):
            raise needs_speed()
        if hurried and not place and self.cycle.periodic and not self.quantity.is_direction:
            return highest(self.values, self.cycle, 1 if where == "max" else -1)
        drives, height = self.places(where)
        if place and self._sizes.steady:
            raise NotApplicable(f"{self.quantity.name} is the same in every position.")
        return self.reading(drives[0]) if place else height

    def _at(self, position: ConstructedPosition) -> Result | None:
        if position.drive not in self._measured:
            self._measured[position.drive] = self._measure(position)
        return self._measured[position.drive]

    def _height(self, position: ConstructedPosition, signed: bool) -> Measurement | None:
        if (result := self._at(position)) is None or not cmath.isfinite(result.value):
            return None
        height = float(self._unwound(np.array(result.value))) if signed else abs(result.value)
        size = max(self._sizes.usual, abs(height), 1e10 * self._noise)
        return Measurement(height, 10 * size * (1e2 if position.at_limit else position.allowance(2)))

    def _curve_checks(self) -> list[Check]:
        """The values that the search and the graph go by, against those constructed round the cycle."""
        drawn = [(at.drive, self._height(at, False)) for at in self.instant.positions.round_the_cycle]
        exact = np.abs(self.values(np.array([drive for drive, _ in drawn])))
        points = [
            (got.value, float(own), got.size) for (_, got), own in zip(drawn, exact, strict=True) if got
        ]
        name, dimension = f"graph of {self.quantity.name}", self.quantity.dimension
        return [curve_check(METHOD, name, dimension, points)] if points else []

    def result(self, quantity: Quantity, written: bool) -> Result:
        place, _, where = quantity.kind.rpartition("_")
        exact, (drives, height) = self.found(quantity), self.places(where)
        signed, positions = self.quantity.is_direction and where != "zero", self.instant.positions
        behind = self._curve_checks()
        for drive in drives[:_LISTED]:
            name = f"{_WORDS[where]} {self.quantity.name}"
            peak = Peak(name, self.quantity.dimension, drive, height, 1 if where == "max" else -1)
            behind += confirm_peak(METHOD, positions, peak, lambda at: self._height(at, signed))
        there = positions.at(drives[0])
        if place:
            measured = exact + math.remainder(self.reading(there.measured_drive) - exact, math.tau)
            check = compare(METHOD, quantity.name, measured, exact, 1e3 * self._span, quantity.dimension)
        elif drawn := self._height(there, signed):
            check = compare(METHOD, quantity.name, drawn.value, exact, drawn.size, quantity.dimension)
        else:
            raise NotApplicable(
                f"no diagram can be drawn where it is {_WORDS[where]}, at {self._text(drives[0])}."
            )
        if written:
            self._write(where, drives, height)
        self.instant.board.aside(METHOD)
        if not place and self.changes_sign:
            self._notice(quantity)
        never_negative = self.quantity.dimension in ("angle", "ratio") or self.quantity.kind.endswith(
            "distance"
        )
        bars = "{}" if where == "zero" or never_negative else "|{}|"
        symbol: Fact = phrase(f"{_WORDS[where]} {bars}", self.symbol)
        remark: Fact | None = None if self._sizes.steady else phrase("at {}", self._listed(drives))
        twin = f"angle_{quantity.kind}", quantity.base
        if any((other.kind, other.base) == twin for other in self.instant.problem.find):
            remark = None  # that has a row of its own
        if place:
            symbol = phrase(f"{place} at {{}}", symbol)
            remark = phrase("also {}", self._listed(drives[1:])) if drives[1:] else self._scale.words or None
        check = replace(check, basis="searched")
        return Result(
            quantity.name,
            symbol,
            quantity.dimension,
            check,
            remark=remark,
            zero=not exact,
            sensed=False,
            behind=tuple(behind),
        )

    @cached_property
    def symbol(self) -> Fact:
        results = filter(None, map(self._at, self.instant.positions.round_the_cycle))
        return next((result.symbol for result in results), self.quantity.name)

    def _listed(self, drives: list[float]) -> Fact:
        dimension = "angle" if drive_radius(self.cycle.mechanism) else "length"
        places: list[Fact] = [self._amount(self.reading(at), dimension) for at in drives[:_LISTED]]
        if len(drives) > _LISTED:
            places.append(f"{len(drives) - _LISTED} more")
        return phrase("{}{}", listed(places), f" {self._scale.words}".rstrip())

    def _amount(self, number: float, dimension: str) -> Amount:
        board = self.instant.board
        return Amount(board.do(READ_OFF, board.given(number)), dimension, signed=True)

    def _write(self, where: str, drives: list[float], height: float) -> None:
        board, mechanism = self.instant.board, self.instant.mechanism
        values = self.values(np.array(drives))
        marks = dict(zip(drives, np.abs(values) if np.iscomplexobj(values) else values, strict=True))
        if marks.keys() <= self.marked.keys():
            return
        self.marked |= {at: float(there) if height else 0.0 for at, there in marks.items()}
        board.begin(METHOD)
        amount = self._amount(height, self.quantity.dimension)
        if self._sizes.steady:
            board.say("{} is {} in every position.", self.symbol, amount)
            return
        what = phrase("{}" if self.quantity.is_direction else "the size of {}", self.symbol)
        what = (
            phrase(f"{{}} is {_WORDS[where]}, {{}},", what, amount)
            if height
            else phrase("{} is zero", self.symbol)
        )
        drive = body_words(mechanism, mechanism.drives[0].body)
        board.say("A search finds that {} with {} at {}.", what, drive, self._listed(drives))
        board.say("The linkage constructed there confirms it.")

    def graph(self, low: float) -> Graph:
        """A vector is plotted by its size. `low` is where the plot of a motion that repeats begins."""
        cycle, radius = self.cycle, drive_radius(self.cycle.mechanism) or 1.0
        period = cycle.high - cycle.low

        def shown(drives: Array) -> Array:
            return np.asarray(low + (drives - low) % period if cycle.periodic else drives)

        marked = shown(np.array(list(self.marked)))
        rates = self.quantity.dimension not in ("length", "angle")
        drives = np.union1d(shown(drive_values(cycle, 0.03 * rates)), marked)
        drives = np.union1d(drives, [low, low + period] if cycle.periodic else [])
        values = self.values(drives)
        values = np.unwrap(values) if self.quantity.is_direction else values
        values = np.abs(values) if np.iscomplexobj(values) else values
        # A curve that runs off to infinity is cut off at a few times its usual size.
        most = max([8 * self._sizes.usual, *map(abs, self.marked.values())])
        values = (
            np.clip(np.nan_to_num(values), -most, most) if np.isinf(self._sizes.heights).any() else values
        )
        values = np.where(np.abs(values) > _ZERO * self._sizes.usual, values, 0.0)
        peaks = tuple((at / radius, float(np.interp(at, drives, values))) for at in marked)
        return Graph(self.symbol, self.quantity.dimension, drives / radius, values, None, peaks)

    def _notice(self, quantity: Quantity) -> None:
        turns = turns_of(self.values, self.cycle, self._noise, signed=True)
        low, high = (
            self.cycle.mechanism.length_text(end) for end in (turns.heights.min(), turns.heights.max())
        )
        notice = (
            f"{quantity.name} is a size, without its sign. {self.quantity.name} runs from {low} to {high}."
        )
        self.instant.once(run).notices.append(notice)

    @cached_property
    def changes_sign(self) -> bool:
        """Whether it is a coordinate whose least size is not its least value."""
        signed = KINDS[self.quantity.kind].signed and self.quantity.dimension == "length"
        return signed and bool((self.values(self.cycle.samples()) < -self._noise).any())
