"""The links of one group drawn apart, each with every force that acts on it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from kinedraft.board.facts import Fact, Name, Ref, phrase
from kinedraft.board.geometry import dot
from kinedraft.mechanism.model import BodyLine
from kinedraft.methods.forces.records import METHOD, Force, FreeBodies, Loads
from kinedraft.methods.forces.working import links_named
from kinedraft.page.bounds import around
from kinedraft.page.items import UNTAGGED, Pen, Tag
from kinedraft.sheets.drawing.figure import Figure
from kinedraft.sheets.forces.arrows import ARROW, ForceInker, pointing_of, scale_for
from kinedraft.sheets.linkage import symbols, tracks
from kinedraft.sheets.linkage.pose import Pose
from kinedraft.sheets.linkage.symbols import BLOCK
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import LEAST_SIDE, Diagram, SheetContext
from kinedraft.sheets.text.rich import Piece
from kinedraft.units.scales import round_scales

_LARGEST = 105.0  # millimetres, for the longest of the links
_LONE = 60.0  # where there is less to draw, or it shares another group's page
_TRIES = 10
_WHEEL = 70.0  # whose arrows may all lie inside its rim
_SMALLEST = 25.0
_ROOM = 145 + 150j
_PAGE = 198 + 160j  # for a figure with no polygon to share its page
_QUARTER = 105 + 85j  # for one of several on a page, whose outlines can interlock
_SHARING = (196 + 62j, 196 + 85j, 110 + 140j)  # under a flat space diagram, under a deeper one, or beside it
FEW_ARMS = 3
_MANY_ARMS = 6
_BETWEEN = 0.85  # of the room, at an in-between scale: it is not worth parting the figure from its polygon
# A draughtsman enlarges at 1.5:1, never at 1.667:1.
_AS_RATIOS = {8e-4: 1e-3 / 1.5, 6e-4: 1e-3 / 1.5, 3e-4: 1e-3 / 3, 1.5e-4: 1e-3 / 6}
_GAP = 5.0
_TRACK = 10.0  # that a slot or a lever is drawn past its block
_FARTHEST = 1.5  # sizes of the group, that an Assur point may lie outside it and be shown


def free_body_diagrams(
    context: SheetContext, loads: Loads, group: FreeBodies, number: int, own_page: bool
) -> list[Diagram]:
    """Many arms about an Assur point cannot be told apart, so then each link has a figure for its own."""
    space, view = context.solved.space, f"{METHOD}-bodies-{number}"
    point = group.meetings[0] if group.together and len(group.meetings) == 1 else None
    crowded = point is not None and len(group.arms) > _MANY_ARMS
    drawing = _FreeBodyDrawing(context, loads, group, _PAGE if own_page else None)
    whole = not drawing.clusters[1:] and (group.together or not group.bodies[1:])
    title = phrase("Free body: {}" if whole else "Free bodies: {}", links_named(space, group.bodies))
    if not (point and crowded and drawing.shows(point.at)):
        return [_diagram(context, drawing, view, title)]
    drawing = _FreeBodyDrawing(context, loads, replace(group, arms=[]), _PAGE)
    diagrams = [_diagram(context, drawing, view, title)]
    for body in sorted({arm.body for arm in group.arms}, key=space.chain.numbers.__getitem__):
        part = replace(
            group,
            bodies=(body,),
            forces=[(f, by) for f, by in group.forces if f.body == body and by not in group.bodies],
            arms=[arm for arm in group.arms if arm.body == body],
            meetings=[point._replace(body=body, starts=())],
            together={},
        )
        drawing = _FreeBodyDrawing(context, loads, part, _QUARTER, [complex(space.board[point.at])])
        title = phrase("Arms about {}: {}", point.name, links_named(space, [body]))
        diagrams.append(replace(_diagram(context, drawing, f"{view}-{len(diagrams)}", title), note=""))
    return diagrams


def compact_free_bodies(context: SheetContext, loads: Loads, group: FreeBodies) -> Iterator[Diagram]:
    """The first group's, in shapes that may fit by the space diagram; none that is too small to measure."""
    title = phrase("Free bodies: {}", links_named(context.solved.space, group.bodies))
    for room in _SHARING:
        drawing = _FreeBodyDrawing(context, loads, group, room)
        measured = group.arms or group.meetings
        if drawing.clusters[1:] and not (measured and drawing.side < LEAST_SIDE * drawing.scale):
            yield _diagram(context, drawing, f"{METHOD}-bodies-1", title)


def _diagram(context: SheetContext, drawing: _FreeBodyDrawing, view: str, title: Fact) -> Diagram:
    meetings = drawing.group.meetings
    far = [phrase("{} lies too far off to show.", m.name) for m in meetings if not drawing.shows(m.at)]
    note = context.spell.sentences(["Arrows are not to scale.", *far])
    extent = [
        place + drawing.shifts[cluster] for cluster in drawing.clusters for place in drawing.places(cluster)
    ]
    to_scale = drawing.side > 0
    return Diagram(
        view, title, drawing.draw, extent, scale=drawing.scale, to_scale=to_scale, least=0.0, note=note
    )


class _FreeBodyDrawing:
    def __init__(
        self,
        context: SheetContext,
        loads: Loads,
        group: FreeBodies,
        fills: complex | None = None,
        shown: Iterable[complex] = (),
    ) -> None:
        """It is as large as the room that it `fills` allows. The points `shown` are never too far off."""
        solved = context.solved
        self.group, self.board, self.mechanism = group, solved.board, solved.mechanism
        self.numbers, self.frames = solved.space.chain.numbers, solved.space.frames
        self.pose = Pose(self.mechanism, self.frames)
        self.clusters = self._clusters()
        self.centres = {each.body: self.pose.points[each.centre] for each in loads.inertia if each.offset}
        box = around([*shown, *(place for body in group.bodies for place in self._own_places(body))])
        self._room = box.grown(_FARTHEST * max(box.width, box.height))
        boxes = [around(self.places(cluster)) for cluster in self.clusters]
        self.side = max(max(box.width, box.height) for box in boxes)
        if self.side < 1e-9 * self.mechanism.size:
            self.side = 0.0
        largest = _LARGEST if group.polygons and (group.arms or group.meetings) else _LONE
        room = self.room = fills or (_ROOM if group.polygons or not group.arms[FEW_ARMS:] else _PAGE)
        if group.together:
            largest = room.imag - 2 * ARROW
        first = round_scale((self.side or self.mechanism.size) / largest)
        if self.side and any(disc.body in group.bodies for disc in self.mechanism.discs.values()):
            first = scale_for(self.side, max(largest, _WHEEL))
        elif group.arms and not group.polygons and 0 < self.side < LEAST_SIDE * first:
            first = scale_for(self.side, largest)
        if room not in (_ROOM, *_SHARING) and self.side:
            first = next(round_scales(self.side / room.imag, True))
        # Arms are measured on it, so an in-between scale is better than one half as large.
        scales = dict.fromkeys([first, *islice(round_scales(first, bool(group.arms)), _TRIES)])
        for scale in (_AS_RATIOS.get(each, each) for each in scales):
            self.scale = scale
            self.shifts = self._spread()
            box = around(place + shift for part, shift in self.shifts.items() for place in self._reach(part))
            most = room * scale * (_BETWEEN if group.polygons and round_scale(scale) != scale else 1.0)
            if box.width <= most.real and box.height <= most.imag:
                break
            if self.side < _SMALLEST * self.scale:
                break

    def _clusters(self) -> list[tuple[str, ...]]:
        """A cylinder stays in one piece, as do links whose moments are taken together."""
        bodies = self.mechanism.bodies
        clusters: list[tuple[str, ...]] = [(body,) for body in self.group.bodies]
        rams = [
            (s.guide, s.block) for s in self.mechanism.sliders.values() if bodies[s.guide].kind == "cylinder"
        ]
        for members in (*rams, *self.group.together.values()):
            joined = tuple(body for cluster in clusters if set(cluster) & set(members) for body in cluster)
            if joined:
                clusters = [joined, *(cluster for cluster in clusters if not set(cluster) & set(joined))]
        return sorted(clusters, key=lambda cluster: self.group.bodies.index(cluster[0]))

    def shows(self, point: Ref) -> bool:
        return around([*self._room.corners, complex(self.board[point])]) == self._room

    def _forces(self, cluster: tuple[str, ...]) -> list[Force]:
        return [force for force, by in self.group.forces if force.body in cluster and by not in cluster]

    def _own_places(self, body: str) -> list[complex]:
        pose, discs = self.pose, [disc for disc in self.mechanism.discs.values() if disc.body == body]
        own = self.mechanism.bodies[body]
        places = [pose.points[point] for point in own.points] or pose.outline(own)
        places += [pose.centre(disc) + disc.radius * way for disc in discs for way in (1, 1j, -1, -1j)]
        return places + [
            complex(self.board[force.at]) for force, _ in self.group.forces if force.body == body
        ]

    def places(self, cluster: tuple[str, ...]) -> list[complex]:
        refs = [arm.foot for arm in self.group.arms if arm.body in cluster and self.shows(arm.centre)]
        refs += [m.at for m in self.group.meetings if m.body in cluster and self.shows(m.at)]
        return [place for body in cluster for place in self._own_places(body)] + [
            complex(self.board[r]) for r in refs
        ]

    def _spread(self) -> dict[tuple[str, ...], complex]:
        """Each is moved just clear of those before it: the way that it lies, unless that wastes room."""
        shifts: dict[tuple[str, ...], complex] = {}
        taken: list[complex] = []
        for cluster in self.clusters:
            own = self._reach(cluster)
            lies = sum(own) / len(own) - sum(taken) / len(taken) if taken else 0j
            ways = (cmath.rect(1, turn * math.tau / 16) for turn in range(16))
            moves = [
                way * max(_extreme(taken, way) + _extreme(own, -way) + _GAP * self.scale, 0.0) for way in ways
            ]
            shifts[cluster] = (
                min(moves, key=partial(_waste, taken, own, lies, self.room * self.scale)) if taken else 0j
            )
            taken += [place + shifts[cluster] for place in own]
        return shifts

    def _reach(self, cluster: tuple[str, ...]) -> list[complex]:
        """Its points, with the room that its symbols, arrows and their labels may take."""
        places = self.places(cluster)
        middle, reach = sum(places) / len(places), []
        for force in self._forces(cluster):
            at = complex(self.board[force.at])
            way = pointing_of(self.board, force) if force.line else 1j
            outwards = dot(way, at - middle) / self.scale
            sides = (
                [way * math.copysign(1, outwards)]
                if abs(outwards) > 0.7 * abs(at - middle) / self.scale > 1
                else [way, -way]
            )
            reach += [at + side * (ARROW + 7) * self.scale for side in sides]
        for slider in self.mechanism.sliders.values():
            if slider.guide in cluster:
                track = self.frames[slider.block].turn * _TRACK * self.scale
                reach += [self.pose.points[slider.pin] + way for way in (track, -track)]
        return [place + 4 * self.scale * way for place in places + reach for way in (1, 1j, -1, -1j)]

    def draw(self, figure: Figure) -> None:
        board, inker = self.board, ForceInker(figure, self.board, METHOD)
        shifts = {body: shift for cluster, shift in self.shifts.items() for body in cluster}
        for body, shift in shifts.items():
            figure.tag = Tag(METHOD, self.group.step, link=body)
            self._body(figure, body, shift)
        figure.sink_shading()
        inker.arms((arm, shifts[arm.body]) for arm in self.group.arms if self.shows(arm.centre))
        for meeting in self.group.meetings:
            figure.tag, shift = Tag(METHOD, meeting.step), shifts[meeting.body]
            for start in meeting.starts if self.shows(meeting.at) else ():
                inker.produce(complex(board[start]) + shift, complex(board[meeting.at]) + shift)
            if self.shows(meeting.at):
                figure.dot(complex(board[meeting.at]) + shift, meeting.name)
        for cluster, shift in self.shifts.items():
            places = [place for body in cluster for place in self._own_places(body)]
            for force in sorted(self._forces(cluster), key=lambda force: force.line is None):
                if force.role == "inertia" and force.body in self.centres:
                    ends = self.centres[force.body] + shift, complex(board[force.at]) + shift
                    figure.tag = Tag(METHOD, self.group.step)
                    figure.line(ends, figure.style.trial)
                # A load that is worked out earlier appears with its body.
                drawn = force._replace(step=max(force.step, self.group.step))
                inker.on_body(self.pose, drawn, force.symbol, shift, sum(places) / len(places) + shift)
        figure.tag = UNTAGGED

    def _body(self, figure: Figure, name: str, shift: complex) -> None:
        mechanism, style = self.mechanism, figure.style
        pose = Pose(mechanism, {each: f._replace(origin=f.origin + shift) for each, f in self.frames.items()})
        body, thin = mechanism.bodies[name], style.link._replace(width=0.5)
        corners = pose.outline(body)
        first = pose.points[next(iter(body.points))] if body.points else corners[0]
        for disc in sorted(mechanism.discs.values(), key=lambda disc: -disc.radius):
            if disc.body == name:
                tracks.wheel(figure, pose, disc, style.link, True)
        if len(corners) > 2 and style.tint:
            figure.line(corners, Pen("link"), True, style.tint, solid=False)
        if len(corners) > 1:
            figure.line(corners, style.link, len(corners) > 2)
        boxed = False
        for slider in mechanism.sliders.values():
            ram = mechanism.bodies[slider.guide].kind == "cylinder"
            if slider.guide == name and ram:
                symbols.cylinder(figure, first, pose.points[slider.pin], style.link, True)
            elif slider.guide == name:
                tracks.moving_track(figure, pose, slider, style.link)
            elif slider.block == name and not ram:
                boxed = True
                symbols.box(figure, first, complex(pose.frames[name].turn), BLOCK, thin, style.shade)
        for contact in mechanism.contacts:
            if contact.against.body == name and isinstance(contact.against, BodyLine) and body.points:
                tracks.face(figure, pose, contact, style.link, False)
        letters = {name: pose.points[name] for name in body.points}
        letters |= {s.pin: pose.points[s.pin] for s in mechanism.sliders.values() if s.guide == name}
        for point, at in letters.items():
            pinned = point in body.points and len(mechanism.carriers[point]) > 1
            figure.dot(at, Name(point), pin=pinned, clear=BLOCK.imag if boxed and at == first else 0.0)
        for at, letter in self.group.touching.get(name, ()):
            figure.dot(complex(self.board[at]) + shift, letter)
        number, far = (
            (Piece(str(self.numbers[name])),),
            max(letters.values() or corners, key=lambda at: abs(at - first)),
        )
        for slider in mechanism.sliders.values():
            if mechanism.bodies[slider.guide].kind == "cylinder" and name in (slider.guide, slider.block):
                # Each number stands by its own end: the barrel's, or the rod's.
                foot = pose.points[next(iter(mechanism.bodies[slider.guide].points))]
                far = first + 0.4 * (foot + pose.points[slider.pin] - 2 * first)
        if boxed or far == first:
            figure.label(first, number, colour=style.grey, clear=BLOCK.imag + 1.0, ringed=True)
        else:
            figure.label_line(first, far, number, size=2.5, colour=style.grey, ringed=True)


def _extreme(places: Iterable[complex], way: complex) -> float:
    return max((float(dot(place, way)) for place in places), default=0.0)


def _waste(taken: list[complex], own: list[complex], lies: complex, room: complex, move: complex) -> float:
    box = around([*taken, *(place + move for place in own)])
    astray = abs(cmath.phase(move / lies)) if move and lies else 0.0
    too_large = box.width > room.real or box.height > room.imag
    return (max(box.width, box.height) + 0.5 * min(box.width, box.height)) * (1 + 0.15 * astray + too_large)
