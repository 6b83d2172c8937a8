"""Velocities and accelerations from the lengths of Klein's figure."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Span, Symbol, listed, phrase
from kinedraft.board.geometry import cross, dot, quotient
from kinedraft.mechanism.model import AngleIs
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.recognise import SliderCrank
from kinedraft.methods.coincident import SWEPT
from kinedraft.methods.klein.figure import KleinConstruction, KleinFigure
from kinedraft.methods.records import Polygon, Space

_INWARD = use.reckoning("ω² × length", lambda omega, length: omega * omega * length)
_RATIO = use.reckoning("ratio", lambda omega, above, below: quotient(omega * above, below))
_ALONG = use.reckoning("part along", lambda line, vector: dot(line.direction, vector))
_ACROSS = use.reckoning("part across", lambda line, vector: cross(line.direction, vector))
_USUAL_VELOCITY = use.reckoning(
    "usual velocity", lambda r, omega, theta, n: r * omega * (np.sin(theta) + np.sin(2 * theta) / (2 * n))
)
_USUAL_ACCELERATION = use.reckoning(
    "usual acceleration", lambda r, omega, theta, n: r * omega**2 * (np.cos(theta) + np.cos(2 * theta) / n)
)


class Rate(NamedTuple):
    quantity: Quantity
    symbol: Symbol
    ref: Ref
    length: Ref | None = None  # the one line of the figure that it is read from


class Approximation(NamedTuple):
    symbol: Fact
    formula: Fact
    dimension: str
    usual: Ref
    exact: Ref


@dataclass
class Klein:
    figure: KleinFigure
    rates: list[Rate] = field(default_factory=list)  # none without a drive speed
    approximations: list[Approximation] = field(default_factory=list)  # for an in-line engine
    terms: Fact = ""  # what r, n and θ stand for in those
    accelerating: bool = False


def construct_klein(
    space: Space, engine: SliderCrank, polygons: tuple[Polygon, Polygon] | None, find: Sequence[Quantity] = ()
) -> Klein:
    """The polygons supply only the drive's given speed and acceleration."""
    drawing = KleinConstruction(space, engine)
    klein = Klein(drawing.draw())
    if polygons:
        reader = _Reader(space, klein, polygons)
        reader.velocities()
        reader.accelerations()
        for point in space.mechanism.bodies[engine.rod.body].points:
            if point not in (engine.rod.start, engine.rod.end):
                asked = {q.dimension for q in find if point in (q.of, q.other, *(s.letter for s in q.sites))}
                # The acceleration of a crank that speeds up takes in the velocity image too.
                only_n = asked == {"acceleration"} and not klein.accelerating
                reader.rod_point(point, drawing, "M" if asked == {"velocity"} else "N" if only_n else "MN")
        if not engine.offset:
            reader.approximations()
    return klein


class _Reader:
    def __init__(self, space: Space, klein: Klein, polygons: tuple[Polygon, Polygon]) -> None:
        self.board, self.klein, self.figure = space.board, klein, klein.figure
        self.engine = engine = klein.figure.engine
        self.pin, self.piston = engine.rod.start, engine.rod.end
        self.sizes = {polygon.view: polygon.size for polygon in polygons}
        self.sizes |= {f"angular {view}": size / engine.rod.length for view, size in self.sizes.items()}
        typed = " ".join(c.typed for c in space.mechanism.pose if isinstance(c, AngleIs))
        self.dead_centre = f"{'top' if 'TDC' in typed or 'BDC' in typed else 'inner'} dead centre"
        self.board.begin("klein")
        self.rod_length = self.board.given(engine.rod.length)
        self.omega, self.alpha = self._crank_rates(space.mechanism.drives[0].body, polygons)
        klein.accelerating = self._amount(self.alpha, "angular acceleration") != "0"

    def _amount(self, ref: Ref, dimension: str) -> Fact:
        if abs(self.board[ref]) <= 1e-10 * self.sizes[dimension]:
            return "0"
        return Amount(ref, dimension, sense=dimension.startswith("angular"))

    def _crank_rates(self, driven: str, polygons: tuple[Polygon, Polygon]) -> tuple[Ref, Ref]:
        """As given; or where the piston or rod is driven, from the usual relations read backwards."""
        board, figure, engine = self.board, self.figure, self.engine
        lengths = figure.lengths
        if driven == engine.crank.body:
            omega, alpha = (polygon.turning[driven] for polygon in polygons)
            board.say("The crank turns at ω = {}.", self._amount(omega, "angular velocity"))
            return omega, alpha
        if driven == engine.rod.body:
            speed, acceleration = (
                board.do(use.PRODUCT, p.turning[driven], self.rod_length) for p in polygons
            )
            arm = board.do(_ALONG, figure.rod, lengths["CM"])
            steady = board.do(use.NEGATIVE, board.do(_ACROSS, figure.rod, lengths["QN"]))
            part, known, spans = "rod", Symbol("v", Name(self.piston), Name(self.pin)), ("CM", "QN")
        else:
            speed, acceleration = (polygon.sliding[engine.slider.name] for polygon in polygons)
            arm = board.do(use.NEGATIVE, board.do(_ACROSS, figure.stroke, lengths["OM"]))
            steady = board.do(_ALONG, figure.stroke, lengths["NO"])
            part, known, spans = "piston", Symbol("v", Name(self.piston)), ("OM", "NO")
        omega = board.do(use.QUOTIENT, speed, arm)
        alpha = board.do(
            use.QUOTIENT, board.do(use.DIFFERENCE, acceleration, board.do(_INWARD, omega, steady)), arm
        )
        first, second = map(figure.span, spans)
        board.say(
            f"The {part} is driven, so the crank turns at ω = {{}}/{{}} = {{}}. What ω² × {{}} leaves of the "
            f"{part}'s given acceleration is α × {{}}, so the crank has α = {{}}.",
            *(known, first, self._amount(omega, "angular velocity"), second, first),
            self._amount(alpha, "angular acceleration"),
        )
        return omega, alpha

    def _keep(self, kind: str, of: str, other: str | None, ref: Ref, length: Ref | None) -> Symbol:
        name = f"{kind}_{of}/{other}" if other else f"{kind}_{of}"
        component = {"ar": "radial", "at": "tangential"}.get(kind, "")
        symbol = Symbol(kind[0], Name(of), Name(other) if other else None, component)
        quantity = Quantity(name, kind, of, other, self.engine.rod.body if component else None)
        self.klein.rates.append(Rate(quantity, symbol, ref, length))
        return symbol

    def _keep_turning(self, kind: str, ref: Ref) -> Symbol:
        body = self.engine.rod.body
        symbol = Symbol("ω" if kind == "omega" else "α", body)
        self.klein.rates.append(Rate(Quantity(kind, kind, body=body), symbol, ref))
        return symbol

    def _velocity(self, of: str, other: str | None, span: Fact, length: Ref) -> None:
        velocity = self.board.do(SWEPT, self.omega, length)
        symbol = self._keep("v", of, other, velocity, length)
        working = phrase("ω × {}{}", span, self._numbers("{} × {}", length))
        self.board.say("{} = {} = {}.", symbol, working, self._amount(velocity, "velocity"))

    def _numbers(self, words: str, *lengths: Ref) -> Fact:
        """A formula again, with the crank's ω and these lengths put in, unless one of them is zero."""
        sizes = [Amount(length, "length") for length in lengths]
        if any(abs(self.board[length]) <= 1e-10 * self.engine.crank.length for length in lengths):
            return ""
        return phrase(f" = {words}", Amount(self.omega, "angular velocity"), *sizes)

    def velocities(self) -> None:
        board, figure = self.board, self.figure
        self._velocity(self.piston, None, figure.span("OM"), figure.lengths["OM"])
        self._velocity(self.piston, self.pin, figure.span("CM"), figure.lengths["CM"])
        along = board.do(_ALONG, figure.rod, figure.lengths["CM"])
        omega = board.do(_RATIO, self.omega, along, self.rod_length, tag="ratio", about=self.engine.rod.body)
        board.say(
            "The rod turns at {} = ω × {}/{}{} = {}.",
            *(self._keep_turning("omega", omega), figure.span("CM"), figure.span("CP")),
            self._numbers("{} × {} ÷ {}", along, self.rod_length),
            self._amount(omega, "angular velocity"),
        )

    def _acceleration(self, about: str, steady: tuple[Fact, Ref], arm: tuple[Fact, Ref]) -> tuple[Ref, Fact]:
        """ω² times one length and, where the crank gains speed, α times another. With its working."""
        board = self.board
        first = board.do(_INWARD, self.omega, steady[1])
        if not self.klein.accelerating:
            return first, phrase(
                "ω² × {}{} = {}",
                steady[0],
                self._numbers("({})² × {}", steady[1]),
                self._amount(first, "acceleration"),
            )
        second = board.do(SWEPT, self.alpha, arm[1], tag="alpha-term", about=about)
        total = board.do(use.SUM, first, second)
        terms = [self._amount(term, "acceleration") for term in (first, second)]
        one, other = board[first], board[second]
        if "0" not in terms and abs(cross(one, other)) > 1e-9 * abs(one * other):
            words = "the vector sum of ω² × {} = {} and α × {} = {}, which is {}"
            return total, phrase(
                words, steady[0], terms[0], arm[0], terms[1], self._amount(total, "acceleration")
            )
        parts = [phrase("ω² × {}", steady[0]), phrase("α × {}", arm[0])]
        opposed = "0" not in terms and dot(one, other) < 0
        if opposed and abs(other) > abs(one):
            parts, terms = parts[::-1], terms[::-1]
        words = "{} − {} = {} − {} = {}" if opposed else "{} + {} = {} + {} = {}"
        return total, phrase(words, *parts, *terms, self._amount(total, "acceleration"))

    def accelerations(self) -> None:
        board, figure, rod = self.board, self.figure, self.engine.rod.body
        line = {letters: (figure.span(letters), length) for letters, length in figure.lengths.items()}
        board.begin("klein")
        if self.klein.accelerating:
            board.say(
                "The quadrilateral holds for a steady crank. This one has α = {}, which adds α times the "
                "velocity triangle: α × {} to the piston's acceleration, and α × {} across the rod.",
                *(self._amount(self.alpha, "angular acceleration"), figure.span("OM"), figure.span("CM")),
            )
        piston, working = self._acceleration(self.piston, line["NO"], line["OM"])
        board.say("{} = {}.", self._keep("a", self.piston, None, piston, self._alone(line["NO"][1])), working)
        radial = board.do(_INWARD, self.omega, board.do(use.NEGATIVE, line["CQ"][1]))
        symbol = self._keep("ar", self.piston, self.pin, radial, line["CQ"][1])
        numbers = self._numbers("({})² × {}", line["CQ"][1])
        board.say(
            "{} = ω² × {}{} = {}.", symbol, line["CQ"][0], numbers, self._amount(radial, "acceleration")
        )
        backwards = line["QN"][0], board.do(use.NEGATIVE, line["QN"][1])
        tangential, working = self._acceleration(rod, backwards, line["CM"])
        symbol = self._keep("at", self.piston, self.pin, tangential, self._alone(line["QN"][1]))
        board.say("{} = {}.", symbol, working)
        alpha = board.do(use.QUOTIENT, board.do(_ACROSS, figure.rod, tangential), self.rod_length)
        sizes = self._amount(tangential, "acceleration"), Amount(self.rod_length, "length")
        facts = symbol, figure.span("CP"), *sizes, self._amount(alpha, "angular acceleration")
        board.say("So {} = {}/{} = {} ÷ {} = {}.", self._keep_turning("alpha", alpha), *facts)

    def _alone(self, length: Ref) -> Ref | None:
        return None if self.klein.accelerating else length

    def rod_point(self, point: str, drawing: KleinConstruction, sides: str) -> None:
        """`sides` has M for its velocity, and N for its acceleration."""
        board, pivot = self.board, self.figure.points["O"]
        first, second = drawing.carry(point, sides)
        arm = Span(pivot.name, first.name), board.do(use.VECTOR, pivot.at, first.at)
        steady = Span(second.name, pivot.name), board.do(use.VECTOR, second.at, pivot.at)
        lengths = [length for side, length in zip("MN", (arm, steady), strict=True) if side in sides]
        board.say(
            "By measurement, {}.", listed([phrase("{} = {}", s, Amount(at, "length")) for s, at in lengths])
        )
        if "M" in sides:
            self._velocity(point, None, *arm)
        if "N" in sides:
            total, working = self._acceleration(point, steady, arm)
            board.say("{} = {}.", self._keep("a", point, None, total, self._alone(steady[1])), working)

    def approximations(self) -> None:
        board, figure, engine = self.board, self.figure, self.engine
        o, c, p = (figure.points[letter].at for letter in "OCP")
        if engine.rod.length <= engine.crank.length:
            return  # the series is in powers of 1/n
        board.begin("klein")
        angle = board.do(use.ANGLE, board.do(use.JOIN, o, p), board.do(use.JOIN, o, c))
        turned = (math.copysign(1.0, board[self.omega]) * board[angle] + 1e-12) % math.tau - 1e-12
        ratio = engine.rod.length / engine.crank.length
        theta = board.given(max(turned, 0.0))
        data = board.given(engine.crank.length), self.omega, theta, board.given(ratio)
        # On the way back to the dead centre the motion is that of the way out, reversed.
        returning = turned > math.pi + 1e-9
        short = board.given(math.tau - turned) if returning else theta
        terms = phrase(
            "r = {}, n = {}/{} = {} and θ = {}",
            *map(figure.span, ("OC", "CP", "OC")),
            f"{ratio:.4g}",
            Amount(short, "angle"),
        )
        self.klein.terms = phrase(f"{{}} before {self.dead_centre}", terms) if returning else terms
        board.say(
            "The usual approximations take {}, the angle by which the crank "
            f"is {'short of' if returning else 'past'} {self.dead_centre}.",
            terms,
        )
        piston = Name(self.piston)
        steady = phrase("ω² × {}", figure.span("NO")) if self.klein.accelerating else Symbol("a", piston)
        self.klein.approximations = [
            Approximation(
                Symbol("v", piston),
                "rω(sin θ + (sin 2θ)/2n)",
                "velocity",
                board.do(_USUAL_VELOCITY, *data),
                board.do(SWEPT, self.omega, figure.lengths["OM"]),
            ),
            Approximation(
                steady,
                "rω²(cos θ + (cos 2θ)/n)",
                "acceleration",
                board.do(_USUAL_ACCELERATION, *data),
                board.do(_INWARD, self.omega, figure.lengths["NO"]),
            ),
        ]
        self._work_out(*data[:2], short, data[3], returning)

    def _work_out(self, crank: Ref, omega: Ref, theta: Ref, ratio: Ref, returning: bool) -> None:
        """The approximations with their numbers. Positive is towards the crankshaft, on the way out."""
        board = self.board
        r, speed = Amount(crank, "length"), Amount(omega, "angular velocity")
        once, twice = (Amount(angle, "angle") for angle in (theta, board.given(2 * board[theta])))
        n, unsigned = Amount(ratio, "ratio"), board.given(abs(board[omega]))
        workings = (
            (_USUAL_VELOCITY, "{} × {} × (sin {} + sin {} ÷ (2 × {}))"),
            (_USUAL_ACCELERATION, "{} × ({})² × (cos {} + cos {} ÷ {})"),
        )
        for usual, (instrument, words) in zip(self.klein.approximations, workings, strict=True):
            value = Amount(board.do(instrument, crank, unsigned, theta, ratio), usual.dimension, signed=True)
            working = phrase(words, r, speed, once, twice, n)
            exact, symbol = self._amount(usual.exact, usual.dimension), usual.symbol
            inwards = board[value.ref] * (-1 if returning and usual.dimension == "velocity" else 1) > -1e-12
            words = "{} ≈ {} = {} = {}" + ("" if inwards else ", away from the crankshaft")
            board.say(words + ". The exact size is {}.", symbol, usual.formula, working, value, exact)
