"""Each checker holds on the paper's objects, and fails on damaged ones with evidence that the definitions confirm."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, any_nets, constructed, edited

import exactnet as en
import proofs_check as pc
from exactnet._net.digits import combine, weight
from exactnet._walsh.integrands import Integrand
from exactnet._walsh.spans import distances_with_non_zero
from proofs_check._sparsity import Coefficients
from proofs_check._statements.skriganov_count import words_by_profile
from proofs_check._statements.tail_sums import TailSums

Q = en.chen_skriganov(b=17, s=4, g=4, w=1)
P = en.optimal_order_net(alpha=2, s=1, w=1)
REPEATED_NODE = edited(Q, (1, 0), Q._entries[0, 0])


def verified(result, tmp_path):
    pc.write_report([result], tmp_path / "report.json")
    findings = pc.verify_report(tmp_path / "report.json")
    assert not [finding for finding in findings if finding.refuted]
    return {finding.subject.rpartition(", ")[2]: finding for finding in findings}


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


def wrong_kernel(k, l):
    return en.kernel_walsh_coefficient(k, l, b=3, alpha=2) + ((k, l) == (1, 2))


FAILURES = {
    "lemma1, a repeated node": (lambda: pc.lemma1(REPEATED_NODE, g=4), "hamming"),
    "lemma1, too strong": (lambda: pc.lemma1(Q, nrt_bound=6), "nrt"),
    "lemma2, too strong": (lambda: pc.lemma2(Q, alpha=4, t_bound=2), "t"),
    "lemma2, too strong a weight": (lambda: pc.lemma2(Q, alpha=4, dick_bound=15), "dick"),
    "lemma3, too strong": (lambda: pc.lemma3(P, alpha=4, t_bound=0), "order_3"),
    "lemma4, a repeated node": (lambda: pc.lemma4(en.interlace(REPEATED_NODE, 4), g=4), "hamming"),
    "lemma4, a changed entry": (lambda: pc.lemma4(edited(P, (0, 0, 0), 0), g=4), "dick"),
    "lemma4, a changed entry against Q": (lambda: pc.lemma4(edited(P, (0, 15, 3)), g=4, q=Q), "duals"),
    "lemma4, a wrong order": (lambda: pc.lemma4(en.interlace(en.interlace(Q, 2), 2), g=4, q=Q), "duals"),
    "lemma4, a smaller dual": (
        lambda: pc.lemma4(en.DigitalNet([[[0], [0]]], 2), g=1, q=en.faure(b=2, s=2, m=1)),
        "duals",
    ),
    "lemma4, too strong": (lambda: pc.lemma4(P, hamming_bound=6), "hamming"),
    "t-values, damaged": (lambda: pc.t_values(en.interlace(REPEATED_NODE, 4)), "chen_skriganov"),
    "t-values, too strong": (lambda: pc.t_values(P, t_bound=2), "t"),
    "lemma5": (lambda: pc.lemma5(b=3, alpha=2, distance=3), "range-2"),
    "lemma5, one factor": (lambda: pc.lemma5(b=3, alpha=2, distance=3), "factor-2"),
    "lemma6": (lambda: pc.lemma6(b=3, r=3, distance=2), "everywhere"),
    "proposition1, pair by pair": (lambda: pc.proposition1(b=2, alpha=2, distance=3, method="enumeration"), "range"),
    "proposition1, by spans": (lambda: pc.proposition1(b=17, alpha=2, distance=3, digits=9), "range"),
    "corollary1": (lambda: pc.corollary1(b=2, alpha=2, s=2, distance=7), "vanishing"),
    "hermitian": (
        lambda: pc.hermitian(
            b=3, alpha=2, coefficient=lambda k, l: en.kernel_walsh_coefficient(min(k, l), max(k, l), b=3, alpha=2)
        ),
        "identity",
    ),
    "interpolation": (
        lambda: pc.interpolation(alpha=2, beta=4, weights=(Fraction(1, 2), Fraction(1, 2))),
        "interpolation",
    ),
    "skriganov-count": (lambda: pc.skriganov_count(en.sobol(s=2, m=3), factor=Fraction(1, 4)), "count"),
    "binomial-tail": (lambda: pc.binomial_tail(s=3, digits=5, factor=Fraction(99, 100)), "tail"),
    "tail-sums, alpha 2": (lambda: pc.tail_sums(b=3, alpha=2, n=5, factor=Fraction(1, 2)), "difference"),
    "tail-sums, alpha 3": (lambda: pc.tail_sums(b=3, alpha=3, n=5, factor=Fraction(9, 10)), "difference"),
    "proposition2": (lambda: pc.proposition2(en.interlace(REPEATED_NODE, 4), alpha=2, g=4), "hamming"),
    "proposition2, its bound": (lambda: pc.proposition2(en.interlace(REPEATED_NODE, 4), alpha=2, g=4), "final-bound"),
    "error-series": (
        lambda: pc.error_series(
            en.sobol(s=2, m=2), alpha=2, coefficient=lambda k, l: en.kernel_walsh_coefficient(k, l, b=2, alpha=3)
        ),
        "partial-sum",
    ),
}


@pytest.mark.parametrize("name", FAILURES)
def test_each_checker_fails_with_a_confirmed_counterexample(name, tmp_path):
    check, claim = FAILURES[name]
    result = check()
    assert result.verdict == result[claim].verdict == "fails"
    assert verified(result, tmp_path)[claim].confirmed


def test_a_counterexample_by_hand():
    damaged = en.interlace(REPEATED_NODE, 4)
    (k,) = map(int, pc.lemma4(damaged, g=4)["hamming"].evidence["word"])
    assert en.hamming_weight(k, b=17) == 2 and all(en.walsh(k, x, b=17) == 1 for x in damaged.points(0, 5000))


def test_identities_fail_on_wrong_coefficients():
    failed = pc.decomposition(b=3, alpha=2, coefficient=wrong_kernel)["identity"]
    right = en.kernel_walsh_coefficient(1, 2, b=3, alpha=2, method="definition")
    assert failed.verdict == "fails" and tuple(map(Fraction, failed.evidence["claimed"])) == right.coefficients
    conjugated = lambda k, l: en.periodic_bernoulli_walsh_coefficient(3, k, l, b=3).conjugate()  # noqa: E731
    assert pc.recursion(b=3, r=3, coefficient=conjugated).verdict == "fails"


@pytest.mark.parametrize("alpha", [1, 2, 3, 4, 5])
def test_the_kernel_reproduces_and_its_neighbours_do_not(alpha):
    def kernel(sign, extra=0):
        def formula(x, y, distance):
            products = sum(
                sympy.bernoulli(r, x) * sympy.bernoulli(r, y) / sympy.factorial(r) ** 2 for r in range(alpha + 1)
            )
            return products + sign * sympy.bernoulli(2 * alpha, distance) / sympy.factorial(2 * alpha) + extra * x * y

        return formula

    sign = (-1) ** (alpha + 1)
    assert pc.reproducing(alpha=alpha).verdict == pc.reproducing(alpha=alpha, kernel=kernel(sign)).verdict == "holds"
    assert pc.reproducing(alpha=alpha, kernel=kernel(-sign)).verdict == "fails"
    assert pc.reproducing(alpha=alpha, kernel=kernel(sign, 1)).verdict == "fails"


def test_observed_figures_move():
    damaged = edited(P, (0, 1), 0)
    for check, claim in ((pc.theorem1, "error"), (pc.proposition2, "main-part"), (pc.proposition3, "majorant")):
        good, bad = (float(check(net, alpha=2, g=4)[claim].figures["constant"]) for net in (P, damaged))
        assert check(P, alpha=2).verdict == "observed" and bad > 1000 * good
    ratios = [pc.decay(b=b, alpha=2, digits=1)["ratio"].figures for b in (2, 3)]
    assert [figures["squared_ratio"][0] for figures in ratios] == [
        str((Fraction(121, 1920) * 4) ** 2),
        str((Fraction(1103, 29160) * 9) ** 2),
    ]


@given(any_nets(bases=(2, 3), max_s=2, max_m=5), st.integers(2, 3), st.integers(0, 10**6))
def test_lemmas_2_and_3_hold_on_arbitrary_nets(sizes, alpha, seed):
    q = en.random_net(b=sizes.b, s=alpha * sizes.s, m=sizes.m, seed=seed)
    result = pc.lemma2(q, alpha=alpha)
    assert result.verdict == "holds" and result.parameters["t_prime"] == en.t_value(q, method="definition")
    assert pc.lemma3(en.random_net(b=q.b, s=sizes.s, m=q.m, n=alpha * q.m, seed=seed), alpha=alpha).verdict == "holds"


def distances_by_listing(coefficient, b, digits, cap):
    pairs = product(range(b**digits), repeat=2)
    return {min(cap, weight([combine(k, l, b, -1)], b, None)) for k, l in pairs if coefficient(k, l)}


@given(
    st.sampled_from([(2, 5), (3, 3), (5, 2), (2, 2)]),
    st.sampled_from(["kernel", "periodic", "product"]),
    st.integers(1, 4),
    st.integers(1, 6),
)
def test_spans_find_the_distances_that_listing_finds(size, function, order, cap):
    (b, digits), family = size, Coefficients(function, order, size[0])
    assert distances_with_non_zero(family.integrand, b, cap, digits) == distances_by_listing(family, b, digits, cap)


@given(
    st.dictionaries(st.tuples(st.integers(0, 2), st.integers(0, 2)), st.integers(-2, 2), min_size=1),
    st.integers(-1, 1),
    st.integers(0, 3),
)
def test_spans_on_arbitrary_integrands(polynomial, jump, power):
    f = Integrand(polynomial, jump, power)
    for b, digits in ((2, 5), (3, 2)):
        coefficient = lambda k, l, b=b: en._walsh.recursion.recursion(b, f.degree).double(f, k, l)  # noqa: E731
        assert distances_with_non_zero(f, b, 6, digits) == distances_by_listing(coefficient, b, digits, 6)


def test_pairs_are_counted_and_an_empty_range_never_holds():
    listed = sum(en.hamming_weight(k ^ l, b=2) > 4 for k, l in product(range(64), repeat=2))
    assert pc.proposition1(b=2, alpha=2, digits=6)["range"].figures["pairs"] == listed
    for result in (pc.proposition1(b=3, alpha=2, digits=4), pc.corollary1(b=2, alpha=2, s=2, digits=4)):
        assert result.verdict == "not-applicable" and "at least 5" in result["hypotheses"].text


@pytest.mark.parametrize("b, alpha", [(2, 4), (3, 3), (7, 2), (37, 3)])
def test_2_alpha_is_sharp(b, alpha):
    result = pc.proposition1(b=b, alpha=alpha)
    assert result.verdict == "holds" and result["sharp"].evidence["distance"] == 2 * alpha
    assert pc.lemma6(b=b, r=2 * alpha - 1)["sharp"].evidence["distance"] == 2 * alpha - 1


@given(any_nets(bases=(2, 3), max_s=2, max_n=3))
def test_words_are_counted_by_shape(net):
    listed = Counter(tuple(en.nrt_weight(k_j, b=net.b) for k_j in k) for k in en.DualNet(net))
    counts = words_by_profile(net)
    assert all(counts[shape] == listed[shape] for shape in product(range(net.n + 1), repeat=net.s))


@pytest.mark.parametrize("b, alpha, n", [(2, 2, 1), (2, 2, 6), (3, 3, 2), (2, 4, 5), (5, 2, 3)])
def test_closed_forms_are_the_limits_of_the_literal_sums(b, alpha, n):
    sums = TailSums(b, alpha, n)
    assert sums.s_2 == sum(Fraction(1, b ** en.dick_weight(k, alpha, b=b)) for k in range(b**n))
    assert 0 < sums.s_1 - TailSums(b, alpha, 60).s_2 < 2**-50
    for v in range(1, 5):
        tuples = (a for a in combinations(range(26, 0, -1), v) if a[0] > n)
        literal = sum(Fraction(1, b ** sum(a[:alpha])) for a in tuples)
        assert 0 < 1 - literal / sums.beyond(v) < 1e-4
    assert pc.tail_sums(b=b, alpha=alpha, n=n, s=3).verdict == "holds"


def test_g_below_2_alpha_s_leaves_off_diagonal_terms(tmp_path):
    net = en.goda_suzuki_yoshiki(b=13, s=1, beta=4, g=3, w=1)
    assert pc.proposition2(net, alpha=2).verdict == pc.theorem1(net, alpha=2).verdict == "not-applicable"
    assert verified(pc.necessity(net, alpha=2), tmp_path)["off-diagonal"].confirmed
    assert pc.necessity(P, alpha=2).verdict == "observed"


def test_a_bound_can_hold_without_its_exact_minimum():
    figures = pc.lemma4(en.optimal_order_net(alpha=2, s=1, w=5), effort=0)["hamming"].figures
    assert figures["value"] is None and figures["bound"] <= figures["lower"] < figures["upper"]


def test_out_of_time_is_undecided_never_holds():
    net = en.optimal_order_net(alpha=2, s=3, w=1)
    result = pc.lemma4(net, time_limit=0.2)
    assert result.verdict == result["hamming"].verdict == "undecided" and result["hamming"].figures["upper"] == 13
    for check in (pc.lemma4, pc.t_values):
        assert check(net, time_limit=0).verdict == "undecided"
    assert pc.lemma4(edited(net, (0, 40), 0), g=12, time_limit=0).verdict == "fails"


def test_a_t_that_the_net_does_not_have_is_an_unmet_hypothesis():
    assert [pc.lemma3(P, alpha=4, t=t).verdict for t in (2, 3, 16, 17)] == [
        "not-applicable",
        "holds",
        "holds",
        "not-applicable",
    ]


def test_the_case_list_of_lemma_6():
    assert pc.base_case(b=3)["cases"].figures["k' = l'"] == [1, 2]
    assert pc.base_case(b=2, coefficient=Coefficients("periodic", 4, 2)).verdict == "fails"


def test_a_users_net_needs_its_parameters():
    own = en.DigitalNet(P.matrices)
    assert pc.lemma4(own, g=4).verdict == "holds"
    with pytest.raises(ValueError, match="g must be given"):
        pc.lemma4(own)
    with pytest.raises(ValueError, match="columns"):
        pc.lemma4(own, g=3)
