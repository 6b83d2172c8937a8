"""`kinedraft draw`."""

import importlib.util
import sys
from collections.abc import Sequence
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
from kinedraft.errors import InputError


@click.command(epilog=PROBLEM_HELP)
@problem_argument
@click.option(
    "--output",
    "-o",
    "outputs",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="A .pdf, .svg, .png, .dxf or .html file. Repeatable. Default: PDF and SVG under output/.",
)
@method_option
@click.option("--dpi", type=float, metavar="N", help="Resolution of a PNG. Default: 200.")
@click.option("--question", is_flag=True, help="The question alone, with room to draw and no answer.")
@not_to_scale_option
@click.option("--figure", is_flag=True, help="Each diagram alone and cropped: x-space.pdf, x-velocity.pdf...")
@click.option("--overlay", is_flag=True, help="Only the polygons, in thin lines, to hold against a drawing.")
@click.option("--scales", type=PATH, metavar="ANSWERS", help="Draw at the [scales] of this answers file.")
@with_sheet_flags
def draw(
    source: str,
    outputs: Sequence[Path],
    methods: Sequence[str],
    dpi: float | None,
    question: bool,
    not_to_scale: bool,
    figure: bool,
    overlay: bool,
    scales: Path | None,
    overrides: Sequence[str],
) -> None:
    """Solve, check, and write the sheets to true scale."""
    from kinedraft.export.png import DEFAULT_DPI, check_dpi
    from kinedraft.export.save import contents, ending_of
    from kinedraft.files import write_whole
    from kinedraft.problem.reader import load, with_methods

    _put_off_pillow()
    dpi = DEFAULT_DPI if dpi is None else dpi
    check_dpi(dpi)
    question = question or not_to_scale
    if overlay and (question or figure):
        other = "--figure" if figure else "a question"
        raise InputError(f"an overlay cannot go with {other}.", "Draw them one at a time.", key="--overlay")
    for path in outputs:
        if ending_of(path) == ".html" and figure:
            remedy = "Write figures as .pdf, .svg, .png or .dxf."
            raise InputError("a web page holds all the diagrams together.", remedy, file=str(path))
    problem = with_methods(load(source, overrides), methods)
    name = problem.name + ("-overlay" if overlay else "") + ("-question" if question else "")
    if scales is not None:
        from kinedraft.course.checking import at_students_scales

        problem = at_students_scales(problem, scales)

    # Imported only now, so that a slip in the file is reported without waiting for numpy.
    from kinedraft.cli.results import exit_if_failed, print_results
    from kinedraft.sheets.document import drawn_methods
    from kinedraft.sheets.printouts import printouts
    from kinedraft.solution.catalogue import METHODS
    from kinedraft.solution.solved import solve

    solved = solve(problem)
    documents = printouts(
        solved, question=question, to_scale=not not_to_scale, figure=figure, overlay=overlay
    )
    paths = outputs or [OUTPUT_FOLDER / f"{name}.pdf", OUTPUT_FOLDER / f"{name}.svg"]
    files = {
        file: data
        for path in paths
        for part, document in documents.items()
        for file, data in contents(document, path.with_stem(path.stem + part), dpi).items()
    }
    write_whole(files, [problem.path, problem.sheet.font, scales])
    checks = print_results(solved, [solved.outcome(METHODS[method]) for method in drawn_methods(solved)])
    console.say(f"Wrote {', '.join(map(str, files))}")
    console.notify(
        [*solved.notices, *(notice for document in documents.values() for notice in document.notices)]
    )
    exit_if_failed(check.quantity for check in checks if not check.ok)


def _put_off_pillow() -> None:
    """Reportlab imports Pillow's Image, which a sheet never uses. This loads it only if something does."""
    spec = None if "PIL.Image" in sys.modules else importlib.util.find_spec("PIL.Image")
    if spec and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        sys.modules[spec.name] = vars(sys.modules["PIL"])["Image"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules[spec.name])
