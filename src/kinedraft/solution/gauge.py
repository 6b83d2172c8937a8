"""A quantity of the stated instant, read off the board beside its analytic value."""

from __future__ import annotations

import cmath
import math

from kinedraft.analytic.conditioning import Rounding
from kinedraft.analytic.quantities import slowest_place, value
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import GROUND, Mechanism, Ring
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.roles import turns_in_rpm
from kinedraft.methods.readings import Readings, read_angle
from kinedraft.methods.records import Polygon, Space
from kinedraft.methods.site_readings import ON_THE_SPACE_DIAGRAM, read_place, read_rate, settled
from kinedraft.solution.requirements import needs_speed
from kinedraft.solution.results import AGREEMENT, RPM, Check, Result, compare


class Gauge:
    """Reads a quantity off the board and checks it."""

    def __init__(
        self,
        space: Space,
        exact: Motion,
        velocity: Polygon | None,
        acceleration: Polygon | None,
        rounding: Rounding | None = None,
    ) -> None:
        self.space, self.exact = space, exact
        self.rounding = rounding or Rounding()
        self.polygons = [velocity, acceleration] if velocity and acceleration else []
        self.readings = Readings(self.space, velocity, acceleration) if velocity and acceleration else None
        places = [point.position for point in self.exact.points.values()]
        extent = max([self.space.mechanism.size, *(abs(place - places[0]) for place in places)])
        self.sizes = {"length": extent, "angle": cmath.pi}
        if velocity and acceleration:
            self.sizes |= {"velocity": velocity.size, "acceleration": acceleration.size}

    def size(self, dimension: str, body: str | None = None) -> float:
        """What a value of this dimension is compared to: the size of its diagram, times the allowance."""
        if not dimension.startswith("angular"):
            return self.sizes[dimension] * self.allowance(dimension)
        polygon = self.polygons[dimension.endswith("acceleration")]
        return self.turning_size(polygon, body) * self.allowance(dimension)

    def rough_size(self, quantity: Quantity) -> float:
        """That of a quantity's diagram, or 0 where none is drawn."""
        if quantity.dimension.startswith("angular") and self.polygons:
            return self.size(quantity.dimension, quantity.body)
        return self.sizes.get(quantity.dimension, 0.0)

    def allowance(self, dimension: str) -> float:
        """How many times the usual tolerance rounding needs at this pose: 1, unless it is nearly singular."""
        view = dimension.removeprefix("angular ").replace("angle", "length")
        error = self.rounding.position if view == "length" else getattr(self.rounding, view, 0.0)
        return max(1.0, error / (AGREEMENT * self.sizes[view])) if self.sizes.get(view) else 1.0

    def is_zero(self, value: complex, dimension: str, body: str | None = None) -> bool:
        """Whether a value is nothing but rounding."""
        share = AGREEMENT if self.allowance(dimension) > 1 else AGREEMENT / 10
        return abs(value) <= share * self.size(dimension, body)

    def turning_size(self, polygon: Polygon, body: str | None) -> float:
        """An angular rate is a length on the diagram over a length of its link."""
        shape = self.space.chain.bodies[body or GROUND].values()
        arm = min(filter(None, map(abs, shape)), default=self.sizes["length"])
        rates = (abs(self.space.board[polygon.turning[name]]) for name in self.space.mechanism.bodies)
        return float(max(polygon.size / arm, *rates))

    def result(self, quantity: Quantity, written: bool = False) -> Result:
        dimension = quantity.dimension
        if quantity.sites and (self.polygons or quantity.kind in ON_THE_SPACE_DIAGRAM):
            quantity = settled(quantity, self.space, self.polygons[0] if self.polygons else None)
        if quantity.kind == "theta":
            reading, view = read_angle(self.space, quantity), "space"
        elif quantity.kind in ON_THE_SPACE_DIAGRAM:
            reading, view = read_place(self.space, quantity, written), "space"
        elif self.readings is None:
            fault = needs_speed()
            raise NotApplicable(f"there is no {quantity.name}: {fault.cause}", fault.remedy, key="find")
        elif quantity.sites:
            reading, view = read_rate(self.space, self.polygons, quantity, written), dimension
        else:
            reading, view = self.readings.read(quantity, written), dimension.removeprefix("angular ")
        measured, size = self.space.board[reading.ref], self.size(dimension, quantity.body)
        measured = complex(measured) if isinstance(measured, complex) else float(measured)
        check = compare(
            view, quantity.name, measured, value(quantity, self.space.mechanism, self.exact), size, dimension
        )
        zero = self.is_zero(measured, dimension, quantity.body)
        direction = None
        if not zero and (isinstance(measured, complex) or reading.way is not None):
            direction = measured / abs(measured) * (reading.way or 1)
        drawn, remark = (view, abs(measured)) if reading.drawn else None, reading.remark
        if (
            quantity.kind == "omega"
            and not zero
            and turns_in_rpm(self.space.mechanism, quantity.body or GROUND)
        ):
            remark = in_rpm(abs(measured))
        return Result(
            quantity.name,
            reading.symbol,
            dimension,
            check,
            reading.ref,
            drawn,
            direction,
            remark,
            zero,
            behind=()
            if reading.place is None
            else (self._slowest(quantity, self.space.board[reading.place]),),
        )

    def _slowest(self, quantity: Quantity, along: float) -> Check:
        """Its place is a velocity over ω, so it is the less sure the more slowly the link turns."""
        exact = slowest_place(quantity, self.space.mechanism, self.exact)
        slowness = self.size("angular velocity", quantity.body) / abs(
            self.exact.bodies[quantity.body or ""].omega
        )
        size = slowness * max(self.size("length"), abs(exact))
        return compare("velocity", f"place of {quantity.name}", float(along), exact, size, "length")


def named_quantity(kind: str, of: str, other: str | None = None, body: str | None = None) -> Quantity:
    return Quantity(f"{kind}_{of}/{other}" if other else f"{kind}_{of}", kind, of, other, body)


def sliding_quantities(mechanism: Mechanism, name: str) -> list[Quantity]:
    """A block's velocity and acceleration along its track. On a fixed line they are its pin's own."""
    slider = mechanism.sliders[name]
    own = slider.guide == GROUND and not isinstance(slider.track, Ring)
    names = (f"v_{slider.pin}", f"a_{slider.pin}") if own else (f"slip_{name}", f"aslip_{name}")
    return [Quantity(names[0], "slip", name), Quantity(names[1], "aslip", name)]


def rubbing_quantities(mechanism: Mechanism) -> list[Quantity]:
    pins = [pin for pin in mechanism.pins if len(mechanism.carriers[pin]) > 1]
    return [named_quantity("rub", pin) for pin in pins] if mechanism.moves else []


def in_rpm(omega: float) -> str:
    """To three figures, or to four if that is exact, as the speed of a gear often is."""
    exact = float(f"{omega / RPM:.4g}")
    rpm = exact if math.isclose(exact, omega / RPM) else float(f"{omega / RPM:.3g}")
    return f"{rpm:g}\N{NO-BREAK SPACE}rpm"
