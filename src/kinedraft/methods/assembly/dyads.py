"""The five dyads by compass and set square.

RRR, RRP, PRP and RPP each put one point on two curves, circles or lines. RPR is a line through a pin
that touches a circle. A link whose direction is given carries a curve from one of its points to another.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, phrase
from kinedraft.board.geometry import Line, cross, foot, unit
from kinedraft.board.marks import Swung
from kinedraft.frozen import frozen
from kinedraft.mechanism.datum import near_line
from kinedraft.mechanism.model import GROUND
from kinedraft.mechanism.roles import disc_words
from kinedraft.methods.assembly.branches import AssemblyChoice, along_line, beside_line, heading, way_words
from kinedraft.methods.assembly.draft import Draft, RigidPart
from kinedraft.methods.assembly.point_words import from_reference
from kinedraft.methods.assembly.sizes import span
from kinedraft.methods.chain import Slide, is_named, track_words

_AIMED = 0.02  # of the mechanism's size: a rough position this close to a fold asks for it
_DRAWN = "that line"
_OFFSET = use.reckoning(
    "offset of the slot",
    lambda guide_way, to_track, block_way, from_pin: cross(guide_way, to_track) + cross(block_way, from_pin),
)


class Miss(NamedTuple):
    """A dyad that does not close."""

    cause: str
    gap: float


@frozen
class _Curve:
    """What holds `point`: an arm from a drawn point of `part`, or a slide of `part` on a drawn body."""

    point: str
    part: RigidPart
    anchor: str  # the arm's centre; or the drawn point of the slide
    slide: Slide | None = None
    carrier: RigidPart | None = None  # the link of given direction that carries the curve to another point


def next_dyad(draft: Draft) -> list[Draft] | Miss | None:
    """The drafts that the next dyad can lead to, the usual assembly first. None if there is no dyad."""
    waiting = [p for p in draft.parts_at if p not in draft.points and is_named(p)]
    curves = {point: list(_curves(draft, point)) for point in waiting}
    for point in waiting:
        if (found := _cross_curves(draft, point, curves[point])) is not None:
            return found
    for slide in draft.slides:
        if (found := _aim_slot(draft, slide)) is not None:
            return found
    for point in waiting:
        carried = [
            _Curve(curve.point, curve.part, curve.anchor, curve.slide, carrier)
            for carrier in draft.parts_at[point]
            if carrier.root in draft.axes
            for other in carrier.local
            if other != point
            for curve in curves.get(other, ())
            if curve.part is not carrier
        ]
        if carried and (found := _cross_curves(draft, point, curves[point] + carried)) is not None:
            return found
    return None


def _curves(draft: Draft, point: str) -> Iterator[_Curve]:
    for part in draft.parts_at[point]:
        if known := draft.known(part):
            yield _Curve(point, part, known[0])
        elif part.root in draft.axes:
            for slide in draft.slides:
                block, guide = draft.part_of[slide.block], draft.part_of[slide.guide]
                if block is part and guide.root in draft.placed:
                    yield _Curve(point, part, slide.origin, slide)
                elif guide is part and block.root in draft.placed:
                    yield _Curve(point, part, slide.pin, slide)


def _distinct(draft: Draft, point: str, first: _Curve, second: _Curve) -> bool:
    """False for parallel lines and for circles about one centre, which a redundant link gives."""
    board = draft.board
    if first.slide and second.slide:
        ways = [board[draft.axes[slide.block]].direction for slide in (first.slide, second.slide)]
        return bool(abs(cross(*ways)) > 1e-9)
    if first.slide or second.slide:
        return True
    centres = [board[draft.points[curve.anchor]] for curve in (first, second)]
    for index, curve in enumerate((first, second)):
        if part := curve.carrier:
            reach = board[part.local[point]] - board[part.local[curve.point]]
            centres[index] += reach * board[draft.axes[part.root]].direction
    return bool(abs(centres[0] - centres[1]) > draft.tolerance)


def _draw(draft: Draft, point: str, curve: _Curve) -> tuple[Ref, Fact]:
    """The curve, and what to call it."""
    board, part, slide = draft.board, curve.part, curve.slide
    start = draft.points[curve.anchor]
    centre = phrase("{}", Name(curve.anchor))
    if curve.carrier:
        reach = draft.reach(curve.carrier, curve.point, point)
        start = board.do(use.SET_OFF, start, draft.axes[curve.carrier.root], reach)
        shift = _shift_words(draft, curve, point, reach)
        if slide is None:
            board.say("From {} lay off a length equal to {}.", centre, shift)
            centre = phrase("its end")
    if slide is None:
        radius = board.do(use.MAGNITUDE, draft.reach(part, curve.anchor, curve.point))
        stated = draft.stated(part, curve.anchor, curve.point, radius)
        board.say("Swing an arc of radius {} about {}.", stated, centre)
        return board.do(use.CIRCLE, start, radius), "the arc"
    on_track = slide.pin if curve.anchor == slide.origin and slide.block in part.turns else slide.origin
    if on_track != curve.point:
        start = board.do(use.SET_OFF, start, draft.axes[part.root], draft.reach(part, on_track, curve.point))
    track = track_words(draft.mechanism, draft.chain, slide)
    if slide.block not in draft.mechanism.bodies and curve.anchor == slide.pin:
        track = _face_words(draft, curve, slide)
    elif slide.block not in draft.mechanism.bodies:
        track = phrase("the line parallel to {}, one radius from it", track)
    elif on_track != curve.point:
        track = phrase("the path of {}, parallel to {}", Name(curve.point), track)
    elif curve.anchor == slide.pin:
        track = _say_slot(draft, slide, track)
    if curve.carrier:
        trial, own = Name(curve.point), slide.guide == GROUND and curve.point == slide.pin
        if own and slide.block in draft.mechanism.bodies:
            track = "its guide"
        board.say("Take a trial position of {} anywhere on {}, and lay off {}.", trial, track, shift)
        words = "Through the end draw a parallel to the line that {} is on. {} must lie on this parallel."
        if track == "its guide":
            words = "Through the end draw a parallel to that guide: wherever {} is, {} lies on this line."
        board.say(words, trial, Name(point))
        track = _DRAWN
    return board.do(use.PARALLEL, start, draft.axes[slide.block]), track


def _shift_words(draft: Draft, curve: _Curve, point: str, reach: Ref) -> Fact:
    """The length and direction by which a link of known direction carries a curve to another point."""
    board, link = draft.board, curve.carrier
    assert link is not None
    length = draft.stated(link, curve.point, point, board.do(use.MAGNITUDE, reach))
    way = board[reach] * board[draft.axes[link.root]].direction
    return phrase(
        "{} {}", length, from_reference(draft, link, way) or f"in its known direction, {heading(way)}"
    )


def _say_slot(draft: Draft, slide: Slide, track: Fact) -> Fact:
    """A slot that is found from the pin in it. Gives what to call it afterwards."""
    own = next((other for other in draft.chain.slides if other.block == slide.guide), None)
    if own is None or own.block not in draft.mechanism.bodies:
        return phrase("the line through {} parallel to {}", Name(slide.pin), track)
    slope, lie = (
        math.atan2(slide.direction.imag, slide.direction.real) % math.pi,
        phrase("at right angles to"),
    )
    if abs(slide.direction.real) > 1e-9:
        sense = "anticlockwise" if slope < math.pi / 2 else "clockwise"
        lie = phrase(f"at {{}} {sense} from", Amount(draft.board.given(min(slope, math.pi - slope)), "angle"))
    base = track_words(draft.mechanism, draft.chain, own)
    draft.board.say("Through {} draw the line of {}, {} {}.", Name(slide.pin), track, lie, base)
    return _DRAWN


def _face_words(draft: Draft, curve: _Curve, slide: Slide) -> Fact:
    """The line that holds a point of a flat follower, when its disc is drawn and its face is not."""
    disc = next(touch.contact.disc for touch in draft.chain.touches if touch.stand_in == slide.block)
    shape = draft.chain.bodies[slide.guide]
    local = shape.get(curve.point)
    off = abs(cross(slide.direction, local - shape[slide.origin])) if local is not None else None
    if off is not None and disc.radius and abs(off - disc.radius) <= draft.tolerance:
        size = Amount(draft.board.given(disc.radius), "length")
        return phrase("the face, drawn to touch a circle of radius {} about {}", size, Name(slide.pin))
    return phrase(
        "the path of {} as the face slides over {}", Name(curve.point), disc_words(draft.mechanism, disc)
    )


def _cross_curves(draft: Draft, point: str, curves: list[_Curve]) -> list[Draft] | Miss | None:
    pair = next((pair for pair in combinations(curves, 2) if _distinct(draft, point, *pair)), None)
    if pair is None:
        return _parallel_miss(draft, point, curves)
    first, second = sorted(pair, key=lambda curve: curve.slide is not None)
    sides = [0] if first.slide else [1, -1]
    if not second.slide:
        usual = _open_side(draft, first, second)
        sides = [usual, -usual]
    drafts: list[Draft] = []
    for side in sides:
        fork = draft.fork()
        board = fork.board
        board.begin("space")
        (one, one_words), (other, other_words) = _draw(fork, point, first), _draw(fork, point, second)
        drawn = one, other
        if first.slide:
            found = board.do(use.MEET, *drawn)
        else:
            cut = use.CUT_LINE if second.slide else use.CUT_CIRCLE
            found = board.do(cut, *drawn, board.given(side, "branch", point))
        if cmath.isnan(board[found]):
            return _shortfall(fork, point, first, second, drawn)
        _say_crossing(fork, point, (first, second), drawn, found, (one_words, other_words))
        board.mark(
            *[Swung(ref, found) for ref, curve in zip(drawn, (first, second), strict=True) if not curve.slide]
        )
        fork.points[point] = found
        drafts.append(fork)
    if len(drafts) == 2:
        _shun_folding(point, (first, second), *drafts)
        _shun_folding(point, (first, second), *drafts[::-1])
    return drafts


def _say_crossing(
    draft: Draft,
    point: str,
    curves: tuple[_Curve, _Curve],
    drawn: tuple[Ref, Ref],
    found: Ref,
    words: tuple[Fact, Fact],
) -> None:
    """Where the curves cross twice, the step says which crossing to take."""
    board, name, centres = draft.board, Name(point), [curve.anchor for curve in curves]
    at, one, other = (board[ref] for ref in (found, *drawn))
    if words[0] == words[1] == _DRAWN:
        board.say("Mark {} where these two lines meet.", name)
        return
    if curves[0].slide:
        board.say("Mark {} where {} meets {}.", name, *words)
        return
    line = other if curves[1].slide else Line(one.centre, unit(other.centre - one.centre))
    middle = foot(one.centre if curves[1].slide else at, line)
    if abs(at - middle) <= draft.tolerance:
        board.say(
            "Mark {} where {}.",
            name,
            phrase("{} touches {}", *words) if curves[1].slide else "the arcs touch",
        )
        return
    if curves[1].slide:
        where = along_line(at, 2 * middle - at, Name(centres[0]), one.centre)
        board.say("Mark {} where {} cuts {}, {}.", name, *words, where)
        how = phrase("an arc about {} cuts {}", Name(centres[0]), words[1])
    else:
        where = beside_line(at, span(*centres), one.centre, other.centre)
        board.say("Mark {} where the arcs cross {}.", name, where)
        how = phrase("arcs about {} and {} cross", *map(Name, centres))
    if not any(curve.carrier for curve in curves):
        draft.branches += (AssemblyChoice(point, where, how),)


def _shun_folding(point: str, curves: tuple[_Curve, _Curve], draft: Draft, other: Draft) -> None:
    """Count it against a draft that the point lies on another which both its curves always pass through.

    So a kite folds flat, or a rod as long as its crank leaves the slider on the shaft.
    """
    mechanism = draft.mechanism
    at, elsewhere = (fork.board[fork.points[point]] for fork in (draft, other))
    for twin, ref in draft.points.items():
        if twin == point or abs(draft.board[ref] - at) > draft.tolerance or not is_named(twin):
            continue
        if abs(elsewhere - at) > draft.tolerance and all(_holds(draft, curve, twin) for curve in curves):
            rough = mechanism.near.get(point)
            if rough is not None and abs(rough - at) < _AIMED * mechanism.size:
                return
            draft.folds += 1
            if rough is not None and abs(rough - at) < abs(rough - elsewhere):
                other.notices += (
                    f"The place closest to [near] would fold {point} onto {twin}, so the other is taken. "
                    f"For that one, put {near_line(mechanism, point, at)} under [near].",
                )
            return


def _holds(draft: Draft, curve: _Curve, point: str) -> bool:
    """Whether the curve is one of a real link, and stays as it is to a drawn point."""
    if curve.carrier or curve.part.root not in draft.mechanism.bodies:
        return False
    if curve.slide:
        return curve.slide.block in draft.mechanism.bodies and point in draft.part_of[curve.slide.guide].local
    return any(point in part.local for part in draft.parts_at[curve.anchor])


def _parallel_miss(draft: Draft, point: str, curves: list[_Curve]) -> Miss | None:
    """Two parallel lines cannot both hold a point, unless they are one."""
    sliding = [curve for curve in curves if curve.slide]
    if len(sliding) < 2:
        return None
    pencil = draft.fork()
    first, *others = (pencil.board[_draw(pencil, point, curve)[0]] for curve in sliding)
    gap = max(float(abs(cross(first.direction, other.point - first.point))) for other in others)
    if gap <= draft.tolerance:
        return None
    apart = draft.mechanism.length_text(gap)
    return Miss(f"the guides are parallel, and hold {point} on two lines that are {apart} apart", gap)


def _open_side(draft: Draft, first: _Curve, second: _Curve) -> int:
    """The side of the dyad's two ends on which the loop does not cross itself; else the upper."""
    start, end = (draft.board[draft.points[curve.anchor]] for curve in (first, second))
    order = {point: index for index, point in enumerate(draft.points)}
    latest = max((first.anchor, second.anchor), key=order.__getitem__)
    for part in draft.parts_at[latest]:
        if part.root in draft.placed:
            pins = [point for point in part.local if len(draft.parts_at[point]) > 1]
            for point in sorted(pins, key=order.__getitem__):
                height = cross(end - start, draft.board[draft.points[point]] - start)
                if abs(height) > draft.tolerance * abs(end - start):
                    return -1 if height > 0 else 1
    return 1 if (end - start).real >= 0 else -1


def _shortfall(draft: Draft, point: str, first: _Curve, second: _Curve, drawn: tuple[Ref, Ref]) -> Miss:
    circle, other = draft.board[drawn[0]], draft.board[drawn[1]]
    text = draft.mechanism.length_text
    arm = first.anchor + first.point
    if second.slide:
        gap = abs(cross(other.direction, circle.centre - other.point)) - circle.radius
        return Miss(
            f"{arm} cannot reach the line that {second.point} slides along: it is {text(gap)} too short", gap
        )
    arms, apart = f"{arm} and {second.anchor}{second.point}", abs(other.centre - circle.centre)
    gap = apart - circle.radius - other.radius
    if gap > 0:
        return Miss(
            f"{arms} cannot reach each other at {point}: together they are {text(gap)} too short", gap
        )
    gap = abs(circle.radius - other.radius) - apart
    return Miss(f"{arms} cannot meet at {point}: even folded, the longer overshoots by {text(gap)}", gap)


def _touching(draft: Draft, slide: Slide, line: Ref) -> Fact:
    """Which side of a disc a face touches."""
    contact = next(touch.contact for touch in draft.chain.touches if touch.stand_in == slide.block)
    return phrase(f"{way_words(-1j * contact.side * draft.board[line].direction)} {{}}", Name(slide.pin))


def _aim_slot(draft: Draft, slide: Slide) -> list[Draft] | Miss | None:
    """RPR: the guide and its block each have one point drawn, and the slot must suit both."""
    block, guide = draft.part_of[slide.block], draft.part_of[slide.guide]
    if slide.block in draft.axes or block is guide or not (draft.known(block) and draft.known(guide)):
        return None
    pin, pivot = draft.known(block)[0], draft.known(guide)[0]
    apart = abs(draft.board[draft.points[pin]] - draft.board[draft.points[pivot]])
    guide_body = draft.mechanism.bodies.get(slide.guide)
    aimed = guide_body is not None and guide_body.aims_at == pin and pivot == slide.origin
    drafts: list[Draft] = []
    for side in (1,) if aimed else (1, -1):
        fork = draft.fork()
        board = fork.board
        board.begin("space")
        offset = board.do(
            _OFFSET,
            board.given(guide.turns[slide.guide] * slide.direction),
            fork.reach(guide, pivot, slide.origin),
            board.given(block.turns[slide.block]),
            fork.reach(block, slide.pin, pin),
        )
        gap = abs(board[offset]) - apart
        if gap > draft.tolerance:
            text = draft.mechanism.length_text(gap)
            return Miss(f"{pin} is {text} too close to {pivot} to lie on its track on {slide.guide}", gap)
        if apart <= draft.tolerance:
            return Miss(
                f"{pin} falls on the pivot {pivot}, so nothing fixes the direction of {slide.guide}", 0.0
            )
        sign = board.given(side, "aimed" if aimed else "branch", pin)
        line = board.do(use.TANGENT, fork.points[pivot], offset, fork.points[pin], sign)
        if cmath.isnan(board[line].direction):
            return Miss(f"{pin} is too close to {pivot} to lie on its track on {slide.guide}", gap)
        if slide.block not in draft.mechanism.bodies:
            words = "Draw the disc about {}, and the face of {} to touch it {}."
            board.say(words, Name(slide.pin), slide.guide, _touching(fork, slide, line))
        elif abs(board[offset]) <= draft.tolerance:
            board.say("Draw the line of {} through {} and {}.", slide.guide, Name(pivot), Name(pin))
        else:
            words = "About {} draw a circle of radius {}. The slot is its tangent from {} that passes {} {}."
            flank = way_words(foot(board[fork.points[pivot]], board[line]) - board[fork.points[pivot]])
            board.say(words, Name(pivot), Amount(offset, "length"), Name(pin), flank, Name(pivot))
            circle = board.do(use.CIRCLE, fork.points[pivot], board.do(use.MAGNITUDE, offset))
            board.mark(Swung(circle, board.do(use.FOOT, fork.points[pivot], line)))
        fork.axes[slide.block] = line
        drafts.append(fork)
    return drafts
