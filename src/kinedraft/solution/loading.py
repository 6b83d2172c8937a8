"""The loads as they act in this assembly, and the equations' answer, which checks both constructions."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from kinedraft.analytic.conditioning import allowance, magnification
from kinedraft.analytic.curves import drive_values
from kinedraft.analytic.cycle import Cycle
from kinedraft.analytic.equations import Array
from kinedraft.analytic.equilibrium import Equilibrium, equilibrium, load_power, stroke_sign
from kinedraft.analytic.motions import Motions, as_motions
from kinedraft.errors import InputError, NotApplicable, SingularPose
from kinedraft.mechanism.loads import GasLoad, Load, Loading, PointLoad
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Motion
from kinedraft.mechanism.recognise import cranks
from kinedraft.mechanism.travel import output_of
from kinedraft.solution.instant import Instant
from kinedraft.solution.requirements import some_loads
from kinedraft.solution.results import Outcome

METHOD = "forces"
_LEVEL = 1e-9  # of the mechanism's size


class ExactForces(NamedTuple):
    loading: Loading
    motion: Motions  # of the one instant
    forces: Equilibrium
    stroke: str  # the one that the output is on, where a load depends on it
    size: float  # that a force's error is compared to

    def size_of(self, dimension: str, mechanism: Mechanism) -> float:
        if dimension == "power":
            speeds = (abs(d.speed or 0.0) * (1.0 if d.slider else mechanism.size) for d in mechanism.drives)
            return self.size * sum(speeds)
        return self.size * (mechanism.size if dimension == "torque" else 1.0)


def settled_loading(instant: Instant) -> Loading:
    """With each piston's sense, and the cutting stroke."""
    return instant.once(_settle).record


def exact_forces(instant: Instant) -> ExactForces:
    """Of the stated instant. Raises InputError where no finite forces hold the loads."""
    return instant.once(_solve).record


def exact_at(mechanism: Mechanism, loading: Loading, motion: Motions) -> ExactForces:
    forces, stroke = equilibrium(mechanism, loading, motion), ""
    if loading.cutting:
        stroke = {1: "cutting", -1: "return"}.get(
            int(stroke_sign(mechanism, motion)[0]) * loading.cutting, ""
        )
    order = 2 if loading.masses and mechanism.moves else 1
    slack = allowance(magnification(mechanism, motion.frames(0)), order) if not forces.redundant[0] else 1.0
    return ExactForces(loading, motion, forces, stroke, float(forces.size[0]) * slack)


def stroke_ends(cycle: Cycle) -> Array:
    """The drive's values at which the output turns back."""
    output = output_of(cycle.mechanism)
    if slider := output.slider:
        return cycle.roots(lambda motion: motion.sliders[slider.name].velocity, 1e-13 * cycle.mechanism.size)
    return cycle.roots(lambda motion: motion.bodies[output.body].omega, 1e-13)


def _solve(instant: Instant) -> Outcome[ExactForces]:
    mechanism, loading = instant.mechanism, settled_loading(instant)
    if not mechanism.drives and instant.freedom.actual:
        remedy = "Add a [drive] for the link or slider that holds them. It needs no speed."
        raise NotApplicable("nothing holds the loads: the mechanism has no drive.", remedy, key="drive")
    # Without a speed, the drive is taken to move forwards to tell one stroke from the other.
    paced = loading.cutting and not mechanism.moves
    exact = exact_at(
        mechanism, loading, instant.cycle.at(instant.cycle.start) if paced else as_motions(instant.exact)
    )
    if exact.forces.unbounded[0]:
        raise _unheld(instant, loading)
    largest = float(exact.forces.size[0])
    for dimension in ("force", "torque", "power"):
        instant.gauge.sizes[dimension] = exact._replace(size=largest).size_of(dimension, mechanism)
    return Outcome(METHOD, exact)


def _unheld(instant: Instant, loading: Loading) -> InputError:
    for load in loading.loads:
        if not isinstance(load, GasLoad) and load.body in instant.freedom.idle:
            cause = f"{load.body} is free to spin, so nothing holds this load."
            return InputError(cause, "Put the load at its pin, or make its contact roll.", key=load.key)
    if not instant.mechanism.drives:
        cause = "the links are in line, so the forces that would hold the loads are unbounded."
        return InputError(cause, "Change a length, so that they make a triangle.", key="links")
    drive = instant.mechanism.drives[0]
    return SingularPose(
        f"the mechanism is at a toggle: {drive.body} has no leverage on the other links, "
        "so the force that would hold the loads is unbounded.",
        "Move it a little from this position, or drive another link.",
        key=drive.key,
    )


def _settle(instant: Instant) -> Outcome[Loading]:
    mechanism, notices = instant.mechanism, list[str]()
    loading = some_loads(mechanism)
    loading = loading._replace(loads=tuple(_aimed(mechanism, instant.exact, load) for load in loading.loads))
    if not loading.cutting and (timed := [load for load in loading.loads if load.during]):
        try:
            loading = loading._replace(cutting=_cutting_sign(instant, timed[0], notices))
        except NotApplicable as reason:
            cause = f"there is no {timed[0].during} stroke: {reason.cause}"
            raise InputError(cause, "Leave out during.", key=f"{timed[0].key}.during") from None
    instant.loading = loading
    return Outcome(METHOD, loading, notices=notices)


def _aimed(mechanism: Mechanism, motion: Motion, load: Load) -> Load:
    if isinstance(load, PointLoad) and load.towards:
        span = motion.points[load.towards].position - motion.points[load.at].position
        if abs(span) < _LEVEL * mechanism.size:
            cause = f"{load.at} and {load.towards} are in one place, so they give no direction."
            raise InputError(cause, "Give the force an angle.", key=load.key)
    if not isinstance(load, GasLoad) or load.sense:
        return load
    slider = mechanism.sliders[load.slider]
    turn, at = motion.bodies[slider.block].frame.turn, motion.points[slider.pin].position
    # A connecting rod leads to the crankshaft, even where it is shorter than the crank.
    rods = [mechanism.bodies[body] for body in mechanism.carriers[slider.pin] if body != slider.block]
    arms = [arm for arm in cranks(mechanism) if any(arm.end in rod.points for rod in rods)] or cranks(
        mechanism
    )
    for point in (point for arm in arms[:1] for point in (arm.start, arm.end)):
        if abs(along := ((motion.points[point].position - at) / turn).real) > _LEVEL * mechanism.size:
            return load._replace(sense=1 if along > 0 else -1)
    remedy = 'Say which way it pushes, as in direction = "to the left".'
    raise InputError(
        "there is no crankshaft for the pressure to push the piston towards.", remedy, key=load.key
    )


def _cutting_sign(instant: Instant, load: Load, notices: list[str]) -> int:
    """The slow stroke cuts. Where neither is slower, the load is taken to resist the motion."""
    mechanism, cycle = instant.mechanism, instant.cycle
    output, drives = output_of(mechanism), drive_values(cycle, 1e-3)
    paced = cycle.per_unit(drives)
    signs = stroke_sign(mechanism, paced) * cycle.sense
    if signs.min() * signs.max() >= 0 and cycle.full_turn:
        raise NotApplicable(f"the output {output.body} does not move to and fro.")
    if not mechanism.moves:
        way = "forwards along its track" if cycle.drive.slider else "anticlockwise"
        notices.append(
            f"To tell the strokes apart, the drive is taken to move {way}. To choose, give it a speed."
        )
    if cycle.periodic:
        stops = stroke_ends(cycle)
        ends = np.append(stops, stops[:1] + cycle.high - cycle.low)
        lead = float(np.diff(ends) @ stroke_sign(mechanism, cycle.per_unit((ends[1:] + ends[:-1]) / 2)))
        if abs(lead) > 1e-6 * (cycle.high - cycle.low):
            return cycle.sense * (1 if lead > 0 else -1)
    work = float((load_power(mechanism, load, paced) * cycle.sense * signs)[1:] @ np.diff(drives))
    notices.append(
        f"Neither stroke of {output.body} is the slower, so its {load.during} stroke is taken to be "
        f"the one on which {load.key} resists the motion."
    )
    return (-1 if work > 0 else 1) * (1 if load.during == "cutting" else -1)
