"""Audit the PDFs of the templates and cases at 12 crank angles, and of 200 random linkages.

    python tests/bench/audit_pages.py --only shaper --method centres --pictures output/audit

Each template and case is drawn once for its polygons and once for every other method that applies. Exits 1
unless those have no finding, 98 % of the random linkages have none, and the rest say so in a notice.
"""

import argparse
import os
import sys
import time
import tomllib
import traceback
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from typing import NamedTuple

import pypdfium2
from PIL import ImageDraw

sys.path.insert(0, str(Path(__file__).parent.parent))

from kinedraft.errors import InputError, NotApplicable
from kinedraft.export.pdf import pdf_bytes
from kinedraft.problem.library import template_names, template_text
from kinedraft.problem.reader import loads
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve
from support.audit import SMALL_DIAGRAM, Finding, audit
from support.audit_centres import audit_centres
from support.audit_labels import audit_labels
from support.audit_layout import audit_layout
from support.audit_reading import audit_reading
from support.audit_scales import audit_crank
from support.audit_space import audit_space
from support.audit_steps import audit_steps
from support.cases import CASES, case_text
from support.random_linkages import random_linkage

UNSEEN = Path(__file__).parent.parent / "unseen"
CLEAN_SHARE = 0.98
PIXELS_PER_MM = 5
POLYGONS = ("velocity", "acceleration")


class Job(NamedTuple):
    source: str  # template, case, unseen or random
    name: str
    text: str
    pose: tuple = ()  # overrides


class Report(NamedTuple):
    source: str
    name: str
    method: str
    pages: int
    findings: list
    owned: bool = False  # whether the document has a notice


def arguments():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--source", action="append", choices=["template", "case", "unseen", "random"], help="default: all")
    add("--only", action="append", metavar="NAME", help="a name or a pattern: shaper, 'four-bar*', random-17")
    add(
        "--method",
        action="append",
        choices=[*METHODS, "all"],
        help="default: all; for random ones, the polygons",
    )
    add("--angles", type=int, default=12, help="crank angles, from the file's own (default 12)")
    add("--random", type=int, default=200, help="linkages of 4 to 12 links (default 200)")
    add("--set", action="append", default=[], metavar="KEY=VALUE", help="such as sheet.paper=A3")
    add("--jobs", type=int, default=os.cpu_count(), help="processes")
    add("--worst", type=int, default=15, help="documents to list (default 15)")
    add("--pictures", type=Path, metavar="DIR", help="write each faulty page as a PNG, its findings ringed")
    return parser.parse_args()


def poses(text, count):
    """Overrides that turn the crank, or whichever link's angle sets the pose, in equal steps."""
    data = tomllib.loads(text)
    drives = data.get("drive", {})
    drive = drives[0] if isinstance(drives, list) else drives
    links = [
        (f"pose.{name}", angle)
        for name, angle in data.get("pose", {}).items()
        if name[1:].strip("0123456789")
    ]
    key, angle = ("drive.1.angle", drive["angle"]) if "angle" in drive else next(iter(links), ("", 0))
    start = angle if isinstance(angle, int | float) else 0
    return [(), *([(f"{key}={(start + 360 * k / count) % 360:g}",) for k in range(1, count)] if key else [])]


def jobs(options):
    named = [("template", name, template_text(name)) for name in template_names()]
    named += [("case", name, case_text(name)) for name in CASES]
    named += [
        ("unseen", path.stem, path.read_text(encoding="utf-8")) for path in sorted(UNSEEN.glob("*.toml"))
    ]

    def wanted(source, name):
        return source in (options.source or [source]) and any(fnmatch(name, p) for p in options.only or ["*"])

    for source, name, text in named:
        if wanted(source, name):
            yield from (Job(source, name, text, pose) for pose in poses(text, options.angles))
    for seed in range(options.random):
        if wanted("random", f"random-{seed}"):
            yield Job("random", f"random-{seed}", random_linkage(seed, 4 + 2 * (seed % 5)))


def method_sets(job, moves, asked):
    asked = asked or (POLYGONS if job.source == "random" else METHODS)
    asked = METHODS if "all" in asked else asked
    together = tuple(method for method in POLYGONS if method in asked and moves)
    return [together] * bool(together) + [(method,) for method in asked if method not in POLYGONS]


def run(job, options):
    """A report for each document. None if the crank cannot reach this angle."""
    name = " ".join([f"{job.source} {job.name}", *job.pose])
    try:
        solved = solve(loads(job.text, job.name, [*options.set, *job.pose]))
    except Exception as error:
        return None if job.pose and isinstance(error, InputError) else [crash(job, name, "solve", error)]
    reports = []
    for methods in method_sets(job, solved.mechanism.moves, options.method):
        method = "+".join(methods)
        try:
            document = solution_document(solved, methods)
            pdf = pdf_bytes(document)
        except NotApplicable:
            continue
        except Exception as error:
            reports.append(crash(job, name, method, error))
            continue
        pages, owned = len(document.pages), bool(document.notices)
        findings = audit(pdf) + audit_reading(document, solved.problem.sheet.notation == "american")
        findings += (
            audit_layout(document)
            + audit_crank(solved, document, "klein")
            + audit_centres(document)
            + audit_space(document)
            + audit_steps(document)
        )
        # The polygons of a random chain of ten or twelve links are fuller than any that a textbook draws.
        findings += audit_labels(document) if job.source != "random" else []
        reports.append(Report(job.source, name, method, pages, findings, owned))
        if options.pictures:
            ring(pdf, reports[-1].findings, options.pictures / f"{name} {method}".replace(" ", "_"))
    if job.source != "random" and not job.pose and not options.method:
        reports.append(question(job, name, solved))
    return reports


def question(job, name, solved):
    document = question_document(solved)
    # A polygon is only its pole here.
    findings = [finding for finding in audit(pdf_bytes(document)) if finding.kind != SMALL_DIAGRAM]
    findings += audit_layout(document)
    findings += audit_crank(solved, document, "space") if solved.problem.methods == POLYGONS else []
    return Report(job.source, name, "question", len(document.pages), findings, bool(document.notices))


def crash(job, name, method, error):
    last = traceback.extract_tb(error.__traceback__)[-1]
    what = f"{type(error).__name__}: {error} ({Path(last.filename).name}:{last.lineno})"
    return Report(job.source, name, method, 0, [Finding("not drawn", 0, 0j, what)])


def ring(pdf, findings, stem):
    stem.parent.mkdir(parents=True, exist_ok=True)
    with pypdfium2.PdfDocument(pdf) as document:
        for number in {finding.page for finding in findings}:
            picture = document[number - 1].render(PIXELS_PER_MM * 25.4 / 72).to_pil()
            for at in (finding.at * PIXELS_PER_MM for finding in findings if finding.page == number):
                x, y, radius = at.real, picture.height - at.imag, 4 * PIXELS_PER_MM
                ImageDraw.Draw(picture).ellipse(
                    (x - radius, y - radius, x + radius, y + radius), None, "magenta", 2
                )
            picture.save(f"{stem}-{number}.png")


def summarise(reports, worst):
    faulty = sorted(
        (report for report in reports if report.findings), key=lambda report: -len(report.findings)
    )
    for report in faulty[:worst]:
        silent = "" if report.owned else ", and no notice"
        print(f"{report.name} --method {report.method}: {len(report.findings)}{silent}")
        for finding in report.findings[:4]:
            print(f"    {finding}")
    for kind, count in Counter(
        finding.kind for report in faulty for finding in report.findings
    ).most_common():
        print(f"{count:6} {kind}")
    for field in ("method", "source"):
        spoiled = Counter(getattr(report, field) for report in faulty)
        for name, count in Counter(getattr(report, field) for report in reports).items():
            print(f"{name:>24}: {count - spoiled[name]} of {count} documents clean")


def passes(reports):
    random = {report.name for report in reports if report.source == "random"}
    faulty = {report.name for report in reports if report.findings}
    if any(report.findings and not report.owned for report in reports):
        return False
    return bool(reports) and faulty <= random and len(random - faulty) >= CLEAN_SHARE * len(random)


def main():
    options, started = arguments(), time.perf_counter()
    with ProcessPoolExecutor(options.jobs) as pool:
        results = list(pool.map(partial(run, options=options), jobs(options)))
    reports = [report for result in results for report in result or ()]
    summarise(reports, options.worst)
    pages, seconds = sum(report.pages for report in reports), time.perf_counter() - started
    print(f"{pages} pages in {seconds:.0f} s; {results.count(None)} poses do not assemble.")
    return 0 if passes(reports) else 1


if __name__ == "__main__":
    sys.exit(main())
