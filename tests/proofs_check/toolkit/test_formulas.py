"""Formulas are evaluated exactly."""

from fractions import Fraction

import pytest
import sympy
from example_results import refusal
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_check.toolkit import Comparison, Formula, Real
from proofs_check.toolkit._formulas import ends


@settings(max_examples=settings().max_examples // 4)
@given(st.fractions(-9, 9, max_denominator=9), st.integers(1, 5))
def test_formulas_agree_with_sympy(x, n):
    i, j = sympy.symbols("i j")
    for of in (
        lambda x, n: sympy.floor(x) * sympy.ceiling(x / n) - sympy.Max(x, n) / sympy.Min(n, 3) ** 2,
        lambda x, n: sympy.Sum(x**i * sympy.binomial(n, i), (i, 1, n)) + sympy.Product(x + i, (i, 1, n - 1)),
        lambda x, n: sympy.Sum(x * i + j, (i, 1, j), (j, 1, n)),
    ):
        assert Formula("", of)(x=x, n=n, unused=None) == of(sympy.Rational(x), sympy.Integer(n)).doit()
    of = lambda x, n: sympy.Max(sympy.sin(sympy.pi * x / 7), sympy.Min(sympy.log(n), x)) + sympy.pi  # noqa: E731
    claim = Comparison("c", "", Formula("", of)(x=x, n=n), "<", 100).decide()
    assert float(Fraction(claim.evidence["left"])) == pytest.approx(float(of(sympy.Rational(x), n)))


def test_a_rational_root_is_exact():
    power = Formula("", lambda x, y: x**y)
    assert [power(x=x, y=Fraction(3, 2)) for x in (Fraction(4, 9), 0)] == [Fraction(8, 27), 0]
    assert power(x=3**100, y=Fraction(1, 100)) == 3
    for x, y in ((Fraction(4, 7), Fraction(3, 2)), (Fraction(7, 4), Fraction(1, 2)), (Fraction(-1, 4), Fraction(1, 2))):
        assert isinstance(power(x=x, y=y), Real)
    assert isinstance(power(x=2, y=Fraction(1, 2**70)), Real) and power(x=Fraction(-1, 2), y=3) == Fraction(-1, 8)


def test_a_binomial_coefficient_takes_any_number_above_and_an_integer_below():
    binomial = Formula("", lambda n, k: sympy.binomial(n, k))
    assert [binomial(n=Fraction(1, 2), k=k) for k in range(-1, 4)] == [0, 1, *(Fraction(1, d) for d in (2, -8, 16))]
    for k in (Fraction(1, 2), Real(arb.pi)):
        with refusal("an integer below"):
            binomial(n=4, k=k)


def test_a_rational_value_stays_rational():
    power = Formula("", lambda x, y: x**y)
    values = [power(x=Fraction(2, 3), y=y) for y in (-2, 0, 1)] + [power(x=2, y=3)]
    assert values == [Fraction(9, 4), 1, Fraction(2, 3), 8] and [type(each) for each in values] == [Fraction, int] * 2
    assert next(ends(Fraction(1, 3))) == (Fraction(1, 3), Fraction(1, 3))


def test_irrational_values_may_go_into_another_formula():
    root = Formula("", lambda x, y: x**y)(x=2, y=Fraction(1, 2))
    for of, expected in ((sympy.Max, 2), (sympy.Min, 1)):
        low, high = next(ends(Formula("", lambda x, y: of(x, y))(x=root, y=1)))  # noqa: B023
        assert low**2 <= expected <= high**2 and high - low < 1e-9


def test_the_larger_of_a_ball_and_a_number_within_it_may_be_either():
    larger, wide = Formula("", lambda x, y: sympy.Max(x, y)), Real(lambda: arb(1, 1))
    assert larger(x=wide, y=1).ball().contains(2) and larger(x=1, y=wide).ball().contains(2)


def test_a_sum_runs_over_the_integers_between_its_limits():
    i = sympy.Symbol("i")
    assert Formula("", lambda x, y: sympy.Sum(i, (i, x, y)))(x=Fraction(3, 2), y=Fraction(9, 2)) == 2 + 3 + 4


def test_text_is_no_formula():
    with pytest.raises(sympy.SympifyError):
        Formula("", lambda: "1 + 1")()
