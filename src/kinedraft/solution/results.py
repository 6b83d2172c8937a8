"""Results, and the one place where a construction is compared with the equations."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.motions import Motions
from kinedraft.board.facts import Fact, Ref
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.quantity import Quantity

# Drawn with instruments; drawn at a position that a search found; or plotted from the equations.
Basis = Literal["constructed", "searched", "computed"]
Curve = Callable[[Quantity, Motions], Array]
Record = TypeVar("Record", covariant=True)

AGREEMENT = 1e-9  # of the diagram's size
RPM = math.tau / 60


@frozen
class Check:
    """A measured value beside the analytic one. Vectors are complex numbers, and angles radians."""

    method: str
    quantity: str
    measured: complex
    analytic: complex
    ok: bool
    dimension: str = ""
    solver: str = "constraint equations"
    basis: Basis = "constructed"
    positions: int = 0  # for a curve: at how many it was checked. The values are those of the worst
    agreement: str = ""  # what may be said if it passes, where the usual sentence for its basis would not do


def compare(
    method: str,
    quantity: str,
    measured: complex,
    analytic: complex,
    size: float,
    dimension: str = "",
    solver: str = "constraint equations",
) -> Check:
    """Check a measured value, given the size of its diagram in the same unit."""
    error = abs(measured - analytic)
    if dimension == "angle" and math.isfinite(error):
        error = abs(cmath.phase(cmath.rect(1, error)))
    ok = bool(measured == analytic or error <= AGREEMENT * size)
    return Check(method, quantity, measured, analytic, ok, dimension, solver)


@frozen
class Result:
    """A row of a results table."""

    name: str  # as `find` spells it
    symbol: Fact
    dimension: str
    check: Check  # a real value is signed, anticlockwise or along the track; a complex one is a vector
    ref: Ref | None = None  # the step that gives the value, for replays
    drawn: tuple[str, float] | None = None  # the view it is measured on, and the length there in SI units
    direction: complex | None = None  # the unit vector that it points along, unless it is zero or turns
    remark: Fact | None = None  # "at X, 52 mm from B"
    zero: bool = False  # nothing but rounding error
    sensed: bool = True  # False for the size alone of an angular rate
    behind: tuple[Check, ...] = ()  # any further checks that it rests on

    @property
    def value(self) -> complex:
        return self.check.measured


@dataclass
class Outcome(Generic[Record]):
    """All that one method found."""

    method: str
    record: Record  # the method's own account, for its sheet
    results: list[Result] = field(default_factory=list)  # worth a row on its sheet
    checks: list[Check] = field(default_factory=list)  # every comparison made, the rows' included
    json: dict[str, Any] = field(default_factory=dict)  # its top-level keys in `solve --json`
    notices: list[str] = field(default_factory=list)
    # Finds those of its method's `finds` that are not rows.
    read: Callable[[Quantity], Result] | None = None
    # Gives one of its method's `finds` from the equations' motion at many instants, for max_Q and its kin.
    curve: Curve | None = None


def one_by_one(exact: Callable[[Quantity, Motion], complex]) -> Curve:
    """A curve, from what gives a quantity at one instant."""

    def curve(quantity: Quantity, motions: Motions) -> Array:
        return np.array(
            [exact(quantity, motions.instant(index)) for index in range(len(motions.bodies[GROUND].angle))]
        )

    return curve


def pair(vector: complex) -> list[float]:
    # Adding 0.0 turns a negative zero into a plain one.
    return [float(vector.real) + 0.0, float(vector.imag) + 0.0]


def degrees(angle: float, period: float = 360.0) -> float:
    """From 0 up to the period; a hair under it is 0."""
    value = math.degrees(angle) % period
    return 0.0 if period - value < 1e-9 else value
