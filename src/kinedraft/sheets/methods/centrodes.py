"""The fixed and moving centrodes, cut off where they would shrink the mechanism."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.board.facts import phrase
from kinedraft.mechanism.travel import drive_radius
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Pen, Tag
from kinedraft.sheets.drawing.clipping import clip_line
from kinedraft.sheets.drawing.curves import draw_curve, once_round
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.overlaps import settle_overlaps
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps
from kinedraft.solution.centrodes import METHOD, Centrodes, traced_pins
from kinedraft.solution.results import Outcome

_USUAL, _WIDEST = 1.15, 2.0  # the radius shown, in sizes of the mechanism


def section(context: SheetContext, outcome: Outcome[Centrodes]) -> Section:
    solved = context.solved
    record = outcome.record
    mechanism, frames = solved.mechanism, solved.space.frames
    places = mechanism_places(mechanism, frames)
    window = _window(record, places)
    fixed, moving = (list(_within(curve, *window)) for curve in (record.fixed, record.moving))
    now = record.now if record.now is not None and abs(record.now - window[0]) <= window[1] else None

    def draw(figure: Figure) -> None:
        style = figure.style
        dashed = style.result._replace(colour=style.red, dash=(2.4, 1.0))
        draw_mechanism(figure, mechanism, frames, paths=False)
        for number, (parts, pen, words) in enumerate(
            ((fixed, style.result, "fixed"), (moving, dashed, "moving")), 1
        ):
            figure.tag = Tag(METHOD, number)
            _centrode(figure, parts, pen, window)
            _name(figure, parts, moving if parts is fixed else fixed, f"{words} centrode", pen, window)
        figure.tag = Tag(METHOD, 1)
        if now is not None:
            for pin in traced_pins(mechanism, record.body):
                figure.line((solved.board[solved.space.points[pin]], now), style.construction)
            figure.dot(now, record.symbol)
        figure.tag = UNTAGGED
        settle_overlaps(figure)

    extent = places + [complex(place) for part in fixed + moving for place in (*part[::6], part[-1])]
    diagram = Diagram(METHOD, phrase("Centrodes of {}", record.body), draw, extent, least=110.0, ample=150.0)
    side: list[Block] = [*_notes(context, record, window, now is not None), Steps(METHOD, "Steps")]
    return Section("Centrodes", [diagram], checks=outcome.checks, side=side)


def _window(record: Centrodes, places: list[complex]) -> tuple[complex, float]:
    """Wide enough for whole curves and for the present centre, where that leaves the mechanism readable."""
    box = around(places)
    size = max(box.width, box.height)
    whole = max(float(np.abs(part - box.centre).max()) for part in record.fixed + record.moving)
    if whole <= _WIDEST * size or (not record.infinite_at and whole <= 4 * _WIDEST * size):
        return box.centre, 1.01 * max(whole, size)
    wanted = 0.0 if record.now is None else 1.25 * abs(record.now - box.centre)
    return box.centre, max(_USUAL * size, wanted if wanted <= _WIDEST * size else 0.0)


def _within(branches: list[Array], centre: complex, radius: float) -> Iterator[Array]:
    for branch in branches:
        yield from (np.array(part) for part in clip_line(list(map(complex, branch)), centre, radius))


def _centrode(figure: Figure, parts: list[Array], pen: Pen, window: tuple[complex, float]) -> None:
    for part in parts:
        draw_curve(figure, once_round(part, figure.mm(0.05)) if pen.dash else part, pen)
        for end, before in ((part[0], part[1]), (part[-1], part[-2])):
            if abs(end - window[0]) > 0.995 * window[1] and end != before:
                figure.head(end, end - before, pen)


def _name(
    figure: Figure,
    parts: list[Array],
    other: list[Array],
    words: str,
    pen: Pen,
    window: tuple[complex, float],
) -> None:
    """Well out from the mechanism and clear of the other curve, but not among the arrowheads."""
    if not parts:
        return
    places = max(parts, key=lambda part: float(np.abs(np.diff(part)).sum()))
    out = np.abs(places - window[0])
    misfit = np.abs(out - 0.8 * out.max())
    if other:
        apart = np.abs(places[:, None] - np.concatenate(other)[::3]).min(axis=1)
        misfit += 3 * np.maximum(figure.mm(22) - apart, 0)
    at = places[np.argmin(misfit)]
    figure.label(at, words, colour=pen.colour, towards=at - window[0])


def _notes(
    context: SheetContext, record: Centrodes, window: tuple[complex, float], shown: bool
) -> Iterator[Block]:
    units, radius = context.spell.units, drive_radius(context.solved.mechanism)
    yield Heading("The two curves")
    yield Paragraph("The fixed centrode is the full line, and the moving centrode the dashed one.")
    if any(np.abs(part - window[0]).max() > window[1] for part in record.fixed + record.moving):
        yield Paragraph("An arrow shows where a curve runs on beyond the figure.")
    if record.infinite_at:
        values = sorted(value / radius % math.tau if radius else value for value in record.infinite_at)
        where = ", ".join(units.amount(value, "angle" if radius else "length") for value in values)
        how = ", anticlockwise from the horizontal" if radius else ""
        yield Paragraph(f"Both curves run to infinity with the drive at {where}{how}.")
    if record.now is None:
        yield Paragraph(phrase("In the position shown {} has no finite place.", record.symbol))
    elif not shown:
        away = units.amount(abs(record.now - window[0]), "length")
        yield Paragraph(
            phrase("In the position shown {} is beyond the figure, {} from its middle.", record.symbol, away)
        )
