"""Forces, couples and lever arms, drawn where they act. These arrows show direction, and not size."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import takewhile

from kinedraft.board.board import Board
from kinedraft.board.geometry import cross, dot
from kinedraft.mechanism.loads import Load, PointLoad
from kinedraft.methods.forces.records import Force, ForceRole, LeverArm
from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.drawing.dimensions import angular_dimension, dimension_line, extension_line
from kinedraft.sheets.drawing.figure import PIN, Figure
from kinedraft.sheets.linkage.data import degrees
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import LEAST_SIDE
from kinedraft.sheets.style import LABEL, Style
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import Units
from kinedraft.units.scales import round_scales

ARROW = 12.0  # millimetres
_SLOPING = 21.0  # the length of one that has its angle marked
_COUPLE = 6.5  # the radius of its arc
_HEAD = 3.8  # of a couple, whose sense only this shows
_ALL_ROUND = tuple(cmath.rect(1, math.pi / 2 + turn * math.pi / 4) for turn in (0, 4, 1, -1, 2, -2, 3, -3))
_OVERRUN = 2.5
_BESIDE = 2.2
_ALONG = 0.25  # radians within which two arrows from one point would run together


def scale_for(side: float, most: float) -> float:
    """A round scale that draws a longer side between the least that can be measured and about `most` mm."""
    fitting = list(takewhile(lambda scale: side / scale >= LEAST_SIDE, round_scales(side / most, True)))
    return next(
        (s for s in fitting if round_scale(s) == s and side / s > 0.62 * most),
        fitting[0] if fitting else round_scale(side / most / 1.3),
    )


def force_scale(units: Units, side: float, most: float) -> float:
    """The same for a force, so that it is round in the sheet's own units: 1 in = 500 lbf."""
    per_thousandth = units.unit("force")[1] * 1000 / units.paper[1] if units.inch else 1.0
    return scale_for(side / per_thousandth, most) * per_thousandth


def pen_of(style: Style, role: ForceRole) -> Pen:
    if role == "inertia":
        return Pen("result", 0.5, style.red, (1.7, 0.8))
    if role == "load":
        return Pen("result", 0.5, style.red)
    return {"found": style.result, "component": style.result._replace(width=0.35)}.get(
        role, Pen("component", 0.5)
    )


def pointing_of(board: Board, force: Force) -> complex:
    assert force.line is not None
    return complex(board[force.line].direction) * math.copysign(1, board[force.size])


def clearance(pose: Pose, body: str, at: complex, way: complex) -> float:
    """How many millimetres from its point an arrow starts: at the edge of a block, or of a pin."""
    mechanism = pose.mechanism
    for slider in mechanism.sliders.values():
        boxed = slider.block == body and mechanism.bodies[slider.guide].kind != "cylinder"
        if boxed and abs(pose.points[slider.pin] - at) < 1e-9 * mechanism.size:
            own = way / pose.frames[body].turn
            return 0.25 + 1 / max(abs(own.real) / BLOCK.real, abs(own.imag) / BLOCK.imag)
    return PIN


def middle_of(pose: Pose, body: str) -> complex:
    """A link's middle, or a block's pin."""
    corners = pose.outline(own := pose.mechanism.bodies[body])
    return pose.points[next(iter(own.points))] if own.kind == "block" else sum(corners) / len(corners)


class ForceInker:
    """Puts each arrow on the clearer side of its point, and side by side where they share a line."""

    def __init__(self, figure: Figure, board: Board, method: str, loads: Iterable[Load] = ()) -> None:
        """Those of the `loads` that are given by a slope have it marked."""
        self._slopes = [load.way for load in loads if isinstance(load, PointLoad) and load.slope]
        self.figure, self.board, self.method = figure, board, method
        self._taken: list[tuple[complex, complex]] = []  # each arrow's point, and the side that it lies on
        self._circled: list[complex] = []

    def on_body(
        self, pose: Pose, force: Force, words: Words, shift: complex = 0j, middle: complex | None = None
    ) -> None:
        at, clear = complex(self.board[force.at]), PIN
        if force.line is not None:
            clear = clearance(pose, force.body, at, pointing_of(self.board, force))
        elif force.role == "load":
            self.figure.tag = Tag(self.method, force.step)
            self.couple_on(pose, force.body, float(self.board[force.size]), words, shift)
            return
        elif force.role == "found":
            clear += 4.5 + 2.0 * (pose.mechanism.bodies[force.body].kind == "block")  # room for a letter
            middle = middle_of(pose, force.body) + shift
        self.force(force, words, shift, middle, clear)

    def force(
        self,
        force: Force,
        words: Words,
        shift: complex = 0j,
        middle: complex | None = None,
        clear: float = PIN,
    ) -> None:
        """Arrows keep away from the body's `middle`, and `clear` of the point's symbol."""
        at, pen = complex(self.board[force.at]) + shift, pen_of(self.figure.style, force.role)
        self.figure.tag = Tag(self.method, force.step)
        if force.line is None:
            self.couple(
                at,
                float(self.board[force.size]),
                words,
                pen,
                clear,
                middle if force.role == "found" else None,
            )
        else:
            self.arrow(at, pointing_of(self.board, force), words, pen, middle, clear)

    def arrow(
        self, at: complex, way: complex, words: Words, pen: Pen, middle: complex | None, clear: float
    ) -> None:
        figure = self.figure

        def before(side: complex) -> list[complex]:
            near = (other for place, other in self._taken if abs(place - at) < figure.mm(2.0))
            return [other for other in near if abs(other - side) < _ALONG]

        def crowding(side: complex) -> float:
            lines = figure.crossings(
                at + side * figure.mm(clear + 3), at + side * figure.mm(clear + ARROW), 0.8, thin=0.8
            )
            reach = (at + side * figure.mm(clear + far) for far in (0.7 * ARROW, ARROW))
            lines += min(figure.crossings(next(reach), next(reach), 3.0, thin=0.0), 1.0)  # along a link
            inwards = (
                dot(side, middle - at) / abs(middle - at)
                if middle is not None and abs(middle - at) > figure.mm(1)
                else 0.0
            )
            return 0.8 * len(before(side)) + min(lines, 2.0) + 0.4 * inwards - 0.1 * (side == way)

        side = min((way, -way), key=crowding)
        rank = len(others := before(side))
        # It stands on the side of the first arrow that it leans to, so that the two do not cross.
        lean = -1 if others and cross(others[0], side) > 1e-9 else 1
        aside = 1j * lean * (-1) ** rank * _BESIDE * math.ceil(rank / 2)
        near = at + side * figure.mm(1) * (clear + aside)
        sloping = not rank and any(abs(cross(way, slope)) < 1e-9 for slope in self._slopes)
        far = near + side * figure.mm(_SLOPING if sloping else ARROW + 5.0 * rank)
        if sloping:
            self._mark_slope(at, side, clear)
        self._taken.append((at, side))
        figure.arrow(*((near, far) if side == way else (far, near)), pen)
        places = [
            (place, turn * side)
            for place in (far - side * figure.mm(3), (near + far) / 2)
            for turn in (1j, -1j)
        ]
        figure.label(far, words, size=LABEL, colour=pen.colour, towards=side, elsewhere=places)

    def _mark_slope(self, at: complex, side: complex, clear: float) -> None:
        """To the horizontal, as the statement gives it."""
        figure, level, radius = self.figure, complex(math.copysign(1, side.real)), clear + 0.55 * _SLOPING
        sweep = cmath.phase(side / level)
        extension_line(figure, at, at + level * figure.mm(radius + 1), clear + 0.8)
        angular_dimension(figure, at, cmath.phase(level), sweep, degrees(abs(sweep)), radius, both=True)

    def couple_on(self, pose: Pose, body: str, torque: float, words: Words, shift: complex = 0j) -> None:
        """A given couple is drawn about the middle of its link. On a bar it crosses the bar."""
        ends, pen = pose.outline(pose.mechanism.bodies[body]), pen_of(self.figure.style, "load")
        at, pivot = middle_of(pose, body), pose.pivot(body)
        if len(ends) != 2 or abs(ends[1] - ends[0]) < self.figure.mm(3 * _COUPLE):
            self.couple(at + shift, torque, words, pen, PIN)
            return
        if pivot:
            # On the pivot's side of its centre, the arrow would seem to turn the bar the other way.
            ends = [max(ends, key=lambda end: abs(end - pose.points[pivot]))]
        ways = [(end - at) / abs(end - at) for end in ends]
        self.couple(at + shift, torque, words, pen, PIN, pose.middle + shift, ways)

    def couple(
        self,
        at: complex,
        torque: float,
        words: Words,
        pen: Pen,
        clear: float,
        shun: complex | None = None,
        ways: Sequence[complex] = _ALL_ROUND,
    ) -> None:
        """It lies in one of the `ways` from its centre, away from `shun`, where a crank has its angle."""
        figure = self.figure
        link = (shun - at) / abs(shun - at) if shun is not None and abs(shun - at) > figure.mm(1) else 0j
        radius = max(_COUPLE, clear + 3.5) + 3.0 * sum(
            abs(at - other) < figure.mm(4) for other in self._circled
        )
        self._circled.append(at)

        def crowding(way: complex) -> float:
            rim = [at + way * cmath.rect(figure.mm(radius + 1), turn) for turn in (-1.1, 0.0, 1.1)]
            beyond = figure.crossings(rim[1], rim[1] + way * figure.mm(7), 2.5)
            on = figure.crossings(rim[0], rim[1], 1.0) + figure.crossings(rim[1], rim[2], 1.0)
            return on + beyond + 3.0 * max(float(dot(way, link)) + 0.5, 0.0)

        way = min(ways, key=crowding)
        sweep = math.copysign(2.0, torque)
        start, head = cmath.phase(way) - sweep / 2, math.copysign(_HEAD / radius, torque)
        figure.arc(at, figure.mm(radius), start, sweep - 0.8 * head, pen)
        neck, tip = (at + cmath.rect(figure.mm(radius), start + sweep - back) for back in (head, 0.0))
        figure.head(tip, tip - neck, pen, _HEAD)
        places = [
            (at + w * figure.mm(radius), w)
            for w in (way * cmath.rect(1, t) for t in (0, 0.6, -0.6, 1.1, -1.1))
        ]
        if ways is not _ALL_ROUND:
            # Across a bar, the words stand off an end of the arc: the outer one, if there is room.
            sides = sorted((1j, -1j), key=lambda side: float(dot(way * side, link)))
            places = [
                (at + way * cmath.rect(figure.mm(radius + 1.5), 1.15 * side.imag), way * side)
                for side in sides
            ]
        (place, side), *others = places
        figure.label(place, words, size=LABEL, colour=pen.colour, towards=side, elsewhere=others)

    def arms(self, arms: Iterable[tuple[LeverArm, complex]]) -> None:
        """Each with the shift of its body. One that lies along an earlier one is set off beside it."""
        figure, drawn = self.figure, list[tuple[complex, complex]]()
        for arm, shift in sorted(
            arms, key=lambda each: abs(self.board[each[0].foot] - self.board[each[0].centre])
        ):
            centre, foot, at = (complex(self.board[ref]) + shift for ref in (arm.centre, arm.foot, arm.at))
            figure.tag, way = Tag(self.method, arm.step), (foot - centre) / abs(foot - centre)
            under = sum(
                abs(start - centre) < figure.mm(0.5) and abs(other - way) < 0.12 for start, other in drawn
            )
            drawn.append((centre, way))
            aside = 1j * way * figure.mm(5.0 * under) * (-1 if cross(way, at - foot) > 0 else 1)
            self.produce(at, foot + aside)
            if under:
                self.produce(centre, centre + aside)
            figure.right_angle(
                foot + aside,
                centre + aside,
                at if abs(at - foot) > figure.mm(0.1) else foot + 1j * (foot - centre),
            )
            dimension_line(figure, centre + aside, foot + aside, arm.symbol, foot - at)

    def produce(self, start: complex, end: complex) -> None:
        """A line of action, from its force to a little past a point."""
        if abs(end - start) > self.figure.mm(0.1):
            past = (end - start) / abs(end - start) * self.figure.mm(_OVERRUN)
            self.figure.line((start, end + past), self.figure.style.construction)
