"""The numbers that give a mechanism its shape and pose, so that rounded ones can be adjusted."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Literal, NamedTuple

from kinedraft.limits import ROUNDING
from kinedraft.mechanism.census import Loop
from kinedraft.mechanism.grashof import four_bar_loops
from kinedraft.mechanism.model import AngleIs, BodyLine, Mechanism, PointIs, PositionIs

POSE = "the pose"


class Size(NamedTuple):
    """One number, as a shift in the mechanism's sizes or in radians."""

    owner: str  # a body, or POSE
    kind: Literal["point", "offset", "condition"]
    name: str  # of the point or slider, or the condition's index
    way: complex = 1


def sizes_of(mechanism: Mechanism) -> Iterator[Size]:
    """A body's first point stays, a link keeps its +x, and the drives keep their own conditions."""
    for name, body in mechanism.bodies.items():
        for index, point in list(enumerate(body.points))[1:]:
            yield Size(name, "point", point)
            if index > 1 or body.kind != "link":
                yield Size(name, "point", point, 1j)
    for slider in mechanism.sliders.values():
        line = slider.track
        if isinstance(line, BodyLine) and (line.offset or not isinstance(line.through, str)):
            yield Size(slider.guide, "offset", slider.name)
    for index, condition in list(enumerate(mechanism.stated_pose))[len(mechanism.drives) :]:
        yield Size(POSE, "condition", str(index))
        if isinstance(condition, PointIs):
            yield Size(POSE, "condition", str(index), 1j)


def shifted(mechanism: Mechanism, sizes: Sequence[Size], shifts: Sequence[float]) -> Mechanism:
    bodies, sliders, pose = dict(mechanism.bodies), dict(mechanism.sliders), list(mechanism.pose)
    for (owner, kind, name, way), shift in zip(sizes, map(float, shifts), strict=True):
        step = shift * mechanism.size
        if kind == "point":
            points = bodies[owner].points
            bodies[owner] = replace(bodies[owner], points={**points, name: points[name] + way * step})
        elif kind == "offset":
            line = sliders[name].track
            assert isinstance(line, BodyLine)
            sliders[name] = replace(sliders[name], track=replace(line, offset=line.offset + step))
        elif isinstance(condition := pose[int(name)], AngleIs):
            pose[int(name)] = replace(condition, angle=condition.angle + shift)
        elif isinstance(condition, PointIs):
            pose[int(name)] = replace(condition, at=condition.at + way * step)
        else:
            pose[int(name)] = replace(condition, position=condition.position + step)
    return replace(mechanism, bodies=bodies, sliders=sliders, pose=tuple(pose))


def changes(typed: Mechanism, meant: Mechanism) -> dict[str, float]:
    """For each body and the pose: the most that any size differs, as a share of the whole."""
    shares = {}
    for name, body in typed.bodies.items():
        # The assembly may have turned a plate over.
        other = meant.bodies[name].points
        own = min(
            (body.points, *body.mirrors), key=lambda shape: sum(abs(shape[p] - other[p]) for p in shape)
        )
        extent = max((abs(own[a] - own[b]) for a, b in combinations(own, 2)), default=0.0)
        gaps = [abs(own[point] - other[point]) / (extent or typed.size) for point in own]
        for slider in typed.sliders.values():
            was, now = slider.track, meant.sliders[slider.name].track
            if slider.guide == name and isinstance(was, BodyLine) and isinstance(now, BodyLine):
                gaps.append(abs(was.offset - now.offset) / typed.size)
        shares[name] = max(gaps, default=0.0)
    shares[POSE] = 0.0
    for before, after in zip(typed.stated_pose, meant.stated_pose, strict=True):
        if isinstance(before, AngleIs) and isinstance(after, AngleIs):
            shares[POSE] = max(shares[POSE], abs(before.angle - after.angle))
        elif isinstance(before, PointIs) and isinstance(after, PointIs):
            shares[POSE] = max(shares[POSE], abs(before.at - after.at) / typed.size)
        elif isinstance(before, PositionIs) and isinstance(after, PositionIs):
            shares[POSE] = max(shares[POSE], abs(before.position - after.position) / typed.size)
    return {owner: share for owner, share in shares.items() if share > 1e-10}


def with_typed_sizes(typed: Mechanism, meant: Mechanism) -> Mechanism:
    """`meant`, with a note of what the file gave for each length that has been changed."""
    pairs = list(zip(_lengths(meant), _lengths(typed), strict=True))
    slack, most = 1e-9 * typed.size, 3 * ROUNDING * typed.size
    # A length that has been made equal to another is rightly shown as that one.
    rounded = [
        (now, was)
        for now, was in pairs
        if abs(now - was) < most and all(abs(now - own) > slack for _, own in pairs)
    ]
    return replace(meant, rounded=tuple(rounded))


def _lengths(mechanism: Mechanism) -> Iterator[float]:
    """All that a statement or a dimension may show."""
    vectors = [at + mechanism.datum for at in mechanism.ground.points.values()]
    vectors += [a - b for body in mechanism.bodies.values() for a, b in combinations(body.points.values(), 2)]
    vectors += [s.track.offset for s in mechanism.sliders.values() if isinstance(s.track, BodyLine)]
    for condition in mechanism.stated_pose:
        if not isinstance(condition, AngleIs):
            vectors.append(
                condition.at + mechanism.datum if isinstance(condition, PointIs) else condition.position
            )
    return (abs(part) for vector in vectors for part in (vector, vector.real, vector.imag))


def near_parallelograms(mechanism: Mechanism) -> list[tuple[Loop, float]]:
    """The four-bar loops whose opposite sides agree to within rounding, each with its greater gap."""
    loops = []
    for loop, (a, b, c, d) in four_bar_loops(mechanism):
        gap = max(abs(a - c) / a, abs(b - d) / b)
        if gap <= ROUNDING:
            loops.append((loop, gap))
    return loops
