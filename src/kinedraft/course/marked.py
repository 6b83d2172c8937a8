"""A student's marks: by answer, by question, and for the whole paper."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from kinedraft.answers.model import Entry, Fault, Script
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.marking.hand import Scales
from kinedraft.marking.marker import Mark, first_wrong_mark
from kinedraft.marking.targets import NumberedStep
from kinedraft.page.code import PageCode
from kinedraft.page.document import Photo
from kinedraft.problem.model import Problem


class Flag(NamedTuple):
    """Why a lecturer should look at a script."""

    id: str  # such as coarse-scale, other-variant or unclear-drawing
    words: str
    brief: str  # a few words, for the report

    def __str__(self) -> str:
        return f"{self.id}: {self.words}"


class MarkedAnswer(NamedTuple):
    name: str  # as its column has it: v_D, velocity.oc or 2.v_D
    entry: Entry
    mark: Mark
    earned: float
    unit: tuple[
        str, float
    ]  # that its figures are shown in, with its size; a unit of paper for a drawn length


class MarkedDrawing(NamedTuple):
    name: str  # velocity, or 2.velocity
    mark: DrawingMark
    worth: float
    scale_words: str = ""  # a sentence, where the scale is not the sheet's

    @property
    def earned(self) -> float:
        return self.worth if self.mark.verdict == "right" else 0.0


class ScannedSheet(NamedTuple):
    source: str  # its file and page
    code: PageCode
    photo: Photo
    name_box: Photo | None


@dataclass(frozen=True)
class MarkedQuestion:
    number: int  # 0 for the only one
    problem: Problem
    sheet_scales: Scales
    scales: Scales  # that the student drew at
    worths: Mapping[str, float]  # the marks for all that was asked, whether or not it was answered
    answers: Sequence[MarkedAnswer] = ()
    unanswered: Sequence[str] = ()
    unmarked: Sequence[str] = ()  # asked for, but with no column in the class file that can be marked
    faults: Sequence[Fault] = ()
    flags: Sequence[Flag] = ()
    drawings: Sequence[MarkedDrawing] = ()  # from a scan

    @property
    def score(self) -> float:
        return round(
            sum(answer.earned for answer in self.answers) + sum(each.earned for each in self.drawings), 9
        )

    @property
    def out_of(self) -> float:
        return round(sum(self.worths.values()) + sum(drawing.worth for drawing in self.drawings), 9)

    @property
    def first_wrong(self) -> Mark | None:
        """The answer at whose step the drawing first left the true one."""
        return first_wrong_mark(answer.mark for answer in self.answers)

    @property
    def first_wrong_step(self) -> NumberedStep | None:
        """A scanned drawing shows it. Typed answers can only point to it."""
        drawn = next(filter(None, (drawing.mark.step for drawing in self.drawings)), None)
        return drawn or (mark.went_wrong_at if (mark := self.first_wrong) else None)


@dataclass(frozen=True)
class MarkedStudent:
    script: Script
    questions: Sequence[MarkedQuestion]  # none where the variant is not known
    variant: int | None = None
    own_faults: Sequence[Fault] = ()  # of no one question
    own_flags: Sequence[Flag] = ()
    other_marks: float = 0.0  # on offer for what belongs to none of the questions here
    sheets: Sequence[ScannedSheet] = ()
    answers: Sequence[MarkedAnswer] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "answers", [answer for q in self.questions for answer in q.answers])

    @property
    def score(self) -> float:
        return round(sum(question.score for question in self.questions), 9)

    @property
    def out_of(self) -> float:
        return round(sum(question.out_of for question in self.questions) + self.other_marks, 9)

    @property
    def percentage(self) -> float:
        return round(100 * self.score / self.out_of, 1) if self.out_of else 0.0

    @property
    def drawings(self) -> list[MarkedDrawing]:
        return [drawing for question in self.questions for drawing in question.drawings]

    @property
    def right(self) -> int:
        return sum(answer.mark.ok for answer in self.answers)

    @property
    def asked(self) -> list[str]:
        return [name for question in self.questions for name in question.worths]

    @property
    def unanswered(self) -> list[str]:
        return [name for question in self.questions for name in question.unanswered]

    @property
    def unmarked(self) -> list[str]:
        return [name for question in self.questions for name in question.unmarked]

    @property
    def faults(self) -> list[Fault]:
        return [*self.own_faults, *(fault for question in self.questions for fault in question.faults)]

    @property
    def flags(self) -> list[Flag]:
        return [*self.own_flags, *(flag for question in self.questions for flag in question.flags)]

    @property
    def who(self) -> str:
        return ", ".join(filter(None, dict.fromkeys((self.script.student, self.script.name))))
