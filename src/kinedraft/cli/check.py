"""`kinedraft check`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from kinedraft.cli import console
from kinedraft.cli.options import JsonOption, SetOption, with_sheet_flags

_NOTICES = 40  # a class may have a bad cell in every row


@with_sheet_flags
def check(
    source: Annotated[
        str, typer.Argument(metavar="PROBLEM", help="A problem file, a template's name or an exam's folder.")
    ],
    answers: Annotated[
        list[str],
        typer.Argument(metavar="ANSWERS...", help='TOML, CSV or XLSX files, or pairs like v_C="0.385 m/s".'),
    ],
    outputs: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            readable=False,
            help="Marks as .csv or .xlsx, or a feedback page per student as .pdf. Repeatable.",
        ),
    ] = None,
    as_json: JsonOption = False,
    tolerance: Annotated[
        str | None,
        typer.Option(metavar="PERCENT", help="A fixed tolerance, such as 5%, in place of the hand's."),
    ] = None,
    hand_length: Annotated[
        str | None, typer.Option(metavar="LENGTH", help="The hand's error in a length. Default: 0.5 mm.")
    ] = None,
    hand_angle: Annotated[
        str | None, typer.Option(metavar="ANGLE", help="The hand's error in an angle. Default: 0.5 deg.")
    ] = None,
    overrides: SetOption = None,
) -> None:
    """Mark drafted answers, and name the slip behind a wrong one."""
    from kinedraft.cli.marks import print_marks
    from kinedraft.course import checking
    from kinedraft.course.checking_marks import check_ending

    for path in outputs or ():
        check_ending(path)
    hand = {"hand_length": hand_length, "hand_angle": hand_angle}
    marks = checking.check(source, answers, tolerance=tolerance, overrides=overrides or (), **hand)
    written = [str(marks.save(path)) for path in outputs or ()]
    if as_json:
        console.say(json.dumps(marks.to_dict(), indent=2, allow_nan=False))
    else:
        print_marks(marks, brief=bool(written))
        if written:
            console.say(f"Wrote {', '.join(written)}")
    more = len(marks.notices) - _NOTICES
    console.notify([*marks.notices[:_NOTICES], *[f"And {more} more; --json lists them all."] * (more > 0)])
    if not marks.ok:
        raise typer.Exit(1)
