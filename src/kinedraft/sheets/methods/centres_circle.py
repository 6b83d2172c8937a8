"""The circle diagram: a point for each link, and a chord for each centre."""

from __future__ import annotations

import cmath
import math
from functools import partial
from itertools import pairwise

from kinedraft.methods.centres.records import Centres
from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import nearest_on
from kinedraft.sheets.section import Diagram
from kinedraft.sheets.style import LABEL, SMALL
from kinedraft.sheets.text.rich import Piece

MOST_LINKS = 20

_RING = 2.2  # millimetres round a chord's number
_FRACTIONS = [0.5 + 0.02 * step * side for step in range(20) for side in (-1, 1)]

Chord = tuple[complex, complex]


def circle_diagram(record: Centres, narrow: bool) -> Diagram:
    """`narrow` is for the side column."""
    links = len(record.bodies)
    radius = (17.0 if links <= 4 else 23.0) if narrow else min(4.6 * links, 54.0)
    return Diagram("centres-inset", "", partial(_draw, record, radius))


def _draw(record: Centres, radius: float, figure: Figure) -> None:
    style, links = figure.style, len(record.bodies)
    # Link 1 is at the lower left, and the rest follow clockwise, as a four-bar's links do.
    ways = [cmath.rect(1, -math.pi / 2 - math.tau * (link - 0.5) / links) for link in range(links + 1)]
    drawn = [centre for centre in record.centres.values() if centre.step and centre.ref is not None]
    chords = {c.pair: (radius * ways[c.pair[0]], radius * ways[c.pair[1]]) for c in drawn}
    numbers: dict[tuple[int, int], complex] = {}
    for centre in drawn:
        if centre.order:
            others = [chord for pair, chord in chords.items() if pair != centre.pair]
            numbers[centre.pair] = _clearest(chords[centre.pair], others, list(numbers.values()), radius)

    figure.tag = Tag("centres", 1)
    _rim(figure, radius, list(numbers.values()))
    for link in range(1, links + 1):
        figure.dot(radius * ways[link])
        at = (radius + 3.4 + 0.8 * (link > 9)) * ways[link] - 0.36j * LABEL
        figure.text(at, (Piece(str(link), bold=True),), size=LABEL)
    dashed = Pen("construction", 0.3, style.blue, (1.6, 0.9))
    for centre in drawn:
        figure.tag = Tag("centres", centre.step)
        for part in _between_rings(chords[centre.pair], list(numbers.values())):
            figure.line(part, style.component if centre.primary else dashed)
        if centre.order:
            at = numbers[centre.pair]
            figure.circle(at, _RING + 0.2 * (centre.order > 9), Pen("construction", 0.18, style.blue))
            figure.text(at - 0.36j * SMALL, str(centre.order), colour=style.blue)


def _rim(figure: Figure, radius: float, rings: list[complex]) -> None:
    """The circle, broken where the number of a chord between neighbours lies on it."""
    pen, half = figure.style.construction, _RING / radius
    breaks = sorted(cmath.phase(ring) for ring in rings if radius - abs(ring) < _RING)
    if not breaks:
        figure.circle(0, radius, pen)
    for start, end in pairwise([*breaks, *(angle + math.tau for angle in breaks[:1])]):
        figure.arc(0, radius, start + half, end - start - 2 * half, pen)


def _clearest(chord: Chord, others: list[Chord], taken: list[complex], radius: float) -> complex:
    """The place on a chord, as near its middle as may be, where a number could belong to no other."""

    def room(at: complex) -> tuple[float, float]:
        gaps = [abs(at - other) - 2 * _RING - 0.6 for other in taken] + [radius - abs(at) - _RING]
        lines = (abs(nearest_on(*other, at) - at) for other in others)
        return min(0.0, *gaps), round(min([_RING + 1.5, *lines]), 2)

    return max((chord[0] + (chord[1] - chord[0]) * fraction for fraction in _FRACTIONS), key=room)


def _between_rings(chord: Chord, rings: list[complex]) -> list[Chord]:
    start, length = chord[0], abs(chord[1] - chord[0])
    way, parts, done = (chord[1] - start) / length, [], 0.0
    for ring in sorted(((ring - start) / way for ring in rings), key=lambda ring: ring.real):
        if abs(ring.imag) < _RING:
            half = math.sqrt(_RING**2 - ring.imag**2)
            parts.append((done, ring.real - half))
            done = max(done, ring.real + half)
    return [(start + way * low, start + way * high) for low, high in [*parts, (done, length)] if high > low]
