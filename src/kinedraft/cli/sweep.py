"""`kinedraft sweep`."""

from pathlib import Path
from typing import Annotated

import typer

from kinedraft.cli import console
from kinedraft.cli.options import ProblemArgument, SetOption
from kinedraft.errors import InputError


def sweep(
    source: ProblemArgument,
    steps: Annotated[int, typer.Option(metavar="N", help="Equal steps of the drive, one row each.")] = 360,
    output: Annotated[
        Path | None,
        typer.Option(
            "--output", "-o", metavar="FILE", readable=False, help="A .csv file. Default: under output/."
        ),
    ] = None,
    overrides: SetOption = None,
) -> None:
    """Tabulate the motion over a whole cycle, in SI units and degrees."""
    from kinedraft.files import write_whole
    from kinedraft.problem.reader import load

    if output is not None and output.suffix.lower() != ".csv":
        raise InputError("a sweep is written as CSV.", "End the name in .csv.", file=str(output))
    problem = load(source, overrides or ())
    path = output or Path("output", f"{problem.path.stem if problem.path else problem.source}.csv")

    from kinedraft.solution.sweep import SweepPlan
    from kinedraft.solution.sweep_csv import csv_pieces

    plan = SweepPlan(problem, steps)
    write_whole({path: csv_pieces(plan)}, [problem.path])
    console.say(f"Wrote {path}: {plan.steps:,} step{'s' * (plan.steps != 1)}.")
    console.notify(plan.notices)
