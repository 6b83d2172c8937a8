"""The order of work on a polygon, found from what is known so far and never from the mechanism's name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import combinations
from operator import itemgetter
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Fact, Ref, Symbol, listed
from kinedraft.board.geometry import cross
from kinedraft.mechanism.roles import body_name
from kinedraft.methods.chain import Slide
from kinedraft.methods.polygons.images import copy_image
from kinedraft.methods.polygons.net import CoincidentPoints, Net, Way
from kinedraft.methods.polygons.parallel_cranks import parallel_cranks
from kinedraft.methods.polygons.pencil import Pencil, Stroke
from kinedraft.methods.polygons.relative import Relative
from kinedraft.methods.polygons.set_squares import ImageLine, SetSquares
from kinedraft.methods.records import Polygon

PARALLEL = 1e-8  # the sine below which two lines do not cross
_GLANCING = 1e-2  # and below which a redundant link may give a sharper crossing

Rank = tuple[int, int, bool, float]  # least for the simplest and squarest crossing


class Coupling(NamedTuple):
    """A block turns with its guide; on a driven circular track, faster by a known rate."""

    guide: str
    block: str
    faster: Ref | None = None


class Draughtsman:
    def __init__(
        self, net: Net, polygon: Polygon, velocity: Polygon | None, couplings: list[Coupling], trial: int = 0
    ) -> None:
        self.net, self.board, self.polygon, self.couplings = net, net.board, polygon, couplings
        self.images = polygon.images
        self.relative = Relative(net, polygon, velocity)
        self.pencil = Pencil(net, polygon, trial)
        self.squares = SetSquares(self.relative, self.pencil)

    def fork(self, board: Board, trial: int) -> Draughtsman:
        old = self.polygon
        polygon = replace(
            old,
            images=dict(old.images),
            names={},
            at_pivot=dict(old.at_pivot),
            turning=dict(old.turning),
            sliding=dict(old.sliding),
            components=[],
            coriolis=dict(old.coriolis),
        )
        return Draughtsman(self.net.fork(board), polygon, self.relative.velocity, self.couplings, trial)

    @property
    def finished(self) -> bool:
        return len(self.images) == len(self.net.nodes) and len(self.polygon.turning) == len(self.net.members)

    def advance(self) -> bool:
        """Make the simplest move there is. False when there is none."""
        return (
            self._share_turning()
            or self._step_across(filter(self.net.is_one_point, self.net.pairings))
            or self._measure_any()
            or self._finish_a_link()
            or self._step_across(self.net.pairings)
            or self._cross_any(_GLANCING)
            or self._couple_cranks()
            or self._cross_any(PARALLEL)
        )

    def known(self, body: str) -> list[str]:
        return [node for node in self.net.members[body] if node in self.images]

    def _base(self, body: str) -> tuple[str, str] | None:
        """The two points of the body, farthest apart, that have images."""
        pair = max(combinations(self.known(body), 2), key=lambda ends: self.net.apart(*ends), default=None)
        if pair is None or not self.net.apart(*pair):
            return None
        order = list(self.images)
        first, second = sorted(pair, key=lambda node: (not self.net.is_at_rest(node), order.index(node)))
        return first, second

    def _share_turning(self) -> bool:
        turning = self.polygon.turning
        for guide, block, faster in self.couplings:
            if guide in turning and block not in turning:
                turning[block] = (
                    turning[guide] if faster is None else self.board.do(use.SUM, turning[guide], faster)
                )
                return True
            if block in turning and guide not in turning:
                turning[guide] = (
                    turning[block]
                    if faster is None
                    else self.board.do(use.DIFFERENCE, turning[block], faster)
                )
                return True
        return False

    def _measure_any(self) -> bool:
        """Read a rate whose two images were each found some other way."""
        bodies = (body for body in self.net.members if body not in self.polygon.turning)
        ways = [way for way in self.squares.begun if way.end in self.images]
        ways += [Way(*base, body) for body in bodies if (base := self._base(body))]
        ways += [
            Way(p.base, p.rider, "", p)
            for p in self.net.pairings
            if p.base in self.images and p.rider in self.images
        ]
        way = next((way for way in ways if not self.relative.is_known(way)), None)
        if way is None:
            return False
        leg, end = self.relative.open_leg(way), self.pencil.spot(way.end)
        # A point's own velocity has been drawn and read already, so its link's rate needs only a sum.
        said = leg.symbol.relative_to is None and (
            self.net.is_own(way.end) or leg.symbol in self.pencil.stated
        )
        if not said:
            self.pencil.begin()
        start = self.pencil.lay_off(self.pencil.spot(way.start), self.squares.known_legs(way))
        if not said:
            self.pencil.strokes.append(Stroke(start.at, end.at, leg))
            self.pencil.ink_in()
        self.squares.measure(way, leg, start, end, said)
        return True

    def _finish_a_link(self) -> bool:
        net = self.net
        for body, members in net.members.items():
            known = self.known(body)
            if not 0 < len(known) < len(members):
                continue
            anchor, base = known[0], self._base(body)
            if centre := self._hub(body):
                anchor, base = centre, None
            waiting = [node for node in members if node not in self.images]
            # A base that is a mere speck of the link would magnify rounding.
            broad = base and net.apart(*base) > 1e-3 * net.apart(anchor, waiting[0])
            if base and broad and not self.relative.translates(body):
                self.pencil.begin()
                self.pencil.introduce(waiting[0])
                copy_image(self.pencil, body, *base, waiting[0])
                return True
            # The pin that carries the motion on comes first, and the rest follow as its image.
            waiting.sort(key=lambda n: (net.leads_on(n), net.is_own(n), net.apart(anchor, n)), reverse=True)
            for node in waiting:
                if self.relative.is_known(Way(anchor, node, body)):
                    self._follow(Way(anchor, node, body))
                    return True
        return False

    def _hub(self, body: str) -> str | None:
        """The centre of a rolling wheel, if its other points can be found from there as rate × radius."""
        net = self.net
        if body not in self.polygon.turning or (self.relative.velocity and body not in net.rims):
            return None
        rims = [node for node in net.members[body] if node in net.rolling]
        return next((p for p in self.known(body) if any(net.radius(Way(p, rim, body)) for rim in rims)), None)

    def _step_across(self, pairings: Iterable[CoincidentPoints]) -> bool:
        for pairing in pairings:
            for start, end in ((pairing.base, pairing.rider), (pairing.rider, pairing.base)):
                way = Way(start, end, "", pairing)
                if start in self.images and end not in self.images and self.relative.is_known(way):
                    self._follow(way)
                    return True
        return False

    def _follow(self, way: Way) -> None:
        """Reach an image by vectors that are all known."""
        pencil, net = self.pencil, self.net
        if net.is_fixed(way.end):
            pencil.letter_image(way.end, self.polygon.pole)
            return
        # Across a rolling contact there may be nothing to draw, and the step before has room for the reason.
        joined = way.pairing is not None and net.is_one_point(way.pairing)
        if not joined or net.is_at_rest(way.end):
            pencil.begin()
        self.pencil.introduce(way.end)
        legs = self.squares.known_legs(way)
        if joined:
            pencil.say_rolling(way)
        elif way.body in net.space.mechanism.belts and self.relative.translates(way.body):
            pencil.say(
                "The straight part of {} moves as one piece.", body_name(net.space.mechanism, way.body)
            )
        elif way.body and self.relative.translates(way.body):
            pencil.say("Link {} slides without turning.", str(net.space.chain.numbers[way.body]))
        pencil.letter_image(way.end, pencil.lay_off(pencil.spot(way.start), legs, way.end).at)
        read = Symbol(pencil.letter, net.name(way.end)) in pencil.stated
        if not pencil.ink_in(way.end) and net.is_own(way.end) and not read:
            pencil.say_absolute(way.end)

    def open_ways(self, node: str) -> Iterator[Way]:
        """The ways of unknown size that lead to the node from a known image."""
        return (w for w in self.net.ways_to(node) if w.start in self.images and not self.relative.is_known(w))

    def heading(self, way: Way) -> complex:
        return self.pencil.heading(self.relative.open_leg(way))

    def _loci(self, node: str) -> list[ImageLine]:
        """The node's own lines, then those of the points that known vectors tie it to."""
        loci: list[ImageLine] = []
        routes: dict[str, tuple[Way, ...]] = {node: ()}
        queue = [node]
        for here in queue:
            loci += [ImageLine(way, routes[here]) for way in self.open_ways(here)]
            for way in self.net.ways_to(here):
                if way.start not in routes and way.start not in self.images and self.relative.is_known(way):
                    routes[way.start] = (way, *routes[here])
                    queue.append(way.start)
        return loci

    def _couple_cranks(self) -> bool:
        found = parallel_cranks(self.net, self.polygon.turning)
        if found is None:
            return False
        rod, base, cranks = found
        self.polygon.turning[rod] = self.polygon.turning[base]
        spans: list[Fact] = [self.net.span(crank.start, crank.end) for crank in cranks]
        result = "does not turn" if self.relative.translates(base) else f"turns with {base}"
        self.pencil.begin()
        self.pencil.say("{} are equal and parallel, so {} {}.", listed(spans), rod, result)
        return True

    def _cross_any(self, least: float) -> bool:
        """Where two lines cross at an angle whose sine is more than the least."""
        waiting = [node for node in self.net.nodes if node not in self.images]
        for node in waiting:
            if direct := self._crossings(node, [ImageLine(way) for way in self.open_ways(node)], least):
                self.squares.cross(*min(direct, key=itemgetter(0))[1])
                return True
        if self._pair_at_the_pivot():
            return True
        indirect = [found for node in waiting for found in self._crossings(node, self._loci(node), least)]
        if indirect:
            self.squares.cross(*min(indirect, key=itemgetter(0))[1])
        return bool(indirect)

    def _pair_at_the_pivot(self) -> bool:
        """In a driven cylinder, take the rod's point at the barrel's pivot: its image can be found first."""
        net = self.net
        for pairing in net.pairings if self.relative.velocity is None else ():
            slide = pairing.joint
            if (
                isinstance(slide, Slide)
                and any(drive.slider == slide.name for drive in net.space.mechanism.drives)
                and not {slide.guide, slide.block} & self.polygon.turning.keys()
                and not self.known(slide.block)
                and not net.is_asked(slide.pin, on=net.name(pairing.base).on)
            ):
                for pivot in filter(net.is_own, self.known(slide.guide)):
                    if net.apart(pivot, pairing.rider):
                        self.polygon.at_pivot[slide.name] = net.pair_at(pivot, slide)
                        return True
        return False

    def _crossings(
        self, node: str, loci: list[ImageLine], least: float
    ) -> list[tuple[Rank, tuple[str, ImageLine, ImageLine]]]:
        found = []
        for first, second in combinations(loci, 2):
            sine = abs(cross(self.heading(first.open), self.heading(second.open)))
            onward = first.onward + second.onward
            vectors = sum(not (way.body and self.relative.translates(way.body)) for way in onward)
            # As the books do: a cylinder's pin before the barrel's point, a yoke's slot before its pin.
            less_usual = self.net.is_own(node) != bool(vectors)
            if sine > least:
                found.append(((vectors, len(onward), less_usual, -sine), (node, first, second)))
        return found
