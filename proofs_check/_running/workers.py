"""Processes that take one job at a time. A late one is killed, so a time limit holds whatever the work is doing."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import wait
from typing import Any, NamedTuple

from exactnet import Undecided
from exactnet._support import clock
from exactnet._support.clock import checkpoint, observed_by
from exactnet._support.supervisor import may_fork

# Seconds past the time limit. By then work has nearly always stopped by itself, at a checkpoint.
_INTERRUPT_AFTER, _KILL_AFTER = 0.3, 0.6
_START_UP_SECONDS = 1.0
_POLL_SECONDS = 0.05
_LATE = "the time limit was reached"


class Lost(NamedTuple):
    """In place of an answer: the process was stopped for being `late`, or it died."""

    reason: str
    late: bool
    interrupted: Any = None  # What the task returned once it was interrupted. Any fault in it may come from that.


def _serve(connection: Any, task: Callable[[Any], Any], threads: int | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr  # What a user's statement prints must not enter a report.
    if threads:
        os.environ.setdefault("EXACTNET_THREADS", str(threads))
    due, interrupted = 0.0, False

    def leave_with_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    def pass_on(*progress: Any) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 0.1
            connection.send(("progress", progress))

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise Undecided(_LATE)

    def alarm(seconds: float) -> None:
        if hasattr(signal, "setitimer") and seconds < 10**8:
            signal.signal(signal.SIGALRM, interrupt)
            signal.setitimer(signal.ITIMER_REAL, seconds)

    threading.Thread(target=leave_with_parent, daemon=True).start()
    with suppress(EOFError, OSError, Undecided), observed_by(pass_on):
        while not interrupted:  # An interruption may have left anything half done, even an import.
            job, time_limit = connection.recv()
            connection.send(("started", None))
            due = time.monotonic() + 0.1
            alarm(time_limit + _INTERRUPT_AFTER)
            answer = task(job)
            alarm(0)
            connection.send(("interrupted" if interrupted else "answer", answer))
    os._exit(1)  # A normal exit would wait for threads that still compile.


def _can_fork() -> bool:
    """A fork starts at once, but is safe only on Linux, and not after OpenMP has started."""
    with suppress(KeyError, ValueError, AttributeError):
        return sys.platform == "linux" and sys.modules["numba"].threading_layer() != "omp"
    return sys.platform == "linux"


class Worker:
    """It has one job at a time, so that its death names the job. That job gets one more try in a new process."""

    def __init__(
        self, task: Callable[[Any], Any], time_limit: float, threads: int | None, *, fork: bool = True
    ) -> None:
        self._arguments, self._time_limit, self._fork = (task, threads), time_limit, fork
        self._process: Any = None
        self._was_stopped = False

    def _start(self) -> None:
        fork = self._fork and _can_fork()
        if fork and self._was_stopped:
            import galois  # noqa: F401  # Its import outlasts a short limit, so new processes inherit it.
        if may_fork.get():
            gc.freeze()  # Neither the fork nor the command's exit then walks through SymPy's many objects.
        context: Any = multiprocessing.get_context("fork" if fork else "spawn")
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs, *self._arguments), daemon=True)
        # The child inherits a blocked Ctrl-C, and so prints no traceback while it starts up.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT]) if os.name == "posix" else None
        try:
            self._process.start()
        finally:
            theirs.close()
            if mask is not None:
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def send(self, job: Any, *, again: bool = False, spent: float = 0) -> None:
        """`spent` seconds bring forward the time at which it is stopped, by at most half the limit."""
        self._allowed = max(self._time_limit - spent, self._time_limit / 2)
        self.job, self._again, self._kill_at = job, again, float("inf")
        if self._process is None:
            self._start()
        with suppress(OSError):  # A dead worker shows when its answer is read.
            self.connection.send((job, self._allowed))

    def answer(self) -> Any:
        """The task's value, or `Lost`, or None while it is at work."""
        try:
            while self.connection.poll():
                kind, content = self.connection.recv()
                if kind == "started":
                    self._kill_at = time.monotonic() + self._allowed + _KILL_AFTER
                elif kind == "progress":
                    checkpoint(*content)
                elif kind == "answer":
                    return content
                else:
                    self.close()
                    return Lost(_LATE, late=True, interrupted=content)
        except (EOFError, OSError):
            code = self.close()
            if time.monotonic() >= self._kill_at - _KILL_AFTER:
                return Lost(_LATE, late=True)
            if self._again:
                return Lost(f"its process died twice, last with exit code {code}", late=False)
            self.send(self.job, again=True)
        if time.monotonic() < self._kill_at:
            return None
        self.close()
        return Lost(_LATE, late=True)

    def finish(self, job: Any) -> Any:
        """Send a job, and wait for its answer."""
        self.send(job)
        while (answer := self.answer()) is None:
            wait([self.connection], _POLL_SECONDS)
        return answer

    def close(self) -> int | None:
        process, self._process, self._was_stopped = self._process, None, True
        if process is None or process.pid is None:
            return None
        process.kill()
        process.join()
        self.connection.close()
        return int(process.exitcode)


def in_processes(
    jobs: Iterator[Any], task: Callable[[Any], Any], time_limit: float, count: int
) -> Iterator[tuple[Any, Any]]:
    """Each job with its answer, as they finish."""
    busy: list[Worker] = []
    # A command ends within 2 s of its limit, so its first jobs are stopped by the clock of the whole command.
    spent = time.monotonic() - clock.imported_at - _START_UP_SECONDS if may_fork.get() else 0
    try:
        for job in islice(jobs, count):
            busy.append(Worker(task, time_limit, 1 if count > 1 else None))
            busy[-1].send(job, spent=spent)
        while busy:
            if not wait([worker.connection for worker in busy], _POLL_SECONDS) and count > 1:
                checkpoint("waiting for the workers")
            for worker in list(busy):
                if (answer := worker.answer()) is not None:
                    finished, following = worker.job, next(jobs, None)
                    if following is None:
                        worker.close()
                        busy.remove(worker)
                    else:
                        worker.send(following)
                    yield finished, answer
    finally:
        for worker in busy:
            worker.close()
