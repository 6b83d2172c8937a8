"""`kinedraft draw`."""

from pathlib import Path
from typing import Annotated

import typer

from kinedraft.cli import console
from kinedraft.cli.options import MethodOption, ProblemArgument, SetOption, with_sheet_flags

_FOLDER = Path("output")


@with_sheet_flags
def draw(
    source: ProblemArgument,
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            readable=False,
            help="A .pdf, .svg, .png, .dxf or .html file. Repeatable. Default: PDF and SVG under output/.",
        ),
    ] = None,
    methods: MethodOption = None,
    overrides: SetOption = None,
    dpi: Annotated[float | None, typer.Option(metavar="N", help="Resolution of a PNG. Default: 200.")] = None,
    overlay: Annotated[
        bool, typer.Option("--overlay", help="Only the polygons, in thin lines, to hold against a drawing.")
    ] = False,
    scales: Annotated[
        Path | None,
        typer.Option(metavar="ANSWERS", readable=False, help="Draw at the [scales] of this answers file."),
    ] = None,
) -> None:
    """Solve, check, and write the sheets to true scale."""
    from kinedraft.export.png import DEFAULT_DPI, check_dpi
    from kinedraft.export.save import contents, ending_of
    from kinedraft.files import write_whole
    from kinedraft.problem.reader import load, with_methods

    dpi = DEFAULT_DPI if dpi is None else dpi
    check_dpi(dpi)
    for path in outputs or ():
        ending_of(path)
    problem = with_methods(load(source, overrides or ()), methods)
    name = (problem.path.stem if problem.path else problem.source) + "-overlay" * overlay
    if scales is not None:
        from kinedraft.course.checking import at_students_scales

        problem = at_students_scales(problem, scales)

    # Imported only now, so that a slip in the file is reported without waiting for numpy.
    from kinedraft.cli.results import exit_if_failed, print_results
    from kinedraft.sheets.document import drawn_methods, solution_document
    from kinedraft.solution.solved import solve

    solved = solve(problem)
    if overlay:
        from kinedraft.sheets.overlay import overlay_document

        document = overlay_document(solved)
    else:
        document = solution_document(solved, problem.methods)
    paths = outputs or [_FOLDER / f"{name}.pdf", _FOLDER / f"{name}.svg"]
    files = {file: data for path in paths for file, data in contents(document, path, dpi).items()}
    write_whole(files, [problem.path, problem.sheet.font, scales])
    checks = print_results(solved, [solved.outcome(method) for method in drawn_methods(solved)])
    console.say(f"Wrote {', '.join(map(str, files))}")
    console.notify([*solved.notices, *document.notices])
    exit_if_failed(check.quantity for check in checks if not check.ok)
