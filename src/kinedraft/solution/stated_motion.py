"""A point's speed, or a direction in words, turned into the rates of the drive once the pose is drawn."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.errors import InputError
from kinedraft.mechanism.model import GROUND, BodyLine, Drive, StatedMotion
from kinedraft.methods.polygons.construct import construct_polygons
from kinedraft.methods.records import Space
from kinedraft.units.directions import Direction

_STILL = 1e-7  # of the mechanism's size, for each radian of the drive


def with_drive_rates(space: Space) -> Space:
    if not any(drive.stated for drive in space.mechanism.drives):
        return space
    notices: list[str] = []
    drives = tuple(_settled(space, d, d.stated, notices) if d.stated else d for d in space.mechanism.drives)
    mechanism = replace(space.mechanism, drives=drives)
    return replace(space, mechanism=mechanism, notices=(*space.notices, *notices))


def _settled(space: Space, drive: Drive, stated: StatedMotion, notices: list[str]) -> Drive:
    if stated.point:
        velocity, acceleration = _trial(space, drive, stated.point)
        path = _forwards(space, drive, stated, velocity, notices)
    else:
        assert drive.slider is not None
        velocity = path = space.frames[space.mechanism.sliders[drive.slider].block].turn
        acceleration = 0j
    key, sign = f"{drive.key}.speed", 1
    try:
        if stated.speed_way:
            sign = _sign(space, drive, stated.speed_way, path)
        key = f"{drive.key}.acceleration"
        gaining = _sign(space, drive, stated.acceleration_way, path) if stated.acceleration_way else sign
    except InputError as error:
        raise error.at(key=key) from None
    ratio = (velocity / path).real
    speed = sign * stated.speed / ratio
    rate = (gaining * stated.acceleration - speed**2 * (acceleration / path).real) / ratio
    rate = 0.0 if abs(rate) < 1e-12 * speed**2 else rate
    way = speed or rate
    return replace(
        drive,
        speed=speed + 0.0,
        acceleration=rate + 0.0,
        speed_unit="" if stated.point else drive.speed_unit,
        sense=(way > 0) - (way < 0),
        stated=replace(
            stated,
            velocity=path * sign * stated.speed,
            along=path * gaining * stated.acceleration,
            ratio=ratio,
        ),
    )


def _trial(space: Space, drive: Drive, point: str) -> tuple[complex, complex]:
    """The point's velocity and acceleration, from diagrams drawn aside for a steady unit speed."""
    mechanism = space.mechanism
    drives = tuple(
        replace(each, speed=float(each is drive), acceleration=0.0, stated=None) for each in mechanism.drives
    )
    trial = replace(space, board=space.board.copy(), mechanism=replace(mechanism, drives=drives))
    velocity, acceleration = (complex(trial.board[p.images[point]]) for p in construct_polygons(trial))
    if abs(velocity) < _STILL * (1.0 if drive.slider else mechanism.size):
        raise InputError(
            f"{point} is at rest at this instant however {drive.body} moves, so its speed settles nothing.",
            "Choose another instant, or another point.",
            key=f"{drive.key}.point",
        )
    return velocity, acceleration


def _forwards(
    space: Space, drive: Drive, stated: StatedMotion, velocity: complex, notices: list[str]
) -> complex:
    """The positive direction of a point's path: anticlockwise round a fixed pivot, or else to the right."""
    path, points = velocity / abs(velocity), space.mechanism.bodies[drive.body].points
    if stated.point in points and any(point in space.mechanism.ground.points for point in points):
        return path
    upright = abs(path.real) < 1e-9
    path = path if (path.imag if upright else path.real) > 0 else -path
    if stated.speed and not stated.speed_way:
        ways = ("up", "down") if upright else ("to the right", "to the left")
        taken, other = ways if stated.speed > 0 else reversed(ways)
        notices.append(
            f"The speed of {stated.point} has no direction, so {stated.point} is taken to move {taken}. "
            f'For the other way, write "{other}" after a positive speed.'
        )
    return path


def _sign(space: Space, drive: Drive, direction: Direction, path: complex) -> int:
    mechanism = space.mechanism
    slider = None if drive.by_point else mechanism.sliders[drive.slider or ""]
    point = slider.pin if slider else drive.by_point
    if slider and point in mechanism.ground.points and not (direction.outward and not direction.centre):
        raise InputError(
            f"the block at {point} stays where it is, and {slider.guide} slides through it.",
            f'Write "extending" or "retracting", or drive a point of {slider.guide}.',
        )
    at = complex(space.board[space.points[point]])
    if direction.centre:
        return direction.sign_along(path, at, complex(space.board[space.points[direction.centre]]))
    return direction.sign_along(path, at, _pivot(space, drive) if direction.outward else 0j)


def _pivot(space: Space, drive: Drive) -> complex:
    """What "outwards" is away from: the pivot of the guide, or the point that positions are measured from."""
    mechanism = space.mechanism
    track = mechanism.sliders[drive.slider].track if drive.slider and not drive.by_point else None
    if not isinstance(track, BodyLine):
        raise InputError(
            "nothing says what this is outwards or inwards from.", 'Write it like "away from O".'
        )
    guide = mechanism.bodies[track.body]
    pivots = [point for point in guide.points if point in mechanism.ground.points and track.body != GROUND]
    return complex(space.frames[track.body].place(guide.locate(pivots[0] if pivots else track.through)))
