"""Where everything is and how it moves, as measured on the board or solved from the equations."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from kinedraft.frozen import frozen

# A link whose centre of turning is a million sizes away translates. Rounding near a change point is less.
TRANSLATING = 1e-6


class Frame(NamedTuple):
    """Where a body's own axes lie: their origin, and the unit vector of their +x."""

    origin: complex
    turn: complex

    def place(self, local: complex) -> complex:
        return self.origin + self.turn * local


Frames = Mapping[str, Frame]


class PointMotion(NamedTuple):
    position: complex
    velocity: complex = 0j
    acceleration: complex = 0j


class BodyMotion(NamedTuple):
    frame: Frame
    omega: float = 0.0
    alpha: float = 0.0


class SliderMotion(NamedTuple):
    """A block relative to its guide, along the track."""

    position: float
    velocity: float = 0.0
    acceleration: float = 0.0
    coriolis: complex = 0j


class ContactMotion(NamedTuple):
    """Where a disc touches, and how fast its rim slips over the other body along `-1j * normal`."""

    position: complex
    normal: complex  # unit, from the contact towards the disc's centre (a knife edge's free side)
    sliding: float = 0.0


@frozen
class Motion:
    """One instant. The rates are zero where the drives have no speed."""

    points: Mapping[str, PointMotion]
    bodies: Mapping[str, BodyMotion]  # the ground too
    sliders: Mapping[str, SliderMotion]
    contacts: Mapping[str, ContactMotion]
