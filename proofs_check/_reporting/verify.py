"""Verification of a saved report. What must be claimed, and how, comes from the declarations and not from it."""

from collections.abc import Iterable, Iterator
from typing import Any, NoReturn

from exactnet import LimitExceeded
from exactnet._support.clock import checkpoint
from exactnet._support.files import FilePath

from .. import _paper
from ..toolkit import Statement, expect
from ..toolkit._kinds import Refuted, Unavailable
from ..toolkit._parameters import is_net
from ..toolkit._results import (
    HUNT,
    HYPOTHESES,
    Json,
    Verdict,
    json_value,
    net_of,
    overall,
    parameter_text,
    python_value,
)
from ..toolkit._statement import SETTINGS, YOURS, net_label
from .replay import MALFORMED, Confirmation, Replay, Stop
from .report import digest, read_report


def verify_report(
    path: FilePath, *, statements: Iterable[Statement] = (), recompute: bool = False, time_limit: float | None = None
) -> list[Confirmation]:
    """Check a report against the statements' declarations and the evidence that it holds.

    Hypotheses, bounds and the sides of comparisons are computed again. Witnesses, counterexamples and certificates are
    tested by the definitions. The report is sound if nothing is `refuted`, and proven if nothing is `unconfirmed`.

    Args:
        path: A report, from `write_report` or `proofs-check --output`.
        statements: Your own statements. Without them, their claims are unconfirmed: a report never brings code.
        recompute: Run the checker again for whatever evidence cannot confirm.
        time_limit: Seconds for each result.

    Examples:
        >>> import pathlib, tempfile
        >>> from exactnet import optimal_order_net
        >>> from proofs_check import lemma4, write_report
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     write_report([lemma4(optimal_order_net(alpha=2, s=2, w=1))], path := pathlib.Path(folder, "r.json"))
        ...     [bool(each.refuted or each.unconfirmed) for each in verify_report(path)]
        [False, False, False]
    """
    report, own = read_report(path), {statement.name: statement for statement in statements}
    findings = list(on_the_whole(report))
    for number, record in enumerate(report["results"], 1):
        checkpoint("verifying results", number, len(report["results"]))
        name = record["statement"]
        statement = _paper.load(name) if name in _paper.NAMES else own.get(name)
        findings += confirmations(number, record, statement, recompute=recompute, time_limit=time_limit)
    return findings


def on_the_whole(report: Json) -> Iterator[Confirmation]:
    if report.get("sha256") != digest(report):
        yield Confirmation("the report", refuted="its content does not match its SHA-256 digest")
    for record in report["errors"]:
        yield Confirmation(f"{record['statement']} {parameter_text(record)}", unconfirmed="it crashed, with no verdict")


def subject_of(number: int, record: Json) -> str:
    label = parameter_text(record)
    return f"result {number}, {record['statement']} {label if len(label) <= 200 else label[:200] + '…'}"


def confirmations(
    number: int, record: Json, statement: Statement | None, *, recompute: bool, time_limit: float | None
) -> list[Confirmation]:
    subject, claims = subject_of(number, record), record["claims"]
    if record["verdict"] != overall(claim["verdict"] for claim in claims):
        return [Confirmation(subject, refuted="its verdict is not its claims'")]
    if [claim["name"] for claim in claims] == [HUNT] and record["verdict"] not in (Verdict.HOLDS, Verdict.FAILS):
        return [Confirmation(subject, unconfirmed="a sample has no evidence")]
    if statement is None:
        reason = "this is none of the paper's statements; name the file that declares it"
        return [Confirmation(f"{subject}, {claim['name']}", unconfirmed=reason) for claim in claims]

    def replayed(*, guess: bool) -> list[Confirmation]:
        replay = Replay(record, subject, recompute=recompute)
        try:
            left = _replay(statement, record, replay, time_limit, guess=guess)
        except Refuted as complaint:
            return [*replay.findings, Confirmation(subject, refuted=str(complaint))]
        except (Stop, Unavailable, LimitExceeded) as reason:
            left = [str(reason)]
        except MALFORMED as error:
            return [*replay.findings, Confirmation(subject, refuted=f"it is no case of the statement: {error}")]
        return replay.findings + [Confirmation(subject, unconfirmed=reason) for reason in left]

    findings = replayed(guess=False)
    # Revision 1 records neither the method that was asked for, nor whether a second net was the user's.
    if "revision" not in record and any(each.refuted for each in findings):
        guessed = replayed(guess=True)
        if not any(each.refuted for each in guessed):
            return [*guessed, Confirmation(subject, unconfirmed="its method and its nets are taken as they are stated")]
    return findings


class _Absent:
    """Stands in for a function, or another object of the user's, and stops whatever uses it."""

    def _stop(self, *_: Any, **named: Any) -> NoReturn:
        raise Unavailable("it was computed with a function or an object of the user's, which a report does not hold")

    def __bool__(self) -> bool:
        return True

    __call__ = __getattr__ = __getitem__ = __iter__ = __len__ = __contains__ = _stop


def _replay(statement: Statement, record: Json, replay: Replay, time_limit: float | None, *, guess: bool) -> list[str]:
    """Run the declaration on the record's arguments, compare its label and nets, and return what is left open."""
    label, first, left = record["parameters"], record["claims"][0], []
    replay.stop_at_a_limit()
    nets = {name: net_of(described) for name, described in record["nets"].items()}
    method = first["figures"].get("method", "enumeration") if guess else record.get("method")
    expect(record.get("method", "auto") in ("auto", *statement.methods), "the statement has no such method")
    settings = {"method": method} if method in statement.methods and "method" in statement._own else {}
    given = None if record.get("given") is None else _values(record["given"])
    if replay.revision == 1 and first["name"] == HYPOTHESES and not nets and _is_bad_usage(statement, record):
        raise Stop("the report gives a verdict on a command that had no case to check")

    try:
        if statement.net_parameter and not nets:  # The net could not be built.
            options = {name: value for name, value in _values(label).items() if name in statement.options}
            statement._run(replay, options if given is None else given, None, time_limit, settings)
        else:
            with replay._running(time_limit, in_grid=True):
                statement._apply(replay, _arguments(statement, label, nets, guess=guess) | settings)
        if replay.cut_short:
            return []
        replay.finish()
    except (Stop, Unavailable) as reason:
        left.append(str(reason))

    chosen = {} if given is None else statement._chosen(given)
    expect(set(given or ()) <= set(statement.options), "it was given an option that the statement does not take")
    taken = {name: json_value(chosen[name]) for name in chosen if name in statement._own}
    expect(all(label.get(name, value) == value for name, value in taken.items()), "its options give other parameters")
    if given is not None and statement.net_parameter and nets:
        expect(statement._build(chosen) == nets[net_label(statement.net_parameter)], "its options give another net")
    own = json_value(chosen | replay._parameters())
    differing = [name for name in own | label if own.get(name) != label.get(name)]
    if replay.revision == 1:  # It names the options as they were typed, and the second net not at all.
        described = [pair for net in record["nets"].values() for pair in net.items()]
        unchecked = [name for name in differing if name not in own and (name, label[name]) not in described]
        left += [f"its {', '.join(unchecked)}, which the claims do not use"] if unchecked and nets else []
        differing = [name for name in differing if name in own and name in label]
    expect(not differing, f"the case that it holds does not have the stated {', '.join(differing)}")
    expect(replay.nets == nets or (left and replay.nets.items() <= nets.items()), "its nets are not the statement's")
    return left


def _values(values: Json) -> Json:
    return {name: python_value(value) for name, value in values.items()}


def _is_bad_usage(statement: Statement, record: Json) -> bool:
    lost_its_net = statement.net_parameter and "b" not in record["parameters"]
    return bool(lost_its_net or record["claims"][0]["text"].startswith(("method must be", "nodes must", "digits must")))


def _arguments(statement: Statement, label: Json, nets: Json, *, guess: bool) -> Json:
    arguments = {
        name: value for name, value in _values(label).items() if name in statement._own and name not in SETTINGS
    }
    for name, parameter in statement._own.items():
        if is_net(parameter) and (name == statement.net_parameter or label.get(name) == YOURS or guess):
            arguments[name] = nets.get(net_label(name))
        elif label.get(name) == YOURS:
            arguments[name] = _Absent()
    return arguments
