"""The space diagram: the mechanism with its dimensions, and the lines that construct it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import combinations

from kinedraft.board.facts import Fact, Name, listed, phrase
from kinedraft.board.marks import Dot, Mark, Swung
from kinedraft.mechanism.model import GROUND, AngleIs, BodyLine, Mechanism
from kinedraft.mechanism.roles import roles
from kinedraft.mechanism.topology import roller_and_cam
from kinedraft.methods.records import Space
from kinedraft.page.bounds import around
from kinedraft.page.items import Tag
from kinedraft.sheets.accuracy import side_for_crank
from kinedraft.sheets.crowding import clear_side
from kinedraft.sheets.details import Details, Gap
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.linkage.data import gives_every_length
from kinedraft.sheets.linkage.drives import SHORTEST_LINK
from kinedraft.sheets.linkage.measures import WITH_LINKS, Dimensions, data_note
from kinedraft.sheets.linkage.mechanism import draw_mechanism, mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.section import LEAST_SIDE, Diagram, Section, SheetContext, Steps
from kinedraft.solution.results import Outcome

# Millimetres: a polygon gives way to another page for a crank this long, up to a figure this large.
_CRANKS = ((14.0, 78.0), (7.5, 100.0))
_CRANK_WITH_BLOCK = (23.0, 88.0)
_CALM_CRANK = (18.0, 90.0)
_DRAWN_ON = {"klein", "centres", "components", "extremes"}  # methods, on a question's own figure
_FARTHEST = 0.8  # of the mechanism's size, that a construction point may lie outside it and be shown


def section(context: SheetContext, outcome: Outcome[Space]) -> Section:
    heading = "Space diagram"
    mechanism, results = context.solved.mechanism, outcome.results
    given = {condition.body for condition in mechanism.stated_pose if isinstance(condition, AngleIs)}
    links = [name for name, body in mechanism.bodies.items() if body.kind not in ("ground", "block")]
    results = [result for link, result in zip(links, results, strict=False) if link not in given]
    if set(context.methods) - {"space"}:
        results = []  # beside another method's results, only the angles that are asked for
    if mechanism.unknowns:
        from kinedraft.sheets.unknowns import rounded_diagram

        diagram = rounded_diagram(context, space_diagram)
    else:
        diagram = space_diagram(context)
    return Section(heading, [diagram], results, outcome.checks, text=[Steps("space", heading)])


def space_diagram(
    context: SheetContext, construction: bool = True, lengths: bool = False, numbers: bool = True
) -> Diagram:
    """Without `construction` it shows only what the problem gives. With `lengths` it always has all sizes."""
    solved, board, mechanism, frames = (
        context.solved,
        context.solved.board,
        context.solved.mechanism,
        context.solved.space.frames,
    )
    places = mechanism_places(mechanism, frames)
    if not mechanism.has_sizes:
        sketch = partial(draw_mechanism, mechanism=mechanism, frames=frames, numbers=False)
        return as_sketch(
            Diagram("space", "The chain", sketch, places, most=50.0 + 15.0 * len(mechanism.bodies))
        )
    marks = (
        marks_of(board, "space", {"space", *context.methods} & {"space", "velocity", "acceleration"})
        if construction
        else []
    )
    steps = _steps(solved.space) if construction else {}
    dimensions = "all" if lengths else _dimensions(context, construction, places)
    box = around(places)
    room = box.grown(_FARTHEST * max(box.width, box.height))
    shown = [
        (tag, mark)
        for tag, mark in marks
        if around([*room.corners, *mark_places(board, [(tag, mark)])]) == room
    ]

    lines = [(tag, mark) for tag, mark in shown if not isinstance(mark, Dot)]
    if set(context.methods) - {"space"}:
        # An arc through a block looks like a stray line, unless drawing the linkage is the whole answer.
        pins = {solved.space.points[slider.pin] for slider in mechanism.sliders.values()}
        lines = [(tag, mark) for tag, mark in lines if not (isinstance(mark, Swung) and mark.through in pins)]
    called = _coincident(solved.space, shown)
    # Other methods name things by the numbers of the links.
    sparing = set(context.methods) <= {"space", "velocity", "acceleration"}
    dots = [(tag, mark) for tag, mark in shown if isinstance(mark, Dot)]

    by_forces = next((method for method in context.methods if method in ("forces", "lever")), "")
    torques = {}
    if by_forces and construction:
        from kinedraft.sheets.forces.loaded import drive_torques

        torques = drive_torques(context, by_forces)

    # At a cam, the polygons take their directions from the line of centres.
    normals = [
        [complex(board[solved.space.points[centre]]) for centre in (touch.centre, touch.other_centre)]
        for touch in solved.space.chain.touches
        if construction and touch.other_centre
        if not touch.contact.rolls or roller_and_cam(mechanism, touch.contact)
    ]
    # At a flat face they take them from the normal, and from the face's pivot to the centre of the disc.
    pose = Pose(mechanism, frames)
    for contact in (touch.contact for touch in solved.space.chain.touches if construction):
        if isinstance(contact.against, BodyLine) and not contact.rolls and "velocity" in context.methods:
            pivot, centre = pose.pivot(contact.against.body), pose.centre(contact.disc)
            if pivot and contact.against.body != GROUND and contact.disc.radius:
                normals += [[centre, pose.touch(contact)[0]], [pose.points[pivot], centre]]

    def draw(figure: Figure) -> None:
        draw_marks(figure, board, lines)
        draw_mechanism(
            figure,
            mechanism,
            frames,
            paths=construction and not torques,
            dimensions=dimensions,
            steps=steps,
            called=called,
            numbers=numbers,
            sparing=sparing,
            crowded="acceleration" in context.methods,
            marks=torques,
        )
        for normal in normals:
            figure.line(normal, figure.style.centre)
        draw_marks(figure, board, dots)
        if mechanism.loading and not construction:
            from kinedraft.sheets.forces.given import draw_given_loads

            draw_given_loads(context, figure)
        elif by_forces:
            from kinedraft.sheets.forces.loaded import draw_applied_loads

            draw_applied_loads(context, figure, by_forces)
        details.mark(figure)

    gaps = [
        Gap(frames[name].place(a), frames[name].place(b), SHORTEST_LINK)
        for name, body in mechanism.bodies.items()
        for a, b in combinations(list(body.points.values())[:12], 2)
    ]
    parts = len(mechanism.bodies) + len(mechanism.discs)
    details = Details("space", "length", draw, gaps, places)
    note = [
        data_note(mechanism),
        *_without_a_block(mechanism, dots),
        _contacts(solved.space, dots),
        *_off_the_page(context, (m for m in marks if m not in shown)),
    ]
    extent = places + mark_places(board, shown)
    driven = {point for drive in mechanism.drives for point in mechanism.bodies[drive.body].points}
    slotted = any(slider.pin in driven and slider.guide != GROUND for slider in mechanism.sliders.values())
    cranks = [*_CRANKS, *[_CRANK_WITH_BLOCK] * slotted]
    legible = min(LEAST_SIDE + 8.0 * max(parts - 4, 0), 115.0)
    unit = "inches" if mechanism.unit[0] == "in" else mechanism.unit[0]
    return Diagram(
        "space",
        "Space diagram",
        draw,
        extent,
        scale=context.style.options.space_scale,
        key="sheet.space_scale",
        least=max(legible, *(min(side_for_crank(mechanism, extent, crank), most) for crank, most in cranks)),
        ample=max(legible + 8, side_for_crank(mechanism, extent)),
        clear=clear_side(mechanism, extent)
        if construction and (mechanism.discs or "velocity" in context.methods)
        else 0.0,
        crowding=min(0.3 + 0.25 * parts, 2.0),
        unit_note=f"sizes in {unit}" if dimensions in WITH_LINKS else "",
        note=context.spell.sentences(note),
        details=details,
    )


def _dimensions(context: SheetContext, solution: bool, places: list[complex]) -> Dimensions:
    """The links are dimensioned only where the statement may leave out their sizes."""
    mechanism, text = context.solved.mechanism, context.solved.problem.text
    if mechanism.unknowns:
        return "all"
    if text is None and solution and "acceleration" in context.methods and len(mechanism.bodies) > 4:
        # Beside two polygons, dimensions round the outside would cost a short crank its scale.
        return "within" if side_for_crank(mechanism, places, _CALM_CRANK[0]) > _CALM_CRANK[1] else "frame"
    # A student cannot do without a length, so a question does not trust the reading of the user's words.
    if text is None or (solution and gives_every_length(text, mechanism)):
        return "frame"
    return "listed" if not solution and _DRAWN_ON & {*context.methods} else "all"


def as_sketch(diagram: Diagram) -> Diagram:
    """For a chain that has no sizes."""
    return replace(diagram, scale=None, to_scale=False, most=0.8 * diagram.most, note="Not to scale.")


def _coincident(space: Space, marks: Iterable[tuple[Tag, Mark]]) -> dict[str, Fact]:
    """B on AB, and under it B₄ on OC: for each pin that lies over a point of another link."""
    mechanism = space.mechanism
    links = {number: name for name, number in space.chain.numbers.items() if name in mechanism.bodies}

    def on(name: Name, link: str) -> Fact:
        if link == GROUND or mechanism.bodies[link].ends:
            return phrase("{} on {}", name, "the frame" if link == GROUND else link)
        noun = roles(mechanism).nouns.get(link)
        return phrase("{} on {}", name, f"the {noun}" if noun else f"link {space.chain.numbers[link]}")

    lines: dict[str, list[Fact]] = {}
    for name in dict.fromkeys(mark.name for _, mark in marks if isinstance(mark, Dot) and mark.name):
        if name.on in links and (carriers := mechanism.carriers.get(name.point)):
            lines.setdefault(name.point, [on(Name(name.point), carriers[0])]).append(on(name, links[name.on]))
    return {pin: phrase("\n".join(["{}"] * len(each)), *each) for pin, each in lines.items()}


def _without_a_block(mechanism: Mechanism, dots: Iterable[tuple[Tag, Mark]]) -> list[Fact]:
    """A block's label explains its coincident point. Any other, as on a cylinder, needs a sentence."""
    cylinders = {name for name, body in mechanism.bodies.items() if body.kind == "cylinder"}
    blocks = {slider.pin for slider in mechanism.sliders.values() if slider.guide not in cylinders}
    names = dict.fromkeys(mark.name for _, mark in dots if isinstance(mark, Dot) and mark.name)
    return [
        coincident_point(name)
        for name in names
        if name.on and name.point in mechanism.carriers and name.point not in blocks
    ]


def coincident_point(name: Name) -> Fact:
    return phrase("{} is the point of link {} that is at {}.", name, str(name.on), Name(name.point))


def _contacts(space: Space, dots: Iterable[tuple[Tag, Mark]]) -> Fact:
    """The letters that the construction gives them, which the statement does not have."""
    lettered = {mark.name.point for _, mark in dots if isinstance(mark, Dot) and mark.name}
    own = lettered - space.mechanism.carriers.keys()
    names: list[Fact] = [Name(touch.letter) for touch in space.chain.touches if touch.letter in own]
    words = "{} are the points of contact." if names[1:] else "{} is the point of contact."
    return phrase(words, listed(names)) if names else ""


def _off_the_page(context: SheetContext, marks: Iterable[tuple[Tag, Mark]]) -> list[str]:
    names = dict.fromkeys(
        context.spell.plain(mark.name) for _, mark in marks if isinstance(mark, Dot) and mark.name
    )
    return [f"{name} lies too far off to show." for name in names]


def _steps(space: Space) -> dict[str, Tag]:
    """The step that puts each point and each body on the paper."""
    board, numbers = space.board, [0]
    for instruction in board.instructions[1:]:
        numbers.append(
            instruction.number if instruction.method == "space" and instruction.number else numbers[-1]
        )
    steps = {point: numbers[board.steps[ref].instruction] for point, ref in space.points.items()}
    for name, body in space.mechanism.bodies.items():
        points = [*(body.points or space.chain.bodies[name]), *filter(None, [body.aims_at])]
        steps[name] = max(steps[point] for point in points) if body.kind != "ground" else 0
        aiming = (board.steps[ref] for ref in board.tagged("aimed") if board.steps[ref].about == body.aims_at)
        steps[name] = max([steps[name], *(numbers[step.instruction] for step in aiming)])
    for slider in space.mechanism.sliders.values():
        # A block lies along its guide, so it cannot be drawn before it.
        steps[slider.block] = max(steps[slider.block], steps[slider.guide])
    return {name: Tag("space", number) for name, number in steps.items()}
