"""Reads every page and judges every script, on all cores."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from kinedraft.course.exam_folder import variant_name
from kinedraft.course.scanned.papers import SetPapers, Sitting, papers_of, same_scale
from kinedraft.course.scanned.pile import into_scripts
from kinedraft.course.workers import workers
from kinedraft.marking.drawn.judge import DrawnPage
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.page.code import DRAWINGS, PageCode
from kinedraft.problem.model import POLYGONS
from kinedraft.scans.files import list_pages
from kinedraft.scans.model import ScanPage, UnreadablePage
from kinedraft.scans.reading import ReadPage, read_page
from kinedraft.sheets.document import drawn_methods

ScanProgress = Callable[
    [str, int, int], None
]  # told what is being done, how many are finished, and of how many
_COMPARED = 300  # other variants


class JudgedScript(NamedTuple):
    pages: Sequence[ReadPage]
    marks: dict[int, dict[str, DrawingMark]]  # by question and view

    @property
    def code(self) -> PageCode:
        return self.pages[0].code

    @property
    def missing(self) -> list[int]:
        return sorted(set(range(1, self.code.pages + 1)) - {page.code.page for page in self.pages})


def judge_scans(
    sitting: Sitting,
    files: Sequence[Path],
    left_out: list[UnreadablePage],
    notices: list[str],
    progress: ScanProgress,
) -> list[JudgedScript]:
    sources, pages = list_pages(files, left_out), list[ReadPage]()
    with workers(len(sources)) as crew:
        for done, page in enumerate(crew.map(_read, ((sitting, source) for source in sources)), 1):
            if isinstance(page, ReadPage):
                pages.append(page)
            elif page:
                left_out.append(page)
            progress("Reading pages", done, len(sources))
        scripts, judged = into_scripts(pages, notices), list[JudgedScript]()
        jobs = (
            (sitting, [(p.code, DrawnPage(p.work, p.code.anchors, p.known)) for p in script])
            for script in scripts
        )
        for script, marks in zip(scripts, crew.map(_judge, jobs), strict=True):
            judged.append(JudgedScript(script, marks))
            progress("Judging drawings", len(judged), len(scripts))
    places = {source: index for index, source in enumerate(sources)}
    return sorted(
        judged, key=lambda script: (script.code.seat or len(places) + 1e6, places[script.pages[0].source])
    )


def _read(job: tuple[Sitting, ScanPage]) -> ReadPage | UnreadablePage | None:
    try:
        return read_page(job[1], papers_of(job[0]).prints)
    except UnreadablePage as error:
        return error.with_traceback(None)  # which would keep the page's pictures in memory


def _judge(job: tuple[Sitting, Sequence[tuple[PageCode, DrawnPage]]]) -> dict[int, dict[str, DrawingMark]]:
    papers, pages = papers_of(job[0]), job[1]
    variant, whole = pages[0][0].variant, len(pages) == pages[0][0].pages
    numbers = [each.number for each in papers.record.variants[variant]] if papers.record else [0]
    found = {}
    for number in numbers:
        own = [
            (code, page)
            for code, page in pages
            if code.anchors and (code.question == number or not papers.record)
        ]
        marks: dict[str, DrawingMark] = {}
        if own:
            code, scales = (
                own[0][0],
                {anchor.view: anchor.scale for code, _ in own for anchor in code.anchors},
            )
            scales["space"] = (
                code.space_scale or scales.get("klein") or papers.solved(variant, number).mechanism.size / 80
            )
            marks = papers.judge(variant, number, tuple(scales.items()), code.to_scale).judge(
                [page for _, page in own]
            )
            marks = {view: _unless_copied(papers, code, mark, scales[view]) for view, mark in marks.items()}
        if not whole:
            due = (view for view in drawn_methods(papers.solved(variant, number)) if view in DRAWINGS)
            marks = {view: DrawingMark(view, "unclear", "Its page is missing.") for view in due} | marks
        found[number] = marks
    return found


def _unless_copied(papers: SetPapers, code: PageCode, mark: DrawingMark, printed: float) -> DrawingMark:
    """Variants that differ only in speed have one polygon at two scales, and a stated scale is not read."""
    if (
        mark.verdict == "wrong"
        or not mark.images
        or mark.view not in POLYGONS
        or same_scale(mark.scale, printed)
    ):
        return mark
    for variant in _variants_like(papers, code, mark, printed):
        name = variant_name(variant)
        return mark.in_doubt(f"Its scale is not the sheet's, and it is also the diagram of variant {name}.")
    return mark


def _variants_like(papers: SetPapers, code: PageCode, mark: DrawingMark, printed: float) -> Iterator[int]:
    variants = list(papers.record.variants.items())[:_COMPARED] if papers.record else []
    for variant, questions in variants:
        question = next((each for each in questions if each.number == code.question), None)
        polygon = (
            question
            and variant != code.variant
            and getattr(solved := papers.solved(variant, code.question), mark.view)
        )
        if question and polygon and mark.images.keys() <= polygon.images.keys():
            for scale in {printed, question.scales.get(mark.view, printed)}:
                pairs = [
                    (own / mark.scale, solved.board[polygon.images[key]] / scale)
                    for key, own in mark.images.items()
                ]
                if all(abs(own - other) < 1 + 0.03 * abs(other) for own, other in pairs):
                    yield variant
