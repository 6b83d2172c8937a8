"""The drive's effort over the cycle: its curve, its mean, and the work that it does."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.curves import peak
from kinedraft.analytic.equations import Array
from kinedraft.analytic.equilibrium import equilibrium, load_power, stroke_sign
from kinedraft.board.facts import Symbol
from kinedraft.mechanism.loads import Loading, PointLoad
from kinedraft.methods.forces.construct import construct_forces
from kinedraft.methods.forces.working import drive_symbol
from kinedraft.solution.confirming import Measurement, Measurer, Peak, confirm_peak, curve_check
from kinedraft.solution.instant import Instant
from kinedraft.solution.loading import exact_at, settled_loading, stroke_ends
from kinedraft.solution.positions import ConstructedPosition
from kinedraft.solution.results import Check, compare

METHOD = "cycle"
_PANELS, _POINTS = 36, 5  # of Gauss's rule, to a turn and to a panel
_QUADRATURE = 1e3  # how many times the usual tolerance an integral is allowed


class EffortCurve(NamedTuple):
    """Against the drive's own value: radians for a link, and metres for a slider."""

    symbol: Symbol
    dimension: str
    drives: Array
    values: Array
    now: float
    peaks: list[tuple[float, float]]
    work: float | None  # that the drive does in a cycle, where the motion repeats
    work_against_loads: float | None  # where the drive is steady as well
    checks: list[Check]


def effort_curve(instant: Instant, drives: Array) -> EffortCurve:
    """At those of the drive's values where the effort is finite."""
    cycle, loading = instant.cycle, settled_loading(instant)
    drive, curve = cycle.drive, partial(_efforts, instant, loading)
    dimension, name = ("force", "F_drive") if drive.slider else ("torque", "T_drive")
    values = curve(drives)
    drives, values = drives[np.isfinite(values)], values[np.isfinite(values)]
    measurer, period = cache(partial(_constructed, loading)), cycle.high - cycle.low
    points, repeats = [], _repeats(instant, loading)
    for position in instant.positions.round_the_cycle:
        at = drives[0] + (position.drive - drives[0]) % period if cycle.periodic else position.drive
        index = int(np.argmin(np.abs(drives - at)))
        # A wheel is not back where it began after a turn of the drive.
        there = instant.positions.at(at) if any(c.rolls for c in instant.mechanism.contacts) else position
        if abs(drives[index] - at) < 1e-9 * period and (measured := measurer(there)):
            points.append((measured.value, float(values[index]), measured.size))
    checks = [curve_check(METHOD, f"graph of {name}", dimension, points)]
    noise, peaks = 1e-9 * max(size for _, _, size in points), []
    for sense in (1, -1) if np.ptp(values) > noise else ():
        at, height = peak(partial(_finite, curve, sense), drives, sense)
        if repeats or min(at - drives[0], drives[-1] - at) > 1e-6 * period:
            found = Peak(f"{'greatest' if sense > 0 else 'least'} of {name}", dimension, at, height, sense)
            within = partial(_within, measurer, *((-np.inf, np.inf) if repeats else drives[[0, -1]]))
            checks += confirm_peak(METHOD, instant.positions, found, within)
            peaks.append((at, height if abs(height) > noise else 0.0))
    work = against = None
    if repeats:
        work, against = _work(instant, loading)
        size = _QUADRATURE * period * float(np.abs(values).max() + noise * 1e6)
        if against is not None:
            check = compare(METHOD, "work in a cycle", work, against, size, "work", "work against the loads")
            checks.append(replace(check, basis="computed", positions=len(points)))
        work, against = (
            0.0 if value is not None and abs(value) < 1e-9 * size else value for value in (work, against)
        )
    symbol, now = (
        drive_symbol(instant.space, drive.body, not drive.slider),
        float(curve(np.array([cycle.start]))[0]),
    )
    values = np.where(np.abs(values) > noise, values, 0.0)
    return EffortCurve(symbol, dimension, drives, values, now, peaks, work, against, checks)


def _repeats(instant: Instant, loading: Loading) -> bool:
    """Whether a cycle brings every load and every mass centre back to where it began."""
    cycle, points = instant.cycle, [mass.centre for mass in loading.masses]
    points += [
        point
        for load in loading.loads
        if isinstance(load, PointLoad)
        for point in (load.at, load.towards)
        if point
    ]
    paths = cycle.at([cycle.low, cycle.high]).points
    gaps = (abs(np.diff(paths[point].position)[0]) for point in points)
    return cycle.periodic and max(gaps, default=0.0) < 1e-7 * instant.mechanism.size


def _efforts(instant: Instant, loading: Loading, drives: Array) -> Array:
    forces = equilibrium(instant.mechanism, loading, instant.cycle.at(drives))
    return np.where(forces.unbounded, np.nan, forces.drives[0])


def _finite(curve: Callable[[Array], Array], sense: int, drives: Array) -> Array:
    """A change point, where there is no one effort, is never the peak."""
    return np.nan_to_num(curve(drives), nan=-sense * np.inf)


def _within(measurer: Measurer, low: float, high: float, position: ConstructedPosition) -> Measurement | None:
    """A graph stops short of a limit, beyond which the effort may be greater than any peak."""
    return measurer(position) if low <= position.drive <= high else None


def _constructed(loading: Loading, position: ConstructedPosition) -> Measurement | None:
    mechanism = position.cycle.mechanism
    gauge = position.moving if mechanism.moves else position.still
    exact = exact_at(mechanism, loading, position.cycle.at(position.drive))
    if gauge is None or exact.forces.unbounded[0]:
        return None
    by_lever = bool(exact.forces.redundant[0])
    analysis = construct_forces(gauge.space, loading, exact.stroke, gauge.polygons, by_lever=by_lever)
    size = exact.size_of("force" if position.cycle.drive.slider else "torque", mechanism)
    return Measurement(float(gauge.space.board[analysis.efforts[0]]), size)


def _work(instant: Instant, loading: Loading) -> tuple[float, float | None]:
    """The drive's, and that against the loads. Over a steady cycle, weights and inertia do none."""
    mechanism, cycle = instant.mechanism, instant.cycle
    even = np.linspace(cycle.low, cycle.high, _PANELS * max(cycle.laps, 1) + 1)
    ends = np.unique(np.concatenate([even, cycle.samples(), stroke_ends(cycle) if loading.cutting else []]))
    nodes, weights = np.polynomial.legendre.leggauss(_POINTS)
    halves = np.diff(ends)[:, None] / 2
    drives, shares = (
        (ends[:-1, None] + halves * (1 + nodes)).ravel(),
        (halves * weights).ravel() * cycle.sense,
    )
    efforts = _efforts(instant, loading, drives)
    finite = np.isfinite(efforts)
    work = float(np.interp(drives, drives[finite], efforts[finite]) @ shares)
    if cycle.drive.acceleration:
        return work, None
    paced, against = cycle.per_unit(drives), 0.0
    for load in loading.loads:
        power = load_power(mechanism, load, paced)
        if load.during:
            stroke = loading.cutting if load.during == "cutting" else -loading.cutting
            power = power * (stroke_sign(mechanism, cycle.at(drives)) == stroke)
        against -= float(power @ shares)
    return work, against
