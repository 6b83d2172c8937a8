"""The extreme positions: drawn by compass or where a search finds them, and checked over the whole motion."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.extremes import Stops, output_stops
from kinedraft.board.facts import Fact, phrase
from kinedraft.mechanism.subchains import is_whole, subchains_to
from kinedraft.mechanism.travel import Output, drive_radius, output_of
from kinedraft.methods.extremes.measures import Extremes, Halt, body_words, measure
from kinedraft.methods.extremes.searched import construct_at
from kinedraft.methods.extremes.series import construct_extremes
from kinedraft.solution.confirming import Peak, confirm_limit, confirm_peak, output_measurer, with_basis
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Check, Outcome, Result, compare, degrees
from kinedraft.solution.strokes import Strokes

METHOD = "extremes"


def run(instant: Instant) -> Outcome[Extremes]:
    mechanism = instant.mechanism
    output, cycle = output_of(mechanism), instant.cycle
    stops, subchains = output_stops(cycle, output), subchains_to(mechanism, output.body)
    whole, record = is_whole(mechanism, subchains), None
    # Links outside the subchains, which the compass does not see, may hold the drive or lengthen its cycle.
    if subchains and (whole or cycle.turns == 1):
        record = construct_extremes(instant.space, subchains, output)
    record = record or _by_search(instant, cycle, output, stops)
    drives = list(_drive_checks(instant, cycle, record, stops))
    rows = list(_rows(instant, cycle, record, stops))
    checks = [row.check for row in rows] + drives
    if record.reach is not None:
        reach, radius = float(instant.board[record.reach]), drive_radius(mechanism)
        size = instant.gauge.size("angle" if radius else "length")
        # Not compared as an angle, since whole turns count.
        check = compare(METHOD, "drive_travel", reach, (cycle.high - cycle.low) / (radius or 1), size)
        checks.append(replace(check, dimension="angle" if radius else "length"))
    if record.searched:
        rows = [replace(row, check=replace(row.check, basis="searched")) for row in rows]
        checks = with_basis("searched", checks) + _confirmed(instant, output, stops)
    strokes = Strokes(instant, record, stops)
    ends = strokes.at_both_ends()
    data, notices = {METHOD: _json(instant, record, rows)}, _notices(instant, record, stops)
    checks += [row.check for row in ends]
    return Outcome(METHOD, record, rows + ends, checks, data, notices, strokes.asked)


def _by_search(instant: Instant, cycle: Cycle, output: Output, stops: Stops) -> Extremes:
    radius, ends = drive_radius(instant.mechanism) or 1.0, stops.ends
    limits = () if cycle.periodic else (0, len(stops.drives) - 1)
    halts = {}
    order = sorted({ends.low, ends.high, *limits})
    if cycle.periodic:
        order.sort(key=lambda index: degrees(float(stops.drives[index]) / radius))
    for number, index in enumerate(order, 1):
        what: Fact = "the drive can go no farther"
        if index not in limits:
            period = cycle.high - cycle.low
            rests = any((stops.drives[index] - begin) % period < length for begin, length in stops.dwells)
            does = "{} dwells" if rests else "{} stops and turns back"
            what = phrase(does, body_words(instant.mechanism, output.body))
        at = construct_at(
            instant.space, METHOD, number, instant.positions.at(stops.drives[index]).reposed, what
        )
        halts[index] = Halt(at, stops.drives[index] / radius, stops.places[index])
    held = (halts[limits[0]], halts[limits[1]]) if limits else None
    return measure(output, halts[ends.low], halts[ends.high], held, ends, cycle.turns * math.tau, True)


def _confirmed(instant: Instant, output: Output, stops: Stops) -> list[Check]:
    """The search gave both the positions drawn and their analytic values, so it is checked itself."""
    positions, dimension, checks = instant.positions, "length" if output.slider else "angle", []
    place, speed = output_measurer(output, 0), output_measurer(output, 1, steady=True)
    for index, sense, which in ((stops.ends.low, -1, "least"), (stops.ends.high, 1, "greatest")):
        name = f"{which} position of {output.body}"
        peak = Peak(name, dimension, float(stops.drives[index]), float(stops.places[index]), sense)
        checks += confirm_peak(METHOD, positions, peak, place, speed)
    ends = {float(stops.drives[index]) for index in (stops.ends.low, stops.ends.high)}
    for limit in set(instant.cycle.limits) - ends:
        checks += confirm_limit(METHOD, positions.at(limit))
    return checks


def _drive_checks(instant: Instant, cycle: Cycle, record: Extremes, stops: Stops) -> Iterator[Check]:
    radius = drive_radius(instant.mechanism)
    dimension = "angle" if radius else "length"
    ends = (stops.ends.low, stops.ends.high) if cycle.periodic else (0, len(stops.drives) - 1)
    for ref, at, end in zip(record.drives, record.limits or (record.low, record.high), ends, strict=True):
        measured, size, values = (
            float(instant.board[ref]),
            instant.gauge.size(dimension),
            stops.drives / (radius or 1),
        )
        if cycle.periodic:
            # An end may be reached more than once; at a near dwell it is hard to say just when.
            level = np.flatnonzero(abs(stops.places - stops.places[end]) <= 1e-9 * stops.travel)
            end = int(max(level, key=lambda index: math.cos(values[index] - measured)))
            size *= stops.vagueness(end)
        analytic = float(values[end])
        if radius:
            analytic += math.tau * round((measured - analytic) / math.tau)
        yield compare(METHOD, f"drive in position {at.number}", measured, analytic, size, dimension)


def _rows(instant: Instant, cycle: Cycle, record: Extremes, stops: Stops) -> Iterator[Result]:
    board, ends = instant.board, stops.ends
    name, dimension = ("stroke", "length") if record.output.slider else ("swing", "angle")
    travel = float(board[record.travel])
    # Not compared as an angle: a whole turn more or less would be a different swing.
    agreed = compare(METHOD, name, travel, stops.travel, max(instant.gauge.size(dimension), stops.travel))
    drawn = (METHOD, travel) if record.output.slider else None
    check = Check(METHOD, name, travel, stops.travel, agreed.ok, dimension)
    yield Result(name, name, dimension, check, record.travel, drawn)
    if record.timing:
        span = cycle.high - cycle.low
        forth = float(stops.drives[ends.high] - stops.drives[ends.low]) % span
        ratio = max(forth, span - forth) / min(forth, span - forth)
        size = (1 + ratio) ** 2 * max(stops.vagueness(ends.low), stops.vagueness(ends.high))
        check = compare(METHOD, "time_ratio", float(board[record.timing.ratio]), ratio, size, "ratio")
        yield Result("time_ratio", "time ratio", "ratio", check, record.timing.ratio)


def _json(instant: Instant, record: Extremes, rows: list[Result]) -> dict[str, Any]:
    drives = [float(instant.board[ref]) for ref in record.drives]
    data: dict[str, Any] = {"slider_positions": sorted(drives)}
    if drive_radius(instant.mechanism):
        data = {"crank_angles": sorted(map(degrees, drives))}
    for row in rows:
        data[row.name] = math.degrees(row.value.real) if row.dimension == "angle" else row.value.real
    if record.reach is not None:
        reach = float(instant.board[record.reach])
        data["drive_travel"] = math.degrees(reach) if drive_radius(instant.mechanism) else reach
    return data | {"found_by": "search" if record.searched else "construction"}


def _notices(instant: Instant, record: Extremes, stops: Stops) -> list[str]:
    drive, output = instant.mechanism.drives[0], record.output.body
    travel = "stroke" if record.output.slider else "swing"
    if record.limits:
        if drive.slider is not None:
            return []
        start, end = (degrees(float(instant.board[ref])) for ref in record.drives)
        reach = math.degrees(instant.board[record.reach]) if record.reach is not None else 0.0
        cannot, onward = ("turn fully", "") if reach < 360 else ("keep turning", f"{reach:.1f}° ")
        return [
            f"The drive {drive.body} cannot {cannot}. Its limit positions are {start:.1f}° and, "
            f"{onward}anticlockwise from there, {end:.1f}°. There is no time ratio."
        ]
    notices = [
        f"The output {output} dwells while the drive turns anticlockwise from {degrees(begin):.1f}° to "
        f"{degrees(begin + length):.1f}°, so there is no time ratio. At each end its velocity jumps."
        for begin, length in stops.dwells
    ]
    if (turns := record.cycle / math.tau) > 1 + 1e-9:
        notices.append(
            f"The motion repeats only after {turns:.6g} turns of the drive, and the extremes cover them all."
        )
    if record.reversals > 2:
        rest = "the time ratio is between those two" if record.timing else "there is no one time ratio"
        notices.append(
            f"The output {output} reverses {record.reversals} times in a cycle. "
            f"The {travel} is between its farthest positions, and {rest}."
        )
    return notices
