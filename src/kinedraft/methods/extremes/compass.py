"""One subchain of a linkage by compass: from its crank, from its output, or where either of them stops.

Each function draws in a `Position` and takes the side of any choice that the compass leaves. Where the
curves miss, the points are NaN.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Mapping

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Span, phrase, sized, turned_from
from kinedraft.board.geometry import cross, dot, foot
from kinedraft.board.marks import RightAngle, Ruled, Swung
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.motion import Frame
from kinedraft.mechanism.recognise import Bar
from kinedraft.mechanism.subchains import RodSubchain, SlotSubchain, Subchain
from kinedraft.methods.assembly.branches import along_line, beside_line, way_words
from kinedraft.methods.chain import Slide
from kinedraft.methods.extremes.position import Position
from kinedraft.methods.records import Space


def span(bar: Bar) -> Span:
    return Span(Name(bar.start), Name(bar.end))


def side_of(space: Space, subchain: Subchain, frames: Mapping[str, Frame]) -> float:
    """Which way a subchain is assembled, as `forward` takes it; near zero where the two ways meet."""
    bodies, size = space.mechanism.bodies, space.mechanism.size

    def place(body: str, point: str) -> complex:
        return frames[body].place(bodies[body].points[point])

    pin, way = place(subchain.crank.body, subchain.crank.end), frames[subchain.output].turn
    if isinstance(subchain, SlotSubchain):
        return (
            dot(way * subchain.direction, pin - place(subchain.output, subchain.pivot)) / size
            if subchain.pivot
            else 1
        )
    rod = place(subchain.output, subchain.rod.end) - pin
    return (
        float(
            cross(place(subchain.output, subchain.pivot) - pin, rod) / size
            if subchain.pivot
            else dot(way, rod)
        )
        / size
    )


def forward(at: Position, subchain: Subchain, side: int) -> None:
    """From the crank's position to the output's."""
    board, crank = at.board, subchain.crank
    pin = _carry(at, crank)
    if isinstance(subchain, RodSubchain):
        length = board.given(subchain.rod.length)
        arc, radius = board.do(use.CIRCLE, pin, length), sized(span(subchain.rod), length, at.method)
        _finish_rod(at, subchain, _cut_path(at, subchain, crank.end, (arc, radius), side))
    elif subchain.pivot is None:
        _slide_yoke(at, subchain)
    else:
        offset = board.given(subchain.offset)
        slot = board.do(use.TANGENT, at.at(subchain.pivot), offset, pin, board.given(side))
        if subchain.offset:
            words = "Draw the slot through {}, passing {} from {}."
            board.say(words, at.name(crank.end), Amount(offset, "length"), Name(subchain.pivot))
        else:
            board.say("Draw the slot through {} and {}.", Name(subchain.pivot), at.name(crank.end))
        _finish_slot(at, subchain, slot)


def backward(at: Position, subchain: Subchain, side: int) -> None:
    """From the position of a pivoted output back to the crank's."""
    board, crank, circle = at.board, subchain.crank, crank_circle(at, subchain)
    if isinstance(subchain, RodSubchain):
        assert subchain.arm is not None
        length = board.given(subchain.rod.length)
        arc = board.do(use.CIRCLE, _carry(at, subchain.arm), length)
        radius = sized(span(subchain.rod), length, at.method)
        pin = board.do(use.CUT_CIRCLE, arc, circle, board.given(side))
        _say_cuts_crank_circle(at, crank, subchain.rod.end, radius, pin)
        board.mark(Swung(arc, pin))
        set_crank(at, crank, pin)
        _aim(at, subchain.rod)
        return
    assert subchain.pivot is not None
    axis, beside = at.axes[subchain.output], board.given(1j * subchain.offset * subchain.direction)
    start = (
        board.do(use.SET_OFF, at.at(subchain.pivot), axis, beside)
        if subchain.offset
        else at.at(subchain.pivot)
    )
    slot = board.do(use.SIGHT, start, axis, board.given(subchain.direction))
    set_crank(at, crank, board.do(use.CUT_LINE, circle, slot, board.given(side)))
    where = _along(at, crank.start, at.at(crank.end), slot)
    board.say(
        "Produce the line of the slot to cut the crank circle at {}, {}.",
        at.name(crank.end),
        where,
    )
    _finish_slot(at, subchain, slot)


def stop(at: Position, subchain: Subchain, kind: int, side: int) -> None:
    """Where the output stands still: crank and rod in line, or the crank square to the slot."""
    if isinstance(subchain, RodSubchain):
        _toggle(at, subchain, kind, side)
        return
    board, crank = at.board, subchain.crank
    centre, radius = at.at(crank.start), board.given(kind * crank.length)
    if subchain.pivot is None:
        way = _slide(at, subchain).direction * subchain.direction
        slot = board.do(use.SIGHT, centre, at.space.axes[GROUND], board.given(way))
        set_crank(at, crank, board.do(use.LAY_OFF, board.do(use.PERPENDICULAR, centre, slot), radius))
        where = way_words(board[at.at(crank.end)] - board[centre])
        words = f"The yoke stops when {{}} is perpendicular to the slot. Draw it with {{}} {where} {{}}."
        board.say(words, span(crank), at.name(crank.end), Name(crank.start))
        _slide_yoke(at, subchain)
        return
    pivot, clear = at.at(subchain.pivot), board.given(kind * crank.length - subchain.offset)
    slot = board.do(use.TANGENT, centre, clear, pivot, board.given(side))
    square = board.do(use.PERPENDICULAR, centre, slot)
    pin = board.do(use.LAY_OFF, square, radius)
    kinds = {at.space.mechanism.bodies[body].kind for body in (subchain.middle, subchain.output)}
    slotted = "cylinder" if "cylinder" in kinds else "slot"
    board.say(f"The {slotted} stops turning when it is perpendicular to {{}}.", span(crank))
    if subchain.offset:
        words = (
            "It passes {} from {}, so from there draw a tangent to a circle of radius {} about {}: "
            "the slot is parallel to that. Draw {} perpendicular to it."
        )
        sizes = Amount(board.given(subchain.offset), "length"), Name(subchain.pivot), Amount(clear, "length")
        board.say(words, *sizes, Name(crank.start), at.span(crank.start, crank.end))
        touch = board.do(use.FOOT, centre, slot)
        board.mark(Swung(board.do(use.CIRCLE_THROUGH, centre, touch), touch), Ruled(slot, (touch,)))
    else:
        words = "From {} draw a tangent to the {} of the crank circle, and drop the perpendicular {} on it."
        flank = _flank(board[pivot], board[centre], board[pin])
        board.say(words, Name(subchain.pivot), flank, at.span(crank.start, crank.end))
        board.mark(RightAngle(pin, centre, pivot))
    at.points[crank.end] = pin
    at.axes[crank.body] = board.do(use.SIGHT, centre, square, board.given(cmath.rect(kind, -crank.angle)))
    _finish_slot(at, subchain, slot)


def _flank(eye: complex, centre: complex, touch: complex) -> str:
    """Which of the two tangents from a point, as the circle lies on the paper."""
    out = 1j * (centre - eye) * cross(centre - eye, touch - eye)
    if abs(out.real) >= abs(out.imag):
        return "right" if out.real > 0 else "left"
    return "top" if out.imag > 0 else "bottom"


def limit(at: Position, subchain: Subchain, kind: int, side: int) -> None:
    """Where the crank can go no farther: a dead point of the rest of the subchain. A yoke has none."""
    board, crank, circle = at.board, subchain.crank, crank_circle(at, subchain)
    stuck = phrase("{} can turn no farther when", span(crank))
    if isinstance(subchain, RodSubchain) and subchain.arm is None:
        guide, rod = guide_line(at, subchain), subchain.rod
        beside = board.do(use.SET_OFF, _origin(at, subchain), guide, board.given(1j * kind * rod.length))
        parallel = board.do(use.PARALLEL, beside, guide)
        pin = board.do(use.CUT_LINE, circle, parallel, board.given(side))
        set_crank(at, crank, pin)
        words = (
            "{} {} is perpendicular to the line of stroke. Draw a parallel to that line, {} from it, "
            "to cut the crank circle at {}, {}. Drop the perpendicular {}."
        )
        facts = span(rod), span(rod), at.name(crank.end)
        board.say(words, stuck, *facts, _along(at, crank.start, pin, parallel), at.span(rod.start, rod.end))
        board.mark(
            Ruled(board.do(use.SAME_LINE, pin, parallel), (board.do(use.FOOT, at.at(crank.start), parallel),))
        )
        _finish_rod(at, subchain, board.do(use.FOOT, pin, guide))
        return
    assert subchain.pivot is not None
    pivot = at.at(subchain.pivot)
    if isinstance(subchain, RodSubchain):
        assert subchain.arm is not None
        radius, stated = _in_line(at, subchain.arm, subchain.rod, kind)
        board.say("{} {} and {} are in line.", stuck, span(subchain.rod), span(subchain.arm))
    else:
        radius = board.given(abs(subchain.offset))
        stated = Amount(radius, "length")
        board.say("{} {} is as near to {} as the slot allows.", stuck, Name(crank.end), Name(subchain.pivot))
    arc = board.do(use.CIRCLE, pivot, radius)
    # The crank's circle goes first: rounding is judged against its radius, and the arc's may be zero.
    pin = board.do(use.CUT_CIRCLE, circle, arc, board.given(-side))
    _say_cuts_crank_circle(at, crank, subchain.pivot, stated, pin)
    board.mark(Swung(arc, pin))
    set_crank(at, crank, pin)
    if isinstance(subchain, RodSubchain):
        assert subchain.arm is not None
        _finish_rod(at, subchain, _lay_off_arm(at, subchain.arm, subchain.rod, kind, crank.end))
    else:
        radial = board.do(use.JOIN, *((pin, pivot) if subchain.offset > 0 else (pivot, pin)))
        board.say("Draw the slot perpendicular to {}.", at.span(subchain.pivot, crank.end))
        _finish_slot(at, subchain, board.do(use.PERPENDICULAR, pin, radial))


def crank_circle(at: Position, subchain: Subchain) -> Ref:
    return at.board.do(use.CIRCLE, at.at(subchain.crank.start), at.board.given(subchain.crank.length))


def guide_line(at: Position, subchain: Subchain) -> Ref:
    way = at.board.given(_slide(at, subchain).direction)
    return at.board.do(use.SIGHT, _origin(at, subchain), at.space.axes[GROUND], way)


def set_crank(at: Position, crank: Bar, pin: Ref) -> None:
    at.points[crank.end] = pin
    _aim(at, crank)


def _slide(at: Position, subchain: Subchain) -> Slide:
    return next(slide for slide in at.space.chain.slides if slide.block == subchain.output)


def _origin(at: Position, subchain: Subchain) -> Ref:
    return at.at(_slide(at, subchain).origin)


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
    line: Fact = at.span(arm.start, other) if other else "the line just drawn"
    if abs(angle) < 1e-9:
        return phrase("along {}", line)
    if abs(angle) > math.pi - 1e-9:
        return phrase("along {} produced", at.span(other, arm.start)) if other else "back along it"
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


def _toggle(at: Position, subchain: RodSubchain, kind: int, side: int) -> None:
    board, crank, rod = at.board, subchain.crank, subchain.rod
    radius, stated = _in_line(at, crank, rod, kind)
    how = "stretched out in line" if kind > 0 else "folded in line"
    board.say(f"{{}} stops when {{}} and {{}} are {how}.", Name(rod.end), span(crank), span(rod))
    arc = board.do(use.CIRCLE, at.at(crank.start), radius)
    end = at.points[rod.end] = _cut_path(at, subchain, crank.start, (arc, stated), side)
    set_crank(at, crank, _lay_off_arm(at, crank, rod, kind, rod.end))
    _finish_rod(at, subchain, end)


def _cut_path(at: Position, subchain: RodSubchain, centre: str, swung: tuple[Ref, Fact], side: int) -> Ref:
    """Where an arc, given with its radius in words, cuts the path of the rod's far end."""
    board, (arc, radius), point = at.board, swung, subchain.rod.end
    path: Fact = "the line of stroke"
    if subchain.arm is None:
        guide = guide_line(at, subchain)
        end = board.do(use.CUT_LINE, arc, guide, board.given(side))
        where = _along(at, centre, end, guide)
    else:
        pivot = subchain.arm.start
        circle = board.do(use.CIRCLE, at.at(pivot), board.given(subchain.arm.length))
        end = board.do(use.CUT_CIRCLE, arc, circle, board.given(side))
        board.mark(Swung(circle, end))
        path, where = (
            phrase("the circle of radius {} about {}", span(subchain.arm), Name(pivot)),
            _beside(at, end, centre, pivot),
        )
    words = "About {} swing an arc of radius {} to cut {} at {}, {}."
    board.say(words, at.name(centre), radius, path, at.name(point), where)
    board.mark(Swung(arc, end))
    return end


def _say_cuts_crank_circle(at: Position, crank: Bar, centre: str, radius: Fact, pin: Ref) -> None:
    words = "About {} swing an arc of radius {} to cut the crank circle at {}, {}."
    where = _beside(at, pin, crank.start, centre)
    at.board.say(words, at.name(centre), radius, at.name(crank.end), where)


def _beside(at: Position, found: Ref, start: str, end: str) -> Fact:
    return beside_line(at.board[found], at.span(start, end), at.board[at.at(start)], at.board[at.at(end)])


def _along(at: Position, centre: str, found: Ref, line: Ref) -> Fact:
    place, middle = at.board[found], at.board[at.at(centre)]
    return along_line(place, 2 * foot(middle, at.board[line]) - place, at.name(centre), middle)


def _finish_rod(at: Position, subchain: RodSubchain, end: Ref) -> None:
    at.points[subchain.rod.end] = end
    _aim(at, subchain.rod)
    if subchain.arm is None:
        at.axes[subchain.output] = guide_line(at, subchain)
    else:
        _aim(at, subchain.arm)


def _finish_slot(at: Position, subchain: SlotSubchain, slot: Ref) -> None:
    board, pin = at.board, at.at(subchain.crank.end)
    if subchain.output not in at.axes:
        at.axes[subchain.output] = board.do(use.SIGHT, pin, slot, board.given(1 / subchain.direction))
    at.axes[subchain.middle] = board.do(
        use.SIGHT, pin, at.axes[subchain.output], board.given(subchain.middle_turn)
    )


def _slide_yoke(at: Position, subchain: SlotSubchain) -> None:
    board, guide, own = at.board, guide_line(at, subchain), _slide(at, subchain).pin
    start = at.at(subchain.crank.end)
    words = "Through {} draw the slot, to cross the line of stroke at {}."
    if subchain.offset:
        start = board.do(use.SET_OFF, start, guide, board.given(-1j * subchain.offset * subchain.direction))
        words = "Through {} draw the slot, and from it mark {} on the line of stroke."
    along = board.do(use.SIGHT, start, guide, board.given(subchain.direction))
    slot = board.do(use.PARALLEL, start, along)
    at.points[own] = board.do(use.MEET, slot, guide)
    board.say(words, at.name(subchain.crank.end), at.name(own))
    _finish_slot(at, subchain, slot)
