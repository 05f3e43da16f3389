"""One case, from its options to the record that a report keeps of it."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from exactnet import DigitalNet, InvalidInput, limits
from exactnet._support.compile_cache import many_runs_ahead

from ..toolkit import DEFAULT_EFFORT
from ..toolkit._results import TIME_LIMIT, Claim, Json, Result, Verdict, json_value
from ..toolkit._statement import any_net
from .declarations import Source, described, look_up
from .workers import Lost


class Job(NamedTuple):
    statement: str
    given: Json
    net: DigitalNet | None = None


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


def check_job(settings: Settings, job: Job) -> Json:
    """A result; or an error if the case crashed, which is marked as "usage" if its options are to blame."""
    statement = look_up(settings.sources, job.statement)
    assert statement is not None
    method = settings.method if settings.method in statement.methods else "auto"
    if statement.nets not in (None, any_net):
        import galois  # noqa: F401  # It builds the nets, and its second of loading is no part of a case.
    try:
        with limits(max_seconds=settings.max_seconds, max_megabytes=settings.max_megabytes), many_runs_ahead():
            net, limit = job.net or settings.net, settings.time_limit
            return statement.run(job.given, net, time_limit=limit, method=method, effort=settings.effort).to_json()
    except Exception as error:
        return _error(job, described(error, settings.sources)) | (
            {"usage": True} if isinstance(error, InvalidInput) else {}
        )


def _error(job: Job, message: str) -> Json:
    return {"statement": job.statement, "parameters": json_value(job.given), "error": message}


def record_of(job: Job, answer: Json | Lost) -> Json:
    if not isinstance(answer, Lost):
        return answer
    if not answer.late:
        return _error(job, answer.reason)
    if "claims" in (answer.interrupted or ()):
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
