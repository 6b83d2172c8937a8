"""`kinedraft exam`."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from kinedraft.cli import console
from kinedraft.cli.options import (
    OUTPUT_FOLDER,
    PATH,
    PROBLEM_HELP,
    method_option,
    not_to_scale_option,
    problem_argument,
    with_sheet_flags,
)


@click.command(epilog=PROBLEM_HELP)
@problem_argument
@click.option("--variants", "-n", type=int, required=True, metavar="N", help="How many different papers.")
@click.option("--seed", default=1, metavar="S", help="The same seed gives the same variants. Default: 1.")
@click.option("--output", "-o", "folder", type=PATH, metavar="DIR", help="Default: output/NAME-exam.")
@click.option("--force", is_flag=True, help="Replace an exam that is already there.")
@not_to_scale_option
@click.option("--jobs", type=click.IntRange(1), metavar="N", help="Cores to use. Default: all.")
@method_option
@with_sheet_flags
def exam(
    source: str,
    variants: int,
    seed: int,
    folder: Path | None,
    force: bool,
    not_to_scale: bool,
    jobs: int | None,
    methods: Sequence[str],
    overrides: Sequence[str],
) -> None:
    """Write papers, solutions and a key for variants from [vary]."""
    from kinedraft.problem.overrides import setting
    from kinedraft.problem.reader import load, with_methods

    problem = load(source, overrides)
    if methods:
        # Each variant's file must name them too.
        chosen = setting("methods", with_methods(problem, methods).methods)
        problem = load(source, [*overrides, chosen])
    folder = folder or OUTPUT_FOLDER / f"{problem.name}-exam"

    from kinedraft.cli.results import exit_if_failed
    from kinedraft.course.exam import write_exam

    with _progress_bar(variants) as progress:
        made = write_exam(
            problem,
            folder,
            variants,
            seed,
            force=force,
            to_scale=not not_to_scale,
            jobs=jobs,
            progress=progress,
        )
    count = f"{variants:,} variant{'s' * (variants > 1)}"
    console.say(f"Wrote {count} to {folder}: questions.pdf, solutions.pdf, key.csv and variants.")
    console.notify([*made.notices, *[f"Combinations left out. {made.skipped}."] * bool(made.skipped)])
    exit_if_failed(made.failed)


@contextmanager
def _progress_bar(total: int) -> Iterator[Callable[[str, int], None]]:
    if not (sys.stderr and sys.stderr.isatty()):
        yield lambda task, done: None
        return
    from rich.console import Console
    from rich.progress import Progress

    # No thread redraws it, since workers may be forked while it shows.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as bar:
        tasks = {name: bar.add_task(name, total=total) for name in ("Choosing", "Drawing")}
        yield lambda task, done: bar.update(tasks[task], completed=done, refresh=True)
