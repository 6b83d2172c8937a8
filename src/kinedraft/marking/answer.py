"""An answer set against an expected value."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

from kinedraft.analytic.quantities import site_motion
from kinedraft.answers.model import Stated, StatedDirection
from kinedraft.errors import InputError, nearest
from kinedraft.marking.drawing import Expected, wrapped
from kinedraft.marking.targets import Target
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.quantity import KINDS
from kinedraft.methods.site_readings import settled
from kinedraft.solution.solved import Solved

_TURNING = ("omega", "alpha", "theta", "theta_at", "at", "T_drive", "torque", "couple", "TI")
_RATES = {"a": "v", "alpha": "omega", "aslip": "slip", "ax": "vx", "ay": "vy"}
_SLIDING = ("slip", "aslip")
_POINTING = ("v", "a", "ar", "at", "coriolis", *_SLIDING)


class Answer(NamedTuple):
    target: Target
    size: float
    sign: int = 0  # 0 where the size alone is marked
    heading: StatedDirection | None = None
    note: str = ""  # what was given but could not be marked

    @property
    def number(self) -> float:
        return self.size * (self.sign or 1)

    def due(self, value: complex) -> float:
        """The number that the answer should have been, signed only if the answer is."""
        if not self.target.is_direction:
            return value.real if self.sign else abs(value)
        nearest_turn = self.number + wrapped(value.real - self.number)
        options = [nearest_turn] if self.sign else [nearest_turn, abs(wrapped(value.real))]
        return float(min(options, key=lambda option: abs(option - self.number)))

    def miss(self, expected: Expected) -> float:
        """How far off it is, in tolerances. Infinite if it points the wrong way."""
        if not self.points_rightly(expected):
            return math.inf
        error = abs(self.number - self.due(expected.value))
        return error / expected.tolerance if expected.tolerance else math.inf if error else 0.0

    def lacks_sense(self, expected: Expected) -> bool:
        """What is zero, or as near as a hand can tell, has no sense to give."""
        return self.target.has_sense and not self.sign and abs(expected.value) > expected.tolerance

    def points_rightly(self, expected: Expected) -> bool:
        vector = vector_of(expected)
        if self.heading is None or vector is None or abs(vector) <= expected.tolerance:
            return True
        return abs(cmath.phase(vector / self.heading.way)) <= self.heading.spread + expected.swing


def vector_of(expected: Expected) -> complex | None:
    if isinstance(expected.value, complex):
        return expected.value
    return None if expected.way is None else expected.way * expected.value


def answer_to(solved: Solved, target: Target, stated: Stated) -> Answer:
    """Take a sense, sign or direction in whichever way it means something for this quantity."""
    kind, size, heading = target.kind, stated.size, stated.heading
    if stated.speeding and not (heading or stated.turning):
        return _with_or_against_the_motion(solved, target, stated)
    if stated.compressed and kind == "rod_thrust":
        return Answer(target, size, stated.compressed)
    if stated.vague:
        return Answer(target, size, note=f'"{stated.vague}" leaves a choice, so the size alone is marked.')
    if kind in KINDS and KINDS[kind].signed:
        return _signed(solved, target, stated)
    if heading is not None:
        if kind not in _POINTING and target.dimension != "force":
            return Answer(target, size, note="It has no direction, so the size alone is marked.")
        heading = _towards(solved, target, heading) if heading.point else heading
        return Answer(target, size, heading=heading._replace(way=heading.way * (stated.sign or 1)))
    if kind.startswith("angle_"):
        return Answer(target, size, stated.sign or 1)
    if kind == "turning_moment" and stated.turning:
        # A bare minus sign may mean clockwise, or against the crank's motion.
        return Answer(target, size, stated.sign)
    if not stated.sign or kind in _TURNING or (kind in _SLIDING and not stated.turning):
        return Answer(target, size, stated.sign)
    if stated.turning:
        return _about_a_pivot(solved, target, stated)
    if (track := _fixed_track(solved, target)) is not None:
        return Answer(target, size, heading=StatedDirection(-track, math.pi / 2))
    return Answer(target, size, note="A minus sign means nothing for it, so the size alone is marked.")


def _with_or_against_the_motion(solved: Solved, target: Target, stated: Stated) -> Answer:
    """A retardation opposes the velocity."""
    rate = _RATES.get(target.kind)
    speed = rate and solved.result(
        parse_quantity(rate + target.name.removeprefix(target.kind), solved.mechanism)
    )
    if not speed or speed.zero:
        return Answer(target, stated.size, note="There is no motion to go by, so the size alone is marked.")
    if isinstance(speed.value, complex):
        return Answer(
            target, stated.size, heading=StatedDirection(stated.speeding * speed.value, math.pi / 2)
        )
    return Answer(target, stated.size, stated.speeding * (1 if speed.value > 0 else -1))


def _signed(solved: Solved, target: Target, stated: Stated) -> Answer:
    """A coordinate or a component is positive, unless a sign or a direction says that it is not."""
    sign, heading = stated.sign or 1, stated.heading
    if heading is not None:
        way = (_towards(solved, target, heading) if heading.point else heading).way
        along = way.imag if target.kind.endswith("y") else way.real
        if abs(along) < 1e-9:
            raise InputError(f"{target.name} has no part in that direction.", "Give it a sign instead.")
        sign *= 1 if along > 0 else -1
    return Answer(target, stated.size, sign)


def _fixed_track(solved: Solved, target: Target) -> complex | None:
    """The positive direction for a point that slides on the ground."""
    quantity = target.quantity
    if quantity is not None and quantity.kind in ("v", "a") and quantity.other is None:
        for slider in solved.mechanism.sliders.values():
            if slider.guide == GROUND and quantity.of in solved.mechanism.bodies[slider.block].points:
                return solved.space.frames[slider.block].turn
    return None


def _about_a_pivot(solved: Solved, target: Target, stated: Stated) -> Answer:
    """Clockwise is a direction for the velocity of one point of a link about another."""
    quantity, mechanism = target.quantity, solved.mechanism
    if quantity is not None and quantity.kind == "v" and quantity.of:
        centres = [quantity.other] if quantity.other else list(mechanism.ground.points)
        links = set(mechanism.carriers[quantity.of]) - {GROUND}
        for centre in centres:
            arm = solved.exact.points[quantity.of].position - solved.exact.points[centre].position
            if arm and links.intersection(mechanism.carriers[centre]):
                return Answer(
                    target, stated.size, heading=StatedDirection(1j * stated.sign * arm, math.pi / 2)
                )
    return Answer(target, stated.size, note="It has no sense of rotation, so the size alone is marked.")


def _towards(solved: Solved, target: Target, heading: StatedDirection) -> StatedDirection:
    assert target.quantity is not None
    points, name = solved.exact.points, target.quantity.of or ""
    if heading.point not in points:
        raise InputError(f"there is no point {heading.point}.", nearest(heading.point, points))
    slider = solved.mechanism.sliders.get(name) if target.kind in (*_SLIDING, "coriolis") else None
    if target.dimension == "force":
        from kinedraft.marking.loads import acts_at

        start = acts_at(solved, target.quantity)
    elif sites := settled(target.quantity, solved.space, solved.velocity).sites:
        start = site_motion(sites[0], solved.mechanism, solved.exact).position
    else:
        start = (solved.exact.contacts.get(name) or points[slider.pin if slider else name]).position
    span = points[heading.point].position - start
    if not span:
        raise InputError(f"{heading.point} is where the vector starts.", "Name another point.")
    return StatedDirection(heading.way * span / abs(span), heading.spread)
