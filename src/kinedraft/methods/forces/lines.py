"""A force's line without its size: that of a two-force member, and three forces through a point."""

from __future__ import annotations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Span, phrase
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.methods.forces.records import Force, Meeting
from kinedraft.methods.forces.working import Working


def two_force_member(work: Working, bodies: tuple[str, ...], free: Reaction, other: Reaction) -> None:
    board = work.board
    work.begin(brief=True)
    own = [work.symbol(r, r.on if r.on in bodies else r.by) for r in (free, other)]
    along: Fact = phrase("along {}", Span(free.point, other.point))
    if other.line is None:
        other.line = board.do(use.JOIN, other.at, free.at)
    elif other.kind == "guide" and other.point == free.point:
        along = "perpendicular to its guide"
    elif other.kind == "contact" and other.contact and not other.contact.rolls:
        along = phrase("along the common normal at {}", other.point)
    free.line = board.do(use.SAME_LINE, free.at, other.line)
    board.say("Only two forces act on {}, so {} and {} both lie {}.", work.named(bodies), *own, along)


def three_forces(work: Working, body: str, known: Force, lined: Reaction, free: Reaction) -> None:
    board = work.board
    work.begin()
    assert known.line and lined.line
    at, name = board.do(use.MEET, known.line, lined.line), work.spare_name()
    free.line = board.do(use.JOIN, free.at, at)
    work.group.meetings.append(Meeting(body, at, name, (known.at, lined.at, free.at), work.step))
    board.say("Three forces act on {}, so their lines pass through one point.", work.named([body]))
    facts = known.symbol, work.symbol(lined, body), name, work.symbol(free, body), Span(free.point, name)
    board.say("Those of {} and {} meet at {}, so {} lies along {}.", *facts)
