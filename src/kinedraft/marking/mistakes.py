"""The known mistakes: each is the drawing that it leads to, or a change to an answer as it is written."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Value, quotient
from kinedraft.marking import lessons
from kinedraft.marking.drawing import Expected, HandDrawing, Spoil
from kinedraft.marking.hand import Scales
from kinedraft.marking.poses import other_poses
from kinedraft.marking.targets import NumberedStep, Target, place_of
from kinedraft.mechanism.quantity import Quantity
from kinedraft.solution.solved import Solved

_RPM = 60 / math.tau
_PER_RADIAN = {"rpm": _RPM, "rev/s": 1 / math.tau, "deg/s": 180 / math.pi}
_POWERS = {"velocity": 1, "angular velocity": 1, "acceleration": 2, "angular acceleration": 2}
# Each with how common it is, and its usual cause.
_FACTORS = (
    (1000.0, 1.0, "millimetres and metres"),
    (100.0, 0.5, "centimetres and metres"),
    (10.0, 0.5, "millimetres and centimetres, or a misread scale"),
    (1e6, 0.5, "millimetres and metres, squared"),
    (25.4, 0.2, "inches and millimetres"),
    (12.0, 0.2, "inches and feet"),
)


@dataclass(frozen=True, eq=False)
class Mistake:
    id: str
    lesson: str
    place: NumberedStep | None = (
        None  # None for a mistake in writing an answer down, which is at that answer's step
    )
    weight: float = 1.0  # how common it is beside the others


class Spoiled(NamedTuple):
    mistake: Mistake
    drawing: HandDrawing
    excused: str = ""  # a kind of answer that can be right all the same: a component worked out but misdrawn


class Misreading(NamedTuple):
    mistake: Mistake
    change: Callable[[complex], complex]
    carries: bool = False  # whether later answers inherit it

    def of(self, expected: Expected) -> Expected:
        value = self.change(expected.value)
        return expected._replace(value=value, tolerance=expected.tolerance * abs(value / expected.value))


def _times(factor: float) -> Spoil:
    return lambda value, _: value * factor


def _by(factor: float) -> Callable[[complex], complex]:
    return lambda value: value * factor


def _first(solved: Solved, refs: Iterable[Ref]) -> NumberedStep | None:
    return place_of(solved.board, min(refs))


def _occurrences(drawing: HandDrawing, tag: str) -> dict[str, list[Ref]]:
    """The tagged steps that are not zero and not yet spoiled, by what they concern."""
    found: dict[str, list[Ref]] = {}
    for ref in drawing.board.tagged(tag):
        if ref not in drawing.spoils and drawing.board[ref]:
            found.setdefault(drawing.board.steps[ref].about, []).append(ref)
    return found


def spoiled_drawings(drawing: HandDrawing, truth: Solved, chosen: Scales) -> list[Spoiled]:
    """One mistake more than `drawing` has. `chosen` are the scales that were stated, not assumed."""
    found = [*_drive(drawing, truth, chosen), *_components(drawing), *_rubbing(drawing)]
    found += [*_images(drawing), *_ratios(drawing)]
    if truth.mechanism.loading:
        found += _loads(drawing)
    if drawing.solved is truth and not drawing.spoils:
        found += _poses(drawing)
    return found


def _drive(drawing: HandDrawing, truth: Solved, chosen: Scales) -> Iterator[Spoiled]:
    speeds, accelerations = _occurrences(drawing, "drive-speed"), _occurrences(drawing, "drive-acceleration")
    drives = truth.mechanism.drives

    def spoil(mistake: str, lesson: str, refs: list[Ref], factor: float, weight: float = 1.0) -> Spoiled:
        named = Mistake(mistake, lesson, _first(drawing.solved, refs), weight)
        return Spoiled(named, drawing.spoiled(dict.fromkeys(refs, _times(factor))))

    for group in [drives, *([(drive,) for drive in drives] if len(drives) > 1 else [])]:
        speed = [ref for drive in group for ref in speeds.get(drive.body, ())]
        acceleration = [ref for drive in group for ref in accelerations.get(drive.body, ())]
        if speed:
            yield spoil("wrong-sense", lessons.DRIVE_REVERSED, speed, -1, 0.5)
        if speed and acceleration:
            yield spoil("wrong-sense", lessons.DRIVE_REVERSED, speed + acceleration, -1, 0.5)
        if acceleration:
            yield spoil("wrong-sense", lessons.ACCELERATION_REVERSED, acceleration, -1, 0.3)
            yield spoil("drive-acceleration-ignored", lessons.ACCELERATION_IGNORED, acceleration, 0)
        typed = [drive for drive in group if drive.speed_unit in _PER_RADIAN and drive.body in speeds]
        if typed:
            unit = typed[0].speed_unit
            factors = {ref: _PER_RADIAN[drive.speed_unit] for drive in typed for ref in speeds[drive.body]}
            # Polygons of another size are drawn to other scales.
            scales = {}
            for view, scale in drawing.scales.items():
                suited = scale * _PER_RADIAN[unit] ** _POWERS.get(view, 0)
                scales[view] = max(scale, min(chosen[view], suited)) if view in chosen else suited
            mistake = Mistake(
                "rpm-as-rad", lessons.speed_unconverted(unit), _first(drawing.solved, factors), 2.0
            )
            mistaken = drawing.spoiled({ref: _times(by) for ref, by in factors.items()}, scales)
            yield Spoiled(mistake, mistaken, "" if "velocity" in chosen else "drawn")


def _components(drawing: HandDrawing) -> Iterator[Spoiled]:
    driven = {drive.body for drive in drawing.solved.mechanism.drives}
    for tag in ("coriolis", "radial"):
        steps = _occurrences(drawing, tag)
        # Few forget the crank's radial component, which is usually all there is to start from.
        groups: dict[tuple[str, ...], float] = {(about,): 0.1 if about in driven else 1.0 for about in steps}
        groups.setdefault(tuple(about for about in steps if about not in driven), 1.0)
        groups.setdefault(tuple(steps), 0.15 if tag == "radial" else 1.0)
        for abouts, weight in groups.items():
            refs = [ref for about in abouts for ref in steps[about]]
            for fault, factor in (("omitted", 0.0), ("reversed", -1.0), ("halved", 0.5)):
                mistake = f"{tag}-{fault}"
                if refs and mistake in lessons.COMPONENTS:
                    lesson = lessons.component(mistake, abouts)
                    yield Spoiled(
                        Mistake(mistake, lesson, _first(drawing.solved, refs), weight),
                        drawing.spoiled(dict.fromkeys(refs, _times(factor))),
                        tag if fault != "halved" else "",
                    )


def _loads(drawing: HandDrawing) -> Iterator[Spoiled]:
    from kinedraft.marking.loads import load_mistakes

    for known in load_mistakes(drawing.solved):
        steps = _occurrences(drawing, known.tag)
        groups = {tuple(steps): 1.0} | {(link,): 0.3 for link in steps if known.singly and len(steps) > 1}
        for links, weight in groups.items() if steps else ():
            refs = [ref for link in links for ref in steps[link]]
            lesson = known.lesson if len(links) == len(steps) else f"For {links[0]}: {known.lesson}"
            mistake = Mistake(known.id, lesson, _first(drawing.solved, refs), weight * known.weight)
            yield Spoiled(mistake, drawing.spoiled(dict.fromkeys(refs, _times(known.factor))))


def _images(drawing: HandDrawing) -> Iterator[Spoiled]:
    """A point found by proportion along a link's image, with the proportion upside down."""
    board, solved = drawing.board, drawing.solved

    def inverted(ref: Ref) -> Spoil:
        def spoil(_: Value, values: list[Value]) -> Value:
            start, end, point, *images = (values[source] for source in board.steps[ref].inputs)
            return use.SIMILAR.apply(start, point, end, *images)

        return spoil

    polygons = [polygon for polygon in (solved.velocity, solved.acceleration) if polygon]
    for node, name in polygons[0].names.items() if polygons else ():
        point = f"{name.point}{name.on or ''}"
        refs = [polygon.images[node] for polygon in polygons if node in polygon.images]
        refs = [r for r in refs if board.steps[r].instrument is use.SIMILAR and r not in drawing.spoils]
        refs = [ref for ref in refs if _in_line(*(board[source] for source in board.steps[ref].inputs[:3]))]
        for group in dict.fromkeys([tuple(refs), *((ref,) for ref in refs)] if refs else []):
            mistake = Mistake("ratio-inverted", lessons.image_inverted(point), _first(solved, group), 0.3)
            yield Spoiled(mistake, drawing.spoiled({ref: inverted(ref) for ref in group}))


def _ratios(drawing: HandDrawing) -> Iterator[Spoiled]:
    """An angular velocity found from two distances between centres, or on Klein's figure, swapped."""
    board = drawing.board

    def inverted(ref: Ref) -> Spoil:
        _, above, below = board.steps[ref].inputs
        return lambda value, values: value * abs(quotient(values[below], values[above])) ** 2

    for link, refs in _occurrences(drawing, "ratio").items():
        if link:
            mistake = Mistake("ratio-inverted", lessons.INVERTED["omega"], _first(drawing.solved, refs))
            yield Spoiled(mistake, drawing.spoiled({ref: inverted(ref) for ref in refs}))


def _in_line(start: complex, end: complex, point: complex) -> bool:
    ratio = quotient(point - start, end - start)
    return bool(abs(ratio.imag) < 1e-9 < abs(ratio.real))


def _rubbing(drawing: HandDrawing) -> Iterator[Spoiled]:
    board = drawing.board

    def wrong_sign(ref: Ref) -> Spoil:
        radius, *omegas = board.steps[ref].inputs
        first, second = min(omegas, key=board.__getitem__), max(omegas, key=board.__getitem__)
        return lambda _, values: values[radius] * abs(values[first] + values[second])

    for ref in board.tagged("rub"):
        if ref not in drawing.spoils:
            pin = board.steps[ref].about
            # On a slider-crank the other assembly gives the same sum, but far fewer students draw that.
            mistake = Mistake("rubbing-sign", lessons.rubbing_sign(pin), place_of(board, ref), 10.0)
            yield Spoiled(mistake, drawing.spoiled({ref: wrong_sign(ref)}))


def _poses(drawing: HandDrawing) -> Iterator[Spoiled]:
    centres, assemblies = other_poses(drawing.solved)
    for pose in centres:
        mistake = Mistake("wrong-dead-centre", lessons.DEAD_CENTRE, pose.place, 1.0 if pose.invited else 0.5)
        yield Spoiled(mistake, HandDrawing(pose.solved, drawing.scales, drawing.rules))
    # Where the angle is from a dead centre, a piston on the other side of the shaft is this same mistake.
    pistons = {pose.point for pose in centres if pose.invited}
    for pose in assemblies:
        weight = 0.05 if pose.point in pistons else 1.0
        mistake = Mistake("other-assembly", lessons.other_assembly(pose.point), pose.place, weight)
        yield Spoiled(mistake, HandDrawing(pose.solved, drawing.scales, drawing.rules))


class Misreadings:
    """The mistakes that leave the drawing alone and change a number on its way to the answer."""

    def __init__(self, solved: Solved) -> None:
        self.solved = solved
        inches = solved.mechanism.unit[0] in ("in", "ft")
        self._known: dict[Target, list[Misreading]] = {}
        self._factors = [
            Misreading(Mistake("unit-factor", lessons.unit_factor(by, cause), None, weight), _by(by), True)
            for factor, weight, cause in _FACTORS
            if inches or "feet" not in cause
            for by in (factor, 1 / factor)
        ]

    def of(self, target: Target) -> list[Misreading]:
        if target not in self._known:
            self._known[target] = list(self._find(target))
        return self._known[target]

    def _find(self, target: Target) -> Iterator[Misreading]:
        dimension, drives = target.dimension, self.solved.mechanism.drives
        if dimension == "ratio" and target.kind in lessons.INVERTED:
            yield Misreading(
                Mistake("ratio-inverted", lessons.INVERTED[target.kind]), lambda value: 1 / value
            )
        if dimension in ("ratio", "count"):
            return
        if dimension not in ("length", "time"):
            yield Misreading(Mistake("wrong-sense", lessons.SENSE_MISREAD), _by(-1))
        if dimension == "angle":
            for by in (math.pi / 180, 180 / math.pi):
                yield Misreading(
                    Mistake("unit-factor", lessons.unit_factor(by, "degrees and radians")), _by(by)
                )
            return
        yield from self._factors
        if dimension == "angular velocity":
            yield Misreading(
                Mistake("unit-factor", lessons.unit_factor(1 / _RPM, "rad/s and rpm")), _by(1 / _RPM)
            )
        in_rpm = any(drive.speed_unit == "rpm" for drive in drives)
        if target.quantity and (dimension == "angular velocity" or (in_rpm and dimension in _POWERS)):
            yield Misreading(
                Mistake("rpm-as-rad", lessons.RPM_IN_ONE, None, 1.5), _by(_RPM ** _POWERS[dimension])
            )
        if target.quantity and (given := self._given_with(target.quantity)):
            mistake = Mistake("ratio-inverted", lessons.INVERTED[target.kind], None, 0.3)
            yield Misreading(mistake, lambda value: value * (given / abs(value)) ** 2)

    def _given_with(self, quantity: Quantity) -> float:
        """The known speed that the quantity is found from by one ratio of distances, if there is one."""
        mechanism = self.solved.mechanism
        if len(mechanism.drives) != 1:
            return 0.0
        crank = mechanism.bodies[mechanism.drives[0].body]
        if quantity.kind == "omega":
            return abs(self.solved.exact.bodies[crank.name].omega)
        if quantity.kind != "v" or quantity.other or quantity.sites:
            return 0.0
        links = [mechanism.bodies[body] for body in mechanism.carriers[quantity.of or ""]]
        pins = (point for link in links for point in link.points if point in crank.points)
        return max((abs(self.solved.exact.points[pin].velocity) for pin in pins), default=0.0)
