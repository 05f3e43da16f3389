"""Runs compiled work on threads, so that the caller's thread can answer a time limit or Ctrl-C."""

import os
import sys
import threading
from collections.abc import Callable
from concurrent.futures import FIRST_EXCEPTION, Future, wait

from . import arguments as check

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.2
_THREADS_ALWAYS_ALLOWED = 64
# Work that was told to stop and has not ended: numba cannot be interrupted while it loads or compiles.
_abandoned: set[Future[None]] = set()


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
        work: Takes tasks from a shared supply until none is left. It imports its compiled module itself.
            It sees no deadline, limit or other context variable of the caller.
        threads: How many threads to start.
        poll: Called on this thread 20 times a second. It calls `checkpoint`, which may raise.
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
            poll()
    finally:
        stop()
        for future in running:
            _abandoned.add(future)
            future.add_done_callback(_abandoned.discard)
        wait(running, _GRACE_SECONDS)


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


class _ForkGuard(threading.local):
    """A child inherits locks but not the threads that hold them, so a fork waits until numba is at rest."""

    release: Callable[[], None] | None = None

    def before(self) -> None:
        wait(tuple(_abandoned))
        if lock := getattr(sys.modules.get("numba.core.compiler_lock"), "global_compiler_lock", None):
            lock.acquire()
            self.release = lock.release

    def after(self) -> None:
        release, self.release = self.release, None
        if release:
            release()


if hasattr(os, "register_at_fork"):
    # Later hooks run first. So this one runs before `logging`, imported above, takes a lock that numba needs.
    _guard = _ForkGuard()
    os.register_at_fork(before=_guard.before, after_in_parent=_guard.after, after_in_child=_guard.after)
    os.register_at_fork(after_in_child=_abandoned.clear)
