"""`kinedraft sweep`."""

from collections.abc import Sequence
from pathlib import Path

import click

from kinedraft.cli import console
from kinedraft.cli.options import (
    OUTPUT_FOLDER,
    PATH,
    PROBLEM_HELP,
    problem_argument,
    reading_options,
)
from kinedraft.errors import InputError


@click.command(epilog=PROBLEM_HELP)
@problem_argument
@click.option(
    "--steps", default=360, metavar="N", help="Equal steps of the drive, one row each. Default: 360."
)
@click.option("--output", "-o", type=PATH, metavar="FILE", help="A .csv file. Default: under output/.")
@reading_options
def sweep(source: str, steps: int, output: Path | None, overrides: Sequence[str]) -> None:
    """Tabulate the motion over a whole cycle, in SI units and degrees."""
    from kinedraft.files import write_whole
    from kinedraft.problem.reader import load

    if output is not None and output.suffix.lower() != ".csv":
        raise InputError("a sweep is written as CSV.", "End the name in .csv.", file=str(output))
    problem = load(source, overrides)
    path = output or OUTPUT_FOLDER / f"{problem.name}.csv"

    from kinedraft.solution.sweep import SweepPlan
    from kinedraft.solution.sweep_csv import csv_pieces

    plan = SweepPlan(problem, steps)
    write_whole({path: csv_pieces(plan)}, [problem.path])
    console.say(f"Wrote {path}: {plan.steps:,} step{'s' if plan.steps != 1 else ''}.")
    console.notify(plan.notices)
