"""Klein's velocity triangle and acceleration quadrilateral, and figures of them apart from the linkage."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from kinedraft.board.facts import Fact, Name, Ref, Span, Symbol, phrase
from kinedraft.board.geometry import cross
from kinedraft.methods.klein.rates import Klein
from kinedraft.page.bounds import around
from kinedraft.page.items import Pen, Tag
from kinedraft.sheets.accuracy import KLEINS_CRANK
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.methods.klein_crank import places_of
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.sheets.text.notation import Words

# Millimetres.
_APART = 54.0
_IN_THE_SIDE = 46.0

_SMALLEST = 0.7  # of their usual size, at which the two shapes are still better on the page of the linkage


class KleinPolygon(NamedTuple):
    """The triangle or the quadrilateral."""

    title: str
    corners: str
    sides: dict[str, Fact]  # tail and head of each arrow, with what it stands for
    pen: Pen
    tint: str
    step: int
    note: Words


def shapes_of(context: SheetContext, klein: Klein) -> list[KleinPolygon]:
    style, figure = context.style, klein.figure
    pin, piston = Name(figure.engine.rod.start), Name(figure.engine.rod.end)
    velocities: dict[str, Fact] = {
        "OC": Symbol("v", pin),
        "OM": Symbol("v", piston),
        "CM": Symbol("v", piston, pin),
    }
    accelerations: dict[str, Fact] = {
        "CO": Symbol("a", pin),
        "NO": Symbol("a", piston),
        "QC": Symbol("a", piston, pin, "radial"),
        "NQ": Symbol("a", piston, pin, "tangential"),
    }
    steady = " These are for a steady crank: add α times the triangle." if klein.accelerating else ""
    coloured = style.options.colour
    return [
        KleinPolygon(
            "Velocity triangle",
            "OCM",
            velocities,
            style.result,
            "#dce8f6" if coloured else "",
            figure.triangle_step,
            "Each side times ω is a velocity. Turn its arrow 90° the way the crank turns.",
        ),
        KleinPolygon(
            "Acceleration quadrilateral",
            "OCQN",
            accelerations,
            Pen("result", 0.5, style.red),
            "#fbe6dc" if coloured else "",
            figure.quadrilateral_step,
            "Each side times ω² is an acceleration, along its arrow." + steady,
        ),
    ]


def side_name(klein: Klein, letters: str) -> Span:
    """As in the table of lengths, whichever way its arrow runs."""
    return klein.figure.span(letters[::-1] if letters[::-1] in klein.figure.lengths else letters)


def is_flat(context: SheetContext, klein: Klein) -> bool:
    """Whether the crank is so nearly in line with the rod that a label could belong to any side."""
    first, second, third = places_of(context, klein, "COP")
    return bool(abs(cross(second - first, third - first)) < 0.03 * abs(second - first) * abs(third - first))


def asked_images(context: SheetContext, klein: Klein, part: KleinPolygon) -> list[tuple[Symbol, Ref, Span]]:
    """The rates asked of the rod's other points, each with its image and the line that stands for it."""
    side, figure = part.corners[-1], klein.figure
    letter, pivot = "v" if side == "M" else "a", figure.points["O"].name
    return [
        (Symbol(letter, Name(point)), both[side == "N"].at, Span(pivot, both[side == "N"].name))
        for point, both in figure.carried.items()
        if f"{letter}_{point}" in context.answers and side in figure.sides[point]
    ]


def shape_apart(context: SheetContext, klein: Klein, part: KleinPolygon) -> Diagram:
    images = images_in(context, klein, part)
    extent = places_of(context, klein, part.corners) + [at for at, _ in images]
    draw = partial(_draw_apart, context, klein, part)
    return Diagram("klein-detail", part.title, draw, extent, most=_APART, note=part.note)


def in_the_side_column(apart: list[Diagram], scale: float) -> list[Diagram]:
    """At the scale of the linkage if both then fit, so that a ruler agrees with the table of lengths."""
    fit = all(around(each.extent).width / scale <= _IN_THE_SIDE for each in apart)
    return [replace(each, scale=scale) for each in apart] if fit else apart


def side_by_side(context: SheetContext, klein: Klein, parts: list[KleinPolygon]) -> Diagram:
    """The two shapes as one figure, about as large as they are on the linkage."""
    first, second = (around(shape_apart(context, klein, part).extent) for part in parts)
    crank = klein.figure.engine.crank.length
    shift = complex(first.right - second.left + crank, first.centre.imag - second.centre.imag)

    def draw(figure: Figure) -> None:
        for part, by in zip(parts, (0j, shift), strict=True):
            _draw_apart(context, klein, part, figure, by)

    extent = [*first.corners, *second.moved(shift).corners]
    least = KLEINS_CRANK * around(extent).width / crank
    steady = " for a steady crank" * klein.accelerating
    note = (
        "A side of the triangle times ω is a velocity: turn its arrow 90° the way the crank turns. "
        f"A side of the quadrilateral times ω² is an acceleration{steady}."
    )
    title = "Triangle and quadrilateral"
    # Its caption stands at its side, since height is what the page lacks.
    return Diagram(
        "klein-detail",
        title,
        draw,
        extent,
        least=_SMALLEST * least,
        ample=least,
        most=1.6 * least,
        note=note,
        aside="narrowest",
    )


def images_in(context: SheetContext, klein: Klein, part: KleinPolygon) -> list[tuple[complex, Name]]:
    """Those of the rod's other points."""
    side, figure = part.corners[-1], klein.figure
    images = (both[side == "N"] for point, both in figure.carried.items() if side in figure.sides[point])
    return [(complex(context.solved.board[image.at]), image.name) for image in images]


def _draw_apart(
    context: SheetContext, klein: Klein, part: KleinPolygon, figure: Figure, shift: complex = 0j
) -> None:
    figure.tag = Tag("klein", part.step)
    corners = [at + shift for at in places_of(context, klein, part.corners)]
    middle = sum(corners) / len(corners)
    if part.tint:
        figure.line(corners, Pen("result"), True, part.tint, solid=False)
    asked = {
        context.solved.board[image] + shift: symbol for symbol, image, _ in asked_images(context, klein, part)
    }
    for at, name in ((at + shift, name) for at, name in images_in(context, klein, part)):
        for corner in (corners[1], corners[-1], *corners[: at not in asked]):
            if abs(corner - at) > figure.mm(0.05):
                figure.line((corner, at), figure.style.construction)
        if at in asked:
            # A velocity runs from O, and an acceleration towards it.
            tail, head = (corners[0], at) if part.corners[-1] == "M" else (at, corners[0])
            figure.arrow(tail, head, part.pen, asked[at])
        figure.dot(at, name)
    sides: dict[tuple[complex, ...], list[Fact]] = {}
    flat = is_flat(context, klein)
    for letters, symbol in part.sides.items():
        ends = tuple(at + shift for at in places_of(context, klein, letters))
        same = (
            other for other in sides if abs(other[0] - ends[0]) + abs(other[1] - ends[1]) < figure.mm(1e-3)
        )
        # The line CN, which carries the images, runs close beside NQ.
        doubtful = flat or (letters == "NQ" and images_in(context, klein, part))
        named = phrase("{}\u00a0({})", symbol, side_name(klein, letters)) if doubtful else symbol
        sides.setdefault(next(same, ends), []).append(named)
    for (tail, head), symbols in sides.items():
        words = phrase(" = ".join(["{}"] * len(symbols)), *symbols)
        if abs(head - tail) < figure.mm(1e-3):
            figure.notes.append(phrase("{} is zero.", words))
        figure.arrow(tail, head, part.pen, words, (tail + head) / 2 - middle)
    for letter, at in zip(part.corners, corners, strict=True):
        figure.dot(at, klein.figure.points[letter].name, towards=at - middle)
