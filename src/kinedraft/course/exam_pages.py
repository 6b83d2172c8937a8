"""The pages of one variant of an exam: its cover, its questions and their solutions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from kinedraft import limits
from kinedraft.answers.rosters import Candidate
from kinedraft.course.exam_folder import variant_file, variant_name
from kinedraft.course.exam_record import PrintedQuestion
from kinedraft.course.variant_pages import UNNUMBERED, unpacked
from kinedraft.course.variants import Master, Variant
from kinedraft.page.document import Bookmark, Page
from kinedraft.page.font import Font, missing_notice
from kinedraft.page.items import Item, Polyline, Run, Text
from kinedraft.problem.model import SheetOptions
from kinedraft.sheets.candidate import NAME, NUMBER, candidate_lines, marks_words
from kinedraft.sheets.layout.frame import CODED_ROOM, UnframedPage, bind
from kinedraft.sheets.layout.heading import title_strips
from kinedraft.sheets.layout.strips import Typesetter, fill
from kinedraft.sheets.section import Block, Heading, Paragraph, SheetContext, Table
from kinedraft.sheets.style import BODY, HEADING, SMALL, Style
from kinedraft.sheets.text.rich import Piece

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

    def question(self, candidate: Candidate | None = None, seat: int = 0) -> list[Page]:
        """`seat` is the candidate's place on the roster, from 1."""
        label = f"Variant {variant_name(self.variant)}"
        if candidate:
            label = f"{', '.join(filter(None, dict.fromkeys(candidate[:2])))}: {label.lower()}"
        return _bound([_named(part, candidate) for part in self.parts], self.variant, label, seat)


def bind_paper(masters: Sequence[Master], title: str, number: int, variants: Sequence[Variant]) -> DrawnPaper:
    """The variant of this number, from one variant of each question."""
    name = variant_name(number)
    paper = DrawnPaper(number, [], [], [], [], [])
    titles, solutions = [], []
    for master, variant in zip(masters, variants, strict=True):
        pages, which = unpacked(variant.pages), f" {master.number}" if master.number else ""
        file = variant_file(number, master.number)
        paper.printed.append(PrintedQuestion(master.number, file, pages.scales, variant.key, variant.toml))
        question = [page._replace(items=_numbered(page.items, name)) for page in pages.question]
        question = [_coded(page, question=master.number) for page in question]
        paper.parts.append(PaperPart(f"Question{which}", pages.options, question))
        solutions.append(PaperPart(f"Solution{which}", pages.options, pages.solution))
        paper.notices.extend(f"Question{which}: {notice}" if which else notice for notice in pages.notices)
        paper.failed.extend(f"{each} of question{which}" if which else each for each in pages.failed)
        titles.append(pages.title)
    if masters[1:]:
        contexts = [_context_of(master) for master in masters]
        cover = _cover(contexts, titles, paper.parts, title, name)
        first = paper.parts[0].pages[0].code
        cover = [_coded(page._replace(code=first), question=0, anchors=()) for page in cover]
        paper.parts.insert(0, PaperPart("Cover", contexts[0].style.options, cover))
        paper.notices.extend(
            filter(
                None,
                [
                    missing_notice(
                        bind([UnframedPage(cover[0].items)], contexts[0].style), contexts[0].style.font
                    )
                ],
            )
        )
    paper.solution.extend(_bound(solutions, number, f"Variant {name}"))
    return paper


@lru_cache(maxsize=limits.QUESTIONS)
def _context_of(master: Master) -> SheetContext:
    return SheetContext(master.as_set(master.read(master.toml)))


def _numbered(items: Sequence[Item], name: str) -> tuple[Item, ...]:
    """With the variant's number in its heading."""
    return tuple(
        item._replace(runs=(item.runs[0]._replace(text=f"Variant {name}"),))
        if isinstance(item, Text) and [run.text for run in item.runs] == [f"Variant {UNNUMBERED}"]
        else item
        for item in items
    )


def _coded(page: UnframedPage, **facts: Any) -> UnframedPage:
    return page._replace(code=page.code._replace(**facts)) if page.code else page


def _bound(parts: Sequence[PaperPart], variant: int, label: str, seat: int = 0) -> list[Page]:
    pages: list[Page] = []
    for kind, options, unframed in parts:
        marks = (*([Bookmark(label)] if not pages else []), *([Bookmark(kind, 1)] if len(parts) > 1 else []))
        marked = [page._replace(bookmarks=() if index else marks) for index, page in enumerate(unframed)]
        marked = [_coded(page, variant=variant, seat=seat) for page in marked]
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
    words = {NAME: candidate.name, NUMBER: candidate.number}

    def written(items: Sequence[Item]) -> Iterator[Text]:
        for line in (item for item in items if isinstance(item, Polyline) and words.get(item.tag.method)):
            start, room = line.points[-2], abs(line.points[-1] - line.points[-2]) - 2
            text = words[line.tag.method]
            size = next(
                (size for size in (HEADING, BODY) if font.width(text, size, bold=True) <= room), SMALL
            )
            bold = size > SMALL
            yield Text(start + 1.2 + 1.2j, (Run(_cut(text, room, size, font, bold), 0, 0, size, bold=bold),))

    room = CODED_ROOM - font.width(", variant 0000,", BODY)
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
    contexts: Sequence[SheetContext],
    titles: Sequence[str],
    parts: Sequence[PaperPart],
    title: str,
    variant: str,
) -> list[UnframedPage]:
    context, rows, first = contexts[0], [], 2
    problems = [each.solved.problem for each in contexts]
    totals = [each.marks.total(each.find) + sum(each.marks.drawings.values()) for each in problems]
    for each, part, total in zip(titles, parts, totals, strict=True):
        last = first + len(part.pages) - 1
        rows.append(
            (
                each[:120],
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
