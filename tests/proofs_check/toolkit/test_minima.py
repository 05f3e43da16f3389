"""Claims on minimum weights and t-values, and the checks of their evidence."""

import math
from dataclasses import replace
from itertools import compress, product

import numpy as np
import pytest
from example_results import refusal
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from proofs_check.toolkit import (
    TValueAtMost,
    WeightAtLeast,
    _minima,
    in_dual,
)
from proofs_check.toolkit._kinds import Refuted


@given(any_nets(bases=(2, 3), max_s=2, max_n=3), st.sampled_from([None, 1, 2]), st.integers(0, 7))
def test_claims_on_minima_agree_with_the_definitions(net, alpha, bound):
    weights = [en.dick_weight(k, alpha, b=net.b) if alpha else en.hamming_weight(k, b=net.b) for k in en.DualNet(net)]
    for method in ("auto", "search"):
        claim = WeightAtLeast("c", net, alpha, bound, method=method).decide()
        least = min(weights[1:], default="inf")
        assert claim.figures["value"] == least and claim.verdict == ("holds" if float(least) >= bound else "fails")
        assert least == "inf" or claim.figures["slack"] == least - bound
        assert ("every net meets" in claim.text) == (bound < 2)
    t, claim = en.t_value(net, alpha or 1, "definition"), TValueAtMost("c", net, alpha or 1, bound).decide()
    assert (claim.figures["value"], claim.figures["slack"], claim.verdict) == (
        t,
        bound - t,
        "holds" if t <= bound else "fails",
    )
    assert ("every net meets" in claim.text) == (bound >= (alpha or 1) * net.m)


# Both codes have the distance 3. Reed and Solomon's has a certificate, and Hamming's has none.
REED_SOLOMON = en.DigitalNet([[[1, z]] for z in range(4)], 5)
HAMMING = en.DigitalNet([[[v & 1, v >> 1 & 1, v >> 2]] for v in range(1, 8)], 2)
HEAVY = (1, 1, 0, 1, 0, 0, 1)  # 1 ⊕ 2 ⊕ 4 ⊕ 7 = 0


@pytest.fixture
def searches(monkeypatch):
    """The options of each search, with its method."""
    calls = []

    def recorded(bounds, method="auto", **options):
        calls.append({"method": method} | options)
        en.tighten_bounds(bounds, method, **options)

    monkeypatch.setattr(_minima, "tighten_bounds", recorded)
    return calls


def test_membership_of_the_dual_is_definition_2():
    net = en.DigitalNet([[[1, 2], [0, 1]], [[1, 1], [2, 0]]], 3)
    found = [k for k in product(range(-1, 19), repeat=2) if _minima.in_dual(net, k)]
    assert found == sorted(en.DualNet(net)) and not _minima.in_dual(net, (0,)) and not _minima.in_dual(net, (0, 0, 0))


def test_bounds_that_are_apart_decide_a_claim_only_if_every_value_between_them_does():
    net = en.DigitalNet([[[1, 0], [0, 1]] * 2] * 3, 2)
    for lower, upper, bound in product(range(1, 6), range(1, 6), range(6)):
        bounds, between = en.WeightBounds(net, 2, lower, upper), range(lower, upper + 1)
        for kind, true in (
            (WeightAtLeast("c", net, 2, bound), {weight >= bound for weight in between}),
            (TValueAtMost("c", net, 2, bound), {2 * 2 - weight + 1 <= bound for weight in between}),
        ):
            if between:
                claim = kind._claim(bounds)
                assert claim.verdict == ("undecided" if len(true) > 1 else "holds" if True in true else "fails")
                assert (claim.figures["value"] is None, "between" in claim.text) == (lower < upper,) * 2


def test_the_text_of_a_claim_on_a_minimum():
    net, whole = en.DigitalNet([[[1]], [[1]]], 2), en.DigitalNet([[[1]]], 2)
    for kind, text in (
        (WeightAtLeast("c", net, None, 2), "Hamming 2 ≥ 2, slack 0, witness (1, 1)"),
        (WeightAtLeast("c", net, 1, 3), "μ_1 = 2 < 3, slack -1, counterexample (1, 1)"),
        (WeightAtLeast("c", whole, 2, 3), "μ_2 = ∞ ≥ 3, as the dual is {0}"),
        (TValueAtMost("c", net, 1, 0), "P at order 1: t = 0 ≤ 0, slack 0"),
        (TValueAtMost("c", net, 3, 1, label="Q"), "Q at order 3: t = 2 > 1, slack -1, counterexample (1, 1)"),
    ):
        claim = kind.decide()
        assert claim.text.startswith(text) and claim.instances == 1
        assert kind.confirm(claim).claim == claim and not kind.confirm(claim).unconfirmed
    texts = [WeightAtLeast("c", net, alpha, 2)._claim(en.WeightBounds(net, alpha, 1, 2)).text for alpha in (None, 1)]
    assert [text.partition(" between 1 and 2")[0] for text in texts] == ["Hamming weight", "μ_1"]


def test_a_certificate_confirms_a_lower_bound_with_no_search(searches):
    kind = WeightAtLeast("c", REED_SOLOMON, None, 3)
    claim = kind.decide()
    searches.clear()
    for support in (kind.confirm(claim), kind.recompute(claim)):
        assert (support.claim, support.unconfirmed, searches) == (claim, "", [])
        assert support.confirmed.endswith("weighs 3; the certificate proves that none weighs less than 3")
    for change, complaint in (
        ({"certificate": [[[z, 0]] for z in (0, 1, 2, 4)]}, "its certificate is false"),
        ({"word": [0, 0, 0, 0]}, "not a non-zero word"),
        ({"word": [1, 1, 1, 0]}, "not a non-zero word"),
    ):
        with pytest.raises(Refuted, match=complaint):
            kind.confirm(replace(claim, evidence=claim.evidence | change))
    with pytest.raises(Refuted, match="exceeds the weight of its own word"):
        kind.confirm(replace(claim, figures=claim.figures | {"lower": 4}))


def test_a_lower_bound_without_a_certificate_is_searched_for_only_if_that_is_short_or_asked_for(searches):
    kind = WeightAtLeast("c", HAMMING, None, 3)
    claim = kind.decide()
    searches.clear()
    assert "less than 3" in kind.confirm(claim).unconfirmed and not searches and "certificate" not in claim.evidence
    assert not kind.recompute(claim).unconfirmed and searches == [{"method": "auto", "up_to": 2, "effort": math.inf}]
    forged = replace(claim, figures=claim.figures | {"lower": 4}, evidence=claim.evidence | {"word": HEAVY})
    assert "less than 4" in kind.confirm(forged).unconfirmed
    for check, stated in (
        (kind.recompute, forged),
        (kind.confirm, replace(forged, verdict="fails")),
        (kind.confirm, replace(forged, evidence=None)),
    ):
        with pytest.raises(Refuted, match="a dual word weighs 3"):
            check(stated)
    assert searches[-1]["effort"] == 60


def test_a_stated_t_value_lies_between_0_and_alpha_m():
    kind = TValueAtMost("c", en.DigitalNet([[[0, 0]]], 2), 3, 6)
    claim = kind.decide()
    assert claim.figures["value"] == 6 and not kind.confirm(claim).unconfirmed
    for upper in (-1, 7):
        with refusal("its upper bound"):
            kind.confirm(replace(claim, figures=claim.figures | {"upper": upper}))


def test_the_bound_is_decided_first_and_the_minimum_within_the_effort(monkeypatch):
    def searches(net, **options):
        calls = []
        monkeypatch.setattr(_minima, "tighten_bounds", lambda bounds, method, **given: calls.append(given))
        assert WeightAtLeast("c", net, None, 3, **options).decide().evidence["weight"] <= net.m + 1
        return calls

    assert searches(HAMMING) == searches(REED_SOLOMON) == [{"up_to": 2}, {"effort": 30}]
    assert [searches(HAMMING, effort=effort)[1:] for effort in (0, None)] == [[{"effort": 0}], []]


@pytest.mark.parametrize("lower, upper, is_open", [(2, 4, True), (2, 3, True), (3, 4, False), (1, 2, False)])
def test_a_bound_that_is_decided_is_not_searched_for_again(monkeypatch, lower, upper, is_open):
    calls, kind = [], WeightAtLeast("c", HAMMING, None, 3)
    monkeypatch.setattr(_minima, "tighten_bounds", lambda *_, **given: calls.append(given))
    kind._bounds = en.WeightBounds(HAMMING, None, lower, upper, HEAVY)
    kind.prepare()
    assert bool(calls) == is_open


def test_the_method_that_is_asked_for_is_used(searches, monkeypatch):
    monkeypatch.setattr(_minima, "_ENUMERATE_UP_TO", 16)
    for kind, net, method, used in (
        (WeightAtLeast, HAMMING, "auto", "enumeration"),
        (WeightAtLeast, REED_SOLOMON, "auto", "auto"),
        (WeightAtLeast, HAMMING, "search", "search"),
        (TValueAtMost, REED_SOLOMON, "auto", "auto"),
        (TValueAtMost, HAMMING, "search", "search"),
        (TValueAtMost, HAMMING, "auto", "enumeration"),
        (TValueAtMost, HAMMING, "definition", "rank"),
    ):
        kind("c", net, 1, 2, method=method).decide()
        assert searches[-1]["method"] == used


def test_a_t_value_depends_only_on_weights_up_to_alpha_m_and_n(searches):
    for n in (5, 7):
        TValueAtMost("c", en.DigitalNet([[[1, 0]] * n], 2), 3, 0).decide()
    assert [each["up_to"] for each in searches] == [5, 6]


@pytest.mark.parametrize("b, seed", [(4, 1), (4, 2), (9, 3)])
def test_claims_on_minima_use_the_arithmetic_of_the_field(b, seed):
    net = en.random_net(b=b, s=2, m=2, seed=seed) if b == 4 else en.random_net(b=b, s=1, m=2, n=3, seed=seed)
    rows = net.matrices.reshape(-1, net.m)
    digits = type(rows)([word[::-1] for word in product(range(b), repeat=len(rows))])
    is_dual = ~(digits[:, :, None] * rows).sum(axis=1).view(np.ndarray).any(axis=1)
    words = [word[::-1] for word in product(range(b**net.n), repeat=net.s)]
    assert [in_dual(net, k) for k in words] == is_dual.tolist()
    dual = list(compress(words, is_dual))[1:]
    hamming, nrt = min(en.hamming_weight(k, b=b) for k in dual), min(en.nrt_weight(k, b=b) for k in dual)
    t = max(0, net.m + 1 - nrt)
    for step, verdict in ((0, "holds"), (1, "fails")):
        for kind in (WeightAtLeast("c", net, None, hamming + step), TValueAtMost("c", net, 1, t - step)):
            claim = kind.decide()
            assert claim.verdict == verdict and kind.recompute(claim).claim == claim
