"""The command line."""

from __future__ import annotations

import os
from collections.abc import Sequence

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status: 0 done, 1 a check failed, 2 bad input."""
    # The matrices are small, so a pool of threads would only lengthen numpy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        from kinedraft.cli.app import run

        return run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
