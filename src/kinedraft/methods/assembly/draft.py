"""A space diagram part drawn, and the moves that leave the draughtsman no choice."""

from __future__ import annotations

import cmath
import copy
import math
from dataclasses import dataclass
from itertools import combinations

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Posed, Ref, listed, phrase, sized, turned_from
from kinedraft.board.geometry import Line, cross, turn, unit
from kinedraft.board.marks import Dot, Swung
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND, AngleIs, Body, Mechanism, PointIs, PositionIs
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.roles import body_name
from kinedraft.methods.assembly.branches import AssemblyChoice, beside_line, heading, is_square, way_words
from kinedraft.methods.assembly.frame_words import on_its_guide, say_frame
from kinedraft.methods.assembly.sizes import accounted, is_given, is_offset, placed_at, span
from kinedraft.methods.chain import Slide, is_named, lower_chain

_FOLDED = 1e4
_DEAD_CENTRES = {
    name: f"At {name} the crank is in line with its rod, and the slider is {where} the crankshaft."
    for where, names in (("farthest from", ("IDC", "TDC")), ("nearest to", ("ODC", "BDC")))
    for name in names
}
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
                    bearing = self._bearing(angle, base)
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
            if self.known(self.part_of[target]):
                board.say("Draw the line of {}, {}.", tie.line, tie.bearing)
            else:
                board.say("{} is {}, but none of its points is known yet.", tie.line, tie.bearing)
                board.say("Draw a reference line at that angle, to one side.")
                self.referenced |= {self.part_of[target].root}
            if dead_centre := next((words for key, words in _DEAD_CENTRES.items() if key in tie.typed), None):
                board.say(dead_centre)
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
        body = self.mechanism.bodies.get(part.root)
        if body is not None and point in body.points:
            drawn = [p for p in body.points if p in self.points and p != point and is_given(body, p, point)]
            if self._say_swung(part, drawn, point) or self._say_placed(body, point):
                return
            if drawn and anchor not in drawn:
                anchor, reach = drawn[0], self.reach(part, drawn[0], point)
        length = self.stated(part, anchor, point, board.do(use.MAGNITUDE, reach))
        where = self._on_slot(part, anchor, point) or self._by_reference(part, anchor, point)
        board.say("Lay off {} {}.", length, where or self._which_way(part, anchor, point, board[reach]))

    def _by_reference(self, part: RigidPart, anchor: str, point: str) -> Fact:
        """For a link that has no line through its points yet, only a reference line."""
        if part.root not in self.referenced:
            return ""
        start, end = (self.board[self.points[p]] for p in (anchor, point))
        others = [p for p in self.known(part) if is_named(p) and self.apart(part, anchor, p) > self.tolerance]
        for other in (p for p in others if p != point):
            share = (end - start) / (self.board[self.points[other]] - start)
            if abs(share.imag) < 1e-9:
                line = span(anchor, other) if share.real > 0 else span(other, anchor)
                return phrase("along {}" if 0 < share.real <= 1 else "on {} produced", line)
        return "" if others[1:] else self.from_reference(part, end - start)

    def from_reference(self, part: RigidPart, way: complex) -> Fact:
        """A direction on a link whose angle is given: parallel to the reference line, up and to the left."""
        body = self.mechanism.bodies.get(part.root)
        if part.root not in self.referenced or body is None or abs(way) <= self.tolerance:
            return ""
        stated = (c for c in self.mechanism.pose if isinstance(c, AngleIs) and c.body == part.root)
        line = next((body.direction(c.start, c.end) for c in stated), 1 + 0j)
        turned = way / (line * self.board[self.axes[part.root]].direction)
        if abs(turned.imag) <= self.tolerance:
            return f"parallel to the reference line, {heading(way)}"
        slant = Amount(self.board.given(abs(math.atan2(turned.imag, abs(turned.real)))), "angle")
        sense = "anticlockwise" if turned.imag * turned.real >= 0 else "clockwise"
        return phrase(f"at {{}} {sense} from the reference line, {heading(way)}", slant)

    def _say_swung(self, part: RigidPart, centres: list[str], point: str) -> bool:
        """The corner of a plate whose distances from two drawn corners are given."""
        board, at = self.board, self.board[self.points[point]]
        places = [board[self.points[centre]] for centre in centres[:2]]
        if (
            not places[1:]
            or abs(cross(places[0] - at, places[1] - at)) <= self.tolerance * self.mechanism.size
        ):
            return False
        for centre in centres[:2]:
            radius = board.do(use.MAGNITUDE, self.reach(part, centre, point))
            board.say(
                "Swing an arc of radius {} about {}.", self.stated(part, centre, point, radius), Name(centre)
            )
            board.mark(Swung(board.do(use.CIRCLE, self.points[centre], radius), self.points[point]))
        where = beside_line(at, span(*centres[:2]), *places)
        board.say("Mark {} where the arcs cross {}.", Name(point), where)
        if all(placement.point != point for placement in self.mechanism.bodies[part.root].placements):
            self.branches += (
                AssemblyChoice(point, where, phrase("arcs about {} and {} cross", *map(Name, centres[:2]))),
            )
        return True

    def _say_placed(self, body: Body, point: str) -> bool:
        """A point beside a line of its link, set out by the same two sizes that the problem gives."""
        placement = next((p for p in body.placements if p.point == point and p.start in self.points), None)
        if placement is None or abs((local := placed_at(body, placement)).imag) <= self.tolerance:
            return False
        board, start = self.board, Name(placement.start)
        line: Fact = "the horizontal" if body.name in self.mechanism.upright else f"the axis of {body.name}"
        if placement.end or body.kind == "block":
            line = span(placement.start, placement.end) if placement.end else "its line of sliding"
        if is_offset(body, placement):
            along, across = (
                phrase("{}{}", Amount(size, "length"), Drawn(size, "space", aside=True))
                for size in (board.given(local.real), board.given(local.imag))
            )
            reach = board[self.points[point]] - board[self.points[placement.start]]
            ahead, side = (
                "along" if local.real > 0 else "back along",
                way_words(reach / local * 1j * local.imag),
            )
            board.say(f"From {{}} go {{}} {ahead} {{}}.", start, along, line)
            board.say(f"There set off {{}} at right angles, {side} the line, to {{}}.", across, Name(point))
        else:
            length = sized(span(placement.start, point), board.given(abs(local)), "space")
            if line == "the horizontal" and not is_square(local):
                # As the statement gives it.
                level, side = "above" if local.imag > 0 else "below", heading(complex(local.real))
                slope = Amount(board.given(abs(math.atan(local.imag / local.real))), "angle")
                board.say(
                    f"Lay off {{}} at {{}} {level} the horizontal {side} of {{}}.", length, slope, start
                )
            else:
                board.say("Lay off {} at {}.", length, self._bearing(board.given(cmath.phase(local)), line))
        return True

    def _on_slot(self, part: RigidPart, anchor: str, point: str) -> Fact:
        """Which way from its pivot a lever runs, if its line is drawn through the pin that slides on it."""
        start, end = (self.board[self.points[p]] for p in (anchor, point))
        for pin in (
            s.pin for s in self.slides if s.guide == part.root and s.pin in self.points and end != start
        ):
            share = (self.board[self.points[pin]] - start) / (end - start)
            if abs(share.imag) < 1e-9 < abs(share.real):
                if share.real > 0:
                    return phrase("along {}" if share.real >= 1 else "on {} produced", span(anchor, pin))
                where = phrase("on {} produced", span(pin, anchor))
                if self.mechanism.bodies[part.root].aims_at != pin:
                    self.branches += (AssemblyChoice(point, where),)
                return where
        return ""

    def _which_way(self, part: RigidPart, anchor: str, point: str, local: complex) -> Fact:
        """Against the line that the link is named by."""
        body = self.mechanism.bodies.get(part.root)
        named = link_quantity("theta", body) if body and (body.aims_at or len(body.points) > 1) else None
        if body is None or named is None or named.of is None or named.other is None:
            ends, line = None, phrase("the line of {}", body_name(self.mechanism, part.root))
        else:
            ends, line = (named.of, named.other), phrase("{}", span(named.of, named.other))
            local /= body.direction(*ends)
        if abs(local.imag) > self.tolerance:
            return phrase("at {}", self._bearing(self.board.given(cmath.phase(local)), line))
        if ends is None or {anchor, point} == set(ends):
            return "along it" if local.real >= 0 else "back along it"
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
