"""Redundant data that miss closing only by their rounding are taken as meant."""

from __future__ import annotations

import cmath
from collections.abc import Iterator
from dataclasses import replace

from kinedraft.errors import SingularPose
from kinedraft.limits import ROUNDING
from kinedraft.mechanism.census import pin_span
from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism
from kinedraft.mechanism.sizes import POSE, Size, changes, near_parallelograms, sizes_of, with_typed_sizes
from kinedraft.mechanism.topology import kutzbach
from kinedraft.methods.space import try_space
from kinedraft.units.numbers import percentage

_WITHIN = ROUNDING * (1 + 1e-6)
_ASIDE = 1.0  # radians
_EQUAL = 1e-9
_MOST_BODIES = 24
_SINGLY = 8  # bodies, up to which each link is tried as the one that was rounded


def sizes_to_try(typed: Mechanism) -> Iterator[tuple[Mechanism, list[str]]]:
    """The mechanism as typed, and then others within rounding of it, each with its notices.

    With no instant the whole motion is asked for, and that of a rounded parallelogram is not what was meant.
    """
    parallel = None if typed.has_instant else _with_parallelograms(typed)
    if parallel is None:
        yield typed, list(_near_parallelograms(typed))
        parallel = _with_parallelograms(typed)
    if parallel:
        yield with_typed_sizes(typed, parallel), [_notice(typed, parallel)]
    for meant in _closing(typed):
        if 0 < sum(changes(typed, meant).values()) <= _WITHIN:
            yield with_typed_sizes(typed, meant), [_notice(typed, meant)]


def lying_flat(typed: Mechanism) -> SingularPose | None:
    """Why a rounded parallelogram is refused with its crank along the frame, whatever its rounding does."""
    for loop, gap in near_parallelograms(typed):
        for angle in typed.pose if gap > _EQUAL and loop.bodies[0] == GROUND else ():
            if isinstance(angle, AngleIs) and angle.reference == GROUND and angle.body in loop.bodies[1::2]:
                link = typed.bodies[angle.body]
                crank = link.direction(*(joint.name for joint in loop.ends(loop.bodies.index(angle.body))))
                crank *= cmath.rect(1, angle.angle) / link.direction(angle.start, angle.end)
                crank *= typed.ground.direction(angle.reference_start, angle.reference_end)
                if abs((crank / typed.ground.direction(*(j.name for j in loop.ends(0)))).imag) < ROUNDING:
                    return SingularPose(
                        f"the loop {loop.name} is a parallelogram to within {percentage(gap)}, and lies flat "
                        "in this position, which is a change point.",
                        "Move it a little from this position.",
                        key=angle.key,
                    )
    return None


def _closing(typed: Mechanism) -> Iterator[Mechanism]:
    typed = replace(typed, drawn={}, near={**typed.drawn, **typed.near})
    is_structure = kutzbach(typed) < len(typed.drives)
    if len(typed.bodies) > _MOST_BODIES or (not is_structure and try_space(typed)):
        return
    yield from _closed_in_its_pose(typed)
    if is_structure and len(typed.pose) == 1 and isinstance(angle := typed.pose[0], AngleIs):
        # Near a change point the equations are too flat to solve, so the sizes are settled away from it.
        for turn in (_ASIDE, -_ASIDE):
            for meant in _closed_in_its_pose(
                replace(typed, pose=(replace(angle, angle=angle.angle + turn),))
            ):
                yield replace(meant, pose=typed.pose, near=typed.near)


def _closed_in_its_pose(typed: Mechanism) -> Iterator[Mechanism]:
    """The simplest change first."""
    space = try_space(typed, 3 * ROUNDING * typed.size)
    if space is None:
        return
    from kinedraft.analytic.closing import closed, poses_along

    places = {point: complex(space.board[space.points[point]]) for point in typed.carriers}
    along = poses_along(space.mechanism, space.frames)
    # First so that it moves, if it nearly does. With no drive it may be a structure.
    for poses in (along, []) if along and not typed.drives else (along,):
        for sizes in _choices(space.mechanism):
            if meant := closed(space.mechanism, space.frames, sizes, poses):
                yield replace(meant, near=places)


def _with_parallelograms(typed: Mechanism) -> Mechanism | None:
    """With each loop that is nearly a parallelogram made one. None if there is no such loop."""
    loops = near_parallelograms(typed)
    if len(typed.bodies) <= _MOST_BODIES and any(gap > _EQUAL for _, gap in loops):
        from kinedraft.analytic.closing import made_parallel

        for sizes in _choices(typed):
            meant = made_parallel(typed, sizes)
            if meant and 0 < max(changes(typed, meant).values(), default=0.0) <= _WITHIN:
                return meant
    return None


def _choices(mechanism: Mechanism) -> Iterator[list[Size]]:
    """What to change: the pose, the frame, any one link, and at last everything."""
    sizes = list(sizes_of(mechanism))
    for owner in (POSE, *(mechanism.bodies if len(mechanism.bodies) <= _SINGLY else [GROUND])):
        if own := [size for size in sizes if size.owner == owner]:
            yield own
    if sizes:
        yield sizes


def _notice(typed: Mechanism, meant: Mechanism) -> str:
    shares = changes(typed, meant)
    owners = ["the fixed points" if owner == GROUND else owner for owner in shares]
    return (
        f"Some of the data repeat one another, and agree to within {percentage(max(shares.values()))}. "
        f"They are taken as meant to agree exactly, by changing {', '.join(owners)} by that much at most."
    )


def _near_parallelograms(mechanism: Mechanism) -> Iterator[str]:
    """For a mechanism that is solved as it was typed."""
    for loop, gap in near_parallelograms(mechanism):
        if gap > _EQUAL:
            # The frame's length is not under [links], so the side opposite to it takes its name.
            a, b, c, d = ("".join(joint.name for joint in loop.ends(index)) for index in range(4))
            line = (
                f'{c} = "{a}"'
                if abs(pin_span(mechanism, loop, 0) / pin_span(mechanism, loop, 2) - 1) > _EQUAL
                else f'{d} = "{b}"'
            )
            yield (
                f"The loop {loop.name} is within {percentage(gap)} of a parallelogram, and is solved as "
                f"typed. To make it exact, give one side by the name of the other: {line}."
            )
