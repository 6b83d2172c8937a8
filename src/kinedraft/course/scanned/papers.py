"""The papers that were handed out: which question a page's code stands for, and what was printed on it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from kinedraft.course.exam_folder import QUESTIONS, variant_name
from kinedraft.course.exam_record import read_record
from kinedraft.errors import InputError
from kinedraft.export.pdf import pdf_bytes
from kinedraft.marking.drawing import Rules
from kinedraft.marking.drawn.judge import DrawingJudge
from kinedraft.page.code import PageCode
from kinedraft.problem.model import POLYGONS, Problem
from kinedraft.problem.reader import load, loads
from kinedraft.scans.aligning import PER_MM
from kinedraft.scans.files import DAMAGED, Grey, first_pages, printed_picture
from kinedraft.scans.model import UnreadablePage
from kinedraft.sheets.page_codes import checksum
from kinedraft.sheets.question_sheet import question_document
from kinedraft.solution.solved import Solved, solve

_KEPT = 24  # solved questions in each process


class Sitting(NamedTuple):
    """All that a worker needs in order to find the papers for itself."""

    run: str  # unlike any other, since the files may change between two runs in one process
    rules: Rules
    folder: Path | None  # of an exam
    overrides: tuple[str, ...]
    toml: str  # with the next two, the one problem where there is no exam
    source: str
    path: Path | None


@lru_cache(maxsize=1)
def papers_of(sitting: Sitting) -> SetPapers:
    return SetPapers(sitting)


class SetPapers:
    def __init__(self, sitting: Sitting) -> None:
        self.sitting = sitting
        self.record = read_record(sitting.folder) if sitting.folder else None
        self.solved, self.judge = lru_cache(_KEPT)(self._solve), lru_cache(_KEPT)(self._judge)
        self._drawn_again = lru_cache(_KEPT)(self._draw_again)
        self._starts = self._copy_starts()

    def problem(self, variant: int, question: int) -> Problem:
        """As it was printed, even if its file has changed since."""
        sitting = self.sitting
        if self.record is None:
            return loads(sitting.toml, sitting.source, (), sitting.path)
        questions = self.record.variants[variant]
        printed = next((each for each in questions if each.number == question), questions[0])
        path = self.record.folder / printed.file
        return (
            loads(printed.toml, str(path), sitting.overrides, path)
            if printed.toml
            else load(path, sitting.overrides)
        )

    def _solve(self, variant: int, question: int) -> Solved:
        return solve(self.problem(variant, question))

    def _judge(
        self, variant: int, question: int, scales: tuple[tuple[str, float], ...], to_scale: bool
    ) -> DrawingJudge:
        # On a board of its own: drawing a sheet adds steps to one.
        return DrawingJudge(self._solve(variant, question), dict(scales), to_scale, self.sitting.rules)

    def admit(self, code: PageCode) -> None:
        """Raises UnreadablePage for a page of some other paper."""
        record, variant = self.record, f"variant {variant_name(code.variant)}"
        if record is None:
            if code.problem == checksum(self.solved(0, 0)):
                return
            if code.variant:
                raise UnreadablePage(
                    f"it is {variant} of an exam, and not this problem.",
                    "Name that exam's folder in place of the problem.",
                )
            raise UnreadablePage(
                "it is the question sheet of another problem, or of this one with other data.",
                "Mark it against the file, and any --set, that it was printed from.",
            )
        questions = record.variants.get(code.variant, ())
        known = any(code.question in (0, each.number) for each in questions)
        seated = not code.seat or (
            code.seat <= len(record.roster) and record.roster[code.seat - 1].variant == code.variant
        )
        if not (known and seated and code.problem == checksum(self.solved(code.variant, code.question))):
            cause = (
                f"it is {variant} of another exam."
                if code.variant
                else "it is a single question sheet, and not a page of this exam."
            )
            raise UnreadablePage(cause, "Mark it against the folder or the file that it was printed from.")

    def prints(self, code: PageCode) -> Iterator[Grey]:
        """What may be printed on a page, the likeliest first. Each is made only if it is wanted."""
        self.admit(code)
        return self._pictures(code)

    def _pictures(self, code: PageCode) -> Iterator[Grey]:
        if self.record and (start := self._starts.get((code.variant, code.seat))) is not None:
            with suppress(*DAMAGED):  # the file has been replaced or cut short
                yield printed_picture(self.record.folder / QUESTIONS, start + code.page - 1, PER_MM)
        for as_flagged in (False, True):
            if pdf := self._drawn_again(code._replace(seat=0), as_flagged):
                yield printed_picture(pdf, 0, PER_MM)

    def _copy_starts(self) -> dict[tuple[int, int], int]:
        """The first page of each copy in the exam's own PDF, by variant and seat."""
        if self.record is None:
            return {}
        copies = [(seat.variant, number) for number, seat in enumerate(self.record.roster, 1)]
        dealt = {variant for variant, _ in copies}
        copies += [(variant, 0) for variant in self.record.variants if variant not in dealt]
        return dict(zip(copies, first_pages(self.record.folder / QUESTIONS), strict=False))

    def _draw_again(self, code: PageCode, as_flagged: bool) -> bytes:
        """The page as it would be printed now: from the file, or with the flags that its code suggests."""
        problem = self.problem(code.variant, code.question)
        sheet, methods = replace(problem.sheet, paper=code.paper), problem.methods
        if as_flagged:
            scales = {anchor.view: anchor.scale for anchor in code.anchors}
            methods = tuple(scales) or methods
            sheet = replace(
                sheet,
                space_scale=code.space_scale or None,
                velocity_scale=scales.get(POLYGONS[0]),
                acceleration_scale=scales.get(POLYGONS[1]),
            )
        try:
            document = question_document(solve(replace(problem, sheet=sheet, methods=methods)), code.to_scale)
        except InputError:
            return b""
        pages = (
            document.pages[code.page - 1 : code.page]
            if len(document.pages) == code.pages
            else document.pages[:1]
        )
        return pdf_bytes(document._replace(pages=pages))


def same_scale(first: float, second: float) -> bool:
    """As nearly as a code tells."""
    return math.isclose(first, second, rel_tol=1e-3)
