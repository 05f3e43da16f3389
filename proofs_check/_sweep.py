"""A whole run: every case that the journal lacks is checked and saved as it finishes."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from exactnet._support.clock import observed_within

from ._case import Settings, check_case
from ._executors import in_processes, in_this_process, on_dask
from ._grid import Case, Grid
from ._journal import Journal
from ._results import Json


def sweep(
    grid: Grid,
    settings: Settings,
    journal: Journal,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    checker: Callable[..., Json] = check_case,
) -> None:
    total, done = grid.size, 0

    def unfinished() -> Iterator[Case]:
        nonlocal done
        for case in grid:
            if journal.is_finished(case):
                done += 1
            else:
                yield case

    check = partial(checker, settings=settings)
    finished: Any
    if scheduler is not None:
        finished = on_dask(unfinished(), check, scheduler)
    else:
        finished = in_processes(unfinished(), check, jobs) if jobs > 1 else in_this_process(unfinished(), check)
    with observed_within(lambda: (done, total)), closing(finished):
        for case, record in finished:
            journal.save(case, record)
            done += 1
