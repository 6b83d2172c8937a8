"""The arrow and speed of each drive, and the circle that a crank sweeps."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from kinedraft.mechanism.model import GROUND, AngleIs, BodyLine, Drive, StatedMotion
from kinedraft.methods.reach import crank_reach
from kinedraft.page.bounds import around
from kinedraft.page.items import Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.drawing.labels import LabelPlace
from kinedraft.sheets.linkage.corner import Arm, CrankCorner, Turn
from kinedraft.sheets.linkage.data import acceleration_text, degrees, speed_text
from kinedraft.sheets.linkage.gears import tooth_depth
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.room import TOUCHING, WAYS, Place, Room, arc_path, beside, off
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.linkage.tracks import block_place, guide_side
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.angles import stated_angle
from kinedraft.sheets.text.numbers import NBSP, pointing, turning

_LEAST_CIRCLE = 19.5  # millimetres of radius: a smaller crank circle only gets in the way of the lettering
SHORTEST_LINK = 3.5  # millimetres, below which the space diagram enlarges it
_STRAIGHT = 11.0  # millimetres: the length of a slider's arrow
_GROWTH = 1.4  # of the figure's longer side: a circle that adds more would cost the figure its scale


def draw_crank_circles(figure: Figure, pose: Pose) -> None:
    """Only a driven link that is the shortest of all is taken for a crank, and only as far as it can turn."""
    mechanism, space = pose.mechanism, figure.spell.solved.space
    others = [b for b in mechanism.bodies.values() if all(b.name != drive.body for drive in mechanism.drives)]
    lengths = [abs(b.points[p] - b.points[q]) for b in others for p, q in b.bars]
    box = around(pose.points.values())
    for drive in mechanism.drives:
        if (ends := pose.crank(drive.body)) is None:
            continue
        centre, pin = (pose.points[point] for point in ends)
        radius = abs(pin - centre)
        if (
            not figure.mm(_LEAST_CIRCLE + 6 * bool(drive.acceleration))
            <= radius
            <= min(lengths, default=math.inf) * (1 + 1e-9)
        ):
            continue
        if (reach := crank_reach(space, drive.body)) is None:
            continue
        (back, sweep), stated = reach, cmath.phase(space.board[space.points[ends[1]]] - centre)
        whole = around([*box.corners, *arc_path(centre, radius, stated - back, sweep)])
        if max(whole.width, whole.height) > _GROWTH * max(box.width, box.height):
            continue
        if sweep == math.tau:
            figure.circle(centre, radius, figure.style.centre)
        else:
            figure.arc(centre, radius, stated - back, sweep, figure.style.centre)


def draw_drives(
    figure: Figure,
    pose: Pose,
    angles: bool = False,
    numbers: Mapping[str, int] | None = None,
    steps: Mapping[str, Tag] | None = None,
) -> set[str]:
    """With the `angles` of the instant, and the `numbers` of the cranks. Gives the links that it numbers."""
    before, corners, numbered = figure.tag, list[CrankCorner](), set[str]()
    for drive in pose.mechanism.drives:
        figure.tag = before._replace(link=drive.body)
        moves = bool(drive.speed or drive.acceleration)
        if drive.stated and drive.by_point:
            _moving_point(figure, pose, drive.stated)
        elif drive.slider and moves:
            _pushing(figure, pose, drive)
        if drive.slider:
            continue
        centre, arms = _arms(figure, pose, drive)
        corners.append(corner := _corner(figure, pose, drive.body, centre, arms, before))
        if moves and not drive.by_point:
            words = _words(drive, turning(drive.acceleration))
            corner.arrow = Turn(drive.speed or drive.acceleration, figure.lettering(words, centre))
        body = pose.mechanism.bodies[drive.body]
        if (
            numbers
            and body.name in numbers
            and len(pose.outline(body)) == 2
            and arms[0].reach > arms[0].solid
        ):
            middle = centre + cmath.rect(figure.mm(arms[0].reach / 2), arms[0].along)
            corner.number = figure.lettering(str(numbers[body.name]), middle, figure.style.grey, ringed=True)
            numbered.add(body.name)
            if arms[0].reach < SHORTEST_LINK:
                corner.number = None  # its enlarged detail has it
    for condition in pose.mechanism.stated_pose if angles else ():
        if isinstance(condition, AngleIs):
            figure.tag = (steps or {}).get(condition.body, before)
            _add_angle(figure, pose, condition, corners, figure.tag)
    for corner in corners:
        if (corner.angle or corner.arrow or corner.number) and figure.shows(corner.centre * figure.scale):
            corner.reserve(figure)
            figure.defer(corner.draw)
    figure.tag = before
    return numbered


def as_sliding(stated: StatedMotion) -> Drive:
    """A point's rates, in the form in which a slider's are printed. Positive is the way it moves."""
    gaining = (stated.along * stated.velocity.conjugate()).real >= 0
    acceleration = abs(stated.along) if gaining else -abs(stated.along)
    return Drive("", stated.point, abs(stated.velocity), acceleration, speed_unit=stated.speed_unit)


def _moving_point(figure: Figure, pose: Pose, stated: StatedMotion) -> None:
    if way := stated.velocity or stated.along:
        tail = pose.points[stated.point]
        head = tail + figure.mm(13.0) * way / abs(way)
        figure.arrow(tail, head, figure.style.component._replace(layer="drive"))
        words = _words(as_sliding(stated), pointing(stated.along)[0])
        figure.label_line((tail + head) / 2, head, words, size=SMALL)


def _words(drive: Drive, sense: str) -> str:
    lines = [speed_text(drive)] if drive.speed else []
    return "\n".join([*lines, f"{acceleration_text(drive)}{NBSP}{sense}"] if drive.acceleration else lines)


def _arms(figure: Figure, pose: Pose, drive: Drive) -> tuple[complex, list[Arm]]:
    """The centre of a driven link's arrow, and the directions in which the arrow can cross that link."""
    body, pivot = pose.mechanism.bodies[drive.body], pose.pivot(drive.body)
    places = [pose.points[point] for point in (*body.points, *filter(None, [body.aims_at]))]
    discs = [disc for disc in pose.mechanism.discs.values() if disc.body == drive.body and disc.radius]
    disc = max(discs, key=lambda each: each.radius, default=None)
    centre = pose.points[pivot] if pivot else pose.centre(disc) if disc else places[0]
    crank = pose.crank(drive.body)
    arm = (pose.points[crank[1]] if crank else max(places, key=lambda place: abs(place - centre))) - centre

    def to_rim(way: complex) -> float:
        hub = (pose.centre(disc) - centre) / way if disc else 0j
        if disc is None or abs(hub) >= disc.radius:
            return 0.0
        return (hub.real + math.sqrt(disc.radius**2 - hub.imag**2) + tooth_depth(figure, disc)) / figure.scale

    arms = [Arm(cmath.phase(way), reach, False, reach) for way in WAYS if (reach := to_rim(way))]
    if abs(arm) > figure.mm(0.01):
        arms.insert(0, Arm(cmath.phase(arm), abs(arm) / figure.scale, True, to_rim(arm / abs(arm))))
    return centre, arms or [Arm(0.0, 0.0)]


def _corner(figure: Figure, pose: Pose, body: str, centre: complex, arms: list[Arm], tag: Tag) -> CrankCorner:
    tip = centre + cmath.rect(figure.mm(arms[0].reach), arms[0].along)
    blocks = (
        s.block for s in pose.mechanism.sliders.values() if abs(pose.points[s.pin] - tip) < figure.mm(0.01)
    )
    block = next((complex(pose.frames[name].turn) for name in blocks), 0j)
    stated = figure.spell.solved.problem.text is None
    pins = (point for point, at in pose.points.items() if abs(at - tip) < figure.mm(0.01))
    leans = [cmath.phase(-arm / cmath.rect(1, arms[0].along)) for pin in pins for arm in pose.arms(pin)]
    sides = {lean > 0 for lean in leans if 1e-6 < abs(lean) < 0.7}
    folded = len(sides) > (arms[0].reach > 24)
    return CrankCorner(centre / figure.scale, arms, tag._replace(link=body), block, folded, stated=stated)


def _add_angle(figure: Figure, pose: Pose, condition: AngleIs, corners: list[CrankCorner], tag: Tag) -> None:
    """To the corner that is there already, if the angle ends on its crank."""
    body, sweep = pose.mechanism.bodies[condition.body], stated_angle(figure.spell.solved, condition).sweep
    upright = abs(math.cos(sweep)) < 1e-9 and not (condition.typed or condition.reference_start)
    if abs(sweep) < 1e-9 or (
        upright and condition.reference == GROUND and figure.spell.solved.problem.text is None
    ):
        return  # the statement calls it horizontal or vertical
    centre = pose.points[condition.start or next(iter(body.points))]
    along = cmath.phase(pose.direction(body.name, condition.start, condition.end))
    tip = condition.end or body.aims_at or (body.ends and body.ends[1])
    for corner in corners:
        same = corner.tag.link == body.name and abs(corner.centre - centre / figure.scale) < 0.01
        if (
            same
            and corner.arms[0].line
            and abs(math.remainder(corner.arms[0].along - along, math.tau)) < 1e-6
        ):
            break
    else:
        arm = Arm(along, abs(pose.points[tip] - centre) / figure.scale if tip else 0.0)
        corners.insert(0, corner := _corner(figure, pose, body.name, centre, [arm], tag))
    corner.angle = Turn(sweep, figure.lettering(degrees(abs(sweep)), centre))


def _pushing(figure: Figure, pose: Pose, drive: Drive) -> None:
    """A straight arrow at the block's leading face, behind it, or beside it: wherever is clear."""
    slider = pose.mechanism.sliders[drive.slider or ""]
    track, at = complex(pose.frames[slider.block].turn), block_place(figure, pose, slider)
    if isinstance(slider.track, BodyLine) and pose.mechanism.bodies[slider.guide].kind == "cylinder":
        at += 0.4 * (pose.line(slider.track)[0] - at)
    way, side = track * math.copysign(1, drive.speed or drive.acceleration), -guide_side(pose, slider)
    label, tag = figure.lettering(_words(drive, pointing(track * drive.acceleration)[0]), at), figure.tag
    middles = [
        (label.start + out * (BLOCK.imag + gap) + way * shift, 2.0 + 0.4 * gap + 0.15 * abs(shift) + 0.3 * k)
        for k, out in enumerate((side, -side))
        for gap in (2.6, 5.5)
        for shift in (0.0, 7.0, -7.0)
    ]
    if slider.guide == GROUND:
        clear = BLOCK.real + _STRAIGHT / 2
        middles += [(label.start + way * clear, 0.0), (label.start - way * clear, 1.0)]
    half = way * _STRAIGHT / 2
    liked = min(middles, key=lambda each: each[1])[0]
    figure.reserve(figure.mm(1) * (liked + k * half + 5 * side) for k in (1.4, -1.4))

    def draw(figure: Figure) -> None:
        room = Room(figure, label.start, 45.0)
        costs = room.line_costs([(middle - 0.6 * half, middle + 0.6 * half) for middle, _ in middles], 2.0)
        plans = []
        for cost, index in sorted((cost + costs[k], k) for k, (_, cost) in enumerate(middles))[:4]:
            tail, head = middles[index][0] - half, middles[index][0] + half
            places = beside(label, tail, head, (0.5, 0.75, 0.25, 1.0, 0.0), 1.6)
            places += [Place(end + off(label, out, 1.5), 0.6) for end, out in ((head, way), (tail, -way))]
            place = room.with_lines((tail, head)).best(label, places)
            plans.append((cost + place.cost, tail, head, place))
        _, tail, head, place = min(plans, key=lambda plan: plan[0])
        figure.tag = tag
        figure.arrow(tail * figure.scale, head * figure.scale, figure.style.component._replace(layer="drive"))
        if place.cost < TOUCHING and figure.shows(place.centre * figure.scale):
            figure.put(label, LabelPlace(place.centre))
        else:
            figure.leave(label._replace(start=tail, end=head))

    if figure.shows(at):
        figure.defer(draw)
