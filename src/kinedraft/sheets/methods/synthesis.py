"""The construction that finds the sizes, and the mechanism that they make."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Fact, Name, Phrase, Ref, Span, listed, phrase
from kinedraft.board.geometry import Circle, cross, dot
from kinedraft.board.marks import Dot, Mark, Ruled, Swung
from kinedraft.mechanism.recognise import inverted_slider_cranks
from kinedraft.methods.synthesis.layout import METHOD, Layout
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.dimensions import (
    angular_dimension,
    clear_offset,
    curved_arrow,
    extension_line,
    linear_dimension,
)
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.drawing.overlaps import settle_overlaps
from kinedraft.sheets.linkage import symbols
from kinedraft.sheets.methods.space import space_diagram
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.statement.given import condition_text
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.numbers import figures, with_unit
from kinedraft.sheets.unknowns import rounded_diagram
from kinedraft.solution.catalogue import SPACE
from kinedraft.solution.results import Outcome
from kinedraft.solution.synthesis import Met, Synthesis

_FARTHEST = 1.2  # of the mechanism's size, from its middle: a point beyond this would shrink the drawing
_PAST_BLOCK = 14.0  # millimetres that a slotted lever is drawn
_WHOLE_PAGE = 220.0  # millimetres: the construction is measured, so it gives no room to the other figure
_ASIDE = 11.0  # millimetres, from a length to its dimension
_CLEAR = 4.0  # millimetres, from the crank's circle to a dimension
_NARROW = math.radians(55)  # an angle that has no room for its words between its arms
_NARROW_SWING = math.radians(35)  # or for its value alone
_GRADES = {1: "I", 2: "II", 3: "III"}


def section(context: SheetContext, outcome: Outcome[Synthesis]) -> Section:
    record = outcome.record
    diagrams = [_construction(context, record.layout)] if record.layout else []
    if SPACE.name not in context.methods:
        found = rounded_diagram(context, partial(space_diagram, construction=False, numbers=False))
        found = replace(
            found, title="The mechanism found", details=None, view=SPACE.name if diagrams else METHOD
        )
        diagrams.append(replace(found, least=95.0, most=130.0, crowding=1.0) if diagrams else found)
    side = [*_analysis(context, record)]
    return Section("Synthesis", diagrams, outcome.results, outcome.checks, side, [Steps(METHOD, "Steps")])


def _analysis(context: SheetContext, record: Synthesis) -> Iterator[Block]:
    spell = context.spell
    sized = "length" in context.solved.mechanism.unknowns.values()
    yield Heading("Check of the design" if sized else "Check of the given values")
    rows: list[list[Fact]] = [
        [met.result.symbol, condition_text(met.given, words=False), _as_measured(context, met)]
        for met in record.conditions
    ]
    yield Table(["", "wanted", "measured"], rows, "lrr", SMALL)
    for tested in record.loops:
        grashof = tested.grashof
        yield Paragraph(
            phrase(
                f"{{}} is of Grashof's class {_GRADES[grashof.grade]}: a {grashof.type}.", tested.loop.name
            ),
            size=SMALL,
        )
    if record.transmission:
        least, greatest = map(spell.value, record.transmission)
        how = " (found by search)" if record.transmission[0].check.basis == "searched" else ""
        yield Paragraph(f"The transmission angle runs from {least} to {greatest}{how}.", size=SMALL)
    elif record.layout:
        yield Paragraph(
            "The block pushes square to the lever, so the transmission angle is always 90°.", size=SMALL
        )
    if record.layout and not record.loops:
        yield Paragraph("The crank turns fully.", size=SMALL)
    yield from _short_levers(context)


def _short_levers(context: SheetContext) -> Iterator[Block]:
    """A lever that is sized for a stroke may come out too short for its own block."""
    mechanism = context.solved.mechanism
    for loop in inverted_slider_cranks(mechanism):
        points, reach = mechanism.bodies[loop.lever].points, loop.frame.length + loop.crank.length
        end = max(points, key=lambda point: abs(points[point] - points[loop.pivot]))
        rocks = loop.slider.pin == loop.crank.end and loop.crank.length < loop.frame.length
        if rocks and 0 < abs(points[end] - points[loop.pivot]) < reach:
            far = context.spell.units.amount(reach, "length")
            words = "The block travels to {} from {}, so the slot must run on beyond {}."
            yield Paragraph(phrase(words, far, Name(loop.pivot), Name(end)), size=SMALL)


def _as_measured(context: SheetContext, met: Met) -> str:
    """In the unit that it is wanted in, so that the two can be compared."""
    result, unit = met.result, met.given.unit
    if result.zero or math.isclose(unit.size, context.spell.units.unit(result.dimension)[1]):
        return context.spell.value(result, angle=False)
    return with_unit(figures(context.spell.size(result, result.value) / unit.size), unit.name)


def _construction(context: SheetContext, layout: Layout) -> Diagram:
    board = layout.board
    assert layout.centre is not None
    centre = complex(board[layout.centre])
    radius = abs(board[layout.pins[0]] - centre)
    own = [complex(board[ref]) for ref in (*layout.ends, layout.pivot) if ref is not None]
    own += [centre + radius * way for way in (1, 1j, -1, -1j)]
    middle, span = around(own).centre, max(around(own).width, around(own).height)

    def is_far(ref: Ref) -> bool:
        return bool(abs(board[ref] - middle) > _FARTHEST * span)

    marks = marks_of(board, METHOD)
    far = [(tag, mark) for tag, mark in marks if any(map(is_far, _reaches(mark)))]
    near = [tagged for tagged in marks if tagged not in far]
    arcs = [
        (circle, *_arc(board[circle], [board[ref] for ref in through if not is_far(ref)]))
        for circle, through in layout.arcs
    ]
    extent = own + mark_places(board, near) + [place for _, _, _, places in arcs for place in places]
    pointers = [(tag, *_pointer(board, mark, 0.3 * span)) for tag, mark in far if isinstance(mark, Ruled)]
    extent += [end for _, _, end in pointers]

    def draw(figure: Figure) -> None:
        _tag(figure, layout, layout.pins[0])
        figure.circle(centre, radius, figure.style.centre)
        for circle, start, sweep, _ in arcs:
            _tag(figure, layout, circle)
            figure.arc(board[circle].centre, board[circle].radius, start, sweep, figure.style.construction)
        for figure.tag, tail, head in pointers:
            figure.arrow(tail, head, figure.style.construction)
        _draw_links(figure, layout)
        draw_marks(figure, board, near)
        for gap in layout.gaps:
            _tag(figure, layout, gap.start, gap.end)
            _draw_length(figure, board[gap.start], board[gap.end], gap.words, middle, Circle(centre, radius))
        for corner in layout.corners:
            _tag(figure, layout, corner.at, corner.first)
            _draw_angle(figure, board[corner.at], board[corner.first], board[corner.second], corner.words)
        _draw_supports(figure, layout)
        for circle, start, sweep, _ in arcs:
            _tag(figure, layout, circle)
            _name_locus(figure, layout, board[circle], start, sweep)
        figure.tag = UNTAGGED
        settle_overlaps(figure)

    off = [
        (mark.name, abs(board[mark.at] - board[layout.ends[0]])) for _, mark in far if isinstance(mark, Dot)
    ]
    distant = [
        phrase(
            "{} is off the page, {} from {}.",
            name or "",
            context.spell.units.amount(apart, "length"),
            layout.name(layout.design.linkage.end, 0),
        )
        for name, apart in off
    ]
    note = context.spell.sentences([*_measured(context, layout), *distant])
    scale, box = context.style.options.space_scale, around(extent)
    # A tall one leaves room for the mechanism beside it, and so takes a letter as one of two.
    wanted = min(_WHOLE_PAGE, context.style.area.width) if box.height > 1.2 * box.width else _WHOLE_PAGE
    return Diagram(
        METHOD,
        "Construction",
        draw,
        extent,
        scale=scale,
        least=wanted,
        ample=_WHOLE_PAGE,
        crowding=3.0,
        note=note,
    )


def _reaches(mark: Mark) -> tuple[Ref, ...]:
    if isinstance(mark, Dot):
        return (mark.at,)
    if isinstance(mark, Swung):
        return (mark.through,) if mark.through else ()
    return mark.through if isinstance(mark, Ruled) else ()


def _pointer(board: Board, mark: Ruled, length: float) -> tuple[complex, complex]:
    """A line to a point that is off the page is broken off, with an arrow."""
    start = complex(board[mark.line].point)
    span = max((board[ref] - start for ref in mark.through), key=abs)
    return start, start + length * span / abs(span)


def _arc(circle: Circle, through: list[complex]) -> tuple[float, float, list[complex]]:
    """The shortest that runs a little past all of some points: its start, its sweep, and points along it."""
    angles = sorted(cmath.phase(at - circle.centre) for at in through)
    gaps = [(angle - angles[index - 1]) % math.tau for index, angle in enumerate(angles)]
    start, sweep = angles[gaps.index(max(gaps))], math.tau - max(gaps)
    past = min(0.12 * sweep, max(gaps) / 2)
    start, sweep = start - past, sweep + 2 * past
    return (
        start,
        sweep,
        [circle.centre + cmath.rect(circle.radius, start + sweep * k / 12) for k in range(13)],
    )


def _tag(figure: Figure, layout: Layout, *refs: Ref) -> None:
    figure.tag = Tag(METHOD, layout.board.instruction_of(max(refs)).number)


def _draw_links(figure: Figure, layout: Layout) -> None:
    """One position in full lines, with the lengths found beside it, and the other in phantom lines."""
    board, linkage, centre, pivot = layout.board, layout.design.linkage, layout.centre, layout.pivot
    assert centre is not None
    for index, pin in enumerate(layout.pins):
        # Folded back, the crank lies under its rod.
        full = index == 1 if "rod" in linkage.sizes else layout.siting.numbers[index] == 1
        pen = figure.style.link if full else figure.style.phantom
        ends = layout.ends[index : index + 1]
        bars = [(pin, end) for end in ends if "rod" in linkage.sizes]
        bars += [(centre, pin)] if index or not bars else []
        if pivot is not None:
            reach = ends if "rod" in linkage.sizes else [pin, *ends]
            way = board[reach[0]] - board[pivot]
            along = sorted((pivot, *reach), key=lambda ref: dot(way, board[ref]))
            bars.append((along[0], along[-1]))
        for bar in bars:
            _tag(figure, layout, *bar)
            figure.line([complex(board[ref]) for ref in bar], pen)
        if pivot is not None and "rod" not in linkage.sizes:
            way = board[pin] - board[pivot]  # the crank's block, in the slotted lever
            if not ends or abs(board[ends[0]] - board[pivot]) < abs(way):
                figure.line((board[pin], board[pin] + figure.mm(_PAST_BLOCK) * way / abs(way)), pen)
            symbols.box(
                figure, board[pin], way / abs(way), symbols.BLOCK, pen._replace(width=min(pen.width, 0.5))
            )
        if pivot is None and ends:
            way = board[layout.ends[1]] - board[layout.ends[0]]
            symbols.box(
                figure, board[ends[0]], way / abs(way), symbols.BLOCK, pen._replace(width=min(pen.width, 0.5))
            )
        if full:
            end = ends[0] if ends else None
            spans = {"crank": (centre, pin), "rod": (pin, end), "arm": (pivot, end), "frame": (pivot, centre)}
            if "rod" in linkage.sizes:
                spans["crank"] = centre, layout.pins[0]  # folded back, away from the angle at its pivot
            _draw_found(figure, layout, spans)
        for ref in (pin, *ends):
            _tag(figure, layout, ref)
            figure.dot(board[ref], pin=True)
    for point, fixed in ((linkage.centre, centre), (linkage.pivot, pivot)):
        if fixed is not None:
            _tag(figure, layout, fixed)
            figure.dot(board[fixed], Name(point), pin=True)


def _draw_found(figure: Figure, layout: Layout, spans: Mapping[str, tuple[Ref | None, Ref | None]]) -> None:
    for size, ref in layout.sizes.items():
        start, end = spans.get(size, (None, None))
        if start is not None and end is not None:
            _tag(figure, layout, start, end, ref)
            ends = complex(layout.board[start]), complex(layout.board[end])
            if size == "frame":
                figure.line(ends, figure.style.centre)
            words = phrase("{} = {}", layout.symbol(size), Amount(ref, "length"))
            away = ends[1] - layout.board[layout.ends[0]] if size == "rod" else 0j
            side = 1j * (ends[1] - ends[0]) * cross(ends[1] - ends[0], away)
            note = figure.spell.rich(phrase("{}.", words))
            figure.label_line(
                *ends, words, size=SMALL, colour=figure.style.blue, towards=side, optional=True, note=note
            )


def _name_locus(figure: Figure, layout: Layout, circle: Circle, start: float, sweep: float) -> None:
    """The circle on which the crank's pivot must lie."""
    assert layout.centre is not None
    if not math.isclose(abs(layout.board[layout.centre] - circle.centre), circle.radius):
        return
    # Beside another line it would be read as the name of that line, so it stands where the arc is alone.
    ends = [(cmath.rect(1, start + sweep), 1j), (cmath.rect(1, start), -1j)]
    along = [(cmath.rect(1, start + sweep * share), 1 + 0j) for share in (0.5, 0.65, 0.35, 0.8, 0.2)]
    places = [(circle.centre + circle.radius * way, way * onward) for way, onward in ends + along]

    def crowding(place: tuple[complex, complex]) -> float:
        at, side = place
        return figure.crossings(at + side * figure.mm(7.0), at + side * figure.mm(14.0), 6.5)

    (at, side), *others = sorted(places, key=crowding)
    words = phrase("locus of {}", Name(layout.design.linkage.centre))
    figure.label(at, words, colour=figure.style.grey, towards=side, elsewhere=others)


def _measured(context: SheetContext, layout: Layout) -> list[Fact]:
    """The lengths from the crank's pivot to the two limits, which give the crank and the rod."""
    board, linkage, centre = layout.board, layout.design.linkage, layout.centre
    if "rod" not in linkage.sizes or centre is None:
        return []
    unit, size = context.spell.units.unit("length")
    reaches = [abs(board[end] - board[centre]) / size for end in layout.ends]
    decimals = max(3 - math.floor(math.log10(max(reaches))), 0)  # four figures of the longer
    lengths: list[Fact] = [
        phrase(
            "{} = {}",
            Span(Name(linkage.centre), layout.name(linkage.end, index)),
            with_unit(f"{reaches[index]:.{decimals}f}", unit),
        )
        for index in (1, 0)
    ]
    words = "{}. {} is half their sum, and {} is half their difference."
    return [phrase(words, listed(lengths), *map(layout.symbol, ("rod", "crank")))]


def _draw_supports(figure: Figure, layout: Layout) -> None:
    for ref in (layout.centre, layout.pivot):
        if ref is not None:
            _tag(figure, layout, ref)
            at = complex(layout.board[ref])
            feet = {way: at + way * figure.mm(symbols.PIVOT) for way in (-1j, 1j, -1, 1)}
            way = min(
                feet, key=lambda way: figure.crossings(feet[way], feet[way] + way * figure.mm(1), 3.5, 0.0)
            )
            symbols.pivot(figure, at, way)


def _draw_length(
    figure: Figure, start: complex, end: complex, words: Fact, middle: complex, crank: Circle
) -> None:
    outside = -_ASIDE if cross(end - start, middle - start) > 0 else _ASIDE
    offset, length = clear_offset(figure, start, end, middle) or outside, abs(end - start)
    # A stroke that spans the crank's circle is dimensioned beyond it.
    centre = (crank.centre - start) * length / (end - start)
    beyond = (math.copysign(1, offset) * centre.imag + crank.radius) / figure.scale + _CLEAR
    if crank.radius < centre.real < length - crank.radius and abs(offset) < beyond < 2 * _ASIDE:
        offset = math.copysign(beyond, offset)
    linear_dimension(figure, start, end, words, offset)


def _draw_angle(figure: Figure, corner: complex, first: complex, second: complex, words: Fact) -> None:
    sweep, reach = (
        cmath.phase((second - corner) / (first - corner)),
        min(abs(first - corner), abs(second - corner)),
    )
    # A fine angle is marked far out, where there is room between its arms.
    radius = max(
        min(14.0 / abs(sweep), 0.6 * reach / figure.scale), min(0.4 * reach / figure.scale, 15.0), 9.0
    )
    # Its arc stops short of a link that passes across the angle, if there is room.
    ways = [cmath.rect(1, cmath.phase(first - corner) + share * sweep) for share in (0.3, 0.6, 0.9)]
    for less in (radius, 12.0, 9.0) if abs(sweep) > _NARROW else ():
        rays = ((corner + way * figure.mm(7.5), corner + way * figure.mm(less + 1.5)) for way in ways)
        if less <= radius and not any(figure.crossings(*ray, thin=0.0) for ray in rays):
            radius = less
            break
    for end in (first, second):
        if abs(end - corner) < figure.mm(radius):
            extension_line(figure, end, corner + (end - corner) / abs(end - corner) * figure.mm(radius))
    start, pen = cmath.phase(first - corner), figure.style.dimension
    if abs(sweep) > (_NARROW_SWING if isinstance(words, Phrase) and words.words == "swing {}" else _NARROW):
        brief = None
        if isinstance(words, Phrase) and words.words in ("{} = {}", "swing {}"):
            # A line bisects the swing, so only its value fits between the arms.
            brief = words.facts[-1]
            words = brief if words.words == "swing {}" else words
        angular_dimension(figure, corner, start, sweep, words, radius, both=True, brief=brief)
        return
    curved_arrow(figure, corner, radius, start, sweep, pen, both=True)
    # The arc runs on past one arm to its words.
    past = math.copysign(4.0 / radius, sweep)
    ends = [(start + sweep, past), (start, -past)]
    arm, past = max(ends, key=lambda end: abs(math.cos(end[0])) + 0.01 * math.cos(end[0]))
    figure.arc(corner, figure.mm(radius), arm, past, pen)
    out = cmath.rect(figure.mm(radius), arm + past)
    figure.label(corner + out, words, towards=1j * out * past)
