"""A handout: several problems with their worked solutions, in one booklet with contents and bookmarks."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from kinedraft.board.facts import listed, phrase
from kinedraft.course.explanations import EXPLANATIONS
from kinedraft.page.bounds import bounds
from kinedraft.page.document import Bookmark, Document
from kinedraft.page.font import missing_notice
from kinedraft.page.items import Text, moved, shapes
from kinedraft.problem.model import Problem
from kinedraft.sheets.document import drawn_methods, failed_checks, sections, title_of
from kinedraft.sheets.layout.columns import columns_of, in_one_piece, rule_across
from kinedraft.sheets.layout.compose import compose, plan, text_leaves
from kinedraft.sheets.layout.frame import Leaf, bind
from kinedraft.sheets.layout.plates import render
from kinedraft.sheets.question_sheet import given_diagram, unshown_data
from kinedraft.sheets.questions import asked
from kinedraft.sheets.section import Block, Desk, Heading, Paragraph, Picture, Section, Table
from kinedraft.sheets.stages import with_stages
from kinedraft.sheets.statement import statement
from kinedraft.sheets.style import PAPERS, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import Piece, Rich
from kinedraft.solution.solved import solve

_PRINTING = "Print at 100 %. A diagram that states its scale can then be measured with a ruler."


class Handout(NamedTuple):
    document: Document
    failed: list[str]  # the quantities on which the two roads disagree


@dataclass
class _Entry:
    """One problem. Its pages are counted from the first after the contents."""

    desk: Desk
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
        _Entry(desk, f"{number}. {title_of(desk.solved)}") for number, desk in enumerate(_desks(problems), 1)
    ]
    front, leaves, failed = entries[0].desk, _questions(entries) if questions_first else [], []
    explained: set[str] = set()
    for entry in entries:
        entry.solution = len(leaves)
        entry.explains = [method for method in entry.desk.methods if method not in explained]
        explained.update(entry.explains)
        parts = sections(entry.desk)
        failed += [f"{quantity} in {entry.desk.solved.problem.source}" for quantity in failed_checks(parts)]
        leaves += _solution(entry, parts, stages, level=int(questions_first))
    if questions_first:
        _mark(leaves, entries[0].solution, Bookmark("Solutions"), first=True)
    # Page numbers are all about as wide, so a trial setting tells how many pages the contents take.
    length = len(_contents(front, entries, title, course, 1))
    leaves = _contents(front, entries, title, course, length) + leaves
    pages = bind(leaves, front.style, course or title, noun="page")
    notices = [
        f"{entry.desk.solved.problem.source}: {notice}"
        for entry in entries
        for notice in (*entry.desk.solved.notices, *entry.desk.notices)
    ]
    notices += filter(None, [missing_notice(pages, front.style.font)])
    font = str(front.style.options.font or "")
    return Handout(Document(title, pages, font=font, notices=tuple(dict.fromkeys(notices))), failed)


def _desks(problems: Sequence[Problem]) -> list[Desk]:
    """A booklet has one size of paper, the largest that a problem asks for, and the first font named."""
    paper = max((problem.sheet.paper for problem in problems), key=lambda name: PAPERS[name.lower()])
    font = next((problem.sheet.font for problem in problems if problem.sheet.font), None)
    solutions = [solve(replace(p, sheet=replace(p.sheet, paper=paper, font=font))) for p in problems]
    return [Desk(solved, drawn_methods(solved)) for solved in solutions]


def _mark(leaves: list[Leaf], index: int, bookmark: Bookmark, first: bool = False) -> None:
    others = leaves[index].bookmarks
    leaves[index] = leaves[index]._replace(bookmarks=(bookmark, *others) if first else (*others, bookmark))


def _solution(entry: _Entry, parts: list[Section], stages: bool, level: int) -> list[Leaf]:
    desk, words = entry.desk, statement(entry.desk)
    if stages:
        # The steps quote lengths on paper, so the scales are needed first.
        plan(desk, parts, entry.title, words)
        width, plain = columns_of(desk.style).width, len(parts) > 1 and desk.methods[0] == "space"
        parts = [*parts[:plain], *(with_stages(desk, part, width) for part in parts[plain:])]
    for method, part in zip(desk.methods, parts, strict=True):
        if method in entry.explains:
            name, explanation = EXPLANATIONS[method]
            about: list[Block] = [Heading(f"About {name}"), Paragraph(explanation)]
            # Where the steps stand beside the diagram, so does what explains them.
            (part.text if part.text else part.side)[:0] = about
    leaves = [
        leaf._replace(bookmarks=tuple(mark._replace(level=level + 1) for mark in leaf.bookmarks))
        for leaf in compose(desk, parts, entry.title, words)
    ]
    _mark(leaves, 0, Bookmark(entry.title, level), first=True)
    return leaves


def _questions(entries: Sequence[_Entry]) -> list[Leaf]:
    """As on a tutorial sheet: in columns, each with a compact figure."""
    blocks = [block for entry in entries for block in _question(entry)]
    leaves = text_leaves(entries[0].desk, blocks, "Questions", large=True)
    _mark(leaves, 0, Bookmark("Questions"))
    for entry in entries:
        number = entry.title.partition(" ")[0]
        entry.question = next(k for k, leaf in enumerate(leaves) if _has_heading(leaf, number))
        _mark(leaves, entry.question, Bookmark(entry.title, 1))
    return leaves


def _has_heading(leaf: Leaf, number: str) -> bool:
    runs = (shape.runs[0] for shape in shapes(leaf.items) if isinstance(shape, Text) and shape.runs)
    return any(run.bold and run.text.partition(" ")[0] == number for run in runs)


def _question(entry: _Entry) -> list[Block]:
    desk, width = entry.desk, columns_of(entry.desk.style).width
    blocks: list[Block] = [Heading(_own(entry.title)), Paragraph(statement(desk)), *unshown_data(desk)]
    if desk.solved.problem.text is not None and (find := asked(desk)):
        symbols = listed([desk.solved.result(quantity).symbol for quantity in find])
        blocks.append(Paragraph(phrase("To find: {}.", symbols)))
    blocks.append(Picture([render(desk, given_diagram(desk, False), width=width)]))
    # No figure is parted from its question, unless no column could hold both.
    whole = Picture([rule_across(desk, width), *moved(in_one_piece(desk, blocks, width).items, -1.5j)])
    return [whole] if bounds(whole.items, desk.style.font).height < 0.85 * desk.style.area.height else blocks


def _own(text: str, bold: bool = False) -> Rich:
    return (Piece(text, bold=bold),)


def _contents(desk: Desk, entries: Sequence[_Entry], title: str, course: str, length: int) -> list[Leaf]:
    """`length` is the number of pages that the contents themselves take."""
    rows: list[Sequence[Words]] = []
    for entry in entries:
        methods = entry.desk.methods
        names = [EXPLANATIONS[m][0].removeprefix("the ") for m in methods if m != "space" or not methods[1:]]
        places = [str(length + 1 + page) for page in (entry.question, entry.solution) if page is not None]
        rows.append([(*_own(entry.title, True), Piece(f"\n{', '.join(names)}")), *places])
    heads = ["", "page"] if entries[0].question is None else ["", "question", "solution"]
    explained: list[Sequence[Words]] = [
        [_sentence_case(EXPLANATIONS[method][0]), f"solution {entry.title.partition('.')[0]}"]
        for entry in entries
        for method in entry.explains
    ]
    blocks: list[Block] = [Paragraph(_own(course), size=3.8)] if course else []
    blocks += [Heading("Contents"), Table(heads, rows, "lrr")]
    blocks += [Heading("Where each method is explained"), Table((), explained, "lr")]
    blocks.append(Paragraph(_PRINTING, size=SMALL, colour=desk.style.grey))
    leaves = text_leaves(desk, blocks, title, large=True)
    _mark(leaves, 0, Bookmark("Contents"))
    return leaves


def _sentence_case(name: str) -> str:
    return name[0].upper() + name[1:]
