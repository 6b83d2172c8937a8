"""Drawing on a polygon: laying off vectors, lettering images, and saying what was done."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations, product
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import POLE, Amount, Drawn, Fact, IfLong, Name, Ref, Span, Symbol, listed, phrase
from kinedraft.board.geometry import cross, dot
from kinedraft.board.marks import Dot, Mark, Outline, RightAngle, Vector
from kinedraft.mechanism.model import GROUND, Disc
from kinedraft.mechanism.roles import body_name, disc_words
from kinedraft.methods.assembly.sizes import is_given
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.polygons.net import Net, Way
from kinedraft.methods.polygons.relative import Leg
from kinedraft.methods.records import Component, Polygon


class Spot(NamedTuple):
    """A point of the polygon, with its letter."""

    at: Ref
    name: Name


class Stroke(NamedTuple):
    """A leg as drawn, in the order of drawing."""

    start: Ref
    end: Ref
    leg: Leg


class Pencil:
    """A trial (a false position) is drawn faintly and without words; `trial` -1 leaves no trace at all."""

    def __init__(self, net: Net, polygon: Polygon, trial: int = 0) -> None:
        self.net, self.board, self.polygon, self.trial = net, net.board, polygon, trial
        self.view = polygon.view
        self.letter = self.view[0]
        self.strokes: list[Stroke] = []
        self._slides: list[Stroke] = []
        self._laid_off: dict[tuple[Ref, Symbol], Spot] = {}
        self._names: dict[str, Name] = {}
        self.stated: set[Symbol] = set()  # the vectors whose sizes a step has given
        self._pole_step, self._pole_sentences = net.board.instructions[-1], 0
        self._introduced: set[str] = set()
        self._copied: set[Symbol] = set()
        self._letters = spare_letters("xyzuwnmkjhg", net.space.chain.letters)

    def begin(self) -> None:
        if not self.trial:
            self.board.begin(self.view)

    def say(self, words: str, *facts: Fact) -> None:
        if not self.trial:
            self.board.say(words, *facts)

    def mark(self, mark: Mark, view: str = "") -> None:
        if not self.trial:
            self.board.mark(mark, view=view)
        elif self.trial > 0 and isinstance(mark, Vector):
            self.board.mark(Outline((mark.tail, mark.head), "trial"))

    def mark_pole(self, words: str, found: Ref | None = None) -> None:
        pole, net = Name(POLE, self.view), self.net
        self.mark(Dot(self.polygon.pole if found is None else found, pole))
        for node in net.members[GROUND]:
            self.letter_image(node, self.polygon.pole)
        self.say(words, pole)
        fixed: list[Fact] = [Name(point) for point in net.space.mechanism.ground.points]
        if fixed:
            self.say(f"It is the image of the fixed point{'s' if fixed[1:] else ''} {{}}.", listed(fixed))
        self._pole_step = self.board.instructions[-1]
        self._pole_sentences = len(self._pole_step.sentences)

    def rub_out_pole(self) -> None:
        """Take it out of the first step, since it is to be found by construction."""
        self._pole_step.marks.clear()
        del self._pole_step.sentences[: self._pole_sentences]

    def is_zero(self, value: complex) -> bool:
        return abs(value) <= 1e-10 * self.polygon.size

    def name(self, node: str) -> Name:
        if (name := self._names.get(node)) is None:
            name = self._names[node] = self._new_name(node)
        return name

    def _new_name(self, node: str) -> Name:
        net = self.net
        if net.is_fixed(node) and not net.is_own(node):
            return Name(POLE, self.view)
        if net.is_on_rim(node):
            # Without its radial component, this is not the image of the wheel's point.
            other = net.partner(node)
            return self.name(other) if other in self._names or not net.is_on_rim(other) else self._corner()
        return Name(net.name(node).point, self.view, net.name(node).on, max(self.trial, 0))

    def _corner(self) -> Name:
        return Name(next(self._letters), self.view, literal=True)

    def spot(self, node: str) -> Spot:
        return Spot(self.polygon.images[node], self.name(node))

    def rule(self, through: Ref, leg: Leg) -> Ref:
        return self.board.do(use.PERPENDICULAR if leg.square else use.PARALLEL, through, leg.line)

    def lay_off(self, start: Spot, legs: list[Leg], node: str | None = None) -> Spot:
        """Draw known vectors end to end. The last ends at the node's image if one is named."""
        board = self.board
        seen = [leg for leg in legs if leg.size is not None and not self.is_zero(board[leg.size])]
        for leg in legs:
            assert leg.size is not None
            if node is None and (drawn := self._laid_off.get((start.at, leg.symbol))):
                start = drawn
                continue
            at = self._end_of(start.at, leg, leg.size)
            if leg not in seen:
                self.say("{} is zero.", leg.symbol)
                self.stated.add(leg.symbol)
                start = Spot(at, start.name)
                continue
            if node is not None and leg is seen[-1]:
                end = Spot(at, self.name(node))
            else:
                end = Spot(at, self._corner())
                self.mark(Dot(at, end.name))
            self._laid_off[start.at, leg.symbol] = end
            self.stated.add(leg.symbol)
            self._say_laid_off(leg, leg.size, start, end)
            self.strokes.append(Stroke(start.at, at, leg))
            start = end
        if node is not None and not seen and self.net.is_between_rims(node):
            # A corner that falls on a lettered point needs no letter of its own.
            self._names[node] = start.name
        if node is not None and not seen and self.name(node) != start.name:
            self.say(
                "So {} coincides with {}." if legs else "{} coincides with {}.", self.name(node), start.name
            )
        return start

    def shifts(self, legs: Iterable[Leg], open_leg: Leg) -> bool:
        """Whether known vectors that follow a line of unknown length lead off it."""
        sizes = (leg.size for leg in legs if not self._is_along(leg, open_leg))
        return any(size is not None and not self.is_zero(self.board[size]) for size in sizes)

    def carry(self, at: Ref, legs: Iterable[Leg]) -> Ref:
        """Where some known vectors end if they start at a point. Nothing is drawn."""
        for leg in legs:
            assert leg.size is not None
            at = self._end_of(at, leg, leg.size)
        return at

    def lay_off_copies(self, start: Spot, legs: list[Leg], open_leg: Leg) -> tuple[Spot, Ref]:
        """Move the start of a line to an auxiliary point by known vectors whose own ends are not found yet.

        A copy is thin and unnamed. One along the line itself does not move it, and is not drawn.
        Returns the last point drawn, and the end of the last copy.
        """
        board, at = self.board, start.at
        moves = [(leg, not self._is_along(leg, open_leg)) for leg in legs]
        for leg, shown in sorted(moves, key=lambda move: not move[1]):
            assert leg.size is not None
            at = self._end_of(at, leg, leg.size)
            if not shown or self.is_zero(board[leg.size]):
                continue
            end = Spot(at, self._corner())
            self.mark(Dot(at, end.name))
            self.mark(Outline((start.at, at), "construction", leg.link))
            span = Span(end.name, start.name) if leg.backward else Span(start.name, end.name)
            self.say(
                "{}. Neither of its ends is known yet, so lay off a thin copy of it: {} = {}, {}{}.",
                *(self._worked(leg, leg.size), span, Drawn(leg.size, self.view), leg.direction, leg.sense),
            )
            self._copied.add(leg.symbol)
            start = end
        return start, at

    def heading(self, leg: Leg) -> complex:
        return complex(self.board[leg.line].direction * (1j if leg.square else 1))

    def _is_along(self, leg: Leg, other: Leg) -> bool:
        return bool(abs(cross(self.heading(leg), self.heading(other))) < 1e-9)

    def _end_of(self, start: Ref, leg: Leg, size: Ref) -> Ref:
        length = self.board.do(use.NEGATIVE, size) if leg.backward else size
        self.polygon.size = max(self.polygon.size, abs(self.board[length]))
        self.tabulate(leg, size, known=True)
        return self.board.do(use.LAY_OFF, self.rule(start, leg), length)

    def _worked(self, leg: Leg, size: Ref) -> Fact:
        if self.view == "velocity" and not isinstance(leg.working, str) and leg.symbol not in self._copied:
            return phrase("{} = {} = {}", leg.symbol, leg.working, Amount(size, self.view))
        return phrase("{} = {}", leg.symbol, Amount(size, self.view))

    def _say_laid_off(self, leg: Leg, size: Ref, start: Spot, end: Spot) -> None:
        span = Span(end.name, start.name) if leg.backward else Span(start.name, end.name)
        line = phrase("{} = {}, {}{}", span, Drawn(size, self.view), leg.direction, leg.sense)
        draw = phrase("From {} draw {}.", start.name, line)
        if leg.backward:
            draw = phrase("Draw it to end at {}, as {}.", start.name, line)
        speck = phrase("This is too small to draw, so mark {} at {}.", end.name, start.name)
        self.say("{}. {}", self._worked(leg, size), IfLong(size, self.view, draw, speck))

    def tabulate(self, leg: Leg, size: Ref, known: bool) -> None:
        rows = self.polygon.components
        if self.view == "acceleration" and not self.trial and all(row.symbol != leg.symbol for row in rows):
            direction = phrase("{}{}", leg.direction, leg.sense)
            rows.append(
                Component(leg.symbol, size, leg.working if known else "from the diagram", direction, known)
            )

    def letter_image(self, node: str, at: Ref) -> None:
        self.polygon.images[node], self.polygon.names[node] = at, self.name(node)
        self.polygon.size = max(self.polygon.size, abs(self.board[at]))
        if self.name(node).point == POLE:
            return
        if self.trial > 0:
            self.board.mark(Dot(at, self.name(node)))
        self.mark(Dot(at, self.name(node), node if self.net.is_own(node) else ""))

    def ink_in(self, node: str | None = None) -> Leg | None:
        """Put arrows on the strokes just drawn, and join the node's image to the pole.

        Returns the leg that is itself the node's whole vector, if one is.
        """
        board, pole = self.board, self.polygon.pole
        strokes = [s for s in self.strokes if not self.is_zero(board[s.end] - board[s.start])]
        self.strokes = []
        image = self.polygon.images[node] if node is not None and self.net.is_own(node) else None
        whole = None
        for start, end, leg in strokes:
            tail, head = (end, start) if leg.backward else (start, end)
            if image is not None and self.is_zero(abs(board[tail]) + abs(board[head] - board[image])):
                whole = leg
            else:
                absolute = not (leg.symbol.relative_to or leg.symbol.component) and self.is_zero(board[tail])
                self.mark(Vector(tail, head, leg.symbol, "absolute" if absolute else leg.role, leg.link))
        if (
            node is not None
            and image is not None
            and not self.is_zero(board[image])
            and (whole or not self.trial)
        ):
            self.mark(
                Vector(pole, image, Symbol(self.letter, Name(node)), "absolute", whole.link if whole else "")
            )
        # A slide that was drawn a step earlier is square to its link's own vector.
        slides = [] if self.trial else self._slides
        for first, second in (*product(slides, strokes), *combinations(strokes, 2)):
            self._mark_square(first, second)
        slides += [stroke for stroke in strokes if stroke.leg.role == "sliding"]
        return whole

    def _mark_square(self, first: Stroke, second: Stroke) -> None:
        board = self.board
        one, other = first.leg.symbol, second.leg.symbol
        parts = one.relative_to and (one.of, one.relative_to) == (other.of, other.relative_to)
        if first.leg.link != second.leg.link and not parts:
            return
        for far in (second.start, second.end):
            corner = second.end if far == second.start else second.start
            arms = board[first.start] - board[first.end], board[far] - board[corner]
            if self.is_zero(board[first.end] - board[corner]) and abs(dot(*arms)) <= 1e-9 * abs(cross(*arms)):
                self.mark(RightAngle(first.end, first.start, far))

    def say_rolling(self, way: Way) -> None:
        net, point = self.net, self.net.name(way.end)
        if self.view == "velocity":
            result = (
                "the point of contact is at rest"
                if net.is_at_rest(way.end)
                else "the two surfaces have the same velocity there"
            )
            self.say(f"There is no slip at {{}}, so {result}.", point)
        elif net.is_at_rest(way.end):
            words = (
                "There is no slip at {}, so the centre's acceleration is α × radius, along its straight path."
            )
            self.say(words, point)
        else:
            words = "There is no slip at {}, so the two surfaces have the same tangential acceleration."
            self.say(words, point)

    def introduce(self, node: str) -> None:
        net, name = self.net, self.net.name(node)
        fresh = self.view == "velocity" or node in net.rolling
        if name.on and fresh and node not in self._introduced:
            self._introduced.add(node)
            mechanism, body = net.space.mechanism, net.bodies_at[node][0]
            link = f"link {name.on}" if mechanism.bodies[body].kind == "block" else body_name(mechanism, body)
            words = "{} is the point of {} that coincides with {} at this instant."
            for touch in (touch for touch in net.space.chain.touches if touch.letter == name.point):
                words = "{} is the point of {} that is now at the point of contact {}."
                for side in (touch.contact.disc, touch.contact.against):
                    link = (
                        disc_words(mechanism, side) if isinstance(side, Disc) and side.body == body else link
                    )
            self.say(words, name, link, Name(name.point))
            for slide in (
                s for s in net.space.chain.slides if s.block == body and s.guide in mechanism.bodies
            ):
                if self.view == "velocity" and (
                    mechanism.bodies[slide.guide].kind == "link" or body in net.turns_with
                ):
                    words = "Link {} slides along {}, and so turns with it."
                    self.say(words, str(name.on), body_name(mechanism, slide.guide))
            if name.point in net.space.points:
                self.mark(Dot(net.nodes[node].at, name), view="space")

    def scale_off(self, way: Way) -> None:
        """A length that the problem does not give is measured before it is first used."""
        net, ends = self.net, frozenset(map(self.net.name, way[:2]))
        if self.trial or not way.body or ends in net.scaled or not net.apart(*way[:2]):
            return
        body = net.space.mechanism.bodies.get(way.body)
        if net.radius(way):
            if self.view == "velocity":
                net.scaled.add(ends)
                self.say(
                    "The radius {} is {}.", net.span(way.start, way.end), Amount(net.length(way), "length")
                )
        elif body is not None and not ({*way[:2]} <= set(body.points) and is_given(body, way.start, way.end)):
            net.scaled.add(ends)
            words = "By measurement on the space diagram, {} = {}."
            self.say(words, net.span(way.start, way.end), Amount(net.length(way), "length"))

    def say_absolute(self, node: str) -> None:
        image = self.polygon.images[node]
        symbol, pole = Symbol(self.letter, Name(node)), Name(POLE, self.view)
        if self.is_zero(self.board[image]):
            self.say("{} is at the pole, so {} is zero.", self.name(node), symbol)
        else:
            self.say_measured(Span(pole, self.name(node)), image, symbol)

    def say_measured(self, span: Span, size: Ref, symbol: Fact) -> None:
        amount = Amount(size, self.view)
        read = phrase("{} measures {}, so {} = {}.", span, Drawn(size, self.view), symbol, amount)
        speck = phrase("{} is too short to measure, so {} is almost zero ({}).", span, symbol, amount)
        self.say("{}", IfLong(size, self.view, read, speck))
