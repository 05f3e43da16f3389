"""A time limit that holds whatever the work is doing, even inside a C call that keeps the interpreter's lock.

The command forks. The child, the worker, does the work and normally stops by itself at a checkpoint. The parent only
waits, and kills a worker that is late. The worker keeps it told, through a pipe, what to do in that case: which bounds
are proven, what to print, and which unfinished files to remove.
"""

import ctypes
import json
import os
import select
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

# Checkpoints outside a search fail a little after the limit, so that a net which is quick to build still gets bounds.
_BUILDING_GRACE_SECONDS = 0.25
_KILL_AFTER_SECONDS = 0.6
_START_UP_SECONDS = 1.0  # On a busy machine start-up takes longer, and the excess counts towards the limit.
_POLL_SECONDS = 0.1
_PR_SET_PDEATHSIG = 1
_CLEAR_THE_BAR = "\r\x1b[2K\x1b[?25h"

# True where the process is the command's own. A caller of `main([...])` must not be forked.
may_fork: ContextVar[bool] = ContextVar("may_fork", default=False)
_to_supervisor: int | None = None
_last_words: ContextVar[Callable[[Proven | None], str] | None] = ContextVar("last_words", default=None)
_temporary_files: list[str] = []


class WorkerFinished(BaseException):
    """Raised in the supervisor: the worker has printed all there is, and this is the exit status."""

    def __init__(self, status: int) -> None:
        self.status = status


class WorkerDied(Exception):
    """The worker was ended by something else than the time limit."""


def tell(**news: Any) -> None:
    """Update what the supervisor knows. Without one, do nothing."""
    if _to_supervisor is not None:
        message = json.dumps(news).encode() + b"\n"
        while message:
            message = message[os.write(_to_supervisor, message) :]


def removed_if_killed(path: Path) -> Path:
    """Pass on the name of a temporary file or folder: a killed worker cannot remove it."""
    if _to_supervisor is not None:
        _temporary_files.append(os.path.abspath(path))
        tell(temporary_files=_temporary_files)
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
    seconds = positive_number("--time-limit", time_limit, or_zero=True)
    if may_fork.get():
        seconds = max(0, seconds - max(0, time.monotonic() - clock.imported_at - _START_UP_SECONDS))
    with deadline(seconds + _BUILDING_GRACE_SECONDS):
        if may_fork.get() and hasattr(os, "fork") and _to_supervisor is None:
            _fork(time.monotonic() + seconds + _KILL_AFTER_SECONDS)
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
    """In a worker, exit. Threads that still compile may fill the cache until the supervisor's time is up."""
    if _to_supervisor is None:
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


def _fork(kill_at: float) -> None:
    """Return in the worker. In the supervisor, raise once the worker is gone."""
    global _to_supervisor
    sys.stdout.flush()
    reading, writing = os.pipe()
    parent, endings = os.getpid(), (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
    # Signals wait until each side has its handlers.
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, (*endings, signal.SIGUSR1))
    if worker := os.fork():
        os.close(writing)
        received: list[int] = []
        heeded = [number for number in endings if signal.getsignal(number) is not signal.SIG_IGN]
        handlers = {number: signal.signal(number, lambda got, _: received.append(got)) for number in heeded}
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        try:
            news = _watch(worker, reading, kill_at, received)
        finally:
            os.kill(worker, signal.SIGKILL)
            code = os.waitstatus_to_exitcode(os.waitpid(worker, 0)[1])
            for number, handler in handlers.items():
                signal.signal(number, handler)
        _conclude(news.completed(), code, received)
    os.close(reading)
    _to_supervisor = writing
    # A terminal sends Ctrl-C to both processes, and `kill` to one. So the worker takes it from the supervisor alone.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGUSR1, signal.default_int_handler)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
    if os.getppid() != parent:
        os._exit(1)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)


class _News:
    """The latest of each thing that the worker has told."""

    def __init__(self, pipe: int) -> None:
        self._pipe, self._rest = pipe, b""
        self.known: dict[str, Any] = {}
        self.closed = False

    def read(self, seconds: float) -> bool:
        """Wait at most this long for more, and say whether any came."""
        if not select.select([self._pipe], [], [], seconds)[0]:
            return False
        data = os.read(self._pipe, 2**16)
        *lines, self._rest = (self._rest + data).split(b"\n")
        for line in lines:
            self.known |= json.loads(line)
        self.closed = not data
        return bool(data)

    def completed(self) -> dict[str, Any]:
        """All that a worker which is gone has told. "late" is whether it had to be killed."""
        late = not self.closed
        while self.read(0):
            pass
        os.close(self._pipe)
        return self.known | {"late": late}


def _watch(worker: int, pipe: int, kill_at: float, received: list[int]) -> _News:
    """Listen until the worker ends, its time is up, or a signal asks for the end."""
    news, passed_on = _News(pipe), False
    while not news.closed and (left := kill_at - time.monotonic()) > 0 and received in ([], [signal.SIGINT]):
        if received and not passed_on:
            os.kill(worker, signal.SIGUSR1)
            kill_at, passed_on = min(kill_at, time.monotonic() + _KILL_AFTER_SECONDS), True
        news.read(min(left, _POLL_SECONDS))
    return news


def _conclude(news: dict[str, Any], code: int, received: list[int]) -> NoReturn:
    for path in news.get("temporary_files", ()):
        with suppress(OSError):
            (shutil.rmtree if os.path.isdir(path) else os.unlink)(path)
    if news.get("bar"):
        with suppress(OSError):
            print(_CLEAR_THE_BAR, end="", file=sys.stderr, flush=True)
    for number in set(received) - {signal.SIGINT}:
        signal.raise_signal(number)
    if "status" in news:
        raise WorkerFinished(news["status"])
    if not news["late"]:
        cause = signal.strsignal(-code) if code < 0 else f"exit status {code}"
        raise WorkerDied(f"the work ended abruptly ({cause}); it may have run out of memory")
    sys.stdout.write(news.get("output", ""))
    proven = f"; proven so far: {news['proven']}" if news.get("proven") else ""
    raise Interrupted(f"interrupted{proven}") if received else Undecided(f"the time limit was reached{proven}")
