"""A time limit that holds whatever the work is doing, even inside a C call that keeps the interpreter's lock.

A process of its own, the worker, does the work and normally stops by itself at a checkpoint. Its parent only watches,
and kills a worker that is late. The worker keeps it told, through a pipe, what to do in that case: which bounds are
proven, what to print, and which unfinished files to remove.

`Watch` and `become_worker` are the two ends. `supervised` joins them for a whole command, `proofs-check` for each case.
"""

import ctypes
import math
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import Any, NoReturn

from . import clock
from .clock import Proven, deadline, observed_by, observer_in_force, proven_so_far
from .exceptions import Interrupted, Undecided
from .limits import positive_number

LATE = "the time limit was reached"
KILL_AFTER_SECONDS = 0.6
POLL_SECONDS = 0.05
# Checkpoints outside a search fail a little after the limit, so that a net which is quick to build still gets bounds.
_BUILDING_GRACE_SECONDS = 0.25
_START_UP_SECONDS = 1.0  # On a busy machine start-up takes longer, and the excess counts towards the limit.
_PR_SET_PDEATHSIG = 1
_CLEAR_THE_BAR = "\r\x1b[2K\x1b[?25h"

# True where the process is the command's own. A caller of `main([...])` must not be forked.
may_fork: ContextVar[bool] = ContextVar("may_fork", default=False)
_to_supervisor: Any = None
_runs_the_command = False
_last_words: ContextVar[Callable[[Proven | None], str] | None] = ContextVar("last_words", default=None)


class WorkerFinished(BaseException):
    """Raised in the supervisor: the worker has printed all there is, and this is the exit status."""

    def __init__(self, status: int) -> None:
        self.status = status


class WorkerDied(Exception):
    """The worker was ended by something else than the time limit."""


class Watch:
    """The supervisor's end.

    Attributes:
        news: The latest of each thing that the worker has told.
        has_ended: Whether the worker is known to be gone.
    """

    def __init__(self, process: Any, connection: Any) -> None:
        self._process, self.connection = process, connection
        self.news: dict[str, Any] = {}
        self.has_ended, self.time_is_up_at = False, math.inf
        self._temporary: list[str] = []

    def allow(self, seconds: float) -> None:
        self.time_is_up_at = time.monotonic() + seconds

    @property
    def is_late(self) -> bool:
        return time.monotonic() >= self.time_is_up_at + KILL_AFTER_SECONDS

    def listen(self, seconds: float = 0) -> bool:
        """Wait at most this long for one more message, and say whether it came."""
        try:
            if not self.connection.poll(seconds):
                return False
            message = self.connection.recv()
        except (EOFError, OSError):
            self.has_ended = True
            return False
        self._temporary += message.pop("temporary", ())
        self.news |= message
        return True

    def end(self) -> str:
        """Kill the worker if it is still there, remove what it left unfinished, and say how it ended."""
        self._process.kill()
        self._process.join()
        while self.listen():
            pass
        self.connection.close()
        for path in self._temporary:
            with suppress(OSError):
                (shutil.rmtree if os.path.isdir(path) else os.unlink)(path)
        code = self._process.exitcode
        return str(signal.strsignal(-code)) if code < 0 else f"exit status {code}"


def become_worker(connection: Any, supervisor: int) -> None:
    """The worker's end. It leaves Ctrl-C to the process `supervisor`, and does not outlive it."""
    global _to_supervisor, _runs_the_command
    _to_supervisor, _runs_the_command = connection, False
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
        if os.getppid() != supervisor:
            os._exit(1)
    else:
        from multiprocessing import parent_process

        if parent := parent_process():
            threading.Thread(target=lambda: (parent.join(), os._exit(1)), daemon=True).start()


@contextmanager
def signals_held(*numbers: int) -> Iterator[None]:
    """Signals wait while a worker starts, until each side has its handlers."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, numbers) if os.name == "posix" else None
    try:
        yield
    finally:
        if mask is not None:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def excess_start_up() -> float:
    """The seconds of a command's start that count towards its time limit."""
    return max(0, time.monotonic() - clock.imported_at - _START_UP_SECONDS) if may_fork.get() else 0


def tell(**news: Any) -> None:
    """Update what the supervisor knows. Without one, do nothing."""
    if _to_supervisor is not None:
        _to_supervisor.send(news)


def removed_if_killed(path: Path) -> Path:
    """Pass on the name of a temporary file or folder: a killed worker cannot remove it."""
    tell(temporary=[os.path.abspath(path)])
    return path


@contextmanager
def last_words(output: Callable[[Proven | None], str]) -> Iterator[None]:
    """What standard output gets if the worker is killed within this block, given the bounds proven by then."""
    token = _last_words.set(output)
    _publish(None)
    try:
        yield
    finally:
        _last_words.reset(token)


def _publish(proven: Proven | None) -> None:
    if _to_supervisor is not None:
        output = _last_words.get()
        tell(proven=proven and str(proven), output=output(proven) if output else "")


@contextmanager
def supervised(time_limit: float | None) -> Iterator[None]:
    """Run the block under a deadline and, in a command's own process, in a worker that is killed if it is late.

    Use it inside `console.run`, before any thread is started. The supervisor never enters the block. It leaves by
    `WorkerFinished`, or by `Undecided` or `Interrupted` if it killed the worker. Without `fork`, as on Windows,
    only checkpoints stop the work.
    """
    if time_limit is None:
        yield
        return
    seconds = max(0, positive_number("--time-limit", time_limit, or_zero=True) - excess_start_up())
    with deadline(seconds + _BUILDING_GRACE_SECONDS):
        if may_fork.get() and hasattr(os, "fork") and _to_supervisor is None:
            _fork(seconds)
        outer, published = observer_in_force(), None

        def publish_new_bounds(work: str, done: int, total: int) -> None:
            nonlocal published
            if (proven := proven_so_far()) is not None and proven != published:
                _publish(published := proven)
            if outer is not None:
                outer(work, done, total)

        with observed_by(publish_new_bounds):
            yield


def end_worker(status: int) -> None:
    """In a command's worker, exit. Threads that still compile may fill the cache until the supervisor's time is up."""
    if not _runs_the_command:
        return
    try:
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError):
                stream.flush()
        tell(status=status)
        for thread in threading.enumerate():
            if thread is not threading.current_thread() and not thread.daemon:
                thread.join()
    finally:
        os._exit(status)


class _Forked:
    """As much of `multiprocessing.Process` as `Watch` needs."""

    def __init__(self, pid: int) -> None:
        self.pid, self.exitcode = pid, 0

    def kill(self) -> None:
        os.kill(self.pid, signal.SIGKILL)

    def join(self) -> None:
        self.exitcode = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _fork(seconds: float) -> None:
    """Return in the worker. In the supervisor, raise once the worker is gone."""
    global _runs_the_command
    from multiprocessing import Pipe

    sys.stdout.flush()
    reading, writing = Pipe(duplex=False)
    supervisor, endings = os.getpid(), (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    received: list[int] = []
    with signals_held(*endings, signal.SIGUSR1):
        if not (worker := os.fork()):
            reading.close()
            become_worker(writing, supervisor)
            _runs_the_command = True
            # A terminal sends Ctrl-C to both processes, and `kill` to one. So the supervisor alone passes it on.
            signal.signal(signal.SIGUSR1, signal.default_int_handler)
            return
        writing.close()
        heeded = [number for number in endings if signal.getsignal(number) is not signal.SIG_IGN]
        handlers = {number: signal.signal(number, lambda got, _: received.append(got)) for number in heeded}
    watch = Watch(_Forked(worker), reading)
    watch.allow(seconds)
    try:
        while not (watch.has_ended or watch.is_late or received):
            watch.listen(POLL_SECONDS)
        if received == [signal.SIGINT]:
            os.kill(worker, signal.SIGUSR1)
            watch.time_is_up_at = min(watch.time_is_up_at, time.monotonic())
        while not (watch.has_ended or watch.is_late) and received == [signal.SIGINT]:
            watch.listen(POLL_SECONDS)
    finally:
        ended_by_itself, cause = watch.has_ended, watch.end()
        for number, handler in handlers.items():
            signal.signal(number, handler)
    _conclude(watch.news, cause if ended_by_itself else None, received)


def _conclude(news: dict[str, Any], cause: str | None, received: list[int]) -> NoReturn:
    """There is no `cause` if the supervisor has killed the worker."""
    if news.get("bar"):
        with suppress(OSError):
            print(_CLEAR_THE_BAR, end="", file=sys.stderr, flush=True)
    for number in set(received) - {signal.SIGINT}:
        signal.raise_signal(number)
    if "status" in news:
        raise WorkerFinished(news["status"])
    if cause:
        raise WorkerDied(f"the work ended abruptly ({cause}); it may have run out of memory")
    sys.stdout.write(news.get("output", ""))
    proven = f"; proven so far: {news['proven']}" if news.get("proven") else ""
    raise Interrupted(f"interrupted{proven}") if received else Undecided(LATE + proven)
