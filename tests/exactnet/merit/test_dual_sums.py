from fractions import Fraction
from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._merit.wafom_sums import WafomSum
from exactnet._net import with_rows
from exactnet._support.compile_cache import can_compile

SMALL_DUALS = any_nets(bases=(2, 3, 4, 5, 9)).filter(lambda net: en.DualNet(net).size <= 300)


@given(SMALL_DUALS, st.integers(0, 3))
def test_wafom_from_the_points_is_the_sum_over_the_dual(net, offset):
    assert en.wafom(net, offset, "points") == en.wafom(net, offset, "definition") == en.wafom(net, offset)


@pytest.mark.skipif(not can_compile(), reason="numba is switched off")
@given(any_nets(bases=(2, 3, 4, 9, 257), max_s=9, max_n=12, max_m=2).filter(lambda net: net.size < 300), st.data())
def test_wafom_modulo_primes_is_that_in_integers(net, data):
    points = WafomSum(net, data.draw(st.sampled_from([0, 1, 9])))
    assert points._modulo_primes() == points._in_integers()


@pytest.mark.parametrize("b, s, m, n", [(2, 1, 14, 23), (2, 2, 12, 10), (257, 3, 2, 1)])
def test_wafom_over_several_runs_of_digits_and_blocks_of_points(b, s, m, n):
    net = en.random_net(b=b, s=s, m=m, n=n, seed=1)
    assert en.wafom(net, 1, "points") == en.wafom(net, 1, "definition") > 0


def test_known_wafoms():
    assert en.wafom(en.sobol(s=2, m=3, n=5)) == Fraction(89402321, 2**28)
    assert en.wafom(en.faure(b=3, s=2, m=3), offset=1) == Fraction(175234, 3**18)
    assert en.wafom(en.sobol(s=1, m=100, n=102)) == (1 + Fraction(1, 2**101)) * (1 + Fraction(1, 2**102)) - 1


@given(SMALL_DUALS, st.integers(2, 4), st.data())
def test_p_alpha_from_points_and_ranks_is_the_sum_over_the_dual(net, alpha, data):
    weights = data.draw(st.none() | st.tuples(*[st.fractions(0, 3, max_denominator=5)] * net.s))
    expected = en.p_alpha(net, alpha, weights, "definition")
    assert [en.p_alpha(net, alpha, weights, method) for method in ("auto", "points", "ranks")] == [expected] * 3


@given(any_nets(bases=(2, 3), max_s=2, max_n=2, max_m=3))
def test_p_alpha_is_the_limit_of_sums_over_words_of_the_infinite_dual(net):
    b, dual, digits = net.b, en.DualNet(net), 6 - net.b
    words = (k for k in product(range(b**digits), repeat=net.s) if any(k) and dual.contains(k, infinite=True))
    partial = sum(prod(Fraction(1, b ** (5 * (en.nrt_weight(k_j, b=b) - 1))) for k_j in k if k_j) for k in words)
    assert 0 < en.p_alpha(net, 5) - partial < Fraction(30, b ** (4 * digits))
    assert en.p_alpha(with_rows(net, 9), 5) == en.p_alpha(net, 5)


def test_p_2_is_latnet_builders():
    """The merit in the example output l_polynomial_lat.txt of LatNet Builder."""
    vector = [1, 800, 839, 753, 622, 150, 827, 676, 108, 970]
    net = en.polynomial_lattice(b=2, modulus=1033, vector=vector)
    assert f"{float(en.p_alpha(net, 2, [Fraction(1, 10)] * 10)):.6g}" == "0.000818148"


def test_p_alpha_in_many_dimensions_is_that_of_those_with_weight():
    net = en.sobol(s=40, m=6)
    assert en.p_alpha(net, 2, [0] * 37 + [1, 2, 3]) == en.p_alpha(net.project([37, 38, 39]), 2, [1, 2, 3], "ranks")


@pytest.mark.parametrize(
    "call, exception, message",
    [
        (lambda net: en.p_alpha(net, 1), en.InvalidInput, "at least 2"),
        (lambda net: en.p_alpha(net, 2, [0.1] * 20), en.InvalidInput, "must be exact"),
        (lambda net: en.wafom(net, -1), en.InvalidInput, "at least 0"),
        (lambda net: en.wafom(en.digital_shift(net, seed=1)), en.InvalidInput, "must be a DigitalNet"),
        (lambda net: en.wafom(net), en.LimitExceeded, "estimated"),
        (lambda net: en.p_alpha(net, 2), en.LimitExceeded, "estimated"),
        (lambda net: en.wafom(net.truncate(m=2), 10**12), en.LimitExceeded, "estimated"),
        (lambda net: en.p_alpha(net.truncate(m=2), 10**12), en.LimitExceeded, "estimated"),
        (lambda net: en.wafom(net.truncate(m=20), time_limit=0.01), en.Undecided, "time limit"),
    ],
)
def test_refusals(call, exception, message):
    with pytest.raises(exception, match=message):
        call(en.sobol(s=20, m=40))
