"""The output's displacement, velocity and acceleration against the drive's angle or position."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from kinedraft.analytic.curves import drive_values, equal_peaks, peak
from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.board.facts import Fact, Name, Symbol
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.travel import DriveScale, Output, drive_radius, drive_scale, output_of
from kinedraft.methods.polygons.net import link_label
from kinedraft.methods.readings import angle_symbol
from kinedraft.solution.confirming import Peak, confirm_peak, curve_check, output_measurer
from kinedraft.solution.gauge import sliding_quantities
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Check, Outcome, Result, compare, degrees

METHOD = "cycle"
_CLEAR = 0.03  # of the range, for each derivative: nearer a limit, the rates are on their way to infinity


@frozen
class Graph:
    """Each point is the drive's value (radians where it turns), and the output's."""

    symbol: Fact
    dimension: str
    drives: Array
    values: Array
    now: tuple[float, float] | None  # None where the stated instant is off the graph
    peaks: tuple[tuple[float, float], ...]  # the greatest and least, where the curve turns there
    mean: float | None = None
    equal_peaks: tuple[tuple[float, float], ...] = ()  # where it reaches one of those again

    def again(self, height: float) -> list[float]:
        return [at for at, own in self.equal_peaks if own == height]

    def is_crest(self, value: float) -> bool:
        return bool(value > (self.values.min() + self.values.max()) / 2)


@frozen
class Graphs:
    output: Output
    turning: bool  # whether the drive's value is an angle
    span: tuple[float, float]
    graphs: tuple[Graph, ...]
    effort: Graph | None = None  # the drive's, where there are loads
    work_against_loads: float | None = None  # in a cycle of a steady drive


def run(instant: Instant) -> Outcome[Graphs]:
    mechanism = instant.mechanism
    output, cycle, radius = output_of(mechanism), instant.cycle, drive_radius(mechanism)
    if output.slider:
        pin = Name(output.slider.pin)
        kinds = [
            (Symbol("s", pin), "length"),
            (Symbol("v", pin), "velocity"),
            (Symbol("a", pin), "acceleration"),
        ]
    else:
        link = link_label(instant.space, output.body)
        kinds = [
            (angle_symbol(instant.space, link_quantity("theta", mechanism.bodies[output.body])), "angle"),
            (Symbol("ω", link), "angular velocity"),
            (Symbol("α", link), "angular acceleration"),
        ]
    # A motion that repeats is plotted from 0, as the books do.
    low = 0.0 if cycle.periodic and cycle.full_turn else cycle.low
    span = (low / (radius or 1), (low + cycle.high - cycle.low) / (radius or 1))
    graphs = tuple(_graph(instant, output, order, *kinds[order], low) for order in range(3))
    rows = _rows(instant, output, graphs)
    checks = [row.check for row in rows]
    for order, graph in enumerate(graphs):
        checks += _graph_checks(instant, output, order, graph)
    _write_steps(instant, graphs)
    record = Graphs(output, radius is not None, span, graphs)
    data = _json(record, rows)
    if mechanism.loading:
        record, more = _with_effort(instant, record, low)
        checks += more
        data |= _effort_json(record)
    return Outcome(METHOD, record, rows if mechanism.has_instant else [], checks, {METHOD: data})


def as_measured(
    mechanism: Mechanism, record: Graphs, asked: Sequence[Graph] = ()
) -> tuple[Graphs, list[Graph], DriveScale]:
    """All the graphs, against the drive's angle as the problem measures it if they repeat at each turn."""
    now = record.graphs[0].now
    usual = DriveScale(0.0, 1, "anticlockwise from the horizontal" if record.turning else "")
    scale = drive_scale(mechanism, now[0]) if now and record.turning else usual
    every = (*record.graphs, *asked, *filter(None, [record.effort]))
    closed = all(abs(g.values[0] - g.values[-1]) <= 1e-6 * np.ptp(g.values) for g in every)
    if not (scale.words and closed and np.allclose(record.span, (0, math.tau))):
        return record, list(asked), usual
    graphs = tuple(_remeasured(graph, scale) for graph in record.graphs)
    effort = record.effort and _remeasured(record.effort, scale)
    return (
        replace(record, graphs=graphs, effort=effort),
        [_remeasured(graph, scale) for graph in asked],
        scale,
    )


def _remeasured(graph: Graph, scale: DriveScale) -> Graph:
    def moved(point: tuple[float, float]) -> tuple[float, float]:
        return max((scale.way * (point[0] - scale.zero) + 1e-4) % math.tau - 1e-4, 0.0), point[1]

    readings = scale.way * (graph.drives[:-1] - scale.zero) % math.tau
    drives = np.union1d(readings, [0.0, math.tau])
    values = np.interp(drives, readings, graph.values[:-1], period=math.tau)
    now, peaks = graph.now and moved(graph.now), tuple(map(moved, graph.peaks))
    equal = tuple(map(moved, graph.equal_peaks))
    return replace(graph, drives=drives, values=values, now=now, peaks=peaks, equal_peaks=equal)


def _with_effort(instant: Instant, record: Graphs, low: float) -> tuple[Graphs, list[Check]]:
    from kinedraft.solution.effort import effort_curve

    cycle, radius = instant.cycle, drive_radius(instant.mechanism) or 1.0
    drives, start = _plotted(instant, 2, low)
    curve = effort_curve(instant, drives)
    now = (start / radius, curve.now) if drives[0] - 1e-9 <= start <= drives[-1] + 1e-9 else None
    peaks = tuple((at / radius, height) for at, height in curve.peaks)
    mean = None if curve.work is None else cycle.sense * curve.work / (cycle.high - cycle.low) + 0.0
    graph = Graph(curve.symbol, curve.dimension, curve.drives / radius, curve.values, now, peaks, mean)
    return replace(record, effort=graph, work_against_loads=curve.work_against_loads), curve.checks


def _effort_json(record: Graphs) -> dict[str, Any]:
    graph = record.effort
    assert graph is not None
    more = {"mean": graph.mean, "work_against_loads": record.work_against_loads}
    data = _peaks_json(record, graph) | {key: value for key, value in more.items() if value is not None}
    return {"T_drive" if graph.dimension == "torque" else "F_drive": data}


def _json(record: Graphs, rows: list[Result]) -> dict[str, Any]:
    """Each curve's peaks, with their signs. Without a drive speed only the first curve is the problem's."""
    return {row.name: _peaks_json(record, graph) for row, graph in zip(rows, record.graphs, strict=False)}


def _peaks_json(record: Graphs, graph: Graph) -> dict[str, Any]:
    return {
        "max" if graph.is_crest(height) else "min": {
            "value": math.degrees(height) if graph.dimension == "angle" else height,
            "angle" if record.turning else "position": degrees(at) if record.turning else float(at),
        }
        for at, height in graph.peaks
    }


def _curve(instant: Instant, output: Output, order: int, drives: Array) -> Array:
    return _of_output(instant.cycle.at(drives), output)[order]


def _of_output(motion: Motions, output: Output) -> tuple[Array, Array, Array]:
    return motion.sliders[output.slider.name] if output.slider else motion.bodies[output.body]


def _plotted(instant: Instant, order: int, low: float) -> tuple[Array, float]:
    """The drive's values for a graph that begins at `low`, and that of the stated instant on it."""
    cycle = instant.cycle
    drives, period, start = drive_values(cycle, _CLEAR * order), cycle.high - cycle.low, cycle.start
    drives = np.union1d(drives, [position.drive for position in instant.positions.round_the_cycle])
    if cycle.periodic:
        drives = np.unique(np.concatenate([[low, low + period], low + (drives - low) % period]))
    if low != cycle.low:
        start %= period
    return drives, start


def _graph(instant: Instant, output: Output, order: int, symbol: Symbol, dimension: str, low: float) -> Graph:
    cycle, radius = instant.cycle, drive_radius(instant.mechanism) or 1.0
    (drives, start), period = _plotted(instant, order, low), cycle.high - cycle.low
    values = _curve(instant, output, order, drives)
    # The stated instant keeps the angle that the results give it, however many turns the curve runs through.
    now = float(_curve(instant, output, order, np.array([start]))[0])
    shift = -math.tau * math.floor(now / math.tau + 1e-12) if dimension == "angle" else 0.0
    peaks: list[tuple[float, float]] = []
    # Not from the stated instant, whose diagram is huge if that is near a limit.
    measured = filter(None, map(output_measurer(output, order), instant.positions.round_the_cycle))
    noise = 1e-9 * min((found.size for found in measured), default=0.0)
    repeats = cycle.periodic and abs(values[0] - values[-1]) <= noise
    for at, height in _peaks(instant, output, order, drives, noise) if np.ptp(values) > noise else ():
        at_an_end = min(at - drives[0], drives[-1] - at) < 1e-6 * period
        at_a_limit = any(abs(at - limit) < 1e-6 * period for limit in cycle.limits)
        if repeats or not at_an_end or (not order and at_a_limit):
            at = drives[0] if repeats and at_an_end else at
            peaks.append((at / radius, (height if abs(height) > noise else 0.0) + shift))
    values = np.where(np.abs(values) > noise, values, 0.0) + shift
    shown = (start / radius, now + shift) if drives[0] - 1e-9 <= start <= drives[-1] + 1e-9 else None
    equal = tuple(
        (again / radius, height)
        for at, height in peaks
        for again in equal_peaks(partial(_curve, instant, output, order), drives, at * radius, height - shift)
    )
    return Graph(symbol, dimension, drives / radius, values, shown, tuple(peaks), equal_peaks=equal)


def _peaks(
    instant: Instant, output: Output, order: int, drives: Array, noise: float
) -> list[tuple[float, float]]:
    """The greatest and least. Each is where the next graph is zero, unless it is at an end or a corner."""
    cycle, curve = instant.cycle, partial(_curve, instant, output, order)
    level = np.empty(0)
    if order < 2:
        rate_noise = 1e-13 * instant.mechanism.size
        level = cycle.roots(lambda motion: _of_output(motion, output)[order + 1], rate_noise)
    if cycle.periodic:
        level = drives[0] + (level - drives[0]) % (cycle.high - cycle.low)
    level = level[(drives[0] <= level) & (level <= drives[-1])]
    sampled, heights, found = curve(drives), curve(level) if len(level) else level, []
    for sense in (1, -1):
        best = np.max(sense * heights, initial=-np.inf)
        if cycle.corners or best < np.max(sense * sampled) - 1e-3 * noise:
            at, height = peak(curve, drives, sense)
            best = sense * height
        for index in np.flatnonzero(sense * heights >= best - 1e-3 * noise)[:1]:
            at, height = float(level[index]), float(heights[index])
        found.append((at, height))
    return found


def _graph_checks(instant: Instant, output: Output, order: int, graph: Graph) -> list[Check]:
    """The points that are plotted, and the peaks that are printed, against the linkage constructed there."""
    cycle, positions, radius = instant.cycle, instant.positions, drive_radius(instant.mechanism) or 1.0
    measurer, name = (
        output_measurer(output, order),
        f"{output.body}'s {graph.dimension.replace('length', 'position')}",
    )
    low, period, points = graph.drives[0] * radius, cycle.high - cycle.low, []
    for position in positions.round_the_cycle:
        drive = low + (position.drive - low) % period if cycle.periodic else position.drive
        index = int(np.argmin(np.abs(graph.drives * radius - drive)))
        # A wheel is not back where it began after a turn of the drive.
        rolls = any(contact.rolls for contact in instant.mechanism.contacts)
        if measured := measurer(positions.at(drive) if rolls else position):
            # Values within the tolerance of zero are plotted as zero, which may double an error.
            points.append((measured.value, float(graph.values[index]), 2 * measured.size))
    checks = [curve_check(METHOD, f"graph of {name}", graph.dimension, points)]
    slope = output_measurer(output, order + 1, steady=True) if order < 2 else None
    for at, own in (*graph.peaks, *graph.equal_peaks):
        sense, height = 1 if graph.is_crest(own) else -1, own
        if graph.dimension == "angle":
            on_curve = float(_curve(instant, output, 0, np.array([at * radius]))[0])
            height += math.tau * round((on_curve - height) / math.tau)
        drive = next(
            (limit for limit in cycle.limits if abs(at * radius - limit) < 1e-12 * period), at * radius
        )
        found = Peak(
            f"{'greatest' if sense > 0 else 'least'} of {name}", graph.dimension, drive, height, sense
        )
        # A second place of the same peak is found less finely than a slope would need.
        checks += confirm_peak(
            METHOD, positions, found, measurer, slope if (at, own) in graph.peaks else None
        )
    return checks


def _rows(instant: Instant, output: Output, graphs: tuple[Graph, ...]) -> list[Result]:
    """The stated instant as the polygons measure it, against the curves."""
    body, cycle = instant.mechanism.bodies[output.body], instant.cycle
    if output.slider:
        ref = instant.space.positions[output.slider.name]
        check = compare(METHOD, f"s_{output.slider.name}", float(instant.board[ref]), 0.0, 0.0)
        rows = [Result(check.quantity, graphs[0].symbol, "length", check, ref)]
        rates = sliding_quantities(instant.mechanism, output.slider.name)
    else:
        rows = [instant.read(link_quantity("theta", body))]
        rates = [link_quantity(kind, body) for kind in ("omega", "alpha")]
    rows += map(instant.gauge.result, rates if instant.velocity else ())
    checked = []
    for order, row in enumerate(rows):
        on_curve = float(_curve(instant, output, order, np.array([cycle.start]))[0])
        if row.dimension == "angle":
            on_curve = cmath.phase(cmath.rect(1, on_curve))
        size = instant.gauge.size(row.dimension, output.body)
        check = compare(METHOD, row.name, row.value, on_curve, size, row.dimension, "whole cycle")
        checked.append(replace(row, check=check, drawn=None))
    return checked


def _write_steps(instant: Instant, graphs: tuple[Graph, ...]) -> None:
    board, (place, speed, acceleration) = instant.board, (graph.symbol for graph in graphs)
    board.begin(METHOD)
    board.say(
        "Draw it again at about 12 equal steps of the drive, in the same assembly. Measure {} in each "
        "position, and plot it. The curves printed here are computed.",
        place,
    )
    board.begin(METHOD)
    if instant.velocity:
        board.say(
            "In each position construct the velocities and accelerations, with the drive moving as stated. "
            "Plot {} and {}.",
            speed,
            acceleration,
        )
    else:
        board.say(
            "The drive has no speed, so plot {} and {} for a steady 1 rad/s or 1 m/s.", speed, acceleration
        )
    if instant.cycle.limits:
        board.say("They grow without bound towards a limit position, so the curves stop short of it.")
    board.begin(METHOD)
    marked = "the stated instant, and " if instant.mechanism.has_instant else ""
    board.say(
        f"Mark {marked}each curve's highest and lowest points. {{}} is zero wherever {{}} turns back.",
        speed,
        place,
    )
