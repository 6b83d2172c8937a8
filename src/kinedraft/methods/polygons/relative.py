"""Relative motion: the vectors that make up the way from one point's image to another's.

This is all the kinematics that the polygons use.

| Way | Velocity | Acceleration |
|---|---|---|
| within a link | ω·r across the link | ω²·r along it, then α·r across it |
| guide to block | sliding, along the track | Coriolis 2·ω·v across the track, then sliding along it |
| between rolling bodies | none | (ω₁ − ω₂)²·r₁r₂/(r₁ + r₂) along the common normal |
| on a wheel's rim (see `net`) | | α·r across the radius |
"""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Symbol, phrase
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.assembly.branches import heading
from kinedraft.methods.chain import Slide, Touch
from kinedraft.methods.polygons.net import CoincidentPoints, Net, Way, link_label
from kinedraft.methods.records import Coriolis, Polygon

RADIAL = use.reckoning("radial", lambda omega, length: -length * omega * omega)
CORIOLIS = use.reckoning("Coriolis", lambda omega, sliding: 2 * omega * sliding)
_ROLLING = use.reckoning("rolling", lambda first, second, radius: (first - second) ** 2 * radius)


@frozen
class Leg:
    """One vector of a way. Its direction comes from the space diagram; its size may be unknown."""

    line: Ref
    square: bool  # a quarter turn anticlockwise from the line, not along it
    size: Ref | None  # signed, in the vector's own sense
    symbol: Symbol
    role: Literal["relative", "component", "sliding"]
    link: str
    direction: Fact
    working: Fact = "given"
    backward: bool = False  # the way runs from the vector's head to its tail
    sense: Fact = ""  # which way along the direction, where the size is known


class Relative:
    """The legs of any way, from what is known so far."""

    def __init__(self, net: Net, polygon: Polygon, velocity: Polygon | None) -> None:
        self.net, self.polygon, self.velocity = net, polygon, velocity
        self.letter, self.rate_letter = ("v", "ω") if velocity is None else ("a", "α")
        self._open_legs: dict[tuple[str, str, str], Leg] = {}

    def translates(self, body: str) -> bool:
        """Whether the body can never turn, being the ground or sliding on it."""
        turning = (self.velocity or self.polygon).turning
        return turning.get(body) == turning[GROUND]

    def is_known(self, way: Way) -> bool:
        if way.body:
            return way.body in self.polygon.turning or not self.net.apart(way.start, way.end)
        return way.slide is None or way.slide.name in self.polygon.sliding

    def rate_symbol(self, body: str, letter: str = "") -> Symbol:
        return Symbol(letter or self.rate_letter, link_label(self.net.space, self.net.whole(body)))

    def open_leg(self, way: Way) -> Leg:
        """The leg that holds the way's one rate: its ω or α, or its sliding."""
        if (leg := self._open_legs.get(way[:3])) is None:
            leg = self._open_legs[way[:3]] = self._new_open_leg(way)
        return leg

    def _new_open_leg(self, way: Way) -> Leg:
        net, accelerating = self.net, self.velocity is not None
        if way.pairing and way.slide:
            symbol = self._pair_symbol(way.pairing, self.letter, "sliding" if accelerating else "")
            along = phrase("parallel to {}", net.track_words(way.slide))
            track = net.space.axes[way.slide.block]
            return Leg(track, False, None, symbol, "sliding", way.slide.guide, along, backward=way.backward)
        symbol = self._symbol(way, "tangential" if accelerating else "")
        across = phrase("perpendicular to {}", net.span(way.start, way.end))
        line = net.line(way.start, way.end)
        link = net.whole(way.body)
        return Leg(line, True, None, symbol, "component" if accelerating else "relative", link, across)

    def known_legs(self, way: Way) -> list[Leg]:
        if way.body:
            return self._link_legs(way)
        assert way.pairing is not None
        if isinstance(way.pairing.joint, Touch):
            return self._rolling_legs(way, way.pairing, way.pairing.joint)
        return self._slide_legs(way, way.pairing, way.pairing.joint)

    def _symbol(self, way: Way, component: str) -> Symbol:
        net = self.net
        absolute = net.is_at_rest(way.start) and (self.velocity is None or net.is_on_rim(way.start))
        if absolute and not net.is_on_rim(way.end):
            return Symbol(self.letter, net.name(way.end))
        return Symbol(self.letter, net.name(way.end), net.name(way.start), component)

    def _pair_symbol(self, pairing: CoincidentPoints, letter: str, component: str) -> Symbol:
        if self.net.bodies_at[pairing.base] == [GROUND]:
            return Symbol(letter, self.net.name(pairing.rider))
        return Symbol(letter, self.net.name(pairing.rider), self.net.name(pairing.base), component)

    def _link_legs(self, way: Way) -> list[Leg]:
        net, board = self.net, self.net.board
        if self.translates(way.body):
            return []
        if not net.apart(way.start, way.end):
            return []
        legs, length, span = [], net.length(way), net.span(way.start, way.end)
        if self.velocity is not None and way.body not in net.rims:
            omega = self.velocity.turning[way.body]
            size = board.do(RADIAL, omega, length, tag="radial", about=way.body)
            numbers = Amount(omega, "angular velocity"), Amount(length, "length")
            legs.append(
                Leg(
                    net.line(way.start, way.end),
                    False,
                    size,
                    self._symbol(way, "radial"),
                    "component",
                    way.body,
                    phrase("parallel to {}", span),
                    phrase("{}² × {} = ({})² × {}", self.rate_symbol(way.body, "ω"), span, *numbers),
                    sense=phrase(", from {} towards {}", net.name(way.end), net.name(way.start)),
                )
            )
        rate = self.polygon.turning.get(way.body)
        if rate is not None and (not self._steady(rate) or way.body in net.rims):
            symbol = self.rate_symbol(way.body)
            numbers = Amount(rate, f"angular {self.polygon.view}"), Amount(length, "length")
            legs.append(
                replace(
                    self.open_leg(way),
                    size=board.do(use.PRODUCT, rate, length),
                    working=phrase("{} × {} = {} × {}", symbol, span, *numbers),
                    sense=phrase(", in the sense of {}", symbol),
                )
            )
        return legs

    def _steady(self, rate: Ref) -> bool:
        return self.net.board.steps[rate].tag == "drive-acceleration" and self.net.board[rate] == 0

    def _slide_legs(self, way: Way, pairing: CoincidentPoints, slide: Slide) -> list[Leg]:
        legs = []
        if self.velocity is not None and not self.translates(slide.guide):
            coriolis = self._coriolis(self.velocity, pairing, slide)
            numbers = Amount(coriolis.omega, "angular velocity"), Amount(coriolis.sliding, "velocity")
            legs.append(
                Leg(
                    coriolis.track,
                    True,
                    coriolis.size,
                    self._pair_symbol(pairing, "a", "coriolis"),
                    "sliding",
                    slide.guide,
                    phrase("perpendicular to {}", self.net.track_words(slide)),
                    phrase(
                        "2 × {} × {} = 2 × {} × {}", coriolis.omega_symbol, coriolis.sliding_symbol, *numbers
                    ),
                    way.backward,
                    phrase(
                        ": {} turned 90° in the sense of {}", coriolis.sliding_symbol, coriolis.omega_symbol
                    ),
                )
            )
        rate = self.polygon.sliding.get(slide.name)
        if rate is not None and not self._steady(rate):
            given = self.net.board.steps[rate].tag.startswith("drive")
            board, working = self.net.board, "given" if given else "found above"
            sense = f", {heading(board[rate] * board[self.net.space.axes[slide.block]].direction)}"
            legs.append(replace(self.open_leg(way), size=rate, working=working, sense=sense))
        return legs

    def _coriolis(self, velocity: Polygon, pairing: CoincidentPoints, slide: Slide) -> Coriolis:
        if slide.name not in self.polygon.coriolis:
            omega, sliding = velocity.turning[slide.guide], velocity.sliding[slide.name]
            size = self.net.board.do(CORIOLIS, omega, sliding, tag="coriolis", about=slide.name)
            self.polygon.coriolis[slide.name] = Coriolis(
                slide.name,
                slide.guide,
                self.net.space.axes[slide.block],
                sliding,
                omega,
                size,
                self._pair_symbol(pairing, "v", ""),
                self.rate_symbol(slide.guide, "ω"),
                self._pair_symbol(pairing, "a", "coriolis"),
            )
        return self.polygon.coriolis[slide.name]

    def _rolling_legs(self, way: Way, pairing: CoincidentPoints, touch: Touch) -> list[Leg]:
        if not self.net.name(pairing.rider).on or self.velocity is None:
            return []
        board, contact = self.net.board, touch.contact
        radius, formula = contact.disc.radius, "r"
        if touch.other_centre:
            radius *= touch.other_radius / (radius + touch.other_radius)
            formula = "r₁r₂/(r₂ − r₁)" if contact.inside else "r₁r₂/(r₁ + r₂)"
        bodies = contact.disc.body, contact.against.body
        omegas = [self.velocity.turning[body] for body in bodies]
        reach = board.given(radius)
        size = board.do(_ROLLING, *omegas, reach, tag="radial", about=contact.disc.body)
        turning: Fact = self.rate_symbol(bodies[0], "ω")
        if not self.translates(bodies[1]):
            turning = phrase("({} − {})", turning, self.rate_symbol(bodies[1], "ω"))
        relative = board.do(use.DIFFERENCE, *omegas)
        numbers = Amount(relative, "angular velocity"), Amount(reach, "length")
        towards = ", from {} towards {}" if radius >= 0 else ", from {} away from {}"
        return [
            Leg(
                self.net.space.contacts[contact.name][1],
                False,
                size,
                self._pair_symbol(pairing, "a", "radial"),
                "component",
                contact.disc.body,
                "along the common normal",
                phrase("{}² × {} = ({})² × {}", turning, formula, *numbers),
                way.backward,
                phrase(towards, Name(touch.letter), Name(touch.centre)),
            )
        ]
