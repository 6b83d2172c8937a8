"""`kinedraft exam`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from kinedraft.cli import console
from kinedraft.cli.options import (
    OUTPUT_FOLDER,
    PATH,
    PROBLEM_HELP,
    method_option,
    not_to_scale_option,
    with_sheet_flags,
)


@click.command(epilog=f"{PROBLEM_HELP} Several make one paper, with a cover.")
@click.argument("sources", metavar="PROBLEM...", nargs=-1, required=True)
@click.option("--variants", "-n", "count", type=int, metavar="N", help="How many different papers.")
@click.option("--roster", type=PATH, metavar="FILE", help="A list of students, who each get a named paper.")
@click.option("--distinct", is_flag=True, help="No variant's key earns over half the marks of another.")
@click.option("--seed", default=1, metavar="S", help="Repeats the variants, within one release. Default: 1.")
@click.option("--title", default="", help="On the cover of a paper of several questions.")
@click.option("--column", "columns", multiple=True, metavar="HEADING=student", help="The roster's column.")
@click.option("--sheet", metavar="NAME", help="The roster's sheet, or all.")
@click.option("--output", "-o", "folder", type=PATH, metavar="DIR", help="Default: output/NAME-exam.")
@click.option("--force", is_flag=True, help="Replace an exam that is already there.")
@not_to_scale_option
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Cores to use. Default: all.")
@method_option
@with_sheet_flags
def exam(
    sources: Sequence[str],
    roster: Path | None,
    title: str,
    columns: Sequence[str],
    sheet: str | None,
    folder: Path | None,
    not_to_scale: bool,
    methods: Sequence[str],
    overrides: Sequence[str],
    **given: Any,
) -> None:
    """Write papers, solutions and a key for variants from [vary]."""
    from kinedraft.problem.overrides import setting
    from kinedraft.problem.reader import load, with_methods

    problems = [load(source, overrides) for source in sources]
    if methods:
        # Each variant's file must name them too.
        chosen = setting("methods", with_methods(problems[0], methods).methods)
        problems = [load(source, [*overrides, chosen]) for source in sources]
    folder = folder or OUTPUT_FOLDER / f"{problems[0].name}-exam"

    from kinedraft.answers.rosters import read_roster
    from kinedraft.cli.results import exit_if_failed
    from kinedraft.course.exam import ExamOptions, write_exam

    notices: list[str] = []
    students = read_roster(roster, columns, sheet, notices) if roster else []
    options = ExamOptions(
        title=" ".join(title.split()), roster=students, roster_file=roster, to_scale=not not_to_scale, **given
    )
    with console.progress_bar() as show:
        total = options.count or len(students)
        made = write_exam(problems, folder, options, lambda done: show("Choosing and drawing", done, total))
    count = f"{made.variants:,} variant{'s' if made.variants > 1 else ''}"
    count += f" of {len(problems)} questions" if len(problems) > 1 else ""
    count += f" for {len(students):,} student{'s' if len(students) > 1 else ''}" if students else ""
    console.say(
        f"Wrote {count} to {folder}: questions.pdf, solutions.pdf, key.csv, printed.json and variants."
    )
    if made.likeness:
        console.say(made.likeness)
    console.notify([*notices, *made.notices])
    exit_if_failed(made.failed)
