"""Checks, by construction, of a curve that is computed and of a peak that is found by search."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.mechanism.travel import Output
from kinedraft.methods.records import Polygon
from kinedraft.solution.gauge import Gauge
from kinedraft.solution.positions import ConstructedPosition, Positions
from kinedraft.solution.results import Basis, Check, compare

_SOLVER = "whole cycle"
_NEIGHBOUR = 2e-5  # of the drive's range: far above a search's own error, and far below what is printed
_AT_LIMIT = 1e3  # a limit is a double root, where rounding moves the links by 1e-8


class Measurement(NamedTuple):
    value: float
    size: float  # of its diagram, times what the position's conditioning allows


# None where the position has no polygon to measure it on.
Measurer = Callable[[ConstructedPosition], Measurement | None]


def curve_check(
    method: str, name: str, dimension: str, points: Sequence[tuple[complex, complex, float]]
) -> Check:
    """The worst of a plotted curve's points. Each is its measured value, its plotted one, and its size."""
    checks = [compare(method, name, *point, dimension, _SOLVER) for point in points]
    worst = max(checks, key=lambda check: (not check.ok, abs(check.measured - check.analytic)))
    return replace(worst, basis="computed", positions=len(points))


def nearest_point(curve: Array, place: complex) -> complex:
    return complex(curve[np.argmin(np.abs(curve - place))])


class Peak(NamedTuple):
    """What a search says: that a quantity is greatest (`sense` +1) or least (-1) at a value of the drive."""

    name: str
    dimension: str
    drive: float
    height: float
    sense: int


def confirm_peak(
    method: str, positions: Positions, peak: Peak, height: Measurer, slope: Measurer | None = None
) -> list[Check]:
    """The peak is constructed, its `slope` is zero on a polygon, and no other position beats it.

    Where no polygon shows the slope, a position is constructed close on either side.
    """
    cycle, there = positions.cycle, positions.at(peak.drive)
    checks, rivals = [], list(positions.round_the_cycle)
    if (measured := height(there)) is not None:
        checks.append(compare(method, peak.name, *_beside(measured, peak.height), peak.dimension, _SOLVER))
    level = None if there.at_limit or slope is None else slope(there)
    if there.at_limit:
        checks += confirm_limit(method, there)
    elif level is not None:
        checks.append(compare(method, f"rate at {peak.name}", *_beside(level, 0.0), "", _SOLVER))
    else:
        rivals += _neighbours(positions, peak.drive, _NEIGHBOUR * (cycle.high - cycle.low))
    heights = [found for found in map(height, rivals) if found is not None]
    for found in sorted(heights, key=lambda found: -peak.sense * found.value)[:1]:
        best = peak.sense * max(peak.sense * found.value, peak.sense * peak.height)
        size = max(found.size, measured.size if measured else 0.0)
        check = compare(method, f"{peak.name} over the cycle", best, peak.height, size, "", _SOLVER)
        checks.append(replace(check, dimension=peak.dimension))
    return with_basis("searched", checks)


def confirm_limit(method: str, there: ConstructedPosition) -> list[Check]:
    """At a limit of the drive, the polygon drawn from another link shows the drive to be at rest."""
    if len(there.cycle.mechanism.drives) > 1 or (polygon := there.driven_back) is None:
        return []
    drive = there.cycle.drive
    slider = there.cycle.mechanism.sliders[drive.slider] if drive.slider else None
    rate, size = _rate(there.still, polygon, Output(drive.body, slider))
    return with_basis("searched", [compare(method, "drive's rate at its limit", rate, 0.0, size * _AT_LIMIT)])


def with_basis(basis: Basis, checks: list[Check]) -> list[Check]:
    return [replace(check, basis=basis) for check in checks]


def output_measurer(output: Output, order: int, steady: bool = False) -> Measurer:
    """The output's place (order 0), velocity or acceleration. An angle runs on through whole turns."""

    def measure(position: ConstructedPosition) -> Measurement | None:
        if not order:
            return _place(position, output)
        gauge = position.steady if steady else position.moving
        if gauge is None:
            return None
        rate, size = _rate(gauge, gauge.polygons[order - 1], output)
        return Measurement(rate, size * position.allowance(order))

    return measure


def _beside(measured: Measurement, computed: float) -> tuple[float, float, float]:
    return measured.value, computed, measured.size


def _neighbours(positions: Positions, drive: float, step: float) -> Iterator[ConstructedPosition]:
    cycle = positions.cycle
    for near in (drive - step, drive + step):
        if cycle.periodic or cycle.low < near < cycle.high:
            yield positions.at(near)


def _place(position: ConstructedPosition, output: Output) -> Measurement:
    space, allowed = position.space, position.allowance(0)
    if output.slider:
        place = float(space.board[space.positions[output.slider.name]])
        return Measurement(place, position.still.size("length") * allowed)
    way = complex(space.board[space.axes[output.body]].direction)
    # A protractor does not count whole turns.
    rough = float(position.cycle.per_unit(position.drive).bodies[output.body].angle[0])
    return Measurement(
        rough + math.remainder(math.atan2(way.imag, way.real) - rough, math.tau), math.pi * allowed
    )


def _rate(gauge: Gauge, polygon: Polygon, output: Output) -> Measurement:
    ref = polygon.sliding[output.slider.name] if output.slider else polygon.turning[output.body]
    size = polygon.size if output.slider else gauge.turning_size(polygon, output.body)
    return Measurement(float(gauge.space.board[ref]), size)
