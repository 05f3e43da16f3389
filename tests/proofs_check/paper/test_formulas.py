"""A weaker bound still "holds", so each bound, constant and hypothesis is pinned to a value from the paper."""

from fractions import Fraction as F
from math import log, pi, sin

import pytest
from example_results import P, Q

import exactnet as en
import proofs_check as pc
from proofs_check._paper.tail_sums import T_BOUND, U_BOUND


def gsy(b, s, beta, g, w):
    return en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=w)


def bounds(result):
    return [claim.figures["bound"] for claim in result.claims if "bound" in claim.figures]


def sides(claim):
    return tuple(F(claim.evidence[side]) for side in ("left", "right"))


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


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


def test_a_bound_holds_up_to_the_minimum_and_no_further():
    # This net has ϰ = 5, μ_4 = 14 and t = 3.
    assert [pc.lemma4(P, hamming_bound=bound).verdict for bound in (5, 6)] == ["holds", "fails"]
    assert [pc.lemma4(P, dick_bound=bound).verdict for bound in (14, 15)] == ["holds", "fails"]
    assert [pc.t_values(P, t_bound=bound).verdict for bound in (3, 2)] == ["holds", "fails"]
    assert [pc.lemma1(Q, nrt_bound=bound).verdict for bound in (5, 6)] == ["holds", "fails"]


@pytest.mark.parametrize("statement", [pc.theorem1, pc.proposition2, pc.proposition3], ids=lambda each: each.name)
@pytest.mark.parametrize(
    "b, s, beta, g, alpha, unmet",
    [
        (17, 1, 4, 4, 2, None),
        (17, 1, 4, 4, 1, "alpha must be at least 2, not 1"),
        (17, 1, 3, 4, 2, "beta must be at least 2·alpha = 4, not 3"),
        (31, 1, 5, 6, 3, "beta must be at least 2·alpha = 6, not 5"),
        (17, 1, 4, 3, 2, "g must be at least 2·alpha·s = 4, not 3"),
        (137, 2, 6, 11, 3, "g must be at least 2·alpha·s = 12, not 11"),
        (41, 1, 10, 4, 2, None),
        (47, 1, 11, 4, 2, "g must be at least ⌊s(beta-1)/2⌋ = 5, not 4"),
        (13, 1, 4, 4, 2, "b must be at least beta·g·s = 16, not 13"),
        (61, 2, 4, 8, 2, "b must be at least beta·g·s = 64, not 61"),
    ],
)
def test_the_hypotheses_of_theorem_1(statement, b, s, beta, g, alpha, unmet):
    net = gsy(b, s, beta, g, 1) if b >= beta * g * s else en.random_net(b=b, s=s, m=g, n=beta * g, seed=0)
    result = statement(net, alpha=alpha, g=g)
    if unmet:
        assert result.verdict == "not-applicable" and result["hypotheses"].text.split(" (tail")[0] == unmet
    else:
        assert result.verdict == "observed"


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
    assert [claim.name for claim in check(least - 1).claims] == ["hypotheses"]
    assert check(least).verdict in ("holds", "observed")


def test_lemma_2_needs_square_matrices_and_a_dimension_to_share_out():
    assert pc.lemma2(Q, alpha=3).verdict == pc.lemma2(Q.truncate(n=3), alpha=2).verdict == "not-applicable"
    assert pc.t_values(P, beta=3).verdict == pc.t_values(P, beta=5).verdict == "not-applicable"


def test_the_distances_of_section_4_1():
    for result, claim, distance in (
        (pc.lemma5(b=2, alpha=3), "everywhere-3", 6),
        (pc.lemma5(b=2, alpha=3), "factor-3", 3),
        (pc.lemma6(b=2, r=3), "everywhere", 3),
        (pc.proposition1(b=2, alpha=3), "everywhere", 6),
        (pc.corollary1(b=2, alpha=3, s=5), "vanishing", 30),
    ):
        assert result.verdict == "holds" and f"> {distance} [" in result[claim].text
    assert [claim.name for claim in pc.lemma5(b=2, alpha=2, digits=5).claims] == [
        *("range-0", "range-1", "range-2", "sharp", "factor-0", "factor-1", "factor-2")
    ]
    assert [pc.corollary1(b=2, alpha=2, s=3, distance=each).verdict for each in (11, 12)] == ["fails", "holds"]
    assert pc.corollary1(b=2, alpha=2, s=2, digits=5)["vanishing"].instances == 2**10 * (10 + 1)
    assert pc.proposition1(b=3, alpha=2)["range"].instances == 3**5 * 2**5


def test_the_six_cases_of_lemma_6():
    assert pc.base_case(b=3, digits=3)["cases"].figures == {
        "k = l": [0],
        "k' = l'": [1, 2],
        "k' = l": [1],
        "k = l'": [1],
        "k'' = l": [2],
        "k = l''": [2],
    }
    # Of the 16 pairs below 4, only (1, 2), (2, 1) have k' = l', and (2, 3), (3, 2) are in no case.
    assert pc.base_case(b=2, digits=2)["cases"].instances == 2


@pytest.mark.parametrize("alpha, beta, a, b", [(2, 4, "1/3", "2/3"), (3, 6, "2/5", "3/5"), (3, 8, "2/7", "5/7")])
def test_the_weights_of_the_interpolation(alpha, beta, a, b):
    claim = pc.interpolation(alpha=alpha, beta=beta, digits=9)["interpolation"]
    # Equality holds where k has one non-zero digit, and nowhere else.
    assert claim.text.startswith(f"μ_{alpha} ≥ {a}·μ_{beta} + {b}·μ_1") and claim.figures == {
        "patterns": 511,
        "equalities": 9,
    }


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
    from proofs_check._paper.binomial_tail import TailBound

    # For k = 2 and t_0 = 3, the left side over the right is 1 - 3/(4q), so a factor fails for large q alone.
    assert [TailBound("", [(2, 3)], factor).decide().verdict for factor in (F(1), F(9, 10))] == ["holds", "fails"]
    assert sides(TailBound("", [(2, 3)], F(1, 5)).decide()) == (F(5, 4), F(2, 5))


def explicit_d(b, alpha):
    def c(tau):
        return (1 + 1 / b + 1 / (b * (b + 1))) ** max(0, tau - 2) / (2 * sin(pi / b)) ** tau

    return max(
        sum(c(tau) ** 2 / b ** (2 * (tau - v)) for tau in range(v, alpha + 1))
        + 2 * c(2 * alpha) / b ** (2 * (alpha - v))
        for v in range(1, alpha + 1)
    )


def test_the_constant_of_the_decay():
    assert explicit_d(2, 2) == close(59 / 144) and round(explicit_d(17, 2), 1) == 178.5
    for b, alpha in ((2, 2), (2, 4), (3, 3), (5, 2), (17, 2), (7, 3)):
        assert float(sides(pc.decay(b=b, alpha=alpha, digits=1)["bound"])[1]) == close(explicit_d(b, alpha))
    # K̂_2(1, 1) = 121/1920 in base 2, and μ_2(1) = 1.
    tight = [pc.decay(b=2, alpha=2, digits=1, constant=F(121, 480) - less)["bound"] for less in (0, F(1, 10**50))]
    assert [(claim.verdict, claim.instances) for claim in tight] == [("holds", 1), ("fails", 1)]
    kernel = abs(complex(en.kernel_walsh_coefficient(1, 1, b=5, alpha=2, method="definition")))
    assert float(sides(pc.decay(b=5, alpha=2, digits=1)["bound"])[0]) == close(25 * kernel)


def test_the_bounds_of_section_4_3():
    assert (T_BOUND(b=3, n=2, v=3), U_BOUND(b=3, n=2, v=5, alpha=3)) == (F(1, 288), F(1, 288 * 64))
    two, three, four = (pc.tail_sums(b=3, alpha=alpha, n=2, s=3) for alpha in (2, 3, 4))
    assert [sides(two[name])[1] for name in ("U-exact", "difference", "simplified")] == [F(1, 128), F(11, 36), F(1, 3)]
    assert sides(two["simplified"])[0] == F(11, 36)
    assert sides(three["difference"])[1] == (2 + F(8, 6) * F(1, 4)) / 9
    assert sides(four["difference"])[1] == (2 + F(1, 4) + F(26, 24) * F(1, 52)) / 9
    # Below 9, the weights are 0 for k = 0, 1 for two, 2 for two, and 3 for four.
    s_1, s_2 = (F(two["split"].figures[name]) for name in ("s_1", "s_2"))
    assert (s_1, s_2) == (F(7, 3), 1 + F(2, 3) + F(2, 9) + F(4, 27))
    assert sides(two["split"]) == (s_1 - s_2,) * 2 and sides(two["difference"])[0] == s_1 - s_2
    assert sides(two["power"]) == (s_1**3 - s_2**3, 3 * (s_1 - s_2) * s_1**2)
    assert [(four[name].instances, sides(four[name])[1]) for name in "TU"] == [(3, 1), (4, 1)]
    assert sides(four["T"])[0] == 1  # T_1,n meets its bound.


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
        assert result[name].verdict == "holds" and ("conditional on D" in result[name].text) == (
            name in ("split", "decay", "bound")
        )
    assert bounds(result) == [2 * c.alpha * c.s + 1] and result.verdict == result["error"].verdict == "observed"
    assert result["loss"].figures["link"] == max(list(links)[:-1], key=lambda name: links[name][1] / links[name][0])


def test_a_rational_d_makes_the_second_term_of_equation_1_visible():
    sums, dual = pc.tail_sums(b=17, alpha=2, n=16), en.dick_weight_sum(P, 2, infinite=True)
    for d, big_m in ((F(1, 2), 1), (200, 200)):
        second = sides(pc.theorem1(P, alpha=2, constant=d)["split"])[1] - en.kernel_diagonal_sum(P, 2)
        assert second == 2 * big_m * sides(sums["split"])[0] * dual


@pytest.mark.parametrize(
    "statement, given, expected",
    [
        (pc.lemma4, {}, {"b": 5, "s": 1, "beta": 2, "g": 2, "w": 1}),
        (pc.lemma4, {"b": 7, "s": 2}, {"b": 7, "s": 2, "beta": 2, "g": 1, "w": 1}),
        (pc.lemma4, {"alpha": 3, "s": 2}, {"b": 149, "s": 2, "beta": 6, "g": 12, "w": 1, "alpha": 3}),
        (pc.lemma4, {"alpha": 2, "beta": 11}, {"b": 59, "s": 1, "beta": 11, "g": 5, "w": 1, "alpha": 2}),
        (pc.lemma4, {"alpha": 3, "beta": 2, "g": 1}, {"b": 2, "s": 1, "beta": 2, "g": 1, "w": 1}),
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


def test_the_determinant_is_taken_for_every_partition():
    assert [pc.determinant(m=m)["identity"].instances for m in range(1, 6)] == [1, 2, 3, 5, 7]
