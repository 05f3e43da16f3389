"""Supervised processes that take one job at a time, each with its own time limit."""

import gc
import math
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any, NamedTuple

from exactnet import Undecided
from exactnet._support import supervisor
from exactnet._support.clock import checkpoint, observed_by
from exactnet._support.supervisor import LATE, POLL_SECONDS, Watch, tell

# A job with its time limit; or None, when there is no job until another has been answered.
Orders = Iterator[tuple[Any, float] | None]
_LONGEST_ALARM_SECONDS = 10**8


class Lost(NamedTuple):
    """In place of an answer: the process was stopped for being `late`, or it died."""

    reason: str
    late: bool
    interrupted: Any = None  # What the task returned once it was interrupted. Any fault in it may come from that.


def _serve(connection: Any, parent: int, task: Callable[[Any], Any], threads: int | None) -> None:
    supervisor.become_worker(connection, parent)
    sys.stdout = sys.stderr  # What a user's statement prints must not enter a report.
    if threads:
        os.environ.setdefault("EXACTNET_THREADS", str(threads))
    due, interrupted = 0.0, False

    def pass_on(*progress: Any) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 2 * POLL_SECONDS
            tell(progress=progress)

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        raise Undecided(LATE)

    def alarm(seconds: float) -> None:
        if hasattr(signal, "setitimer") and seconds < _LONGEST_ALARM_SECONDS:
            signal.signal(signal.SIGALRM, interrupt)
            signal.setitimer(signal.ITIMER_REAL, seconds)

    with suppress(EOFError, OSError, Undecided), observed_by(pass_on):
        while not interrupted:  # An interruption may have left anything half done, even an import.
            job, seconds = connection.recv()
            tell(started=True)
            due = time.monotonic() + 2 * POLL_SECONDS
            alarm(seconds + supervisor.KILL_AFTER_SECONDS / 2)  # Python code with no checkpoint keeps its claims so.
            answer = task(job)
            alarm(0)
            tell(answer=Lost(LATE, late=True, interrupted=answer) if interrupted else answer, spent=interrupted)
    os._exit(1)  # A normal exit would wait for threads that still compile.


def _can_fork() -> bool:
    """A fork starts at once, but is safe only on Linux, and not after OpenMP has started."""
    with suppress(KeyError, ValueError, AttributeError):
        return sys.platform == "linux" and sys.modules["numba"].threading_layer() != "omp"
    return sys.platform == "linux"


class Worker:
    """It has one job at a time, so that its death names the job. That job gets one more try in a new process."""

    def __init__(self, task: Callable[[Any], Any], threads: int | None = None, *, fork: bool = True) -> None:
        self._arguments, self._fork = (task, threads), fork
        self._watch: Any = None
        self._was_stopped = False

    def _start(self) -> None:
        fork = self._fork and _can_fork()
        if fork and self._was_stopped:
            import galois  # noqa: F401  # Its import outlasts a short limit, so new processes inherit it.
        if supervisor.may_fork.get():
            gc.freeze()  # Neither the fork nor the command's exit then walks through SymPy's many objects.
        context: Any = multiprocessing.get_context("fork" if fork else "spawn")
        self.connection, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, os.getpid(), *self._arguments), daemon=True)
        with theirs, supervisor.signals_held(signal.SIGINT):
            process.start()
            self._watch = Watch(process, self.connection)

    def send(self, job: Any, seconds: float, *, again: bool = False) -> None:
        self.job, self._seconds, self._again = job, seconds, again
        if self._watch is None:
            self._start()
        self._watch.allow(math.inf)  # Its clock runs once it has started.
        with suppress(OSError):  # A dead worker shows when its answer is read.
            self.connection.send((job, self._seconds))

    def answer(self) -> Any:
        """The task's value, or `Lost`, or None while it is at work."""
        watch, news = self._watch, self._watch.news
        while watch.listen():
            if news.pop("started", False):
                watch.allow(self._seconds)
            if "progress" in news:
                checkpoint(*news.pop("progress"))
            if "answer" in news:
                if news.pop("spent"):
                    self.close()
                return news.pop("answer")
        if not (watch.has_ended or watch.is_late):
            return None
        cause = self.close()
        if time.monotonic() >= watch.time_is_up_at:
            return Lost(LATE, late=True)
        if self._again:
            return Lost(f"its process died twice ({cause})", late=False)
        self.send(self.job, self._seconds, again=True)
        return None

    def finish(self, job: Any, seconds: float) -> Any:
        """Send a job, and wait for its answer."""
        self.send(job, seconds)
        while (answer := self.answer()) is None:
            wait([self.connection], POLL_SECONDS)
        return answer

    def close(self) -> str | None:
        watch, self._watch, self._was_stopped = self._watch, None, True
        return watch.end() if watch else None


def in_processes(orders: Orders, task: Callable[[Any], Any], count: int) -> Iterator[tuple[Any, Any]]:
    """Each job with its answer, as they finish."""
    idle: list[Worker] = []
    busy: list[Worker] = []
    # A command ends within 2 s of its limit, so a slow start shortens its first jobs, by at most half.
    spent = supervisor.excess_start_up()
    try:
        while True:
            while len(busy) < count and (order := next(orders, None)):
                busy.append(idle.pop() if idle else Worker(task, threads=1 if count > 1 else None))
                job, seconds = order
                busy[-1].send(job, max(seconds - spent, seconds / 2))
            if not busy:
                return
            spent = 0
            if not wait([worker.connection for worker in busy], POLL_SECONDS) and count > 1:
                checkpoint("waiting for the workers")
            for worker in list(busy):
                if (answer := worker.answer()) is not None:
                    busy.remove(worker)
                    idle.append(worker)
                    yield worker.job, answer
    finally:
        for worker in busy + idle:
            worker.close()
