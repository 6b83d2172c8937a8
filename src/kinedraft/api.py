"""The public Python names. Everything else in the package may change."""

from __future__ import annotations

import base64
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kinedraft.course import checking
from kinedraft.course.checking_marks import Marks as Marks
from kinedraft.errors import InputError
from kinedraft.export.png import DEFAULT_DPI
from kinedraft.export.save import save, to_bytes
from kinedraft.files import reading_as
from kinedraft.page.document import Document
from kinedraft.page.font import load_font
from kinedraft.problem import model, reader
from kinedraft.problem.overrides import setting
from kinedraft.sheets.document import solution_document
from kinedraft.solution import solved as solving
from kinedraft.solution import sweep as sweeping
from kinedraft.solution.sweep import Sweep as Sweep

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Problem:
    """A problem as `load` has read it."""

    def __init__(self, problem: model.Problem) -> None:
        self._problem = problem

    @property
    def title(self) -> str:
        return self._problem.title

    @property
    def toml(self) -> str:
        """The problem file's text, with any overrides written in."""
        return self._problem.toml

    def __repr__(self) -> str:
        return f"<Problem {self.title or self._problem.source!r}>"


Source = str | os.PathLike[str]


class Solution:
    """A problem constructed and checked, as `solve` returns it. In Jupyter it shows its sheets."""

    def __init__(self, solved: solving.Solved) -> None:
        self._solved = solved
        self._documents: dict[tuple[str, ...], Document] = {}

    @property
    def ok(self) -> bool:
        """Whether every check of every method that applies is passed."""
        return all(check["ok"] for check in self.to_dict()["checks"])

    @property
    def notices(self) -> list[str]:
        """What the command line would print on standard error for the work done so far."""
        drawn = [notice for document in self._documents.values() for notice in document.notices]
        return list(dict.fromkeys([*self._solved.notices, *drawn]))

    def to_dict(self) -> dict[str, Any]:
        """The same as `kinedraft solve --json`: SI units, and angles in degrees."""
        return self._solved.to_dict()

    def save(
        self, path: Source, methods: str | Sequence[str] | None = None, *, dpi: float = DEFAULT_DPI
    ) -> list[Path]:
        """Write the sheets as .pdf, .svg, .png, .dxf or .html, and return the files written."""
        return save(self._document(methods), Path(path), dpi, [self._solved.problem.path])

    def draw(self, axes: Axes, methods: str | Sequence[str] | None = None, *, page: int = 1) -> Axes:
        """Draw one sheet on a matplotlib Axes, whose data units become millimetres of paper."""
        from kinedraft.export.axes import draw_page

        document = self._document(methods)
        if page not in range(1, len(document.pages) + 1):
            raise InputError(
                f"there is no page {page}.", f"Choose from 1 to {len(document.pages)}.", key="page"
            )
        draw_page(document.pages[page - 1], axes, load_font(document.font))
        return axes

    def _document(self, methods: str | Sequence[str] | None = None) -> Document:
        chosen = reader.with_methods(self._solved.problem, methods).methods
        if chosen not in self._documents:
            self._documents[chosen] = solution_document(self._solved, chosen)
        return self._documents[chosen]

    def _repr_svg_(self) -> str:
        return to_bytes(self._document(), ".svg").decode()

    def _repr_html_(self) -> str:
        # As images, the sheets keep clear of the notebook's styles and of each other's.
        document = self._document()
        pages = (base64.b64encode(to_bytes(document, ".svg", n)).decode() for n in range(len(document.pages)))
        return "\n".join(
            f'<img alt="Sheet {n}" style="max-width:100%;background:white" '
            f'src="data:image/svg+xml;base64,{page}">'
            for n, page in enumerate(pages, 1)
        )

    def __repr__(self) -> str:
        return f"<Solution {self._solved.problem.title or self._solved.problem.source!r}>"


def load(source: Source, overrides: Mapping[str, object] | None = None) -> Problem:
    """Read a problem file, or a template by its name. Bad input raises InputError.

    `overrides` does what `--set` does: `load("whitworth", overrides={"links.AB": 120})`.
    """
    settings = [setting(key, value) for key, value in (overrides or {}).items()]
    return Problem(reader.load(os.fspath(source), settings))


def solve(problem: Problem | Source) -> Solution:
    """Construct and check a problem, a file or a template. Raises InputError if it cannot be assembled."""
    return Solution(solving.solve(_read(problem)))


def sweep(problem: Problem | Source, steps: int = 360) -> Sweep:
    """Every point's position, velocity and acceleration over the whole cycle, as numpy arrays."""
    return sweeping.sweep(_read(problem), steps)


def check(
    problem: Problem | Source,
    answers: Mapping[str, object] | Source | Sequence[Source],
    *,
    tolerance: str | None = None,
    hand_length: str | float | None = None,
    hand_angle: str | float | None = None,
    require_sense: bool = False,
    columns: Mapping[str, str] | None = None,
    sheet: str | None = None,
    attempt: str | None = None,
    encoding: str | None = None,
) -> Marks:
    """Mark drafted answers against a problem, a file, a template or an exam's folder.

    `answers` is a TOML, CSV or XLSX file, several of them, or a mapping: `{"v_C": "0.385 m/s"}`.
    Scans of question sheets (PDF, JPEG, PNG or TIFF) may be among the files, with `kinedraft[scans]`.
    `tolerance="5%"` replaces the tolerance that comes from a hand's errors of 0.5 mm and 0.5°.
    The other arguments do what the flags of `kinedraft check` do: `columns={"Response 1": "v_D"}`.
    """
    paper = problem._problem if isinstance(problem, Problem) else problem
    with reading_as(encoding):
        return checking.check(
            paper,
            answers,
            tolerance=tolerance,
            hand_length=hand_length,
            hand_angle=hand_angle,
            require_sense=require_sense,
            columns=[f"{heading}={name}" for heading, name in (columns or {}).items()],
            sheet=sheet,
            attempt=attempt,
        )


def _read(problem: Problem | Source) -> model.Problem:
    return (problem if isinstance(problem, Problem) else load(problem))._problem
