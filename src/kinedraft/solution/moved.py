"""A chain given by coordinates and moved to its drive's angle keeps the assembly that they show."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.datum import near_line
from kinedraft.mechanism.model import AngleIs, Mechanism, PointIs, PositionIs
from kinedraft.methods.records import Space
from kinedraft.methods.space import assemblies, construct_space, try_space

_SAME = 1e-6  # of the mechanism's size, or in radians

Places = Mapping[str, complex]


def construct_moved(mechanism: Mechanism) -> Space:
    """The space diagram. The motion is followed only to choose the assembly, which is then constructed."""
    cycle = _motion_from_coordinates(mechanism)
    reached = _reached(mechanism, cycle) if cycle else []
    if cycle is None or not reached:
        closest = construct_space(replace(mechanism, near={**mechanism.drawn, **mechanism.near}))
        return _noting(closest, _out_of_reach(mechanism, cycle)) if cycle else closest
    places, *others = reached
    moved = construct_space(replace(mechanism, near=places))
    if mechanism.near:
        asked = construct_space(mechanism)
        return asked if _distance(asked, mechanism.near) < _distance(moved, mechanism.near) - _SAME else moved
    doubt = "The drive reaches this position more than once, and the shortest move is taken."
    if cycle.start in cycle.limits or cycle.starts_at_change_point:
        doubt = "The coordinates show the chain where two assemblies meet, and one of them is taken."
        others = list(assemblies(mechanism))
    for other in others:
        for point, at in other.items():
            if abs(at - places[point]) > _SAME * mechanism.size:
                line = near_line(mechanism, point, at)
                return _noting(moved, f"{doubt} For the other assembly, put {line} under [near].")
    return moved


def _noting(space: Space, notice: str) -> Space:
    return replace(space, notices=(notice, *space.notices))


def _distance(space: Space, near: Places) -> float:
    gaps = (abs(space.board[space.points[point]] - at) for point, at in near.items())
    return math.hypot(*gaps) / space.mechanism.size


def _as_drawn(mechanism: Mechanism) -> Iterator[tuple[AngleIs | PointIs, ...]]:
    """Ways to state the pose of the coordinates. Where they are rounded, they may just miss a guide."""
    yield tuple(PointIs(point, at) for point, at in mechanism.drawn.items())
    places, driven = {**mechanism.ground.points, **mechanism.drawn}, {d.body for d in mechanism.drives}
    angles = []
    for body in sorted(mechanism.bodies.values(), key=lambda body: body.name not in driven):
        if body.kind == "link":
            start, end, *_ = body.points
            angles.append(AngleIs(body.name, start, end, cmath.phase(places[end] - places[start])))
    for first in range(len(angles)):
        yield tuple(angles[first : first + len(mechanism.drives)])


def _motion_from_coordinates(mechanism: Mechanism) -> Cycle | None:
    """None for a chain that its drives do not suit, which the construction will explain."""
    rough = {**mechanism.near, **mechanism.drawn}
    start = next(filter(None, (try_space(mechanism.posed(p, rough)) for p in _as_drawn(mechanism))), None)
    if start is None:
        return None
    drives = mechanism.drives
    if len(drives) > 1:
        # All set off together, at the speeds that bring them there at once.
        short = {drive.body: _shortfall(start, c) for drive, c in zip(drives, mechanism.pose, strict=False)}
        for condition in mechanism.pose:
            if isinstance(condition, AngleIs) and condition.body in short:
                short[condition.body] += short.get(condition.reference, 0.0)
        drives = tuple(replace(d, speed=round(short[d.body], 12), acceleration=0.0) for d in drives)
    try:
        return Cycle(replace(start.mechanism, drives=drives), start.frames)
    except NotApplicable:
        return None


def _shortfall(start: Space, condition: AngleIs | PositionIs | PointIs) -> float:
    if isinstance(condition, PositionIs):
        return condition.position - float(start.board[start.positions[condition.slider]])
    assert isinstance(condition, AngleIs)
    turns = start.frames[condition.body].turn / start.frames[condition.reference].turn
    return cmath.phase(_wanted_turn(start.mechanism, condition) / turns)


def _wanted_turn(mechanism: Mechanism, condition: AngleIs) -> complex:
    """From the reference's +x to the body's."""
    base = mechanism.bodies[condition.reference].direction(condition.reference_start, condition.reference_end)
    own = mechanism.bodies[condition.body].direction(condition.start, condition.end)
    return cmath.rect(1, condition.angle) * base / own


def _reached(mechanism: Mechanism, cycle: Cycle) -> list[Places]:
    """The points at each value of the drive that meets its condition, the shortest move first."""
    condition = mechanism.pose[cycle.mechanism.drives.index(cycle.drive)]

    def miss(motions: Motions) -> Array:
        if isinstance(condition, AngleIs):
            turned = motions.bodies[condition.body].angle - motions.bodies[condition.reference].angle
            return np.asarray(np.angle(np.exp(1j * turned) / _wanted_turn(mechanism, condition)))
        assert isinstance(condition, PositionIs)
        along = motions.sliders[condition.slider].position - condition.position
        radius = getattr(mechanism.sliders[condition.slider].track, "radius", None)
        return np.asarray(np.angle(np.exp(1j * along / radius)) if radius else along / mechanism.size)

    values = np.concatenate([[cycle.start], cycle.limits, cycle.roots(miss)])
    values = values[np.abs(miss(cycle.per_unit(values))) < 1e-9]
    moves = values - cycle.start
    if cycle.periodic:
        period = cycle.high - cycle.low
        moves -= period * np.round(moves / period)
    # Of two equal moves, the one in the drive's own sense comes first.
    poses = cycle.per_unit(values[np.argsort(np.abs(moves) - 1e-9 * cycle.sense * moves)])
    return [{p: complex(path.position[k]) for p, path in poses.points.items()} for k in range(len(values))]


def _out_of_reach(mechanism: Mechanism, cycle: Cycle) -> str:
    def text(value: float) -> str:
        return mechanism.length_text(value) if cycle.drive.slider else f"{math.degrees(value):.1f}°"

    why = ""
    if len(cycle.limits) == 2 and len(mechanism.drives) == 1:
        why = f": {cycle.drive.body} moves only from {text(cycle.low)} to {text(cycle.high)}"
    return (
        f"No continuous motion takes the chain from its coordinates to this position{why}. "
        "It is taken apart and put together in the closest assembly; [near] chooses another."
    )
