"""`kinedraft check`."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from kinedraft.cli import console
from kinedraft.cli.options import (
    PATH,
    json_option,
    problem_argument,
    with_sheet_flags,
)

_NOTICES = 40  # a class may have a bad cell in every row


@click.command(
    epilog="PROBLEM is a file, a template's name or an exam's folder. "
    'ANSWERS are TOML, CSV or XLSX files, pairs like v_C="0.385 m/s", '
    "or scans of question sheets as PDF, JPEG, PNG or TIFF."
)
@problem_argument
@click.argument("answers", nargs=-1, required=True)
@click.option(
    "--output",
    "-o",
    "outputs",
    multiple=True,
    metavar="FILE",
    help="Marks as .csv or .xlsx, everyone's feedback as .pdf, or FOLDER/ for a PDF each. Repeatable.",
)
@click.option("--report", type=PATH, metavar="FILE", help="A one-page PDF on the class, for the lecturer.")
@json_option
@click.option("--tolerance", metavar="PERCENT", help="A fixed tolerance, such as 5%, in place of the hand's.")
@click.option("--hand-length", metavar="LENGTH", help="The hand's error in a length. Default: 0.5 mm.")
@click.option("--hand-angle", metavar="ANGLE", help="The hand's error in an angle. Default: 0.5 deg.")
@click.option("--require-sense", is_flag=True, help="An angular velocity or acceleration needs its sense.")
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="HEADING=NAME",
    help="What a column holds: a quantity, student, variant or ignore. Repeatable.",
)
@click.option("--sheet", metavar="NAME", help="A workbook's sheet, or all. Default: the first with a class.")
@click.option(
    "--attempt",
    type=click.Choice(["first", "last", "best"], case_sensitive=False),
    help="Keep one row for each student.",
)
@with_sheet_flags
def check(
    source: str,
    answers: Sequence[str],
    outputs: Sequence[str],
    report: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Mark drafted answers and scanned drawings, and name the mistake behind a wrong one."""
    from kinedraft.cli.marks import print_marks
    from kinedraft.course import checking
    from kinedraft.course.checking_marks import check_outputs, write_marks

    check_outputs(outputs, report)
    with console.progress_bar() as progress:
        marks = checking.check(source, answers, progress=progress, **options)
    write_marks(marks, outputs, report)
    written = [*outputs, *([str(report)] if report else [])]
    if as_json:
        console.say(json.dumps(marks.to_dict(), indent=2, allow_nan=False))
    else:
        print_marks(marks, brief=bool(written))
        if written:
            console.say(f"Wrote {', '.join(written)}")
    more = len(marks.notices) - _NOTICES
    console.notify(
        [*marks.notices[:_NOTICES], *([f"And {more} more; --json lists them all."] if more > 0 else [])]
    )
    if not marks.ok:
        raise SystemExit(1)
