"""Assur's auxiliary point, for a link held by three legs.

The lines of two legs cross at a point S of the link. What is unknown along either leg, and from its end on
to S, is square to that one line, so S has two loci although the legs' ends have only one each.
"""

from __future__ import annotations

from itertools import combinations

from kinedraft.board import instruments as use
from kinedraft.board.facts import Fact, Ref, phrase
from kinedraft.board.geometry import Line, cross, meet
from kinedraft.board.marks import Dot, Ruled
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.polygons.draughtsman import Draughtsman
from kinedraft.methods.polygons.net import Way
from kinedraft.methods.polygons.set_squares import ImageLine

_LEAST_SINE = 0.05
_FARTHEST = 5.0  # in sizes of the mechanism: an auxiliary point beyond this is off any paper


def solve_triad(work: Draughtsman) -> bool:
    net = work.net
    for body, members in net.members.items():
        if body in work.polygon.turning or work.known(body):
            continue
        legs = [way for node in members for way in work.open_ways(node)]
        if len(legs) < 3:
            continue
        pair = min(combinations(legs, 2), key=lambda pair: _awkwardness(work, *pair))
        if _awkwardness(work, *pair) < _FARTHEST:
            point = _auxiliary_point(work, body, pair)
            work.squares.cross(
                point, *(ImageLine(way, (Way(way.end, point, body),), measurable=False) for way in pair)
            )
            return True
    return False


def _awkwardness(work: Draughtsman, first: Way, second: Way) -> float:
    """Least for legs that cross squarely and close by."""
    lines = [Line(work.net.place(way.end), 1j * work.heading(way)) for way in (first, second)]
    sine = abs(cross(lines[0].direction, lines[1].direction))
    if sine < _LEAST_SINE or not work.net.apart(first.end, second.end):
        return _FARTHEST
    reach = max(abs(meet(*lines) - line.point) for line in lines) / work.net.space.mechanism.size
    return float(reach + 1 - sine)


def _auxiliary_point(work: Draughtsman, body: str, pair: tuple[Way, Way]) -> str:
    net, board, pencil = work.net, work.board, work.pencil
    lines = [Line(net.place(way.end), 1j * work.heading(way)) for way in pair]
    for node in net.members[body]:
        # The acceleration diagram uses the point that the velocity diagram found.
        if abs(net.place(node) - meet(*lines)) < 1e-11 * net.space.mechanism.size:
            return node
    pencil.begin()
    drawn: list[Ref] = []
    words: list[Fact] = []
    for way in pair:
        if way.slide:
            track = net.space.axes[way.slide.block]
            drawn.append(board.do(use.PERPENDICULAR, net.nodes[way.end].at, track, view="space"))
            words.append(
                phrase("the perpendicular to {} at {}", net.track_words(way.slide), net.name(way.end))
            )
        else:
            drawn.append(net.line(way.start, way.end))
            words.append(net.span(way.start, way.end))
    at = board.do(use.MEET, *drawn, view="space")
    taken = net.space.chain.letters | {node.name.point for node in net.nodes.values()}
    point = net.add(next(spare_letters("S", taken)), at, body, coincident=False)
    pencil.say(
        "No two lines fix a point of {}, so take an auxiliary (Assur) point. On the space diagram produce {} "
        "and {} to meet at {}, and treat it as a point of that link.",
        body,
        *words,
        net.name(point),
    )
    pencil.say(
        "This works because {} is on the first of those lines, so the unknown vector of {} and that of {} "
        "relative to {} are both perpendicular to it, and make one straight line in the diagram. "
        "The same holds for {}, and so two lines fix the image of {}.",
        *map(net.name, (point, pair[0].end, point, pair[0].end, pair[1].end, point)),
    )
    for line in drawn:
        pencil.mark(Ruled(line, (at,)), view="space")
    pencil.mark(Dot(at, net.name(point)), view="space")
    return point
