"""A whole run: every case that the journal lacks is checked and saved as it finishes."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from exactnet import InvalidInput
from exactnet._support.clock import observed_within

from ..toolkit._results import Json, parameter_text
from .grid import Grid
from .jobs import Job, Settings, check_job, record_of
from .journal import Journal
from .workers import in_processes


def sweep(
    grid: Grid,
    settings: Settings,
    journal: Journal,
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    checker: Callable[[Settings, Job], Json] = check_job,
) -> None:
    total, done = grid.size, 0

    def unfinished() -> Iterator[Job]:
        nonlocal done
        for job in grid:
            if journal.is_finished(job):
                done += 1
            else:
                yield job

    finished: Any
    if scheduler is None:
        finished = in_processes(unfinished(), partial(checker, settings), settings.time_limit, jobs)
    else:
        from .cluster import on_dask

        finished = on_dask(unfinished(), partial(checker, settings), settings.time_limit, scheduler)
    with observed_within(lambda: (done, total)), closing(finished):
        for job, answer in finished:
            journal.save(job, unless_bad_usage(record_of(job, answer)))
            done += 1


def unless_bad_usage(record: Json) -> Json:
    if record.get("usage"):
        raise InvalidInput(f"{record['statement']} {parameter_text(record)}".strip() + f": {record['error']}")
    return record
