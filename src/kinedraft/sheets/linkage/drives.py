"""The arrow and speed of each drive, and the circle that a crank sweeps."""

from __future__ import annotations

import cmath
import math
from itertools import pairwise, product

from kinedraft.mechanism.model import GROUND, BodyLine, Drive
from kinedraft.page.bounds import around
from kinedraft.sheets.drawing.dimensions import curved_arrow, label_arc
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.data import acceleration_text, speed_text
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.linkage.tracks import guide_side
from kinedraft.sheets.style import SMALL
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
        if not figure.mm(5) < radius <= min(others, default=0.0) * (1 + 1e-9):
            continue
        centre, box = pose.points[pivot], around(pose.points.values())
        if radius < 0.55 * max(box.width, box.height):
            figure.circle(centre, radius, figure.style.centre)
        else:
            # The whole of it would dwarf the mechanism.
            half, middle = min(figure.mm(18) / radius, 0.5), cmath.phase(pose.points[pins[0]] - centre)
            figure.arc(centre, radius, middle - half, 2 * half, figure.style.centre)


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
    arm = max(places, key=lambda place: abs(place - centre)) - centre
    words = _words(drive, turning(drive.acceleration))
    reaches = [abs(arm), *(disc.radius for disc in pose.mechanism.discs.values() if disc.body == drive.body)]
    radius, middle = _clearest_arc(figure, centre, cmath.phase(arm), max(reaches) / figure.scale, words)
    sweep, pen = math.copysign(_ARC / radius, drive.speed or drive.acceleration), figure.style.component
    curved_arrow(figure, centre, radius, middle - sweep / 2, sweep, pen)
    label_arc(
        figure,
        centre,
        radius,
        middle - sweep / 2,
        sweep,
        words,
        pen.colour,
    )


def _clearest_arc(
    figure: Figure, centre: complex, along: float, reach: float, words: str
) -> tuple[float, float]:
    """The radius and middle of an arrow beside the link: inside a large crank circle, outside a small one."""
    lines = words.split("\n")
    half = complex(max(figure.style.font.width(line, SMALL) for line in lines) / 2, 1.7 * len(lines))

    def crowding(radius: float, middle: float) -> float:
        arc = [centre + cmath.rect(figure.mm(radius), middle + k * 0.62 * _ARC / radius) for k in (-1, 0, 1)]
        way = cmath.rect(1, middle)
        label = arc[1] + figure.mm(1) * (1.5 * way + complex(way.real * half.real, way.imag * half.imag))
        under_label = figure.crossings(label - figure.mm(half.real), label + figure.mm(half.real), half.imag)
        return sum(2 * figure.crossings(start, end, 1.8) for start, end in pairwise(arc)) + under_label

    radii = (reach + 3.0, 8.5) if 5 < reach < 21 else (8.5, 14.0)
    turns = (1.0, -1.0, 1.4, -1.4, 1.9, -1.9, 2.5, -2.5, 3.1, 0.5, -0.5)
    best, least = (radii[0], along), math.inf
    for rank, (radius, turn) in enumerate(product(radii, turns)):
        if 0.02 * rank >= least:
            break
        if (cost := crowding(radius, along + turn) + 0.02 * rank) < least:
            best, least = (radius, along + turn), cost
    return best


def _pushing(figure: Figure, pose: Pose, drive: Drive) -> None:
    slider = pose.mechanism.sliders[drive.slider or ""]
    track, at = complex(pose.frames[slider.block].turn), pose.points[slider.pin]
    way = track * figure.mm(math.copysign(5.0, drive.speed or drive.acceleration))
    side = -guide_side(pose, slider)
    if isinstance(slider.track, BodyLine) and pose.mechanism.bodies[slider.guide].kind == "cylinder":
        at += 0.4 * (pose.line(slider.track)[0] - at)
    offsets = [side * figure.mm(BLOCK.imag + gap) for gap in (2.6, 7.0)]
    offsets += [-side * figure.mm(BLOCK.imag + (4.6 if slider.guide == GROUND else 2.6))]
    offsets += [offsets[0] + shift * way for shift in (1.6, -1.6)]
    offset = min(offsets, key=lambda off: figure.crossings(at + off - 1.2 * way, at + off + 1.2 * way, 1.0))
    tail, head = at + offset - way, at + offset + way
    figure.arrow(tail, head, figure.style.component)
    figure.label_line(
        tail, head, _words(drive, pointing(track * drive.acceleration)[0]), size=SMALL, towards=offset
    )
