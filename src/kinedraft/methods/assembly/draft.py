"""A space diagram part drawn."""

from __future__ import annotations

import copy
import math
from dataclasses import dataclass

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Name, Posed, Ref, listed, turned_from
from kinedraft.board.geometry import Line
from kinedraft.board.marks import Dot
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND, AngleIs, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.roles import body_name
from kinedraft.methods.assembly.branches import AssemblyChoice
from kinedraft.methods.assembly.frame_words import on_its_guide, say_frame
from kinedraft.methods.assembly.sizes import accounted, span
from kinedraft.methods.chain import Slide, is_named, lower_chain

_FOLDED = 1e4
_WELD = use.reckoning(
    "weld", lambda origin, direction, position, local: origin + direction * (position + local)
)


@dataclass
class RigidPart:
    """A body, with the blocks whose positions on it are given: they are drawn as one."""

    root: str
    local: dict[str, Ref]  # each point in the root's axes
    turns: dict[str, complex]  # each body's +x in the root's axes


@frozen
class Tie:
    """The second body's +x is the first's, turned by a fixed unit vector and then by a given angle."""

    first: str
    second: str
    by: complex
    angle: Ref | None = None
    line: Fact = ""  # the line that the angle is stated for
    bearing: Fact = ""  # that angle in words
    typed: str = ""  # the file's own words for it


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
        self.rims: frozenset[str] = frozenset()  # the discs that a step has drawn
        self.referenced: frozenset[str] = frozenset()  # the parts whose direction is drawn to one side
        self.folds = 0  # points that lie for good on another, where [near] does not ask for that
        self.branches: tuple[AssemblyChoice, ...] = ()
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
        self.ties += [Tie(GROUND, wheel, 1 + 0j) for wheel in mechanism.bodies if wheel in mechanism.upright]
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
                    base = "the horizontal" if swivel.guide == GROUND else swivel.guide
                    bearing = self.bearing(angle, base)
                    self.ties.append(Tie(swivel.guide, swivel.block, 1j, angle, radius, bearing))
            return position
        bodies = self.mechanism.bodies
        by = bodies[condition.reference].direction(condition.reference_start, condition.reference_end)
        by /= bodies[condition.body].direction(condition.start, condition.end)
        angle = self.board.given(condition.angle, "pose", condition.body)
        line: Fact = (
            span(condition.start, condition.end)
            if condition.start and condition.end
            else body_name(self.mechanism, condition.body)
        )
        bearing = Posed(condition) if condition in self.mechanism.stated_pose else "at any convenient angle"
        self.ties.append(Tie(condition.reference, condition.body, by, angle, line, bearing, condition.typed))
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
        say_frame(board, self.mechanism, self.chain)
        posed: list[Fact] = []
        for condition, ref in zip(self.mechanism.pose, self.conditions, strict=True):
            if isinstance(condition, PointIs) and condition.point not in self.points:
                self.points[condition.point] = board.do(use.PLOT, ref)
                posed.append(Name(condition.point))
            elif isinstance(condition, PositionIs):
                slider = self.mechanism.sliders[condition.slider]
                if self.part_of[slider.block] is ground:
                    self._say_position(Name(slider.pin), condition)
        rims = [
            c.disc
            for c in self.mechanism.contacts
            if c.against.body == GROUND and not self.mechanism.ground.points
        ]
        if posed and posed == [Name(str(rim.centre)) for rim in rims[:1]]:
            board.say("Mark the centre {}, one radius from the surface.", *posed)
        elif posed:
            how = "from the coordinates given" if self.mechanism.has_instant else "at any convenient place"
            board.say(f"Plot {{}} {how}.", listed(posed))
        for point in self.chain.bodies[GROUND]:
            if is_named(point) and point not in self.mechanism.carriers:
                board.mark(Dot(self.points[point], Name(point)))

    def _say_position(self, pin: Name, condition: PositionIs) -> None:
        where: Fact = "at any convenient place"
        if condition in self.mechanism.stated_pose:
            where = condition.typed or on_its_guide(self.board, self.mechanism, condition)
        self.board.say("Mark {} on its guide, {}.", pin, where)
        if condition.travel:
            self.board.say("That end of its stroke is computed from the whole motion.")
        elif condition.typed:
            self.board.say("At that dead centre the crank and the rod are in line.")

    def known(self, part: RigidPart) -> list[str]:
        return [point for point in part.local if point in self.points]

    def reach(self, part: RigidPart, start: str, end: str) -> Ref:
        """From one point of a part to another, in its own axes."""
        return self.board.do(use.DIFFERENCE, part.local[end], part.local[start])

    def apart(self, part: RigidPart, start: str, end: str) -> float:
        return float(abs(self.board[part.local[end]] - self.board[part.local[start]]))

    def stated(self, part: RigidPart, start: str, end: str, length: Ref) -> Fact:
        for touch in self.chain.touches:
            if touch.stand_in == part.root:
                how = "difference" if touch.contact.inside else "sum"
                words = f"The circles touch, so {{}} is the {how} of their radii."
                if not (touch.contact.disc.radius and touch.other_radius):
                    words = "The knife edge lies on the circle, so {} is its radius."
                self.board.say(words, span(start, end))
        return accounted(self.board, self.mechanism.bodies.get(part.root), start, end, length)

    def unplaced(self) -> list[RigidPart]:
        return [part for part in self.parts if part.root not in self.placed]

    def bearing(self, angle: Ref, line: Fact) -> Fact:
        return turned_from(line, angle, float(self.board[angle]))

    @property
    def distance_from_near(self) -> float:
        """How far the points drawn so far are from their rough positions, in sizes squared.

        A folded assembly counts as farther than any proper one.
        """
        near, size = self.mechanism.near, self.mechanism.size
        misses = (abs(self.board[self.points[p]] - at) / size for p, at in near.items() if p in self.points)
        return math.fsum(miss * miss for miss in misses) + _FOLDED * self.folds
