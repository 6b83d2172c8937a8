"""A handout: several problems with their worked solutions, in one booklet with contents and bookmarks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from kinedraft.board.facts import listed, phrase
from kinedraft.page.bounds import bounds
from kinedraft.page.code import PAPERS
from kinedraft.page.document import Bookmark, Document
from kinedraft.page.font import missing_notice
from kinedraft.page.items import Text, moved, shapes
from kinedraft.problem.model import Problem
from kinedraft.sheets.document import drawn_methods, failed_checks, sections, title_of
from kinedraft.sheets.explanations import EXPLANATIONS
from kinedraft.sheets.layout.columns import columns_of, in_one_piece, rule_across
from kinedraft.sheets.layout.compose import compose
from kinedraft.sheets.layout.frame import UnframedPage, bind
from kinedraft.sheets.layout.panels import render
from kinedraft.sheets.layout.text_pages import ColumnText
from kinedraft.sheets.question_sheet import given_diagram, unshown_data
from kinedraft.sheets.questions import asked
from kinedraft.sheets.section import Block, Heading, Paragraph, Picture, Section, SheetContext, Table
from kinedraft.sheets.staging import staged
from kinedraft.sheets.statement import statement
from kinedraft.sheets.style import SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import Piece, Rich
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve

_PRINTING = "Print at 100 %. A diagram that states its scale can then be measured with a ruler."


class Handout(NamedTuple):
    document: Document
    failed: list[str]  # the quantities on which the drawing and the equations disagree


@dataclass
class _Entry:
    """One problem. Its pages are counted from the first after the contents."""

    context: SheetContext
    title: str
    solution: int = 0
    question: int | None = None
    explains: list[str] = field(default_factory=list)


def make_handout(
    problems: Sequence[Problem],
    title: str,
    course: str = "",
    questions_first: bool = False,
    stages: bool = False,
) -> Handout:
    entries = [
        _Entry(context, f"{number}. {title_of(context.solved)}")
        for number, context in enumerate(_contexts(problems), 1)
    ]
    front, unframed, failed = entries[0].context, _questions(entries) if questions_first else [], []
    explained: set[str] = set()
    for entry in entries:
        entry.solution = len(unframed)
        entry.explains = [method for method in entry.context.methods if method not in explained]
        explained.update(entry.explains)
        parts = sections(entry.context)
        failed += [
            f"{quantity} in {entry.context.solved.problem.source}" for quantity in failed_checks(parts)
        ]
        unframed += _solution(entry, parts, stages, level=int(questions_first))
    if questions_first:
        _mark(unframed, entries[0].solution, Bookmark("Solutions"), first=True)
    # Page numbers are all about as wide, so a trial setting tells how many pages the contents take.
    length = len(_contents(front, entries, title, course, 1))
    unframed = _contents(front, entries, title, course, length) + unframed
    pages = bind(unframed, front.style, course or title, noun="page")
    notices = [
        f"{entry.context.solved.problem.source}: {notice}"
        for entry in entries
        for notice in (*entry.context.solved.notices, *entry.context.notices)
    ]
    notices += filter(None, [missing_notice(pages, front.style.font)])
    font = str(front.style.options.font or "")
    return Handout(Document(title, pages, font=font, notices=tuple(dict.fromkeys(notices))), failed)


def _contexts(problems: Sequence[Problem]) -> list[SheetContext]:
    """A booklet has one size of paper, the largest that a problem asks for, and the first font named."""
    paper = max((problem.sheet.paper for problem in problems), key=lambda name: PAPERS[name.lower()])
    font = next((problem.sheet.font for problem in problems if problem.sheet.font), None)
    solutions = [solve(replace(p, sheet=replace(p.sheet, paper=paper, font=font))) for p in problems]
    return [SheetContext(solved, drawn_methods(solved)) for solved in solutions]


def _mark(unframed: list[UnframedPage], index: int, bookmark: Bookmark, first: bool = False) -> None:
    others = unframed[index].bookmarks
    unframed[index] = unframed[index]._replace(
        bookmarks=(bookmark, *others) if first else (*others, bookmark)
    )


def _solution(entry: _Entry, parts: list[Section], stages: bool, level: int) -> list[UnframedPage]:
    context, words = entry.context, statement(entry.context)
    parts = [_explained(entry, method, part) for method, part in zip(context.methods, parts, strict=True)]
    if stages:
        parts = staged(context, parts, entry.title, words)
    unframed = [
        page._replace(bookmarks=tuple(mark._replace(level=level + 1) for mark in page.bookmarks))
        for page in compose(context, parts, entry.title, words)
    ]
    _mark(unframed, 0, Bookmark(entry.title, level), first=True)
    return unframed


def _explained(entry: _Entry, method: str, part: Section) -> Section:
    if method not in entry.explains:
        return part
    about: list[Block] = [Heading(f"About {METHODS[method].title}"), Paragraph(EXPLANATIONS[method])]
    # Where the steps stand beside the diagram, so does what explains them.
    return replace(part, text=about + part.text) if part.text else replace(part, side=about + part.side)


def _questions(entries: Sequence[_Entry]) -> list[UnframedPage]:
    """As on a tutorial sheet: in columns, each with a compact figure."""
    blocks = [block for entry in entries for block in _question(entry)]
    unframed = ColumnText(entries[0].context, blocks, "Questions", large=True).pages()
    _mark(unframed, 0, Bookmark("Questions"))
    for entry in entries:
        number = entry.title.partition(" ")[0]
        entry.question = next(k for k, page in enumerate(unframed) if _has_heading(page, number))
        _mark(unframed, entry.question, Bookmark(entry.title, 1))
    return unframed


def _has_heading(page: UnframedPage, number: str) -> bool:
    runs = (shape.runs[0] for shape in shapes(page.items) if isinstance(shape, Text) and shape.runs)
    return any(run.bold and run.text.partition(" ")[0] == number for run in runs)


def _question(entry: _Entry) -> list[Block]:
    context, width = entry.context, columns_of(entry.context.style).width
    blocks: list[Block] = [Heading(_own(entry.title)), Paragraph(statement(context)), *unshown_data(context)]
    if context.solved.problem.text is not None and (find := asked(context)):
        symbols = listed([context.solved.result(quantity).symbol for quantity in find])
        blocks.append(Paragraph(phrase("To find: {}.", symbols)))
    blocks.append(Picture([render(context, given_diagram(context, False), width=width)]))
    # No figure is parted from its question, unless no column could hold both.
    whole = Picture([rule_across(context, width), *moved(in_one_piece(context, blocks, width).items, -1.5j)])
    return (
        [whole]
        if bounds(whole.items, context.style.font).height < 0.85 * context.style.area.height
        else blocks
    )


def _own(text: str, bold: bool = False) -> Rich:
    return (Piece(text, bold=bold),)


def _contents(
    context: SheetContext, entries: Sequence[_Entry], title: str, course: str, length: int
) -> list[UnframedPage]:
    """`length` is the number of pages that the contents themselves take."""
    rows: list[Sequence[Words]] = []
    for entry in entries:
        methods = entry.context.methods
        names = [METHODS[m].title.removeprefix("the ") for m in methods if m != "space" or not methods[1:]]
        places = [str(length + 1 + page) for page in (entry.question, entry.solution) if page is not None]
        rows.append([(*_own(entry.title, True), Piece(f"\n{', '.join(names)}")), *places])
    heads = ["", "page"] if entries[0].question is None else ["", "question", "solution"]
    explained: list[Sequence[Words]] = [
        [_sentence_case(METHODS[method].title), f"solution {entry.title.partition('.')[0]}"]
        for entry in entries
        for method in entry.explains
    ]
    blocks: list[Block] = [Paragraph(_own(course), size=3.8)] if course else []
    blocks += [Heading("Contents"), Table(heads, rows, "lrr")]
    blocks += [Heading("Where each method is explained"), Table((), explained, "lr")]
    blocks.append(Paragraph(_PRINTING, size=SMALL, colour=context.style.grey))
    unframed = ColumnText(context, blocks, title, large=True).pages()
    _mark(unframed, 0, Bookmark("Contents"))
    return unframed


def _sentence_case(name: str) -> str:
    return name[0].upper() + name[1:]
