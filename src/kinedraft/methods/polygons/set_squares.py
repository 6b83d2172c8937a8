"""Ruling the two lines that fix an image, and measuring the vectors along them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Ref, Span, Term, phrase
from kinedraft.board.marks import Ruled
from kinedraft.methods.polygons.net import Way
from kinedraft.methods.polygons.pencil import Pencil, Spot, Stroke
from kinedraft.methods.polygons.relative import Leg, Relative

Copies = list[list[Leg]]  # the known vectors of each onward way, which move a line sideways


class ImageLine(NamedTuple):
    """A line that an image must lie on: one way of unknown size from a known image, then known ways."""

    open: Way
    onward: tuple[Way, ...] = ()
    measurable: bool = True  # False where the line stands for two unknown vectors at once


class Ruling(NamedTuple):
    """An image's line as it is drawn."""

    locus: ImageLine
    leg: Leg  # the unknown vector along it
    start: Spot
    line: Ref
    copied: Copies


class SetSquares:
    def __init__(self, relative: Relative, pencil: Pencil) -> None:
        self.relative, self.pencil = relative, pencil
        self.net, self.board, self.polygon = pencil.net, pencil.board, pencil.polygon
        self.images = self.polygon.images
        self.begun: list[Way] = []  # those whose known vectors are drawn, and whose rate is still to be read

    def measure(self, way: Way, leg: Leg, start: Spot, end: Spot, said: bool = False) -> None:
        board, pencil, view = self.board, self.pencil, self.polygon.view
        if leg.backward:
            start, end = end, start
        size = board.do(use.ACROSS if leg.square else use.ALONG, start.at, end.at, leg.line)
        pencil.tabulate(leg, size, known=False)
        zero = pencil.is_zero(board[size])
        pencil.stated.add(leg.symbol)
        if zero and not said:
            pencil.say("{} falls on {}, so {} is zero.", end.name, start.name, leg.symbol)
        elif not said:
            pencil.say_measured(Span(start.name, end.name), size, leg.symbol)
        if way.slide:
            self.polygon.sliding[way.slide.name] = size
            return
        length, symbol = self.net.length(way), self.relative.rate_symbol(way.body)
        rate = self.polygon.turning[way.body] = board.do(use.QUOTIENT, size, length)
        if zero:
            pencil.say("So {} is zero.", symbol)
            return
        span = self.net.span(way.start, way.end)
        pencil.scale_off(way)
        numbers = Amount(size, view), Amount(length, "length"), Amount(rate, f"angular {view}", sense=True)
        pencil.say("{} = {}/{} = {} ÷ {} = {}.", symbol, leg.symbol, span, *numbers)

    def known_legs(self, way: Way) -> list[Leg]:
        legs = self.relative.known_legs(way)
        if legs:
            self.pencil.scale_off(way)
        return legs

    def cross(self, node: str, *loci: ImageLine) -> None:
        """Find an image where two lines meet, and measure the vectors along them."""
        pencil, relative = self.pencil, self.relative
        pencil.begin()
        for end in (node, *(locus.open.end for locus in loci)):
            pencil.introduce(end)
        for way in (way for locus in loci for way in locus.onward):
            if way.body and relative.is_known(way) and not relative.translates(way.body):
                pencil.scale_off(way._replace(start=way.end, end=way.start))
        order = list(self.images)
        ordered = sorted(loci, key=lambda one: -order.index(one.open.start))
        copies = [[self._legs_to_copy(way) for way in locus.onward] for locus in ordered]
        if self._can_find_the_pole_last(ordered, copies):
            self._cross_at_the_pole(node, ordered, copies)
            return
        rulings = [self._rule(*each) for each in zip(ordered, copies, strict=True)]
        at = self.board.do(use.MEET, *(ruling.line for ruling in rulings))
        pencil.letter_image(node, at)
        pencil.say("The two lines meet at {}.", pencil.name(node))
        for ruling in rulings:
            line = self.board.do(use.SAME_LINE, ruling.start.at, ruling.line)
            pencil.mark(Ruled(line, (at,), ruling.leg.link))
        # Along a line that was moved, the vector is measured once its own far end is found.
        direct = [ruling for ruling in rulings if ruling.locus.measurable and not any(ruling.copied)]
        pencil.strokes += [Stroke(ruling.start.at, at, ruling.leg) for ruling in direct]
        whole = pencil.ink_in(node)
        if not any(locus.measurable for locus in loci):
            return
        own = self.net.is_own(node)
        if own or direct:
            pencil.begin()
        if own:
            pencil.say_absolute(node)
        for locus, leg, start, *_ in direct:
            if not relative.is_known(locus.open):
                said = own and leg.symbol.relative_to is None and (leg is whole or not locus.onward)
                self.measure(locus.open, leg, start, pencil.spot(node), said)
        for ruling in rulings:
            if any(ruling.copied):
                for way, legs in self._ways_back(ruling):
                    pencil.begin()
                    self._draw_back(way, legs)
                    pencil.ink_in(way.start)
                    if self.net.is_own(way.start):
                        pencil.say_absolute(way.start)
                self.begun.append(ruling.locus.open)

    def _rule(self, locus: ImageLine, copied: Copies) -> Ruling:
        pencil = self.pencil
        start = pencil.lay_off(pencil.spot(locus.open.start), self.known_legs(locus.open))
        leg = self.relative.open_leg(locus.open)
        start, through = pencil.lay_off_copies(start, list(chain(*copied)), leg)
        self._say_ruled(start, locus, leg)
        return Ruling(locus, leg, start, pencil.rule(through, leg), copied)

    def _say_ruled(self, through: Spot, locus: ImageLine, leg: Leg) -> None:
        purpose: Fact = ""
        if leg.symbol.component and locus.measurable:
            purpose = phrase(" for the {} component", Term("sliding" if locus.open.slide else "tangential"))
        self.pencil.say("Through {} draw a line {}{}.", through.name, leg.direction, purpose)

    def _legs_to_copy(self, way: Way) -> list[Leg]:
        """Named as they will be drawn in the end, from the way's far end back to its start."""
        if not self.relative.is_known(way):
            return self.known_legs(way)
        return _reversed(self.known_legs(way._replace(start=way.end, end=way.start)))

    def _can_find_the_pole_last(self, loci: Sequence[ImageLine], copies: Sequence[Copies]) -> bool:
        """Whether a copy would be needed, as in a trammel, and nothing but the pole is drawn yet."""
        return (
            not self.pencil.trial
            and all(at == self.polygon.pole for at in self.images.values())
            and all(locus.measurable for locus in loci)
            and any(
                self.pencil.shifts(chain(*copied), self.relative.open_leg(locus.open))
                for locus, copied in zip(loci, copies, strict=True)
            )
        )

    def _cross_at_the_pole(self, node: str, loci: Sequence[ImageLine], copies: Sequence[Copies]) -> None:
        """Draw all the known vectors first. The two lines, ruled back from their ends, meet at the pole."""
        pencil, board, before = self.pencil, self.board, set(self.images)
        known = [self.known_legs(locus.open) for locus in loci]
        # The first image may be anywhere. It is put where the pole will fall on the board's origin.
        rulings = []
        for locus, own, copied in zip(loci, known, copies, strict=True):
            leg, start = self.relative.open_leg(locus.open), pencil.spot(locus.open.start)
            line = pencil.rule(pencil.carry(start.at, chain(own, *copied)), leg)
            rulings.append(Ruling(locus, leg, start, line, copied))
        pencil.rub_out_pole()
        pencil.letter_image(node, board.do(use.MEET, *(ruling.line for ruling in rulings)))
        pencil.say("Mark {} anywhere.", pencil.name(node))
        ends = []
        for ruling, own in zip(rulings, known, strict=True):
            for way, legs in self._ways_back(ruling):
                self._draw_back(way, legs)
            ends.append(pencil.lay_off(pencil.spot(ruling.locus.open.end), _reversed(own)))
        pencil.ink_in()

        pencil.begin()
        lines = [pencil.rule(end.at, ruling.leg) for ruling, end in zip(rulings, ends, strict=True)]
        pole = board.do(use.MEET, *lines)
        for (locus, leg, *_), end, line in zip(rulings, ends, lines, strict=True):
            self._say_ruled(end, locus, leg)
            pencil.mark(Ruled(line, (pole,), leg.link))
        pencil.mark_pole("The two lines meet at the pole {}.", pole)
        pencil.say("If a pole is printed, draw all this beside it, and copy it there with parallels.")
        for (locus, leg, *_), end in zip(rulings, ends, strict=True):
            pencil.strokes.append(Stroke(pole, end.at, leg))
            pencil.ink_in(locus.open.end)

        pencil.begin()
        for point in [point for point in self.images if point not in before and self.net.is_own(point)]:
            pencil.say_absolute(point)
            if all(point != locus.open.end for locus in loci):
                pencil.ink_in(point)
        for (locus, leg, start, *_), end in zip(rulings, ends, strict=True):
            said = self.net.is_own(locus.open.end) and leg.symbol.relative_to is None
            self.measure(locus.open, leg, start._replace(at=pole), end, said)

    def _ways_back(self, ruling: Ruling) -> Iterator[tuple[Way, list[Leg]]]:
        """From the crossing back to the far end of a line, as far as their images are still to be found."""
        pairs = zip(ruling.locus.onward[::-1], ruling.copied[::-1], strict=True)
        return ((way, _reversed(legs)) for way, legs in pairs if way.start not in self.images)

    def _draw_back(self, way: Way, legs: list[Leg]) -> None:
        pencil = self.pencil
        pencil.introduce(way.start)
        pencil.letter_image(way.start, pencil.lay_off(pencil.spot(way.end), legs, way.start).at)


def _reversed(legs: list[Leg]) -> list[Leg]:
    return [replace(leg, backward=not leg.backward) for leg in reversed(legs)]
