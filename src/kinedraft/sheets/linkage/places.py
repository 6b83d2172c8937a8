"""The places that a label on a linkage might take, each with a cost. Paper millimetres."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Sequence
from typing import NamedTuple

from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import Label, LabelPlace

TOUCHING = 40.0  # the cost of what would be a fault. Lesser costs are matters of taste, of about 1 each
LEADERS = (4.0, 8.0, 13.0)  # their lengths
WAYS = [cmath.rect(1, cmath.tau * k / 16) for k in range(16)]

Path = Sequence[complex]


class Place(NamedTuple):
    """Where a label's centre might go, and what it costs even if nothing is in the way."""

    centre: complex
    cost: float
    leader: tuple[complex, complex] | None = None
    by: complex | None = None  # what it names, from which no link may part it


class Wish(NamedTuple):
    label: Label
    places: Sequence[Place]
    leaders: Callable[[Label], Sequence[Place]] | None = None  # further places, if those are all poor
    without: float = TOUCHING  # the cost of finding it no place
    names: int | None = None  # which of the room's added lines it belongs to


def off(label: Label, way: complex, gap: float) -> complex:
    """From a point to the centre of a label that stands a gap away in a unit direction."""
    half = label.half
    if label.ringed:
        return way * (gap + half.real)
    x, y = 1.6 * way.real, 1.6 * way.imag
    return way * gap + complex(x / max(abs(x), 1.0) * half.real, y / max(abs(y), 1.0) * half.imag)


def arc_path(centre: complex, radius: float, start: float, sweep: float) -> list[complex]:
    return [centre + cmath.rect(radius, start + sweep * k / 8) for k in range(9)]


def settle(figure: Figure, label: Label, place: Place | None) -> None:
    """Puts a label in its place; or, if it has none, leaves a needed one to the figure's own search."""
    if place and figure.shows(place.centre * figure.scale):
        figure.put(label, LabelPlace(place.centre, place.leader))
    elif not label.optional and figure.shows(label.start * figure.scale):
        figure.leave(label)
    else:
        figure.leave_out(label)


def round_point(label: Label) -> list[Place]:
    # Several letters in a row may have to stand farther off, to fit between two lines.
    places, gaps = [], ((1.3, 0.0), (2.5, 1.5), (4.2, 3.0))[: 2 + (label.half.real > 3)]
    for way in WAYS:
        taste = 0.25 * (1 - way.imag) / 2 + 0.1 * abs(way.real)
        touching = label.start + off(label, way, label.clear)
        places += [Place(touching + way * gap, taste + cost) for gap, cost in gaps]
    return places


def box_corners(half: complex) -> list[complex]:
    return [half, -half.conjugate(), -half, half.conjugate()]


def keep_room(figure: Figure, label: Label, centre: complex) -> None:
    """Have the layout and the dimensions leave a label's likely place free."""
    figure.reserve((centre + corner) * figure.scale for corner in (0, *box_corners(label.half)))


def beside(
    label: Label, start: complex, end: complex, shares: Sequence[float], gap: float = 1.3
) -> list[Place]:
    """Places on both sides of a line, at shares of its length, the best first."""
    normal = 1j * (end - start) / abs(end - start)
    return [
        Place(at + off(label, side, gap), 0.25 * k, None, at)
        for k, at in enumerate(start + share * (end - start) for share in shares)
        for side in (normal, -normal)
    ]


def on_leaders(label: Label, anchors: Path, ways: Path, lengths: Sequence[float] = LEADERS) -> list[Place]:
    return [
        Place(
            at + off(label, way, length + 0.7 * (not label.ringed)),
            3.2 + 0.5 * length,
            (at, at + way * length),
        )
        for at in anchors
        for way in ways
        for length in lengths
    ]
