"""The crank's angle and arrow, among the lines of Klein's figure."""

from __future__ import annotations

import cmath
import math

from kinedraft.mechanism.model import AngleIs
from kinedraft.methods.klein.rates import Klein
from kinedraft.page.items import BLACK, UNTAGGED
from kinedraft.sheets.drawing.dimensions import curved_arrow, label_arc
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.obstacles import nearest_on
from kinedraft.sheets.linkage.data import degrees, rate_words
from kinedraft.sheets.linkage.places import arc_path
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.text.angles import stated_angle
from kinedraft.sheets.text.numbers import turning

# Millimetres.
_ARROW = 10.5  # its length
_BEYOND = (14.0, 10.0, 19.0, 24.0, 29.0)  # from the crank pin to an arrow on the crank produced
_BEHIND = (14.0, 19.0)  # or from the pivot
_OFF_POINT = 6.0  # from that arrow to a point, which needs room for its letter
_ANGLE_ARC = 8.0  # its length


def places_of(context: SheetContext, klein: Klein, letters: str) -> list[complex]:
    return [complex(context.solved.board[klein.figure.points[letter].at]) for letter in letters]


def draw_angle(context: SheetContext, klein: Klein, figure: Figure, crossed: bool) -> None:
    """The crank's, from the line of stroke. Its arc has heads if another line has `crossed` it."""
    pivot, pin, piston, chord = places_of(context, klein, "OCPN")
    stroke = complex(context.solved.board[klein.figure.stroke].direction)
    stated = (each for each in context.solved.mechanism.stated_pose if isinstance(each, AngleIs))
    for condition in (each for each in stated if each.body == klein.figure.engine.crank.body):
        sweep = stated_angle(context.solved, condition).sweep
        base = (pin - pivot) / abs(pin - pivot) / cmath.rect(1, sweep)
        if abs((base / stroke).imag) > 1e-6 or not 0.3 < abs(sweep) < 3:
            continue
        radius, start = min(max(_ANGLE_ARC / abs(sweep), 7.0), 14.0), cmath.phase(base)
        along = ((chord - pivot) / base).real / figure.scale  # how far ON runs along its first arm
        # Where the quadrilateral is too narrow for it, the arc passes beyond N.
        beyond = abs(sweep) <= math.pi / 2 and 0 <= along <= radius + 5
        radius = max(along + 7, radius + 2) if beyond else radius + 2 * (crossed and along > 0)
        if beyond and figure.mm(radius) > abs(pin - pivot) / 3:
            continue  # so far out it would run into the circle through M
        figure.tag, pen = UNTAGGED, figure.style.dimension
        if along < radius and (klein.figure.engine.offset or ((piston - pivot) / base).real < 0):
            figure.line((pivot, pivot + base * figure.mm(radius + 2)), pen)
        if beyond or (crossed and along > 0):
            curved_arrow(figure, pivot, radius, start, sweep, pen, True)
        else:
            figure.arc(pivot, figure.mm(radius), start, sweep, pen)
        figure.obstacles.add_line(arc_path(pivot / figure.scale, radius, start, sweep), 0.2, True)
        label_arc(figure, pivot, radius, start, sweep, degrees(abs(sweep)), BLACK)
        return


def draw_sense(context: SheetContext, klein: Klein, figure: Figure, speed: float) -> None:
    """The crank's arrow and rates, on the crank produced, since the two shapes have no room for them."""
    pivot, pin = places_of(context, klein, "OC")
    way = (pin - pivot) / abs(pin - pivot) * figure.mm(1)
    points = places_of(context, klein, "".join(klein.figure.points))

    def crossed(place: tuple[complex, complex]) -> float:
        first, last = (place[1] + 1j * way * side * _ARROW / 2 for side in (1, -1))
        near = (abs(nearest_on(first, last, at) - at) < figure.mm(_OFF_POINT) for at in points)
        heavy = figure.crossings(first, last, 1.0, thin=0.0)
        return figure.crossings(first, last, 2.0) + sum(near) + 4 * heavy + 1.5 * (place[0] == pivot)

    # Behind the pivot only where the rod runs on along the crank.
    places = [(pin, pin + way * far) for far in _BEYOND] + [(pivot, pivot - way * far) for far in _BEHIND]
    end, at = min(places, key=crossed)
    (drive,) = (d for d in context.solved.mechanism.drives if d.body == klein.figure.engine.crank.body)
    figure.tag, out = UNTAGGED._replace(link=drive.body), way if end == pin else -way
    figure.line((end + 1.5 * out, at + 2 * out), figure.style.dimension)
    radius = abs(at - pivot) / figure.scale
    sweep, pen = math.copysign(_ARROW / radius, speed), figure.style.component._replace(layer="drive")
    curved_arrow(figure, pivot, radius, cmath.phase(out) - 0.45 * sweep, sweep, pen)
    # In line with a level crank, the words would take width that the figure needs.
    level = abs(out.imag) < 0.2 * abs(out)
    side = 1j * math.copysign(1, out.imag + 0.01 * abs(out)) if level else out / abs(out)
    words = rate_words(drive, turning(drive.acceleration))
    figure.label(at + side * figure.mm(_ARROW / 2 if level else 2.0), words, towards=side)
