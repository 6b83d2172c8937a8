"""The space diagrams that a student may have drawn in place of the true one, each constructed afresh."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from kinedraft.board.facts import Ref
from kinedraft.errors import InputError
from kinedraft.marking.targets import NumberedStep, place_of
from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism
from kinedraft.mechanism.recognise import SliderCrank, slider_cranks
from kinedraft.solution.solved import Solved, solve

_TRIES = 12  # rough sketches from which to look for the other assemblies of links fitted by trial


class MistakenPose(NamedTuple):
    solved: Solved
    point: str  # the one that is put in another place
    place: NumberedStep | None
    invited: bool = False  # whether the question itself speaks of a dead centre


@lru_cache(maxsize=1)
def other_poses(solved: Solved) -> tuple[list[MistakenPose], list[MistakenPose]]:
    """From the wrong dead centre, and in other assemblies. They serve students at every scale."""
    return list(_other_dead_centres(solved)), list(_other_assemblies(solved))


def _other_assemblies(solved: Solved) -> Iterator[MistakenPose]:
    seen = [_points(solved)]
    for mechanism in _reassembled(solved):
        other = _solve(solved, mechanism)
        if other is None or any(_first_moved(solved, _points(other), old) is None for old in seen):
            continue
        seen.append(_points(other))
        point = _first_moved(solved, seen[-1], seen[0]) or ""
        yield MistakenPose(other, point, place_of(solved.board, solved.space.points[point]))


def _reassembled(solved: Solved) -> Iterator[Mechanism]:
    board, mechanism, true = solved.board, solved.mechanism, _points(solved)
    steps = board.leading_to(solved.space.points.values())

    def replayed(changes: Mapping[Ref, float]) -> Mechanism:
        values = board.replay(steps, changes)
        places = {point: complex(values[solved.space.points[point]]) for point in true}
        return mechanism.posed(mechanism.pose, {p: at for p, at in places.items() if cmath.isfinite(at)})

    branches = [ref for ref in steps if board.steps[ref].tag == "branch"]
    yield from (replayed({ref: -board[ref]}) for ref in branches)
    if len(branches) > 1:
        yield replayed({ref: -board[ref] for ref in branches})
    for name, body in solved.problem.mechanism.bodies.items():
        for shape in (body.points, *body.mirrors) if body.mirrors else ():
            turned_over = replace(mechanism.bodies[name], points=shape, mirrors=())
            yield replace(mechanism, bodies={**mechanism.bodies, name: turned_over}, near=true)
    if solved.space.traced:
        shifts = np.random.default_rng(1).normal(0, mechanism.size, (_TRIES, 2)) @ (1, 1j)
        for shift in shifts:
            yield mechanism.posed(mechanism.pose, {point: at + complex(shift) for point, at in true.items()})


def _other_dead_centres(solved: Solved) -> Iterator[MistakenPose]:
    """A slider-crank whose crank angle is set out from the other dead centre, either way round."""
    mechanism, true = solved.mechanism, _points(solved)
    for loop in slider_cranks(mechanism):
        for condition, ref in zip(mechanism.pose, solved.space.conditions, strict=True):
            if not isinstance(condition, AngleIs) or (condition.body, condition.reference) != (
                loop.crank.body,
                GROUND,
            ):
                continue
            crank = cmath.phase(true[loop.crank.end] - true[loop.crank.start])
            for angle in _mistaken_angles(loop, true, crank):
                moved = replace(condition, angle=condition.angle + angle - crank)
                pose = tuple(moved if other is condition else other for other in mechanism.pose)
                values = solved.board.replay(
                    solved.board.leading_to(solved.space.points.values()), {ref: moved.angle}
                )
                near = {point: complex(values[solved.space.points[point]]) for point in true}
                near = {point: at for point, at in near.items() if cmath.isfinite(at)}
                if other := _solve(solved, mechanism.posed(pose, near)):
                    place = place_of(solved.board, solved.space.points[loop.crank.end])
                    yield MistakenPose(other, loop.slider.pin, place, "DC" in condition.typed)


def _mistaken_angles(loop: SliderCrank, at: Mapping[str, complex], crank: float) -> list[float]:
    """The crank's directions when its angle from either dead centre is set out from the other."""
    side = 1 if ((at[loop.slider.pin] - at[loop.crank.end]) / loop.direction).real > 0 else -1
    stretched, folded = loop.rod.length + loop.crank.length, loop.rod.length - loop.crank.length
    if folded <= abs(loop.offset):
        return []
    inner, outer = (
        cmath.phase(loop.direction * complex(side * math.sqrt(reach**2 - loop.offset**2), loop.offset))
        for reach in (stretched, folded)
    )
    outer += math.pi
    angles = [crank + outer - inner, inner + outer - crank]
    return [*angles, crank + inner - outer] if loop.offset else angles


def _points(solved: Solved) -> dict[str, complex]:
    """In the order that they are drawn."""
    points = solved.space.points.items()
    return {point: complex(solved.board[ref]) for point, ref in points if point in solved.mechanism.carriers}


def _first_moved(solved: Solved, new: Mapping[str, complex], old: Mapping[str, complex]) -> str | None:
    return next((point for point in old if abs(new[point] - old[point]) > 1e-6 * solved.mechanism.size), None)


def _solve(solved: Solved, mechanism: Mechanism) -> Solved | None:
    try:
        return solve(replace(solved.problem, mechanism=mechanism))
    except InputError:
        return None
