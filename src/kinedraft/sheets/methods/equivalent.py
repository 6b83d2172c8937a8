"""The lower-pair linkage that stands in for a mechanism, drawn over the profiles that it replaces."""

from __future__ import annotations

from dataclasses import replace

from kinedraft.board.facts import Name, listed, phrase
from kinedraft.mechanism.model import GROUND, AngleIs, Body, BodyLine, Mechanism
from kinedraft.mechanism.topology import kutzbach, link_numbers, pair_counts
from kinedraft.methods.equivalent import METHOD, Equivalent
from kinedraft.methods.records import Space
from kinedraft.sheets.accuracy import side_for_crank
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.linkage import tracks
from kinedraft.sheets.linkage.data import degrees
from kinedraft.sheets.linkage.drives import CrankMarks
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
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
from kinedraft.sheets.text.angles import stated_angle
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS
from kinedraft.solution.gauge import sliding_quantities
from kinedraft.solution.results import Outcome
from kinedraft.solution.solved import Solved

# Millimetres: the polygons give way for a crank this long, within these sizes of figure.
_CRANK, _LEAST, _WIDEST = 13.0, 75.0, 140.0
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
    slots = [slider for slider in linkage.sliders.values() if slider.block in record.added]
    # A crank with a block at its end has room for its arrow or its angle, but not for both.
    # Beside the user's own words, the figure of the mechanism has the angle.
    angles = {} if (slots and mechanism.moves) or solved.problem.text else _crank_angles(solved, linkage)

    def equivalent(figure: Figure) -> None:
        draw_mechanism(figure, linkage, record.frames, numbers=numbers, paths=False, marks=angles)
        for name in record.added:
            ends = [record.frames[name].place(local) for local in linkage.bodies[name].points.values()]
            if len(ends) == 2:
                figure.line(ends, figure.style.link._replace(colour=figure.style.blue))
        draw_marks(figure, solved.board, marks)

    def on_the_profiles(figure: Figure) -> None:
        _draw_profiles(figure, solved.space)
        equivalent(figure)
        for slot in slots if quotes else ():
            if slot.guide != GROUND and slot.pin in solved.space.points:
                figure.dot(record.frames[slot.block].origin, Name(slot.pin, on=numbers[slot.guide]))
        figure.sink_shading()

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
    given = replace(given, view="mechanism", title="The mechanism", details=None, shares=METHOD)
    guides = {slot.block: f", and its slot is part of link {numbers[slot.guide]}" for slot in slots}
    added = " ".join(
        f"Link {numbers[name]} is the added {_noun(linkage.bodies[name])}{guides.get(name, '')}."
        for name in record.added
    )
    extent = mechanism_places(linkage, record.frames) + mark_places(solved.board, marks)
    alone = Diagram(
        METHOD, "Equivalent linkage", equivalent, extent, ample=given.ample, shares=METHOD, note=added
    )
    extent = extent + mechanism_places(mechanism, solved.space.frames)
    least = min(max(side_for_crank(mechanism, extent, _CRANK + 4.0 * bool(slots)), _LEAST), _WIDEST)
    touches = listed([Name(touch.letter) for touch in solved.space.chain.touches])
    note = phrase("{}\nThe profiles are in thin lines. They touch at {}.", added, touches)
    both = Diagram(
        METHOD, alone.title, on_the_profiles, extent, least=least, ample=least, crowding=2.0, note=note
    )
    # The user's own words may leave the sizes to the figure.
    diagrams = [both] if solved.problem.text is None else [given, alone]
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
    text: list[Block] = [Steps(METHOD, "Equivalent linkage" if quotes else "Steps")]
    return Section(
        "Equivalent linkage",
        diagrams,
        rows,
        outcome.checks,
        blocks,
        text,
        quotes=quotes,
        figures=[given, alone],
    )


def _crank_angles(solved: Solved, linkage: Mechanism) -> dict[str, CrankMarks]:
    """Those that the problem gives, where they are of the line that the crank is drawn along."""
    pose, marks = Pose(solved.mechanism, solved.space.frames), {}
    for given in solved.mechanism.stated_pose:
        if isinstance(given, AngleIs) and given.start == pose.pivot(given.body):
            sweep = stated_angle(solved, given).sweep
            if len(linkage.bodies[given.body].points) == 2:
                marks[given.body] = CrankMarks(angle=(sweep, degrees(abs(sweep))))
    return marks


def _draw_profiles(figure: Figure, space: Space) -> None:
    pose, pen = Pose(space.mechanism, space.frames), figure.style.light
    for disc in sorted(space.mechanism.discs.values(), key=lambda disc: -disc.radius):
        tracks.wheel(figure, pose, disc, pen, space.mechanism.bodies[disc.body].kind != "block")
    for touch in space.chain.touches:
        if isinstance(touch.contact.against, BodyLine):
            tracks.face(figure, pose, touch.contact, pen, True)
            # The common normal, whose length never changes.
            at, centre = pose.touch(touch.contact)[0], pose.centre(touch.contact.disc)
            figure.line((at, centre), figure.style.centre)
            figure.right_angle(at, centre, at + 1j * (centre - at))
        figure.dot(pose.touch(touch.contact)[0], Name(touch.letter))
