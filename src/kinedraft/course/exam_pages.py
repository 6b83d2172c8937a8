"""The pages of one variant of an exam: its cover, its questions and their solutions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kinedraft.answers.rosters import Candidate
from kinedraft.course.checking_key import expected_answers, key_of
from kinedraft.course.checking_scales import sheet_scales
from kinedraft.course.exam_folder import variant_file, variant_name
from kinedraft.course.exam_record import PrintedQuestion
from kinedraft.course.likeness import Key
from kinedraft.course.variants import Master
from kinedraft.marking.targets import named
from kinedraft.page.document import Bookmark, Page
from kinedraft.page.font import Font, missing_notice
from kinedraft.page.items import Item, Polyline, Run, Text, groups
from kinedraft.problem.model import SheetOptions
from kinedraft.sheets.candidate import NAME, NUMBER, candidate_lines, marks_words
from kinedraft.sheets.document import (
    chosen_scales,
    document_of,
    drawn_methods,
    failed_checks,
    sections,
    title_of,
)
from kinedraft.sheets.layout.compose import compose, title_strips
from kinedraft.sheets.layout.frame import UnframedPage, bind
from kinedraft.sheets.layout.strips import Typesetter, fill
from kinedraft.sheets.question_sheet import question_pages
from kinedraft.sheets.section import Block, Heading, Paragraph, SheetContext, Table
from kinedraft.sheets.statement import statement
from kinedraft.sheets.style import BODY, HEADING, PADDING, SIDE, SMALL, Style
from kinedraft.sheets.text.rich import Piece
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import Solved

_COVER = 170.0  # millimetres: the width of its text


class PaperPart(NamedTuple):
    """The cover, or one question."""

    kind: str  # as the foot of its pages names it
    options: SheetOptions
    pages: Sequence[UnframedPage]


class DrawnPaper(NamedTuple):
    variant: int
    parts: list[PaperPart]  # not yet framed, since each student's copy has their own name
    solution: list[Page]
    printed: list[PrintedQuestion]
    notices: list[str]
    failed: list[str]  # the quantities on which the drawing and the equations disagree

    def question(self, candidate: Candidate | None = None) -> list[Page]:
        label = f"Variant {variant_name(self.variant)}"
        if candidate:
            label = f"{', '.join(filter(None, dict.fromkeys(candidate[:2])))}: {label.lower()}"
        return _bound([_named(part, candidate) for part in self.parts], self.variant, label)


def draw_paper(
    masters: Sequence[Master], title: str, to_scale: bool, job: tuple[int, Sequence[str]]
) -> DrawnPaper:
    """`job` is the variant's number, and the text of each question's file."""
    variant, tomls = job
    name = variant_name(variant)
    paper = DrawnPaper(variant, [], [], [], [], [])
    contexts, solutions = [], []
    for master, toml in zip(masters, tomls, strict=True):
        solved, number = master.as_set(toml), f" {master.number}" * bool(master.number)
        context = SheetContext(solved, drawn_methods(solved))
        parts = sections(context)
        solution = compose(context, parts, title_of(solved), statement(context))
        question = question_pages(context, dict(context.scales), to_scale, name)
        scales = _scales_on(question)
        paper.printed.append(
            PrintedQuestion(
                master.number, variant_file(variant, master.number), scales, _key(solved, scales), toml
            )
        )
        paper.parts.append(PaperPart(f"Question{number}", solved.problem.sheet, question))
        solutions.append(PaperPart(f"Solution{number}", solved.problem.sheet, solution))
        notices = [
            *solved.notices,
            *document_of(context, bind([*question, *solution], context.style)).notices,
        ]
        paper.notices.extend(f"Question{number}: {notice}" if number else notice for notice in notices)
        paper.failed.extend(
            f"{quantity}{f' of question{number}' * bool(number)}" for quantity in failed_checks(parts)
        )
        contexts.append(context)
    if contexts[1:]:
        cover = _cover(contexts, paper.parts, title, name)
        paper.parts.insert(0, PaperPart("Cover", contexts[0].style.options, cover))
        paper.notices.extend(
            filter(None, [missing_notice(bind(cover, contexts[0].style), contexts[0].style.font)])
        )
    paper.solution.extend(_bound(solutions, variant, f"Variant {name}"))
    return paper


def printed_key(master: Master, toml: str, to_scale: bool) -> Key:
    """The answers, with their tolerances at the scales that the question's pages will have."""
    solved = master.as_set(toml)
    context = SheetContext(solved, drawn_methods(solved))
    return _key(
        solved, _scales_on(question_pages(context, chosen_scales(solved, context.methods), to_scale, "000"))
    )


def _key(solved: Solved, printed: dict[str, float]) -> Key:
    return key_of(
        solved, expected_answers(solved, sheet_scales(solved, map(named, solved.problem.find), printed))
    )


def _scales_on(pages: Sequence[UnframedPage]) -> dict[str, float]:
    """Where a view is printed at two scales, the coarser."""
    scales: dict[str, float] = {}
    for group in groups(item for page in pages for item in page.items):
        if group.view in METHODS and group.scale:
            scales[group.view] = max(group.scale, scales.get(group.view, 0.0))
    return scales


def _bound(parts: Sequence[PaperPart], variant: int, label: str) -> list[Page]:
    pages: list[Page] = []
    for kind, options, unframed in parts:
        marks = (*[Bookmark(label)] * (not pages), *[Bookmark(kind, 1)] * (len(parts) > 1))
        marked = [page._replace(bookmarks=() if index else marks) for index, page in enumerate(unframed)]
        total = sum(len(part.pages) for part in parts)
        pages += bind(
            marked, Style(options), f"{kind}, variant {variant_name(variant)}", len(pages) + 1, total
        )
    return pages


def _named(part: PaperPart, candidate: Candidate | None) -> PaperPart:
    """With the student's name and number on the lines for them, and the number at the foot of every page."""
    if candidate is None:
        return part
    font = Style(part.options).font
    words = {NAME: candidate.name, NUMBER: "" if candidate.student == candidate.name else candidate.student}

    def written(items: Sequence[Item]) -> Iterator[Text]:
        for line in (item for item in items if isinstance(item, Polyline) and words.get(item.tag.method)):
            start, room = line.points[-2], abs(line.points[-1] - line.points[-2]) - 2
            text = words[line.tag.method]
            size = next(
                (size for size in (HEADING, BODY) if font.width(text, size, bold=True) <= room), SMALL
            )
            bold = size > SMALL
            yield Text(start + 1.2 + 1.2j, (Run(_cut(text, room, size, font, bold), 0, 0, size, bold=bold),))

    room = SIDE - 2 * PADDING - font.width(", variant 000, sheet 00 of 00", BODY)
    # A class's numbers differ at their ends, and its addresses at their starts.
    step = -1 if candidate.student[-1].isdigit() else 1
    return PaperPart(
        _cut(candidate.student[::step], room, BODY, font)[::step],
        part.options,
        [page._replace(items=(*page.items, *written(page.items))) for page in part.pages],
    )


def _cut(text: str, room: float, size: float, font: Font, bold: bool = False) -> str:
    if font.width(text, size, bold=bold) <= room:
        return text
    cuts = (text[:length].rstrip() + "…" for length in range(min(len(text), 120), -1, -1))
    return next((cut for cut in cuts if font.width(cut, size, bold=bold) <= room), "")


def _cover(
    contexts: Sequence[SheetContext], parts: Sequence[PaperPart], title: str, variant: str
) -> list[UnframedPage]:
    context, rows, first = contexts[0], [], 2
    totals = [each.solved.problem.marks.total(each.solved.problem.find) for each in contexts]
    for each, part, total in zip(contexts, parts, totals, strict=True):
        last = first + len(part.pages) - 1
        rows.append(
            (
                title_of(each.solved)[:120],
                f"{first} to {last}" if last > first else str(first),
                f"{total:g}",
                "",
            )
        )
        first = last + 1
    blocks: list[Block] = [
        *candidate_lines(context, variant, _COVER),
        Heading(f"Answer all {len(parts)} questions: {marks_words(sum(totals))} in all"),
        Table(
            ("", "sheets", "marks", "marks awarded"),
            [*rows, ((Piece("Total", bold=True),), "", (Piece(f"{sum(totals):g}", bold=True),), "")],
            "lrrr",
            HEADING,
        ),
        Heading("Instructions"),
        Paragraph("Draw on the sheets themselves, and write each answer on its line.", "•"),
        Paragraph("Give the sense of every angular velocity and angular acceleration.", "•"),
        Paragraph("If you use a scale other than the one suggested, state it beside the diagram.", "•"),
        Paragraph(
            "The bar at the foot of each sheet must measure 50 mm. If it does not, ask for another copy.", "•"
        ),
    ]
    frame = context.style.frame
    strips = [*title_strips(context, title, _COVER), *Typesetter(context, _COVER).set(blocks)]
    items, _ = fill(strips, complex(frame.centre.real - _COVER / 2, frame.top - 14), frame.height)
    return [UnframedPage(tuple(items))]
