"""The commands, and how each of them ends. A command imports what it needs only when it runs."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from kinedraft import __version__
from kinedraft.cli import console
from kinedraft.cli.check import check
from kinedraft.cli.draw import draw
from kinedraft.cli.edit import edit
from kinedraft.cli.exam import exam
from kinedraft.cli.handout import handout
from kinedraft.cli.new import new
from kinedraft.cli.solve import solve
from kinedraft.cli.sweep import sweep
from kinedraft.errors import InputError, MissedPose

FAILED, BAD_INPUT = 1, 2


@click.group(
    commands=[draw, edit, solve, check, exam, handout, sweep, new],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="kinedraft %(version)s")
def app() -> None:
    """Draft velocity and acceleration diagrams of planar mechanisms, checked and to true scale.

    Try `kinedraft draw whitworth`. Exit status: 0 done, 1 a check failed or an answer is wrong, 2 bad input.
    """


def run(arguments: Sequence[str] | None = None) -> int:
    # Not through click's own main, which would turn Ctrl-C into status 1, and on Windows rewrite $ and %.
    try:
        with app.make_context("kinedraft", list(sys.argv[1:] if arguments is None else arguments)) as context:
            app.invoke(context)
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.ClickException as error:
        error.show()
        return BAD_INPUT
    except SystemExit as end:
        return int(end.code or 0)
    except BrokenPipeError:
        console.say()  # of --help; this drops what is left unwritten
    except MissedPose as error:
        console.complain(f"check failed: {error}")
        return FAILED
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
