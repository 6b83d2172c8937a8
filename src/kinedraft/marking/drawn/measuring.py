"""Where the student's images are on the paper: where their own lines cross, if they do."""

from __future__ import annotations

from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Line, cross, meet
from kinedraft.marking.drawn.searching import PageReading
from kinedraft.marking.drawn.trail import FoundLine

_NEAR = 1.2  # millimetres


def measured_places(reading: PageReading) -> dict[Ref, complex]:
    plan, trace = reading.way.plan, reading.trace
    places = {ref: place.at for ref, place in trace.places.items() if ref not in trace.unseen}
    for finding in plan.findings:
        if len(finding.routes) == 1 and finding.at in places:
            places[finding.at] = _where_the_next_line_starts(reading, places[finding.at])
    if plan.view == "klein" and "Q" in plan.images and trace.done > 1:
        chords = [line for line in trace.lines if line.open and line.step == plan.step_of(plan.images["N"])]
        rod = reading.way.drawing.exact[plan.findings[0].routes[1].open or Ref(0)]
        rod = Line(places.get(plan.images["M"], reading.follower.on_paper(rod.point)), rod.direction)
        if chords:
            places[plan.images["Q"]] = meet(_course(reading, chords[-1]), rod)
    return places


def _where_the_next_line_starts(reading: PageReading, end: complex) -> complex:
    """That shows the end of a vector better than its arrowhead or its dot does."""
    lines = reading.trace.lines
    for vector in (_course(reading, line) for line in lines if line.end == end and not line.open):
        for after in (_course(reading, line) for line in lines if abs(line.start - end) < _NEAR):
            if abs(cross(vector.direction, after.direction)) > 0.3 and abs(meet(vector, after) - end) < _NEAR:
                return complex(meet(vector, after))
    return end


def _course(reading: PageReading, line: FoundLine) -> Line:
    evidence = reading.follower.evidence
    return Line(evidence.lines[line.index].start, evidence.way(line.index))
