"""An engine's forces over a turn against the kinepy package, and the time that a loaded sheet takes.

Run it on idle cores: python tests/bench/forces.py
"""

import contextlib
import io
import math
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import kinepy
import numpy as np

import kinedraft

CASES = Path(__file__).parents[1] / "forces"
STEPS, GAS, RUNS = 3600, 40e3, 11
AGREEMENT = 1e-5  # of the largest value: kinepy takes its accelerations from differences between steps


def by_kinepy(angles):
    """The engine of engine-rod-inertia.toml, in kinepy's millimetres, with a steady force on the piston."""
    with contextlib.redirect_stdout(io.StringIO()):
        system = kinepy.System()
        crank, piston = system.add_solid("crank"), system.add_solid("piston", 300.0)
        rod = system.add_solid("rod", 250.0, 250.0 * 0.65**2, (500.0, 0.0))
        shaft = system.add_revolute(system.ground, crank)
        big_end = system.add_revolute(crank, rod, (300.0, 0.0))
        small_end = system.add_revolute(rod, piston, (1500.0, 0.0))
        guide = system.add_prismatic(system.ground, piston)
        system.add_gravity((0.0, -9.81))
        piston.add_force((-GAS, 0.0), (0.0, 0.0))
        system.pilot(shaft)
        system.block(shaft)
        system.compile()
        for sign in (1, -1):
            system.change_signs([sign])
            system.solve_dynamics([angles], 60 / 125)
            if piston.origin[0, 0] > 0:
                break
    joints = {"F_O": shaft, "F_C": big_end, "F_P": small_end}
    sizes = {name: np.hypot(*joint.force) for name, joint in joints.items()}
    return sizes | {"side_thrust": np.abs(guide.normal), "T_drive": np.abs(shaft.torque)}


def against_kinepy(folder):
    problem, text = folder / "engine.toml", (CASES / "engine-rod-inertia.toml").read_text(encoding="utf-8")
    problem.write_text(f'{text}\n[[loads]]\nat = "P"\nforce = "{GAS} N to the left"\n', encoding="utf-8")
    ours, worst = kinedraft.sweep(problem, STEPS), 0.0
    for name, theirs in by_kinepy(ours.drive).items():
        # It has no differences at the first and last steps.
        error = np.abs(np.abs(ours.forces[name]) - theirs)[1:-1].max() / np.nanmax(theirs)
        print(f"{name:12} differs from kinepy by at most {error:.1e} of its largest value")
        worst = max(worst, error) if math.isfinite(error) else math.inf
    return worst < AGREEMENT


def sheet_time(folder):
    command = [
        sys.executable,
        "-m",
        "kinedraft",
        "draw",
        CASES / "shaper-cutting.toml",
        "-o",
        folder / "s.pdf",
    ]
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    print(
        f"The loaded shaper's pages take {statistics.median(times):.2f} s, whole process (median of {RUNS})"
    )
    return statistics.median(times) < 1


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(not all([against_kinepy(Path(name)), sheet_time(Path(name))]))
