"""What the benchmarks share."""

import multiprocessing
import resource
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import Any


def best_of(repeats: int, job: Callable[[], Any], clock: Callable[[], float] = time.perf_counter) -> tuple[float, Any]:
    """The least time in seconds over some runs, and the result."""
    times = []
    for _ in range(repeats):
        start = clock()
        result = job()
        times.append(clock() - start)
    return min(times), result


def peak_megabytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024


def _measured(job: Callable[..., Any], arguments: tuple[Any, ...]) -> tuple[Any, int]:
    return job(*arguments), peak_megabytes()


def in_new_process(job: Callable[..., Any], *arguments: Any) -> tuple[Any, int]:
    """The result, with no cache warmed by an earlier job, and that process's peak memory in MB."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_measured, job, arguments).result()


def row(*cells: object) -> None:
    """One row of a Markdown table."""
    print(
        "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )


def table(*headings: str) -> None:
    print()
    row(*headings)
    print("|" + "---|" * len(headings))
