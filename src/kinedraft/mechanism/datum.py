"""A mechanism far from the origin is moved to it, so that rounding depends on its size and not its place."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TypeVar

from kinedraft.mechanism.model import GROUND, BodyLine, Disc, Mechanism, PointIs, Ring

_FAR = 50  # sizes of the mechanism

_Curve = TypeVar("_Curve", bound=BodyLine | Ring | Disc)


def near_the_origin(mechanism: Mechanism) -> Mechanism:
    places = [*mechanism.ground.points.values(), *(c.at for c in mechanism.pose if isinstance(c, PointIs))]
    places += [*mechanism.near.values(), *mechanism.drawn.values()]
    if not places or abs(places[0]) < _FAR * mechanism.size:
        return mechanism
    datum = places[0]

    def moved(curve: _Curve) -> _Curve:
        field = "through" if isinstance(curve, BodyLine) else "centre"
        where = getattr(curve, field)
        if curve.body != GROUND or isinstance(where, str):
            return curve
        return replace(curve, **{field: where - datum})

    ground = replace(mechanism.ground, points={p: at - datum for p, at in mechanism.ground.points.items()})
    return replace(
        mechanism,
        bodies={**mechanism.bodies, GROUND: ground},
        sliders={name: replace(s, track=moved(s.track)) for name, s in mechanism.sliders.items()},
        discs={name: moved(disc) for name, disc in mechanism.discs.items()},
        contacts=tuple(replace(c, disc=moved(c.disc), against=moved(c.against)) for c in mechanism.contacts),
        pose=tuple(replace(c, at=c.at - datum) if isinstance(c, PointIs) else c for c in mechanism.pose),
        near={point: at - datum for point, at in mechanism.near.items()},
        drawn={point: at - datum for point, at in mechanism.drawn.items()},
        datum=mechanism.datum + datum,
    )


def near_line(mechanism: Mechanism, point: str, at: complex) -> str:
    """The entry under [near] for a place: rounded, and in the file's own unit and coordinates."""
    step = 10.0 ** round(math.log10(mechanism.size / mechanism.unit[1]) - 2.5)
    at += mechanism.datum
    x, y = (round(value / mechanism.unit[1] / step) * step for value in (at.real, at.imag))
    name = point if point.isascii() and point.isalnum() else f'"{point}"'
    return f"{name} = [{x:.12g}, {y:.12g}]"
