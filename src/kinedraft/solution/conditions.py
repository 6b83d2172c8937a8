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
from kinedraft.methods.transmission import construct_range
from kinedraft.problem.specification import Given
from kinedraft.solution.instant import Instant
from kinedraft.solution.results import Result

_RANGE = ("mu_min", "mu_max")


class Attained(NamedTuple):
    """A quantity's value, signed as its condition is."""

    value: float
    scale: float  # what an error in it is measured against

    def miss(self, given: Given) -> float:
        """Like a logarithm where it is far out, so that a power of an unknown is soon met."""
        return math.asinh(self.value / self.scale) - math.asinh(given.value / self.scale)


def attained(instant: Instant, given: Given, result: Result | float) -> Attained:
    quantity, value = given.quantity, result.value if isinstance(result, Result) else result
    if quantity.is_direction:
        return Attained(given.value + math.remainder(value.real - given.value, math.tau), math.pi)
    sign = _sign(instant, given, result) if isinstance(result, Result) else 1.0
    if isinstance(value, complex) or given.direction:
        value = sign * abs(value)
    elif not given.signed and given.value:
        value = abs(value)
    known = quantity.dimension.removeprefix("angular ") in instant.gauge.sizes
    scale = abs(given.value) or (instant.gauge.size(quantity.dimension, quantity.body) if known else 0.0)
    return Attained(float(value.real), scale or 1.0)


def _sign(instant: Instant, given: Given, result: Result) -> float:
    """Of a vector: by the direction that is given, or else along the fixed guide that its point slides on."""
    mechanism, way, quantity = instant.mechanism, given.direction, given.quantity
    slider = mechanism.sliders.get(quantity.of or "")
    if way is None:
        on_a_guide = (
            slider and slider.guide == GROUND and not quantity.other and (given.signed or not given.value)
        )
        path = instant.exact.bodies[slider.block].frame.turn if slider and on_a_guide else result.direction
    elif result.direction is None and not result.zero:
        raise InputError(f"{quantity.name} has no direction.", "Give a sign instead.", key=given.key)
    elif way.outward and not way.centre:
        return math.copysign(1, result.value.real)
    else:
        points, at = instant.exact.points, slider.pin if slider else quantity.of or quantity.sites[0].letter
        path = way.vector(points[at].position, points[way.centre].position) if way.outward else way.way
    along = ((result.direction or 0j) * (path or 0j).conjugate()).real
    # At right angles to what is asked for, it meets the condition in neither sense.
    return math.copysign(1, along) if abs(along) > 1e-2 else 0.0


def by_compass(instant: Instant, quantities: Sequence[Quantity]) -> dict[str, float]:
    """Those of the whole motion that the compass gives alone, far sooner than the motion can be followed."""
    mechanism, space, found = instant.mechanism, instant.space, dict[str, Ref]()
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
