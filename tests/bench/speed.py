"""`make bench`: kinedraft beside the packages `mechanism` and `pylinkage`, and how its cost grows.

Each time is the median of runs that take turns, so that a busy machine slows both sides alike.
"""

import compileall
import io
import math
import os
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from functools import partial
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(TESTS))

FOUR_BAR = TESTS / "cases" / "four-bar.toml"
EXAM = TESTS.parent / "examples" / "exam" / "shaper.toml"
KINEDRAFT = [sys.executable, "-m", "kinedraft"]
RELEASE = "57b9466"  # the commit that this version is timed against
STEPS = 360_000


def process(command, **environment):
    """Seconds, peak megabytes and printed text of one whole process."""
    start = time.perf_counter()
    child = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, env=os.environ | environment
    )
    printed = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(map(str, command))} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024, printed


def in_turns(jobs, runs):
    """Each job's results, after one run to warm it up."""
    rounds = [[job() for job in jobs] for _ in range(runs + 1)]
    return list(zip(*rounds[1:], strict=True))


def timed(job):
    def run():
        start = time.perf_counter()
        result = job()
        return time.perf_counter() - start, result

    return run


def median(results, column=0):
    return statistics.median(result[column] for result in results)


def verdict(what, value, limit):
    print(f"  {what}: {value:.3g} (at most {limit:g}: {'met' if value <= limit else 'MISSED'})")
    return value <= limit


def draw(folder):
    ours = [*KINEDRAFT, "draw", FOUR_BAR, "-o", folder / "ours.pdf"]
    theirs = [sys.executable, TESTS / "bench" / "rival_mechanism.py", folder / "theirs.pdf"]
    kinedraft, mechanism = in_turns([lambda: process(ours), lambda: process(theirs)], 15)
    # The rival must have solved the same problem.
    assert math.isclose(math.hypot(*map(float, mechanism[0][2].split())), 0.38276, rel_tol=1e-4)
    print("One instant to a PDF, whole process")
    for name, results in (("kinedraft", kinedraft), ("mechanism", mechanism)):
        print(f"  {name}: {median(results):.3f} s, {median(results, 1):.0f} MB")
    fast = verdict("ratio", median(kinedraft) / median(mechanism), 0.4)
    return verdict("megabytes", median(kinedraft, 1), 120) and fast


def sweep():
    import numpy as np
    from pylinkage import Crank, Ground, RRRDyad
    from pylinkage.simulation import Linkage

    import kinedraft

    a, d = Ground(0, 0, name="A"), Ground(0.15, 0, name="D")
    crank = Crank(anchor=a, radius=0.04, angular_velocity=-math.tau / STEPS, initial_angle=math.radians(60))
    c = RRRDyad(anchor1=crank.output, anchor2=d, distance1=0.15, distance2=0.08, x=0.16, y=0.08)
    linkage = Linkage([a, d, crank, c])
    linkage.set_input_velocity(crank, -4 * math.pi)
    problem = kinedraft.load(FOUR_BAR)

    def ours():
        return kinedraft.sweep(problem, steps=STEPS).points["C"].velocity[::1000].copy()

    def theirs():
        return linkage.step_fast_with_kinematics(STEPS)[1][::1000, 3].copy()

    swept, stepped = in_turns([timed(ours), timed(theirs)], 15)
    assert np.allclose(swept[0][1], stepped[0][1], atol=1e-4)
    print(f"A sweep of {STEPS:,} steps, warmed up")
    print(f"  kinedraft: {median(swept):.3f} s\n  pylinkage: {median(stepped):.3f} s")
    return verdict("ratio", median(swept) / median(stepped), 0.75)


def growth(folder):
    from support.random_linkages import random_linkage

    met = True
    for name, arguments in (("draw", ["-o", folder / "chain.pdf"]), ("solve", ["--json"])):
        print(f"{name}, whole process, median of five random linkages")
        seconds = {}
        for links in (6, 60):
            results = []
            for seed in range(5):
                (folder / "chain.toml").write_text(random_linkage(seed, links), encoding="utf-8")
                results.append(process([*KINEDRAFT, name, folder / "chain.toml", *arguments]))
            seconds[links] = median(results)
            print(f"  {links} links: {seconds[links]:.2f} s, {median(results, 1):.0f} MB")
        met &= verdict("ratio", seconds[60] / seconds[6], 10)
    return met


def exam(folder):
    """Workers share pages with their parent, so the sum of every process's peak is an upper bound."""
    print(f"An exam of shaper variants with solutions, on {os.cpu_count()} cores, median of three runs")
    seconds = {}
    for count in (20, 200):
        command = [*KINEDRAFT, "exam", EXAM, "--variants", str(count), "--force", "-o", folder / "exam"]
        results = [process(command) for _ in range(3)]
        seconds[count], memory = median(results), median(results, 1) * (1 + os.cpu_count())
        print(
            f"  {count} variants: {seconds[count]:.1f} s, {median(results, 1):.0f} MB in the largest process"
        )
    met = [verdict("seconds", seconds[200], 40), verdict("megabytes in all", memory, 500)]
    return verdict("ratio", seconds[200] / seconds[20], 10) and all(met)


def released_source(folder):
    """The release's source and examples, taken from the repository's history. Both sides get bytecode."""
    archive = subprocess.run(
        ["git", "archive", RELEASE, "src", "examples"], cwd=TESTS.parent, capture_output=True
    )
    if archive.returncode:
        sys.exit(f"Some jobs are timed against commit {RELEASE}, which this copy does not have.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "release", filter="data")
    for source in (folder / "release" / "src", TESTS.parent / "src"):
        compileall.compile_dir(source, quiet=1)
    return str(folder / "release" / "src")


def commands_beside_release(folder, source):
    """Each of the release's templates, as its own text, so that both sides are given the same file."""
    problems, met = sorted(Path(source).glob("kinedraft/**/templates/*.toml")), True
    for name, arguments in (("draw", ["-o", folder / "sheet.pdf"]), ("solve", ["--json"])):
        ratios = {}
        for problem in problems:
            command = [*KINEDRAFT, name, problem, *arguments]
            now, then = in_turns([partial(process, command), partial(process, command, PYTHONPATH=source)], 3)
            ratios[problem.stem] = median(now) / median(then)
        slowest = max(ratios, key=ratios.get)
        print(f"{name} of {len(ratios)} templates, whole process, beside {RELEASE}")
        slower = sum(ratio > 1 for ratio in ratios.values())
        print(f"  {slower} take longer. The greatest ratio is {ratios[slowest]:.2f}, for {slowest}.")
        met &= verdict("median ratio", statistics.median(ratios.values()), 1)
    return met


def exam_beside_release(folder, source):
    """Both run the release's own example."""
    problem = folder / "release" / "examples" / "exam" / "shaper.toml"
    command = [*KINEDRAFT, "exam", problem, "--variants", "200", "--force", "-o"]
    now, then = in_turns(
        [
            lambda: process([*command, folder / "now"]),
            lambda: process([*command, folder / "then"], PYTHONPATH=source),
        ],
        7,
    )
    print(
        f"200 variants of that exam\n  this version: {median(now):.1f} s\n  {RELEASE}: {median(then):.1f} s"
    )
    return verdict("ratio", median(now) / median(then), 0.75)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        release = released_source(Path(scratch))
        # Processes first: a child's peak memory starts from its parent's.
        verdicts = [
            draw(Path(scratch)),
            growth(Path(scratch)),
            exam(Path(scratch)),
            commands_beside_release(Path(scratch), release),
            exam_beside_release(Path(scratch), release),
            sweep(),
        ]
    sys.exit(not all(verdicts))
