"""The command line."""

from __future__ import annotations

import atexit
import gc
import os
import signal
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status: 0 done, 1 a check failed, 2 bad input."""
    # The matrices are small, so a pool of threads would only lengthen numpy's import.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with _interrupted_once(), _seldom_collecting():
            from kinedraft.cli.app import run

            return run(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Pages are many small objects with few cycles. It is slow to search them often, or at exit."""
    usual = gc.get_threshold()
    gc.set_threshold(400_000)
    atexit.unregister(gc.freeze)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        if not gc.get_freeze_count():
            # This makes every object old. Otherwise the usual threshold would start a search at once.
            gc.freeze()
            gc.unfreeze()
        gc.set_threshold(*usual)


@contextmanager
def _interrupted_once() -> Iterator[None]:
    """A second Ctrl-C must not cut short the putting back of old files, or the stopping of workers."""
    stops, stopping = (signal.SIGINT, signal.SIGTERM), False

    def stop(*_: object) -> None:
        nonlocal stopping
        if not stopping:
            stopping = True
            raise KeyboardInterrupt

    with ExitStack() as restore:
        # Only the main thread may set a handler.
        with suppress(ValueError):
            for each in stops:
                if signal.getsignal(each) not in (signal.SIG_IGN, None):
                    restore.callback(signal.signal, each, signal.signal(each, stop))
        yield
