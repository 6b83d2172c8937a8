"""Marks all the students who sat one problem."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from kinedraft.answers.model import Entry, Fault, Script
from kinedraft.answers.values import read_column_unit, read_stated
from kinedraft.course.checking_key import units_of
from kinedraft.course.checking_scales import sheet_scales, with_own
from kinedraft.errors import InputError
from kinedraft.marking.answer import Answer, answer_to
from kinedraft.marking.drawing import Rules
from kinedraft.marking.hand import scale_of
from kinedraft.marking.lettering import plain
from kinedraft.marking.marker import Mark, Marker
from kinedraft.marking.targets import Target, drawn, locate, named
from kinedraft.mechanism.asking import parse_quantity
from kinedraft.problem.model import POLYGONS, Problem
from kinedraft.sheets.scales import scale_text
from kinedraft.sheets.text.numbers import Units
from kinedraft.solution.solved import Solved, solve
from kinedraft.units.numbers import shown
from kinedraft.units.spellings import DEGREE, MILLIMETRE, Unit, find_unit


class Paper(NamedTuple):
    problem: Problem
    units: Units


@dataclass(frozen=True)
class Marked:
    """One student's marks."""

    script: Script
    paper: Paper | None  # None where the variant is not known
    scales: Mapping[str, float] = field(default_factory=dict)
    marks: Sequence[tuple[Entry, Mark]] = ()
    unanswered: Sequence[str] = ()
    faults: Sequence[Fault] = ()
    asked: Sequence[str] = ()  # every quantity, whether answered, left blank or unreadable


def mark_paper(problem: Problem, scripts: Sequence[Script], rules: Rules, notices: list[str]) -> list[Marked]:
    solved = solve(problem)
    targets = _targets(solved, scripts, notices)
    everything = list(dict.fromkeys(targets.values()))
    sheet, paper = sheet_scales(solved, everything), Paper(problem, units_of(solved))
    alike: dict[tuple[tuple[str, float], ...], list[int]] = {}
    for index, script in enumerate(scripts):
        alike.setdefault(tuple(sorted(script.scales.items())), []).append(index)
    marked: dict[int, Marked] = {}
    for own, indexes in alike.items():
        scales = with_own(sheet, dict(own))
        chosen = {v: scale for v in POLYGONS if (scale := getattr(problem.sheet, f"{v}_scale"))} | dict(own)
        examiner = _Examiner(solved, paper, targets, scales, Marker(solved, scales, rules, chosen))
        marked |= {index: examiner.mark(scripts[index]) for index in indexes}
        for view in dict.fromkeys(
            m.answer.target.view for i in indexes for _, m in marked[i].marks if not m.ok
        ):
            if view and view not in chosen and (view in POLYGONS or "space" not in chosen):
                notices.append(_assumed_scale(view, scale_of(scales, view), paper.units))
    notices += problem.notices + solved.space.notices
    return [marked[index] for index in range(len(scripts))]


def _assumed_scale(view: str, scale: float, units: Units) -> str:
    words = scale_text(scale, drawn(view, "").dimension, units)
    return (
        f"No scale is given for the {view} diagram, so its lengths are marked at the sheet's, {words}. "
        f"For another, give scales.{view}."
    )


def _targets(solved: Solved, scripts: Sequence[Script], notices: list[str]) -> dict[tuple[str, str], Target]:
    """What each name stands for. A class may have a column that only looks like a quantity."""
    found: dict[tuple[str, str], Target] = {}
    refused: dict[tuple[str, str], InputError] = {}
    for script in {(s.source, tuple(e.title for e in s.entries)): s for s in scripts}.values():
        seen: dict[Target, Entry] = {}
        for entry in script.entries:
            key = entry.view, entry.name
            try:
                target = found[key] = found.get(key) or _target(solved, entry)
            except InputError as error:
                place = f"column {entry.column}" if entry.row else shown(entry.title)[1:-1]
                refused[key] = InputError(error.cause, error.remedy, key=place, file=script.source)
                if not script.in_class:
                    raise refused[key] from None
                continue
            if (first := seen.setdefault(target, entry)) is not entry:
                where = f"in columns {first.column} and {entry.column}" if entry.row else "twice"
                raise InputError(f"{target.name} is given {where}.", "Keep one.", file=script.source)
        if not script.in_class and not any(entry.text for entry in script.entries):
            remedy = 'Give them under [answers], or as pairs: v_C="0.385 m/s".'
            raise InputError("there are no answers to mark.", remedy, file=script.source)
    if refused and not found:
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
    solved: Solved
    paper: Paper
    targets: Mapping[tuple[str, str], Target]
    scales: Mapping[str, float]
    marker: Marker

    def __post_init__(self) -> None:
        self._wanted = [quantity.name for quantity in self.paper.problem.find]
        self._bare: dict[tuple[str, Target], tuple[Unit | None, int]] = {}

    def mark(self, script: Script) -> Marked:
        answers: list[tuple[Entry, Answer]] = []
        faults, asked, attempted = list(script.faults), [], set()
        for entry in script.entries:
            if (target := self.targets.get((entry.view, entry.name))) is None:
                continue
            asked.append(target.name)
            if not entry.text:
                continue
            attempted.add(target.name)
            try:
                answers.append((entry, self._read(entry, target, script)))
            except InputError as error:
                if not script.in_class:
                    raise error.at(key=entry.place, file=script.source) from None
                faults.append(Fault(entry._replace(name=target.name, view=""), str(error)))
        # A class is marked out of its file's columns, and one student out of what the problem asks.
        asked = list(dict.fromkeys([*asked, *(() if script.in_class else self._wanted)]))
        marks = self.marker.mark([answer for _, answer in answers])
        pairs = [(entry, mark) for (entry, _), mark in zip(answers, marks, strict=True)]
        unanswered = [name for name in asked if name not in attempted]
        return Marked(script, self.paper, self.scales, pairs, unanswered, faults, asked)

    def _read(self, entry: Entry, target: Target, script: Script) -> Answer:
        if target.view and script.faults and target.view not in script.scales:
            raise InputError("a length means nothing without its scale.", "Mend the scale in this row.")
        if (entry.unit, target) not in self._bare:
            column = read_column_unit(entry.unit) if entry.unit else (self._usual_unit(target), 0)
            self._bare[entry.unit, target] = column
        bare, positive = self._bare[entry.unit, target]
        stated = read_stated(
            entry.text, "length" if target.view else target.dimension, bare, script.decimal_comma
        )
        if positive and not stated.turning:
            stated = stated._replace(sign=positive * (stated.sign or 1), turning=True)
        if target.view:
            stated = stated._replace(size=stated.size / MILLIMETRE.size * scale_of(self.scales, target.view))
        return answer_to(self.solved, target, stated)

    def _usual_unit(self, target: Target) -> Unit | None:
        """Of a bare number. A rate has none: m/s and mm/s cannot be told apart."""
        if target.view:
            return find_unit(self.paper.units.paper[0])
        if target.dimension == "length":
            return find_unit(self.solved.mechanism.unit[0])
        return DEGREE if target.dimension == "angle" else None
