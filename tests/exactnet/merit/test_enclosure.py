"""Proven bounds on the worst-case error."""

from fractions import Fraction

import pytest
from flint import arb
from hypothesis import given
from hypothesis import strategies as st
from support import any_nets

import exactnet as en
from exactnet._merit.digits.enclosure import Enclosure
from exactnet._merit.digits.shift_kernel import shift_kernel
from exactnet._merit.digits.weight_series import weight_series

GOOD_NETS = st.sampled_from([(5, 2, 2), (7, 2, 3), (11, 2, 4), (7, 3, 2), (5, 1, 3)]).map(
    lambda sizes: en.chen_skriganov(b=sizes[0], s=sizes[1], g=sizes[2], w=1)
)


@pytest.mark.parametrize("alpha, s, digits", [(2, 1, 3), (2, 1, 20), (3, 1, 5), (2, 2, 3)])
def test_an_enclosure_holds_the_exact_value(alpha, s, digits):
    net = en.optimal_order_net(alpha=alpha, s=s, w=1)
    found = en.squared_error_enclosure(net, alpha, digits)
    assert found.lower <= en.squared_error(net, alpha) <= found.upper <= found.lower * (1 + Fraction(1, 10**digits))


def test_an_enclosure_with_weights():
    net = en.optimal_order_net(alpha=2, s=2, w=1)
    found = en.squared_error_enclosure(net, 2, 4, weights=[Fraction(1, 3), 0])
    assert found.lower <= en.squared_error(net, 2, weights=[Fraction(1, 3), 0]) <= found.upper
    nothing = en.squared_error_enclosure(net, 2, weights=[0, 0])
    assert nothing.lower == nothing.upper == 0


@given(any_nets(bases=(2, 3, 5), max_s=2) | GOOD_NETS, st.integers(1, 2), st.booleans())
def test_the_radius_covers_what_is_left_out_in_every_round(net, alpha, of_the_kernel):
    if of_the_kernel:
        expansion, exact = shift_kernel(net.b, net.n, alpha), en.shift_mean_squared_error(net, alpha, "points")
    else:  # Its terms are all positive, so they come close to their bounds.
        expansion = weight_series(net.b, net.n, alpha, 1)
        exact = sum(Fraction(count, net.b**weight) for weight, count in en.dick_enumerator(net, alpha).items()) - 1
    independent = min(en.min_hamming_weight(net).value - 1, net.s * net.n)
    enclosure = Enclosure(net, [expansion] * net.s, independent)
    for exponent in (0, 22, 26, 30, 36, 50):
        enclosure.tighten(arb(2) ** -exponent)
        assert abs(enclosure.centre - 1 - exact) <= enclosure.radius
    enclosure.tighten(arb(2) ** -1000)
    assert (enclosure.centre - 1, enclosure.radius) == (exact, 0)
