"""The value of a named force or torque, at any number of instants."""

from __future__ import annotations

import numpy as np

from kinedraft.analytic.equations import Array
from kinedraft.analytic.equilibrium import Equilibrium
from kinedraft.analytic.motions import Motions
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.quantity import Quantity
from kinedraft.mechanism.recognise import slider_crank


def force_value(quantity: Quantity, mechanism: Mechanism, motion: Motions, forces: Equilibrium) -> Array:
    """Complex for a force on a named body, and real for the rest. The mechanism must have the quantity."""
    kind, name, body = quantity.kind, quantity.of or "", quantity.body
    if kind in ("T_drive", "F_drive", "torque", "push"):
        return forces.drives[drive_index(quantity, mechanism) or 0]
    if kind == "power":
        return forces.power
    if kind == "F":
        return forces.pins[name][body] if body else np.abs(next(iter(forces.pins[name].values())))
    if kind == "N" and name in forces.guides:
        return forces.guides[name][0]
    if kind == "couple":
        return forces.guides[name][1]
    if kind in ("N", "grip"):
        way = motion.contacts[name].normal * (1 if kind == "N" else 1j)
        return np.abs((forces.contacts[name] / way).real)
    if kind in ("FI", "TI"):
        return forces.inertia[body or ""][kind == "TI"]
    return _of_an_engine(kind, mechanism, motion, forces)


def drive_index(quantity: Quantity, mechanism: Mechanism) -> int | None:
    """Which drive's effort a quantity is. T_drive is that of the first one that turns."""
    for index, drive in enumerate(mechanism.drives):
        if (drive.slider is None) == (quantity.dimension == "torque") and (
            quantity.kind.endswith("_drive")
            or quantity.body == drive.body
            or quantity.of == (drive.slider or "")
        ):
            return index
    return None


def _of_an_engine(kind: str, mechanism: Mechanism, motion: Motions, forces: Equilibrium) -> Array:
    engine = slider_crank(mechanism)
    assert engine is not None
    crank, rod, slider = engine[:3]
    shaft, pin, piston = (motion.points[point].position for point in (crank.start, rod.start, rod.end))
    on_crank = forces.pins[rod.start][crank.body] / (pin - shaft) * crank.length
    sense = (
        -1 if any(drive.body == crank.body and (drive.speed or 0) < 0 for drive in mechanism.drives) else 1
    )
    values = {
        "piston_effort": (forces.applied[slider.block] / engine.direction).real
        * np.sign(((pin - piston) / engine.direction).real),
        "rod_thrust": (forces.pins[rod.end][rod.body] / (pin - piston)).real * rod.length,
        "side_thrust": np.abs(forces.guides[slider.name][0]),
        "crank_effort": on_crank.imag * sense,
        "bearing_thrust": -on_crank.real,
        "turning_moment": on_crank.imag * crank.length,
    }
    return np.asarray(values[kind])
