"""The velocities of slip and of transmission at each sliding joint.

The two bodies' coincident points move alike along the axis of transmission, which is square to the
surfaces. What differs along the axis of slip is the velocity of slip. The vectors are drawn on the space
diagram but to a scale of velocity, so on the board they start from the pole, which stands for the joint.
"""

from __future__ import annotations

from dataclasses import replace

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Ref, Span, Symbol, opening, phrase
from kinedraft.board.geometry import cross
from kinedraft.mechanism.model import GROUND, BodyLine
from kinedraft.mechanism.roles import is_yoke
from kinedraft.methods.assembly.sizes import is_given
from kinedraft.methods.coincident import image_at
from kinedraft.methods.records import Polygon, Space
from kinedraft.methods.sliding_joints import Resolved, RodEnd, Side, SlidingJoint

VIEW = "components-velocity"  # the scale that the vectors are drawn at

_GLANCING = 0.05  # the sine below which two lines are not trusted to fix a point
_SLANTING = 0.3  # the cosine below which a rod is too steep to its guide to carry a velocity to it


class Resolver:
    def __init__(self, space: Space, velocity: Polygon) -> None:
        self.space, self.board, self.velocity = space, space.board, velocity
        self._quoted: set[str] = set()  # the joints that take a velocity from the polygon
        self._found: dict[str, Side] = {}  # by body
        self._omegas: dict[str, Ref] = {}  # of the levers

    def resolve(self, joint: SlidingJoint, wanted: bool) -> Resolved:
        """One that is not `wanted` is left out of the steps, unless a single sentence gives it."""
        first = len(self.board.instructions)
        resolved = self._on_guide(joint) if joint.on_fixed_guide else self._between_links(joint)
        if resolved.drawn and not wanted:
            self.board.unwrite(first)
            return replace(resolved, drawn=False, written=False, quotes_polygon=False)
        return resolved

    def on_a_lever(self, point: str) -> Ref | None:
        """The velocity of a point of a lever whose angular velocity has been found."""
        space, board = self.space, self.board
        lever = next((body for body in space.mechanism.carriers[point] if body in self._omegas), None)
        joint = SlidingJoint(point, point, space.points[point], space.axes[GROUND], GROUND, GROUND)
        if lever is None or self._pivot(joint, lever) is None:
            return None
        board.begin("components", "velocity")
        return self._swept(joint, lever, Symbol("v", Name(point)))

    def _swept(self, joint: SlidingJoint, lever: str, symbol: Symbol) -> Ref:
        board, radius = self.board, self._radius(joint, lever)
        assert radius is not None
        (line, length), turning = radius, self._omegas[lever]
        arm = board.do(use.JOIN, self.space.points[line.start.point], joint.at, view="components")
        square = board.do(use.PERPENDICULAR, self.velocity.pole, arm)
        tip = board.do(use.LAY_OFF, square, board.do(use.PRODUCT, turning, length))
        numbers = Amount(turning, "angular velocity"), Amount(length, "length")
        words = "{} = {} × {} = {} × {} = {}, perpendicular to {}."
        board.say(words, symbol, Symbol("ω", lever), line, *numbers, Amount(tip, "velocity"), line)
        return tip

    def _on_guide(self, joint: SlidingJoint) -> Resolved:
        board, pole, name = self.board, self.velocity.pole, Name(joint.letter)
        on_the_pin = (side for side in self._found.values() if side.name == name)
        known = self._found.get(joint.rider) or next(on_the_pin, None)
        rod_end = None if known else self._rod_end(joint)
        board.begin("components", "velocity")
        if known:
            tip = known.tip
            words, link = "As {} does not turn, {} = {} = {}.", self._link(joint.rider)
            if known.name == name:
                board.say("The block on the fixed guide moves with {}, at {}.", name, Amount(tip, "velocity"))
            else:
                board.say(words, link, Symbol("v", name), Symbol("v", known.name), Amount(tip, "velocity"))
        else:
            tip = self._carry(joint, rod_end) if rod_end else self._lay_off(joint, joint.rider)
        slip = board.do(use.ALONG, pole, tip, joint.axis)
        if rod_end:
            self._say_measured("It", slip, Symbol("v", name))
        side, step = Side(joint.rider, name, tip, tip), board.instructions[-1].number
        sizes = pole, slip, board.do(use.ACROSS, pole, tip, joint.axis)
        symbols = Symbol("v", name, None, "slip"), Symbol("v", name, None, "trans")
        quoted = joint.name in self._quoted
        return Resolved(joint, side, None, *sizes, *symbols, (step, step), None, quoted, rod_end, not known)

    def _between_links(self, joint: SlidingJoint) -> Resolved:
        board, pole = self.board, self.velocity.pole
        bodies = sorted((joint.rider, joint.base), key=lambda b: (b == GROUND, self.space.chain.numbers[b]))
        rod_end = self._rod_end(joint)
        if rod_end:
            bodies = [joint.base, joint.rider]
        board.begin("components", "velocity")
        start = board.instructions[-1].number
        slip_axis = board.do(use.PARALLEL, pole, joint.axis)
        square = board.do(use.PERPENDICULAR, pole, joint.axis)
        words = "Through {} draw the axis of slip along {}, and the axis of transmission perpendicular to it."
        if GROUND in bodies:
            words = "At {} the axis of slip lies along {}."
        board.say(words, Name(joint.letter), self._surface(joint))
        tip = self._carry(joint, rod_end) if rod_end else self._lay_off(joint, bodies[0])
        first = Side(bodies[0], self._name(joint, bodies[0]), tip, board.do(use.FOOT, tip, slip_axis))
        common = board.do(use.FOOT, tip, square)
        transmission = board.do(use.ACROSS, pole, common, joint.axis)
        symbol = Symbol("v", Name(joint.letter), None, "trans")
        second = None
        if bodies[1] == GROUND:
            board.say("The frame does not move, so nothing is transmitted: the whole of it is slip.")
        else:
            if not rod_end:
                board.say("Resolve it along the two axes.")
            self._say_measured("The part along the axis of transmission", transmission, symbol)
            board.begin("components", "velocity")
            tip = self._follower(joint, bodies[1], common, Symbol("v", first.name))
            second = Side(bodies[1], self._name(joint, bodies[1]), tip, board.do(use.FOOT, tip, slip_axis))
            self._found[second.body] = second
        ends = {first.body: first.along, bodies[1]: second.along if second else pole}
        slip = board.do(use.ALONG, ends[joint.base], ends[joint.rider], joint.axis)
        slip_symbol = Symbol("v", Name(joint.letter), None, "slip")
        self._say_measured(
            "The line between the ends of the two velocities" if second else "It", slip, slip_symbol
        )
        steps = start, board.instructions[-1].number
        omega = self._turning(joint, second) if second else None
        if second and omega is not None:
            self._omegas[second.body] = omega
        sizes, quoted = (common, slip, transmission), joint.name in self._quoted
        return Resolved(joint, first, second, *sizes, slip_symbol, symbol, steps, omega, quoted, rod_end)

    def _rod_end(self, joint: SlidingJoint) -> RodEnd | None:
        """For the rod of a chain's only piston or ram, or one that slides through a block on a fixed pin."""
        space, board, mechanism = self.space, self.board, self.space.mechanism
        driven = {drive.slider for drive in mechanism.drives}
        pistons = [name for name, s in mechanism.sliders.items() if s.guide == GROUND and name not in driven]
        swivels = joint.base != GROUND and joint.letter in mechanism.ground.points
        if swivels:
            rods = [joint.base]
        elif joint.on_fixed_guide and pistons == [joint.name]:
            rods = [body for body in mechanism.carriers[joint.letter] if body != joint.rider]
        else:
            return None
        for rod in rods:
            cranks = {*self._omegas, *(drive.body for drive in mechanism.drives)} - {rod}
            for pin in mechanism.bodies[rod].points:
                arm, axis = board[space.points[pin]] - board[joint.at], board[joint.axis].direction
                on_crank = cranks & {*mechanism.carriers[pin]} and pin not in mechanism.ground.points
                if not on_crank or abs(arm) < 1e-3 * mechanism.size:
                    continue
                slant = arm / abs(arm) / axis
                if abs(slant.imag) < 1e-9 if swivels else abs(slant.real) > _SLANTING:
                    return self._resolve_at(joint, rod, pin)
        return None

    def _resolve_at(self, joint: SlidingJoint, rod: str, pin: str) -> RodEnd:
        board, pole, at = self.board, self.velocity.pole, self.space.points[pin]
        board.begin("components", "velocity")
        tip = self._lay_off(joint._replace(letter=pin, at=at), rod)
        span, part = Span(Name(pin), Name(joint.letter)), Symbol("v", Name(pin), None, "across")
        board.say("Resolve it along {} and across it.", span)
        line = board.do(use.JOIN, joint.at, at, view="components")
        along, omega = board.do(use.FOOT, tip, board.do(use.PARALLEL, pole, line)), None
        if rod == joint.base:
            across = board.do(use.ACROSS, pole, tip, line)
            self._say_measured("The part across it", across, part)
            length = board.do(use.DISTANCE, joint.at, at, view="components")
            omega = board.do(use.QUOTIENT, across, length)
            if not self._is_zero(across):
                board.say(
                    "{} is {}, so {} = {}/{} = {} ÷ {} = {}.",
                    *(span, Amount(length, "length"), Symbol("ω", rod), part, span),
                    *(Amount(across, "velocity"), Amount(length, "length")),
                    Amount(omega, "angular velocity", sense=True),
                )
        return RodEnd(Side(rod, Name(pin), tip, along), line, omega, board.instructions[-1].number)

    def _carry(self, joint: SlidingJoint, end: RodEnd) -> Ref:
        """The velocity of the rod's point at the joint."""
        board, pin = self.board, end.pin
        name = self._name(joint, pin.body)
        words = "The rod is rigid, so its point {} has the same velocity along it as {}."
        board.say(words + " Draw that part from {}.", name, pin.name, Name(joint.letter))
        if joint.base != GROUND:
            self._say_measured("It", pin.along, Symbol("v", name))
            board.say("The block lets nothing move across the rod there.")
            return pin.along
        words = "Through its end draw a perpendicular to the rod. It cuts off {} on the line of stroke."
        board.say(words, Symbol("v", name))
        axis = board.do(use.PARALLEL, self.velocity.pole, joint.axis)
        return board.do(use.MEET, axis, board.do(use.PERPENDICULAR, pin.along, end.line))

    def _surface(self, joint: SlidingJoint) -> Fact:
        slider = self.space.mechanism.sliders.get(joint.name)
        if slider is None or slider.block != joint.rider:
            return "the common tangent"
        inside = (
            "the cylinder" if self.space.mechanism.bodies[joint.base].kind == "cylinder" else "the slot in"
        )
        track = phrase(inside + " {}", self._link(joint.base))
        return track if isinstance(slider.track, BodyLine) else phrase("the tangent to {}", track)

    def _link(self, body: str) -> Fact:
        own = self.space.mechanism.bodies[body]
        if is_yoke(self.space.mechanism, body):
            return "the yoke"
        return phrase("the block at {}", Name(next(iter(own.points)))) if own.kind == "block" else body

    def _pivot(self, joint: SlidingJoint, body: str) -> str | None:
        """The body's fixed pivot, if that is not at the joint."""
        space, board = self.space, self.board
        pivots = (p for p in space.mechanism.bodies[body].points if p in space.mechanism.ground.points)
        apart = (
            p for p in pivots if abs(board[space.points[p]] - board[joint.at]) >= 1e-3 * space.mechanism.size
        )
        return next(apart, None)

    def _radius(self, joint: SlidingJoint, body: str) -> tuple[Span, Ref] | None:
        """From the body's fixed pivot to the joint. It is measured, unless the problem gives it."""
        space, own = self.space, self.space.mechanism.bodies[body]
        if (pivot := self._pivot(joint, body)) is None:
            return None
        line = Span(Name(pivot), self._name(joint, body))
        length = self.board.do(use.DISTANCE, space.points[pivot], joint.at, view="components")
        if not (joint.letter in own.points and is_given(own, pivot, joint.letter)):
            self.board.say("By measurement, {} = {}.", line, Amount(length, "length"))
        return line, length

    def _turning(self, joint: SlidingJoint, side: Side) -> Ref | None:
        board, link = self.board, self.space.mechanism.bodies[side.body].kind != "block"
        driven = any(drive.body == side.body for drive in self.space.mechanism.drives)
        if not link or driven or self._pivot(joint, side.body) is None:
            return None
        board.begin("components", "velocity")
        radius = self._radius(joint, side.body)
        assert radius is not None
        (line, length), pivot = radius, self.space.points[radius[0].start.point]
        arm = board.do(use.JOIN, pivot, joint.at, view="components")
        omega = board.do(use.QUOTIENT, board.do(use.ACROSS, self.velocity.pole, side.tip, arm), length)
        numbers = (
            Amount(side.tip, "velocity"),
            Amount(length, "length"),
            Amount(omega, "angular velocity", sense=True),
        )
        board.say(
            "Hence {} = {}/{} = {} ÷ {} = {}.", Symbol("ω", side.body), Symbol("v", side.name), line, *numbers
        )
        return omega

    def _name(self, joint: SlidingJoint, body: str) -> Name:
        own = joint.letter in self.space.mechanism.bodies[body].points
        return Name(joint.letter, on=None if own else self.space.chain.numbers[body])

    def _is_zero(self, ref: Ref) -> bool:
        return bool(abs(self.board[ref]) <= 1e-10 * self.velocity.size)

    def _say_measured(self, what: str, size: Ref, symbol: Symbol) -> None:
        if self._is_zero(size):
            self.board.say("{} is zero.", symbol)
        else:
            words = what + " measures {}, so {} = {}."
            self.board.say(words, Drawn(size, VIEW), symbol, Amount(size, "velocity"))

    def _lay_off(self, joint: SlidingJoint, body: str) -> Ref:
        """Carry a velocity over from the velocity polygon."""
        board = self.board
        image = image_at(self.space, body, joint.at, self.velocity)
        tip = board.do(use.PLOT, image)
        symbol = Symbol("v", self._name(joint, body))
        if self._is_zero(tip):
            board.say("{} is zero.", symbol)
            return tip
        own = joint.letter in self.space.mechanism.bodies[body].points
        carriers = self.space.mechanism.carriers[joint.letter] if own else (body,)
        crank = next(
            (d.body for d in self.space.mechanism.drives if d.body in carriers and not d.slider), None
        )
        lever = next((each for each in carriers if each in self._omegas), None)
        guides = (self.space.mechanism.sliders.get(d.slider or "") for d in self.space.mechanism.drives)
        if crank and (radius := self._radius(joint, crank)):
            (line, length), omega = radius, Symbol("ω", crank)
            numbers = Amount(self.velocity.turning[crank], "angular velocity"), Amount(length, "length")
            words = "{} = {} × {} = {} × {} = {}, perpendicular to {} in the sense of the drive."
            board.say(words, symbol, omega, line, *numbers, Amount(tip, "velocity"), line)
        elif lever and self._pivot(joint, lever):
            tip = self._swept(joint, lever, symbol)
        elif any(each and each.guide == GROUND and each.block in carriers for each in guides):
            board.say("It is given that {} = {}.", symbol, Amount(tip, "velocity", sense=True))
        else:
            self._quoted.add(joint.name)
            board.say("The velocity diagram gives {} = {}.", symbol, Amount(tip, "velocity", sense=True))
        board.say("Draw it from {}, {} long.", Name(joint.letter), Drawn(tip, VIEW))
        return tip

    def _follower(self, joint: SlidingJoint, body: str, common: Ref, known: Symbol) -> Ref:
        """The other point's velocity: from its direction where that is plain, else from the polygon."""
        board, name = self.board, self._name(joint, body)
        if name.on is None and joint.letter in self.space.mechanism.ground.points:
            board.say("{} turns about the fixed point {}.", opening(self._link(body)), name)
            return self._lay_off(joint, body)
        point = (
            phrase("The coincident point {} of {}", name, self._link(body))
            if name.on
            else phrase("The pin {}", name)
        )
        board.say("{} has the same velocity of transmission.", point)
        path, way = self._path(joint, body)
        if path is None or abs(cross(board[path].direction, board[joint.axis].direction)) < _GLANCING:
            return self._lay_off(joint, body)
        tip = board.do(use.MEET, path, board.do(use.PARALLEL, common, joint.axis))
        board.say("It moves {}, so draw a line in that direction from {}.", way, Name(joint.letter))
        board.say("Cut it with a line through the end of {}, parallel to the axis of slip.", known)
        self._say_measured("The length cut off", tip, Symbol("v", name))
        return tip

    def _path(self, joint: SlidingJoint, body: str) -> tuple[Ref | None, Fact]:
        """The line through the pole that a point of a pivoted or sliding body must move along."""
        space, board, mechanism = self.space, self.board, self.space.mechanism
        own = joint.letter in mechanism.bodies[body].points
        for carrier in mechanism.carriers[joint.letter] if own else (body,):
            for pivot in mechanism.bodies[carrier].points:
                reach = abs(board[space.points[pivot]] - board[joint.at])
                if pivot in mechanism.ground.points and reach > 1e-3 * mechanism.size:
                    arm = board.do(use.JOIN, space.points[pivot], joint.at, view="components")
                    way = phrase("perpendicular to {}", Span(Name(pivot), Name(joint.letter)))
                    return board.do(use.PERPENDICULAR, self.velocity.pole, arm), way
            for slide in space.chain.slides:
                if (slide.block, slide.guide) == (carrier, GROUND):
                    way = phrase("parallel to the guide of {}", Name(slide.pin))
                    return board.do(use.PARALLEL, self.velocity.pole, space.axes[carrier]), way
        return None, ""
