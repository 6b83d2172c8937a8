"""How an angle of the pose is measured. The statement, the figure and the steps all take it from here."""

from __future__ import annotations

import cmath
import math
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from kinedraft.board.facts import Fact, Name, phrase
from kinedraft.mechanism.model import GROUND, AngleIs, BodyLine
from kinedraft.mechanism.roles import body_name
from kinedraft.mechanism.travel import posed_sweep
from kinedraft.methods.assembly.sizes import span
from kinedraft.sheets.linkage.data import degrees

if TYPE_CHECKING:
    from kinedraft.solution.solved import Solved

_SLACK = 1e-9
_WIDEST = math.radians(120) + _SLACK  # from a line that has a name
_ARC = 0.6  # of the link's length: another link nearer the pivot than this leaves no room for an arc
_DEAD_CENTRES = {f"{where[0].upper()}DC": where for where in ("inner", "outer", "top", "bottom")}


class Inclination(NamedTuple):
    sweep: float  # from the line that it is measured from to the link, anticlockwise
    words: Fact  # to follow "AB is": "70° anticlockwise from AD"
    to_set_out: Fact = ""  # for the steps, if those words name a point that is not drawn yet


# Every drawing of a linkage asks again, and looking for a clear arc is slow.
_STATED: WeakKeyDictionary[Solved, dict[AngleIs, Inclination]] = WeakKeyDictionary()


def sense(rate: float) -> str:
    return "anticlockwise" if rate > 0 else "clockwise"


def sloping(way: complex, start: Fact) -> Fact:
    """40° below the horizontal to the right of O."""
    side, level = "right" if way.real > 0 else "left", "above" if way.imag > 0 else "below"
    slope = degrees(abs(math.atan(way.imag / way.real)))
    return phrase(f"{slope} {level} the horizontal to the {side} of {{}}", start)


def in_full(typed: str) -> str:
    """With IDC written out as inner dead centre (IDC)."""
    return re.sub("[IOTB]DC", lambda found: f"{_DEAD_CENTRES[found[0]]} dead centre ({found[0]})", typed)


def stated_angle(solved: Solved, condition: AngleIs) -> Inclination:
    """By a short arc, as an examiner gives it; but as typed beside the user's own words, or an unknown."""
    known = _STATED.setdefault(solved, {})
    if condition not in known:
        known[condition] = _stated_angle(solved, condition)
    return known[condition]


def _stated_angle(solved: Solved, condition: AngleIs) -> Inclination:
    mechanism = solved.mechanism
    sweep = posed_sweep(mechanism, condition)[0]
    free = solved.problem.text is None and "angle" not in mechanism.unknowns.values()
    # Loop equations and the graphs of a cycle take the angle as it was typed.
    free = (
        free and condition in mechanism.stated_pose and not {"equations", "cycle"} & {*solved.problem.methods}
    )
    short = math.remainder(sweep, math.tau) if free and abs(sweep) > math.pi + _SLACK else sweep
    if condition.typed:
        turns = any(drive.sense for drive in mechanism.drives if drive.body == condition.body)
        return Inclination(short, _from_landmark(condition.typed, short, short != sweep, turns))
    if condition.reference_start and condition.reference_end:
        return _from_line(short, span(condition.reference_start, condition.reference_end))
    if condition.reference != GROUND:
        return _from_line(short, body_name(mechanism, condition.reference))
    ends = mechanism.bodies[condition.body].ends
    ends = (condition.start, condition.end) if condition.start and condition.end else ends
    if free and ends:
        return _by_sight(solved, condition.body, *ends, short)
    usual = _from_line(short, "the horizontal")
    if solved.problem.text and ends and not spells_out(solved.problem.text, short):
        # The user's own words may give it as an acute angle.
        acute = _acute(cmath.rect(1, short), Name(ends[0]))
        if abs(short) > math.pi + _SLACK and condition in mechanism.stated_pose and not mechanism.unknowns:
            usual = next(iter(acute), usual)  # so long an arc looks like the crank circle
        return next((each for each in acute if spells_out(solved.problem.text, each.sweep)), usual)
    return usual


def spells_out(text: str, angle: float) -> bool:
    number = re.escape(degrees(abs(angle)).removesuffix("°"))
    return bool(re.search(rf"(?<![\d.]){number}\s?(°|º|deg)", text))


def _acute(way: complex, pivot: Name) -> list[Inclination]:
    """From the horizontal and from the vertical, unless it lies along either."""
    if min(abs(way.real), abs(way.imag)) < _SLACK:
        return []
    slope, side = math.atan(way.imag / way.real), "right" if way.real > 0 else "left"
    lean = slope - math.copysign(math.pi / 2, slope)
    steep = f"{degrees(abs(lean))} to the {side} of the {'up' if way.imag > 0 else 'down'}ward vertical"
    return [Inclination(slope, sloping(way, pivot)), Inclination(lean, steep)]


def _from_landmark(typed: str, sweep: float, other_way: bool, turns: bool) -> str:
    """From a dead centre or the vertical. If the crank `turns` a known way, 300° past is 60° before."""
    how, landmark = re.split(" from | before ", typed)
    if abs(sweep) < _SLACK:
        return f"{'at' if 'DC' in landmark else 'along'} {in_full(landmark)}"
    if "clockwise" in how or not turns:
        way = f"{sense(sweep)} from"
    else:
        way = "before" if (" before " in typed) != other_way else "past"
    return f"{degrees(abs(sweep))} {way} {in_full(landmark)}"


def _from_line(sweep: float, line: Fact) -> Inclination:
    if abs(sweep) < _SLACK:
        return Inclination(0.0, phrase("along {}", line))
    return Inclination(sweep, phrase(f"{degrees(abs(sweep))} {sense(sweep)} from {{}}", line))


def _by_sight(solved: Solved, body: str, start: str, end: str, angle: float) -> Inclination:
    """From the line of centres or of stroke, the horizontal or the vertical: the first with a clear arc."""
    way, pivot = cmath.rect(1, angle), Name(start)
    side, level = "right" if way.real > 0 else "left", "above" if way.imag > 0 else "below"
    if abs(way.imag) < _SLACK:
        return Inclination(0.0, phrase(f"horizontal to the {side} of {{}}", pivot))
    if abs(way.real) < _SLACK:
        return Inclination(angle, phrase(f"vertically {level} {{}}", pivot))
    places = {point: solved.space.board[ref] for point, ref in solved.space.points.items()}
    choices = []
    for point, ray in _level_with(solved, places, start):
        sweep = cmath.phase(way / ray)
        if abs(sweep) <= (_WIDEST if ray > 0 else math.pi / 2):
            stroke = _from_line(sweep, phrase("the line of stroke to the right of {}", pivot)).words
            early = (
                "" if point in solved.mechanism.ground.points else stroke if ray > 0 else sloping(way, pivot)
            )
            choices.append(_from_line(sweep, span(start, point))._replace(to_set_out=early))
    choices += _acute(way, pivot)
    if solved.mechanism.unknowns:
        return choices[0]  # the question's sketch has other lengths, and must read the same
    arm = places[end] - places[start]
    others = [
        (places[first], places[last])
        for link in solved.mechanism.bodies.values()
        if link.name != body and link.ends
        for first in link.ends[:1]
        for last in filter(None, [*link.points, link.aims_at])
    ]
    inner = [
        (first + (last - first) * k / 40 - places[start]) / arm for first, last in others for k in range(41)
    ]
    inner = [at for at in inner if 0.1 < abs(at) < _ARC * min(1, solved.mechanism.size / abs(3 * arm))]
    clear = (c for c in choices if not any(0 < -cmath.phase(at) / c.sweep < 0.95 for at in inner))
    return next(clear, choices[0])


def _level_with(solved: Solved, places: dict[str, complex], pivot: str) -> Iterator[tuple[str, float]]:
    """The pins on a horizontal line of centres or of stroke, each with its distance to the right."""
    mechanism = solved.mechanism
    pins = [point for point in mechanism.ground.points if mechanism.carriers[point][1:]]
    for slider in mechanism.sliders.values():
        if slider.guide == GROUND and isinstance(slider.track, BodyLine):
            pins += [slider.pin] if abs(slider.track.within(mechanism.ground)[1].imag) < _SLACK else []
    for pin in pins if pivot in mechanism.ground.points else ():
        apart = (places[pin] - places[pivot]) / mechanism.size
        if abs(apart.imag) < _SLACK < abs(apart):
            yield pin, apart.real
