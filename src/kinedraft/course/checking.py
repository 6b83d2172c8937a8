"""Marking: from a problem or an exam's folder, and answers in any form, to each student's marks."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from kinedraft import limits
from kinedraft.answers.classes import StudentTable, read_class
from kinedraft.answers.columns import ColumnReader, SetQuestion
from kinedraft.answers.identities import identity_key
from kinedraft.answers.keyed import from_pairs, from_tables
from kinedraft.answers.model import Script
from kinedraft.course.checking_class import ATTEMPTS, class_notices, one_attempt_each
from kinedraft.course.checking_exam import ExamMarker
from kinedraft.course.checking_marks import Marks
from kinedraft.course.checking_paper import SatQuestion, mark_question
from kinedraft.course.exam_folder import VARIANTS, files_of
from kinedraft.course.exam_record import read_record
from kinedraft.course.marked import MarkedStudent
from kinedraft.errors import InputError, nearest
from kinedraft.files import read_text
from kinedraft.marking.drawing import Rules
from kinedraft.marking.hand import Hand
from kinedraft.problem.entries import under
from kinedraft.problem.library import find_template
from kinedraft.problem.model import Problem
from kinedraft.problem.reader import load
from kinedraft.problem.syntax import parse_toml
from kinedraft.scans.model import SCAN_ENDINGS, require_extra
from kinedraft.units.measures import read_measure
from kinedraft.units.numbers import plain, shown, split_number
from kinedraft.units.spellings import DEGREE, MILLIMETRE

Answers = Mapping[str, object] | str | os.PathLike[str] | Sequence[str | os.PathLike[str]]

_CLASS_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")


def check(
    problem: Problem | str | os.PathLike[str],
    answers: Answers,
    *,
    tolerance: str | None = None,
    hand_length: str | float | None = None,
    hand_angle: str | float | None = None,
    require_sense: bool = False,
    columns: Sequence[str] = (),
    sheet: str | None = None,
    attempt: str | None = None,
    overrides: Sequence[str] = (),
    progress: Callable[[str, int, int], None] = lambda doing, done, total: None,
) -> Marks:
    """`columns` are each HEADING=NAME, and `overrides` each KEY=VALUE."""
    rules = Rules(
        _hand(hand_length, hand_angle), None if tolerance is None else _share(tolerance), require_sense
    )
    if attempt not in (None, *ATTEMPTS):
        raise InputError(
            f"{shown(attempt)} is not an attempt to keep.", nearest(str(attempt), ATTEMPTS), key="attempt"
        )
    notices: list[str] = []
    exam = None
    if not isinstance(problem, Problem) and _is_exam(Path(problem)):
        exam = ExamMarker(read_record(Path(problem)), overrides, notices)
        problems, inputs = exam.problems, files_of(Path(problem))
    else:
        problems = [problem if isinstance(problem, Problem) else load(Path(problem), overrides)]
        inputs = [problems[0].path] if problems[0].path else []
    reader = ScriptReader(problems, columns, sheet, notices)
    scans, typed = _scans_apart(answers)
    scripts, students = reader.read(typed) if typed or not scans else [], list[MarkedStudent]()
    if scripts or not scans:
        students = exam.mark(scripts, rules) if exam else _mark_problem(problems[0], scripts, rules, notices)

    def identity(script: Script) -> str:
        seat = exam.record.seat_of(script.aliases) if exam else None
        student = seat.candidate.student if seat else script.student
        if not seat and student == script.name:
            return " ".join(map(identity_key, script.aliases))  # Two students may have one name.
        return identity_key(student) if script.aliases or not script.in_class else f"{script.sheet} {student}"

    students = one_attempt_each(
        list(map(_with_unknown_columns, students)), attempt, identity, reader.tables, notices
    )
    whole = True
    if scans:
        from kinedraft.course.scanned.students import with_scans

        paper = exam.record.folder if exam else problems[0]
        students, left_out = with_scans(students, scans, paper, overrides, rules, notices, progress)
        inputs, whole = [*inputs, *scans], not left_out
    title = (exam.record.title if exam else "") or problems[0].title
    inputs += map(Path, {script.source for script in scripts} - {""})
    return Marks(
        students, [*notices, *class_notices(students, rules)], inputs, reader.tables, rules, title, whole
    )


def _scans_apart(answers: Answers) -> tuple[list[Path], Answers]:
    if isinstance(answers, Mapping):
        return [], answers
    items = [answers] if isinstance(answers, str | os.PathLike) else list(answers)
    items = [each for item in items for each in _scans_in(item) or [item]]
    scans = [item for item in items if Path(item).suffix.lower() in SCAN_ENDINGS]
    if scans:
        require_extra(os.fspath(scans[0]))
    return list(map(Path, scans)), [item for item in items if item not in scans]


def _scans_in(folder: str | os.PathLike[str]) -> list[str | os.PathLike[str]]:
    """In the order of the numbers in their names, which is the order that they were taken in."""
    files = Path(folder).glob("[!.]*") if folder and os.path.isdir(folder) else ()  # noqa: PTH112
    scans = (file for file in files if file.suffix.lower() in SCAN_ENDINGS)
    return sorted(scans, key=lambda file: re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(file)))


def _mark_problem(
    problem: Problem, scripts: Sequence[Script], rules: Rules, notices: list[str]
) -> list[MarkedStudent]:
    if len({script.variant.text for script in scripts} - {""}) > 1:
        notices.append(
            "The students have different variants, but one problem was named: name the exam's folder."
        )
    questions = mark_question(SatQuestion(problem, 0, {}), scripts, rules, notices)
    return [
        MarkedStudent(s, [question], None, s.faults) for s, question in zip(scripts, questions, strict=True)
    ]


def _with_unknown_columns(student: MarkedStudent) -> MarkedStudent:
    """A column that is not understood counts one mark, unless it may be a quantity that counts already."""
    more = len(student.script.unknown) - len(student.unmarked)
    return replace(student, other_marks=more) if more > 0 and student.questions else student


class ScriptReader:
    """Each file gives one student or a class; all the pairs together are one student's."""

    def __init__(
        self, problems: Sequence[Problem], columns: Sequence[str], sheet: str | None, notices: list[str]
    ) -> None:
        self.columns = ColumnReader([SetQuestion(each.mechanism, each.find) for each in problems], columns)
        self.sheet, self.notices = sheet, notices
        self.tables: list[StudentTable] = []

    def read(self, answers: Answers) -> list[Script]:
        if isinstance(answers, Mapping):
            return [self._placed(from_tables(answers))]
        items = [answers] if isinstance(answers, str | os.PathLike) else list(answers)
        pairs = [i for i in items if isinstance(i, str) and "=" in i and not os.path.exists(i)]  # noqa: PTH110
        scripts = [script for item in items if item not in pairs for script in self.read_file(Path(item))]
        self.columns.check_all_used()
        scripts += [from_pairs(pairs)] if pairs or not scripts else []
        return [script if script.in_class else self._placed(script) for script in scripts]

    def read_file(self, path: Path) -> list[Script]:
        ending = path.suffix.lower()
        if ending in _CLASS_ENDINGS:
            tables = read_class(path, self.columns, self.sheet, self.notices)
            self.tables += tables
            return [script for table in tables for script in table.scripts]
        if ending != ".toml":
            raise InputError(
                "answers are a .toml, .csv or .xlsx file, a scan as .pdf, .jpg, .png or .tif, or pairs.",
                'Save it as one of those, or put the whole of a value in quotes: v_C="0.385 m/s".',
                file=str(path),
            )
        try:
            data, _ = parse_toml(read_text(path, limits.PROBLEM_BYTES, self.notices))
        except InputError as error:
            raise error.at(file=str(path)) from None
        return [from_tables(data, str(path), path.stem)]

    def _placed(self, script: Script) -> Script:
        """One student's answers, each given to its question."""
        if not any(entry.text for entry in script.entries):
            remedy = 'Give them under [answers], or as pairs: v_C="0.385 m/s".'
            raise InputError("there are no answers to mark.", remedy, file=script.source)
        questions, entries = self.columns.questions, []
        for entry in script.entries:
            number = 0 if 0 in questions else entry.question or self.columns.role(entry.title).question
            if number not in questions:
                example = entry._replace(question=1).title
                remedy = f"Put its number, from 1 to {len(questions)}, before it: {example}."
                key = shown(entry.title)[1:-1]
                raise InputError(
                    "this names no one question of the paper.", remedy, key=key, file=script.source
                )
            entries.append(entry._replace(question=number))
        scales = {key.rpartition(".")[2]: scale for key, scale in script.scales.items()}
        return replace(script, entries=tuple(entries), scales=scales if 0 in questions else script.scales)


def at_students_scales(problem: Problem, answers: Path) -> Problem:
    """The problem with the scales of one student's answers in place of its own."""
    scripts = ScriptReader([problem], (), None, []).read_file(answers)
    if len(scripts) > 1 or not scripts[0].scales:
        remedy = 'Name one student\'s file, with a line such as velocity = "1 mm = 0.01 m/s" under [scales].'
        raise InputError("this does not give one set of scales.", remedy, file=str(answers))
    sheet, own = problem.sheet, scripts[0].scales
    sheet = replace(
        sheet,
        space_scale=own.get("space", sheet.space_scale),
        velocity_scale=own.get("velocity", sheet.velocity_scale),
        acceleration_scale=own.get("acceleration", sheet.acceleration_scale),
    )
    return replace(problem, sheet=sheet)


def _hand(length: str | float | None, angle: str | float | None) -> Hand:
    with under("hand-length"):
        millimetres = (
            Hand.length if length is None else 1000 * read_measure(length, "length", MILLIMETRE).value
        )
        if not 0 <= millimetres <= 10:
            raise InputError(
                f"{shown(length)} is not a hand's error.", 'Give from 0 to 10 mm, such as "0.5 mm".'
            )
    with under("hand-angle"):
        radians = Hand.angle if angle is None else read_measure(angle, "angle", DEGREE).value
        if not 0 <= radians <= 10 * DEGREE.size:
            raise InputError(
                f"{shown(angle)} is not a hand's error.", 'Give from 0 to 10 deg, such as "0.5 deg".'
            )
    return Hand(millimetres, radians)


def _share(tolerance: str) -> float:
    with under("tolerance"):
        number, rest = split_number(plain(str(tolerance)))
        if rest not in ("%", "percent", "per cent") or not 0 < number <= 100:
            raise InputError(
                f"{shown(tolerance)} is not a percentage above 0 and up to 100.", "Write it like 5%."
            )
    return number / 100


def _is_exam(path: Path) -> bool:
    """Some other folder may happen to have a template's name."""
    # The os.path test answers False for a name that the system refuses, where Path's raises.
    is_folder = os.path.isdir(path)  # noqa: PTH112
    return is_folder and ((path / VARIANTS).is_dir() or not find_template(str(path)))
