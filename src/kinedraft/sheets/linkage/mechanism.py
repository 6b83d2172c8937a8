"""Drawing a mechanism in any position."""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping, Sequence
from typing import Literal

from kinedraft.board.facts import Name
from kinedraft.mechanism.model import GROUND, AngleIs, Body, BodyLine, Mechanism
from kinedraft.mechanism.motion import Frames
from kinedraft.mechanism.roles import racks
from kinedraft.mechanism.topology import link_numbers, roller_and_cam
from kinedraft.page.items import BLACK, WHITE, Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.linkage import gears, symbols, tracks
from kinedraft.sheets.linkage.bridges import bridged
from kinedraft.sheets.linkage.drives import CrankMarks, draw_crank_circles, draw_drives
from kinedraft.sheets.linkage.measures import WITH_LINKS, Dimensions, draw_dimensions, wheel_notes
from kinedraft.sheets.linkage.numbers import Numbering, Parts
from kinedraft.sheets.linkage.places import WAYS
from kinedraft.sheets.linkage.pose import Pose, bent_arms
from kinedraft.sheets.linkage.symbols import BLOCK, HATCH, PIVOT
from kinedraft.sheets.text.angles import stated_angle
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import Piece

Look = Literal["full", "light", "phantom"]

# The ways from a pivot to its ground, each with a cost. A slanting one is for a lever that runs both ways.
_STANDS = {-1j: 0.0, 1j: 1.2, -1 + 0j: 1.8, 1 + 0j: 1.8, WAYS[10]: 2.8, WAYS[14]: 2.8}
_WEB = 3.6  # millimetres along each arm
_OPEN = 2.0  # radians between the arms


def mechanism_places(mechanism: Mechanism, frames: Frames) -> list[complex]:
    """Points that span the mechanism, for a diagram's extent."""
    pose = Pose(mechanism, frames)
    rims = [
        pose.centre(disc) + disc.radius * way for disc in mechanism.discs.values() for way in (1, 1j, -1, -1j)
    ]
    return [*pose.points.values(), *rims, *tracks.origin(mechanism), *tracks.slot_ends(pose)]


def draw_mechanism(
    figure: Figure,
    mechanism: Mechanism,
    frames: Frames,
    look: Look = "full",
    *,
    names: bool | None = None,
    numbers: bool | Mapping[str, int] | None = None,
    drive: bool | None = None,
    angles: bool = False,
    ground: bool | None = None,
    paths: bool = True,
    dimensions: Dimensions | None = None,
    suffix: str = "",
    steps: Mapping[str, Tag] | None = None,
    called: Mapping[str, Words] | None = None,
    sparing: bool = False,
    crowded: bool = False,
    marks: Mapping[str, CrankMarks] | None = None,
) -> None:
    """Names, link numbers, the drive and the ground are drawn by default only in the full look.

    Without `paths` the drive has no crank circle. If `crowded`, it has only a narrow one.
    With `angles` it has its angle, even without dimensions.
    `suffix` follows the name of each moving point; `steps` gives the tag of each body and point.
    `called` has fuller labels for the pins of any blocks, which are used if there is room.
    If `sparing`, the number of a crank or of the frame is left out where it has no clear place.
    `marks` has what to show at a driven link in place of its stated angle or its speed.
    """
    full, before = look == "full", figure.tag
    drawing = _Drawing(figure, Pose(mechanism, frames), look, full if ground is None else ground, steps or {})
    driving = full if drive is None else drive
    driven = max((drawing.steps.get(each.body, before) for each in mechanism.drives), default=before)
    drawing.wheels_and_plates()
    if driving and paths:
        figure.tag = driven
        draw_crank_circles(figure, drawing.pose, crowded)
    drawing.blocks()
    drawing.links()
    drawing.pivots()
    drawing.points(full if names is None else names, suffix)
    figure.tag = before
    if not isinstance(numbers, Mapping):
        numbers = link_numbers(mechanism) if (full if numbers is None else numbers) else {}
    numbered = set[str]()
    if driving:
        figure.tag = driven
        numbered = draw_drives(
            figure, drawing.pose, angles or bool(dimensions), numbers, steps, sparing, marks
        )
    numbering = Numbering(
        figure,
        drawing.pose,
        Parts(drawing.stands, drawing.seats, drawing.pistons, drawing.racks, drawing.teeth),
        sparing,
    )
    for body in mechanism.bodies.values():
        if body.name in numbers.keys() - numbered and (body.kind != "ground" or drawing.ground):
            drawing.begin(body.name)
            numbering.add(body, numbers[body.name])
    for slider in drawing.sliders:
        if called and slider.pin in called and slider.guide != GROUND:
            numbering.name_in_full(slider, called[slider.pin])
    figure.tag = before
    for disc, words in wheel_notes(mechanism, dimensions in WITH_LINKS).items() if dimensions else ():
        numbering.name_wheel(disc, words)
    figure.defer(numbering.draw)
    if dimensions:
        draw_dimensions(figure, drawing.pose, drawing.stands, steps or {}, dimensions)


class _Drawing:
    def __init__(
        self, figure: Figure, pose: Pose, look: Look, ground: bool, steps: Mapping[str, Tag]
    ) -> None:
        style = figure.style
        self.figure, self.pose, self.mechanism, self.steps = figure, pose, pose.mechanism, steps
        self.full, self.ground, self.tag = look == "full", ground, figure.tag
        self.pen: Pen = {"full": style.link, "light": style.light, "phantom": style.phantom}[look]
        self.moving = [body for body in self.mechanism.bodies.values() if body.kind != "ground"]
        self.bent = {body.name: arms for body in self.moving if (arms := pose.bent(body))}
        self.outlines = {body.name: pose.outline(body) for body in self.moving if body.name not in self.bent}
        self.teeth = gears.tooth_angles(pose)
        self.stands: dict[str, complex] = {}  # from each fixed pivot to its ground, on paper
        rams = {(body.name, body.aims_at) for body in self.moving if body.kind == "cylinder"}
        self.pistons = {s.block: s for s in self.mechanism.sliders.values() if (s.guide, s.pin) in rams}
        self.racks = {slider.block for slider in racks(self.mechanism).values()}
        self.sliders = [
            s for s in self.mechanism.sliders.values() if s.block not in (*self.pistons, *self.racks)
        ]
        self.seats = {s.block: tracks.block_place(figure, pose, s) for s in self.sliders}

    def begin(self, body: str) -> None:
        self.figure.tag = self.steps.get(body, self.tag)._replace(link=body)

    def wheels_and_plates(self) -> None:
        figure, pose = self.figure, self.pose
        for disc in sorted(self.mechanism.discs.values(), key=lambda disc: -disc.radius):
            if disc.body != GROUND or self.ground:
                self.begin(disc.body)
                if gears.shows_teeth(figure, disc):
                    annulus = tracks.is_annulus(pose, disc)
                    gears.gear(figure, pose, disc, self.teeth[disc.name], annulus, self.pen, self.full)
                else:
                    tracks.wheel(figure, pose, disc, self.pen, self.full)
        for name, corners in self.outlines.items():
            if len(corners) > 2 and self.full and figure.style.tint:
                self.begin(name)
                figure.line(corners, Pen("link"), True, figure.style.tint, solid=False)

    def blocks(self) -> None:
        figure, pose = self.figure, self.pose
        pen = self.pen._replace(width=min(self.pen.width, 0.5))
        for slider in self.sliders:
            if slider.guide == GROUND and self.ground:
                self.begin(GROUND)
                tracks.fixed_guide(figure, pose, slider)
        for slider in sorted(self.sliders, key=lambda slider: slider.guide != GROUND):
            self.begin(slider.block)
            way = complex(pose.frames[slider.block].turn)
            pin, at = pose.points[slider.pin], self.seats[slider.block]
            if at != pin:
                figure.line((tracks.stem_root(figure, pose, slider), at), self.pen)
            symbols.box(
                figure,
                at,
                way,
                tracks.block_half(self.mechanism, slider),
                pen,
                figure.style.shade * self.full,
            )

    def links(self) -> None:
        figure, pose = self.figure, self.pose
        for body in self.moving:
            self.begin(body.name)
            if body.name in self.bent:
                self._bent_lever(body)
            elif body.kind == "belt":
                gears.belt(figure, pose, body.name, self.pen)
            elif body.kind == "wheel":
                hub, *others = (pose.points[point] for point in body.points)
                for at in others:
                    figure.line((hub, at), self.pen._replace(width=min(self.pen.width, 0.35)))
            elif len(corners := self.outlines[body.name]) > 1:
                self._bars(body, corners, len(corners) > 2)
            if body.kind == "cylinder" and body.aims_at:
                foot = pose.points[next(iter(body.points))]
                symbols.cylinder(figure, foot, pose.points[body.aims_at], self.pen, self.full)
                # Its foot may have two letters.
                figure.reserve([foot + math.copysign(figure.mm(11), (foot - pose.middle).real)])
        for slider in self.sliders:
            if slider.guide != GROUND:
                self.begin(slider.guide)
                tracks.moving_track(figure, pose, slider, self.pen)
        for contact in self.mechanism.contacts:
            self.begin(contact.against.body)
            toothed = gears.shows_teeth(figure, contact.disc)
            if contact.against.body in self.mechanism.belts:
                continue
            if isinstance(contact.against, BodyLine) and toothed:
                if self.ground or contact.against.body != GROUND:
                    gears.rack(figure, pose, contact, self.teeth[contact.disc.name], self.pen, self.ground)
            elif contact.name in racks(self.mechanism):
                gears.plain_rack(figure, pose, contact, self.pen, self.full, self.ground)
            elif isinstance(contact.against, BodyLine):
                tracks.face(figure, pose, contact, self.pen, self.ground)
            elif contact.rolls and self.full and not (toothed or roller_and_cam(self.mechanism, contact)):
                tracks.mesh(figure, pose, contact)

    def _bars(self, body: Body, corners: Sequence[complex], closed: bool = False) -> None:
        if self.full:
            path = bridged(self.figure, self.pose, body.name, [*corners, *corners[:closed]])
            corners = path[: len(path) - closed]
        self.figure.line(corners, self.pen, closed)

    def _bent_lever(self, body: Body) -> None:
        """A web in each elbow shows that its arms are one piece."""
        figure, pose = self.figure, self.pose
        for arm in self.bent[body.name]:
            self._bars(body, arm)
        for placement in bent_arms(self.mechanism, body) if self.full else ():
            elbow, reach = (
                pose.points[placement.start],
                pose.points[placement.point] - pose.points[placement.start],
            )
            start = pose.direction(body.name, placement.start, placement.end)
            bend, side = cmath.phase(reach / start), min(figure.mm(_WEB), 0.4 * abs(reach))
            turns = [0.0, bend]
            if abs(bend) > _OPEN:
                # A triangle would be too thin to see, so it is a boss on the upper side.
                if (start * cmath.rect(1, bend / 2)).imag < 0:
                    bend -= math.copysign(math.tau, bend)
                turns, side = [bend * k / 10 for k in range(11)], 0.62 * side
            web = [elbow, *(elbow + start * cmath.rect(side, turn) for turn in turns)]
            figure.line(web, Pen("link"), True, self.pen.colour)

    def pivots(self) -> None:
        self.figure.tag = self.tag
        blocks = {slider.pin for slider in self.sliders}
        for point in self.mechanism.ground.points if self.ground else ():
            if len(self.mechanism.carriers[point]) > 1:
                at, height = self.pose.points[point], PIVOT + 3.0 * (point in blocks)
                way = self._clearest(point, height)
                self.stands[point] = way * height
                symbols.pivot(self.figure, at, way, height)
        # Two guides need no origin, since the statement measures from where they meet.
        met = sum(slider.guide == GROUND for slider in self.sliders) == 2
        for at in tracks.origin(self.mechanism) if self.ground and self.full and not met else ():
            self.figure.label(at, "origin", colour=self.figure.style.grey, clear=1.0)

    def _clearest(self, point: str, height: float) -> complex:
        """Downwards, unless a link lies there."""
        costs = self._stand_costs(point, height, [-1j])
        if costs[-1j] > 1:
            costs |= self._stand_costs(point, height, list(_STANDS)[1:])
        return min(costs, key=costs.__getitem__)

    def _stand_costs(self, point: str, height: float, ways: list[complex]) -> dict[complex, float]:
        at, mm = self.pose.points[point], self.figure.mm(1)
        # Down the bracket, along the ground, and a little round that.
        foot = complex(height + 0.4, 4.6)
        tests = [(1.8, height, 0.8), *((foot, foot.conjugate(), HATCH + more) for more in (0.0, 1.2))]
        stretches = [(at + way * mm * a, at + way * mm * b, reach) for way in ways for a, b, reach in tests]
        met = iter(self.figure.crossings_of(stretches, thin=0.0))
        # A crank needs room on both sides, for its angle and its arrow.
        driven = any(self.pose.pivot(drive.body) == point for drive in self.mechanism.drives)
        arms = self.pose.arms(point) if driven else []
        datums = self._datums(point) if driven else []
        return {
            way: _STANDS[way]
            + 4 * any((datum / way).real > 0.8 for datum in datums)
            + sum(weight * min(next(met), 1) for weight in (3, 3, 1))
            + 1.5 * any((arm / way).real > 0.3 for arm in arms)
            for way in ways
        }

    def _datums(self, pivot: str) -> list[complex]:
        """The directions that the angle of a crank on this pivot is measured from."""
        solved, stated = self.figure.spell.solved, self.mechanism.stated_pose
        angles = (each for each in stated if isinstance(each, AngleIs) and each.body in self.mechanism.bodies)
        if any(
            self.pose.frames[body] != frame
            for body, frame in solved.space.frames.items()
            if body in self.pose.frames
        ):
            return []  # the angle is shown only at the stated instant
        return [
            self.pose.direction(angle.body, angle.start, angle.end) / cmath.rect(1, sweep)
            for angle in angles
            if self.pose.pivot(angle.body) == pivot and abs(sweep := stated_angle(solved, angle).sweep) > 1e-9
        ]

    def points(self, named: bool, suffix: str) -> None:
        figure, fixed = self.figure, self.mechanism.ground.points
        blocks = {s.pin for s in self.sliders if self.seats[s.block] == self.pose.points[s.pin]}
        for point, bodies in self.mechanism.carriers.items():
            pinned = len(bodies) > 1
            if (point in fixed and not self.ground) or not (pinned or named):
                continue
            figure.tag, at = self.steps.get(point, self.tag), self.pose.points[point]
            name = figure.spell.rich(Name(point))
            if suffix and point not in fixed:
                name += (Piece("", sub=(Piece(suffix),)) if suffix.isdigit() else Piece(suffix),)
            if self.full or named:
                clear, own = BLOCK.imag * (point in blocks), point * (self.full and not suffix)
                colour = BLACK if self.full else self.pen.colour
                figure.dot(at, name if named else None, own, pin=pinned, clear=clear, colour=colour)
            elif figure.shows(at):
                figure.circle(at, figure.mm(0.7), self.pen._replace(dash=()), WHITE)
