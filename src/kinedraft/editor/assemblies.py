"""Keeping `[near]` in step with the canvas, so that a gesture never flips an assembly by accident."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from kinedraft.editor.sketch import Manuscript, Sketch, closest_pose, read_sketch, round_step, snapped_place
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.mechanism.model import PointIs
from kinedraft.methods.assembly.others import other_assemblies
from kinedraft.methods.space import try_space

# Shares of the mechanism's size:
_ROUGH = 1 / 30  # the step of a place that only chooses an assembly
_FINE = 1 / 150  # of one that holds an unfinished sketch in place
_DRIFT = 0.15  # how far a point may move before its rough place is rewritten
_SAME = 1e-3


class Ghost(NamedTuple):
    """Another assembly, and the first point that is elsewhere in it."""

    point: str
    sketch: Sketch


def ghosts(sketch: Sketch) -> list[Ghost]:
    if not (sketch.finished and sketch.solved):
        return []
    # The problem's own bodies can still be turned over.
    shapes = {name: body for name, body in sketch.solved.problem.mechanism.bodies.items() if body.mirrors}
    found = {}
    for point, other in other_assemblies(
        replace(sketch.mechanism, bodies={**sketch.mechanism.bodies, **shapes})
    ):
        if (space := try_space(other)) and (motion := closest_pose(space.mechanism, space.frames)):
            found[point] = Ghost(point, Sketch(space.mechanism, motion))
    return list(found.values())


def settle(text: ProblemText, path: Path, places: Mapping[str, complex], prune: bool = False) -> ProblemText:
    """The text with the `[near]` that puts it closest to these places, which are in the file's coordinates.

    An unfinished sketch needs every moving point there. A finished one gains only what it must have, and with
    `prune` it loses the lines that choose nothing. Raises InputError if nothing can be drawn.
    """
    exact = ProblemText(text.text)
    fixed = Manuscript(text.text, path).mechanism().ground.points
    for point, at in places.items():
        if point not in fixed:
            exact.set(("near", point), [at.real, at.imag])
    wanted = read_sketch(Manuscript(exact.text, path))
    for tidier in _tidier_texts(text, wanted, prune):
        with suppress(InputError):
            if not wanted.finished or same_places(read_sketch(Manuscript(tidier.text, path)), wanted.places):
                return tidier
    return exact


def same_places(sketch: Sketch, places: Mapping[str, complex], share: float = _SAME) -> bool:
    return all(abs(at - places[point]) <= share * size_of(sketch) for point, at in sketch.places.items())


def size_of(sketch: Sketch) -> float:
    """In the file's unit."""
    return sketch.mechanism.size / sketch.mechanism.unit[1]


def _tidier_texts(text: ProblemText, wanted: Sketch, prune: bool) -> Iterator[ProblemText]:
    """The text with fewer and rounder places first."""
    mechanism, places, size = wanted.mechanism, wanted.places, size_of(wanted)
    stated = {*mechanism.ground.points, *(c.point for c in mechanism.pose if isinstance(c, PointIs))}
    moving = [point for point in places if point not in stated]
    given = [point for point in moving if text.get("near", point) is not None]

    def written(points: list[str], share: float, drift: float) -> ProblemText:
        tidier = ProblemText(text.text)
        for point in places:
            old = text.get("near", point)
            if point not in points:
                tidier.remove("near", point)
            elif not (_is_numbers(old) and abs(complex(*old) - places[point]) < drift * size):
                tidier.set(("near", point), snapped_place(places[point], round_step(share * size)))
        return tidier

    if wanted.finished:
        kept = [point for point in given if not prune or text.has_comment("near", point)]
        if not prune:
            yield written(kept, _ROUGH, _DRIFT)
        yield written([*kept, *(ghost.point for ghost in ghosts(wanted))], _ROUGH, 0.0)
    yield written(moving, _FINE, 0.0)


def _is_numbers(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, int | float) for item in value)
