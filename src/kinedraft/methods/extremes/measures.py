"""The stroke or swing, and the time ratio, measured between the extreme positions."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Ref, Span, Symbol, listed, phrase
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.roles import disc_words, roles
from kinedraft.mechanism.travel import Ends, Output, drive_radius
from kinedraft.methods.extremes.position import Position

SLOW, QUICK = Symbol("α"), Symbol("β")

# A protractor does not count whole turns; the eye does.
_WHOLE_TURNS = use.reckoning(
    "whole turns", lambda angle, rough: angle + math.tau * np.round((rough - angle) / math.tau)
)
_WITHIN = use.reckoning("within a cycle", lambda arc, cycle: arc % cycle)
_SHORTER = use.reckoning("shorter arc", lambda arc, cycle: np.minimum(arc, cycle - arc))


class Halt(NamedTuple):
    """A position, with roughly where its drive and output are when whole turns are counted."""

    at: Position
    drive: float
    output: float


class Timing(NamedTuple):
    forth: Ref  # the drive's turn, anticlockwise, from the low end to the high
    slow: Ref
    quick: Ref
    ratio: Ref


@frozen
class Extremes:
    output: Output
    low: Position  # where the output is farthest clockwise, or farthest back along its track
    high: Position
    limits: tuple[Position, Position] | None  # of a drive that cannot turn fully, anticlockwise
    drives: tuple[Ref, Ref]  # the drive's angle or position at its limits, or else at `low` and `high`
    stands: Mapping[int, Ref]  # the same in every position, by its number
    travel: Ref  # the stroke or swing
    reach: Ref | None  # of the drive between its limits
    timing: Timing | None
    reversals: int
    cycle: float  # the drive's turn in one cycle; 0 between limits
    searched: bool

    @property
    def positions(self) -> list[Position]:
        numbered = {at.number: at for at in (self.low, self.high, *(self.limits or ()))}
        return [numbered[number] for number in sorted(numbered)]


def body_words(mechanism: Mechanism, body: str) -> Fact:
    """A body in a sentence."""
    points = list(mechanism.bodies[body].points)
    if mechanism.bodies[body].kind == "block":
        return Name(points[0]) if points[0] not in mechanism.ground.points else body
    ends = mechanism.bodies[body].ends
    return Span(*map(Name, ends)) if ends else disc_words(mechanism, mechanism.discs[body])


def slow_stroke(mechanism: Mechanism) -> str:
    return "cutting stroke" if "ram" in roles(mechanism).nouns.values() else "slow stroke"


def measure(
    output: Output,
    low: Halt,
    high: Halt,
    limits: tuple[Halt, Halt] | None,
    ends: Ends,
    cycle: float,
    searched: bool,
) -> Extremes:
    board = low.at.board
    board.begin("extremes")
    travel = _stroke(output, low.at, high.at) if output.slider else _swing(output, low, high)
    board.begin("extremes")
    first, second = limits or (low, high)
    stands = _measure_drives([low.at, high.at, first.at, second.at])
    drives = stands[first.at.number], stands[second.at.number]
    reach = _reach(first, second, drives) if limits else None
    timing = None
    if not limits and ends.once:
        timing = _timing(low, high, drives, cycle)
    elif not limits:
        board.say("The output rests at an end of its travel, or comes to it twice, so it has no time ratio.")
    held = (first.at, second.at) if limits else None
    return Extremes(
        output, low.at, high.at, held, drives, stands, travel, reach, timing, ends.reversals, cycle, searched
    )


def _stroke(output: Output, low: Position, high: Position) -> Ref:
    board, slider = low.board, output.slider
    assert slider is not None
    first, second = sorted((low, high), key=lambda at: at.number)
    if slider.guide != GROUND:
        stroke = board.do(use.DIFFERENCE, high.travels[slider.name], low.travels[slider.name])
        words = "Measure the places of {} and {} along the track. They differ by the stroke, {}."
        board.say(words, first.name(slider.pin), second.name(slider.pin), Amount(stroke, "length"))
        return stroke
    stroke = board.do(use.DISTANCE, low.at(slider.pin), high.at(slider.pin))
    between = Span(first.name(slider.pin), second.name(slider.pin))
    board.say(
        "{} measures {}, so the stroke is {}.", between, Drawn(stroke, "extremes"), Amount(stroke, "length")
    )
    return stroke


def _swing(output: Output, low: Halt, high: Halt) -> Ref:
    board = low.at.board
    angle = board.do(use.ANGLE, low.at.axes[output.body], high.at.axes[output.body])
    swing = board.do(_WHOLE_TURNS, angle, board.given(high.output - low.output))
    words = "The angle between positions {} and {} of {} is its swing, {}."
    numbers = map(str, sorted((low.at.number, high.at.number)))
    board.say(words, *numbers, body_words(low.at.space.mechanism, output.body), Amount(swing, "angle"))
    return swing


def _measure_drives(positions: list[Position]) -> dict[int, Ref]:
    board, mechanism = positions[0].board, positions[0].space.mechanism
    numbered = {at.number: at for at in positions}
    stands = {number: numbered[number].measure_drive() for number in sorted(numbered)}
    dimension = "angle" if drive_radius(mechanism) else "length"
    facts: list[Fact] = [
        phrase(f"{{}} in position {number}", Amount(ref, dimension, signed=True))
        for number, ref in stands.items()
    ]
    base = (
        "Measured anticlockwise from the horizontal" if dimension == "angle" else "Measured along its guide"
    )
    board.say(f"{base}, {{}} stands at {{}}.", body_words(mechanism, mechanism.drives[0].body), listed(facts))
    return stands


def _reach(first: Halt, second: Halt, drives: tuple[Ref, Ref]) -> Ref:
    board = first.at.board
    reach = board.do(use.DIFFERENCE, drives[1], drives[0])
    if drive_radius(first.at.space.mechanism) is None:
        dimension, reason = "length", "does not turn"
    else:
        dimension = "angle"
        reason = "cannot turn fully" if second.drive - first.drive < math.tau else "cannot keep turning"
        reach = board.do(_WHOLE_TURNS, reach, board.given(second.drive - first.drive))
    words = f"Positions {{}} and {{}} are its own limits, {{}} apart. It {reason}, so there is no time ratio."
    board.say(words, str(first.at.number), str(second.at.number), Amount(reach, dimension))
    return reach


def _timing(low: Halt, high: Halt, drives: tuple[Ref, Ref], cycle: float) -> Timing:
    board, drive = low.at.board, low.at.space.mechanism.drives[0]
    if drive.slider is None:
        between = board.do(use.ANGLE, low.at.axes[drive.body], high.at.axes[drive.body])
    else:
        between = board.do(use.DIFFERENCE, drives[1], drives[0])
    whole = board.given(cycle)
    forth = board.do(_WITHIN, board.do(_WHOLE_TURNS, between, board.given(high.drive - low.drive)), whole)
    quick = board.do(_SHORTER, forth, whole)
    slow = board.do(use.DIFFERENCE, whole, quick)
    ratio = board.do(use.QUOTIENT, slow, quick, tag="ratio")
    if board[ratio] < 1 + 1e-9:
        words = (
            "It turns through {} = {} = {} on each stroke, so the time ratio is {}: there is no quick return."
        )
        board.say(words, SLOW, QUICK, Amount(slow, "angle"), Amount(ratio, "ratio"))
    else:
        stroke = slow_stroke(low.at.space.mechanism)
        words = f"It turns through {{}} = {{}} on the quick return, and {{}} = {{}} on the {stroke}."
        board.say(words, QUICK, Amount(quick, "angle"), SLOW, Amount(slow, "angle"))
        words = "At a steady speed the times are as these angles, so the time ratio is {}/{} = {} ÷ {} = {}."
        board.say(words, SLOW, QUICK, Amount(slow, "angle"), Amount(quick, "angle"), Amount(ratio, "ratio"))
    return Timing(forth, slow, quick, ratio)
