"""Marks all the students who sat one problem."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kinedraft.answers.columns import numbered
from kinedraft.answers.headings import column_unit
from kinedraft.answers.model import Entry, Fault, Script
from kinedraft.answers.values import check_unit, read_stated
from kinedraft.course.checking_key import units_of
from kinedraft.course.checking_scales import COARSEST, capped, sheet_scales, with_own
from kinedraft.course.marked import Flag, MarkedAnswer, MarkedQuestion
from kinedraft.errors import InputError
from kinedraft.marking.answer import Answer, answer_to
from kinedraft.marking.drawing import Rules
from kinedraft.marking.hand import Scales, scale_of
from kinedraft.marking.lettering import plain
from kinedraft.marking.marker import Mark, Marker
from kinedraft.marking.targets import Target, drawn, locate, named
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.problem.model import POLYGONS, Problem
from kinedraft.sheets.scales import scale_text
from kinedraft.sheets.text.numbers import NBSP, Units
from kinedraft.solution.catalogue import INSTANT_DIAGRAMS
from kinedraft.solution.solved import Solved, solve
from kinedraft.units.numbers import shown
from kinedraft.units.spellings import DEGREE, MILLIMETRE, Unit, find_unit


class SatQuestion(NamedTuple):
    problem: Problem
    number: int  # on a paper of several, and otherwise 0
    printed: Scales  # empty where the scales on the paper are not known
    in_exam: bool = False


def mark_question(
    question: SatQuestion, scripts: Sequence[Script], rules: Rules, notices: list[str]
) -> list[MarkedQuestion]:
    problem, number, printed, _ = question
    solved = solve(problem)
    targets = _targets(solved, number, scripts, notices)
    sheet = sheet_scales(solved, dict.fromkeys(targets.values()), printed)
    fixed = {
        view: sheet[view] for view in POLYGONS if view in sheet and getattr(problem.sheet, f"{view}_scale")
    }
    alike: dict[tuple[tuple[str, float], ...], list[int]] = {}
    for index, script in enumerate(scripts):
        alike.setdefault(tuple(script.scales_in(number).items()), []).append(index)
    marked: dict[int, MarkedQuestion] = {}
    for own, indexes in alike.items():
        scales, chosen = with_own(sheet, dict(own)), fixed | dict(own)
        marker = Marker(solved, capped(scales, sheet), rules, chosen)
        examiner = _Examiner(solved, question, targets, sheet, scales, marker, rules)
        marked |= {index: examiner.mark(scripts[index]) for index in indexes}
        wrong = (answer.mark for index in indexes for answer in marked[index].answers if not answer.mark.ok)
        for view in dict.fromkeys(mark.answer.target.view for mark in wrong):
            if view and view not in {*chosen, *printed} and (view in POLYGONS or "space" not in chosen):
                notices.append(
                    f"No scale is given for the {view} diagram, so its lengths are marked at the sheet's, "
                    f"{scale_words(view, scale_of(scales, view), examiner.units)}. "
                    f"For another, give scales.{view}."
                )
    notices += problem.notices + solved.space.notices
    return [marked[index] for index in range(len(scripts))]


def scale_words(view: str, scale: float, units: Units) -> str:
    return scale_text(scale, drawn(view, "").dimension, units).replace(NBSP, " ")


def _targets(
    solved: Solved, number: int, scripts: Sequence[Script], notices: list[str]
) -> dict[tuple[str, str], Target]:
    """What each name stands for. A class may have a column for something that this problem has not."""
    found: dict[tuple[str, str], Target] = {}
    refused: dict[tuple[str, str], InputError] = {}
    for script in {(s.source, s.sheet) if s.in_class else id(s): s for s in scripts}.values():
        seen: dict[str, Entry] = {}
        for entry in (entry for entry in script.entries if entry.question == number):
            key = entry.view, entry.name
            try:
                target = found[key] = found.get(key) or _target(solved, entry)
            except InputError as error:
                place = f"column {entry.column}" if entry.row else shown(entry.title)[1:-1]
                refused[key] = InputError(error.cause, error.remedy, key=place, file=script.source)
                if not script.in_class:
                    raise refused[key] from None
                continue
            if (first := seen.setdefault(target.name, entry)) is not entry:
                where = f"in columns {first.column} and {entry.column}" if entry.row else "twice"
                remedy = 'Keep one, or add --column "HEADING=ignore".' if entry.row else "Keep one."
                raise InputError(f"{target.name} is given {where}.", remedy, file=script.source)
    if refused and not found and not number:
        raise next(iter(refused.values()))
    notices += [
        f"{error.file}: {error.key} is not marked: {error.cause} {error.remedy}" for error in refused.values()
    ]
    return found


def _target(solved: Solved, entry: Entry) -> Target:
    if entry.view:
        letters = plain(entry.name)
        target = drawn(entry.view, letters if entry.view in POLYGONS else letters.upper())
    else:
        target = named(parse_quantity(entry.name, solved.mechanism))
    if not abs(locate(solved, target).value) < float("inf"):
        raise InputError(f"{target.name} is infinite at this instant.", "Leave it out.")
    return target


@dataclass
class _Examiner:
    """Marks the students who drew at one set of scales."""

    solved: Solved
    question: SatQuestion
    targets: Mapping[tuple[str, str], Target]
    sheet: Scales
    scales: Scales
    marker: Marker
    rules: Rules

    def __post_init__(self) -> None:
        self.units = units_of(self.solved)
        self._scheme = self.question.problem.marks
        self._flags = tuple(self._coarse_scales())
        self._bare: dict[tuple[str, Target], tuple[Unit | None, int]] = {}

    def mark(self, script: Script) -> MarkedQuestion:
        problem, number = self.question.problem, self.question.number
        given: list[tuple[Entry, Answer]] = []
        worths: dict[str, float] = {}
        faults, unanswered, unmarked, counted = [], [], [], set()
        missing = {quantity.meaning: quantity for quantity in problem.find}
        for entry in (entry for entry in script.entries if entry.question == number):
            if (target := self.targets.get((entry.view, entry.name))) is None:
                worths[entry.title] = self._scheme.worth(entry.name)
                unmarked.append(entry.title)
                continue
            name = numbered(number, target.name)
            meaning = target.meaning
            # A student who writes their own list must not gain by adding to it what is given or repeated.
            asked = missing.pop(meaning, None) or meaning in self._scheme.worths or script.in_class
            counts = meaning not in counted and (asked or not self.question.in_exam)
            worths[name] = self._scheme.worth(meaning) if counts else 0.0
            counted.add(meaning)
            if not entry.text:
                unanswered.append(name)
                continue
            try:
                given.append((entry, self._read(entry, target, script)))
            except InputError as error:
                if not script.in_class:
                    raise error.at(key=entry.place, file=script.source) from None
                faults.append(Fault(entry._replace(name=target.name, view=""), str(error)))
        for meaning, quantity in missing.items():
            if (name := numbered(number, quantity.name)) not in worths:
                worths[name] = self._scheme.worth(meaning)
                (unmarked if script.in_class else unanswered).append(name)
        marks = self.marker.mark([answer for _, answer in given])
        answers = [self._marked(entry, mark, worths) for (entry, _), mark in zip(given, marks, strict=True)]
        return MarkedQuestion(
            number,
            problem,
            self.sheet,
            self.scales,
            worths,
            answers,
            unanswered,
            unmarked,
            faults,
            self._flags,
        )

    def _marked(self, entry: Entry, mark: Mark, worths: Mapping[str, float]) -> MarkedAnswer:
        target, paper = mark.answer.target, self.units.paper
        share = 1.0 if mark.ok else self._scheme.carried_forward * bool(mark.follows)
        unit = self.units.unit(target.dimension)
        if target.view:
            unit = paper[0], paper[1] * scale_of(self.scales, target.view)
        name = numbered(self.question.number, target.name)
        return MarkedAnswer(name, entry, mark, round(share * worths[name], 9), unit)

    def _coarse_scales(self) -> Iterator[Flag]:
        allowed, where = capped(self.scales, self.sheet), f" of question {self.question.number}"
        coarse = [view for view in self.sheet if allowed[view] < self.scales[view]]
        # The other constructions are drawn at the space diagram's scale.
        for view in (view for view in coarse if view in INSTANT_DIAGRAMS or "space" not in coarse):
            stated, sheet, limit = (
                scale_words(view, each[view], self.units) for each in (self.scales, self.sheet, allowed)
            )
            yield Flag(
                "coarse-scale",
                f"The {view} scale{where * bool(self.question.number)}, {stated}, is more than "
                f"{COARSEST} times as coarse as the sheet's, {sheet}. "
                f"The tolerances are no wider than at {limit}.",
                f"{view} scale {self.scales[view] / self.sheet[view]:.3g} times the sheet's",
            )

    def _read(self, entry: Entry, target: Target, script: Script) -> Answer:
        if target.view and script.faults and target.view not in script.scales_in(self.question.number):
            raise InputError("a length means nothing without its scale.", "Mend the scale in this row.")
        if (entry.unit, target) not in self._bare:
            check_unit(entry.unit)
            column = column_unit(entry.unit) if entry.unit else (self._usual_unit(target), 0)
            self._bare[entry.unit, target] = column
        bare, positive = self._bare[entry.unit, target]
        stated = read_stated(
            entry.text, "length" if target.view else target.dimension, bare, script.decimal_comma
        )
        if positive and not stated.turning and not stated.speeding:
            stated = stated._replace(sign=positive * (stated.sign or 1), turning=True)
        elif stated.plus and (entry.signed or self.rules.require_sense) and target.has_sense:
            stated = stated._replace(sign=stated.sign or 1)
        if target.view:
            stated = stated._replace(size=stated.size / MILLIMETRE.size * scale_of(self.scales, target.view))
        return answer_to(self.solved, target, stated)

    def _usual_unit(self, target: Target) -> Unit | None:
        """Of a bare number. A rate has none: m/s and mm/s cannot be told apart."""
        if target.view:
            return find_unit(self.units.paper[0])
        if target.dimension == "length":
            return find_unit(self.solved.mechanism.unit[0])
        return DEGREE if target.dimension == "angle" else None
