"""What the statements share: each can fail, with evidence that the definitions confirm, and has its hypotheses."""

import pytest
from example_results import FAILURES, SOUND, P, Q, findings, gsy, refusal, verified

import exactnet as en
import proofs_check as pc
from proofs_check._paper import NAMES, in_order
from proofs_check.toolkit._results import overall


@pytest.mark.parametrize("name", FAILURES)
def test_each_checker_fails_with_a_confirmed_counterexample(name):
    check, claim = FAILURES[name]
    result = check()
    assert result.verdict == result[claim].verdict == "fails"
    finding = verified(result)[claim]
    assert finding.confirmed and not finding.unconfirmed


def test_the_examples_cover_the_paper():
    results = [check() for check in SOUND.values()]
    assert {result.statement for result in results} == set(NAMES) and "fails" not in [each.verdict for each in results]


@pytest.mark.parametrize(
    "check, least",
    [
        (lambda x: pc.lemma2(Q, alpha=x), 2),
        (lambda x: pc.lemma3(P, alpha=x), 2),
        (lambda x: pc.lemma3(P.truncate(n=x), alpha=2), 8),
        (lambda x: pc.lemma5(b=2, alpha=x), 2),
        (lambda x: pc.lemma6(b=2, r=x), 2),
        (lambda x: pc.recursion(b=2, r=x, digits=1), 3),
        (lambda x: pc.proposition1(b=2, alpha=x), 2),
        (lambda x: pc.proposition1(b=2, alpha=2, digits=x), 5),
        (lambda x: pc.corollary1(b=2, alpha=x, s=1), 2),
        (lambda x: pc.corollary1(b=2, alpha=3, s=2, digits=x), 7),
        (lambda x: pc.decay(b=2, alpha=x, digits=1), 2),
        (lambda x: pc.necessity(gsy(5, 1, 2, 2, 1), alpha=x), 2),
        (lambda x: pc.interpolation(alpha=x, beta=3, digits=4), 2),
        (lambda x: pc.interpolation(alpha=3, beta=x, digits=4), 3),
        (lambda x: pc.tail_sums(b=2, alpha=x, n=2), 2),
        (lambda x: pc.skriganov_count(en.sobol(s=x, m=2)), 2),
    ],
)
def test_each_hypothesis_on_both_sides_of_its_edge(check, least):
    (unmet,) = check(least - 1).claims
    assert unmet.name == "hypotheses" and "must" in unmet.text
    assert check(least).verdict in ("holds", "observed")


@pytest.mark.parametrize(
    "statement, given, expected",
    [
        (pc.lemma4, {}, {"b": 5, "s": 1, "beta": 2, "g": 2, "w": 1}),
        (pc.lemma4, {"b": 7, "s": 2}, {"b": 7, "s": 2, "beta": 2, "g": 1, "w": 1}),
        (pc.lemma4, {"alpha": 3, "s": 2}, {"b": 149, "s": 2, "beta": 6, "g": 12, "w": 1, "alpha": 3}),
        (pc.lemma4, {"alpha": 2, "beta": 11}, {"b": 59, "s": 1, "beta": 11, "g": 5, "w": 1, "alpha": 2}),
        (pc.lemma4, {"alpha": 3, "beta": 2, "g": 1}, {"b": 2, "s": 1, "beta": 2, "g": 1, "w": 1}),
        (pc.lemma4, {"b": 2, "beta": 1}, {"b": 2, "s": 1, "beta": 1, "g": 2, "w": 1}),
        (pc.lemma4, {"b": 11, "s": 2, "beta": 3}, {"b": 11, "s": 2, "beta": 3, "g": 1, "w": 1}),
        (pc.lemma4, {"b": 13, "s": 2, "beta": 3}, {"b": 13, "s": 2, "beta": 3, "g": 2, "w": 1}),
        (pc.lemma2, {}, {"b": 5, "s": 1, "beta": 2, "g": 2, "w": 1, "alpha": 2}),
        (pc.lemma2, {"b": 3, "m": 4, "beta": 3}, {"b": 3, "s": 1, "beta": 3, "m": 4, "alpha": 3}),
        (pc.lemma6, {}, {"b": 2, "r": 2}),
        (pc.tail_sums, {}, {"b": 17, "s": 1, "alpha": 2, "n": 16}),
        (pc.tail_sums, {"n": 3, "digits": 5}, {"b": 17, "s": 1, "alpha": 2, "n": 3}),
        (pc.tail_sums, {"digits": 5}, {"b": 17, "s": 1, "alpha": 2, "n": 5}),
        (pc.interpolation, {}, {"alpha": 2, "beta": 4}),
        (pc.lemma1, {}, {"b": 5, "s": 2, "g": 2, "w": 1}),
        (pc.lemma2, {"alpha": 3}, {"b": 7, "s": 1, "beta": 3, "g": 2, "w": 1, "alpha": 3}),
        (pc.lemma3, {"m": 4, "g": 9, "w": 7}, {"b": 2, "s": 1, "beta": 2, "m": 4, "alpha": 2}),
        (pc.theorem1, {}, {"b": 17, "s": 1, "beta": 4, "g": 4, "w": 1, "alpha": 2}),
        (pc.necessity, {}, {"b": 2, "s": 1, "beta": 2, "g": 1, "w": 1, "alpha": 2}),
        (pc.lemma6, {"alpha": 3}, {"b": 2, "r": 6, "alpha": 3}),
        (pc.lemma6, {"alpha": 3, "r": 4}, {"b": 2, "r": 4}),
        (pc.recursion, {}, {"b": 2, "r": 3}),
        (pc.tail_sums, {"alpha": 3, "w": 2}, {"b": 37, "s": 1, "alpha": 3, "n": 72}),
        (pc.interpolation, {"alpha": 3}, {"alpha": 3, "beta": 6}),
    ],
)
def test_options_that_are_left_out_are_filled_in(statement, given, expected):
    assert statement._chosen(given) == expected


def test_no_claim_holds_on_instances_that_could_not_refute_it():
    assert pc.base_case(b=11, coefficient=lambda k, l: 1).verdict == "fails"
    for digits, b in ((1, 11), (None, 19)):
        assert pc.base_case(b=b, digits=digits, coefficient=lambda k, l: 1).verdict == "not-applicable"
    assert pc.interpolation(alpha=12, beta=24, digits=23).verdict == "not-applicable"
    assert pc.interpolation(alpha=2, beta=4, digits=5)["interpolation"].instances == 5 + 1
    empty_dual = pc.error_series(en.sobol(s=1, m=2), alpha=2, coefficient=lambda k, l: 1)
    assert [claim.verdict for claim in empty_dual.claims] == ["not-applicable"] * 2


def test_the_statements_run_in_the_order_of_the_paper():
    assert " ".join(each.name for each in in_order()) == (
        "lemma1 lemma2 lemma3 lemma4 t-values reproducing decomposition hermitian lemma5 base-case recursion lemma6 "
        "proposition1 every-base corollary1 decay error-series necessity interpolation skriganov-count binomial-tail "
        "proposition2 tail-sums proposition3 theorem1 determinant"
    )
    assert [each.name for each in in_order() if each.only_by_name] == ["every-base", "error-series", "determinant"]


@pytest.mark.parametrize(
    "check, option, least, most",
    [
        (lambda x: pc.corollary1(b=2, alpha=1, s=x), "s", 1, 1000),
        (lambda x: pc.tail_sums(b=2, alpha=1, n=1, s=x), "s", 1, 1000),
        (lambda x: pc.interpolation(alpha=1, beta=1, digits=x), "digits", 1, 1000),
    ],
)
def test_the_limits_on_sizes(check, option, least, most):
    assert [check(each).parameters[option] for each in (least, most)] == [least, most]
    with refusal(f"{option} must be"):
        check(most + 1)


@pytest.mark.parametrize(
    "call, added",
    [
        (lambda: pc.lemma1(Q, g=1), "construction"),
        (SOUND["decay"], "bound"),
        (SOUND["proposition3"], "order"),
        (SOUND["theorem1"], "hamming"),
    ],
)
def test_only_a_report_of_revision_1_may_lack_the_later_claims(call, added):
    record = call().to_json()
    claims = record["claims"][: [claim["name"] for claim in record["claims"]].index(added)]
    record |= {"claims": claims, "verdict": overall(claim["verdict"] for claim in claims)}
    assert any(f"it lacks the claim {added}" in each.refuted for each in findings(record).values())
    without_remarks = [claim | {"text": claim["text"].partition(" — ")[0]} for claim in claims]
    assert not any(each.refuted for each in findings(record | {"revision": 1, "claims": without_remarks}).values())
