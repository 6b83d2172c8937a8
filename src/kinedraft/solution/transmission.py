"""The transmission angle and mechanical advantage, measured and checked."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from kinedraft.analytic.conditioning import allowance, magnification, singularity
from kinedraft.analytic.extremes import require_bounded
from kinedraft.analytic.transmission import (
    advantage_in,
    least_and_greatest,
    mechanical_advantage,
    transmission_angle,
)
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Fact, Ref, listed, phrase
from kinedraft.errors import InputError, NotApplicable
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.output_dyad import OutputDyad, output_dyad
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.subchains import RodSubchain, is_whole, subchains_to
from kinedraft.mechanism.travel import Output
from kinedraft.methods import transmission as drawn
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.extremes.searched import construct_at
from kinedraft.methods.transmission import METHOD, TransmissionAngle
from kinedraft.solution.confirming import Measurement, Peak, confirm_peak, output_measurer
from kinedraft.solution.instant import Instant
from kinedraft.solution.positions import ConstructedPosition
from kinedraft.solution.results import Check, Outcome, Result, compare, one_by_one
from kinedraft.solution.rows import row

_FLAT = 1e-6
_HARM = "so the rod pushes more across the output's path than along it, and the linkage may jam."


def run(instant: Instant) -> Outcome[drawn.Transmission]:
    mechanism, space = instant.mechanism, instant.space
    dyad = output_dyad(mechanism, space.frames)
    subchains = subchains_to(mechanism, dyad.output)
    subchain = subchains[0] if len(subchains) == 1 and isinstance(subchains[0], RodSubchain) else None
    advantage, unit_speed, readings, notices = None, None, [], []
    if mechanism.has_instant:
        now = drawn.read_now(space, dyad)
        first = len(instant.board.instructions)
        advantage, unit_speed = _advantage(instant, dyad, now, subchain)
        told = is_wanted(instant, "advantage")
        if not told:
            instant.board.unwrite(first)
        readings.append((now, transmission_angle(dyad, instant.exact)))
    drives: dict[str, float] = {}
    confirmed: list[Check] = []
    try:
        ends, drives, confirmed = _range(instant, dyad, subchain if is_whole(mechanism, subchains) else None)
        readings += ends
    except NotApplicable as reason:
        if not readings:
            raise
        notices.append(f"The least and greatest transmission angles are not given: {reason.cause}")
    rows = [
        row(instant, METHOD, r.name, drawn.SYMBOLS[r.name], "angle", r.angle, exact) for r, exact in readings
    ]
    if confirmed:
        rows[-2:] = [replace(result, check=replace(result.check, basis="searched")) for result in rows[-2:]]
    data: dict[str, Any] = {result.name: math.degrees(result.value.real) for result in rows}
    if advantage:
        rows.append(advantage)
        data["advantage"] = advantage.value if math.isfinite(advantage.value.real) else None
    measured = tuple(reading for reading, _ in readings)
    warning = _warn(instant, dyad, measured, drives, notices)
    record = drawn.Transmission(dyad, measured, None, warning)
    if advantage and told:
        record = drawn.Transmission(dyad, measured, advantage.ref, warning, unit_speed)
    checks = [result.check for result in rows] + confirmed
    return Outcome(
        METHOD,
        record,
        rows,
        checks,
        {METHOD: data},
        notices,
        curve=one_by_one(partial(_exact, instant, dyad)),
    )


def is_wanted(instant: Instant, kind: str) -> bool:
    """Whether it is asked for. If none of this method's results is, they are all wanted."""
    asked = {(q.base or q).kind for q in instant.problem.find} & {*drawn.SYMBOLS, "advantage"}
    over_the_cycle = any(q.base and q.base.kind == "mu" for q in instant.problem.find)
    return not asked or kind in asked or (over_the_cycle and kind != "advantage")


def _exact(instant: Instant, dyad: OutputDyad, quantity: Quantity, motion: Motion) -> float:
    if quantity.kind == "mu":
        return transmission_angle(dyad, motion)
    speed = instant.cycle.drive.speed
    if dyad.radii is None or speed == 0:
        raise NotApplicable("the drive must have a crank pin, and move.")
    return advantage_in(dyad, motion, speed or 1.0)


def _range(
    instant: Instant, dyad: OutputDyad, subchain: RodSubchain | None
) -> tuple[list[tuple[TransmissionAngle, float]], dict[str, float], list[Check]]:
    """The least and the greatest, the drive's value at each, and the checks of any search."""
    cycle = instant.cycle
    require_bounded(cycle)
    exact = least_and_greatest(dyad, cycle)
    drives = {"mu_min": exact[0].drive, "mu_max": exact[1].drive}
    readings = drawn.construct_range(instant.space, subchain, dyad) if subchain else []
    confirmed = []
    if not readings:
        for index, (name, which) in enumerate((("mu_min", "least"), ("mu_max", "greatest"))):
            found = instant.positions.at(exact[index].drive).reposed
            at = construct_at(instant.space, METHOD, index + 1, found, f"the angle is {which}")
            readings.append(drawn.read(at, dyad, name))
            peak = Peak(name, "angle", float(exact[index].drive), float(exact[index].angle), 2 * index - 1)
            confirmed += confirm_peak(
                METHOD, instant.positions, peak, partial(_angle, dyad), partial(_opening, dyad)
            )
    return (
        [(reading, float(extreme.angle)) for reading, extreme in zip(readings, exact, strict=True)],
        drives,
        confirmed,
    )


def _angle(dyad: OutputDyad, position: ConstructedPosition) -> Measurement:
    space = position.space
    at = Position(space, space.board, METHOD, 0, dict(space.points), dict(space.axes))
    return Measurement(float(space.board[drawn.read(at, dyad, "mu").angle]), math.pi * position.allowance(0))


def _opening(dyad: OutputDyad, position: ConstructedPosition) -> Measurement | None:
    """How fast the rod turns on the output. At 0° and 180° the angle turns back without that stopping."""
    if abs(math.sin(_angle(dyad, position).value)) < _FLAT:
        return None
    rod, output = (
        output_measurer(Output(body, None), 1, steady=True)(position) for body in (dyad.rod, dyad.output)
    )
    return Measurement(rod.value - output.value, max(rod.size, output.size)) if rod and output else None


def _advantage(
    instant: Instant, dyad: OutputDyad, now: TransmissionAngle, subchain: RodSubchain | None
) -> tuple[Result | None, Board | None]:
    """With the board of a velocity diagram that was drawn for it alone."""
    if dyad.radii is None:
        return None, None
    try:
        exact = mechanical_advantage(dyad, instant.mechanism, instant.space.frames)
    except InputError:
        return None, None  # at a dead point, where the drive's speed settles no other
    ref: Ref | None = drawn.advantage_by_arms(now, subchain) if subchain else None
    unit_speed = None
    if ref is None:
        ref, unit_speed = drawn.advantage_by_speeds(instant.space, dyad, instant.velocity)
    measured = float(instant.board[ref])
    # It is one over a speed ratio, and that is what is measured to a fixed accuracy.
    size = max(1.0, min(measured, exact)) ** 2
    magnified = magnification(instant.mechanism, instant.space.frames)
    size *= max(instant.gauge.allowance("velocity"), allowance(magnified, 1))
    check = compare(METHOD, "advantage", measured, exact, size, "ratio")
    remark = "infinite: the linkage is at a toggle" if math.isinf(measured) else None
    return Result("advantage", drawn.ADVANTAGE, "ratio", check, ref, remark=remark), unit_speed


def _warn(
    instant: Instant,
    dyad: OutputDyad,
    readings: tuple[TransmissionAngle, ...],
    drives: Mapping[str, float],
    notices: list[str],
) -> Fact | None:
    """Say so in the steps and the notices where the angle leaves 45° to 135°."""
    board = instant.board
    bounds = zip(drawn.poor_angles(instant.space, readings), ("below 45°", "above 135°"), strict=True)
    poor = [(reading, bound) for reading, bound in bounds if reading]
    board.begin(METHOD)
    if dyad.rod == instant.mechanism.drives[0].body:
        board.say("The rod is itself driven, so its force is not along it, and no angle is too small.")
        return None
    if not poor:
        board.say("The angle is within 45° to 135°, so the force is well transmitted.")
        return None
    facts: list[Fact] = [
        phrase(f"{{}} = {{}} is {bound}", drawn.SYMBOLS[r.name], Amount(r.angle, "angle"))
        for r, bound in poor
    ]
    warning = phrase("Warning: {}.", listed(facts))
    meanings = {reading.name: _meaning(instant, reading, drives) for reading, _ in poor}
    dead = list(dict.fromkeys(filter(None, meanings.values())))
    board.say(f"{{}}, {_HARM}", listed(facts))
    for what in dead:
        symbols: list[Fact] = [drawn.SYMBOLS[r.name] for r, _ in poor if meanings[r.name] == what]
        said = phrase(f"At {{}} {what}.", listed(symbols))
        board.say("{}", said)
        warning = phrase("{} {}", warning, said)
    reached = " and ".join(f"{math.degrees(board[r.angle]):.1f}°, {bound}," for r, bound in poor)
    there = f" There {', or '.join(dead)}." if dead else ""
    # A ladder or a trammel always runs to a limit. That is no news unless the angle is asked for.
    if METHOD in instant.problem.methods or not instant.mechanism.drives[0].slider:
        notices.append(f"The transmission angle reaches {reached} {_HARM}{there}")
    return warning


def _meaning(instant: Instant, reading: TransmissionAngle, drives: Mapping[str, float]) -> str:
    """What it means that the rod is square to the output's path, if it is, and if it means anything."""
    if abs(math.sin(instant.board[reading.angle])) > _FLAT:
        return ""
    frames = instant.space.frames
    if reading.name in drives:
        if drives[reading.name] in instant.cycle.limits:
            return "the drive is at a limit position"
        frames = instant.cycle.per_unit(drives[reading.name]).frames(0)
    kind = singularity(instant.mechanism, frames)
    return f"the linkage is at a {kind}" if kind else ""
