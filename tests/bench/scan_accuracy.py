"""How well scanned drawings are marked, on simulated scripts of random problems.

    python tests/bench/scan_accuracy.py [--scripts N] [--seed S] [--untidy] [--no-pictures] [--keep FOLDER]

Half the scripts are right. The rest have a known mistake, or one line turned or of the wrong length. A
diagram counts as wrong where that moves one of its points by more than 3 mm, and it is left out of the count
where the move is smaller, or where it only follows from a wrong velocity diagram. `--no-pictures` gives the
judge the strokes themselves.
"""

import argparse
import random
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from kinedraft.course.checking import check
from kinedraft.course.checking_marks import contents_of
from kinedraft.course.workers import workers
from kinedraft.errors import InputError
from kinedraft.problem.reader import load, loads
from kinedraft.solution.catalogue import KLEIN
from kinedraft.solution.solved import solve
from support import camera
from support.pencil import untidy_habits, usual_habits
from support.random_linkages import random_linkage
from support.scripts import Paper, judged, lettered

VISIBLE = 3.0  # mm
TEMPLATES = (
    "slider-crank",
    "offset-slider-crank",
    "crank-rocker",
    "slotted-lever",
    "whitworth",
    "oscillating-cylinder",
)
POLYGONS = 'methods=["velocity", "acceleration"]'


def problem_of(rng):
    """Random chains of four and six links, textbook ones at any angle, and engines for Klein."""
    while True:
        kind = rng.random()
        try:
            if kind < 0.55:
                text = random_linkage(rng.getrandbits(30), rng.choice([4, 4, 6]))
                return Paper(solve(loads(text, "random", [POLYGONS])))
            name = rng.choice(TEMPLATES[:2] if kind > 0.85 else TEMPLATES)
            changes = [
                f"drive.angle={rng.randrange(5, 360, 5)} deg",
                "methods=klein" if kind > 0.85 else POLYGONS,
            ]
            if rng.random() < 0.3:
                changes.append(
                    f"drive.acceleration={rng.choice([5, 20, 100, 400])} rad/s^2 {rng.choice(['cw', 'ccw'])}"
                )
            return Paper(solve(load(name, changes)))
        except InputError:
            continue


def moved_by(paper, drawing, view, scales):
    """The most that a mistake moves a lettered point, with a perfect hand."""
    if view == "klein":
        drawing.solved.outcome(KLEIN)
    true, own = lettered(paper.solved.board, view), lettered(drawing.board, view)
    if drawing.board is paper.solved.board:
        true = own = {
            ref: ref
            for ref, step in enumerate(drawing.board.steps)
            if step.view == view and step.instrument.action == "lay-off"
        } | true
    return max(
        abs(drawing.exact[own[name]] / scales[view] - paper.solved.board[true[name]] / paper.scales[view])
        for name in true
        if name in own
    )


def script_of(seed, untidy):
    rng = random.Random(seed)
    wrong = rng.random() < 0.5
    while True:
        paper = problem_of(rng)
        for _ in range(8 if paper.views else 0):
            slip, drawing, scales, shift = "", paper.truth, dict(paper.scales), 0j
            slips = {name for name, each in paper.slips() if "klein" not in paper.views} if wrong else set()
            if slips and rng.random() < 0.7:
                # The rarer kinds of problem have mistakes of their own, which must get their turn.
                slip = rng.choices(
                    sorted(slips),
                    [3 if "coriolis" in s or s[:5] in ("ratio", "drive") else 1 for s in sorted(slips)],
                )[0]
                drawing = rng.choice([each for name, each in paper.slips() if name == slip])
                if slip == "rpm-as-rad":
                    scales |= {
                        "velocity": 10 * scales["velocity"],
                        "acceleration": 100 * scales["acceleration"],
                    }
            elif wrong:
                slip, drawing = "blunder", paper.blunder(rng.choice(paper.views), rng)
            shown = {**scales} if slip == "rpm-as-rad" else paper.scales
            moves = {view: moved_by(paper, drawing, view, shown) if wrong else 0.0 for view in paper.views}
            if not wrong and "klein" not in paper.views and rng.random() < 0.25:
                if rng.random() < 0.5:
                    scales[rng.choice(paper.views)] *= 2
                else:
                    shift = complex(rng.uniform(-15, 15), rng.uniform(-15, 15))
            habits = (untidy_habits if untidy else usual_habits)(rng)
            pages, images = paper.script(habits, rng, drawing, scales, shift)
            page = paper.document.pages[0]
            inside = all(
                13 < at.real < page.width - 13 and 13 < at.imag < page.height - 13
                for each in images.values()
                for at in each.values()
            )
            if (
                inside
                and np.isfinite(list(moves.values())).all()
                and (not wrong or max(moves.values()) > VISIBLE)
            ):
                return paper, pages, images, slip, moves, rng, habits


def marked(paper, pages, rng, name, keep):
    kind, lens = camera.any_camera(rng)
    pictures = [
        camera.photographed(camera.drawn_on(camera.printed(paper.pdf, n), strokes, rng), lens, rng)
        for n, strokes in enumerate(pages)
    ]
    with tempfile.TemporaryDirectory() as scratch:
        files = [
            Path(keep or scratch, f"{name}-{n}.{'tif' if lens.black_and_white else 'jpg'}")
            for n in range(len(pages))
        ]
        for picture, file in zip(pictures, files, strict=True):
            picture.save(file, **({"compression": "group4"} if lens.black_and_white else {"quality": 80}))
        try:
            marks = check(paper.solved.problem, files)
        except InputError as error:
            return f"{kind}: {error.cause}", {}
        if keep:
            marks.save(Path(keep, f"{name}.pdf"))
    return kind, {drawing.name: drawing.mark for drawing in contents_of(marks)[0][0].drawings}


def trial(job):
    seed, options = job
    paper, pages, images, slip, moves, rng, _ = script_of(seed, options.untidy)
    kind, marks = (
        ("strokes", judged(paper, pages))
        if options.no_pictures
        else marked(paper, pages, rng, seed, options.keep)
    )
    rows = []
    for view in paper.views:
        mark, follows = marks.get(view), view == "acceleration" and moves.get("velocity", 0) > 1e-6
        truth = (
            "right"
            if moves[view] < 1e-6 and not follows
            else "wrong"
            if moves[view] > VISIBLE and not follows
            else ""
        )
        names = list(mark.points) if mark and mark.verdict in ("right", "wrong") else []
        misses = [
            abs(at - images[view][name])
            for name, at in zip(names, mark.measured if names else (), strict=True)
            if name in images[view]
        ]
        ids = [mistake.id for mistake in mark.mistakes] if mark else []
        rows.append(
            (
                seed,
                kind,
                view,
                truth,
                slip,
                mark.verdict if mark else "unread",
                ids,
                bool(mark and mark.sure),
                misses,
                mark.reason if mark else "",
            )
        )
    return rows


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scripts", type=int, default=300)
    parser.add_argument("--seed", type=int, default=100_000)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--keep", help="a folder for the scans and their marked pages")
    for flag in ("--untidy", "--no-pictures", "--list"):
        parser.add_argument(flag, action="store_true")
    options, start = parser.parse_args(), time.time()
    with workers(options.scripts, options.jobs) as crew:
        rows = [
            row
            for each in crew.map(trial, ((options.seed + n, options) for n in range(options.scripts)))
            for row in each
        ]
    for seed, kind, view, truth, slip, verdict, ids, _, misses, reason in rows if options.list else ():
        if truth and (verdict != truth or max(misses, default=0) > 1 or (ids and slip not in ids)):
            print(
                seed,
                kind,
                view,
                truth,
                slip,
                "->",
                verdict,
                ids,
                f"{max(misses, default=0):.1f}",
                reason[:70],
            )
    groups = {
        "right": [row for row in rows if row[3] == "right"],
        "wrong": [row for row in rows if row[3] == "wrong"],
    }
    groups |= {
        f"right, {kind}": [row for row in groups["right"] if row[1] == kind]
        for kind in ("copier", "black and white", "phone")
    }
    groups |= {
        slip: [row for row in groups["wrong"] if row[4] == slip]
        for slip in sorted({row[4] for row in groups["wrong"]})
    }
    for name, group in groups.items():
        counts = Counter(row[5] for row in group)
        named = (
            f"; named {sum(row[4] in row[6] for row in group)}"
            if name not in ("wrong", "blunder") and name[:5] != "right"
            else ""
        )
        shares = ", ".join(
            f"{verdict} {count} ({100 * count / len(group):.1f} %)" for verdict, count in counts.most_common()
        )
        print(
            *[f"{name}: {len(group)} diagrams: {shares}{named}"] if group else (), end="\n" if group else ""
        )
    sure = [row for row in groups["wrong"] if row[7]]
    print(
        f"stated as fact: {len(sure)}, of which "
        f"{sum(row[4] not in row[6] for row in sure)} name another mistake"
    )
    misses = np.array([miss for row in rows if row[3] for miss in row[8]])
    print(
        f"{len(misses)} images: {100 * (misses < 0.5).mean():.1f} % within 0.5 mm, median "
        f"{np.median(misses):.2f} mm, 99 % within {np.quantile(misses, 0.99):.2f} mm"
    )
    print(f"{time.time() - start:.0f} s")


if __name__ == "__main__":
    main()
