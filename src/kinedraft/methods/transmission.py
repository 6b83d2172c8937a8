"""The transmission angle by protractor, now and at its least and greatest; and the mechanical advantage."""

from __future__ import annotations

import cmath
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Ref, Span, Symbol, phrase
from kinedraft.board.geometry import Value, cross, dot
from kinedraft.board.marks import Dot, Outline, RightAngle, Ruled
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.output_dyad import OutputDyad
from kinedraft.mechanism.subchains import RodSubchain
from kinedraft.methods.assembly.branches import way_words
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.extremes import compass
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.extremes.searched import copy_steps
from kinedraft.methods.polygons.construct import construct_polygons
from kinedraft.methods.polygons.net import link_label
from kinedraft.methods.records import Polygon, Space

METHOD = "transmission"
SYMBOLS = {"mu": Symbol("μ"), "mu_min": Symbol("μ", "min"), "mu_max": Symbol("μ", "max")}
SYMBOLS |= {f"mu_{number}": Symbol("μ", number) for number in "1234"}  # in the extreme positions
ADVANTAGE = "MA"
SAFE = (math.radians(45), math.radians(135))

_TOGGLE = 1e-10


def _leverage(above: Value, below: Value) -> Value:
    toggled = abs(below) <= _TOGGLE * abs(above)
    return np.where(toggled, np.inf, abs(above / np.where(toggled, 1.0, below)))[()]


_LEVERAGE = use.reckoning("leverage", _leverage)
_SINE = use.reckoning("length times sine", lambda length, angle: length * np.sin(angle))


class TransmissionAngle(NamedTuple):
    """The transmission angle in one position, between two Lines from the pin."""

    name: str  # "mu", "mu_min" or "mu_max"
    at: Position
    angle: Ref
    rod: Ref
    normal: Ref


@frozen
class Transmission:
    dyad: OutputDyad
    readings: tuple[TransmissionAngle, ...]  # now; then the least and the greatest, where the motion has them
    advantage: Ref | None
    warning: Fact | None
    unit_speed: Board | None = None  # with the velocity diagram that gave the advantage, if there is no speed


def read_now(space: Space, dyad: OutputDyad) -> TransmissionAngle:
    space.board.begin(METHOD)
    return read(Position(space, space.board, METHOD, 0, dict(space.points), dict(space.axes)), dyad, "mu")


def read(at: Position, dyad: OutputDyad, name: str) -> TransmissionAngle:
    board, pin = at.board, at.at(dyad.pin)
    rod = board.do(use.JOIN, pin, at.at(dyad.far))
    between: Fact
    if dyad.centre is None:
        stroke = board.do(use.SIGHT, pin, at.space.axes[GROUND], board.given(-1j * dyad.normal))
        normal = board.do(use.PERPENDICULAR, pin, stroke)
        words = f"the angle between {{}} and the normal to the stroke {way_words(dyad.normal)} {{}}"
        between = phrase(words, at.span(dyad.far, dyad.pin), at.name(dyad.pin))
    else:
        fixed = at.space.chain.bodies[GROUND]
        centre = min(fixed, key=lambda point: abs(fixed[point] - (dyad.centre or 0j)))
        normal = board.do(use.JOIN, pin, at.at(centre))
        between = phrase("the angle {}{}", at.span(dyad.far, dyad.pin), at.name(centre))
    angle = board.do(use.MAGNITUDE, board.do(use.ANGLE, normal, rod))
    words = "The transmission angle is {}. It measures {} = {}." if name == "mu" else "Measure {}: {} = {}."
    board.say(words, between, SYMBOLS[name], Amount(angle, "angle"))
    return TransmissionAngle(name, at, angle, rod, normal)


def construct_range(space: Space, subchain: RodSubchain, dyad: OutputDyad) -> list[TransmissionAngle]:
    """The least and greatest angles of a four-bar or a slider-crank. None for a kite that folds flat."""
    frames = space.frames
    side = 1 if compass.side_of(space, subchain, frames) >= 0 else -1
    pivot, pin = (space.board[space.points[point]] for point in (subchain.crank.start, subchain.crank.end))
    if dyad.centre is None:
        way = frames[subchain.output].turn
        kind, hand = round(cross(way, dyad.normal)), dot(way, pin - pivot)
    else:
        kind, hand = -1, cross(pivot - dyad.centre, pin - dyad.centre)
        if abs(abs(pivot - dyad.centre) - subchain.crank.length) + abs(
            subchain.rod.length - _arm(subchain)
        ) < 1e-9 * _arm(subchain):
            return []
    readings = []
    for number, name, sense in ((1, "mu_min", 1), (2, "mu_max", -1)):
        trial = Position(space, space.board.copy(), METHOD, number)
        _square_on(trial, subchain, dyad, sense, side)
        at, end = Position(space, space.board, METHOD, number), trial.board[trial.at(dyad.pin)]
        at.board.begin(METHOD)
        if not cmath.isnan(end):
            _square_on(at, subchain, dyad, sense, side)
        else:
            words = f"The angle {'falls' if sense > 0 else 'grows'} until the drive reaches a limit."
            at.board.say(words)
            compass.limit(at, subchain, kind * sense, 1 if hand >= 0 else -1)
        readings.append(read(at, dyad, name))
    return readings


def _arm(subchain: RodSubchain) -> float:
    assert subchain.arm is not None
    return subchain.arm.length


def _square_on(at: Position, subchain: RodSubchain, dyad: OutputDyad, sense: int, side: int) -> None:
    """The crank along the frame, or square to the line of stroke."""
    board, crank, which = at.board, subchain.crank, "least" if sense > 0 else "greatest"
    pivot, drawn = at.at(crank.start), at.span(crank.start, crank.end)
    if subchain.arm is None:
        stroke = board.do(use.SIGHT, pivot, at.space.axes[GROUND], board.given(-1j * dyad.normal))
        line = board.do(use.PERPENDICULAR, pivot, stroke)
        where = way_words(sense * board[line].direction)
        words = (
            f"The angle is {which} with the crank perpendicular to the line of stroke, and {{}} {where} {{}}."
        )
        board.say(words + " Draw {} in that position.", at.name(crank.end), Name(crank.start), drawn)
    else:
        far = subchain.arm.start
        line = board.do(use.JOIN, pivot, at.at(far))
        reach = "nearest to" if sense > 0 else "farthest from"
        words = f"The angle is {which} when {{}} is {reach} {{}}. Draw {{}} along {{}}"
        words += "." if sense > 0 else " produced."
        frame = at.span(crank.start, far) if sense > 0 else at.span(far, crank.start)
        board.say(words, Name(crank.end), Name(far), drawn, frame)
    compass.set_crank(at, crank, board.do(use.LAY_OFF, line, board.given(sense * crank.length)))
    compass.forward(at, subchain, side)


def advantage_by_arms(now: TransmissionAngle, subchain: RodSubchain) -> Ref | None:
    """The rod's one force has a moment about each pivot. None at a change point, where it has neither."""
    at, board, crank = now.at, now.at.board, subchain.crank
    pivots = [crank.start, *([subchain.arm.start] if subchain.arm else [])]
    rod = board[now.rod]
    arms = [cross(rod.direction, board[at.at(pivot)] - rod.point) / crank.length for pivot in pivots]
    if max(abs(arms[0]), abs(math.sin(board[now.angle]))) < 1e-7:
        return None
    board.begin(METHOD)
    letters = spare_letters("MNHUVW", at.space.chain.letters)
    (effort, effort_name), *load = [_moment_arm(now, subchain, pivot, next(letters)) for pivot in pivots]
    if load:
        advantage = board.do(_LEVERAGE, load[0][0], effort)
        words = "These are the arms of the force in {}, so output torque over input torque is {} = {}/{}"
        facts: list[Fact] = [compass.span(subchain.rod), ADVANTAGE, load[0][1], effort_name]
        numbers = phrase("{} ÷ {}", Amount(load[0][0], "length"), Amount(effort, "length"))
    else:
        radius = board.given(crank.length)
        advantage = board.do(_LEVERAGE, board.do(_SINE, radius, now.angle), effort)
        sizes = Amount(radius, "length"), Amount(now.angle, "angle"), Amount(effort, "length")
        numbers = phrase("{} × sin {} ÷ {}", *sizes)
        words = "The force on the slider over the turning effort at {} is {} = {} sin {}/{}"
        facts = [Name(crank.end), ADVANTAGE, compass.span(crank), SYMBOLS["mu"], effort_name]
    _conclude(at.space, phrase(words, *facts), numbers, advantage)
    return advantage


def _moment_arm(now: TransmissionAngle, subchain: RodSubchain, pivot: str, letter: str) -> tuple[Ref, Span]:
    at, board = now.at, now.at.board
    start, ends = at.at(pivot), (at.at(subchain.rod.start), at.at(subchain.rod.end))
    foot = board.do(use.MEET, board.do(use.PERPENDICULAR, start, now.rod), now.rod)
    length, line = board.do(use.DISTANCE, start, foot), Span(Name(pivot), Name(letter))
    if board[length] <= _TOGGLE * subchain.crank.length:
        board.say(
            "The line of {} passes through {}, so its arm {} is zero.",
            compass.span(subchain.rod),
            Name(pivot),
            line,
        )
        return length, line
    words = "Drop the perpendicular {} on the line of {}. It measures {}{}."
    board.say(
        words, line, compass.span(subchain.rod), Amount(length, "length"), Drawn(length, METHOD, aside=True)
    )
    farther = max(ends, key=lambda end: abs(board[end] - board[foot]))
    board.mark(
        Dot(foot, Name(letter)), Outline((start, foot), "construction"), RightAngle(foot, start, farther)
    )
    board.mark(Ruled(now.rod, (foot,)))
    return length, line


def advantage_by_speeds(space: Space, dyad: OutputDyad, velocity: Polygon | None) -> tuple[Ref, Board | None]:
    """From the velocity diagram. If the drive has no speed, one is drawn for unit speed on another board."""
    assert dyad.radii is not None
    board, mechanism = space.board, space.mechanism
    drive, drawn = mechanism.drives[0], board
    if velocity is None or not drive.speed:
        driven = replace(mechanism, drives=(replace(drive, speed=1.0, acceleration=0.0),))
        drawn = board.copy()
        velocity = construct_polygons(replace(space, board=drawn, mechanism=driven))[0]
    board.begin(METHOD)
    slider = next((s.name for s in mechanism.sliders.values() if s.block == dyad.output), "")
    rates = [
        velocity.sliding[drive.slider] if drive.slider else velocity.turning[drive.body],
        velocity.sliding[slider] if dyad.centre is None else velocity.turning[dyad.output],
    ]
    if drawn is not board:
        refs = {Ref(ref): Ref(ref) for ref in range(len(board.steps))}
        copy_steps(drawn, drawn.leading_to(rates), board, refs)
        rates = [refs[rate] for rate in rates]
    speeds = [
        board.do(use.PRODUCT, rate, board.given(radius))
        for rate, radius in zip(rates, dyad.radii, strict=True)
    ]
    if drive.slider is None and dyad.centre is not None:
        dimension, what = "angular velocity", "Output torque over input torque"
        symbols = [Symbol("ω", link_label(space, body)) for body in (drive.body, dyad.output)]
    else:
        dimension, what = "velocity", "The load at the output's pin over the effort at the drive's"
        symbols = [Symbol("v", "in"), Symbol("v", Name(dyad.pin))]
    source = "Draw the velocity diagram" if drawn is board else "Draw a velocity diagram for unit speed"
    words = f"With no friction, power in equals power out. {source}: it gives {{}} = {{}} and {{}} = {{}}."
    board.say(words, symbols[0], Amount(speeds[0], dimension), symbols[1], Amount(speeds[1], dimension))
    advantage = board.do(_LEVERAGE, *speeds)
    numbers = phrase("{} ÷ {}", *(Amount(speed, dimension) for speed in speeds))
    _conclude(space, phrase(f"{what} is {{}} = {{}}/{{}}", ADVANTAGE, *symbols), numbers, advantage)
    return advantage, None if drawn is board else drawn


def _conclude(space: Space, working: Fact, numbers: Fact, advantage: Ref) -> None:
    if math.isinf(space.board[advantage]):
        space.board.say("{}. The linkage is at a toggle, so this mechanical advantage is infinite.", working)
    else:
        space.board.say(
            "{} = {} = {}, the mechanical advantage.", working, numbers, Amount(advantage, "ratio")
        )


def poor_angles(
    space: Space, readings: tuple[TransmissionAngle, ...]
) -> tuple[TransmissionAngle | None, TransmissionAngle | None]:
    """The least reading if it is below 45°, and the greatest if it is above 135°."""
    ordered = sorted(readings[-2:], key=lambda reading: space.board[reading.angle])
    least, greatest = (float(space.board[ordered[end].angle]) for end in (0, -1))
    return ordered[0] if least < SAFE[0] - 1e-9 else None, ordered[-1] if greatest > SAFE[1] + 1e-9 else None
