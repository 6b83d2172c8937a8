"""`kinedraft solve`."""

from kinedraft.cli import console
from kinedraft.cli.options import JsonOption, MethodOption, ProblemArgument, SetOption, with_sheet_flags


@with_sheet_flags
def solve(
    source: ProblemArgument,
    as_json: JsonOption = False,
    methods: MethodOption = None,
    overrides: SetOption = None,
) -> None:
    """Run every method that applies and print the results."""
    import json

    from kinedraft.problem.reader import load, with_methods

    problem = with_methods(load(source, overrides or ()), methods)

    from kinedraft.cli.results import exit_if_failed, print_results
    from kinedraft.solution.solved import solve as solve_problem

    solved = solve_problem(problem)
    outcomes = [solved.outcome(method) for method in problem.methods] if methods else solved.outcomes()
    if as_json:
        data = solved.to_dict()
        console.say(json.dumps(data, indent=2, allow_nan=False))
        failed = [check["quantity"] for check in data["checks"] if not check["ok"]]
    else:
        failed = [check.quantity for check in print_results(solved, outcomes) if not check.ok]
    console.notify(solved.notices)
    exit_if_failed(failed)
