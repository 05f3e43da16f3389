"""Each checker holds on the paper's objects, and fails on damaged ones with evidence that the definitions confirm."""

from fractions import Fraction
from itertools import combinations, product

import pytest
import sympy
from example_results import DAMAGED, FAILURES, SOUND, P, Q
from hypothesis import given
from hypothesis import strategies as st
from support import REFERENCE, any_nets, constructed, edited

import exactnet as en
import proofs_check as pc
from proofs_check._paper import NAMES
from proofs_check._paper.tail_sums import TailSums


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


@pytest.mark.parametrize("name", FAILURES)
def test_each_checker_fails_with_a_confirmed_counterexample(name, tmp_path):
    check, claim = FAILURES[name]
    result = check()
    assert result.verdict == result[claim].verdict == "fails"
    finding = verified(result, tmp_path)[claim]
    assert finding.confirmed and not finding.unconfirmed


def test_the_examples_cover_the_paper():
    assert {check().statement for check in SOUND.values()} == set(NAMES)


def test_a_counterexample_by_hand():
    (k,) = map(int, pc.lemma4(DAMAGED, g=4)["hamming"].evidence["word"])
    assert en.hamming_weight(k, b=17) == 2 and all(en.walsh(k, x, b=17) == 1 for x in DAMAGED.points(0, 5000))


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
    result = pc.lemma4(edited(net, (0, 40, 5)), g=12, time_limit=0.2)
    assert result.verdict == result["hamming"].verdict == "undecided" and result["hamming"].figures["upper"] == 13
    for check in (pc.lemma4, pc.t_values):
        assert check(net, time_limit=0).verdict == "undecided"
    assert pc.lemma4(edited(net, (0, 40), 0), g=12, time_limit=0).verdict == "fails"


@pytest.mark.parametrize("alpha, s, w", [(2, 2, 2), (2, 3, 1), (3, 2, 1)])
def test_a_certificate_settles_the_nets_of_theorem_1_and_verify_confirms_it(alpha, s, w, tmp_path):
    for statement in (pc.lemma4, pc.t_values):
        result = statement.run({"alpha": alpha, "s": s, "w": w, "seed": 1}, effort=0)
        assert result.verdict == "holds" and not any(each.unconfirmed for each in verified(result, tmp_path).values())


def test_a_t_that_the_net_does_not_have_is_an_unmet_hypothesis():
    assert [pc.lemma3(P, alpha=4, t=t).verdict for t in (2, 3, 16, 17)] == [
        "not-applicable",
        "holds",
        "holds",
        "not-applicable",
    ]


def test_the_case_list_of_lemma_6():
    assert pc.base_case(b=3)["cases"].figures["k' = l'"] == [1, 2]
    assert pc.base_case(b=2, coefficient=en.WalshCoefficients("periodic", 4, 2)).verdict == "fails"


def test_a_users_net_needs_its_parameters():
    own = en.DigitalNet(P.matrices)
    assert pc.lemma4(own, g=4).verdict == "holds"
    with pytest.raises(ValueError, match="g must be given"):
        pc.lemma4(own)
    with pytest.raises(ValueError, match="columns"):
        pc.lemma4(own, g=3)


def test_the_duals_of_a_net_are_not_compared_with_themselves():
    result = pc.lemma4(en.DigitalNet([[[0] * 4] * 16], 17), g=4)
    assert result.verdict == "fails" and result["duals"].verdict == "not-applicable"


def test_duals_that_agree_need_not_have_the_same_matrices():
    columns_swapped = en.DigitalNet(Q.entries[:, :, ::-1], 17)
    assert pc.lemma4(P, q=columns_swapped)["duals"].verdict == "holds"
    with pytest.raises(ValueError, match=r"q must have \(b, s, n, m\) = \(17, 4, 4, 4\)"):
        pc.lemma4(P, q=P)


@given(
    st.sampled_from([2, 3, 5, 13]),
    st.integers(1, 2),
    st.integers(1, 3),
    st.integers(1, 2),
    st.integers(1, 3),
    st.data(),
)
def test_the_construction_is_recognised_by_its_matrices(b, s, beta, g, w, data):
    b = max(b, sympy.nextprime(beta * g * s - 1))
    nodes = data.draw(st.permutations(range(b)))[: beta * g * s]
    net = en.DigitalNet(en.goda_suzuki_yoshiki(b=b, s=s, beta=beta, g=g, w=w, nodes=nodes).entries, b)
    assert [claim.verdict for claim in pc.lemma4(net, g=g, effort=0).claims] == ["holds"] * 3


def test_on_another_net_the_conclusions_may_be_true_but_the_statement_does_not_hold():
    other = en.DigitalNet(P.entries[:, :, ::-1], 17)  # The same points in another order.
    results = [pc.lemma4(other, g=4), pc.t_values(other), pc.lemma1(en.DigitalNet(Q.entries[:, :, ::-1], 17), g=4)]
    results += [check(other, alpha=2, g=4) for check in (pc.theorem1, pc.proposition2, pc.proposition3)]
    for result in [*results, pc.lemma4(P, g=2), pc.lemma1(Q, g=1)]:
        assert result.verdict == result["construction"].verdict == "not-applicable"
    assert pc.lemma1(en.sobol(s=2, m=4), g=1, hamming_bound=1).verdict == "holds"
    assert pc.necessity(DAMAGED, alpha=2).verdict == "not-applicable"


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
        } == on_the_net


def test_no_claim_holds_on_instances_that_could_not_refute_it():
    assert pc.base_case(b=11, coefficient=lambda k, l: 1).verdict == "fails"
    for digits, b in ((1, 11), (None, 19)):
        assert pc.base_case(b=b, digits=digits, coefficient=lambda k, l: 1).verdict == "not-applicable"
    assert pc.interpolation(alpha=12, beta=24, digits=23).verdict == "not-applicable"
    assert pc.interpolation(alpha=2, beta=4, digits=5)["interpolation"].instances == 5 + 1
    empty_dual = pc.error_series(en.sobol(s=1, m=2), alpha=2, coefficient=lambda k, l: 1)
    assert [claim.verdict for claim in empty_dual.claims] == ["not-applicable"] * 2


def test_a_distance_that_fails_is_not_called_sharp():
    result = pc.proposition1(b=3, alpha=2, distance=3)
    assert (result.verdict, result["sharp"].verdict) == ("fails", "not-applicable")
    assert "sharp" not in [claim.name for claim in pc.proposition1(b=2, alpha=2, distance=5).claims]
    # Three digits cannot show the distance 4, so the range holds.
    assert [claim.name for claim in pc.proposition1(b=2, alpha=2, distance=2, digits=3).claims] == ["range"]
    assert "11 itself is not reached" in pc.corollary1(b=2, alpha=2, s=2, distance=11)["sharp"].text


def test_a_chain_with_a_broken_link_does_not_hold():
    result = pc.theorem1(P, alpha=2, constant=2)
    assert [result[name].verdict for name in ("decay", "bound", "loss")] == ["fails"] + ["not-applicable"] * 2
    assert pc.theorem1(P, alpha=2, constant=0).verdict == "not-applicable"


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


USERS = {
    "hermitian": lambda: pc.hermitian(b=3, alpha=2, coefficient=wrong_kernel),
    "decomposition": lambda: pc.decomposition(b=3, alpha=2, digits=1, coefficient=wrong_kernel),
    "recursion": lambda: pc.recursion(b=3, r=3, coefficient=wrong_kernel),
    "base-case": lambda: pc.base_case(b=2, coefficient=lambda k, l: 1),
    "error-series": lambda: pc.error_series(en.sobol(s=2, m=2), alpha=2, coefficient=lambda k, l: 1),
    "reproducing": lambda: pc.reproducing(alpha=1, kernel=lambda x, y, distance: x * y),
}


@pytest.mark.parametrize("name", USERS)
def test_a_function_of_the_users_is_recorded_and_never_confirmed(name, tmp_path):
    result = USERS[name]()
    assert result.verdict == "fails" and "yours" in result.parameters.values()
    assert next(iter(verified(result, tmp_path).values())).unconfirmed
