"""Vectors whose ends no other line bears out.

Nothing rests on the vector to a coincident point, or on one of a false position. They may be left out, but
they may not be wrong. And any line that crosses may seem to end a vector that lies along the next one.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterator

from kinedraft.board import instruments as use
from kinedraft.board.facts import Ref
from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.strays import points_of
from kinedraft.marking.drawn.trail import MISREAD, UNSEEN, WrongLine

_NEAR = 2.2  # millimetres from its place, for a point that is worked out from the student's others
_TURNED = 0.5  # radians: a line that is further out has some other job


def astray(reading: PageReading) -> Iterator[WrongLine]:
    yield from _left_over(reading)
    yield from _ending_elsewhere(reading)


def _ending_elsewhere(reading: PageReading) -> Iterator[WrongLine]:
    """Each whose end is in doubt, and that has its arrowhead at no point of the diagram."""
    evidence, lines = reading.follower.evidence, reading.trace.lines
    points = points_of(reading)
    spare = [tip for tip in evidence.tips.tolist() if min(abs(tip - point) for point in points) > UNSEEN]
    for line in (*lines, *reading.trace.hidden) if spare else ():
        length = abs(line.end - line.start)
        if line.open or length < UNSEEN or evidence.is_picked_out(line.end):
            continue
        if line.index >= 0 and abs(evidence.beyond(line.index, line.end)) < 2:
            continue  # its line stops there
        runs_on = any(each.index == line.index and abs(each.start - line.end) < 1 for each in lines)
        for tip in spare if runs_on or not evidence.is_marked(line.end, 1.2) else ():
            miss = (tip - line.end) * length / (line.end - line.start)
            if abs(miss.imag) < 1 and abs(miss.real) < MISREAD:
                yield WrongLine(line.step, "length", (line.start, tip), (line.start, line.end))


def _left_over(reading: PageReading) -> Iterator[WrongLine]:
    """Each that was not followed, where a like line leads to a mark that is no point of the diagram."""
    on, board = reading.follower, reading.way.plan.board
    evidence, values = on.evidence, on.values(reading.trace)
    for ref in _not_followed(reading):
        start, due = on.on_paper(values[board.steps[ref].inputs[0]].point), on.on_paper(values[ref])
        if abs(due - start) < UNSEEN or evidence.is_marked(due, _NEAR):
            continue
        points = points_of(reading)
        for index, _, _ in evidence.passing(start, 1.0):
            for end in (station.at for station in evidence.stations(index)):
                turned = (end - start) / (due - start)
                like = abs(cmath.phase(turned)) < _TURNED and 0.3 < abs(turned) < 3
                alone = min(abs(end - point) for point in points) > UNSEEN
                if like and alone and evidence.is_picked_out(end) and on.runs(index, start, end):
                    yield WrongLine(on.plan.step_of(ref), "image", (start, end), (start, due))


def _not_followed(reading: PageReading) -> Iterator[Ref]:
    plan, unseen = reading.way.plan, reading.trace.unseen
    found = (each for each in plan.findings if not (each.optional and each.at in unseen))
    followed = {leg.end for each in found for route in each.routes for leg in route.legs}
    for ref in dict.fromkeys(plan.dots):
        if ref not in followed and plan.board.steps[ref].instrument is use.LAY_OFF:
            yield ref
