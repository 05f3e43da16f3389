from fractions import Fraction
from itertools import product
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._merit.gains import _by_elimination, _by_values


@given(any_nets(bases=(2, 3, 5), max_s=5, max_n=3, max_m=3), st.booleans(), st.data())
def test_gains_from_ranks_are_the_sum_over_pairs(net, shift, data):
    net = en.digital_shift(net, seed=1) if shift else net
    u = data.draw(st.lists(st.integers(0, net.s - 1), min_size=1, unique=True))
    k = [data.draw(st.sampled_from([0, 0, 0, 1, 1, 2, 4, 10**30])) for _ in u]
    assert en.gain_coefficient(net, u, k) == en.gain_coefficient(net, u, k, "definition")


@given(any_nets(bases=(3, 5), max_s=6, max_n=1, max_m=3))
def test_both_counts_of_relations_are_the_literal_count(net):
    forms, b = net.entries[:, 0].astype(int), net.b
    literal = sum(not (r @ forms % b).any() for r in product(range(1, b), repeat=net.s))
    assert _by_values(forms, b) == _by_elimination(forms.tolist(), b) == literal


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
