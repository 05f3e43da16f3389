"""Both ways: every report that we write verifies, and no edit that changes its meaning is confirmed."""

import copy
import inspect
import json
from functools import cache

import pytest
from example_results import FAILURES, SMALL, SOUND, P
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, any_nets, edited

import exactnet as en
import proofs_check as pc
from proofs_check._paper import load
from proofs_check._reporting.report import save_records
from proofs_check.toolkit import Comparison, ForAll, statement
from proofs_check.toolkit._results import net_of, python_value

SAMPLES = ROOT / "tests" / "proofs_check" / "samples"
CALLS = SOUND | {name: call for name, (call, _) in FAILURES.items()}
CALLS["from options"] = lambda: pc.lemma2.run({"b": 3, "m": 3, "seed": 2})
CALLS["no such net"] = lambda: pc.lemma4.run({"b": 3, "beta": 2, "g": 2})


@cache
def record(name):
    return json.loads(json.dumps(CALLS[name]().to_json()))


@pytest.fixture
def verify(tmp_path):
    def findings(*records, **options):
        save_records(records, tmp_path / "report.json")
        return pc.verify_report(tmp_path / "report.json", **options)

    return findings


def in_full(findings):
    return bool(findings) and all(each.confirmed and not (each.refuted or each.unconfirmed) for each in findings)


def refuted(findings):
    return "; ".join(each.refuted for each in findings if each.refuted)


@pytest.mark.parametrize("name", CALLS)
def test_what_we_write_verifies(name, verify):
    assert not refuted(verify(record(name))) and in_full(verify(record(name), recompute=True))


@given(
    any_nets(bases=(2, 3, 5), max_s=2, max_n=4, max_m=3), st.integers(0, 6), st.sampled_from(["auto", "search", "rank"])
)
def test_reports_on_any_net_verify(verify, net, bound, method):
    square = net.truncate(m=min(net.n, net.m), n=min(net.n, net.m))
    results = [
        pc.lemma1(square, g=1, nrt_bound=bound, method=method),
        pc.lemma2(net, alpha=2),
        pc.lemma3(net, alpha=2, t=bound),
    ]
    results += [
        pc.t_values(net),
        pc.skriganov_count(net),
        pc.lemma4.run({"g": 1}, net),
        pc.lemma4(square, g=1, time_limit=0),
    ]
    assert not refuted(verify(*(result.to_json() for result in results)))
    assert in_full(verify(*(result.to_json() for result in results[:-1]), recompute=True))


@given(
    st.sampled_from([pc.lemma1, pc.lemma2, pc.lemma3, pc.lemma4, pc.t_values, pc.skriganov_count, pc.tail_sums]),
    st.dictionaries(st.sampled_from(["s", "beta", "g", "w", "m", "seed"]), st.integers(1, 2)),
    st.sampled_from([{}, {"b": 2}, {"b": 7}]),
)
def test_reports_from_any_options_verify(verify, declared, options, base):
    given = {name: value for name, value in (options | base).items() if name in declared.options}
    assert in_full(verify(declared.run(given).to_json(), recompute=True))


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in (
            list(value)
            if isinstance(value, dict)
            else sorted({0, len(value) - 1} & set(range(len(value))))
            if len(value) > 16
            else range(len(value))
        ):
            yield from places(value[key], (*path, key))


def other_values(value):
    """Near misses, and values of the wrong type. `...` deletes."""
    near = []
    if isinstance(value, int):
        near = [value + 1, value - 1]
    elif value in list(pc.Verdict):
        near = list(pc.Verdict)
    elif isinstance(value, str):
        near = [f"{value}1", value[:-1]]
    return [each for each in (*near, ..., None, "x", {}) if each != value]


def with_edit(original, path, value):
    """The forger also sets the record's verdict to that of its claims."""
    changed = place = copy.deepcopy(original)
    for step in path[:-1]:
        place = place[step]
    if value is ...:
        del place[path[-1]]
    else:
        place[path[-1]] = value
    verdicts = (
        [claim.get("verdict") for claim in changed["claims"] if claim]
        if path[0] == "claims" and path[1:] and value != "x"
        else []
    )
    return changed | (
        {"verdict": max(verdicts, key=list(pc.Verdict).index)}
        if verdicts and all(v in list(pc.Verdict) for v in verdicts)
        else {}
    )


def keeps_the_meaning(original, path, value):
    """How a finding was reached is not what it says, and neither is a key that holds nothing."""
    was = original
    for step in path:
        was = was[step]
    is_empty = value is ... and (was is None or (path[-1] == "instances" and not was))
    return is_empty or path[0] in ("method", "given", "revision") or (path[-1] == "certificate" and value is ...)


def is_true(changed):
    """Another range or another net may come to the same findings."""
    declared, label = load(changed["statement"]), changed["parameters"]
    arguments = {name: python_value(label[name]) for name in label if name in inspect.signature(declared).parameters}
    nets = {name: net_of(described) for name, described in changed["nets"].items()}
    arguments |= {
        name: nets[key] for name, key in (("net", "P"), ("q", "Q")) if name == declared.net_parameter or name in label
    }
    claims = (declared(**arguments).to_json()["claims"], changed["claims"])
    return (
        len({str([(claim["verdict"], claim["figures"] | {"method": None}) for claim in each]) for each in claims}) == 1
    )


def check_edit(verify, original, path, value):
    if path and not keeps_the_meaning(original, path, value):
        try:
            changed = with_edit(original, path, value)
            assert not in_full(verify(changed, recompute=True)) or (
                path[0] in ("parameters", "nets") and is_true(changed)
            )
        except en.InvalidInput as error:
            assert "malformed" in str(error)


@settings(max_examples=5 * settings().max_examples)
@given(st.sampled_from(list(CALLS)), st.data())
def test_no_edit_is_confirmed(verify, name, data):
    original = place = record(name)
    path = data.draw(st.sampled_from(list(places(original))))
    for step in path:
        place = place[step]
    check_edit(verify, original, path, data.draw(st.sampled_from(other_values(place))))


@pytest.mark.parametrize(
    "name, path, value, complaint",
    [
        ("lemma4", "verdict", "fails", "its verdict is not its claims'"),
        ("lemma4", "parameters.g", 1, "should be"),
        ("lemma4", "parameters.b", 7, "the stated b"),
        ("lemma4", "parameters.alpha", 9, "the stated alpha"),
        ("lemma4", "nets.Q.nodes.0", 2, "its nets are not"),
        ("lemma4", "claims.0.verdict", "observed", "can only be holds or fails or undecided"),
        ("lemma4", "claims.0.instances", 0, "holds on no instance"),
        ("lemma4", "claims.0.evidence.word.0", "0", "not a non-zero word"),
        ("lemma4", "claims.0.evidence.word.0", str(5**4 + 37), "not a non-zero word"),
        ("lemma4", "claims.0.evidence.certificate.0.1.0", 2, "its certificate is false"),
        ("lemma4", "claims.1.figures.lower", 6, "exceeds the weight of its own word"),
        ("lemma4", "claims.1.figures.bound", 4, "its figures should be"),
        ("lemma4", "claims.1.text", "μ_2 = 6 ≥ 5", "its text should be"),
        ("lemma4", "claims.2", ..., "it lacks the claim duals"),
        ("lemma4, a repeated node", "claims.3", ..., "it lacks the claim construction"),
        ("lemma4, a wrong order", "claims.2.evidence.word", ["0"] * 4, "the two duals agree"),
        ("lemma4, a wrong order", "claims.2.verdict", "not-applicable", "its verdict should be"),
        ("lemma2", "parameters.t_prime", 0, "the stated t_prime"),
        ("lemma3, an unmet hypothesis", "parameters.alpha", 2, "the hypotheses are met"),
        ("lemma3", "parameters.alpha", 3, "a hypothesis is unmet"),
        ("from options", "given.seed", 3, "its options give another net"),
        ("no such net", "given.b", 5, "the hypotheses are met"),
        ("proposition1", "claims.2.evidence.k.0", "13", "at distance 3"),
        ("proposition1", "claims.2.evidence.coefficients.0", "1/16385", "its evidence should be"),
        ("proposition1, by spans", "claims.0.evidence.k.0", str(17**9 + 17**8 + 17**7 + 17**6), "outside the range"),
        ("interpolation", "claims.0.evidence.k", 1, "the claim is true at its counterexample"),
        ("interpolation", "claims.0.verdict", "holds", "has a counterexample, but does not fail"),
        ("hermitian", "claims.0.verdict", "fails", "fails without a counterexample"),
        ("necessity", "claims.0.evidence", None, "holds without a term"),
        ("necessity", "claims.0.evidence.k.0", "1", "not two dual words"),
        ("tail-sums", "claims.0.evidence.left", "1", "a side has another value"),
        ("theorem1", "claims.3.evidence.right", "1", "a side has another value"),
        ("theorem1", "claims.3.verdict", "fails", "does not fit the two numbers"),
        ("theorem1", "claims.0.figures.squared_error", "1/2", "its figures should be"),
    ],
)
def test_evidence_alone_refutes_an_edit_and_names_the_cause(verify, name, path, value, complaint):
    steps = tuple(int(step) if step.isdigit() else step for step in path.split("."))
    assert complaint in refuted(verify(with_edit(record(name), steps, value)))


def test_a_false_lower_bound_without_a_certificate_needs_recompute(verify):
    net = edited(SMALL, (0, 1), SMALL.entries[0, 2] * 2 % 5)  # Two rows are dependent, but these three are too.
    forged = pc.lemma4(net, g=2).to_json()
    (word,) = next(k for k in en.DualNet(net) if en.hamming_weight(k, b=5) == 3)
    claim = copy.deepcopy(record("lemma4")["claims"][0])
    claim["text"] = claim["text"].replace(claim["evidence"]["word"][0], str(word))
    claim["evidence"] = {"kind": "dual-word", "net": "P", "word": [str(word)], "alpha": None, "weight": 3}
    forged = with_edit(forged, ("claims", 0), claim)
    assert not refuted(verify(forged)) and "less than 3" in verify(forged)[0].unconfirmed
    assert "a dual word weighs 2" in refuted(verify(forged, recompute=True))


def test_a_false_minimum_beyond_a_certificate_is_refuted(verify):
    net = en.chen_skriganov(b=11, s=2, g=2, w=3)  # The certificate proves 3, and any seven rows are dependent.
    honest = pc.lemma1(net).to_json()
    heavy = next(k for k in en.DualNet(net) if en.hamming_weight(k, b=11) == 7)
    claim = copy.deepcopy(honest["claims"][0])
    claim["evidence"] |= {"word": list(map(str, heavy)), "weight": 7}
    claim["figures"] |= {"lower": 7, "upper": 7, "value": 7, "slack": 4}
    assert in_full(verify(honest)) and "below its lower bound" in refuted(
        verify(with_edit(honest, ("claims", 0), claim))
    )


def test_a_limit_ends_a_replay_and_confirms_nothing(verify):
    (finding,) = verify(pc.hermitian(b=2, alpha=2, time_limit=0).to_json())
    assert "ended at a limit" in finding.unconfirmed
    assert any("time limit" in each.unconfirmed for each in verify(record("decay"), time_limit=0))
    forged = with_edit(pc.hermitian(b=2, alpha=2, time_limit=0).to_json(), ("claims", 0, "verdict"), "holds")
    assert "only leave a case undecided" in refuted(verify(forged))


@statement(cases="limit=9")
def cubes(case, net, *, limit: int):
    case.claim(
        ForAll("small", "the cube is small", ({"k": k} for k in range(5)), lambda k: k**3 < limit),
        Comparison("size", "the points", lambda: net.size, "==", 17**4),
    )


def test_a_users_claims_are_confirmed_only_with_their_declaration(verify):
    failed, held = (cubes(P, limit=limit).to_json() for limit in (9, 99))
    assert [bool(each.unconfirmed) for each in verify(failed)] == [True, True]
    assert [bool(each.unconfirmed) for each in verify(failed, held, statements=[cubes])] == [False, True, True, True]
    assert in_full(verify(failed, held, statements=[cubes], recompute=True))
    for k in (2, 7):  # The first is no counterexample, and the second is outside the range.
        assert refuted(verify(with_edit(failed, ("claims", 0, "evidence", "instance", "k"), k), statements=[cubes]))


@pytest.mark.parametrize("name", ["report_schema_1.json", "report_revision_1.json"])
def test_the_reports_of_revision_1_verify(name):
    findings = pc.verify_report(SAMPLES / name)
    assert not refuted(findings) and any(each.confirmed for each in findings)


def test_a_verdict_of_revision_1_that_was_not_earned_is_not_confirmed(verify):
    results = json.loads((SAMPLES / "report_revision_1.json").read_text())["results"]
    unearned = [
        each
        for each in results
        if each["parameters"] in ({"b": 11, "r": 2, "digits": 1}, {"alpha": 12, "beta": 24, "digits": 12})
        or (each["statement"] == "necessity" and "matrices" in each["nets"]["P"])
    ]
    assert [each["verdict"] for each in unearned] == ["holds"] * 3
    assert all(each.unconfirmed and not each.confirmed for each in verify(*unearned, recompute=True))


def test_a_report_may_be_reformatted_but_not_cut_or_edited(tmp_path):
    path, saved = tmp_path / "report.json", (SAMPLES / "report_schema_1.json").read_text()
    path.write_text(json.dumps(json.loads(saved), indent=2, ensure_ascii=False), encoding="utf-16")
    assert not refuted(pc.verify_report(path))
    path.write_text(saved.replace("[search]", "[rank]"))
    assert "SHA-256" in refuted(pc.verify_report(path))
    path.write_text(saved[:500])
    with pytest.raises(ValueError, match="cut short"):
        pc.verify_report(path)


@pytest.mark.parametrize(
    "declared, given, change, complaint",
    [
        (pc.lemma4, {"b": 5}, {"m": 1000}, "an option that the statement does not take"),
        (pc.hermitian, {"b": 2, "alpha": 2, "digits": 1}, {"s": 1000}, "an option that the statement does not take"),
        (pc.tail_sums, {"b": 2, "digits": 3}, {"digits": 999}, "its options give other parameters"),
    ],
)
def test_a_label_cannot_be_forged_through_the_options(verify, declared, given, change, complaint):
    honest = declared.run(given).to_json()
    assert complaint in refuted(verify(honest | {key: honest[key] | change for key in ("given", "parameters")}))


def test_a_record_cannot_pass_for_an_older_one(verify):
    older = {key: value for key, value in record("theorem1").items() if key not in ("revision", "method", "given")}
    for forged in (record("theorem1") | {"revision": 1}, older):
        with pytest.raises(en.InvalidInput, match="malformed"):
            verify(forged)
    older["claims"] = [{key: claim[key] for key in claim if key != "instances"} for claim in older["claims"]]
    assert "revision 1 has no claim hamming" in refuted(verify(older))
    assert "no such method" in refuted(verify(record("lemma4") | {"method": "trust"}))


def test_an_empty_range_edited_to_hold_is_refuted(verify):
    for result in (pc.base_case(b=11, digits=1), pc.interpolation(alpha=12, beta=24, digits=12)):
        forged = with_edit(
            with_edit(result.to_json(), ("claims", 0, "instances"), 1), ("claims", 0, "verdict"), "holds"
        )
        assert "its verdict should be 'not-applicable'" in refuted(verify(forged))


@statement
def weighed(case, *, weight=abs, table={1: 2}):  # noqa: B006
    case.claim(Comparison("weight", "the weight", weight(-1), "<", table[1]))


def test_objects_that_a_report_cannot_hold_are_never_refuted(verify):
    assert in_full(verify(weighed().to_json(), statements=[weighed]))
    for result in (weighed(weight=lambda k: 7), weighed(table={1: 0})):
        (finding,) = verify(result.to_json(), statements=[weighed])
        assert result.verdict == "fails" and "an object of the user's" in finding.unconfirmed
