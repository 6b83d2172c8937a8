"""The mechanism constructed afresh at other values of its drive, to check what is computed over the cycle.

The equations say only which assembly to take. Every value here is measured on a board of its own.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from kinedraft.analytic.conditioning import allowance
from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.errors import InputError, MissedPose
from kinedraft.mechanism.model import GROUND, Drive
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.polygons.construct import construct_polygons, construct_velocity
from kinedraft.methods.records import Polygon, Space
from kinedraft.methods.reposing import drawn_at
from kinedraft.solution.gauge import Gauge

CHECKED_POSITIONS = 12
_SINGULAR = 1e3  # a pose that magnifies errors this much makes a weak check, so another is taken
_ASTRAY = 1e-4  # of the drive's angle, or of the mechanism's size


class ConstructedPosition:
    """The space diagram at one value of the drive, and its polygons when they are asked for."""

    def __init__(self, cycle: Cycle, drive: float) -> None:
        self.cycle, self.drive, self.at_limit = cycle, drive, drive in cycle.limits
        self.sought: Motion = cycle.per_unit(drive).instant(0)
        self.reposed = drawn_at(cycle.mechanism, self.sought, self.at_limit)
        self.space = self.reposed.space
        self._require_drive()

    @cached_property
    def magnification(self) -> float:
        return self.cycle.magnification(self.drive)

    def allowance(self, order: int) -> float:
        """How many times the usual tolerance is needed here. At a limit another link is set out."""
        return 1.0 if self.at_limit and not order else allowance(self.magnification, order)

    @cached_property
    def still(self) -> Gauge:
        """For lengths and angles."""
        return Gauge(self.space, self.sought, None, None)

    @cached_property
    def moving(self) -> Gauge | None:
        """With the drives as stated, or at 1 rad/s or m/s without a speed. None where no polygon exists."""
        mechanism = self.cycle.mechanism
        if not mechanism.moves:
            return self.steady
        return self._polygons(mechanism.drives, self.cycle.at(self.drive).instant(0))

    @cached_property
    def steady(self) -> Gauge | None:
        """With the drive steady, so that each polygon shows the slopes of the one before."""
        mechanism, speed = self.cycle.mechanism, self.cycle.drive.speed
        if mechanism.moves and speed and not any(drive.acceleration for drive in mechanism.drives):
            return self.moving
        paced = [
            replace(
                d, speed=1.0 if d is self.cycle.drive else (d.speed or 0.0) / (speed or 1), acceleration=0.0
            )
            for d in mechanism.drives
        ]
        return self._polygons(tuple(paced), self.sought)

    @cached_property
    def driven_back(self) -> Polygon | None:
        """At a limit of the drive: the velocity diagram, drawn from whichever link still moves fastest."""
        mechanism = self.cycle.mechanism
        rates = {Drive(name, speed=1.0): body.omega for name, body in self.sought.bodies.items()}
        for name, slider in mechanism.sliders.items():
            rates[Drive(slider.block, name, mechanism.size)] = (
                self.sought.sliders[name].velocity / mechanism.size
            )
        try:
            return construct_velocity(self._driven_by((max(rates, key=lambda drive: abs(rates[drive])),)))
        except InputError:
            return None  # a change point, which no one link drives through

    def _driven_by(self, drives: tuple[Drive, ...]) -> Space:
        return replace(self.space, mechanism=replace(self.space.mechanism, drives=drives))

    def _polygons(self, drives: tuple[Drive, ...], exact: Motion) -> Gauge | None:
        if self.at_limit:
            return None
        space = self._driven_by(drives)
        try:
            return Gauge(space, exact, *construct_polygons(space))
        except InputError:
            if self.magnification < _SINGULAR:
                raise MissedPose("the polygons cannot be drawn in a position that has them.") from None
            return None

    @cached_property
    def measured_drive(self) -> float:
        """Another link may have been set out, so the drive's own place is measured."""
        space = self._driven_by((self.cycle.drive,))
        radius = drive_radius(space.mechanism)
        axes = {body: axis for body, axis in space.axes.items() if body != GROUND}
        at = Position(space, space.board, "", 0, axes=axes, travels=dict(space.positions))
        return float(space.board[at.measure_drive()]) * (radius or 1)

    def _require_drive(self) -> None:
        mechanism = self._driven_by((self.cycle.drive,)).mechanism
        radius = drive_radius(mechanism)
        miss = (self.measured_drive - self.drive) / (radius or 1)
        if abs(math.remainder(miss, math.tau) if radius else miss / mechanism.size) > _ASTRAY:
            raise MissedPose("the drive is not where the equations put it.")


class Positions:
    """Those of one cycle. Each is constructed once, for all the methods that use it."""

    def __init__(self, cycle: Cycle) -> None:
        self.cycle = cycle
        self._made: dict[float, ConstructedPosition] = {}

    def at(self, drive: float) -> ConstructedPosition:
        drive = float(drive)
        if drive not in self._made:
            self._made[drive] = ConstructedPosition(self.cycle, drive)
        return self._made[drive]

    def numbered(self, count: int) -> Array:
        """Equal steps in the drive's own sense: from the stated instant, or from one end of its range."""
        cycle = self.cycle
        if cycle.full_turn or cycle.periodic:
            return cycle.start + cycle.sense * (cycle.high - cycle.low) * np.arange(count) / count
        return np.linspace(cycle.low, cycle.high, count)[:: cycle.sense]

    @cached_property
    def round_the_cycle(self) -> list[ConstructedPosition]:
        """The numbered positions, with any at a limit or a change point moved a little way off it."""
        cycle, drives = self.cycle, self.numbered(CHECKED_POSITIONS)
        aside = 0.4 * (cycle.high - cycle.low) / CHECKED_POSITIONS
        middle = (cycle.low + cycle.high) / 2
        for index, drive in enumerate(drives):
            if drive in cycle.limits or cycle.magnification(drive) > _SINGULAR:
                drives[index] += math.copysign(aside, middle - drive)
        return [self.at(drive) for drive in drives]
