"""Lemmas 1 to 4. A weaker bound still "holds", so each is pinned to a value worked out from the paper."""

from dataclasses import replace

import pytest
from example_results import DAMAGED, P, Q, bounds, gsy, refusal, verified
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, any_nets, constructed, edited

import exactnet as en
import proofs_check as pc
from proofs_check._paper.lemma4 import DualsCorrespond
from proofs_check.toolkit._kinds import Refuted


def test_lemma_1():
    result = pc.lemma1(en.chen_skriganov(b=11, s=2, g=3, w=4), effort=0)
    assert bounds(result) == [4, 13] and [claim.figures["alpha"] for claim in result.claims] == [None, 1]
    assert result.parameters == {"b": 11, "s": 2, "g": 3, "w": 4}


@pytest.mark.parametrize(
    "q, alpha, t_prime, expected",
    [
        (en.faure(b=7, s=6, m=7), 3, 0, [6, 16]),
        (en.faure(b=7, s=6, m=5), 2, 0, [2, 9]),  # ⌊3/2⌋ = 1
        (en.faure(b=11, s=8, m=2), 4, 0, [8, 1]),  # ⌊6/2⌋ = 3 exceeds m.
        (en.faure(b=2, s=1, m=5).project([0, 0]), 2, 4, [8, 3]),
    ],
)
def test_lemma_2(q, alpha, t_prime, expected):
    result = pc.lemma2(q, alpha=alpha, effort=0)
    assert bounds(result) == expected and result.parameters["t_prime"] == t_prime and result.verdict == "holds"
    assert result.parameters["s"] * alpha == q.s and [claim.figures["alpha"] for claim in result.claims] == [alpha] * 2


@pytest.mark.parametrize("t, expected", [(4, [1, 2, 3]), (5, [2, 3, 4]), (8, [2, 4, 6]), (15, [4, 8, 12])])
def test_lemma_3(t, expected):
    result = pc.lemma3(P, alpha=4, t=t)
    assert bounds(result) == expected and [claim.figures["alpha"] for claim in result.claims] == [1, 2, 3]


@pytest.mark.parametrize(
    "sizes, hamming, dick, t",
    [
        ((17, 1, 4, 4, 1), 5, 13, 4),
        ((19, 2, 3, 3, 2), 4, 13, 6),
        ((7, 3, 2, 1, 3), 2, 5, 2),
        ((11, 2, 4, 1, 2), 2, 1, 8),
    ],
)
def test_lemma_4_and_the_t_values(sizes, hamming, dick, t):
    result, t_values = pc.lemma4(gsy(*sizes), effort=0), pc.t_values(gsy(*sizes))
    assert bounds(result) == [hamming, dick] and bounds(t_values) == [0, t]
    assert tuple(result.parameters.values()) == sizes and result["dick"].figures["alpha"] == sizes[2]
    assert [(claim.figures["net"], claim.figures["alpha"]) for claim in t_values.claims] == [("Q", 1), ("P", sizes[2])]


@pytest.mark.parametrize("case", REFERENCE["goda_suzuki_yoshiki"], ids=lambda case: f"b{case['b']}-w{case['w']}")
def test_reference_values(case):
    net = constructed(case)
    t = pc.t_values(net)
    assert t.verdict == "holds" and (t["chen_skriganov"].figures["value"], t["t"].figures["value"]) == (
        0,
        case["t_beta"],
    )
    if net.b < 67:
        result = pc.lemma4(net)
        assert result.verdict == "holds" and result["dick"].figures["value"] == case["dick_beta"]
        assert "hamming" not in case or result["hamming"].figures["value"] == case["hamming"]


def test_a_bound_holds_up_to_the_minimum_and_no_further():
    # This net has ϰ = 5, μ_4 = 14 and t = 3.
    assert [pc.lemma4(P, hamming_bound=bound).verdict for bound in (5, 6)] == ["holds", "fails"]
    assert [pc.lemma4(P, dick_bound=bound).verdict for bound in (14, 15)] == ["holds", "fails"]
    assert [pc.t_values(P, t_bound=bound).verdict for bound in (3, 2)] == ["holds", "fails"]
    assert [pc.lemma1(Q, nrt_bound=bound).verdict for bound in (5, 6)] == ["holds", "fails"]


def test_lemma_2_needs_square_matrices_and_a_dimension_to_share_out():
    assert pc.lemma2(Q, alpha=3).verdict == pc.lemma2(Q.truncate(n=3), alpha=2).verdict == "not-applicable"
    assert pc.t_values(P, beta=3).verdict == pc.t_values(P, beta=5).verdict == "not-applicable"


def test_a_t_that_the_net_does_not_have_is_an_unmet_hypothesis():
    assert [pc.lemma3(P, alpha=4, t=t).verdict for t in (2, 3, 16, 17)] == [
        "not-applicable",
        "holds",
        "holds",
        "not-applicable",
    ]


@given(any_nets(bases=(2, 3), max_s=2, max_m=5), st.integers(2, 3), st.integers(0, 10**6))
def test_lemmas_2_and_3_hold_on_arbitrary_nets(sizes, alpha, seed):
    q = en.random_net(b=sizes.b, s=alpha * sizes.s, m=sizes.m, seed=seed)
    result = pc.lemma2(q, alpha=alpha)
    assert result.verdict == "holds" and result.parameters["t_prime"] == en.t_value(q, method="definition")
    assert pc.lemma3(en.random_net(b=q.b, s=sizes.s, m=q.m, n=alpha * q.m, seed=seed), alpha=alpha).verdict == "holds"


def test_a_counterexample_by_hand():
    (k,) = map(int, pc.lemma4(DAMAGED, g=4)["hamming"].evidence["word"])
    assert en.hamming_weight(k, b=17) == 2 and all(en.walsh(k, x, b=17) == 1 for x in DAMAGED.points(0, 5000))


def test_a_bound_can_hold_without_its_exact_minimum():
    figures = pc.lemma4(en.optimal_order_net(alpha=2, s=1, w=5), effort=0)["hamming"].figures
    assert figures["value"] is None and figures["bound"] <= figures["lower"] < figures["upper"]


def test_out_of_time_is_undecided_never_holds():
    net = en.optimal_order_net(alpha=2, s=3, w=1)
    result = pc.lemma4(edited(net, (0, 40, 5)), g=12, time_limit=0.2)
    assert result.verdict == result["hamming"].verdict == "undecided" and result["hamming"].figures["upper"] == 13
    for check in (pc.lemma4, pc.t_values):
        assert check(net, time_limit=0).verdict == "undecided"
    assert pc.lemma4(edited(net, (0, 40), 0), g=12, time_limit=0).verdict == "fails"


@pytest.mark.parametrize("alpha, s, w", [(2, 2, 2), (2, 3, 1), (3, 2, 1)])
def test_a_certificate_settles_the_nets_of_theorem_1_and_verify_confirms_it(alpha, s, w):
    for statement in (pc.lemma4, pc.t_values):
        result = statement.run({"alpha": alpha, "s": s, "w": w, "seed": 1}, effort=0)
        assert result.verdict == "holds" and not any(each.unconfirmed for each in verified(result).values())


def test_the_duals_of_a_net_are_not_compared_with_themselves():
    result = pc.lemma4(en.DigitalNet([[[0] * 4] * 16], 17), g=4)
    assert result.verdict == "fails" and result["duals"].verdict == "not-applicable"


def test_duals_that_agree_need_not_have_the_same_matrices():
    columns_swapped = en.DigitalNet(Q.entries[:, :, ::-1], 17)
    assert pc.lemma4(P, q=columns_swapped)["duals"].verdict == "holds"
    with pytest.raises(ValueError, match=r"q must have \(b, s, n, m\) = \(17, 4, 4, 4\)"):
        pc.lemma4(P, q=P)


def test_the_determinant_is_taken_for_every_partition():
    assert [pc.determinant(m=m)["identity"].instances for m in range(1, 6)] == [1, 2, 3, 5, 7]


def test_an_unmet_hypothesis_is_named_with_its_numbers():
    net, tall = en.faure(b=2, s=2, m=3), en.DigitalNet([[[1], [1]]] * 2, 2)
    for result, text in (
        (pc.lemma2(tall, alpha=2), "the matrices of Q must be square, not 2 × 1"),
        (pc.lemma2(Q, alpha=3), "the dimension of Q must be a multiple of alpha = 3, not 4"),
        (pc.lemma3(net, alpha=4), "n must be at least alpha·m = 12, not 3"),
        (pc.lemma3(P, alpha=4, t=17), "t must lie between 3 and alpha·m = 16, not 17"),
        (pc.t_values(net, beta=2), "n must be beta·m = 6, not 3"),
        (pc.t_values(net.truncate(n=2)), "n must be beta·m = 3, not 2"),
    ):
        assert result["hypotheses"].text == text
    with refusal("1·g·w rows"):
        pc.lemma1(P)
    assert pc.lemma2(Q, alpha=3).parameters == {"b": 17, "m": 4, "alpha": 3}


@given(any_nets(bases=(2, 3), max_s=1, max_n=2, max_m=2), st.integers(1, 2), st.integers(1, 3), st.data())
def test_duals_correspond_just_if_their_words_do(monkeypatch, sizes, s, beta, data):
    b, m, n = sizes.b, sizes.m, 1 if s * beta > 2 else sizes.n
    q = en.random_net(b=b, s=beta * s, m=m, n=n, seed=data.draw(st.integers(0, 99)))
    p = en.DigitalNet([[q.entries[beta * j + i, a] for a in range(n) for i in range(beta)] for j in range(s)], b)
    for _ in range(data.draw(st.integers(0, 2))):
        p = edited(p, tuple(data.draw(st.integers(0, size - 1)) for size in p.entries.shape))
    of_p, of_q = set(en.DualNet(p)), {en.interlace_index(k, beta, b=b) for k in en.DualNet(q)}
    assert b ** DualsCorrespond("duals", p, q, beta)._common_dimension() == len(of_p & of_q)
    for listed_up_to in (0, 1000):
        monkeypatch.setattr("proofs_check._paper.lemma4._LIST_UP_TO", listed_up_to)
        kind = DualsCorrespond("duals", p, q, beta)
        claim = kind.decide()
        assert (claim.verdict, claim.instances) == ("holds" if of_p == of_q else "fails", 1)
        assert kind.confirm(claim).claim == claim
        assert of_p == of_q or en.interlace_index(list(map(int, claim.evidence["word"])), beta, b=b) in of_p ^ of_q


@pytest.mark.parametrize("listed_up_to, method", [(1, "basis"), (2, "enumeration")])
def test_a_dual_within_the_other_is_not_equal_to_it(monkeypatch, listed_up_to, method):
    monkeypatch.setattr("proofs_check._paper.lemma4._LIST_UP_TO", listed_up_to)
    p, q = en.DigitalNet([[[1], [1]]], 2), en.DigitalNet([[[1]], [[1]]], 2)
    assert DualsCorrespond("duals", p, q, 2).decide().text == f"P^⊥ = E_2(Q^⊥), with 2^1 words [{method}]"
    for one, other in ((edited(p, 0, 0), q), (p, edited(q, slice(None), 0))):
        kind = DualsCorrespond("duals", one, other, 2)
        assert kind.decide().verdict == "fails"
        for word in (["0", "0"], ["1", "1"]):
            with pytest.raises(Refuted, match="agree"):
                kind.confirm(replace(kind.decide(), evidence={"word": word}))


def test_the_determinant_holds_and_can_fail(monkeypatch):
    assert pc.determinant(m=4).verdict == "holds"
    monkeypatch.setattr("proofs_check._paper.determinant.factorial", lambda r: 1)  # Plain derivatives, not Hasse's.
    assert [pc.determinant(m=m).verdict for m in (2, 3)] == ["holds", "fails"]
    monkeypatch.setattr("proofs_check._paper.determinant.factorial", lambda r: -1)
    assert pc.determinant(m=1).verdict == "fails"


def test_the_t_values_have_one_small_default_case_and_the_large_ones_of_lemma_4():
    small, _, *large = pc.lemma4.grids({})
    assert pc.t_values.grids({}) == [small, *large]
