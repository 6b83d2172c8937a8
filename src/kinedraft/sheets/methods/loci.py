"""Coupler curves, with the numbered positions of the pins that carry them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from kinedraft.board.facts import Fact, Name, Symbol, listed, phrase
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods.origins import axes_sentence, track_zero
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.curves import draw_curve
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.methods.loci_positions import NumberedPositions, PlaceNumbers
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.solution.loci import METHOD, Loci, Locus
from kinedraft.solution.results import Outcome


def section(context: SheetContext, outcome: Outcome[Loci]) -> Section:
    record, mechanism, frames = outcome.record, context.solved.mechanism, context.solved.space.frames
    positions = NumberedPositions(context, record)
    points = {locus.point: complex(frames[locus.body].place(locus.local)) for locus in record.loci}
    points |= Pose(mechanism, frames).points

    def draw(figure: Figure) -> None:
        style = figure.style
        positions.draw_lines(figure)
        figure.tag = UNTAGGED
        draw_mechanism(figure, mechanism, frames, names=False, numbers=False, paths=False)
        figure.sink_shading()
        numbering = PlaceNumbers(figure, points)
        positions.draw_marks(figure, numbering)
        figure.tag = Tag(METHOD, record.steps[-1])
        for locus, colour in zip(record.loci, (style.blue, style.red, style.green), strict=False):
            draw_curve(figure, locus.path, style.result._replace(colour=colour))
            numbering.add(locus.places, colour)
        figure.tag = UNTAGGED
        figure.notes += positions.notes(figure)
        numbering.letter({slider.pin for slider in mechanism.sliders.values()}, mechanism.ground.points)

    extent = mechanism_places(mechanism, frames) + positions.extent()
    extent += [complex(place) for locus in record.loci for place in locus.path[::8]]
    names = listed([Name(locus.point) for locus in record.loci])
    title = phrase("Paths of {}" if record.loci[1:] else "Path of {}", names)
    diagram = Diagram(METHOD, title, draw, extent, least=110.0, ample=170.0)
    side: list[Block] = [block for locus in record.loci for block in _account(context, record, locus)]
    opening = "First draw the linkage to scale." * (record.steps[0] > 1)
    text: list[Block] = [Steps(METHOD, "Steps", opening)]
    return Section("Loci", [diagram], checks=outcome.checks, side=side, text=text)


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

    # The statement has its own way to measure the given position, so the table counts from that.
    counted = radius and solved.cycle.periodic and solved.mechanism.has_instant
    rows: list[Sequence[Words]] = []
    for number, (value, place) in enumerate(zip(record.drives, locus.places, strict=True), 1):
        drive = f"{round(math.degrees(value / radius), 1) % 360:.1f}°" if radius else coordinate(value)
        if radius and counted:
            drive = f"{round(math.degrees(abs(value - record.drives[0]) / radius), 1):g}°"
        place += solved.datum
        rows.append([str(number), drive, coordinate(place.real), coordinate(place.imag)])
    driven = "turned" if counted else "drive" if radius else f"drive ({unit[0]})"
    heads: list[Words] = ["", driven, *(phrase("{} ({})", Symbol(axis), unit[0]) for axis in "xy")]
    yield Table(heads, rows, "rrrr", SMALL)
    if locus is record.loci[-1]:
        mechanism = solved.mechanism
        how: Fact = "The drive's angle is anticlockwise from the horizontal to the right."
        if counted:
            how = "The drive's turn is counted from the drawn position, 1."
        elif not radius:
            zero = track_zero(mechanism, mechanism.sliders[mechanism.drives[0].slider or ""])
            how = phrase("The drive is measured along its guide from {}.", zero)
        yield Paragraph(phrase("{} {}", how, axes_sentence(mechanism)), size=SMALL)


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
