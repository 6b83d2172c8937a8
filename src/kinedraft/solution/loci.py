"""The paths of points over the whole motion, through the linkage drawn by compass in numbered positions."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from kinedraft.analytic.curves import Shape, drive_values, shape_of
from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.board.facts import Fact, Name, listed
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.topology import floating_bodies
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.reposing import drawn_at
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Outcome, compare

METHOD = "loci"
_MOST_PATHS = 3


@dataclass(frozen=True)
class Locus:
    point: str
    body: str
    local: complex
    path: Array
    places: tuple[complex, ...]  # in each numbered position, as drawn
    shape: Shape | None


@dataclass(frozen=True)
class Loci:
    drives: tuple[float, ...]  # the drive's value in each numbered position
    positions: tuple[Frames, ...]
    loci: tuple[Locus, ...]


def run(instant: Instant) -> Outcome[Loci]:
    mechanism, cycle = instant.mechanism, instant.cycle
    drives = _numbered(cycle, instant.problem.sheet.positions)
    sought, whole = cycle.per_unit(drives), cycle.per_unit(drive_values(cycle))
    positions = tuple(
        drawn_at(mechanism, sought.instant(index), value in cycle.limits)[1].frames
        for index, value in enumerate(drives)
    )
    loci, checks, size = [], [], instant.gauge.size("length")
    for point, body, local in _tracing_points(instant):
        path, exact = whole.carried(body, local).position, sought.carried(body, local).position
        places = tuple(frames[body].place(local) for frames in positions)
        loci.append(Locus(point, body, local, path, places, shape_of(path)))
        worst = int(np.argmax(np.abs(exact - places)))
        reach = max(size, float(np.abs(path - path[0]).max()))
        name = f"{point} in position {worst + 1}"
        checks.append(compare(METHOD, name, places[worst], complex(exact[worst]), reach, "length"))
    _write_steps(instant, len(drives), loci)
    return Outcome(METHOD, Loci(tuple(map(float, drives)), positions, tuple(loci)), checks=checks)


def _numbered(cycle: Cycle, count: int) -> Array:
    """Equal steps in the drive's own sense: from the stated instant, or from one end of its range."""
    if cycle.full_turn or cycle.periodic:
        return cycle.start + cycle.sense * (cycle.high - cycle.low) * np.arange(count) / count
    return np.linspace(cycle.low, cycle.high, count)[:: cycle.sense]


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


def _write_steps(instant: Instant, count: int, loci: list[Locus]) -> None:
    board, cycle = instant.board, instant.cycle
    board.begin(METHOD)
    if cycle.full_turn or cycle.periodic:
        turns = "turn" if cycle.turns <= 1 else f"{cycle.turns} turns"
        words = (
            "Divide the drive's {} into {} equal parts, numbered the way it moves from the given position."
        )
        board.say(words, turns, str(count))
    else:
        ends = "between its limit positions" if len(cycle.limits) == 2 else "over the range shown"
        board.say("The drive does not go right round. Take {} equally spaced positions {}.", str(count), ends)
    if len(instant.mechanism.drives) > 1:
        board.say("The other drives keep their ratio of speed to it.")
    board.begin(METHOD)
    board.say(
        "In each position construct the linkage as for the space diagram, keeping to the same assembly."
    )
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
        "Mark and number {} in each position, and draw a smooth curve through the marks.", listed(names)
    )
