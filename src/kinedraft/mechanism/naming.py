"""From the names that people type to points, links, sliders and quantities."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from typing import NamedTuple

from kinedraft.errors import InputError, nearest
from kinedraft.mechanism.model import GROUND, Body, Mechanism
from kinedraft.mechanism.quantity import DIMENSIONS, Quantity
from kinedraft.mechanism.topology import link_numbers
from kinedraft.units.numbers import plain, shown

_POINT = re.compile(r"[^\W\d_][0-9]{0,6}")
_GREEK = {"ω": "omega", "α": "alpha", "θ": "theta", "μ": "mu"}
_WHOLE_MOTION = ("stroke", "swing", "time_ratio", "mu", "mu_min", "mu_max", "advantage")


class NamedLink(NamedTuple):
    """A body, and the two of its points that named it. A block named by its pin has neither."""

    body: str
    start: str | None = None
    end: str | None = None


def split_points(name: object) -> list[str]:
    """The points in a name, in capitals: "o2a" is O2 and A."""
    text = plain(name).upper().replace(" ", "") if isinstance(name, str) else ""
    points: list[str] = _POINT.findall(text)
    if not points or "".join(points) != text:
        raise InputError(
            f"{shown(name)} is not a name made of points.",
            "A point is one letter and optional digits (B, O2), and a link is its points (O2B).",
        )
    return points


def point_name(name: object) -> str:
    points = split_points(name)
    if len(points) > 1:
        raise InputError(
            f"{shown(name)} is not the name of one point.",
            "A point is one letter and optional digits: B, O2.",
        )
    return points[0]


def find_point(name: object, points: Collection[str]) -> str:
    point = point_name(name)
    if point not in points:
        raise InputError(f"there is no point {point}.", nearest(point, points))
    return point


def slider_name(name: object) -> str:
    """A slider's name as the mechanism spells it: "slider d 2" is "D 2", and "D 1" is "D"."""
    return re.sub(r"^(?:slider|block)[ _]?|[ _]1$", "", plain(str(name))).replace("_", " ").upper()


def find_slider(name: object, sliders: Collection[str]) -> str:
    slider = slider_name(name)
    if slider not in sliders:
        remedy = nearest(slider, sliders) if sliders else "This mechanism has no sliders."
        raise InputError(f"there is no slider {shown(name)}.", remedy)
    return slider


def find_span(name: object, bodies: Mapping[str, Body]) -> NamedLink:
    """The body named by two or more of its points, or the block named by its pin. It may be the ground."""
    if isinstance(name, str):
        if plain(name) in (GROUND, "frame"):
            return NamedLink(GROUND)
        if (block := f"slider {slider_name(name)}") in bodies:
            return NamedLink(block)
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
    raise InputError(f"there is no {what} {shown(typed)[1:-1]}.", nearest(typed, names))


def find_moving(name: object, bodies: Mapping[str, Body]) -> NamedLink:
    span = find_span(name, bodies)
    if span.body == GROUND:
        others = ", ".join(body for body in bodies if body != GROUND)
        raise InputError(f"{shown(name)} is the frame, which does not move.", f"Use one of: {others}.")
    return span


def parse_quantity(name: str, mechanism: Mechanism) -> Quantity:
    """Resolve a name such as "v_CB" or "ω_dc". The result has the one spelling that results use."""
    text = plain(name)
    for letter, word in _GREEK.items():
        text = re.sub(f"^{letter}(?:[_ ]|(?=.))", f"{word}_", word if text == letter else text)
    if (whole := re.sub("[ -]", "_", text)) in _WHOLE_MOTION:
        return Quantity(whole, whole)
    text = re.sub(r"^(omega|alpha|theta)(?=[0-9])", r"\1_", text)
    kind, subject = [*re.split("[_ ]", text, maxsplit=1), ""][:2]
    if kind not in DIMENSIONS or kind in _WHOLE_MOTION or not subject:
        raise InputError(
            f"there is no quantity called {shown(name)}.", nearest(text, _usual_names(mechanism))
        )
    try:
        return _resolve(kind, subject.strip("{}"), mechanism)
    except InputError as error:
        if kind in ("v", "a") and re.fullmatch("[a-z]{4,}", subject):
            # A word, as in v_sliding, and not a string of points.
            usual = ", ".join(list(_usual_names(mechanism))[:60])
            raise InputError(f"there is no quantity called {shown(name)}.", f"Use one of: {usual}.") from None
        raise InputError(f"in {shown(name)}, {error.cause}", error.remedy) from None


def _resolve(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    if kind in ("v", "a", "ar", "at"):
        return _of_points(kind, subject, mechanism)
    if kind == "rub":
        pin = find_point(subject, mechanism.carriers)
        if pin not in mechanism.pins:
            raise InputError(
                f"pin {pin} has no diameter.", f'Add {pin} = "20 mm", or its own size, under [pins].'
            )
        return Quantity(f"rub_{pin}", kind, pin)
    if kind in ("slip", "aslip", "coriolis"):
        contacts = {plain(contact.name): contact.name for contact in mechanism.contacts if kind == "slip"}
        if contacts and subject not in contacts and slider_name(subject) not in mechanism.sliders:
            choices = [*mechanism.sliders, *contacts.values()]
            raise InputError(f"there is no slider or contact {shown(subject)}.", nearest(subject, choices))
        of = contacts.get(subject) or find_slider(subject, mechanism.sliders)
        return Quantity(f"{kind}_{of}", kind, of)
    if subject.isdecimal() and kind != "vmin":
        return link_quantity(kind, _numbered(subject, mechanism))
    body, start, end = find_moving(subject, mechanism.bodies)
    if start is not None:
        return Quantity(f"{kind}_{''.join(split_points(subject))}", kind, start, end, body)
    if kind == "vmin":
        raise InputError("a line needs two points.", "Name two points of one link, as in vmin_BC.")
    return Quantity(f"{kind}_{body}", kind, body=body)


def link_quantity(kind: str, body: Body) -> Quantity:
    """A link's angle or rate, under the name of its first two points."""
    if body.kind == "block":
        return Quantity(f"{kind}_{body.name}", kind, body=body.name)
    points = list(body.points)
    first, second = points[0], body.aims_at or points[1]
    return Quantity(f"{kind}_{first}{second}", kind, first, second, body.name)


def _numbered(number: str, mechanism: Mechanism) -> Body:
    """The moving link that the sheet gives this number."""
    links = {str(own): name for name, own in link_numbers(mechanism).items() if name != GROUND}
    if number not in links:
        raise InputError(f"there is no moving link {number}.", f"They run from 2 to {len(links) + 1}.")
    return mechanism.bodies[links[number]]


def _of_points(kind: str, subject: str, mechanism: Mechanism) -> Quantity:
    points = [find_point(point, mechanism.carriers) for point in split_points(subject.replace("/", "", 1))]
    if len(points) > 2 or len(set(points)) < len(points):
        raise InputError("one point, or two different ones, must be named.", f"Write {kind}_C or {kind}_C/B.")
    if kind in ("v", "a"):
        return Quantity(f"{kind}_{'/'.join(points)}", kind, *points)
    if len(points) == 1:
        points.append(_pivot(points[0], kind, mechanism))
    body = mechanism.bodies[find_moving("".join(points), mechanism.bodies).body]
    if body.aims_at in points:
        cause = f"{body.aims_at} slides on {body.name} and is not one of its points."
        raise InputError(cause, f"Ask for aslip_{body.aims_at} or coriolis_{body.aims_at}.")
    return Quantity(f"{kind}_{'/'.join(points)}", kind, points[0], points[1], body.name)


def _pivot(point: str, kind: str, mechanism: Mechanism) -> str:
    """The one fixed point that a point turns about."""
    fixed = mechanism.ground.points
    pivots = {p for body in mechanism.carriers[point] for p in mechanism.bodies[body].points if p in fixed}
    if len(pivots) != 1 or point in fixed:
        cause = "a component is relative to another point of the same link."
        raise InputError(cause, f"Name both, as in {kind}_C/B.")
    return pivots.pop()


def _usual_names(mechanism: Mechanism) -> Iterable[str]:
    links = [name for name, body in mechanism.bodies.items() if body.kind not in ("ground", "block")]
    moving = [point for point in mechanism.carriers if point not in mechanism.ground.points]
    for kinds, subjects in (
        (("v", "a"), moving),
        (("omega", "alpha", "theta", "vmin"), links),
        (("slip", "aslip", "coriolis"), list(mechanism.sliders)),
        (("rub",), list(mechanism.pins)),
    ):
        yield from (f"{kind}_{subject}" for kind in kinds for subject in subjects)
    yield from _WHOLE_MOTION
