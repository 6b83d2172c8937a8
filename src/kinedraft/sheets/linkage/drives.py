"""The arrow and speed of each drive, and the circle that a crank sweeps."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise

from kinedraft.mechanism.model import GROUND, Drive
from kinedraft.sheets.drawing.dimensions import curved_arrow, label_arc
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.data import acceleration_text, speed_text
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.linkage.tracks import guide_side
from kinedraft.sheets.text.numbers import NBSP, pointing, turning

_ARC = 12.0  # the length of a curved arrow


def _pivot(pose: Pose, body: str) -> str | None:
    return next((p for p in pose.mechanism.bodies[body].points if p in pose.mechanism.ground.points), None)


def draw_crank_circles(figure: Figure, pose: Pose) -> None:
    """Only a driven link that is the shortest of all is taken for a crank."""
    mechanism = pose.mechanism
    for drive in mechanism.drives:
        pivot, body = _pivot(pose, drive.body), mechanism.bodies[drive.body]
        pins = [point for point in body.points if point != pivot and len(mechanism.carriers[point]) > 1]
        if drive.slider or pivot is None or not pins:
            continue
        radius = abs(body.points[pins[0]] - body.points[pivot])
        others = [abs(b.points[p] - b.points[q]) for b in mechanism.bodies.values() for p, q in b.bars]
        if figure.mm(5) < radius <= min(others, default=0.0) * (1 + 1e-9):
            figure.circle(pose.points[pivot], radius, figure.style.centre)


def draw_drives(figure: Figure, pose: Pose) -> None:
    for drive in pose.mechanism.drives:
        if drive.speed or drive.acceleration:
            (_pushing if drive.slider else _turning)(figure, pose, drive)


def _words(drive: Drive, sense: str) -> str:
    lines = [speed_text(drive)] if drive.speed else []
    return "\n".join([*lines, f"{acceleration_text(drive)}{NBSP}{sense}"] if drive.acceleration else lines)


def _turning(figure: Figure, pose: Pose, drive: Drive) -> None:
    places = [pose.points[point] for point in pose.mechanism.bodies[drive.body].points]
    pivot = _pivot(pose, drive.body)
    hubs = [pose.centre(disc) for disc in pose.mechanism.discs.values() if disc.body == drive.body]
    centre = pose.points[pivot] if pivot else hubs[0] if hubs else sum(places) / len(places)
    along = cmath.phase(max(places, key=lambda place: abs(place - centre)) - centre)

    def crowding(radius: float, middle: float) -> float:
        arc = [centre + cmath.rect(figure.mm(radius), middle + k * 0.6 * _ARC / radius) for k in (-1, 0, 1)]
        return sum(figure.crossings(start, end, 1.3) for start, end in pairwise(arc))

    best, least = (8.0, along), math.inf
    turns = (1.35, -1.35, 1.9, -1.9, 2.5, -2.5, 3.1, 0.8, -0.8)
    for rank, (radius, turn) in enumerate((r, t) for r in (8.5, 14.0) for t in turns):
        if 0.02 * rank >= least:
            break
        if (cost := crowding(radius, along + turn) + 0.02 * rank) < least:
            best, least = (radius, along + turn), cost
    radius, middle = best
    sweep, pen = math.copysign(_ARC / radius, drive.speed or drive.acceleration), figure.style.component
    curved_arrow(figure, centre, radius, middle - sweep / 2, sweep, pen)
    label_arc(
        figure,
        centre,
        radius,
        middle - sweep / 2,
        sweep,
        _words(drive, turning(drive.acceleration)),
        pen.colour,
    )


def _pushing(figure: Figure, pose: Pose, drive: Drive) -> None:
    slider = pose.mechanism.sliders[drive.slider or ""]
    track, at = complex(pose.frames[slider.block].turn), pose.points[slider.pin]
    way = track * figure.mm(math.copysign(5.0, drive.speed or drive.acceleration))
    side = -guide_side(pose, slider)
    if pose.mechanism.bodies[slider.guide].kind == "cylinder":
        at += 0.4 * (pose.line(slider.track)[0] - at)  # type: ignore[arg-type]
    offsets = [side * figure.mm(BLOCK.imag + gap) for gap in (2.6, 7.0)]
    offsets += [-side * figure.mm(BLOCK.imag + (4.6 if slider.guide == GROUND else 2.6))]
    offsets += [offsets[0] + shift * way for shift in (1.6, -1.6)]
    offset = min(offsets, key=lambda off: figure.crossings(at + off - 1.2 * way, at + off + 1.2 * way, 1.0))
    tail, head = at + offset - way, at + offset + way
    figure.arrow(tail, head, figure.style.component)
    figure.label_line(
        tail, head, _words(drive, pointing(track * drive.acceleration)[0]), size=2.5, towards=offset
    )
