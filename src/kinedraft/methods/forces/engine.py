"""An engine's forces as the textbooks name them, resolved at the piston and at the crank pin."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Name, Ref, Span, Symbol, phrase
from kinedraft.board.geometry import Value, dot
from kinedraft.mechanism.recognise import SliderCrank
from kinedraft.methods.forces.moments import MomentTerm, written_sum
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.methods.forces.records import AS_VECTOR, METHOD, PART_ALONG, TOTAL, Force, Loads
from kinedraft.methods.records import Space

VIEW = "engine-forces"
ENGINE_SYMBOLS = {
    "piston_effort": Symbol("F", "piston"),
    "rod_thrust": Symbol("F", "rod"),
    "side_thrust": Symbol("F", "side"),
    "crank_effort": Symbol("F", "crank"),
    "bearing_thrust": Symbol("F", "bearing"),
    "turning_moment": Symbol("T", "crank"),
}


class EngineForce(NamedTuple):
    size: Ref
    line: Ref | None  # that a positive size points along, where the force has one direction


class EngineForces(NamedTuple):
    engine: SliderCrank
    values: dict[str, EngineForce]  # under the names of ENGINE_SYMBOLS
    on_piston: list[Force]  # its loads that have a part along the stroke
    at_piston: Ref  # the vector of the piston's force on the rod
    at_crank: Ref  # and of the rod's on the crank
    rod_loaded: bool
    steps: tuple[int, int]


def construct_engine(
    space: Space, engine: SliderCrank, loads: Loads, reactions: list[Reaction], sense: int
) -> EngineForces:
    """`sense` is the way that the crank turns."""
    board, rod, block = space.board, engine.rod, engine.slider.block
    o, c, p = (space.points[point] for point in (engine.crank.start, rod.start, rod.end))
    names = ENGINE_SYMBOLS

    def on(body: str, pin: str) -> Ref:
        reaction = next(r for r in reactions if r.kind == "pin" and r.name == pin)
        assert reaction.value is not None
        return reaction.value if reaction.on == body else board.do(use.NEGATIVE, reaction.value)

    def resolved(vector: Ref, line: Ref) -> Ref:
        """Lay the force off to scale, and measure its part along a line."""
        start = board.given(0j)
        return board.do(use.ALONG, start, vector, line, view=VIEW)

    def stated(name: str, line: Ref, size: Ref) -> Fact:
        return phrase("{} = {}", names[name], Amount(board.do(AS_VECTOR, line, size), "force", sense=True))

    board.begin(METHOD, "space")
    first, track = board.instructions[-1].number, space.axes[block]
    inwards = 1 + 0j if dot(board[track].direction, board[c] - board[p]) > 0 else -1 + 0j
    stroke = board.do(use.SIGHT, p, track, board.given(inwards))
    forces = [force for force in loads.forces if force.body == block and force.line]
    parts = [board.do(PART_ALONG, stroke, board.do(AS_VECTOR, f.line, f.size)) for f in forces if f.line]
    effort = board.do(TOTAL, *parts)
    along = [
        (f, part) for f, part in zip(forces, parts, strict=True) if abs(board[part]) > 1e-11 * loads.size
    ]
    value: Fact = Amount(board.do(AS_VECTOR, stroke, effort), "force", sense=True)
    if along[1:]:
        symbols = written_sum(board, [MomentTerm(part, f.symbol) for f, part in along], False)
        amounts = written_sum(board, [MomentTerm(part, Amount(part, "force")) for _, part in along], False)
        value = phrase("{} = {} = {}", symbols, amounts, value)
    words = "The piston effort is the sum of the piston's loads along the stroke: {} = {}."
    board.say(words, names["piston_effort"], value)

    at_piston, at_crank = on(rod.body, rod.end), on(engine.crank.body, rod.start)
    rod_line = board.do(use.JOIN, p, c)
    thrust = board.do(PART_ALONG, rod_line, at_piston)
    guide = next(r for r in reactions if r.kind == "guide" and not r.couple)
    assert guide.value is not None
    side = board.do(use.MAGNITUDE, guide.value)
    rod_loaded = any(force.body == rod.body for force in loads.forces)
    state = "compression" if board[thrust] >= 0 else "tension"
    which = "part along the rod of the force" if rod_loaded else "force along the rod"
    words = f"The {which} at {{}} is the rod thrust, {{}} = {{}} in {state}."
    board.say(words, Name(rod.end), names["rod_thrust"], Amount(thrust, "force"))
    board.say("The guide takes the side thrust, {} = {}.", names["side_thrust"], Amount(side, "force"))

    board.begin(METHOD, "space")
    radial = board.do(use.JOIN, c, o)
    tangent = board.do(use.SIGHT, c, board.do(use.PERPENDICULAR, c, radial), board.given(complex(-sense)))
    turning, bearing = resolved(at_crank, tangent), resolved(at_crank, radial)
    radius = board.given(engine.crank.length * sense)
    moment, crank = board.do(use.PRODUCT, turning, radius), Span(Name(engine.crank.start), Name(rod.start))
    board.say(
        "At {}, lay off the rod's force on the crank, and resolve it across and along {}.",
        Name(rod.start),
        crank,
    )
    words = "The crank-pin effort is {}, and the thrust on the bearings is {}."
    board.say(words, stated("crank_effort", tangent, turning), stated("bearing_thrust", radial, bearing))
    facts = (
        names["turning_moment"],
        names["crank_effort"],
        crank,
        Amount(turning, "force"),
        Amount(radius, "length"),
    )
    board.say(
        "The turning moment is {} = {} × {} = {} × {} = {}.", *facts, Amount(moment, "torque", sense=True)
    )
    values = {
        "piston_effort": EngineForce(effort, stroke),
        "rod_thrust": EngineForce(thrust, None),
        "side_thrust": EngineForce(side, None),
        "crank_effort": EngineForce(turning, tangent),
        "bearing_thrust": EngineForce(bearing, radial),
        "turning_moment": EngineForce(moment, None),
    }
    steps = first, board.instructions[-1].number
    return EngineForces(engine, values, [f for f, _ in along], at_piston, at_crank, rod_loaded, steps)


def two_term_acceleration(
    engine: SliderCrank, shaft: Value, pin: Value, piston: Value, omega: Value, alpha: Value
) -> Value:
    """The piston's acceleration by the textbooks' series, for a line of stroke through the crankshaft."""
    outwards = (piston - shaft) / abs(piston - shaft)
    theta, n = np.angle((pin - shaft) / outwards), engine.rod.length / engine.crank.length
    steady = omega**2 * (np.cos(theta) + np.cos(2 * theta) / n)
    return -outwards * engine.crank.length * (steady + alpha * (np.sin(theta) + np.sin(2 * theta) / (2 * n)))
