"""A mechanism far from the origin is moved to it, so that rounding depends on its size and not its place."""

from __future__ import annotations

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
