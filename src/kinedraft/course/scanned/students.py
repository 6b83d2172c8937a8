"""Gives each scanned script to its student, beside any answers that they typed."""

from __future__ import annotations

import uuid
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from kinedraft.answers.columns import numbered
from kinedraft.answers.identities import identity_key
from kinedraft.answers.model import Script
from kinedraft.course.checking_key import units_of
from kinedraft.course.checking_paper import scale_words
from kinedraft.course.exam_folder import variant_name
from kinedraft.course.feedback_words import some_of
from kinedraft.course.marked import Flag, MarkedDrawing, MarkedQuestion, MarkedStudent, ScannedSheet
from kinedraft.course.scanned.judging import JudgedScript, ScanProgress, judge_scans
from kinedraft.course.scanned.papers import SetPapers, Sitting, papers_of, same_scale
from kinedraft.errors import InputError
from kinedraft.marking.drawing import Rules
from kinedraft.marking.drawn.support import unsupported
from kinedraft.marking.drawn.verdict import DrawingMark
from kinedraft.problem.model import Problem
from kinedraft.scans.model import UnreadablePage
from kinedraft.solution.catalogue import METHODS
from kinedraft.solution.solved import Solved


def with_scans(
    typed: Sequence[MarkedStudent],
    files: Sequence[Path],
    paper: Problem | Path,
    overrides: Sequence[str],
    rules: Rules,
    notices: list[str],
    progress: ScanProgress,
) -> tuple[list[MarkedStudent], list[UnreadablePage]]:
    """Every student, and the pages that were left out. `paper` is the problem, or an exam's folder."""
    if isinstance(paper, Problem):
        sitting = Sitting(uuid.uuid4().hex, rules, None, (), paper.toml, paper.source, paper.path)
    else:
        sitting = Sitting(uuid.uuid4().hex, rules, paper, tuple(overrides), "", "", None)
    left_out: list[UnreadablePage] = []
    scripts, papers = judge_scans(sitting, files, left_out, notices, progress), papers_of(sitting)
    if not scripts and not typed:
        raise _nothing_read(left_out, files)
    if scripts and not typed and not any(marks for script in scripts for marks in script.marks.values()):
        cause = (
            "these sheets ask for no diagram that is marked from a scan: only the "
            "polygons and Klein's figure are."
        )
        raise InputError(cause, "Type the answers into a class file, and mark that.", file=str(files[0]))
    notices += [f"{error.file} is left out: {error.cause} {error.remedy}" for error in left_out]
    notices += _gaps(scripts, papers)
    alone = [_alone(script, papers, scripts) for script in scripts]
    return _joined(typed, alone, papers, notices), left_out


def _nothing_read(left_out: Sequence[UnreadablePage], files: Sequence[Path]) -> InputError:
    if not left_out:
        return InputError("every page is blank.", "Scan the other side of the sheets.", file=str(files[0]))
    first, others = left_out[0], [error.file for error in left_out[1:]]
    more = f" No other page can be marked either: {some_of(others)}." if others else ""
    return InputError(first.cause, first.remedy + more, file=first.file)


def _gaps(scripts: Sequence[JudgedScript], papers: SetPapers) -> Iterator[str]:
    record = papers.record
    seats, variants = {script.code.seat for script in scripts}, {script.code.variant for script in scripts}
    if record and record.roster:
        absent = [
            seat.candidate.student for number, seat in enumerate(record.roster, 1) if number not in seats
        ]
        if absent:
            yield f"On the roster, but with no scanned page: {some_of(absent, 20)}."
    elif (
        record and scripts[1:] and (unused := [variant_name(n) for n in record.variants if n not in variants])
    ):
        yield f"No page is scanned of variant{'s' if unused[1:] else ''} {some_of(unused, 20)}."
    if unknown := [
        str(page.source)
        for script in scripts
        for page in script.pages
        if not page.known and page.code.anchors
    ]:
        yield (
            f"The print on {some_of(unknown)} is not as this problem prints now, "
            "so it could not be taken away, "
            "and more drawings may be unclear. Give the flags that the question was printed with."
        )


def _alone(script: JudgedScript, papers: SetPapers, scripts: Sequence[JudgedScript]) -> MarkedStudent:
    """The student as their scan alone shows them."""
    code, source, record = script.code, script.pages[0].source, papers.record
    if record and code.seat:
        student, name, details = record.roster[code.seat - 1].candidate
        who = Script(student, (), details=details, source=str(source.path), name=name, aliases=(student,))
    else:
        shared = source.number and any(
            other is not script and other.pages[0].source.path == source.path for other in scripts
        )
        who = Script(
            f"{source.path.name}, page {source.number}" if shared else source.path.stem,
            (),
            source=str(source.path),
        )
    variant = code.variant if record else 0
    questions = []
    for number, marks in script.marks.items():
        problem = (solved := papers.solved(variant, number)).problem
        scales = {view: mark.scale for view, mark in marks.items() if mark.scale}
        drawings = [
            MarkedDrawing(
                numbered(number, view),
                mark,
                problem.marks.drawings.get(view, 1.0),
                _own_scale(script, number, mark, solved),
            )
            for view, mark in marks.items()
        ]
        questions.append(MarkedQuestion(number, problem, scales, scales, {}, drawings=drawings))
    flags = [
        _unclear(drawing)
        for question in questions
        for drawing in question.drawings
        if drawing.mark.verdict == "unclear"
    ]
    if missing := ", ".join(map(str, script.missing)):
        sheets = (
            f"Sheets {missing} of {code.pages} are"
            if script.missing[1:]
            else f"Sheet {missing} of {code.pages} is"
        )
        flags.insert(0, Flag("missing-page", f"{sheets} missing.", f"sheet {missing} missing"))
    first_pages = {page.code.question: page for page in reversed(script.pages)}
    sheets_read = [
        ScannedSheet(
            str(page.source),
            page.code,
            page.photo,
            first_pages[page.code.question].name_box if page.code.anchors else None,
        )
        for page in script.pages
    ]
    return MarkedStudent(who, questions, variant or None, (), flags, sheets=sheets_read)


def _own_scale(script: JudgedScript, number: int, mark: DrawingMark, solved: Solved) -> str:
    codes = (page.code for page in script.pages if number in (0, page.code.question))
    printed = [anchor.scale for code in codes for anchor in code.anchors if anchor.view == mark.view]
    if mark.verdict == "blank" or not printed or same_scale(mark.scale, printed[0]):
        return ""
    return (
        f"It is read at a scale of {scale_words(mark.view, mark.scale, units_of(solved))}, not the sheet's."
    )


def _unclear(drawing: MarkedDrawing) -> Flag:
    words = f"A person must mark {_title(drawing)}. {drawing.mark.reason}"
    return Flag("unclear-drawing", words, f"{drawing.name} drawing unclear")


def _title(drawing: MarkedDrawing) -> str:
    number, _, view = drawing.name.rpartition(".")
    return METHODS[view].title + (f" of question {number}" if number else "")


def _joined(
    typed: Sequence[MarkedStudent], alone: Sequence[MarkedStudent], papers: SetPapers, notices: list[str]
) -> list[MarkedStudent]:
    if not typed:
        return list(alone)
    owners = _owners(typed, alone, papers)
    students = [
        _together(student, alone[owners[index]], papers) if index in owners else _without_scan(student, alone)
        for index, student in enumerate(typed)
    ]
    if spare := [student for index, student in enumerate(alone) if index not in owners.values()]:
        notices.append(
            "These scripts match no typed answers, so only their drawings are marked: "
            f"{some_of([s.script.student for s in spare], 20)}. "
            "To match one, name its file after the student."
        )
    return [*students, *map(_without_answers, spare)]


def _owners(
    typed: Sequence[MarkedStudent], alone: Sequence[MarkedStudent], papers: SetPapers
) -> Mapping[int, int]:
    """Each student's scan: by the roster or the file's name, or by a variant that only they have."""

    def names(student: MarkedStudent) -> set[str]:
        script = student.script
        seat = papers.record.seat_of([*script.aliases, script.student]) if papers.record else None
        return {
            identity_key(each)
            for each in ([seat.candidate.student] if seat else [*script.aliases, script.student])
            if each
        }

    scans: dict[str, list[int]] = {}
    for index, student in enumerate(alone):
        for name in names(student):
            scans.setdefault(name, []).append(index)
    owners = {}
    for index, student in enumerate(typed):
        found = {k for name in names(student) for k in scans.get(name, ())}
        unnamed = [
            k for k, scan in enumerate(alone) if scan.variant == student.variant and not scan.script.aliases
        ]
        if not found and sum(other.variant == student.variant for other in typed) == 1:
            found = set(unnamed)
        if len(found) == 1 and student.variant == alone[min(found)].variant:
            owners[index] = min(found)
    return owners


def _together(typed: MarkedStudent, scanned: MarkedStudent, papers: SetPapers) -> MarkedStudent:
    questions, flags = [], [*typed.own_flags, *scanned.own_flags]
    for question, drawn in zip(typed.questions, scanned.questions, strict=True):
        questions.append(replace(question, drawings=drawn.drawings))
        marks: dict[str, DrawingMark] = {each.mark.view: each.mark for each in drawn.drawings}
        solved = papers.solved(typed.variant or 0, question.number)
        if names := [answer.name for answer in question.answers if unsupported(solved, answer.mark, marks)]:
            words = f"The student's own drawing does not give the answer typed for {', '.join(names)}."
            flags.append(Flag("unsupported-answer", words, f"{some_of(names, 3)} not as drawn"))
    return replace(typed, questions=questions, own_flags=flags, sheets=scanned.sheets)


def _without_scan(student: MarkedStudent, alone: Sequence[MarkedStudent]) -> MarkedStudent:
    """The drawings still count in the marks available."""
    flag = Flag("no-scan", "No scanned script is found for this student, so no drawing is marked.", "no scan")
    on_offer = max((scan.out_of for scan in alone), default=0.0)
    return replace(student, own_flags=(*student.own_flags, flag), other_marks=student.other_marks + on_offer)


def _without_answers(student: MarkedStudent) -> MarkedStudent:
    flag = Flag("no-answers", "No typed answers are found for this script.", "no typed answers")
    on_offer = sum(question.problem.marks.total(question.problem.find) for question in student.questions)
    return replace(student, own_flags=(*student.own_flags, flag), other_marks=on_offer)
