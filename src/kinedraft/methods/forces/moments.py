"""One unknown from one equation: moments about a point, with measured arms, or forces resolved one way."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.board import Board
from kinedraft.board.facts import Amount, Fact, Name, Ref, Span, Symbol, listed, phrase
from kinedraft.board.geometry import cross, dot, quotient
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.methods.forces.records import TOTAL, Force, LeverArm, Meeting
from kinedraft.methods.forces.working import Working

BALANCING = use.reckoning("balancing", lambda moment, arm: quotient(-moment, arm))
_UNSEEN_ARM = use.reckoning("no arm", lambda centre, line: cross(line.direction, centre - line.point))
_COSINE = use.Instrument("cosine", "measure-angle", lambda way, line: dot(way.direction, line.direction))


class MomentTerm(NamedTuple):
    """One of a sum: its value, and how it is written without its sign."""

    value: Ref
    words: Fact


def written_sum(board: Board, terms: Sequence[MomentTerm], bracketed: bool) -> Fact:
    """Those that make the total come first, and those that take from it after."""
    sign = 1 if sum(board[term.value] for term in terms) >= 0 else -1
    ordered = sorted(terms, key=lambda term: sign * board[term.value] < 0)
    words = "{}" + "".join(" − {}" if sign * board[term.value] < 0 else " + {}" for term in ordered[1:])
    return phrase(f"({words})" if bracketed and terms[1:] else words, *(term.words for term in ordered))


def has_moment(work: Working, reaction: Reaction, centre: complex) -> bool:
    if reaction.line:
        return not work.passes(reaction.line, centre)
    return reaction.couple or not work.coincide(work.board[reaction.at], centre)


def about_meeting(work: Working, bodies: tuple[str, ...], target: Reaction, *lines: Reaction) -> None:
    """Take moments about the point where two unknown forces' lines meet: an Assur point."""
    work.begin(brief=True)
    at, name = work.board.do(use.MEET, *(r.line for r in lines if r.line)), work.spare_name()
    symbols: list[Fact] = [work.unknown_symbol(r, r.on if r.on in bodies else r.by) for r in lines]
    words = "Produce the lines of {} to meet at {}, an Assur point: neither has a moment about it."
    work.board.say(words, listed(symbols), name)
    work.group.meetings.append(Meeting(bodies[0], at, name, tuple(r.at for r in lines), work.step))
    take_moments(work, bodies, target, at, name)


def take_moments(work: Working, bodies: tuple[str, ...], target: Reaction, centre: Ref, name: Name) -> None:
    """`target` is the only unknown on the bodies that has a moment about the centre."""
    board, body = work.board, target.on if target.on in bodies else target.by
    known = [force for each in bodies for force in work.known_on(each, bodies)]
    turning = [
        f for f in known if not (work.is_nothing(f) or (f.line and work.passes(f.line, board[centre])))
    ]
    work.begin(brief=not turning)
    if bodies[1:] and turning:
        work.group.together[work.step] = bodies
    arms = _Arms(work, centre, name)
    terms = [arms.moment(force) for force in turning]
    # A force that has no moment here may have one in a replay.
    unseen = [
        board.do(use.PRODUCT, f.size, board.do(_UNSEEN_ARM, centre, f.line)) if f.line else f.size
        for f in known
        if f not in turning
    ]
    total = board.do(TOTAL, *(term.value for term in terms), *unseen)
    line, component = target.line, work.unknown_symbol(target, body).component
    if target.is_free:
        target.line = board.do(use.JOIN, centre, target.at)
        line, component = board.do(use.PERPENDICULAR, target.at, target.line), "tangential"
        words = "Split {} into {} along {} and {} perpendicular to it."
        symbols = (work.symbol(target, body, part) for part in ("", "n", component))
        board.say(words, next(symbols), next(symbols), Span(target.point, name), next(symbols))
        split = True
    else:
        split = False
    symbol, working = (
        work.symbol(target, body, component),
        written_sum(board, terms, bool(line)) if terms else "",
    )
    if line:
        arm = arms.measure(symbol, body, target.at, line, target.point, drawn=bool(terms))
        size, working = board.do(BALANCING, total, arm), phrase("{} ÷ {}", working, Amount(arm, "length"))
    else:
        size = board.do(use.NEGATIVE, total)
    force = work.force(target, body, line, size, component)
    if terms:
        board.say("Take moments about {} for {}.", name, work.named(bodies))
        arms.say()
        lone = not line and len(turning) == 1 and not turning[0].line
        board.say(
            "So {}.",
            work.stated(force) if lone else phrase("{} = {} = {}", symbol, working, work.value(force)),
        )
    elif target.kind == "guide" and target.couple:
        board.say(
            "Every force on {} passes through {}, so the guide exerts no couple.", work.named(bodies), name
        )
    else:
        board.say("Nothing else on {} has a moment about {}, so {} = 0.", work.named(bodies), name, symbol)
    if split:
        target.part = force
    else:
        work.settle(target, force)


class _Arms:
    """The arms about one centre, each measured once it is wanted."""

    def __init__(self, work: Working, centre: Ref, name: Name) -> None:
        self.work, self.centre, self.name = work, centre, name
        self._said: list[Fact] = []

    def moment(self, force: Force) -> MomentTerm:
        size = Amount(force.size, force.dimension)
        if force.line is None:
            return MomentTerm(force.size, size)
        points = self.work.space.points
        point = next((Name(p) for p in self.work.space.mechanism.carriers if points[p] == force.at), None)
        arm = self.measure(force.symbol, force.body, force.at, force.line, point)
        return MomentTerm(
            self.work.board.do(use.PRODUCT, force.size, arm), phrase("{} × {}", size, Amount(arm, "length"))
        )

    def measure(self, of: Fact, body: str, at: Ref, line: Ref, point: Name | None, drawn: bool = True) -> Ref:
        work, board = self.work, self.work.board
        arm, foot = board.do(use.ACROSS, at, self.centre, line), board.do(use.FOOT, self.centre, line)
        if not drawn:
            return arm
        symbol: Fact
        if point and abs(board[foot] - board[at]) <= 1e-9 * work.length:
            symbol = Span(self.name, point)
        else:
            symbol = Symbol("h", str(next(work.arm_numbers)))
            work.group.arms.append(LeverArm(body, self.centre, foot, at, arm, symbol, of, work.step))
        self._said.append(phrase("{} = {} for {}", symbol, Amount(arm, "length"), of))
        return arm

    def say(self) -> None:
        if self._said:
            self.work.board.say(
                "The arms measure {}." if self._said[1:] else "The arm measures {}.", listed(self._said)
            )


def resolve_across(
    work: Working, bodies: tuple[str, ...], target: Reaction, parallel: Reaction, way: Ref
) -> None:
    """Every unknown force on the bodies but `target` is parallel to the Line `way`, as `parallel` is."""
    board, body = work.board, target.on if target.on in bodies else target.by
    work.begin()
    across = board.do(use.PERPENDICULAR, target.at, way)
    known = [force for each in bodies for force in work.known_on(each, bodies) if force.line]
    parts = list(_parts(work, known, across))
    terms = [
        term
        for term, force in zip(parts, known, strict=True)
        if not work.is_nothing(force._replace(size=term.value))
    ]
    total = board.do(TOTAL, *(term.value for term in parts))
    split = target.is_free
    if split:
        target.line = board.do(use.PARALLEL, target.at, way)
        force = work.force(target, body, across, board.do(use.NEGATIVE, total), "tangential")
    else:
        assert target.line is not None
        force = work.unknown_part(
            target, body, board.do(BALANCING, total, board.do(_COSINE, across, target.line))
        )
    other = parallel.on if parallel.on in bodies else parallel.by
    symbol = work.symbol(parallel, other, "radial" if way == parallel.parting else "")
    board.say("Resolve the forces on {} perpendicular to {}.", work.named(bodies), symbol)
    if terms:
        board.say(
            "The known ones come to {}.",
            phrase("{} = {}", written_sum(board, terms, False), Amount(total, "force"))
            if terms[1:]
            else terms[0].words,
        )
    board.say("To balance them, {}." if terms else "Nothing else acts that way, so {}.", work.stated(force))
    if split:
        target.part = force
    else:
        work.settle(target, force)


def _parts(work: Working, forces: list[Force], way: Ref) -> Iterator[MomentTerm]:
    for force in forces:
        assert force.line is not None
        part = work.board.do(use.PRODUCT, force.size, work.board.do(_COSINE, way, force.line))
        yield MomentTerm(part, Amount(part, "force"))
