"""The forces by free bodies and polygons, and the drive's effort by the lever, beside the equations' own."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.equilibrium import equilibrium, pressing
from kinedraft.analytic.forces import force_value
from kinedraft.analytic.motions import Motions
from kinedraft.board.facts import Ref
from kinedraft.board.geometry import Value
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.model import Contact, Mechanism
from kinedraft.mechanism.naming import link_quantity
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.recognise import slider_crank
from kinedraft.methods.forces.construct import ForceAnalysis, construct_forces
from kinedraft.methods.forces.engine import ENGINE_SYMBOLS, two_term_acceleration
from kinedraft.methods.forces.reactions import Reaction
from kinedraft.solution.force_readings import REDUNDANT, ForceGauge, require_force
from kinedraft.solution.gauge import named_quantity
from kinedraft.solution.instant import Instant
from kinedraft.solution.loading import exact_forces
from kinedraft.solution.results import Outcome, Result, compare, pair

METHOD, LEVER = "forces", "lever"


class ForceSolution(NamedTuple):
    analysis: ForceAnalysis
    gauge: ForceGauge
    two_term: dict[Ref, Value]  # the piston's acceleration by the textbooks' series, for a replay


def run(instant: Instant) -> Outcome[ForceSolution]:
    mechanism, exact = instant.mechanism, exact_forces(instant)
    redundant = bool(exact.forces.redundant[0])
    if redundant and not mechanism.drives:
        raise NotApplicable(REDUNDANT, "Take out a link or guide that repeats another.", key="links")
    solution = _construct(instant, METHOD, redundant)
    gauge = solution.gauge
    rows = [gauge.result(quantity) for quantity in _listed(mechanism, solution.analysis, gauge.reactions)]
    every = {result.name: result for result in map(gauge.result, _others(mechanism, gauge.reactions))}
    checks = [result.check for result in (every | {row.name: row for row in rows}).values()]
    touching = {r.name: complex(instant.board[r.value]) for r in gauge.reactions if r.contact and r.value}
    for name, force in touching.items():
        checks.append(
            compare(METHOD, f"force at {name}", force, exact.forces.contacts[name][0], exact.size, "force")
        )
    notices = list(_contact_notices(instant, touching, 1e-9 * exact.size)) if touching else []
    if redundant:
        notices.append(
            f"{REDUNDANT.capitalize()} Only the drive's effort is given. "
            "For the joints' forces, take out a link or guide that repeats another."
        )
    rows = [row for row in rows if not (row.zero and row.name.startswith(("couple_", "N_", "FI_", "TI_")))]
    data = {"forces": _as_json(instant, solution, every)}
    return Outcome(
        METHOD, solution, rows, checks, data, notices, partial(_read, instant), partial(_curve, instant)
    )


def _contact_notices(instant: Instant, forces: dict[str, complex], noise: float) -> Iterator[str]:
    """Where the forces on the discs are more than a real contact or belt can give."""
    mechanism, places = instant.mechanism, instant.motion.contacts
    for contact in mechanism.contacts:
        if (forces[contact.name] / places[contact.name].normal).real * pressing(contact) < -noise:
            yield (
                f"The contact of {contact.name} would have to pull, so the two links would part. "
                "A spring's force, added under [[loads]], would hold them together."
            )
    for name, (first, second) in mechanism.belts.items():
        run = places[second.name].position - places[first.name].position
        if first.disc.radius and second.disc.radius:
            yield (
                "A belt is taken to carry the difference of its two tensions in one run, and none in the "
                "other. A tension that both runs share would add to the bearings' forces, not to the torques."
            )
        elif (forces[first.name] * run.conjugate()).real < -noise * abs(run):
            yield f"The {name} would have to push, so it would go slack."


def run_lever(instant: Instant) -> Outcome[ForceSolution]:
    if not instant.mechanism.drives:
        raise NotApplicable("there is no drive.", "Add a [drive]; it needs no speed.", key="drive")
    solution = _construct(instant, LEVER, True)
    rows = [solution.gauge.result(quantity) for quantity in drive_quantities(instant.mechanism)]
    data = {"lever": {"drive": [float(instant.board[effort]) + 0.0 for effort in solution.analysis.efforts]}}
    checks = [row.check for row in rows]
    checks += [solution.gauge.result(quantity).check for quantity in _inertia(instant.mechanism)]
    return Outcome(LEVER, solution, rows, checks, data)


def _read(instant: Instant, quantity: Quantity) -> Result:
    """By the lever, where the problem is set for that alone and it gives the quantity."""
    require_force(quantity, instant.mechanism, bool(exact_forces(instant).forces.redundant[0]))
    methods, of_drive = (
        instant.problem.methods,
        quantity.kind in ("T_drive", "F_drive", "torque", "push", "power"),
    )
    of_lever = quantity.kind == "working" and quantity.dimension == "velocity"
    by_lever = of_lever or (of_drive and LEVER in methods and METHOD not in methods)
    return instant.once(run_lever if by_lever else run).record.gauge.result(quantity)


def _curve(instant: Instant, quantity: Quantity, motions: Motions) -> Array:
    mechanism, exact = instant.mechanism, exact_forces(instant)
    require_force(quantity, mechanism, bool(exact.forces.redundant[0]))
    forces = equilibrium(mechanism, exact.loading, motions)
    return np.where(forces.unbounded, np.nan, force_value(quantity, mechanism, motions, forces))


def _construct(instant: Instant, method: str, by_lever: bool) -> ForceSolution:
    exact, klein, space = exact_forces(instant), None, instant.space
    if "klein" in instant.problem.methods and instant.velocity:
        from kinedraft.solution.klein import run as run_klein

        klein = instant.once(run_klein).record
    polygons = instant.gauge.polygons
    analysis = construct_forces(
        space, exact.loading, exact.stroke, polygons, klein, method=method, by_lever=by_lever
    )
    return ForceSolution(analysis, ForceGauge(method, space, analysis, exact), _two_term(instant, analysis))


def _two_term(instant: Instant, analysis: ForceAnalysis) -> dict[Ref, Value]:
    """The series is for a rod longer than the crank, and a line of stroke through the crankshaft."""
    engine = slider_crank(instant.mechanism)
    if engine is None or engine.offset or engine.rod.length <= engine.crank.length:
        return {}
    motion, crank, rod = instant.motion, engine.crank, engine.rod
    shaft, pin, piston = (motion.points[point].position for point in (crank.start, rod.start, rod.end))
    usual = two_term_acceleration(engine, shaft, pin, piston, *motion.bodies[crank.body][1:])
    block = instant.mechanism.bodies[engine.slider.block]
    own = [each for each in analysis.loads.inertia if each.centre in block.points and each.body == block.name]
    return {each.acceleration: complex(usual) for each in own}


def drive_quantities(mechanism: Mechanism) -> list[Quantity]:
    """Each drive's effort, and the power where there is a speed."""
    efforts = [
        named_quantity("push", drive.slider)
        if drive.slider
        else link_quantity("torque", mechanism.bodies[drive.body])
        for drive in mechanism.drives
    ]
    if len(efforts) == 1:
        efforts = [Quantity(kind := "F_drive" if mechanism.drives[0].slider else "T_drive", kind)]
    return [*efforts, Quantity("power", "power")] if mechanism.moves else efforts


def _inertia(mechanism: Mechanism) -> Iterator[Quantity]:
    for mass in mechanism.loading.masses if mechanism.loading and mechanism.moves else ():
        for kind, size in (("FI", mass.mass), ("TI", mass.inertia)):
            if size:
                yield link_quantity(kind, mechanism.bodies[mass.body])


def _listed(mechanism: Mechanism, analysis: ForceAnalysis, reactions: list[Reaction]) -> Iterator[Quantity]:
    """The rows of the table: an engine's own forces, the drive, and the joints in the order found."""
    yield from (Quantity(kind, kind) for kind in ENGINE_SYMBOLS if analysis.engine)
    yield from drive_quantities(mechanism)
    yield from _inertia(mechanism)
    for r in sorted(reactions, key=lambda r: r.found.step if r.found else 0):
        if r.kind == "pin":
            yield named_quantity("F", r.name, r.on, r.on)
        elif r.kind == "guide":
            yield named_quantity("couple" if r.couple else "N", r.name)
        elif r.contact:
            yield from contact_quantities(mechanism, r.contact)


def contact_quantities(mechanism: Mechanism, contact: Contact) -> Iterator[Quantity]:
    """A belt presses on nothing along its run, and where a slider has the same name, N is its guide's."""
    if contact.against.body not in mechanism.belts and contact.name not in mechanism.sliders:
        yield named_quantity("N", contact.name)
    if contact.rolls:
        yield named_quantity("grip", contact.name)


def _others(mechanism: Mechanism, reactions: list[Reaction]) -> Iterator[Quantity]:
    """All that the JSON has."""
    for pin, bodies in mechanism.carriers.items() if reactions else ():
        yield from (named_quantity("F", pin, body, body) for body in bodies if bodies[1:])
    yield from (
        named_quantity(kind, name) for name in mechanism.sliders if reactions for kind in ("N", "couple")
    )


def _as_json(instant: Instant, solution: ForceSolution, every: dict[str, Result]) -> dict[str, Any]:
    board, analysis, mechanism = instant.board, solution.analysis, instant.mechanism
    data: dict[str, Any] = {
        "pins": {},
        "guides": {},
        "drive": [float(board[e]) + 0.0 for e in analysis.efforts],
    }
    for r in solution.gauge.reactions:
        if r.kind == "pin":
            data["pins"][r.name] = {
                b: pair(every[f"F_{r.name}/{b}"].value) for b in mechanism.carriers[r.name]
            }
        elif r.kind == "guide":
            couple = every[f"couple_{r.name}"].value.real + 0.0
            data["guides"][r.name] = {"force": pair(every[f"N_{r.name}"].value), "couple": couple}
        elif r.kind == "contact" and r.value:
            data.setdefault("contacts", {})[r.name] = {"force": pair(board[r.value])}
    if analysis.power:
        data["power"] = float(board[analysis.power]) + 0.0
    for each in analysis.loads.inertia:
        inertia = {"force": pair(board[each.force]), "couple": float(board[each.couple]) + 0.0}
        data.setdefault("inertia", {})[each.body] = inertia
    return data
