"""Writing another instant into the text, in the file's own way of stating one."""

from __future__ import annotations

import cmath
import math
import re
from contextlib import suppress
from pathlib import Path

from kinedraft.editor.assemblies import same_places, settle, size_of
from kinedraft.editor.sketch import Manuscript, Sketch, read_sketch, round_step, snapped, snapped_place
from kinedraft.editor.statements import KeyPath
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.mechanism.model import AngleIs, Condition, PointIs, PositionIs
from kinedraft.mechanism.motion import Motion

_STEPS = (1.0, 0.1, 1e-3, 1e-9)  # in degrees, or hundredths of the size: the roundest that works is taken
_CLOSE = 0.02  # of the mechanism's size
_NUMBER = re.compile(r"\s*([-+]?[\d.]+) ?(?=°|deg)")


def posed(text: ProblemText, path: Path, sketch: Sketch, value: float) -> ProblemText:
    """The text with the drive at this value: degrees, or the file's unit of length."""
    if not (sketch.finished and sketch.solved):
        raise InputError("there is no drive to move.", "Choose one with the Drive tool.")
    cycle = sketch.solved.cycle
    if cycle.limits and not cycle.drive.slider and cycle.high - cycle.low > math.radians(10):
        # Dragged to a limit, the drive stops at the last whole degree before it.
        low, high = math.degrees(cycle.low) + 0.01, math.degrees(cycle.high) - 0.01
        value = min(max(value, math.ceil(low)), math.floor(high))
    value *= sketch.mechanism.unit[1] if cycle.drive.slider else math.radians(1)
    return _restated(text, path, sketch, cycle.at([value]).instant(0))


def reassembled(text: ProblemText, path: Path, sketch: Sketch, other: Sketch) -> ProblemText:
    """The text with another assembly. Only an angle from a dead centre needs more than a new `[near]`."""
    return _giving(text, path, other.places) or _restated(text, path, sketch, other.motion)


def _giving(text: ProblemText, path: Path, places: dict[str, complex]) -> ProblemText | None:
    """The text with the `[near]` that gives these places, if there is one."""
    with suppress(InputError):
        text = settle(text, path, places)
        found = read_sketch(Manuscript(text.text, path))
        if found.finished and same_places(found, places, _CLOSE):
            return text
    return None


def _restated(text: ProblemText, path: Path, sketch: Sketch, motion: Motion) -> ProblemText:
    places = sketch.in_file({name: point.position for name, point in motion.points.items()})
    if not sketch.mechanism.stated_pose and same_places(sketch, places):
        return text  # wheels on fixed shafts look the same at every instant
    tried = set()
    for step in _STEPS:
        # The number in "45 deg from IDC" may grow either way. Failing both, the angle is written plainly.
        for sense in (1, -1, 0):
            trial = ProblemText(text.text)
            for key, condition in _conditions(text, sketch).items():
                trial.set(key, _value(condition, text.get(*key), sketch, motion, step, sense))
            if trial.text not in tried and (found := _giving(trial, path, places)):
                return found
            tried.add(trial.text)
    raise InputError("the mechanism cannot be solved in that position.", "Move it a little from there.")


def _conditions(text: ProblemText, sketch: Sketch) -> dict[KeyPath, Condition]:
    """What states the instant, by its key. Where the text states none, the drives will."""
    mechanism = sketch.mechanism
    # In a list of links, the coordinates give the sizes too.
    sizing = isinstance(text.get("links"), list)
    stated = [c for c in mechanism.stated_pose if not (sizing and isinstance(c, PointIs))]
    found: dict[KeyPath, Condition] = {text.path_of(condition.key): condition for condition in stated}
    chosen = mechanism.pose[len(mechanism.stated_pose) :]
    for drive, table in zip(mechanism.drives, text.tables("drive"), strict=False):
        if not stated and not drive.by_point:
            if drive.slider:
                found[*table, "position"] = PositionIs(drive.slider, 0.0)
            else:
                found[*table, "angle"] = AngleIs(drive.body, drive.start, drive.end, 0.0)
    for condition in chosen:
        if isinstance(condition, AngleIs) and not any(
            _turns(other, condition.body) for other in found.values()
        ):
            found["pose", f"{condition.start}{condition.end}" if condition.end else condition.body] = (
                condition
            )
    for wheel in (body for body in mechanism.bodies.values() if body.kind == "wheel"):
        # A point on a wheel is placed from +x at the instant, unless the wheel has an angle of its own.
        centre, *carried = wheel.points
        turned = any(_turns(condition, wheel.name) for condition in found.values())
        for point in carried:
            if not turned and text.get("points", point, "angle") is not None:
                found["points", point, "angle"] = AngleIs(wheel.name, centre, point, 0.0)
    return found


def _turns(condition: Condition, body: str) -> bool:
    return isinstance(condition, AngleIs) and condition.body == body


def _value(
    condition: Condition, old: object, sketch: Sketch, motion: Motion, step: float, sense: int
) -> object:
    mechanism, length_step = sketch.mechanism, step * round_step(size_of(sketch) / 100)
    if isinstance(condition, PointIs):
        return snapped_place(sketch.in_file({"": motion.points[condition.point].position})[""], length_step)
    if isinstance(condition, PositionIs):
        return snapped(motion.sliders[condition.slider].position / mechanism.unit[1], length_step)

    def direction(body: str, start: str | None, end: str | None) -> complex:
        return motion.bodies[body].frame.turn * mechanism.bodies[body].direction(start, end)

    way = direction(condition.body, condition.start, condition.end)
    if sense and isinstance(old, str) and (number := _NUMBER.match(old)):
        reference = direction(condition.reference, condition.reference_start, condition.reference_end)
        turned = math.degrees(cmath.phase(way / reference) - condition.angle)
        angle = snapped((float(number[1]) + sense * turned) % 360, step) % 360
        return f"{angle}{old[number.end(1) :]}"
    return snapped(math.degrees(cmath.phase(way)) % 360, step) % 360
