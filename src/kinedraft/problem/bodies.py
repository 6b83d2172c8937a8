"""[ground], [links] and [points], read into rigid bodies."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from typing import Any, Literal

from kinedraft import limits
from kinedraft.errors import Fix, InputError, misspelt, nearest
from kinedraft.mechanism.model import GROUND, Body, Placement, Shape
from kinedraft.mechanism.naming import NamedLink, find_span, point_name, split_points
from kinedraft.problem.entries import Ruler, TomlTable, as_angle, as_choice, as_text, read_pair, under
from kinedraft.problem.rigid_bodies import (
    Misfit,
    how_near,
    laid,
    merge_next,
    shapes_of,
    third_corners,
    with_shapes,
)
from kinedraft.units.numbers import plain, shown
from kinedraft.units.sums import split_sum

_LEVERS: dict[str, Literal["slotted", "cylinder"]] = {"slotted": "slotted", "cylinder": "cylinder"}
_MIDDLE = ("mid", "middle", "midpoint", "mid-point", "midway")
_FORMS: dict[Literal["along", "polar", "distances"], tuple[str, str]] = {
    "along": ("along", "across"),
    "polar": ("distance", "angle"),
    "distances": ("distances", "side"),
}
_POINT_KEYS = ("on", *(key for keys in _FORMS.values() for key in keys))


def read_places(table: TomlTable, ruler: Ruler) -> dict[str, complex]:
    places = {}
    for name, value, key in table.entries():
        with under(key):
            places[point_name(name)] = ruler.place(value)
    return places


def read_links(
    top: TomlTable, coordinates: Shape, arms: Mapping[tuple[str, str], float], ruler: Ruler
) -> dict[str, Body]:
    """Each bar, lever or listed link as a body of its own, in the file's order.

    A listed link that lacks coordinates may be one of the `arms`, whose lengths follow from their wheels.
    """
    raw = top.value("links", {})
    check_count(len(raw) if isinstance(raw, list | dict) else 0)
    if isinstance(raw, list):
        entries: Iterator[tuple[Any, Any, str]] = ((name, None, "links") for name in raw)
    else:
        entries = top.table("links").entries()
    links: dict[frozenset[str], Body] = {}
    for name, value, key in entries:
        with under(key):
            points = split_points(name)
            if len(points) < 2 or len(set(points)) < len(points):
                raise InputError(
                    f"{shown(name)} is not a link.", "Name it by two different points, such as AB."
                )
            if twin := links.get(frozenset(points)):
                cause = f"the same link is given twice, as {twin.name} and as {''.join(points)}."
                raise InputError(cause, "Keep one.")
            body = _listed(points, coordinates, arms) if value is None else _bar(points, value, ruler)
            links[frozenset(points)] = body
    return {body.name: body for body in links.values()}


def check_count(links: int) -> None:
    if links > limits.LINKS:
        cause = f"there are {links} links, and the limit is {limits.LINKS}."
        raise InputError(cause, "Split the mechanism into parts.", key="links")


def _bar(points: list[str], value: object, ruler: Ruler) -> Body:
    if len(points) > 2:
        a, b, c = points[:3]
        raise InputError(
            "one length cannot shape a link of more than two points.",
            f"Give the sides {a}{b}, {b}{c} and {a}{c}, or put {c} under [points].",
        )
    (start, end), name = points, "".join(points)
    word = plain(value) if isinstance(value, str) else ""
    if word in _LEVERS:
        return Body(name, _LEVERS[word], {start: 0j}, aims_at=end)
    if word[:1].isalpha() and not split_sum(word, ruler.unit, ruler.length_of):
        remedy = f'{nearest(word, _LEVERS)} A bar is its length, such as "40 mm".'
        fixes = [Fix(meant)] if (meant := misspelt(word, _LEVERS)) else []
        raise InputError(f"{shown(value)} is neither a length nor a kind of link.", remedy, fixes=fixes)
    return Body(name, "link", {start: 0j, end: complex(ruler.size(value))}, bars=((start, end),))


def _listed(points: list[str], coordinates: Shape, arms: Mapping[tuple[str, str], float]) -> Body:
    name, (start, end, *others) = "".join(points), points
    if not others and (start, end) in arms and not {start, end} <= coordinates.keys():
        return Body(name, "link", {start: 0j, end: complex(arms[start, end])})
    for point in points:
        if point not in coordinates:
            remedy = f"Add {point} = [x, y] under [pose], or under [ground] if it is fixed."
            raise InputError(f"{point}, a point of {shown(name)}, has no coordinates.", remedy)
    for first, second in combinations(points, 2):
        if abs(coordinates[first] - coordinates[second]) < limits.LENGTHS[0]:
            raise Misfit(f"{first} and {second} of {name} are in one place.", "Move one of them.")
    shape = laid({point: coordinates[point] for point in points}, points[0], points[1], 0j, 1 + 0j)
    shape[points[1]] = complex(abs(shape[points[1]]))
    return Body(name, "link", shape)


def shape_bodies(
    bodies: dict[str, Body], points: TomlTable, rough: Shape, ruler: Ruler, merging: bool
) -> dict[str, Body]:
    """Add the [points], in any order. `merging` makes one link of whatever is rigid together."""
    stated = {name: list(body.points) for name, body in bodies.items() if body.kind == "link"}
    waiting = []
    for name, value, key in points.entries():
        with under(key):
            waiting.append((point_name(name), TomlTable(value, key, _POINT_KEYS)))
    while True:
        _absorb_frame(bodies, ruler)
        while merging and merge_next(bodies, rough, ruler):
            pass
        if not waiting:
            return {body.name: body for body in (_named(body, stated) for body in bodies.values())}
        waiting = _place_points(waiting, bodies, rough, ruler)


def _place_points(
    waiting: list[tuple[str, TomlTable]], bodies: dict[str, Body], rough: Shape, ruler: Ruler
) -> list[tuple[str, TomlTable]]:
    """Place those whose link is known by now, and return the rest."""
    later, faults = [], []
    unplaced = {point for point, _ in waiting}
    known = {point for body in bodies.values() for point in (*body.points, body.aims_at)}
    for point, entry in waiting:
        on = entry.need("on", as_text, '"BC"')
        if _rests_on(on, unplaced - known):
            later.append((point, entry))
            continue
        try:
            span = entry.need("on", lambda name: find_span(name, bodies))
        except InputError as error:
            later.append((point, entry))
            faults.append(error)
            continue
        with under(entry.key):
            bodies[span.body] = _with_point(bodies[span.body], point, span, entry, rough, ruler)
        known.add(point)
    if len(later) == len(waiting):
        cause = (
            f"{', '.join(point for point, _ in later[:6])} cannot be placed: each rests on another or itself."
        )
        raise faults[0] if faults else InputError(cause, "Place one on a link's own points.", key="points")
    return later


def _rests_on(name: str, points: set[str]) -> bool:
    try:
        named = split_points(name)
    except InputError:
        return False
    return len(named) == 2 and not points.isdisjoint(named)


def _with_point(
    body: Body, point: str, span: NamedLink, entry: TomlTable, rough: Shape, ruler: Ruler
) -> Body:
    start = span.start or next(iter(body.points), "")
    if point in body.points or point == body.aims_at:
        raise InputError(f"{point} is already a point of {body.name}.", "Give the new point another name.")
    if start not in body.points:
        cause = f"{start or 'nothing'} is not fixed in {body.name}, so a point cannot be measured from it."
        remedy = f'Give its place from the pivot, with on = "{body.name}", or from the block: on = "{start}".'
        raise InputError(cause, remedy if start else "Put the point under [ground].")
    forms = [form for form, keys in _FORMS.items() if any(key in entry for key in keys)]
    if len(forms) != 1:
        raise InputError(
            "the point is placed in two ways at once." if forms else "nothing says where the point is.",
            "Give along and across, or distance and angle, or distances and side.",
        )
    locate = _by_distances(body, span, entry, ruler) if forms == ["distances"] else None
    locate = locate or _by_offset(body, start, span.end, entry, ruler)
    shapes = [{**shape, point: at} for shape in shapes_of(body) for at in locate(shape)]
    if not shapes:
        base = ruler.text(abs(body.points[span.end or start] - body.points[start]))
        raise Misfit(
            f"no point is at those distances from {start} and {span.end}, which are {base} apart.",
            "No side of a triangle may be longer than the other two together.",
        )
    placements = (*body.placements, Placement(point, start, span.end, forms[0]))
    return with_shapes(replace(body, placements=placements), shapes, rough)


def _by_offset(
    body: Body, start: str, end: str | None, entry: TomlTable, ruler: Ruler
) -> Callable[[Shape], list[complex]]:
    def along(value: object) -> float:
        if plain(str(value)) not in _MIDDLE:
            return ruler.signed(value)
        if end is None or end not in body.points:
            raise InputError(f"{body.name} has no second fixed point to be midway to.", "Give a length.")
        return abs(body.points[end] - body.points[start]) / 2

    if "along" in entry or "across" in entry:
        offset = complex(entry.get("along", along, 0.0), entry.get("across", ruler.signed, 0.0))
    else:
        offset = cmath.rect(
            entry.need("distance", ruler.size_or_zero, "50"), entry.get("angle", as_angle, 0.0)
        )

    def locate(shape: Shape) -> list[complex]:
        if end and end in shape and shape[end] == shape[start]:
            return []
        return [shape[start] + offset * replace(body, points=shape).direction(start, end)]

    return locate


def _by_distances(
    body: Body, span: NamedLink, entry: TomlTable, ruler: Ruler
) -> Callable[[Shape], list[complex]]:
    _, start, end = span
    if start is None or end is None or end not in body.points:
        raise InputError(f"distances need two points fixed in {body.name}.", "Use along and across instead.")
    first, second = entry.need("distances", lambda pair: read_pair(pair, ruler.size, "[70, 80]"), "[70, 80]")
    side = entry.get("side", lambda word: as_choice(word, ("left", "right"), "a side"), "")
    if not side and body.kind == "ground":
        fixes = [Fix(word, entry.path("side")) for word in ("left", "right")]
        raise InputError("a fixed point needs its side.", 'Add side = "left" or side = "right".', fixes=fixes)
    chosen = {"left": slice(1), "right": slice(-1, None), "": slice(None)}[side]
    names = start, end, entry.key.rpartition(".")[2].upper()
    return lambda shape: third_corners(names, shape, first, second, ruler)[chosen]


def _absorb_frame(bodies: dict[str, Body], ruler: Ruler) -> None:
    """A bar between fixed points is the frame itself, and must agree with their coordinates."""
    fixed = bodies[GROUND].points
    for body in [b for b in bodies.values() if b.kind == "link" and all(p in fixed for p in b.points)]:
        for start, end in body.bars:
            stated, apart = abs(body.points[end] - body.points[start]), abs(fixed[end] - fixed[start])
            if abs(stated - apart) > limits.ROUNDING * stated:
                raise Misfit(
                    f"{start}{end} is {ruler.text(stated)}, but [ground] puts {start} and {end} "
                    f"{ruler.text(apart)} apart.",
                    "Move the fixed point, or leave this line out: the frame needs no length.",
                    key=f"links.{body.name}",
                    fixes=[Fix(drop=f"links.{body.name}")],
                )
            if gap := how_near(stated, apart):
                ruler.notices.append(
                    f"{start}{end} is {ruler.text(stated)}, and [ground] makes it {ruler.text(apart)}. "
                    f"They agree to {gap}, and [ground] is taken."
                )
        del bodies[body.name]


def _named(body: Body, stated: dict[str, list[str]]) -> Body:
    """A plate takes the points of all the links that it was made from, in the file's order."""
    if body.kind != "link":
        return body
    parts = [points for points in stated.values() if all(point in body.points for point in points)]
    corners = dict.fromkeys([*stated[body.name], *(point for points in parts for point in points)])
    shapes = [{**{point: shape[point] for point in corners}, **shape} for shape in shapes_of(body)]
    return replace(body, name="".join(corners), points=shapes[0], mirrors=tuple(shapes[1:]))
