"""Verification of a saved report: its evidence, the consistency of its verdicts, and its digest."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from exactnet import LimitExceeded
from exactnet._duality.t_values import t_from_weight
from exactnet._support.clock import checkpoint
from exactnet._support.files import FilePath

from ._evidence import CONFIRMERS, Refuted, expect, net_of
from ._paper import claimed_bound
from ._report import digest, read_report
from ._results import Json, Verdict, overall
from ._tables import parameter_text

_MALFORMED = (LookupError, TypeError, ValueError, AttributeError, ArithmeticError)
_NO_WITNESS = "no witness can show this; only running the checker again does"


@dataclass(frozen=True)
class Confirmation:
    """What verification found about one claim, or about the whole `subject` if that is damaged."""

    subject: str
    refuted: str = ""
    confirmed: str = ""
    unconfirmed: str = ""


def verify_report(path: FilePath) -> list[Confirmation]:
    """Confirm a report's witnesses and counterexamples. It is sound if nothing in the list is `refuted`."""
    report, findings = read_report(path), []
    if report.get("sha256") != digest(report):
        findings.append(Confirmation("the report", refuted="its content does not match its SHA-256 digest"))
    for number, result in enumerate(report["results"], 1):
        checkpoint("verifying results", number, len(report["results"]))
        findings.extend(_confirmations(f"result {number}", result))
    return findings + [Confirmation("a crashed case", unconfirmed="it has no verdict") for _ in report["errors"]]


def _confirmations(subject: str, result: Json) -> Iterator[Confirmation]:
    try:
        case = subject = f"{subject}, {result['statement']} {parameter_text(result)}"
        expect(
            result["verdict"] == overall(c["verdict"] for c in result["claims"]),
            "its verdict is not its claims'",
        )
        _check_net(result)
        for claim in result["claims"]:
            subject = f"{case}, {claim['name']}"
            yield _confirm(subject, result, claim)
    except Refuted as complaint:
        yield Confirmation(subject, refuted=str(complaint))
    except LimitExceeded:
        raise
    except _MALFORMED as error:
        yield Confirmation(subject, refuted=f"it is malformed ({type(error).__name__}: {error})")


def _check_net(result: Json) -> None:
    if "P" in result["nets"]:
        net, parameters = net_of(result, "P"), result["parameters"]
        actual = {"s": net.s, "n": net.n, "m": net.m} | result["nets"]["P"]
        if "matrices" in actual and "g" in parameters:
            actual["w"] = net.m // parameters["g"]
        wrong = [name for name in parameters if parameters[name] != actual.get(name, parameters[name])]
        expect(not wrong, f"its net does not have the stated {', '.join(wrong)}")


def _bounds_a_minimum(claim: Json) -> bool:
    return claim["name"] in ("hamming", "nrt", "dick", "t", "chen_skriganov") or claim["name"].startswith("order_")


def _confirm(subject: str, result: Json, claim: Json) -> Confirmation:
    evidence, verdict = claim["evidence"], claim["verdict"]
    confirmed = CONFIRMERS[evidence["kind"]](result, claim, evidence) if evidence else ""
    if _bounds_a_minimum(claim):
        unconfirmed = _check_bounds(result, claim)
    elif evidence and evidence["kind"] == "comparison":
        unconfirmed = f"that these are the right numbers: {_NO_WITNESS}"
    elif verdict == Verdict.FAILS:
        expect(evidence or "residual" in claim["figures"], "it fails without a counterexample")
        unconfirmed = "" if evidence else _NO_WITNESS
    elif verdict == Verdict.NOT_APPLICABLE or (evidence and claim["name"] in ("sharp", "off-diagonal")):
        unconfirmed = ""
    else:
        unconfirmed = f"that no other case is worse: {_NO_WITNESS}" if evidence else _NO_WITNESS
    if result["statement"] in ("lemma2", "lemma3") or claim["name"] == "count":
        unconfirmed = "the t or μ_1 from which its bound follows" + (f", and {unconfirmed}" if unconfirmed else "")
    return Confirmation(subject, confirmed=confirmed, unconfirmed=unconfirmed)


def _check_bounds(result: Json, claim: Json) -> str:
    """A word bounds a minimum weight from above, and so a t-value from below."""
    data, evidence, p = claim["figures"], claim["evidence"], result["parameters"]
    bound = claimed_bound(result["statement"], claim["name"], p)
    expect(data["bound"] == bound, f"the bound for these parameters is {bound}")
    orders = {"hamming": None, "nrt": 1, "chen_skriganov": 1, "dick": p.get("beta", p.get("alpha"))}
    orders["t"] = orders["dick"]
    order = orders[claim["name"]] if claim["name"] in orders else int(claim["name"].removeprefix("order_"))
    expect(data["alpha"] == order, "it is about another weight")
    expect(data["net"] == ("Q" if claim["name"] == "chen_skriganov" else "P"), "it is about another net")
    expect(
        not evidence or (evidence["alpha"], evidence["net"]) == (order, data["net"]),
        "its word is for another claim",
    )
    lower, upper = (math.inf if data[end] == "inf" else data[end] for end in ("lower", "upper"))
    witnessed = evidence["weight"] if evidence else math.inf
    if claim["name"] in ("hamming", "nrt", "dick"):
        expect(upper == witnessed, "the stated minimum is not the weight of its witness")
        fails, holds, slack = upper < bound, lower >= bound, upper - bound
        unconfirmed = f"the lower bound {lower}"
    else:
        expect(
            lower == t_from_weight(net_of(result, data["net"]), order, witnessed),
            "t does not follow from its word",
        )
        fails, holds, slack = lower > bound, upper <= bound, bound - lower
        unconfirmed = f"the bound t ≤ {upper}, which is a lower bound on a weight"
    stated = [math.inf if data[key] == "inf" else data[key] for key in ("value", "slack")]
    expect(
        lower <= upper and stated == ([upper, slack] if lower == upper else [None, None]),
        "its figures disagree",
    )
    fitting = [Verdict.FAILS] if fails else [Verdict.HOLDS] if holds else [Verdict.UNDECIDED, Verdict.OBSERVED]
    expect(claim["verdict"] in fitting, f"its figures give the verdict {fitting[0]}")
    return "" if fails else f"{unconfirmed}: {_NO_WITNESS}"
