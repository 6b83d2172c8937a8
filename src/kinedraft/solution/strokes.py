"""Whatever is asked of the extreme positions, measured there and set beside the equations' value."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from kinedraft.analytic.extremes import Stops
from kinedraft.analytic.quantities import value
from kinedraft.analytic.transmission import transmission_angle
from kinedraft.board.facts import Amount, Fact, Name, Ref, listed, phrase
from kinedraft.board.geometry import bearing
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.asking import in_position
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.output_dyad import output_dyad
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods import transmission
from kinedraft.methods.extremes import strokes
from kinedraft.methods.extremes.measures import Extremes
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.extremes.searched import construct_at
from kinedraft.methods.origins import track_zero
from kinedraft.methods.reposing import drawn_at
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Result, compare

METHOD = "extremes"
_AT_LIMIT = 1e3  # a limit is a double root, where rounding moves the links by 1e-8


class Strokes:
    """Each reading adds its sentences to the board's current step."""

    def __init__(self, instant: Instant, record: Extremes, stops: Stops) -> None:
        self.instant, self.record, self.stops, self.board = instant, record, stops, instant.board
        self._read: dict[str, Result] = {}
        self._motions: dict[int, Motion] = {}

    def at_both_ends(self) -> list[Result]:
        """The output's angle or place, and the transmission angle if there is one."""
        record, board = self.record, self.board
        slider, numbers = record.output.slider, sorted((record.low.number, record.high.number))
        output = link_quantity("theta", self.instant.mechanism.bodies[record.output.body])
        output = Quantity(f"s_{slider.name}", "s", slider.name) if slider else output
        board.begin(METHOD)
        rows = [self.read(in_position(output, number), said=False) for number in numbers]
        facts: list[Fact] = [self._stated(row) for row in rows]
        how: Fact = "anticlockwise from the horizontal"
        if slider:
            how = phrase("along its guide from {}", track_zero(self.instant.mechanism, slider))
        board.say("Measured {}, the output is at {}.", how, listed(facts))
        if not wants_angles(self.instant):
            board.aside(METHOD)
        with suppress(NotApplicable):
            rows += [self.read(Quantity(f"mu_{number}", "mu_at", position=number)) for number in numbers]
        return rows

    def read(self, quantity: Quantity, said: bool = True) -> Result:
        if quantity.name not in self._read:
            self._read[quantity.name] = self._measure(quantity, said)
        return self._read[quantity.name]

    def asked(self, quantity: Quantity) -> Result:
        """In a step of its own, if the problem asks for it."""
        if quantity.kind in ("stroke", "swing", "time_ratio"):
            raise self._lacking(quantity)
        written = quantity in self.instant.problem.find and quantity.name not in self._read
        (self.board.begin if written and not quantity.kind.endswith("angle") else self.board.aside)(METHOD)
        return self.read(quantity)

    def _lacking(self, quantity: Quantity) -> NotApplicable:
        if quantity.kind == "time_ratio":
            return strokes.untimed(self.record)
        if self.record.output.slider:
            return NotApplicable(f"the output {self.record.output.body} slides.", "Ask for its stroke.")
        return self._swings("Ask for its swing, or name a point of it, as in stroke_{}.")

    def _swings(self, remedy: str) -> NotApplicable:
        body = self.instant.mechanism.bodies[self.record.output.body]
        points = [point for point in body.points if not self.record.low.is_fixed(point)]
        return NotApplicable(
            f"the output {body.name} swings.", remedy.format(points[-1]) if points else "Ask for its swing."
        )

    def _measure(self, quantity: Quantity, said: bool) -> Result:
        stroke, _, what = quantity.kind.partition("_")
        if quantity.position:
            return self._in_position(quantity, said)
        if stroke == "stroke":
            return self._stroke(quantity)
        if what == "angle":
            symbol, ref = strokes.crank_arc(self.record, stroke)
            return self._row(
                quantity, phrase(f"{stroke} angle {{}}", symbol), ref, self._arc(stroke), math.tau
            )
        if what == "time":
            ref, drive = strokes.stroke_time(self.record, stroke), self.instant.mechanism.drives[0]
            omega = abs(drive.speed or 0.0) / (drive_radius(self.instant.mechanism) or 1.0)
            return self._row(quantity, f"{stroke} time", ref, self._arc(stroke) / omega, math.tau / omega)
        return self._mean_speed(quantity, stroke)

    def _row(self, quantity: Quantity, symbol: Fact, ref: Ref, exact: float, size: float) -> Result:
        measured, ends = float(self.board[ref]), self.stops.ends
        allowed = _AT_LIMIT if self.record.limits else max(self.stops.vagueness(end) for end in ends[:2])
        check = compare(METHOD, quantity.name, measured, exact, size * allowed, quantity.dimension)
        if self.record.searched:
            check = replace(check, basis="searched")
        return Result(
            quantity.name, symbol, quantity.dimension, check, ref, zero=abs(measured) <= 1e-10 * size
        )

    def _stated(self, row: Result) -> Fact:
        assert row.ref is not None
        ref = self.board.given(bearing(self.board[row.ref])) if row.dimension == "angle" else row.ref
        return phrase("{} = {}", row.symbol, Amount(ref, row.dimension, signed=True))

    def _arc(self, stroke: str) -> float:
        cycle, drives, ends = self.instant.cycle, self.stops.drives, self.stops.ends
        span = cycle.high - cycle.low
        forth = float(drives[ends.high] - drives[ends.low]) % span
        return (max if stroke == "cutting" else min)(forth, span - forth) / (
            drive_radius(cycle.mechanism) or 1
        )

    def _motion(self, at: Position) -> Motion:
        """The equations' stop that a drawn position stands for."""
        if at.number not in self._motions:
            poses = self.instant.cycle.per_unit(self.stops.drives)
            gaps = [
                abs(poses.points[p].position - self.board[ref])
                for p, ref in at.points.items()
                if p in poses.points
            ]
            gaps += [abs(np.exp(1j * poses.bodies[b].angle) - frame.turn) for b, frame in at.frames.items()]
            self._motions[at.number] = poses.instant(int(np.argmin(sum(gaps))))
        return self._motions[at.number]

    def _whole(self, at: Position) -> Position:
        """The position with the links that the compass construction had no need of."""
        limit = any(at is end for end in self.record.limits or ())
        what = "the rest of the linkage follows"
        space = self.instant.space
        return construct_at(
            space, METHOD, at.number, drawn_at(space.mechanism, self._motion(at), limit), what
        )

    def _in_position(self, quantity: Quantity, said: bool) -> Result:
        instant, positions = self.instant, {at.number: at for at in self.record.positions}
        if quantity.position not in positions:
            raise NotApplicable(f"there are only {len(positions)} extreme positions.")
        at, size = positions[quantity.position], instant.gauge.size(quantity.dimension)
        motion = self._motion(at)
        if quantity.kind == "mu_at":
            dyad = output_dyad(instant.mechanism, instant.space.frames)
            ref = transmission.read(at, dyad, quantity.name).angle
            return self._row(
                quantity, transmission.SYMBOLS[quantity.name], ref, transmission_angle(dyad, motion), size
            )
        body = quantity.body or instant.mechanism.sliders[quantity.of or ""].block
        symbol, ref = strokes.read_in_position(at if body in at.axes else self._whole(at), quantity)
        exact = value(replace(quantity, kind=quantity.kind.removesuffix("_at")), instant.mechanism, motion)
        row = self._row(quantity, symbol, ref, exact.real, size)
        if said:
            self.board.say("Measure {}.", self._stated(row))
        return row

    def _stroke(self, quantity: Quantity) -> Result:
        point, ends = quantity.of or "", (self.record.low, self.record.high)
        in_order = sorted(ends, key=lambda at: at.number)
        drawn = [at if strokes.place_in(at, point) is not None else self._whole(at) for at in in_order]
        first, second = (self._motion(at).points[point].position for at in ends)
        ref, size = strokes.stroke_of(drawn, point), self.instant.gauge.size("length")
        row = self._row(quantity, phrase("stroke of {}", Name(point)), ref, abs(second - first), size)
        return replace(row, drawn=(METHOD, row.value.real))

    def _mean_speed(self, quantity: Quantity, stroke: str) -> Result:
        point, record = quantity.of, self.record
        if not (point or record.output.slider):
            raise self._swings(f"Name a point of it, as in {stroke}_speed_{{}}.")
        time = self.read(Quantity(f"{stroke}_time", f"{stroke}_time"))
        length, exact = record.travel, self.stops.travel
        if point:
            travel = self.read(Quantity(f"stroke_{point}", "stroke_of", point))
            length, exact = travel.ref or length, travel.check.analytic.real
        assert time.ref is not None
        symbol = phrase(f"mean {stroke} speed{{}}", phrase(" of {}", Name(point)) if point else "")
        ref, seconds = strokes.mean_speed(record, length, time.ref, symbol), time.check.analytic.real
        return self._row(
            quantity, symbol, ref, exact / seconds, self.instant.gauge.size("length") / seconds * 10
        )


def wants_angles(instant: Instant) -> bool:
    """Whether the sheet gives the transmission angle in each position: not if only other things are asked."""
    find = instant.problem.find
    return not find or any(quantity.kind == "mu_at" for quantity in find)
