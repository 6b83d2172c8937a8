"""The time and memory that `kinedraft check` takes for a class of scanned scripts in one PDF.

    python tests/bench/scan_speed.py [PAGES] [FOLDER]

Each page is another variant of a shaper with both polygons, scanned in grey at 300 dpi. The scans are kept in
FOLDER, if one is named, and used again. Memory is the sum over all its processes, so this needs Linux.
"""

import random
import resource
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from kinedraft.course.workers import workers
from kinedraft.problem.reader import load
from kinedraft.scans.files import first_pages
from kinedraft.solution.solved import solve
from support.camera import Camera, drawn_on, photographed, printed
from support.pencil import usual_habits
from support.scripts import Paper

PROBLEM = Path(__file__).parents[2] / "examples" / "exam" / "shaper.toml"
KINEDRAFT = [sys.executable, "-m", "kinedraft"]


def scanned(job):
    exam, number, first = job
    rng, paper = random.Random(number), Paper(solve(load(exam / "variants" / f"{number:03}.toml")))
    drawing = rng.choice(paper.slips())[1] if number % 4 == 0 else None
    pages, _ = paper.script(usual_habits(rng), rng, drawing)
    camera = Camera(300, rng.choice([0, 90, 180]) + rng.uniform(-1, 1))
    sheets = (drawn_on(printed(exam / "questions.pdf", first + n), each, rng) for n, each in enumerate(pages))
    return [photographed(sheet, camera, rng) for sheet in sheets]


def make(folder, count):
    exam, made = folder / "exam", 0
    subprocess.run(
        [*KINEDRAFT, "exam", PROBLEM, "-n", str(count), "-o", exam, "--force"],
        check=True,
        capture_output=True,
    )
    jobs = ((exam, number, first) for number, first in enumerate(first_pages(exam / "questions.pdf"), 1))
    with workers(count) as crew:
        for picture in (picture for script in crew.map(scanned, jobs) for picture in script):
            picture.save(folder / "class.pdf", append=made > 0, resolution=300, quality=70)
            if (made := made + 1) == count:
                return


def megabytes(process):
    """Of a process and its children."""
    with suppress(OSError):
        children = Path(f"/proc/{process}/task/{process}/children").read_text().split()
        pages = int(Path(f"/proc/{process}/statm").read_text().split()[1])
        return pages * resource.getpagesize() / 1e6 + sum(map(megabytes, children))
    return 0


def main():
    count = int(sys.argv[1]) if sys.argv[1:] else 100
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[2] if sys.argv[2:] else scratch)
        if not (folder / "class.pdf").exists():
            make(folder, count)
        outputs = ["-o", Path(scratch, "marked.pdf"), "-o", Path(scratch, "marks.csv")]
        before, start, most = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter(), 0
        with subprocess.Popen([*KINEDRAFT, "check", folder / "exam", folder / "class.pdf", *outputs]) as run:
            while run.poll() is None:
                most = max(most, megabytes(run.pid))
                time.sleep(0.05)
        seconds, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    used = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    print(f"{count} pages: {seconds:.0f} s, {used:.0f} s of processor time, at most {most:.0f} MB in all")


if __name__ == "__main__":
    main()
