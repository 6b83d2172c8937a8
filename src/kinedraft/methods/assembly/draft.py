"""A space diagram part drawn, and the moves that leave the draughtsman no choice."""

from __future__ import annotations

import cmath
import copy
import math
from dataclasses import dataclass
from itertools import combinations

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Fact, Name, Ref, Span, listed, phrase, sized, turned_from
from kinedraft.board.geometry import Line, turn, unit
from kinedraft.board.marks import Dot
from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.naming import link_quantity
from kinedraft.methods.chain import Slide, is_named, lower_chain, track_words

_FOLDED = 1e4
_WELD = use.reckoning(
    "weld", lambda origin, direction, position, local: origin + direction * (position + local)
)
_BACK = use.reckoning("back to the axis", lambda span: unit(span).conjugate())
_TURNED = use.Instrument(
    "turned", "protractor", lambda line, by, angle: Line(line.point, line.direction * by * turn(angle))
)


@dataclass
class RigidPart:
    """A body, with the blocks whose positions on it are given: they are drawn as one."""

    root: str
    local: dict[str, Ref]  # each point in the root's axes
    turns: dict[str, complex]  # each body's +x in the root's axes


@dataclass(frozen=True)
class Tie:
    """The second body's +x is the first's, turned by a fixed unit vector and then by a given angle."""

    first: str
    second: str
    by: complex
    angle: Ref | None = None
    line: Fact = ""  # the line that the angle is stated for
    reference: Fact = "the +x axis"
    typed: str = ""  # the angle as the problem words it, if that is from some other line


def span(start: str, end: str) -> Span:
    return Span(Name(start), Name(end))


class Draft:
    """The points and link directions found so far. A fork tries one side of a choice."""

    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        self.chain = lower_chain(mechanism)
        self.board = board = Board()
        self.points: dict[str, Ref] = {}
        self.axes: dict[str, Ref] = {}
        self.placed = {GROUND}  # the roots of the parts that are fully drawn
        self.traced = False
        self.folds = 0  # points that lie for good on another, where [near] does not ask for that
        self.notices: tuple[str, ...] = ()
        self.tolerance = 1e-9 * mechanism.size

        board.begin("space")
        self.one = board.given(1 + 0j)
        self.axes[GROUND] = board.given(Line(0j, 1 + 0j))
        self.part_of = {
            name: RigidPart(
                name, {point: board.given(place) for point, place in shape.items()}, {name: 1 + 0j}
            )
            for name, shape in self.chain.bodies.items()
        }
        self.ties = [Tie(slide.guide, slide.block, slide.direction) for slide in self.chain.slides]
        self.conditions = tuple(self._take(condition) for condition in mechanism.pose)
        self.slides = self._weld()
        self.parts = [part for name, part in self.part_of.items() if part.root == name]
        self.parts_at: dict[str, list[RigidPart]] = {}
        for part in self.parts:
            for point in part.local:
                self.parts_at.setdefault(point, []).append(part)
        self._plot()

    def fork(self) -> Draft:
        other = copy.copy(self)
        other.board = self.board.copy()
        other.points, other.axes, other.placed = dict(self.points), dict(self.axes), set(self.placed)
        return other

    def _take(self, condition: AngleIs | PositionIs | PointIs) -> Ref:
        if isinstance(condition, PointIs):
            return self.board.given(condition.at, "pose", condition.point)
        if isinstance(condition, PositionIs):
            position = self.board.given(condition.position, "pose", condition.slider)
            for swivel in self.chain.swivels:
                if swivel.name == condition.slider:
                    angle = self.board.do(use.QUOTIENT, position, self.board.given(swivel.radius))
                    radius = span(swivel.centre, swivel.pin)
                    base = Tie.reference if swivel.guide == GROUND else swivel.guide
                    self.ties.append(Tie(swivel.guide, swivel.block, 1j, angle, radius, base))
            return position
        bodies = self.mechanism.bodies
        by = bodies[condition.reference].direction(condition.reference_start, condition.reference_end)
        by /= bodies[condition.body].direction(condition.start, condition.end)
        angle = self.board.given(condition.angle, "pose", condition.body)
        line: Fact = (
            span(condition.start, condition.end) if condition.start and condition.end else condition.body
        )
        reference: Fact = Tie.reference if condition.reference == GROUND else condition.reference
        if condition.reference_start and condition.reference_end:
            reference = span(condition.reference_start, condition.reference_end)
        self.ties.append(
            Tie(condition.reference, condition.body, by, angle, line, reference, condition.typed)
        )
        return angle

    def _weld(self) -> list[Slide]:
        """Fix each block whose position is given to its guide. Returns the slides that stay free."""
        given = zip(self.mechanism.pose, self.conditions, strict=True)
        positions = {c.slider: ref for c, ref in given if isinstance(c, PositionIs)}
        waiting = [slide for slide in self.chain.slides if slide.name in positions]
        while waiting:
            blocks = {slide.block for slide in waiting}
            slide = next((s for s in waiting if s.guide not in blocks), waiting[0])
            waiting.remove(slide)
            part = self.part_of[slide.guide]
            part.turns[slide.block] = part.turns[slide.guide] * slide.direction
            track = (
                part.local[slide.origin],
                self.board.given(part.turns[slide.block]),
                positions[slide.name],
            )
            for point, local in self.part_of[slide.block].local.items():
                part.local.setdefault(point, self.board.do(_WELD, *track, local))
            self.part_of[slide.block] = part
        return [slide for slide in self.chain.slides if slide.name not in positions]

    def _plot(self) -> None:
        board, ground = self.board, self.part_of[GROUND]
        for point, place in ground.local.items():
            self.points[point] = board.do(use.PLOT, place)
        fixed: list[Fact] = [Name(point) for point in self.chain.bodies[GROUND] if is_named(point)]
        if fixed:
            board.say(f"Mark the fixed point{'s' if len(fixed) > 1 else ''} {{}}.", listed(fixed))
        if guides := [
            track_words(self.mechanism, self.chain, s) for s in self.chain.slides if s.guide == GROUND
        ]:
            board.say("Draw {}.", listed(guides))
        posed: list[Fact] = []
        for condition, ref in zip(self.mechanism.pose, self.conditions, strict=True):
            if isinstance(condition, PointIs) and condition.point not in self.points:
                self.points[condition.point] = board.do(use.PLOT, ref)
                posed.append(Name(condition.point))
            elif isinstance(condition, PositionIs):
                slider = self.mechanism.sliders[condition.slider]
                if self.part_of[slider.block] is ground:
                    board.say(
                        "Mark {} on its guide, at {}.", Name(slider.pin), Amount(ref, "length", signed=True)
                    )
        if posed:
            board.say("Plot {} from the coordinates given.", listed(posed))
        for point in self.chain.bodies[GROUND]:
            if is_named(point) and point not in self.mechanism.carriers:
                board.mark(Dot(self.points[point], Name(point)))

    def known(self, part: RigidPart) -> list[str]:
        return [point for point in part.local if point in self.points]

    def reach(self, part: RigidPart, start: str, end: str) -> Ref:
        """From one point of a part to another, in its own axes."""
        return self.board.do(use.DIFFERENCE, part.local[end], part.local[start])

    def apart(self, part: RigidPart, start: str, end: str) -> float:
        return float(abs(self.board[part.local[end]] - self.board[part.local[start]]))

    def stated(self, start: str, end: str, length: Ref) -> Fact:
        return sized(span(start, end), length, "space")

    def unplaced(self) -> list[RigidPart]:
        return [part for part in self.parts if part.root not in self.placed]

    def settle(self) -> None:
        """Draw all that follows from what is there."""
        while self._follow_ties() | any([self._place(part) for part in self.unplaced()]):  # noqa: C419
            pass

    def _follow_ties(self) -> bool:
        moved = False
        for tie in self.ties:
            if (tie.first in self.axes) == (tie.second in self.axes):
                continue
            moved, forward, board = True, tie.first in self.axes, self.board
            source, target = (tie.first, tie.second) if forward else (tie.second, tie.first)
            by = board.given(tie.by if forward else tie.by.conjugate())
            if tie.angle is None:
                self.axes[target] = board.do(use.SIGHT, self.one, self.axes[source], by)
                continue
            board.begin("space")
            angle = tie.angle if forward else board.do(use.NEGATIVE, tie.angle)
            self.axes[target] = board.do(_TURNED, self.axes[source], by, angle)
            stated = f"{tie.typed}, which is " if tie.typed else ""
            bearing = self._bearing(tie.angle, tie.reference)
            board.say("Set out the direction of {} at {}{}.", tie.line, stated, bearing)
            self._place(self.part_of[target])
        return moved

    def _place(self, part: RigidPart) -> bool:
        """Finish a part that has a direction and one point, or two points."""
        known = self.known(part)
        if not known or part.root in self.placed:
            return False
        board = self.board
        if part.root not in self.axes:
            pair = max(combinations(known, 2), key=lambda ends: self.apart(part, *ends), default=None)
            if pair is None or self.apart(part, *pair) <= self.tolerance:
                return False
            line = board.do(use.JOIN, self.points[pair[0]], self.points[pair[1]])
            back = board.do(_BACK, self.reach(part, *pair))
            self.axes[part.root] = board.do(use.SIGHT, self.points[pair[0]], line, back)
        for point in part.local:
            if point not in self.points:
                self._set_off(part, known[0], point)
        self.placed.add(part.root)
        return True

    def _set_off(self, part: RigidPart, anchor: str, point: str) -> None:
        board, reach = self.board, self.reach(part, anchor, point)
        self.points[point] = board.do(use.SET_OFF, self.points[anchor], self.axes[part.root], reach)
        if not is_named(point) or not is_named(anchor):
            return
        length = self.stated(anchor, point, board.do(use.MAGNITUDE, reach))
        board.say("Lay off {} {}.", length, self._which_way(part, anchor, point, board[reach]))

    def _which_way(self, part: RigidPart, anchor: str, point: str, local: complex) -> Fact:
        """Against the line that the link is named by."""
        body = self.mechanism.bodies.get(part.root)
        named = link_quantity("theta", body) if body and (body.aims_at or len(body.points) > 1) else None
        if body is None or named is None or named.of is None or named.other is None:
            ends, line = None, phrase("the line of {}", part.root)
        else:
            ends, line = (named.of, named.other), phrase("{}", span(named.of, named.other))
            local /= body.direction(*ends)
        if abs(local.imag) > self.tolerance:
            return phrase("at {}", self._bearing(self.board.given(cmath.phase(local)), line))
        if ends is None or {anchor, point} == set(ends):
            return "along the link" if local.real >= 0 else "back along the link"
        start, end = ends if local.real >= 0 else ends[::-1]
        if anchor not in ends:
            return phrase("in the direction of {}", span(start, end))
        return phrase("along {}" if anchor == start else "on {} produced", span(start, end))

    def _bearing(self, angle: Ref, line: Fact) -> Fact:
        return turned_from(line, angle, float(self.board[angle]))

    @property
    def distance_from_near(self) -> float:
        """How far the points drawn so far are from their rough positions, in sizes squared.

        A folded assembly counts as farther than any proper one.
        """
        near, size = self.mechanism.near, self.mechanism.size
        misses = (abs(self.board[self.points[p]] - at) / size for p, at in near.items() if p in self.points)
        return math.fsum(miss * miss for miss in misses) + _FOLDED * self.folds
