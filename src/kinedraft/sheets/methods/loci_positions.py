"""What a figure of loci shows of the linkage in its numbered positions. More would hide the curves."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from kinedraft.board.facts import Fact, Name, Span, listed, phrase
from kinedraft.mechanism.model import GROUND, BodyLine, Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.faint import faint_pen
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import lines_cross, nearest_on
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.text.rich import Piece
from kinedraft.solution.loci import METHOD, Loci, Locus

_PAST = 0.06  # radians that the arc of a pin runs past its marks
_BESIDE = 7.0  # millimetres from a curve, within which the driven point's number keeps to the far side
_BY_A_MARK = 4.5  # millimetres
_HEMMING = 5  # so many lines as near as that leave a mark no room for its number
_NUMBERED = 1.8  # millimetres between the places of a rocker's pin, if they are to have numbers
_TOGETHER = 1.5  # millimetres within which positions share one label

Stretch = tuple[complex, complex]


class NumberedPositions:
    """The driven point, the pins of each link that carries a tracing point, and one line for that link."""

    def __init__(self, context: SheetContext, record: Loci) -> None:
        mechanism = self.mechanism = context.solved.mechanism
        self.loci, self.poses = record.loci, [Pose(mechanism, frames) for frames in record.positions]
        self.steps = record.steps
        self.driven = [_driven_point(mechanism, frames) for frames in record.positions]
        self.pins = {
            point: [pose.points[point] for pose in self.poses]
            for locus in record.loci
            for point in mechanism.bodies[locus.body].points
            if self._is_joint(point) and point not in mechanism.ground.points
        }
        self.sliding = [s.pin for s in mechanism.sliders.values() if s.guide == GROUND and s.pin in self.pins]
        self.pivots = {point: pivot for point in self.pins if (pivot := _pivot_of(mechanism, point))}
        pivot = self.poses[0].pivot(mechanism.drives[0].body) if context.solved.cycle.full_turn else None
        self.shaft = self.poses[0].points[pivot] if pivot else None

    def _is_joint(self, point: str) -> bool:
        return bool(self.mechanism.carriers[point][1:]) or any(
            disc.centre == point for disc in self.mechanism.discs.values()
        )

    def _is_driven(self, places: Sequence[complex]) -> bool:
        gaps = (abs(place - other) for place, other in zip(places, self.driven, strict=True))
        return max(gaps) <= 1e-9 * self.mechanism.size

    def extent(self) -> list[complex]:
        places = self.driven + [at for places in self.pins.values() for at in places]
        if self.shaft is not None:
            places += [self.shaft + abs(self.driven[0] - self.shaft) * way for way in (1, 1j, -1, -1j)]
        return places

    def draw_lines(self, figure: Figure) -> None:
        style, figure.tag = figure.style, UNTAGGED
        if self.shaft is not None:
            figure.circle(self.shaft, abs(self.driven[0] - self.shaft), style.centre)
        for contact in self.mechanism.contacts:
            if isinstance(contact.against, BodyLine) and contact.against.body == GROUND:
                figure.line(_longest([pose.touch(contact)[0] for pose in self.poses]), style.symbol)
        figure.tag = Tag(METHOD, self.steps[-2])
        for line in (line for locus in self.loci for line in self._carrying_lines(figure, locus)):
            figure.line(line, faint_pen(style))
        for point, pivot in self.pivots.items():
            if self.shaft is None or not self._is_driven(self.pins[point]):
                figure.arc(*_arc_through(self.poses[0].points[pivot], self.pins[point]), style.centre)
        for point in self.sliding:
            figure.line(_longest(self.pins[point]), style.centre)

    def draw_marks(self, figure: Figure, numbering: PlaceNumbers) -> None:
        figure.tag = Tag(METHOD, self.steps[-2])
        # A mark that no line reaches could not be told from the next.
        ends = {end for locus in self.loci for line in self._carrying_lines(figure, locus) for end in line}
        for place in (at for point in (*self.pivots, *self.sliding) for at in self.pins[point] if at in ends):
            figure.dot(place, colour=figure.style.grey)
        for point in self.pivots:
            places = self.pins[point]
            closest = min(abs(one - other) for one, other in combinations(places, 2))
            traced = any(locus.point == point for locus in self.loci)
            if not (traced or self._is_driven(places)) and closest > figure.mm(_NUMBERED):
                pivot = self.poses[0].points[self.pivots[point]]
                numbering.add(places, figure.style.grey, {at: at - pivot for at in places})
        figure.tag = Tag(METHOD, self.steps[0])
        # The places of a block that the drive only turns against lie out of order along its guide.
        turned = [] if self.mechanism.drives[0].slider else [self.pins[point] for point in self.sliding]
        if not any(map(self._is_driven, [*turned, *(locus.places for locus in self.loci)])):
            curves = np.concatenate([locus.path for locus in self.loci])
            gaps = {at: complex(at - curves[np.abs(curves - at).argmin()]) for at in self.driven}
            away = {at: gap for at, gap in gaps.items() if abs(gap) < figure.mm(_BESIDE)}
            # Among the curve's own numbers these must differ by more than their colour.
            numbering.add(self.driven, figure.style.grey, away, "′" if away else "")

    def notes(self, figure: Figure) -> Iterator[Fact]:
        for locus in self.loci:
            if (lines := self._carrying_lines(figure, locus)) and (first := self._first_pin(locus)):
                count = len(locus.places)
                shown = range(1, count + 1, 1 if len(lines) == count else count // 4)
                which = (
                    phrase("positions {}", listed([*map(str, shown)])) if shown.step > 1 else "each position"
                )
                yield phrase("The thin lines show {} in {}.", Span(Name(first), Name(locus.point)), which)

    def _first_pin(self, locus: Locus) -> str | None:
        pins = (point for point in self.mechanism.bodies[locus.body].points if point != locus.point)
        return next((point for point in pins if point in self.pins), None)

    def _carrying_lines(self, figure: Figure, locus: Locus) -> list[Stretch]:
        """From the link's first pin to the tracing point: in each position, or each quarter if crowded."""
        first = self._first_pin(locus)
        lines = list(zip(self.pins[first], locus.places, strict=True)) if first else []
        passing = (
            sum(
                end != at and abs(nearest_on(start, end, at) - at) < figure.mm(_BY_A_MARK)
                for start, end in lines
            )
            for at in locus.places
        )
        crossings = sum(lines_cross(*pair) for pair in combinations(lines, 2))
        crowded = crossings > len(lines) or max(passing) >= _HEMMING
        return lines[:: len(lines) // 4] if crowded else lines


class PlaceNumbers:
    """A number that falls on a point of the linkage, as it is drawn, is the subscript of its letter."""

    def __init__(self, figure: Figure, points: Mapping[str, complex]) -> None:
        self.figure, self.points = figure, points
        self.subscripts: dict[str, str] = {}

    def add(
        self,
        places: Sequence[complex],
        colour: str,
        sides: Mapping[complex, complex] | None = None,
        prime: str = "",
    ) -> None:
        """The numbers stand outside the ring of places, or on the `sides` given for some of them."""
        figure, middle = self.figure, sum(places) / len(places)
        groups: list[tuple[complex, list[int]]] = []
        for number, place in enumerate(places, 1):
            figure.dot(place, colour=colour)
            group = next((group for group in groups if abs(group[0] - place) < figure.mm(_TOGETHER)), None)
            if group is None:
                groups.append(group := (place, []))
            group[1].append(number)
        for place, numbers in groups:
            words = ", ".join(map(str, numbers))
            under = [point for point, at in self.points.items() if abs(at - place) < figure.mm(1e-4)]
            self.subscripts |= dict.fromkeys(under, words)
            if not under:
                side = (sides or {}).get(place) or place - middle
                figure.label(
                    place, words.replace(",", f"{prime},") + prime, colour=colour, towards=side, clear=0.7
                )

    def letter(self, blocks: Collection[str], fixed: Collection[str]) -> None:
        """If the linkage is drawn in its first position, every point that moves has that number."""
        first = "1" * any(words.split(",")[0] == "1" for words in self.subscripts.values())
        for point, at in self.points.items():
            name = self.figure.spell.rich(Name(point))
            number = self.subscripts.get(point, "" if point in fixed else first)
            name += (Piece("", sub=(Piece(number),)),) if number else ()
            self.figure.dot(at, name, clear=BLOCK.imag * (point in blocks))


def _longest(places: Sequence[complex]) -> Stretch:
    return max(combinations(places, 2), key=lambda ends: abs(ends[1] - ends[0]))


def _driven_point(mechanism: Mechanism, frames: Frames) -> complex:
    body = mechanism.bodies[mechanism.drives[0].body]
    moving = [local for point, local in body.points.items() if point not in mechanism.ground.points]
    return frames[body.name].place(moving[0] if moving else complex(mechanism.size / 2))


def _pivot_of(mechanism: Mechanism, pin: str) -> str | None:
    """The fixed point that a pin goes round, if there is one."""
    points = (point for body in mechanism.carriers[pin] for point in mechanism.bodies[body].points)
    return next((point for point in points if point in mechanism.ground.points), None)


def _arc_through(centre: complex, places: Sequence[complex]) -> tuple[complex, float, float, float]:
    """Its centre, radius, start and sweep. It is a whole circle where the places go right round."""
    angles = np.unwrap(np.angle(np.array([*places, places[0]]) - centre))
    sweep = min(float(np.ptp(angles)) + 2 * _PAST, math.tau)
    return centre, abs(places[0] - centre), float(angles.min()) - _PAST, sweep
