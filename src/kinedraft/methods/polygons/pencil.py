"""Drawing on a polygon: laying off vectors, lettering images, and saying what was done."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import POLE, Amount, Drawn, Fact, Name, Ref, Span, Symbol, phrase
from kinedraft.board.geometry import cross, dot
from kinedraft.board.marks import Dot, Mark, Outline, RightAngle, Vector
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.polygons.net import Net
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
        self._laid_off: dict[tuple[Ref, Symbol], Spot] = {}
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

    def is_zero(self, value: complex) -> bool:
        return abs(value) <= 1e-10 * self.polygon.size

    def name(self, node: str) -> Name:
        if self.net.is_fixed(node) and not self.net.is_own(node):
            return Name(POLE, self.view)
        return replace(self.net.name(node), view=self.view, trial=max(self.trial, 0))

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
            length = board.do(use.NEGATIVE, leg.size) if leg.backward else leg.size
            at = board.do(use.LAY_OFF, self.rule(start.at, leg), length)
            self.polygon.size = max(self.polygon.size, abs(board[length]))
            self.tabulate(leg, leg.size, known=True)
            if leg not in seen:
                self.say("{} is zero.", leg.symbol)
                start = Spot(at, start.name)
                continue
            if node is not None and leg is seen[-1]:
                end = Spot(at, self.name(node))
            else:
                end = Spot(at, Name(next(self._letters), self.view, literal=True))
                self.mark(Dot(at, end.name))
            self._laid_off[start.at, leg.symbol] = end
            self._say_laid_off(leg, leg.size, start, end)
            self.strokes.append(Stroke(start.at, at, leg))
            start = end
        if node is not None and not seen:
            self.say(
                "So {} coincides with {}." if legs else "{} coincides with {}.", self.name(node), start.name
            )
        return start

    def _say_laid_off(self, leg: Leg, size: Ref, start: Spot, end: Spot) -> None:
        worked: Fact = phrase("{} = {}", leg.symbol, Amount(size, self.view))
        if self.view == "velocity" and not isinstance(leg.working, str):
            worked = phrase("{} = {} = {}", leg.symbol, leg.working, Amount(size, self.view))
        drawn, direction = Drawn(size, self.view), phrase("{}{}", leg.direction, leg.sense)
        if leg.backward:
            words = "{}. Draw it to end at {}, as {} = {}, {}."
            self.say(words, worked, start.name, Span(end.name, start.name), drawn, direction)
        else:
            self.say(
                "{}. From {} draw {} = {}, {}.",
                worked,
                start.name,
                Span(start.name, end.name),
                drawn,
                direction,
            )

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
        if self.net.is_fixed(node) and not self.net.is_own(node):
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
                self.mark(
                    Vector(
                        tail, head, None if self._lies_under_another(leg) else leg.symbol, leg.role, leg.link
                    )
                )
        if (
            node is not None
            and image is not None
            and not self.is_zero(board[image])
            and (whole or not self.trial)
        ):
            self.mark(
                Vector(pole, image, Symbol(self.letter, Name(node)), "absolute", whole.link if whole else "")
            )
        for index, first in enumerate(strokes):
            for second in strokes[index + 1 :]:
                self._mark_square(first, second)
        return whole

    def _lies_under_another(self, leg: Leg) -> bool:
        """A coincident point's velocity, where that of a point farther along the lever will cover it."""
        of = leg.symbol.of
        if leg.role != "relative" or not isinstance(of, Name) or of.on is None or leg.symbol.relative_to:
            return False
        line, net = self.board[leg.line], self.net
        reaches = [net.place(node) - line.point for node in net.members[leg.link] if net.is_own(node)]
        return any(abs(cross(line.direction, r)) < 1e-9 * dot(line.direction, r) for r in reaches)

    def _mark_square(self, first: Stroke, second: Stroke) -> None:
        board = self.board
        if first.leg.link != second.leg.link:
            return
        for far in (second.start, second.end):
            corner = second.end if far == second.start else second.start
            arms = board[first.start] - board[first.end], board[far] - board[corner]
            if self.is_zero(board[first.end] - board[corner]) and abs(dot(*arms)) <= 1e-9 * abs(cross(*arms)):
                self.mark(RightAngle(first.end, first.start, far))

    def say_absolute(self, node: str) -> None:
        image = self.polygon.images[node]
        symbol, pole = Symbol(self.letter, Name(node)), Name(POLE, self.view)
        if self.is_zero(self.board[image]):
            self.say("{} is at the pole, so {} is zero.", self.name(node), symbol)
        else:
            words = "{} measures {}, so {} = {}."
            self.say(
                words, Span(pole, self.name(node)), Drawn(image, self.view), symbol, Amount(image, self.view)
            )
