"""Cases on a Dask cluster, whose workers must have the very same exactnet, and read the same as a local run would."""

import logging
import multiprocessing
import os
import pickle
import secrets
import threading
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from exactnet import ExactnetError, InvalidInput
from exactnet._support.clock import checkpoint
from exactnet._support.text import brief

from .helpers import Helper, importer
from .jobs import Answer, Block, Settings, check_block, fingerprinter, reads_behind
from .reads import Read, so_far
from .workers import Lost, Orders, Worker

_PATIENCE_SECONDS = 5
_BLOCKS_FOR_EACH_THREAD = 4  # In flight at once.
_SHARED = ("module", "file", "variable")  # The kinds of reads that must be the same on every machine.
_of_thread = threading.local()


@dataclass
class _Task:
    """All that a worker needs of this run. When it changes, each worker starts a new process."""

    settings: Settings
    helpers: dict[str, Helper] = field(default_factory=dict)
    folder: str = field(default_factory=os.getcwd)
    run: str = field(default_factory=secrets.token_hex)

    def __call__(self, block: Block) -> Answer:
        if importer.received is not self.helpers:
            importer.received = self.helpers
            with suppress(OSError):  # Where the disk is shared, relative paths then mean the same.
                os.chdir(self.folder)
        return check_block(self.settings, block)

    def send_along(self, read: Iterable[Read]) -> bool:
        """Add the helpers among these, and say whether any is new."""
        names = {each.name for each in read if each.kind == "module"} - self.helpers.keys()
        new = {name: helper for name in names if (helper := importer.helper(name))}
        self.helpers |= new
        return bool(new)


def _in_own_process(pickled_task: bytes, job: Any, seconds: float) -> Any:
    """A thread cannot be stopped at a time limit, so each thread of a Dask worker keeps a process."""
    if getattr(_of_thread, "task", None) != pickled_task:
        multiprocessing.current_process().daemon = False  # A daemon, as Dask starts its workers, may have no child.
        if hasattr(_of_thread, "worker"):
            _of_thread.worker.close()
        _of_thread.worker = Worker(pickle.loads(pickled_task), threads=1, fork=False)
        _of_thread.task = pickled_task
    return _of_thread.worker.finish(job, seconds)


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


def on_dask(orders: Orders, settings: Settings, address: str) -> Iterator[tuple[Block, Answer | Lost]]:
    """Each block with its answer. Dask itself reruns those of a worker that dies.

    Helpers that a case imports as it runs are not known beforehand. So an answer counts only if all that its process
    has read is the same here. If a helper differs or is missing there, ours is sent, and the block is run again.
    """
    fingerprint, task = fingerprinter(), _Task(settings)
    task.send_along(so_far)
    ours, pickled_task, agreed = fingerprint(), pickle.dumps(task), set[Read]()
    again: list[tuple[Block, float]] = []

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
        window, due, submitted = 0, 0.0, count()
        while True:
            if client.status != "running":
                raise ConnectionError
            if time.monotonic() >= due:
                window, due = _BLOCKS_FOR_EACH_THREAD * max(2, _thread_count(client, address)), time.monotonic() + 1
            while len(running) < window and (order := again.pop(0) if again else next(orders, None)):
                call = pickle.dumps((_in_own_process, pickled_task, *order))
                # In the order given, so that a worker seldom has to go back in a list of nets.
                running[client.submit(if_same, call, pure=False, priority=-next(submitted))] = order, pickled_task
            if not running:
                return
            checkpoint("waiting for the workers")
            with suppress(TimeoutError, CancelledError):
                wait(list(running), 0.2, "FIRST_COMPLETED")
            for future in [future for future in running if future.done()]:
                order, its_task = running.pop(future)
                if future.status == "error":
                    yield order[0], Lost(f"on Dask: {future.exception()!r}", late=False)
                    continue
                worker, theirs, pickled_answer = future.result()
                _require_same(worker, theirs, ours)
                read = reads_behind(answer := pickle.loads(pickled_answer))
                differing = [each for each in read - agreed if each.kind in _SHARED and not importer.is_current(each)]
                if not differing:
                    agreed |= read
                    yield order[0], answer
                    continue
                again.append(order)
                if its_task is pickled_task:
                    if not task.send_along(differing):
                        what = f"the {min(differing).kind} {min(differing).name}"
                        raise InvalidInput(f"{what} is not the same for the Dask worker at {worker} as it is here")
                    pickled_task = pickle.dumps(task)
