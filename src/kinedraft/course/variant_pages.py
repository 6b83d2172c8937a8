"""The question and solution of one variant. They are drawn as it is chosen, before it has a number."""

from __future__ import annotations

import copyreg
import io
import pickle
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from kinedraft.course.workers import Staged
from kinedraft.page.font import unprintable_notice
from kinedraft.page.items import Arc, CircleShape, Pen, Polyline, Run, Tag, Text, groups, shapes
from kinedraft.problem.model import SheetOptions
from kinedraft.sheets.document import drawn_methods, failed_checks, sections, title_of
from kinedraft.sheets.layout.compose import pages_of
from kinedraft.sheets.layout.frame import UnframedPage
from kinedraft.sheets.layout.planning import plan
from kinedraft.sheets.question_sheet import question_pages
from kinedraft.sheets.section import SheetContext
from kinedraft.sheets.statement import statement
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import Solved

UNNUMBERED = "000"  # stands for the variant's number
_COMMON = (Run, Text, Polyline, CircleShape, Arc, Pen, Tag)


class VariantPages(NamedTuple):
    title: str
    options: SheetOptions
    question: list[UnframedPage]
    solution: list[UnframedPage]
    notices: list[str]
    failed: list[str]  # the quantities on which the drawing and the equations disagree

    @property
    def scales(self) -> dict[str, float]:
        """Those of the question. Where a view is printed at two scales, the coarser."""
        scales: dict[str, float] = {}
        for group in groups(item for page in self.question for item in page.items):
            if group.view in METHODS and group.scale:
                scales[group.view] = max(group.scale, scales.get(group.view, 0.0))
        return scales

    def packed(self, kept: bool) -> bytes:
        """It is never written to a file. If it is `kept`, it is made small enough to hold thousands."""
        file = io.BytesIO()
        pickler = pickle.Pickler(file)
        pickler.dispatch_table = copyreg.dispatch_table | dict.fromkeys(_COMMON, _as_fields)
        pickler.dump(self)
        return zlib.compress(file.getvalue(), 1 if kept else 0)


def _as_fields(item: tuple[Any, ...]) -> tuple[Any, ...]:
    """Much quicker than the way that a named tuple is pickled by default."""
    return tuple.__new__, (type(item), item[:])


def unpacked(packed: bytes) -> VariantPages:
    pages: VariantPages = pickle.loads(zlib.decompress(packed))
    return pages


class VariantLayout:
    """The solution's scales come first, so that a variant can be refused before its pages are finished."""

    def __init__(self, solved: Solved) -> None:
        self._context = context = SheetContext(solved, drawn_methods(solved))
        self._parts = sections(context)
        self._statement = statement(context)

    def plan(self) -> None:
        context = self._context
        self._sheets = plan(context, self._parts, title_of(context.solved), self._statement)
        self.scales = dict(context.scales)

    def finish(self, to_scale: bool) -> Staged[VariantPages]:
        context, solved = self._context, self._context.solved
        yield
        solution = pages_of(context, self._sheets)
        yield
        question = question_pages(context, self.scales, to_scale, UNNUMBERED)
        yield
        words = (
            shape
            for page in (*question, *solution)
            for shape in shapes(page.items)
            if isinstance(shape, Text)
        )
        missing = unprintable_notice([run.text for text in words for run in text.runs], context.style.font)
        notices: Sequence[str] = [*solved.notices, *context.notices, missing]
        return VariantPages(
            title_of(solved),
            solved.problem.sheet,
            question,
            solution,
            list(dict.fromkeys(filter(None, notices))),
            failed_checks(self._parts),
        )
