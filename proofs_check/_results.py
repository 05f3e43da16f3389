"""Verdicts, claims and results, and the block in which a checker collects them."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from exactnet import DigitalNet, Undecided
from exactnet._support.clock import deadline
from exactnet._support.text import json_number

Json = dict[str, Any]


class Verdict(StrEnum):
    """In rising order of precedence within one result."""

    HOLDS = "holds"
    OBSERVED = "observed"
    NOT_APPLICABLE = "not-applicable"
    UNDECIDED = "undecided"
    FAILS = "fails"


def overall(verdicts: Iterable[str]) -> Verdict:
    return max(map(Verdict, verdicts), key=list(Verdict).index)


def holds_if(condition: bool) -> Verdict:
    return Verdict.HOLDS if condition else Verdict.FAILS


@dataclass(frozen=True)
class Claim:
    """One assertion of a statement. `figures` and `evidence` are in their JSON form."""

    name: str
    verdict: Verdict
    text: str
    figures: Json = field(default_factory=dict)
    evidence: Json | None = None

    def to_json(self) -> Json:
        head = {"name": self.name, "verdict": self.verdict.value, "text": self.text}
        return head | {"figures": self.figures, "evidence": self.evidence}


@dataclass(frozen=True)
class Result:
    """A statement on one case. `result["name"]` is the claim of that name."""

    statement: str
    parameters: Json
    claims: tuple[Claim, ...]
    nets: dict[str, DigitalNet] = field(default_factory=dict)

    @property
    def verdict(self) -> Verdict:
        return overall(claim.verdict for claim in self.claims)

    def __getitem__(self, name: str) -> Claim:
        return {claim.name: claim for claim in self.claims}[name]

    def to_json(self) -> Json:
        return {
            "statement": self.statement,
            "parameters": {name: json_value(value) for name, value in self.parameters.items()},
            "verdict": self.verdict.value,
            "claims": [claim.to_json() for claim in self.claims],
            "nets": {name: _described(net) for name, net in self.nets.items()},
        }

    def __str__(self) -> str:
        from ._tables import text_lines

        return "\n".join(text_lines(self.to_json()))


def json_value(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [json_value(item) for item in value]
    if isinstance(value, float):
        return str(value)  # Only ever the infinite minimum over an empty set.
    return value if value is None or isinstance(value, str | bool) else json_number(value)


def figures(**values: Any) -> Json:
    return {name: json_value(value) for name, value in values.items()}


def _described(net: DigitalNet) -> Json:
    if net._construction is None:
        return figures(b=net.b, matrices=net._entries.tolist())
    return figures(b=net.b, s=net.s, **vars(net._construction))


class _Unmet(Exception):
    pass


class Audit:
    """The claims of one result, as a checker establishes them."""

    def __init__(self, statement: str, parameters: Json, nets: dict[str, DigitalNet]) -> None:
        self.statement, self.nets = statement, nets
        self.parameters = {name: value for name, value in parameters.items() if value is not None}
        self.claims: list[Claim] = []

    def require(self, condition: bool, hypothesis: str) -> None:
        """End the block with `not-applicable` unless the hypothesis is met."""
        if not condition:
            raise _Unmet(hypothesis)

    def add(self, *claims: Claim) -> None:
        self.claims.extend(claims)

    @property
    def result(self) -> Result:
        return Result(self.statement, self.parameters, tuple(self.claims), self.nets)


@contextmanager
def auditing(statement: str, time_limit: float | None, parameters: Json, **nets: DigitalNet) -> Iterator[Audit]:
    """An unmet hypothesis or the time limit ends the block, and becomes the last claim."""
    audit = Audit(statement, parameters, nets)
    try:
        with deadline(time_limit):
            yield audit
    except _Unmet as hypothesis:
        audit.add(Claim("hypotheses", Verdict.NOT_APPLICABLE, str(hypothesis)))
    except Undecided as reason:
        audit.add(Claim("time-limit", Verdict.UNDECIDED, str(reason)))
