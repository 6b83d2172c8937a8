"""Zhukovsky's lever: the drive's effort by virtual power.

The velocity diagram is turned through a right angle, and each load is carried to its point's image. The
moment of a load about the pole is then its power.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import count

from kinedraft.board import instruments as use
from kinedraft.board.facts import POLE, Amount, Drawn, Fact, Name, Ref, Span, Symbol
from kinedraft.mechanism.model import GROUND, Drive
from kinedraft.methods.forces.moments import BALANCING, MomentTerm, written_sum
from kinedraft.methods.forces.records import AS_VECTOR, TOTAL, Applied, Force, LeverArm, Loads
from kinedraft.methods.forces.working import drive_symbol, links_named
from kinedraft.methods.polygons.construct import construct_velocity
from kinedraft.methods.records import Polygon, Space

METHOD = "lever"
_NOISE = 1e-10
_TURNED = use.Instrument("turned", "plot", lambda image: -1j * image)


@dataclass
class Lever:
    """For one drive. Each force's `at` is an image."""

    view: str
    drive: Drive
    pole: Ref
    images: dict[str, tuple[Ref, Name]]
    step: int
    forces: list[Force] = field(default_factory=list)
    arms: list[LeverArm] = field(default_factory=list)
    effort: Ref = field(init=False)


def construct_levers(space: Space, loads: Loads, velocity: Polygon | None, method: str) -> list[Lever]:
    """`velocity` is the mechanism's own diagram, if it has one. The steps are numbered under `method`."""
    numbers = count(1)
    return [_lever(space, loads, drive, velocity, method, numbers) for drive in space.mechanism.drives]


def _lever(
    space: Space, loads: Loads, drive: Drive, velocity: Polygon | None, method: str, numbers: Iterator[int]
) -> Lever:
    board, drives = space.board, space.mechanism.drives
    view = METHOD + (f"-{drives.index(drive) + 1}" if drives[1:] else "")
    own = velocity is not None and bool(drive.speed) and not drives[1:]
    velocity = velocity if velocity and own else _trial_velocities(space, drive, view)
    board.begin(method, view)
    if not own:
        speed = "1 m/s" if drive.slider else "1 rad/s anticlockwise"
        held = ", and the other drives held still" if drives[1:] else ""
        board.say(f"Any speed will serve, so take {{}} at {speed}{held}.", links_named(space, [drive.body]))
    board.say(
        "Draw the velocity diagram turned through 90° clockwise. Each link's image is parallel to the link."
    )
    images = {
        node: (board.do(_TURNED, at) if abs(board[at]) > _NOISE * velocity.size else at, velocity.names[node])
        for node, at in velocity.images.items()
        if node not in velocity.at_pivot.values()
    }
    lever = Lever(view, drive, velocity.pole, images, board.instructions[-1].number)
    _LeverDrawer(space, velocity, lever, method, numbers).balance(loads)
    return lever


def _trial_velocities(space: Space, drive: Drive, view: str) -> Polygon:
    """The velocity diagram for one drive at unit speed, made with no words and no marks."""
    board, mechanism = space.board, space.mechanism
    drives = tuple(
        replace(other, speed=float(other == drive), acceleration=0.0) for other in mechanism.drives
    )
    steps, instructions = len(board.steps), len(board.instructions)
    polygon = construct_velocity(replace(space, mechanism=replace(mechanism, drives=drives)))
    for instruction in board.instructions[instructions:]:
        instruction.method, instruction.number, instruction.sentences, instruction.marks = METHOD, 0, [], []
    board.steps[steps:] = [
        step._replace(view=view if step.view == polygon.view else step.view, tag="")
        for step in board.steps[steps:]
    ]
    return polygon


class _LeverDrawer:
    def __init__(
        self, space: Space, velocity: Polygon, lever: Lever, method: str, numbers: Iterator[int]
    ) -> None:
        self.space, self.board, self.velocity, self.lever, self.method = (
            space,
            space.board,
            velocity,
            lever,
            method,
        )
        self.pole, self._numbers = Name(POLE, velocity.view), numbers

    def balance(self, loads: Loads) -> None:
        board, lever, drive = self.board, self.lever, self.lever.drive
        moments = [self._moment(applied, loads.size) for applied in loads.applied]
        terms = [term for term, counts in moments if counts]
        board.begin(self.method, lever.view)
        total = board.do(TOTAL, *(term.value for term, _ in moments))
        symbol = drive_symbol(self.space, drive.body, drive.slider is None)
        if drive.slider:
            rate, dimension = self.velocity.sliding[drive.slider], "velocity"
            board.say("The arm of {} is the velocity of sliding, {}.", symbol, Amount(rate, dimension))
        else:
            rate, dimension = self.velocity.turning[drive.body], "angular velocity"
        lever.effort = board.do(BALANCING, total, rate)
        value, line = Amount(lever.effort, "torque", sense=True), None
        at = self._middle(drive.body)
        if drive.slider:
            line = board.do(use.SAME_LINE, at, self.space.axes[drive.body])
            value = Amount(
                board.do(AS_VECTOR, self.space.axes[drive.body], lever.effort), "force", sense=True
            )
        step = board.instructions[-1].number
        lever.forces.append(Force(symbol, drive.body, at, line, lever.effort, "found", step))
        board.say(
            "The lever is in balance about {}: the drive's power makes up that of the loads.", self.pole
        )
        if terms:
            board.say(
                "So {} = {} ÷ {} = {}.",
                symbol,
                written_sum(board, terms, True),
                Amount(rate, dimension),
                value,
            )
        else:
            board.say("No load has a moment about it, so {} = 0.", symbol)

    def _moment(self, applied: Applied, size: float) -> tuple[MomentTerm, bool]:
        """A load's moment about the pole, and whether it has any."""
        board, lever, force = self.board, self.lever, applied.force
        board.begin(self.method, lever.view)
        step = board.instructions[-1].number
        if force.line is None:
            rate, at = self.velocity.turning[force.body], self._middle(force.body)
            power, arm = board.do(use.PRODUCT, force.size, rate), Amount(rate, "angular velocity", sense=True)
            lever.forces.append(force._replace(at=at, step=step))
            words = "The couple {} acts on {}, whose image gives ω = {}."
            board.say(words, force.symbol, links_named(self.space, [force.body]), arm)
            arm = replace(arm, sense=False)
        else:
            centre, (at, name) = lever.pole, self._image(applied)
            slider = self.space.mechanism.sliders.get(applied.slider)
            base = (
                lever.images.get(f"{slider.pin}@{slider.guide}")
                if slider and slider.guide != GROUND
                else None
            )
            centre, centre_name = base or (centre, self.pole)
            line = board.do(use.PARALLEL, at, force.line)
            rate = board.do(use.ACROSS, at, centre, line)
            power, arm = board.do(use.PRODUCT, force.size, rate), Amount(rate, "velocity")
            lever.forces.append(force._replace(at=at, line=line, step=step))
            board.say("Carry {} to {}, parallel to itself.", force.symbol, name)
            if base:
                board.say("With its opposite at {} it makes a couple.", centre_name)
            self._say_arm(force, centre, centre_name, at, name, line, rate)
        counts = bool(abs(board[power]) > _NOISE * size * self.velocity.size)
        if counts:
            does = "drives" if board[power] > 0 else "resists"
            facts = Amount(force.size, force.dimension), arm, Amount(power, "power")
            board.say(
                f"Its moment stands for a power that {does} the motion: {{}} × {{}} = {{}}.",
                *facts,
            )
        else:
            board.say("It has no moment about the pole.")
        return MomentTerm(power, Amount(power, "power")), counts

    def _image(self, applied: Applied) -> tuple[Ref, Name]:
        return self.lever.images[applied.point or self.space.mechanism.sliders[applied.slider].pin]

    def _say_arm(
        self, force: Force, centre: Ref, centre_name: Name, at: Ref, name: Name, line: Ref, arm: Ref
    ) -> None:
        board, lever, noise = self.board, self.lever, _NOISE * self.velocity.size
        if abs(board[arm]) <= noise:
            return
        foot = board.do(use.FOOT, centre, line)
        symbol: Fact = Span(centre_name, name)
        if abs(board[foot] - board[at]) > noise:
            symbol = Symbol("h′", str(next(self._numbers)))
            step = board.instructions[-1].number
            lever.arms.append(LeverArm(force.body, centre, foot, at, arm, symbol, force.symbol, step))
        board.say("Its arm {} measures {}, or {}.", symbol, Drawn(arm, lever.view), Amount(arm, "velocity"))

    def _middle(self, body: str) -> Ref:
        """Of the image of a link."""
        ends = [self.lever.images[point][0] for point in self.space.mechanism.bodies[body].points]
        far = max(ends, key=lambda end: abs(self.board[end] - self.board[ends[0]]))
        return self.board.do(use.MIDPOINT, ends[0], far)
