"""`kinedraft handout`."""

import glob
import os
from collections.abc import Sequence
from pathlib import Path

import click

from kinedraft.cli import console
from kinedraft.cli.options import (
    OUTPUT_FOLDER,
    PATH,
    PROBLEM_HELP,
    method_option,
    with_sheet_flags,
)
from kinedraft.errors import InputError


@click.command(epilog=PROBLEM_HELP)
@click.argument("sources", metavar="PROBLEM...", nargs=-1, required=True)
@click.option(
    "--output",
    "-o",
    "path",
    type=PATH,
    default=OUTPUT_FOLDER / "handout.pdf",
    metavar="FILE.pdf",
    help="Default: output/handout.pdf.",
)
@click.option("--title", default="Worked problems", help="Heads the first page.")
@click.option("--course", default="", help="Under the title, and on every page.")
@click.option("--questions-first", is_flag=True, help="All the questions, then the solutions at the back.")
@click.option("--stages", is_flag=True, help="Show each construction as a strip of stages.")
@method_option
@with_sheet_flags
def handout(
    sources: Sequence[str],
    path: Path,
    title: str,
    course: str,
    questions_first: bool,
    stages: bool,
    methods: Sequence[str],
    overrides: Sequence[str],
) -> None:
    """Make one booklet of worked solutions from several problems."""
    from kinedraft.problem.reader import load, with_methods

    if path.suffix.lower() != ".pdf":
        raise InputError("a handout is a PDF.", "End the name with .pdf.", file=str(path))
    problems = [with_methods(load(name, overrides), methods) for s in sources for name in _matches(s)]

    from kinedraft.cli.results import exit_if_failed
    from kinedraft.course.handout import make_handout
    from kinedraft.export.save import save

    made = make_handout(problems, " ".join(title.split()), " ".join(course.split()), questions_first, stages)
    save(made.document, path, protect=[problem.path for problem in problems])
    count = f"{len(problems)} problem{'s' if len(problems) > 1 else ''}"
    console.say(f"Wrote {path}: {count} on {len(made.document.pages)} pages.")
    console.notify(made.document.notices)
    exit_if_failed(made.failed)


def _matches(source: str) -> list[str]:
    """Windows hands a pattern such as *.toml to the program as it was typed."""
    return [source] if os.path.lexists(source) else sorted(glob.glob(source)) or [source]  # noqa: PTH207
