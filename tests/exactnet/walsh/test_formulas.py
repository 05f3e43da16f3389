"""The generating functions, against the integral over cells and the recursion on the digits."""

from fractions import Fraction as F
from itertools import accumulate, product

import mpmath
import pytest
import sympy
from hypothesis import example, given
from hypothesis import strategies as st
from support import REFERENCE

import exactnet as en
from exactnet import symbolic
from exactnet._walsh import cells, decay, formulas, generating

B, A1, A2, A3, K1, K2, K3 = sympy.symbols("b a1:4 kappa1:4")
C1, C2 = (sympy.cot(sympy.pi * kappa / B) for kappa in (K1, K2))


def digits(k, b):
    return [(a, k // b ** (a - 1) % b) for a in range(k.bit_length(), 0, -1) if k // b ** (a - 1) % b]


@st.composite
def pairs(draw, sizes):
    """A base, and two indices that share some low digits, as most with a periodic part do."""
    b, n = draw(st.sampled_from(sizes))
    low = b ** draw(st.integers(0, n))
    k, l = (draw(st.integers(0, b**n - 1)) for _ in "kl")
    return b, k, l - l % low + k % low


@given(pairs([(2, 12), (3, 6), (5, 4), (17, 3)]), st.integers(0, 8))
@example((2, 0, 0), 0)
@example((3, 5, 5), 0)
def test_the_formulas_give_the_recursion(case, r):
    b, k, l = case
    for coefficient in (
        lambda **how: en.bernoulli_walsh_coefficient(r, k, **how),
        lambda **how: en.periodic_bernoulli_walsh_coefficient(r, k, l, **how),
        lambda **how: en.kernel_walsh_coefficient(k, l, alpha=r // 2 + 1, **how),
        lambda **how: en.walsh_coefficient({(r,): 1, (1,): F(1, 3)}, k, **how),
    ):
        assert coefficient(b=b, method="formula") == coefficient(b=b, method="digits")


def by_cells(integral, k, l, b, n):
    """In any base, with Walsh functions written out from Definition 4."""

    def exponent(index, cell):
        return sum(index // b**i % b * (cell // b ** (n - 1 - i) % b) for i in range(n))

    by_power = [0] * b
    for i, j in product(range(b**n), repeat=2):
        by_power[(exponent(l, j) - exponent(k, i)) % b] += integral(i, j)
    return sum(mpmath.mpf(int(c.p)) / int(c.q) * mpmath.root(1, b, e) for e, c in enumerate(by_power) if c)


@given(pairs([(2, 4), (3, 3), (4, 2), (6, 2), (9, 1), (10, 1)]), st.integers(1, 3))
def test_a_formula_in_symbols_gives_the_integral_in_prime_and_composite_bases(case, r):
    b, k, l = case
    n, values = max([1, *(a for a, _ in digits(k, b) + digits(l, b))]), {B: b}

    def in_symbols(index):
        pairs = [(sympy.Symbol(f"a{a}"), sympy.Symbol(f"kappa{a}_{kappa}")) for a, kappa in digits(index, b)]
        values.update(zip(sum(pairs, ()), sum(digits(index, b), ()), strict=True))
        return pairs

    def single(i, j):
        antiderivative = cells.bernoulli_antiderivative(r)
        return (antiderivative(cells.fmpq(i + 1, b**n)) - antiderivative(cells.fmpq(i, b**n))) / b**n

    of_k, of_l = in_symbols(k), in_symbols(l)
    with mpmath.workdps(40):
        for formula, integral, other in (
            (symbolic.bernoulli_coefficient(r, of_k, b=B), single, 0),
            (symbolic.periodic_bernoulli_coefficient(r, of_k, of_l, b=B), cells.periodic_cell_integral(r, b**n), l),
            (symbolic.kernel_coefficient(r, of_k, of_l, b=B), cells.kernel_cell_integral(r, b**n), l),
        ):
            found = sympy.lambdify(list(values), formula, "mpmath")(*map(mpmath.mpf, values.values()))
            assert abs(found - by_cells(integral, k, other, b, n)) < 1e-35


@pytest.mark.parametrize("case", REFERENCE["kernel_walsh"], ids=lambda case: f"b{case['b']}-{case['k']}-{case['l']}")
def test_reference_coefficients_from_numbers_in_place_of_symbols(case):
    b = case["b"]
    formula = symbolic.kernel_coefficient(case["alpha"], digits(case["k"], b), digits(case["l"], b), b=b)
    expected = en.Cyclotomic(map(F, case["coefficients"]), b=b)
    assert complex(formula) == pytest.approx(complex(expected), rel=1e-12, abs=0)


def test_the_diagonal_at_alpha_2_is_real_and_factored():
    t1, t2, k = B**-A1, B**-A2, [(A1, K1), (A2, K2), (A3, K3)]
    expected = t1**4 * (30 * C1**4 + 35 * C1**2 + 6) + 15 * t1**3 * t2 * C1 * C2 * (C1**2 + 1)
    expected += t1**2 * t2**2 * (C1**2 + 1) * (15 * C2**2 + 10)
    formula = symbolic.kernel_coefficient(2, k, k, b=B)
    assert sympy.expand(120 * formula - expected) == 0
    assert len(formula.args) == 3 and formula.has(C1**2 + 1) and not formula.has(sympy.I)


def test_equal_positions_are_shared_however_they_are_written():
    k, l = [((A1 + 1) * (A1 - 1), 1)], [(A1**2 - 1, 1)]
    assert symbolic.periodic_bernoulli_coefficient(2, k, l, b=2) == 2 ** (2 - 2 * A1**2) / 12


@pytest.mark.parametrize(
    "k, l, b, message",
    [
        (5, [], B, "pairs"),
        ([(1, 1, 1)], [], B, "pairs"),
        ([(1, 1), (2, 1)], [], B, "highest first"),
        ([(A1, 1), (A1, 2)], [], B, "highest first"),
        ([(A1, 1), (A1 + 1, 1)], [], B, "highest first"),
        ([(3, 1), (A1, 1), (2, 1)], [], B, "highest first"),
        ([(1, 1), (A1, 1)], [], B, "highest first"),
        ([(A1, 1), (A2, 1)], [(A2, 1), (A1, 1)], B, "same order"),
        ([(A1, 1)], [(sympy.Symbol("a1", positive=True), 1)], B, "same name"),
        ([(0, 1)], [], B, "at least 1"),
        ([(1, 0)], [], B, "at least 1"),
        ([(1, 5)], [], 5, "below b"),
        ([], [(1, B)], B, "below b"),
        ([(A1 + 0.5, 1)], [], B, "exact integer"),
        ([("a", 1)], [], B, "integer"),
        ([], [], 1, "at least 2"),
        ([], [], sympy.Rational(5, 2), "integer"),
    ],
)
def test_what_can_be_no_index_is_refused(k, l, b, message):
    with pytest.raises(en.InvalidInput, match=message):
        symbolic.kernel_coefficient(2, k, l, b=b)


def test_work_past_the_limits_is_refused():
    k = list(zip(sympy.symbols("a:9"), sympy.symbols("kappa:9"), strict=True))
    for work in (
        lambda: symbolic.kernel_coefficient(30, k, k, b=B),
        lambda: symbolic.bernoulli_coefficient(10**6, k[:1], b=B),
        lambda: symbolic.bernoulli_coefficient(1, [(10**12, 1)], b=3),
        lambda: en.bernoulli_walsh_coefficient(10**4, 1, b=2, method="formula"),
        lambda: en.decay_constant(b=2, alpha=10**4),
    ):
        with pytest.raises(en.LimitExceeded):
            work()


@pytest.mark.parametrize("b, alpha, n", [(2, 1, 4), (2, 2, 5), (2, 3, 5), (3, 2, 3), (3, 3, 3), (5, 2, 2)])
def test_the_least_d_is_the_largest_ratio_of_a_range(b, alpha, n):
    kernel, d = en.WalshCoefficients("kernel", alpha, b), en.decay_constant(b=b, alpha=alpha)
    ratios = {
        pair: kernel(*pair) * b ** en.dick_weight(pair, alpha, b=b) for pair in list(product(range(b**n), repeat=2))[1:]
    }
    assert all((d * d - ratio * ratio.conjugate()).sign() >= 0 for ratio in ratios.values())
    assert ratios[(en.decay_witness(b=b, alpha=alpha),) * 2] == d


def test_the_least_d_of_an_independent_prototype():
    found = [complex(en.decay_constant(b=b, alpha=alpha)) for b, alpha in ((2, 2), (17, 2), (17, 3))]
    assert found == pytest.approx([0.2520833, 115.3847, 857.5712], rel=5e-7)


@pytest.mark.parametrize("alpha", range(1, 6))
def test_the_whole_diagonal_has_the_properties_that_are_derived_from_its_factors(alpha):
    places = [(i, i) for i in range(alpha + 1)]  # Each has a t and a γ of its own.
    ring = formulas.InEveryBase(2 * alpha, places)
    *diagonals, longer = (ring.kernel(places[:v], places[:v]) for v in range(1, alpha + 2))
    assert longer == diagonals[-1]
    for v, diagonal in enumerate(diagonals, 1):
        for exponents, coefficient in diagonal.terms():
            assert sum(exponents[len(places) :]) % 4 == (0 if coefficient > 0 else 2)
            assert min(accumulate(e - 2 for e in exponents[:v])) >= 0


def test_the_least_d_at_a_high_smoothness_bounds_a_range():
    kernel, d = en.WalshCoefficients("kernel", 12, 2), en.decay_constant(b=2, alpha=12)
    assert max(kernel(k, k) * 4 ** en.dick_weight(k, 12, b=2) for k in range(1, 16)) == d


@pytest.mark.parametrize(
    "factor, n, change, reason",
    [
        ("phi", 0, lambda term: term + 1, "lower digits"),
        ("psi", 0, lambda term: 2 * term, "lower digits"),
        ("phi", 2, lambda term: term + 1, "no multiple"),
        ("phi", 4, lambda term: -term, "not positive"),
        ("psi", 4, lambda term: -term, "not positive"),
        ("psi", 1, lambda term: term + 1, "not positive"),
    ],
)
def test_the_least_d_is_undecided_if_the_formula_lacks_what_the_proof_needs(monkeypatch, factor, n, change, reason):
    def taylor(function, order):
        terms = generating.taylor(function, order)
        return [*terms[:n], change(terms[n]), *terms[n + 1 :]] if function.__name__ == factor else terms

    monkeypatch.setattr(decay, "taylor", taylor)
    with pytest.raises(en.Undecided, match=reason):
        en.decay_constant(b=3, alpha=2)
