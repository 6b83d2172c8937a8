"""What acts on a mechanism: forces, couples, gas pressure, and the masses that have weight and inertia."""

from __future__ import annotations

import math
from typing import NamedTuple

GRAVITY = 9.81

Stated = tuple[str, float]  # a unit as the file has it, and its size in SI units


class PointLoad(NamedTuple):
    """A force at a point. It keeps its direction, or else points at another point."""

    body: str
    at: str
    size: float  # negative where it points away from `towards`
    way: complex  # unit
    towards: str | None = None
    during: str = ""  # "cutting" or "return", for a load that acts on one stroke only
    key: str = "loads"
    unit: Stated = ("N", 1.0)

    @property
    def slope(self) -> float:
        """Its acute angle to the horizontal. 0 if it is level or upright, or points at a point."""
        across, up = abs(self.way.real), abs(self.way.imag)
        return math.atan2(up, across) if min(across, up) > 1e-9 and not self.towards else 0.0


class Couple(NamedTuple):
    body: str
    torque: float  # anticlockwise
    during: str = ""
    key: str = "loads"
    unit: Stated = ("N m", 1.0)


class GasLoad(NamedTuple):
    """Pressure on a piston. It pushes the cylinder as hard the other way."""

    slider: str
    pressure: float
    bore: float
    back_pressure: float = 0.0
    piston_rod: float = 0.0  # the diameter that the back face loses
    sense: int = 0  # +1 along the track. 0 is towards the crankshaft, which the assembly settles
    during: str = ""
    key: str = "loads"
    unit: Stated = ("Pa", 1.0)


Load = PointLoad | Couple | GasLoad


class Mass(NamedTuple):
    body: str
    mass: float
    centre: str
    inertia: float = 0.0  # about the centre
    gyration: float | None = None  # where the file gives the inertia so
    unit: Stated = ("kg", 1.0)
    inertia_unit: Stated = ("kg m²", 1.0)


class Loading(NamedTuple):
    loads: tuple[Load, ...]
    masses: tuple[Mass, ...]
    gravity: float  # along -y
    cutting: int = 0  # the sign of the output's rate on the cutting stroke, once the cycle has settled it
