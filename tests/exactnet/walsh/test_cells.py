"""Walsh functions, and their coefficients by integration over cells."""

from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import exactnet as en
from exactnet import Cyclotomic

X, Y = sympy.symbols("x y")
SMALL = st.sampled_from([(2, 5), (3, 3), (5, 2), (7, 2), (17, 1)]).flatmap(
    lambda case: st.tuples(st.just(case[0]), *[st.integers(0, case[0] ** case[1] - 1)] * 2)
)


@pytest.mark.parametrize("b", [2, 3])
def test_walsh_functions_are_orthonormal(b):
    grid = [Fraction(2 * i + 1, 2 * b * b) for i in range(b * b)]
    for k, l in product(range(b * b), repeat=2):
        assert sum(en.walsh(k, x, b=b) * en.walsh(l, x, b=b).conjugate() for x in grid) == (k == l) * b * b


def test_definitions_4_and_5_on_paper():
    """In base 5, 23 has the digits (3, 4), 1/3 = 0.1313... and 2/5 = 0.2."""
    assert en.walsh_exponent(23, Fraction(1, 3), b=5) == (3 * 1 + 4 * 3) % 5
    assert en.walsh((23, 2), (Fraction(1, 3), Fraction(2, 5)), b=5) == Cyclotomic([0, 1], b=5) ** (15 + 2 * 2)


def by_sympy(above, below, k, l, b, cells):
    """Integrate a function that is `above` for x > y and `below` for x < y."""

    def integral(f, y_limits, x_limits):
        for variable, (low, high) in ((Y, y_limits), (X, x_limits)):
            antiderivative = sympy.Poly(f, variable).integrate().as_expr()
            f = antiderivative.subs(variable, high) - antiderivative.subs(variable, low)
        return f

    total, ends = Cyclotomic([], b=b), [sympy.Rational(i, cells) for i in range(cells + 1)]
    for i, j in product(range(cells), repeat=2):
        own = ends[i : i + 2]
        if i == j:
            value = integral(above, (own[0], X), own) + integral(below, (X, own[1]), own)
        else:
            value = integral(above if i > j else below, ends[j : j + 2], own)
        sign = en.walsh(k, Fraction(i, cells), b=b).conjugate() * en.walsh(l, Fraction(j, cells), b=b)
        total += sign * Fraction(int(value.p), int(value.q))
    return total


def bernoulli(r, z):
    return sympy.expand(sympy.bernoulli(r, X).subs(X, z) / sympy.factorial(r))


@pytest.mark.parametrize(
    "b, cells, k, l, order", [(2, 4, 3, 2, 1), (2, 4, 1, 3, 2), (3, 3, 1, 2, 3), (3, 3, 2, 2, 2), (3, 3, 0, 1, 2)]
)
def test_the_definition_is_sympys_integral(b, cells, k, l, order):
    products = sum(bernoulli(r, X) * bernoulli(r, Y) for r in range(order + 1))
    sides = [products + (-1) ** (order + 1) * bernoulli(2 * order, z) for z in (X - Y, Y - X)]
    how = {"b": b, "method": "definition"}
    assert en.kernel_walsh_coefficient(k, l, alpha=order, **how) == by_sympy(*sides, k, l, b, cells)
    periodic = by_sympy(bernoulli(order, X - Y), bernoulli(order, X - Y + 1), k, l, b, cells)
    assert en.periodic_bernoulli_walsh_coefficient(order, k, l, **how) == periodic
    assert en.bernoulli_walsh_coefficient(order, k, **how) == by_sympy(*[bernoulli(order, X)] * 2, k, 0, b, cells)


@given(SMALL, st.integers(0, 5))
def test_the_formulas_and_the_recursion_give_the_definition(case, r):
    b, k, l = case
    for coefficient in (
        lambda **how: en.bernoulli_walsh_coefficient(r, k, **how),
        lambda **how: en.periodic_bernoulli_walsh_coefficient(r, k, l, **how),
        lambda **how: en.kernel_walsh_coefficient(k, l, alpha=r + 1, **how),
    ):
        assert len({coefficient(b=b, method=method) for method in ("formula", "digits", "definition")}) == 1
