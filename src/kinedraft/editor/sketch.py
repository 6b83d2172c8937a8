"""Where everything lies, also in a text that is not yet a whole problem."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from kinedraft.analytic.equations import newton
from kinedraft.analytic.freedom import freedom
from kinedraft.analytic.loops import Loops
from kinedraft.analytic.motions import motions
from kinedraft.editor.text import ProblemText
from kinedraft.errors import InputError
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND, Body, BodyLine, Mechanism, PointIs, Shape
from kinedraft.mechanism.motion import BodyMotion, Frame, Frames, Motion, PointMotion
from kinedraft.methods.space import try_space
from kinedraft.problem.bodies import read_places
from kinedraft.problem.entries import Ruler, TomlTable, key_word
from kinedraft.problem.model import Problem
from kinedraft.problem.reader import loads
from kinedraft.solution.solved import Solved, solve
from kinedraft.units.spellings import MILLIMETRE, find_unit

_WORLD = Frame(0j, 1 + 0j)
_BEFORE_LINKS = {"format", "title", "text", "units", "ground", "sheet"}


class Manuscript(NamedTuple):
    """The text as the page has it, and the file that it is, or will be, saved as."""

    text: str
    path: Path

    def problem(self) -> Problem:
        return loads(self.text, self.path.name, path=self.path)

    def unvaried(self) -> Manuscript:
        """Without `[vary]`, whose values take longer to try than the canvas takes to draw."""
        text = ProblemText(self.text)
        text.remove("vary")
        return self._replace(text=text.text)

    def mechanism(self) -> Mechanism:
        """As read, and not yet solved. It may be no more than its fixed points."""
        text = ProblemText(self.text)
        if not {key_word(key) for key, value in text.data.items() if value} <= _BEFORE_LINKS:
            return self.unvaried().problem().mechanism
        unit = find_unit(str(text.get("units"))[:40]) or MILLIMETRE
        fixed = read_places(TomlTable(text.data, "").table("ground"), Ruler(unit))
        return Mechanism({GROUND: Body(GROUND, "ground", fixed)}, unit=(unit.name, unit.size))


@frozen
class Sketch:
    """A mechanism in place. One that cannot be solved has the `fault` that says why."""

    mechanism: Mechanism
    motion: Motion
    solved: Solved | None = None
    fault: InputError | None = None

    @property
    def frames(self) -> Frames:
        return {name: body.frame for name, body in self.motion.bodies.items()}

    @cached_property
    def freedoms(self) -> int:
        if self.solved:
            return self.solved.freedom.actual
        return freedom(self.mechanism, self.frames).actual if len(self.mechanism.bodies) > 1 else 0

    @property
    def finished(self) -> bool:
        return bool(self.solved and self.mechanism.drives)

    @property
    def places(self) -> dict[str, complex]:
        return self.in_file({name: point.position for name, point in self.motion.points.items()})

    def in_file(self, places: Shape) -> dict[str, complex]:
        """From the mechanism's coordinates to the file's, in the file's unit."""
        return {name: (at + self.mechanism.datum) / self.mechanism.unit[1] for name, at in places.items()}


def read_sketch(manuscript: Manuscript) -> Sketch:
    """Raises InputError only if the text cannot be read or the links cannot meet."""
    try:
        problem = manuscript.unvaried().problem()
    except InputError:
        frame = manuscript.mechanism()
        points = {name: PointMotion(at) for name, at in frame.ground.points.items()}
        return Sketch(frame, Motion(points, {GROUND: BodyMotion(_WORLD)}, {}, {}))
    try:
        solved = solve(problem)
    except InputError as fault:
        # Sizes that are still unknown cannot be drawn.
        if not problem.specification and (sketch := _unsolved(problem.mechanism)):
            return replace(sketch, fault=fault)
        raise
    return Sketch(solved.mechanism, solved.exact, solved)


def _unsolved(mechanism: Mechanism) -> Sketch | None:
    """By compass, with any loose link at its rough angle; or else close to the rough places."""
    if space := try_space(replace(mechanism, drives=())):
        mechanism = replace(space.mechanism, drives=mechanism.drives)
    rough = {**mechanism.near, **{c.point: c.at for c in mechanism.pose if isinstance(c, PointIs)}}
    frames = space.frames if space else _laid_over(mechanism, rough)
    motion = closest_pose(mechanism, frames) if frames else None
    return Sketch(mechanism, motion) if motion else None


def closest_pose(mechanism: Mechanism, frames: Frames) -> Motion | None:
    """The nearest pose in which every joint is made, however many freedoms are left."""
    loops = Loops(mechanism, frames)
    q = newton(loops.posed(), loops.guess)
    still = np.zeros((1, len(loops.guess)))
    return None if q is None else motions(loops, q[None], still, still).instant(0)


def _laid_over(mechanism: Mechanism, places: Mapping[str, complex]) -> Frames | None:
    """Each body laid as well as it can be over rough places of its points. None if there are too few."""
    places = {**places, **mechanism.ground.points}
    frames = {GROUND: _WORLD}
    for body in mechanism.bodies.values():
        known = [point for point in body.points if point in places]
        if not known and body.name != GROUND:
            return None
        if body.name != GROUND:
            local, rough = (np.array([shape[point] for point in known]) for shape in (body.points, places))
            turn = complex(((local - local.mean()).conjugate() * (rough - rough.mean())).sum())
            if body.aims_at in places:
                turn = places[body.aims_at] - rough[0]
            turn = turn / abs(turn) if turn else 1 + 0j
            frames[body.name] = Frame(complex(rough.mean() - turn * local.mean()), turn)
    for slider in mechanism.sliders.values():
        guide, at = mechanism.bodies[slider.guide], places.get(slider.pin, frames[slider.block].origin)
        if isinstance(slider.track, BodyLine):
            way = frames[guide.name].turn * slider.track.within(guide)[1]
        else:
            way = 1j * (at - frames[guide.name].place(guide.locate(slider.track.centre)))
        frames[slider.block] = Frame(at, way / abs(way) if way else 1 + 0j)
    return frames


def round_step(most: float) -> float:
    """1, 2 or 5 times a power of ten: the largest that is no more than this."""
    power = 10.0 ** math.floor(math.log10(most))
    return next(power * digit for digit in (5, 2, 1) if power * digit <= most * (1 + 1e-9))


def snapped(value: float, step: float) -> float:
    """The nearest whole number of steps, as it would be typed."""
    number = float(f"{round(value / step) * step:.12g}")
    return int(number) if number.is_integer() else number


def snapped_place(at: complex, step: float) -> list[float]:
    return [snapped(at.real, step), snapped(at.imag, step)]
