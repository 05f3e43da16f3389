"""Propositions 2 and 3, equation (1) and Theorem 1, against the proof's numbers from the paper's formulas."""

from dataclasses import replace
from fractions import Fraction as F
from itertools import product
from math import log

import pytest
from example_results import SMALL, P, bounds, close, explicit_d, gsy, refusal, sides
from support import edited

import exactnet as en
import proofs_check as pc
from proofs_check._paper.proposition2 import FarApart, over_log_power

LAST_ROW_ZERO = edited(P, (0, 15), 0)  # So ϰ = 1, by a word that adds little to any sum.


@pytest.fixture(scope="module", params=[(2, 1, 5, 4, 2, 23), (3, 1, 6, 6, 1, 37), (2, 2, 4, 8, 1, 67)], ids=str)
def chain(request):
    """The proof's numbers in floating point, from the paper's formulas."""
    alpha, s, beta, g, w, b = request.param
    net = gsy(b, s, beta, g, w)
    mu_1, mu_beta = (en.min_dick_weight(net, order, "search").value for order in (1, beta))
    a, b_weight, t_prime = (alpha - 1) / (beta - 1), (beta - alpha) / (beta - 1), s * (beta - 1) // 2
    big_g = b * (1 - b ** -(2 * b_weight - 1)) ** -s
    by_minima = big_g * (mu_1 + 1) ** (s - 1) / b ** (2 * a * mu_beta + 2 * b_weight * mu_1)
    by_sizes = (
        big_g
        * b ** (2 * a * beta * t_prime + 2 * b_weight * t_prime)
        * (g * w + 2) ** (s - 1)
        / b ** (2 * alpha * g * w)
    )
    sums = pc.tail_sums(b=b, alpha=alpha, n=net.n, s=s)
    s_1 = F(sums["split"].figures["s_1"])
    tail, tail_bound = sides(sums["power"])[0], sides(sums.claims[-1])[1] * s * s_1 ** (s - 1)
    dual, diagonal = en.dick_weight_sum(net, alpha, infinite=True), en.kernel_diagonal_sum(net, alpha)
    weight_sum = en.dick_weight_sum(net, alpha, 2)
    return type("Chain", (), locals())


def test_the_steps_of_proposition_2(chain):
    c, m = chain, chain.g * chain.w
    result = pc.proposition2(c.net, alpha=c.alpha, effort=0)
    assert bounds(result) == [2 * c.alpha * c.s + 1] and f"> {2 * c.alpha} [" in result["off-diagonal"].text
    assert sides(result["mu-beta"]) == (c.beta * m - c.beta * c.t_prime + 1, c.mu_beta)
    assert (sides(result["mu-1"]), sides(result["mu-1-upper"])) == ((m - c.t_prime + 1, c.mu_1), (c.mu_1, m + 1))
    assert sides(result["half"]) == (c.beta, 2 * c.beta - 2 * c.alpha) and f"({c.s}, {c.mu_1})" in result["tail"].text
    for name, bound in (("sum-bound", c.by_minima), ("final-bound", c.by_sizes)):
        assert sides(result[name])[0] == c.weight_sum and float(sides(result[name])[1]) == close(bound)
    constant = c.diagonal * c.net.size ** (2 * c.alpha) / log(c.net.size) ** (c.s - 1)
    assert float(result["main-part"].figures["constant"]) == pytest.approx(constant, rel=1e-5)
    assert result["main-part"].text.startswith("main part") and result.verdict == "observed"


def test_the_steps_of_proposition_3(chain):
    c, size = chain, chain.net.size
    result = pc.proposition3(c.net, alpha=c.alpha)
    assert bounds(result) == [c.alpha * c.t_prime] and result["order"].figures["alpha"] == c.alpha
    assert sides(result["difference"]) == sides(c.sums["difference"])
    assert F(result["majorant"].figures["value"]) == c.tail * c.dual
    logs = {2: 2 * c.s + 1, 3: 3 * c.s}[c.alpha]
    expected = [
        c.dual * size**c.alpha / c.net.n ** (c.s * c.alpha),
        c.tail * c.dual * size ** (3 * c.alpha) / log(size) ** logs,
    ]
    assert [float(result[name].figures["constant"]) for name in ("dual-sum", "majorant")] == pytest.approx(
        expected, rel=1e-5, abs=0
    )


def test_the_chain_of_theorem_1(chain):
    c, big_m = chain, explicit_d(chain.b, chain.alpha) ** chain.s
    result = pc.theorem1(c.net, alpha=c.alpha)
    error = F(result["error"].figures["squared_error"])
    links = {
        "split": (error, c.diagonal + 2 * big_m * c.tail * c.dual),
        "decay": (c.diagonal, big_m * c.weight_sum),
        "counting": (c.weight_sum, c.by_minima),
        "propagation": (c.by_minima, c.by_sizes),
        "tail": (c.tail, c.tail_bound),
        "bound": (error, big_m * c.by_sizes + 2 * big_m * c.tail_bound * c.dual),
    }
    for name, (left, right) in links.items():
        assert [float(side) for side in sides(result[name])] == close([float(left), float(right)]), name
        assert float(result[name].figures["slack"]) == pytest.approx(float(right / left), rel=0.01)
        assert result[name].verdict == "holds" and "conditional" not in result[name].text
    assert bounds(result) == [2 * c.alpha * c.s + 1] and result.verdict == result["error"].verdict == "observed"
    assert result["loss"].figures["link"] == max(list(links)[:-1], key=lambda name: links[name][1] / links[name][0])


def test_a_rational_d_makes_the_second_term_of_equation_1_visible():
    sums, dual = pc.tail_sums(b=17, alpha=2, n=16), en.dick_weight_sum(P, 2, infinite=True)
    for d, big_m in ((F(1, 2), 1), (200, 200)):
        second = sides(pc.theorem1(P, alpha=2, constant=d)["split"])[1] - en.kernel_diagonal_sum(P, 2)
        assert second == 2 * big_m * sides(sums["split"])[0] * dual


def test_a_chain_with_a_broken_link_does_not_hold():
    result = pc.theorem1(P, alpha=2, constant=F(1, 2))
    assert [result[name].verdict for name in ("decay", "bound", "loss")] == ["fails"] + ["not-applicable"] * 2
    assert "as it needs split" in pc.theorem1(LAST_ROW_ZERO, alpha=2, g=4)["loss"].text
    assert pc.theorem1(P, alpha=2, constant=0).verdict == "not-applicable"


def test_observed_figures_move():
    damaged = edited(P, (0, 1), 0)
    for check, claim in ((pc.theorem1, "error"), (pc.proposition2, "main-part"), (pc.proposition3, "majorant")):
        good, bad = (float(check(net, alpha=2, g=4)[claim].figures["constant"]) for net in (P, damaged))
        assert check(P, alpha=2).verdict == "observed" and bad > 1000 * good
    ratios = [pc.decay(b=b, alpha=2, digits=1)["ratio"].figures for b in (2, 3)]
    assert [figures["squared_ratio"][0] for figures in ratios] == [
        str((F(121, 1920) * 4) ** 2),
        str((F(1103, 29160) * 9) ** 2),
    ]


def test_a_claim_on_sizes_alone_says_so():
    for statement, on_the_net in (
        (
            pc.proposition2,
            {"hamming", "count", "tail", "mu-beta", "mu-1", "mu-1-upper", "sum-bound", "final-bound", "main-part"},
        ),
        (pc.proposition3, {"dual-sum", "majorant", "order"}),
    ):
        assert {
            claim.name for claim in statement(P, alpha=2).claims if "only the net's sizes" not in claim.text
        } == on_the_net | {"constant", "least-bound"}


def test_the_rates_are_those_of_the_paper(chain):
    c, scale = chain, {1: f"N^{chain.alpha} =", 2: f"N^{chain.alpha}/(log N)^(1/2) ="}[chain.s]
    main, tail = pc.proposition2(c.net, alpha=c.alpha, effort=0), pc.proposition3(c.net, alpha=c.alpha)
    assert main["main-part"].text.endswith(f"(log N)^{c.s - 1}/N^{2 * c.alpha}")
    assert "patterns of 10 digits" in main["interpolation"].text
    assert tail["dual-sum"].text.endswith(f"n^{c.s * c.alpha}/N^{c.alpha}")
    assert tail["majorant"].text.endswith(f"(log N)^{ {2: 2 * c.s + 1, 3: 3 * c.s}[c.alpha] }/N^{3 * c.alpha}")
    assert f"e·{scale}" in pc.theorem1(c.net, alpha=c.alpha)["error"].text


def test_the_diagonal_is_the_main_part_only_if_dual_words_are_far_apart():
    result = pc.proposition2(LAST_ROW_ZERO, alpha=2, g=4)
    assert result["final-bound"].verdict == "holds" and result["main-part"].text.startswith("a lower bound")
    assert float(over_log_power(F(3), 7, 2)) == pytest.approx(3 / log(7) ** 2, rel=1e-5)
    assert (over_log_power(F(0), 7, 2), over_log_power(F("1.000005"), 7, 0)) == ("0", "1.00000e+00")


@pytest.mark.parametrize("b, beta, g, digits", [(41, 10, 4, 10), (59, 11, 5, 22)])
def test_the_interpolation_has_digits_enough_to_tell_beta(b, beta, g, digits):
    claim = pc.proposition2(gsy(b, 1, beta, g, 1), alpha=2, effort=0)["interpolation"]
    assert claim.verdict == "holds" and f" of {digits} digits" in claim.text


def test_only_a_bound_that_is_open_may_be_left_to_lemma_4():
    kind = FarApart("hamming", en.DigitalNet(SMALL.entries[:, :, ::-1], 5), None, 3)
    settled = kind.decide()
    still_open = replace(settled, figures=settled.figures | {"lower": 2})
    for stated, verdict, expected in (
        (still_open, "observed", "observed"),
        (still_open, "undecided", "undecided"),
        (still_open, "holds", "undecided"),
        (settled, "observed", "holds"),
    ):
        support = kind.confirm(replace(stated, verdict=pc.Verdict(verdict)))
        assert support.claim.verdict == expected and (support.unconfirmed == "Lemma 4") == (expected == "observed")


def test_equation_1_on_two_points():
    net, kernel = en.DigitalNet([[[1]]], 2), en.WalshCoefficients("kernel", 2, 2)
    result, exact = pc.error_series(net, alpha=2, digits=3), en.squared_error(net, 2, method="definition")
    partial = sum(kernel.by_definition(k, l).to_fraction() for k, l in product((2, 4, 6), repeat=2))
    assert sides(result["partial-sum"]) == (partial, partial) and result["partial-sum"].instances == 9
    assert result["remainder"].figures == {"squared_error": str(exact), "remainder": str(exact - partial)}
    assert float(result["remainder"].text.split()[-1]) == pytest.approx(float(exact - partial), rel=1e-5)
    assert pc.error_series(net.project([0, 0]), alpha=2, digits=2)["partial-sum"].verdict == "holds"
    with refusal("digits must be .*1001"):
        pc.error_series(net, alpha=2, digits=1002)
    with refusal("digits must be at least 2, not 1"):
        pc.error_series(en.sobol(s=1, m=2), alpha=2, digits=1)
