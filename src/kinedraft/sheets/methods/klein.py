"""Klein's construction on the space diagram, with its triangle and quadrilateral picked out."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import pairwise, takewhile

from kinedraft.board.facts import Amount, Drawn, Fact, Name, listed, phrase
from kinedraft.board.marks import Dot
from kinedraft.methods.klein.rates import Klein
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Pen, Tag
from kinedraft.sheets.accuracy import KLEINS_CRANK, least_crank
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.offsets import draw_offsets
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.methods.klein_crank import draw_angle, draw_sense, places_of
from kinedraft.sheets.methods.klein_shapes import (
    KleinPolygon,
    asked_images,
    images_in,
    in_the_side_column,
    is_flat,
    shape_apart,
    shapes_of,
    side_by_side,
    side_name,
)
from kinedraft.sheets.section import Block, Diagram, Heading, Paragraph, Section, SheetContext, Steps, Table
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import figures
from kinedraft.solution.results import Outcome
from kinedraft.units.scales import round_scales

# Millimetres.
_ONE_POINT = 1.2
_NAMED = 5.0  # a shorter side is named in the caption
_THIN = 15.0  # and so are those of a narrower quadrilateral, if it has images in it
_CAPTION = 58.0  # of the height, with the heading, the pivot and the piston
_BANDS = 38.0, 63.0
_UNDER = 104.0  # of the height, for the heading, the caption and a row of the two shapes
_ENDS = 22.5  # of the width, for the piston and the labels
_ARROW = 14.0  # from the pin to the crank's arrow
_SURROUND = 68.0  # of the page's height, for the heading, the labels and the caption


def section(context: SheetContext, outcome: Outcome[Klein]) -> Section:
    solved, heading = context.solved, "Klein's construction"
    klein = outcome.record
    parts, marks = shapes_of(context, klein), marks_of(solved.board, "klein")

    turning = sum(d.speed or 0.0 for d in solved.mechanism.drives if d.body == klein.figure.engine.crank.body)

    def draw(figure: Figure) -> None:
        for part in parts:
            figure.tag = Tag("klein", part.step)
            if part.tint:
                figure.line(
                    places_of(context, klein, part.corners), Pen("result"), True, part.tint, solid=False
                )
        draw_marks(figure, solved.board, [tagged for tagged in marks if not isinstance(tagged[1], Dot)])
        # The pivot's stand must keep off the angle, and off the sides that are inked later.
        draw_angle(context, klein, figure, crossed=bool(images_in(context, klein, parts[1])))
        for side in (places_of(context, klein, letters) for letters in ("OM", "ON")):
            figure.obstacles.add_line([at / figure.scale for at in side], 0.2, True)
        # The crank's own circle would be taken for one of Klein's.
        draw_mechanism(
            figure, solved.mechanism, solved.space.frames, numbers=False, drive=not turning, paths=False
        )
        if turning:
            draw_sense(context, klein, figure, turning)
        figure.sink_shading()
        for part in parts:
            _pick_out(context, klein, part, figure, named=not (crowded and beside))
        if klein.figure.engine.offset:
            figure.tag = UNTAGGED
            draw_offsets(figure, Pose(solved.mechanism, solved.space.frames), {}, needed=False, within=False)
        _letter(context, figure, [(tag, mark) for tag, mark in marks if isinstance(mark, Dot)])

    extent = mechanism_places(solved.mechanism, solved.space.frames) + mark_places(solved.board, marks)
    note = _caption_note(context, klein, parts)
    scale = context.style.options.space_scale
    box = around(extent)
    coarsest, tall = _coarsest_scale(klein), box.height > 2 * box.width
    upright = tall and scale is None and box.height / coarsest > context.style.area.height - _CAPTION
    # With the images of the rod's points in it, the figure has no room for the names of its sides.
    crowded = any(images_in(context, klein, part) for part in parts)
    area, usual = context.style.area, scale or coarsest
    pivot, pin = places_of(context, klein, "OC")
    to_arrow = (pin - pivot) / abs(pin - pivot) * _ARROW * usual
    whole = around([*extent, pin + to_arrow])
    # The words beside the arrow take width, but little height.
    across = around([*extent, pin + 2 * to_arrow]).width
    above = area.height - whole.height / usual > _UNDER and across / usual < area.width - _ENDS
    beside = context.style.upright or (crowded and above)  # whether the two shapes are on its page
    crank = least_crank("klein", context.style.upright)
    ample = crank * max(box.width, box.height) / klein.figure.engine.crank.length
    diagram = Diagram(
        "klein", heading, draw, extent, scale=scale, key="sheet.space_scale", ample=ample, note=note
    )
    side = (_lengths(context, klein, parts) if klein.rates else []) + _approximations(context, klein)
    text: list[Block] = [Steps("klein", heading)]
    apart = [shape_apart(context, klein, part) for part in parts]
    diagrams = [diagram]
    if context.style.upright:
        diagrams = [replace(diagram, details=partial(in_the_side_column, apart))]
    elif beside:
        diagrams = [replace(diagram, least=ample), side_by_side(context, klein, parts)]
    else:
        text += apart
    section = Section(heading, diagrams, outcome.results, outcome.checks, side, text)
    section.upright = upright
    section.figures = [diagram, *apart[: 2 * beside]]
    if not (tall or context.style.upright):
        # Deep enough for the results in one column, unless the figure needs that height for a long crank.
        spare = context.style.frame.height - _SURROUND - whole.height / coarsest
        section.band = min(max(spare, _BANDS[0]), _BANDS[1])
    return section


def _caption_note(context: SheetContext, klein: Klein, parts: list[KleinPolygon]) -> Words:
    figure, (pivot, pin, end) = klein.figure, places_of(context, klein, "OCM")
    shapes = [figure.named(part.corners) for part in parts]
    words = phrase("{} is the velocity triangle, and {} the acceleration quadrilateral.", *shapes)
    if abs(end - pin) < 1e-9 * figure.engine.crank.length:
        words = phrase(
            "The velocity triangle closes up to the line {}, and the quadrilateral to the triangle {}.",
            *map(figure.named, ("OC", "OCN")),
        )
    elif abs(end - pivot) < 1e-9 * figure.engine.crank.length and not figure.engine.offset:
        words = phrase(
            "At a dead centre, the triangle {} and the quadrilateral {} close up to lines.", *shapes
        )
    if klein.accelerating:
        words = phrase(
            "{} The quadrilateral holds for a steady crank. This crank's angular acceleration α adds the "
            "vector α × {} to the piston's acceleration, and α × {} across the rod.",
            *(words, figure.span("OM"), figure.span("CM")),
        )
    if figure.middle and figure.middle.point not in context.solved.mechanism.carriers:
        words = phrase("{} {} is the midpoint of {}.", words, figure.middle, figure.span("CP"))
    for point, sides in list(figure.sides.items())[:2]:
        images: list[Fact] = [figure.carried[point][side == "N"].name for side in sides]
        if images:
            said = "{} {} are the images of {}." if images[1:] else "{} {} is the image of {}."
            words = phrase(said, words, listed(images), Name(point))
    return words


def _letter(context: SheetContext, figure: Figure, dots: list[tuple[Tag, Dot]]) -> None:
    """Points that no pencil could part share a label, as L and N do with the crank near 45°."""
    for tag, dot in dots:
        figure.tag = tag
        at = complex(context.solved.board[dot.at])
        near = (place for place in figure.lettered_places if abs(place - at) < figure.mm(_ONE_POINT))
        place = next(near, at)
        figure.dot(at, None, dot.point)
        figure.dot(place, dot.name)
    figure.tag = UNTAGGED


def _coarsest_scale(klein: Klein) -> float:
    """Of those at which the crank is long enough."""
    coarsest = klein.figure.engine.crank.length / KLEINS_CRANK
    return max(takewhile(lambda scale: scale <= coarsest, round_scales(coarsest / 2, between=True)))


def _pick_out(context: SheetContext, klein: Klein, part: KleinPolygon, figure: Figure, named: bool) -> None:
    """All its sides but the crank, `named` unless that would mislead. A note stands in for a leader."""
    figure.tag = Tag("klein", part.step)
    middle = sum(places_of(context, klein, part.corners)) / len(part.corners)

    marks = marks_of(context.solved.board, "klein")
    on_sides = mark_places(context.solved.board, (each for each in marks if isinstance(each[1], Dot)))

    pivot, chord = places_of(context, klein, "ON")
    thin = abs(chord - pivot) < figure.mm(_THIN) and images_in(context, klein, part)
    cramped = is_flat(context, klein) or (thin and part.corners[-1] == "N")

    def name(start: complex, end: complex, symbol: Fact, span: Fact) -> None:
        factor, outward = "ω" if part.corners[-1] == "M" else "ω²", (start + end) / 2 - middle
        note = figure.spell.rich(phrase(f"{{}} = {factor} × {{}}.".replace(" ", "\u00a0"), symbol, span))
        if not klein.accelerating and (cramped or abs(end - start) < figure.mm(_NAMED)):
            figure.notes.append(note)
        elif not klein.accelerating:
            # By the greater part of a side that has a point on it, which is less likely to be misread.
            cuts = [at.real for point in on_sides if abs((at := (point - start) / (end - start)).imag) < 1e-6]
            parts = pairwise(sorted([0.0, 1.0, *(cut for cut in cuts if 0.05 < cut < 0.95)]))
            low, high = max(parts, key=lambda part: round(part[1] - part[0], 6))
            ends = start + low * (end - start), start + high * (end - start)
            # Where a point parts it, or the line CN runs beside it, the letters of its ends say which it is.
            by_images = images_in(context, klein, part) and symbol == part.sides.get("NQ")
            doubtful = high - low < 0.9 if part.corners[-1] == "M" else by_images
            words = phrase("{}\u00a0({})", symbol, span) if doubtful else symbol
            figure.label_line(*ends, words, colour=part.pen.colour, towards=outward, optional=True, note=note)

    for letters, symbol in list(part.sides.items())[1:]:
        start, end = places_of(context, klein, letters)
        if abs(end - start) > figure.mm(0.05):
            figure.line((start, end), part.pen)
        if named and abs(end - start) > figure.mm(0.05):
            name(start, end, symbol, side_name(klein, letters))
    board = context.solved.board
    for symbol, image, span in asked_images(context, klein, part):
        at, figure.tag = complex(board[image]), Tag("klein", board.instruction_of(image).number)
        if abs(at - pivot) > figure.mm(1.5):
            figure.line((pivot, at), part.pen)
            if named:
                name(pivot, at, symbol, span)
    figure.tag = UNTAGGED


def _lengths(context: SheetContext, klein: Klein, parts: list[KleinPolygon]) -> list[Block]:
    figure = klein.figure
    lengths = [(figure.span(letters), ref) for letters, ref in figure.lengths.items()]
    asked = {symbol: span for part in parts for symbol, _, span in asked_images(context, klein, part)}
    lengths += [
        (asked[r.symbol], r.length) for r in klein.rates if r.symbol in asked and r.length is not None
    ]
    rows: list[list[Words]] = [[span, Drawn(ref, "klein"), Amount(ref, "length")] for span, ref in lengths]
    return [Heading("Measured lengths"), Table(["", "drawn", "full size"], rows, "lrr", 2.6)]


def _approximations(context: SheetContext, klein: Klein) -> list[Block]:
    board, rows = context.solved.board, list[list[Words]]()
    for symbol, formula, dimension, usual, exact in klein.approximations:
        error = ""
        if not context.spell.is_zero(board[exact], dimension):
            percent = 100 * (abs(board[usual]) / abs(board[exact]) - 1)
            error = f"{figures(percent, 2)}\u00a0%" if abs(percent) >= 0.005 else "0\u00a0%"
        rows += [
            [phrase("{} ≈ {}", symbol, formula)],
            [Amount(usual, dimension), Amount(exact, dimension), error],
        ]
    if not rows:
        return []
    blocks: list[Block] = [
        Heading("The usual approximations"),
        Table(["formula", "exact", "error"], rows, "llr", 2.6),
    ]
    notes: list[Words] = [
        phrase("Here {}.", klein.terms),
        "Signs are left out." * any(board[each.usual] < 0 for each in klein.approximations[1:]),
        "The second leaves out the crank's own acceleration." * klein.accelerating,
    ]
    return [*blocks, Paragraph(context.spell.sentences(notes), size=SMALL)]
