"""`kinedraft exam`."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from kinedraft.cli import console
from kinedraft.cli.options import (
    OUTPUT_FOLDER,
    MethodOption,
    NotToScaleOption,
    ProblemArgument,
    SetOption,
    with_sheet_flags,
)


@with_sheet_flags
def exam(
    source: ProblemArgument,
    variants: Annotated[
        int, typer.Option("--variants", "-n", metavar="N", help="How many different papers.")
    ],
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same variants.")] = 1,
    folder: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", readable=False, help="Default: output/NAME-exam."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace an exam that is already there.")] = False,
    not_to_scale: NotToScaleOption = False,
    jobs: Annotated[int | None, typer.Option(metavar="N", min=1, help="Cores to use. Default: all.")] = None,
    methods: MethodOption = None,
    overrides: SetOption = None,
) -> None:
    """Write question papers, solutions and a key for variants drawn from [vary]."""
    from kinedraft.problem.overrides import setting
    from kinedraft.problem.reader import load, with_methods

    problem = load(source, overrides or ())
    if methods:
        # Each variant's file must name them too.
        chosen = setting("methods", with_methods(problem, methods).methods)
        problem = load(source, [*(overrides or ()), chosen])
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
