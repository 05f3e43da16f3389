"""Cases on a Dask cluster, whose workers must have the very same exactnet."""

import logging
import multiprocessing
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from exactnet import ExactnetError, InvalidInput
from exactnet._support.clock import checkpoint
from exactnet._support.text import brief

from .jobs import fingerprinter
from .workers import Lost, Worker

_PATIENCE_SECONDS = 5
_of_thread = threading.local()


def _in_own_process(pickled_task: bytes, time_limit: float, job: Any) -> Any:
    """A thread cannot be stopped at a time limit, so each thread of a Dask worker keeps a process."""
    if getattr(_of_thread, "run", None) != (pickled_task, time_limit):
        multiprocessing.current_process().daemon = False  # A daemon, as Dask starts its workers, may have no child.
        if hasattr(_of_thread, "worker"):
            _of_thread.worker.close()
        _of_thread.worker = Worker(pickle.loads(pickled_task), time_limit, 1, fork=False)
        _of_thread.run = (pickled_task, time_limit)
    return _of_thread.worker.finish(job)


def _answers(client: Any) -> bool:
    with suppress(Exception):
        return bool(client.sync(client.scheduler.identity, callback_timeout=1) and client.status == "running")
    return False


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        raise ExactnetError('--scheduler needs Dask: run pip install ".[dask]" in the checkout') from None
    silenced = logging.root.manager.disable
    logging.disable(logging.CRITICAL)  # Dask logs a traceback for each message that it cannot deliver.
    try:
        try:
            client = Client(address, timeout=_PATIENCE_SECONDS)
        except (OSError, ValueError, TypeError) as error:
            raise InvalidInput(f"no Dask scheduler answers at {brief(address)}: {error}") from None
        try:
            yield client
        except (ExactnetError, GeneratorExit, KeyboardInterrupt):
            raise
        except BaseException:  # Dask has many exceptions for this, so the scheduler itself is asked.
            if _answers(client):
                raise
            raise ExactnetError(f"the connection to the Dask scheduler at {brief(address)} was lost") from None
        finally:
            with suppress(Exception):
                client.close(timeout=1)
    finally:
        logging.disable(silenced)


def _require_same(worker: str, theirs: str | None, ours: str | None) -> None:
    if theirs != ours:
        has = "no exactnet" if theirs is None else f"another version of exactnet ({theirs}, against {ours} here)"
        raise InvalidInput(f"the Dask worker at {worker} has {has}; install this checkout there")


def _thread_count(client: Any, address: str) -> int:
    give_up = time.monotonic() + _PATIENCE_SECONDS
    while not (threads := sum(client.nthreads().values())):
        if time.monotonic() > give_up:
            raise InvalidInput(f"the Dask scheduler at {brief(address)} has no workers; start some, and run this again")
        time.sleep(0.1)
    return int(threads)


def on_dask(
    jobs: Iterator[Any], task: Callable[[Any], Any], time_limit: float, address: str
) -> Iterator[tuple[Any, Any]]:
    """Dask itself reruns the jobs of a worker that dies. Only a few jobs for each thread are in flight."""
    fingerprint, pickled_task = fingerprinter(), pickle.dumps(task)
    ours = fingerprint()

    def if_same(call: bytes) -> tuple[str, str | None, bytes]:
        """A worker may join at any time, so each looks at its own exactnet before it unpickles any of ours."""
        from distributed import get_worker

        worker = get_worker()
        theirs = worker.exactnet_fingerprint = getattr(worker, "exactnet_fingerprint", None) or fingerprint()
        function, *arguments = pickle.loads(call) if theirs == ours else (bytes,)
        return worker.address, theirs, pickle.dumps(function(*arguments))

    with _connected(address) as client:
        from distributed import wait

        _thread_count(client, address)
        for worker, theirs in client.run(fingerprint).items():
            _require_same(worker, theirs, ours)
        running: dict[Any, Any] = {}
        window, due = 0, 0.0
        while True:
            if client.status != "running":
                raise ConnectionError
            if time.monotonic() >= due:
                window, due = 4 * max(2, _thread_count(client, address)), time.monotonic() + 1
            for job in islice(jobs, max(0, window - len(running))):
                call = pickle.dumps((_in_own_process, pickled_task, time_limit, job))
                running[client.submit(if_same, call, pure=False)] = job
            if not running:
                return
            checkpoint("waiting for the workers")
            with suppress(TimeoutError, CancelledError):
                wait(list(running), 0.2, "FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                if future.status == "error":
                    yield running.pop(future), Lost(f"on Dask: {future.exception()!r}", late=False)
                    continue
                worker, theirs, answer = future.result()
                _require_same(worker, theirs, ours)
                yield running.pop(future), pickle.loads(answer)
