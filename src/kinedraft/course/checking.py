"""Marking: from a problem or an exam's folder, and answers in any form, to each student's marks."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from kinedraft import limits
from kinedraft.answers.classes import read_class
from kinedraft.answers.keyed import from_pairs, from_tables
from kinedraft.answers.model import Fault, Script
from kinedraft.course.checking_marks import Marks
from kinedraft.course.checking_paper import Marked, mark_paper
from kinedraft.course.exam_folder import KEY, VARIANTS, variant_files
from kinedraft.errors import InputError
from kinedraft.files import read_text
from kinedraft.marking.drawing import Rules
from kinedraft.marking.hand import Hand
from kinedraft.problem.entries import under
from kinedraft.problem.library import find_template
from kinedraft.problem.model import Problem
from kinedraft.problem.reader import load
from kinedraft.problem.syntax import parse_toml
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
    overrides: Sequence[str] = (),
) -> Marks:
    rules = Rules(_hand(hand_length, hand_angle), None if tolerance is None else _share(tolerance))
    notices: list[str] = []
    if not isinstance(problem, Problem) and _is_exam(Path(problem)):
        variants = _variants(Path(problem))
        scripts = read_scripts(answers, notices)
        marked = _mark_exam(variants, scripts, rules, overrides, notices)
        inputs = [*variants.values(), Path(problem, KEY)]
    else:
        paper = problem if isinstance(problem, Problem) else load(Path(problem), overrides)
        scripts = read_scripts(answers, notices)
        if len({script.variant.text for script in scripts} - {""}) > 1:
            notices.append(
                "The students have different variants, but one problem was named: name the exam's folder."
            )
        marked, inputs = mark_paper(paper, scripts, rules, notices), [paper.path] if paper.path else []
    inputs += map(Path, {script.source for script in scripts} - {""})
    return Marks(marked, list(dict.fromkeys(notices)), inputs)


def read_scripts(answers: Answers, notices: list[str]) -> list[Script]:
    """Each file gives one student or a class; all the pairs together are one student's."""
    if isinstance(answers, Mapping):
        return [from_tables(answers)]
    items = [answers] if isinstance(answers, str | os.PathLike) else list(answers)
    pairs = [i for i in items if isinstance(i, str) and "=" in i and not os.path.exists(i)]  # noqa: PTH110
    scripts = [script for item in items if item not in pairs for script in _read_file(Path(item), notices)]
    return [*scripts, from_pairs(pairs)] if pairs or not scripts else scripts


def at_students_scales(problem: Problem, answers: Path) -> Problem:
    """The problem with the scales of one student's answers in place of its own."""
    scripts = _read_file(answers, [])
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


def _read_file(path: Path, notices: list[str]) -> list[Script]:
    ending = path.suffix.lower()
    if ending in _CLASS_ENDINGS:
        return read_class(path, notices)
    if ending != ".toml":
        raise InputError(
            "answers are a .toml, .csv or .xlsx file, or pairs.",
            'Save it as one of those, or put the whole of a value in quotes: v_C="0.385 m/s".',
            file=str(path),
        )
    try:
        tables, _ = parse_toml(read_text(path, limits.PROBLEM_BYTES, notices))
    except InputError as error:
        raise error.at(file=str(path)) from None
    return [from_tables(tables, str(path), path.stem)]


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


def _variants(folder: Path) -> dict[int, Path]:
    variants = variant_files(folder)
    if not variants:
        raise InputError(
            "this folder has no variants/001.toml, so it is not an exam's.",
            "Name a problem file, or the folder that `kinedraft exam` wrote.",
            file=str(folder),
        )
    return variants


def _mark_exam(
    variants: Mapping[int, Path],
    scripts: Sequence[Script],
    rules: Rules,
    overrides: Sequence[str],
    notices: list[str],
) -> list[Marked]:
    sitting: dict[int, list[int]] = {}
    marked: dict[int, Marked] = {}
    for index, script in enumerate(scripts):
        try:
            sitting.setdefault(_variant_of(script, variants), []).append(index)
        except InputError as error:
            if not script.variant.row:
                raise error.at(file=script.source) from None
            marked[index] = Marked(script, None, faults=(*script.faults, Fault(script.variant, str(error))))
    for variant, indexes in sitting.items():
        paper = load(variants[variant], overrides)
        marked |= zip(indexes, mark_paper(paper, [scripts[i] for i in indexes], rules, notices), strict=True)
    return [marked[index] for index in range(len(scripts))]


def _variant_of(script: Script, variants: Mapping[int, Path]) -> int:
    typed = script.variant.text
    if not typed and not script.variant.row:
        remedy = "Add a `variant` column." if script.in_class else "Add variant = 1, or whichever it is."
        raise InputError("nothing says which variant of the exam was sat.", remedy)
    found = re.fullmatch(r"(?:variant|v|no\.?|#)? ?([0-9]{1,9})(?:[.,]0+|\.toml)?", plain(typed))
    if not found or int(found[1]) not in variants:
        cause = f"the exam has no variant {shown(typed)}." if typed else "the variant is blank."
        raise InputError(cause, f"Its variants run from {min(variants)} to {max(variants)}.")
    return int(found[1])
