"""`kinedraft handout`."""

import glob
import os
from pathlib import Path
from typing import Annotated

import typer

from kinedraft.cli import console
from kinedraft.cli.options import OUTPUT_FOLDER, MethodOption, SetOption, with_sheet_flags
from kinedraft.errors import InputError


@with_sheet_flags
def handout(
    sources: Annotated[
        list[str], typer.Argument(metavar="PROBLEM...", help="Problem files or templates, in order.")
    ],
    path: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.pdf", readable=False, help="The booklet.")
    ] = OUTPUT_FOLDER / "handout.pdf",
    title: Annotated[str, typer.Option(metavar="TEXT", help="Heads the first page.")] = "Worked problems",
    course: Annotated[str, typer.Option(metavar="TEXT", help="Under the title, and on every page.")] = "",
    questions_first: Annotated[
        bool, typer.Option("--questions-first", help="All the questions, then the solutions at the back.")
    ] = False,
    stages: Annotated[
        bool, typer.Option("--stages", help="Show each construction as a strip of stages.")
    ] = False,
    methods: MethodOption = None,
    overrides: SetOption = None,
) -> None:
    """Make one booklet of worked solutions from several problems."""
    from kinedraft.problem.reader import load, with_methods

    if path.suffix.lower() != ".pdf":
        raise InputError("a handout is a PDF.", "End the name with .pdf.", file=str(path))
    problems = [with_methods(load(name, overrides or ()), methods) for s in sources for name in _matches(s)]

    from kinedraft.cli.results import exit_if_failed
    from kinedraft.course.handout import make_handout
    from kinedraft.export.save import save

    made = make_handout(problems, " ".join(title.split()), " ".join(course.split()), questions_first, stages)
    save(made.document, path, protect=[problem.path for problem in problems])
    count = f"{len(problems)} problem{'s' * (len(problems) > 1)}"
    console.say(f"Wrote {path}: {count} on {len(made.document.pages)} pages.")
    console.notify(made.document.notices)
    exit_if_failed(made.failed)


def _matches(source: str) -> list[str]:
    """Windows hands a pattern such as *.toml to the program as it was typed."""
    return [source] if os.path.lexists(source) else sorted(glob.glob(source)) or [source]  # noqa: PTH207
