"""One case, from its options to the record that a report keeps of it."""

import hashlib
import json
import time
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any, NamedTuple

from exactnet import DigitalNet, InvalidInput, all_nets, limits
from exactnet._support.clock import deadline
from exactnet._support.compile_cache import many_runs_ahead

from ..toolkit import DEFAULT_EFFORT, Case, Statement
from ..toolkit._every_net import Listing, Tally
from ..toolkit._results import TIME_LIMIT, Claim, Json, Result, Verdict, json_value
from ..toolkit._supply import any_net
from . import reads
from .declarations import Source, described, look_up
from .reads import Read
from .workers import Lost


class Job(NamedTuple):
    statement: str
    given: Json
    net: Any = None  # In place of those that `given` describes: one net, or a tuple.

    @property
    def key(self) -> str:
        return json.dumps([self.statement, json_value(self.given)], sort_keys=True)


@dataclass(frozen=True)
class Settings:
    """What all the cases of a run share. It travels to the workers."""

    method: str = "auto"
    effort: float = DEFAULT_EFFORT
    time_limit: float = 600.0
    max_seconds: float | None = None
    max_megabytes: float | None = None
    net: DigitalNet | None = None
    sources: tuple[Source, ...] = ()


class Block(NamedTuple):
    """A case; or, if that is about every net of a list, those from `start` up to `stop`."""

    job: Job
    start: int
    stop: int | None
    seconds: float


class Answer(NamedTuple):
    outcome: Json | Tally
    seconds: float
    reads: frozenset[Read]


# This process's place in a list, where a later block of that case goes on.
_listings: dict[str, Listing] = {}


def check_job(settings: Settings, job: Job) -> Json:
    """A result; or an error if the case crashed, which is marked as "usage" if its options are to blame."""
    outcome = check_block(settings, Block(job, 0, None, settings.time_limit)).outcome
    return outcome.result(job.statement, job.given).to_json() if isinstance(outcome, Tally) else outcome


def check_block(settings: Settings, block: Block) -> Answer:
    started = time.monotonic()
    try:
        statement = look_up(settings.sources, block.job.statement)
        assert statement is not None
        if statement.nets not in (None, any_net, all_nets):
            import galois  # noqa: F401  # It builds the nets, and its second of loading is no part of a case.
        with (
            limits(max_seconds=settings.max_seconds, max_megabytes=settings.max_megabytes),
            many_runs_ahead(),
            deadline(block.seconds),
            reads.recording() if settings.sources else nullcontext(),
        ):
            outcome = _outcome(statement, settings, block)
    except (Exception, SystemExit) as error:
        outcome = error_record(block.job, described(error, settings.sources))
        outcome |= {"usage": True} if isinstance(error, InvalidInput) else {}
    return Answer(outcome, time.monotonic() - started, frozenset(reads.so_far))


def reads_behind(answer: Answer | Lost) -> frozenset[Read]:
    whole = answer.interrupted if isinstance(answer, Lost) else answer
    return whole.reads if whole else frozenset()


def _outcome(statement: Statement, settings: Settings, block: Block) -> Json | Tally:
    job = block.job
    listing = _listings.get(job.key)
    _listings.clear()
    if listing is None or listing.position > block.start:
        method = settings.method if settings.method in statement.methods else "auto"
        chosen = {"method": method, "effort": settings.effort}
        begun = statement._run(Case(job.statement), job.given, job.net or settings.net, None, chosen)
        if isinstance(begun, Result):
            return begun.to_json()
        listing = begun
    tally = listing.test(block.start, block.stop)
    if not tally.is_final:
        _listings[job.key] = listing
    return tally


def error_record(job: Job, message: str) -> Json:
    return {"statement": job.statement, "parameters": json_value(job.given), "error": message}


def record_of(job: Job, answer: Json | Lost) -> Json:
    if not isinstance(answer, Lost):
        return answer
    if not answer.late:
        return error_record(job, answer.reason)
    # Any other verdict means that the statement caught the interruption, and went on with work half done.
    if (answer.interrupted or {}).get("verdict") in (Verdict.FAILS, Verdict.UNDECIDED):
        return dict(answer.interrupted)
    return Result(job.statement, job.given, (Claim(TIME_LIMIT, Verdict.UNDECIDED, answer.reason),)).to_json()


def fingerprinter() -> Callable[[], str | None]:
    """A function that names the installed exactnet by its source. It is pickled whole, to run where there is none."""

    def fingerprint() -> str | None:
        from importlib.util import find_spec
        from pathlib import Path

        hashed = hashlib.sha256()
        for package in ("exactnet", "proofs_check"):
            if (spec := find_spec(package)) is None or spec.origin is None:
                return None
            for path in sorted(Path(spec.origin).parent.rglob("*.py"), key=lambda path: path.parts):
                hashed.update(path.read_text(encoding="utf-8").encode())
        return hashed.hexdigest()[:12]

    return fingerprint
