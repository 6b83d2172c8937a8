"""What is measured of an output, and which of the places where it stops are the ends of its travel."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import GROUND, AngleIs, BodyLine, Drive, Mechanism, Ring, Slider
from kinedraft.mechanism.topology import output_body

_LEVEL = 1e-10  # of the mechanism's size, or in radians: outputs this alike are at the same place


class Output(NamedTuple):
    body: str
    slider: Slider | None  # where it has a stroke along a straight track, not a swing


class Ends(NamedTuple):
    """Indices into the stops."""

    low: int
    high: int
    once: bool  # whether each end is reached just once in a cycle, so that the two strokes can be timed
    reversals: int


class DriveScale(NamedTuple):
    """How a file measures its drive's angle."""

    zero: float  # anticlockwise from +x
    way: int  # +1 anticlockwise
    words: str  # "from IDC"; none for the usual way


def sole_drive(mechanism: Mechanism) -> Drive:
    if not mechanism.drives:
        raise NotApplicable("there is no drive.", "Add a [drive]; it needs no speed.", key="drive")
    if len(mechanism.drives) > 1:
        cause = f"with {len(mechanism.drives)} drives the mechanism has no one cycle of motion."
        raise NotApplicable(cause, key="drive")
    return mechanism.drives[0]


def drive_radius(mechanism: Mechanism) -> float | None:
    """The drive's value for each radian that it turns: 1 for a link. None for a block on a straight track."""
    slider = mechanism.drives[0].slider
    if slider is None:
        return 1.0
    track = mechanism.sliders[slider].track
    return track.radius if isinstance(track, Ring) else None


def drive_scale(mechanism: Mechanism, now: float) -> DriveScale:
    """`now` is the drive's angle at the stated instant, anticlockwise from +x."""
    drive = mechanism.drives[0]
    for stated in mechanism.pose:
        if isinstance(stated, AngleIs) and (stated.body, stated.reference) == (drive.body, GROUND):
            sweep, way = posed_sweep(mechanism, stated)
            words = stated.typed.partition("°")[2].strip()
            if stated.reference_start:
                words = f"from {stated.reference_start}{stated.reference_end}"
            return DriveScale(now - sweep, way, words)
    return DriveScale(0.0, 1, "")


def posed_sweep(mechanism: Mechanism, condition: AngleIs) -> tuple[float, int]:
    """The turn from where the problem measures an angle, and the way that it counts as positive.

    From a dead centre, that is the way the crank turns.
    """
    if not condition.typed:
        return math.fmod(condition.angle, math.tau), 1
    amount, _, words = condition.typed.partition("°")
    way = next((drive.sense for drive in mechanism.drives if drive.body == condition.body), 0) or 1
    if "before" in words:
        way = -way
    if "clockwise" in words:
        way = 1 if "anticlockwise" in words else -1
    return way * math.fmod(math.radians(float(amount)), math.tau), way


def output_of(mechanism: Mechanism) -> Output:
    """The output of a mechanism with one drive."""
    drive, body = sole_drive(mechanism), output_body(mechanism)
    if body is None or body == drive.body:
        raise NotApplicable(
            "there is no output besides the drive.", "Name another link as the output.", key="output"
        )
    for slider in mechanism.sliders.values():
        # A block on a fixed pin can only swing.
        if slider.block == body and isinstance(slider.track, BodyLine):
            return Output(body, None if slider.pin in mechanism.ground.points else slider)
    return Output(body, None)


def ends_of(mechanism: Mechanism, output: Output, stops: Sequence[float], closed: bool) -> Ends:
    """From the output's position at each stop, in order round a cycle or from one limit to the other."""
    level = _LEVEL * (mechanism.size if output.slider else 1.0)
    # Stops at one place with no movement between them are a single halt.
    halts = [[0]]
    for index in range(1, len(stops)):
        if abs(stops[index] - stops[index - 1]) > level:
            halts.append([])
        halts[-1].append(index)
    if closed and len(halts) > 1 and abs(stops[0] - stops[-1]) <= level:
        halts[0] = halts.pop() + halts[0]
    middles = [halt[len(halt) // 2] for halt in halts]
    if not closed:
        middles[0], middles[-1] = 0, len(stops) - 1
    places = [stops[index] for index in middles]
    lows = [index for index in middles if stops[index] <= min(places) + level]
    highs = [index for index in middles if stops[index] >= max(places) - level]
    rises = [after > before for before, after in zip(places, places[1:] + places[:1], strict=True)]
    turns = [rises[index] != rises[index - 1] for index in range(len(rises))]
    return Ends(lows[0], highs[0], len(lows) == len(highs) == 1, sum(turns if closed else turns[1:-1]))
