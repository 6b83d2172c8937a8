"""The whole force analysis of one position, from the loads to the drive."""

from __future__ import annotations

from dataclasses import dataclass, field

from kinedraft.board import instruments as use
from kinedraft.board.facts import Amount, Fact, Ref, Symbol, phrase
from kinedraft.mechanism.loads import Loading
from kinedraft.mechanism.recognise import slider_crank
from kinedraft.methods.forces.engine import EngineForces, construct_engine
from kinedraft.methods.forces.lever import Lever, construct_levers
from kinedraft.methods.forces.loads import LoadMarker
from kinedraft.methods.forces.records import METHOD, PART_ALONG, TOTAL, Loads
from kinedraft.methods.forces.statics import Statics, construct_statics
from kinedraft.methods.forces.two_masses import TwoMasses
from kinedraft.methods.klein.rates import Klein
from kinedraft.methods.records import Polygon, Space

POWER = Symbol("P", "drive")


@dataclass
class ForceAnalysis:
    """By free bodies and polygons, or by a lever for each drive."""

    loads: Loads
    two_masses: TwoMasses | None = None
    statics: Statics | None = None
    engine: EngineForces | None = None
    levers: list[Lever] = field(default_factory=list)
    efforts: list[Ref] = field(default_factory=list)  # of each drive: anticlockwise, or along its track
    power: Ref | None = None  # where the drives have speeds


def construct_forces(
    space: Space,
    loading: Loading,
    stroke: str,
    polygons: list[Polygon],
    klein: Klein | None = None,
    *,
    method: str = METHOD,
    by_lever: bool = False,
) -> ForceAnalysis:
    """`polygons` are the velocity and acceleration diagrams, or none for a problem of statics."""
    board, mechanism = space.board, space.mechanism
    marker = LoadMarker(space, method if method == METHOD else "", polygons[1] if polygons else None, klein)
    marker.given(loading.loads, stroke)
    marker.masses(loading.masses, loading.gravity)
    analysis = ForceAnalysis(marker.loads, marker.two_masses)
    if by_lever:
        velocity = polygons[0] if polygons else None
        analysis.levers = construct_levers(space, marker.loads, velocity, method)
        analysis.efforts = [lever.effort for lever in analysis.levers]
    else:
        analysis.statics = construct_statics(space, marker.loads)
        for reaction in analysis.statics.reactions:
            if reaction.kind == "drive" and reaction.value:
                line, value = reaction.line, reaction.value
                analysis.efforts.append(board.do(PART_ALONG, line, value) if line else value)
    if polygons:
        board.begin(method, "space")
        analysis.power = _power(space, polygons[0], analysis.efforts)
    if analysis.statics and (engine := slider_crank(mechanism)):
        sense = -1 if any(d.body == engine.crank.body and (d.speed or 0) < 0 for d in mechanism.drives) else 1
        analysis.engine = construct_engine(space, engine, marker.loads, analysis.statics.reactions, sense)
    return analysis


def _power(space: Space, velocity: Polygon, efforts: list[Ref]) -> Ref:
    board, powers, workings = space.board, [], list[Fact]()
    for drive, effort in zip(space.mechanism.drives, efforts, strict=True):
        rate = velocity.sliding[drive.slider] if drive.slider else velocity.turning[drive.body]
        dimensions = ("force", "velocity") if drive.slider else ("torque", "angular velocity")
        powers.append(board.do(use.PRODUCT, effort, rate))
        workings.append(phrase("{} × {}", Amount(effort, dimensions[0]), Amount(rate, dimensions[1])))
    power = board.do(TOTAL, *powers)
    if powers[1:]:
        each = [Amount(own, "power", signed=True) for own in powers]
        words = f"The drives supply {' and '.join(['{}'] * len(each))}, or {{}} in all."
        board.say(words, *each, Amount(power, "power", signed=True))
    elif board[power] >= 0:
        board.say("The drive supplies the power {} = {} = {}.", POWER, workings[0], Amount(power, "power"))
    else:
        words = "The drive acts against its own motion, so it takes out the power {} = {}."
        board.say(words, workings[0], Amount(power, "power"))
    return power
