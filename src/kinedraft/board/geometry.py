"""Exact plane geometry. Every argument may be one value or a numpy array of them.

Points are complex numbers. Where there is no answer (circles that miss, parallel lines) it is NaN, so
that one bad sample does not stop a replay on arrays; whoever records a step checks its value.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

Value = Any  # a number, point, Line or Circle; or the same with an array in place of each number

# Curves that miss or overlap by rounding alone touch. Without this a toggle would lose half its digits.
_TOUCHING = 2e-14


class Line(NamedTuple):
    point: Value
    direction: Value  # unit


class Circle(NamedTuple):
    centre: Value
    radius: Value


def dot(a: Value, b: Value) -> Value:
    return a.real * b.real + a.imag * b.imag


def cross(a: Value, b: Value) -> Value:
    return a.real * b.imag - a.imag * b.real


def quotient(a: Value, b: Value) -> Value:
    """a / b; NaN where plain numbers would raise."""
    if isinstance(b, np.ndarray) or b:
        return a / b
    return a * float("nan")


def unit(a: Value) -> Value:
    return a * quotient(1.0, abs(a))


def turn(angle: Value) -> Value:
    """The unit vector at an angle."""
    if isinstance(angle, np.ndarray):
        vector = np.empty(angle.shape, complex)
        np.cos(angle, out=vector.real)
        np.sin(angle, out=vector.imag)
        return vector
    return complex(np.cos(angle), np.sin(angle))


def leg(hypotenuse: Value, other: Value) -> Value:
    """The third side of a right triangle."""
    square = (hypotenuse - other) * (hypotenuse + other)
    slack = _TOUCHING * hypotenuse * hypotenuse
    if isinstance(square, np.ndarray):
        return np.sqrt(square * (abs(square) > slack))
    if abs(square) <= slack:
        return 0.0
    return square**0.5 if square > 0 else float("nan")


def meet(first: Line, second: Line) -> Value:
    along = quotient(
        cross(second.point - first.point, second.direction), cross(first.direction, second.direction)
    )
    return first.point + first.direction * along


def foot(point: Value, line: Line) -> Value:
    return line.point + line.direction * dot(point - line.point, line.direction)


def cut_line(circle: Circle, line: Line, side: Value) -> Value:
    """Where a circle cuts a line: side +1 is the farther along it."""
    centre = (circle.centre - line.point) * line.direction.conjugate()
    return line.point + line.direction * (centre.real + side * leg(circle.radius, centre.imag))


def cut_circle(first: Circle, second: Circle, side: Value) -> Value:
    """Where two circles cut: side +1 is to the left, looking from the first centre to the second."""
    span = second.centre - first.centre
    apart = abs(span)
    inverse = quotient(1.0, apart)
    along = 0.5 * (apart + (first.radius - second.radius) * (first.radius + second.radius) * inverse)
    return first.centre + span * (along * inverse + 1j * (side * inverse * leg(first.radius, along)))


def tangent(centre: Value, offset: Value, through: Value, side: Value) -> Line:
    """The line through a point that passes `offset` to the left of a centre.

    With side +1 it runs from its point of tangency towards `through`.
    """
    span = through - centre
    return Line(through, quotient(span, side * leg(abs(span), offset) + 1j * offset))


def similar(p: Value, q: Value, x: Value, p_image: Value, q_image: Value) -> Value:
    """The point that makes with the two images a triangle similar to p q x, lettered the same way round."""
    return p_image + (q_image - p_image) * quotient(x - p, q - p)


def bearing(angle: float) -> float:
    """A direction as every sheet gives it: anticlockwise from +x, and less than a whole turn."""
    return max((angle + 1e-9) % math.tau - 1e-9, 0.0)
