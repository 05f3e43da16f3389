"""No claim is confirmed unless its label is accounted for and what it needs is confirmed, in any revision."""

import json
from functools import cache
from pathlib import Path

import pytest
import sympy
from hypothesis import example, given, settings
from hypothesis import strategies as st

import exactnet as en
import proofs_check as pc
from proofs_check._reporting.report import _require_result
from proofs_check._reporting.verify import confirmations
from proofs_check.toolkit import Comparison, ForAll, Formula, Observation, TValueAtMost, WeightAtLeast, statement
from proofs_check.toolkit._results import python_value

SAMPLES = Path(__file__).parent / "samples"
CHORD = Formula("", lambda b: 2 * sympy.sin(sympy.pi / b))
NEAR_1 = Formula("", lambda b: (sympy.sqrt(b) + 10**30) * sympy.log(b) / sympy.log(b**2) - 10**30 / sympy.Integer(2))


@statement(cases="b=2,5")
def irrational(case, *, b: int):
    case.claim(
        Comparison("chord", "the chord", CHORD(b=b), "<", 3),
        Comparison("deferred", "the chord", lambda: CHORD(b=b), ">", 0),
        Comparison("cancelled", "half a root", NEAR_1(b=b), "<", 2),
        ForAll("small", "k < 4", range(b), lambda k: k < 4),
    )


def verified(declared, record, *, recompute=True):
    record = json.loads(json.dumps(record))
    _require_result("the result", record)
    return confirmations(1, record, declared, recompute=recompute, time_limit=None)


def confirmed(findings):
    return [each.subject.rpartition(", ")[2] for each in findings if each.confirmed]


def in_full(findings):
    return all(each.confirmed and not (each.refuted or each.unconfirmed) for each in findings)


@pytest.mark.parametrize("name", ["1_from_options", "2_from_options", "2_theorem", "2_irrational"])
def test_what_the_releases_wrote_is_confirmed(name):
    findings = pc.verify_report(SAMPLES / f"revision_{name}.json", statements=[irrational], recompute=True)
    assert findings and in_full(findings)


@pytest.mark.parametrize(
    "name, reason",
    [("false_label", "stated b, s"), ("repeated_nodes", "stated nodes"), ("rev1_reproducing_s50", "for its s")],
)
def test_nothing_is_confirmed_under_a_false_label(name, reason):
    findings = pc.verify_report(SAMPLES / f"edited_{name}.json")
    assert not confirmed(findings) and reason in findings[-1].refuted + findings[-1].unconfirmed


def test_a_claim_that_was_worded_by_earlier_ones_needs_them():
    found = confirmed(pc.verify_report(SAMPLES / "edited_main_part.json"))
    assert "count" in found and "main-part" not in found


@statement
def dependent(case):
    case.claim(ForAll("trusted", "", range(3), lambda k: (k, "<", 3)), Observation("free", ""))
    case.claim(Observation("direct", "", needs=["trusted"]))
    case.claim(Observation("worded", case.claims[0].verdict.value))


def test_what_a_claim_needs_must_be_confirmed():
    assert confirmed(verified(dependent, dependent().to_json(), recompute=False)) == ["free"]
    assert in_full(verified(dependent, dependent().to_json()))


def test_an_older_revision_does_not_hide_a_later_claim_that_fails():
    @statement
    def growing(case, *, n: int):
        case.claim(Comparison("first", "", n, ">", 0))
        case.since_revision(3)
        case.claim(Comparison("later", "", n, "<", 5))

    for n in (1, 9):
        record = growing(n=n).to_json()
        older = record | {"revision": 2, "verdict": "holds", "claims": record["claims"][:1]}
        assert in_full(verified(growing, older)) == (n < 5)


@statement(cases="b=2 s=2 m=2 t=0 most=0", nets=en.all_nets)
def every(case, net, *, most: int):
    case.claim(Comparison("corner", "the first entry of the last row", net.entries[-1, -1, 0], "<=", most))


def shifts(*, m: int):
    return en.all_digital_shifts(en.hammersley(b=2, m=m))


@statement(cases="m=1", nets=shifts)
def shifted(case, net):
    case.claim(Comparison("origin", "the first point", sum(net.point(0)), "==", 0))


@statement(cases="b=4 s=2 m=2 seed=0")
def minima(case, net):
    case.claim(TValueAtMost("t", net, 1, 2), WeightAtLeast("weight", net, None, 1))


RUNS = [
    (pc.lemma4, {"b": 5, "seed": 1}),
    (pc.t_values, {"b": 5, "nodes": (3, 0, 4, 1)}),
    (pc.lemma3, {"m": 2, "seed": 2}),
    (pc.lemma4, {"b": 3, "beta": 2, "g": 2}),
    (pc.recursion, {"b": 2, "alpha": 2, "digits": 1}),
    (pc.tail_sums, {"b": 2, "digits": 3}),
    (every, {"b": 2, "s": 2, "m": 2, "t": 0, "most": 0}),
    (every, {"b": 2, "s": 2, "m": 2, "t": 0, "most": 1}),
    (shifted, {"m": 1}),
    (minima, {"b": 9, "s": 2, "m": 2, "seed": 0}),
]


@cache
def honest(index):
    declared, options = RUNS[index]
    return json.loads(json.dumps(declared.run(options).to_json()))


@pytest.mark.parametrize("index", range(len(RUNS)))
def test_an_honest_record_is_confirmed(index):
    assert in_full(verified(RUNS[index][0], honest(index)))


def in_revision(record, revision):
    if revision > 1:
        return record | {"revision": revision}
    claims = [{key: claim[key] for key in claim if key != "instances"} for claim in record["claims"]]
    return {key: record[key] for key in record if key not in ("revision", "method", "given")} | {"claims": claims}


def is_honest(declared, record, original):
    """Whether a run comes to the same nets and verdict under a label that says no less."""
    label = record["parameters"]
    edited = {name: value for name, value in label.items() if original["parameters"].get(name) != value}
    for options in (record.get("given") or {}, original["given"] | edited, label, label | {"beta": None}):
        taken = {name: python_value(options[name]) for name in declared.options if options.get(name) is not None}
        try:
            own = json.loads(json.dumps(declared.run(taken).to_json()))
        except en.ExactnetError:
            continue
        same_label = all(json.dumps(own["parameters"].get(name, "absent")) == json.dumps(label[name]) for name in label)
        if same_label and (own["nets"], own["verdict"]) == (record["nets"], record["verdict"]):
            return True
    return False


EDITS = st.tuples(
    st.sampled_from([["parameters"], ["given"], ["parameters", "given"]]),
    st.sampled_from(["b", "s", "m", "w", "g", "t", "alpha", "beta", "seed", "nodes", "digits", "most", "other"]),
    st.sampled_from([0, 1, 2, 3, True, None, "yours", [0, 0, 0, 0], ..., 10**12]),
)


@settings(max_examples=3 * settings().max_examples)
@given(st.integers(0, len(RUNS) - 1), st.lists(EDITS, max_size=2), st.sampled_from([1, 2, 3]), st.booleans())
@example(0, [(["parameters"], "alpha", 0)], 1, False)
def test_no_claim_is_confirmed_under_an_edited_label(index, edits, revision, has_options):
    declared, original = RUNS[index][0], honest(index)
    record = dict(original)
    for parts, name, value in edits:
        for part in parts:
            record[part] = {key: each for key, each in (record[part] | {name: value}).items() if each is not ...}
    record = in_revision(record if has_options else record | {"given": None}, revision)
    with en.limits(max_seconds=0.5, max_megabytes=50):
        findings = confirmations(1, record, declared, recompute=index == 7, time_limit=2)
    says_no_more = all(
        json.dumps(value) == json.dumps(original["parameters"].get(name, "absent"))
        for name, value in record["parameters"].items()
    )
    assert not confirmed(findings) or says_no_more or is_honest(declared, record, original)
    assert not (confirmed(findings) and record["parameters"].get("alpha") == 0)


def test_a_record_on_every_net_is_tied_to_its_list():
    failed, held = honest(6), honest(7)
    assert (failed["verdict"], held["verdict"]) == ("fails", "holds")
    assert in_full(verified(every, failed, recompute=False)) and not confirmed(verified(every, held, recompute=False))
    last = failed["claims"][-1]
    moved = last | {"evidence": last["evidence"] | {"position": last["evidence"]["position"] + 1}}
    passing = every(
        next(net for net in en.all_nets(b=2, s=2, m=2, t=0) if not net.entries[-1, -1, 0]), most=0
    ).to_json()
    no_claim = statement(lambda case: None)().to_json()
    spared = {key: no_claim[key] for key in ("verdict", "claims", "nets")}
    forgeries = [
        failed | {"claims": [*failed["claims"][:-1], moved]},
        failed | {"claims": [*passing["claims"], last], "nets": passing["nets"]},
        failed | {"claims": passing["claims"], "nets": passing["nets"], "verdict": "holds"},
        held | {key: failed[key] for key in ("parameters", "given")},
        held | {"parameters": held["parameters"] | {"m": 9}},
        failed | spared,
        failed | spared | {"revision": 2},
    ]
    for forged in forgeries:
        findings = verified(every, forged)
        assert not confirmed(findings) and findings[-1].refuted


def test_a_statement_may_build_its_nets_itself():
    @statement
    def builds(case, *, m: int):
        case.claim(*(TValueAtMost(f"s{s}", en.sobol(s=s, m=m), 1, s - 2) for s in (2, 3)))

    record = builds.run({"m": 3}).to_json()
    assert in_full(verified(builds, record))
    assert not confirmed(verified(builds, record | {"nets": builds(m=2).to_json()["nets"]}))


def test_a_net_keeps_its_field_in_a_report():
    matrices = [[[1, 3], [4, 7]], [[5, 2], [8, 3]]]
    for polynomial in (10, 17):
        record = minima(en.DigitalNet(matrices, b=9, polynomial=polynomial)).to_json()
        assert record["nets"]["P"]["polynomial"] == polynomial and in_full(verified(minima, record))


@statement
def scaled(case, *, factor=1):
    case.claim(Comparison("first", "", 1, "<", 2), ForAll("second", "", [1], lambda k: k * factor < 2))


def test_an_argument_that_the_report_does_not_hold_leaves_all_unconfirmed():
    findings = verified(scaled, scaled(factor=0.5).to_json())
    assert not confirmed(findings) and "of the user's" in findings[-1].unconfirmed
