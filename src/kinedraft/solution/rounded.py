"""Redundant data that miss closing only by their rounding are taken as meant."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from kinedraft.analytic.closing import closed, made_parallel, poses_along
from kinedraft.limits import ROUNDING
from kinedraft.mechanism.census import pin_span
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.sizes import POSE, Size, changes, near_parallelograms, sizes_of
from kinedraft.methods.space import try_space
from kinedraft.units.numbers import percentage

_MOST_BODIES = 24
_SINGLY = 8  # bodies, up to which each link is tried as the one that was rounded


def as_meant(typed: Mechanism) -> Iterator[tuple[Mechanism, str]]:
    """Mechanisms within rounding of this one, the simplest change first, each with its notice."""
    if len(typed.bodies) > _MOST_BODIES:
        return
    parallel = with_parallelograms(typed)
    for start in (typed, parallel) if parallel else (typed,):
        if start is parallel:
            yield start, notice(typed, start)
        space = try_space(start, 3 * ROUNDING * start.size)
        if space is None:
            continue
        places = {point: complex(space.board[space.points[point]]) for point in typed.carriers}
        along = poses_along(space.mechanism, space.frames)
        # First so that it moves, if it nearly does. With no drive it may be a structure.
        for poses in (along, []) if along and not typed.drives else (along,):
            for sizes in _choices(space.mechanism):
                meant = closed(space.mechanism, space.frames, sizes, poses)
                before = space.mechanism if start is typed else typed
                if meant and 0 < sum(changes(before, meant).values()) <= ROUNDING * (1 + 1e-6):
                    yield replace(meant, near=places), notice(before, meant)


def with_parallelograms(typed: Mechanism) -> Mechanism | None:
    """With each loop that is nearly a parallelogram made one. None if there is no such loop."""
    loops = near_parallelograms(typed)
    if any(gap > 1e-12 for _, gap in loops):
        for sizes in _choices(typed):
            meant = made_parallel(typed, sizes, [loop for loop, _ in loops])
            if meant and max(changes(typed, meant).values(), default=0.0) <= ROUNDING * (1 + 1e-6):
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


def notice(typed: Mechanism, meant: Mechanism) -> str:
    shares = changes(typed, meant)
    owners = ["the fixed points" if owner == GROUND else owner for owner in shares]
    return (
        f"Some of the data repeat one another, and agree to within {percentage(max(shares.values()))}. "
        f"They are taken as meant to agree exactly, by changing {', '.join(owners)} by that much at most."
    )


def near_parallelogram_notices(mechanism: Mechanism) -> Iterator[str]:
    """For a mechanism that is solved as it was typed."""
    for loop, gap in near_parallelograms(mechanism):
        if gap > 1e-12:
            # The frame's length is not under [links], so the side opposite to it takes its name.
            a, b, c, d = ("".join(joint.name for joint in loop.ends(index)) for index in range(4))
            line = (
                f'{c} = "{a}"'
                if abs(pin_span(mechanism, loop, 0) / pin_span(mechanism, loop, 2) - 1) > 1e-12
                else f'{d} = "{b}"'
            )
            yield (
                f"The loop {loop.name} is within {percentage(gap)} of a parallelogram, and is solved as "
                f"typed. To make it exact, give one side by the name of the other: {line}."
            )
