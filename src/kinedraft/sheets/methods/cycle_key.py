"""The mechanism with its graphs, marked with the two quantities that they are plotted for."""

from __future__ import annotations

import cmath
import math

from kinedraft.board.facts import Fact
from kinedraft.board.geometry import cross
from kinedraft.mechanism.model import GROUND, BodyLine, Slider
from kinedraft.mechanism.travel import DriveScale
from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.dimensions import angular_dimension, extension_line, linear_dimension
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.solution.cycle import Graphs

WIDEST, _TALLEST = 92.0, 125.0  # millimetres
_ABOVE = 62.0  # the height that it may have over a row of graphs
_LEAST_RADIUS, _RADIUS = 6.0, 9.0  # of an angle's arc
_SHORTEST = 6.0  # of a dimension that is worth drawing
_OFFSETS = (11.0, 16.0, 22.0, 30.0)


def is_flat(context: SheetContext) -> bool:
    """Whether the mechanism is larger above a row of graphs than beside a column of them."""
    box = around(mechanism_places(context.solved.mechanism, context.solved.space.frames))
    return WIDEST * box.height < _ABOVE * box.width


def key_diagram(context: SheetContext, record: Graphs, scale: DriveScale, drive_symbol: Fact) -> Diagram:
    mechanism, frames = context.solved.mechanism, context.solved.space.frames
    pose, graph, drive = Pose(mechanism, frames), record.graphs[0], mechanism.drives[0]

    def draw(figure: Figure) -> None:
        # The angle of a crank takes the place of its arrow.
        draw_mechanism(figure, mechanism, frames, numbers=False, drive=not pose.pivot(drive.body))
        if graph.now and drive.slider:
            _mark_place(figure, pose, mechanism.sliders[drive.slider], drive_symbol)
        elif graph.now:
            _mark_angle(figure, pose, drive.body, scale.zero, scale.way * graph.now[0], drive_symbol)
        if record.output.slider:
            _mark_place(figure, pose, record.output.slider, graph.symbol)
        elif graph.now:
            _mark_angle(figure, pose, record.output.body, 0.0, graph.now[1], graph.symbol)

    extent = mechanism_places(mechanism, frames)
    box = around(extent)
    wide, tall = (context.style.area.width - 30.0, _ABOVE) if is_flat(context) else (WIDEST, _TALLEST)
    most = max(box.width, box.height) / (max(box.width / wide, box.height / tall) or 1.0) or WIDEST
    title = "At the stated instant" if mechanism.has_instant else "The mechanism"
    return Diagram("mechanism", title, draw, extent, least=0.35 * WIDEST, ample=most, most=most)


def _mark_angle(figure: Figure, pose: Pose, body: str, start: float, sweep: float, symbol: Fact) -> None:
    """At the link's fixed pivot, if the angle is that of a line drawn from there."""
    pivot, end = pose.pivot(body), cmath.rect(1, start + sweep)
    if pivot and any(abs(arm - end) < 1e-6 for arm in pose.arms(pivot)):
        at, sweep = pose.points[pivot], math.fmod(sweep, math.tau)
        reach = (
            max(abs(pose.points[point] - at) for point in pose.mechanism.bodies[body].points) / figure.scale
        )
        radius = min(max(0.6 * reach, _LEAST_RADIUS), _RADIUS) if reach else _RADIUS
        if abs(sweep) * radius > 2.0:
            extension_line(figure, at, at + cmath.rect(figure.mm(radius + 2), start))
            angular_dimension(figure, at, start, sweep, symbol, radius)


def _mark_place(figure: Figure, pose: Pose, slider: Slider, symbol: Fact) -> None:
    """From the zero of a straight fixed guide, on a line that passes clear of the linkage."""
    if slider.guide != GROUND or not isinstance(slider.track, BodyLine):
        return
    (zero, way), pin = pose.line(slider.track), pose.points[slider.pin]
    if abs(pin - zero) < figure.mm(_SHORTEST):
        return
    # The zero is told by a fixed point that is level with it, so the extension line starts there.
    fixed = (pose.points[point] for point in pose.mechanism.ground.points)
    abreast = [at for at in fixed if abs(((at - zero) / way).real) < figure.mm(0.01)]
    origin = min(abreast, key=lambda at: abs(at - zero), default=zero)
    left = 1j * (pin - zero) / abs(pin - zero) * figure.mm(1.0)

    def crowding(offset: float) -> float:
        inward = bool(offset * cross(pin - zero, pose.middle - zero) > 0)
        return (
            figure.crossings(zero + left * offset, pin + left * offset, 3.5)
            + 0.02 * abs(offset)
            + 0.1 * inward
        )

    offset = min((side * gap for gap in _OFFSETS for side in (1, -1)), key=crowding)
    extension_line(figure, origin, zero + left * offset)
    linear_dimension(figure, zero, pin, symbol, offset, (math.inf, 4.0))
