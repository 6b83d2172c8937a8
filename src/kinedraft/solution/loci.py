"""The paths of points over the whole motion, through the linkage drawn by compass in numbered positions."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from kinedraft.analytic.curves import Shape, drive_values, shape_of
from kinedraft.analytic.equations import Array
from kinedraft.board.facts import Drawn, Fact, IfLong, Name, Phrase, listed
from kinedraft.errors import NotApplicable
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.topology import floating_bodies
from kinedraft.methods.chain import spare_letters
from kinedraft.solution.confirming import curve_check, nearest_point
from kinedraft.solution.instant import Instant
from kinedraft.solution.positions import ConstructedPosition
from kinedraft.solution.results import Check, Outcome

METHOD = "loci"
_MOST_PATHS = 3
_SET_UP = 2  # steps of a space diagram: the frame, and the crank


@frozen
class Locus:
    point: str
    body: str
    local: complex
    path: Array
    places: tuple[complex, ...]  # in each numbered position, as drawn
    shape: Shape | None


@frozen
class Loci:
    drives: tuple[float, ...]  # the drive's value in each numbered position
    positions: tuple[Frames, ...]
    loci: tuple[Locus, ...]
    steps: range  # from the one that numbers the drive's positions to the one that draws the curves


def run(instant: Instant) -> Outcome[Loci]:
    tracing = _tracing_points(instant)
    if not tracing:
        raise NotApplicable("no named point moves.", "Add one under [points].", key="points")
    cycle, drives = instant.cycle, instant.positions.numbered(instant.problem.sheet.positions)
    drawn = [instant.positions.at(drive) for drive in drives]
    positions = tuple(position.space.frames for position in drawn)
    within = cycle.low + (drives - cycle.low) % (cycle.high - cycle.low) if cycle.periodic else drives
    whole = cycle.per_unit(np.union1d(drive_values(cycle), within))
    loci = []
    for point, body, local in tracing:
        path = whole.carried(body, local).position
        places = tuple(frames[body].place(local) for frames in positions)
        loci.append(Locus(point, body, local, path, places, shape_of(path)))
    steps = _write_steps(instant, len(drives), loci)
    checks = [_through_its_marks(instant, locus, drawn) for locus in loci]
    return Outcome(METHOD, Loci(tuple(map(float, drives)), positions, tuple(loci), steps), checks=checks)


def _through_its_marks(instant: Instant, locus: Locus, drawn: list[ConstructedPosition]) -> Check:
    reach = max(instant.gauge.size("length"), float(np.abs(locus.path - locus.path[0]).max()))
    points = [
        (place, nearest_point(locus.path, place), reach * position.allowance(0))
        for place, position in zip(locus.places, drawn, strict=True)
    ]
    return curve_check(METHOD, f"path of {locus.point}", "length", points)


def _tracing_points(instant: Instant) -> list[tuple[str, str, complex]]:
    """Points whose paths are more than a circle or a guide: first those that are there only to be traced."""
    mechanism = instant.mechanism
    floating = floating_bodies(mechanism)
    free = [point for point, bodies in mechanism.carriers.items() if set(bodies) <= set(floating)]
    points = [point for point in free if not _is_joint(mechanism, point)] or free
    links = [mechanism.bodies[body] for body in floating if mechanism.bodies[body].kind == "link"]
    if not points and links:
        first, second, *_ = links[0].points.values()
        return [
            (next(spare_letters("MGE", instant.space.chain.letters)), links[0].name, (first + second) / 2)
        ]
    points = points or [point for point, bodies in mechanism.carriers.items() if GROUND not in bodies]
    bodies = [mechanism.bodies[mechanism.carriers[point][0]] for point in points]
    return [(point, body.name, body.points[point]) for point, body in zip(points, bodies, strict=True)][
        -_MOST_PATHS:
    ]


def _is_joint(mechanism: Mechanism, point: str) -> bool:
    return len(mechanism.carriers[point]) > 1 or any(
        disc.centre == point for disc in mechanism.discs.values()
    )


def _steps_of_one_position(instant: Instant) -> list[list[Phrase]]:
    """The space diagram's. They serve for every position only if a crank's angle is all that sets it."""
    mechanism, drive = instant.mechanism, instant.mechanism.drives[0]
    by_angle = all(isinstance(each, AngleIs) and each.body == drive.body for each in mechanism.pose)
    pivoted = mechanism.bodies[drive.body].points.keys() & mechanism.ground.points.keys()
    by_crank = mechanism.pose and by_angle and pivoted and not drive.slider
    told = [step.sentences for step in instant.board.written("space") if step.sentences]
    return told if by_crank and told[_SET_UP:] and not instant.space.traced else []


def _write_steps(instant: Instant, count: int, loci: list[Locus]) -> range:
    board, cycle, told = instant.board, instant.cycle, _steps_of_one_position(instant)

    def copy(steps: list[list[Phrase]]) -> None:
        for sentences in steps:
            board.begin(METHOD)
            for words in sentences:
                board.say("{}", _on_this_figure(words))

    copy(told[:_SET_UP])
    board.begin(METHOD)
    first = len(board.written(METHOD))
    if cycle.full_turn or cycle.periodic:
        turns = "turn" if cycle.turns in (0, 1) else f"{cycle.turns:.4g} turns"
        each = "" if cycle.drive.slider else f" of {360 * (cycle.turns or 1) / count:.4g}°"
        words = f"Divide the drive's {{}} into {{}} equal parts{each}, numbered {{}} from {{}} position."
        way = "anticlockwise" if cycle.sense > 0 else "clockwise"
        way = "the way it moves" if cycle.drive.slider else way
        board.say(words, turns, str(count), way, "the drawn" if instant.mechanism.has_instant else "that")
    else:
        ends = "between its limit positions" if len(cycle.limits) == 2 else "over the range shown"
        board.say("The drive does not go right round. Take {} equally spaced positions {}.", str(count), ends)
    if len(instant.mechanism.drives) > 1:
        board.say("The other drives keep their ratio of speed to it.")
    copy(told[_SET_UP:])
    last = len(board.written(METHOD))
    board.begin(METHOD)
    again = {1: f"step {last}", 2: f"steps {last - 1} and {last}"}.get(
        last - first, f"steps {first + 1} to {last}"
    )
    what = f"repeat {again}" if told else "construct the linkage with the same lengths"
    board.say(f"In each position {what}, keeping to the same assembly.")
    if any(contact.rolls for contact in instant.mechanism.contacts):
        board.say("Turn each wheel by the arc that it has rolled.")
    board.begin(METHOD)
    for locus in loci:
        if locus.point not in instant.mechanism.carriers:
            board.say(
                "No tracing point is given, so take {}, the middle of {}.", Name(locus.point), locus.body
            )
    names: list[Fact] = [Name(locus.point) for locus in loci]
    board.say(
        "Number the positions of {}, and join {} by a smooth curve.",
        listed(names),
        "each set" if loci[1:] else "them",
    )
    return range(first, len(board.written(METHOD)) + 1)


def _on_this_figure(words: Fact) -> Fact:
    """The same words, with their lengths on paper at the scale of the figure of loci."""
    if isinstance(words, Phrase):
        return Phrase(words.words, tuple(map(_on_this_figure, words.facts)))
    if isinstance(words, IfLong):
        return IfLong(words.ref, METHOD, _on_this_figure(words.long), _on_this_figure(words.short))
    return replace(words, view=METHOD) if isinstance(words, Drawn) else words
