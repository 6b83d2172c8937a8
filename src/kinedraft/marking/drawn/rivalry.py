"""Whether a mistake accounts for the student's lines as well as the true drawing does."""

from __future__ import annotations

from kinedraft.marking.drawn.plan import OwnValues
from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.strays import RULED, explained
from kinedraft.marking.drawn.trail import UNSEEN

BETTER = 1.0  # the cost by which one reading must beat another of the same lines
DISTINCT = 3.0  # millimetres: a mistake that moves no point further is within the hand's own errors
_OVERRUN = 18.0  # and the most by which a line is ruled beyond its job


def passed_over(right: PageReading, slip: PageReading) -> list[complex]:
    """The mistaken places of images that the true drawing fits only by leaving out."""
    if slip.way.plan is not right.way.plan:
        return []
    skipped = (
        f.at for f in right.way.plan.findings if f.optional and f.at in right.trace.unseen - slip.trace.unseen
    )
    pairs = ((slip.trace.places[ref].at, right.trace.places[ref].at) for ref in skipped)
    return [
        at for at, due in pairs if abs(at - due) > UNSEEN and not right.follower.evidence.is_marked(due, 1.5)
    ]


def rivals(slip: PageReading, right: PageReading) -> bool:
    """Whether a mistake has firm lines of its own, or fits the same lines as well."""
    lines = slip.follower.evidence.lines
    if slip.follower.moved and slip.lines.isdisjoint(right.lines):
        return False  # it was found in another diagram
    if own := [lines[k] for k in slip.lines - explained(right) if lines[k].length > RULED]:
        return not any(line.faint for line in own)
    if any(lines[k].length > RULED and not lines[k].faint for k in right.lines - explained(slip)):
        return False
    if (lead := _shown_only_by(right, slip) - _shown_only_by(slip, right)) > 0:
        return False
    # After a vector laid off backwards the crossing is no image. Who took it for one would mark it.
    on, unplotted = right.follower, right.trace.unseen if slip.way.plan is right.way.plan else ()
    for ref in (f.at for f in right.way.plan.findings if len(f.routes) == 2 and f.at in unplotted):
        at = slip.trace.places[ref].at
        marked = on.evidence.has_dot(at) or on.is_joined(right.trace, at)
        if abs(at - right.trace.places[ref].at) > 2 * UNSEEN and not marked:
            return False
    # At another scale, a vector that is only a part of its line counts against the mistake.
    more = ((slip.overrun - right.overrun) / 15 if slip.follower.rescaled else 0.0) - BETTER * (lead < 0)
    more -= BETTER * (slip.follower.scale > 4 * right.follower.scale)  # that mistake needs its other scale
    return slip.trace.cost + more < right.trace.cost + BETTER / 4 and _apart(slip, right) > DISTINCT


def _shown_only_by(reading: PageReading, other: PageReading) -> int:
    """How plainly the student has picked out points of one reading that are no points of the other."""
    evidence, theirs = reading.follower.evidence, other.points
    own = [at for at in reading.points if min(abs(at - point) for point in theirs) > 2]
    # Two lines that only cross may look like a dot, so an arrowhead counts for more.
    tips = any(map(evidence.has_tip, own))
    # So does the end of a vector, if the other reading must take all that for a line's overrun.
    ends = (line for line in reading.trace.lines if not line.open)
    far = any(
        evidence.stops_at(line.index, line.end) and min(abs(line.end - point) for point in theirs) > _OVERRUN
        for line in ends
    )
    return 2 if tips or far else int(any(map(evidence.has_dot, own)))


def _apart(slip: PageReading, right: PageReading) -> float:
    """The most that a mistake moves a point of the diagram, on the paper and with a perfect hand."""
    plan, true = slip.way.plan, right.way.plan
    found = [each for each in plan.findings if not (each.optional and each.at in slip.trace.unseen)]
    pairs = [(each.at, true.images[each.key]) for each in found if each.key in true.images]
    if plan.board is true.board:
        pairs += [(leg.end, leg.end) for each in found for route in each.routes for leg in route.legs]
    moves = [0.0]
    # Sizes may have been worked out from the true velocities, and not from those that were measured.
    befores = [(slip.way.earlier, right.way.earlier)]
    if right.way.either and plan.board is true.board:
        exact = {ref: complex(right.way.drawing.exact[ref]) for ref in right.way.earlier}
        befores.append((exact, exact))
    for before in befores:
        slips, rights = OwnValues(slip.way.drawing, before[0]), OwnValues(right.way.drawing, before[1])
        moves += [
            abs(slip.follower.on_paper(slips[own]) - right.follower.on_paper(rights[due]))
            for own, due in pairs
        ]
    return max(moves)
