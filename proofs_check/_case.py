"""One case, from its parameters to the record that a report keeps of it."""

from dataclasses import dataclass, replace

from exactnet import DigitalNet, InvalidInput, LimitExceeded, limits
from exactnet._support.compile_cache import many_runs_ahead

from ._catalogue import CATALOGUE
from ._grid import Case
from ._results import Claim, Json, Result, Verdict, figures

REFUSED = "refused"


@dataclass(frozen=True)
class Settings:
    """What all the cases of a run share. It travels to the workers."""

    method: str = "auto"
    effort: float = 30.0
    time_limit: float = 600.0
    max_seconds: float | None = None
    max_megabytes: float | None = None
    net: DigitalNet | None = None


def check_case(case: Case, settings: Settings) -> Json:
    """A result, or an error if the case crashed."""
    try:
        with many_runs_ahead(), limits(max_seconds=settings.max_seconds, max_megabytes=settings.max_megabytes):
            return _result(case, settings).to_json()
    except Exception as error:
        return error_record(case, f"{type(error).__name__}: {error}")


def error_record(case: Case, message: str) -> Json:
    return {"statement": case.statement, "parameters": figures(**case.given), "error": message}


def _result(case: Case, settings: Settings) -> Result:
    statement, parameters = CATALOGUE[case.statement], case.given
    try:
        if statement.build and settings.net:
            parameters = ({"alpha": 2} if "alpha" in statement.passed else {}) | parameters
            nets = [settings.net]
        else:
            parameters = statement.complete(parameters)
            nets = [statement.build(parameters)] if statement.build else []
        available = {"method": settings.method, "effort": settings.effort} | parameters
        passed = {name: available[name] for name in statement.passed.split() if name in available}
        result = statement.checker(*nets, **passed, time_limit=settings.time_limit)
    except InvalidInput as error:
        return Result(case.statement, parameters, (Claim("hypotheses", Verdict.NOT_APPLICABLE, str(error)),))
    except LimitExceeded as error:
        return Result(case.statement, parameters, (Claim(REFUSED, Verdict.UNDECIDED, str(error)),))
    shown = {name: value for name, value in parameters.items() if name in statement.options.split()}
    return replace(result, parameters=shown | result.parameters)
