"""A whole run: every case that the journal lacks is checked and saved as it finishes."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from typing import Any

from exactnet import InvalidInput
from exactnet._support.clock import checkpoint, observed_by, observed_within, observer_in_force

from ..toolkit._results import Json, parameter_text
from .blocks import OpenCase
from .grid import Grid
from .jobs import Block, Settings, check_block, reads_behind
from .journal import Journal
from .workers import Lost, in_processes


def sweep(grid: Grid, settings: Settings, journal: Journal, *, jobs: int = 1, scheduler: str | None = None) -> None:
    total, done = grid.size, 0
    cases: dict[str, OpenCase] = {}

    def blocks_of_open_cases() -> Iterator[tuple[Block, float]]:
        """The oldest case has all the workers, so that its time limit is its own."""
        while case := next((case for case in cases.values() if case.wants_workers), None):
            block = case.next_block()
            yield block, block.seconds

    def orders() -> Iterator[tuple[Block, float] | None]:
        nonlocal done
        for job in grid:
            yield from blocks_of_open_cases()
            if journal.is_finished(job):
                done += 1
            else:
                cases[job.key] = OpenCase(job, settings.time_limit, journal.tally(job))
        while cases:
            yield from blocks_of_open_cases()
            yield None

    def with_count_of_nets(work: str, *progress: int) -> None:
        tally = next((case.tally for case in cases.values() if case.tally), None)
        if observer and tally:
            observer(f"{tally.listed:,} nets tested", tally.listed, tally.most)
        elif observer:
            observer(work, *progress)

    answers: Any
    if scheduler is None:
        answers = in_processes(orders(), partial(check_block, settings), jobs)
    else:
        from .cluster import on_dask

        answers = on_dask(orders(), settings, scheduler)
    with observed_within(lambda: (done, total)), closing(answers):
        observer = observer_in_force()
        with observed_by(with_count_of_nets):
            for block, answer in answers:
                journal.depend_on(reads_behind(answer))
                if case := cases.get(block.job.key):  # Else an earlier block has ended it.
                    case.take(block, answer)
                    journal.save_tally(case.job, case.tally, at_once=case.record is not None)
                    if case.record is not None:
                        # What a killed process has read is not known.
                        retry = case.is_cut_off or bool(settings.sources and isinstance(answer, Lost))
                        journal.save(case.job, unless_bad_usage(case.record), retry=retry)
                        del cases[case.job.key]
                        done += 1
                if done == total:
                    break
                checkpoint("waiting for the workers")


def unless_bad_usage(record: Json) -> Json:
    if record.get("usage"):
        raise InvalidInput(f"{record['statement']} {parameter_text(record)}".strip() + f": {record['error']}")
    return record
