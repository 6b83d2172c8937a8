"""How far a mechanism is from meeting the conditions under [given]."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from kinedraft.board.facts import Ref
from kinedraft.errors import InputError, NotApplicable
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.output_dyad import output_dyad
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.subchains import RodSubchain, is_whole, subchains_to
from kinedraft.mechanism.travel import output_of
from kinedraft.methods.extremes import strokes
from kinedraft.methods.extremes.series import construct_extremes
from kinedraft.methods.records import Space
from kinedraft.methods.transmission import construct_range
from kinedraft.problem.specification import Given
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Result
from kinedraft.units.numbers import shown

_RANGE = ("mu_min", "mu_max")


class Attained(NamedTuple):
    """A quantity's value, signed as its condition is."""

    value: float
    scale: float  # what an error in it is measured against

    def miss(self, given: Given) -> float:
        """Like a logarithm where it is far out, so that a power of an unknown is soon met."""
        if given.quantity.kind == "max" and self.value > 0 and given.value > 0:
            return math.log(self.value / given.value)
        return math.asinh(self.value / self.scale) - math.asinh(given.value / self.scale)


def attained(given: Given, value: complex) -> Attained:
    """Of a plain number."""
    if given.quantity.is_direction:
        return Attained(given.value + math.remainder(value.real - given.value, math.tau), math.pi)
    if given.direction:
        raise InputError(
            f"{given.quantity.name} has no direction.", "Give its size, or a sign.", key=given.key
        )
    return Attained(
        float(value.real if given.signed or not given.value else abs(value)), abs(given.value) or 1.0
    )


def attained_in(instant: Instant, given: Given, result: Result | float) -> Attained:
    """Of a result, which may have a direction."""
    if not isinstance(result, Result):
        return attained(given, result)
    scale = abs(given.value) or instant.gauge.rough_size(given.quantity) or 1.0
    if isinstance(result.value, complex) or (given.direction and (result.direction or result.zero)):
        return Attained(_sign(instant, given, result) * abs(result.value), scale)
    found = attained(given, result.value)
    return found if given.quantity.is_direction else found._replace(scale=scale)


def _sign(instant: Instant, given: Given, result: Result) -> float:
    """Of a vector: by the direction that is given, or else along the fixed guide that its point slides on."""
    mechanism, way, quantity = instant.mechanism, given.direction, given.quantity
    slider = mechanism.sliders.get(quantity.of or "")
    if way is None:
        on_a_guide = (
            slider and slider.guide == GROUND and not quantity.other and (given.signed or not given.value)
        )
        path = instant.exact.bodies[slider.block].frame.turn if slider and on_a_guide else result.direction
    elif way.outward and not way.centre:
        return math.copysign(1, result.value.real)
    else:
        points, at = instant.exact.points, slider.pin if slider else quantity.of or quantity.sites[0].letter
        path = way.vector(points[at].position, points[way.centre].position) if way.outward else way.way
    along = ((result.direction or 0j) * (path or 0j).conjugate()).real
    if way and abs(along) < 1e-2 and not result.zero:
        cause = f"{quantity.name} is at right angles to {shown(way.words)}."
        raise InputError(cause, "Give a direction along its path, or its size alone.", key=given.key)
    return math.copysign(1, along)


def by_compass(space: Space, quantities: Sequence[Quantity]) -> dict[str, float]:
    """Those of the whole motion that the compass gives alone, far sooner than the motion can be followed."""
    mechanism, found = space.mechanism, dict[str, Ref]()
    ends = [quantity for quantity in quantities if quantity.kind.removesuffix("_of") in strokes.MEASURED]
    if not ends and not any(quantity.kind in _RANGE for quantity in quantities):
        return {}
    output = output_of(mechanism)
    subchains = subchains_to(mechanism, output.body)
    if not subchains or not is_whole(mechanism, subchains):
        return {}
    if ends:
        if (record := construct_extremes(space, subchains, output)) is None:
            raise NotApplicable(f"the output {output.body} has no two extreme positions.")
        found |= {quantity.name: strokes.measured(record, quantity) for quantity in ends}
    if (
        len(subchains) == 1
        and isinstance(subchains[0], RodSubchain)
        and any(q.kind in _RANGE for q in quantities)
    ):
        readings = construct_range(space, subchains[0], output_dyad(mechanism, space.frames))
        found |= {reading.name: reading.angle for reading in readings}
    return {name: float(space.board[ref]) for name, ref in found.items()}
