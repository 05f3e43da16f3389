"""Holds each estimate of time and memory against the work itself, near a lowered limit.

A job of estimated_jobs.py grows until its largest estimate, or its time, is at least a third of the limit. That run's
CPU time and growth in memory are set beside the estimate. The calls of `require_affordable` that no job measured are
listed at the end. It needs `fork`.
"""

import argparse
import ast
import os
import pickle
import resource
import signal
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import chdir, redirect_stdout, suppress
from pathlib import Path
from typing import Any, NamedTuple

os.environ |= {"EXACTNET_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}

from estimated_jobs import JOBS, Job
from timing import row, table

import exactnet as en
from exactnet._support import limits

ROOT = Path(__file__).resolve().parents[1]
FACTOR = 10
DEFAULTS = (600, 2000)
# They pass an estimate on, so it counts for their caller.
RELAYS = ("require_storable",)


class Run(NamedTuple):
    refused: bool
    used: tuple[float, float]  # seconds and MB
    estimates: dict[str, tuple[float, float]]  # The same, at their largest, for each place in the source.

    def estimated(self, kind: int) -> float:
        return max((estimate[kind] for estimate in self.estimates.values()), default=0)


class Refused(BaseException):
    """Unlike `LimitExceeded`, it is not turned into a message or a verdict on its way."""


def record_estimates(into: dict[str, tuple[float, float]]) -> None:
    """Replace `require_affordable` in every module, loaded now or later."""
    original = limits.require_affordable

    def recording(work: str, *, nanoseconds: int = 0, memory: int = 0, hint: str = "") -> None:
        try:
            original(work, nanoseconds=nanoseconds, memory=memory, hint=hint)
        except en.LimitExceeded:
            raise Refused from None
        caller = sys._getframe(1)
        caller = caller.f_back if caller.f_code.co_name in RELAYS else caller
        place = f"{caller.f_code.co_filename}:{caller.f_lineno}"
        seconds, megabytes = into.get(place, (0, 0))
        into[place] = max(seconds, nanoseconds / 1e9), max(megabytes, memory / 1e6)

    for module in list(sys.modules.values()):
        if vars(module).get("require_affordable") is original:
            module.require_affordable = recording


def in_a_fork(work: Callable[[], Any]) -> Any:
    """The result, or the exception. What the work caches or allocates stays in the fork."""
    with tempfile.TemporaryFile() as channel:
        if not (child := os.fork()):
            try:
                result = work()
            except BaseException as error:
                result = RuntimeError(f"{type(error).__name__}: {error}")
            pickle.dump(result, channel)
            channel.flush()
            os._exit(0)
        os.waitpid(child, 0)
        channel.seek(0)
        return pickle.load(channel) if channel.peek() else TimeoutError("far over the limit, and not refused")


def run_once(job: Job, size: int, limit: tuple[float, float]) -> Run:
    estimates: dict[str, tuple[float, float]] = {}
    signal.setitimer(signal.ITIMER_PROF, 2 * FACTOR * limit[0])
    try:
        work = job.prepare(size)
        record_estimates(estimates)
        with suppress(OSError):
            Path("/proc/self/clear_refs").write_text("5")  # On Linux, forget the peak of the preparation.
        before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
        with en.limits(max_seconds=limit[0], max_megabytes=limit[1]):
            work()
    except (Refused, en.LimitExceeded):
        return Run(True, (0, 0), {})
    growth = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return Run(False, (time.process_time() - start, growth * 1024 / 1e6), estimates)


def near_the_limit(job: Job, limit: tuple[float, float]) -> tuple[int, Run]:
    """Double the size, and bisect once it is refused."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder), open(os.devnull, "w") as null, redirect_stdout(null):
        os.dup2(null.fileno(), 2)
        job.prepare(job.first)()  # Imports and compiled code are no part of an estimate.
        best, too_large, size = None, None, job.first + job.first // 2 + 1
        while best is None or size > best[0]:
            run = in_a_fork(lambda size=size: run_once(job, size, limit))
            if isinstance(run, Exception):
                raise RuntimeError(f"at size {size}: {run}")
            if run.refused and size <= job.first:
                raise RuntimeError("even the first size is refused")
            if run.refused:
                too_large = size
            else:
                best = size, run
                if run.used[0] >= limit[0] or any(run.estimated(kind) >= limit[kind] / 3 for kind in (0, 1)):
                    break
            size = 2 * size if too_large is None else ((best[0] if best else job.first) + too_large) // 2
    return best


def places_in_the_source() -> set[str]:
    found = set()
    for path in (*ROOT.glob("exactnet/**/*.py"), *ROOT.glob("proofs_check/**/*.py")):
        for function in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(function, ast.FunctionDef) and function.name not in RELAYS:
                calls = (node for node in ast.walk(function) if isinstance(node, ast.Call))
                names = ("require_affordable", *RELAYS)
                found |= {f"{path}:{call.lineno}" for call in calls if getattr(call.func, "id", "") in names}
    return found


def report(job: Job, limit: tuple[float, float], measured: set[str]) -> bool:
    """Print the job's rows, and tell whether they are within the factor."""
    outcome = in_a_fork(lambda: near_the_limit(job, limit))
    if isinstance(outcome, Exception):
        row(job.name, "", "", "", f"**failed**: {outcome}")
        return False
    (size, run), fine = outcome, True
    # Work that outruns its estimate counts too, unless the other limit would stop it first at their defaults.
    outruns = [run.used[kind] / DEFAULTS[kind] > run.estimated(1 - kind) / DEFAULTS[1 - kind] for kind in (0, 1)]
    nearness = [max(run.estimated(kind), run.used[kind] * outruns[kind]) / limit[kind] for kind in (0, 1)]
    nearness = [near * bool(run.estimated(kind)) for kind, near in enumerate(nearness)]
    for kind, unit in enumerate(("s", "MB")):
        if nearness[kind] >= min(max(nearness), 1 / 3) and (estimate := run.estimated(kind)):
            ratio = estimate / max(run.used[kind], 1e-3)
            within = 1 / FACTOR <= ratio <= FACTOR
            shown = f"{ratio:.2g}" if within else f"**{ratio:.2g}**"
            row(job.name, f"{size:,}", f"{estimate:.3g} {unit}", f"{run.used[kind]:.3g} {unit}", shown)
            measured |= {place for place, own in run.estimates.items() if own[kind] >= estimate / 3}
            fine &= within
    if not any(nearness):
        row(job.name, f"{size:,}", "", "", "**failed**: no estimate was made")
    return fine and any(nearness)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run the jobs whose names hold one of these")
    parser.add_argument("--seconds", type=float, default=1.5, help="the limit on time")
    parser.add_argument("--megabytes", type=float, default=200, help="the limit on memory")
    options = parser.parse_args()
    table("job", "size", "estimated", "measured", "ratio")
    measured: set[str] = set()
    chosen = [job for job in JOBS if any(word in job.name for word in options.words or [""])]
    outcomes = [report(job, (options.seconds, options.megabytes), measured) for job in chosen]
    print(f"\n{sum(outcomes)} of {len(outcomes)} jobs are within a factor of {FACTOR}.")
    if not options.words:
        places = places_in_the_source()
        print(f"They measure {len(places & measured)} of {len(places)} estimates. Not measured:")
        print(*sorted(os.path.relpath(place, ROOT) for place in places - measured), sep="\n")
    sys.exit(not all(outcomes))
