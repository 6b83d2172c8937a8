"""Coupler curves, with the numbered positions of the pins that carry them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from kinedraft.board.facts import Name, Symbol, listed, phrase
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.travel import drive_radius
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.curves import draw_curve
from kinedraft.sheets.drawing.faint import faint_pen
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.solution.loci import METHOD, Loci, Locus
from kinedraft.solution.results import Outcome

_PAST = 0.06  # radians that the arc of a pin runs past its marks
_TOGETHER = 1.5  # millimetres within which positions share one label


def section(context: SheetContext, outcome: Outcome[Loci]) -> Section:
    solved = context.solved
    record = outcome.record
    mechanism, frames = solved.mechanism, solved.space.frames
    driven = [_driven_point(mechanism, position) for position in record.positions]
    bodies = [mechanism.bodies[name] for name in dict.fromkeys(locus.body for locus in record.loci)]
    pins = {
        point: [position[body.name].place(local) for position in record.positions]
        for body in bodies
        for point, local in body.points.items()
        if mechanism.carriers[point][1:] and point not in mechanism.ground.points
    }
    # Only the link that carries a tracing point is drawn again, as one line: more would hide the curve.
    lines = [line for locus in record.loci for line in _carrying_lines(mechanism, locus, pins)]
    crank = _crank_circle(context, driven)
    pivots = {point: pivot for point in pins if (pivot := _pivot_of(mechanism, point)) is not None}
    guided = [*pivots, *(s.pin for s in mechanism.sliders.values() if s.guide == GROUND and s.pin in pins)]
    arcs = [
        _arc_through(complex(solved.board[solved.space.points[pivot]]), pins[point])
        for point, pivot in pivots.items()
        if not crank or _apart(pins[point], driven) > 1e-9 * mechanism.size
    ]

    def draw(figure: Figure) -> None:
        style = figure.style
        figure.tag = Tag(METHOD, 2)
        for line in lines:
            figure.line(line, faint_pen(style))
        figure.tag = UNTAGGED
        if crank:
            figure.circle(*crank, style.centre)
        draw_mechanism(figure, mechanism, frames, numbers=False, drive=False)
        figure.sink_shading()
        figure.tag = Tag(METHOD, 2)
        for centre, radius, start, sweep in arcs:
            figure.arc(centre, radius, start, sweep, style.centre)
        for place in (place for point in guided for place in pins[point]):
            figure.dot(place, colour=style.grey)
        figure.tag = Tag(METHOD, 1)
        if all(_apart(driven, locus.places) > figure.mm(0.1) for locus in record.loci):
            _number(figure, driven, style.grey)
        figure.tag = Tag(METHOD, 3)
        for locus, colour in zip(record.loci, (style.blue, style.red, style.green), strict=False):
            draw_curve(figure, locus.path, style.result._replace(colour=colour))
            if locus.point not in mechanism.carriers:
                figure.dot(frames[locus.body].place(locus.local), Name(locus.point))
            _number(figure, locus.places, colour)

    extent = mechanism_places(mechanism, frames) + driven + [at for places in pins.values() for at in places]
    extent += [crank[0] + crank[1] * way for way in (1, 1j, -1, -1j)] if crank else []
    extent += [complex(place) for locus in record.loci for place in locus.path[::8]]
    names = listed([Name(locus.point) for locus in record.loci])
    title = phrase("Paths of {}" if record.loci[1:] else "Path of {}", names)
    diagram = Diagram(METHOD, title, draw, extent, least=110.0, ample=170.0)
    side: list[Block] = [block for locus in record.loci for block in _account(context, record, locus)]
    return Section("Loci", [diagram], checks=outcome.checks, side=side, text=[Steps(METHOD, "Steps")])


def _driven_point(mechanism: Mechanism, frames: Frames) -> complex:
    body = mechanism.bodies[mechanism.drives[0].body]
    moving = [local for point, local in body.points.items() if point not in mechanism.ground.points]
    return frames[body.name].place(moving[0] if moving else complex(mechanism.size / 2))


def _crank_circle(context: SheetContext, driven: Sequence[complex]) -> tuple[complex, float] | None:
    mechanism = context.solved.mechanism
    own = mechanism.bodies[mechanism.drives[0].body].points
    pivot = next((point for point in own if point in mechanism.ground.points), None)
    if pivot is None or not context.solved.cycle.full_turn:
        return None
    centre = complex(context.solved.board[context.solved.space.points[pivot]])
    return centre, abs(driven[0] - centre)


def _pivot_of(mechanism: Mechanism, pin: str) -> str | None:
    """The fixed point that a pin goes round, if there is one."""
    points = (point for body in mechanism.carriers[pin] for point in mechanism.bodies[body].points)
    return next((point for point in points if point in mechanism.ground.points), None)


def _arc_through(centre: complex, places: Sequence[complex]) -> tuple[complex, float, float, float]:
    """Its centre, radius, start and sweep. It is a whole circle where the places go right round."""
    angles = np.unwrap(np.angle(np.array([*places, places[0]]) - centre))
    sweep = min(float(np.ptp(angles)) + 2 * _PAST, math.tau)
    return centre, abs(places[0] - centre), float(angles.min()) - _PAST, sweep


def _carrying_lines(
    mechanism: Mechanism, locus: Locus, pins: dict[str, list[complex]]
) -> Iterator[list[complex]]:
    """In each position, from the link's first pin to the tracing point, and through any pin in line."""
    own = {point: local for point, local in mechanism.bodies[locus.body].points.items() if point in pins}
    start = next((local for local in own.values() if local != locus.local), None)
    if start is not None:
        in_line = [
            p for p, local in own.items() if abs(((local - start) / (locus.local - start)).imag) < 1e-9
        ]
        for places in zip(locus.places, *(pins[point] for point in in_line), strict=True):
            yield list(max(combinations(places, 2), key=lambda ends: abs(ends[1] - ends[0])))


def _apart(places: Sequence[complex], others: Sequence[complex]) -> float:
    return max(abs(place - other) for place, other in zip(places, others, strict=True))


def _number(figure: Figure, places: Sequence[complex], colour: str) -> None:
    middle = sum(places) / len(places)
    groups: list[tuple[complex, list[int]]] = []
    for number, place in enumerate(places, 1):
        figure.dot(place, colour=colour)
        group = next((group for group in groups if abs(group[0] - place) < figure.mm(_TOGETHER)), None)
        if group is None:
            groups.append(group := (place, []))
        group[1].append(number)
    for place, numbers in groups:
        words = ", ".join(map(str, numbers))
        if any(abs(place / figure.scale - lettered) < 1e-4 for lettered in figure.obstacles.points):
            figure.dot(place, words)  # beside the point's own letter
        else:
            figure.label(place, words, colour=colour, towards=place - middle, clear=0.7)


def _account(context: SheetContext, record: Loci, locus: Locus) -> Iterator[Block]:
    solved, units = context.solved, context.spell.units
    yield Heading(phrase("Path of {}", Name(locus.point)))
    yield Paragraph(_description(context, locus))
    radius, unit = drive_radius(solved.mechanism), units.unit("length")
    across = max(abs(place + solved.datum) for place in locus.places) / unit[1]
    span = max(abs(place - locus.places[0]) for place in locus.places) / unit[1] or across or 1.0
    decimals = max(0, 2 - math.floor(math.log10(span)) + (span >= 100))

    def coordinate(value: float) -> str:
        return f"{round(value / unit[1], decimals) + 0.0:.{decimals}f}".replace("-", "−")

    rows: list[Sequence[Words]] = []
    for number, (value, place) in enumerate(zip(record.drives, locus.places, strict=True), 1):
        drive = f"{round(math.degrees(value / radius), 1) % 360:.1f}°" if radius else coordinate(value)
        place += solved.datum
        rows.append([str(number), drive, coordinate(place.real), coordinate(place.imag)])
    driven = "drive" if radius else f"drive ({unit[0]})"
    heads: list[Words] = ["", driven, *(phrase("{} ({})", Symbol(axis), unit[0]) for axis in "xy")]
    yield Table(heads, rows, "rrrr", SMALL)


def _description(context: SheetContext, locus: Locus) -> str:
    def length(value: float) -> str:
        return context.spell.units.amount(value, "length")

    if locus.shape is None:
        wide, high = (float(part.max() - part.min()) for part in (locus.path.real, locus.path.imag))
        return f"A curve {length(wide)} wide and {length(high)} high."
    kind, sizes = locus.shape
    if kind == "line":
        return f"Exactly a straight line, {length(sizes[0])} long."
    if kind == "circle":
        return f"On a circle of radius {length(sizes[0])}."
    return f"On an ellipse with semi-axes {length(sizes[0])} and {length(sizes[1])}."
