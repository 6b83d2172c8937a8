"""How much a pose magnifies rounding errors, as it does near a change point or a limit of the drive."""

from __future__ import annotations

import numpy as np

from kinedraft.analytic.equations import Equations
from kinedraft.analytic.loops import Loops
from kinedraft.mechanism.model import Mechanism
from kinedraft.mechanism.motion import Frames

_HARMLESS = 1e6  # rounding of 1e-15 may grow this much and still be within 1e-9


def magnification(mechanism: Mechanism, frames: Frames) -> float:
    """The most that the links move for a unit error in a joint, with the drives held."""
    loops = Loops(mechanism, frames)
    held = Equations.linear(loops.terms, [(loops.driven(drive).row, 0.0) for drive in mechanism.drives])
    jacobian = (loops.moving(loops.guess) + held).at(loops.guess)[1]
    return 1 / max(float(np.linalg.svd(jacobian, compute_uv=False)[-1]), 1e-16)


def allowance(magnified: float, order: int) -> float:
    """How many times the usual tolerance a position (order 0), velocity (1) or acceleration (2) needs.

    Each derivative is solved from the one before, so the error is magnified once more.

    >>> allowance(10.0, 2), allowance(1000.0, 2)
    (1.0, 1000.0)
    """
    return max(1.0, magnified ** (order + 1) / _HARMLESS)
