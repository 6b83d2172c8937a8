"""Coupler curves, with the linkage in numbered positions."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from kinedraft.board.facts import Name, Symbol, listed, phrase
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.travel import drive_radius
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.curves import draw_curve
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.solution.loci import METHOD, Loci, Locus
from kinedraft.solution.results import Outcome

_TOGETHER = 1.5  # millimetres within which positions share one label


def section(context: SheetContext, outcome: Outcome[Loci]) -> Section:
    solved = context.solved
    record = outcome.record
    mechanism, frames = solved.mechanism, solved.space.frames
    driven = [_driven_point(mechanism, position) for position in record.positions]

    def draw(figure: Figure) -> None:
        style = figure.style
        figure.tag = Tag(METHOD, 2)
        for position in record.positions:
            _skeleton(figure, mechanism, position)
        figure.tag = UNTAGGED
        draw_mechanism(figure, mechanism, frames, numbers=False, drive=False)
        figure.sink_shading()
        figure.tag = Tag(METHOD, 1)
        if not any(
            max(abs(a - b) for a, b in zip(driven, locus.places, strict=True)) < figure.mm(0.1)
            for locus in record.loci
        ):
            _number(figure, driven, style.grey)
        figure.tag = Tag(METHOD, 3)
        for locus, colour in zip(record.loci, (style.blue, style.red, style.green), strict=False):
            draw_curve(figure, locus.path, style.result._replace(colour=colour))
            if locus.point not in mechanism.carriers:
                figure.dot(frames[locus.body].place(locus.local), Name(locus.point))
            _number(figure, locus.places, colour)

    # A lone block is not drawn in the other positions, and may have slid far away.
    extent = mechanism_places(mechanism, frames) + driven
    for position in record.positions:
        extent += [place for line in _lines(mechanism, position) for place in line]
        extent += [
            at + radius * way for at, radius in _circles(mechanism, position) for way in (1, 1j, -1, -1j)
        ]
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


def _skeleton(figure: Figure, mechanism: Mechanism, frames: Frames) -> None:
    """Lines alone: a dozen sets of blocks and plates would hide the curve."""
    style = figure.style
    pen = style.construction._replace(colour="#9a9a9a") if style.options.colour else style.construction
    for line in _lines(mechanism, frames):
        figure.line(line, pen, closed=len(line) > 2)
    for centre, radius in _circles(mechanism, frames):
        figure.circle(centre, radius, pen)


def _lines(mechanism: Mechanism, frames: Frames) -> Iterator[list[complex]]:
    places = {
        p: frames[body.name].place(local)
        for body in mechanism.bodies.values()
        for p, local in body.points.items()
    }
    for body in mechanism.bodies.values():
        points = [*body.points, *([body.aims_at] if body.aims_at else [])]
        points += [
            slider.pin
            for slider in mechanism.sliders.values()
            if slider.guide == body.name and not body.aims_at and body.kind == "block"
        ]
        pins = [places[point] for point in points if mechanism.carriers[point][1:]]
        if body.kind == "ground" or not points[1:]:
            continue
        if pins[1:]:
            yield pins
        # A tracing point hangs from its nearest pin by one line.
        for place in (places[point] for point in points if not mechanism.carriers[point][1:]):
            yield [min(pins or [places[points[0]]], key=lambda pin: abs(pin - place)), place]


def _circles(mechanism: Mechanism, frames: Frames) -> Iterator[tuple[complex, float]]:
    for disc in mechanism.discs.values():
        if disc.radius and disc.centre not in mechanism.ground.points and disc.body != "ground":
            yield frames[disc.body].place(mechanism.bodies[disc.body].locate(disc.centre)), disc.radius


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
        figure.label(place, ", ".join(map(str, numbers)), colour=colour, towards=place - middle, clear=0.7)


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
