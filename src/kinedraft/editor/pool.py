"""Processes that do the jobs. A job never waits for a slow one, and one that nobody wants is stopped."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, NamedTuple

_JOBS = "kinedraft.editor.jobs"
_READY = 3  # for the canvas, the motion and the sheets
_MOST = 8
_GRACE = 0.4  # seconds: an unwanted job that ends this soon is cheaper to wait for than to stop


class _Process(NamedTuple):
    process: Any
    pipe: Any
    last_job: str = ""

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()


class JobPool:
    def __init__(self) -> None:
        # A new process must not import a stray numpy.py from the user's folder.
        os.environ["PYTHONSAFEPATH"] = "1"
        self._context: Any = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
        if os.name != "nt":
            self._context.set_forkserver_preload([_JOBS])
        self._threads = ThreadPoolExecutor(_MOST)
        self._closed = threading.Event()
        self._idle: list[_Process] = []
        self._choosing = threading.Lock()
        self._starting = [self._threads.submit(self._add) for _ in range(_READY)]

    def submit(self, job: tuple[Any, ...], unwanted: threading.Event) -> Future[tuple[int, bytes] | None]:
        """`job` is the arguments of `run_job`. The result is None if it was stopped, or its process died."""
        return self._threads.submit(self._run, job, unwanted)

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(cancel_futures=True)
        for own in self._idle:
            own.stop()

    def _add(self) -> None:
        self._release(self._started())

    def _release(self, own: _Process) -> None:
        with self._choosing:
            self._idle.append(own)

    def _taken(self, name: str) -> _Process:
        """One that has done this job before has its fonts and modules loaded."""
        with self._choosing:
            self._idle.sort(key=lambda own: (own.last_job == name, not own.last_job))
            idle = self._idle.pop() if self._idle else None
        return idle or self._started()

    def _started(self) -> _Process:
        ours, theirs = self._context.Pipe()
        process = self._context.Process(target=_serve, args=(theirs,), daemon=True)
        process.start()
        theirs.close()
        return _Process(process, ours)

    def _run(self, job: tuple[Any, ...], unwanted: threading.Event) -> tuple[int, bytes] | None:
        self._starting[0].exception()  # waits for the first process
        if unwanted.is_set():
            return None
        own = self._taken(job[0])
        with suppress(EOFError, OSError):
            own.pipe.send(job)
            while not own.pipe.poll(_GRACE):
                if unwanted.is_set() or self._closed.is_set():
                    break
            else:
                reply: tuple[int, bytes] = own.pipe.recv()
                self._release(own._replace(last_job=job[0]))
                return reply
        own.stop()
        return None


def _serve(pipe: Any) -> None:
    """Ctrl-C is for the server to handle. When the server has gone, the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    from kinedraft.editor.jobs import run_job

    # Pages are many small objects with few cycles, and it is slow to search them often.
    gc.freeze()
    gc.set_threshold(100_000)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(run_job(*pipe.recv()))
