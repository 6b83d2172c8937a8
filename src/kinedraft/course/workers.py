"""Work spread over every core, with its results in order."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from typing import TypeVar

Job = TypeVar("Job")
Done = TypeVar("Done")

_WORTH_A_WORKER = 4  # jobs
_MOST = 60  # Windows can wait on no more processes


class Workers:
    def __init__(self, pool: ProcessPoolExecutor | None, count: int) -> None:
        self._pool, self._ahead = pool, 3 * count

    def map(
        self, work: Callable[[Job], Done], jobs: Iterable[Job], wanted: Callable[[], int] = lambda: _MOST
    ) -> Iterator[Done]:
        """Only a few jobs are begun ahead of the reader, so `jobs` may be endless and memory stays level.

        Nor are more begun than the reader says are still `wanted`.
        """
        if self._pool is None:
            yield from map(work, jobs)
            return
        begun: deque[Future[Done]] = deque()
        for job in jobs:
            begun.append(self._pool.submit(work, job))
            while len(begun) >= min(self._ahead, max(wanted(), 1)):
                yield begun.popleft().result()
        while begun:
            yield begun.popleft().result()


@contextmanager
def workers(jobs: int, most: int | None = None) -> Iterator[Workers]:
    """As many as that many jobs are worth. With one, the work is done in this process."""
    count, pool = min(most or _cores(), jobs // _WORTH_A_WORKER, _MOST), None
    others = set(multiprocessing.active_children())
    try:
        # A worker of the editor's may have none of its own.
        if count > 1 and not multiprocessing.current_process().daemon:
            # Some sandboxes have no semaphores.
            with suppress(OSError, NotImplementedError):
                pool = ProcessPoolExecutor(count, initializer=_serve)
        yield Workers(pool, count)
    finally:
        if pool:
            pool.shutdown(cancel_futures=True)
        # Interrupted while it starts, a pool loses track of its workers, and Python would wait for them.
        for stray in set(multiprocessing.active_children()) - others:
            stray.kill()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _serve() -> None:
    """An interruption is for the parent to handle, and a worker does not outlive a parent that is killed."""
    gc.freeze()  # searching what the parent had made would copy its pages of memory
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
