"""Faults in how a solution leads its reader: steps that cannot be found or followed, and double names."""

import re

from kinedraft.page.items import Text, groups, shapes
from support.audit import Finding

NO_POINTER = "steps on a later sheet, and no word of it"
NO_NUMBERS = "steps without the problem's numbers"
TWO_NAMES = "one thing under two names"

_FULL = 28.0, 35.0  # millimetres from the foot of the paper: the last line over the title block
_SIDE_COLUMN = 80.0  # from its right-hand edge


def audit_steps(document):
    pages = [[shape for shape in shapes(page.items) if isinstance(shape, Text)] for page in document.pages]
    lines = [[_text(shape.runs) for shape in page] for page in pages]
    rules = {
        NO_POINTER: _no_pointer(document, pages[0], lines),
        NO_NUMBERS: _no_numbers(document),
        TWO_NAMES: (*_two_sides(document), *_two_forces(document, " ".join(map(" ".join, lines)))),
    }
    return [Finding(kind, 1, 0j, what) for kind, faults in rules.items() for what in faults]


def _text(runs):
    return "".join(run.text for run in runs).replace("\xa0", " ")


def _no_pointer(document, first, lines):
    """A side column that is full has no room for one."""
    later = any(re.fullmatch(r"\d+\.", line) for page in lines[1:] for line in page)
    left = document.pages[0].width - _SIDE_COLUMN
    side = (text.at.imag for text in first if text.at.real > left and text.pen.layer != "frame")
    full = any(_FULL[0] < level < _FULL[1] for level in side)
    if later and not full and not re.search(r"on sheet \d", " ".join(lines[0])):
        yield "the first page"


def _no_numbers(document):
    """Where a crank's circle is divided, the arcs that follow have their radii."""
    steps = " ".join(_text(step.runs) for step in document.steps if step.method == "loci")
    by_arcs = re.search(r"where (an )?arcs? about", " ".join(_text(s.runs) for s in document.steps[:1]))
    if by_arcs and "Divide the drive's turn" in steps and not re.search(r"radius \S+ = \d", steps):
        yield "loci"


def _two_sides(document):
    """A side of Klein's figure is lettered as in the table of lengths."""
    tables = (passage for passage in document.passages if passage.heading == "Measured lengths")
    listed = {_text(row[0]) for table in tables for row in table.rows}
    figures = (g for page in document.pages for g in groups(page.items) if g.view.startswith("klein"))
    for label in (_text(shape.runs) for shape in shapes(figures) if isinstance(shape, Text)):
        for side in re.findall(r"\(([A-Z]{2})\)", label):
            if side[::-1] in listed:
                yield f"{side} and {side[::-1]}"


def _two_forces(document, words):
    names = [_text(row[0]) for row in document.results]
    for name in names:
        found = re.fullmatch(r"[FR]\d\d at (\w+)", name)
        if found and (short := f"F{found[1]}") in names and f"{short} is the size of" not in words:
            yield f"{short} and {name}"
