"""Marks a class against an exam's folder: each student by their own variant, as it was printed."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from kinedraft.answers.columns import numbered
from kinedraft.answers.model import Fault, Script
from kinedraft.course.checking_paper import SatQuestion, mark_question, scale_words
from kinedraft.course.exam_folder import KEY, QUESTIONS, RECORD, variant_name
from kinedraft.course.exam_record import ExamRecord, PrintedQuestion
from kinedraft.course.feedback_words import some_of
from kinedraft.course.likeness import Keys
from kinedraft.course.marked import Flag, MarkedAnswer, MarkedQuestion, MarkedStudent
from kinedraft.errors import InputError
from kinedraft.marking.drawing import Rules
from kinedraft.problem.entries import key_word
from kinedraft.problem.model import Problem
from kinedraft.problem.reader import load, loads
from kinedraft.sheets.text.numbers import Units
from kinedraft.units.numbers import plain, shown

_VARIANT = re.compile(r"(?:variant|paper|v|no\.?|#)?[ -]?([0-9]{1,9})(?:[.,]0+|\.toml)?")


class ExamMarker:
    def __init__(self, record: ExamRecord, overrides: Sequence[str], notices: list[str]) -> None:
        self.record, self.overrides, self.notices = record, overrides, notices
        changes = {q.file: record.change(q) for questions in record.variants.values() for q in questions}
        self._changes = {file: change for file, change in changes.items() if change}
        # Any variant has the names of the points and quantities, but a changed one may not even be read.
        sound = (each for each in record.variants.values() if not any(q.file in self._changes for q in each))
        self.problems = [
            self._problem(question) for question in next(sound, next(iter(record.variants.values())))
        ]

    def mark(self, scripts: Sequence[Script], rules: Rules) -> list[MarkedStudent]:
        scripts = list(map(self._with_roster, scripts))
        marked: dict[int, MarkedStudent] = {}
        sitting: dict[int, list[int]] = {}
        for index, script in enumerate(scripts):
            try:
                sitting.setdefault(self._variant_of(script), []).append(index)
            except InputError as error:
                if not (script.variant.row or (script.in_class and self.record.roster)):
                    raise error.at(file=script.source) from None
                marked[index] = self._not_marked(script, error)
        guessed: dict[str, list[str]] = {}
        for variant, indexes in sorted(sitting.items()):
            sitters = [scripts[index] for index in indexes]
            questions = []
            for printed in self.record.variants[variant]:
                questions.append(mark_question(self._sat(printed), sitters, rules, self.notices))
                self._compare_with_key(printed, questions[-1])
                if not printed.scales:
                    guessed.setdefault(_scales_taken(questions[-1][0]), []).append(variant_name(variant))
            for index, script, own in zip(indexes, sitters, zip(*questions, strict=True), strict=True):
                marked[index] = MarkedStudent(
                    script, own, variant, script.faults, self._flags(script, variant)
                )
        self.notices += [*self._change_notices(), *self._absent(scripts)]
        self.notices += [
            f"The scales printed on variant{'s' if len(which) > 1 else ''} {some_of(which)} are not in "
            f"{RECORD} and cannot be read from {QUESTIONS}, so these are taken: {scales}. "
            "If the papers have others, give them with --space-scale, --velocity-scale or the like."
            for scales, which in guessed.items()
        ]
        others = _OtherVariants(self.record)
        return [others.flagged(marked[index]) for index in range(len(scripts))]

    def _with_roster(self, script: Script) -> Script:
        """A form may know a student by email alone, where the gradebook needs the number and the name."""
        if (seat := self.record.seat_of(script.aliases)) is None:
            return script
        known = {heading.casefold() for heading, text in script.details.items() if text}
        more = {h: text for h, text in seat.candidate.details.items() if h.casefold() not in known}
        if self.record.seats_of(script.aliases)[1:]:
            script = replace(script, student=seat.candidate.student)  # The typed one may be the other's.
        return replace(script, name=script.name or seat.candidate.name, details={**script.details, **more})

    def _problem(self, question: PrintedQuestion) -> Problem:
        path = self.record.folder / question.file
        if question.toml and not path.exists():
            return loads(question.toml, str(path), self.overrides, path)
        return load(path, self.overrides)

    def _sat(self, question: PrintedQuestion) -> SatQuestion:
        """The paper's scales outrank the file's, but not one that is given for this run."""
        problem = self._problem(question)
        keys = [key_word(override.partition("=")[0]).removeprefix("sheet.") for override in self.overrides]
        given = {
            key.removesuffix("_scale"): getattr(problem.sheet, key) for key in keys if key.endswith("_scale")
        }
        scales = {**question.scales, **given} if question.scales else {}
        return SatQuestion(problem, question.number, scales, in_exam=True)

    def _variant_of(self, script: Script) -> int:
        typed, variants = script.variant.text, self.record.variants
        if not typed and (seat := self.record.seat_of(script.aliases)):
            return seat.variant
        if not typed and self.record.roster:
            remedy = "Spell the student as the roster does, or give the variant."
            raise InputError(f"{shown(script.student)} is not on the exam's roster.", remedy)
        if not typed and not script.variant.row:
            if len(variants) == 1:
                return next(iter(variants))
            remedy = 'Add a `variant` column, or name it: --column "HEADING=variant".'
            remedy = remedy if script.in_class else "Add variant = 1, or whichever it is."
            raise InputError("nothing says which variant of the exam was sat.", remedy)
        found = _VARIANT.fullmatch(plain(typed))
        if not found or int(found[1]) not in variants:
            cause = f"the exam has no variant {shown(typed)}." if typed else "the variant is blank."
            raise InputError(cause, f"Its variants run from {min(variants)} to {max(variants)}.")
        return int(found[1])

    def _not_marked(self, script: Script, error: InputError) -> MarkedStudent:
        fault = Fault(script.variant._replace(row=script.row), str(error))
        flag = Flag(
            "not-marked",
            error.cause[0].upper() + error.cause[1:],
            "not marked, since the variant is not known",
        )
        on_offer = sum(problem.marks.total(problem.find) for problem in self.problems)
        return MarkedStudent(script, (), None, (*script.faults, fault), (flag,), on_offer)

    def _flags(self, script: Script, variant: int) -> list[Flag]:
        flags, name = [], variant_name(variant)
        if (seat := self.record.seat_of(script.aliases)) and seat.variant != variant:
            words = f"Variant {name} is stated and marked, but the roster gave {variant_name(seat.variant)}."
            flags.append(Flag("not-as-dealt", words, f"sat {name}, was given {variant_name(seat.variant)}"))
        named = [shown(each.candidate.student) for each in self.record.seats_of(script.aliases)]
        if named[1:]:
            words = f"The row names both {named[0]} and {named[1]} of the roster. It is taken for the first."
            flags.append(Flag("two-students", words, f"also names {named[1]}"))
        if any(question.file in self._changes for question in self.record.variants[variant]):
            flags.append(
                Flag(
                    "changed-variant",
                    f"Variant {name} has changed since it was printed.",
                    f"variant {name} has changed",
                )
            )
        return flags

    def _compare_with_key(self, printed: PrintedQuestion, marked: Sequence[MarkedQuestion]) -> None:
        """In a folder without a record, the key is all that can show a change."""
        marks = {a.name: a.mark for question in marked for a in question.answers if a.name in printed.key}
        for name, mark in () if printed.toml or self.overrides else marks.items():
            now, then = abs(mark.expected.value), abs(printed.key[name].value)
            if not math.isclose(now, then, rel_tol=1e-3, abs_tol=1e-3 * mark.expected.tolerance):
                self._changes.setdefault(printed.file, f"it no longer gives the {name} that {KEY} has")

    def _change_notices(self) -> Iterator[str]:
        for variant, questions in self.record.variants.items():
            for question in (question for question in questions if question.file in self._changes):
                path = self.record.folder / question.file
                how = "by the file as it is now" if path.exists() else f"as {RECORD} has it"
                yield (
                    f"Variant {variant_name(variant)} has changed since the exam was printed: in {path}, "
                    f"{self._changes[question.file]}. Its students are marked {how}."
                )

    def _absent(self, scripts: Sequence[Script]) -> Iterator[str]:
        present = {
            seat.candidate.student for script in scripts if (seat := self.record.seat_of(script.aliases))
        }
        absent = [
            seat.candidate.student for seat in self.record.roster if seat.candidate.student not in present
        ]
        if absent and any(script.in_class for script in scripts):
            yield f"On the roster, but with no answers: {some_of(absent, 20)}."


def _scales_taken(question: MarkedQuestion) -> str:
    units = Units(question.problem.sheet.units == "inch", question.problem.mechanism.unit)
    return ", ".join(
        f"{view} {scale_words(view, scale, units)}" for view, scale in question.sheet_scales.items()
    )


class _OtherVariants:
    """Finds the scripts that fit another variant better than their own."""

    def __init__(self, record: ExamRecord) -> None:
        self._numbers = list(record.variants)
        papers = record.variants.values()
        self._keys = Keys(
            [{numbered(q.number, n): a for q in each for n, a in q.key.items()} for each in papers]
        )

    def flagged(self, student: MarkedStudent) -> MarkedStudent:
        """The whole paper is tried, and then each question, since one alone may have been copied."""
        parts = [student.questions, *([q] for q in student.questions if student.questions[1:])]
        for questions in parts if student.variant is not None else ():
            if flag := self._better_fit(questions, student.variant or 0, questions is student.questions):
                doubted = [_in_doubt(q) if q in questions else q for q in student.questions]
                return replace(student, questions=doubted, own_flags=(*student.own_flags, flag))
        return student

    def _better_fit(self, questions: Sequence[MarkedQuestion], variant: int, whole: bool) -> Flag | None:
        answers: dict[str, MarkedAnswer] = {}
        for question in questions:
            asked = {
                quantity.meaning: numbered(question.number, quantity.name)
                for quantity in question.problem.find
            }
            answers |= {asked[m]: a for a in question.answers if (m := a.mark.answer.target.meaning) in asked}
        right = sum(answer.mark.ok for answer in answers.values())
        if right == len(answers) or len(answers) < 2:
            return None
        fits = self._keys.fitting({name: answer.mark.answer for name, answer in answers.items()})
        best, right = int(fits.argmax()), max(right, fits[self._numbers.index(variant)])
        gained, explained = fits[best] - right, all(a.mark.ok or a.mark.sure for a in answers.values())
        # Among many variants, one or two answers match somewhere by chance.
        perfect = fits[best] == len(answers) and (gained >= 1 if whole else gained >= 3)
        if not (perfect or (whole and gained >= 2 and 3 * fits[best] > 2 * len(answers) and not explained)):
            return None
        which = "The answers" if whole else f"The answers to question {questions[0].number}"
        other, own = variant_name(self._numbers[best]), variant_name(variant)
        return Flag(
            "other-variant",
            f"{which} fit variant {other} ({fits[best]} of {len(answers)} right) "
            f"better than the student's own, {own} ({right} right).",
            f"{'' if whole else f'question {questions[0].number} '}fits variant {other} better than {own}",
        )


def _in_doubt(question: MarkedQuestion) -> MarkedQuestion:
    """Answers to other data bear out no mistake, so none is stated as fact or carried forward."""
    answers = [
        a if a.mark.ok else a._replace(mark=a.mark._replace(sure=False, follows=""), earned=0.0)
        for a in question.answers
    ]
    return replace(question, answers=answers)
