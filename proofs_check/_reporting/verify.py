"""Verification of a saved report. What must be claimed, and how, comes from the declarations and not from it."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from exactnet import LimitExceeded, Undecided
from exactnet._support.clock import checkpoint, deadline
from exactnet._support.files import FilePath

from .. import _paper
from ..toolkit import Statement, Support, expect
from ..toolkit._every_net import EVERY_NET, Listing
from ..toolkit._kinds import NO_EVIDENCE, Refuted
from ..toolkit._parameters import is_net
from ..toolkit._results import HUNT, HYPOTHESES, Json, Verdict, json_value, net_of, overall, parameter_text
from ..toolkit._statement import SETTINGS, YOURS, net_label
from ..toolkit._supply import BrokenBuilder
from .labels import differing, given_options, tie, values_of
from .replay import MALFORMED, Confirmation, Replay, Stop
from .report import digest, read_report

_LONGEST_LABEL = 200  # Characters.
_UNDECLARED = "this is none of the paper's statements; name the file that declares it"
_NOT_HELD = "it was computed with a function or an object of the user's, which a report does not hold"


def verify_report(
    path: FilePath, *, statements: Iterable[Statement] = (), recompute: bool = False, time_limit: float | None = None
) -> list[Confirmation]:
    """Check a report against the statements' declarations and the evidence that it holds.

    Hypotheses, bounds and the sides of comparisons are computed again. Witnesses, counterexamples and certificates are
    tested by the definitions. A claim is confirmed only if every part of its case's label is accounted for, and the
    claims that it needs are confirmed. The report is sound if nothing is `refuted`, and proven if nothing is
    `unconfirmed`.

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
    return f"result {number}, {record['statement']} {label[:_LONGEST_LABEL]}{'…' * (len(label) > _LONGEST_LABEL)}"


def confirmations(
    number: int, record: Json, statement: Statement | None, *, recompute: bool, time_limit: float | None
) -> list[Confirmation]:
    subject, claims = subject_of(number, record), record["claims"]
    if record["verdict"] != overall(claim["verdict"] for claim in claims):
        return [Confirmation(subject, refuted="its verdict is not its claims'")]
    if [claim["name"] for claim in claims] == [HUNT] and record["verdict"] not in (Verdict.HOLDS, Verdict.FAILS):
        return [Confirmation(subject, unconfirmed="a sample has no evidence")]
    if statement is None or _lacks_an_argument(statement, record["parameters"]):
        reason = _NOT_HELD if statement else _UNDECLARED
        return [Confirmation(f"{subject}, {claim['name']}", unconfirmed=reason) for claim in claims]

    def replayed(*, guess: bool) -> list[Confirmation]:
        replay = Replay(record, subject, recompute=recompute)
        try:
            _replay(statement, record, replay, time_limit, guess=guess)
            return replay.findings
        except Refuted as complaint:
            last = Confirmation(subject, refuted=str(complaint))
        except (Stop, LimitExceeded, Undecided, BrokenBuilder) as reason:
            last = Confirmation(subject, unconfirmed=str(reason))
        except MALFORMED as error:
            last = Confirmation(subject, refuted=f"it is no case of the statement: {error}")
        untied = "that it is about the case that the label names"
        doubted = [
            replace(each, confirmed="", unconfirmed=each.unconfirmed or untied) if each.confirmed else each
            for each in replay.findings
        ]
        return [*doubted, last]

    findings = replayed(guess=False)
    # Revision 1 records neither the method that was asked for, nor whether a second net was the user's.
    if "revision" not in record and any(each.refuted for each in findings):
        guessed = replayed(guess=True)
        if not any(each.refuted for each in guessed):
            return [*guessed, Confirmation(subject, unconfirmed="its method and its nets are taken as they are stated")]
    return findings


def _lacks_an_argument(statement: Statement, label: Json) -> bool:
    return any(label.get(name) == YOURS and not is_net(parameter) for name, parameter in statement._own.items())


def _replay(statement: Statement, record: Json, replay: Replay, time_limit: float | None, *, guess: bool) -> None:
    """Run the declaration on the record's arguments. If this raises, the record is not tied to its label."""
    first, last, given = record["claims"][0], record["claims"][-1], given_options(statement, record)
    replay.stop_at_a_limit()
    nets = {name: net_of(described) for name, described in record["nets"].items()}
    method = first["figures"].get("method", "enumeration") if guess else record.get("method")
    expect(record.get("method", "auto") in ("auto", *statement.methods), "the statement has no such method")
    settings = {"method": method} if method in statement.methods and "method" in statement._own else {}
    if replay.revision == 1 and first["name"] == HYPOTHESES and not nets and _is_bad_usage(statement, record):
        raise Stop("the report gives a verdict on a command that had no case to check")

    with deadline(time_limit):
        listed = (
            last["name"] == EVERY_NET and replay.revision >= 3 and given is not None and statement._lists_nets(given)
        )
        if listed and last["verdict"] != Verdict.FAILS:
            return _replay_every_net(statement, record, replay, settings)
    failure = replay.stated.pop() if listed else None
    _run_declaration(statement, record, replay, nets, settings, time_limit, guess=guess)
    with deadline(time_limit):
        tie(statement, record, replay, nets, listed=listed)
        if failure and given is not None:
            own = statement._every_net_failure(given, (failure.evidence or {})["position"], nets)
            expect(own, "another net stands at that place in the list")
            failing = [claim["name"] for claim in record["claims"][:-1] if claim["verdict"] == Verdict.FAILS]
            expect(failing, "no claim fails on its net")
            if not replay.is_whole:
                raise Stop("that a claim fails on its net")
            replay.check(failure, Support(own, "the net stands at that place in the list"), failing)


def _run_declaration(
    statement: Statement, record: Json, replay: Replay, nets: Json, settings: Json, limit: float | None, *, guess: bool
) -> None:
    label, given = record["parameters"], given_options(statement, record)
    try:
        if statement.net_parameter and not nets:  # The net could not be built.
            options = {name: value for name, value in values_of(label).items() if name in statement.options}
            begun = statement._run(replay, options if given is None else given, None, limit, settings)
            expect(not isinstance(begun, Listing), "its options describe a list of nets, on which it has no claim")
        else:
            with replay._running(limit, in_grid=True):
                arguments = _arguments(statement, label, nets, guess=guess)
                statement._apply(replay, arguments | settings, built=given is not None)
        replay.finish()
    except Stop as reason:
        replay.leave(str(reason))


def _replay_every_net(statement: Statement, record: Json, replay: Replay, settings: Json) -> None:
    """No evidence shows that a list has no counterexample, so only testing all of it again confirms anything."""
    if record["verdict"] == Verdict.UNDECIDED:
        raise Stop("the run left some nets undecided, so it claims nothing")
    if not replay.recompute:
        raise Stop(f"that every net passes: {NO_EVIDENCE}")
    own = statement.run(given_options(statement, record) or {}, **settings)
    if own.verdict == Verdict.UNDECIDED:
        raise Stop(f"testing the nets again is undecided: {own.claims[-1].text}")
    expect(own.verdict == record["verdict"], f"testing the nets again gives {own.verdict}: {own.claims[-1].text}")
    false = differing(json_value(own.parameters), record["parameters"])
    expect(not false, f"its options do not give the stated {', '.join(false)}")
    expect(not record["nets"], "its nets are not the statement's")
    for claim in own.claims:
        replay.check(replay.next(claim.name), Support(claim, "testing every net again gives the same"))
    replay.finish()


def _is_bad_usage(statement: Statement, record: Json) -> bool:
    lost_its_net = statement.net_parameter and "b" not in record["parameters"]
    return bool(lost_its_net or record["claims"][0]["text"].startswith(("method must be", "nodes must", "digits must")))


def _arguments(statement: Statement, label: Json, nets: Json, *, guess: bool) -> Json:
    arguments = {
        name: value for name, value in values_of(label).items() if name in statement._own and name not in SETTINGS
    }
    for name, parameter in statement._own.items():
        if is_net(parameter) and (name in statement.net_parameters or label.get(name) == YOURS or guess):
            arguments[name] = nets.get(net_label(name))
    return arguments
