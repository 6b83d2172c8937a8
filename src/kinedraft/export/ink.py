"""What every format needs to know about a page's shapes."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable

from kinedraft.page.items import Arc, CircleShape, Item, Polyline, Shape, Text, shapes

MM_PER_INCH = 25.4
POINTS_PER_MM = 72 / MM_PER_INCH
CAPTION = "caption"  # the layer of a diagram's title and scale bar


def require_finite(items: Iterable[Item]) -> None:
    """Refuse a number that is not finite: viewers would drop its line in silence."""
    for shape in shapes(items):
        if not cmath.isfinite(_sum_of_numbers(shape) + shape.pen.width):
            raise ValueError(f"A shape on the page has no finite place or size: {shape}")


def _sum_of_numbers(shape: Shape) -> complex:
    if isinstance(shape, Polyline):
        return sum(shape.points)
    if isinstance(shape, Text):
        return shape.at + shape.angle + sum([run.dx + run.dy + run.size for run in shape.runs])
    return shape.centre + shape.radius + (shape.start + shape.sweep if isinstance(shape, Arc) else 0)


def fill_of(shape: Shape) -> str:
    return shape.fill if isinstance(shape, Polyline | CircleShape) else ""


def is_blank(shape: Shape) -> bool:
    if isinstance(shape, Text):
        return not any(run.text.strip() for run in shape.runs)
    if isinstance(shape, Polyline) and len(shape.points) < 2:
        return True
    if isinstance(shape, Arc) and not (shape.sweep and shape.radius):
        return True
    return not (shape.pen.width or fill_of(shape))


def curves(shape: CircleShape | Arc) -> list[complex]:
    """The start, then three points for each cubic Bézier curve, true to 0.001 mm at any radius."""
    start, sweep = (shape.start, shape.sweep) if isinstance(shape, Arc) else (0.0, math.tau)
    # A quarter circle strays by 2.8e-4 of its radius, and that falls as the sixth power of the angle.
    widest = math.pi / 2 / max(1.0, 0.28 * shape.radius) ** (1 / 6)
    count = max(1, math.ceil(abs(sweep) / widest))
    handle = 4j / 3 * math.tan(sweep / count / 4)
    arm, turn = cmath.rect(shape.radius, start), cmath.rect(1, sweep / count)
    arms = [arm]
    for _ in range(count):
        arms += [arm * (1 + handle), arm * turn * (1 - handle), arm * turn]
        arm *= turn
    return [shape.centre + arm for arm in arms]


def rgb(colour: str) -> tuple[int, int, int]:
    red, green, blue = bytes.fromhex(colour[1:])
    return red, green, blue
