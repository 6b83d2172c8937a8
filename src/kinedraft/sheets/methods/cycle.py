"""Three graphs against the drive's angle or position."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from kinedraft.board.facts import Name, Symbol, listed, phrase
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods.assembly.branches import heading
from kinedraft.methods.extremes.measures import body_words
from kinedraft.methods.origins import track_zero
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.curves import draw_curve
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.methods.cycle_key import WIDEST, is_flat, key_diagram
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import LABEL, SMALL
from kinedraft.sheets.text.angles import sense
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import figures
from kinedraft.solution.cycle import METHOD, Graph, Graphs, as_measured
from kinedraft.solution.results import Outcome

_OFF_THE_AXIS = 4.5  # millimetres
_BETWEEN = 12.0  # millimetres from one graph to the next
_BETWEEN_TICKS = 8.0  # millimetres, the least between two that are numbered
_FOR_NUMBERS, _ROW_HEIGHT = 17.0, 42.0  # of graphs side by side, under a flat mechanism
_NOUGHT = 1e-5  # of the cycle: a search finds a flat peak no closer than this
_HEADROOM = 0.2  # of a graph's range, above and below it, for the peaks' values


@frozen
class _Axis:
    """From `low` to `high` in printed units, over `length` millimetres that begin at `start`."""

    low: float
    high: float
    step: float
    unit: float  # in SI
    start: float
    length: float
    falling: bool = False  # whether `high` comes first

    def place(self, value: float) -> float:
        share = (value / self.unit - self.low) / (self.high - self.low)
        return self.start + (1 - share if self.falling else share) * self.length

    def ticks(self) -> Iterator[tuple[float, str]]:
        digits = 4 + max(0, math.ceil(math.log10(max(abs(self.low), abs(self.high)) / self.step)) - 2)
        for index in range(
            math.ceil(self.low / self.step - 1e-6), math.floor(self.high / self.step + 1e-6) + 1
        ):
            yield self.place(index * self.step * self.unit), figures(index * self.step, digits, trim=True)


def section(context: SheetContext, outcome: Outcome[Graphs]) -> Section:
    record, asked, scale = as_measured(
        context.solved.mechanism, outcome.record, _asked(context, outcome.record)
    )
    units, area = context.spell.units, context.style.area
    width, height = area.width - 35.0 - WIDEST, (area.height - 66.0 - 2 * _BETWEEN) / 3
    dimension = "angle" if record.turning else "length"
    name, unit = units.unit(dimension)
    low, high = (end / unit for end in record.span)
    step = round_scale((high - low) / 12)
    if record.turning and high - low > 100:
        step = 15.0 * math.ceil((high - low) / 180 - 1e-9)
    # Time runs from left to right, so that each curve is the slope of the one above it.
    across = _Axis(low, high, step, unit, 0.0, width, context.solved.cycle.sense * scale.way < 0)

    in_a_row = is_flat(context)

    def draw(graphs: Sequence[Graph], figure: Figure, across: _Axis = across, height: float = height) -> None:
        abreast = in_a_row and graphs is record.graphs
        for row, graph in enumerate(graphs):
            below = len(graphs) - 1 - row
            own, upright = across, _upright(context, graph, below * (height + _BETWEEN), height)
            if abreast:
                pitch = (area.width - 4.0) / len(graphs)
                own = replace(across, start=row * pitch, length=pitch - _FOR_NUMBERS)
                upright = _upright(context, graph, 0.0, _ROW_HEIGHT)
            step = (1 + bool(row)) if graphs is record.graphs else 0 if graph is record.effort else 4
            _plot(figure, graph, own, upright, step)
            if abreast or not below:
                ticks = list(own.ticks())
                for x, text in ticks[:: math.ceil(_BETWEEN_TICKS * len(ticks) / own.length)]:
                    figure.text(complex(x, -4.2), text)
            if row == len(graphs) // 2 if abreast else not below:
                title = phrase("{} ({}) {}", _drive_symbol(context, record), name, scale.words)
                figure.text(complex(own.start + own.length / 2, -9.5), title)

    mechanism = context.solved.mechanism
    title = phrase("Motion of {} over the cycle", body_words(mechanism, record.output.body))
    diagrams = [
        key_diagram(context, record, scale, _drive_symbol(context, record)),
        Diagram(METHOD, title, partial(draw, record.graphs), note=_signs(context, record, across.falling)),
    ]
    for graphs in (asked[start : start + 3] for start in range(0, len(asked), 3)):
        title = phrase("{} over the cycle", listed([graph.symbol for graph in graphs]))
        diagrams.append(Diagram(METHOD, title, partial(draw, graphs)))
    side = list(_peaks(context, record, dimension))
    whole = Section("Cycle", diagrams, outcome.results, outcome.checks, side, [Steps(METHOD, "Steps")])
    if effort := record.effort:
        wide, called = (
            replace(across, length=area.width - 36.0),
            f"Driving {effort.dimension} over the cycle",
        )
        plot = partial(draw, [effort], across=wide, height=0.55 * area.height)
        side = [*_effort_table(context, record, effort, dimension)]
        checks = [
            check for check in outcome.checks if "_drive" in check.quantity or check.dimension == "work"
        ]
        whole.sequel.append(Section(called, [Diagram("effort", called, plot)], (), checks, side))
    return whole


def _effort_table(context: SheetContext, record: Graphs, effort: Graph, dimension: str) -> Iterator[Block]:
    units, cycle = context.spell.units, context.solved.cycle
    rows = _peak_rows(context, [effort], dimension)
    if effort.mean is not None:
        rows.append([phrase("mean {}", effort.symbol), units.amount(effort.mean, effort.dimension), ""])
    if rows:
        yield Heading("Greatest, least and mean" if effort.mean is not None else "Peaks of the curves")
        yield Table(["", "value", phrase("at {}", _drive_symbol(context, record))], rows, "lrr", SMALL)
    positive = "forwards along the drive's track" if cycle.drive.slider else "anticlockwise"
    words = [f"This is the {effort.dimension} that the drive must supply. Positive is {positive}."]
    if effort.mean is not None and record.work_against_loads is not None:
        work = effort.mean * cycle.sense * (cycle.high - cycle.low)
        own, against = (units.amount(each, "work") for each in (work, record.work_against_loads))
        words.append(
            f"In one cycle the drive does {own} of work, and the work against the loads is {against}. "
            "Weights and inertia forces give back all that they take."
        )
        if context.solved.mechanism.moves and work:
            power = units.amount(effort.mean * (cycle.drive.speed or 0.0), "power")
            words.append(f"The mean power is {power}.")
    if cycle.limits:
        words.append("It may grow without bound towards a limit position, so the curve stops short of that.")
    yield from (Paragraph(sentence, size=SMALL) for sentence in words)


def _asked(context: SheetContext, record: Graphs) -> list[Graph]:
    """Those of the other quantities whose peaks or zeros the problem asks for."""
    low, shown = (
        record.span[0] * (drive_radius(context.solved.mechanism) or 1.0),
        (*record.graphs, *filter(None, [record.effort])),
    )
    plotted = {context.spell.plain(graph.symbol) for graph in shown}
    courses = (course for course in context.solved.courses.values() if course.marked)
    return [course.graph(low) for course in courses if context.spell.plain(course.symbol) not in plotted]


def _drive_symbol(context: SheetContext, record: Graphs) -> Symbol:
    mechanism = context.solved.mechanism
    drive = mechanism.drives[0]
    if drive.slider is None:
        return Symbol("θ", f"{drive.start}{drive.end}" if drive.start and drive.end else drive.body)
    return Symbol("θ" if record.turning else "s", Name(mechanism.sliders[drive.slider].pin))


def _upright(context: SheetContext, graph: Graph, start: float, length: float) -> _Axis:
    unit = context.spell.units.unit(graph.dimension)[1]
    low, high = float(graph.values.min()) / unit, float(graph.values.max()) / unit
    steady = high - low <= 1e-7 * max(abs(low), abs(high))
    room = (abs(high) or 1.0) if steady else _HEADROOM * (high - low)
    return _Axis(low - room, high + room, round_scale((high - low + 2 * room) / 6), unit, start, length)


def _plot(figure: Figure, graph: Graph, across: _Axis, up: _Axis, step: int) -> None:
    style, units = figure.style, figure.spell.units
    bottom, top, left, right = up.start, up.start + up.length, across.start, across.start + across.length
    figure.tag = UNTAGGED
    figure.line((complex(left, top), complex(left, bottom), complex(right, bottom)), style.rule)
    for x, _ in across.ticks():
        figure.line((complex(x, bottom), complex(x, bottom - 1.2)), style.dimension)
    for y, text in up.ticks():
        figure.line((complex(left - 1.2, y), complex(right if text == "0" else left, y)), style.dimension)
        figure.text(complex(left - 2.2, y - 0.9), text, align=1.0)
    title = phrase("{} ({})", graph.symbol, units.unit(graph.dimension)[0])
    figure.text(complex(left, top + 2.8), title, size=LABEL, align=0.3)

    def place(drive: float, value: float) -> complex:
        return complex(across.place(drive), up.place(value))

    figure.tag = Tag(METHOD, step)
    draw_curve(figure, across.place(graph.drives) + 1j * up.place(graph.values), style.result)  # type: ignore[arg-type]
    if graph.mean:
        ends = complex(left, up.place(graph.mean)), complex(right, up.place(graph.mean))
        figure.line(ends, style.trial._replace(width=0.35, colour=style.blue))
        words = f"mean {units.amount(graph.mean, graph.dimension)}"
        figure.label_line(*ends, words, size=SMALL, colour=style.blue)
    figure.tag = Tag(METHOD, max(step, 3) if step else 0)
    closed = abs(graph.values[0] - graph.values[-1]) <= 1e-6 * np.ptp(graph.values)
    for drive, value in graph.peaks:
        at = place(drive, value)
        if closed and at.real - left < _NOUGHT * across.length:
            figure.dot(at, colour=style.blue)
            at += across.length  # the same place in the cycle, where there is room for its value
        figure.dot(at, colour=style.blue)
        for twin in graph.again(value):
            figure.dot(place(twin, value), colour=style.blue)
        # Beside the axis it would be read as one of the scale's numbers.
        figure.label(
            beside := at + max(left + _OFF_THE_AXIS - at.real, 0.0),
            units.number(value, graph.dimension),
            colour=style.blue,
            towards=1j if graph.is_crest(value) else -1j,
            clear=0.7,
            elsewhere=[(beside + along, way) for along in (0, 3, -3) for way in (1j, -1j)],
        )
    if graph.now and figure.spell.solved.mechanism.has_instant:
        at = place(*graph.now)
        figure.line(
            (complex(at.real, bottom), complex(at.real, top)), style.centre._replace(colour=style.red)
        )
        figure.dot(at, pin=True, colour=style.red)
        if step <= 1:
            # At the end of its line that is farther from the curve, and so from the peaks' values.
            end = complex(at.real, top - 1.0 if at.imag < (top + bottom) / 2 else bottom + 2.5)
            side = 1 if at.real < (left + right) / 2 else -1
            figure.label(end, "stated instant", colour=style.red, towards=side, elsewhere=[(end, -side)])
    figure.tag = UNTAGGED


def _peaks(context: SheetContext, record: Graphs, dimension: str) -> Iterator[Block]:
    drive = _drive_symbol(context, record)
    rows = _peak_rows(context, record.graphs, dimension)
    if rows:
        yield Heading("Peaks of the curves")
        yield Table(["", "value", phrase("at {}", drive)], rows, "lrr", SMALL)


def _signs(context: SheetContext, record: Graphs, falling: bool) -> Words:
    slider = record.output.slider
    positive = "forwards along the slot" if slider else "anticlockwise"
    if slider and slider.guide == GROUND:
        positive = heading(complex(context.solved.space.frames[slider.block].turn))
    zero = track_zero(context.solved.mechanism, slider) if slider else "the horizontal"
    drive = _drive_symbol(context, record)
    words = phrase("{} is measured {} from {}.", record.graphs[0].symbol, positive, zero)
    if not falling:
        return words
    moves = f"turns {sense(context.solved.cycle.sense)}" if record.turning else "moves backwards"
    return phrase("{} The drive {}, so {} falls as time passes.", words, moves, drive)


def _peak_rows(context: SheetContext, graphs: Sequence[Graph], dimension: str) -> list[list[Words]]:
    units = context.spell.units
    rows: list[list[Words]] = []
    for graph in graphs:
        for at, value in graph.peaks:
            name = phrase("{} {}", "highest" if graph.is_crest(value) else "lowest", graph.symbol)
            places = sorted([0.0 if abs(at) < _NOUGHT * np.ptp(graph.drives) else at, *graph.again(value)])
            where = ",\n".join(units.amount(place, dimension) for place in places)
            rows.append([name, units.amount(value, graph.dimension), where])
    return rows
