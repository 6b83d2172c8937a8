"""The linkage of pins and sliders that stands in for the higher pairs at this instant.

Where two profiles slip, a bar joins their centres of curvature; a flat face has its centre at infinity, so
the bar becomes a block. Circles that roll move as involute teeth on them would, and those teeth are
replaced in the same way. Velocities and accelerations are then both kept.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Name, Ref, Span
from kinedraft.board.marks import Dot, RightAngle, Ruled
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import Body, BodyLine, Mechanism, PointIs, Slider
from kinedraft.mechanism.motion import Frame, Frames
from kinedraft.methods.chain import Touch, spare_letters
from kinedraft.methods.records import Space

METHOD = "equivalent"
_PRESSURE_ANGLE = math.radians(20)  # any would do; this is the usual one

Mobility = Callable[[Mechanism, Frames], int]


@frozen
class StandIn:
    """A bar between two points, or a block at `start` that slides on `guide` in the direction `way`."""

    start: str
    end: str | None = None
    guide: str = ""
    way: complex = 0j


@frozen
class Equivalent:
    mechanism: Mechanism
    frames: Frames
    added: tuple[str, ...]  # the bodies that stand in


def construct_equivalent(space: Space, mobility: Mobility) -> Equivalent:
    """`mobility` tells whether other links already keep two rolling circles together."""
    work = _Work(space)
    touches, board = space.chain.touches, space.board
    stand_ins = [work.for_teeth(touch) for touch in touches if touch.contact.rolls]
    needed = {touch.contact.name: work.for_centres(touch) for touch in touches}

    def freedoms() -> int:
        linkage = work.linkage([*stand_ins, *needed.values()])
        return mobility(linkage.mechanism, linkage.frames)

    wanted = freedoms()
    for touch in touches:
        if touch.contact.rolls:
            stand_in = needed.pop(touch.contact.name)
            if freedoms() != wanted:
                needed[touch.contact.name] = stand_in
    for touch in touches:
        if touch.contact.name not in needed:
            continue
        board.begin(METHOD)
        centre, contact = Name(touch.centre), Name(touch.letter)
        if touch.other_centre:
            board.mark(Dot(space.contacts[touch.contact.name][0], contact))
            words = "At {} the centres of curvature are {} and {}, which stay {} apart. Join them by a bar."
            apart = board.do(use.DISTANCE, space.points[touch.centre], space.points[touch.other_centre])
            board.say(words, contact, centre, Name(touch.other_centre), Amount(apart, "length"))
        else:
            words = "At {} one profile is flat, so {} moves parallel to it: pin a sliding block at {}."
            board.say(words, contact, centre, centre)
    board.begin(METHOD)
    board.say("Leave out the discs. What remains has only pins and sliders.")
    if space.mechanism.moves:
        board.say("It moves as the mechanism does, so the velocity diagram gives the velocities of both.")
    return work.linkage([*stand_ins, *needed.values()])


class _Work:
    def __init__(self, space: Space) -> None:
        self.space, self.board, self.frames = space, space.board, space.frames
        self.places = {point: complex(space.board[space.points[point]]) for point in space.mechanism.carriers}
        self.shapes = {name: dict(body.points) for name, body in space.mechanism.bodies.items()}
        self.letters = spare_letters("KLMN", space.chain.letters)

    def fix(self, body: str, point: str, at: Ref) -> str:
        frame = self.frames[body]
        self.places[point] = complex(self.board[at])
        self.shapes[body].setdefault(point, (self.places[point] - frame.origin) / frame.turn)
        return point

    def for_centres(self, touch: Touch) -> StandIn:
        space, contact = self.space, touch.contact
        centre = self.fix(contact.disc.body, touch.centre, space.points[touch.centre])
        if touch.other_centre:
            return StandIn(
                centre, self.fix(contact.against.body, touch.other_centre, space.points[touch.other_centre])
            )
        return StandIn(centre, None, contact.against.body, self.board[space.axes[touch.stand_in]].direction)

    def for_teeth(self, touch: Touch) -> StandIn:
        space, board, contact = self.space, self.board, touch.contact
        at, normal = space.contacts[contact.name]
        board.begin(METHOD)
        action = board.do(use.AT_ANGLE, at, normal, board.given(math.pi / 2 + _PRESSURE_ANGLE))
        board.say(
            "There is no slip at {}, as if involute teeth were in mesh. Through it draw their line of "
            "action, at 20° to the common tangent.",
            Name(touch.letter),
        )
        board.mark(Dot(at, Name(touch.letter)))
        feet = []
        for body, centre in ((contact.disc.body, touch.centre), (contact.against.body, touch.other_centre)):
            if centre is not None:
                foot = board.do(use.FOOT, space.points[centre], action)
                feet.append(self.fix(body, next(self.letters), foot))
                board.say("Drop {} perpendicular to it.", Span(Name(centre), Name(feet[-1])))
                board.mark(Ruled(action, (foot,)), RightAngle(foot, space.points[centre], at))
        if len(feet) == 2:
            board.say("{} and {} are the teeth's centres of curvature: join them by a bar.", *map(Name, feet))
            return StandIn(feet[0], feet[1])
        board.say("{} is the tooth's centre of curvature, and a rack's tooth is flat.", Name(feet[0]))
        board.say("Pin a block there to slide square to the line of action.")
        return StandIn(feet[0], None, contact.against.body, 1j * board[action].direction)

    def linkage(self, stand_ins: list[StandIn]) -> Equivalent:
        mechanism, frames = self.space.mechanism, dict(self.frames)
        bodies = {name: replace(body, points=self.shapes[name]) for name, body in mechanism.bodies.items()}
        sliders, added = dict(mechanism.sliders), []
        for stand_in in stand_ins:
            start, at = stand_in.start, self.places[stand_in.start]
            if stand_in.end:
                span = self.places[stand_in.end] - at
                name, turn = start + stand_in.end, span / abs(span)
                while name in bodies:
                    name += "′"
                bodies[name] = Body(name, "link", {start: 0j, stand_in.end: complex(abs(span))})
            else:
                guide, turn = frames[stand_in.guide], stand_in.way
                count = sum(slider.pin == start for slider in sliders.values())
                way = turn / guide.turn
                track = BodyLine(
                    stand_in.guide, (at - guide.origin) / guide.turn, angle=math.atan2(way.imag, way.real)
                )
                slider = Slider(f"{start} {count + 1}" if count else start, start, track)
                name, sliders[slider.name] = slider.block, slider
                bodies[name] = Body(name, "block", {start: 0j})
            frames[name] = Frame(at, turn)
            added.append(name)
        pose = tuple(
            PointIs(point, at) for point, at in self.places.items() if point not in bodies["ground"].points
        )
        linkage = replace(
            mechanism, bodies=bodies, sliders=sliders, discs={}, contacts=(), pose=pose, near={}, pins={}
        )
        return Equivalent(linkage, frames, tuple(added))
