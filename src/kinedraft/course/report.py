"""The lecturer's report: one page on the scores, the answers to each quantity, and the scripts to look at."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from kinedraft.course.checking_class import commonest_mistakes
from kinedraft.course.feedback import marked_questions, office_context, own_words
from kinedraft.course.marked import MarkedStudent
from kinedraft.course.report_answers import QuantityAnswers, answers_by_quantity
from kinedraft.course.report_plots import LEAST_ROW, MARGINS, histogram, strip_plots
from kinedraft.marking.drawing import Rules
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.page.document import Document
from kinedraft.page.font import missing_notice
from kinedraft.page.items import Item
from kinedraft.sheets.layout.frame import FOOTER, UnframedPage, bind
from kinedraft.sheets.layout.heading import title_strips
from kinedraft.sheets.layout.strips import Typesetter, depth, fill
from kinedraft.sheets.section import Block, Heading, Paragraph, Picture, SheetContext, Table
from kinedraft.sheets.style import PADDING, SIDE, SMALL
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.rich import Piece

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"
_DRAWINGS = 16
_LISTED = 40  # scripts: more than a column can hold


def report_document(students: Sequence[MarkedStudent], title: str, rules: Rules) -> Document:
    first = marked_questions(students)[0]
    context = office_context(first.problem)
    style, area = context.style, context.style.area
    title = f"Class report: {title[:100]}".removesuffix(": ")
    heading = title_strips(context, title, area.width)
    drawn = Typesetter(context, area.width).set(list(_drawings(students)))
    top = area.top - depth(heading) - depth(drawn) - 2
    quantities = answers_by_quantity(students, rules)
    most = int((top - area.bottom - MARGINS) / LEAST_ROW)
    hardest = sorted(quantities, key=lambda each: each.right / max(len(each.dots), 1))[:most]
    shown = [each for each in quantities if each in hardest]
    counts = _mistake_counts(students, shown)
    letters = dict(zip(counts, _LETTERS, strict=False))
    items: list[Item] = [*fill(heading, complex(area.left, area.top), area.height)[0]]
    items += fill(drawn, complex(area.left, top + depth(drawn)), area.height)[0]
    if shown or not drawn:
        items += strip_plots(context, shown, letters, area._replace(top=top))
    blocks = [*_scores(context, students), *_mistakes(counts, letters)]
    if left := len(quantities) - len(shown):
        blocks.append(
            Paragraph(f"The {left} quantities that were most often right are not plotted.", size=SMALL)
        )
    items += _side_column(context, blocks, list(_scripts_to_see(students)))
    pages = bind([UnframedPage(tuple(items), side=True)], style, "Report")
    notices = tuple(filter(None, [missing_notice(pages, style.font)]))
    return Document(title, pages, font=str(style.options.font or ""), notices=notices)


def _drawings(students: Sequence[MarkedStudent]) -> Iterator[Block]:
    marks: dict[str, list[DrawingMark]] = {}
    for drawing in (drawing for student in students for drawing in student.drawings):
        marks.setdefault(drawing.name, []).append(drawing.mark)
    verdicts, rows = ("right", "wrong", "unclear", "blank"), list[Sequence[Words]]()
    for name, each in list(marks.items())[:_DRAWINGS]:
        steps = Counter(mark.step.number for mark in each if mark.step).most_common(4)
        counts = (str(sum(mark.verdict == verdict for mark in each)) for verdict in verdicts)
        rows.append((own_words(name), *counts, ", ".join(f"step {step} ({count})" for step, count in steps)))
    if rows:
        yield Heading("Scanned drawings, by number of students")
        yield Table(("", *verdicts, "first wrong step"), rows, "lrrrrl")


def _scores(context: SheetContext, students: Sequence[MarkedStudent]) -> Iterator[Block]:
    marked = [student for student in students if student.questions]
    scores = [student.percentage for student in marked]
    yield Heading(f"Scores of {len(marked):,} student{'s' if len(marked) > 1 else ''}")
    yield Picture(histogram(context, scores, SIDE - 2 * PADDING))
    words = (
        f"Mean {statistics.fmean(scores):.0f} %, median {statistics.median(scores):.0f} %, "
        f"from {min(scores):.0f} % to {max(scores):.0f} %."
    )
    for questions in zip(*(student.questions for student in marked), strict=True):
        if questions[0].number:
            mean = statistics.fmean(question.score for question in questions)
            words += f" Question {questions[0].number}: {mean:.1f} out of {questions[0].out_of:g}."
    yield Paragraph(words.replace(" %", "\u00a0%"), size=SMALL)


def _mistake_counts(
    students: Sequence[MarkedStudent], shown: Sequence[QuantityAnswers]
) -> dict[str, tuple[int, int]]:
    """Those that the class made, commonest first, and then the others that are plotted."""
    sure, possible = Counter[str](), Counter[str]()
    for count in commonest_mistakes(students):
        for name in count.ids.split(" or "):
            sure[name] += count.sure
            possible[name] += count.possible
    names = dict.fromkeys([*sure, *(name for each in shown for name in each.mistakes)])
    return {name: (sure[name], possible[name]) for name in names}


def _mistakes(counts: Mapping[str, tuple[int, int]], letters: Mapping[str, str]) -> Iterator[Block]:
    if counts:
        yield Heading("Mistakes, by number of students")
    rows: list[Sequence[Words]] = [
        (own_words(letters.get(name, "")), name, str(sure), str(possible))
        for name, (sure, possible) in counts.items()
        if sure or possible
    ]
    if rows:
        yield Table(("", "", "sure", "may be"), rows, "llrr", SMALL)
    if others := [f"{letters.get(name, '')}\u00a0{name}" for name, count in counts.items() if not any(count)]:
        yield Paragraph((Piece(f"Made by nobody: {', '.join(others)}."),), size=SMALL)


def _scripts_to_see(students: Sequence[MarkedStudent]) -> Iterator[Paragraph]:
    """The flagged ones, and then those with a cell that could not be read."""
    for student in sorted(students, key=lambda student: not student.flags):
        reasons = [flag.brief for flag in student.flags]
        if student.questions and student.faults:
            reasons.append(f"cannot read {', '.join(fault.entry.title[:20] for fault in student.faults[:3])}")
        if reasons:
            name = own_words(student.who[:40] or "The student")[0]._replace(bold=True)
            yield Paragraph((name, Piece(f": {'; '.join(reasons)}.")), size=SMALL)


def _side_column(context: SheetContext, blocks: Sequence[Block], scripts: Sequence[Paragraph]) -> list[Item]:
    """With as many of the scripts as there is room for."""
    style, typesetter = context.style, Typesetter(context, SIDE - 2 * PADDING)
    room = style.frame.height - FOOTER - 2 * PADDING
    strips = typesetter.set([*blocks, Heading(f"Flagged scripts: {len(scripts) or 'none'}")])
    listed = [typesetter.set([script]) for script in scripts[:_LISTED]]
    for count in range(len(listed), -1, -1):
        more = Paragraph(f"The marks file has all, with {len(scripts) - count:,} more.", size=SMALL)
        closing = typesetter.set([replace(more, colour=style.grey)] if count < len(scripts) else [])
        column = [*strips, *(strip for script in listed[:count] for strip in script), *closing]
        if depth(column) <= room:
            break
    return fill(column, complex(style.frame.right - SIDE + PADDING, style.area.top), room)[0]
