"""How well scanned drawings are marked, on simulated scripts of random problems.

A wrong script has a known mistake, or one line or arc that is turned or of the wrong size. A diagram counts
as wrong where that moves one of its points by more than 3 mm. It is left out of the count where the move is
smaller, or where it only follows from a wrong velocity diagram.
"""

import argparse
import math
import random
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[1]))

from kinedraft.course.checking import check
from kinedraft.course.checking_marks import contents_of
from kinedraft.course.workers import workers
from kinedraft.errors import InputError
from support import camera
from support.random_scripts import MISTAKES, random_script
from support.scripts import judged


class Row(NamedTuple):
    """One diagram."""

    seed: int
    camera: str
    view: str
    truth: str
    slip: str
    alternatives: list
    verdict: str = "unread"
    reason: str = ""
    named: tuple = ()
    sure: bool = False
    misses: tuple = ()  # of its images, in mm


def photograph(script, seed, folder):
    """The camera's name, and a file for each page."""
    rng, files = random.Random(f"camera {seed}"), []
    kind, lens = camera.any_camera(rng)
    ending, options = ("tif", {"compression": "group4"}) if lens.black_and_white else ("jpg", {"quality": 80})
    for number, strokes in enumerate(script.pages):
        files.append(Path(folder, f"{seed}-{number}.{ending}"))
        paper = camera.drawn_on(camera.printed(script.paper.pdf, number), strokes, rng)
        camera.photographed(paper, lens, rng).save(files[-1], **options)
    return kind, files


def trial(job):
    seed, options = job
    script = random_script(seed, options.wrong, options.untidy)
    if options.no_pictures:
        return list(rows_of(seed, "strokes", script, judged(script.paper, script.pages)))
    with tempfile.TemporaryDirectory() as scratch:
        kind, files = photograph(script, seed, options.keep or scratch)
        try:
            marks = check(script.paper.solved.problem, files)
        except InputError as error:
            return [row._replace(reason=error.cause) for row in rows_of(seed, kind, script, {})]
        if options.keep:
            marks.save(Path(options.keep, f"{seed}.pdf"))
    drawings = contents_of(marks)[0][0].drawings
    return list(rows_of(seed, kind, script, {drawing.name: drawing.mark for drawing in drawings}))


def rows_of(seed, kind, script, marks):
    for view, truth in script.truths.items():
        row = Row(seed, kind, view, truth, script.slip, script.alternatives[view])
        if mark := marks.get(view):
            drawn = script.images[view] if mark.verdict in ("right", "wrong") else {}
            found = zip(mark.points, mark.measured, strict=True)
            row = row._replace(
                verdict=mark.verdict,
                reason=mark.reason,
                named=tuple(mistake.id for mistake in mark.mistakes),
                sure=mark.sure,
                misses=tuple(abs(at - drawn[name]) for name, at in found if name in drawn),
            )
        if truth:
            yield row


def interval(count, total):
    """Wilson's 95 % confidence interval for a share, in per cent."""
    z = 1.96
    middle, half = count + z * z / 2, z * math.sqrt(count * (total - count) / total + z * z / 4)
    return f"{100 * (middle - half) / (total + z * z):.1f} to {100 * (middle + half) / (total + z * z):.1f} %"


def is_exact(row):
    return (
        row.verdict == row.truth and max(row.misses, default=0) <= 1 and row.slip in (row.named or [row.slip])
    )


def report(rows):
    groups = defaultdict(list)
    for row in rows:
        kinds = [row.slip] if row.truth == "wrong" else [row.camera, *row.alternatives]
        for name in (row.truth, *(f"{row.truth}, {kind}" for kind in (row.view, *kinds))):
            groups[name].append(row)
    known = [row for row in groups["wrong"] if row.slip in MISTAKES]
    for name, group in sorted({**groups, "wrong, any known mistake": known}.items()):
        counts = Counter(row.verdict for row in group).most_common()
        shares = ", ".join(
            f"{verdict} {count} ({100 * count / len(group):.1f} %)" for verdict, count in counts
        )
        named = f"; named {sum(row.slip in row.named for row in group)}"
        print(f"{name}: {len(group)} diagrams: {shares}{named if all(r in known for r in group) else ''}")
    for truth, verdict in (("right", "right"), ("right", "wrong"), ("wrong", "right")):
        if total := len(groups[truth]):
            count = sum(row.verdict == verdict for row in groups[truth])
            print(f"{truth} diagrams marked {verdict}: {count} of {total} (95 %: {interval(count, total)})")
    if unused := set(MISTAKES) - {row.slip for row in known}:
        print("not tried:", *sorted(unused))
    sure = [row for row in groups["wrong"] if row.sure]
    print(f"stated as fact: {len(sure)}, of which {sum(r.slip not in r.named for r in sure)} were not made")
    misses = np.array([miss for row in rows for miss in row.misses])
    print(
        f"{len(misses)} images: {100 * (misses < 0.5).mean():.1f} % within 0.5 mm, median "
        f"{np.median(misses):.2f} mm, 99 % within {np.quantile(misses, 0.99):.2f} mm"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scripts", type=int, default=300)
    parser.add_argument("--seed", type=int, default=100_000)
    parser.add_argument("--wrong", type=float, default=0.5, help="the share of scripts that are wrong")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--keep", help="a folder for the scans and their marked pages")
    parser.add_argument("--untidy", action="store_true", help="a less exact hand, and faint or broken lines")
    parser.add_argument("--no-pictures", action="store_true", help="give the judge the strokes themselves")
    parser.add_argument("--list", action="store_true", help="list each diagram that is not marked exactly")
    options, start, rows = parser.parse_args(), time.time(), []
    with workers(options.scripts, options.jobs) as crew:
        for each in crew.map(trial, ((options.seed + n, options) for n in range(options.scripts))):
            rows += each
            for row in (row for row in each if options.list and not is_exact(row)):
                miss = f"{max(row.misses, default=0):.1f}"
                print(*row[:6], "->", row.verdict, *row.named, miss, row.reason[:70], flush=True)
    report(rows)
    print(f"{time.time() - start:.0f} s")


if __name__ == "__main__":
    main()
