from fractions import Fraction
from math import factorial

import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational

import exactnet as en
from exactnet import symbolic
from exactnet._walsh.expressions import as_polynomial, at_first_variable
from exactnet._walsh.integrands import periodic_bernoulli, scaled_bernoulli, sobolev_kernel

X, Y = sympy.symbols("x y")
UNIT = st.fractions(0, 1, max_denominator=20)


@pytest.mark.parametrize("r", range(1, 8))
def test_bernoulli_polynomials_have_their_defining_properties(r):
    B = sympy.Poly(symbolic.bernoulli(r, X), X)
    assert symbolic.bernoulli(0, X) == 1 and B.integrate()(1) == 0
    assert B.diff().as_expr() == sympy.expand(r * symbolic.bernoulli(r - 1, X))
    assert symbolic.periodic_bernoulli(r, Fraction(-5, 3)) == B(Rational(1, 3))
    assert [Rational(str(c)) * factorial(r) for c in scaled_bernoulli(r).coeffs()] == B.all_coeffs()[::-1]


@pytest.mark.parametrize("alpha", [1, 2, 3])
def test_the_kernel_reproduces(alpha):
    """⟨f, K(·, y)⟩ = f(y), in the inner product of Section 2.2."""
    f = sympy.Poly(X**7 - 2 * X**3 + X + 1, X)
    left, right = (sympy.Poly(symbolic.kernel(alpha, X, Y, distance), X) for distance in (Y - X, X - Y))

    def integral(on_left, on_right):
        first, second = on_left.integrate().as_expr(), on_right.integrate().as_expr()
        return first.subs(X, Y) + second.subs(X, 1) - second.subs(X, Y)

    inner = 0
    for _ in range(alpha):
        inner += f.integrate()(1) * integral(left, right)
        f, left, right = f.diff(), left.diff(), right.diff()
    assert sympy.expand(inner + integral(f * left, f * right)) == Y**7 - 2 * Y**3 + Y + 1


def test_a_symbolic_order_prints_as_in_the_paper():
    alpha = sympy.Symbol("alpha")
    formula = symbolic.kernel(alpha, X, Y)
    assert r"\sum_{r=0}^{\alpha} \frac{B_{r}\left(x\right) B_{r}\left(y\right)}{r!^{2}}" in sympy.latex(formula)
    assert formula.subs(alpha, 2).doit() == symbolic.kernel(2, X, Y)


def value_of(integrand, x, y):
    terms = [Fraction(str(c)) * x**i * y**j for (i, j), c in integrand.polynomial.items()]
    return sum(terms) + (Fraction(str(integrand.jump)) * (x - y) ** integrand.power if x > y else 0)


@given(st.integers(1, 4), UNIT, UNIT)
def test_the_fast_forms_are_the_expressions(order, x, y):
    assert symbolic.kernel(order, x, y) == en.kernel(x, y, alpha=order) == value_of(sobolev_kernel(order), x, y)
    if (x - y).denominator > 1:
        assert symbolic.periodic_bernoulli(order, x - y) / factorial(order) == value_of(periodic_bernoulli(order), x, y)


def test_the_kernel_is_a_weighted_product():
    """K_1(0, 0) = 1 + 1/4 + 1/12, and K_1(1/2, 1) = 1 + 0 - 1/24."""
    x, y = (0, Fraction(1, 2)), (0, 1)
    assert en.kernel(x, y, alpha=1) == Fraction(4, 3) * Fraction(23, 24)
    assert en.kernel(x, y, alpha=1, weights=[3, Fraction(1, 2)]) == 2 * Fraction(47, 48)
    assert en.kernel(x, y, alpha=1, weights=[0, 0]) == 1


def test_corner_integrals_differentiate_back_and_meet():
    f = X * Y**2 + Y * abs(X - Y) ** 3 + X**2 * sympy.floor(X - Y)
    below, above = symbolic.corner_integral(f, X, Y)
    assert sympy.expand(below.diff(X, Y) - (X * Y**2 + Y * (X - Y) ** 3)) == 0
    assert sympy.expand(above.diff(X, Y) - (X * Y**2 + Y * (Y - X) ** 3 - X**2)) == 0
    assert below.subs(Y, 0) == above.subs(X, 0) == 0
    for jump in (below - above, (below - above).diff(X)):
        assert sympy.expand(jump.subs(Y, X)) == 0


def test_an_expression_becomes_the_same_polynomial_in_flint():
    polynomial = as_polynomial((X - 2 * Y) ** 2 * Y**3 / 3 + 5, X, Y)
    assert polynomial(fmpq(1), fmpq(2)) == 29
    assert at_first_variable(polynomial, fmpq(3)).coeffs() == [5, 0, 0, 3, -4, fmpq(4, 3)]


def test_cell_integrals_are_areas():
    """-⌊x - y⌋ is 1 above the diagonal and 0 below it."""
    third, f = Fraction(1, 3), -sympy.floor(X - Y)
    areas = [
        [symbolic.cell_integral(f, (X, i * third, (i + 1) * third), (Y, j * third, (j + 1) * third)) for j in range(3)]
        for i in range(3)
    ]
    assert (18 * sympy.Matrix(areas)).tolist() == [[1, 2, 2], [0, 1, 2], [0, 0, 1]]
    side = sympy.Symbol("h")
    assert symbolic.cell_integral(abs(X - Y), (X, 0, side), (Y, 0, side)).subs(side, Rational(1, 2)) == Rational(1, 24)
    assert symbolic.cell_integral(0, (X, 0, 1), (Y, 0, 1)) == 0


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: symbolic.bernoulli(-1, X), "r must be at least 0"),
        (lambda: symbolic.bernoulli(Rational(1, 2), X), "r must be an integer"),
        (lambda: symbolic.bernoulli(2, 0.5), "x must be exact"),
        (lambda: symbolic.bernoulli(10**6, X), "estimated"),
        (lambda: symbolic.kernel(0, X, Y), "alpha must be at least 1"),
        (lambda: symbolic.kernel(2, X, Y / 2.0), "y must be exact"),
        (lambda: symbolic.kernel(10**4, X, Y), "estimated"),
        (lambda: symbolic.corner_integral(sympy.sin(X), X, Y), "f must be a polynomial"),
        (lambda: symbolic.corner_integral(X, X, X), "two different SymPy symbols"),
        (lambda: symbolic.corner_integral(X, X, 1), "two different SymPy symbols"),
        (lambda: symbolic.corner_integral(X**5000, X, Y), "estimated"),
        (lambda: symbolic.cell_integral(X, (X, 0, 2), (Y, 0, 1)), r"x_range must lie in \[0, 1\]"),
        (lambda: symbolic.cell_integral(X, (X, 0, 1), (Y, -1, 1)), r"y_range must lie in \[0, 1\]"),
        (lambda: symbolic.cell_integral(X, (X, 0), (Y, 0, 1)), "a symbol and two ends"),
        (lambda: en.kernel(0, 0, alpha=1, weights=[1, 1]), "s = 1 elements"),
        (lambda: en.kernel((0, 0), (0, 0), alpha=1, weights=[1, Fraction(-1, 2)]), "at least 0"),
    ],
)
def test_bad_arguments_name_the_rule(call, message):
    with pytest.raises(ValueError, match=message):
        call()
