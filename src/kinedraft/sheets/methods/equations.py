"""The vector loops drawn on the linkage, and their equations with this problem's numbers."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.written.products import derivative
from kinedraft.analytic.written.roots import LoopForm
from kinedraft.analytic.written.systems import LoopGroup, PointRoute
from kinedraft.analytic.written.vectors import LoopVector, Signed, Variable
from kinedraft.board.facts import Fact, Name, Symbol, listed, phrase
from kinedraft.board.geometry import bearing
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.dimensions import angular_dimension, extension_line
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.methods.equations_forms import position_form, rate_form
from kinedraft.sheets.methods.equations_symbols import DIGITS, LoopSymbols, summed
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.formulas import in_line
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import figures
from kinedraft.solution.equations import METHOD, WrittenLoops
from kinedraft.solution.results import Outcome

_WIDEST_MATRIX = 6  # columns; a larger system is printed one equation at a time
# Millimetres. Nothing is measured on the figure, and the working needs the room under it.
_HIGH, _ENOUGH = 50.0, (110.0, 170.0)
_REFLEX = 1.5 * math.pi  # beyond this an angle's arc would be nearly a circle, so the rest is marked
_ASIDE = 13.0  # millimetres, for a slide that lies along another vector
_UNITS = {"m": "metres", "in": "inches", "ft": "feet"}
_AND = r" \and "


def section(context: SheetContext, outcome: Outcome[WrittenLoops]) -> Section:
    record, write = outcome.record, LoopSymbols(context, outcome.record)
    loops = [loop for group in record.loops.groups for loop in group.loops]
    diagrams = [
        _diagram(context, write, loop, f"Loop {number}" if loops[1:] else "Vector loop")
        for number, loop in enumerate(loops, 1)
    ]
    text: list[Block] = [*_given(context, write)]
    first = 1
    for group, form in zip(record.loops.groups, record.forms, strict=True):
        numbers = [str(first + index) for index in range(len(group.loops))]
        which = context.spell.plain(listed([*numbers]))
        of = f" of loop{'s' if numbers[1:] else ''} {which}" if loops[1:] else ""
        text += _position(write, group, form, of)
        for order in range(1, len(group.sides) + 1):
            text += _rates(write, group, form, order, of)
        first += len(group.loops)
    for route in record.loops.points:
        text += _point(write, route)
    return Section(
        "Vector loops",
        diagrams,
        outcome.results,
        outcome.checks,
        [*_vectors(write), Steps(METHOD, "Steps")],
        text,
    )


def _diagram(context: SheetContext, write: LoopSymbols, loop: list[Signed], title: str) -> Diagram:
    mechanism, frames = context.solved.mechanism, context.solved.space.frames
    ends = [end for _, vector in loop for end in (vector.tail, vector.head)]
    middle = sum(ends) / len(ends)
    pivots = [
        at
        for at in ends
        if any(abs(at - p) < 1e-9 * mechanism.size for p in mechanism.ground.points.values())
    ]

    def draw(figure: Figure) -> None:
        for _, vector in loop:
            # Known beforehand, so that a pivot's bracket turns aside from it and from its angle.
            figure.obstacles.add_line((vector.tail / figure.scale, vector.head / figure.scale), 0.35, True)
            if vector.angle is not None and vector.tail in pivots:
                figure.obstacles.add_line(
                    (vector.tail / figure.scale, vector.tail / figure.scale + 8), 0.18, True
                )
        draw_mechanism(figure, mechanism, frames, "light", names=False, numbers=False, ground=True)
        pose = Pose(mechanism, frames)
        blocks = {slider.pin for slider in mechanism.sliders.values()}
        for point, bodies in mechanism.carriers.items():
            clear = BLOCK.imag * (point in blocks)
            figure.dot(pose.points[point], Name(point), pin=len(bodies) > 1, clear=clear)
        figure.tag = Tag(METHOD, 1)
        for _, vector in loop:
            _draw_vector(figure, write, vector, middle, _lies_along_another(figure, vector, loop))
        figure.tag = UNTAGGED

    extent = mechanism_places(mechanism, frames) + ends
    box = around(extent)
    most = min(max(_HIGH * box.width / (box.height or box.width), _ENOUGH[0]), _ENOUGH[1])
    return Diagram(METHOD, title, draw, extent, ample=0.78 * most, most=most, shares=METHOD)


def _lies_along_another(figure: Figure, vector: LoopVector, loop: list[Signed]) -> bool:
    """Of a slide: whether one of the links would hide a part of it."""
    span = vector.head - vector.tail
    if not isinstance(vector.length, Variable) or abs(span) < figure.mm(4):
        return False
    for _, other in loop:
        ends = [(end - vector.tail) * abs(span) / span for end in (other.tail, other.head)]
        low, high = sorted(end.real for end in ends)
        shared = min(high, abs(span)) - max(low, 0.0)
        if other is not vector and shared > figure.mm(4) and all(abs(e.imag) < figure.mm(5) for e in ends):
            return True
    return False


def _draw_vector(
    figure: Figure, write: LoopSymbols, vector: LoopVector, middle: complex, aside: bool
) -> None:
    style, tail, head = figure.style, vector.tail, vector.head
    pen = style.result._replace(colour=style.red) if isinstance(vector.length, Variable) else style.result
    if aside:
        shift = 1j * (head - tail) / abs(head - tail) * figure.mm(_ASIDE)
        # Downwards, unless that is plainly into the loop.
        inward = ((middle - tail) / shift).real
        shift *= -math.copysign(1, inward if abs(inward) > 0.3 else shift.imag)
        for end in (tail, head):
            extension_line(figure, end, end + shift)
        figure.arrow(tail + shift, head + shift, pen, write.length_symbol(vector), towards=shift)
        return
    if vector.end and abs(head - tail) > figure.mm(4):
        head -= (head - tail) / abs(head - tail) * figure.mm(1)  # the rim of the pin
    figure.arrow(tail, head, pen, write.length_symbol(vector), towards=(tail + head) / 2 - middle)
    if vector.angle is None or vector.offset or vector.size <= 0:
        return
    symbol, sweep = write.record.results[vector.angle][0].symbol, bearing(vector.angle.value)
    words: Fact = symbol
    if sweep > _REFLEX:
        words, sweep = phrase("360° − {}", symbol), sweep - math.tau
    # A fine angle is marked farther out, where there is room between its arms.
    length, wanted = vector.size / figure.scale, 6.0 / max(abs(sweep), 1e-9)
    radius = max(min(10.0, 0.35 * length), min(wanted, 0.6 * length, 45.0), 4.5)
    if abs(sweep) * radius > 2.5:
        figure.line((tail, tail + figure.mm(radius + 3)), style.dimension)
        angular_dimension(figure, tail, 0.0, sweep, words, radius)


def _vectors(write: LoopSymbols) -> Iterator[Block]:
    def words(source: str) -> Words:
        return in_line(write.equation(source).formula)

    rows: list[list[Words]] = []
    for vector in write.vectors:
        size = (
            "varies"
            if isinstance(vector.length, Variable)
            else figures(vector.size / write.unit, 5, trim=True)
        )
        rows.append([write.length_symbol(vector), _ends(vector), size, words(write.angle(vector))])
    yield Heading("The vectors")
    yield Table(["", "runs", f"length ({write.unit_name})", "angle"], rows, "llrl", SMALL)


def _given(context: SheetContext, write: LoopSymbols) -> Iterator[Block]:
    moves = context.solved.mechanism.moves
    for variable in write.record.loops.given:
        values = (
            f"{write.variable(variable, n)} = {write.amount(variable, n)}" for n in range(3 if moves else 1)
        )
        yield Paragraph("The drive gives:")
        yield write.equation(_AND.join(values))
    slides = any(isinstance(vector.length, Variable) for vector in write.vectors)
    yield Paragraph(
        "Angles and their rates are positive anticlockwise."
        + " A slide is positive along its vector's angle." * slides
    )


def _ends(vector: LoopVector) -> Fact:
    if vector.start and vector.end:
        return phrase("{} to {}", Name(vector.start), Name(vector.end))
    if isinstance(vector.length, Variable):
        return phrase("along the track to {}", Name(vector.end or ""))
    named = vector.start or vector.end
    return phrase("{} to the track", Name(named)) if named else "track to track"


def _equations(write: LoopSymbols, group: LoopGroup, order: int) -> Iterator[Block]:
    for loop in group.loops:
        yield write.equation(f"{write.complex_sum(derivative(loop, order))} = 0")
    yield Paragraph("The real and imaginary parts:")
    for loop in group.loops:
        for imaginary in (False, True):
            yield write.equation(f"{write.component(derivative(loop, order), imaginary)} = 0")


def _position(write: LoopSymbols, group: LoopGroup, form: LoopForm | None, of: str) -> Iterator[Block]:
    yield Heading(f"Position{of}")
    yield from _equations(write, group, 0)
    if form:
        yield from position_form(write, form)
    elif group.unknowns:
        yield Paragraph("Newton–Raphson iteration, starting from the space diagram, gives:")
        yield _answers(write, group, 0)
    else:
        yield Paragraph("There is no new unknown, so this loop is redundant. The values above satisfy it.")


def _rates(
    write: LoopSymbols, group: LoopGroup, form: LoopForm | None, order: int, of: str
) -> Iterator[Block]:
    if not group.unknowns:
        return
    yield Heading(f"{('Velocity', 'Acceleration')[order - 1]}{of}")
    yield from _equations(write, group, order)
    yield from rate_form(write, form, order)
    unit = _UNITS.get(write.unit_name, write.unit_name)
    yield Paragraph(f"With the numbers, in {unit} and seconds, and the known terms on the right:")
    columns = [write.unit if unknown.kind == "angle" else 1.0 for unknown in group.unknowns]
    matrix, side = _tidied(group.matrix / columns), _tidied(group.sides[order - 1] / write.unit)
    if write.spell.is_zero(
        float(np.abs(group.sides[order - 1]).max()), ("velocity", "acceleration")[order - 1]
    ):
        side *= 0
    digits, unknowns = _enough_digits(matrix, side), [write.variable(each, order) for each in group.unknowns]
    if len(unknowns) <= _WIDEST_MATRIX:
        cells = ";".join("&".join(write.number(cell, digits) for cell in row) for row in matrix)
        known = ";".join(write.number(cell, digits) for cell in side)
        yield write.equation(rf"\matrix{{{cells}}}\matrix{{{';'.join(unknowns)}}} = \matrix{{{known}}}")
    else:
        for row, value in zip(matrix, side, strict=True):
            terms = [
                (c, f"{write.number(abs(c), digits)} {x}") for c, x in zip(row, unknowns, strict=True) if c
            ]
            yield write.equation(f"{summed(terms)} = {write.number(value, digits)}")
    yield _answers(write, group, order)


def _answers(write: LoopSymbols, group: LoopGroup, order: int) -> Block:
    return write.equation(
        _AND.join(f"{write.variable(v, order)} = {write.amount(v, order)}" for v in group.unknowns)
    )


def _tidied(values: Array) -> Array:
    return np.where(np.abs(values) > 1e-11 * np.abs(values).max(), values, 0.0)


def _enough_digits(matrix: Array, side: Array) -> int:
    """So that the system as printed gives each answer to three figures, on a calculator."""
    exact = np.linalg.lstsq(matrix, side, rcond=None)[0]
    for digits in range(DIGITS, 9):
        rounded = np.vectorize(lambda value, digits=digits: float(f"{value:.{digits}g}"))
        error = np.abs(np.linalg.lstsq(rounded(matrix), rounded(side), rcond=None)[0] - exact)
        if np.all(error <= 5e-4 * np.maximum(np.abs(exact), 1e-3 * np.abs(exact).max())):
            break
    return digits


def _point(write: LoopSymbols, route: PointRoute) -> Iterator[Block]:
    yield Heading(phrase("Point {}", Name(route.point)))
    yield Paragraph("Add the vectors from the frame to the point, and differentiate twice.")
    place = write.words(Symbol("r", Name(route.point)))
    yield write.equation(f"{place} = {write.complex_sum(derivative(route.vectors, 0))}")
    for order, letter, dimension, per in ((1, "v", "velocity", "/s"), (2, "a", "acceleration", "/s²")):
        products, symbol = derivative(route.vectors, order), write.words(Symbol(letter, Name(route.point)))
        value = sum((product.value(order) for product in products), 0j)
        x, y = (
            0.0 if write.spell.is_zero(part, dimension) else part / write.unit
            for part in (value.real, value.imag)
        )
        parts = summed([(x, write.number(abs(x))), (y, f"{write.number(abs(y))} {write.j}")])
        size = rf"{write.number(math.hypot(x, y))}\text{{ {write.unit_name}{per}}}"
        way = rf"\text{{ at {figures(math.degrees(cmath.phase(complex(x, y))) % 360, 4)}°}}" if x or y else ""
        yield write.equation(f"{symbol} = {write.complex_sum(products)} = {parts}")
        yield write.equation(f"|{symbol}| = {size}{way}")
