"""What an exam printed: each variant's data, scales and answers, and whose name is on which paper."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from kinedraft import __version__, limits
from kinedraft.answers.identities import identity_key
from kinedraft.answers.rosters import Candidate
from kinedraft.course import exam_folder as names
from kinedraft.course.exam_recovery import keys_in_csv, scales_in_pdf
from kinedraft.course.likeness import Key, KeyedAnswer
from kinedraft.errors import InputError
from kinedraft.files import read_text
from kinedraft.frozen import frozen
from kinedraft.problem.entries import dotted_items, key_word
from kinedraft.problem.syntax import parse_toml
from kinedraft.units.numbers import shown

_FORMAT = 1
_NAMED = 4  # changed keys of one file


class PrintedQuestion(NamedTuple):
    """One question of one variant."""

    number: int  # 0 for the only one
    file: str  # within the folder
    scales: Mapping[str, float]  # by view, in SI units per millimetre. Empty where they are not known
    key: Key
    toml: str = ""  # the file as it was written. Empty where the folder has no record of it


class Seat(NamedTuple):
    candidate: Candidate
    variant: int


@frozen
class ExamRecord:
    folder: Path
    variants: Mapping[int, Sequence[PrintedQuestion]]
    roster: Sequence[Seat] = ()
    title: str = ""

    def seat_of(self, aliases: Sequence[str]) -> Seat | None:
        return next(iter(self.seats_of(aliases)), None)

    def seats_of(self, aliases: Sequence[str]) -> list[Seat]:
        """All whom a script's numbers, addresses and names belong to, the likeliest first.

        That is the one with most of them. In a tie the address wins, since a form records it untyped.
        """
        votes: dict[str, float] = {}
        for alias in aliases if self.roster else ():
            if seat := self._seats.get(identity_key(alias)):
                key = identity_key(seat.candidate.student)
                votes[key] = votes.get(key, 0) + (1.5 if "@" in alias else 1)
        return [seat for key in sorted(votes, key=lambda key: -votes[key]) if (seat := self._seats[key])]

    @cached_property
    def _seats(self) -> dict[str, Seat | None]:
        seats: dict[str, Seat | None] = {}
        for seat in self.roster:
            for key in {
                identity_key(alias)
                for alias in (seat.candidate.name, *seat.candidate.details.values())
                if alias
            }:
                seats[key] = None if key in seats else seat
        return seats | {identity_key(seat.candidate.student): seat for seat in self.roster}

    def text_now(self, question: PrintedQuestion) -> str | None:
        """None for a file that is gone."""
        path = self.folder / question.file
        return read_text(path, limits.PROBLEM_BYTES) if path.exists() else None

    def change(self, question: PrintedQuestion) -> str:
        """How a variant's file differs from what was printed, in words. Comments and layout do not count."""
        if not question.toml:
            return ""
        try:
            text = self.text_now(question)
            if text is None or text == question.toml:
                return "it is missing" if text is None else ""
            old, new = data_of(question.toml), data_of(text)
        except InputError:
            return "it cannot be read"
        keys = [key for key in old | new if old.get(key) != new.get(key)]
        said = [f"{key} was {_value(old, key)} and is now {_value(new, key)}" for key in keys[:_NAMED]]
        return "; ".join([*said, *([f"and {len(keys) - _NAMED} more"] if len(keys) > _NAMED else [])])

    def to_bytes(self, seed: int) -> bytes:
        variants = {
            names.variant_name(number): [question._asdict() for question in questions]
            for number, questions in self.variants.items()
        }
        roster = [{**seat.candidate._asdict(), "variant": seat.variant} for seat in self.roster]
        record = {
            "format": _FORMAT,
            "kinedraft": __version__,
            "seed": seed,
            "title": self.title,
            "roster": roster,
            "variants": variants,
        }
        return json.dumps(record, indent=1).encode() + b"\n"


def read_record(folder: Path) -> ExamRecord:
    """A folder without a record, and a variant added by hand, get what can be found out about them."""
    files, path = names.variant_files(folder), folder / names.RECORD
    # The os.path test answers False for a name that the system refuses, where Path's raises.
    record = _recorded(path) if os.path.exists(path) else ExamRecord(folder, {})  # noqa: PTH110
    variants = {**record.variants}
    if added := {
        number: file for (number, question), file in files.items() if not question and number not in variants
    }:
        scales = {} if variants else scales_in_pdf(folder / names.QUESTIONS)
        keys = {} if variants else keys_in_csv(folder / names.KEY)
        if all(len(questions) == 1 for questions in variants.values()):
            for number, file in added.items():
                name = f"{names.VARIANTS}/{file.name}"
                variants[number] = [PrintedQuestion(0, name, scales.get(number, {}), keys.get(number, {}))]
    if not variants:
        lacking = names.RECORD if files else names.variant_file(1, 0)
        raise InputError(
            f"this folder has no {lacking}, so it is not an exam's.",
            "Name a problem file, or the folder that `kinedraft exam` wrote.",
            file=str(folder),
        )
    return replace(record, variants=dict(sorted(variants.items())))


def data_of(toml: str) -> dict[str, Any]:
    """A problem file's values, by dotted key."""
    return dict(dotted_items({key_word(key): value for key, value in parse_toml(toml)[0].items()}))


def _value(data: Mapping[str, Any], key: str) -> str:
    return shown(data[key]) if key in data else "absent"


def _recorded(path: Path) -> ExamRecord:
    text, later = read_text(path, limits.WORKBOOK_BYTES), False
    with suppress(ValueError, LookupError, TypeError, AttributeError, RecursionError):
        record = json.loads(text)
        if not (later := record["format"] > _FORMAT):
            variants = {int(name): tuple(map(_question, each)) for name, each in record["variants"].items()}
            roster = [_seat(entry) for entry in record["roster"]]
            if all(variants.values()) and all(seat.variant in variants for seat in roster):
                return ExamRecord(path.parent, variants, roster, str(record["title"]))
    if later:
        raise InputError(
            "a later version of kinedraft wrote this record.", "Upgrade kinedraft.", file=str(path)
        )
    remedy = "Restore it from a copy, or write the exam again with the same files, flags and seed."
    raise InputError("the record of what was printed is damaged.", remedy, file=str(path))


def _seat(entry: Mapping[str, Any]) -> Seat:
    details = {heading: str(text) for heading, text in entry["details"].items()}
    return Seat(Candidate(str(entry["student"]), str(entry["name"]), details), int(entry["variant"]))


def _question(entry: Mapping[str, Any]) -> PrintedQuestion:
    scales = {view: float(scale) for view, scale in entry["scales"].items()}
    if not all(0 < scale < float("inf") for scale in scales.values()):
        raise ValueError("a scale must be positive")
    key = {name: KeyedAnswer(*map(float, numbers)) for name, numbers in entry["key"].items()}
    return PrintedQuestion(int(entry["number"]), str(entry["file"]), scales, key, str(entry["toml"]))
