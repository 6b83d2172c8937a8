"""Named quantities, read off the space diagram and the two polygons."""

from __future__ import annotations

from functools import reduce

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.facts import POLE, Amount, Drawn, Fact, Name, Ref, Span, Symbol, phrase
from kinedraft.board.marks import Dot, Outline, RightAngle
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.motion import TRANSLATING
from kinedraft.mechanism.quantity import Quantity
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.polygons.net import link_label
from kinedraft.methods.polygons.relative import CORIOLIS, RADIAL
from kinedraft.methods.records import Polygon, Space

_LEFT_OF = use.reckoning("to the left of", lambda line, size: 1j * line.direction * size)
# The two bodies of a pin that turn fastest on each other.
_RUBBING = use.reckoning(
    "rubbing", lambda radius, *omegas: radius * (reduce(np.maximum, omegas) - reduce(np.minimum, omegas))
)


@frozen
class Reading:
    ref: Ref
    symbol: Fact
    drawn: bool = True  # whether the value is a length on its diagram, or worked out from one
    way: complex | None = None  # the unit vector that a positive value points along
    remark: Fact | None = None
    place: Ref | None = None  # of a link's slowest point, which the remark quotes


def read_angle(space: Space, quantity: Quantity) -> Reading:
    board = space.board
    board.aside("space")
    angle = board.do(use.ANGLE, space.axes[GROUND], _line(space, quantity))
    return Reading(angle, angle_symbol(space, quantity), drawn=False)


def angle_symbol(space: Space, quantity: Quantity) -> Symbol:
    """A block's angle is that of its track, so on a circular guide it is not named after the radius."""
    body = quantity.body or ""
    if space.mechanism.bodies[body].kind == "block" and not quantity.of:
        return Symbol("θ", str(space.chain.numbers[body]))
    return Symbol("θ", _link(space, quantity))


def _line(space: Space, quantity: Quantity) -> Ref:
    """The line of a link, the way round that the quantity names it."""
    assert quantity.body is not None
    way = space.mechanism.bodies[quantity.body].direction(quantity.of, quantity.other)
    axis = space.axes[quantity.body]
    through = space.points[next(iter(space.chain.bodies[quantity.body]))]
    return space.board.do(use.SIGHT, through, axis, space.board.given(way), view="space")


def _link(space: Space, quantity: Quantity) -> str:
    assert quantity.body is not None
    return (
        quantity.of + quantity.other if quantity.of and quantity.other else link_label(space, quantity.body)
    )


class Readings:
    """Each reading adds its measuring steps to the board, so that a replay reads it again."""

    def __init__(self, space: Space, velocity: Polygon, acceleration: Polygon) -> None:
        self.space, self.board = space, space.board
        self.velocity, self.acceleration = velocity, acceleration
        self._letters = spare_letters("XYZ", space.chain.letters)

    def read(self, quantity: Quantity, written: bool = False) -> Reading:
        """With `written`, a reading that the polygons' own steps do not explain gets a step of its own."""
        kind, of = quantity.kind, quantity.of or ""
        accelerating = kind in ("a", "ar", "at", "alpha", "aslip", "coriolis")
        polygon = self.acceleration if accelerating else self.velocity
        self.board.aside(polygon.view)
        if kind in ("v", "a"):
            return self._vector(polygon, quantity, written)
        if kind in ("omega", "alpha"):
            symbol = Symbol("α" if accelerating else "ω", _link(self.space, quantity))
            return Reading(polygon.turning[quantity.body or ""], symbol, drawn=False)
        if kind in ("ar", "at"):
            return self._component(quantity)
        if kind in ("slip", "aslip"):
            return self._sliding(polygon, of)
        if kind == "coriolis":
            return self._coriolis(of)
        return self._rubbing(of, written) if kind == "rub" else self._least_velocity(quantity, written)

    def _vector(self, polygon: Polygon, quantity: Quantity, written: bool) -> Reading:
        board, view, of, other = self.board, polygon.view, quantity.of or "", quantity.other
        symbol = Symbol(quantity.kind, Name(of), Name(other) if other else None)
        start = polygon.images[other] if other else polygon.pole
        said = (
            any(symbol in words.facts for step in board.written(view) for words in step.sentences)
            if written
            else True
        )
        if other and not said:
            board.begin(view)
        vector = board.do(use.VECTOR, start, polygon.images[of])
        if other and not said:
            span = Span(Name(other, view), Name(of, view))
            board.say(
                "Join {}. It measures {}, so {} = {}.",
                span,
                Drawn(vector, view),
                symbol,
                Amount(vector, view),
            )
            board.mark(Outline((start, polygon.images[of])))
        return Reading(vector, symbol)

    def _component(self, quantity: Quantity) -> Reading:
        board, points, images = self.board, self.space.points, self.acceleration.images
        of, other, body = quantity.of or "", quantity.other or "", quantity.body or ""
        line = board.do(use.JOIN, points[other], points[of], view="space")
        if quantity.kind == "at":
            size = board.do(use.ACROSS, images[other], images[of], line)
            return Reading(
                size, Symbol("a", Name(of), Name(other), "tangential"), way=1j * board[line].direction
            )
        shape = self.space.chain.bodies[body]
        length = board.given(abs(shape[of] - shape[other]))
        size = board.do(use.MAGNITUDE, board.do(RADIAL, self.velocity.turning[body], length))
        return Reading(size, Symbol("a", Name(of), Name(other), "radial"), way=-board[line].direction)

    def _slider_symbol(self, letter: str, name: str, component: str) -> Symbol:
        slider = self.space.mechanism.sliders[name]
        if slider.guide == GROUND and component != "coriolis":
            circular = any(swivel.name == name for swivel in self.space.chain.swivels)
            return Symbol(letter, Name(slider.pin), None, "tangential" if circular and component else "")
        if node := self.velocity.at_pivot.get(name):
            pivot = self.velocity.names[node]
            return Symbol(letter, Name(pivot.point, on=pivot.on), Name(pivot.point), component)
        base = Name(slider.pin, on=self.space.chain.numbers[slider.guide])
        return Symbol(letter, Name(slider.pin), base, component)

    def _sliding(self, polygon: Polygon, name: str) -> Reading:
        space = self.space
        if name in space.mechanism.sliders:
            symbol = self._slider_symbol(polygon.view[0], name, "" if polygon is self.velocity else "sliding")
            track = space.axes[space.mechanism.sliders[name].block]
            return Reading(polygon.sliding[name], symbol, way=self.board[track].direction)
        touch = next(touch for touch in space.chain.touches if touch.contact.name == name)
        bodies = touch.contact.disc.body, touch.contact.against.body
        rider, base = (Name(touch.letter, on=space.chain.numbers[body]) for body in bodies)
        normal = self.board[space.contacts[name][1]].direction
        return Reading(polygon.slipping[name], Symbol("v", rider, base), way=-1j * normal)

    def _coriolis(self, name: str) -> Reading:
        board, slider = self.board, self.space.mechanism.sliders[name]
        if drawn := self.acceleration.coriolis.get(name):
            size = drawn.size
        else:
            size = board.do(CORIOLIS, self.velocity.turning[slider.guide], self.velocity.sliding[name])
        vector = board.do(_LEFT_OF, self.space.axes[slider.block], size)
        return Reading(vector, self._slider_symbol("a", name, "coriolis"), drawn=bool(drawn))

    def _rubbing(self, pin: str, written: bool) -> Reading:
        board, mechanism = self.board, self.space.mechanism
        if written:
            board.begin("velocity")
        radius = board.given(mechanism.pins[pin] / 2)
        omegas = [self.velocity.turning[body] for body in mechanism.carriers[pin]]
        rubbing = board.do(_RUBBING, radius, *omegas, tag="rub", about=pin)
        symbol = Symbol("v", Name(pin), None, "rub")
        if written:
            slowest, fastest = min(omegas, key=board.__getitem__), max(omegas, key=board.__getitem__)
            rates = sorted((slowest, fastest), key=lambda omega: -abs(board[omega]))
            amounts = [Amount(omega, "angular velocity") for omega in rates]
            relative, why = phrase("{}", amounts[0]), "only one of its links turns"
            if abs(board[rates[1]]) > 1e-10 * abs(board[rates[0]]):
                opposite = board[slowest] * board[fastest] < 0
                relative = phrase("({} + {})" if opposite else "({} − {})", *amounts)
                why = "its links turn in opposite senses" if opposite else "its links turn in the same sense"
            words = f"At pin {{}} {why}, so the rubbing velocity is {{}} = {{}} × {{}} = {{}}."
            board.say(
                words, Name(pin), symbol, relative, Amount(radius, "length"), Amount(rubbing, "velocity")
            )
        return Reading(rubbing, symbol, drawn=False)

    def _least_velocity(self, quantity: Quantity, written: bool) -> Reading:
        """The foot of the perpendicular from the pole to the link's image."""
        board, velocity, body = self.board, self.velocity, quantity.body or ""
        shape, link = self.space.mechanism.bodies[body].points, _link(self.space, quantity)
        start = quantity.of if quantity.of in shape else next(iter(shape))
        assert start is not None
        symbol, image, omega = Symbol("v", link, None, "min"), velocity.images[start], velocity.turning[body]
        if written:
            board.begin("velocity")
        turning = abs(board[omega]) * self.space.mechanism.size
        if turning <= max(1e-10 * velocity.size, TRANSLATING * abs(board[image])):
            speed = board.do(use.DISTANCE, velocity.pole, image)
            if written:
                board.say(
                    "{} is not turning, so all its points have the same speed, {}.",
                    link,
                    Amount(speed, "velocity"),
                )
            return Reading(speed, symbol, remark="the same all along")
        line = _line(self.space, quantity)
        foot = board.do(use.FOOT, velocity.pole, board.do(use.PERPENDICULAR, image, line))
        speed = board.do(use.DISTANCE, velocity.pole, foot)
        along = board.do(use.QUOTIENT, board.do(use.ACROSS, image, foot, line), omega)
        ahead = (board[along] >= 0) == (start == quantity.of)
        end = (quantity.other if start == quantity.of else quantity.of) or ""
        where = phrase(
            "{} from {}, " + ("towards {}" if ahead else "away from {}"),
            Amount(along, "length"),
            Name(start),
            Name(end),
        )
        if end in shape and (not ahead or abs(board[along]) > abs(shape[end] - shape[start])):
            # It is on the line produced, and a question may mean the link alone.
            nearer = Name(end if ahead else start)
            where = phrase("{}, and so beyond {}, the slowest point of {} itself", where, nearer, link)
        if written:
            letter = next(self._letters)
            point, pole = Name(letter, "velocity"), Name(POLE, "velocity")
            board.say(
                "The slowest point of {} has the image nearest the pole: drop {} perpendicular to the "
                "image of {}. It measures {}, so {} = {}. By proportion {} is {}.",
                link,
                Span(pole, point),
                link,
                Drawn(speed, "velocity"),
                symbol,
                Amount(speed, "velocity"),
                Name(letter),
                where,
            )
            board.mark(Dot(foot, point), Outline((velocity.pole, foot, image), "construction"))
            board.mark(RightAngle(foot, velocity.pole, image))
            place = board.do(
                use.LAY_OFF, board.do(use.SAME_LINE, self.space.points[start], line), along, view="space"
            )
            board.mark(
                Dot(place, Name(letter)),
                Outline((self.space.points[start], place), "construction"),
                view="space",
            )
        return Reading(speed, symbol, remark=where, place=along)
