"""How long `kinedraft check` takes for a class, as a whole process.

    python tests/bench/marking_speed.py [--repeats 3] [--students 300 1000 3000]

The class sits the shaper with six quantities. A third of its students have made a mistake, and a tenth have
an answer that no mistake explains. Each figure is the least of the repeats.
"""

import argparse
import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))

from support.cases import case_path
from support.slip_formulas import shaper, typed

NAMES = ("v_C", "v_D", "omega_OC", "a_C", "a_D", "alpha_OC")
SLIPS = ({"coriolis": 0}, {"coriolis": -1}, {"coriolis": 0.5}, {"omega": -60}, {"inverted": True})


def write_class(path, count):
    rng = random.Random(1)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["student", *NAMES])
        for number in range(count):
            values = shaper(**(rng.choice(SLIPS) if rng.random() < 1 / 3 else {}))
            values = {name: value * rng.gauss(1, 0.01) for name, value in values.items()}
            values[rng.choice(NAMES)] *= rng.uniform(0.2, 3) if rng.random() < 0.1 else 1
            writer.writerow([f"{number:05}", *typed(values, *NAMES).values()])


def timed(arguments):
    """Seconds by the clock, and of processor time (which Windows does not report)."""
    before, start = os.times(), time.perf_counter()
    done = subprocess.run([sys.executable, "-m", "kinedraft", *arguments], capture_output=True, check=False)
    elapsed, after = time.perf_counter() - start, os.times()
    if done.returncode != 1 or b"Commonest mistakes" not in done.stdout:
        sys.exit(done.stderr.decode(errors="replace"))
    return (
        elapsed,
        after.children_user + after.children_system - before.children_user - before.children_system,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--students", type=int, nargs="+", default=[300, 1000, 3000])
    parser.add_argument("--formats", nargs="+", default=["csv"], choices=["csv", "xlsx", "pdf"])
    options = parser.parse_args()
    print(f"{'students':>8}{'output':>8}{'clock, s':>10}{'CPU, s':>8}")
    with tempfile.TemporaryDirectory() as folder:
        for count in options.students:
            write_class(Path(folder, "class.csv"), count)
            for ending in options.formats:
                files = [str(Path(folder, "class.csv")), "-o", str(Path(folder, f"marks.{ending}"))]
                runs = [timed(["check", str(case_path("shaper")), *files]) for _ in range(options.repeats)]
                clock, processor = map(min, zip(*runs, strict=True))
                print(f"{count:8}{ending:>8}{clock:10.2f}{processor:8.2f}")


if __name__ == "__main__":
    main()
