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
from kinedraft.sheets.linkage.data import degrees, speed_text
from kinedraft.sheets.linkage.places import arc_path
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.text.angles import stated_angle

_ALONG_CRANK = (0.6, 0.7, 0.5, 0.78, 0.42)  # where its arrow may cross it

# Millimetres.
_OFF_CIRCLE = 4.5
_SHORT_ARROW, _LONG_ARROW = 7.0, 10.5
_BEYOND = (14.0, 10.0, 19.0, 24.0, 29.0)  # from the crank pin to an arrow on the crank produced
_OFF_POINT = 6.0  # from that arrow to a point, which needs room for its letter
_ANGLE_ARC = 8.0  # its length


def places_of(context: SheetContext, klein: Klein, letters: str) -> list[complex]:
    return [complex(context.solved.board[klein.figure.points[letter].at]) for letter in letters]


def draw_angle(context: SheetContext, klein: Klein, figure: Figure, crossed: bool) -> float:
    """The crank's, from the line of stroke. Its arc has heads if another line has `crossed` it.

    Gives the radius of the arc, or 0.
    """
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
            continue  # the crank's arrow has the better claim to that place
        figure.tag, pen = UNTAGGED, figure.style.dimension
        if along < radius and (klein.figure.engine.offset or ((piston - pivot) / base).real < 0):
            figure.line((pivot, pivot + base * figure.mm(radius + 2)), pen)
        if beyond or (crossed and along > 0):
            curved_arrow(figure, pivot, radius, start, sweep, pen, True)
        else:
            figure.arc(pivot, figure.mm(radius), start, sweep, pen)
        figure.obstacles.add_line(arc_path(pivot / figure.scale, radius, start, sweep), 0.2, True)
        label_arc(figure, pivot, radius, start, sweep, degrees(abs(sweep)), BLACK)
        return radius
    return 0.0


def draw_sense(
    context: SheetContext, klein: Klein, figure: Figure, speed: float, images: bool, angle: float
) -> None:
    """The crank's arrow. Inside the triangle or the quadrilateral there is no room for its speed.

    It keeps off the arc of the crank's `angle`, which has that radius.
    """
    pivot, pin = places_of(context, klein, "OC")
    crank, (end,) = abs(pin - pivot) / figure.scale, places_of(context, klein, "M")
    # Where the circle through M crosses the crank, the arrow would seem to be part of it.
    crossing = crank - abs(end - pin) / figure.scale
    lines = [places_of(context, klein, letters) for letters in ("CP", "QN")]

    def is_clear(far: float, length: float) -> bool:
        at = pivot + (pin - pivot) * far / crank
        return abs(far - angle) > _OFF_CIRCLE and all(
            abs(nearest_on(a, b, at) - at) > figure.mm(0.56 * length + 1.5) for a, b in lines
        )

    figure.tag, along = UNTAGGED._replace(link=klein.figure.engine.crank.body), cmath.phase(pin - pivot)
    outside = False
    # The lines to the images of the rod's points leave it no room inside.
    for length in () if images else (0.25 * crank, _SHORT_ARROW):
        if radii := [share * crank for share in _ALONG_CRANK if is_clear(share * crank, length)]:
            radius = max(radii, key=lambda far: min(abs(far - crossing), _OFF_CIRCLE))
            break
    else:
        # It would cross another line, or read as an angle between two.
        points = places_of(context, klein, "".join(klein.figure.points))
        radius = _on_the_crank_produced(figure, pivot, pin, points)
        length, outside = _LONG_ARROW, True
    sweep = math.copysign(length / radius, speed)
    pen = figure.style.component._replace(layer="drive")
    curved_arrow(figure, pivot, radius, along - 0.45 * sweep, sweep, pen)
    if outside:
        (drive,) = (d for d in context.solved.mechanism.drives if d.body == figure.tag.link)
        way = cmath.rect(1, along)
        figure.label(pivot + way * figure.mm(radius + 2), speed_text(drive), towards=way)
    else:
        tail = pivot + cmath.rect(figure.mm(radius), along - 0.45 * sweep)
        back = -1j * math.copysign(1, sweep) * cmath.rect(1, along - 0.45 * sweep)
        head = pivot + cmath.rect(figure.mm(radius), along + 0.55 * sweep)
        figure.label(tail, "ω", towards=back, optional=True, elsewhere=[(head, head - tail)])


def _on_the_crank_produced(figure: Figure, pivot: complex, pin: complex, points: list[complex]) -> float:
    """Draws that line beyond the pin, and gives the radius of the first place on it that is clear."""
    way = (pin - pivot) / abs(pin - pivot) * figure.mm(1)

    def crossed(beyond: float) -> float:
        first, last = (pin + way * complex(beyond, side * _LONG_ARROW / 2) for side in (1, -1))
        near = (abs(nearest_on(first, last, at) - at) < figure.mm(_OFF_POINT) for at in points)
        return figure.crossings(first, last, 2.0) + sum(near)

    beyond = min(_BEYOND, key=crossed)
    figure.line((pin + 1.5 * way, pin + (beyond + 2) * way), figure.style.dimension)
    return abs(pin - pivot) / figure.scale + beyond
