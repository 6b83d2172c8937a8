"""The command line, run in this process or in one of its own."""

import io
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

from kinedraft.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


def kinedraft(*arguments):
    out, err = io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(err):
        status = main([str(argument) for argument in arguments])
    assert "internal error" not in err.getvalue(), err.getvalue()
    return Run(status, out.getvalue(), err.getvalue())


def process(*arguments, stdout=subprocess.PIPE, **environment):
    command = [sys.executable, "-m", "kinedraft", *map(str, arguments)]
    done = subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, env=os.environ | environment, timeout=120
    )
    return Run(
        done.returncode, *((data or b"").decode(errors="replace") for data in (done.stdout, done.stderr))
    )
