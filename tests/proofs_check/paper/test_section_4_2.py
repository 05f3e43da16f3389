"""The steps towards the main part, each pinned to a value worked out from the paper."""

import math
import re
from dataclasses import replace
from fractions import Fraction as F
from itertools import product

import numpy as np
import pytest
import sympy
from example_results import SMALL, P, close, explicit_d, findings, gsy, refusal, sides, verified
from flint import fmpq, fmpq_poly
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
import proofs_check as pc
from proofs_check._paper.binomial_tail import TailBound, _negative_point
from proofs_check._paper.decay import D_V
from proofs_check._paper.interpolation import Interpolates
from proofs_check._paper.necessity import OffDiagonalTerm, _candidates
from proofs_check._paper.skriganov_count import count_claim
from proofs_check.toolkit._kinds import Refuted


def test_g_below_2_alpha_s_leaves_off_diagonal_terms():
    net = en.goda_suzuki_yoshiki(b=13, s=1, beta=4, g=3, w=1)
    assert pc.proposition2(net, alpha=2).verdict == pc.theorem1(net, alpha=2).verdict == "not-applicable"
    assert verified(pc.necessity(net, alpha=2))["off-diagonal"].confirmed
    assert pc.necessity(P, alpha=2).verdict == "observed"


def test_the_constant_of_the_decay():
    assert explicit_d(2, 2) == close(59 / 144) and round(explicit_d(17, 2), 1) == 178.5
    for b, alpha in ((2, 2), (2, 4), (3, 3), (5, 2), (17, 2), (7, 3)):
        assert float(sides(pc.decay(b=b, alpha=alpha, digits=1)["bound"])[1]) == close(explicit_d(b, alpha))
    # K̂_2(1, 1) = 121/1920 in base 2, and μ_2(1) = 1.
    tight = [pc.decay(b=2, alpha=2, digits=1, constant=F(121, 480) - less)["bound"] for less in (0, F(1, 10**50))]
    assert [(claim.verdict, claim.instances) for claim in tight] == [("holds", 1), ("fails", 1)]
    kernel = abs(complex(en.kernel_walsh_coefficient(1, 1, b=5, alpha=2, method="definition")))
    assert float(sides(pc.decay(b=5, alpha=2, digits=1)["bound"])[0]) == close(25 * kernel)


@pytest.mark.parametrize("alpha, beta, a, b", [(2, 4, "1/3", "2/3"), (3, 6, "2/5", "3/5"), (3, 8, "2/7", "5/7")])
def test_the_weights_of_the_interpolation(alpha, beta, a, b):
    claim = pc.interpolation(alpha=alpha, beta=beta, digits=9)["interpolation"]
    # Equality holds where k has one non-zero digit, and nowhere else.
    assert claim.text.startswith(f"μ_{alpha} ≥ {a}·μ_{beta} + {b}·μ_1") and claim.figures == {
        "patterns": 511,
        "equalities": 9,
    }


@given(
    st.integers(2, 6), st.integers(0, 5), st.fractions(0, 1, max_denominator=7), st.fractions(0, 1, max_denominator=7)
)
def test_the_corners_decide_all_patterns(monkeypatch, alpha, more, a, b):
    def verdict(listed_up_to):
        monkeypatch.setattr("proofs_check._paper.interpolation._LIST_UP_TO", listed_up_to)
        return pc.interpolation(alpha=alpha, beta=alpha + more, digits=8, weights=(a, b)).verdict

    assert verdict(0) == verdict(8)


def test_weights_that_suit_mu_12_do_not_pass_for_mu_24():
    assert pc.interpolation(alpha=12, beta=24).verdict == "holds"
    assert pc.interpolation(alpha=12, beta=24, weights=(1, 0)).verdict == "fails"


def test_skriganovs_count():
    # The dual of this net is (0, 0), (1, 2) and (2, 1): μ_1 = 2, and the shape (1, 1) has 2 words against 3^1.
    net = en.DigitalNet([[[1]], [[1]]], b=3)
    claim = pc.skriganov_count(net)["count"]
    assert (claim.figures, claim.instances, claim.evidence["l"]) == ({"ratio": "2/3"}, 3, [1, 1])
    assert [pc.skriganov_count(net, factor=each).verdict for each in (F(2, 3), F(3, 5))] == ["holds", "fails"]


def test_the_binomial_tail():
    # For k = 1 the inequality is an equation, so no smaller factor will do.
    result = pc.binomial_tail(s=3, digits=4)
    assert result.verdict == "holds" and [claim.instances for claim in result.claims] == [12, 12]
    assert sides(result["binomial"]) == (1, 1)
    assert sides(pc.binomial_tail(s=1, digits=1, factor=F(99, 100))["tail"]) == (1, F(99, 100))  # At q = 2.

    # For k = 2 and t_0 = 3, the left side over the right is 1 - 3/(4q), so a factor fails for large q alone.
    assert [TailBound("", [(2, 3)], factor).decide().verdict for factor in (F(1), F(9, 10))] == ["holds", "fails"]
    assert sides(TailBound("", [(2, 3)], F(1, 5)).decide()) == (F(5, 4), F(2, 5))


def test_the_inequalities_of_the_binomial_tail_one_pair_at_a_time(monkeypatch):
    assert pc.binomial_tail(s=2, digits=3, factor=2).parameters == {"s": 2, "digits": 3, "factor": 2}
    assert pc.binomial_tail(s=1, digits=2, factor=F(1, 2)).parameters["factor"] == F(1, 2)
    assert pc.binomial_tail(s=2, digits=1)["tail"].text.endswith("at 2 pairs (k, t_0)")
    assert pc.binomial_tail(s=1, digits=1)["tail"].text.endswith("at (k, t_0) = (1, 1)")
    assert "at q = 2, k = 2, t_0 = 3" in TailBound("", [(2, 3)], F(1, 5)).decide().text
    assert sides(TailBound("", [(3, 1)], F(1, 5)).decide()) == (2**3 - 1, F(1, 5) * F(1, 2) * 3 * 2**3)  # At q = 2.
    assert TailBound("", [(2, 3)])._sides(2, 3) == (fmpq_poly([0, 0, 0, 4, -3]), fmpq_poly([0, 0, 0, 4]))
    monkeypatch.setattr("proofs_check._paper.binomial_tail.product", lambda *_: [(4, 2)])
    result = pc.binomial_tail()
    assert sides(result["binomial"]) == (F(10, 27), 1) and result.parameters == {"s": 6, "digits": 40}


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "roots",
    [
        "",
        "0",
        "1",
        "1/2",
        "1/2 1/2",
        "1/4 1/2",
        "1/2 3/4",
        "1/9 1/8",
        "7/8 8/9",
        "-1/2 -1/4",
        "5/4 3/2",
        "0 1",
        "1/2 1/2 1",
        "1/2 1/2 5/4",
    ],
)
def test_a_polynomial_is_negative_somewhere_or_nowhere(sign, roots):
    f = math.prod((fmpq_poly([-fmpq(root), 1]) for root in roots.split()), start=fmpq_poly([sign]))
    x = _negative_point(f)
    assert (x is not None) == any(f(fmpq(i, 144)) < 0 for i in range(1, 144))
    assert x is None or (0 < x < 1 and f(fmpq(x.numerator, x.denominator)) < 0)


@pytest.mark.parametrize("b, alpha, digits", [(2, 2, 3), (2, 3, 3), (3, 2, 1)])
def test_the_least_d_that_fits_a_range(b, alpha, digits):
    kernel = en.WalshCoefficients("kernel", alpha, b)
    values = {pair: kernel.by_definition(*pair) for pair in list(product(range(b**digits), repeat=2))[1:]}
    squares = {
        pair: (value * value.conjugate()).to_fraction() * b ** (2 * en.dick_weight(pair, alpha, b=b))
        for pair, value in values.items()
    }
    k, l = max(squares, key=squares.get)
    result = pc.decay(b=b, alpha=alpha, digits=digits, constant=1)
    ratio, bound = result["ratio"], result["bound"]
    assert [(ratio.figures[name], ratio.evidence[name]) for name in "kl"] == [(k, [str(k)]), (l, [str(l)])]
    assert float(ratio.figures["ratio"]) == pytest.approx(math.sqrt(squares[k, l]), rel=1e-5)
    assert float(sides(bound)[0]) ** 2 == close(float(squares[k, l])) and "slack" in bound.figures
    assert bound.instances == sum(map(bool, values.values()))


def test_the_least_d_may_come_from_indices_of_two_digits():
    ratios = {
        pair: abs(complex(en.kernel_walsh_coefficient(*pair, b=5, alpha=2))) * 5 ** en.dick_weight(pair, 2, b=5)
        for pair in product(range(1, 25), repeat=2)
    }
    assert max(ratios.values()) > 1.1 * ratios[1, 1]
    assert float(sides(pc.decay(b=5, alpha=2, digits=2)["bound"])[0]) == close(max(ratios.values()))


def test_a_negative_d_bounds_nothing():
    assert pc.decay(b=2, alpha=2, digits=1, constant=F(-121, 480)).verdict == "fails"


def test_the_tables_print_the_d_that_is_used():
    c = sympy.IndexedBase("C")
    assert D_V.expression.subs({"b": 3, "alpha": 3, "v": 2}).doit() == c[2] ** 2 + c[3] ** 2 / 9 + 2 * c[6] / 9


def test_the_patterns_of_the_interpolation(monkeypatch):
    monkeypatch.setattr("proofs_check._paper.interpolation._LIST_UP_TO", 5)
    corners = [k for k in range(1, 64) if re.fullmatch("1*0*1*", f"{k:06b}")]
    assert Interpolates("", 2, 4, 6).range() == corners and Interpolates("", 2, 4, 5).range() == range(1, 32)
    short, listed, long = (pc.interpolation(alpha=2, beta=5, digits=n)["interpolation"] for n in (4, 5, 6))
    assert "give at least beta = 5" in short.text and listed.text.endswith(
        "31 patterns of 5 digits, with equality on 5"
    )
    assert f"{len(corners)} corners" in long.text and "give" not in long.text
    assert [pc.interpolation(alpha=1, beta=beta).parameters["digits"] for beta in (11, 12, 13)] == [12, 12, 26]


def test_a_counterexample_to_the_interpolation_lies_in_its_range():
    result = pc.interpolation(alpha=2, beta=3, digits=3, weights=(F(1, 2), F(3, 5)))
    assert result["interpolation"].evidence == {"kind": "interpolation", "k": 1, "weights": ["1/2", "3/5"]}
    kind = Interpolates("", 2, 3, 3)
    assert [kind.named_by({"k": k}) for k in (1, 7)] == [[1], [7]]
    for k in (0, 8):
        with refusal("k must be"):
            kind.named_by({"k": k})


def test_skriganovs_count_is_confirmed_word_by_word(monkeypatch):
    # Rows 1 and 2 are equal and row 3 is zero: μ_1 = 2, and 6 of the 18 indices with three digits are dual words.
    net = en.DigitalNet([[[1], [1], [0]]], b=3)
    result = pc.skriganov_count(net, factor=2)
    assert result.parameters == {"b": 3, "s": 1, "n": 3, "m": 1, "factor": 2}
    assert result["count"].text == (
        "dual words of shape l number at most b^(|l| - 2 + 1), over all 3 shapes: "
        "the largest ratio is 6.667e-01, at l = (2)"
    )
    assert (
        "factor" not in pc.skriganov_count(net).parameters
        and pc.skriganov_count(net, factor=0).parameters["factor"] == 0
    )
    assert "counting the words one by one" in verified(result)["count"].confirmed
    assert "too many" in count_claim(en.DigitalNet([[[1], [1]]], 10007), 2).check()
    for count in (5, 6, 7):
        monkeypatch.setattr(en, "shape_enumerator", lambda _, count=count: np.array([1, 0, 0, count], object))
        assert ("another number" in findings(result.to_json())["count"].refuted) == (count != 6)


def test_skriganovs_count_takes_shapes_with_zeros_and_fails_on_a_false_minimum():
    # The dual is (0, 0), (1, 0) and (2, 0), so μ_1 = 1.
    true, false = (count_claim(en.DigitalNet([[[0]], [[1]]], 3), mu_1).decide() for mu_1 in (1, 2))
    assert (true.verdict, true.evidence["l"], false.verdict, false.figures) == ("holds", [1, 0], "fails", {"ratio": 2})


@pytest.mark.parametrize("sizes", [(2, 1, 2, 1, 3), (5, 2, 2, 1, 2), (7, 1, 3, 2, 1)])
def test_remark_1_tries_only_pairs_of_distinct_dual_words(sizes):
    net = gsy(*sizes)
    dual, pairs = en.DualNet(net), list(_candidates(net))
    assert all(k != l for k, l in pairs) and all(word in dual for word in {word for pair in pairs for word in pair})


def test_a_term_of_remark_1_has_two_non_zero_dual_words():
    kind = OffDiagonalTerm("off-diagonal", gsy(3, 1, 2, 1, 1), en.WalshCoefficients("kernel", 2, 3))
    claim = kind.decide()
    k, l = ([int(each) for each in claim.evidence[name]] for name in "kl")
    assert claim.instances == 1 and k != l and en.kernel_walsh_coefficient(k, l, b=3, alpha=2)
    assert kind.confirm(claim).claim == claim
    assert kind.confirm(replace(claim, evidence={"k": l, "l": k})).claim.verdict == "holds"
    for evidence in ({"k": k, "l": k}, {"k": k, "l": [0]}, {"k": [1], "l": l}, None):
        with pytest.raises(Refuted, match=r"not two dual words|without a term"):
            kind.confirm(replace(claim, evidence=evidence))
    assert kind.confirm(replace(claim, verdict="observed", evidence=None)).unconfirmed


def test_a_word_of_remark_1_may_be_zero_in_a_coordinate(monkeypatch):
    monkeypatch.setattr("proofs_check._paper.necessity._candidates", lambda net: [((5, 0), (7, 0))])
    kind = OffDiagonalTerm("c", en.DigitalNet([[[1], [1]]] * 2, 3), en.WalshCoefficients("kernel", 2, 3))
    claim = kind.decide()
    assert claim.verdict == "holds" and kind.confirm(claim).claim == claim
    with pytest.raises(Refuted, match="without a term"):
        kind.confirm(replace(claim, verdict="undecided", evidence=None))


def test_remark_1_names_the_hypothesis_that_is_unmet():
    texts = [pc.necessity(en.DigitalNet([[[0]]], 2), alpha=alpha)["hypotheses"].text for alpha in (1, 2)]
    assert texts[0].startswith("alpha must be at least 2") and texts[1].startswith("this is not a net of Section 3")


def test_the_zero_word_gives_no_off_diagonal_term():
    # The dual is {0, 3}, and K̂_2(0, 3) = 0 as the kernel has the mean 1 in each variable.
    claim = pc.necessity(gsy(2, 1, 2, 1, 1), alpha=2)["off-diagonal"]
    assert (claim.verdict, claim.instances, claim.figures) == ("observed", 3, {"pairs": 3})


def test_only_a_report_of_revision_1_may_apply_remark_1_to_another_net():
    record = pc.necessity(SMALL, alpha=2).to_json()
    record["nets"]["P"] = {"b": 5, "matrices": SMALL.entries[:, :, ::-1].tolist()}
    assert [any(each.refuted for each in findings(record | {"revision": r}).values()) for r in (1, 2)] == [False, True]
