"""A page of feedback for each student: the marks, what went wrong, and the steps to look at again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kinedraft.course import feedback_words as words
from kinedraft.course.checking_paper import Marked, Paper
from kinedraft.errors import InputError
from kinedraft.marking.hand import scale_of
from kinedraft.marking.lessons import step_words
from kinedraft.marking.marker import Mark, first_wrong_step
from kinedraft.marking.targets import NumberedStep, drawn, locate
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.page.document import Bookmark, Document, Page
from kinedraft.page.font import load_font, missing_notice
from kinedraft.problem.model import POLYGONS
from kinedraft.sheets.document import title_of
from kinedraft.sheets.drawing.marks import at_stage, marks_of
from kinedraft.sheets.layout.compose import text_pages
from kinedraft.sheets.layout.frame import bind
from kinedraft.sheets.layout.panels import longer_side, render
from kinedraft.sheets.layout.strips import sentence
from kinedraft.sheets.polygons import polygon_diagram
from kinedraft.sheets.scales import round_scale, scale_text
from kinedraft.sheets.section import LEAST_SIDE, Block, Heading, Paragraph, Picture, SheetContext, Table
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.text.rich import Piece, Rich
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve

_LONGEST = 120  # letters of a student's own text that are printed
_DIAGRAM = 100.0  # millimetres: the longest side that a column holds with its labels
_QUOTED = 4  # steps of the worked solution


def feedback_document(marked: Sequence[Marked]) -> Document:
    sitting: dict[int, list[int]] = {}
    papers = [student.paper for student in marked if student.paper]
    if not papers:
        raise InputError(
            "no student has a variant of this exam, so there is no feedback.", "Mend the variants."
        )
    for index, student in enumerate(marked):
        sitting.setdefault(id(student.paper or papers[0]), []).append(index)
    pages: dict[int, list[Page]] = {}
    for indexes in sitting.values():
        context = _context(marked[indexes[0]].paper or papers[0], [marked[index] for index in indexes])
        pictures: dict[tuple[NumberedStep, float], Picture] = {}
        pages |= {index: _pages(context, marked[index], pictures) for index in indexes}
    bound = [page for index in range(len(marked)) for page in pages[index]]
    font = papers[0].problem.sheet.font
    notices = tuple(filter(None, [missing_notice(bound, load_font(font))]))
    return Document(f"Feedback: {papers[0].problem.title}", bound, font=str(font or ""), notices=notices)


def _context(paper: Paper, students: Sequence[Marked]) -> SheetContext:
    """With every construction made that the students' answers come from."""
    solved = solve(paper.problem)
    for target in {mark.answer.target for student in students for _, mark in student.marks}:
        locate(solved, target)
    size = "Letter" if paper.problem.sheet.paper.lower() in ("letter", "tabloid") else "A4"
    return SheetContext(solved, options=replace(paper.problem.sheet, paper=size))


def _pages(
    context: SheetContext, student: Marked, pictures: dict[tuple[NumberedStep, float], Picture]
) -> list[Page]:
    script = student.script
    # The steps are quoted with the lengths that they have at this student's scales.
    context.scales = {view: scale_of(student.scales, view) for view in METHODS} if student.scales else {}
    who = ", ".join(filter(None, (script.student, _name(student))))[:_LONGEST]
    title = f"Feedback for {who}" if who else "Feedback"
    diagram = _true_diagram(context, first_wrong_step(mark for _, mark in student.marks), pictures)
    unframed = text_pages(
        context, [*_summary(context, student), *_advice(context, student), *diagram], title, large=True
    )
    unframed[0] = unframed[0]._replace(bookmarks=(Bookmark(who or "Feedback"),))
    return bind(unframed, context.style, "Feedback")


def _name(student: Marked) -> str:
    return " ".join(text for column, text in student.script.details.items() if "name" in column.casefold())


def _own(text: str) -> Rich:
    return (Piece(text if len(text) <= _LONGEST else text[:_LONGEST] + "…"),)


def _symbol(context: SheetContext, mark: Mark) -> Words:
    target = mark.answer.target
    if target.quantity:
        return context.solved.result(target.quantity).symbol
    return Piece(target.name.partition(".")[2], italic=True), Piece(f" ({target.view})")


def _named(context: SheetContext, name: str) -> Words:
    """A quantity's symbol, or the heading of any other column."""
    try:
        return context.solved.result(parse_quantity(name, context.solved.mechanism)).symbol
    except InputError:
        return _own(name)


def _summary(context: SheetContext, student: Marked) -> Iterator[Block]:
    marks, variant = [mark for _, mark in student.marks], student.script.variant.text
    yield Heading(_own(title_of(context.solved) + (f", variant {variant}" if variant else "")))
    if student.paper:
        carried = sum(bool(mark.follows) for mark in marks)
        more = f", and {carried} carried forward from an earlier slip" if carried else ""
        yield Paragraph(f"{sum(mark.ok for mark in marks)} of {len(student.asked)} right{more}.")
    rows: list[Sequence[Words]] = [
        (
            _symbol(context, mark),
            _own(words.given_words(entry)),
            words.expected_words(student, mark),
            words.tolerance_words(student, mark),
            (Piece(words.verdict(mark), bold=not mark.ok),),
        )
        for entry, mark in student.marks
    ]
    rows += [
        (_named(context, entry.title), _own(entry.text), "", "", "unreadable") for entry, _ in student.faults
    ]
    rows += [(_named(context, name), "", "", "", "unanswered") for name in student.unanswered]
    if rows:
        yield Table(("", "your answer", "true value", "tolerance", ""), rows)
    if marks:
        scales = (
            f"{v} {scale_text(s, drawn(v, '').dimension, context.spell.units)}".replace(" ", NBSP)
            for v, s in student.scales.items()
        )
        yield Paragraph(f"Marked for these scales: {'; '.join(scales)}.", colour=context.style.grey)


def _advice(context: SheetContext, student: Marked) -> Iterator[Block]:
    marks = sorted(
        (mark for _, mark in student.marks), key=lambda m: (m.ok, m.place.order if m.place else ())
    )
    if student.faults or any(map(words.remarks, marks)):
        yield Heading("Notes" if all(mark.ok for mark in marks) else "What went wrong")
    if first := first_wrong_step(marks):
        yield Paragraph(f"The first step found wrong is {step_words(first)}.")
    for mark in marks:
        if not mark.follows and (remarks := words.remarks(mark)):
            later = [_symbol(context, other) for other in marks if other.follows == mark.answer.target.name]
            listed = [part for symbol in later for part in (", ", symbol)][1:]
            carried = [" Carried forward from it: ", *listed, "."] if later else []
            yield Paragraph(context.spell.rich(_symbol(context, mark), f": {remarks}", *carried), "•")
    for entry, message in student.faults:
        yield Paragraph((*_own(entry.title), Piece(f" could not be marked: {message}")), "•")
    places = {mark.went_wrong_at for mark in marks if not mark.ok and not mark.follows}
    for place in sorted(filter(None, places), key=lambda place: place.order)[:_QUOTED]:
        yield from _quoted(context, place)


def _quoted(context: SheetContext, place: NumberedStep) -> Iterator[Block]:
    for step in context.solved.board.written(place.method):
        if step.number == place.number and step.sentences:
            yield Heading("S" + step_words(place)[1:])
            yield Paragraph(sentence(context.spell, step))


def _true_diagram(
    context: SheetContext, place: NumberedStep | None, drawn_before: dict[tuple[NumberedStep, float], Picture]
) -> list[Block]:
    """The polygon that went wrong, with the step picked out: at the student's scale if that fits."""
    if place is None or place.method not in POLYGONS:
        return []
    view, own = place.method, context.scales[place.method]
    if (place, own) not in drawn_before:
        diagram = polygon_diagram(context, view)
        side = longer_side(diagram)
        scale = own if LEAST_SIDE <= side / own <= _DIAGRAM else round_scale(side / _DIAGRAM) if side else 1.0
        group = render(context, replace(diagram, title=f"True {view} diagram"), scale, _DIAGRAM + 16)
        # The later steps stay on it, so that the student sees what the slip went on to spoil.
        picked = [
            at_stage([item], view, place.number, place.number, context.style.green) or (item,)
            for item in group.items
        ]
        drawn_before[place, own] = Picture([group._replace(items=tuple(item for (item,) in picked))])
    marked = any(tag.number == place.number for tag, _ in marks_of(context.solved.board, view, [view]))
    how = "in green" if context.style.options.colour else "in heavier lines"
    return [Heading(f"Step {place.number}, {how}" if marked else "For comparison"), drawn_before[place, own]]
