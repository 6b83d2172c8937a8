"""Work spread over every core, with its results in order."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from multiprocessing.synchronize import Event

Job = TypeVar("Job")
Done = TypeVar("Done")

_WORTH_A_WORKER = 4  # jobs
_MOST = 60  # Windows can wait on no more processes
_IN_STEP = 8  # jobs. More gain little, and make progress jerky

Staged = Generator[None, None, Done]  # a job that yields between its stages

_stopping: Event | None = None  # in a worker: set once no more results will be read


class Workers:
    def __init__(self, pool: ProcessPoolExecutor | None, count: int) -> None:
        self._pool, self._count = pool, count

    def map(self, work: Callable[[Job], Done], jobs: Iterable[Job]) -> Iterator[Done]:
        """Only a few jobs are begun ahead of the reader, so `jobs` may be endless and memory stays level."""
        if self._pool is None:
            yield from map(work, jobs)
            return
        begun: deque[Future[Done]] = deque()
        for job in jobs:
            begun.append(self._pool.submit(work, job))
            if len(begun) == 3 * self._count:
                yield begun.popleft().result()
        while begun:
            yield begun.popleft().result()

    def map_in_step(
        self, work: Callable[[Job], Staged[Done]], jobs: Iterable[Job], wanted: Callable[[], int]
    ) -> Iterator[Done]:
        """The same for jobs in stages. No more are begun than the reader says are still `wanted`."""
        waiting, ahead = iter(jobs), 0
        begun: deque[Callable[[], list[Done]]] = deque()
        while True:
            while len(begun) < 3 * self._count and (short := max(wanted(), 1) - ahead) > 0:
                # The last batches are small, so that the workers finish together.
                size = min(max(short // self._count, 1), _IN_STEP)
                if not (batch := list(islice(waiting, size))):
                    break
                run = partial(_in_step, work, batch)
                begun.append(self._pool.submit(run).result if self._pool else run)
                ahead += len(batch)
            if not begun:
                return
            done = begun.popleft()()
            ahead -= len(done)
            yield from done


def _in_step(work: Callable[[Job], Staged[Done]], jobs: Sequence[Job]) -> list[Done]:
    """Each stage is run for all the jobs in turn, which keeps its code in the processor's cache."""
    running, done = deque(enumerate(map(work, jobs))), {}
    while running and not (_stopping and _stopping.is_set()):
        index, job = running.popleft()
        try:
            next(job)
            running.append((index, job))
        except StopIteration as end:
            done[index] = end.value
    gc.collect(0)  # much quicker now, while what the jobs have left is still in the cache
    return [done[index] for index in sorted(done)]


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
                stopping = multiprocessing.Event()
                pool = ProcessPoolExecutor(count, initializer=_serve, initargs=(stopping,))
        yield Workers(pool, count if pool else 1)
    finally:
        if pool:
            stopping.set()
            pool.shutdown(cancel_futures=True)
        # Interrupted while it starts, a pool loses track of its workers, and Python would wait for them.
        for stray in set(multiprocessing.active_children()) - others:
            stray.kill()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _serve(stopping: Event) -> None:
    """An interruption is for the parent to handle, and a worker does not outlive a parent that is killed."""
    global _stopping
    _stopping = stopping
    gc.freeze()  # searching what the parent had made would copy its pages of memory
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.SIG_IGN)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()
