from fractions import Fraction
from itertools import product
from math import comb, prod

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._merit.gains import _by_elimination, _by_values


@given(any_nets(bases=(2, 3, 4, 5), max_s=5, max_n=3, max_m=3), st.booleans(), st.data())
def test_gains_from_ranks_are_the_sum_over_pairs(net, shift, data):
    net = en.digital_shift(net, seed=1) if shift else net
    u = data.draw(st.lists(st.integers(0, net.s - 1), min_size=1, unique=True))
    k = [data.draw(st.sampled_from([0, 0, 0, 1, 1, 2, 4, 10**30])) for _ in u]
    assert en.gain_coefficient(net, u, k) == en.gain_coefficient(net, u, k, "definition")


@given(any_nets(bases=(3, 4, 5, 9), max_s=5, max_n=1, max_m=3))
def test_both_counts_of_relations_are_the_literal_count(net):
    forms, b = net.entries[:, 0].astype(int), net.b
    literal = (~net._field.matmul(np.array([*product(range(1, b), repeat=net.s)]), forms).any(axis=1)).sum()
    assert _by_values(forms, net._field) == _by_elimination(forms.tolist(), net._field) == literal


@pytest.mark.parametrize("b, s, m", [(3, 3, 3), (13, 9, 5), (2**61 - 1, 4, 3)])
def test_gains_of_faure_nets_follow_owens_formula(b, s, m):
    """For a (0, m, s)-net, a set of r leading rows has the rank min(r, m)."""
    for depth in range(m + 1):
        terms = (comb(s, v) * (-1) ** (s - v) * b**v * b ** max(m - depth - v, 0) for v in range(s + 1))
        k = [depth] + [0] * (s - 1)
        assert en.gain_coefficient(en.faure(b=b, s=s, m=m), range(s), k) == Fraction(sum(terms), (b - 1) ** s)


def test_pan_and_owens_lemma_and_the_bound_from_t():
    net = en.sobol(s=4, m=6)
    gains = {en.gain_coefficient(net, range(4), k) for k in product(range(4), repeat=4)}
    assert len(gains) > 3 and gains <= {0, *(2**e for e in range(en.t_value(net) + 4))}
    assert en.gain_coefficient(en.sobol(s=200, m=30), range(200), [1] * 200) == 1


@pytest.mark.parametrize(
    "u, k, message",
    [
        ((0, 0), (1, 1), "none twice"),
        ((), (), "at least 1"),
        ((2,), (0,), "at most 1"),
        ((0,), (-1,), "at least 0"),
        ((0, 1), (1,), "same length"),
    ],
)
def test_bad_gain_arguments(u, k, message):
    with pytest.raises(en.InvalidInput, match=message):
        en.gain_coefficient(en.sobol(s=2, m=3), u, k)


def polynomials(s):
    return st.dictionaries(st.tuples(*[st.integers(0, 3)] * s), st.fractions(-5, 5, max_denominator=7), max_size=3)


@given(any_nets(bases=(2, 3, 4), max_n=3, max_m=2), st.booleans(), st.data())
def test_the_variance_is_the_sum_over_pairs(net, shift, data):
    net, f = en.digital_shift(net, seed=1) if shift else net, data.draw(polynomials(net.s))
    expected = en.scrambled_variance(net, f, "definition")
    assert [en.scrambled_variance(net, f, method) for method in ("auto", "points", "ranks")] == [expected] * 3


@pytest.mark.parametrize("m, method", [(1, "definition"), (3, "definition"), (13, "points"), (40, "auto")])
def test_the_closed_form_for_a_0_m_2_net(m, method):
    x, y = sympy.symbols("x y")
    expected = (Fraction(3, 4) + Fraction(7 * m, 48)) / 8**m - Fraction(2, 45 * 32**m)
    assert en.scrambled_variance(en.faure(b=2, s=2, m=m), sympy.Poly((x + y) ** 2), method) == expected


def test_the_variance_over_every_scramble_of_two_digits():
    """Coordinate 0 has equal values, which stay equal. The later digits are integrated as symbols."""
    net, bits = en.DigitalNet([[[1, 1], [0, 0]], [[1, 0], [1, 1]]], b=2), list(product((0, 1), repeat=3))
    tails = sympy.symbols("u:4"), sympy.symbols("v:4")

    def scrambled(j, value, flips):
        first, second = divmod(int(4 * value), 2)
        return (2 * (first ^ flips[0]) + (second ^ flips[1 + first]) + tails[j][2 * first + second]) / 4

    second_moment = 0
    for flips in product(bits, repeat=2):
        estimate = sum(scrambled(0, x, flips[0]) ** 2 * scrambled(1, y, flips[1]) for x, y in net.points()) / 4
        terms = (sympy.Poly(estimate) ** 2).terms()
        second_moment += sum(c / prod(p + 1 for p in exponents) for exponents, c in terms) / 64
    assert en.scrambled_variance(net, {(2, 1): 1}) == second_moment - sympy.Rational(1, 36)


def test_the_variance_is_the_sum_of_gains_times_components():
    """x·y - x/2 - y/2 has the component (1/16)² 4^-|k| at each k of u = (0, 1), and all gains past n are equal."""
    net = en.random_net(b=2, s=2, m=3, n=3, seed=4)
    share = [Fraction(1, 16 * 4**k) for k in range(3)] + [Fraction(1, 12 * 4**3)]
    expected = sum(en.gain_coefficient(net, (0, 1), (k, l)) * share[k] * share[l] for k in range(4) for l in range(4))
    half = Fraction(1, 2)
    assert en.scrambled_variance(net, {(1, 1): 1, (1, 0): -half, (0, 1): -half}) == expected / 8


def test_a_variance_past_the_limit_or_for_another_dimension_is_refused():
    with pytest.raises(en.LimitExceeded, match="estimated"):
        en.scrambled_variance(en.sobol(s=12, m=40), {(1,) * 12: 1})
    with pytest.raises(en.LimitExceeded, match="degree"):
        en.scrambled_variance(en.sobol(s=1, m=4), {10**6: 1})
    with pytest.raises(en.InvalidInput, match="s = 2 variables"):
        en.scrambled_variance(en.sobol(s=2, m=4), {1: 1})
