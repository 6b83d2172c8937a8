"""The velocities of slip and of transmission, beside the equations' own."""

from __future__ import annotations

from kinedraft.analytic.centres import rates_at
from kinedraft.board.facts import Fact, Name, Ref, Symbol
from kinedraft.errors import NotApplicable
from kinedraft.mechanism.naming import link_quantity
from kinedraft.methods.components import VIEW, Resolver
from kinedraft.methods.sliding_joints import Resolved, sliding_joints
from kinedraft.solution.instant import Instant
from kinedraft.solution.requirements import needs_speed
from kinedraft.solution.results import Outcome, Result
from kinedraft.solution.rows import row


def run(instant: Instant) -> Outcome[list[Resolved]]:
    joints = sliding_joints(instant.space)
    if not joints:
        raise NotApplicable("nothing slides in this mechanism: it has no block, and no contact that slips.")
    if instant.velocity is None:
        raise needs_speed()
    resolver = Resolver(instant.space, instant.velocity)
    asked = {quantity.of for quantity in instant.problem.find}
    driven = {drive.slider for drive in instant.mechanism.drives}
    # Where links slide on one another, a fixed guide is of less interest. A driven block's speed is given.
    usual = (
        [j for j in joints if not j.on_fixed_guide] or [j for j in joints if j.name not in driven] or joints
    )
    record = [resolver.resolve(j, j in usual or bool({j.name, j.letter} & asked)) for j in joints]
    rows = {result.name: result for resolved in record for result in _rows(instant, resolved)}
    for quantity in instant.problem.find:
        point = quantity.of or ""
        plain = quantity.name == f"v_{point}" and point in instant.exact.points
        if plain and quantity.name not in rows and (tip := resolver.on_a_lever(point)) is not None:
            symbol, exact = Symbol("v", Name(point)), instant.exact.points[point].velocity
            rows[quantity.name] = row(instant, "components", quantity.name, symbol, "velocity", tip, exact)
    return Outcome("components", record, list(rows.values()), [result.check for result in rows.values()])


def _rows(instant: Instant, resolved: Resolved) -> list[Result]:
    joint, mechanism, exact = resolved.joint, instant.mechanism, instant.exact
    if joint.letter in exact.points:
        at, axis = exact.points[joint.letter].position, exact.bodies[joint.rider].frame.turn
        slip = exact.sliders[joint.name].velocity
    else:
        at, normal, slip = exact.contacts[joint.name]
        axis = -1j * normal

    def velocity(name: str, symbol: Fact, ref: Ref, analytic: complex, way: complex | None = None) -> Result:
        drawn = VIEW, float(abs(instant.board[ref]))
        return row(instant, "components", name, symbol, "velocity", ref, analytic, way=way, drawn=drawn)

    def turning(body: str, ref: Ref) -> Result:
        name, omega = link_quantity("omega", mechanism.bodies[body]).name, exact.bodies[body].omega
        return row(instant, "components", name, Symbol("ω", body), "angular velocity", ref, omega)

    rows = [
        velocity(
            f"v_{side.name.point}" + (f" on {side.name.on}" if side.name.on else ""),
            Symbol("v", side.name),
            side.tip,
            rates_at(mechanism, exact, side.body, at)[0],
        )
        for side in (resolved.first, resolved.second)
        if side
    ]
    if resolved.second and resolved.omega is not None:
        rows.append(turning(resolved.second.body, resolved.omega))
    if resolved.rod_end:
        pin, omega = resolved.rod_end.pin, resolved.rod_end.omega
        point = pin.name.point
        rows.append(velocity(f"v_{point}", Symbol("v", pin.name), pin.tip, exact.points[point].velocity))
        rows += [] if omega is None else [turning(pin.body, omega)]
    across = (rates_at(mechanism, exact, joint.base, at)[0] / axis).imag
    return [
        *rows,
        velocity(
            f"transmission_{joint.name}",
            resolved.transmission_symbol,
            resolved.transmission,
            across,
            1j * axis,
        ),
        velocity(f"slip_{joint.name}", resolved.slip_symbol, resolved.slip, slip, axis),
    ]
