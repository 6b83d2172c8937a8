"""The linkage at the stated instant, and where its transmission angle is least and greatest."""

from __future__ import annotations

import cmath
from dataclasses import replace
from functools import partial
from itertools import pairwise, permutations, product

from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, listed, phrase
from kinedraft.board.geometry import dot
from kinedraft.board.marks import Dot, Mark, RightAngle, Swung
from kinedraft.mechanism.recognise import cranks
from kinedraft.mechanism.roles import body_name
from kinedraft.methods.transmission import ADVANTAGE, METHOD, SYMBOLS, Transmission, TransmissionAngle
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.drawing.dimensions import curved_arrow, label_arc
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.drawing.obstacles import nearest_on
from kinedraft.sheets.drawing.overlaps import settle_overlaps
from kinedraft.sheets.layout.panels import longer_side
from kinedraft.sheets.linkage.drives import draw_drives
from kinedraft.sheets.linkage.offsets import draw_offsets
from kinedraft.sheets.linkage.positions import draw_position, pose_of, position_places
from kinedraft.sheets.section import LEAST_SIDE, Block, Diagram, Paragraph, Section, SheetContext, Steps
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.rich import emboldened
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS
from kinedraft.solution.results import Outcome
from kinedraft.solution.transmission import is_wanted

_TITLES = {"mu": "At the stated instant", "mu_min": "Least angle", "mu_max": "Greatest angle"}
_AMPLE = 120.0
_APART = 0.12  # of the longest link, from a marked angle to another link, in a figure that fills the page
_FEW = 4  # links, that can be drawn twice in one figure
_RADIUS, _PAST_GUIDE, _FARTHEST = 10.0, 16.0, 22.0  # millimetres, of the arc that marks the angle
_WORDS = 18.0  # millimetres of arc that have room for the words
_OFF_FOOT = 6.0
_BY_A_PIN = 4.5
_BRACKET = 9.0  # how far a pivot's bracket and its hatching reach
_ON_PIN = 1.7  # millimetres from a pin, within which a point's dot would touch it


def section(context: SheetContext, outcome: Outcome[Transmission]) -> Section:
    board, heading = context.solved.board, "Transmission angle"
    record, mechanism = outcome.record, context.solved.mechanism
    # The sheet stops after the last angle that is asked for, unless there is a warning to explain.
    wanted = [k for k, reading in enumerate(record.readings, 1) if is_wanted(context.solved, reading.name)]
    count = len(record.readings) if record.warning else max(wanted, default=1)
    left_out = [reading.name for reading in record.readings[count:]] + ["advantage"] * (
        record.advantage is None
    )
    rows = [row for row in outcome.results if row.name not in left_out]
    # Each diagram takes the marks of the steps up to its own last measurement.
    lasts = [board.instruction_of(reading.angle).number for reading in record.readings]
    if record.advantage is not None:
        lasts[0] = board.instruction_of(record.advantage).number
    marks = marks_of(board, METHOD)
    own = {
        reading.name: [mark for mark in marks if first < mark[0].number <= last]
        for reading, first, last in zip(record.readings, [0, *lasts], lasts, strict=False)
    }
    extremes = [reading for reading in record.readings[:count] if reading.name != "mu"]
    shown = [(_TITLES[reading.name], [reading]) for reading in record.readings]

    def drawn(shown: list[tuple[str, list[TransmissionAngle]]]) -> list[Diagram]:
        return [
            _diagram(context, record, title, readings, [mark for each in readings for mark in own[each.name]])
            for title, readings in shown
        ]

    singly = drawn(shown)
    diagrams = singly[:count]
    if extremes[1:] and len(mechanism.bodies) <= _FEW and _lie_apart(extremes, len(shown) - 1):
        diagrams = drawn([*shown[:-2], ("Least and greatest angles", extremes)])
    # One scale serves them all, and the smallest must be large enough to measure.
    sides = [longer_side(diagram) for diagram in diagrams]
    diagrams = [replace(diagram, least=LEAST_SIDE * max(sides) / min(sides)) for diagram in diagrams]
    speeds = _unit_speed_diagrams(context, record.unit_speed) if record.unit_speed else []
    side: list[Block] = []
    if record.advantage is not None:
        side.append(Paragraph(f"{ADVANTAGE} is the present mechanical advantage.", size=SMALL))
    if record.warning:
        side.append(Paragraph(emboldened(context.spell.rich(record.warning)), colour=context.style.red))
    behind = board.leading_to([] if record.advantage is None else [record.advantage])
    by_speeds = mechanism.drives[0].speed and any(board.steps[ref].view == "velocity" for ref in behind)
    quotes = INSTANT_DIAGRAMS[:2] if by_speeds else ()
    text: list[Block] = [
        Steps(METHOD, "Steps", numbers=range(lasts[count - 1] + 1) if singly[count:] else None)
    ]
    return Section(
        heading,
        diagrams + speeds,
        rows,
        outcome.checks,
        side,
        text,
        quotes=quotes,
        figures=singly + speeds,
    )


def _lie_apart(readings: list[TransmissionAngle], figures: int) -> bool:
    """Whether each angle is clear of the other position's links, in one of so many figures on the page."""
    gaps = []
    for reading, other in permutations(readings):
        pin, pose = complex(reading.at.board[reading.normal].point), pose_of(other.at)
        bars = (pose.outline(body) for body in pose.mechanism.bodies.values() if body.kind == "link")
        gaps += [
            abs(nearest_on(*ends, pin) - pin) / pose.mechanism.size for bar in bars for ends in pairwise(bar)
        ]
    return min(gaps, default=0.0) >= _APART * figures


def _diagram(
    context: SheetContext,
    record: Transmission,
    title: str,
    readings: list[TransmissionAngle],
    marks: list[tuple[Tag, Mark]],
) -> Diagram:
    """The first position in full lines, and the second in phantom lines."""
    board, pose = context.solved.board, pose_of(readings[0].at)
    mechanism = pose.mechanism
    # An arc through a block looks like a stray line.
    blocks = {reading.at.at(slider.pin) for reading in readings for slider in mechanism.sliders.values()}
    marks = [(tag, mark) for tag, mark in marks if not (isinstance(mark, Swung) and mark.through in blocks)]
    arms = [
        arm
        for arm in cranks(mechanism)
        if arm.body == mechanism.drives[0].body and readings[1:] and context.solved.cycle.full_turn
    ]
    circles = [(pose.points[arm.start], arm.length) for arm in arms[:1]]
    feet = {mark.name: complex(board[mark.at]) for _, mark in marks if isinstance(mark, Dot) and mark.name}

    def draw(figure: Figure) -> None:
        if (
            record.dyad.centre is None
            and (pivot := pose.pivot(mechanism.drives[0].body))
            and len(mechanism.bodies) <= _FEW
        ):
            # The line of stroke runs on to the crank's pivot, to show its offset.
            pin, way = pose.points[record.dyad.pin], 1j * record.dyad.normal
            reach = way * dot(way, pose.points[pivot] - pin)
            figure.line((pin, pin + 1.05 * reach), figure.style.centre)
        for centre, radius in circles:
            figure.circle(centre, radius, figure.style.centre)
        on_pins = [
            (tag, mark, pin)
            for tag, mark in marks
            for pin in pose.points.values()
            if isinstance(mark, Dot) and abs(board[mark.at] - pin) < figure.mm(_ON_PIN)
        ]
        shared: list[Mark] = [mark for _, mark, _ in on_pins]
        # The square at a foot beside a pin would seem to be the angle between the links.
        squares = (mark for _, mark in marks if isinstance(mark, RightAngle))
        shared += [
            square
            for square in squares
            if any(abs(board[square.corner] - pin) < figure.mm(_BY_A_PIN) for pin in pose.points.values())
        ]
        draw_marks(figure, board, [(tag, mark) for tag, mark in marks if mark not in shared])
        _keep_brackets_off(
            figure, [pose.points[point] for point in mechanism.ground.points], [*feet.values()]
        )
        for reading in reversed(readings):
            draw_position(figure, reading.at, "full" if reading is readings[0] else "phantom")
        for figure.tag, foot, pin in on_pins:
            figure.dot(pin, foot.name)
        for reading in readings:
            figure.tag = Tag(METHOD, board.instruction_of(reading.angle).number)
            _mark_angle(figure, reading, record.dyad.centre is None or record.dyad.pin in mechanism.sliders)
        figure.tag = UNTAGGED
        if readings[0].name == "mu":
            draw_drives(figure, pose, angles=True)
            draw_offsets(figure, pose, {}, needed=False, within=False)
        settle_overlaps(figure)

    extent = [place for reading in readings for place in position_places(reading.at)]
    extent += mark_places(board, marks)
    extent += [centre + radius * way for centre, radius in circles for way in (1, 1j, -1, -1j)]
    scale = context.style.options.space_scale
    words = "{} are the feet of the perpendiculars from the pivots"
    words = (words if len(feet) > 1 else "{} is the foot of the perpendicular from the pivot") + " to {}."
    rod = body_name(mechanism, record.dyad.rod)
    note = phrase(words, listed([*feet]), rod) if feet and readings[0].name == "mu" else ""
    return Diagram(METHOD, title, draw, extent, scale=scale, ample=_AMPLE, shares=METHOD, note=note)


def _keep_brackets_off(figure: Figure, pivots: list[complex], feet: list[complex]) -> None:
    """A bracket may stand on a thin line, but it would hide a short perpendicular and its foot."""
    for pivot, foot in product(pivots, feet):
        if figure.mm(_ON_PIN) <= abs(foot - pivot) < figure.mm(_BRACKET):
            at, along = foot / figure.scale, 1j * _BY_A_PIN * (foot - pivot) / abs(foot - pivot)
            figure.obstacles.add_line((at - along, at + along), 0.2, True)


def _unit_speed_diagrams(context: SheetContext, board: Board) -> list[Diagram]:
    """The one that the steps quote where the drive has no speed; none if nothing moves."""
    before = len(marks_of(context.solved.board, "velocity"))
    marks = [(UNTAGGED, mark) for _, mark in marks_of(board, "velocity")[before:]]
    draw, extent = partial(draw_marks, board=board, marks=marks), mark_places(board, marks)
    speed = "1 m/s" if context.solved.mechanism.drives[0].slider else "1 rad/s anticlockwise"
    note = f"The drive moves at {speed}."
    diagram = Diagram(
        "unit-speed", "Velocity diagram", draw, extent, "velocity", least=70.0, most=110.0, note=note
    )
    return [diagram] if longer_side(diagram) else []


def _mark_angle(figure: Figure, reading: TransmissionAngle, needs_normal: bool) -> None:
    board, style = reading.at.board, figure.style
    (pin, normal), rod = board[reading.normal], board[reading.rod].direction
    start, sweep = cmath.phase(normal), cmath.phase(rod / normal)
    # A narrow angle is marked farther out, where its words have room between the arms.
    farthest = min(_FARTHEST, 0.35 * reading.at.space.mechanism.size / figure.scale)
    radius = max(_PAST_GUIDE if needs_normal else _RADIUS, min(_WORDS / max(abs(sweep), 0.1), farthest))
    # Its head keeps off any point on the rod, such as the foot of a lever arm.
    on_rod = ((at - pin) / rod / figure.scale for at in figure.lettered_places)
    for foot in (at.real for at in on_rod if abs(at.imag) < 0.1):
        if abs(foot - radius) < _OFF_FOOT:
            radius = foot - _OFF_FOOT if foot > _OFF_FOOT + 0.7 * _RADIUS else foot + _OFF_FOOT
    if needs_normal:
        figure.line((pin, pin + normal * figure.mm(radius + 3)), style.construction)
    if abs(sweep) > 1e-6:
        curved_arrow(figure, pin, radius, start, sweep, style.result._replace(width=0.35), both=True)
    words = phrase("{} = {}", SYMBOLS[reading.name], Amount(reading.angle, "angle"))
    label_arc(figure, pin, radius, start, sweep, words, style.blue, Amount(reading.angle, "angle"))
