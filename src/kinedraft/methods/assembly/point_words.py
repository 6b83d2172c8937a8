"""The step that lays off one more point of a link which is already placed."""

from __future__ import annotations

import cmath
import math

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Drawn, Fact, Name, Ref, phrase, sized
from kinedraft.board.geometry import cross
from kinedraft.board.marks import Swung
from kinedraft.mechanism.model import AngleIs, Body
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.roles import body_name
from kinedraft.methods.assembly.branches import AssemblyChoice, beside_line, heading, is_square, way_words
from kinedraft.methods.assembly.draft import Draft, RigidPart
from kinedraft.methods.assembly.sizes import is_given, is_offset, placed_at, span
from kinedraft.methods.chain import is_named


def say_laid_off(draft: Draft, part: RigidPart, anchor: str, point: str, reach: Ref) -> None:
    """`reach` runs from the anchor to the point, in the part's own axes."""
    board = draft.board
    body = draft.mechanism.bodies.get(part.root)
    if body is not None and point in body.points:
        drawn = [p for p in body.points if p in draft.points and p != point and is_given(body, p, point)]
        if _say_swung(draft, part, drawn, point) or _say_placed(draft, body, point):
            return
        if drawn and anchor not in drawn:
            anchor, reach = drawn[0], draft.reach(part, drawn[0], point)
    length = draft.stated(part, anchor, point, board.do(use.MAGNITUDE, reach))
    rules = (rule(draft, part, anchor, point) for rule in (_on_slot, _by_reference, _past_a_pin))
    where = next(filter(None, rules), "")
    board.say("Lay off {} {}.", length, where or _which_way(draft, part, anchor, point, board[reach]))


def _by_reference(draft: Draft, part: RigidPart, anchor: str, point: str) -> Fact:
    """For a link that has no line through its points yet, only a reference line."""
    if part.root not in draft.referenced:
        return ""
    start, end = (draft.board[draft.points[p]] for p in (anchor, point))
    others = [p for p in draft.known(part) if is_named(p) and draft.apart(part, anchor, p) > draft.tolerance]
    for other in (p for p in others if p != point):
        share = (end - start) / (draft.board[draft.points[other]] - start)
        if abs(share.imag) < 1e-9:
            line = span(anchor, other) if share.real > 0 else span(other, anchor)
            return phrase("along {}" if 0 < share.real <= 1 else "on {} produced", line)
    return "" if others[1:] else from_reference(draft, part, end - start)


def from_reference(draft: Draft, part: RigidPart, way: complex) -> Fact:
    """A direction on a link whose angle is given: parallel to the reference line, up and to the left."""
    body = draft.mechanism.bodies.get(part.root)
    if part.root not in draft.referenced or body is None or abs(way) <= draft.tolerance:
        return ""
    stated = (c for c in draft.mechanism.pose if isinstance(c, AngleIs) and c.body == part.root)
    line = next((body.direction(c.start, c.end) for c in stated), 1 + 0j)
    turned = way / (line * draft.board[draft.axes[part.root]].direction)
    if abs(turned.imag) <= draft.tolerance:
        return f"parallel to the reference line, {heading(way)}"
    slant = Amount(draft.board.given(abs(math.atan2(turned.imag, abs(turned.real)))), "angle")
    sense = "anticlockwise" if turned.imag * turned.real >= 0 else "clockwise"
    return phrase(f"at {{}} {sense} from the reference line, {heading(way)}", slant)


def _say_swung(draft: Draft, part: RigidPart, centres: list[str], point: str) -> bool:
    """The corner of a plate whose distances from two drawn corners are given."""
    board, at = draft.board, draft.board[draft.points[point]]
    places = [board[draft.points[centre]] for centre in centres[:2]]
    if not places[1:] or abs(cross(places[0] - at, places[1] - at)) <= draft.tolerance * draft.mechanism.size:
        return False
    for centre in centres[:2]:
        radius = board.do(use.MAGNITUDE, draft.reach(part, centre, point))
        board.say(
            "Swing an arc of radius {} about {}.", draft.stated(part, centre, point, radius), Name(centre)
        )
        board.mark(Swung(board.do(use.CIRCLE, draft.points[centre], radius), draft.points[point]))
    where = beside_line(at, span(*centres[:2]), *places)
    board.say("Mark {} where the arcs cross {}.", Name(point), where)
    if all(placement.point != point for placement in draft.mechanism.bodies[part.root].placements):
        draft.branches += (
            AssemblyChoice(point, where, phrase("arcs about {} and {} cross", *map(Name, centres[:2]))),
        )
    return True


def _say_placed(draft: Draft, body: Body, point: str) -> bool:
    """A point beside a line of its link, set out by the same two sizes that the problem gives."""
    placement = next((p for p in body.placements if p.point == point and p.start in draft.points), None)
    if placement is None or abs((local := placed_at(body, placement)).imag) <= draft.tolerance:
        return False
    board, start = draft.board, Name(placement.start)
    line: Fact = "the horizontal" if body.name in draft.mechanism.upright else f"the axis of {body.name}"
    if placement.end or body.kind == "block":
        line = span(placement.start, placement.end) if placement.end else "its line of sliding"
    if is_offset(body, placement):
        along, across = (
            phrase("{}{}", Amount(size, "length"), Drawn(size, "space", aside=True))
            for size in (board.given(local.real), board.given(local.imag))
        )
        reach = board[draft.points[point]] - board[draft.points[placement.start]]
        ahead, side = (
            "along" if local.real > 0 else "back along",
            way_words(reach / local * 1j * local.imag),
        )
        board.say(f"From {{}} go {{}} {ahead} {{}}.", start, along, line)
        board.say(f"There set off {{}} at right angles, {side} the line, to {{}}.", across, Name(point))
    else:
        length = sized(span(placement.start, point), board.given(abs(local)), "space")
        if line == "the horizontal" and not is_square(local):
            # As the statement gives it.
            level, side = "above" if local.imag > 0 else "below", heading(complex(local.real))
            slope = Amount(board.given(abs(math.atan(local.imag / local.real))), "angle")
            board.say(f"Lay off {{}} at {{}} {level} the horizontal {side} of {{}}.", length, slope, start)
        else:
            board.say("Lay off {} at {}.", length, draft.bearing(board.given(cmath.phase(local)), line))
    return True


def _on_slot(draft: Draft, part: RigidPart, anchor: str, point: str) -> Fact:
    """Which way from its pivot a lever runs, if its line is drawn through the pin that slides on it."""
    start, end = (draft.board[draft.points[p]] for p in (anchor, point))
    for pin in (
        s.pin for s in draft.slides if s.guide == part.root and s.pin in draft.points and end != start
    ):
        share = (draft.board[draft.points[pin]] - start) / (end - start)
        if abs(share.imag) < 1e-9 < abs(share.real):
            if share.real > 0:
                return phrase("along {}" if share.real >= 1 else "on {} produced", span(anchor, pin))
            where = phrase("on {} produced", span(pin, anchor))
            if draft.mechanism.bodies[part.root].aims_at != pin:
                draft.branches += (AssemblyChoice(point, where),)
            return where
    return ""


def _past_a_pin(draft: Draft, part: RigidPart, anchor: str, point: str) -> Fact:
    """For the end of a link that is drawn as far as a pin between its ends, as an arm of scissors is."""
    body = draft.mechanism.bodies.get(part.root)
    if body is None or frozenset((anchor, point)) not in map(frozenset, body.bars):
        return ""
    reach = body.points[point] - body.points[anchor]
    for pin in (p for p in body.points if p in draft.points and is_named(p) and p != point):
        share = (body.points[pin] - body.points[anchor]) / reach
        if abs(share.imag) < 1e-9 < share.real < 1:
            return phrase("on {} produced", span(anchor, pin))
    return ""


def _which_way(draft: Draft, part: RigidPart, anchor: str, point: str, local: complex) -> Fact:
    """Against the line that the link is named by."""
    body = draft.mechanism.bodies.get(part.root)
    named = link_quantity("theta", body) if body and (body.aims_at or len(body.points) > 1) else None
    if body is None or named is None or named.of is None or named.other is None:
        ends, line = None, phrase("the line of {}", body_name(draft.mechanism, part.root))
    else:
        ends, line = (named.of, named.other), phrase("{}", span(named.of, named.other))
        local /= body.direction(*ends)
    if abs(local.imag) > draft.tolerance:
        return phrase("at {}", draft.bearing(draft.board.given(cmath.phase(local)), line))
    if ends is None or {anchor, point} == set(ends):
        return "along it" if local.real >= 0 else "back along it"
    start, end = ends if local.real >= 0 else ends[::-1]
    if anchor not in ends:
        return phrase("in the direction of {}", span(start, end))
    return phrase("along {}" if anchor == start else "on {} produced", span(start, end))
