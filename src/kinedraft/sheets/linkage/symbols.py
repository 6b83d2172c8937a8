"""The standard symbols. Their sizes are millimetres of paper, whatever the scale."""

from __future__ import annotations

import cmath

from kinedraft.page.items import WHITE, Pen
from kinedraft.sheets.drawing.figure import Figure

BLOCK = 4.5 + 2.6j  # half its length and half its depth
PIVOT = 4.6  # from the pin to the ground
HATCH = 1.4
BARREL = 0.62  # of the way from its foot to the eye of its rod
_PITCH = 1.5


def hatch(figure: Figure, start: complex, end: complex, side: complex, pen: Pen | None = None) -> None:
    """A fixed surface, hatched on the side that the unit vector points to."""
    figure.line((start, end), pen or figure.style.symbol)
    count = max(round(abs(end - start) / figure.mm(_PITCH)), 1)
    stroke = side * (1 - 0.75j) * figure.mm(HATCH)
    for index in range(count + 1):
        at = start + (end - start) * index / count
        figure.line((at, at + stroke), figure.style.hatch, solid=index in (0, count), bold=True)
    figure.keep_off((start + stroke, end + stroke))


def hatch_arc(
    figure: Figure, centre: complex, radius: float, start: float, sweep: float, outward: bool
) -> None:
    """A fixed circular surface."""
    figure.arc(centre, radius, start, sweep, figure.style.symbol)
    count = min(max(round(abs(sweep) * radius / figure.mm(_PITCH)), 1), 600)
    for index in range(count + 1):
        way = cmath.rect(1, start + sweep * index / count)
        at, stroke = centre + way * radius, way * (1 - 0.75j) * figure.mm(HATCH if outward else -HATCH)
        figure.line((at, at + stroke), figure.style.hatch)


def pivot(figure: Figure, at: complex, way: complex, height: float = PIVOT) -> None:
    """A bracket that stands on the ground in the direction `way`. A tall one is in front of a block."""
    unit = way * figure.mm(1)
    foot = at + unit * height
    legs = (foot + 2.6j * unit, at, foot - 2.6j * unit)
    if height > PIVOT:
        figure.line(legs, Pen("link"), True, WHITE, solid=False)
    figure.line(legs, figure.style.symbol)
    hatch(figure, foot + 4j * unit, foot - 4j * unit, way)


def box(figure: Figure, at: complex, way: complex, half: complex, pen: Pen, fill: str = "") -> None:
    """A rectangle turned to lie along `way`."""
    corners = (half, -half.conjugate(), -half, half.conjugate())
    figure.line([at + way * figure.mm(1) * corner for corner in corners], pen, True, fill)


def cylinder(figure: Figure, foot: complex, eye: complex, pen: Pen, filled: bool) -> None:
    """A barrel pivoted at its foot, and the piston rod that runs to the eye."""
    span = eye - foot
    if not span:
        return
    way, thin = span / abs(span), pen._replace(width=min(pen.width, 0.5))
    length = abs(span) / figure.scale
    bore = min(2.6, 0.2 * length)
    base = foot + way * figure.mm(min(4.0, 0.15 * length))
    mouth, piston = foot + BARREL * span, foot + 0.38 * span
    figure.line((foot, base), pen)
    barrel = complex(abs(mouth - base) / figure.scale / 2, bore)
    box(figure, (base + mouth) / 2, way, barrel, thin, WHITE if filled else "")
    box(figure, piston, way, complex(0.4 * bore, bore), thin, figure.style.shade if filled else "")
    figure.line((piston + way * figure.mm(0.4 * bore), eye), pen)


def knife_edge(figure: Figure, tip: complex, back: complex, pen: Pen) -> None:
    unit = back * figure.mm(1)
    figure.line((tip, tip + unit * (4 + 1.4j), tip + unit * (4 - 1.4j)), pen, True, figure.style.shade)


def teeth(figure: Figure, at: complex, way: complex, bend: float, reach: float) -> None:
    """Ticks across a pitch line, either side of where it rolls. `bend` is its curvature, to the left."""
    count = int(reach / 2.0)
    for index in range(-count, count + 1):
        along = figure.mm(2.0 * index)
        turn = cmath.rect(1, along * bend)
        place = at + way * ((turn - 1) / (1j * bend) if bend else along)
        across = 1j * way * turn * figure.mm(0.7)
        if index:
            figure.line((place - across, place + across), figure.style.hatch)
