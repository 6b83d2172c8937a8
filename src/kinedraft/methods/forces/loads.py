"""The loads put on the space diagram: given forces, gas, weights, and inertia by d'Alembert's principle."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence

from kinedraft.board import instruments as use
from kinedraft.board.facts import POLE, Amount, Fact, Name, Ref, Span, Symbol, listed, phrase
from kinedraft.board.geometry import quotient
from kinedraft.mechanism.loads import Couple, GasLoad, Load, Mass, PointLoad
from kinedraft.mechanism.model import GROUND, BodyLine
from kinedraft.methods.forces.records import AS_VECTOR, LINE_OF, PART_ALONG, Applied, Force, Inertia, Loads
from kinedraft.methods.forces.two_masses import TwoMasses, construct_two_masses
from kinedraft.methods.forces.working import links_named
from kinedraft.methods.klein.rates import Klein
from kinedraft.methods.records import Polygon, Space

_FARTHEST = 1.0  # sizes of the mechanism, that an inertia force is offset
_NOISE = 1e-10  # of the acceleration diagram's size
_GAS = use.reckoning(
    "gas load", lambda front, back, bore, rod: math.pi / 4 * (front * bore**2 - back * (bore**2 - rod**2))
)
_OPPOSING = use.reckoning("opposing", lambda inertia, rate: -inertia * rate)
_GYRATING = use.reckoning("mk²", lambda mass, gyration: mass * gyration**2)
# To the force's left, for a moment about the centre that equals the couple.
_OFFSET = use.reckoning("offset", lambda couple, force: quotient(-couple, force + (force == 0)))
_AS_IT_IS = use.reckoning("as it is", lambda value: value)


def load_symbols(space: Space, loads: Sequence[Load]) -> list[Symbol]:
    """A force takes its point's letter, unless that is a pin's, whose own force has that name."""

    def usual(load: Load) -> tuple[str, str]:
        if isinstance(load, Couple):
            return "M", str(space.chain.numbers[load.body])
        alone = isinstance(load, PointLoad) and len(space.mechanism.carriers[load.at]) == 1
        return "F", load.at if isinstance(load, PointLoad) and alone else "L"

    names, seen = [usual(load) for load in loads], Counter[tuple[str, str]]()
    symbols = []
    for letter, of in names:
        seen[letter, of] += 1
        symbols.append(
            Symbol(letter, of + (f"({seen[letter, of]})" if names.count((letter, of)) > 1 else ""))
        )
    return symbols


class LoadMarker:
    """With `method` empty, the work has no numbered steps."""

    def __init__(self, space: Space, method: str, acceleration: Polygon | None, klein: Klein | None) -> None:
        self.space, self.board, self.method = space, space.board, method
        self.acceleration, self.klein = acceleration, klein
        self.loads = Loads()
        self.two_masses: TwoMasses | None = None

    def _begin(self) -> int:
        if self.method:
            self.board.begin(self.method, "space")
        else:
            self.board.aside("lever", "space")
        return self.board.instructions[-1].number

    def _add(self, force: Force, point: str = "", slider: str = "") -> None:
        size = abs(self.board[force.size]) / (1 if force.line else self.space.mechanism.size)
        self.loads.size = max(self.loads.size, size)
        self.loads.forces.append(force)
        self.loads.applied.append(Applied(force, point, slider))

    def _stated(self, force: Force) -> Fact:
        ref = force.size if force.line is None else self.board.do(AS_VECTOR, force.line, force.size)
        return Amount(ref, force.dimension, sense=True)

    def given(self, loads: Sequence[Load], stroke: str) -> None:
        """`stroke` is the one that the output is on, if any."""
        board = self.board
        named = list(zip(loads, load_symbols(self.space, loads), strict=True))
        acting = [(load, symbol) for load, symbol in named if load.during in ("", stroke)]
        step = self._begin() if loads else 0
        if idle := [symbol for load, symbol in named if load.during not in ("", stroke)]:
            where = f"on its {stroke} stroke" if stroke else "at rest"
            board.say(
                f"The output is {where}, so {{}} {'do' if idle[1:] else 'does'} not act.", listed([*idle])
            )
        elif any(load.during for load in loads):
            board.say(f"The output is on its {stroke} stroke.")
        marked: list[Fact] = []
        for load, symbol in acting:
            if isinstance(load, GasLoad):
                self._gas(load, symbol, step)
                continue
            force = (
                self._couple(load, symbol, step)
                if isinstance(load, Couple)
                else self._force(load, symbol, step)
            )
            where_on: Fact = (
                phrase("at {}", Name(load.at))
                if isinstance(load, PointLoad)
                else phrase("on {}", links_named(self.space, [load.body]))
            )
            size: Fact = self._stated(force)
            if isinstance(load, PointLoad) and load.slope:
                # By the acute angle, as the statement and the figure give it.
                way = load.way
                leaning = (
                    f"{'up' if way.imag > 0 else 'down'} and to the {'right' if way.real > 0 else 'left'}"
                )
                slope = f"{round(math.degrees(load.slope), 3):g}°"
                size = Amount(force.size, "force")
                where_on = phrase(f"{{}} ({leaning} at {slope} to the horizontal)", where_on)
            if load.unit[0].startswith("kN"):
                value = load.size if isinstance(load, PointLoad) else load.torque
                size = phrase("{} = {}", f"{abs(value) / load.unit[1]:.4g}\u00a0{load.unit[0]}", size)
            marked.append(phrase("{} = {} {}", symbol, size, where_on))
        if marked:
            board.say("Mark {}.", listed(marked))

    def _couple(self, load: Couple, symbol: Symbol, step: int) -> Force:
        at = self.space.points[next(iter(self.space.mechanism.bodies[load.body].points))]
        self._add(force := Force(symbol, load.body, at, None, self.board.given(load.torque), "load", step))
        return force

    def _force(self, load: PointLoad, symbol: Symbol, step: int) -> Force:
        board, space, at = self.board, self.space, self.space.points[load.at]
        if load.towards:
            line = board.do(use.JOIN, at, space.points[load.towards])
        else:
            angle = board.given(math.atan2(load.way.imag, load.way.real))
            line = board.do(use.AT_ANGLE, at, space.axes[GROUND], angle)
        self._add(force := Force(symbol, load.body, at, line, board.given(load.size), "load", step), load.at)
        return force

    def _gas(self, load: GasLoad, symbol: Symbol, step: int) -> None:
        board, slider = self.board, self.space.mechanism.sliders[load.slider]
        at = self.space.points[slider.pin]
        front, back = board.given(load.pressure), board.given(load.back_pressure)
        bore, rod = (
            board.given(load.bore, "bore", load.slider),
            board.given(load.piston_rod, "bore", load.slider),
        )
        size = board.do(use.PRODUCT, board.do(_GAS, front, back, bore, rod), board.given(float(load.sense)))
        line = board.do(use.SAME_LINE, at, self.space.axes[slider.block])
        force = Force(symbol, slider.block, at, line, size, "load", step)
        self._add(force, slider=load.slider)
        diameter = Amount(bore, "length")
        working = phrase("{} × π({})²/4", Amount(front, "pressure", signed=True), diameter)
        if load.back_pressure:
            face = (
                phrase("[({})² − ({})²]", diameter, Amount(rod, "length"))
                if load.piston_rod
                else phrase("({})²", diameter)
            )
            working = phrase("{} − {} × π{}/4", working, Amount(back, "pressure", signed=True), face)
        board.say("The gas load on the piston is {} = {} = {}.", symbol, working, self._stated(force))
        if slider.guide != GROUND:
            self.loads.forces.append(force._replace(body=slider.guide, size=board.do(use.NEGATIVE, size)))
            board.say("The gas pushes the cylinder as hard the other way.")

    def masses(self, masses: Sequence[Mass], gravity: float) -> None:
        board, space = self.board, self.space
        board.aside(self.method or "lever", "space")
        weighed = [mass for mass in masses if mass.mass and gravity]
        step = self._begin() if weighed else 0
        sizes = {mass.body: board.given(mass.mass, "mass", mass.body) for mass in masses}
        weights: list[Fact] = []
        for mass in weighed:
            at, g = space.points[mass.centre], board.given(gravity, "gravity", mass.body)
            down = board.do(use.AT_ANGLE, at, space.axes[GROUND], board.given(-math.pi / 2))
            symbol, weight = (
                Symbol("W", str(space.chain.numbers[mass.body])),
                board.do(use.PRODUCT, sizes[mass.body], g),
            )
            self._add(Force(symbol, mass.body, at, down, weight, "load", step), mass.centre)
            amounts = Amount(sizes[mass.body], "mass"), Amount(g, "acceleration"), Amount(weight, "force")
            weights.append(phrase("{} = {} × {} = {} at {}", symbol, *amounts, Name(mass.centre)))
        if weights:
            board.say("The weights are {}." if weights[1:] else "The weight is {}.", listed(weights))
        # A rod's two masses have a page of their own, after the other loads.
        rod = self.klein.figure.engine.rod.body if self.klein else ""
        for mass in sorted(masses, key=lambda mass: mass.body == rod) if self.acceleration else ():
            self._inertia(mass, sizes[mass.body])

    def _rates(self, mass: Mass) -> tuple[Ref, Ref, Fact]:
        """The acceleration of a body's mass centre, its α, and where the first is read."""
        polygon = self.acceleration
        assert polygon is not None
        rates = {
            (q.kind, q.body if q.kind == "alpha" else q.of): ref
            for q, _, ref, _ in (self.klein.rates if self.klein else ())
            if q.kind == "alpha" or not q.other
        }
        alpha = rates.get(("alpha", mass.body), polygon.turning[mass.body])
        if drawn := rates.get(("a", mass.centre)):
            return drawn, alpha, "Klein's figure"
        vector = self.board.do(use.VECTOR, polygon.pole, polygon.images[mass.centre], view=polygon.view)
        span = Span(Name(POLE, polygon.view), Name(mass.centre, polygon.view))
        return (
            vector,
            alpha,
            "The crank's motion" if self.klein else phrase("In the acceleration diagram, {}", span),
        )

    def _inertia(self, mass: Mass, size: Ref) -> None:
        board, space, body, polygon = self.board, self.space, mass.body, self.acceleration
        assert polygon is not None
        step, at, length = self._begin(), space.points[mass.centre], space.mechanism.size
        acceleration, alpha, source = self._rates(mass)
        sliders = space.mechanism.sliders.values()
        if any((s.block, s.guide) == (body, GROUND) and isinstance(s.track, BodyLine) for s in sliders):
            # Only its size is measured: the guide gives its direction.
            track = space.axes[body]
            acceleration = board.do(AS_VECTOR, track, board.do(PART_ALONG, track, acceleration))
        acceleration = board.do(_AS_IT_IS, acceleration, tag="mass-acceleration", about=body)
        gyration = None if mass.gyration is None else board.given(mass.gyration)
        moment = board.do(_GYRATING, size, gyration) if gyration else board.given(mass.inertia)
        vector, couple = board.do(_OPPOSING, size, acceleration), board.do(_OPPOSING, moment, alpha)
        pushes = bool(mass.mass) and abs(board[acceleration]) > _NOISE * polygon.size
        turns = bool(mass.inertia) and abs(board[alpha]) * length > _NOISE * polygon.size
        number, link, centre = space.chain.numbers[body], links_named(space, [body]), Name(mass.centre)
        symbols = Symbol("F", f"I{number}"), Symbol("T", f"I{number}")
        line, magnitude = board.do(LINE_OF, at, vector), board.do(use.MAGNITUDE, vector)
        force = Force(
            symbols[0],
            body,
            at,
            line,
            board.do(_AS_IT_IS, magnitude, tag="inertia", about=body),
            "inertia",
            step,
        )
        if pushes:
            facts = source, Symbol("a", centre), Amount(acceleration, "acceleration", sense=True)
            board.say("{} gives {} = {}.", *facts)
            board.say("The inertia force of {} opposes it: {} = {}.", link, force.symbol, self._stated(force))
            self._add(force, mass.centre)
        elif mass.mass:
            board.say("{} has no acceleration, so {} has no inertia force.", centre, link)
        offset = None
        if pushes and turns and abs(board[couple]) < _FARTHEST * length * board[magnitude]:
            offset = self._offset(
                mass, force, acceleration, board.do(_OFFSET, couple, magnitude), symbols[1], couple
            )
            couple = board.do(_OPPOSING, force.size, offset)
            self.loads.applied.append(Applied(Force(symbols[1], body, at, None, couple, "inertia", step)))
        else:
            couple = board.do(_AS_IT_IS, couple, tag="inertia-couple", about=body)
            couple = board.do(_AS_IT_IS, couple, tag="inertia", about=body)
            if turns:
                self._add(torque := Force(symbols[1], body, at, None, couple, "inertia", step))
                words = "The inertia couple of {} opposes its angular acceleration: {} = {}."
                board.say(words, link, torque.symbol, self._stated(torque))
            elif not mass.mass:
                board.say("There is no inertia couple on {}, which turns steadily.", link)
        vector = board.do(AS_VECTOR, line, force.size)
        self.loads.inertia.append(
            Inertia(
                body, mass.centre, size, acceleration, vector, moment, gyration, alpha, couple, offset, step
            )
        )

    def _offset(
        self, mass: Mass, force: Force, acceleration: Ref, offset: Ref, symbol: Symbol, couple: Ref
    ) -> Ref:
        """Move the force, just added, aside until its moment about the mass centre is the inertia couple."""
        board = self.board
        assert force.line is not None
        if self.klein and self.method:
            found = construct_two_masses(self.space, self.klein, mass, force, acceleration)
            self.two_masses = found or self.two_masses
        if self.two_masses and self.two_masses.body == mass.body:
            offset = self.two_masses.offset
        else:
            board.say(
                "Its couple is {} = {}. To stand for both, draw the force {} = {} to the side of {} "
                "on which its moment has that sense.",
                *(
                    symbol,
                    Amount(couple, "torque", sense=True),
                    Symbol("e", str(self.space.chain.numbers[mass.body])),
                ),
                *(Amount(offset, "length"), Name(mass.centre)),
            )
        offset = board.do(_AS_IT_IS, offset, tag="inertia-couple", about=mass.body)
        at = board.do(use.LAY_OFF, board.do(use.PERPENDICULAR, force.at, force.line), offset)
        self.loads.forces[-1] = force._replace(at=at, line=board.do(use.SAME_LINE, at, force.line))
        return offset
