"""What can be answered where no instant is stated: whatever comes out the same in any pose."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from kinedraft.errors import InputError, NotApplicable
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import KINDS
from kinedraft.methods.assembly.any_pose import nudged
from kinedraft.methods.records import Space
from kinedraft.methods.space import try_space
from kinedraft.problem.model import Problem
from kinedraft.solution.catalogue import METHODS, MOBILITY, SPACE, Method
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Result

NOTICE = "No instant is stated. The mechanism is shown in a convenient position, and no result depends on it."
_NUDGES = (3.7, -2.9, 0.4, -0.3)  # in degrees; the small ones are for a drive with a narrow range
_SAME = 1e-8

Other = TypeVar("Other")


def without_a_question(problem: Problem) -> Problem:
    """For a caller that wants only the whole motion, and so needs no instant."""
    if problem.mechanism.pose or not problem.mechanism.has_sizes:
        return problem
    return replace(problem, methods=(SPACE.name,), methods_named=True, find=())


def other_poses(instant: Instant, solve: Callable[[Problem, Space], Other]) -> list[Other]:
    """The same mechanism solved a little way to each side of the pose that was chosen."""
    mechanism, problem = instant.mechanism, replace(instant.problem, find=())
    near = {point: motion.position for point, motion in instant.exact.points.items()}
    found: list[Other] = []
    for degrees in _NUDGES:
        if len(found) < 2 and (space := try_space(replace(nudged(mechanism, degrees), near=near, chosen=0))):
            with suppress(InputError):
                found.append(solve(problem, space))
    return found


def is_same(results: Iterable[Result]) -> bool:
    """Of a vector, only the size is the answer."""
    sizes: list[float] = []
    for result in results:
        sizes.append(
            0.0 if result.zero else abs(result.value) if isinstance(result.value, complex) else result.value
        )
        if not math.isclose(sizes[0], sizes[-1], rel_tol=_SAME):
            return False
    return len(sizes) > 1


def moves_uniformly(instant: Instant, others: Sequence[Instant]) -> bool:
    """Whether every link has the same rates in any pose, as in a gear train."""

    def rates(each: Instant) -> Iterator[float]:
        yield from (body.omega for body in each.exact.bodies.values())
        yield from (slider.velocity / instant.mechanism.size for slider in each.exact.sliders.values())

    slack = _SAME * max(map(abs, rates(instant)))
    same = (
        abs(a - b) <= slack for other in others for a, b in zip(rates(instant), rates(other), strict=True)
    )
    return bool(others) and slack > 0 and all(same) and _is_evenly_loaded(instant, others)


def _is_evenly_loaded(instant: Instant, others: Sequence[Instant]) -> bool:
    """Whether the drives' efforts are the same in every pose, as with couples on a gear train."""
    if instant.mechanism.loading is None:
        return True
    from kinedraft.solution.loading import exact_forces

    own, *rest = (exact_forces(each).forces for each in (instant, *others))
    slack = _SAME * float(own.size[0]) * instant.mechanism.size
    return all(
        abs(a - b)[0] <= slack for other in rest for a, b in zip(own.drives, other.drives, strict=True)
    )


def needs_instant(what: str, mechanism: Mechanism) -> NotApplicable:
    if not mechanism.has_sizes:
        return NotApplicable(
            f"{what} depends on the sizes, and the chain has none.",
            "Give the fixed points coordinates under [ground], and the links lengths under [links].",
            key="ground",
        )
    return NotApplicable(
        f"the instant is not fixed, and {what} depends on it.",
        "Give the drive's angle or position, or a line under [pose]. "
        "Without one, find can name what belongs to the whole motion, such as time_ratio.",
        key="pose",
    )


def check_method(method: Method[Any], mechanism: Mechanism, is_uniform: Callable[[], bool]) -> None:
    if not mechanism.has_sizes and method not in (MOBILITY, SPACE):
        raise needs_instant(method.title, mechanism)
    if method.of_the_instant and not is_uniform():
        raise needs_instant(method.title, mechanism)


def allowed_methods(instant: Instant, others: Callable[[], Sequence[Instant]]) -> tuple[str, ...]:
    """The problem's methods, less any usual ones that need an instant or show nothing asked."""
    problem, mechanism = instant.problem, instant.mechanism
    speeds = [drive.speed or 0.0 for drive in mechanism.drives]
    if any(drive.by_point for drive in mechanism.drives):
        for other in others():
            if not all(
                math.isclose(a, b.speed or 0.0) for a, b in zip(speeds, other.mechanism.drives, strict=True)
            ):
                raise needs_instant("the motion that the driven point gives", mechanism)
    blocked = [METHODS[name] for name in problem.methods if METHODS[name].of_the_instant]
    whole = problem.find and not any(KINDS[quantity.kind].instant for quantity in problem.find)
    if blocked and (problem.methods_named or not whole) and moves_uniformly(instant, others()):
        blocked = []
    if blocked and (problem.methods_named or not problem.find):
        raise needs_instant(blocked[0].title, mechanism)
    if problem.methods_named:
        return problem.methods
    kept = [name for name in problem.methods if METHODS[name] not in (*blocked, SPACE)]
    return tuple(kept) or (SPACE.name,)
