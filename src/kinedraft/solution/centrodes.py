"""The path of a link's instantaneous centre: on the frame (fixed), and on the link itself (moving)."""

from __future__ import annotations

import math

import numpy as np

from kinedraft.analytic.curves import drive_values
from kinedraft.analytic.equations import Array
from kinedraft.board.facts import Fact, Name, Symbol
from kinedraft.errors import NotApplicable
from kinedraft.frozen import frozen
from kinedraft.mechanism.model import GROUND, Mechanism
from kinedraft.mechanism.topology import floating_bodies
from kinedraft.solution import centres
from kinedraft.solution.confirming import curve_check, nearest_point
from kinedraft.solution.instant import Instant
from kinedraft.solution.positions import ConstructedPosition
from kinedraft.solution.results import Check, Outcome, compare

METHOD = "centrodes"
_APPROACH = 10.0 ** np.arange(-6, -1.4, 0.25)  # shares of the range, either side of a pole


@frozen
class Centrodes:
    """Each curve is a list of branches; between one branch and the next the centre is at infinity."""

    body: str
    fixed: list[Array]
    moving: list[Array]  # as it lies at the stated instant
    now: complex | None  # the centre at that instant, unless it is at infinity
    symbol: Symbol
    infinite_at: tuple[float, ...]  # the drive's values


def run(instant: Instant) -> Outcome[Centrodes]:
    cycle, body = instant.cycle, _turning_link(instant)
    values, size = drive_values(cycle, inside=1e-7), instant.gauge.size("length")
    stops = cycle.roots(lambda motion: motion.bodies[body].omega, noise=1e-12)
    near_stops = (stops[:, None] + (cycle.high - cycle.low) * np.concatenate([_APPROACH, -_APPROACH])).ravel()
    values = np.union1d(values, near_stops[(near_stops > values[0]) & (near_stops < values[-1])])
    checked = np.array([position.drive for position in instant.positions.round_the_cycle])
    values = np.union1d(values, cycle.low + (checked - cycle.low) % (cycle.high - cycle.low))
    # A link that stops dead, with no velocity either, keeps a centre at a finite place.
    poles = stops[np.abs(_centres(instant, body, stops + 1e-7 * (cycle.high - cycle.low))[1]) > 1e3 * size]
    fixed, local = _centres(instant, body, values)
    frame, kept = instant.space.frames[body], np.isfinite(fixed)
    if len(stops):
        kept &= np.abs(values[:, None] - stops).min(axis=1) > 5e-7 * (cycle.high - cycle.low)
    cuts = np.searchsorted(values[kept], poles)
    curves = [
        [part for part in np.split(curve[kept], cuts) if len(part) > 1]
        for curve in (fixed, frame.origin + frame.turn * local)
    ]
    now, checks = _centre_now(instant, body)
    symbol = Symbol("I", instant.once(centres.run).record.of(GROUND, body).name.removeprefix("I"))
    _write_steps(instant, body, symbol, bool(len(poles)))
    record = Centrodes(body, curves[0], curves[1], now, symbol, tuple(map(float, poles)))
    return Outcome(METHOD, record, checks=_curve_checks(instant, record) + checks)


def _curve_checks(instant: Instant, record: Centrodes) -> list[Check]:
    """Both curves pass through the centre that the velocity diagram gives in each constructed position."""
    now, size = instant.space.frames[record.body], instant.gauge.size("length")
    fixed, moving = (np.concatenate(branches) for branches in (record.fixed, record.moving))
    on_fixed, on_moving = [], []
    for position in instant.positions.round_the_cycle:
        if found := _centre_by_polygon(position, record.body):
            (centre, vagueness), frame = found, position.space.frames[record.body]
            carried = now.place((centre - frame.origin) / frame.turn)
            on_fixed.append((centre, nearest_point(fixed, centre), size * vagueness))
            on_moving.append((carried, nearest_point(moving, carried), size * vagueness))
    return [
        curve_check(METHOD, f"{which} centrode", "length", points)
        for which, points in (("fixed", on_fixed), ("moving", on_moving))
        if points
    ]


def _centre_by_polygon(position: ConstructedPosition, body: str) -> tuple[complex, float] | None:
    """Square to a point's velocity at v/ω, with how many times the usual tolerance that needs."""
    gauge = position.steady
    if gauge is None:
        return None
    board, polygon, point = (
        gauge.space.board,
        gauge.polygons[0],
        next(iter(gauge.space.mechanism.bodies[body].points)),
    )
    omega, size = float(board[polygon.turning[body]]), gauge.size("length")
    slowness = gauge.turning_size(polygon, body) / abs(omega) if omega else math.inf
    if slowness > 1e4:
        return None  # the centre is as good as at infinity
    arm = 1j * complex(board[polygon.images[point]]) / omega
    return complex(board[gauge.space.points[point]]) + arm, slowness * max(
        1.0, abs(arm) / size
    ) * position.allowance(1)


def _turning_link(instant: Instant) -> str:
    """The file's output if that floats, or else the first floating link that ever turns."""
    mechanism, motion = instant.mechanism, instant.cycle.per_unit(drive_values(instant.cycle, inside=0.01))
    floating = floating_bodies(mechanism)
    floating.sort(key=lambda body: (body != mechanism.output, mechanism.bodies[body].kind == "block"))
    for body in floating:
        if np.ptp(motion.bodies[body].angle) > 1e-7:
            return body
    if floating:
        raise NotApplicable("no floating link ever turns, so their centres stay at infinity.")
    raise NotApplicable("every link turns on a fixed pivot or slides on a fixed guide, so no centre moves.")


def _centres(instant: Instant, body: str, values: Array) -> tuple[Array, Array]:
    """The centre at each value of the drive: on the frame, and in the link's own axes."""
    if not len(values):
        return values, values
    motion = instant.cycle.per_unit(values)
    origin, turning = motion.origins[body], motion.bodies[body]
    with np.errstate(divide="ignore", invalid="ignore"):
        arm = 1j * origin.velocity / turning.omega
        return origin.position + arm, arm * np.exp(-1j * turning.angle)


def _centre_now(instant: Instant, body: str) -> tuple[complex | None, list[Check]]:
    """The centre by Kennedy's theorem, which the curve must pass through."""
    centre, cycle, size = (
        instant.once(centres.run).record.of(GROUND, body),
        instant.cycle,
        instant.gauge.size("length"),
    )
    if centre.ref is None or centre.infinite:
        return None, []
    at, motion = complex(instant.board[centre.ref]), cycle.per_unit(cycle.start)
    if cycle.start in cycle.limits:
        return at, []
    origin, omega = motion.origins[body], float(motion.bodies[body].omega[0])
    if abs(omega) * (cycle.high - cycle.low) < 1e-6:
        return at, []
    exact = complex(origin.position[0] + 1j * origin.velocity[0] / omega)
    far = max(1.0, abs(exact - origin.position[0]) / size)
    return at, [
        compare(
            METHOD, centre.name, at, exact, size * far * far * instant.gauge.allowance("velocity"), "length"
        )
    ]


def traced_pins(mechanism: Mechanism, body: str) -> list[str]:
    """Two of a link's pins whose paths are plain, each being a circle or a fixed guide; else none."""
    held = set(mechanism.bodies) - {GROUND, *floating_bodies(mechanism)}
    pins = [point for point in mechanism.bodies[body].points if held.intersection(mechanism.carriers[point])]
    return pins[:2] if pins[1:] else []


def _write_steps(instant: Instant, body: str, symbol: Fact, broken: bool) -> None:
    board = instant.board
    board.begin(METHOD)
    board.say("In one position after another, find {}, the centre of {} relative to the frame.", symbol, body)
    if pins := traced_pins(instant.mechanism, body):
        board.say("It lies where the normals to the paths of {} and {} meet.", *map(Name, pins))
    board.say("The curve through these points is the fixed centrode.")
    board.begin(METHOD)
    words = "Draw {} on tracing paper. Lay it on each position in turn and prick through {} there."
    board.say(words, body, symbol)
    board.say("With the tracing back in the given position, these points lie on the moving centrode.")
    board.begin(METHOD)
    board.say(
        "The two curves touch at {}. Rolling the moving one on the fixed gives the motion of {}.",
        symbol,
        body,
    )
    if broken:
        board.say("Where the link stops turning its centre is at infinity, and both curves break.")
