"""An exam's folder: what it holds, and replacing it without touching anything else of the user's."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from kinedraft.errors import InputError
from kinedraft.files import write_whole

QUESTIONS, SOLUTIONS, KEY, RECORD = "questions.pdf", "solutions.pdf", "key.csv", "printed.json"
VARIANTS = "variants"
OWN_FILES = (QUESTIONS, SOLUTIONS, KEY, RECORD)


def variant_name(number: int) -> str:
    return f"{number:03}"


def variant_file(number: int, question: int) -> str:
    """Within the folder. The only question of a paper has the number 0."""
    return f"{VARIANTS}/{variant_name(number)}{f'-{question}' if question else ''}.toml"


def variant_files(folder: Path) -> dict[tuple[int, int], Path]:
    """By variant and question."""
    # The os.path test answers False for a name that the system refuses, where Path's raises.
    files = sorted((folder / VARIANTS).glob("*.toml")) if os.path.isdir(folder) else []  # noqa: PTH112
    names = ((re.fullmatch(r"(\d+)(?:-(\d{1,2}))?", file.stem), file) for file in files)
    return {(int(found[1]), int(found[2] or 0)): file for found, file in names if found}


def files_of(folder: Path) -> list[Path]:
    return [*(folder / name for name in OWN_FILES), *(folder / VARIANTS).glob("*")]


def refuse_exam_files(paths: Iterable[Path]) -> None:
    """Of any exam, whether or not it is the one being marked."""
    for path in paths:
        if path.name.lower() in OWN_FILES and variant_files(path.parent):
            cause = "this is a file of an exam, which is never overwritten."
            raise InputError(cause, "Choose another name for the output.", file=str(path))


def check_folder(folder: Path, force: bool) -> None:
    """Refuse now what could only fail after a long run."""
    if folder.suffix.lower() in (".pdf", ".csv", ".toml") and not os.path.isdir(folder):  # noqa: PTH112
        remedy = f"Name a folder for them, such as {folder.stem}."
        raise InputError("an exam is several files.", remedy, file=str(folder))
    nearest = next(place for place in (folder, *folder.absolute().parents) if os.path.lexists(place))
    if not os.path.isdir(nearest):  # noqa: PTH112
        raise InputError("this is not a folder.", "Name a folder for the exam.", file=str(nearest))
    if not os.access(nearest, os.W_OK):
        raise InputError("this folder is read-only.", "Choose one that you may write to.", file=str(nearest))
    if not force and any(os.path.lexists(folder / name) for name in (*OWN_FILES, VARIANTS)):
        remedy = "Choose another folder, or add --force to replace it. Other files in it are kept."
        raise InputError("this folder already holds an exam.", remedy, file=str(folder))


def write_folder(folder: Path, files: Mapping[str, bytes], inputs: list[Path | None]) -> None:
    """An earlier exam's further variants go too, or students could be marked against them."""
    paths = {folder / name: data for name, data in files.items()}
    write_whole(paths, inputs, [file for file in variant_files(folder).values() if file not in paths])
