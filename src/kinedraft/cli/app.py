"""The commands, and how each of them ends. A command imports what it needs only when it runs."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from kinedraft import __version__
from kinedraft.cli import console
from kinedraft.cli.check import check
from kinedraft.cli.draw import draw
from kinedraft.cli.exam import exam
from kinedraft.cli.handout import handout
from kinedraft.cli.new import new
from kinedraft.cli.solve import solve
from kinedraft.cli.sweep import sweep
from kinedraft.errors import InputError

FAILED, BAD_INPUT = 1, 2

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
app.command()(draw)
app.command()(solve)
app.command()(sweep)
app.command()(new)
app.command()(check)
app.command()(exam)
app.command()(handout)


def _show_version(asked: bool) -> None:
    if asked:
        console.say(f"kinedraft {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit."),
    ] = False,
) -> None:
    """Draft velocity and acceleration diagrams of planar mechanisms, checked and to true scale.

    Try `kinedraft draw whitworth`. Exit status: 0 done, 1 a check failed or an answer is wrong, 2 bad input.
    """


def run(arguments: Sequence[str] | None = None) -> int:
    try:
        app(arguments, prog_name="kinedraft")
    except SystemExit as end:
        return int(end.code or 0)
    except InputError as error:
        console.complain(f"error: {error}")
        return BAD_INPUT
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        console.complain(_own_fault(error))
        return FAILED
    return 0


def _own_fault(error: Exception) -> str:
    import traceback

    place = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"internal error: {type(error).__name__}: {error} "
        f"({Path(place.filename).name}, line {place.lineno}). "
        "This is a fault in kinedraft; `python -X dev -m kinedraft ...` shows it in full."
    )
