"""Formulas are evaluated exactly."""

from fractions import Fraction

import pytest
import sympy
from example_results import refusal
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st

import exactnet as en
from proofs_check.toolkit import Comparison, Formula, Real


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


def test_irrational_values_may_go_into_another_formula():
    root = Formula("", lambda x, y: x**y)(x=2, y=Fraction(1, 2))
    for of, expected in ((sympy.Max, 2), (sympy.Min, 1)):
        assert Formula("", lambda x, y: of(x, y))(x=root, y=1) ** 2 == expected  # noqa: B023


def test_the_larger_of_a_ball_and_a_number_within_it_may_be_either():
    larger, wide = Formula("", lambda x, y: sympy.Max(x, y)), Real(lambda: arb(1, 1))
    assert larger(x=wide, y=1).ball().contains(2) and larger(x=1, y=wide).ball().contains(2)


def test_a_sum_runs_over_the_integers_between_its_limits():
    i = sympy.Symbol("i")
    assert Formula("", lambda x, y: sympy.Sum(i, (i, x, y)))(x=Fraction(3, 2), y=Fraction(9, 2)) == 2 + 3 + 4


def test_text_is_no_formula():
    with pytest.raises(sympy.SympifyError):
        Formula("", lambda: "1 + 1")()


INDEX = sympy.Symbol("i")


def _split(b, m):
    return 0 if b == 2 else m


@pytest.mark.parametrize(
    "of",
    [
        _split,
        lambda b, m: 1 + _split(b, m),
        lambda b, m: m if b > 2 else 0,
        lambda b, m: m if m % 2 else 0,
        lambda b, m: 0 if m.is_even else m,
        lambda b, m: 0 if b in {2, 3} else m,
        lambda b, m: {2: 0}.get(b, m),
        lambda b, m: {2: 0}[b],
        lambda b, m: 0 if sympy.log(m) / sympy.log(b) == 3 else m,
        lambda b, m: sympy.Piecewise((0, b == 2), (m, True)),
        lambda b, m: max(0, m - b),
        lambda b, m: sum(b**i for i in range(m)),
        lambda b, m: sympy.gcd(b, m),
        lambda b, m: m if sympy.log(m) / sympy.log(b) - 3 else 0,
        lambda b, m: sympy.Sum(1 if INDEX % 2 else 0, (INDEX, 1, m)),
        lambda b, m: sympy.Sum(0 if INDEX in {2, 3} else 1, (INDEX, 1, m)),
        lambda b, m: sympy.Sum({2: 0}.get(INDEX + 1, 1), (INDEX, 1, m)),
        lambda b, m: sympy.Sum(1 if INDEX.is_even else 0, (INDEX, 1, m)),
    ],
)
def test_a_python_condition_is_refused_with_the_way_to_write_it(of):
    for b in (2, Formula("", lambda x: 2 * sympy.sin(sympy.pi / x))(x=2)):
        with refusal("Piecewise"):
            Formula("", of)(b=b, m=8)
    assert "__bool__" not in vars(sympy.Expr)


def test_a_case_split_takes_the_branch_that_exact_numbers_choose():
    def of(b, m):
        is_cube = sympy.Eq(sympy.log(m, b), 3)
        return sympy.Piecewise((0, is_cube & (b < 3)), (1, is_cube | sympy.Eq(m, 9)), (1 / (m - 8), m > 5))

    assert [Formula("", of)(b=b, m=m) for b, m in ((2, 8), (3, 27), (2, 9), (2, 7))] == [0, 1, 1, -1]
    with refusal("no condition is true"):
        Formula("", of)(b=2, m=5)
    assert Formula("", lambda b, m: sympy.floor(sympy.log(m, b)) + sympy.Max(sympy.log(m, b), 3))(b=2, m=8) == 6


FUNCTIONS = "tan cot sec csc cos sinc asin acos atan acot sinh cosh tanh asinh atanh asech exp Abs sign frac factorial"


@pytest.mark.parametrize("name", FUNCTIONS.split())
def test_functions_have_sympys_values(name):
    function = getattr(sympy, name)
    for x in (sympy.Rational(1, 3), sympy.sqrt(2) / 2):
        assert float(Formula("", lambda x: function(x))(x=x)) == pytest.approx(float(function(x)), rel=1e-14)


def test_counting_functions_give_integers():
    def of(m):
        return sympy.factorial(m) + sympy.factorial2(m) + sympy.ff(m, 2) + sympy.Mod(-m, 3) + sympy.Abs(2**m - 40)

    value = Formula("", of)(m=5)
    assert (value, type(value)) == (120 + 15 + 20 + 1 + 8, int)


def test_a_formula_takes_cyclotomic_numbers_and_may_give_one():
    omega = en.Cyclotomic.root_of_unity(b=5)
    assert Formula("", lambda z, b: sympy.Abs(1 - z) - 2 * sympy.sin(sympy.pi / b))(z=omega, b=5) == 0
    assert Formula("", lambda z: z**2 / sympy.conjugate(z))(z=omega).coefficients == (0, 0, 0, 1)
    assert Formula("", lambda b: sympy.exp(2 * sympy.pi * sympy.I / b))(b=5) == omega


def test_a_value_must_be_given_and_exact():
    for values, message in (({}, "needs a value for x"), ({"x": 0.5}, "must be exact"), ({"x": True}, "must be exact")):
        with refusal(message):
            Formula("", lambda x: x)(**values)
