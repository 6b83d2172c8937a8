"""The lines for a student's name and number, on a question or on the cover of a paper."""

from __future__ import annotations

from collections.abc import Iterator

from kinedraft.page.items import Polyline, Tag
from kinedraft.sheets.section import Block, Heading, Paragraph, Picture, SheetContext
from kinedraft.sheets.style import PADDING, SIDE, SMALL

NAME, NUMBER = "Name", "Student number"


def candidate_lines(
    context: SheetContext, variant: str, width: float = SIDE - 2 * PADDING
) -> Iterator[Block]:
    """Each line is tagged with its label, so that a roster's names can be written on it afterwards."""
    if variant:
        yield Heading(f"Variant {variant}")
    pen = context.style.dimension._replace(layer="frame")
    for label in (NAME, NUMBER):
        yield Paragraph(label, size=SMALL, colour=context.style.grey)
        yield Picture([Polyline((3j, 0j, complex(width - 1)), pen, tag=Tag(label))])


def marks_words(marks: float) -> str:
    return f"{marks:g} mark{'s' if marks != 1 else ''}"
