"""The extreme positions, one in full lines, with the stroke or swing and the crank's two arcs."""

from __future__ import annotations

import cmath
import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from kinedraft.board.facts import Amount, Fact, Ref, phrase
from kinedraft.board.geometry import cross, dot
from kinedraft.board.marks import Mark, Swung
from kinedraft.mechanism.model import GROUND, BodyLine, Ring, Slider
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.travel import drive_radius
from kinedraft.methods.extremes.measures import QUICK, SLOW, Extremes, body_words, slow_stroke
from kinedraft.methods.extremes.position import Position
from kinedraft.page.items import UNTAGGED, Tag
from kinedraft.sheets.accuracy import side_for_crank
from kinedraft.sheets.drawing.dimensions import angular_dimension, extension_line, linear_dimension
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.marks import draw_marks, mark_places, marks_of
from kinedraft.sheets.drawing.overlaps import settle_overlaps
from kinedraft.sheets.linkage import tracks
from kinedraft.sheets.linkage.mechanism import mechanism_places
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.positions import draw_position, pose_of
from kinedraft.sheets.linkage.symbols import BLOCK, hatch
from kinedraft.sheets.section import Diagram, SheetContext
from kinedraft.solution.results import Result

METHOD = "extremes"
_AMPLE, _LONGEST_CRANK = 140.0, 55.0  # millimetres
_CROWDED = 8  # links, beyond which only the drive and output are lettered in the extreme positions
_GUIDE = 11.0  # millimetres that a guide runs past the middle of its block
_OFF_PINS = 4.5  # millimetres
_IN_LINE = math.radians(140)  # a lever that turns so far lies along its other position
_LEAST_RADIUS = 11.0  # millimetres, of an arc that carries an angle


class _Arm(NamedTuple):
    """The line of a link that its turning is shown on."""

    centre: complex
    angle: float
    length: float


def whole_diagram(context: SheetContext, record: Extremes) -> Diagram:
    return _diagram(context, record, "Extreme positions", context.solved.mechanism.bodies)


def diagrams_apart(context: SheetContext, record: Extremes) -> list[Diagram]:
    """Where a slotted lever turns end for end, as Whitworth's does, the links before it would lie on those
    after it. So each half of the chain has a figure. Any other chain has none."""
    mechanism = context.solved.mechanism
    crank, frames = mechanism.drives[0].body, (record.low.frames, record.high.frames)
    for slider in mechanism.sliders.values():
        lever, first = slider.guide, {crank, slider.block, slider.guide}
        driven = crank in mechanism.carriers[slider.pin] and lever not in (GROUND, record.output.body)
        if not (driven and first <= frames[0].keys() and record.reach is None) or mechanism.discs:
            continue
        if abs(cmath.phase(frames[0][lever].turn / frames[1][lever].turn)) > _IN_LINE:
            parts = {crank: first, record.output.body: mechanism.bodies.keys() - {crank, slider.block}}
            return [
                _diagram(context, record, phrase("Extreme positions of {}", body_words(mechanism, end)), part)
                for end, part in parts.items()
            ]
    return []


def _diagram(context: SheetContext, record: Extremes, title: Fact, bodies: Collection[str]) -> Diagram:
    solved = context.solved
    board, mechanism = solved.board, solved.mechanism
    ends = (mechanism.drives[0].body, record.output.body)
    has_drive, has_output = (body in bodies for body in ends)
    crowded = len(mechanism.bodies) > _CROWDED
    lettered = {point for body in ends for point in mechanism.bodies[body].points} if crowded else None
    # Folded back, a crank would be hidden under its rod.
    first, *others = sorted(record.positions, key=lambda at: -round(_spread(at) / mechanism.size, 6))
    poses = [pose_of(at, at is not first, bodies) for at in (first, *others)]
    apart = {at.points.get(p) for at in record.positions for p in at.points.keys() - poses[0].points.keys()}
    marks = [(tag, mark) for tag, mark in marks_of(board, METHOD) if not _finds(mark, apart)]
    asked = [q.of for q in solved.problem.find if q.kind.endswith("_of") and q.of in poses[0].points]
    strokes = {
        point: solved.result(Quantity(f"stroke_{point}", "stroke_of", point))
        for point in filter(None, asked)
        if point in record.low.points and not (record.output.slider and record.output.slider.pin == point)
    }
    cuts = any("cutting" in quantity.name for quantity in solved.problem.find)
    circles = [] if has_drive else _pin_circles(poses[0], record.output.body)

    def draw(figure: Figure) -> None:
        draw_marks(figure, board, marks)
        for circle in circles:
            figure.circle(*circle, figure.style.centre)
        for at in others:
            draw_position(figure, at, "phantom", lettered, bodies)
        draw_position(figure, first, "full", bodies=bodies)
        if has_output and (slider := record.output.slider) and slider.guide == GROUND:
            _guide_other_end(figure, slider, first, record.high if first is record.low else record.low)
        if has_drive:
            slow = slow_stroke(mechanism)
            _draw_drive(figure, record, slow.replace("slow", "slow (cutting)") if cuts else slow)
        if has_output:
            _draw_travel(figure, record)
        for point, stroke in strokes.items():
            _draw_stroke(figure, record, point, stroke)
        figure.tag = UNTAGGED
        settle_overlaps(figure)

    extent = [place for pose in poses for place in mechanism_places(pose.mechanism, pose.frames)]
    extent += mark_places(board, marks) + _swept(record, has_drive, has_output)
    extent += [centre + radius * way for centre, radius in circles for way in (1, 1j, -1, -1j)]
    note = "These positions were found by search." if record.searched and has_output else ""
    diagram = Diagram(METHOD, title, draw, extent, scale=context.style.options.space_scale, note=note)
    if has_drive and has_output:
        # A crank circle that fills the page would only drive the steps off it.
        most = side_for_crank(poses[0].mechanism, extent, _LONGEST_CRANK) or diagram.most
        return replace(diagram, ample=min(_AMPLE, most / 1.5), most=most)
    return replace(diagram, ample=_AMPLE / 2, shares=METHOD)


def _finds(mark: Mark, points: Collection[Ref | None]) -> bool:
    return isinstance(mark, Swung) and mark.through in points


def _pin_circles(pose: Pose, output: str) -> list[tuple[complex, float]]:
    """The paths of the pins on the pivoted links before the output."""
    pivots = {name: pose.pivot(name) for name in pose.mechanism.bodies if name not in (GROUND, output)}
    return [
        (pose.points[pivot], abs(pose.points[pin] - pose.points[pivot]))
        for name, pivot in pivots.items()
        for pin in pose.mechanism.bodies[name].points
        if pivot and pin != pivot and pose.mechanism.carriers[pin][1:]
    ][:1]


def _spread(at: Position) -> float:
    """How far the moving points are from the first fixed one."""
    points = pose_of(at).points
    fixed = next((place for point, place in points.items() if at.is_fixed(point)), 0j)
    return sum(abs(place - fixed) for place in points.values())


def _guide_other_end(figure: Figure, slider: Slider, first: Position, other: Position) -> None:
    """The fixed guide runs on to the block's other place. If a link is in its way, a piece may do."""
    poses = pose_of(first), pose_of(other)
    start, end = (tracks.block_place(figure, pose, slider) for pose in poses)
    side = tracks.guide_side(poses[0], slider)
    if abs(end - start) > figure.mm(_GUIDE) and isinstance(slider.track, BodyLine):
        way, face = (end - start) / abs(end - start), side * figure.mm(BLOCK.imag + 0.25)
        under, half = side * figure.mm(1.0), way * figure.mm(BLOCK.real + 2)
        pieces = [(start + face + way * figure.mm(_GUIDE), end + face + way * figure.mm(_GUIDE))]
        pieces += [(end + face - half, end + face + half)] * (abs(end - start) > figure.mm(2 * _GUIDE))
        clear = (
            ends for ends in pieces if not figure.crossings(ends[0] + under, ends[1] + under, 1.4, thin=0.0)
        )
        if ends := next(clear, None):
            hatch(figure, *ends, side)


def _arm(at: Position, body: str, pinned: bool = False) -> _Arm:
    """From a link's pivot, or else its first point, to its farthest point; or to its first moving pin."""
    pose = pose_of(at)
    mechanism, own = pose.mechanism, pose.mechanism.bodies[body]
    start = next((point for point in own.points if at.is_fixed(point)), next(iter(own.points)))
    for slider in mechanism.sliders.values():
        if slider.block == body and isinstance(slider.track, Ring):
            centre = pose.centre(slider.track)
            return _Arm(
                centre, cmath.phase(pose.points[slider.pin] - centre), abs(pose.points[slider.pin] - centre)
            )
    centre, others = pose.points[start], [point for point in own.points if point != start]
    pins = [point for point in others if len(mechanism.carriers[point]) > 1]
    if own.aims_at and not (pinned and pins):
        way = pose.frames[body].turn
        reach = max(dot(way, pose.points[point] - centre) for point in (*others, own.aims_at))
        return _Arm(centre, cmath.phase(way), reach)
    spans = [pose.points[point] - centre for point in (pins[:1] if pinned and pins else others)]
    span = max(spans, key=lambda span: round(abs(span) / mechanism.size, 9), default=0j)
    return _Arm(centre, cmath.phase(span or pose.frames[body].turn), abs(span))


def _crank(at: Position) -> _Arm | None:
    """None for a drive that does not turn about a fixed pivot."""
    mechanism = at.space.mechanism
    body = mechanism.drives[0].body
    pivoted = any(map(at.is_fixed, at.space.chain.bodies[body])) and drive_radius(mechanism)
    return _arm(at, body, pinned=True) if pivoted else None


def _swept(record: Extremes, drive: bool, output: bool) -> list[complex]:
    """Points that span the arcs of the crank and of the output."""
    board, arcs = record.low.board, []
    if drive and (crank := _crank((record.limits or (record.low,))[0])):
        arcs.append((crank, math.tau if record.reach is None else board[record.reach]))
    if output and record.output.slider is None:
        arcs.append((_arm(record.low, record.output.body), board[record.travel]))
    return [
        arm.centre + cmath.rect(arm.length, arm.angle + sweep * k / 16)
        for arm, sweep in arcs
        for k in range(17)
    ]


def _begin(figure: Figure, at: Position, ref: Ref) -> None:
    figure.tag = Tag(METHOD, at.board.instruction_of(ref).number)


def _radius(figure: Figure, arms: list[_Arm], clear: float) -> float:
    """The radius in millimetres of an arc just outside some arms, which are produced to meet it."""
    least = max(max(arm.length for arm in arms) / figure.scale + clear, _LEAST_RADIUS)
    points = [abs(point - arms[0].centre / figure.scale) for point in figure.obstacles.points]
    # It keeps clear of the pins, if a little more room will do that.
    radii = (least + more for more in (0.0, 3.0, 6.0))
    radius = next((r for r in radii if all(abs(r - apart) > _OFF_PINS for apart in points)), least)
    for centre, angle, length in arms:
        extension_line(
            figure, centre + cmath.rect(length, angle), centre + cmath.rect(figure.mm(radius), angle)
        )
    return radius


def _draw_drive(figure: Figure, record: Extremes, slow_name: str) -> None:
    style, board, mechanism = figure.style, record.low.board, record.low.space.mechanism
    drive, (first, second) = mechanism.drives[0], record.limits or (record.low, record.high)
    start, end = _crank(first), _crank(second)
    if start is None or end is None:
        slider = mechanism.sliders.get(drive.slider or "")
        if record.reach is not None and slider and slider.guide == GROUND:
            _begin(figure, first, record.reach)
            _dimension_slide(figure, slider, second, record.reach, "drive's travel")
        return
    figure.tag = UNTAGGED
    if record.reach is not None:
        sweep, words = float(board[record.reach]), phrase("drive's range\n{}", Amount(record.reach, "angle"))
        figure.arc(start.centre, start.length, start.angle, sweep, style.centre)
        _begin(figure, first, record.reach)
        radius = _radius(figure, [start, end], 6.0)
        angular_dimension(figure, start.centre, start.angle, sweep, words, radius, True, style.sliding)
        return
    if start.length > figure.mm(2):
        figure.circle(start.centre, start.length, style.centre)
    if record.timing is None or record.cycle > math.tau:
        return
    forth, slow, quick, ratio = record.timing
    if board[ratio] < 1 + 1e-9:
        return  # two half turns would only add to the circles
    _begin(figure, first, ratio)
    radius = _radius(figure, [start, end], 7.0)
    strokes = [
        (
            phrase("{}\n{} = {}", slow_name, SLOW, Amount(slow, "angle")),
            style.result,
        ),
        (phrase("return\n{} = {}", QUICK, Amount(quick, "angle")), style.sliding),
    ]
    arcs = [(start.angle, float(board[forth])), (end.angle, math.tau - float(board[forth]))]
    arcs.sort(key=lambda arc: -round(arc[1], 9))
    for (angle, sweep), (words, pen) in zip(arcs, strokes, strict=True):
        if (drive.speed or 0) < 0:
            angle, sweep = angle + sweep, -sweep
        angular_dimension(figure, start.centre, angle, sweep, words, radius, not drive.speed, pen)


def _draw_travel(figure: Figure, record: Extremes) -> None:
    _begin(figure, record.low, record.travel)
    if record.output.slider:
        _dimension_slide(figure, record.output.slider, record.high, record.travel, "stroke")
        return
    body, swing = record.output.body, float(record.low.board[record.travel])
    low, high = _arm(record.low, body), _arm(record.high, body)
    if abs(high.centre - low.centre) > figure.mm(0.01):
        # A link with no pivot has its other direction carried over to one place.
        high = high._replace(centre=low.centre, length=0.0)
    elif pose_of(record.low).mechanism.bodies[body].aims_at is None and low.length > figure.mm(2):
        figure.arc(low.centre, low.length, low.angle, swing, figure.style.centre)
    mechanism = record.low.space.mechanism
    if mechanism.bodies[body].aims_at and min(low.length, high.length) > figure.mm(40):
        # Beyond the end of a lever lies its crank.
        radius = 0.5 * min(low.length, high.length) / figure.scale
    else:
        slotted = any(slider.guide == body for slider in mechanism.sliders.values())
        radius = _radius(figure, [low, high], 13.0 if slotted else 9.0)
    angle = Amount(record.travel, "angle")
    words = phrase("swing {}", angle)
    angular_dimension(figure, low.centre, low.angle, swing, words, radius, both=True, brief=angle)


def _draw_stroke(figure: Figure, record: Extremes, point: str, stroke: Result) -> None:
    """The chord between a point's two places."""
    assert stroke.ref is not None
    _begin(figure, record.low, stroke.ref)
    start, end = (complex(at.board[at.at(point)]) for at in (record.low, record.high))
    for at, place in ((record.low, start), (record.high, end)):
        figure.dot(place, at.name(point))
    if not stroke.zero:
        # Beside a steep dimension one long row would find no room.
        steep = abs((end - start).imag) > abs((end - start).real)
        words = phrase("{}\n{}" if steep else "{} {}", stroke.symbol, Amount(stroke.ref, "length"))
        inward = cross(end - start, pose_of(record.low).middle - start)
        bulge = abs(end - start) / figure.scale * math.tan(_swing(record) / 4) / 2
        offset = -math.copysign(bulge + 20.0, inward)
        linear_dimension(figure, start, end, words, offset)
        outward = 1j * (end - start) / abs(end - start) * math.copysign(1, offset)
        figure.reserve([(start + end) / 2 + outward * figure.mm(abs(offset) + (15.0 if steep else 5.0))])


def _swing(record: Extremes) -> float:
    return 0.0 if record.output.slider else min(float(record.low.board[record.travel]), math.pi)


def _dimension_slide(figure: Figure, slider: Slider, at: Position, travel: Ref, name: str) -> None:
    """A block's travel, back along its track from where it is in a position."""
    pose, way = pose_of(at), complex(at.frames[slider.block].turn)
    end = pose.points[slider.pin]
    start = end - way * float(at.board[travel])
    figure.line((start - way * figure.mm(8), end + way * figure.mm(8)), figure.style.centre)
    now = Pose(at.space.mechanism, at.space.frames)
    outward = -1 if cross(way, now.middle - end) > -1e-9 * at.space.mechanism.size else 1

    discs = [(pose.centre(disc), disc.radius) for disc in pose.mechanism.discs.values()]
    gaps = [12.0, 18.0, 26.0, *(radius / figure.scale + 6.0 for _, radius in discs)]

    def crowding(offset: float) -> float:
        aside = 1j * way * figure.mm(offset)
        return (
            figure.crossings(start + aside, end + aside, 3.5)
            + 0.03 * abs(offset)
            + 0.1 * (offset * outward < 0)
            + sum(abs((start + end) / 2 + aside - centre) < radius for centre, radius in discs)
        )

    offset = min((side * gap for gap in gaps for side in (1, -1)), key=crowding)
    linear_dimension(figure, start, end, phrase(f"{name} {{}}", Amount(travel, "length")), offset)
