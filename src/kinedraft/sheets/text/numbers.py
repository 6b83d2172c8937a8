"""Values as a sheet prints them: three significant figures, a unit and a sense."""

from __future__ import annotations

import cmath
import math
from fractions import Fraction
from functools import lru_cache

from kinedraft.units.loads import POUND_FORCE

NBSP = "\u00a0"  # keeps a number with its unit; it is printed as a plain space
INCH = 0.0254
FOOT = 12 * INCH

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_NEARLY_SQUARE = 4.0  # degrees: beside its angle, such a direction has a level or upright arrow
_ARROWS = "→↗↑↖←↙↓↘"
_PER_TIME = {"length": "", "velocity": "/s", "acceleration": "/s²"}
_FIXED_UNITS = {
    "angle": ("°", math.pi / 180),
    "angular velocity": ("rad/s", 1.0),
    "angular acceleration": ("rad/s²", 1.0),
    "angular velocity squared": ("rad²/s²", 1.0),
    "time": ("s", 1.0),
    "force": ("N", 1.0),
    "torque": (f"N{NBSP}m", 1.0),
    "pressure": ("MPa", 1e6),
    "mass": ("kg", 1.0),
    "moment of inertia": (f"kg{NBSP}m²", 1.0),
    "power": ("W", 1.0),
    "work": ("J", 1.0),
}
_INCH_UNITS = {
    "force": ("lbf", POUND_FORCE),
    "torque": (f"lbf{NBSP}in", POUND_FORCE * INCH),
    "work": (f"in{NBSP}lbf", POUND_FORCE * INCH),
    "pressure": ("psi", POUND_FORCE / INCH**2),
    "mass": (f"lbf{NBSP}s²/in", POUND_FORCE / INCH),  # so that ma is in lbf
    "moment of inertia": (f"lbf{NBSP}in{NBSP}s²", POUND_FORCE * INCH),
    "power": (f"lbf{NBSP}in/s", POUND_FORCE * INCH),
}
# Where lengths are in feet, so that each product in the working can be multiplied out as it stands.
_FOOT_UNITS = _INCH_UNITS | {
    "torque": (f"lbf{NBSP}ft", POUND_FORCE * FOOT),
    "work": (f"ft{NBSP}lbf", POUND_FORCE * FOOT),
    "pressure": ("lbf/ft²", POUND_FORCE / FOOT**2),
    "mass": ("slug", POUND_FORCE / FOOT),
    "moment of inertia": (f"slug{NBSP}ft²", POUND_FORCE * FOOT),
    "power": (f"lbf{NBSP}ft/s", POUND_FORCE * FOOT),
}


@lru_cache(maxsize=1024)
def figures(value: float, digits: int = 3, trim: bool = False) -> str:
    """A number to so many significant figures; with `trim`, without the zeros that end its decimals."""
    if not math.isfinite(value):
        return "undefined" if math.isnan(value) else "∞"
    if value == 0:
        return "0"
    # The nudge makes a half round up, as people do, whichever side of it rounding error has left the value.
    mantissa, _, power = f"{abs(value) * (1 + 1e-11):.{digits - 1}e}".partition("e")
    exponent, tail = int(power), ""
    if -5 < exponent < 6:
        text = f"{float(f'{mantissa}e{power}'):.{max(digits - 1 - exponent, 0)}f}"
    else:
        text, tail = mantissa, "×10" + str(exponent).translate(_RAISED)
    if trim and "." in text:
        text = text.rstrip("0").rstrip(".")
    return ("−" if value < 0 else "") + text + tail


def stated(value: float) -> str:
    """A datum, with as many figures as it was given with."""
    return figures(value, 6, trim=True)


def is_round(value: float) -> bool:
    """Whether `stated` loses nothing of it."""
    return math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-11)


def stated_with_pi(value: float) -> str:
    """A datum in radians, which may have been given as a simple fraction of π: 3π/2."""
    share = Fraction(value / math.pi).limit_denominator(60)
    if is_round(value) or not math.isclose(share * math.pi, value, rel_tol=1e-11):
        return stated(value)
    above, below = share.as_integer_ratio()
    return f"{above if above != 1 else ''}π{f'/{below}' if below != 1 else ''}"


def with_unit(number: str, unit: str) -> str:
    return number + unit if unit in ("", "°") else f"{number}{NBSP}{unit}"


def turning(value: float) -> str:
    return "↺" if value > 0 else "↻"


def arrow_of(direction: complex) -> str:
    """A slanting one, unless the direction is level or upright."""
    degrees = math.degrees(cmath.phase(direction)) % 360
    quarter = round(degrees / 90)
    return _ARROWS[2 * quarter % 8 if abs(degrees - 90 * quarter) < 0.05 else 2 * int(degrees // 90) + 1]


def pointing(direction: complex) -> str:
    """An arrow; unless the direction is level or upright, with its angle anticlockwise from +x."""
    degrees = math.degrees(cmath.phase(direction)) % 360
    off = abs(math.remainder(degrees, 90))
    arrow = _ARROWS[round(degrees / 45) % 8] if off < _NEARLY_SQUARE else arrow_of(direction)
    if off < 0.05:
        return arrow
    # "270°" would say that it is upright.
    return f"{arrow}{NBSP}{figures(degrees) if degrees >= 1 and off > 0.5 else f'{degrees:.1f}'}°"


class Units:
    """The units that results are given in."""

    def __init__(self, inch: bool = False, length: tuple[str, float] = ("mm", 0.001)) -> None:
        self.inch = inch
        suits = (length[0] in ("in", "ft")) == inch
        self.length = length if suits else ("in", INCH) if inch else ("mm", 0.001)
        self.paper = ("in", 25.4) if inch else ("mm", 1.0)  # with its millimetres

    def unit(self, dimension: str) -> tuple[str, float]:
        """The unit's name, and its size in SI units."""
        if dimension == "length":
            return self.length
        if dimension in _PER_TIME:
            name, size = self.length if self.inch else ("m", 1.0)
            return name + _PER_TIME[dimension], size
        if self.inch and dimension in _INCH_UNITS:
            return (_FOOT_UNITS if self.length[0] == "ft" else _INCH_UNITS)[dimension]
        return _FIXED_UNITS.get(dimension, ("", 1.0))

    def number(self, value: float, dimension: str) -> str:
        """The value in its unit, without the unit's name."""
        value /= self.unit(dimension)[1]
        if dimension == "count":
            return figures(value, trim=True)
        if dimension == "angle" and abs(value) >= 1:
            return figures(value, 4 if abs(value) >= 99.95 else 3)
        return figures(value)

    def amount(self, value: float, dimension: str) -> str:
        return with_unit(self.number(value, dimension), self.unit(dimension)[0])

    def on_paper(self, millimetres: float, to_set_out: bool = False) -> str:
        """A length as a ruler reads it. One that a value is worked out from keeps three figures."""
        name, size = self.paper
        length, places, digits = millimetres / size, 2 if self.inch else 1, 2 if to_set_out else 3
        readable = length >= 10 ** (digits - 1 - places) or length == 0
        return with_unit(f"{length * (1 + 1e-11):.{places}f}" if readable else figures(length, digits), name)
