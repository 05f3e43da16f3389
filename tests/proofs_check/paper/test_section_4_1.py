"""The kernel, and the sparsity of its Walsh coefficients."""

from fractions import Fraction as F
from itertools import product
from types import SimpleNamespace

import pytest
import sympy
from example_results import verified

import exactnet as en
import proofs_check as pc
from proofs_check._paper.recursion import _polynomial_tail


@pytest.mark.parametrize("alpha", [1, 2, 3, 4])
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


def wrong_kernel(k, l):
    return en.kernel_walsh_coefficient(k, l, b=3, alpha=2) + ((k, l) == (1, 2))


def test_identities_fail_on_wrong_coefficients():
    failed = pc.decomposition(b=3, alpha=2, coefficient=wrong_kernel)["identity"]
    right = en.kernel_walsh_coefficient(1, 2, b=3, alpha=2, method="definition")
    assert failed.verdict == "fails" and tuple(map(F, failed.evidence["claimed"])) == right.coefficients
    conjugated = lambda k, l: en.periodic_bernoulli_walsh_coefficient(3, k, l, b=3).conjugate()  # noqa: E731
    assert pc.recursion(b=3, r=3, coefficient=conjugated).verdict == "fails"


USERS = {
    "hermitian": lambda: pc.hermitian(b=3, alpha=2, coefficient=wrong_kernel),
    "decomposition": lambda: pc.decomposition(b=3, alpha=2, digits=1, coefficient=wrong_kernel),
    "recursion": lambda: pc.recursion(b=3, r=3, coefficient=wrong_kernel),
    "base-case": lambda: pc.base_case(b=2, coefficient=lambda k, l: 1),
    "error-series": lambda: pc.error_series(en.sobol(s=2, m=2), alpha=2, coefficient=lambda k, l: 1),
    "reproducing": lambda: pc.reproducing(alpha=1, kernel=lambda x, y, distance: x * y),
}


@pytest.mark.parametrize("name", USERS)
def test_a_function_of_the_users_is_recorded_and_never_confirmed(name):
    result = USERS[name]()
    assert result.verdict == "fails" and "yours" in result.parameters.values()
    assert next(iter(verified(result).values())).unconfirmed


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


def test_a_distance_that_fails_is_not_called_sharp():
    result = pc.proposition1(b=3, alpha=2, distance=3)
    assert (result.verdict, result["sharp"].verdict) == ("fails", "not-applicable")
    assert "sharp" not in [claim.name for claim in pc.proposition1(b=2, alpha=2, distance=5).claims]


def test_a_distance_is_sharp_only_if_it_is_the_largest_that_occurs():
    # Three digits cannot show the distance 4, so the range holds.
    assert [claim.name for claim in pc.proposition1(b=2, alpha=2, distance=2, digits=3).claims] == ["range"]
    texts = [pc.corollary1(b=2, alpha=2, s=2, distance=distance)["sharp"].text for distance in (8, 11)]
    assert "not reached" not in texts[0] and "11 itself is not reached" in texts[1]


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


def test_the_case_list_of_lemma_6():
    assert pc.base_case(b=3)["cases"].figures["k' = l'"] == [1, 2]
    assert pc.base_case(b=2, coefficient=en.WalshCoefficients("periodic", 4, 2)).verdict == "fails"


@pytest.mark.parametrize(
    "alpha, kernel",
    [
        (1, lambda x, y, distance: x**3 * y + distance**2),
        (1, lambda x, y, distance: x * distance),
        (2, lambda x, y, distance: x**4 + y * distance**3),
        (2, lambda x, y, distance: distance**5),
    ],
)
def test_the_residual_is_the_inner_product_less_the_value(alpha, kernel):
    x, _y = sympy.symbols("x y")
    f, at = 1 + 2 * x + 5 * x**3, sympy.Rational(1, 3)

    def integral(of):
        pieces = ((of(kernel(x, at, at - x)), 0, at), (of(kernel(x, at, x - at)), at, 1))
        return sum(definite(*piece) for piece in pieces)

    def definite(g, low, high):
        primitive = sympy.Poly(g, x).integrate()
        return primitive(high) - primitive(low)

    inner = sum(definite(f.diff(x, r), 0, 1) * integral(lambda k, r=r: k.diff(x, r)) for r in range(alpha))
    inner += integral(lambda k: f.diff(x, alpha) * k.diff(x, alpha))
    known = {"f": sympy.Lambda(x, f), "f1": sympy.Lambda(x, f.diff(x)), "y": at}
    residual = pc.reproducing(alpha=alpha, kernel=kernel)["identity"].figures["residual"]
    value = sympy.sympify(residual, known | {"Integral": lambda g, limits: definite(g, *limits[1:])})
    assert value == inner - f.subs(x, at)


def test_a_kernel_whose_derivative_jumps_is_not_in_the_space():
    # At x = y the derivative of |x - y| goes from -1 to 1.
    residual = pc.reproducing(alpha=2, kernel=lambda x, y, distance: distance)["identity"].figures["residual"]
    assert [sympy.sympify(residual).coeff(sympy.Symbol(f"jump{r}")) for r in range(3)] == [0, 2, 0]


def test_equation_2(monkeypatch):
    for alpha in (2, 3):
        result = pc.decomposition(b=3, alpha=alpha, digits=1)
        assert result.verdict == "holds" and result["extension"].instances == 2 * alpha + 1
    assert result["identity"].text.startswith("K̂_3 [definition] = Σ b̂_τ conj b̂_τ ± b̂_6,per on 9 pairs")
    assert result["extension"].text.endswith("r ≤ 6")
    assert "[yours]" in USERS["decomposition"]()["identity"].text
    for wrong in (lambda r, z: z**r, lambda r, z: sympy.bernoulli(r, z) - int(r == 1)):
        monkeypatch.setattr("proofs_check._paper.decomposition.symbolic", SimpleNamespace(bernoulli=wrong))
        assert pc.decomposition(b=2, alpha=1, digits=1)["extension"].verdict == "fails"


@pytest.mark.parametrize("b, r, digits", [(2, 3, 3), (3, 4, 2), (5, 3, 1)])
def test_the_induction_of_lemma_6(b, r, digits):
    claim = pc.recursion(b=b, r=r, digits=digits)["identity"]
    assert (claim.verdict, claim.instances) == ("holds", (b**digits - 1) ** 2)
    assert claim.text.startswith(f"b̂_{r},per from b̂_{r - 1},per")


def test_a_tail_is_summed_only_if_its_terms_are_a_polynomial():
    def term(c):
        return en.Cyclotomic([1 + F(1, 9**c)], b=3)

    assert _polynomial_tail(term, 2, 3, 2) == F(1, 6) + F(1, 26 * 27)
    with pytest.raises(AssertionError, match="not a polynomial"):
        _polynomial_tail(term, 2, 3, 1)


def test_the_base_case_has_two_digits_where_it_can(monkeypatch):
    monkeypatch.setattr("proofs_check._paper.base_case.range_digits", lambda digits, *_: digits or 1)
    monkeypatch.setattr("proofs_check._paper.base_case._TWO_DIGITS_UP_TO", 2)
    results = [pc.base_case(b=2), pc.base_case(b=3), pc.base_case(b=2, digits=1)]
    assert [result.parameters for result in results] == [
        {"b": b, "r": 2, "digits": digits} for b, digits in ((2, 2), (3, 1), (2, 1))
    ]
    assert ["give 2 digits" in result["cases"].text for result in results] == [False, True, True]
    failed = pc.base_case(b=2, coefficient=lambda k, l: 1)["cases"]
    assert (failed.text, failed.evidence["order"]) == ("the list fails at k = 2, l = 3", 2)


def test_the_claims_of_sparsity_and_their_ranges():
    def names(**options):
        return [claim.name for claim in pc.lemma6(b=2, r=2, **options).claims]

    assert names() == ["range", "everywhere", "sharp"]
    assert names(method="enumeration") == names(digits=4) == ["range", "sharp"]
    # In base 2 the factor 1/2 + 1/(ω - 1) is zero, and with it each coefficient at distance 1.
    assert names(distance=1) == ["range", "everywhere"]
    assert [pc.lemma6(b=2, r=2, digits=digits)["range"].instances for digits in (None, 4)] == [8, 16 * (4 + 1)]
    assert pc.lemma5(b=2, alpha=2, distance=2)["sharp"].verdict == "not-applicable"
    assert pc.lemma5(b=3, alpha=2)["sharp"].evidence["order"] == 2
    assert pc.corollary1(b=3, alpha=2, s=3, digits=2, distance=11)["hypotheses"].text == (
        "0 pairs k, l < 3^2 have ϰ(k ⊖ l) > 11; digits must be at least 4"
    )


def test_corollary_1_in_a_range():
    result = pc.corollary1(b=2, alpha=2, s=3, digits=5)
    # Of the 15 digits, 13, 14 or 15 differ.
    assert result["vanishing"].figures == {"pairs": 2**15 * (105 + 15 + 1)}
    assert "of 5 digits" in result["vanishing"].text
    assert result["sharp"].evidence["distance"] == 12 and len(result["sharp"].evidence["k"]) == 3
    assert pc.corollary1(b=2, alpha=2, s=2)["vanishing"].instances == "inf"
    for distance in range(9):
        claim = pc.corollary1(b=2, alpha=2, s=2, digits=5, distance=distance)["vanishing"]
        assert claim.verdict == "holds" if distance == 8 else distance < claim.evidence["distance"] <= 8


def test_a_counterexample_to_corollary_1_is_no_farther_than_it_must_be():
    failed = [pc.corollary1(b=3, alpha=2, s=2, distance=distance)["vanishing"] for distance in (1, 2, 5)]
    assert [claim.evidence["distance"] for claim in failed] == [2, 4, 6]


def test_the_picture_of_proposition_1(monkeypatch):
    asked = []
    monkeypatch.setattr("proofs_check._paper.proposition1.range_digits", lambda digits, *_: asked.append(digits) or 3)
    for k, row in enumerate(pc.proposition1.picture(alpha=1, digits=3).cells):
        non_zero = [bool(en.kernel_walsh_coefficient(k, l, b=2, alpha=1, method="definition")) for l in range(8)]
        assert list(row) == [2 if non_zero[l] else int((k ^ l) == 7) for l in range(8)]
    assert pc.proposition1.picture().title.startswith(r"$\hat{K}_{2}(k, l)$ in base 2")
    pc.proposition1.picture(b=3, alpha=1)
    assert asked == [3, 7, 3]
