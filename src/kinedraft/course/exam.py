"""An exam: the question papers, worked solutions and key of many variants of one problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from kinedraft import limits
from kinedraft.course import exam_folder as names
from kinedraft.course.checking_key import key_csv
from kinedraft.course.variants import (
    Master,
    Unfit,
    Variant,
    combinations,
    count_combinations,
    in_plain_words,
    master_of,
    try_variant,
)
from kinedraft.course.workers import Workers, workers
from kinedraft.errors import InputError
from kinedraft.export.pdf import PdfWriter
from kinedraft.page.document import Bookmark, Page
from kinedraft.problem.model import Problem
from kinedraft.problem.overrides import setting
from kinedraft.sheets.document import document_of, drawn_methods, failed_checks, sections, title_of
from kinedraft.sheets.layout.compose import compose
from kinedraft.sheets.layout.frame import UnframedPage, bind
from kinedraft.sheets.question_sheet import question_pages
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement import statement
from kinedraft.solution.solved import solve

Progress = Callable[[str, int], None]  # told what is being done, and for how many variants it is finished

_PATIENCE = 500  # unfit combinations in a row, after which no more are tried
_NAMED = 5
_KINDS = ("Questions", "Solutions")


class Exam(NamedTuple):
    skipped: str  # the combinations that were not kept, and why; empty if there are none
    notices: list[str]
    failed: list[str]  # the quantities on which the two roads disagree


class _Papers(NamedTuple):
    question: list[Page]
    solution: list[Page]
    notices: list[str]
    failed: list[str]


def write_exam(
    problem: Problem,
    folder: Path,
    count: int,
    seed: int,
    *,
    force: bool = False,
    to_scale: bool = True,
    jobs: int | None = None,
    progress: Progress = lambda task, done: None,
) -> Exam:
    _check_count(problem, count)
    names.check_folder(folder, force)
    master, font = master_of(problem), problem.sheet.font
    title = problem.title or "Exam"
    with workers(count, jobs) as crew:
        variants, unfit = _choose(problem, master, count, seed, crew, progress)
        if dropped := next((notice for variant in variants for notice in variant.dropped), ""):
            variants = [in_plain_words(variant) for variant in variants]
        tomls = {names.variant_name(number): variant.toml for number, variant in enumerate(variants, 1)}
        questions, solutions = (PdfWriter(f"{kind}: {title}", str(font or "")) for kind in _KINDS)
        noticed: dict[str, list[str]] = {}
        failed: list[str] = []
        drawn = crew.map(partial(_draw, master, to_scale), tomls.items())
        for done, (name, papers) in enumerate(zip(tomls, drawn, strict=True), 1):
            questions.add(papers.question)
            solutions.add(papers.solution)
            for notice in papers.notices:
                noticed.setdefault(notice, []).append(name)
            failed += [f"{quantity} in variant {name}" for quantity in papers.failed]
            progress("Drawing", done)
    files = {
        names.QUESTIONS: questions.finish(),
        names.SOLUTIONS: solutions.finish(),
        names.KEY: key_csv({name: variant.key for name, variant in zip(tomls, variants, strict=True)}),
        **_problem_files(master, tomls, font),
    }
    # Checked again, since another run may have filled the folder meanwhile.
    names.check_folder(folder, force)
    names.write_folder(folder, files, [problem.path])
    notices = [*problem.notices, *master.notices, *filter(None, [dropped]), *_gathered(noticed, count)]
    return Exam(_reasons(unfit), notices, failed)


def _check_count(problem: Problem, count: int) -> None:
    if not 1 <= count <= limits.VARIANTS:
        remedy = f"Ask for 1 to {limits.VARIANTS:,}, which is the limit."
        raise InputError(f"an exam cannot have {count:,} variants.", remedy, key="--variants")
    if count > 1 and not problem.vary:
        remedy = 'Add a [vary] table, with lines such as "links.AB" = { from = 30, to = 50, step = 5 }.'
        raise InputError("nothing is varied, so there is only one variant.", remedy, file=problem.source)
    if count > (total := count_combinations(problem)):
        cause = f"there are only {total:,} combinations, too few for {count:,} different variants."
        remedy = "Ask for fewer, or vary more keys or more values."
        raise InputError(cause, remedy, key="vary", file=problem.source)


def _choose(
    problem: Problem, master: Master, count: int, seed: int, crew: Workers, progress: Progress
) -> tuple[list[Variant], Counter[str]]:
    kept: dict[object, Variant] = {}
    unfit, in_a_row = Counter[str](), 0
    for found in crew.map(partial(try_variant, master), combinations(problem, seed)):
        if isinstance(found, Unfit) or found.data in kept:
            unfit[found.why if isinstance(found, Unfit) else "The same as another"] += 1
            in_a_row += 1
        else:
            kept[found.data], in_a_row = found, 0
            progress("Choosing", len(kept))
        if len(kept) == count:
            return list(kept.values()), unfit
        if in_a_row == _PATIENCE:
            break
    tried, total = len(kept) + unfit.total(), count_combinations(problem)
    among = f"{total:,} combinations" if tried == total else f"first {tried:,} combinations tried"
    fit, remedy = "none", "Change the ranges, or what `find` asks for."
    if kept:
        fit, remedy = f"only {len(kept):,}", f"Ask for --variants {len(kept)}, or change the ranges."
    raise InputError(
        f"{fit} of the {among} can be set, too few for {count:,}. {_reasons(unfit)}.",
        remedy,
        key="vary",
        file=problem.source,
    )


def _reasons(unfit: Counter[str]) -> str:
    return ". ".join(f"{why}: {count:,}" for why, count in unfit.most_common())


def _draw(master: Master, to_scale: bool, variant: tuple[str, str]) -> _Papers:
    name, toml = variant
    solved = solve(master.read(toml))
    context = SheetContext(solved, drawn_methods(solved))
    parts = sections(context)
    solution = _bound(
        context, compose(context, parts, title_of(solved), statement(context)), "Solution", name
    )
    question = _bound(
        context, question_pages(context, dict(context.scales), to_scale, name), "Question", name
    )
    notices = [*solved.notices, *document_of(context, [*question, *solution]).notices]
    return _Papers(question, solution, notices, failed_checks(parts))


def _bound(context: SheetContext, unframed: Sequence[UnframedPage], kind: str, name: str) -> list[Page]:
    first, *rest = (page._replace(bookmarks=()) for page in unframed)
    marked = first._replace(bookmarks=(Bookmark(f"Variant {name}"),))
    return bind([marked, *rest], context.style, f"{kind}, variant {name}")


def _problem_files(master: Master, tomls: dict[str, str], font: Path | None) -> dict[str, bytes]:
    """With a copy of the user's font, so that the folder can be moved."""
    files = {}
    if font:
        files[f"{names.VARIANTS}/{font.name}"] = font.read_bytes()
        tomls = {
            name: master.read(text, (setting("sheet.font", font.name),)).toml for name, text in tomls.items()
        }
    return files | {f"{names.VARIANTS}/{name}.toml": text.encode() for name, text in tomls.items()}


def _gathered(noticed: dict[str, list[str]], count: int) -> Iterable[str]:
    for notice, variants in noticed.items():
        more = f" and {len(variants) - _NAMED} more" if variants[_NAMED:] else ""
        which = f"Variant{'s' * (len(variants) > 1)} {', '.join(variants[:_NAMED])}{more}: "
        yield notice if len(variants) == count else which + notice
