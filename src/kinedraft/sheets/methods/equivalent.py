"""The mechanism beside the lower-pair linkage that stands in for it."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.mechanism.model import Body
from kinedraft.mechanism.topology import kutzbach, link_numbers, pair_counts
from kinedraft.methods.equivalent import METHOD, Equivalent
from kinedraft.sheets.accuracy import side_for_crank
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.methods.space import space_diagram
from kinedraft.sheets.section import (
    Block,
    Diagram,
    Heading,
    Paragraph,
    Section,
    SheetContext,
    Steps,
)
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS
from kinedraft.solution.gauge import sliding_quantities
from kinedraft.solution.results import Outcome

# Millimetres: a block needs a crank this long. If that takes a larger figure, only (a) shows the drive.
_CRANK, _WIDEST = 15.0, 110.0
_SPEEDS = ("velocity", "angular velocity")


def _noun(added: Body) -> str:
    return "link" if len(added.points) == 2 else "block"


def section(context: SheetContext, outcome: Outcome[Equivalent]) -> Section:
    solved = context.solved
    record = outcome.record
    mechanism, linkage = solved.mechanism, record.mechanism

    marks = marks_of(solved.board, METHOD)
    # The links keep their numbers, and the added ones follow.
    numbers = link_numbers(mechanism)
    numbers = {**numbers, **{name: number for number, name in enumerate(record.added, len(numbers) + 1)}}

    extent = mechanism_places(linkage, record.frames) + mark_places(solved.board, marks)
    has_block = any(_noun(linkage.bodies[name]) == "block" for name in record.added)
    knot = has_block and side_for_crank(mechanism, extent, _CRANK) > _WIDEST

    def equivalent(figure: Figure) -> None:
        draw_mechanism(figure, linkage, record.frames, numbers=numbers, paths=False, drive=not knot)
        for name in record.added:
            ends = [record.frames[name].place(local) for local in linkage.bodies[name].points.values()]
            if len(ends) == 2:
                figure.line(ends, figure.style.link._replace(colour=figure.style.blue))
        draw_marks(figure, solved.board, marks)

    # The polygons follow on the same page where they fit, so this figure is their space diagram.
    find = solved.problem.find
    only_speeds = bool(find) and all(quantity.dimension in _SPEEDS for quantity in find)
    quotes = INSTANT_DIAGRAMS[1 : 2 if only_speeds else None] if mechanism.moves else ()
    slides = [q for name in mechanism.sliders if quotes for q in sliding_quantities(mechanism, name)]
    drawn = {q.name: solved.result(q).drawn for q in slides}
    rows = [
        replace(row, drawn=drawn.get(row.name))
        for row in outcome.results
        if row.dimension in _SPEEDS or not only_speeds
    ]
    given = space_diagram(context.with_methods([*context.methods, *quotes]))
    diagrams = [
        replace(given, view="mechanism", title="The mechanism", details=None, shares=METHOD),
        Diagram(
            METHOD,
            "Equivalent linkage",
            equivalent,
            extent,
            ample=given.ample,
            shares=METHOD,
            note=" ".join(
                f"Link {numbers[name]} is the added {_noun(linkage.bodies[name])}." for name in record.added
            ),
        ),
    ]
    links, pairs = len(linkage.bodies), pair_counts(linkage)[0]
    count = f"3 × ({links} − 1) − 2 × {pairs} = {kutzbach(linkage)}".replace(" ", NBSP)
    blocks: list[Block] = [
        Heading("The equivalent linkage"),
        Paragraph(f"It has {links} links and {pairs} lower pairs, so its mobility is {count}."),
    ]
    if quotes:
        words = "At this instant it has the same velocities and accelerations as the mechanism."
        polygons = "velocity diagram" if only_speeds else "velocity and acceleration diagrams"
        blocks.append(Paragraph(f"{words} The results are measured on the {polygons}."))
    blocks.append(Steps(METHOD, "Steps"))
    return Section("Equivalent linkage", diagrams, rows, outcome.checks, blocks, quotes=quotes)
