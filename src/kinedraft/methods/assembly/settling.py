"""The moves that leave the draughtsman no choice."""

from __future__ import annotations

from itertools import combinations

from kinedraft.board import instruments as use
from kinedraft.board.geometry import Line, turn, unit
from kinedraft.methods.assembly.draft import Draft, RigidPart
from kinedraft.methods.assembly.point_words import say_laid_off
from kinedraft.methods.chain import is_named

_DEAD_CENTRES = {
    name: f"At {name} the crank is in line with its rod, and the slider is {where} the crankshaft."
    for where, names in (("farthest from", ("IDC", "TDC")), ("nearest to", ("ODC", "BDC")))
    for name in names
}
_BACK = use.reckoning("back to the axis", lambda span: unit(span).conjugate())
_TURNED = use.Instrument(
    "turned", "protractor", lambda line, by, angle: Line(line.point, line.direction * by * turn(angle))
)


def settle(draft: Draft) -> None:
    """Draw all that follows from what is there."""
    while _follow_ties(draft) | any([_place(draft, part) for part in draft.unplaced()]):  # noqa: C419
        pass


def _follow_ties(draft: Draft) -> bool:
    moved = False
    for tie in draft.ties:
        if (tie.first in draft.axes) == (tie.second in draft.axes):
            continue
        moved, forward, board = True, tie.first in draft.axes, draft.board
        source, target = (tie.first, tie.second) if forward else (tie.second, tie.first)
        by = board.given(tie.by if forward else tie.by.conjugate())
        if tie.angle is None:
            draft.axes[target] = board.do(use.SIGHT, draft.one, draft.axes[source], by)
            continue
        board.begin("space")
        angle = tie.angle if forward else board.do(use.NEGATIVE, tie.angle)
        draft.axes[target] = board.do(_TURNED, draft.axes[source], by, angle)
        if draft.known(draft.part_of[target]):
            board.say("Draw the line of {}, {}.", tie.line, tie.bearing)
        else:
            board.say("{} is {}, but none of its points is known yet.", tie.line, tie.bearing)
            board.say("Draw a reference line at that angle, to one side.")
            draft.referenced |= {draft.part_of[target].root}
        if dead_centre := next((words for key, words in _DEAD_CENTRES.items() if key in tie.typed), None):
            board.say(dead_centre)
        _place(draft, draft.part_of[target])
    return moved


def _place(draft: Draft, part: RigidPart) -> bool:
    """Finish a part that has a direction and one point, or two points."""
    known = draft.known(part)
    if not known or part.root in draft.placed:
        return False
    board = draft.board
    if part.root not in draft.axes:
        pair = max(combinations(known, 2), key=lambda ends: draft.apart(part, *ends), default=None)
        if pair is None or draft.apart(part, *pair) <= draft.tolerance:
            return False
        line = board.do(use.JOIN, draft.points[pair[0]], draft.points[pair[1]])
        back = board.do(_BACK, draft.reach(part, *pair))
        draft.axes[part.root] = board.do(use.SIGHT, draft.points[pair[0]], line, back)
    for point in part.local:
        if point not in draft.points:
            _set_off(draft, part, known[0], point)
    draft.placed.add(part.root)
    return True


def _set_off(draft: Draft, part: RigidPart, anchor: str, point: str) -> None:
    board, reach = draft.board, draft.reach(part, anchor, point)
    draft.points[point] = board.do(use.SET_OFF, draft.points[anchor], draft.axes[part.root], reach)
    if is_named(point) and is_named(anchor):
        say_laid_off(draft, part, anchor, point, reach)
