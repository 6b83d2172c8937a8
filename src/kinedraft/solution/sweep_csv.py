"""A sweep as CSV, made a piece at a time. The first column is the drive, and each header has its unit."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.mechanism.model import Body
from kinedraft.mechanism.quantity import KINDS
from kinedraft.solution.sweep import Sweep, SweepPlan

_STRETCH = 8192  # rows worked out at a time
_FORCE_UNITS = {"force": "N", "torque": "N m", "power": "W"}
_PIECE = 256  # rows formatted at a time


def csv_pieces(plan: SweepPlan) -> Iterator[bytes]:
    for begin in range(0, plan.steps, _STRETCH):
        columns = dict(_columns(plan, plan.rows(begin, min(begin + _STRETCH, plan.steps))))
        if begin == 0:
            yield (",".join(columns) + "\n").encode()
        line = ",".join(["%.13g"] * len(columns)) + "\n"
        table = np.column_stack(list(columns.values())) + 0.0  # which turns −0 into 0
        for rows in np.split(table, range(_PIECE, len(table), _PIECE)):
            yield (line * len(rows) % tuple(rows.ravel().tolist())).encode()


def _columns(plan: SweepPlan, sweep: Sweep) -> Iterator[tuple[str, Array]]:
    mechanism = plan.mechanism
    if plan.cycle.drive.slider is None:
        yield "drive (deg)", np.degrees(sweep.drive)
    else:
        yield "drive (m)", sweep.drive
    for name, (position, velocity, acceleration) in sweep.points.items():
        yield f"x_{name} (m)", position[:, 0]
        yield f"y_{name} (m)", position[:, 1]
        for letter, unit, vectors in (("v", "m/s", velocity), ("a", "m/s^2", acceleration)):
            yield f"{letter}x_{name} ({unit})", vectors[:, 0]
            yield f"{letter}y_{name} ({unit})", vectors[:, 1]
            yield f"{letter}_{name} ({unit})", np.hypot(*vectors.T)
    for body, (angle, omega, alpha) in sweep.links.items():
        name = _two_points(mechanism.bodies[body])
        yield f"theta_{name} (deg)", np.degrees(angle)
        yield f"omega_{name} (rad/s)", omega
        yield f"alpha_{name} (rad/s^2)", alpha
    for name, (position, velocity, acceleration) in sweep.sliders.items():
        yield f"s_{name} (m)", position
        yield f"slip_{name} (m/s)", velocity
        yield f"aslip_{name} (m/s^2)", acceleration
        if guide := sweep.links.get(mechanism.sliders[name].guide):
            yield f"coriolis_{name} (m/s^2)", np.abs(2 * guide.omega * velocity)
    for name, sliding in sweep.contacts.items():
        yield _quoted(f"slip_{name} (m/s)"), sliding
    for name, column in sweep.forces.items():
        kind, _, subject = name.partition("_")
        unit = _FORCE_UNITS[KINDS[name if name in KINDS else kind].dimension]
        if column.ndim == 1:
            yield _quoted(f"{name} ({unit})"), column
        else:
            yield from (
                (f"{kind}{axis}_{subject} (N)", part) for axis, part in zip("xy", column.T, strict=True)
            )
            yield f"{name} (N)", np.hypot(*column.T)


def _two_points(body: Body) -> str:
    """A link as quantities name it, by the points that its angle runs between."""
    return "".join(body.ends) if body.ends else body.name


def _quoted(header: str) -> str:
    """A disc's name is the user's own, and may hold anything."""
    return '"' + header.replace('"', '""') + '"' if set(header) & set(',"\r\n') else header
