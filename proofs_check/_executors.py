"""Three ways to run cases: here, in local processes, and on Dask. Each yields records as they finish."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from itertools import islice
from multiprocessing.connection import wait
from typing import Any

from exactnet import ExactnetError, InvalidInput
from exactnet._support.clock import checkpoint
from exactnet._support.text import brief

from ._case import error_record
from ._grid import Case
from ._results import Json

Check = Callable[[Case], Json]
Finished = Iterator[tuple[Case, Json]]


def in_this_process(cases: Iterator[Case], check: Check) -> Finished:
    for case in cases:
        yield case, check(case)


def _serve(connection: Any, check: Check) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    os.environ.setdefault("EXACTNET_THREADS", "1")

    def leave_with_parent() -> None:
        multiprocessing.parent_process().join()  # type: ignore[union-attr]
        os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            connection.send(check(connection.recv()))


class _Worker:
    """A process with one case at a time, so that its death names the case."""

    def __init__(self, check: Check) -> None:
        context = multiprocessing.get_context("spawn")  # A forked process can hang in OpenMP.
        self.connection, theirs = context.Pipe()
        self.process = context.Process(target=_serve, args=(theirs, check), daemon=True)
        # The child inherits an ignored Ctrl-C, and so prints no traceback while it starts up.
        in_main = threading.current_thread() is threading.main_thread()
        previous = signal.signal(signal.SIGINT, signal.SIG_IGN) if in_main else None
        try:
            self.process.start()
        finally:
            if in_main:
                signal.signal(signal.SIGINT, previous)
        theirs.close()

    def send(self, case: Case, *, retried: bool = False) -> None:
        self.case, self.retried = case, retried
        with suppress(OSError):  # A dead worker shows when its answer is read.
            self.connection.send(case)

    def close(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def in_processes(cases: Iterator[Case], check: Check, jobs: int) -> Finished:
    """A case whose process dies gets one more try in a new process, and then an error."""
    workers: dict[Any, _Worker] = {}

    def start(case: Case, *, retried: bool = False) -> None:
        worker = _Worker(check)
        workers[worker.connection] = worker
        worker.send(case, retried=retried)

    try:
        for case in islice(cases, jobs):
            start(case)
        while workers:
            checkpoint("waiting for the workers")
            for connection in wait(list(workers), timeout=0.2):
                worker = workers[connection]
                try:
                    record = worker.connection.recv()
                except (EOFError, OSError):
                    workers.pop(connection).close()
                    if not worker.retried:
                        start(worker.case, retried=True)
                        continue
                    message = f"its process died twice, last with exit code {worker.process.exitcode}"
                    record = error_record(worker.case, message)
                finished, following = worker.case, next(cases, None)
                if following is None:
                    if connection in workers:
                        workers.pop(connection).close()
                elif connection in workers:
                    worker.send(following)
                else:
                    start(following)
                yield finished, record
    finally:
        for worker in workers.values():
            worker.close()


def on_dask(cases: Iterator[Case], check: Check, address: str) -> Finished:
    """Dask itself reruns the cases of a worker that dies. Only a few cases for each thread are in flight."""
    try:
        from distributed import Client
        from distributed import wait as wait_for
    except ImportError:
        raise ExactnetError('--scheduler needs Dask: run pip install ".[dask]" in the checkout') from None
    try:
        client = Client(address, timeout=10)
    except (OSError, ValueError, TypeError) as error:
        raise InvalidInput(f"no Dask scheduler answers at {brief(address)}: {error}") from None
    with client:
        window = 4 * max(2, sum(client.nthreads().values()))
        running: dict[Any, Case] = {}
        while True:
            if client.status != "running":
                raise ExactnetError(f"the connection to the Dask scheduler at {brief(address)} was lost")
            for case in islice(cases, window - len(running)):
                running[client.submit(check, case, pure=False)] = case
            if not running:
                return
            checkpoint("waiting for the workers")
            with suppress(TimeoutError, CancelledError):
                wait_for(list(running), 0.2, "FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                case = running.pop(future)
                try:
                    record = future.result()
                except Exception as error:
                    record = error_record(case, f"{type(error).__name__}: {error}")
                yield case, record
