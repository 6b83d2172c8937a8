"""Gathering the parts of a moving diagram, and the tracks of the points that carry them."""

from __future__ import annotations

import math

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import ContactMotions, Motions, Path, Turning
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Motion
from kinedraft.page.animation import Lettering, Scene, ScenePart
from kinedraft.sheets.text.rich import Rich, plain

_DIGITS = 4  # after the first of a diagram's size: finer than any screen
_OUT_OF_SIGHT = 50  # sizes of the diagram


class SceneBuilder:
    """Takes places in SI, with one value for each frame. `unit` is the scene's own, with its size in SI."""

    def __init__(self, unit: tuple[str, float], origin: complex = 0j) -> None:
        self._unit, self._origin = unit, origin
        self._parts: list[ScenePart] = []
        self._tracks: dict[bytes, int] = {}
        self._places: list[Array] = []
        self._reaches: list[Array] = []

    def add(
        self, kind: str, *places: Array, name: str = "", label: Lettering | None = None, size: float = 0.0
    ) -> None:
        part = ScenePart(kind=kind, at=[self._track(place) for place in places])
        if name:
            part["name"] = name
        if label:
            part["label"] = label
        if size:
            part["size"] = size
        self._parts.append(part)

    def circle(self, kind: str, centre: Array, radius: float, name: str = "") -> None:
        self.add(kind, centre, name=name, size=radius / self._unit[1])
        if kind != "ring":
            self._reaches += [self._own(centre + radius * corner) for corner in (1 + 1j, -1 - 1j)]

    def finish(self, shown: Array | None = None) -> Scene:
        """`shown` picks the frames that must fit; in the others a vector may leave the picture."""
        places = np.array([*self._places, *self._reaches] or [np.zeros(1)])
        places = places if shown is None else places[:, shown]
        low = complex(places.real.min(), places.imag.min())
        high = complex(places.real.max(), places.imag.max())
        size = abs(high - low) or 1.0

        def listed(values: Array, middle: float) -> list[float]:
            kept = rounded(
                np.clip(values, middle - _OUT_OF_SIGHT * size, middle + _OUT_OF_SIGHT * size), size
            )
            return kept[:1] if min(kept) == max(kept) else kept

        return Scene(
            unit=self._unit[0],
            parts=self._parts,
            tracks=[(listed(place.real, low.real), listed(place.imag, low.imag)) for place in self._places],
            extent=(low.real, low.imag, high.real, high.imag),
        )

    def _own(self, place: Array) -> Array:
        return np.asarray(np.nan_to_num((place + self._origin) / self._unit[1]), complex)

    def _track(self, place: Array) -> int:
        if (key := place.tobytes()) not in self._tracks:
            self._tracks[key] = len(self._places)
            self._places.append(self._own(place))
        return self._tracks[key]


def rounded(values: Array, size: float) -> list[float]:
    listed: list[float] = (np.round(values, _DIGITS - math.floor(math.log10(size))) + 0.0).tolist()
    return listed


def lettering(rich: Rich) -> Lettering:
    return [(piece.text, plain(piece.sub)) for piece in rich]


def one_frame(mechanism: Mechanism, motion: Motion) -> Motions:
    """An instant, in the form that a whole cycle has."""

    def arrays(*values: complex) -> list[Array]:
        return [np.array([value]) for value in values]

    origins = {}
    for name, (frame, omega, alpha) in motion.bodies.items():
        point = next(iter(mechanism.bodies[name].points), None)
        at, velocity, acceleration = motion.points[point] if point else (0j, 0j, 0j)
        arm = frame.origin - at
        rates = velocity + 1j * omega * arm, acceleration + (1j * alpha - omega * omega) * arm
        origins[name] = Path(*arrays(frame.origin, *rates))
    return Motions(
        {name: Path(*arrays(*point)) for name, point in motion.points.items()},
        {
            name: Turning(*arrays(np.angle(body.frame.turn), body.omega, body.alpha))
            for name, body in motion.bodies.items()
        },
        origins,
        {name: Path(*arrays(*slider[:3])) for name, slider in motion.sliders.items()},
        {name: np.array([slider.coriolis]) for name, slider in motion.sliders.items()},
        {name: ContactMotions(*arrays(*contact)) for name, contact in motion.contacts.items()},
    )
