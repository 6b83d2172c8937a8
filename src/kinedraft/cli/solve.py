"""`kinedraft solve`."""

from collections.abc import Sequence

import click

from kinedraft.cli import console
from kinedraft.cli.options import (
    PROBLEM_HELP,
    json_option,
    method_option,
    problem_argument,
    with_sheet_flags,
)


@click.command(epilog=PROBLEM_HELP)
@problem_argument
@json_option
@method_option
@with_sheet_flags
def solve(source: str, as_json: bool, methods: Sequence[str], overrides: Sequence[str]) -> None:
    """Run every method that applies and print the results."""
    import json

    from kinedraft.problem.reader import load, with_methods

    problem = with_methods(load(source, overrides), methods)

    from kinedraft.cli.results import exit_if_failed, print_results
    from kinedraft.solution.solved import solve as solve_problem

    solved = solve_problem(problem)
    outcomes = [solved.outcome(method) for method in solved.methods] if methods else solved.outcomes()
    if as_json:
        data = solved.to_dict()
        console.say(json.dumps(data, indent=2, allow_nan=False))
        failed = [check["quantity"] for check in data["checks"] if not check["ok"]]
    else:
        failed = [check.quantity for check in print_results(solved, outcomes) if not check.ok]
    console.notify(solved.notices)
    exit_if_failed(failed)
