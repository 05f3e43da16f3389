"""Exact numbers combine and compare exactly, or say that they cannot."""

import math
import operator
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import arb
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import I, Rational, asin, atan, cos, cot, exp, log, pi, sin, sqrt

import exactnet as en
from exactnet._support.reals import Real, exact

TINY = Fraction(1, 10**700)  # Below the ball at which algebra is first asked.
ROOT_2, THREE = exact(sqrt(2)), exact(log(8) / log(2))
ORDERS = [operator.lt, operator.le, operator.eq, operator.ne, operator.ge, operator.gt]


def omega(b, exponent=1):
    return en.Cyclotomic.root_of_unity(exponent, b=b)


TIES = {
    "log₂ 8": lambda: (THREE, 3),
    "log₂ 12": lambda: (exact(log(12)) / exact(log(2)), 2 + exact(log(3) / log(2))),
    "log of a root": lambda: (exact(log(sqrt(27), evaluate=False) / log(3)), Fraction(3, 2)),
    "8 to the log₂ 3": lambda: (8 ** exact(log(3) / log(2)), 27),
    "a chord": lambda: (abs(1 - omega(17, 3)), exact(2 * sin(3 * pi / 17))),
    "a coefficient": lambda: (abs(en.bernoulli_walsh_coefficient(1, 1, b=67)), 1 / exact(134 * sin(pi / 67))),
    "the chords of a heptagon": lambda: (sum(abs(1 - omega(7, k)) for k in range(7)), exact(2 * cot(pi / 14))),
    "cotangents": lambda: (sum(exact(cot(k * pi / 11)) ** 2 for k in range(1, 11)), 10 * 9 // 3),
    "Gauss's sum": lambda: (sum(omega(13, k * k) for k in range(13)), sqrt(13)),
    "nested roots": lambda: (ROOT_2 + sqrt(3), (5 + 2 * exact(sqrt(6))) ** Fraction(1, 2)),
    "an imaginary part": lambda: (omega(7).imag, sin(2 * pi / 7)),
    "a complex product": lambda: (abs(omega(7) * ROOT_2 * pi), ROOT_2 * pi),
    "Pythagoras": lambda: (exact(sin(1)) ** 2 + cos(1) ** 2, 1),
    "arcs": lambda: (exact(6 * asin(Rational(1, 2), evaluate=False)), exact(4 * atan(1, evaluate=False))),
    "the root of a tie": lambda: ((ROOT_2**2 - 2) ** Fraction(1, 2) + ROOT_2, ROOT_2),
    "a Fraction's power": lambda: (Fraction(1, 3) ** ROOT_2 * 3**ROOT_2, 1),
    "many roots": lambda: (
        (exact(sympy.root(6, 12)) + omega(5).real) * (exact(sympy.root(7, 12)) - sympy.root(2, 12)),
        sympy.expand((sympy.root(6, 12) + omega(5).real.to_sympy()) * (sympy.root(7, 12) - sympy.root(2, 12))),
    ),
    "a remainder": lambda: (7 % ROOT_2 + 7 // ROOT_2 * ROOT_2, 7),
}


@pytest.mark.parametrize("name", TIES)
def test_a_tie_is_settled_and_a_near_miss_is_not_taken_for_one(name):
    x, y = TIES[name]()
    assert [relation(x, y) for relation in ORDERS] == [relation(0, 0) for relation in ORDERS] and y == x
    assert x + TINY != y and x - TINY < y


@settings(max_examples=settings().max_examples // 4)
@given(st.integers(2, 10**6), st.integers(2, 4), st.sampled_from([150, 400]))
def test_a_root_differs_from_its_best_fractions(n, degree, digits):
    """They come nearest to the bound on how small an algebraic number can be."""
    root = exact(sympy.root(n**degree + 1, degree))
    near = Fraction(math.floor(root * 10 ** (3 * digits)), 10 ** (3 * digits)).limit_denominator(10**digits)
    assert root != near and (root < near) == (n**degree + 1 < near**degree)


@given(st.sampled_from([3, 5, 7]), st.sampled_from([2, 5]), st.data())
def test_real_cyclotomic_numbers_are_ordered_as_their_values(b, other_b, data):
    x, y = (en.Cyclotomic(data.draw(st.lists(st.integers(-3, 3), max_size=7)), b=each).real for each in (b, other_b))
    x_value, y_value = (round(complex(each.to_sympy()).real, 9) for each in (x, y))
    assert [relation(x, y) for relation in ORDERS] == [relation(x_value, y_value) for relation in ORDERS]
    assert (math.floor(x), math.ceil(x), round(float(abs(x)), 9)) == (x_value // 1, -(-x_value // 1), abs(x_value))


@pytest.mark.parametrize("other", [3, Fraction(3), np.int64(3), sympy.Integer(3), log(27) / log(3), -3 * omega(2)])
def test_every_exact_type_meets_a_real_from_either_side(other):
    for function in (*ORDERS, operator.add, operator.sub, operator.mul, operator.truediv, operator.pow, operator.mod):
        assert function(THREE, other) == function(other, THREE) == function(Fraction(3), 3)


def test_equal_numbers_have_one_hash():
    assert THREE in {3} and THREE / 3**500 in {Fraction(1, 3**499)} and ROOT_2**2 + TINY not in {2}
    assert len({exact(sqrt(5)), 1 + 4 * omega(5).real, exact(sqrt(20)) / 2}) == 1
    assert omega(7) in {exact(exp(2 * pi * I / 7))} and omega(7) * ROOT_2 * omega(7, 6) in {ROOT_2}
    assert not {exact(log(3) / log(2)), exact(pi**2 + 1)} & {1, 2, 11}


def test_what_cannot_be_settled_is_undecided():
    doubts = [
        lambda: Real(arb.pi) == pi,
        lambda: Real(lambda: arb(1) / 3) in {Fraction(1, 3)},
        lambda: hash(exact(pi + exp(1))),
        lambda: 0 * (1 / (ROOT_2**2 - 2)) == 0,
        lambda: (-ROOT_2) ** Fraction(1, 2) != 1,
    ]
    for doubt in doubts:
        with pytest.raises(en.Undecided):
            doubt()


@pytest.mark.parametrize("inexact", [3.0, math.nan, np.float32(3), 3 + 0j, sympy.Float(3), sqrt(2) * 0.5, sympy.oo])
def test_a_float_is_refused(inexact):
    for number in (THREE, -3 * omega(2)):
        for function in (operator.eq, operator.ne, operator.le, operator.add, operator.mul):
            with pytest.raises(en.InvalidInput, match="exact"):
                function(number, inexact)


def test_complex_numbers_are_not_ordered():
    for number in (omega(3), omega(3) * ROOT_2):
        with pytest.raises(en.InvalidInput, match="only real numbers"):
            assert number < number + 1


def test_rounding_is_exact_on_a_step():
    assert (math.floor(THREE), math.ceil(THREE), int(-THREE), math.floor(THREE - TINY)) == (3, 3, -3, 2)
    assert (round(THREE / 6), float(THREE - 3), bool(THREE - 3), float(ROOT_2)) == (0, 0, False, math.sqrt(2))


def test_a_long_sum_needs_no_recursion_and_a_number_is_pickled():
    assert math.floor(sum([ROOT_2] * 1400)) == 1400 * 2**0.5 // 1 and pickle.loads(pickle.dumps(THREE)) == 3


def test_numbers_print_shortly():
    assert (repr(ROOT_2), ROOT_2._repr_latex_()) == ("<Real sqrt(2) ≈ 1.41421e+00>", r"$\sqrt{2} \approx 1.41421$")
    assert (
        (omega(3) / 2 - 11)._repr_latex_().startswith(r"$-11 + \frac{1}{2}\omega_{3} \approx -1.12500 \cdot 10^{1} +")
    )
    for long in (1 / (omega(149) - 3), abs(1 / (omega(149) - 3)), ROOT_2 * 10**5000, Real(lambda: arb(1, 1))):
        assert len(repr(long)) < 80 and len(long._repr_latex_()) < 120
