"""Adds up the results of short tasks on threads, with progress and a way to stop."""

import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from ..._support.clock import checkpoint
from ..._support.threads import run_stoppably

T = TypeVar("T")


def add_up(
    tasks: Iterable[T], run: Callable[[T], Iterable[tuple[Any, int]]], threads: int, work: str, size: int
) -> Any:
    """The sum of all that the tasks yield. Each yields a part of the sum and of the work's `size`, and often."""
    supply, lock, stopped = iter(tasks), threading.Lock(), threading.Event()
    total, done = 0, 0

    def take_tasks() -> None:
        nonlocal total, done
        while not stopped.is_set():
            with lock:
                task = next(supply, None)
            if task is None:
                return
            for part, amount in run(task):
                with lock:
                    total, done = total + part, done + amount
                if stopped.is_set():
                    return

    checkpoint(work, 0, size)
    run_stoppably(take_tasks, threads, poll=lambda: checkpoint(work, min(done, size), size), stop=stopped.set)
    return total
