"""Runs compiled work on threads, so that the caller's thread can answer a time limit or Ctrl-C."""

import os
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_EXCEPTION, Future, wait
from contextlib import contextmanager

from . import arguments as check
from .clock import checkpoint

COMPILING = "compiling for this machine, which is done only once"
_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.2
_THREADS_ALWAYS_ALLOWED = 64
# Work that was told to stop and has not ended: numba cannot be interrupted while it loads or compiles.
_abandoned: set[Future[None]] = set()
_loading = threading.Lock()
_compiling = threading.Event()


def thread_count(threads: int | None = None) -> int:
    """The number asked for, or else that of the environment, or else that of the cores. Far more would gain nothing."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    most = max(_THREADS_ALWAYS_ALLOWED, cores)
    if threads is not None:
        return min(check.positive("threads", threads), most)
    for variable in ("EXACTNET_THREADS", "NUMBA_NUM_THREADS"):
        if text := os.environ.get(variable):
            return min(check.positive(variable, int(text) if text.isdecimal() else text), most)
    return cores


def run_stoppably(
    work: Callable[[], object], threads: int, *, poll: Callable[[], object], stop: Callable[[], object]
) -> None:
    """Call `work` once on each of some threads, wait for them all, and pass on the first exception.

    Args:
        work: Takes tasks from a shared supply until none is left.
            It sees no deadline, limit or other context variable of the caller.
        threads: How many threads to start.
        poll: Called on this thread 20 times a second. It calls `checkpoint`, which may raise. While code is
            being compiled, a checkpoint that says so takes its place.
        stop: Called at the end, whatever the cause. It must make `work` return soon, for example by a
            flag in an array that the compiled code reads, or by emptying the supply of short tasks.
    """
    running: list[Future[None]] = []
    try:
        for _ in range(threads):
            running.append(_start(work))
        while True:
            done, pending = wait(running, _POLL_SECONDS, FIRST_EXCEPTION)
            for future in done:
                future.result()
            if not pending:
                return
            if _compiling.is_set():
                checkpoint(COMPILING)
            else:
                poll()
    finally:
        stop()
        for future in running:
            _abandoned.add(future)
            future.add_done_callback(_abandoned.discard)
        wait(running, _GRACE_SECONDS)


def run_loader(load: Callable[[], None]) -> None:
    """Load or compile code, one piece at a time, under the caller's time limit."""

    def work() -> None:
        with _loading:
            load()

    run_stoppably(work, 1, poll=lambda: checkpoint("loading compiled code"), stop=lambda: None)


@contextmanager
def compiling() -> Iterator[None]:
    """Marks the slow part of a loader's work."""
    _compiling.set()
    try:
        yield
    finally:
        _compiling.clear()


def is_still_compiling() -> bool:
    """Whether stopped work lingers. The interpreter waits for it at exit, so that its code is cached."""
    return bool(_abandoned)


def _start(work: Callable[[], object]) -> Future[None]:
    future: Future[None] = Future()

    def run() -> None:
        try:
            work()
            future.set_result(None)
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, name="exactnet-worker").start()
    return future


def _before_fork() -> None:
    """A child inherits locks but not the threads that hold them, so a fork waits until numba and LLVM are at rest."""
    wait(tuple(_abandoned))
    _loading.acquire()


if hasattr(os, "register_at_fork"):
    # Later hooks run first. So this one runs before `logging`, imported above, takes a lock that numba needs.
    os.register_at_fork(before=_before_fork, after_in_parent=_loading.release, after_in_child=_loading.release)
    os.register_at_fork(after_in_child=_abandoned.clear)
