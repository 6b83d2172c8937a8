"""The motion of the point of a body that lies at any given place."""

from __future__ import annotations

from kinedraft.board.facts import Ref
from kinedraft.board.instruments import Instrument, reckoning
from kinedraft.mechanism.model import GROUND
from kinedraft.methods.records import Polygon, Space

# The velocity (or tangential acceleration) at the end of a radius, given as a vector.
SWEPT = reckoning("rate × radius", lambda rate, radius: 1j * rate * radius)

# A body's image is its own shape, turned and scaled by its rates.
_VELOCITY_IMAGE = Instrument(
    "velocity image", "copy", lambda image, start, end, omega: image + 1j * omega * (end - start)
)
_ACCELERATION_IMAGE = Instrument(
    "acceleration image",
    "copy",
    lambda image, start, end, omega, alpha: image + (1j * alpha - omega * omega) * (end - start),
)


def image_at(space: Space, body: str, at: Ref, velocity: Polygon, acceleration: Polygon | None = None) -> Ref:
    """Its image on the velocity polygon, or on the acceleration polygon if that is given too."""
    polygon = acceleration or velocity
    if body == GROUND:
        return polygon.pole
    for point in space.mechanism.bodies[body].points:
        if space.points[point] == at:
            return polygon.images[point]
    start, key = space.imaged_point(body)
    inputs = [polygon.images[key], start, at, velocity.turning[body]]
    if acceleration is None:
        return space.board.do(_VELOCITY_IMAGE, *inputs, view=polygon.view)
    return space.board.do(_ACCELERATION_IMAGE, *inputs, acceleration.turning[body], view=polygon.view)
