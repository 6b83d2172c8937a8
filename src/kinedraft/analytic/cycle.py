"""The whole motion from the stated instant, in one assembly: a full turn, or the range that is reachable."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from kinedraft.analytic.arcs import Curve, SeriesArc, derivative
from kinedraft.analytic.branch import Branch, first_crossing
from kinedraft.analytic.conditioning import drives_held, magnification_at
from kinedraft.analytic.equations import SINGULAR, Array, Equations, largest, split
from kinedraft.analytic.freedom import idle_motions, nearby_poses
from kinedraft.analytic.instant import solve_pose
from kinedraft.analytic.loops import Loops
from kinedraft.analytic.motions import Motions, Readout
from kinedraft.analytic.roots import sign_changes
from kinedraft.analytic.singular import corner, gains_a_freedom, sole_way_on
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.topology import floating_bodies

_MOST_LAPS = 6  # of the slowest crank, waiting for the linkage to come back to its first pose
_GEARED_ARCS = 400  # gears may take many more laps, and are followed at least this far
_MOST_ARCS = 5000
_FINER = np.outer([-1, 1], np.geomspace(1e-6, 0.03, 40)).ravel()  # of the drive's range
_REMEMBERED, _FEW = 128, 2000  # lists of drive values whose solutions are kept, and the longest of them
_WOUND_IN = 0.05  # of a cord's straight run at the stated instant
# In sizes of the mechanism, from the stated instant:
_RUNAWAY = 20  # a block that has slid this far is taken to be on its way to infinity
_FREE_TRAVEL = 2  # how far a sliding drive is followed when nothing stops it


class _Run(NamedTuple):
    arcs: list[SeriesArc]
    end: float  # of the drive's row
    why: Literal["closed", "limit", "runaway", "endless"]


def _whole_if_near(turns: float) -> float:
    return round(turns) if abs(turns - round(turns)) < 1e-9 * turns else turns


class Cycle:
    """The motion as a function of the drive's value: its angle in radians, or its position in metres.

    The drive is the first one that moves, and any others keep their ratio of speed to it. It runs from
    `low` to `high`, through `start`. `limits` are those of the two ends at which it can go no further; at
    any other end the motion repeats (`periodic`), or was followed for one turn, or a block runs away.
    A gear on its own centre need not be back at its first angle for the motion to repeat, so behind a
    reduction `turns` may be any number. At `corners` a follower's velocity changes at once.
    """

    def __init__(self, mechanism: Mechanism, frames: Frames) -> None:
        if not mechanism.drives:
            raise NotApplicable("the mechanism has no drive.", "Add a [drive] table.", key="drive")
        self.mechanism = mechanism
        self.drive = next((drive for drive in mechanism.drives if drive.speed), mechanism.drives[0])
        self.sense = -1 if (self.drive.speed or self.drive.acceleration or self.drive.sense) < 0 else 1
        self._loops = Loops(mechanism, frames)
        self._readout = Readout(self._loops)
        self._remembered: dict[bytes, tuple[Array, Array, Array]] = {}
        self._measure = self._loops.driven(self.drive)
        self._row, self._pose = self._measure.row, solve_pose(self._loops)
        self._size = max(1.0, mechanism.size / self._loops.scale)
        self._joints = self._without_idling()
        self._equations = equations = self._joints + self._in_ratio()
        self._curve = Curve(equations, self._pose, self._row)
        self._first = float(self._pose @ self._row)
        self._zero = self._measure.zero + self._whole_turns()
        self.start = self._value(self._first)

        self.corners: list[float] = []
        runs = self._runs(self._tangent(equations))
        self._branch = Branch([arc for run in runs for arc in run.arcs], self._row)
        ends = [self._first, *(run.end for run in runs)]
        self._ends = min(ends), max(ends)
        self.low, self.high = map(self._value, self._ends)
        self.limits = tuple(sorted(self._value(run.end) for run in runs if run.why == "limit"))
        self.periodic = runs[0].why == "closed"
        self.full_turn = self._measure.is_angle and runs[0].why in ("closed", "endless")
        self.corners = sorted(value for value in self.corners if self.low <= value < self.high)
        self.turns = _whole_if_near((self._ends[1] - self._ends[0]) / math.tau) if self.full_turn else 0
        self.laps = max(1, round((self._ends[1] - self._ends[0]) / self._lap)) if self.periodic else 1
        first, last = self._branch.at(np.array(self._ends))[0]
        self._gain = last - first

    @property
    def starts_at_change_point(self) -> bool:
        return (
            gains_a_freedom(self._equations, self._pose) and sole_way_on(self._equations, self._pose) is None
        )

    def at(self, values: ArrayLike) -> Motions:
        """The motion at the stated speed and acceleration, or at unit speed where there is none.

        Outside the range a periodic motion repeats and any other stays at its end. Exactly at a limit the
        positions are right, but the rates, which are infinite there, are merely very large.
        """
        if not self.mechanism.moves:
            return self.per_unit(values)
        q, slope, bend = self._unknowns(values)
        speed = self.drive.speed or 0.0
        acceleration = bend * speed**2 + slope * self.drive.acceleration + self._out_of_ratio(q)
        return self._readout.motions(q, slope * speed, acceleration)

    def per_unit(self, values: ArrayLike) -> Motions:
        """The motion at a steady +1 rad/s or m/s: the rates are derivatives with respect to the drive."""
        return self._readout.motions(*self._unknowns(values))

    def magnification(self, value: float) -> float:
        """The most that the links move for a unit error in a joint, with the drives held at this value."""
        return magnification_at(self._drives_held, self._unknowns(value)[0][0])

    @cached_property
    def _drives_held(self) -> Equations:
        return drives_held(self._loops, self._pose)

    def samples(self) -> Array:
        """Ascending values from `low` to `high`, closest together where the mechanism moves fastest."""
        low, high = self._ends
        marks = self._branch.marks
        inside = marks[(marks > low + 1e-12) & (marks < high - 1e-12)]
        return np.asarray(self._zero + self._measure.unit * np.concatenate([[low], inside, [high]]))

    def roots(self, rate: Callable[[Motions], Array], noise: float = 0.0, near: ArrayLike = ()) -> Array:
        """The ascending values at which a real function of the `per_unit` motion passes through zero.

        Values of the function up to `noise` have no sign, so one that is zero throughout has no roots.
        The search is finer about the values `near`, where roots may be crowded.
        """
        period = self.high - self.low if self.periodic else None
        finer = (np.asarray(near)[:, None] + (self.high - self.low) * _FINER).ravel()
        finer = self.low + (finer - self.low) % period if period else finer
        grid = np.unique(np.append(self.samples(), finer[(finer > self.low) & (finer < self.high)]))
        for end in (0, -1):
            if grid[end] in self.limits:
                grid[end] += 1e-9 * (self.high - self.low) * (1 if end == 0 else -1)
        return sign_changes(lambda values: rate(self.per_unit(values)), grid, noise, period)

    def _value(self, along: float) -> float:
        return self._zero + self._measure.unit * along

    def _whole_turns(self) -> float:
        """What brings a link's angle at the stated instant to between 0 and one turn."""
        if self.drive.slider is not None:
            return 0.0
        return -math.tau * math.floor((self._measure.zero + self._first) / math.tau + 1e-12)

    def _unknowns(self, values: ArrayLike) -> tuple[Array, Array, Array]:
        """Each method asks again for the same samples and checked positions."""
        values = np.atleast_1d(np.asarray(values, dtype=float))
        if len(values) > _FEW:
            return self._solved(values)
        if (key := values.tobytes()) not in self._remembered:
            if len(self._remembered) == _REMEMBERED:
                del self._remembered[next(iter(self._remembered))]
            self._remembered[key] = self._solved(values)
        return self._remembered[key]

    def _solved(self, values: Array) -> tuple[Array, Array, Array]:
        unit, (low, high) = self._measure.unit, self._ends
        along = (values - self._zero) / unit
        laps = np.floor((along - low) / (high - low)) * self.periodic
        q, slope, bend = self._branch.at(np.clip(along - laps * (high - low), low, high))
        return q + laps[:, None] * self._gain, slope / unit, bend / unit**2

    def _without_idling(self) -> Equations:
        """The joints' equations, with any idle body held as it is."""
        joints = self._loops.moving(self._pose)
        idle = idle_motions(self._loops, self._pose, split(joints.at(self._pose)[1]).free)
        return joints + self._held([row for rows in idle.values() for row in rows])

    def _held(self, rows: list[Array]) -> Equations:
        return Equations.linear(self._loops.terms, [(row, float(row @ self._pose)) for row in rows])

    def _others(self) -> list[tuple[Array, float, float]]:
        """Each other drive's row in SI, its ratio of speed to this drive, and its acceleration."""
        others = [(d, self._loops.driven(d)) for d in self.mechanism.drives if d is not self.drive]
        speed = self.drive.speed or math.inf
        return [(m.row * m.unit, (d.speed or 0.0) / speed, d.acceleration) for d, m in others]

    def _in_ratio(self) -> Equations:
        rows = [row - ratio * self._measure.unit * self._row for row, ratio, _ in self._others()]
        return self._held([row / largest(row) for row in rows])

    def _out_of_ratio(self, q: Array) -> Array | float:
        """What the other drives add by accelerating more than their ratio of speed implies."""
        others = self._others()
        excess = [
            (acceleration - ratio * self.drive.acceleration) / largest(row)
            for row, ratio, acceleration in others
        ]
        if not any(excess):
            return 0.0
        driven = self._joints + self._held([self._row, *(row / largest(row) for row, _, _ in others)])
        added: Array = np.linalg.pinv(driven.at(q)[1], rcond=1e-12)[..., -len(excess) :] @ np.array(excess)
        return added

    def _tangent(self, equations: Equations) -> Array:
        """The way the unknowns set off. At a change point it is along the straightest branch."""
        free = split(equations.at(self._pose)[1], 10 * SINGULAR).free
        if len(free) == 1:
            return np.asarray(free[0])
        if (way := sole_way_on(equations, self._pose)) is not None:
            return way
        ways = []
        for pose in nearby_poses(equations, self._pose, free):
            there, chord = split(equations.at(pose)[1]).free, pose - self._pose
            chord /= np.linalg.norm(chord)
            if len(there) == 1 and abs(chord @ self._row) > 1e-6:
                ways.append((abs(float(there[0] @ chord)), chord))
        if not ways:
            raise self._undriven()
        return max(ways, key=lambda way: way[0])[1]

    def _undriven(self) -> NotApplicable:
        cause = f"the drive {self.drive.body} does not move the mechanism in one definite way."
        return NotApplicable(cause, "Give it as many drives as it has freedoms.", key=self.drive.key)

    def _runs(self, tangent: Array) -> list[_Run]:
        """Follow the drive in its own sense, and then back the other way unless it goes right round."""
        first = next(self._curve.arcs(tangent), None)
        if first is None or largest(first.series[1:] @ self._row) < 1e-12:
            raise self._undriven()
        self._lap = lap = self._geared_lap(first)
        _, speed, acceleration = first.series[:3] @ self._row
        if abs(speed) < SINGULAR * abs(acceleration):
            # The stated instant is itself a limit, and either way along the curve leads back from it.
            return [self._run(tangent, 1 if acceleration > 0 else -1, lap), _Run([], self._first, "limit")]
        tangent = tangent * np.sign(speed)
        onward = self._run(self.sense * tangent, self.sense, lap)
        if self._measure.is_angle and onward.why in ("closed", "endless"):
            return [onward]
        return [onward, self._run(-self.sense * tangent, -self.sense, lap)]

    def _geared_lap(self, arc: SeriesArc) -> float:
        """How far the drive turns while the slowest link that is geared to it goes once round."""
        mechanism = self.mechanism
        if len(mechanism.drives) > 1 or self.drive.body in floating_bodies(mechanism):
            return math.tau
        rates, drive = arc.series[1:], arc.series[1:] @ self._row
        ratios = drive @ rates / (drive @ drive)
        steady = np.abs(rates - np.outer(drive, ratios)).max(axis=0) < 1e-9 * np.abs(ratios) * largest(drive)
        geared = np.abs(ratios[steady & self._curve.shaping & ~self._loops.terms.travels])
        return math.tau * _whole_if_near(1 / float(min(geared[geared > 1e-10], default=1.0)))

    def _arcs(self, tangent: Array) -> Iterator[SeriesArc]:
        """Along the smooth curve of poses, except where that would take a follower through its cam."""
        slipping = [self._loops.unknown("contact", c.name) for c in self.mechanism.contacts if not c.rolls]
        arcs = self._curve.arcs(tangent)
        while arc := next(arcs, None):
            if slipping and (found := corner(self._equations, self._row, np.any(slipping, axis=0), arc)):
                arc = arc._replace(end=found[0])
                pose = arc.at(arc.end)
                arcs = Curve(self._equations, pose, self._row).arcs(found[1])
                self.corners.append(self._value(float(pose @ self._row)))
            yield arc

    def _run(self, tangent: Array, sense: int, lap: float) -> _Run:
        arcs: list[SeriesArc] = []
        turning, laps = self._measure.is_angle, 0
        for whole in islice(self._arcs(tangent), _MOST_ARCS):
            arc, why = self._cut_short(whole, sense)
            arcs.append(arc)
            end = float(arc.at(arc.end) @ self._row)
            turned = sense * (end - self._first) if turning else 0.0
            while turned >= (laps + 1) * lap:
                laps += 1
                if self._back_at_start(arcs, self._first + sense * laps * lap):
                    return _Run(arcs, self._first + sense * laps * lap, "closed")
            if turned >= math.tau and (why == "runaway" or self._waited_enough(laps, len(arcs))):
                return _Run(arcs, self._first + sense * math.tau, "endless")
            if why == "runaway" and not turning:
                end = self._first + sense * min(abs(end - self._first), _FREE_TRAVEL * self._size)
            if why is not None:
                return _Run(arcs, end, why)
        if not arcs or len(arcs) == _MOST_ARCS:
            raise self._undriven()
        return _Run(arcs, end, "limit")

    def _waited_enough(self, laps: int, arcs: int) -> bool:
        if len(self.mechanism.drives) > 1 or arcs == _MOST_ARCS:
            return True
        if any(contact.rolls for contact in self.mechanism.contacts):
            return laps > 0 and arcs >= _GEARED_ARCS
        return laps >= _MOST_LAPS

    def _cut_short(self, arc: SeriesArc, sense: int) -> tuple[SeriesArc, Literal["limit", "runaway"] | None]:
        """End an arc where the drive turns back, a block has run away, or a cord is all but wound in."""
        advance = sense * derivative(arc.series @ self._row)
        if (x := first_crossing(arc, lambda powers: powers @ advance)) is not None:
            return arc._replace(end=x), "limit"
        for run in map(self._loops.run_length, self.mechanism.belts):
            spare = run.of(arc.series) - run.zero
            spare[0] += (1 - _WOUND_IN) * run.zero
            if (x := first_crossing(arc, partial(np.dot, b=spare))) is not None:
                return arc._replace(end=x), "runaway"
        travels = self._loops.terms.travels & (self._curve.shaping | (self._row != 0))
        slid, far = arc.series[:, travels], _RUNAWAY * self._size
        if largest(arc.at(arc.end)[travels]) > far:
            x = first_crossing(arc, lambda powers: far - np.abs(powers @ slid).max(axis=1))
            return arc._replace(end=x or arc.end), "runaway"
        return arc, None

    def _back_at_start(self, arcs: list[SeriesArc], lap: float) -> bool:
        """The same pose is not enough: at a change point the linkage may be crossing on its other branch."""
        pose, slope, _ = Branch(arcs[-1:], self._row).at(np.array([lap]))
        setting_off = Branch(arcs[:1], self._row).at(np.array([self._first]))[1]
        if largest(slope - setting_off) > 1e-4 * largest(setting_off):
            return False
        moved = pose[0] - self._pose
        angles = ~self._loops.terms.travels
        moved[angles] -= math.tau * np.round(moved[angles] / math.tau)
        return largest(moved[self._curve.shaping]) < 1e-7
