"""Solutions drawn for a test, and their words read back."""

from kinedraft.page.items import Text, shapes
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.document import solution_document
from kinedraft.sheets.section import SheetContext
from kinedraft.solution.solved import solve
from support.cases import CASES, case_path


def solved(problem, *overrides):
    """A case by its name, else a template by its name, else the text of a file."""
    if "\n" in problem:
        return solve(loads(problem, overrides=overrides))
    return solve(load(case_path(problem) if problem in CASES else problem, overrides))


def context(problem="four-bar", *overrides):
    return SheetContext(solved(problem, *overrides), ["space", "velocity", "acceleration"])


def drawn(problem, *overrides):
    return solution_document(solved(problem, *overrides))


def texts(items):
    """Each label or line, its scripts run in."""
    return ["".join(run.text for run in shape.runs) for shape in shapes(items) if isinstance(shape, Text)]


def words(document):
    return " ".join(text for page in document.pages for text in texts(page.items))
