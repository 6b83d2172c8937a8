"""A student's feedback: the marks, what went wrong, and the steps to look at again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from kinedraft.course import feedback_words as words
from kinedraft.course.checking_paper import scale_words
from kinedraft.course.marked import MarkedQuestion, MarkedStudent
from kinedraft.course.scanned.pages import marked_pages
from kinedraft.errors import InputError
from kinedraft.marking.hand import scale_of
from kinedraft.marking.lessons import step_words
from kinedraft.marking.marker import Mark
from kinedraft.marking.targets import NumberedStep, Target, locate
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.page.document import Bookmark, Page
from kinedraft.problem.model import POLYGONS, Problem
from kinedraft.sheets.document import title_of
from kinedraft.sheets.drawing.marks import at_stage, marks_of
from kinedraft.sheets.layout.frame import bind
from kinedraft.sheets.layout.panels import longer_side, render
from kinedraft.sheets.layout.strips import sentence
from kinedraft.sheets.layout.text_pages import ColumnText
from kinedraft.sheets.polygons import polygon_diagram
from kinedraft.sheets.scales import round_scale
from kinedraft.sheets.section import LEAST_SIDE, Block, Heading, Paragraph, Picture, SheetContext, Table
from kinedraft.sheets.text.notation import Words
from kinedraft.sheets.text.numbers import NBSP
from kinedraft.sheets.text.rich import Piece, Rich
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import solve

_LONGEST = 120  # letters of a student's own text that are printed
_DIAGRAM = 100.0  # millimetres: the longest side that a column holds with its labels
_QUOTED = 4  # steps of the worked solution
_KEPT = 200  # solved problems, which students with the same variant share


def marked_questions(students: Sequence[MarkedStudent]) -> list[MarkedQuestion]:
    questions = [question for student in students for question in student.questions]
    if not questions:
        raise InputError(
            "no student has a variant of this exam, so there is nothing to show.", "Mend the variants."
        )
    return questions


def office_context(problem: Problem) -> SheetContext:
    """On the paper that an office printer holds, whatever the problem was drawn on."""
    size = "Letter" if problem.sheet.paper.lower() in ("letter", "tabloid") else "A4"
    return SheetContext(solve(problem), options=replace(problem.sheet, paper=size))


def own_words(text: str) -> Rich:
    """A student's text, which is never taken for notation."""
    return (Piece(text if len(text) <= _LONGEST else text[:_LONGEST] + "…"),)


def symbol_of(context: SheetContext, target: Target) -> Rich:
    if target.quantity:
        return context.spell.rich(context.solved.result(target.quantity).symbol)
    return Piece(target.name.partition(".")[2], italic=True), Piece(f" ({target.view})")


class FeedbackWriter:
    def __init__(self, students: Sequence[MarkedStudent]) -> None:
        questions = marked_questions(students)
        self._first = questions[0]
        self.font = self._first.problem.sheet.font
        problems = {id(question.problem): question.problem for question in questions}
        self._tutor = lru_cache(_KEPT)(lambda key: _Tutor(office_context(problems[key])))

    def pages(self, student: MarkedStudent) -> list[Page]:
        context, who = (
            self._tutor(id((student.questions or [self._first])[0].problem)).context,
            student.who[:_LONGEST],
        )
        scanned = marked_pages(context, student)
        if scanned and not student.script.entries:
            return scanned
        blocks = list(_totals(student))
        for question in student.questions:
            blocks += self._tutor(id(question.problem)).blocks(question)
        unframed = ColumnText(
            context, blocks, f"Feedback for {who}" if who else "Feedback", large=True
        ).pages()
        unframed[0] = unframed[0]._replace(bookmarks=(Bookmark(who or "Feedback"),))
        if scanned:
            unframed[0] = unframed[0]._replace(bookmarks=(Bookmark("Typed answers", 1),))
        return [*scanned, *bind(unframed, context.style, "Feedback")]


def _totals(student: MarkedStudent) -> Iterator[Block]:
    if student.questions:
        variant = words.variant_of(student)
        yield Heading(
            own_words(f"Score: {words.score_words(student)}" + (f", on variant {variant}" if variant else ""))
        )
        carried = sum(bool(answer.mark.follows) for answer in student.answers)
        more = f", and {carried} carried forward from an earlier mistake" if carried else ""
        yield Paragraph(f"{student.right} of {len(student.asked)} right{more}.")
    for entry, message in student.own_faults:
        yield Paragraph((*own_words(entry.title), Piece(f" is unreadable: {message}")), "•")


def _first_typed(question: MarkedQuestion) -> Mark | None:
    """Where a scan shows the first wrong step, its own page says so, and the typed answers need not guess."""
    return None if any(drawing.mark.step for drawing in question.drawings) else question.first_wrong


class _Tutor:
    """Words the feedback on one problem. All is spelt here, since a page may hold several problems."""

    def __init__(self, context: SheetContext) -> None:
        self.context = context
        self._pictures: dict[tuple[NumberedStep, float], Picture] = {}
        self._located: set[Target] = set()

    def blocks(self, question: MarkedQuestion) -> list[Block]:
        for target in (answer.mark.answer.target for answer in question.answers):
            if target not in self._located:
                self._located.add(target)
                locate(self.context.solved, target)
        # The steps are quoted with the lengths that they have at this student's scales.
        self.context.scales = {view: scale_of(question.scales, view) for view in METHODS}
        first = _first_typed(question)
        diagram = self._true_diagram(first.went_wrong_at) if first and first.went_wrong_at else []
        return [*self._summary(question), *self._advice(question), *diagram]

    def _symbol(self, mark: Mark) -> Rich:
        return symbol_of(self.context, mark.answer.target)

    def _named(self, question: MarkedQuestion, name: str) -> Rich:
        """A quantity's symbol, or the heading of any other column."""
        name, solved = name.removeprefix(f"{question.number}."), self.context.solved
        try:
            return self.context.spell.rich(solved.result(parse_quantity(name, solved.mechanism)).symbol)
        except InputError:
            return own_words(name)

    def _summary(self, question: MarkedQuestion) -> Iterator[Block]:
        title, worths = title_of(self.context.solved), question.worths
        if question.number:
            title = (
                f"Question {question.number}: {title[:80]} ({question.score:g} out of {question.out_of:g})"
            )
        yield Heading(own_words(title))
        rows: list[Sequence[Words]] = [
            (
                self._symbol(answer.mark),
                own_words(words.given_words(answer.entry)),
                words.expected_words(answer),
                words.tolerance_words(answer),
                (Piece(words.verdict(answer.mark), bold=not answer.mark.ok),),
                f"{answer.earned:g}/{worths[answer.name]:g}",
            )
            for answer in question.answers
        ]
        others = [(entry.title, entry.text, "unreadable") for entry, _ in question.faults]
        others += [(name, "", "unanswered") for name in question.unanswered]
        others += [(name, "", "not marked") for name in question.unmarked]
        rows += [
            (self._named(question, n), own_words(text), "", "", why, f"0/{worths[n]:g}")
            for n, text, why in others
        ]
        rows += [
            (f"{each.mark.view} drawing", "", "", "", each.mark.verdict, f"{each.earned:g}/{each.worth:g}")
            for each in question.drawings
        ]
        yield Table(("", "your answer", "true value", "tolerance", "", "marks"), rows, "lllllr")
        if question.answers:
            units, marks = self.context.spell.units, [answer.mark for answer in question.answers]
            used = {"space", *question.problem.methods, *(mark.answer.target.view for mark in marks)}
            used |= {mark.place.method for mark in marks if mark.place}
            scales = (
                f"{v} {scale_words(v, s, units)}".replace(" ", NBSP)
                for v, s in question.scales.items()
                if v in used
            )
            limits = "".join(f" {flag.words}" for flag in question.flags if flag.id == "coarse-scale")
            yield Paragraph(
                f"Marked for these scales: {'; '.join(scales)}.{limits}", colour=self.context.style.grey
            )

    def _advice(self, question: MarkedQuestion) -> Iterator[Block]:
        marks = sorted(
            (a.mark for a in question.answers), key=lambda m: (m.ok, m.place.order if m.place else ())
        )
        if question.faults or any(map(words.remarks, marks)):
            yield Heading("Notes" if all(mark.ok for mark in marks) else "What went wrong")
        if first := words.first_step_words(_first_typed(question)):
            yield Paragraph(first)
        for mark in marks:
            if not mark.follows and (remarks := words.remarks(mark)):
                later = [self._symbol(other) for other in marks if other.follows == mark.answer.target.name]
                listed = [part for symbol in later for part in (", ", symbol)][1:]
                carried = [" Carried forward from it: ", *listed, "."] if later else []
                yield Paragraph(self.context.spell.rich(self._symbol(mark), f": {remarks}", *carried), "•")
        for entry, message in question.faults:
            yield Paragraph(
                (*self._named(question, entry.title), Piece(f" could not be marked: {message}")), "•"
            )
        places = {mark.went_wrong_at for mark in marks if not mark.ok and not mark.follows}
        for place in sorted(filter(None, places), key=lambda place: place.order)[:_QUOTED]:
            for step in self.context.solved.board.written(place.method):
                if step.number == place.number and step.sentences:
                    yield Heading("S" + step_words(place)[1:])
                    yield Paragraph(sentence(self.context.spell, step))

    def _true_diagram(self, place: NumberedStep) -> list[Block]:
        """The polygon that went wrong, with the step picked out: at the student's scale if that fits."""
        if place.method not in POLYGONS:
            return []
        context, view = self.context, place.method
        own = context.scales[view]
        if (place, own) not in self._pictures:
            diagram = polygon_diagram(context, view)
            side = longer_side(diagram)
            scale = (
                own if LEAST_SIDE <= side / own <= _DIAGRAM else round_scale(side / _DIAGRAM) if side else 1.0
            )
            group = render(context, replace(diagram, title=f"True {view} diagram"), scale, _DIAGRAM + 16)
            # The later steps stay on it, so that the student sees what the mistake went on to spoil.
            picked = [
                at_stage([item], view, place.number, place.number, context.style.green) or (item,)
                for item in group.items
            ]
            self._pictures[place, own] = Picture([group._replace(items=tuple(item for (item,) in picked))])
        marked = any(tag.number == place.number for tag, _ in marks_of(context.solved.board, view, [view]))
        how = "in green" if context.style.options.colour else "in heavier lines"
        return [
            Heading(f"Step {place.number}, {how}" if marked else "For comparison"),
            self._pictures[place, own],
        ]
