"""What a diagram's construction puts on paper, read from the board: each image, and the lines that fix it."""

from __future__ import annotations

import cmath
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.board import Board, Step
from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Line, Value
from kinedraft.board.marks import Dot, Outline
from kinedraft.marking.drawing import HELD, HandDrawing
from kinedraft.marking.hand import Errors, Hand, Scales
from kinedraft.solution.catalogue import KLEIN
from kinedraft.solution.solved import Solved


class Laid(NamedTuple):
    """A vector of known size."""

    line: Ref
    size: Ref
    end: Ref


class ImageRoute(NamedTuple):
    """From a point that is known, along known vectors, and then perhaps along a line of unknown length."""

    origin: Ref
    legs: tuple[Laid, ...] = ()
    open: Ref | None = None
    printed: bool = False  # whether that line is on the question sheet already
    merged: bool = False  # whether it has taken in the vectors to an image that need not be plotted
    fitted: int = 0  # how many of the last legs are only a copy of vectors that come after the open line


class ImageStep(NamedTuple):
    """An image: at the end of one route, where two cross, or with none by proportion on its link's image."""

    key: str
    at: Ref
    routes: tuple[ImageRoute, ...]
    last: bool = False  # whether no later line starts from it
    optional: bool = False  # nobody asked for it, and nothing rests on it


@dataclass(frozen=True, eq=False)
class DiagramPlan:
    view: str
    board: Board
    pole: Ref  # for Klein's construction, the crank's pivot
    findings: tuple[ImageStep, ...]
    images: Mapping[str, Ref]  # by key
    names: Mapping[str, str]  # of the images that are reported, by key
    dots: tuple[Ref, ...]  # every point that the construction may mark

    @property
    def has_trials(self) -> bool:
        """Whether it is found by false positions."""
        marks = (
            mark for step in self.board.instructions if step.method == self.view for _, mark in step.marks
        )
        return any(isinstance(mark, Dot) and mark.name and mark.name.trial for mark in marks)

    def step_of(self, ref: Ref) -> int:
        return self.board.instruction_of(ref).number


def plan_of(solved: Solved, view: str) -> DiagramPlan:
    return _klein(solved) if view == "klein" else _polygon(solved, view)


def with_images_unplotted(plan: DiagramPlan) -> DiagramPlan | None:
    """For a student who lays off the vectors of two links as one chain, in any order, if that can be done."""
    findings = list(plan.findings)
    for image in (finding for finding in plan.findings if len(finding.routes) == 1 and not finding.last):
        users = [(k, r) for k, each in enumerate(findings) for r in each.routes if r.origin == image.at]
        # A point that only coincides with a named one may give way to the other corner of its parallelogram.
        coincident = "@" in image.key
        if len(users) != 1 or not (users[0][1].legs or coincident):
            continue
        ((index, after),), (before,) = users, next(f for f in findings if f.at == image.at).routes
        chain = after._replace(origin=before.origin, legs=before.legs + after.legs, merged=True)
        if coincident and after.open is not None:
            chain = chain._replace(legs=after.legs + before.legs, fitted=len(before.legs))
        routes = tuple(chain if route == after else route for route in findings[index].routes)
        findings[index] = findings[index]._replace(routes=routes)
        needed = (plan.board.steps[f.at].inputs[3:] for f in findings if not (f.routes or f.optional))
        if not any(image.at in ends for ends in needed):
            findings = [finding for finding in findings if finding.at != image.at]
    return replace(plan, findings=tuple(findings)) if tuple(findings) != plan.findings else None


def _dots(board: Board, view: str) -> tuple[Ref, ...]:
    marks = (each for step in board.instructions if step.method == view for each in step.marks)
    own = [mark for on, mark in marks if on == view]
    corners = (ref for mark in own if isinstance(mark, Outline) for ref in mark.corners)
    return tuple(dict.fromkeys([*(mark.at for mark in own if isinstance(mark, Dot)), *corners]))


def _asked(solved: Solved, *dimensions: str) -> set[str | None]:
    return {name for q in solved.problem.find if q.dimension in dimensions for name in (q.of, q.other)}


def _polygon(solved: Solved, view: str) -> DiagramPlan:
    board, polygon = solved.board, solved.velocity if view == "velocity" else solved.acceleration
    assert polygon is not None
    images = {key: ref for key, ref in polygon.images.items() if ref != polygon.pole}
    keys = {ref: key for key, ref in reversed(images.items())}

    def route(end: Ref, line: Ref | None = None) -> ImageRoute:
        legs: list[Laid] = []
        while board.steps[end].instrument is use.LAY_OFF and (end not in keys or not (legs or line)):
            along, size = board.steps[end].inputs
            legs.insert(0, Laid(along, size, end))
            end = board.steps[along].inputs[0]
        return ImageRoute(end, tuple(legs), line)

    def with_copies(own: ImageRoute, image: Ref) -> ImageRoute:
        laid = (route(ref) for ref in keys if board.steps[ref].instrument is use.LAY_OFF)
        back = [vector(leg) for each in laid if each.origin == image for leg in each.legs]
        copies = takewhile(
            lambda leg: any(cmath.isclose(vector(leg), -each) for each in back), own.legs[::-1]
        )
        return own._replace(fitted=len(list(copies)))

    def vector(leg: Laid) -> complex:
        return complex(board[leg.line].direction * board[leg.size])

    findings: list[ImageStep] = []
    starts: set[Ref] = set()
    asked = _asked(solved, view)
    for ref in sorted(keys, reverse=True):
        instrument, inputs, *_ = board.steps[ref]
        own = [key for key, at in images.items() if at == ref and key in solved.mechanism.carriers]
        if instrument is use.MEET:
            routes = tuple(with_copies(route(board.steps[line].inputs[0], line), ref) for line in inputs)
        else:
            routes = (route(ref),) if instrument is use.LAY_OFF else ()
        optional = (
            ref not in starts and instrument is not use.MEET and asked.isdisjoint(own) and ref != min(keys)
        )
        if own or not optional:
            findings.insert(0, ImageStep(keys[ref], ref, routes, ref not in starts, optional))
            starts |= {each.origin for each in routes} or set(inputs[3:])
    names = {key: f"{name.point}{name.on or ''}" for key, name in polygon.names.items() if key in images}
    findings.sort(key=lambda finding: finding.optional)
    ends = (leg.end for finding in findings for each in finding.routes for leg in each.legs)
    return DiagramPlan(
        view, board, polygon.pole, tuple(findings), images, names, (*_dots(board, view), *ends)
    )


def _klein(solved: Solved) -> DiagramPlan:
    """Its straight lines. The chord is due where the two circles put it."""
    board, figure = solved.board, solved.outcome(KLEIN).record.figure
    points = dict(figure.points)
    o, c, m, q, n = (points[letter].at for letter in "OCMQN")
    findings = [
        ImageStep("M", m, (ImageRoute(o, (), board.steps[m].inputs[0]), ImageRoute(c, (), figure.rod, True))),
        ImageStep(
            "N",
            n,
            (
                ImageRoute(q, (), board.steps[n].inputs[0]),
                ImageRoute(o, (), figure.stroke, not figure.engine.offset),
            ),
        ),
    ]
    for point, both in figure.carried.items():
        for image, dimension in zip(both, ("velocity", "acceleration"), strict=True):
            key = f"{point}@{dimension}"
            points[key] = image
            findings.append(ImageStep(key, image.at, (), True, point not in _asked(solved, dimension)))
    found = [*(finding.key for finding in findings), "Q"]
    images = {key: points[key].at for key in found if points[key].at not in (c, points["P"].at)}
    names = {key: f"{points[key].name.point}{points[key].name.on or ''}" for key in images}
    return DiagramPlan(
        "klein", board, o, tuple(findings), images, names, (c, points["P"].at, *_dots(board, "klein"))
    )


class OwnValues:
    """The board's values for a student who goes on, with a perfect hand, from their own images."""

    def __init__(self, drawing: HandDrawing, images: Mapping[Ref, complex]) -> None:
        self._drawing, self._exact = drawing, drawing.exact
        self._known: dict[Ref, Value] = dict(images)
        self._first = min(images, default=len(self._exact))

    def __getitem__(self, ref: Ref) -> Value:
        if ref not in self._known:
            step = self._drawing.board.steps[ref]
            if ref < self._first or step.instrument is use.GIVEN:
                return self._exact[ref]
            with np.errstate(all="ignore"):
                value = step.instrument.apply(*[self[source] for source in step.inputs])
            spoil = self._drawing.spoils.get(ref)
            self._known[ref] = spoil(value, self) if spoil else value  # type: ignore[arg-type]
        return self._known[ref]


def spreads(
    plan: DiagramPlan, scales: Scales, hand: Hand, to_scale: bool, own: Collection[Ref]
) -> dict[Ref, float]:
    """How far a good hand may stray in each size, direction and point, with the `own` images as drawn.

    A size is worked out from lengths that were measured, so it has their errors. A printed mechanism has
    none.
    """
    board = plan.board
    errors = Errors(board, board.values, scales, hand)

    def by_hand(ref: Ref, step: Step, value: Value, values: list[Value]) -> Value:
        erred = errors(ref, step, value, values)
        printed = to_scale and step.view == "space" and step.instrument.action != "measure"
        return board[ref] if ref in own else value if printed else erred

    wanted = list(_used(plan))
    values, found = board.replay(board.leading_to(wanted), alter=by_hand), {}
    for ref in wanted:
        now, true = values[ref], board[ref]
        misses = np.ravel(
            abs(np.angle(now.direction / true.direction) if isinstance(true, Line) else now - true)
        )
        misses = misses[np.isfinite(misses)]
        found[ref] = float(np.quantile(misses, HELD)) if len(misses) else 0.0
    return found


def _used(plan: DiagramPlan) -> Iterator[Ref]:
    yield from plan.images.values()
    for route in (route for finding in plan.findings for route in finding.routes):
        yield route.origin
        yield from (ref for leg in route.legs for ref in leg[:2])
        if route.open is not None:
            yield route.open
