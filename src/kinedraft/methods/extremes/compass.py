"""One stage of a linkage by compass: from its crank, from its output, or where either of them stops.

Each function draws in a `Position` and takes the side of any choice that the compass leaves. Where the
curves miss, the points are NaN.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Span, phrase, sized, turned_from
from kinedraft.board.geometry import cross, dot
from kinedraft.board.marks import RightAngle, Ruled, Swung
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.motion import Frame
from kinedraft.mechanism.recognise import Bar
from kinedraft.mechanism.stages import RodStage, SlotStage, Stage
from kinedraft.methods.chain import Slide
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.records import Space


def span(bar: Bar) -> Span:
    return Span(Name(bar.start), Name(bar.end))


def side_of(space: Space, stage: Stage, frames: Mapping[str, Frame]) -> float:
    """Which way a stage is assembled, as `forward` takes it; near zero where the two ways meet."""
    bodies, size = space.mechanism.bodies, space.mechanism.size

    def place(body: str, point: str) -> complex:
        return frames[body].place(bodies[body].points[point])

    pin, way = place(stage.crank.body, stage.crank.end), frames[stage.output].turn
    if isinstance(stage, SlotStage):
        return dot(way * stage.direction, pin - place(stage.output, stage.pivot)) / size if stage.pivot else 1
    rod = place(stage.output, stage.rod.end) - pin
    return (
        float(cross(place(stage.output, stage.pivot) - pin, rod) / size if stage.pivot else dot(way, rod))
        / size
    )


def forward(at: Position, stage: Stage, side: int) -> None:
    """From the crank's position to the output's."""
    board, crank = at.board, stage.crank
    pin = _carry(at, crank)
    if isinstance(stage, RodStage):
        length = board.given(stage.rod.length)
        arc, radius = board.do(use.CIRCLE, pin, length), sized(span(stage.rod), length, at.method)
        words = "About {} swing an arc of radius {} to cut {} at {}."
        board.say(words, at.name(crank.end), radius, path_words(stage), at.name(stage.rod.end))
        _finish_rod(at, stage, _cut_path(at, stage, arc, side))
    elif stage.pivot is None:
        _slide_yoke(at, stage)
    else:
        offset = board.given(stage.offset)
        slot = board.do(use.TANGENT, at.at(stage.pivot), offset, pin, board.given(side))
        if stage.offset:
            words = "Draw the slot through {}, passing {} from {}."
            board.say(words, at.name(crank.end), Amount(offset, "length"), Name(stage.pivot))
        else:
            board.say("Draw the slot through {} and {}.", Name(stage.pivot), at.name(crank.end))
        _finish_slot(at, stage, slot)


def backward(at: Position, stage: Stage, side: int) -> None:
    """From the position of a pivoted output back to the crank's."""
    board, crank, circle = at.board, stage.crank, crank_circle(at, stage)
    if isinstance(stage, RodStage):
        assert stage.arm is not None
        length = board.given(stage.rod.length)
        arc = board.do(use.CIRCLE, _carry(at, stage.arm), length)
        radius = sized(span(stage.rod), length, at.method)
        pin = board.do(use.CUT_CIRCLE, arc, circle, board.given(side))
        words = "About {} swing an arc of radius {} to cut the circle of {} at {}."
        board.say(words, at.name(stage.rod.end), radius, Name(crank.end), at.name(crank.end))
        board.mark(Swung(arc, pin))
        set_crank(at, crank, pin)
        _aim(at, stage.rod)
        return
    assert stage.pivot is not None
    axis, beside = at.axes[stage.output], board.given(1j * stage.offset * stage.direction)
    start = board.do(use.SET_OFF, at.at(stage.pivot), axis, beside) if stage.offset else at.at(stage.pivot)
    slot = board.do(use.SIGHT, start, axis, board.given(stage.direction))
    set_crank(at, crank, board.do(use.CUT_LINE, circle, slot, board.given(side)))
    board.say(
        "Produce the line of the slot to cut the circle of {} at {}.", Name(crank.end), at.name(crank.end)
    )
    _finish_slot(at, stage, slot)


def stop(at: Position, stage: Stage, kind: int, side: int) -> None:
    """Where the output stands still: crank and rod in line, or the crank square to the slot."""
    if isinstance(stage, RodStage):
        _toggle(at, stage, kind, side)
        return
    board, crank = at.board, stage.crank
    centre, radius = at.at(crank.start), board.given(kind * crank.length)
    if stage.pivot is None:
        way = _slide(at, stage).direction * stage.direction
        slot = board.do(use.SIGHT, centre, at.space.axes[GROUND], board.given(way))
        set_crank(at, crank, board.do(use.LAY_OFF, board.do(use.PERPENDICULAR, centre, slot), radius))
        words = "The yoke stops when {} is square to the slot. Draw {} so."
        board.say(words, span(crank), at.span(crank.start, crank.end))
        _slide_yoke(at, stage)
        return
    pivot, clear = at.at(stage.pivot), board.given(kind * crank.length - stage.offset)
    slot = board.do(use.TANGENT, centre, clear, pivot, board.given(side))
    square = board.do(use.PERPENDICULAR, centre, slot)
    pin = board.do(use.LAY_OFF, square, radius)
    kinds = {at.space.mechanism.bodies[body].kind for body in (stage.middle, stage.output)}
    slotted = "cylinder" if "cylinder" in kinds else "slot"
    board.say(f"The {slotted} stops turning when it is square to {{}}.", span(crank))
    if stage.offset:
        words = (
            "It passes {} from {}, so from there draw a tangent to a circle of radius {} about {}: "
            "the slot is parallel to that. Draw {} square to it."
        )
        sizes = Amount(board.given(stage.offset), "length"), Name(stage.pivot), Amount(clear, "length")
        board.say(words, *sizes, Name(crank.start), at.span(crank.start, crank.end))
        touch = board.do(use.FOOT, centre, slot)
        board.mark(Swung(board.do(use.CIRCLE_THROUGH, centre, touch), touch), Ruled(slot, (touch,)))
    else:
        words = "From {} draw a tangent to the {} of the circle of {}, and drop {} square to it."
        flank = _flank(board[pivot], board[centre], board[pin])
        board.say(words, Name(stage.pivot), flank, Name(crank.end), at.span(crank.start, crank.end))
        board.mark(RightAngle(pin, centre, pivot))
    at.points[crank.end] = pin
    at.axes[crank.body] = board.do(use.SIGHT, centre, square, board.given(cmath.rect(kind, -crank.angle)))
    _finish_slot(at, stage, slot)


def _flank(eye: complex, centre: complex, touch: complex) -> str:
    """Which of the two tangents from a point, as the circle lies on the paper."""
    out = 1j * (centre - eye) * cross(centre - eye, touch - eye)
    if abs(out.real) >= abs(out.imag):
        return "right" if out.real > 0 else "left"
    return "top" if out.imag > 0 else "bottom"


def limit(at: Position, stage: Stage, kind: int, side: int) -> None:
    """Where the crank can go no farther: a dead point of the rest of the stage. A yoke has none."""
    board, crank, circle = at.board, stage.crank, crank_circle(at, stage)
    stuck = phrase("{} can turn no farther when", span(crank))
    if isinstance(stage, RodStage) and stage.arm is None:
        guide, rod = guide_line(at, stage), stage.rod
        beside = board.do(use.SET_OFF, _origin(at, stage), guide, board.given(1j * kind * rod.length))
        parallel = board.do(use.PARALLEL, beside, guide)
        pin = board.do(use.CUT_LINE, circle, parallel, board.given(side))
        set_crank(at, crank, pin)
        words = (
            "{} {} is square to the line of stroke. Draw a parallel to that line, {} from it, "
            "to cut the circle of {} at {}. Drop the perpendicular {}."
        )
        facts = span(rod), span(rod), Name(crank.end), at.name(crank.end), at.span(rod.start, rod.end)
        board.say(words, stuck, *facts)
        board.mark(
            Ruled(board.do(use.SAME_LINE, pin, parallel), (board.do(use.FOOT, at.at(crank.start), parallel),))
        )
        _finish_rod(at, stage, board.do(use.FOOT, pin, guide))
        return
    assert stage.pivot is not None
    pivot = at.at(stage.pivot)
    if isinstance(stage, RodStage):
        assert stage.arm is not None
        radius, stated = _in_line(at, stage.arm, stage.rod, kind)
        board.say("{} {} and {} are in line.", stuck, span(stage.rod), span(stage.arm))
    else:
        radius = board.given(abs(stage.offset))
        stated = Amount(radius, "length")
        board.say("{} {} is as near to {} as the slot allows.", stuck, Name(crank.end), Name(stage.pivot))
    arc = board.do(use.CIRCLE, pivot, radius)
    # The crank's circle goes first: rounding is judged against its radius, and the arc's may be zero.
    pin = board.do(use.CUT_CIRCLE, circle, arc, board.given(-side))
    words = "About {} swing an arc of radius {} to cut the circle of {} at {}."
    board.say(words, Name(stage.pivot), stated, Name(crank.end), at.name(crank.end))
    board.mark(Swung(arc, pin))
    set_crank(at, crank, pin)
    if isinstance(stage, RodStage):
        assert stage.arm is not None
        _finish_rod(at, stage, _lay_off_arm(at, stage.arm, stage.rod, kind, crank.end))
    else:
        radial = board.do(use.JOIN, *((pin, pivot) if stage.offset > 0 else (pivot, pin)))
        board.say("Draw the slot square to {}.", at.span(stage.pivot, crank.end))
        _finish_slot(at, stage, board.do(use.PERPENDICULAR, pin, radial))


def crank_circle(at: Position, stage: Stage) -> Ref:
    return at.board.do(use.CIRCLE, at.at(stage.crank.start), at.board.given(stage.crank.length))


def guide_line(at: Position, stage: Stage) -> Ref:
    way = at.board.given(_slide(at, stage).direction)
    return at.board.do(use.SIGHT, _origin(at, stage), at.space.axes[GROUND], way)


def path_words(stage: RodStage) -> Fact:
    return phrase("the path of {}", Name(stage.rod.end)) if stage.arm else "the line of stroke"


def set_crank(at: Position, crank: Bar, pin: Ref) -> None:
    at.points[crank.end] = pin
    _aim(at, crank)


def _slide(at: Position, stage: Stage) -> Slide:
    return next(slide for slide in at.space.chain.slides if slide.block == stage.output)


def _origin(at: Position, stage: Stage) -> Ref:
    return at.at(_slide(at, stage).origin)


def _aim(at: Position, bar: Bar) -> None:
    board, start = at.board, at.at(bar.start)
    line = board.do(use.JOIN, start, at.at(bar.end))
    at.axes[bar.body] = board.do(use.SIGHT, start, line, board.given(cmath.rect(1, -bar.angle)))


def _carry(at: Position, arm: Bar) -> Ref:
    """The end of an arm of a link whose direction is drawn."""
    board = at.board
    if arm.end not in at.points:
        reach = board.given(cmath.rect(arm.length, arm.angle))
        at.points[arm.end] = board.do(use.SET_OFF, at.at(arm.start), at.axes[arm.body], reach)
        length = sized(at.span(arm.start, arm.end), reach, at.method)
        board.say("Lay off {} {}.", length, _bearing(at, arm))
    return at.points[arm.end]


def _bearing(at: Position, arm: Bar) -> Fact:
    """Which way an arm lies, from a line of its link that is already drawn."""
    shape = at.space.mechanism.bodies[arm.body].points
    drawn = (p for p in shape if p in at.points and p != arm.end and shape[p] != shape[arm.start])
    other = next(drawn, None)
    base = cmath.phase(shape[other] - shape[arm.start]) if other else 0.0
    angle = math.remainder(arm.angle - base, math.tau)
    line: Fact = at.span(arm.start, other) if other else "the link"
    if abs(angle) < 1e-9:
        return phrase("along {}", line)
    if abs(angle) > math.pi - 1e-9:
        return phrase("along {} produced", at.span(other, arm.start)) if other else "back along the link"
    return phrase("at {}", turned_from(line, at.board.given(angle), angle))


def _in_line(at: Position, arm: Bar, rod: Bar, kind: int) -> tuple[Ref, Fact]:
    """How far an arm and a rod reach when stretched out (kind +1) or folded, and the sum in words."""
    longer, shorter = sorted((rod, arm), key=lambda bar: -bar.length)
    reach = at.board.given(longer.length + kind * shorter.length)
    name = phrase("{} + {}" if kind > 0 else "{} − {}", span(longer), span(shorter))
    return reach, sized(name, reach, at.method)


def _lay_off_arm(at: Position, arm: Bar, rod: Bar, kind: int, far: str) -> Ref:
    """The pin between an arm and a rod in line, given the rod's far end."""
    board, behind = at.board, kind < 0 and rod.length > arm.length
    line = board.do(use.JOIN, at.at(arm.start), at.at(far))
    ends = at.span(far, arm.start) if behind else at.span(arm.start, far)
    words = "On {} mark off {} = {}." if kind > 0 else "On {} produced mark off {} = {}."
    board.say(words, ends, at.span(arm.start, arm.end), span(arm))
    return board.do(use.LAY_OFF, line, board.given(-arm.length if behind else arm.length))


def _toggle(at: Position, stage: RodStage, kind: int, side: int) -> None:
    board, crank, rod = at.board, stage.crank, stage.rod
    radius, stated = _in_line(at, crank, rod, kind)
    how = "stretched out in line" if kind > 0 else "folded in line"
    board.say(f"{{}} stops when {{}} and {{}} are {how}.", Name(rod.end), span(crank), span(rod))
    words = "About {} swing an arc of radius {} to cut {} at {}."
    board.say(words, Name(crank.start), stated, path_words(stage), at.name(rod.end))
    end = at.points[rod.end] = _cut_path(at, stage, board.do(use.CIRCLE, at.at(crank.start), radius), side)
    set_crank(at, crank, _lay_off_arm(at, crank, rod, kind, rod.end))
    _finish_rod(at, stage, end)


def _cut_path(at: Position, stage: RodStage, arc: Ref, side: int) -> Ref:
    board = at.board
    if stage.arm is None:
        end = board.do(use.CUT_LINE, arc, guide_line(at, stage), board.given(side))
    else:
        path = board.do(use.CIRCLE, at.at(stage.arm.start), board.given(stage.arm.length))
        end = board.do(use.CUT_CIRCLE, arc, path, board.given(side))
        board.mark(Swung(path, end))
    board.mark(Swung(arc, end))
    return end


def _finish_rod(at: Position, stage: RodStage, end: Ref) -> None:
    at.points[stage.rod.end] = end
    _aim(at, stage.rod)
    if stage.arm is None:
        at.axes[stage.output] = guide_line(at, stage)
    else:
        _aim(at, stage.arm)


def _finish_slot(at: Position, stage: SlotStage, slot: Ref) -> None:
    board, pin = at.board, at.at(stage.crank.end)
    if stage.output not in at.axes:
        at.axes[stage.output] = board.do(use.SIGHT, pin, slot, board.given(1 / stage.direction))
    at.axes[stage.middle] = board.do(use.SIGHT, pin, at.axes[stage.output], board.given(stage.middle_turn))


def _slide_yoke(at: Position, stage: SlotStage) -> None:
    board, guide, own = at.board, guide_line(at, stage), _slide(at, stage).pin
    start = at.at(stage.crank.end)
    words = "Through {} draw the slot, to cross the line of stroke at {}."
    if stage.offset:
        start = board.do(use.SET_OFF, start, guide, board.given(-1j * stage.offset * stage.direction))
        words = "Through {} draw the slot, and from it mark {} on the line of stroke."
    along = board.do(use.SIGHT, start, guide, board.given(stage.direction))
    slot = board.do(use.PARALLEL, start, along)
    at.points[own] = board.do(use.MEET, slot, guide)
    board.say(words, at.name(stage.crank.end), at.name(own))
    _finish_slot(at, stage, slot)
