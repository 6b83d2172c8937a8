"""The instruments: each is an exact operation, and the kind of thing a hand does to carry it out."""

from __future__ import annotations

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from kinedraft.board import geometry
from kinedraft.board.geometry import Circle, Line, Value, cross, dot, turn, unit

# A model of the hand needs only the action to know which errors a step can have.
Action = Literal[
    "given",  # a datum of the problem
    "reckon",  # arithmetic, or looking at what is already drawn: no error of its own
    "plot",  # a point marked from its dimensions
    "join",  # a Line ruled through two points
    "set-square",  # a Line through a point, its direction carried over from elsewhere
    "protractor",  # a Line through a point at an angle
    "lay-off",  # a point at a length along the Line that is the first input
    "compass",  # a Circle
    "intersect",  # a point where two drawn curves cross
    "copy",  # a point found by proportion, or by copying a triangle
    "trace",  # a Line of a link fitted by trial with tracing paper
    "measure",  # a length read with the rule
    "measure-angle",  # an angle read with the protractor
]


class Instrument(NamedTuple):
    name: str
    action: Action
    apply: Callable[..., Value]


def reckoning(name: str, apply: Callable[..., Value]) -> Instrument:
    """A sum done beside the drawing."""
    return Instrument(name, "reckon", apply)


GIVEN = Instrument("given", "given", lambda: None)
PLOT = Instrument("plot", "plot", lambda point: point)
JOIN = Instrument("join", "join", lambda p, q: Line(p, unit(q - p)))
PARALLEL = Instrument("parallel", "set-square", lambda p, line: Line(p, line.direction))
# The new line runs a quarter turn anticlockwise from the old.
PERPENDICULAR = Instrument("perpendicular", "set-square", lambda p, line: Line(p, 1j * line.direction))
AT_ANGLE = Instrument("at angle", "protractor", lambda p, line, angle: Line(p, line.direction * turn(angle)))
TANGENT = Instrument("tangent", "join", geometry.tangent)
LAY_OFF = Instrument("lay off", "lay-off", lambda line, length: line.point + line.direction * length)
# From a point: so far along a line's direction (real part) and so far to its left (imaginary part).
SET_OFF = Instrument("set off", "copy", lambda p, line, offset: p + line.direction * offset)
CIRCLE = Instrument("circle", "compass", Circle)
CIRCLE_THROUGH = Instrument("circle through", "compass", lambda centre, p: Circle(centre, abs(p - centre)))
MEET = Instrument("meet", "intersect", geometry.meet)
FOOT = Instrument("foot", "intersect", geometry.foot)
CUT_LINE = Instrument("cut line", "intersect", geometry.cut_line)
CUT_CIRCLE = Instrument("cut circle", "intersect", geometry.cut_circle)
SIMILAR = Instrument("similar", "copy", geometry.similar)
MIDPOINT = Instrument("midpoint", "copy", lambda p, q: (p + q) / 2)

DISTANCE = Instrument("distance", "measure", lambda p, q: abs(q - p))
# From p to q, signed: along a line's direction, and to its left.
ALONG = Instrument("along", "measure", lambda p, q, line: dot(line.direction, q - p))
ACROSS = Instrument("across", "measure", lambda p, q, line: cross(line.direction, q - p))
# Length and direction together, as a complex number.
VECTOR = Instrument("vector", "measure", lambda p, q: q - p)
ANGLE = Instrument(
    "angle", "measure-angle", lambda first, second: np.angle(second.direction * first.direction.conjugate())
)
# A value that is worked out or searched for, to be printed as a measurement is and not as a datum.
READ_OFF = Instrument("read off", "measure", lambda value: value)

SUM = reckoning("sum", lambda a, b: a + b)
DIFFERENCE = reckoning("difference", lambda a, b: a - b)
PRODUCT = reckoning("product", lambda a, b: a * b)
QUOTIENT = reckoning("quotient", geometry.quotient)
NEGATIVE = reckoning("negative", lambda a: -a)
MAGNITUDE = reckoning("magnitude", abs)
# A line that is already drawn, taken from another of its points and turned by a fixed unit vector.
SIGHT = reckoning("sight", lambda p, line, by: Line(p, line.direction * by))
SAME_LINE = reckoning("same line", lambda p, line: Line(p, line.direction))
