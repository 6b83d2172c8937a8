"""Rigid bodies in the making: bars that close a triangle become one plate."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, product

from kinedraft.errors import InputError
from kinedraft.limits import ROUNDING
from kinedraft.mechanism.model import Body, Shape
from kinedraft.problem.entries import Ruler
from kinedraft.units.numbers import percentage

_FLAT = 1e-12
_MOST_SHAPES = 32


class Misfit(InputError):
    """Sizes that are each well written but cannot go together."""


def shapes_of(body: Body) -> tuple[Shape, ...]:
    return (body.points, *body.mirrors)


def with_shapes(body: Body, shapes: Sequence[Shape], rough: Shape) -> Body:
    """Of too many shapes, those most like the rough positions are kept."""
    if len(shapes) > _MOST_SHAPES:
        shapes = sorted(shapes, key=lambda shape: _distortion(shape, rough))[:_MOST_SHAPES]
    return replace(body, points=shapes[0], mirrors=tuple(shapes[1:]))


def _distortion(shape: Shape, rough: Shape) -> float:
    """The sum of squared gaps when the shape is laid as well as it can be over the rough positions."""
    pairs = [(shape[point], rough[point]) for point in shape if point in rough]
    if not pairs:
        return 0.0
    middle, rough_middle = (sum(places) / len(pairs) for places in zip(*pairs, strict=True))
    pairs = [(own - middle, there - rough_middle) for own, there in pairs]
    overlap = abs(sum(own.conjugate() * there for own, there in pairs))
    return sum(abs(own) ** 2 + abs(there) ** 2 for own, there in pairs) - 2 * overlap


def apexes(start: complex, end: complex, first: float, second: float) -> list[complex]:
    """The points at two distances from a base's ends: left then right, one if flat, or none."""
    base = abs(end - start)
    slack = min(first + second - base, base - abs(first - second)) / (base + first + second or 1)
    if base == 0 or slack < -_FLAT:
        return []
    along = (base * base + (first - second) * (first + second)) / (2 * base)
    height = math.sqrt(max((first - along) * (first + along), 0.0))
    heights = [height, -height] if slack > _FLAT else [0.0]
    return [start + (end - start) / base * complex(along, across) for across in heights]


def third_corners(
    names: tuple[str, str, str], shape: Shape, first: float, second: float, ruler: Ruler
) -> list[complex]:
    """The same for a named triangle. Sides that miss by no more than rounding make a straight link."""
    start, end, apex = names
    corners, base = apexes(shape[start], shape[end], first, second), abs(shape[end] - shape[start])
    longest = max(base, first, second)
    gap = how_near(longest, base + first + second - longest)
    if not gap or min(base, first, second) < 10 * ROUNDING * longest:
        return corners
    if corners:
        height = abs(corners[0] - corners[-1]) / 2
        ruler.notices.append(
            f"{start}, {end} and {apex} are within {gap} of lying in line, but the lengths put {apex} "
            f"{ruler.text(height)} off {start}{end}. For a straight link, use along."
        )
        return corners
    ruler.notices.append(
        f"The lengths put {start}, {end} and {apex} in line to within {gap}, and that is taken as meant."
    )
    along = -first if second == longest else first
    return [shape[start] + (shape[end] - shape[start]) * along / base]


def how_near(first: float, second: float) -> str:
    """The gap between two lengths as a percentage. Nothing if they are equal, or are not near."""
    gap = abs(first - second) / first if first else 0.0
    return percentage(gap) if 1e-9 < gap <= ROUNDING else ""


def laid(shape: Shape, start: str, end: str, at: complex, towards: complex) -> dict[str, complex]:
    """The shape moved, without turning it over, so that `start` is at a place and `end` points at another."""
    turn = (towards - at) / (shape[end] - shape[start])
    return {point: at + turn / abs(turn) * (place - shape[start]) for point, place in shape.items()}


def merge_next(bodies: dict[str, Body], rough: Shape, ruler: Ruler) -> bool:
    """Make one body of the first two that share two points, or three that close a triangle, if any do."""
    group = next(_rigid_groups([body for body in bodies.values() if body.kind != "ground"]), None)
    if group is None:
        return False
    # A lever or block keeps its name and axes; among links, the first in the file gives the axes.
    order = list(bodies)
    base, *others = sorted(group, key=lambda body: (body.kind == "link", order.index(body.name)))
    shapes = _doubled(base, others[0], ruler) if len(others) == 1 else _triangles(base, *others, ruler=ruler)
    parts = (base, *others)
    bars = tuple(bar for part in parts for bar in part.bars)
    merged = replace(base, bars=bars, placements=tuple(p for part in parts for p in part.placements))
    merged = with_shapes(merged, _unfolded(shapes), rough)
    for other in others:
        del bodies[other.name]
    bodies[base.name] = merged
    return True


def _rigid_groups(bodies: list[Body]) -> Iterator[tuple[Body, ...]]:
    carriers: dict[str, list[int]] = {}
    for index, body in enumerate(bodies):
        for point in body.points:
            carriers.setdefault(point, []).append(index)
    shared: list[dict[int, list[str]]] = [{} for _ in bodies]
    for point, indices in carriers.items():
        for first, second in combinations(indices, 2):
            shared[first].setdefault(second, []).append(point)
    pairs = [(first, second) for first, later in enumerate(shared) for second in later]
    groups: list[tuple[int, ...]] = [(a, b) for a, b in pairs if len(shared[a][b]) > 1]
    groups += [
        (a, b, c)
        for a, b in pairs
        for c in shared[b]
        if c in shared[a] and len({*shared[a][b], *shared[b][c], *shared[a][c]}) == 3
        if len(shared[a][b]) == len(shared[b][c]) == len(shared[a][c]) == 1
    ]
    for group in groups:
        if sum(bodies[index].kind != "link" for index in group) <= 1:
            yield tuple(bodies[index] for index in group)


def _common(first: Body, second: Body) -> list[str]:
    return [point for point in first.points if point in second.points]


def _doubled(base: Body, other: Body, ruler: Ruler) -> list[Shape]:
    common = _common(base, other)
    start, end = common[:2]
    shapes: list[Shape] = []
    for own, added in product(shapes_of(base), shapes_of(other)):
        if own[start] != own[end] and added[start] != added[end]:
            moved = laid(added, start, end, own[start], own[end])
            if all(abs(moved[p] - own[p]) <= ROUNDING * abs(own[end] - own[start]) for p in common):
                shapes.append({**own, **{point: at for point, at in moved.items() if point not in own}})
    if not shapes:
        first, second = (ruler.text(abs(body.points[end] - body.points[start])) for body in (other, base))
        raise Misfit(
            f"{start}{end} is fixed twice over: {other.name} makes it {first}, and the other sizes {second}.",
            "Leave out one of the sizes, or correct it.",
            key=f"links.{other.name}",
        )
    stated, taken = (abs(shape[end] - shape[start]) for shape in (other.points, shapes[0]))
    if gap := how_near(taken, stated):
        ruler.notices.append(
            f"{start}{end} is given twice over, as {ruler.text(stated)} and as {ruler.text(taken)}. "
            f"They agree to {gap}, and the second is taken."
        )
    return shapes


def _triangles(base: Body, *sides: Body, ruler: Ruler) -> list[Shape]:
    corners = list(base.points)
    left, right = sorted(sides, key=lambda side: corners.index(_common(base, side)[0]))
    start, end, apex = _common(base, left)[0], _common(base, right)[0], _common(left, right)[0]
    shapes: list[Shape] = []
    for own, first, second in product(shapes_of(base), shapes_of(left), shapes_of(right)):
        reaches = abs(first[apex] - first[start]), abs(second[apex] - second[end])
        for at in third_corners((start, end, apex), own, *reaches, ruler) if all(reaches) else []:
            added = laid(first, start, apex, own[start], at) | laid(second, end, apex, own[end], at)
            shapes.append({**own, apex: at, **{p: to for p, to in added.items() if p not in (*own, apex)}})
        if len(shapes) > _MOST_SHAPES**2:
            break
    if not shapes:
        sizes = ", ".join(
            f"{p}{q} = {ruler.text(abs(body.points[p] - body.points[q]))}"
            for body, p, q in ((base, start, end), (left, start, apex), (right, end, apex))
        )
        raise Misfit(
            f"the triangle {start}{end}{apex} cannot close: {sizes}.",
            "No side may be longer than the other two together.",
            key="links",
        )
    return shapes


def _unfolded(shapes: list[Shape]) -> list[Shape]:
    """Without those that fold one point onto another, as half a rhombus can; nobody means that."""

    def places(shape: Shape) -> int:
        grain = 1e-9 * max(map(abs, shape.values()))
        return len({(round(at.real / grain), round(at.imag / grain)) for at in shape.values()})

    counts = [places(shape) for shape in shapes]
    most = max(counts)
    return [shape for shape, count in zip(shapes, counts, strict=True) if count == most]
