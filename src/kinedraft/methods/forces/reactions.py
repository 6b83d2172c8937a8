"""The unknowns of statics: what each joint and drive exerts, and how much of it is known so far."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from kinedraft.board import instruments as use
from kinedraft.board.facts import Name, Ref
from kinedraft.mechanism.model import GROUND, Contact, Drive, Slider
from kinedraft.mechanism.topology import meshes
from kinedraft.methods.forces.records import Force, Loads
from kinedraft.methods.records import Space


@dataclass(eq=False)
class Reaction:
    """What the body `by` exerts on the body `on`. The other gets the opposite."""

    kind: Literal["pin", "guide", "contact", "drive"]
    name: str  # of the pin, slider or contact, or the drive's body
    on: str
    by: str
    point: Name
    at: Ref
    line: Ref | None = None  # of the force, or of the part still unknown; None while it may point any way
    couple: bool = False
    parting: Ref | None = None  # the Line that gear teeth also push along, once `line` has its force
    contact: Contact | None = None
    part: Force | None = None  # the component square to `line`, where that was found first
    rest: Force | None = None  # and then the component along it
    found: Force | None = None
    value: Ref | None = None  # the vector, or the couple
    view: str = ""  # the polygon that it is measured on, if any

    @property
    def is_free(self) -> bool:
        return self.line is None and not self.couple

    def other(self, body: str) -> str:
        return self.by if body == self.on else self.on


def reactions_of(space: Space, loads: Loads, order: Sequence[str]) -> Iterator[Reaction]:
    """At a pin of several bodies, the pin is taken as part of the one that comes first in `order`."""
    board, mechanism = space.board, space.mechanism
    for pin, carriers in mechanism.carriers.items():
        host, *others = sorted(carriers, key=order.index)
        yield from (Reaction("pin", pin, body, host, Name(pin), space.points[pin]) for body in others)
    for name, slider in mechanism.sliders.items():
        swivel = next((swivel for swivel in space.chain.swivels if swivel.name == name), None)
        if swivel and _is_twisted(space, loads, slider):
            # All that a circular guide exerts passes through its centre, as if the block were pivoted there.
            centre = swivel.centre
            yield Reaction("guide", name, slider.block, slider.guide, Name(centre), space.points[centre])
            continue
        joint = name, slider.block, slider.guide, Name(slider.pin), space.points[slider.pin]
        normal = board.do(use.PERPENDICULAR, space.points[slider.pin], space.axes[slider.block])
        yield Reaction("guide", *joint, normal)
        yield Reaction("guide", *joint, couple=True)
    geared = meshes(mechanism)
    for touch in space.chain.touches:
        contact = touch.contact
        at, normal = space.contacts[contact.name]
        normal = board.do(use.SAME_LINE, at, normal)
        bodies = contact.disc.body, contact.against.body
        reaction = Reaction("contact", contact.name, *bodies, Name(touch.letter), at, contact=contact)
        if contact.name in geared:
            reaction.line, reaction.parting = board.do(use.PERPENDICULAR, at, normal), normal
        elif not contact.rolls:
            reaction.line = normal
        yield reaction
    yield from (_drive(space, drive) for drive in mechanism.drives)


def _is_twisted(space: Space, loads: Loads, slider: Slider) -> bool:
    """Whether anything can have a moment about a block's pin."""
    mechanism, pin = space.mechanism, space.points[slider.pin]
    others = [each.guide for each in mechanism.sliders.values()]
    others += [part.body for contact in mechanism.contacts for part in (contact.disc, contact.against)]
    aside = (force.line is None or force.at != pin for force in loads.forces if force.body == slider.block)
    return slider.block in others or len(mechanism.bodies[slider.block].points) > 1 or any(aside)


def _drive(space: Space, drive: Drive) -> Reaction:
    mechanism = space.mechanism
    if drive.slider:
        slider = mechanism.sliders[drive.slider]
        at = space.points[slider.pin]
        track = space.board.do(use.SAME_LINE, at, space.axes[slider.block])
        return Reaction("drive", drive.body, slider.block, slider.guide, Name(slider.pin), at, track)
    points = list(mechanism.bodies[drive.body].points)
    pivot = next((point for point in points if point in mechanism.ground.points), points[0])
    return Reaction("drive", drive.body, drive.body, GROUND, Name(pivot), space.points[pivot], couple=True)
