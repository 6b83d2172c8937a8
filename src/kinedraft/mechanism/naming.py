"""From the names that people type to points, links and sliders."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import NamedTuple

from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.model import GROUND, Body
from kinedraft.mechanism.quantity import Quantity
from kinedraft.units.numbers import plain, shown

_POINT = re.compile(r"[^\W\d_][0-9]{0,6}'{0,3}")


class NamedLink(NamedTuple):
    """A body, and the two of its points that named it. A block named by its pin has neither."""

    body: str
    start: str | None = None
    end: str | None = None


def _primed(name: str) -> str:
    """With primes in one spelling: two for a double one, and after any digits."""
    return re.sub("('+)([0-9]+)", r"\2\1", name.replace('"', "''")) if "'" in name or '"' in name else name


def split_points(name: object) -> list[str]:
    """The points in a name, in capitals: "o2a" is O2 and A."""
    text = _primed(plain(name).upper().replace(" ", "")) if isinstance(name, str) else ""
    points: list[str] = _POINT.findall(text)
    if not points or "".join(points) != text:
        raise InputError(
            f"{shown(name)} is not a name made of points.",
            "A point is a letter with any digits and primes (B, O2, O'), and a link is its points (O2B).",
        )
    return points


def point_name(name: object) -> str:
    points = split_points(name)
    if len(points) > 1:
        raise InputError(
            f"{shown(name)} is not the name of one point.",
            "A point is a letter with any digits and primes: B, O2, O'.",
        )
    return points[0]


def find_point(name: object, points: Collection[str]) -> str:
    point = point_name(name)
    if point not in points:
        raise InputError(f"there is no point {point}.", nearest(point, points))
    return point


def slider_name(name: object) -> str:
    """A slider's name as the mechanism spells it: "slider d 2" is "D 2", and "D 1" is "D"."""
    return re.sub(r"^(?:slider|block)[ _]?|[ _]1$", "", _primed(plain(str(name)))).replace("_", " ").upper()


def find_slider(name: object, sliders: Collection[str]) -> str:
    slider = slider_name(name)
    if slider not in sliders:
        remedy = nearest(slider, sliders) if sliders else "This mechanism has no sliders."
        raise InputError(f"there is no slider {shown(name)}.", remedy)
    return slider


def find_wheel(name: str, bodies: Mapping[str, Body]) -> str | None:
    """The wheel or belt of that name, if there is one."""
    word = plain(name).replace("_", " ")
    named = (body.name for body in bodies.values() if body.kind in ("wheel", "belt"))
    return next((own for own in named if plain(own).replace("_", " ") == word), None)


def find_span(name: object, bodies: Mapping[str, Body]) -> NamedLink:
    """The body named by two or more of its points, or the block named by its pin. It may be the ground."""
    if isinstance(name, str):
        if plain(name) in (GROUND, "frame"):
            return NamedLink(GROUND)
        if (block := f"slider {slider_name(name)}") in bodies:
            return NamedLink(block)
        if wheel := find_wheel(name, bodies):
            return NamedLink(wheel)
    points = split_points(name)
    if len(set(points)) == len(points) > 1:
        for body in bodies.values():
            if all(point in body.points for point in points):
                if body.points[points[0]] == body.points[points[1]]:
                    cause = f"{points[0]} and {points[1]} are in one place, so they give no direction."
                    raise InputError(cause, f"Name {body.name} by two points that are apart.")
                return NamedLink(body.name, points[0], points[1])
        for body in bodies.values():
            if body.aims_at and set(points) == {next(iter(body.points)), body.aims_at}:
                return NamedLink(body.name, points[0], points[1])
    typed = "".join(points)
    names = [body.removeprefix("slider ") if len(points) == 1 else body for body in bodies if body != GROUND]
    what = "link" if len(points) > 1 else "link or slider"
    if any(body.kind == "wheel" for body in bodies.values()):
        what, typed = "link or wheel", str(name)
    raise InputError(f"there is no {what} {shown(typed)[1:-1]}.", nearest(typed, names))


def find_moving(name: object, bodies: Mapping[str, Body]) -> NamedLink:
    span = find_span(name, bodies)
    if span.body == GROUND:
        others = ", ".join(body for body in bodies if body != GROUND)
        raise InputError(f"{shown(name)} is the frame, which does not move.", f"Use one of: {others}.")
    return span


def link_quantity(kind: str, body: Body) -> Quantity:
    """A link's angle or rate, under the name of its first two points."""
    if body.ends is None:
        return Quantity(f"{kind}_{body.name}", kind, body=body.name)
    first, second = body.ends
    return Quantity(f"{kind}_{first}{second}", kind, first, second, body.name)
