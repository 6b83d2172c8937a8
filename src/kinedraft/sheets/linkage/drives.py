"""The arrow and speed of each drive, and the circle that a crank sweeps."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping
from typing import NamedTuple

from kinedraft.board.facts import phrase
from kinedraft.mechanism.model import GROUND, AngleIs, Drive, StatedMotion
from kinedraft.methods.reach import crank_reach
from kinedraft.page.bounds import around
from kinedraft.page.items import BLACK, Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage.corner import CrankCorner, Turn
from kinedraft.sheets.linkage.crank_arcs import Arm
from kinedraft.sheets.linkage.data import degrees, rate_words
from kinedraft.sheets.linkage.gears import tooth_depth
from kinedraft.sheets.linkage.places import WAYS, arc_path
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.pushes import draw_push
from kinedraft.sheets.linkage.rivals import Rivals
from kinedraft.sheets.linkage.symbols import BARREL
from kinedraft.sheets.style import LABEL, SMALL
from kinedraft.sheets.text.angles import spells_out, stated_angle
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import arrow_of, turning

_LEAST_CIRCLE = 24.5  # millimetres of radius: a smaller crank circle only gets in the way of the lettering
SHORTEST_LINK = 3.5  # millimetres, below which the space diagram enlarges it
_GROWTH = 1.4  # of the figure's longer side: a circle that adds more would cost the figure its scale
_WIDER, _HIGHER = 26.0, 40.0  # millimetres that a circle may add to a figure beside two polygons


class CrankMarks(NamedTuple):
    """What another method shows in a crank's corner."""

    angle: tuple[float, Words] | None = None  # the sweep from its datum up to the crank
    arrow: tuple[float, Words] | None = None  # with its sense, anticlockwise if positive
    pen: Pen | None = None  # of that arrow and its words


def draw_crank_circles(figure: Figure, pose: Pose, crowded: bool) -> None:
    """Only a driven link that is the shortest of all is taken for a crank, and only as far as it can turn.

    On a `crowded` page, a wide circle would cost the figure its scale.
    """
    mechanism, space = pose.mechanism, figure.spell.solved.space
    others = [b for b in mechanism.bodies.values() if all(b.name != drive.body for drive in mechanism.drives)]
    lengths = [abs(b.points[p] - b.points[q]) for b in others for p, q in b.bars]
    box = around(pose.points.values())
    cranks = [ends for drive in mechanism.drives if (ends := pose.crank(drive.body))]
    if any(abs(pose.points[a] - pose.points[b]) < figure.mm(_LEAST_CIRCLE) for a, b in cranks):
        return  # one crank with a circle and one without would seem to differ in kind
    for drive in mechanism.drives:
        if (ends := pose.crank(drive.body)) is None:
            continue
        centre, pin = (pose.points[point] for point in ends)
        radius = abs(pin - centre)
        least = figure.mm(_LEAST_CIRCLE + 6 * bool(drive.acceleration))  # its words then have two lines
        if radius < least or any(length < radius * (1 - 1e-9) for length in lengths):
            continue
        if (reach := crank_reach(space, drive.body)) is None:
            continue
        (back, sweep), stated = reach, cmath.phase(space.board[space.points[ends[1]]] - centre)
        whole = around([*box.corners, *arc_path(centre, radius, stated - back, sweep)])
        if max(whole.width, whole.height) > _GROWTH * max(box.width, box.height):
            continue
        wider, higher = (whole.width - box.width) / figure.scale, (whole.height - box.height) / figure.scale
        if crowded and (wider > _WIDER or higher > _HIGHER):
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
    sparing: bool = False,
    marks: Mapping[str, CrankMarks] | None = None,
) -> set[str]:
    """With the `angles` of the instant, and the `numbers` of the cranks. Gives the links that it numbers."""
    before, corners, numbered = figure.tag, list[CrankCorner](), set[str]()
    for drive in pose.mechanism.drives:
        figure.tag, moves = before._replace(link=drive.body), bool(drive.speed or drive.acceleration)
        if drive.stated and drive.by_point:
            _moving_point(figure, pose, drive.stated)
        elif drive.slider and moves:
            draw_push(figure, pose, drive)
        if drive.slider:
            continue
        corners.append(corner := _corner(figure, pose, _arms(figure, pose, drive)))
        arm, straight = corner.arms[0], len(pose.outline(pose.mechanism.bodies[drive.body])) == 2
        mark, hub = (marks or {}).get(drive.body, CrankMarks()), arm.centre * figure.scale
        if mark.arrow:
            words = figure.lettering(mark.arrow[1], hub, mark.pen.colour if mark.pen else BLACK, size=LABEL)
            corner.arrow = Turn(mark.arrow[0], words, mark.pen)
        elif moves and not drive.by_point:
            words = figure.lettering(rate_words(drive, turning(drive.acceleration)), hub)
            corner.arrow = Turn(drive.speed or drive.acceleration, words, spare=_is_stated(figure))
        if mark.angle and abs(mark.angle[0]) > 1e-9:
            corner.angle = Turn(mark.angle[0], figure.lettering(mark.angle[1], hub))
        if numbers and drive.body in numbers and straight and arm.reach > arm.solid:
            numbered.add(drive.body)
            if arm.reach >= SHORTEST_LINK:
                middle = arm.at(arm.reach / 2) * figure.scale
                ring = figure.lettering(str(numbers[drive.body]), middle, figure.style.grey, True)
                ring = ring._replace(note=phrase("{} is link {}.", drive.body, str(numbers[drive.body])))
                corner.number = ring, Rivals(pose, figure.scale, pose.mechanism.bodies[drive.body])
    for condition in pose.mechanism.stated_pose if angles else ():
        if isinstance(condition, AngleIs):
            figure.tag = (steps or {}).get(condition.body, before)._replace(link=condition.body)
            _add_angle(figure, pose, condition, corners)
    for corner in corners:
        if (corner.angle or corner.arrow or corner.number) and figure.shows(
            corner.arms[0].centre * figure.scale
        ):
            corner.sparing = sparing
            corner.reserve(figure)
            figure.defer(corner.draw)
    figure.tag = before
    return numbered


def _is_stated(figure: Figure) -> bool:
    """Whether the statement is sure to give the angle and the speed."""
    return figure.spell.solved.problem.text is None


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
        words = rate_words(as_sliding(stated), arrow_of(stated.along))
        figure.label_line((tail + head) / 2, head, words, size=SMALL)


def _arms(figure: Figure, pose: Pose, drive: Drive) -> list[Arm]:
    """The directions in which an arrow can cross a driven link: its crank, and all round its disc."""
    body, pivot = pose.mechanism.bodies[drive.body], pose.pivot(drive.body)
    places = [pose.points[point] for point in (*body.points, *filter(None, [body.aims_at]))]
    discs = [disc for disc in pose.mechanism.discs.values() if disc.body == drive.body and disc.radius]
    disc = max(discs, key=lambda each: each.radius, default=None)
    centre = pose.points[pivot] if pivot else pose.centre(disc) if disc else places[0]
    crank = pose.crank(drive.body)
    arm = (pose.points[crank[1]] if crank else max(places, key=lambda place: abs(place - centre))) - centre

    def to_rim(way: complex) -> float:
        if disc is None or abs(throw := (pose.centre(disc) - centre) / way) >= disc.radius:
            return 0.0
        return (
            throw.real + math.sqrt(disc.radius**2 - throw.imag**2) + tooth_depth(figure, disc)
        ) / figure.scale

    hub = centre / figure.scale
    arms = [Arm(hub, cmath.phase(way), reach, False, reach) for way in WAYS if (reach := to_rim(way))]
    if abs(arm) > figure.mm(0.01):
        reach = abs(arm) / figure.scale
        barrel = BARREL * reach * (body.kind == "cylinder")
        arms.insert(0, Arm(hub, cmath.phase(arm), reach, True, to_rim(arm / abs(arm)), barrel=barrel))
    return arms or [Arm(hub, 0.0, 0.0)]


def _corner(figure: Figure, pose: Pose, arms: list[Arm]) -> CrankCorner:
    """With what is at the first arm's pin: a block, and links that lie back along the arm."""
    arm, *others = arms
    pins = [point for point, at in pose.points.items() if abs(at / figure.scale - arm.at(arm.reach)) < 0.01]
    blocks = (pose.frames[s.block].turn for s in pose.mechanism.sliders.values() if s.pin in pins)
    leans = [cmath.phase(-way / cmath.rect(1, arm.along)) for pin in pins for way in pose.arms(pin)]
    return CrankCorner(
        [arm._replace(block=complex(next(blocks, 0))), *others],
        figure.tag,
        leans=[lean for lean in leans if abs(lean) > 1e-6],
    )


def _add_angle(figure: Figure, pose: Pose, condition: AngleIs, corners: list[CrankCorner]) -> None:
    """To the corner that is there already, if the angle ends on its crank."""
    solved, body = figure.spell.solved, pose.mechanism.bodies[condition.body]
    sweep = stated_angle(solved, condition).sweep
    plain = condition.reference == GROUND and not (condition.typed or condition.reference_start)
    if abs(sweep) < 1e-9 or (abs(math.cos(sweep)) < 1e-9 and plain and _is_stated(figure)):
        return  # the statement calls it horizontal or vertical
    centre = pose.points[condition.start or next(iter(body.points))]
    tip = condition.end or (body.ends and body.ends[1])
    reach = abs(pose.points[tip] - centre) / figure.scale if tip else 0.0
    arm = Arm(
        centre / figure.scale, cmath.phase(pose.direction(body.name, condition.start, condition.end)), reach
    )
    for corner in corners:
        crank = corner.arms[0]
        if (
            corner.tag.link == body.name
            and crank.line
            and all(abs(crank.at(r) - arm.at(r)) < 0.01 for r in (0, 50))
        ):
            break
    else:
        corners.insert(0, corner := _corner(figure, pose, [arm]))
    spare = _is_stated(figure) or spells_out(solved.problem.text or "", sweep)
    corner.angle = corner.angle or Turn(sweep, figure.lettering(degrees(abs(sweep)), centre), spare=spare)
