"""Force polygons: the known forces tip to tail, closed by one unknown force or by two of known direction."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from kinedraft.board import instruments as use
from kinedraft.board.facts import Drawn, Fact, Ref, listed, phrase
from kinedraft.board.geometry import cross, quotient
from kinedraft.board.marks import Ruled
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.methods.forces.records import AS_VECTOR, TOTAL, Force, ForcePolygon, ForceSide
from kinedraft.methods.forces.working import Working

# The size along the first line that, with some force along the second, balances a total.
_SHARE = use.reckoning(
    "share",
    lambda total, own, other: quotient(cross(other.direction, total), cross(own.direction, other.direction)),
)


def close_with_one(work: Working, body: str, target: Reaction) -> None:
    """The only unknown force on a body balances all the others."""
    board, symbol = work.board, work.symbol(target, body)
    known = [force for force in work.known_on(body, [body], [target]) if force.line]
    seen = [force for force in known if not work.is_nothing(force)]
    polygon = holding(work, body, target)
    work.begin(brief=len(seen) < 2)
    if _in_line(work, seen):
        force = work.settle_whole(target, body, board.do(use.NEGATIVE, _total(work, known)))
        if seen[1:]:
            words = "The forces on {} lie along one line, so {} balances {}: {}."
            board.say(words, work.named([body]), symbol, _symbols(seen), work.stated(force))
        elif seen:
            words = "On {}, {} is equal and opposite to {}: {}."
            board.say(words, work.named([body]), symbol, seen[0].symbol, work.value(force))
        else:
            board.say("No other force acts on {}, so {} = 0.", work.named([body]), symbol)
        return
    if polygon:
        start, end = polygon.runs.pop(body)
        words = "For {} alone, close the same polygon's {} with {}."
    else:
        polygon, start = _new_polygon(work, (body,))
        end = _lay_off(work, polygon, start, known)
        words = "For {}, draw {} tip to tail, and close the polygon with {}."
    board.say(words, work.named([body]), _symbols(seen), symbol)
    vector = board.do(use.VECTOR, end, start, view=polygon.view)
    force = work.settle_whole(target, body, vector)
    target.view = polygon.view
    polygon.sides.append(ForceSide(end, start, symbol, "found", work.step))
    board.say("It measures {}, so {}.", Drawn(vector, polygon.view), work.stated(force))


def holding(work: Working, body: str, target: Reaction) -> ForcePolygon | None:
    """A polygon that has all the body's other forces already, side by side."""
    for polygon in work.group.polygons:
        inner = [r for r in work.joined(body, [body]) if r.other(body) in polygon.bodies and not r.couple]
        if body in polygon.runs and inner == [target]:
            return polygon
    return None


def close_with_two(work: Working, bodies: tuple[str, ...], first: Reaction, last: Reaction) -> None:
    """The polygon starts with `first` and ends with `last`, whose lines are known and cross."""
    board, pair = work.board, (first, last)
    ends = [reaction.on if reaction.on in bodies else reaction.by for reaction in pair]
    order = sorted(bodies, key=lambda body: (body == ends[1]) - (body == ends[0]))
    known = {body: [f for f in work.known_on(body, bodies, pair) if f.line] for body in order}
    # Each component stands next to its fellow, so that the whole force can be read across the two.
    parts = [[work.felt(r, r.part, body)] if r.part else [] for r, body in zip(pair, ends, strict=True)]
    every = [*parts[0], *(force for forces in known.values() for force in forces), *parts[1]]
    seen = [force for force in every if not work.is_nothing(force)]
    assert first.line and last.line
    work.begin(brief=not seen)
    if any(_in_line(work, seen, line) for line in (first.line, last.line)):
        _share_out(work, bodies, dict(zip(pair, ends, strict=True)), every, seen)
        return
    polygon, start = _new_polygon(work, bodies)
    view, tips = polygon.view, [_lay_off(work, polygon, start, parts[0])]
    for forces in known.values():
        tips.append(_lay_off(work, polygon, tips[-1], forces))
    end = _lay_off(work, polygon, tips[-1], parts[1])
    lines = (
        board.do(use.PARALLEL, start, first.line, view=view),
        board.do(use.PARALLEL, end, last.line, view=view),
    )
    corner = board.do(use.MEET, *lines, view=view)
    board.mark(*(Ruled(line, (corner,)) for line in lines), view=view)
    symbols = [work.unknown_symbol(reaction, body) for reaction, body in zip(pair, ends, strict=True)]
    drawn = "For {}, draw {} tip to tail." if seen[1:] else "For {}, draw {}."
    board.say(drawn, work.named(bodies), _symbols(seen))
    words = (
        "Close the polygon with a line parallel to {} from the tip, and one parallel to {} through the start."
    )
    board.say(words, symbols[1], symbols[0])
    _read(work, polygon, last, ends[1], (end, corner), (tips[-1], corner), lines[1])
    _read(work, polygon, first, ends[0], (corner, start), (corner, tips[0]), lines[0])
    if ends[0] != ends[1]:
        tips[0] = tips[-1] = corner
        polygon.runs = dict(zip(order, pairwise(tips), strict=True))


def _read(
    work: Working,
    polygon: ForcePolygon,
    reaction: Reaction,
    body: str,
    side: tuple[Ref, Ref],
    whole: tuple[Ref, Ref],
    line: Ref,
) -> None:
    """Measure a closing side, and the whole force if that side is one of its two components."""
    board, view = work.board, polygon.view
    reaction.view = view
    force = work.unknown_part(reaction, body, board.do(use.ALONG, *side, line, view=view))
    polygon.sides.append(ForceSide(*side, force.symbol, force.role, work.step))
    if reaction.part is None:
        work.record(reaction, force)
        board.say("{} measures {}, which is {}.", force.symbol, Drawn(force.size, view), work.value(force))
        return
    reaction.rest, vector = force, board.do(use.VECTOR, *whole, view=view)
    total = work.settle_whole(reaction, body, vector)
    polygon.sides.append(ForceSide(*whole, total.symbol, "found", work.step))
    words = "{}, and the whole of {} measures {}, which is {}."
    board.say(words, work.stated(force), total.symbol, Drawn(vector, view), work.value(total))


def _share_out(
    work: Working, bodies: tuple[str, ...], pair: dict[Reaction, str], every: list[Force], seen: list[Force]
) -> None:
    """A polygon that would close up to a line is a plain sum."""
    board, total = work.board, _total(work, every)
    lines = [reaction.line for reaction in pair if reaction.line]
    forces = [
        work.unknown_part(reaction, body, board.do(_SHARE, total, own, other))
        for (reaction, body), own, other in zip(pair.items(), lines, lines[::-1], strict=True)
    ]
    along, across = sorted(forces, key=work.is_nothing)
    if not seen:
        board.say(
            "No load acts on {}, so {} and {} are zero.", work.named(bodies), along.symbol, across.symbol
        )
    elif work.is_nothing(along):
        board.say(
            "On {}, {} balance, so {} and {} are zero.",
            work.named(bodies),
            _symbols(seen),
            along.symbol,
            across.symbol,
        )
    else:
        words = f"On {{}}, {{}} {'act' if seen[1:] else 'acts'} along the line of {{}}, so {{}} and {{}} = 0."
        board.say(words, work.named(bodies), _symbols(seen), along.symbol, work.stated(along), across.symbol)
    for reaction, force in zip(pair, forces, strict=True):
        work.settle(reaction, force)


def _in_line(work: Working, forces: Sequence[Force], line: Ref | None = None) -> bool:
    lines = [each for each in (line, *(force.line for force in forces)) if each]
    return not any(work.sine(lines[0], other) for other in lines[1:])


def _total(work: Working, forces: Sequence[Force]) -> Ref:
    vectors = [work.board.do(AS_VECTOR, force.line, force.size) for force in forces if force.line]
    return work.board.do(TOTAL, work.board.given(0j), *vectors)


def _symbols(forces: Sequence[Force]) -> Fact:
    return listed([force.symbol for force in forces]) if forces else phrase("")


def _new_polygon(work: Working, bodies: tuple[str, ...]) -> tuple[ForcePolygon, Ref]:
    polygon = ForcePolygon(next(work.views), bodies)
    work.group.polygons.append(polygon)
    return polygon, work.board.given(0j)


def _lay_off(work: Working, polygon: ForcePolygon, tip: Ref, forces: Sequence[Force]) -> Ref:
    board, view = work.board, polygon.view
    for force in forces:
        assert force.line is not None
        tail, line = tip, board.do(use.PARALLEL, tip, force.line, view=view)
        tip = board.do(use.LAY_OFF, line, force.size, view=view)
        if not work.is_nothing(force):
            polygon.sides.append(ForceSide(tail, tip, force.symbol, force.role, work.step))
    return tip
