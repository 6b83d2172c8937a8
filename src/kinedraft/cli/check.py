"""`kinedraft check`."""

import json
from collections.abc import Sequence
from pathlib import Path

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
    'ANSWERS are TOML, CSV or XLSX files, or pairs like v_C="0.385 m/s".'
)
@problem_argument
@click.argument("answers", nargs=-1, required=True)
@click.option(
    "--output",
    "-o",
    "outputs",
    multiple=True,
    type=PATH,
    metavar="FILE",
    help="Marks as .csv or .xlsx, or a feedback page per student as .pdf. Repeatable.",
)
@json_option
@click.option("--tolerance", metavar="PERCENT", help="A fixed tolerance, such as 5%, in place of the hand's.")
@click.option("--hand-length", metavar="LENGTH", help="The hand's error in a length. Default: 0.5 mm.")
@click.option("--hand-angle", metavar="ANGLE", help="The hand's error in an angle. Default: 0.5 deg.")
@with_sheet_flags
def check(
    source: str,
    answers: Sequence[str],
    outputs: Sequence[Path],
    as_json: bool,
    tolerance: str | None,
    hand_length: str | None,
    hand_angle: str | None,
    overrides: Sequence[str],
) -> None:
    """Mark drafted answers, and name the slip behind a wrong one."""
    from kinedraft.cli.marks import print_marks
    from kinedraft.course import checking
    from kinedraft.course.checking_marks import check_ending

    for path in outputs:
        check_ending(path)
    hand = {"hand_length": hand_length, "hand_angle": hand_angle}
    marks = checking.check(source, answers, tolerance=tolerance, overrides=overrides, **hand)
    written = [str(marks.save(path)) for path in outputs]
    if as_json:
        console.say(json.dumps(marks.to_dict(), indent=2, allow_nan=False))
    else:
        print_marks(marks, brief=bool(written))
        if written:
            console.say(f"Wrote {', '.join(written)}")
    more = len(marks.notices) - _NOTICES
    console.notify([*marks.notices[:_NOTICES], *[f"And {more} more; --json lists them all."] * (more > 0)])
    if not marks.ok:
        raise SystemExit(1)
