"""The joints at which one body slides on another, and what resolving the velocities at one gives."""

from __future__ import annotations

from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Name, Ref, Symbol
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.records import Space


class SlidingJoint(NamedTuple):
    name: str  # of the slider or contact
    letter: str
    at: Ref
    axis: Ref  # a Line along which positive slip points
    rider: str  # the block, or the disc's body
    base: str
    on_fixed_guide: bool = False  # where the slip is simply the block's velocity


class Side(NamedTuple):
    """One body's point at the joint: the tip of its velocity, and of that velocity's part along the slip."""

    body: str
    name: Name
    tip: Ref
    along: Ref


class RodEnd(NamedTuple):
    """The crank pin of a rod that leads to a sliding joint. Its velocity is resolved first."""

    pin: Side
    line: Ref  # from the joint to the pin
    omega: Ref | None  # of a rod that slides through a swivelling block
    step: int


@frozen
class Resolved:
    joint: SlidingJoint
    first: Side  # the one whose velocity is laid off first
    second: Side | None  # None where it is the frame
    common: Ref  # the tip of the velocity of transmission
    slip: Ref  # along the axis of slip
    transmission: Ref  # to the left of it
    slip_symbol: Symbol
    transmission_symbol: Symbol
    steps: tuple[int, int]  # the instructions that resolve the first velocity, and that find the slip
    omega: Ref | None  # of the second body, where it is pivoted on the frame
    quotes_polygon: bool  # whether a velocity is taken from the velocity diagram
    rod_end: RodEnd | None
    drawn: bool = True  # False for a block that has the velocity found at another of its joints
    written: bool = True  # False if its steps are left out

    @property
    def points(self) -> set[str]:
        """Those whose velocities it gives."""
        return {self.joint.letter, *([self.rod_end.pin.name.point] if self.rod_end else [])}


def sliding_joints(space: Space) -> list[SlidingJoint]:
    """In the order of the chain."""
    board, mechanism, numbers = space.board, space.mechanism, space.chain.numbers
    board.aside("components")
    found = [
        SlidingJoint(
            name, s.pin, space.points[s.pin], space.axes[s.block], s.block, s.guide, s.guide == GROUND
        )
        for name, s in mechanism.sliders.items()
    ]
    for touch in space.chain.touches:
        contact = touch.contact
        if not contact.rolls:
            at, normal = space.contacts[contact.name]
            tangent = board.do(use.SIGHT, at, normal, board.given(-1j))
            found.append(
                SlidingJoint(contact.name, touch.letter, at, tangent, contact.disc.body, contact.against.body)
            )
    return sorted(found, key=lambda j: (max(numbers[j.rider], numbers[j.base]), j.base == GROUND))
