"""A connecting rod as two dynamically equivalent masses, and from them the line of its inertia force."""

from __future__ import annotations

import math
from typing import NamedTuple

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Name, Ref, Span, Symbol
from kinedraft.board.geometry import cross, quotient
from kinedraft.board.marks import Dot, Outline, RightAngle, Ruled
from kinedraft.mechanism.loads import Mass
from kinedraft.methods.chain import spare_letters
from kinedraft.methods.forces.records import LINE_OF, METHOD, Force
from kinedraft.methods.klein.rates import Klein
from kinedraft.methods.records import Space

VIEW = "two-masses"
_FARTHEST = 2.5  # lengths of the rod from its mass centre, for a point that is to be on the page
_SHARE = use.reckoning("share of mass", lambda mass, own, other: quotient(mass * other, own + other))


class TwoMasses(NamedTuple):
    body: str
    offset: Ref  # of the inertia force's line, to the left of the mass centre
    through: Ref
    step: int  # that finds it: the second of two
    masses: tuple[tuple[Name, Ref], ...]


def construct_two_masses(
    space: Space, klein: Klein, mass: Mass, force: Force, acceleration: Ref
) -> TwoMasses | None:
    """None unless it is the rod, and the lines would meet on the page."""
    board, figure, rod = space.board, klein.figure, klein.figure.engine.rod
    piston, centre = space.points[rod.end], force.at
    if mass.body != rod.body or mass.centre not in figure.carried or force.line is None:
        return None
    of_piston = next(r.ref for r in klein.rates if r.quantity.kind == "a" and r.quantity.of == rod.end)
    span, gyration = board[centre] - board[piston], math.sqrt(mass.inertia / mass.mass)
    if gyration**2 > _FARTHEST * rod.length * abs(span):
        return None
    beyond = gyration**2 / abs(span) ** 2
    way = board[acceleration] + (board[acceleration] - board[of_piston]) * beyond
    slope = abs(cross(board[figure.stroke].direction, way))
    if (
        abs(way) * abs(cross(board[figure.stroke].direction, span)) * (1 + beyond)
        >= _FARTHEST * rod.length * slope
    ):
        return None

    taken = {*space.chain.letters, *(point.name.point for point in figure.points.values())}
    letters = spare_letters("HDEFJ", taken)
    p, g, (h, d, e) = Name(rod.end), Name(mass.centre), (Name(next(letters)) for _ in range(3))
    board.begin(METHOD, "space")
    along = board.do(use.JOIN, piston, centre)
    radius = board.given(gyration)
    top = board.do(use.LAY_OFF, board.do(use.PERPENDICULAR, centre, along), radius)
    second = board.do(use.MEET, board.do(use.PERPENDICULAR, top, board.do(use.JOIN, piston, top)), along)
    near, far = board.do(use.DISTANCE, centre, piston), board.do(use.DISTANCE, centre, second)
    whole = board.given(mass.mass)
    masses = (p, board.do(_SHARE, whole, near, far)), (d, board.do(_SHARE, whole, far, near))
    board.say(
        "Replace the rod by two masses with the same total, centre and moment of inertia, one of them at {}.",
        p,
    )
    words = (
        "Draw {} = {}, the radius of gyration, perpendicular to {}. "
        "The perpendicular to {} at {} meets {} produced at {}."
    )
    board.say(words, Span(g, h), Amount(radius, "length"), Span(p, g), Span(p, h), h, Span(p, g), d)
    facts = [fact for name, share in masses for fact in (Symbol("m", name), Amount(share, "mass"))]
    board.say("{} measures {}, so {} = {} and {} = {}.", Span(g, d), Amount(far, "length"), *facts)
    board.mark(
        Outline((piston, top, second), "construction"),
        Outline((top, centre, second), "construction"),
        view=VIEW,
    )
    board.mark(RightAngle(top, piston, second), Dot(top, h), Dot(second, d), view=VIEW)

    board.begin(METHOD, "space")
    if klein.accelerating:
        vector = board.do(use.SIMILAR, piston, centre, second, of_piston, acceleration, view="acceleration")
        line = board.do(LINE_OF, second, vector)
        words = "By proportion from {} and {}, {} = {}. Through {} draw a line that way."
        board.say(
            words, *(Symbol("a", name) for name in (p, g, d)), Amount(vector, "acceleration", sense=True), d
        )
    else:
        o, c, n = (figure.points[letter] for letter in "OCN")
        image, name = board.do(use.SIMILAR, c.at, piston, second, c.at, n.at), Name(d.point, on=2)
        line = board.do(use.PARALLEL, second, board.do(use.JOIN, image, o.at))
        words = (
            "Mark {}, the image of {} on {}, as for {}. "
            "Through {} draw a line parallel to {}, the acceleration of {}."
        )
        board.say(words, name, d, figure.span("CN"), g, d, Span(name, o.name), d)
        board.mark(Dot(image, name), Outline((second, image, o.at), "construction"), view=VIEW)
    centre_image = figure.carried[mass.centre][1]
    corners = figure.points["C"], figure.points["N"], figure.points["O"], centre_image
    board.mark(Outline(tuple(corner.at for corner in corners), "construction"), view=VIEW)
    board.mark(*(Dot(*corner) for corner in corners), view=VIEW)
    stroke = board.do(use.SAME_LINE, piston, figure.stroke)
    through = board.do(use.MEET, line, stroke)
    offset = board.do(use.ACROSS, centre, through, force.line)
    board.mark(Ruled(line, (through,)), Ruled(stroke, (through,)), Dot(through, e), view=VIEW)
    board.say("It meets the line of stroke, along which {} accelerates, at {}.", p, e)
    words = (
        "The inertia forces of both masses pass through {}, so {} does too. "
        "It passes {} from {}, and so stands for the rod's couple as well."
    )
    board.say(words, e, force.symbol, Amount(offset, "length"), g)
    return TwoMasses(mass.body, offset, through, board.instructions[-1].number, masses)
