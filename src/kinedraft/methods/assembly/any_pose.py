"""A pose to draw a mechanism in, where the problem states no instant."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from kinedraft.mechanism.model import (
    GROUND,
    AngleIs,
    BodyLine,
    Condition,
    Mechanism,
    PointIs,
    PositionIs,
    Ring,
)
from kinedraft.mechanism.topology import kutzbach
from kinedraft.methods.assembly.draft import Draft
from kinedraft.methods.assembly.search import search

# In degrees, those that draw well first. A multiple of 90° is too often a dead point or a change point.
_USUAL = (60, 120, 45, 135, 30, 150, 75, 105, 300, 240, 315, 225, 330, 210, 285, 255, 15, 165, 195, 345)
_LIKELY = (60, 150, 285)
_FINE = tuple(range(1, 360, 2))  # for a drive with a narrow range
_NEXT_DRIVE = 25.0
_FOLDED = 0.33  # the sine of an angle at which two links crowd each other


def lacks_instant(mechanism: Mechanism) -> bool:
    """Whether the file leaves out what would place the links. A wheel's spin places nothing."""
    rolls = any(contact.rolls for contact in mechanism.contacts)
    if not mechanism.drives or (len(mechanism.pose) >= len(mechanism.drives) and not rolls):
        return False
    if not (mechanism.pose or mechanism.contacts) and kutzbach(mechanism) < len(mechanism.drives):
        return True  # a redundant link with a rounded size would seem to hold the others
    return bool(search(mechanism, first_only=True).loose)


def any_poses(mechanism: Mechanism) -> Iterator[Mechanism]:
    """Poses clear of the drive's limits: the closest to `near` first, or else the best to look at.

    The last need not assemble, so that there is always one whose fault can be explained.
    """

    def distance(step: float) -> float:
        best = search(_posed(mechanism, step), first_only=True).best
        return best.distance_from_near if best else math.inf

    first = search(_posed(mechanism, _USUAL[0]), first_only=True)
    if first.best or not (first.loose or first.clash):
        usual = sorted(_USUAL, key=distance) if mechanism.near else _USUAL
        for steps, clear in ((usual, 4.0), (_FINE, 0.5)):
            free = (s for s in steps if all(distance(s + aside) < math.inf for aside in (0.0, clear, -clear)))
            poses = (_posed(mechanism, step) for step in free)
            yield from _opened(poses) if steps is usual else poses
    yield _posed(mechanism, _USUAL[0])


def _opened(poses: Iterator[Mechanism]) -> Iterator[Mechanism]:
    """If the first has its crank nearly along another link, a later one of the same assembly goes ahead."""
    passed, branches = list[Mechanism](), None
    for pose in poses:
        draft = search(pose, first_only=True).best
        assert draft is not None
        branches = draft.branches if branches is None else branches
        if draft.branches == branches and not _is_folded(draft):
            yield pose
            break
        passed.append(pose)
    yield from passed
    yield from poses


def _is_folded(draft: Draft) -> bool:
    """Whether the crank lies along a link, or its pin by another point; unless `near` puts it there."""
    mechanism, crank = draft.mechanism, draft.mechanism.drives[0]
    pins = mechanism.bodies[crank.body].points.keys() - mechanism.ground.points.keys()
    if crank.slider or pins & mechanism.near.keys() or crank.body not in draft.axes:
        return False
    places = {point: draft.board[draft.points[point]] for point in mechanism.carriers}
    length = max(abs(a - b) for a, b in product(mechanism.bodies[crank.body].points.values(), repeat=2))
    if any(0 < abs(places[pin] - at) < _FOLDED * length for pin in pins for at in places.values()):
        return True
    others = {body for pin in pins for body in mechanism.carriers[pin]} - {crank.body}
    along = draft.board[draft.axes[crank.body]].direction
    ways = (draft.board[draft.axes[body]].direction for body in others if body in draft.axes)
    return any(abs((way / along).imag) < _FOLDED for way in ways)


def likely_poses(mechanism: Mechanism) -> Iterator[Mechanism]:
    """A few, for a search that tries many mechanisms and can pass over those of a narrow range."""
    if len(mechanism.pose) >= len(mechanism.drives) and not mechanism.contacts:
        return iter([mechanism])
    return (_posed(mechanism, step) for step in _LIKELY) if lacks_instant(mechanism) else iter([mechanism])


def nudged(mechanism: Mechanism, degrees: float) -> Mechanism:
    """A little way on from a chosen pose. The file's own conditions stay."""
    pose, step = list(mechanism.stated_pose), math.radians(degrees)
    for condition in mechanism.pose[len(pose) :]:
        step *= 0.83  # so that several drives do not move as one
        if isinstance(condition, AngleIs):
            pose.append(replace(condition, angle=condition.angle + step))
        elif isinstance(condition, PositionIs):
            along = step * _travel_per_radian(mechanism, condition.slider)
            pose.append(replace(condition, position=condition.position + along))
        else:
            way = _rolling(mechanism)[condition.point][1]
            pose.append(replace(condition, at=condition.at + way * step * mechanism.size))
    return replace(mechanism, pose=tuple(pose))


def _rolling(mechanism: Mechanism) -> dict[str, tuple[complex, complex]]:
    """For the centre of a driven wheel that rolls on a fixed line: a place for it, and the way it goes."""
    centres, driven = {}, {drive.body for drive in mechanism.drives}
    for contact in mechanism.contacts:
        disc, line = contact.disc, contact.against
        on_the_ground = contact.rolls and line.body == GROUND and disc.body in driven
        if on_the_ground and isinstance(line, BodyLine) and isinstance(disc.centre, str):
            through, way = line.within(mechanism.ground)
            side = math.copysign(1, (_open_side(mechanism, disc.centre, through, way) / way).imag)
            centres[disc.centre] = (through + 1j * side * way * disc.radius, way)
    return centres


def _open_side(mechanism: Mechanism, centre: str, through: complex, way: complex) -> complex:
    """From a fixed line towards its wheel: as `near` says, or towards a rack that it runs on, or else up."""
    places = [mechanism.near[centre]] if centre in mechanism.near else []
    racks = {contact.against.body for contact in mechanism.contacts if contact.disc.centre == centre}
    for slider in mechanism.sliders.values():
        if slider.block in racks and slider.guide == GROUND and isinstance(slider.track, BodyLine):
            places.append(slider.track.within(mechanism.ground)[0])
    aims = (*(place - through for place in places), 1j, 1j * way)
    return next(aim for aim in aims if abs((aim / way).imag) > 1e-9 * abs(aim))


def _travel_per_radian(mechanism: Mechanism, slider: str) -> float:
    """On a straight track, a whole turn of steps covers all that the links could reach."""
    track = mechanism.sliders[slider].track
    if isinstance(track, Ring):
        return track.radius
    reach = sum(max(map(abs, body.points.values()), default=0.0) for body in mechanism.bodies.values())
    return (reach or mechanism.size) / math.pi


def _beyond_rolling(mechanism: Mechanism, step: float) -> Iterator[tuple[str, Condition]]:
    """A way to place each body that rolling alone may join to the drive."""
    if not any(contact.rolls for contact in mechanism.contacts):
        return
    for point, (at, _) in _rolling(mechanism).items():
        yield mechanism.carriers[point][0], PointIs(point, at)
    for body in mechanism.bodies.values():
        pivoted = not mechanism.ground.points.keys().isdisjoint(body.points)
        if pivoted and body.kind != "ground" and body.name not in mechanism.upright:
            start, end = body.ends or (None, None)
            yield body.name, AngleIs(body.name, start, end, math.radians(step))
    for name, slider in mechanism.sliders.items():
        if slider.guide == GROUND:
            yield (
                slider.block,
                PositionIs(name, math.radians(step - _USUAL[0]) * _travel_per_radian(mechanism, name)),
            )


def _posed(mechanism: Mechanism, step: float) -> Mechanism:
    chosen: list[Condition] = []
    stated = {c.body for c in mechanism.pose if isinstance(c, AngleIs)}
    stated |= {mechanism.sliders[c.slider].block for c in mechanism.pose if isinstance(c, PositionIs)}
    stated |= mechanism.upright
    for index, drive in enumerate(d for d in mechanism.drives if d.body not in stated):
        angle = math.radians(step + index * _NEXT_DRIVE)
        if drive.slider is None:
            chosen.append(AngleIs(drive.body, drive.start, drive.end, angle, key=drive.key))
        else:
            along = math.remainder(angle, math.tau) * _travel_per_radian(mechanism, drive.slider)
            chosen.append(PositionIs(drive.slider, along, drive.key))
    # Rolling does not say how far an arm, a rack or a wheel has gone.
    loose: list[str] | None = None
    for body, condition in _beyond_rolling(mechanism, step):
        if loose is None:
            loose = search(replace(mechanism, pose=(*mechanism.pose, *chosen)), first_only=True).loose
        if body in loose:
            chosen.append(condition)
            loose = None
    return replace(mechanism, pose=(*mechanism.pose, *chosen), chosen=len(chosen))
