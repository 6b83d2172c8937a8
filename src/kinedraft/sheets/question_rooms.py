"""The room that a question leaves to draw in: round a pole, round the mechanism, or blank."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from kinedraft.board.facts import POLE, Name
from kinedraft.page.bounds import around
from kinedraft.sheets.accuracy import side_for_crank
from kinedraft.sheets.catalogue import SHEETS
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.polygons import polygon_extent
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.sheets.style import POINT
from kinedraft.sheets.unknowns import hidden_diagram
from kinedraft.solution.catalogue import METHODS, SYNTHESIS

_GRID = 5.0  # millimetres. Room is left in squares this large, so that the layout betrays no length
_ROUND_POLE = 7.0  # the least room on any side of it
_BLANK = 70.0  # the side of the room for a polygon that is only a point


def bare_mechanism(context: SheetContext, numbers: bool = False) -> Diagram:
    mechanism, frames = context.solved.mechanism, context.solved.space.frames
    draw = partial(
        draw_mechanism, mechanism=mechanism, frames=frames, numbers=numbers, angles=numbers, paths=False
    )
    places = mechanism_places(mechanism, frames)
    ample = side_for_crank(mechanism, places)
    return Diagram("space", "Space diagram", draw, places, ample=ample)


def polygon_room(context: SheetContext, view: str, scale: float) -> Diagram:
    def draw(figure: Figure) -> None:
        for arm in (figure.mm(2.5), figure.mm(2.5) * 1j):
            figure.line((-arm, arm), context.style.construction)
        figure.reserve(figure.mm(_ROUND_POLE) * way for way in (1, 1j, -1, -1j))
        figure.dot(0)
        # Nothing else is here, so the words need no search. They stand on the sides away from the polygon.
        left, above = middle.real > 0, middle.imag < 0
        side = figure.mm(-1.0 if left else 1.0)
        figure.text(3.4 * side - figure.mm(1.1) * 1j, Name(POLE, view), size=POINT, align=float(left))
        start = 6.0 * side + figure.mm(4.2 if above else -6.2) * 1j
        figure.text(start, f"{view} pole", colour=context.style.grey, align=float(not left))

    extent = polygon_extent(context, view)
    middle = around(extent).centre
    blank = Diagram(view, f"{view.capitalize()} diagram", draw, dimension=view)
    if not extent:
        corners = [_BLANK / 2 * way for way in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)]
        return replace(with_room(blank, corners, 1.0), extent=(), scale=None)
    return with_room(blank, extent, scale)


def mechanism_room(context: SheetContext, method: str, scale: float, drawn: bool) -> Diagram:
    """Room for a construction on the mechanism: on a copy of it, or from one of its points."""
    solved, section = context.solved, SHEETS[method].section(context)
    mechanism, frames = solved.mechanism, solved.space.frames
    start = next(iter([*mechanism.ground.points, *mechanism.carriers]))

    def draw(figure: Figure) -> None:
        if drawn:
            hidden_diagram(context, partial(bare_mechanism, numbers=True)).draw(figure)
        else:
            figure.dot(solved.board[solved.space.points[start]], Name(start), start)

    used = [at for diagram in section.diagrams if diagram.view == method for at in diagram.extent]
    blank = Diagram(method, section.heading, draw)
    places = [*mechanism_places(mechanism, frames), *used]
    if method == "components":
        from kinedraft.sheets.methods.components import vector_tips

        places += vector_tips(context, solved.outcome(METHODS["components"]).record, scale)
    return with_room(blank, places, scale)


def construction_room(context: SheetContext, scale: float) -> Diagram:
    """A blank rectangle, since the outline of the construction would be a sketch of its answer."""
    true = around(SHEETS[SYNTHESIS.name].section(context).diagrams[0].extent)
    step = 5 * _GRID * scale
    size = complex(*(step * math.ceil(side / step - 0.3) for side in (true.width, true.height)))
    corners = [0j, complex(size.real), size, 1j * size.imag]

    def draw(figure: Figure) -> None:
        figure.reserve(corners)

    return Diagram(SYNTHESIS.name, "Construction", draw, corners, scale=scale, blank=True)


def with_room(diagram: Diagram, places: Iterable[complex], scale: float) -> Diagram:
    step = _GRID * scale
    middles = dict.fromkeys(complex(round(at.real / step), round(at.imag / step)) for at in places)
    corners = [step * (middle + way / 2) for middle in middles for way in (1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)]

    def draw(figure: Figure) -> None:
        diagram.draw(figure)
        figure.reserve(corners)

    return replace(diagram, draw=draw, extent=corners, scale=scale, key="", blank=True)


def blank_room(title: str, size: complex = 0j, note: str = "") -> Diagram:
    """At least so wide and high, in millimetres."""
    corners = [0j, complex(size.real), size, 1j * size.imag]
    return Diagram("working", title, lambda figure: figure.reserve(corners), least=0.0, note=note, blank=True)
