"""What a "?" adds to `kinedraft solve --json`: each file, against itself with the answers written in."""

import json
import re
import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
QUESTIONS = ROOT / "tests" / "questions"
ENGINE = """ground = {{ O = [0, 0] }}
links = {{ OC = "?", CP = {rod} }}
sliders.P = {{ through = "O", offset = {offset} }}
drive = {{ link = "OC", speed = "200 rpm" }}
given = {{ {given} }}
"""
PROBLEMS = {
    "slotted lever, constructed": (QUESTIONS / "sizes-from-a-time-ratio.toml").read_text("utf-8"),
    "slider-crank, constructed": (QUESTIONS / "offset-engine-from-its-stroke.toml").read_text("utf-8"),
    "a speed, searched": (QUESTIONS / "speed-from-the-piston.toml").read_text("utf-8"),
    "a length from a peak, searched": ENGINE.format(rod=1000, offset=0, given='max_v_P = "6.5 m/s"'),
    "three sizes, searched": ENGINE.format(
        rod='"?"', offset='"?"', given="stroke = 123, time_ratio = 1.09, mu_min = 60"
    ),
}
RUNS = 5


def solved(path):
    """The CPU seconds of one whole process, and what it printed."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    command = [sys.executable, "-m", "kinedraft", "solve", path, "--json"]
    printed = subprocess.run(command, capture_output=True, check=True).stdout
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before, json.loads(printed)


def with_answers(text, unknowns):
    units = (
        f'"{value!r} {"rad/s" if name.startswith("omega") else "m"}"' for name, value in unknowns.items()
    )
    return re.sub(r'"\?"', lambda _: next(units), re.sub("(?m)^given = .*", "", text))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        asked, answered = Path(folder, "asked.toml"), Path(folder, "answered.toml")
        for name, text in PROBLEMS.items():
            asked.write_text(text, "utf-8")
            data = solved(asked)[1]
            find = f"find = {json.dumps([key for key in data['find'] if key.isupper()])}\n"
            answered.write_text(
                find + re.sub("(?m)^find = .*", "", with_answers(text, data["synthesis"]["unknowns"])),
                "utf-8",
            )
            more = statistics.median(solved(asked)[0] - solved(answered)[0] for _ in range(RUNS))
            print(f"{name}: {more:+.2f} s")
